"""Keeps Python's collector from closing a user's NetCDF files while pyeos's threads are reading.

Only the collector frees a netCDF4.Dataset that was dropped unclosed. It does so in any thread and
without the lock, which crashes a thread that is in the library.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from ..._core import cleaning_up

_NEVER = 2**31 - 1  # The largest threshold that the collector takes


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
