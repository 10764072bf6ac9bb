"""Opens and closes the NetCDF library's files, always under its lock.

The library is not thread-safe, so every call to it is made under `netcdf_lock`. The other danger is
Python's collector, which closes a dropped netCDF4.Dataset in any thread and without the lock. So
pyeos's own files are kept from the collector, and a user's files are spared while threads read.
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

# isort: split
# A thread takes the lock of h5py within `netcdf_lock`, so a fork must take the two in that order.
# It does so only if h5py has registered its lock first.
import h5py  # noqa: F401

from ..._core import InputError, cleaning_up, error_of_file, uninterrupted
from ..._system.forks import hold_during_forks
from ..variables.source import FileStamp

_LOCK = threading.Lock()
_NEVER_COLLECT = 2**31 - 1  # The largest threshold that the collector takes
_MOST_OPEN_FILES = 8  # Beyond this many, the file that was used longest ago is closed

# The files that `keep_files_open` holds, with the most recently used last.
_OPEN_FILES: ContextVar[dict[FileStamp, netCDF4.Dataset] | None] = ContextVar(
    "open_files", default=None
)

# The collector would close a lost file without the lock, and crash a thread that is reading.
_KEPT_FROM_COLLECTOR: list[netCDF4.Dataset] = []


@contextmanager
def netcdf_lock() -> Iterator[None]:
    """Keep other threads, xarray's too, out of the NetCDF library, which is not thread-safe."""
    xarray_lock = getattr(sys.modules.get("xarray.backends.netCDF4_"), "NETCDF4_PYTHON_LOCK", None)
    with uninterrupted(), _LOCK, xarray_lock or nullcontext():
        yield


hold_during_forks(netcdf_lock)


def is_being_written(path: str) -> bool:
    """Return whether another program has a file open for writing, by the lock that HDF5 takes."""
    try:
        import fcntl

        with open(path, "rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except (ImportError, OSError):  # This system has no such locks
        return False
    return False


@contextmanager
def sparing_older_objects() -> Iterator[None]:
    """Keep Python's collector, within the context, from any object that was made before it.

    Every existing object is moved to the oldest generation, which is then never collected.
    """
    thresholds = gc.get_threshold()
    young, middle, oldest = thresholds
    # If another pass has already raised the threshold, that pass will restore it.
    if not gc.isenabled() or oldest == _NEVER_COLLECT:
        yield
        return
    with cleaning_up(lambda: gc.set_threshold(*thresholds)):
        gc.set_threshold(young, middle, _NEVER_COLLECT)
        # This frees young objects or makes them old, in far less time than a full collection.
        gc.collect(generation=1)
        yield


@contextmanager
def keep_files_open() -> Iterator[None]:
    """Keep the last few files open during a pass: the library reads 4 MB each time it opens one."""
    open_files: dict[FileStamp, netCDF4.Dataset] = {}
    outer_open_files = _OPEN_FILES.get()

    def close_all() -> None:
        _OPEN_FILES.set(outer_open_files)
        with netcdf_lock():
            while open_files:
                _, file = open_files.popitem()
                file.close()

    with cleaning_up(close_all):
        _OPEN_FILES.set(open_files)
        yield


def open_file(path: str | Path, mode: Literal["r", "w"] = "r") -> netCDF4.Dataset:
    """Open a file whose name may be in any encoding. The library must be locked."""
    # The object is made before the file is opened, so that it can be closed if the header is bad.
    file = netCDF4.Dataset.__new__(netCDF4.Dataset)
    try:
        if mode == "r" and str(path).isascii():
            netCDF4.Dataset.__init__(file, path)
        else:
            # Latin-1 has a character for every byte, so it passes any name through unchanged.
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


def _open_or_reuse(stamp: FileStamp) -> AbstractContextManager[netCDF4.Dataset]:
    """Return a context for a file, which closes it unless files are being kept open."""
    open_files = _OPEN_FILES.get()
    if open_files is None:
        return open_file(stamp.path)
    # To pop a file and put it back makes it the most recently used.
    open_files[stamp] = open_files.pop(stamp) if stamp in open_files else open_file(stamp.path)
    if len(open_files) > _MOST_OPEN_FILES:
        least_recent = next(iter(open_files))
        open_files.pop(least_recent).close()
    return nullcontext(open_files[stamp])


@contextmanager
def opened(stamp: FileStamp, shown_path: str) -> Iterator[netCDF4.Dataset]:
    """Open a file briefly, under the lock, and turn the library's errors into InputError.

    A file that stayed open could not be replaced, and memory would grow.
    """
    try:
        with netcdf_lock(), _open_or_reuse(stamp) as file:
            yield file
    except (OSError, RuntimeError, LookupError, UnicodeError) as error:
        stamp.check()
        if is_being_written(stamp.path):
            raise InputError(
                f"{shown_path}: a program that is writing to it holds its lock; wait for that to "
                "close it, or read a copy"
            ) from None
        cause = getattr(error, "strerror", None) or error
        if "undefined filter" in str(cause):
            raise InputError(
                f"{shown_path}: it is compressed in a way that this NetCDF library lacks; write it "
                "again with zlib, or set HDF5_PLUGIN_PATH to a folder that has its filter"
            ) from None
        why = f"cannot be read as NetCDF ({cause}); if it is truncated or damaged, copy it again"
        raise error_of_file(shown_path, error, otherwise=why) from None
    stamp.check()
