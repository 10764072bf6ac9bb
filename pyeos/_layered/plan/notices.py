"""What the user is told before any block is read: the assumptions, and the warnings."""

from collections.abc import Iterator

from ..._blocks.parts import variables
from ..._files.variables.stored import warnings_of_fills
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import FOR_DENSITY, ROLES_OF_LOAD, Run
from ..._ocean.water.constants import MEAN_GRAVITY
from .dependence import warnings_of_stand_ins
from .jobs import Job


def further_assumptions(run: Run, ocean: Ocean | None) -> Iterator[Assumption]:
    """Yield the assumptions that no part of the run carries, such as defaults for absent parts.

    Only the first assumption on each subject is reported, so a default yields to what the run has.
    """
    if conversions := run.water.conversions(run.position):
        yield Assumption("converted", "; ".join(conversions), "their kinds")
    if ocean is None:
        return
    for stand_in in run.stand_ins:
        if stand_in.part == "equation":
            yield Assumption("density", stand_in.what, run.physics.evidence.source)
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
    why_no_load = why_absent(*ROLES_OF_LOAD)
    text = "zero, or under an ice shelf that of floating ice"
    yield Assumption("surface pressure", text, why_no_load)
    if run.position.latitude:
        yield Assumption("gravity", "of latitude and height", "TEOS-10; --gravity sets a constant")
    else:
        yield Assumption("gravity", f"{MEAN_GRAVITY} m/s2", "the mean, for want of a latitude")


def warnings_of_inputs(run: Run, ocean: Ocean | None, job: Job) -> Iterator[str]:
    """Yield the warnings about a run's variables, and about the stand-ins that a job rests on."""
    yield from warnings_of_stand_ins(run.stand_ins, job.parts_by_result)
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
