"""ROMS and CROCO: history, average, restart and initial files."""

import re
from dataclasses import replace
from math import inf
from pathlib import Path

import numpy as np

from .._core.errors import InputError, LackingError
from .._files.catalog import Catalog
from .._files.stored import Stored
from .._files.window import load
from .._finding.assembly import assemble, may_have, selects
from .._finding.column_conventions import Habits
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.recipes import Recipes
from .._finding.tracers import Kind, find_position, find_water
from .._ocean.equations import Equation, Limits, Linear, WithoutCompression, equation
from .._ocean.evidence import attempt
from .._ocean.fields import Meaning
from .._ocean.pressure import FromDepth, Recipe, because
from .._ocean.run import Physics, Run
from .._ocean.terrain import Terms, TerrainFollowing

# By version
_NONLINEAR = tuple(
    equation("jmd_roms", x) for x in (Limits(-2, inf, 0, inf), Limits(-2.5, 40, 0, 100))
)


def _mark_means(catalog: Catalog) -> None:
    for source in catalog.sources:
        if "average" in str(source.attrs.get("type")):
            source.averaged = True


CONVENTIONS = Conventions(
    "ROMS",
    dims={"T": "ocean_time|time", "Z": "s_rho"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "mask": "mask_rho",
        "floor_depth": "h",
        "ice_base": "zice",
        "surface_height": "zeta",
        "latitude": "lat_rho",
        "longitude": "lon_rho",
    },
    fields="rho",
    grid_files=("*grd*.nc", "*grid*.nc"),
    restart_files=("*rst*", "*ini*", "*clm*"),
    zero_is_land=True,
    bottom_first=True,
    mark_means=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    """Return what shows that ROMS or CROCO wrote the files, if anything does."""
    for source in catalog.sources:
        on_grid = any({"s_rho", "xi_rho"} & {*entry.dims} for entry in source.entries.values())
        if on_grid or str(source.attrs.get("type")).startswith(("ROMS", "CROCO")):
            return Path(source.path).name
    return None


def describe(files: Files) -> Run:
    """Return the run."""
    croco = files.attribute("CPP-options") is not None
    options = set(
        re.findall(r"!?\w+", str(files.attribute("CPP-options" if croco else "CPP_options") or ""))
    )
    rho0 = files.constant("rho0", _number(files, "rho0"), Path(files.lead.path).name)
    physics = _physics(files, options, croco, rho0.value if rho0 else 1025.0)
    own = attempt(lambda: _terrain(files)) if files.vertical == "s_rho" else None
    if "ICESHELF" in options and isinstance(own, TerrainFollowing) and own.draft is None:
        physics = replace(physics, caveat=(
            "The run has ICESHELF, but its draft zice is not in the files, so pyeos takes every "
            "column to reach the surface. That is wrong under the ice; add the grid file."
        ))  # fmt: skip
    habit = f"{'CROCO' if croco else 'ROMS'}'s habit"
    native = files.require("temperature").name == "temp"
    run = assemble(
        files,
        find_water(
            files,
            Kind("potential", habit) if native else None,
            Kind("practical", habit) if native else None,
        ),
        find_position(files),
        physics,
        _croco_pressure if croco else lambda recipes: recipes.make("depth_as_dbar", "ROMS's rule"),
        gravity=files.constant("gravity", 9.81, habit),
        rho0=rho0,
        layers=Habits(
            own=own if isinstance(own, TerrainFollowing) else None, under_ice="from_draft"
        ),
        fields={"rho": Meaning(offset=1000.0)},
    )
    # Other layers will do if the formula's terms are absent, but not if they are wrong.
    if isinstance(own, InputError) and not {"layers", "depth"} & files.options.keys():
        if isinstance(run.column, LackingError) or not isinstance(own, LackingError):
            run = replace(run, column=own)
        else:
            files.pass_over("formula", own)
    return replace(run, model="CROCO") if croco else run


def _profile(files: Files, names: str, length: int) -> Stored | None:
    """Return a number or a profile, which CROCO may give as an attribute."""
    dims = ["s_rho"] if length else []
    for name in names.split():
        if found := files.maybe(name, static=True, faces=length > files.grid.levels):
            return found
        values = np.ravel(files.attribute(name))
        if values.dtype.kind in "fi" and len(values) == max(length, 1):
            return Stored.of(name, dims, values if length else values[0], files.lead.path)
    return None


def _number(files: Files, name: str) -> float | None:
    found = _profile(files, name, 0)
    value = float(load(found).item()) if found and not found.sizes else np.nan
    return None if np.isnan(value) else value


def _terms(files: Files, s: str, c: str, length: int) -> Terms | None:
    found = _profile(files, s, length), _profile(files, c, length), _profile(files, "hc", 0)
    if found[1] is None or found[2] is None:
        return None
    levels = files.grid.levels
    even = (np.arange(length) + (0.5 if length == levels else 0)) / levels - 1
    if found[0] is None or (abs(load(found[0])) > 1).any():  # Some tools number the levels
        return (
            ("s", Stored.of(s, ["s_rho"], even, files.lead.path)),
            ("c", found[1]),
            ("depth_c", found[2]),
        )
    return ("s", found[0]), ("c", found[1]), ("depth_c", found[2])


def _terrain(files: Files) -> TerrainFollowing:
    levels = files.grid.levels
    centres = _terms(files, "sc_r s_rho", "Cs_r Cs_rho", levels)
    if centres is None:
        raise LackingError(
            f"{files.lead.path}: the levels need Cs_r and hc; add a file that has them"
        )
    transform = _number(files, "Vtransform")
    if transform is None:
        standard = files.catalog.attrs("s_rho").get("standard_name")
        said = f"{standard} {files.attribute('VertCoordType')}"
        transform = 2 if re.search("_g2|NEW|SM09", said) else 1
    if transform not in (1, 2):
        raise LackingError(f"{files.lead.path}: Vtransform is {transform:g}; pyeos knows 1 and 2")
    if misfit := files.misfit("ice_base"):
        raise InputError(misfit)
    return TerrainFollowing(
        files.require("floor_depth"),
        f"ocean_s_coordinate_g{transform:g}",
        centres,
        _terms(files, "sc_w s_w", "Cs_w", levels + 1),
        files.wanted("surface_height"),
        files.find("ice_base"),
    )


def _physics(files: Files, options: set[str], croco: bool, rho0: float) -> Physics:
    limits = Limits(least_s=0)
    nonlinear: tuple[Equation, ...] = _NONLINEAR
    if croco:
        nonlinear = (
            WithoutCompression(limits=limits, rho0=None if "SPLIT_EOS" in options else rho0),
        )
    if not options:
        return may_have(
            "the files list no CPP options",
            *nonlinear,
            WithoutCompression(limits=limits),
            equation("linear"),
        )
    if "NONLIN_EOS" in options:
        return selects("NONLIN_EOS", "the CPP options", *nonlinear)
    # The files give the slopes, but not T0 and S0.
    r0, alpha, beta = (_number(files, name) for name in ("R0", "Tcoef", "Scoef"))
    linear = equation("linear")
    if r0 is not None and alpha is not None and beta is not None and not croco:
        linear = Linear(
            per_s=r0 * beta if "SALINITY" in options else 0,
            per_t=-r0 * alpha,
            unknown=("constant",),
        )
    return selects("no NONLIN_EOS", "the CPP options", linear)


def _croco_pressure(recipes: Recipes) -> Recipe:
    depth = recipes.need_depth()
    if isinstance(depth, TerrainFollowing):
        depth = replace(depth, from_surface=True)
    return FromDepth(
        depth, evidence=because("metres below the free surface, taken as dbar", "CROCO's rule")
    )
