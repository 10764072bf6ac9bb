"""Writes a file so that its name never stands for a part of it, or for an input that is lost."""

import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._core.errors import InputError


def check_target(
    path: Path, overwrite: bool, inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Raise InputError if the file may not, or cannot, be written."""
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist; create it")
    for source in map(Path, inputs):
        same = path.exists() and source.exists() and path.samefile(source)
        if same or source.resolve() in path.resolve().parents:  # A Zarr store is a folder
            raise InputError(
                f"{path}: this is an input, which is never replaced; choose another name"
            )
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: this is not a regular file; choose another name")
    if path.exists() and not overwrite:
        raise InputError(f"{path}: this file exists; choose another name, or pass --overwrite")


@contextmanager
def atomically(path: Path, overwrite: bool) -> Iterator[Path]:
    """Give a temporary name beside `path`, and rename it if all goes well."""
    temporary = path.with_name(f".{path.name[:100]}.{uuid.uuid4().hex[:8]}.part")
    try:
        yield temporary
        with temporary.open("rb") as file:
            os.fsync(file.fileno())  # A full disk may say so only now
        check_target(path, overwrite)  # The work was long enough for a file to appear
        temporary.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); check the folder's "
            "permissions and free space"
        ) from None
    finally:
        temporary.unlink(missing_ok=True)
