"""Makes the C library reuse the memory of large arrays."""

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
