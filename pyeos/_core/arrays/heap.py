"""Makes the C library reuse the memory of large arrays, or give it back."""

import ctypes
import sys
from functools import cache

import numpy as np

# glibc adapts to freed arrays of up to 32 MiB, and this size is just under that limit.
_LARGEST_REUSED_BYTES = 32 * 2**20 - 2**16


@cache
def reuse_freed_memory() -> None:
    """Spare each block of a run the page faults of fresh memory, which take longer than reading it.

    glibc serves an array from its heap if an array at least as large has been freed before, and it
    keeps twice that much memory for reuse. So one large array is made here, and freed untouched.
    This changes nothing in other allocators, or where the user has set glibc's thresholds.
    """
    np.empty(_LARGEST_REUSED_BYTES, np.uint8)


def return_freed_memory() -> None:
    """Give the holes in glibc's heap back to the system. Large blocks leave some 50 MB of holes."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))  # The argument is the number of spare bytes to keep.
