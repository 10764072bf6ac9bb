"""Opens and closes the NetCDF library's files, always under its lock.

The library is not thread-safe, so every call to it is made under `netcdf_lock`. The other danger is
Python's collector, which closes a dropped netCDF4.Dataset in any thread and without the lock. So
pyeos's own files are kept from the collector, and a user's are spared while pyeos's threads read.
"""

import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import Literal

import netCDF4

from ..._core import InputError, cleaning_up, uninterrupted
from ..variables.source import FileStamp

_LOCK = threading.Lock()
_NEVER = 2**31 - 1  # The largest threshold that the collector takes
_MOST_KEPT = 8  # Open files

_KEPT: ContextVar[dict[FileStamp, netCDF4.Dataset] | None] = ContextVar("kept", default=None)

# The collector would close a lost file without the lock, and crash a thread that is reading.
_KEPT_FROM_COLLECTOR: list[netCDF4.Dataset] = []


@contextmanager
def netcdf_lock() -> Iterator[None]:
    """Keep other threads, xarray's too, out of the NetCDF library, which is not thread-safe."""
    theirs = getattr(sys.modules.get("xarray.backends.netCDF4_"), "NETCDF4_PYTHON_LOCK", None)
    with uninterrupted(), _LOCK, theirs or nullcontext():
        yield


def is_being_written(path: str) -> bool:
    """Return whether another program has a file open for writing, as HDF5 marks that."""
    try:
        import fcntl

        with open(path, "rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except (ImportError, OSError):  # There are no such locks here
        return False
    return False


@contextmanager
def sparing_older_objects() -> Iterator[None]:
    """Within the context, collect nothing that was made before it."""
    before = gc.get_threshold()
    if not gc.isenabled() or before[2] == _NEVER:  # Then another thread's pass will restore it
        yield
        return
    with cleaning_up(lambda: gc.set_threshold(*before)):
        gc.set_threshold(*before[:2], _NEVER)
        gc.collect(1)  # It frees the young or makes them old, far sooner than a full collection
        yield


@contextmanager
def keep_files_open() -> Iterator[None]:
    """Keep the last few files open during a pass: the library reads 4 MB each time it opens one."""
    kept: dict[FileStamp, netCDF4.Dataset] = {}
    before = _KEPT.get()

    def close() -> None:
        _KEPT.set(before)
        with netcdf_lock():
            while kept:
                kept.popitem()[1].close()

    with cleaning_up(close):
        _KEPT.set(kept)
        yield


def open_file(path: str | Path, mode: Literal["r", "w"] = "r") -> netCDF4.Dataset:
    """Open a file whose name may be in any encoding. The library must be locked."""
    file = netCDF4.Dataset.__new__(netCDF4.Dataset)  # So that it can be closed if its header is bad
    try:
        if mode == "r" and str(path).isascii():
            netCDF4.Dataset.__init__(file, path)
        else:
            name = os.fsencode(path).decode("latin-1")
            netCDF4.Dataset.__init__(file, name, mode, encoding="latin-1")
    except Exception:
        if file.isopen():
            file.close()
        raise
    _KEPT_FROM_COLLECTOR[:] = [file, *(x for x in _KEPT_FROM_COLLECTOR if x.isopen())]
    return file


def refuse_backslash(path: Path) -> None:
    """Refuse a path in which the NetCDF library would take a backslash for a slash."""
    if os.sep == "/" and "\\" in os.path.abspath(path):
        raise InputError(
            f"{os.path.abspath(path)}: the NetCDF library cannot take a path with a backslash in "
            "it; rename it, or reach it through a link"
        )


def _file(stamp: FileStamp) -> AbstractContextManager[netCDF4.Dataset]:
    kept = _KEPT.get()
    if kept is None:
        return open_file(stamp.path)
    kept[stamp] = kept.pop(stamp) if stamp in kept else open_file(stamp.path)
    if len(kept) > _MOST_KEPT:
        kept.pop(next(iter(kept))).close()
    return nullcontext(kept[stamp])


@contextmanager
def opened(stamp: FileStamp, shown: str) -> Iterator[netCDF4.Dataset]:
    """Open a file briefly. If it stayed open it could not be replaced, and memory would grow."""
    try:
        with netcdf_lock(), _file(stamp) as file:
            yield file
    except (OSError, RuntimeError, LookupError, UnicodeError) as error:
        stamp.check()
        if is_being_written(stamp.path):
            raise InputError(
                f"{shown}: a program that is writing to it holds its lock; wait for that to close "
                "it, or read a copy"
            ) from None
        cause = getattr(error, "strerror", None) or error
        if "undefined filter" in str(cause):
            raise InputError(
                f"{shown}: it is compressed in a way that this NetCDF library lacks; write it "
                "again with zlib, or set HDF5_PLUGIN_PATH to a folder that has its filter"
            ) from None
        raise InputError(
            f"{shown}: cannot be read as NetCDF ({cause}); if it is truncated or damaged, copy it "
            "again"
        ) from None
    stamp.check()
