"""Makes the C library reuse the memory of large arrays, or give it back."""

import ctypes
import sys
from functools import cache

import numpy as np

_LARGEST_REUSED = 32 * 2**20 - 2**16  # Just under the most that glibc adapts to [bytes]


@cache
def reuse_freed_memory() -> None:
    """Spare each block of a run the page faults of fresh memory, which take longer than reading it.

    glibc serves from its heap any size up to the largest that has been freed, and keeps twice that
    for reuse. So one array is freed, untouched. That changes nothing in other allocators, or where
    the user has set glibc's thresholds.
    """
    np.empty(_LARGEST_REUSED, np.uint8)


def return_freed_memory() -> None:
    """Give the holes in glibc's heap back to the system. Large blocks leave some 50 MB of them."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))
