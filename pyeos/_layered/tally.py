"""What a pass finds besides its arrays: counts of columns, and the outcomes of its checks."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.layers import THINNEST_SHELF
from .._ocean.state import Ocean, State
from .._ocean.surface import METRES_PER_DBAR
from .checks import Check, Outcome

_DEEPEST_START = 50.0  # A profile that starts deeper has missed the mixed layer [dbar or m]

# What the user is told of each kind of column, if there are any. {} is "3 of 40 wet columns".
_WARNINGS = {
    "gaps_in_layers": (
        "There are gaps in {}: water that is missing between the surface and the floor, or in the "
        "reference. Whatever depends on a gap is NaN, area means included."
    ),
    "gaps_in_samples": (
        "There are gaps in {}: samples that are missing, impossible, repeated or flagged as bad "
        "are passed over, and a profile without enough of them is NaN."
    ),
    "unsorted": "The samples are out of order in {}, and were sorted.",
    "start_far_down": (
        f"The first sample is over {_DEEPEST_START:g} m down in {{}}. The water above it is taken "
        "to be the same, and results at the top are at that sample."
    ),
    "guessed_ice": (
        "The water starts far down in {}, and nothing in the files says why. They are taken to lie "
        "under floating ice; if levels are lost instead, their results are wrong. Name a --mask "
        "or an --ice-base."
    ),
    "displaced": (
        f"The layers and the floor put the sea surface over {THINNEST_SHELF:g} m from sea level in "
        "{}. The floor may not be the model's own, or a level may be left out."
    ),
    "unplaced": (
        "The position is missing or flagged in {}. They have the mean gravity, and no salinity "
        "anomaly."
    ),
}


def _has_own_heights(ocean: Ocean) -> bool:
    return ocean.vertical.finds_floor(ocean.extent, None)


def count_columns(state: State, broken: Array, counts: Counter[str]) -> None:
    """Add a state's columns to the counts of each kind."""
    layers, edges, ocean = state.layers, state.layers.edges, state.ocean
    passes_over = state.samples is not None or ocean.water.measured
    kinds = {
        "wet_columns": state.span.ocean | broken,
        "columns_with_gaps": broken,
        "gaps_in_samples" if passes_over else "gaps_in_layers": broken,
        "guessed_ice": edges.guessed_ice & state.span.ocean,
        "unplaced": state.unplaced,
    }
    if state.samples is not None:
        kinds["unsorted"] = state.samples.shuffled
        kinds["start_far_down"] = state.span.at_top(layers.depth) > _DEEPEST_START
    elif ocean.surface is None and ocean.has_surface and not _has_own_heights(ocean):
        at_rest = -np.maximum(edges.draft, METRES_PER_DBAR * state.ends.load)
        kinds["displaced"] = abs(state.span.at_top(state.height) - at_rest) > THINNEST_SHELF
    counts.update({kind: int(np.count_nonzero(found)) for kind, found in kinds.items()})


def outcomes(checks: Sequence[Check], extremes: Mapping[str, Array]) -> list[Outcome]:
    """Return the outcome of each check that had a column to compare."""
    return list(filter(None, (check.outcome(extremes[check.key]) for check in checks)))


def warnings_of(
    counts: Mapping[str, int], checked: Sequence[Outcome], where: str = ""
) -> Iterator[tuple[str, str]]:
    """Yield each kind of trouble, and what the user must know of it."""
    for kind, text in _WARNINGS.items():
        if count := counts.get(kind):
            yield kind, text.format(f"{count:,} of {counts['wet_columns']:,} wet columns{where}")
    yield from ((outcome.name, outcome.warning) for outcome in checked if not outcome.passed)
