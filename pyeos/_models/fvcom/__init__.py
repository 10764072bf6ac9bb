"""FVCOM: sigma levels that vary by node, which its formula_terms describe."""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout, NamelistEntry
from ..._files.series.window import sample_values
from ..._files.variables.coding import Precision
from ..._files.variables.namelist import read_group
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import find_water, usual_kinds
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, recipe_evidence
from ..._ocean.evidence import Constant
from ..._ocean.run import Physics, Run
from .equations import EQUATIONS

_KEY = "SEA_WATER_DENSITY_FUNCTION"


def _amend(catalog: Catalog) -> None:
    """Mark the means, and take the exact times: `time` in float32 has steps of 5.6 minutes."""
    for source in catalog.sources:
        time, days, milliseconds = map(source.entries.get, ("time", "Itime", "Itime2"))
        if time and days and milliseconds and time.attrs.get("units") == days.attrs.get("units"):
            source.coords["time"] = days.all_values() + milliseconds.all_values() / 86_400_000
        if "Average output file" in str(source.attrs.get("title")):
            source.averaged = True


CONVENTIONS = Conventions(
    "FVCOM",
    dims={"T": "time", "Z": "siglay"},
    names={
        "temperature": "temp",
        "salinity": "salinity",
        "floor_depth": "h",
        "surface_height": "zeta",
        "latitude": "lat",
        "longitude": "lon",
        "area": "art1",
    },
    fields={"rho1": Meaning(scale=1e-3, offset=1.0)},  # Whatever its label
    not_fields="rmean1",  # It is only a reference
    parameter_files=("*_run.nml",),
    folders=FolderLayout(NamelistEntry("*_run.nml", group="nml_io", key="output_dir")),
    amend=_amend,
)


@dataclass(frozen=True)
class _WithGravityOfLatitude(FromDepth):
    """`gravity` is that at the equator, and grows by the international formula of 1980."""

    latitude: Stored | None = None

    def compute(self, block: Block, wet: Array) -> Array:
        assert self.latitude
        angle = np.radians(block[self.latitude])
        factor = 1 + 0.0053024 * np.sin(angle) ** 2 - 5.8e-6 * np.sin(2 * angle) ** 2
        return np.asarray(super().compute(block, wet) * factor)

    @property
    def precision(self) -> Precision:
        own = super().precision  # FVCOM types the formula's constants in single precision
        return Precision(own.relative + 2.0**-23, own.absolute)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: str(file.attrs.get("source")).startswith("FVCOM"))


def describe(files: Files) -> Run:
    """Return the run. Its temperature is potential, whatever its standard_name."""
    latitude = files.find_if_clear("latitude")
    is_cartesian = latitude is not None and not sample_values(latitude).any()
    # Some tools write the whole density back under the same name.
    is_whole = files.lead.name == "rho1" and (sample_values(files.lead) > 1).all()
    return assemble(
        files,
        find_water(files, *usual_kinds("FVCOM's convention")),
        find_position(files, is_cartesian),
        replace(_physics(files.catalog), may_be_single=files.lead.precision != Precision()),
        _pressures,
        columns=ColumnConventions(under_ice="from_draft"),
        fields={} if is_whole else None,
    )


def _physics(catalog: Catalog) -> Physics:
    group = read_group(catalog.parameter_file("*_run.nml"), "nml_physics")
    if choice := group.text(_KEY):
        known = [EQUATIONS[choice]] if choice in EQUATIONS else []
        return selected_equation(choice, group.source(_KEY), *known)
    return possible_equations("there is no namelist", *EQUATIONS.values())


def _pressures(recipes: Recipes) -> tuple[Recipe, ...]:
    """Return 1025 g times the depth below the free surface. A spherical build has g by latitude."""
    files, depth, source = recipes.files, recipes.require_depth(), "FVCOM's rule"
    if isinstance(depth, TerrainFollowing):
        depth = replace(depth, from_surface=True)
    rho0, gravity = files.constant("rho0", 1025, source), files.constant("gravity", 9.81, source)
    text = "rho0 g times the depth below the free surface"
    plane = FromDepth(depth, rho0, gravity, evidence=recipe_evidence(text, source))
    system, latitude = files.attribute("CoordinateSystem"), recipes.position.latitude
    if system == "Cartesian" or latitude is None or "gravity" in files.options:
        return (plane,)
    at_equator = Constant.of("gravity", 9.780327, f"{source}, at the equator")
    evidence = recipe_evidence(f"{text}, with g by latitude", source)
    sphere = _WithGravityOfLatitude(depth, rho0, at_equator, latitude, evidence=evidence)
    return (sphere,) if system == "GeoReferenced" else (plane, sphere)
