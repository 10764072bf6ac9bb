"""FESOM2: one file for each variable on the mesh's nodes, with fesom.mesh.diag.nc."""

from dataclasses import replace
from functools import partial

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
from ..._finding.water.tracers import find_water, usual_kinds
from ..._ocean.density.equations import Equation, EquationInputs, Linear, equation
from ..._ocean.density.fields import Field, Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, StackedDepth, recipe_evidence
from ..._ocean.run import FOR_DENSITY, Physics, PreviousWater, Reported, Run
from .depths import OFFSET, ReferenceProfile, resting_middles

_DAY = 86400.0  # [s]
_LARGEST_ANOMALY = 64.0  # Of density from the reference profile [kg/m3]
_STALE = (
    "FESOM's density is of the water of the step before. For an exact check, write temp, salt, "
    "hnode and the densities at every step."
)
_MOVING = "Density is at the depths of the moving layers. For an exact check, write hnode too."
_UNKNOWN = "If the run has use_density_ref, add its namelist.oce."
_TOYS = {
    "soufflet": Linear.about(OFFSET, 0, 10, 0, -2.5e-4 * OFFSET),
    "dbgyre": Linear.about(OFFSET, 35, 10, 7.9e-4 * OFFSET, -2.052e-4 * OFFSET),
    "neverworld2": Linear.about(OFFSET, 0, 10, 0, -2e-4 * OFFSET),
}
# The 0.2 is in single precision, unless the compiler is told otherwise.
_LINEAR = tuple(Linear.about(OFFSET, 34, 20, 0.8, -x) for x in (0.2, float(np.float32(0.2))))


def _group(catalog: Catalog, file: str, name: str) -> Group:
    return read_group(catalog.parameter_file(f"namelist.{file}"), name)


def _mark_means(catalog: Catalog) -> None:
    """Mark every record as a mean over its interval, unless that is one step."""
    listed = [str(x).strip() for x in _group(catalog, "io", "nml_list").items("io_list")]
    each_step = {x for k, x in enumerate(listed) if listed[k + 1 : k + 3] == ["1", "s"]}
    steps = _group(catalog, "config", "timestep").number("step_per_day", 0)
    if not (listed or CONVENTIONS.fields.keys() & catalog.variables.keys()):
        return  # Any density here was computed afterwards, from these very records
    for source in catalog.sources:
        if "time" in source.coords and not source.is_restart:
            intervals = np.diff(source.coords["time"]) * steps / _DAY
            is_each_step = source.stem in each_step
            if steps and len(intervals):  # These are of the files, whose namelist.io may be another
                is_each_step = np.allclose(intervals, 1)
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
        "dens_insitu": Meaning(offset=OFFSET),
        "dens_sigma0": Meaning(p_ref=0.0, offset=OFFSET),
        "density_dMOC": Meaning(p_ref=2000.0),
    },
    parameter_files=("namelist.config", "namelist.oce", "namelist.io"),
    grid_files=("fesom.mesh.diag*.nc",),
    folders=FolderLayout(NamelistEntry("namelist.config", group="paths", key="ResultPath")),
    zero_is_land=True,
    amend=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: "FESOM_model" in file.attrs or "nod2" in file.sizes)


def describe(files: Files) -> Run:
    water = find_water(files, *usual_kinds("FESOM's convention"))
    if deepest := water.deepest_level:  # It counts interfaces
        water = replace(water, deepest_level=replace(deepest, convert=Conversion(plus=-1)))
    config, ocean = (
        _group(files.catalog, "config", "run_config"),
        _group(files.catalog, "oce", "oce_dyn"),
    )
    physics = _physics(config, ocean)
    # Its own pbo counts the surface twice under z*, so it is no check.
    order = "thickness", "interface_height", "depth"
    run = assemble(
        files,
        water,
        find_position(files),
        physics,
        _pressures,
        gravity=files.constant("gravity", 9.81, "FESOM's constant"),
        columns=ColumnConventions(order, under_ice="lid", reported=Reported()),
    )
    if files.needs_layers or files.lead.name not in CONVENTIONS.fields:
        return run
    has_cavity = config.is_true("use_cavity") or "ulevels_nod2D" in files.catalog.variables
    if has_cavity or ocean.is_true("use_density_ref"):
        run = replace(run, fields=tuple(_less_profile(files, run, ocean, x) for x in run.fields))
    elif not ocean:
        run = replace(run, physics=replace(run.physics, unknown=_UNKNOWN))
    return _with_lag(files, run)


def _physics(config: Group, ocean: Group) -> Physics:
    toy = _TOYS.get(config.text("which_toy")) if config.is_true("toy_ocean") else None
    linear = (toy,) if toy else _LINEAR if config else (*_LINEAR, *_TOYS.values())
    known: dict[float, tuple[Equation, ...]] = {1: (equation("jmd_roms"),), 0: linear}
    if not ocean:
        return possible_equations("there is no namelist.oce", *known[1], *known[0])
    choice, source = ocean.number("state_equation", 1), ocean.source("state_equation")
    return selected_equation(f"state_equation={choice:g}", source, *known.get(choice, ()))


def _interval(files: Files) -> float:
    """Return the time between records, or for one record that since the start of the year [s]."""
    times = np.unique([x for source in files.lead.sources for x in source.coords.get("time", ())])
    if not len(times) or times.dtype.kind != "f":
        return 0.0
    return float(np.diff(times).min() if len(times) > 1 else times[0])


def _before(files: Files, variable: Stored) -> tuple[Stored, Stored] | None:
    """Return a variable at the step before each record, and a flag for those that have it."""
    found = files.at_same_times(variable.name, -_interval(files), purpose=FOR_DENSITY)
    is_usable = sum(source.sizes.get("time", 0) for source in files.lead.sources) > 1
    return (replace(found[0], convert=variable.convert), found[1]) if found and is_usable else None


def _with_lag(files: Files, run: Run) -> Run:
    """Return the run with the water of the step before, or with fields that are marked as of it."""
    s, t = run.water.salinity, run.water.temperature
    before_s, before_t = _before(files, s), _before(files, t)
    if before_s and before_t:
        previous = PreviousWater(before_s[0], before_t[0], before_t[1], s, t, _STALE, True)
        note = "The first record is not checked: it is of the water of a step that is not written."
        physics = replace(run.physics, previous_water=previous)
        notes = () if load(before_t[1]).all() else (note,)
        return replace(run, physics=physics, unchecked=(*run.unchecked, *notes))
    if files.lead.averaged and _interval(files) >= _DAY / 2:  # One step is little of such a mean
        return run
    fields = (replace(x, meaning=replace(x.meaning, stale=_STALE)) for x in run.fields)
    return replace(run, fields=tuple(fields))


def _less_profile(files: Files, run: Run, ocean: Group, field: Field) -> Field:
    """Return a field as an anomaly from the reference profile, where it is not from OFFSET."""
    if field.meaning.offset != OFFSET:
        return field
    s, t = ocean.number("density_ref_S", 34), ocean.number("density_ref_T", 2)
    (own, *_), depth = run.physics.equations or [None], resting_middles(files)
    if isinstance(own, Linear):
        offset = float(own.rho(EquationInputs(*np.array([s, t, 0, 0]))))
        return replace(field, meaning=replace(field.meaning, offset=offset))
    if depth is None:
        raise MissingDataError(
            f"{field.variable.label} is less a profile of the mesh's depths; add fesom.mesh.diag.nc"
        )
    stored = field.variable.precision
    precision = Precision(0, stored.absolute + _LARGEST_ANOMALY * stored.relative + 1e-11)
    evidence = field.evidence._replace(
        value=f"{field.meaning.text}, and less its reference profile"
    )
    variable = replace(field.variable, precision=precision)
    return Field(variable, field.meaning, evidence, ReferenceProfile(depth, s, t))


def _pressures(recipes: Recipes) -> tuple[Recipe, ...]:
    """Return FESOM's recipe. A density that it did not write is likelier of the nominal depths."""
    if recipes.files.needs_layers or recipes.files.lead.name in CONVENTIONS.fields:
        return (_pressure(recipes),)
    return recipes.make("depth_as_dbar", "the levels"), _pressure(recipes)


def _pressure(recipes: Recipes) -> Recipe:
    """Return the depth of each cell's own middle, taken as dbar."""
    files, text = recipes.files, "the depth of the cell's middle in metres, taken as dbar"
    recipe = partial(FromDepth, evidence=recipe_evidence(text, "FESOM's rule"))
    thickness, resting = files.find_if_clear("thickness"), resting_middles(files)
    if thickness and resting:
        before = None if files.needs_layers else _before(files, thickness)
        return recipe(
            StackedDepth(before[0] if before else thickness, resting.floor, files.grid.levels)
        )
    scheme = files.attribute("FESOM_which_ALE") or _group(files.catalog, "config", "ale_def").text(
        "which_ALE"
    )
    if resting is None:
        return recipe(recipes.require_depth(), lagged=f"{_MOVING} Add fesom.mesh.diag.nc.")
    if scheme == "linfs":
        return recipe(resting)
    surface = files.find_if_clear("surface_height")
    return recipe(replace(resting, surface=surface, stretches=scheme != "zlevel"), lagged=_MOVING)
