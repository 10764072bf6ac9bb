"""Finds from a variable's values that they were once stored more coarsely than they are now.

Widening float32 to float64, and unpacking integers, both remove the attributes that gave the
precision. The values still show it:

- Widened values are all float32 numbers.
- Unpacked values lie on a ladder of at most 2**16 steps. So no two are closer than a step, although
  many are only a few steps apart. A few float64 values show the ladder by their exact distances.
  Others count as unpacked only if the file's history says so, and their range then gives the step.

Each file is judged by a few blocks of it, since each is packed to its own range.
"""

from collections.abc import Iterator
from math import frexp, log10
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..variables.coding import Precision
from ..variables.history import was_packed, was_widened
from ..variables.ladder import step_of_few
from ..variables.source import Entry, Source
from ..variables.stored import Stored
from .window import sample_indices

_FLOAT32 = Precision.of(np.dtype("f4"), {})
_SHORT_BITS = 16  # Made-up numbers, such as 2.5, fit in a significand of this many bits.
_STEPS_IN_RANGE = 65_530  # Tools pack a range into at least this many steps of a short.
_MOST_STEPS = 2**16
_FEWEST_STEPS = 2**10  # A shorter ladder is more likely a made-up profile.
_FEW_STEPS = 4.5  # Neighbours within this many steps are close.
# This many random neighbours would all be a step apart or more with a chance of about 3e-6.
_MIN_CLOSE_NEIGHBOURS = 50
_FILES_TRIED = 4  # If so many files with values show nothing, the later ones are not read.


class EarlierStorage(NamedTuple):
    """How a variable in one file was stored before."""

    precision: Precision
    was_packed: bool  # If not, it was float32.
    is_in_history: bool  # Whether the file's history tells of the change


def earlier_storage(variable: Stored) -> Iterator[tuple[Source, EarlierStorage]]:
    """Yield each of a variable's files whose values were once stored more coarsely."""
    plain_count, any_found = 0, False
    for source in variable.sources:
        entry = source.entries.get(variable.name)
        if entry is None or entry.dtype.kind != "f" or entry.precision.absolute:
            continue
        if len(values := _distinct_values(entry)) < 2:
            continue
        if storage := _storage_shown_by(values, variable.name, source):
            any_found = True
            yield source, storage
        elif (plain_count := plain_count + 1) == _FILES_TRIED and not any_found:
            return


def _distinct_values(entry: Entry) -> Array:
    """Return the different finite values in a few blocks, in order."""
    indices = sample_indices(dict(zip(entry.dims, entry.shape, strict=True)), uncut_dim=None)
    boxes = (tuple(index[dim] for dim in entry.dims) for index in indices)
    values = np.concatenate([entry.values(box).ravel() for box in boxes])
    return np.unique(values[np.isfinite(values)])


def _storage_shown_by(values: Array, name: str, source: Source) -> EarlierStorage | None:
    entry = source.entries[name]
    is_coordinate = entry.dims == (name,)  # No tool packs a coordinate.
    are_float32 = bool((values == values.astype(np.float32)).all())
    largest = abs(values).max(keepdims=True)
    rounding = float((_FLOAT32 if are_float32 else Precision()).error(largest)[0])
    step, is_in_history = _step_of_ladder(values, rounding, entry.shape), was_packed(source)
    if not step and is_in_history and not is_coordinate:
        step = np.ptp(values) / _STEPS_IN_RANGE
    if step:
        scale = np.float32(step) if are_float32 else np.float64(step)
        packing = {"scale_factor": scale, "add_offset": largest}
        return EarlierStorage(Precision.of(np.dtype("i2"), packing), True, is_in_history)
    are_short = not (np.ldexp(np.frexp(values)[0], _SHORT_BITS) % 1).any()
    if are_float32 and not are_short and entry.precision.relative < _FLOAT32.relative:
        return EarlierStorage(_FLOAT32, False, was_widened(source))
    return None


def _step_of_ladder(values: Array, rounding: float, shape: tuple[int, ...]) -> float:
    """Return a bound on the step of the ladder on which some ordered values lie, or else 0."""
    gaps = np.diff(values)
    least = float(gaps.min())
    if np.count_nonzero(gaps < _FEW_STEPS * least) < _MIN_CLOSE_NEIGHBOURS:
        least = step_of_few(values, rounding, shape, _MOST_STEPS)
    if not least:
        return 0.0
    # Multiples of a power of two come from arithmetic or storage in fewer bits.
    if frexp(least)[0] == 0.5 and not (gaps % least).any():
        return 0.0
    decimals = round(-log10(least))  # Rounding to decimals is recognised with the hypotheses.
    if 10.0**-decimals > least / 2 and np.allclose(values, values.round(decimals), 0, 2 * rounding):
        return 0.0
    step = least + 2 * rounding
    return step if _FEWEST_STEPS <= np.ptp(values) / step <= _MOST_STEPS else 0.0
