"""Finds which terms of an equation, if they were wrong, would leave a field with only noise.

Problem. Over the water of one run, the terms of an equation are so alike that a joint fit of all
their coefficients is singular. Yet code has only a slip or two, so the answer is sparse.

Method. `single_slips` fits each candidate alone. It refines the best, and returns all that are
within tolerance, for `contest` to choose between.

`several_slips` adds candidates one at a time. At each step it keeps the few sets that leave least,
having fitted all their sizes again together. Several free numbers can imitate much, so a set is
returned only if no other candidate could take the place of any of its members.

In a float64 density, the error may be so small that the tolerance is too blunt to judge its cause.
`odds` then has the last word on both.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from ...compare.comparison import Comparison
from .fitter import Fitter, Sizes, Solution, usable_part
from .misfit import is_clearly_worse
from .odds import LastDigits

_SCOUTED_CELLS = 128  # Most residuals are seen on so few cells to be no single slip.
_CELLS_FOR_SEVERAL = 1024  # Sets of slips are sought on this many cells.
# A linear fit is refined if it leaves less than this share of the squared residual, or only noise.
_MAX_SHARE_LEFT = 1e-2
_MAX_REFINED = 12  # No more single slips than these are refined, or listed as alike.
_MAX_SLIPS = 4
_SETS_KEPT = 6  # This many sets of slips go on to the next step.


def single_slips(comparison: Comparison, whole: Comparison) -> Iterator[Solution]:
    """Yield the single slips that account for an exact part of a whole comparison, best first."""
    if (base := usable_part(comparison)) is None:
        return
    for most_cells in (_SCOUTED_CELLS, None):
        fitter = Fitter(base, most_cells)
        residual = fitter.residual({})
        most_left = max(_MAX_SHARE_LEFT * float(residual @ residual), len(residual))
        if not (best := fitter.best_extensions({}, _MAX_REFINED, most_left)):
            return
    if last_digits := LastDigits.of(base, whole, chain(*best)):
        for k, slip in islice(last_digits.single_slips().items(), _MAX_REFINED):
            if solution := fitter.solution({k: slip.size}):
                yield solution._replace(slips=(slip,))
    else:
        yield from filter(None, (fitter.solution(fitter.refined(sizes)) for sizes in best))


def _is_irreplaceable(fitter: Fitter, sizes: Sizes, index: int) -> bool:
    """Return whether a set of slips is clearly worse without one, or with another in its place."""
    residual, identity = fitter.residual(sizes), fitter.candidates[index].identity
    others = fitter.refined({k: size for k, size in sizes.items() if k != index})
    rivals = [
        fitter.refined(rival)
        for rival in fitter.best_extensions(others, _SETS_KEPT)
        if all(fitter.candidates[k].identity != identity for k in rival.keys() - others.keys())
    ]
    return all(is_clearly_worse(fitter.residual(x), residual) for x in [others, *rivals])


def several_slips(comparison: Comparison, whole: Comparison) -> Solution | None:
    """Return the fewest slips, of two or more, that account for a field as no others could."""
    if (base := usable_part(comparison)) is None:
        return None
    scout, fitter = Fitter(base, _CELLS_FOR_SEVERAL), Fitter(base)

    def left_by(sizes: Sizes) -> float:
        return float(np.nan_to_num(np.square(scout.residual(sizes)).sum(), nan=np.inf))

    sets: Sequence[Sizes] = [{}]
    for _ in range(_MAX_SLIPS):
        larger = {
            frozenset(x): x for sizes in sets for x in scout.best_extensions(sizes, _SETS_KEPT)
        }
        sets = sorted(map(scout.refined, larger.values()), key=left_by)[:_SETS_KEPT]
        sets = [sizes for sizes in sets if left_by(sizes) < np.finfo(float).max]
        if sets and scout.solution(sets[0]):
            sizes = fitter.refined(sets[0])
            # A larger set may have reached the noise by a detour, through slips that it can spare.
            for index in list(sizes):
                fewer = fitter.refined({k: size for k, size in sizes.items() if k != index})
                sizes = fewer if fewer and fitter.solution(fewer) else sizes
            last_digits = LastDigits.of(base, whole, sizes)
            if last_digits and not last_digits.leave_noise(sizes):
                return None
            is_sure = all(_is_irreplaceable(fitter, sizes, index) for index in sizes)
            return fitter.solution(sizes) if is_sure else None
    return None
