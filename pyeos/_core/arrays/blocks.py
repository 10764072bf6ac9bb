"""Feeds NumPy arrays to a pointwise kernel in flat float64 blocks, without full-size copies."""

from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any

import numpy as np

from .. import kernels, tuning
from ..threads import share, threads_for
from ..units import SAME, Conversion
from .containers import FLOAT, Array

# It takes `kernel_args` (the fit's number and any switches), the inputs, and the results to fill.
Kernel = Callable[..., None]

HUGE_PAGE = 1 << 18  # Points in 2 MB


def spans(size: int, threads: int) -> list[tuple[int, int]]:
    """Cut 0 to size into tasks: two for each thread, which evens out a slow one."""
    step = min(tuning.TASK_POINTS, size if threads == 1 else -(-size // (2 * threads)))
    return [(start, min(start + step, size)) for start in range(0, size, max(step, 1))]


def is_contiguous_float64(array: Any, shape: tuple[int, ...]) -> bool:
    """Return whether a kernel can read the array where it lies."""
    if type(array) is not np.ndarray or array.shape != shape or array.dtype != FLOAT:
        return False
    flags = array.flags
    return flags.c_contiguous and flags.aligned


def _on_huge_pages(shape: tuple[int, ...]) -> Array:
    """Return an empty array that starts on a page boundary.

    Several results of this size are fresh memory at each call, and faulting in their unaligned
    ends, 4 kB at a time, takes as long as computing them.
    """
    memory = np.empty(prod(shape) + HUGE_PAGE)
    start = -(memory.ctypes.data // 8) % HUGE_PAGE
    return memory[start : start + prod(shape)].reshape(shape)


def run_contiguous(
    kernel: Kernel, kernel_args: tuple[int, ...], inputs: Sequence[Array], n: int
) -> Any:
    """Return the n results for plain arrays of one shape."""
    size = inputs[0].size
    allocate = _on_huge_pages if n > 1 and 2 * HUGE_PAGE < size < 16 * HUGE_PAGE else np.empty
    results = [allocate(inputs[0].shape) for _ in range(n)]
    flat = [array.ravel() for array in (*inputs, *results)]
    threads = threads_for(size)
    if threads == 1 and 0 < size <= tuning.TASK_POINTS:
        kernel(*kernel_args, *flat)
        return results

    def work(tasks: Iterable[tuple[int, int]]) -> None:
        for start, stop in tasks:
            kernel(*kernel_args, *(array[start:stop] for array in flat))

    share(work, spans(size, threads), threads)
    return results


def run_any(
    kernel: Kernel,
    kernel_args: tuple[int, ...],
    inputs: Sequence[Array],
    conversions: Sequence[Conversion],
    dtypes: Sequence[np.dtype[Any]],
) -> list[Array]:
    """Return the results for arrays of any dtype, strides and broadcastable shapes."""
    # Inputs are not asked to be "contig": NumPy 2.0 to 2.2 then leave the buffer of a broadcast
    # value unfilled, if it needs a cast. f2py copies a block that is strided.
    flags: Any = [["readonly", "aligned"]] * len(inputs)
    flags += [["writeonly", "allocate", "contig", "aligned"]] * len(dtypes)
    whole = np.nditer(
        [*inputs, *(None for _ in dtypes)],
        ["external_loop", "buffered", "delay_bufalloc", "ranged", "zerosize_ok"],
        flags,
        [*(FLOAT for _ in inputs), *dtypes],
        casting="same_kind",
        buffersize=tuning.CONVERTED_POINTS,
    )
    results = list(whole.operands[len(inputs) :])
    converted = [(k, convert) for k, convert in enumerate(conversions) if convert != SAME]
    threads = threads_for(whole.itersize)

    def work(tasks: Iterable[tuple[int, int]]) -> None:
        with whole.copy() as part:
            for span in tasks:
                part.iterrange = span  # type: ignore[misc]
                for views in part:
                    blocks = list(views)
                    for k, convert in converted:
                        blocks[k] = convert(blocks[k])
                    kernel(*kernel_args, *blocks)

    with whole:
        share(work, spans(whole.itersize, threads), threads)
    return results


def run_levels(fit: int, sa: Array, ct: Array, p: Array) -> Array | None:
    """Return density if whole rows of plain arrays share a pressure, which halves the work."""
    shape = sa.shape
    if (
        not (is_contiguous_float64(sa, shape) and is_contiguous_float64(ct, shape))
        or p.ndim > sa.ndim
        or not sa.size
    ):
        return None
    p = np.broadcast_to(p, np.broadcast_shapes(p.shape, shape))
    rows = max((k + 1 for k in range(p.ndim) if p.strides[k] and p.shape[k] > 1), default=0)
    width = prod(shape[rows:])
    if p.shape != shape or width < 64:
        return None
    first_of_each: Any = (..., *[0] * (p.ndim - rows))
    levels = np.array(p[first_of_each], FLOAT).ravel()
    rho = np.empty(shape)
    sa, ct, out = (array.reshape(-1, width).T for array in (sa, ct, rho))
    threads = threads_for(rho.size)
    step = spans(rho.size, threads)[0][1]
    count = max(step // width, 1)

    def work(tasks: Iterable[tuple[slice, slice]]) -> None:
        for at in tasks:
            kernels.fortran.rho_levels(fit, sa[at], ct[at], levels[at[1]], out[at])

    starts = [(i, k) for k in range(0, len(levels), count) for i in range(0, width, step)]
    share(work, [np.s_[i : i + step, k : k + count] for i, k in starts], threads)
    return rho
