"""Writes a file or a store whole or not at all, and never over an input.

The output is written under a hidden temporary name in its final folder, and renamed once it is
complete. An error or a signal removes the temporary file, and leaves any older file as it was.
"""

import os
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._core import InputError, cleaning_up, uninterrupted

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".cnv", ".btl", ".ros", ".asc", ".odv", ".json", ".xlsx")

# A temporary name has only this much of the final name, so that it is not too long itself.
_KEPT_NAME_LENGTH = 50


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


def check_writable(path: Path) -> None:
    """Raise InputError before the work is done, if no file can be made in a path's folder."""
    probe = _temporary_name(link_target(path))
    try:
        with uninterrupted():
            probe.touch()
            probe.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _temporary_name(path: Path) -> Path:
    return path.with_name(f".{path.name[:_KEPT_NAME_LENGTH]}.{uuid.uuid4().hex[:8]}.part")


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


def _replace_store(target: Path, new_store: Path, kept_names: list[str]) -> None:
    """Replace a store, and move some of its entries into the new store. An error undoes it all."""
    old_store, moved_names = _temporary_name(target), []
    target.replace(old_store)  # A folder cannot be renamed over one that has files in it
    try:
        for name in kept_names:
            (old_store / name).replace(new_store / name)
            moved_names.append(name)
        new_store.replace(target)
    except OSError:
        for name in moved_names:
            (new_store / name).replace(old_store / name)
        old_store.replace(target)
        raise
    _remove(old_store)


@contextmanager
def atomically(
    path: Path, overwrite: bool, to_keep: Callable[[Path], list[str]] = lambda _: []
) -> Iterator[Path]:
    """Yield a temporary path to write to, which is renamed to `path` if all goes well.

    If that replaces a store, `to_keep(store)` names the entries to move into the new store.
    """
    target = link_target(path)
    temporary = _temporary_name(target)
    with cleaning_up(lambda: _remove(temporary)):
        try:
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
