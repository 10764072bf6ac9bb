"""ROMS and CROCO, which share their names and their grid: history, averages and restarts.

Recognition. A file has the dimension `s_rho` or `xi_rho`, or its attribute `type` starts with ROMS
or CROCO. A run is CROCO's if it spells the attribute `CPP-options` with a hyphen, or has the
dimension `y_rho`, or if the user says so.

Water. Temperature is potential and salinity is Practical, unless the CPP options or density show
that TEOS-10 is linked in. `rho` is density less 1000 kg/m3, or less rho0 if XIOS wrote it. CROCO
also takes the mean compression out of it. The CPP options select the equation; see `equations.py`.

Vertical. The levels follow the terrain, and run from the bottom up. Their heights are a formula of
the floor, the surface and the stretching curves, in either of the two forms of `Vtransform`. CROCO
may give the curves as attributes. Under an ice shelf the formula needs the draft `zice`.

Pressure. The equation is given depth in metres, as if it were dbar. ROMS counts that depth from sea
level, and CROCO from the free surface.
"""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..._blocks.planning import sample_blocks
from ..._core import EOS, InputError, MissingDataError
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout
from ..._files.series.window import load
from ..._files.variables.coding import Precision
from ..._files.variables.source import Source
from ..._files.variables.stored import Stored
from ..._finding.areas.metrics import StatedMetrics, coriolis_variable, stated_widths, static_map
from ..._finding.assembly import assemble
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import find_water, kinds_of_model
from ..._ocean.columns.terrain import Terms, TerrainFollowing
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, recipe_evidence
from ..._ocean.evidence import StandIn, or_error
from ..._ocean.run import Run
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from .equations import find_physics

_USUAL_RHO0 = 1025.0  # [kg/m3]
_GRAVITY = 9.81  # [m/s2]
_RHO_OFFSET = 1000.0  # [kg/m3]
# Given the same numbers, ROMS's equation exceeds TEOS-10 by 0.004 kg/m3 for each unit of salinity.
# So in water that is this salty, a density that is this close to TEOS-10's is not ROMS's own.
_LEAST_TELLING_SALINITY = 20.0
_MAX_MISFIT_OF_TEOS10 = 2e-3  # [kg/m3]
_OLDER_TRANSFORM = StandIn(
    "interfaces",
    "No Vtransform is found, so the levels are taken to follow the older formula",
    "some metres or dbar",
    "Add a file that has Vtransform",
    size_in_anomalies="about 0.1 m2/s2 or 0.01 m",
)
_NO_DRAFT_CAVEAT = (
    "The run has ICESHELF, but its draft zice is not in the files, so pyeos takes every column to "
    "reach the surface. That is wrong under the ice; add the grid file."
)


def _mark_means(catalog: Catalog) -> None:
    for source in catalog.sources:
        if "average" in str(source.attrs.get("type")):
            source.averaged = True


CONVENTIONS = Conventions(
    "ROMS",
    dims={"T": "ocean_time|time|time_counter", "Z": "s_rho"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "mask": "mask_rho",
        "floor_depth": "h",
        "ice_base": "zice",
        "surface_height": "zeta",
        "latitude": "lat_rho nav_lat_rho",
        "longitude": "lon_rho nav_lon_rho",
    },
    fields={"rho": Meaning(offset=_RHO_OFFSET)},
    grid_files=("*grd*.nc", "*grid*.nc"),
    folders=FolderLayout(output_folder_names=("CROCO_FILES",)),
    restart_files=("*rst*", "*ini*", "*clm*", "*_oa.nc*"),
    zero_is_land=True,
    bottom_first=True,
    amend_catalog=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    def is_of_roms_or_croco(file: Source) -> bool:
        is_on_grid = "s_rho" in file.sizes or "xi_rho" in file.sizes
        return is_on_grid or str(file.attrs.get("type")).startswith(("ROMS", "CROCO"))

    return catalog.first_file(is_of_roms_or_croco)


def describe(files: Files) -> Run:
    """Return the run, as ROMS's or CROCO's, by the CPP options in its attributes."""
    is_croco = (
        files.attribute("CPP-options") is not None
        or files.options.get("model") == "croco"
        or "y_rho" in files.lead.sizes  # This is XIOS's name for eta_rho.
    )
    cpp_text = files.attribute("CPP-options") or files.attribute("CPP_options")
    cpp_options = set(re.findall(r"!?\w+", str(cpp_text or "")))
    stated_rho0, rho0 = _find_number(files, "rho0"), files.constant_by_option("rho0")
    if stated_rho0 is not None:
        rho0 = files.constant("rho0", stated_rho0, Path(files.lead.path).name)
    likely_rho0 = rho0.value if rho0 else _USUAL_RHO0
    physics = find_physics(
        cpp_options, partial(_find_number, files), rho0=likely_rho0, is_croco=is_croco
    )
    # CROCO's own writer subtracts 1000 from density, and through XIOS it subtracts rho0.
    is_by_xios = "online_operation" in files.catalog.attrs("rho")
    fields = {"rho": Meaning(offset=likely_rho0)} if is_by_xios else None

    terrain_or_error = or_error(lambda: _find_terrain(files)) if files.vertical == "s_rho" else None
    terrain = terrain_or_error if isinstance(terrain_or_error, TerrainFollowing) else None
    if "ICESHELF" in cpp_options and terrain is not None and terrain.draft is None:
        physics = replace(physics, caveat=_NO_DRAFT_CAVEAT)

    convention = f"{'CROCO' if is_croco else 'ROMS'}'s convention"
    # With pyeos linked in, the tracers are CT and SA, though ROMS's labels stay as they were.
    source = f"the run uses {physics.fit}" if physics.fit else convention
    model_kinds = kinds_of_model(source, teos10=physics.fit is not None)
    # A temperature under another name need not be the model's own, so its labels decide.
    kinds = model_kinds if files.require("temperature").name == "temp" else ()
    water, offset = find_water(files, *kinds), likely_rho0 if is_by_xios else _RHO_OFFSET
    if kinds and not physics.fit and terrain and _has_teos10_density(files, water, terrain, offset):
        water = find_water(files, *kinds_of_model("rho is TEOS-10's of these values", teos10=True))
    run = assemble(
        files,
        water,
        find_position(files, cartesian=_is_on_plane(files)),
        physics,
        _croco_pressure if is_croco else _roms_pressure,
        gravity=files.constant("gravity", _GRAVITY, convention),
        rho0=rho0,
        columns=ColumnConventions(built_vertical=terrain, under_ice="from_draft"),
        fields=fields,
        stand_ins=[_OLDER_TRANSFORM] if terrain and _stated_transform(files) is None else [],
        metrics=_stated_metrics,
    )
    if isinstance(terrain_or_error, InputError) and not {"layers", "depth"} & files.options.keys():
        # Other layers will do if the formula's terms are absent, but not if they are wrong.
        are_terms_absent = isinstance(terrain_or_error, MissingDataError)
        if are_terms_absent and not isinstance(run.column, MissingDataError):
            files.note_unused("formula", terrain_or_error)
        else:
            run = replace(run, column=terrain_or_error)
        if run.depth is None and isinstance(run.pressure, InputError):
            run = replace(run, pressure=terrain_or_error)
    return replace(run, model="CROCO") if is_croco else run


def _has_teos10_density(
    files: Files, water: Water, terrain: TerrainFollowing, offset: float
) -> bool:
    """Return whether most of a sample of `rho` is TEOS-10's density of the unconverted tracers."""
    if not (rho := files.first_usable("rho", needs_all_dims=True)):
        return False
    for block in sample_blocks(files.grid, water, terrain, rho):
        s, t, p = block[water.salinity], block[water.temperature], terrain.depth(block)
        misfit = abs(block.stored(rho) + offset - EOS("teos75").rho(s, t, p))
        if (is_telling := (s > _LEAST_TELLING_SALINITY) & np.isfinite(misfit)).any():
            return bool(np.median(misfit[is_telling]) < _MAX_MISFIT_OF_TEOS10)
    return False


def _is_on_plane(files: Files) -> bool:
    """Return whether the grid has positions in metres, and none in degrees."""
    has_degrees = files.find_unless_ambiguous("latitude") or files.find_unless_ambiguous(
        "longitude"
    )
    return "x_rho" in files.catalog.variables and not has_degrees


def _stated_metrics(files: Files, _position: Position) -> StatedMetrics:
    """Return the grid's metrics. A periodic grid repeats its ends, which need not be joined."""
    return replace(
        stated_widths(files, "pm", "pn", inverse=True),
        coriolis=coriolis_variable(files, "f"),
        angle=static_map(files, "angle"),
        advice="add the grid file, which has pm, pn and f",
    )


def _find_parameter(files: Files, names: str, *, length: int) -> Stored | None:
    """Return a profile of this length, or a number if the length is 0.

    `names` lists its possible names, separated by blanks. CROCO may give it as an attribute.
    """
    dims = ["s_rho"] if length else []
    on_interfaces = length > files.grid.levels
    for name in names.split():
        if variable := files.first_usable(name, static=True, on_interfaces=on_interfaces):
            return variable
        values = np.ravel(files.attribute(name))
        if values.dtype.kind in "fi" and len(values) == max(length, 1):
            return Stored.of(name, dims, values if length else values[0], files.lead.path)
    return None


def _find_number(files: Files, name: str) -> float | None:
    parameter = _find_parameter(files, name, length=0)
    value = float(load(parameter).item()) if parameter and not parameter.sizes else np.nan
    if parameter and parameter.precision != Precision():
        # The model read a decimal and wrote it as float32, so the shortest decimal is restored.
        value = float(str(np.float32(value)))
    return None if np.isnan(value) else value


def _find_terms(files: Files, *, s_names: str, curve_names: str, length: int) -> Terms | None:
    """Return the formula's terms at the levels or at the interfaces, as `length` says."""
    s = _find_parameter(files, s_names, length=length)
    curve = _find_parameter(files, curve_names, length=length)
    critical_depth, level_count = _find_parameter(files, "hc", length=0), files.grid.levels
    if curve is None or critical_depth is None:
        return None
    # The coordinate s runs evenly from -1 to 0. Some tools replace it with the levels' numbers.
    if s is None or (abs(load(s)) > 1).any():
        first_position = 0.5 if length == level_count else 0
        evenly_spaced = (np.arange(length) + first_position) / level_count - 1
        s = Stored.of(s_names, ["s_rho"], evenly_spaced, files.lead.path)
    return ("s", s), ("c", curve), ("depth_c", critical_depth)


def _stated_transform(files: Files) -> float | None:
    """Return `Vtransform`, or else the form that the labels of the levels show, if any do."""
    if (transform := _find_number(files, "Vtransform")) is not None:
        return transform
    standard_name = files.catalog.attrs("s_rho").get("standard_name")
    labels = f"{standard_name} {files.attribute('VertCoordType')}"
    if re.search("_g2|NEW|SM09", labels):
        return 2
    return 1 if re.search("_g1|OLD|SH94", labels) else None


def _find_terrain(files: Files) -> TerrainFollowing:
    """Return the terrain-following coordinate, in the form that `Vtransform` selects."""
    level_count = files.grid.levels
    at_levels = _find_terms(
        files, s_names="sc_r s_rho", curve_names="Cs_r Cs_rho", length=level_count
    )
    if at_levels is None:
        raise MissingDataError(
            f"{files.lead.path}: the levels need Cs_r and hc; add a file that has them"
        )
    transform = _stated_transform(files)
    transform = 1 if transform is None else transform
    if transform not in (1, 2):
        raise MissingDataError(
            f"{files.lead.path}: Vtransform is {transform:g}; pyeos knows 1 and 2"
        )
    if why_unusable := files.why_unusable("ice_base"):
        raise InputError(why_unusable)
    return TerrainFollowing(
        files.require("floor_depth"),
        formula=f"ocean_s_coordinate_g{transform:g}",
        level_terms=at_levels,
        interface_terms=_find_terms(
            files, s_names="sc_w s_w", curve_names="Cs_w", length=level_count + 1
        ),
        eta=files.find_noting_unusable("surface_height"),
        draft=files.find("ice_base"),
    )


def _roms_pressure(recipes: Recipes) -> Recipe:
    return recipes.make("depth_as_dbar", "ROMS's rule")


def _croco_pressure(recipes: Recipes) -> Recipe:
    depth = recipes.require_depth()
    if isinstance(depth, TerrainFollowing):
        depth = replace(depth, from_surface=True)
    return FromDepth(
        depth,
        evidence=recipe_evidence("metres below the free surface, taken as dbar", "CROCO's rule"),
    )
