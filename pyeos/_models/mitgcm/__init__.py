"""MITgcm's diagnostics and dumps, as NetCDF or as .data and .meta, with its parameters in `data`.

Recognition. A file is a .data and .meta pair or has the attribute `MITgcm_version`. Failing that,
the variables are `THETA` and `SALT`, or they are `Temp` and `S` beside one of the grid's.

Water. With eosType='TEOS10', which is the 48-term fit, `THETA` is Conservative Temperature and
`SALT` is Absolute Salinity. Otherwise they are potential and Practical. Both are 0 on land.
`RHOAnoma` is density less `rhoConst`. `data.diagnostics` says which files hold means, and which
hold only some of the levels.

Vertical. Each level has the thickness `DRF`, of which the fraction `hFacC` is open. Under r* the
surface stretches all the levels. In pressure coordinates the levels run from the bottom up, and
`RC`, `DRF`, `Depth` and `Eta` are in Pa.

Pressure. `selectP_inEOS_Zc` chooses between rhoConst g depth, a stored profile, and the full
pressure of the step before.

Read this module first. `eos_type.py` finds the equation, `pressure.py` rebuilds the pressure, and
`reported.py` finds the model's own bottom pressure and depth. `published.py` reads what a product
such as ECCO states in place of `data`. `metrics.py` finds what currents need of the grid.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..._core import Array, Conversion, InputError, MissingDataError
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout
from ..._files.variables.namelist import Group, number, read_group
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble
from ..._finding.variables.conventions import CUBE_FACETS, ColumnConventions, Conventions, Role
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.tracers import Kind, find_water, kinds_of_model
from ..._ocean.columns.moving import Mass
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant
from ..._ocean.run import Run
from . import defaults
from .derived import derived_rules
from .eos_type import find_physics
from .metrics import find_stated_metrics
from .pressure import DBAR_FROM_PA, pressure_recipes
from .published import is_ecco_v4, stated_rho_const
from .reported import find_reported


def _setting_by_file_stem(catalog: Catalog, key: str) -> dict[str, Any]:
    """Return one setting of each list in data.diagnostics, by the stem of the list's files."""
    lists = read_group(catalog.parameter_file("data.diagnostics"), "diagnostics_list")
    pairs = zip(lists.items("fileName"), lists.items(key), strict=False)
    return {Path(str(name).strip()).name: value for name, value in pairs}


def _mark_means(catalog: Catalog) -> None:
    """Mark the files of means. A list of diagnostics writes means if its frequency is positive."""
    frequencies = _setting_by_file_stem(catalog, "frequency")
    for source in catalog.sources:
        if source.averaged is None and (frequency := frequencies.get(source.stem)) is not None:
            source.averaged = number(frequency, "frequency in data.diagnostics") > 0


def _chosen_levels(catalog: Catalog, lead: Stored) -> Array | None:
    """Return the model's index, from 0, of each level that a list of diagnostics chose to write."""
    source = lead.sources[0]
    numbers: Any = _setting_by_file_stem(catalog, "levels").get(source.stem)
    if "diag_levels" in source.entries:
        numbers = source.entries["diag_levels"].all_values().round()  # Packing moves them a little.
    indices = np.array([k for k in np.ravel(numbers) if k is not None], int) - 1
    level_count = next((n for dim, n in lead.sizes.items() if CONVENTIONS.axis(dim) == "Z"), 1)
    return indices if len(indices) == level_count and indices.min() >= 0 else None


def _subfolders_of_run(folder: Path, listing: list[Path]) -> Iterator[str]:
    """Yield the subfolders that data.diagnostics names, and the numbered one of each process."""
    if (diagnostics := folder / "data.diagnostics").is_file():
        lists = read_group(diagnostics, "diagnostics_list")
        for name in (*lists.items("fileName"), lists.text("diagMdsDir")):
            yield from Path(str(name).strip()).parts[:1]
    # Outside a run's own folder, a numbered subfolder may be anything, such as a year.
    if (folder / "data").is_file():
        yield from (path.name for path in listing if re.fullmatch(r"\d{4,6}", path.name))


CONVENTIONS = Conventions(
    "MITgcm",
    dims={"T": "T|iteration|time", "Z": r"Z|Zmd\d+|k", "Y": "Y|YC|j", "X": "X|XC|i"},
    names={
        "temperature": "THETA Temp T",
        "salinity": "SALT S",
        "mask": "hFacC HFacC maskC",
        "fraction": "hFacC HFacC",
        "depth": "RC rC Z",
        "thickness": "DRF drF",
        "pressure": "PRef4EOS",
        "surface_height": "ETAN Eta SSHNOIBC SSH",
        "ice_mass": "sIceLoad",
        "shelf_mass": "SHI_mass",
        "latitude": "YC yC",
        "longitude": "XC xC",
        "area": "RAC rA rAc",
    },
    surfaces={"SSH": "corrected", "SSHNOIBC": "corrected"},
    fields={"RHOAnoma": Meaning()},
    parameter_files=("data", "data.diagnostics", "data.exch2", "data.pyeos"),
    grid_files=(
        "grid*.nc",
        "ECCO*GRID.nc",
        *(f"{name}.*" for name in ["hFacC", "RC", "DRF", "XC", "YC", "RAC", "Depth", "PRef4EOS"]),
    ),
    folders=FolderLayout(
        subfolders="mnc.*|diags?|diagnostics",
        more_subfolders=_subfolders_of_run,
        not_output=("pickup",),
    ),
    facets=CUBE_FACETS,
    zero_is_land=True,
    set_by_parameters=("water", "gravity", "rho0", "stretching"),
    amend_catalog=_mark_means,
    chosen_levels=_chosen_levels,
)


def recognise(catalog: Catalog) -> str | None:
    if marked_file := catalog.first_file(
        lambda file: {"MITgcm_version", "mds_stem"} & file.attrs.keys()
    ):
        return marked_file
    names = catalog.variables.keys()
    has_dumps = {"Temp", "S"} <= names and {"hFacC", "HFacC", "Zp1", "drF"} & names
    return "the variables' names" if has_dumps or {"THETA", "SALT"} <= names else None


def describe(files: Files) -> Run:
    """Return the run, by the parameters in `data`, or else by MITgcm's defaults."""
    path = files.catalog.parameter_file("data")
    # &PARM01 holds the physics, and &PARM04 the grid. Without a data file, both are false.
    parm01, parm04 = read_group(path, "parm01"), read_group(path, "parm04")
    if path and not parm01:
        raise InputError(f"{path}: it has no group &PARM01; restore the run's own data file")
    gravity = _constant(files, parm01, "gravity", keys=["gravity"], default=defaults.GRAVITY)
    stated_rho0 = None if parm01 or "rho0" in files.options else stated_rho_const(files.catalog)
    rho0 = stated_rho0 or _constant(
        files, parm01, "rho0", keys=["rhoConst", "rhoNil"], default=defaults.RHO_NIL
    )
    in_pressure = parm01.text("buoyancyRelation").upper() == "OCEANICP"
    files = files.with_derived(_levels_in_data(files, parm04))
    # Depth is the thickness of the water, which is less than the floor's depth under an ice shelf.
    # So it is taken for the floor only if there is no mask, and otherwise serves as a check.
    lacks_mask = not in_pressure and files.find("mask") is None
    if lacks_mask and (depth := files.first_usable("Depth", static=True)):
        files = files.with_derived({"floor_depth": files.in_role(depth, "floor_depth")})

    # MITgcm writes no standard names, so any are a published product's, and are trusted.
    is_published = bool(files.require("temperature").text("standard_name"))
    unstated = ("rho0",) if is_published else CONVENTIONS.set_by_parameters
    files = files.with_conventions(
        set_by_parameters=tuple(x for x in unstated if x != "rho0" or not stated_rho0)
    )
    physics = find_physics(files, parm01, _level_indices(files, in_pressure=in_pressure))
    kinds: tuple[Kind | None, Kind | None] = None, None  # The labels decide, unless these are set.
    if parm01 or "Conservative" not in files.require("temperature").text("description"):
        source = "eosType in data" if parm01 else "MITgcm's convention (no data file)"
        kinds = kinds_of_model(source, teos10="TEOS10" in parm01.text("eosType").upper())
    is_cartesian = any(map(parm04.is_true, ("usingCartesianGrid", "usingCylindricalGrid")))
    has_r_star = parm01.number("select_rStar", 0) > 0 if parm01 else is_ecco_v4(files.catalog)
    mass_layers = (
        _layers_of_mass(files, gravity, stretches_layers=has_r_star) if in_pressure else None
    )
    air_pressure = files.first_usable("atmPload", without_levels=True)
    run = assemble(
        files,
        find_water(files, *kinds),
        find_position(files, cartesian=is_cartesian),
        physics,
        partial(pressure_recipes, parm01=parm01, parm04=parm04, in_pressure=in_pressure),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            layer_order=("thickness", "depth_bounds", "depth"),
            built_vertical=mass_layers,
            stretches_layers=has_r_star,
            in_pressure=in_pressure,
            lacks_lower_levels=_lacks_lower_levels(files),
            under_ice="from_draft",
            feels_sea_ice=not parm01 or parm01.is_true("useRealFreshWaterFlux"),
            product_with_ice="ECCO's version 4" if is_ecco_v4(files.catalog) else "",
            air_pressure=air_pressure and replace(air_pressure, convert=DBAR_FROM_PA),
            reported=find_reported(files, parm01, rho0.value, in_pressure=in_pressure),
        ),
        fields={"RHOAnoma": Meaning(offset=rho0.value)},
        derived=derived_rules(
            files, parm01, parm04, gravity=gravity.value, rho0=rho0.value, in_pressure=in_pressure
        ),
        metrics=partial(find_stated_metrics, parm01=parm01, parm04=parm04),
    )
    if in_pressure:
        run = replace(run, grid=replace(run.grid, bottom_first=True), depth=None)
        if files.options.get("floor_depth") == "Depth":
            why = "in pressure coordinates 'Depth' is in Pa, so it cannot be the floor's depth"
            advice = "name the topography, or leave --floor-depth out"
            run = replace(run, column=InputError(f"{files.catalog.name}: {why}; {advice}"))
    # Layers can be placed only if the levels start at the model's first and skip none.
    level_indices = files.frame.level_indices
    if level_indices is not None and not np.array_equal(
        level_indices, np.arange(len(level_indices))
    ):
        why = f"{files.lead.label} holds only some levels; write them all"
        run = replace(run, column=MissingDataError(why))
    return run


def _constant(
    files: Files, parm01: Group, name: str, *, keys: list[str], default: float
) -> Constant:
    """Return gravity or rho0, from the first of some keys that the run sets."""
    if key := next((key for key in keys if key in parm01), ""):
        return files.constant(name, parm01.number(key, default), parm01.source(key))
    source = "MITgcm's default" if parm01 else "MITgcm's default (no data file)"
    return files.constant(name, default, source)


def _levels_in_data(files: Files, parm04: Group) -> dict[Role, Stored]:
    """Return the levels' thicknesses and depths from delR, in case the grid's files are absent."""
    thickness = np.array(parm04.numbers("delR") or parm04.numbers("delZ") or parm04.numbers("delP"))
    profiles: dict[Role, Array] = {
        "thickness": thickness,
        "depth": thickness.cumsum() - thickness / 2,
    }
    try:
        return {
            role: files.frame.align(Stored.of("delR", ["k"], values, path="data", role=role))
            for role, values in profiles.items()
            if len(values)
        }
    except MissingDataError as error:
        if files.vertical and files.find("thickness") is None:
            files.note_unused("delR", error)
        return {}


def _lacks_lower_levels(files: Files) -> bool:
    """Return whether data.diagnostics lists fewer levels than the model has."""
    if files.frame.level_indices is None:
        return False
    thicknesses = files.as_in_files("DRF") or files.as_in_files("drF")
    return thicknesses is not None and max(thicknesses.sizes.values()) > len(
        files.frame.level_indices
    )


def _level_indices(files: Files, *, in_pressure: bool) -> Array:
    """Return the model's index, from 0, of each level of the output, from the top down."""
    indices = (
        np.arange(files.grid.levels)
        if files.frame.level_indices is None
        else files.frame.level_indices
    )
    return indices[::-1] if in_pressure or files.grid.bottom_first else indices


def _layers_of_mass(files: Files, gravity: Constant, *, stretches_layers: bool) -> Mass | None:
    """Return the layers of a run in pressure coordinates.

    DRF and Eta are then in Pa, whatever their labels, and Eta is the bottom pressure's anomaly.
    """

    def as_mass(*names: str, role: str) -> Stored | None:
        pascals, convert = files.first_usable(*names), Conversion(over=gravity.value)
        return pascals and replace(pascals, convert=convert, role=role, attrs={})

    mass = as_mass("DRF", "drF", role="mass")
    if mass is None and (del_r := files.derived.get("thickness")):
        mass = replace(del_r.scaled(over=gravity.value), role="mass")
    if mass is None:
        return None
    excess = as_mass("ETAN", "Eta", role="bottom pressure anomaly")
    return Mass(
        mass, fraction=files.find("fraction"), excess=excess, stretches_layers=stretches_layers
    )
