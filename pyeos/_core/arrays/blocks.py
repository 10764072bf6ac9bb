"""Feeds NumPy arrays to a pointwise kernel in flat float64 blocks, without full-size copies.

The points are numbered in a line, which is cut into spans that threads share. `run_contiguous`
hands the kernel each span where it lies. `run_buffered` takes any other arrays, which NumPy's
iterator broadcasts and casts into small buffers.
"""

from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any

import numpy as np

from .. import kernels, tuning
from ..threads import run_in_threads, threads_for
from ..units import NO_CONVERSION, Conversion
from .containers import FLOAT64, Array

# A kernel takes `kernel_args`, which are the fit's number and any switches, then the inputs, and
# then the results that it fills.
Kernel = Callable[..., None]

_HUGE_PAGE_POINTS = 1 << 18  # The number of float64 points in a huge page of memory, which has 2 MB
# Results are aligned on huge pages if a call has several, each of a size between these limits.
_MIN_ALIGNED_POINTS, _MAX_ALIGNED_POINTS = 2 * _HUGE_PAGE_POINTS, 16 * _HUGE_PAGE_POINTS


def task_spans(size: int, threads: int) -> list[tuple[int, int]]:
    """Cut the points from 0 to `size` into tasks for threads, and return each start and stop."""
    task_count = 1 if threads == 1 else tuning.TASKS_PER_THREAD * threads
    points_per_task = -(-size // task_count)  # This division rounds up.
    step = min(tuning.MAX_POINTS_PER_KERNEL_CALL, points_per_task)
    return [(start, min(start + step, size)) for start in range(0, size, max(step, 1))]


def is_contiguous_float64(array: Any, shape: tuple[int, ...]) -> bool:
    """Return whether an array has this shape, and a kernel can read it without a copy."""
    if type(array) is not np.ndarray or array.shape != shape or array.dtype != FLOAT64:
        return False
    flags = array.flags
    return flags.c_contiguous and flags.aligned


def _empty_on_huge_pages(shape: tuple[int, ...]) -> Array:
    """Return an empty float64 array that starts at the boundary of a huge page.

    When a call has several results of some megabytes, they get fresh memory each time. Faulting in
    their unaligned ends, 4 kB at a time, would take as long as computing the results.
    """
    memory = np.empty(prod(shape) + _HUGE_PAGE_POINTS)
    address_in_points = memory.ctypes.data // FLOAT64.itemsize
    start = -address_in_points % _HUGE_PAGE_POINTS
    return memory[start : start + prod(shape)].reshape(shape)


def run_contiguous(
    kernel: Kernel, kernel_args: tuple[int, ...], inputs: Sequence[Array], result_count: int
) -> Any:
    """Return the results for contiguous float64 arrays that all have the same shape."""
    size = inputs[0].size
    is_worth_aligning = result_count > 1 and _MIN_ALIGNED_POINTS < size < _MAX_ALIGNED_POINTS
    allocate = _empty_on_huge_pages if is_worth_aligning else np.empty
    results = [allocate(inputs[0].shape) for _ in range(result_count)]
    flat_arrays = [array.ravel() for array in (*inputs, *results)]
    threads = threads_for(size)
    if threads == 1 and 0 < size <= tuning.MAX_POINTS_PER_KERNEL_CALL:
        kernel(*kernel_args, *flat_arrays)
        return results

    def work(tasks: Iterable[tuple[int, int]]) -> None:
        for start, stop in tasks:
            kernel(*kernel_args, *(array[start:stop] for array in flat_arrays))

    run_in_threads(work, task_spans(size, threads), threads)
    return results


def run_buffered(
    kernel: Kernel,
    kernel_args: tuple[int, ...],
    inputs: Sequence[Array],
    conversions: Sequence[Conversion],
    dtypes: Sequence[np.dtype[Any]],
) -> list[Array]:
    """Return the results for arrays of any dtype, strides and broadcastable shapes."""
    # Inputs are not asked to be "contig": NumPy 2.0 to 2.2 then leave the buffer of a broadcast
    # value unfilled, if it needs a cast. f2py copies a block that is strided.
    operand_flags: Any = [["readonly", "aligned"]] * len(inputs)
    operand_flags += [["writeonly", "allocate", "contig", "aligned"]] * len(dtypes)
    iterator = np.nditer(
        [*inputs, *(None for _ in dtypes)],  # The iterator allocates a result for each None.
        flags=["external_loop", "buffered", "delay_bufalloc", "ranged", "zerosize_ok"],
        op_flags=operand_flags,
        op_dtypes=[*(FLOAT64 for _ in inputs), *dtypes],
        casting="same_kind",
        buffersize=tuning.CAST_BUFFER_POINTS,
    )
    results = list(iterator.operands[len(inputs) :])
    needed_conversions = [
        (k, convert) for k, convert in enumerate(conversions) if convert != NO_CONVERSION
    ]
    threads = threads_for(iterator.itersize)

    def work(tasks: Iterable[tuple[int, int]]) -> None:
        with iterator.copy() as thread_iterator:  # Each thread needs separate buffers.
            for span in tasks:
                thread_iterator.iterrange = span  # type: ignore[misc]
                for views in thread_iterator:
                    blocks = list(views)
                    for k, convert in needed_conversions:
                        blocks[k] = convert(blocks[k])
                    kernel(*kernel_args, *blocks)

    with iterator:
        run_in_threads(work, task_spans(iterator.itersize, threads), threads)
    return results


def rho_by_levels(fit: int, sa: Array, ct: Array, p: Array) -> Array | None:
    """Return density if the arrays consist of levels of constant pressure, or else None.

    A level is all the points along the last axes, over which p is broadcast. The terms that depend
    on pressure are then computed once for each level, which halves the work and keeps the bits.
    """
    shape = sa.shape
    if (
        not (is_contiguous_float64(sa, shape) and is_contiguous_float64(ct, shape))
        or p.ndim > sa.ndim
        or not sa.size
    ):
        return None
    p = np.broadcast_to(p, np.broadcast_shapes(p.shape, shape))
    # Pressure can vary only along an axis that is not broadcast, and so has a stride.
    varying_axes = [axis for axis in range(p.ndim) if p.strides[axis] and p.shape[axis] > 1]
    first_axis_of_level = max(varying_axes, default=-1) + 1
    points_per_level = prod(shape[first_axis_of_level:])
    if p.shape != shape or points_per_level < tuning.MIN_POINTS_PER_LEVEL:
        return None
    first_point_of_each_level: Any = (..., *[0] * (p.ndim - first_axis_of_level))
    level_pressures = np.array(p[first_point_of_each_level], FLOAT64).ravel()
    rho = np.empty(shape)
    # The kernel takes arrays of (point, level) in Fortran order.
    sa, ct, rho_view = (array.reshape(-1, points_per_level).T for array in (sa, ct, rho))

    def work(tasks: Iterable[tuple[slice, slice]]) -> None:
        for task in tasks:
            _, levels = task
            kernels.fortran.rho_levels(
                fit, sa[task], ct[task], level_pressures[levels], rho_view[task]
            )

    # A task is several whole levels, or a part of one level.
    threads = threads_for(rho.size)
    _, points_per_task = task_spans(rho.size, threads)[0]
    levels_per_task = max(points_per_task // points_per_level, 1)
    tasks = [
        np.s_[point : point + points_per_task, level : level + levels_per_task]
        for level in range(0, len(level_pressures), levels_per_task)
        for point in range(0, points_per_level, points_per_task)
    ]
    run_in_threads(work, tasks, threads)
    return rho
