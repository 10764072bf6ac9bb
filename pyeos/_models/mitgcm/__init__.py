"""MITgcm: its `data` file, diagnostics and dumps, as NetCDF or as .data and .meta."""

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
from ..._finding.water.tracers import Kind, find_water, usual_kinds
from ..._ocean.columns.moving import Mass
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant
from ..._ocean.run import Run
from .eos_type import find_physics
from .pressure import IN_PASCAL, pressure_recipe
from .reported import find_reported


def _by_stem(catalog: Catalog, key: str) -> dict[str, Any]:
    """Return what data.diagnostics sets for each list of diagnostics."""
    lists = read_group(catalog.parameter_file("data.diagnostics"), "diagnostics_list")
    pairs = zip(lists.items("fileName"), lists.items(key), strict=False)
    return {Path(str(name).strip()).name: value for name, value in pairs}


def _mark_means(catalog: Catalog) -> None:
    frequencies = _by_stem(catalog, "frequency")
    for source in catalog.sources:
        if source.averaged is None and (frequency := frequencies.get(source.stem)) is not None:
            source.averaged = number(frequency, "frequency in data.diagnostics") > 0


def _chosen_levels(catalog: Catalog, lead: Stored) -> Array | None:
    source = lead.sources[0]
    levels: Any = _by_stem(catalog, "levels").get(source.stem)
    if "diag_levels" in source.entries:
        levels = np.asarray(source.entries["diag_levels"].data[(slice(None),)])
    listed = np.array([k for k in np.ravel(levels) if k is not None], int) - 1
    count = next((n for dim, n in lead.sizes.items() if CONVENTIONS.axis(dim) == "Z"), 1)
    return listed if len(listed) == count and listed.min() >= 0 else None


def _subfolders_of_run(folder: Path, listing: list[Path]) -> Iterator[str]:
    """Yield the subfolders that data.diagnostics names, and the numbered one of each process."""
    if (diagnostics := folder / "data.diagnostics").is_file():
        lists = read_group(diagnostics, "diagnostics_list")
        for name in (*lists.items("fileName"), lists.text("diagMdsDir")):
            yield from Path(str(name).strip()).parts[:1]
    if (folder / "data").is_file():  # Elsewhere a numbered folder may be anything, such as a year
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
        *(f"{name}.*" for name in ["hFacC", "RC", "DRF", "XC", "YC", "RAC", "Depth", "PRef4EOS"]),
    ),
    folders=FolderLayout(
        subfolders="mnc.*|diags?|diagnostics",
        more_subfolders=_subfolders_of_run,
        not_output=("pickup",),
    ),
    facets=CUBE_FACETS,
    zero_is_land=True,
    amend=_mark_means,
    chosen_levels=_chosen_levels,
)


def recognise(catalog: Catalog) -> str | None:
    if marked := catalog.first_file(
        lambda file: {"MITgcm_version", "mds_stem"} & file.attrs.keys()
    ):
        return marked
    names = catalog.variables.keys()
    dumped = {"Temp", "S"} <= names and {"hFacC", "HFacC", "Zp1", "drF"} & names
    return "the variables' names" if dumped or {"THETA", "SALT"} <= names else None


def describe(files: Files) -> Run:
    path = files.catalog.parameter_file("data")
    data, grid = read_group(path, "parm01"), read_group(path, "parm04")
    if path and not data:
        raise InputError(f"{path}: it has no group &PARM01; restore the run's own data file")
    gravity = _constant(files, data, "gravity", ["gravity"], 9.81)
    rho0 = _constant(files, data, "rho0", ["rhoConst", "rhoNil"], 999.8)
    in_pressure = data.text("buoyancyRelation").upper() == "OCEANICP"
    files = files.with_derived(_levels_in_data(files, grid))
    lacks_mask = not in_pressure and files.find("mask") is None
    if lacks_mask and (depth := files.first_usable("Depth", static=True)):
        # Depth is that of the water. With the mask it only checks, since ice may lie above.
        files = files.with_derived({"floor_depth": files.in_role(depth, "floor_depth")})
    levels = _levels(files, in_pressure)

    physics = find_physics(files, data, levels)
    kinds: tuple[Kind | None, Kind | None] = None, None
    if data or "Conservative" not in files.require("temperature").text("description"):
        source = "eosType in data" if data else "MITgcm's convention (no data file)"
        kinds = usual_kinds(source, teos10="TEOS10" in data.text("eosType").upper())
    flat = any(map(grid.is_true, ("usingCartesianGrid", "usingCylindricalGrid")))
    stretch = data.number("select_rStar", 0) > 0
    own = _pressure_levels(files, gravity, stretch) if in_pressure else None
    air = files.first_usable("atmPload", flat=True)
    run = assemble(
        files,
        find_water(files, *kinds),
        find_position(files, cartesian=flat),
        physics,
        partial(pressure_recipe, data, grid, in_pressure),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            ("thickness", "depth"),
            own,
            stretch,
            in_pressure=in_pressure,
            upper_levels=_lacks_lower_levels(files),
            under_ice="from_draft",
            feels_sea_ice=not data or data.is_true("useRealFreshWaterFlux"),
            without_air="SSHNOIBC",
            air_pressure=air and replace(air, convert=IN_PASCAL),
            reported=find_reported(files, data, in_pressure),
        ),
        fields={"RHOAnoma": Meaning(offset=rho0.value)},
    )
    if in_pressure:
        run = replace(run, grid=replace(run.grid, bottom_first=True), depth=None)
        if files.options.get("floor_depth") == "Depth":
            why = "in pressure coordinates 'Depth' is in Pa, so it cannot be the floor's depth"
            advice = "name the topography, or leave --floor-depth out"
            run = replace(run, column=InputError(f"{files.catalog.name}: {why}; {advice}"))
    chosen = files.frame.levels
    if chosen is not None and not np.array_equal(chosen, np.arange(len(chosen))):
        why = f"{files.lead.label} holds only some levels; write them all"
        run = replace(run, column=MissingDataError(why))
    return run


def _constant(files: Files, data: Group, name: str, keys: list[str], default: float) -> Constant:
    if key := next((key for key in keys if key in data), ""):
        return files.constant(name, data.number(key, default), data.source(key))
    return files.constant(name, default, "MITgcm's default" + " (no data file)" * (not data))


def _levels_in_data(files: Files, grid: Group) -> dict[Role, Stored]:
    """Return the levels by delR, for a grid that was not written, or not kept."""
    thickness = np.array(grid.numbers("delR") or grid.numbers("delZ") or grid.numbers("delP"))
    profiles: dict[Role, Array] = {
        "thickness": thickness,
        "depth": thickness.cumsum() - thickness / 2,
    }
    try:
        return {
            role: files.frame.align(Stored.of("delR", "k", x, "data", role))
            for role, x in profiles.items()
            if len(x)
        }
    except MissingDataError as error:
        if files.vertical and files.find("thickness") is None:
            files.note_unused("delR", error)
        return {}


def _lacks_lower_levels(files: Files) -> bool:
    """Return whether data.diagnostics lists fewer levels than the model has."""
    if files.frame.levels is None:
        return False
    whole = files.as_in_files("DRF") or files.as_in_files("drF")
    return whole is not None and max(whole.sizes.values()) > len(files.frame.levels)


def _levels(files: Files, in_pressure: bool) -> Array:
    """Return the model's number, from 0, of each level of the output from the top down."""
    levels = np.arange(files.grid.levels) if files.frame.levels is None else files.frame.levels
    return levels[::-1] if in_pressure or files.grid.bottom_first else levels


def _pressure_levels(files: Files, gravity: Constant, stretch: bool) -> Mass | None:
    """In pressure coordinates DRF and Eta are in Pa, whatever their labels."""

    def per_gravity(names: str, role: str) -> Stored | None:
        stored, convert = files.first_usable(*names.split()), Conversion(over=gravity.value)
        return stored and replace(stored, convert=convert, role=role, attrs={})

    mass = per_gravity("DRF drF", "mass")
    if mass is None and (derived := files.derived.get("thickness")):
        mass = replace(derived.scaled(over=gravity.value), role="mass")
    if mass is None:
        return None
    excess = per_gravity("ETAN Eta", "bottom pressure anomaly")
    return Mass(mass, fraction=files.find("fraction"), excess=excess, stretch=stretch)
