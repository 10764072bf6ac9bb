"""Fits the factor by which the surface stretches a column, where the files do not give it.

One factor on all the thicknesses of a column changes each hydrostatic step by a known share of the
change in their sum. So the sum gives the factor, and the steps are then checked with it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..density.pressure import USUAL_LAG
from .formula import LOWER, UPPER, BlockInputs, Bounded, Estimate, add_to


class _Shares(NamedTuple):
    """Each step's share of what a stretching does to the sum of its column's usable steps."""

    is_usable: Array
    share: Array

    @classmethod
    def of(cls, estimate: Estimate, per_stretch: Array) -> "_Shares":
        is_usable = estimate.applies & np.isfinite(estimate.written.values)
        is_usable &= np.isfinite(per_stretch)
        per_stretch = np.broadcast_to(per_stretch, is_usable.shape)
        share = per_stretch / per_stretch.sum(axis=0, where=is_usable)
        np.copyto(share, 0, where=~is_usable)
        return cls(is_usable, share)

    def total(self, steps: Array) -> Array:
        """Return the sum of each column's usable steps."""
        steps = np.broadcast_to(steps, self.share.shape)
        return np.asarray(steps.sum(axis=0, where=self.is_usable))


@dataclass(frozen=True)
class UnknownStretching:
    """Levels that are written at rest, for a variable that is an anomaly.

    The stretching also moves what the anomaly leaves out, so it cannot mimic a wrong factor on the
    variable. Its effect is removed from the written and the expected steps alike, which keeps the
    check linear in the written values.
    """

    # The open part of each cell. The level of a partial cell at the start of the sum may lie
    # outside the water, and then does not move with the others.
    fraction: Stored | None
    from_floor: bool  # Whether the sum starts at the floor

    def fitted(self, estimate: Estimate, per_stretch: Array, inputs: BlockInputs) -> Estimate:
        """Return an estimate of steps, each of which changes by `per_stretch` times the factor."""
        applies = estimate.applies & ~self._starts_at_partial_cell(inputs)
        shares = _Shares.of(estimate._replace(applies=applies), per_stretch)

        def unstretched(steps: Bounded) -> Bounded:
            change, error = (shares.share * shares.total(x) for x in steps)
            return Bounded(
                np.subtract(steps.values, change, out=change), add_to(error, steps.error)
            )

        is_lone = shares.is_usable & (shares.is_usable.sum(axis=0) == 1)  # Any value would fit it.
        return estimate._replace(
            written=unstretched(estimate.written),
            expected=unstretched(estimate.expected),
            applies=applies & ~is_lone,
        )

    def _starts_at_partial_cell(self, inputs: BlockInputs) -> Array:
        """Return where a step is the first of its column's sum, and may be from a partial cell."""
        is_partial = ~(inputs.block[self.fraction] >= 1) if self.fraction else np.True_
        order = slice(None, None, -1 if self.from_floor else 1)
        wet = inputs.wet[order]
        is_first = wet & ~np.vstack([np.zeros_like(wet[:1]), wet[UPPER]])
        return np.asarray((is_first[order] & is_partial)[LOWER if self.from_floor else UPPER])


@dataclass(frozen=True)
class LateThickness:
    """Thicknesses of another time step than the model used, for a whole pressure [dbar].

    A stretching would mimic any factor on the pressure, so it is limited to what one step may do.
    """

    def fitted(self, estimate: Estimate, per_stretch: Array, inputs: BlockInputs) -> Estimate:
        """Return an estimate of steps, each of which changes by `per_stretch` times the factor."""
        written, expected = estimate.written, estimate.expected
        shares = _Shares.of(estimate, per_stretch)
        change = np.clip(shares.total(written.values - expected.values), -USUAL_LAG, USUAL_LAG)
        error = add_to(shares.share * shares.total(written.error + expected.error), expected.error)
        return estimate._replace(
            expected=Bounded(add_to(shares.share * change, expected.values), error),
            unfitted=estimate._replace(
                allowance=add_to(shares.share * USUAL_LAG, estimate.allowance)
            ),
        )
