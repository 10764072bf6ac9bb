"""Finds the step of unpacked values that are too few for any two to lie on neighbouring steps.

Unpacked values are an offset plus whole multiples of a step, so their range is a whole number of
steps. Each such number is tried, and each value rules out nearly all the numbers that are wrong.
"""

import numpy as np

from ..._core import Array

_MIN_VALUES = 10
_MOST_TYPED_DECIMALS = 6
# A value lies on a given ladder by chance no more often than this, so several do not.
_MAX_CHANCE = 1e-3
_ROUNDINGS = 8  # Unpacking a value and finding its step take no more roundings than these.


def step_of_few(values: Array, rounding: float, shape: tuple[int, ...], most_steps: int) -> float:
    """Return the longest step on which some ordered values lie to within rounding, or else 0.

    The values are the different ones of a variable that has this `shape`.
    """
    span, slack = values[-1] - values[0], _ROUNDINGS * rounding
    most_steps = int(min(most_steps, _MAX_CHANCE * span / (2 * slack)))
    # Round depths lie on a ladder, and so does any profile that is in proportion to them.
    may_be_profile = len(values) <= max(shape, default=0)
    are_round = np.allclose(values, values.round(_MOST_TYPED_DECIMALS), 0, slack)
    if len(values) < _MIN_VALUES or may_be_profile or are_round:
        return 0.0
    steps = span / np.arange(1, most_steps + 1)
    for distance in values[1:-1] - values[0]:
        steps = steps[abs(distance - steps * (distance / steps).round()) <= slack]
        if not len(steps):
            return 0.0
    return float(steps[0])
