"""FVCOM, which has sigma levels on the nodes of an unstructured grid.

Recognition. A file's attribute `source` starts with "FVCOM".

Water. Temperature is potential, whatever its standard name says, and salinity is Practical. `rho1`
is (rho - 1000)/1000, whatever its label says. FVCOM may be built in single precision, which is no
fault. Its three equations are in `equations.py`.

Vertical. The sigma levels vary from node to node, and CF's `formula_terms` describe them.

Pressure. The equation is given 1025 g times the depth below the free surface. Gravity is 9.81 m/s2
on a Cartesian grid, and varies with latitude on a spherical one.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, MissingDataError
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
from ..._finding.water.tracers import find_water, kinds_of_model
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import FromDepth, Recipe, recipe_evidence
from ..._ocean.evidence import Constant
from ..._ocean.run import Physics, Run
from .equations import EQUATIONS

_EQUATION_KEY = "SEA_WATER_DENSITY_FUNCTION"
_RHO0 = 1025  # [kg/m3]
_CARTESIAN_GRAVITY = 9.81  # [m/s2]
_EQUATORIAL_GRAVITY = 9.780327  # [m/s2]
_FLOAT32_EPSILON = 2.0**-23
_MILLISECONDS_PER_DAY = 86_400_000
_MAX_SCALED_ANOMALY = 1  # (rho - 1000)/1000 is far below this, and a whole density is above it.


def _amend_catalog(catalog: Catalog) -> None:
    """Mark the means, and take the exact times from the integers `Itime` and `Itime2`.

    The variable `time` is float32, in which dates are 5.6 minutes apart.
    """
    for source in catalog.sources:
        time, days, milliseconds = map(source.entries.get, ("time", "Itime", "Itime2"))
        if time and days and milliseconds and time.attrs.get("units") == days.attrs.get("units"):
            source.coords["time"] = (
                days.all_values() + milliseconds.all_values() / _MILLISECONDS_PER_DAY
            )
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
    fields={"rho1": Meaning(scale=1e-3, offset=1.0)},
    not_fields="rmean1",  # rmean1 is only a reference density.
    parameter_files=("*_run.nml",),
    folders=FolderLayout(NamelistEntry("*_run.nml", group="nml_io", key="output_dir")),
    amend_catalog=_amend_catalog,
)


@dataclass(frozen=True)
class _WithGravityOfLatitude(FromDepth):
    """rho0 g depth, where g grows with latitude by the international gravity formula of 1980.

    The field `gravity` holds the value at the equator.
    """

    latitude: Stored | None = None

    def compute(self, block: Block, wet: Array) -> Array:
        assert self.latitude
        angle = np.radians(block[self.latitude])
        gravity_ratio = 1 + 0.0053024 * np.sin(angle) ** 2 - 5.8e-6 * np.sin(2 * angle) ** 2
        return np.asarray(super().compute(block, wet) * gravity_ratio)

    @property
    def precision(self) -> Precision:
        # FVCOM has the formula's constants in single precision.
        plain = super().precision
        return Precision(relative=plain.relative + _FLOAT32_EPSILON, absolute=plain.absolute)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: str(file.attrs.get("source")).startswith("FVCOM"))


def describe(files: Files) -> Run:
    """Return the run, whose grid is Cartesian if all its latitudes are 0."""
    latitude = files.find_unless_ambiguous("latitude")
    is_cartesian = latitude is not None and not sample_values(latitude).any()
    # Some tools write the whole density back under the name rho1. It is then not FVCOM's field.
    is_whole_density = (
        files.lead.name == "rho1" and (sample_values(files.lead) > _MAX_SCALED_ANOMALY).all()
    )
    is_stored_as_float64 = files.lead.precision == Precision()
    return assemble(
        files,
        find_water(files, *kinds_of_model("FVCOM's convention")),
        find_position(files, cartesian=is_cartesian),
        replace(_find_physics(files.catalog), may_be_single=not is_stored_as_float64),
        _pressure_recipes,
        columns=ColumnConventions(under_ice="from_draft"),
        fields={} if is_whole_density else None,
    )


def _find_physics(catalog: Catalog) -> Physics:
    """Return the equation that the namelist selects, or every possible one."""
    group = read_group(catalog.parameter_file("*_run.nml"), "nml_physics")
    if choice := group.text(_EQUATION_KEY):
        equations = [EQUATIONS[choice]] if choice in EQUATIONS else []
        return selected_equation(choice, group.source(_EQUATION_KEY), *equations)
    return possible_equations("there is no namelist", *EQUATIONS.values())


def _pressure_recipes(recipes: Recipes) -> tuple[Recipe, ...]:
    """Return the recipe of a Cartesian or of a spherical build, or both if the files do not say."""
    files, depth, source = recipes.files, recipes.require_depth(), "FVCOM's rule"
    if "siglay" not in files.lead.sizes and not files.is_named("depth"):
        raise MissingDataError(
            f"{files.lead.label} has lost its dimension siglay, so its depth is not known; select "
            "levels in a way that keeps it"
        )
    if isinstance(depth, TerrainFollowing):
        depth = replace(depth, from_surface=True)
    rho0 = files.constant("rho0", _RHO0, source)
    gravity = files.constant("gravity", _CARTESIAN_GRAVITY, source)
    text = "rho0 g times the depth below the free surface"
    cartesian = FromDepth(depth, rho0, gravity, evidence=recipe_evidence(text, source))
    coordinate_system, latitude = files.attribute("CoordinateSystem"), recipes.position.latitude
    if coordinate_system == "Cartesian" or latitude is None or "gravity" in files.options:
        return (cartesian,)
    at_equator = Constant.of("gravity", _EQUATORIAL_GRAVITY, f"{source}, at the equator")
    evidence = recipe_evidence(f"{text}, with g by latitude", source)
    spherical = _WithGravityOfLatitude(depth, rho0, at_equator, latitude, evidence=evidence)
    return (spherical,) if coordinate_system == "GeoReferenced" else (cartesian, spherical)
