"""``pyeos fortran``: the library as one file, or as a folder that a model adds to its sources."""

from importlib import resources
from pathlib import Path

from .._core import InputError, printable
from .._output.atomic import write_texts
from .hosts import export_host


def export(path: Path | None, *, host: str | None, offload: bool, overwrite: bool) -> None:
    """Print the library, or write it to a file, or write the folder for a host model."""
    if host and offload:
        raise InputError("the folders of --host run on the CPU alone; leave out --offload")
    name = "pyeos_offload.f90" if offload else "pyeos.f90"
    library = (resources.files("pyeos") / name).read_text()
    if path is None:
        if host:
            raise InputError("--host writes several files; name their folder with --export")
        # An unbuffered stream hides a partial write. The newline is a second write, which fails.
        print(library.removesuffix("\n"))
    elif host is None:
        write_texts({path: library}, overwrite)
        print(f"Wrote {printable(path)}. Its first lines give the flags for each compiler.")
    else:
        export_host(library, host, path, overwrite)
