"""Counts the columns of each doubtful kind, and holds the warning about each kind.

A doubtful column does not stop a run. `count_columns` marks the columns of each kind in one piece
of a block, and the counts of all the pieces are summed. `warnings_of_counts` then gives one warning
for each kind that was seen.
"""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._ocean.columns.moving import LARGEST_CHANGE_OF_COLUMN
from ..._ocean.columns.sampled import MAX_RELATIVE_DISAGREEMENT
from ..._ocean.columns.state import State
from ..._ocean.water.constants import METRES_PER_DBAR
from .checks import Doubt

_DEEPEST_START = 50.0  # A profile that starts deeper has missed the mixed layer [dbar or m]
# Samples are far apart if the step exceeds this plus a multiple of the upper one's pressure [dbar].
# The standard depths of bottle casts are closer, and so are the levels of a coarse grid.
_WIDEST_STEP_AT_SURFACE = 100.0
_WIDENING_OF_CASTS, _WIDENING_OF_GRIDS = 1, 2
_DEEPEST_RIVER = 100.0  # Below this, salinity of exactly 0 is more likely a fill value [m]
_MAX_SURFACE_DISPLACEMENT = 10.0  # Tides and currents move the sea surface by less [m]

# Counts can only be summed, so the deepest start of each piece is kept in a key that begins so.
_DEEPEST_START_KEY = "starts at "

# The warning for each kind of column. {} becomes a count, such as "3 of 40 wet columns".
_WARNINGS = {
    "gaps_in_layers": (
        "There are gaps in {}: water is missing between the surface and the floor, now or in the "
        "reference; or the surface, the load or the floor is. Whatever depends on a gap is NaN, "
        "area means included, unless Python's skip_gaps is set."
    ),
    "gaps_in_samples": (
        "There are gaps in {}: samples that are missing, impossible, repeated or flagged as bad "
        "are passed over, and a profile without enough of them is NaN."
    ),
    "may_be_land": (
        "No cell has a value in {}, and no mask says that they are sea. If they are land, "
        "geopotential and interface_height there are of no water; name a --mask."
    ),
    "unsorted": "The samples are out of order in {}, and were sorted.",
    "disagree": (
        f"Depth and pressure disagree by over {MAX_RELATIVE_DISAGREEMENT:.0%} in {{}}. Check their "
        "units, and choose with --depth or --pressure."
    ),
    "start_far_down": (
        f"The first sample is over {_DEEPEST_START:g} m down in {{}}. The water above it is taken "
        "to be the same, and results at the top are at that sample. Results on --levels above it, "
        "and any transport beside such a profile, are invented; leave those profiles out."
    ),
    "guessed_ice": (
        "The water starts far down in {}, and nothing in the files says why. They are taken to lie "
        "under floating ice; if levels are lost instead, their results are wrong. Name a --mask "
        "or an --ice-base."
    ),
    "displaced": (
        f"The layers and the floor put the sea surface over {_MAX_SURFACE_DISPLACEMENT:g} m from "
        "sea level in {}. The floor may not be the model's own, or a level may be left out."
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
        f"The layers add up to over {LARGEST_CHANGE_OF_COLUMN:g} m more or less than in the first "
        "record in {}. A thickness may be lost; with a --floor-depth pyeos could tell."
    ),
    "fresh": (
        f"Salinity is exactly 0 below {_DEEPEST_RIVER:g} m in {{}}, and is taken as it is. If that "
        "stands for missing, declare it; if this is a lake, pass --salinity-units."
    ),
    "short_of_range": (
        "The samples or the files' levels do not reach the end of the range of depths in {}, and "
        "nothing says that the sea ends there. So dynamic_height and the steric heights, and their "
        "means, are of less water, and may lack 0.5 to 1 mm for each metre below the deepest value."
    ),
    "far_apart": (
        "The samples leave a wide stretch of water unmeasured in {}, and it is interpolated."
    ),
    "other_floor": (
        "The floor is not the reference run's in {}, so manometric_height and budget_residual are "
        "NaN there and in their means. Give both runs their floor, or their own bottom "
        "pressure."
    ),
    "open_budget": (
        "The budget of sea level does not close to 2 cm in {}, so its terms do not go together. "
        "The manual's page on the budget lists the likely causes."
    ),
    "lacks_model_pressure": (
        "The model's own bottom pressure is missing, or may be of a cold start, in {}, now or in "
        "all of the reference. There it is computed from the surface and the water, and "
        "budget_residual tests little. A later --reference may avoid this."
    ),
    "no_area": "The cell's area is missing in {}, so the area means are NaN.",
    "zero_area": "The cell's area is 0 in {}, so the area means and their coverage omit them.",
    "unplaced": (
        "The position is missing or flagged in {}. They have the mean gravity, and no salinity "
        "anomaly."
    ),
}
OF_REFERENCE_RUN = "The reference run: "  # This starts each of its warnings
# These kinds of column in a reference run may make a change wrong, and leave it finite.
_KINDS_OF_REFERENCE = (
    "gaps_in_samples", "disagree", "start_far_down", "guessed_ice", "fresh", "far_apart",
)  # fmt: skip
_WARNINGS |= {OF_REFERENCE_RUN + x: OF_REFERENCE_RUN + _WARNINGS[x] for x in _KINDS_OF_REFERENCE}
# These kinds put only some results in doubt, and draw no warning unless one of those is wanted.
DOUBTS = {
    "far_apart": Doubt({"water"}, "several m2/s2, or 0.1 to 0.5 m, if a thermocline lies there"),
    "unplaced": Doubt({"gravity", "salinity anomaly"}, "up to 0.4%, and 1 m2/s2 or 0.1 m more"),
}


def _has_water_under_floor(state: State) -> Array:
    """Return which columns have water in cells that the floor has cut off."""
    last_above_floor = state.span.last
    is_cut = state.ends.span.last > last_above_floor
    if not is_cut.any():
        return is_cut
    # A column whose water is all missing may be cut too, so the cells themselves are looked at.
    has_water = state.ends.has_water
    is_under_floor = np.arange(len(has_water))[:, None] > last_above_floor
    return is_cut & (has_water & is_under_floor).any(axis=0)


def has_samples_far_apart(state: State, deepest_needed: float) -> Array:
    """Return which profiles skip much of the water, starting above some pressure [dbar]."""
    pressure = state.layers.depth  # The samples are sorted, and those that are not used are NaN.
    above = np.fmax.accumulate(pressure)[:-1]
    widening = _WIDENING_OF_CASTS if state.ocean.water.measured else _WIDENING_OF_GRIDS
    is_wide = pressure[1:] - above > _WIDEST_STEP_AT_SURFACE + widening * above
    return np.asarray((is_wide & (above < deepest_needed)).any(axis=0))


def count_columns(state: State, incomplete: Array, counts: Counter[str]) -> None:
    """Add a state's columns to the counts. `incomplete` marks the columns that have a gap."""
    columns_by_kind = _columns_by_kind(state, incomplete)
    add_counts(state.block, columns_by_kind, counts)
    if np.any(starts_far_down := columns_by_kind.get("start_far_down", False)):
        deepest = state.span.at_top(state.layers.depth)[starts_far_down].max()
        counts[f"{_DEEPEST_START_KEY}{deepest:.0f}"] += 1


def doubts_of_reference(state: State) -> Array:
    """Return which columns of a reference run are of each kind that matters to a change."""
    columns_by_kind = _columns_by_kind(state, state.incomplete)
    if state.ocean.vertical.is_sampled:
        columns_by_kind["far_apart"] = has_samples_far_apart(state, np.inf)
    marks = (columns_by_kind.get(kind, False) for kind in _KINDS_OF_REFERENCE)
    return np.stack([np.broadcast_to(is_marked, state.block.shape[1]) for is_marked in marks])


def count_doubts_of_reference(piece: Block, shares: Array, counts: Counter[str]) -> None:
    """Count the columns whose reference is in doubt, given the means of `doubts_of_reference`."""
    kinds = (OF_REFERENCE_RUN + kind for kind in _KINDS_OF_REFERENCE)
    add_counts(piece, dict(zip(kinds, shares > 0, strict=True)), counts)


def _columns_by_kind(state: State, incomplete: Array) -> dict[str, Array]:
    layers, conditions, ocean = state.layers, state.layers.conditions, state.ocean
    vertical, is_sea = ocean.vertical, state.span.is_sea
    skips_bad_samples = vertical.is_sampled or ocean.water.measured
    columns_by_kind = {
        # A column whose water is all missing counts as wet too.
        "wet_columns": is_sea | incomplete,
        "with_water": is_sea,
        "columns_with_gaps": incomplete,
        "gaps_in_samples" if skips_bad_samples else "gaps_in_layers": incomplete,
        "guessed_ice": conditions.guessed_ice & is_sea,
        "unplaced": state.lacks_position,
        "disagree": state.has_depths_unlike_pressures,
        "unsorted": state.has_unsorted_samples,
        "unsteady": vertical.is_unsteady(state.block) & is_sea & ~incomplete,
    }
    if vertical.is_cut_by_floor and ocean.extent.floor:
        columns_by_kind["under_floor"] = _has_water_under_floor(state)
    if state.gaps is not None and ocean.water.mask is None and ocean.water.fill is not None:
        columns_by_kind["may_be_land"] = is_sea & ~state.ends.has_water.any(axis=0)
    if not vertical.guesses_interfaces:
        columns_by_kind["stretched"] = conditions.stretched
    if state.has_fresh_water and not ocean.water.may_be_fresh:
        columns_by_kind["fresh"] = ((state.sa == 0) & (layers.depth > _DEEPEST_RIVER)).any(axis=0)
    has_surface_by_layers = ocean.surface is None and ocean.has_surface
    if vertical.is_sampled:
        columns_by_kind["start_far_down"] = state.span.at_top(layers.depth) > _DEEPEST_START
    elif has_surface_by_layers and not vertical.finds_floor(ocean.extent, surface=None):
        # The layers are stacked on the floor, so an error in either shows at the top.
        resting_top = -np.maximum(conditions.draft, METRES_PER_DBAR * state.ends.load)
        displacement = abs(state.span.at_top(state.height) - resting_top)
        columns_by_kind["displaced"] = displacement > _MAX_SURFACE_DISPLACEMENT
    return columns_by_kind


def add_counts(piece: Block, columns_by_kind: Mapping[str, Array], counts: Counter[str]) -> None:
    """Add the marked columns of each kind to the counts.

    The columns in a margin are left out, because the neighbouring block counts them.
    """
    is_within_margins = piece.plan.is_within_margins
    for kind, is_marked in columns_by_kind.items():
        if is_within_margins is not None:
            is_marked = is_marked & is_within_margins[piece.columns]
        counts[kind] += int(np.count_nonzero(is_marked))


def warnings_of_counts(counts: Mapping[str, int], where: str) -> Iterator[tuple[str, str]]:
    """Yield each kind of doubtful column that was counted, with its warning.

    `where` names the part of the run that was counted, and is empty for the whole run.
    """
    for kind, text in _WARNINGS.items():
        if count := counts.get(kind):
            columns = f"{count:,} of {counts['wet_columns']:,} wet columns{where}"
            if kind == "start_far_down":
                starts = (key for key in counts if key.startswith(_DEEPEST_START_KEY))
                deepest = max(int(key.removeprefix(_DEEPEST_START_KEY)) for key in starts)
                columns += f", and as far down as {deepest:,} dbar"
            yield kind, text.format(columns)
