"""Writes a file or a store whole or not at all, and never over an input.

The output is written under a hidden temporary name in its final folder, and renamed once it is
complete. An error or a signal removes the temporary file, and leaves any older file as it was.
What a killed run could not remove is the concern of `leftovers`.
"""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._core import InputError, cleaning_up, uninterrupted
from .._system.limits import file_size_limit, limit_behind
from .leftovers import NEW_STORE, OLD_STORE, clear_leftovers, remove, temporary_name

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".cnv", ".btl", ".ros", ".asc", ".odv", ".json", ".xlsx")

# A disk that has refused a write may have a few blocks left, but not this much.
_PROBE_BYTES = 1 << 20


def is_zarr(path: Path) -> bool:
    """Return whether a path is a Zarr store."""
    return any((path / marker).is_file() for marker in (".zgroup", "zarr.json"))


def link_target(path: Path) -> Path:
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
    if not (folder := link_target(path).parent).is_dir():
        raise InputError(f"{path}: the folder {folder} does not exist; create it")
    exists, target = path.exists(), path.resolve()
    for source in map(Path, inputs):
        is_input = exists and source.exists() and path.samefile(source)
        # A Zarr store is a folder, so an input may hold the output, or the output an input.
        is_within_input = source.is_dir() and source.resolve() in target.parents
        if is_input or is_within_input or (path.is_dir() and target in source.resolve().parents):
            raise InputError(
                f"{path}: this is an input, which is never replaced; choose another name"
            )
    if exists and not path.is_file() and not (path.suffix == ".zarr" and is_zarr(path)):
        raise InputError(f"{path}: this is not a regular file; choose another name")
    if exists and not overwrite:
        raise InputError(f"{path}: this file exists; choose another name, or pass --overwrite")


def prepare_folder(path: Path) -> list[str]:
    """Clear what killed runs left of a file, and return warnings about that.

    Raise InputError now, before the work is done, if no file can be made in the folder.
    """
    try:
        warnings = clear_leftovers(link_target(path))  # This may free the space that is needed.
        _probe(path, size=0)
    except OSError as error:
        raise _unwritable(path, error) from None
    return warnings


def _probe(path: Path, size: int) -> None:
    """Write a file of some size beside a path, and remove it."""
    probe = temporary_name(link_target(path))
    with cleaning_up(lambda: remove(probe)), probe.open("wb", buffering=0) as file:
        while file.tell() < size:
            file.write(os.urandom(size))  # A file system could compress zeros to nothing.
        if size:
            os.fsync(file.fileno())


def _limit_behind_library(path: Path, error: OSError) -> str:
    """Return the limit that a write has hit, if any, although the error does not say.

    The NetCDF library reports any failure to create a file as EACCES, and any failure to write as
    an "HDF error". So a write is tried here, while the unfinished file still takes up its space.
    """
    if error.errno not in (errno.EACCES, errno.EIO, None):
        return ""
    try:
        _probe(path, _PROBE_BYTES)
    except OSError as refusal:
        return limit_behind(refusal)
    return limit_behind(RuntimeError(error)) or file_size_limit()


def _unwritable(path: Path, error: OSError) -> InputError:
    if limit := limit_behind(error) or _limit_behind_library(path, error):
        return InputError(f"{path} is not written: {limit}")
    return InputError(
        f"{path}: cannot be written ({error.strerror or error}); check the folder's permissions "
        "and free space"
    )


def _replace_store(target: Path, temporary: Path, kept_names: list[str]) -> None:
    """Replace a store, and move some of its entries into the new store. An error undoes it all."""
    old_store, new_store = temporary.with_suffix(OLD_STORE), temporary.with_suffix(NEW_STORE)
    moves = [
        (temporary, new_store),
        (target, old_store),  # A folder cannot be renamed over one that has files in it
        *((old_store / name, new_store / name) for name in kept_names),
        (new_store, target),
    ]
    done: list[tuple[Path, Path]] = []
    try:
        for source, destination in moves:
            source.replace(destination)
            done.append((source, destination))
    except OSError:
        for source, destination in reversed(done):
            destination.replace(source)
        raise
    old_store.replace(temporary)  # It now holds nothing of the user's, and goes as a temporary does


@contextmanager
def atomically(
    path: Path, overwrite: bool, to_keep: Callable[[Path], list[str]] = lambda _: []
) -> Iterator[Path]:
    """Yield a temporary path to write to, which is renamed to `path` if all goes well.

    If that replaces a store, `to_keep(store)` names the entries to move into the new store.
    """
    target = link_target(path)
    temporary = temporary_name(target)
    with cleaning_up(lambda: remove(temporary)):
        try:
            clear_leftovers(target)
            yield temporary
            if temporary.is_file():
                with temporary.open("rb") as file:
                    os.fsync(file.fileno())  # A full disk may give no error until this call
            check_target(path, overwrite)  # A file may have appeared during the work
            if target.exists():
                shutil.copymode(target, temporary)
            if temporary.is_dir() and target.exists():
                kept_names = to_keep(target)
                with uninterrupted():
                    _replace_store(target, temporary, kept_names)
            else:
                temporary.replace(target)
        except OSError as error:
            raise _unwritable(path, error) from None
        except RuntimeError as error:  # This is how the NetCDF library reports a full disk
            if "NetCDF" not in str(error):
                raise
            raise _unwritable(path, OSError(errno.EIO, str(error))) from None


def write_texts(texts: dict[Path, str], overwrite: bool) -> None:
    """Write each text to its path, or write none if any path is refused.

    Even without `overwrite`, a file may be replaced if it already holds the same text.
    """
    for path, text in texts.items():
        check_target(path, overwrite=True)  # The other faults are reported before a file is read
        check_target(path, overwrite or (path.is_file() and path.read_bytes() == text.encode()))
    for path, text in texts.items():
        with atomically(path, overwrite=True) as temporary:
            temporary.write_text(text)
