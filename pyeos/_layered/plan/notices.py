"""What the user is told before any block is read: the assumptions, and the warnings."""

from collections.abc import Iterator

from ..._blocks.parts import variables
from ..._files.variables.stored import warnings_of_fills
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import FOR_DENSITY, ROLES_OF_LOAD, Run
from ..._ocean.water.constants import MEAN_GRAVITY
from ..checks.steep_layers import warning_of_steep_layers
from .dependence import in_words, warnings_of_stand_ins
from .diagnostics_job import DiagnosticsJob
from .jobs import Job

_LINEAR_LAYERS = (
    "SA and CT are linear within each layer, which keeps its mean; any Montgomery potential is "
    "that of the mean water at the layer's top"
)
NOTHING_TO_RECONSTRUCT = "--reconstruction linear, as the water is at points and not in layers"


def further_assumptions(run: Run, ocean: Ocean | None) -> Iterator[Assumption]:
    """Yield the assumptions that no part of the run carries, such as defaults for absent parts.

    Only the first assumption on each subject is reported, so a default yields to what the run has.
    """
    if conversions := run.water.conversions(run.position):
        yield Assumption("converted", "; ".join(conversions), "their kinds")
    if ocean is None:
        return
    if ocean.is_linear and not ocean.vertical.is_at_points:
        yield Assumption("reconstruction", _LINEAR_LAYERS, "as asked")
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
    if ocean.is_linear and ocean.vertical.is_at_points:
        yield f"This is not used: {NOTHING_TO_RECONSTRUCT}."
    if isinstance(job, DiagnosticsJob):
        yield from _warning_of_steep_layers(run, job)


def _warning_of_steep_layers(run: Run, job: DiagnosticsJob) -> Iterator[str]:
    """Yield a warning if steep uniform layers put the results on pressure surfaces in doubt."""
    on_levels = [x for x in job.variables if job.locations[x.name] == "levels"]
    # A count of differences has no error, and most of an anomaly's drops out of a change.
    names = [
        variable.name
        for variable in on_levels
        if variable.cf["units"] != "1" and not (job.is_change and variable.kind == "anomaly")
    ]
    if names and not job.ocean.is_linear:
        pressures = [*job.pressure_levels, *([] if job.p_ref == "bottom" else [job.p_ref])]
        yield from warning_of_steep_layers(job.ocean, run.grid, pressures, in_words(names))
