"""FESOM2, which writes one file for each variable on the nodes of its mesh.

Recognition. A file has the attribute `FESOM_model` or the dimension `nod2`.

Water. Temperature is potential and salinity is Practical. Every record is a mean over its interval,
unless the namelists show that interval to be one step. FESOM's densities belong to the water of the
step before, so an exact check needs consecutive steps. `dens_insitu` and `dens_sigma0` are written
less 1030 kg/m3; with cavities or `use_density_ref`, they are less a reference profile instead.

Vertical. The levels, the floor and the base of the ice come from fesom.mesh.diag.nc, and the moving
thicknesses from `hnode`. The mesh counts a column's interfaces, and not its levels. An ice shelf is
a rigid lid.

Pressure. The equation is given the depth of each cell's own middle in metres, as if it were dbar.
Partial cells and the moving surface count. `depths.py` rebuilds those depths and the profile.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core import Conversion, MissingDataError
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout, NamelistEntry
from ..._files.series.window import load
from ..._files.variables.coding import Precision
from ..._files.variables.namelist import Group, read_group
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import find_water, kinds_of_model
from ..._ocean.density.equations import Equation, EquationInputs, Linear, equation
from ..._ocean.density.fields import Field, Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, StackedDepth, recipe_evidence
from ..._ocean.evidence import StandIn
from ..._ocean.run import FOR_DENSITY, Physics, PreviousWater, Reported, Run
from ..._ocean.water.constants import DEEPEST_FLOOR
from .depths import DENSITY_0, ReferenceProfile, resting_middles

_SECONDS_PER_DAY = 86400.0
_GRAVITY = 9.81  # [m/s2]
_MIN_LONG_MEAN = _SECONDS_PER_DAY / 2  # A lag of one step matters little in so long a mean [s].
_MAX_PROFILE_ANOMALY = 64.0  # The most by which density differs from the reference profile [kg/m3]
_MAX_PROFILE_SLOPE = 5e-3  # The most by which that profile grows with depth [kg/m3 per m]
_PROFILE_ROUND_OFF = 1e-11  # The error of the reference profile as pyeos rebuilds it [kg/m3]
_STALE_WATER = (
    "FESOM's density is of the water of the step before. For an exact check, write temp, salt, "
    "hnode and the densities at every step."
)
_RESTING_LAYERS = StandIn(
    "stretching",
    "No hnode is found, so the sea surface moves only the top layer, whereas z* moves them all",
    "the surface's height, about 1 m",
    "Add hnode",
    size_in_anomalies="about 0.05 m2/s2 or 5 mm",
)
_MOVING_LAYERS = (
    "Density is at the depths of the moving layers. For an exact check, write hnode at every level."
)
_STALE_LAYERS = (
    "FESOM's density is at the depths of the step before. For an exact check, keep every step."
)
_PROFILE_UNKNOWN = "If the run has use_density_ref, add its namelist.oce."

# The linear equation of each idealised case, by the value of which_toy.
_TOY_EQUATIONS = {
    "soufflet": Linear.about(DENSITY_0, s=0, t=10, per_s=0, per_t=-2.5e-4 * DENSITY_0),
    "dbgyre": Linear.about(
        DENSITY_0, s=35, t=10, per_s=7.9e-4 * DENSITY_0, per_t=-2.052e-4 * DENSITY_0
    ),
    "neverworld2": Linear.about(DENSITY_0, s=0, t=10, per_s=0, per_t=-2e-4 * DENSITY_0),
}
# In every other case the linear equation has a 0.2, which is in single precision unless the
# compiler is told otherwise. Both forms are therefore possible.
_USUAL_LINEAR_EQUATIONS = tuple(
    Linear.about(DENSITY_0, s=34, t=20, per_s=0.8, per_t=per_t)
    for per_t in (-0.2, float(np.float32(-0.2)))
)


class _StepBefore(NamedTuple):
    """A variable at the step before each record."""

    variable: Stored
    is_written: Stored  # Positive in the records whose step before is in the files


def _read_group(catalog: Catalog, file_name: str, group_name: str) -> Group:
    return read_group(catalog.parameter_file(file_name), group_name)


def _mark_means(catalog: Catalog) -> None:
    """Mark every record as a mean over its interval, unless that interval is one step."""
    io_list = _read_group(catalog, "namelist.io", "nml_list").items("io_list")
    words = [str(word).strip() for word in io_list]
    # In io_list a variable's name is followed by its interval, which is "1", "s" for every step.
    listed_at_each_step = {
        name for k, name in enumerate(words) if words[k + 1 : k + 3] == ["1", "s"]
    }
    timestep = _read_group(catalog, "namelist.config", "timestep")
    steps_per_day = timestep.number("step_per_day", default=0)
    if not (words or CONVENTIONS.fields.keys() & catalog.variables.keys()):
        return  # Any density in these files was computed afterwards, from these very records.
    for source in catalog.sources:
        if "time" in source.coords and not source.is_restart:
            steps_per_record = np.diff(source.coords["time"]) * steps_per_day / _SECONDS_PER_DAY
            is_each_step = source.stem in listed_at_each_step
            # The files' own times overrule namelist.io, which may belong to another run.
            if steps_per_day and len(steps_per_record):
                is_each_step = np.allclose(steps_per_record, 1)
            source.averaged = not is_each_step


CONVENTIONS = Conventions(
    "FESOM",
    dims={"T": "time", "Z": "nz1|nl1|nz_1", "X": "nod2|nod_n|node"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "thickness": "hnode",
        "interface_height": "nz zbar",
        "floor_depth": "zbar_n_bottom",
        "ice_base": "zbar_n_surface",
        "top_level": "ulevels_nod2D",
        "deepest_level": "nlevels_nod2D",
        "surface_height": "ssh",
    },
    fields={
        "dens_insitu": Meaning(offset=DENSITY_0),
        "dens_sigma0": Meaning(p_ref=0.0, offset=DENSITY_0),
        "density_dMOC": Meaning(p_ref=2000.0),
    },
    parameter_files=("namelist.config", "namelist.oce", "namelist.io"),
    grid_files=("fesom.mesh.diag*.nc",),
    folders=FolderLayout(NamelistEntry("namelist.config", group="paths", key="ResultPath")),
    zero_is_land=True,
    amend_catalog=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: "FESOM_model" in file.attrs or "nod2" in file.sizes)


def describe(files: Files) -> Run:
    """Return the run, with the reference profile and the lag of any density that FESOM wrote."""
    water = find_water(files, *kinds_of_model("FESOM's convention"))
    if interface_count := water.deepest_level:
        # A column has one interface more than it has levels.
        level_count = replace(interface_count, convert=Conversion(plus=-1))
        water = replace(water, deepest_level=level_count)
    run_config = _read_group(files.catalog, "namelist.config", "run_config")
    oce_dyn = _read_group(files.catalog, "namelist.oce", "oce_dyn")
    physics = _find_physics(run_config, oce_dyn)
    run = assemble(
        files,
        water,
        find_position(files),
        physics,
        _pressure_recipes,
        gravity=files.constant("gravity", _GRAVITY, "FESOM's constant"),
        columns=ColumnConventions(
            layer_order=("thickness", "interface_height", "depth"),
            under_ice="lid",
            # FESOM's pbo counts the surface twice under z*, so nothing is compared with it.
            reported=Reported(),
        ),
        stand_ins=[_RESTING_LAYERS] if _lacks_moving_layers(files) else [],
    )
    if files.needs_layers or files.lead.name not in CONVENTIONS.fields:
        return run

    # The rest matters only to a check of the densities that FESOM itself wrote.
    has_cavity = run_config.is_true("use_cavity") or "ulevels_nod2D" in files.catalog.variables
    if has_cavity or oce_dyn.is_true("use_density_ref"):
        fields = tuple(_with_reference_profile(files, run, oce_dyn, field) for field in run.fields)
        run = replace(run, fields=fields)
    elif not oce_dyn:
        run = replace(run, physics=replace(run.physics, density_caveat=_PROFILE_UNKNOWN))
    return _with_lagged_water(files, run)


def _vertical_scheme(files: Files) -> str:
    """Return which_ALE, which is "linfs", "zlevel" or "zstar", or is empty if it is not stated."""
    if scheme := files.attribute("FESOM_which_ALE"):
        return str(scheme)
    return _read_group(files.catalog, "namelist.config", "ale_def").text("which_ALE")


def _lacks_moving_layers(files: Files) -> bool:
    """Return whether the surface may stretch the layers, whose thickness is not in the files."""
    may_stretch = _vertical_scheme(files) not in ("linfs", "zlevel")
    return may_stretch and files.find_unless_ambiguous("thickness") is None


def _find_physics(run_config: Group, oce_dyn: Group) -> Physics:
    """Return the equation that state_equation selects, or every possible one."""
    is_toy = run_config.is_true("toy_ocean")
    linear: tuple[Equation, ...]
    if is_toy and (toy_equation := _TOY_EQUATIONS.get(run_config.text("which_toy"))):
        linear = (toy_equation,)
    elif run_config:
        linear = _USUAL_LINEAR_EQUATIONS
    else:
        linear = (*_USUAL_LINEAR_EQUATIONS, *_TOY_EQUATIONS.values())
    nonlinear = equation("jmd_roms")
    if not oce_dyn:
        return possible_equations("there is no namelist.oce", nonlinear, *linear)
    by_choice: dict[float, tuple[Equation, ...]] = {1: (nonlinear,), 0: linear}
    choice, source = oce_dyn.number("state_equation", default=1), oce_dyn.source("state_equation")
    return selected_equation(f"state_equation={choice:g}", source, *by_choice.get(choice, ()))


def _record_interval(files: Files) -> float:
    """Return the time between records, or for a lone record the time since the year began [s]."""
    times = np.unique(
        [time for source in files.lead.sources for time in source.coords.get("time", ())]
    )
    if not len(times) or times.dtype.kind != "f":
        return 0.0
    return float(np.diff(times).min() if len(times) > 1 else times[0])


def _is_long_mean(files: Files) -> bool:
    return files.lead.averaged and _record_interval(files) >= _MIN_LONG_MEAN


def _at_step_before(files: Files, variable: Stored) -> _StepBefore | None:
    """Return a variable at the step before each record, if any record has that step."""
    shifted = files.at_shifted_times(
        variable.name, shift=-_record_interval(files), purpose=FOR_DENSITY
    )
    record_count = sum(source.sizes.get("time", 0) for source in files.lead.sources)
    if shifted is None or record_count <= 1:
        return None
    earlier, is_written = shifted
    return _StepBefore(replace(earlier, convert=variable.convert), is_written)


def _with_lagged_water(files: Files, run: Run) -> Run:
    """Return the run with the water of the step before; or, failing that, with stale fields."""
    s, t = run.water.salinity, run.water.temperature
    s_before, t_before = _at_step_before(files, s), _at_step_before(files, t)
    if s_before and t_before:
        previous_water = PreviousWater(
            salinity=s_before.variable,
            temperature=t_before.variable,
            written=t_before.is_written,
            nearest_salinity=s,
            nearest_temperature=t,
            why=_STALE_WATER,
            skips_inexact_times=True,
        )
        note = "The first record is not checked: it is of the water of a step that is not written."
        physics = replace(run.physics, previous_water=previous_water)
        notes = () if load(t_before.is_written).all() else (note,)
        return replace(run, physics=physics, unchecked=(*run.unchecked, *notes))
    if _is_long_mean(files):
        return run
    stale_fields = (
        replace(field, meaning=replace(field.meaning, why_stale=_STALE_WATER))
        for field in run.fields
    )
    return replace(run, fields=tuple(stale_fields))


def _with_reference_profile(files: Files, run: Run, oce_dyn: Group, field: Field) -> Field:
    """Return a field that is usually less DENSITY_0 as one that is less the reference profile."""
    if field.meaning.offset != DENSITY_0:
        return field
    s_ref = oce_dyn.number("density_ref_S", default=34)
    t_ref = oce_dyn.number("density_ref_T", default=2)
    likeliest_equation = next(iter(run.physics.equations), None)
    resting_depth = resting_middles(files)
    if isinstance(likeliest_equation, Linear):  # The profile is then the same at every depth.
        s, t, zero = np.array([s_ref, t_ref, 0])
        offset = float(likeliest_equation.rho(EquationInputs(s, t, p=zero, level=zero)))
        return replace(field, meaning=replace(field.meaning, offset=offset))
    if resting_depth is None:
        raise MissingDataError(
            f"{field.variable.label} is less a profile of the mesh's depths; add fesom.mesh.diag.nc"
        )
    # It is the anomaly that storage rounded, so the error is not relative to the sum that is read.
    as_stored = field.variable.precision
    error = as_stored.absolute + _MAX_PROFILE_ANOMALY * as_stored.relative + _PROFILE_ROUND_OFF
    of_depth = resting_depth.precision
    error += _MAX_PROFILE_SLOPE * (of_depth.absolute + of_depth.relative * DEEPEST_FLOOR)
    variable = replace(field.variable, precision=Precision(relative=0, absolute=error))
    evidence = field.evidence._replace(
        value=f"{field.meaning.text}, and less its reference profile"
    )
    profile = ReferenceProfile(resting_depth, s_ref, t_ref)
    return replace(field, variable=variable, evidence=evidence, reference=profile)


def _pressure_recipes(recipes: Recipes) -> tuple[Recipe, ...]:
    """Return the possible recipes, the likeliest first."""
    if recipes.files.needs_layers or recipes.files.lead.name in CONVENTIONS.fields:
        return (_pressure_of_cell_middles(recipes),)
    # A density that FESOM did not write was more likely computed at the levels' nominal depths.
    return recipes.make("depth_as_dbar", "the levels"), _pressure_of_cell_middles(recipes)


def _pressure_of_cell_middles(recipes: Recipes) -> Recipe:
    """Return the recipe that takes the depth of each cell's own middle as dbar."""
    files, text = recipes.files, "the depth of the cell's middle in metres, taken as dbar"
    from_depth = partial(FromDepth, evidence=recipe_evidence(text, "FESOM's rule"))
    thickness, resting_depth = files.find_unless_ambiguous("thickness"), resting_middles(files)
    if thickness and resting_depth and not resting_depth.level_numbers:
        # Density belongs to the layers of the step before, as it does to the water of that step.
        before = None if files.needs_layers else _at_step_before(files, thickness)
        is_by_fesom = not files.needs_layers and files.lead.name in CONVENTIONS.fields
        is_lagged = is_by_fesom and not (before or _is_long_mean(files))
        depth = StackedDepth(
            before.variable if before else thickness, resting_depth.floor, files.grid.levels
        )
        return from_depth(depth, why_inexact=_STALE_LAYERS if is_lagged else "")
    vertical_scheme = _vertical_scheme(files)
    if resting_depth is None:
        why_inexact = f"{_MOVING_LAYERS} Add fesom.mesh.diag.nc."
        return from_depth(recipes.require_depth(), why_inexact=why_inexact)
    if vertical_scheme == "linfs":  # Under a linear free surface the levels stay at rest.
        return from_depth(resting_depth)
    surface = files.find_unless_ambiguous("surface_height")
    moved_depth = replace(resting_depth, surface=surface, stretches=vertical_scheme != "zlevel")
    return from_depth(moved_depth, why_inexact=_MOVING_LAYERS)
