"""Keeps a library that is written in C from choosing the command's exit code.

OpenBLAS calls C's exit(1) if it cannot have its buffer, and Python cannot catch that. But exit
first calls the functions that were registered with it, and one of those may end the process itself.
"""

import os
import platform
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def replacing_c_exit(code: int, explain: Callable[[], object]) -> Iterator[None]:
    """If C's exit is called within the context, call `explain`, and exit with `code` instead."""
    if platform.libc_ver()[0] != "glibc":  # Not every C library can take the function back.
        yield
        return
    import ctypes

    is_within = True

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p)  # type: ignore[untyped-decorator]
    def at_exit(_: object) -> None:
        if is_within:
            try:
                explain()
            finally:
                os._exit(code)

    # The last argument names the function's owner, for which its own address serves.
    libc = ctypes.CDLL(None)
    libc["__cxa_atexit"](at_exit, None, at_exit)
    try:
        yield
    finally:
        is_within = False
        # This calls the owner's functions and forgets them. They cannot run once Python has ended.
        libc["__cxa_finalize"](at_exit)
