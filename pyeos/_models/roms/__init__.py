"""ROMS and CROCO: history, average, restart and initial files."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..._core import InputError, MissingDataError
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout
from ..._files.series.window import load
from ..._files.variables.coding import Precision
from ..._files.variables.source import Source
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import find_water, usual_kinds
from ..._ocean.columns.terrain import Terms, TerrainFollowing
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, recipe_evidence
from ..._ocean.evidence import or_error
from ..._ocean.run import Run
from .equations import physics_of

_USUAL_RHO0 = 1025.0  # [kg/m3]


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
    fields={"rho": Meaning(offset=1000.0)},
    grid_files=("*grd*.nc", "*grid*.nc"),
    folders=FolderLayout(usual_output_folders=("CROCO_FILES",)),
    restart_files=("*rst*", "*ini*", "*clm*", "*_oa.nc*"),
    zero_is_land=True,
    bottom_first=True,
    amend=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:

    def is_marked(file: Source) -> bool:
        on_grid = "s_rho" in file.sizes or "xi_rho" in file.sizes
        return on_grid or str(file.attrs.get("type")).startswith(("ROMS", "CROCO"))

    return catalog.first_file(is_marked)


def describe(files: Files) -> Run:
    croco = files.attribute("CPP-options") is not None or files.options.get("model") == "croco"
    croco |= "y_rho" in files.lead.sizes  # As XIOS names it
    listed = files.attribute("CPP-options") or files.attribute("CPP_options")
    options = set(re.findall(r"!?\w+", str(listed or "")))
    stated, rho0 = _number(files, "rho0"), files.constant_by_option("rho0")
    if stated is not None:
        rho0 = files.constant("rho0", stated, Path(files.lead.path).name)
    reference = rho0.value if rho0 else _USUAL_RHO0
    physics = physics_of(options, croco, partial(_number, files), reference)
    # CROCO's own writer subtracts 1000 from density, and through XIOS it subtracts rho0.
    by_xios = "online_operation" in files.catalog.attrs("rho")
    fields = {"rho": Meaning(offset=reference)} if by_xios else None
    own = or_error(lambda: _terrain(files)) if files.vertical == "s_rho" else None
    if "ICESHELF" in options and isinstance(own, TerrainFollowing) and own.draft is None:
        physics = replace(physics, caveat=(
            "The run has ICESHELF, but its draft zice is not in the files, so pyeos takes every "
            "column to reach the surface. That is wrong under the ice; add the grid file."
        ))  # fmt: skip
    convention = f"{'CROCO' if croco else 'ROMS'}'s convention"
    # With pyeos linked in, the tracers are CT and SA, though ROMS's labels stay as they were.
    source = f"the run uses {physics.fit}" if physics.fit else convention
    usual = usual_kinds(source, teos10=physics.fit is not None)
    kinds = usual if files.require("temperature").name == "temp" else ()
    run = assemble(
        files,
        find_water(files, *kinds),
        find_position(files),
        physics,
        _croco_pressure if croco else lambda recipes: recipes.make("depth_as_dbar", "ROMS's rule"),
        gravity=files.constant("gravity", 9.81, convention),
        rho0=rho0,
        columns=ColumnConventions(
            own=own if isinstance(own, TerrainFollowing) else None, under_ice="from_draft"
        ),
        fields=fields,
    )
    # Other layers will do if the formula's terms are absent, but not if they are wrong.
    if isinstance(own, InputError) and not {"layers", "depth"} & files.options.keys():
        if isinstance(run.column, MissingDataError) or not isinstance(own, MissingDataError):
            run = replace(run, column=own)
        else:
            files.note_unused("formula", own)
    return replace(run, model="CROCO") if croco else run


def _profile(files: Files, names: str, length: int) -> Stored | None:
    """Return a number or a profile, which CROCO may give as an attribute."""
    dims = ["s_rho"] if length else []
    for name in names.split():
        if found := files.first_usable(name, static=True, faces=length > files.grid.levels):
            return found
        values = np.ravel(files.attribute(name))
        if values.dtype.kind in "fi" and len(values) == max(length, 1):
            return Stored.of(name, dims, values if length else values[0], files.lead.path)
    return None


def _number(files: Files, name: str) -> float | None:
    found = _profile(files, name, 0)
    value = float(load(found).item()) if found and not found.sizes else np.nan
    if found and found.precision != Precision():  # The model read a decimal, and wrote float32
        value = float(str(np.float32(value)))
    return None if np.isnan(value) else value


def _terms(files: Files, s: str, c: str, length: int) -> Terms | None:
    sigma, stretching = _profile(files, s, length), _profile(files, c, length)
    critical_depth, levels = _profile(files, "hc", 0), files.grid.levels
    if stretching is None or critical_depth is None:
        return None
    if sigma is None or (abs(load(sigma)) > 1).any():  # Some tools number the levels
        even = (np.arange(length) + (0.5 if length == levels else 0)) / levels - 1
        sigma = Stored.of(s, ["s_rho"], even, files.lead.path)
    return ("s", sigma), ("c", stretching), ("depth_c", critical_depth)


def _terrain(files: Files) -> TerrainFollowing:
    levels = files.grid.levels
    centres = _terms(files, "sc_r s_rho", "Cs_r Cs_rho", levels)
    if centres is None:
        raise MissingDataError(
            f"{files.lead.path}: the levels need Cs_r and hc; add a file that has them"
        )
    transform = _number(files, "Vtransform")
    if transform is None:
        standard = files.catalog.attrs("s_rho").get("standard_name")
        said = f"{standard} {files.attribute('VertCoordType')}"
        transform = 2 if re.search("_g2|NEW|SM09", said) else 1
    if transform not in (1, 2):
        raise MissingDataError(
            f"{files.lead.path}: Vtransform is {transform:g}; pyeos knows 1 and 2"
        )
    if why_unusable := files.why_unusable("ice_base"):
        raise InputError(why_unusable)
    floor, faces = files.require("floor_depth"), _terms(files, "sc_w s_w", "Cs_w", levels + 1)
    ends = files.find_or_note("surface_height"), files.find("ice_base")
    return TerrainFollowing(floor, f"ocean_s_coordinate_g{transform:g}", centres, faces, *ends)


def _croco_pressure(recipes: Recipes) -> Recipe:
    depth = recipes.require_depth()
    if isinstance(depth, TerrainFollowing):
        depth = replace(depth, from_surface=True)
    return FromDepth(
        depth,
        evidence=recipe_evidence("metres below the free surface, taken as dbar", "CROCO's rule"),
    )
