"""What a routine returns: an array for each of its results, with how finely it was given."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, InputError
from .points import Points


class Result(NamedTuple):
    """One result of a routine at every point."""

    values: Array
    rounding: Mapping[str, int] = {}  # If it was printed, the NetCDF attribute that says how finely
    may_be_single: bool = False  # Whether it has no more digits than float32 has


Routine = Callable[[Points, int], list[Result]]  # It takes the number of results that are expected.


def call_function(function: Callable[..., Any], points: Points, count: int) -> list[Result]:
    """Return the results of a Python function, which gets copies because it may change them."""
    returned = function(*(values.copy() for values in points))
    point_count = len(points.p)
    is_several = isinstance(returned, tuple | list) or np.ndim(returned) == 2
    arrays = [np.ma.asarray(x) for x in returned] if is_several else [np.ma.asarray(returned)]
    if len(arrays) == point_count and all(x.shape in ((), (count,)) for x in arrays):
        arrays = list(
            np.ma.stack(arrays).reshape(point_count, -1).T
        )  # It gave a row for each point.
    if len(arrays) != count:
        raise InputError(
            f"the function returned {len(arrays):,} result(s), and gives names {count}"
        )
    results = []
    for array in arrays:
        if array.shape != (point_count,) or array.dtype.kind not in "fiu":
            raise InputError(
                f"the function returned {array.dtype} of the shape {array.shape}; each result must "
                f"be an array of {point_count:,} real numbers, as each input is"
            )
        is_single = array.dtype == np.float32
        values = np.ma.filled(array.astype(np.float32 if is_single else np.float64), np.nan)
        results.append(Result(values, may_be_single=is_single))
    return results
