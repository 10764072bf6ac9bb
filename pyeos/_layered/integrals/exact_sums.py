"""Sums whose bits do not depend on the order of their terms, and so not on blocks or workers.

A sum of multiples of one power of two is exact, as long as it stays below 2**53 of them. So a term
of known size is rounded to such a multiple. A term of any size is split into several parts, each
rounded to its own power of two, and each kind of part is summed by itself.
"""

from collections.abc import Iterator
from math import ceil, log2

import numpy as np

from ..._core import Array

_FRACTION_BITS = 52  # Of a float64
# The parts of a term are multiples of these. Each is 2**26 times the next, so the sums of 2**28
# terms are exact. What is below the last, 5e-20, is dropped.
_QUANTA = tuple(2.0**power for power in (40, 14, -12, -38, -64))
PART_COUNT = len(_QUANTA)


def quantum_for(max_sum: float) -> float:
    """Return the smallest power of two whose multiples add exactly, up to a sum of this size."""
    return 2.0 ** (ceil(log2(max_sum)) - _FRACTION_BITS - 1)


def rounded(values: Array, quantum: float) -> Array:
    """Return values as multiples of a power of two."""
    # A number of this size has no digits below the quantum, and nor has its sum with a smaller one.
    shift = 1.5 * 2.0**_FRACTION_BITS * quantum
    result = np.asarray(values + shift)
    result -= shift
    return result


def parts_of(values: Array) -> Iterator[Array]:
    """Yield the parts of some values, the largest first."""
    for quantum in _QUANTA:
        yield (part := rounded(values, quantum))
        values = values - part


def sum_of_parts(part_sums: Array) -> Array:
    """Return the total of the sums of each kind of part, which lie along the first axis."""
    return np.asarray(sum(part_sums[::-1]))
