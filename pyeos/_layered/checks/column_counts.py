"""Counts the columns of each doubtful kind, and words the warnings about them."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._ocean.columns.state import Ocean, State
from ..._ocean.water.constants import METRES_PER_DBAR, THINNEST_SHELF

_DEEPEST_START = 50.0  # A profile that starts deeper has missed the mixed layer [dbar or m]
_DEEPEST_RIVER = 100.0  # [m]

# What the user is told of each kind of column, if there are any. {} is "3 of 40 wet columns".
_WARNINGS = {
    "gaps_in_layers": (
        "There are gaps in {}: water is missing between the surface and the floor, now or in the "
        "reference; or the surface, the load or the floor is. Whatever depends on a gap is NaN, "
        "area means included."
    ),
    "gaps_in_samples": (
        "There are gaps in {}: samples that are missing, impossible, repeated or flagged as bad "
        "are passed over, and a profile without enough of them is NaN."
    ),
    "unsorted": "The samples are out of order in {}, and were sorted.",
    "disagree": (
        "Depth and pressure disagree by over 5% in {}. Check their units, and choose with --depth "
        "or --pressure."
    ),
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
    "under_floor": (
        "There is water below the floor in {}, which is left out. If the floor is not the model's "
        "own, or its units are wrong, pass --floor-depth none."
    ),
    "stretched": (
        "The floor is below the files' last level in {}, and that level's water is taken to reach "
        "it. If levels are left out, results from the bottom are wrong."
    ),
    "unsteady": (
        "The layers add up to over 20 m more or less than in the first record in {}. A thickness "
        "may be lost; with a --floor-depth pyeos could tell."
    ),
    "fresh": (
        f"Salinity is exactly 0 below {_DEEPEST_RIVER:g} m in {{}}, and is taken as it is. If that "
        "stands for missing, declare it; if this is a lake, pass --salinity-units."
    ),
    "no_area": "The cell's area is missing in {}, so the area means are NaN.",
    "zero_area": "The cell's area is 0 in {}, so the area means and their coverage omit them.",
    "unplaced": (
        "The position is missing or flagged in {}. They have the mean gravity, and no salinity "
        "anomaly."
    ),
}


def _has_own_heights(ocean: Ocean) -> bool:
    return ocean.vertical.finds_floor(ocean.extent, None)


def _has_water_under_floor(state: State) -> Array:
    """Return where the floor cut off cells that have water. A lost column has none."""
    last, is_cut = state.span.last, state.ends.span.last > state.span.last
    if not is_cut.any():
        return is_cut
    has_water = state.ends.has_water
    return is_cut & (has_water & (np.arange(len(has_water))[:, None] > last)).any(0)


def count_columns(state: State, incomplete: Array, counts: Counter[str]) -> None:
    """Add a state's columns to the counts of each kind."""
    layers, edges, ocean = state.layers, state.layers.edges, state.ocean
    vertical = ocean.vertical
    passes_over = vertical.is_sampled or ocean.water.measured
    kinds = {
        "wet_columns": state.span.is_sea | incomplete,
        "with_water": state.span.is_sea,
        "columns_with_gaps": incomplete,
        "gaps_in_samples" if passes_over else "gaps_in_layers": incomplete,
        "guessed_ice": edges.guessed_ice & state.span.is_sea,
        "unplaced": state.lacks_position,
        "disagree": state.has_depths_unlike_pressures,
        "unsorted": state.has_unsorted_samples,
        "unsteady": vertical.is_unsteady(state.block) & state.span.is_sea & ~incomplete,
    }
    if vertical.is_cut_by_floor and ocean.extent.floor:
        kinds["under_floor"] = _has_water_under_floor(state)
    if not vertical.guesses_interfaces:
        kinds["stretched"] = edges.stretched
    if state.has_fresh_water and not ocean.water.may_be_fresh:
        kinds["fresh"] = ((state.sa == 0) & (layers.depth > _DEEPEST_RIVER)).any(0)
    if vertical.is_sampled:
        kinds["start_far_down"] = state.span.at_top(layers.depth) > _DEEPEST_START
    elif ocean.surface is None and ocean.has_surface and not _has_own_heights(ocean):
        at_rest = -np.maximum(edges.draft, METRES_PER_DBAR * state.ends.load)
        kinds["displaced"] = abs(state.span.at_top(state.height) - at_rest) > THINNEST_SHELF
    add_counts(state.block, kinds, counts)


def add_counts(piece: Block, kinds: Mapping[str, Array], counts: Counter[str]) -> None:
    """Add the columns of each kind. Those in a margin are another block's to count."""
    own = piece.plan.is_within_margins
    for kind, found in kinds.items():
        counts[kind] += int(np.count_nonzero(found if own is None else found & own[piece.columns]))


def warnings_of_counts(counts: Mapping[str, int], where: str) -> Iterator[tuple[str, str]]:
    """Yield each kind of doubtful column that was counted, and what the user must know of it."""
    for kind, text in _WARNINGS.items():
        if count := counts.get(kind):
            yield kind, text.format(f"{count:,} of {counts['wet_columns']:,} wet columns{where}")
