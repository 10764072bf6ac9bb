"""What the user is told before any block is read: the assumptions, and the warnings."""

from collections.abc import Collection, Iterator

from ..._blocks.parts import variables
from ..._core import listing
from ..._files.variables.stored import warnings_of_fills
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import FOR_DENSITY, Run
from ..._ocean.water.constants import MEAN_GRAVITY
from ..._ocean.water.kinds import KIND_NAMES
from ..._ocean.water.water import Water

# These sizes follow from Practical Salinity being 0.165 below Absolute Salinity, and from in-situ
# temperature being up to 0.4 K above Conservative Temperature.
_COST_OF_WRONG_GUESS = {
    "absolute": "If it is Practical, dynamic height is 1.2 m2/s2 too high for each 1000 dbar.",
    "practical": "If it is Absolute, dynamic height is 1.2 m2/s2 too low for each 1000 dbar.",
    "conservative": (
        "If it is potential or in-situ, dynamic height over 4000 dbar is off by about 0.03 or "
        "1 m2/s2."
    ),
}


def further_assumptions(run: Run, ocean: Ocean | None) -> Iterator[Assumption]:
    """Yield the assumptions that no part of the run carries, such as defaults for absent parts.

    Only the first assumption on each subject is reported, so a default yields to what the run has.
    """
    if conversions := run.water.conversions(run.position):
        yield Assumption("converted", "; ".join(conversions), "their kinds")
    if ocean is None:
        return
    yield Assumption("layers", ocean.vertical.text, "what the files hold; --layers changes it")

    def why_absent(*roles: str) -> str:
        return "see the warning" if run.unused.keys() & set(roles) else "none is found"

    if not ocean.has_surface:
        text = "below the sea surface; horizontal gradients lack its slope"
        yield Assumption("height", text, f"sea surface height: {why_absent('surface_height')}")
    elif ocean.vertical.finds_surface(ocean.extent, ocean.surface):
        yield Assumption("height", "from the model's sea level, by its layers", "the files")
        if why := run.unused.get("surface_height"):
            yield Assumption("surface check", "not made", why)
    else:
        yield Assumption("height", "from the model's sea level, with its free surface", "the files")
    why_no_load = why_absent("surface_pressure", "ice_mass", "shelf_mass")
    text = "zero, or under an ice shelf that of floating ice"
    yield Assumption("surface pressure", text, why_no_load)
    if run.position.latitude:
        yield Assumption("gravity", "of latitude and height", "TEOS-10; --gravity sets a constant")
    else:
        yield Assumption("gravity", f"{MEAN_GRAVITY} m/s2", "the mean, for want of a latitude")


def warnings_of_inputs(run: Run, ocean: Ocean | None, names: Collection[str]) -> Iterator[str]:
    """Yield the warnings about a run's variables. `names` are the outputs that are asked for."""
    if run.water.guessed:
        yield _warning_of_guess(run.water)
    yield from warnings_of_fills(variables(run.water, ocean))
    if run.physics.caveat:
        yield run.physics.caveat
    unneeded_roles = {"pressure", FOR_DENSITY}
    if ocean is None or ocean.vertical.finds_surface(ocean.extent, None):
        unneeded_roles.add("surface_height")
    reasons = (why for role, why in run.unused.items() if role not in unneeded_roles)
    yield from (f"This is not used: {why}." for why in dict.fromkeys(reasons))
    if ocean is None:
        return
    yield from or_raise(run.column).cautions
    surface = ocean.surface
    if surface is None or ocean.load or ocean.vertical.finds_surface(ocean.extent, surface):
        return
    if surface.kind == "dynamic" and "bottom_pressure" in names:
        yield (
            f"The surface {surface.variable.name!r} has no global mean, so bottom pressure lacks "
            "that too; add the model's actual surface, or its moving thickness and floor."
        )


def _warning_of_guess(water: Water) -> str:
    """Return the warning that the kind of temperature or of salinity is a guess."""
    guesses = " and ".join(
        f"{getattr(water, role).name!r} is {KIND_NAMES[getattr(water, f'{role}_kind')]}"
        for role in water.guessed
    )
    flags = listing(f"--{role}-kind" for role in water.guessed)
    costs = " ".join(_COST_OF_WRONG_GUESS[getattr(water, f"{role}_kind")] for role in water.guessed)
    return f"It is a guess that {guesses}: nothing in the files says. {costs} Pass {flags}."
