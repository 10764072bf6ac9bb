"""Writes a file or a store whole or not at all, and never over an input."""

import os
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._core import InputError, cleaning_up, uninterrupted

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".cnv", ".btl", ".ros", ".asc", ".odv", ".json", ".xlsx")


def is_zarr(path: Path) -> bool:
    """Return whether a path is a Zarr store."""
    return any((path / marker).is_file() for marker in (".zgroup", "zarr.json"))


def through_links(path: Path) -> Path:
    """Return what writing to a path would change: a link's target, and not the link."""
    if not path.is_symlink():
        return path
    target = Path(os.path.realpath(path))
    if target.is_symlink():
        raise InputError(f"{path}: this link leads back to itself; choose another name")
    return target


def check_target(
    path: Path, overwrite: bool, inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Raise InputError if the file may not, or cannot, be written."""
    if not (folder := through_links(path).parent).is_dir():
        raise InputError(f"{path}: the folder {folder} does not exist; create it")
    exists, target = path.exists(), path.resolve()
    for source in map(Path, inputs):
        same = exists and source.exists() and path.samefile(source)
        # A Zarr store is a folder, and may hold the other.
        within = source.is_dir() and source.resolve() in target.parents
        if same or within or (path.is_dir() and target in source.resolve().parents):
            raise InputError(
                f"{path}: this is an input, which is never replaced; choose another name"
            )
    if exists and not path.is_file() and not (path.suffix == ".zarr" and is_zarr(path)):
        raise InputError(f"{path}: this is not a regular file; choose another name")
    if exists and not overwrite:
        raise InputError(f"{path}: this file exists; choose another name, or pass --overwrite")


def check_writable(path: Path) -> None:
    """Raise InputError now, and not after the work, if nothing can be made beside a path."""
    probe = _temporary_name(through_links(path))
    try:
        with uninterrupted():
            probe.touch()
            probe.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _temporary_name(path: Path) -> Path:
    return path.with_name(f".{path.name[:50]}.{uuid.uuid4().hex[:8]}.part")


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"{path}: cannot be written ({error.strerror or error}); check the folder's permissions "
        "and free space"
    )


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _replace_store(target: Path, new: Path, kept: list[str]) -> None:
    """Replace a store with a new one, and move the entries `kept` across. Undo all on an error."""
    aside, moved = _temporary_name(target), []
    target.replace(aside)  # A folder cannot be renamed over anything
    try:
        for name in kept:
            (aside / name).replace(new / name)
            moved.append(name)
        new.replace(target)
    except OSError:
        for name in moved:
            (new / name).replace(aside / name)
        aside.replace(target)
        raise
    _remove(aside)


@contextmanager
def atomically(
    path: Path, overwrite: bool, to_keep: Callable[[Path], list[str]] = lambda _: []
) -> Iterator[Path]:
    """Give a temporary name beside `path`, and rename it if all goes well.

    `to_keep` lists what goes from a folder that is replaced into the new one.
    """
    target = through_links(path)
    temporary = _temporary_name(target)
    with cleaning_up(lambda: _remove(temporary)):
        try:
            yield temporary
            if temporary.is_file():
                with temporary.open("rb") as file:
                    os.fsync(file.fileno())  # A full disk may say so only now
            check_target(path, overwrite)  # The work was long enough for a file to appear
            if target.exists():
                shutil.copymode(target, temporary)
            if temporary.is_dir() and target.exists():
                kept = to_keep(target)
                with uninterrupted():
                    _replace_store(target, temporary, kept)
            else:
                temporary.replace(target)
        except OSError as error:
            raise _unwritable(path, error) from None


def write_texts(texts: dict[Path, str], overwrite: bool) -> None:
    """Write all the files, or none if one would replace something else."""
    for path, text in texts.items():
        check_target(path, overwrite=True)
        check_target(path, overwrite or (path.is_file() and path.read_bytes() == text.encode()))
    for path, text in texts.items():
        with atomically(path, overwrite=True) as temporary:
            temporary.write_text(text)
