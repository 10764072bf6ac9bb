"""The locks of the NetCDF library: that of its threads, and that of a file being written."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from ..._core import uninterrupted

_LOCK = threading.Lock()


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
