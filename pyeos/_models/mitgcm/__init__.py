"""MITgcm: its `data` file, diagnostics and dumps, as NetCDF or as .data and .meta."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..._core.arrays.containers import Array
from ..._core.config import fit_in_namelist
from ..._core.errors import InputError, LackingError
from ..._core.text import groups
from ..._core.units import Conversion
from ..._files.catalog import Catalog
from ..._files.namelist import Group, number, read_group
from ..._files.stored import Stored
from ..._finding.assembly import assemble, may_have, selects
from ..._finding.column_conventions import Habits
from ..._finding.conventions import Conventions, Role
from ..._finding.files import Files
from ..._finding.tracers import Kind, find_position, find_water
from ..._ocean.equations import NO_LIMITS, Equation, Limits, Linear, equation
from ..._ocean.evidence import Constant
from ..._ocean.fields import Meaning
from ..._ocean.moving import Mass
from ..._ocean.run import Physics, Run
from .pressure import IN_PASCAL, pressure_recipe
from .reported import find_reported

_EQUATIONS = {
    "JMD95Z": "jmd95",
    "JMD95P": "jmd95",
    "MDJWF": "mdjwf03",
    "TEOS10": "teos48",
    "UNESCO": "unesco81",
}
_FREEZING = -1.9  # To which allowFreezing raises the top level [degC]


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
    fields="RHOAnoma",
    parameter_files=("data", "data.diagnostics", "data.exch2", "data.pyeos"),
    grid_files=(
        "grid*.nc",
        *(f"{name}.*" for name in ["hFacC", "RC", "DRF", "XC", "YC", "RAC", "Depth", "PRef4EOS"]),
    ),
    zero_is_land=True,
    mark_means=_mark_means,
    chosen_levels=_chosen_levels,
)


def recognise(catalog: Catalog) -> str | None:
    """Return what shows that MITgcm wrote the files, if anything does."""
    for source in catalog.sources:
        if {"MITgcm_version", "mds_stem"} & source.attrs.keys():
            return Path(source.path).name
    names = catalog.holders.keys()
    dumped = {"Temp", "S"} <= names and {"hFacC", "HFacC", "Zp1", "drF"} & names
    return "the variables' names" if dumped or {"THETA", "SALT"} <= names else None


def describe(files: Files) -> Run:
    """Return the run."""
    path = files.parameter_file("data")
    data, grid = read_group(path, "parm01"), read_group(path, "parm04")
    if path and not data:
        raise InputError(f"{path}: it has no group &PARM01; restore the run's own data file")
    gravity = _constant(files, data, "gravity", ["gravity"], 9.81)
    rho0 = _constant(files, data, "rho0", ["rhoConst", "rhoNil"], 999.8)
    in_pressure = data.text("buoyancyRelation").upper() == "OCEANICP"
    files = files.with_derived(_levels_in_data(files, grid))
    if (
        not in_pressure
        and files.find("mask") is None
        and (depth := files.maybe("Depth", static=True))
    ):
        # Depth is that of the water. With the mask it only checks, since ice may lie above.
        files = files.with_derived({"floor_depth": files.in_role(depth, "floor_depth")})
    levels = _levels(files, in_pressure)

    physics = _physics(files, data, levels)
    kinds: tuple[Kind | None, Kind | None] = None, None
    if data or "Conservative" not in files.require("temperature").text("description"):
        source = "eosType in data" if data else "MITgcm's habit (no data file)"
        teos = "TEOS10" in data.text("eosType").upper()
        kinds = (
            Kind("conservative" if teos else "potential", source),
            Kind("absolute" if teos else "practical", source),
        )
    flat = any(map(grid.is_true, ("usingCartesianGrid", "usingCylindricalGrid")))
    stretch = data.number("select_rStar", 0) > 0
    own = _pressure_levels(files, gravity, stretch) if in_pressure else None
    air = files.maybe("atmPload", flat=True)
    run = assemble(
        files,
        find_water(files, *kinds),
        find_position(files, cartesian=flat),
        physics,
        partial(pressure_recipe, data, grid, in_pressure),
        gravity=gravity,
        rho0=rho0,
        layers=Habits(
            ("thickness", "depth"),
            own,
            stretch,
            in_pressure=in_pressure,
            upper_levels=_lacks_lower_levels(files),
            under_ice="from_draft",
            feels_sea_ice=not data or data.is_true("useRealFreshWaterFlux"),
            air_pressure=air and replace(air, convert=IN_PASCAL),
            reported=find_reported(files, data, in_pressure),
        ),
        fields={"RHOAnoma": Meaning(offset=rho0.value)},
    )
    if in_pressure:
        run = replace(run, grid=replace(run.grid, bottom_first=True), depth=None)
        if "floor_depth" in files.options and files.options["floor_depth"] == "Depth":
            refusal = (
                f"{files.catalog.name}: in pressure coordinates 'Depth' is in Pa, so it cannot be "
                "the floor's depth"
            )
            run = replace(
                run,
                column=InputError(f"{refusal}; name the topography, or leave --floor-depth out"),
            )
    chosen = files.frame.levels
    if chosen is not None and not np.array_equal(chosen, np.arange(len(chosen))):
        run = replace(
            run, column=LackingError(f"{files.lead.label} holds only some levels; write them all")
        )
    return run


def _constant(files: Files, data: Group, name: str, keys: list[str], default: float) -> Constant:
    key = next((key for key in keys if key in data), "")
    source = (
        data.source(key)
        if key
        else "MITgcm's default"
        if data
        else "MITgcm's default (no data file)"
    )
    constant = files.constant(name, data.number(key, default), source)
    assert constant
    return constant


def _levels_in_data(files: Files, grid: Group) -> dict[Role, Stored]:
    """Return the levels by delR, for a grid that was not written, or not kept."""
    thickness = np.array(grid.numbers("delR") or grid.numbers("delZ") or grid.numbers("delP"))
    profiles: dict[Role, Array] = {
        "thickness": thickness,
        "depth": thickness.cumsum() - thickness / 2,
    }
    try:
        return {
            role: files.frame.fit(Stored.of("delR", "k", x, "data", role))
            for role, x in profiles.items()
            if len(x)
        }
    except LackingError as error:
        if files.vertical and files.find("thickness") is None:
            files.pass_over("delR", error)
        return {}


def _lacks_lower_levels(files: Files) -> bool:
    """Return whether data.diagnostics lists fewer levels than the model has."""
    if files.frame.levels is None:
        return False
    whole = files.unfitted("DRF") or files.unfitted("drF")
    return whole is not None and max(whole.sizes.values()) > len(files.frame.levels)


def _levels(files: Files, in_pressure: bool) -> Array:
    """Return the model's number, from 0, of each level of the output from the top down."""
    levels = np.arange(files.grid.levels) if files.frame.levels is None else files.frame.levels
    return levels[::-1] if in_pressure or files.grid.bottom_first else levels


def _physics(files: Files, data: Group, levels: Array) -> Physics:
    top = levels.max() if data.text("buoyancyRelation").upper() == "OCEANICP" else 0
    freezing = Limits(least_t_by_level=tuple(np.where(levels == top, _FREEZING, -np.inf).tolist()))
    if not data:
        names = [*dict.fromkeys(_EQUATIONS.values()), "linear"]
        possible = (equation(name, limits) for name in names for limits in (NO_LIMITS, freezing))
        return may_have("there is no data file", *possible)
    choice = data.text("eosType", "LINEAR").upper()
    paths = map(files.parameter_file, ("data.pyeos", "data"))
    own = next((path for path in paths if path and groups(path, "pyeos_nml")), None)
    text, source, name = f"eosType={choice!r}", "data", _EQUATIONS.get(choice)
    if choice == "TEOS10" and own:
        text, source, name = "&pyeos_nml", own.name, fit_in_namelist(own).lower()
    equations = [_linear(data, levels)] if choice == "LINEAR" else [equation(name)] if name else []
    if data.is_true("allowFreezing"):
        text += f", with the top level raised to {_FREEZING} degC by allowFreezing"
        equations = [replace(one, limits=freezing) for one in equations]
    return selects(text, source, *equations)


def _linear(data: Group, levels: Array) -> Equation:
    """rhoNil (1 - tAlpha (T - tRef) + sBeta (S - sRef)).

    A level without tRef has the one above's.
    """
    rho, alpha, beta = (
        data.number("rhoNil", 999.8),
        data.number("tAlpha", 2e-4),
        data.number("sBeta", 7.4e-4),
    )
    if data.text("tRefFile") or data.text("sRefFile"):
        raise LackingError(
            f"{data.path}: pyeos does not read tRefFile or sRefFile; list tRef and sRef"
        )
    t, s = (
        np.array(data.numbers(key) or [default]) for key, default in (("tRef", 20), ("sRef", 30))
    )
    by_level = rho * (alpha * t.take(levels, mode="clip") - beta * s.take(levels, mode="clip"))
    if np.ptp(by_level) == 0:
        return Linear(constant=rho + float(by_level[0]), per_s=rho * beta, per_t=-rho * alpha)
    return Linear(
        constant=rho, per_s=rho * beta, per_t=-rho * alpha, by_level=tuple(by_level.tolist())
    )


def _pressure_levels(files: Files, gravity: Constant, stretch: bool) -> Mass | None:
    """In pressure coordinates DRF and Eta are in Pa, whatever their labels."""

    def per_gravity(names: str, role: str) -> Stored | None:
        stored, convert = files.maybe(*names.split()), Conversion(over=gravity.value)
        return stored and replace(stored, convert=convert, role=role, attrs={})

    mass = per_gravity("DRF drF", "mass")
    if mass is None and (derived := files.derived.get("thickness")):
        mass = replace(derived.scaled(over=gravity.value), role="mass")
    if mass is None:
        return None
    excess = per_gravity("ETAN Eta", "bottom pressure anomaly")
    return Mass(mass, fraction=files.find("fraction"), excess=excess, stretch=stretch)
