"""The table of what a model calls things, and CF's names, which all models fall back on."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..._core import Array
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout
from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import SurfaceKind, UnderIce
from ..._ocean.columns.vertical import Vertical
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant
from ..._ocean.run import Facets, Reported

# What a variable may be taken for. Where an option has the same name, it names the variable.
Role = Literal[
    "temperature", "salinity", "mask", "deepest_level", "latitude", "longitude", "area",
    "pressure", "depth", "thickness", "fraction", "mass", "interface_height",
    "floor_depth", "surface_height", "surface_pressure", "ice_mass", "shelf_mass",
    "top_level", "ice_base", "resting_thickness", "bottom_pressure",
]  # fmt: skip

# A cubed sphere has 6 square faces, and an LLC grid has 13 square tiles.
CUBE_FACETS = Facets(counts=(6, 13), may_be_folded=True)


@dataclass(frozen=True)
class Conventions:
    """A model's names and layout. Lists of names are separated by blanks, the best first."""

    model: str
    dims: Mapping[str, str] = field(default_factory=dict)  # Patterns for the names of T, Z, Y and X
    names: Mapping[Role, str] = field(default_factory=dict)
    surfaces: Mapping[str, SurfaceKind] = field(default_factory=dict)  # Where CF_SURFACES differs
    fields: Mapping[str, Meaning] = field(default_factory=dict)  # Its results of the equation
    not_fields: str = ""  # Names that would be such results elsewhere
    not_roles: str = ""  # Names that would play a role elsewhere
    static: str = ""  # Variables whose time is a dummy
    parameter_files: tuple[str, ...] = ()
    grid_files: tuple[str, ...] = ()  # Read even if the user names only the output
    restart_files: tuple[str, ...] = ()  # Besides RESTART_FILES
    folders: FolderLayout = field(default_factory=FolderLayout)
    facets: Facets = field(default_factory=Facets)
    may_be_measured: bool = False  # Whether its files may hold measurements, and not model output
    writes_eos_inputs: bool = True  # Whether its tracers are of the kinds that its equation takes
    may_have_sizes_on_land: bool = True  # Whether a thickness there is no cause for a warning
    zero_is_land: bool = False  # Where there is no mask
    levels_grow_downward: bool = False  # Whatever the vertical coordinate's `positive` says
    bottom_first: bool = False  # Where the vertical has no coordinate
    amend: Callable[[Catalog], None] | None = None  # Adds what files leave out, such as times
    chosen_levels: Callable[[Catalog, Stored], Array | None] | None = None  # If not all are written

    def axis(self, dim: str) -> str | None:
        """Return T, Z, Y or X, for a dimension that the model knows by several names."""
        return next((axis for axis, names in self.dims.items() if re.fullmatch(names, dim)), None)


USUAL_ORDER = ("interface_height", "thickness", "mass", "depth_bounds", "depth", "pressure")


@dataclass(frozen=True)
class ColumnConventions:
    """What a model does with its layers, its surface and its load.

    These may depend on a run's parameters. The defaults are for a model of which nothing is known.
    """

    order: Sequence[str] = USUAL_ORDER  # Of what may place the layers, the best first
    own: Vertical | None = None  # Where the model's module knows better than any of these
    stretch: bool = False  # Whether its free surface moves all of them
    at_rest: bool = False  # Whether its thickness is that at rest, though written at each time
    rho0: Constant | None = None  # If it is Boussinesq, so that its "mass" is rho0 times thickness
    conserves_mass: bool = False
    in_pressure: bool = False  # Whether its surface and its floor are pressures, and not heights
    every_level: bool = False  # Whether a wet column is wet at all levels
    upper_levels: bool = False  # Whether it has more levels than the files
    under_ice: UnderIce = "by_value"
    averaged_surface: bool = False  # Whether that is a mean over some steps, even in a snapshot
    feels_sea_ice: bool = True
    air_pressure: Stored | None = None  # A load besides that of the ice [dbar]
    without_air: str = ""  # The name of a corrected surface that leaves that load in
    reported: Reported | None = None  # Where CF's names do not give them


# Restarts and initial states, by any model's name for them. They are used only as a last resort.
RESTART_FILES = "*restart*", "*[._]rst[._]*", "init.nc*", "*[._]init.nc*", "initial*"

# Standard names and usual names together. Two variables of one standard name are refused.
CF_NAMES: Mapping[Role, str] = {
    "temperature": "sea_water_conservative_temperature CT ct bigthetao "
    "sea_water_potential_temperature thetao pt ptemp theta sea_water_temperature "
    "temp temperature TEMP water_temp Temperature",
    "salinity": "sea_water_absolute_salinity sea_water_reference_salinity SA sa absso "
    "sea_water_practical_salinity sea_water_salinity so SP psal PSAL sea_water_preformed_salinity "
    "salt salinity SALT sal Salinity",
    "pressure": "sea_water_pressure_due_to_sea_water sea_water_pressure p pressure pres PRES",
    "thickness": "cell_thickness thkcello",
    "mass": "sea_water_mass_per_unit_area masscello",
    "mask": "sea_binary_mask",
    "area": "areacello cell_area",
    "floor_depth": "sea_floor_depth_below_geoid sea_floor_depth_below_mean_sea_level "
    "sea_floor_depth_below_sea_level sea_floor_depth deptho bathymetry",
    "surface_height": "zos ssh SSH zeta sea_surface_height_above_geoid "
    "sea_surface_height_above_geopotential_datum sea_surface_height_above_mean_sea_level "
    "sea_surface_height_above_sea_level sea_surface_height sea_surface_elevation "
    "eta Eta ETAN eta_t sossheig sfc surf_el",
    "surface_pressure": "pso sea_water_pressure_at_sea_water_surface",
    "bottom_pressure": "pbo sea_water_pressure_at_sea_floor pbot",
}
# What each name is in the models that use it. The standard names are given to all three kinds, and
# HYCOM's surf_el is of a kind that its source does not show.
CF_SURFACES: Mapping[str, SurfaceKind] = {
    **dict.fromkeys(["ssh", "SSH", "zeta", "eta", "Eta", "ETAN", "eta_t"], "actual"),
    **dict.fromkeys(["sossheig", "sshn", "sfc", "sealv"], "actual"),
    "sea_level": "corrected",
    "zos": "dynamic",
}
# In observations the other temperatures are derived, by a method that the file does not give.
MEASURED_TEMPERATURE = "sea_water_conservative_temperature CT ct sea_water_temperature"

# These names are tried for every model, because output keeps them when it is converted to CF.
CELL_WIDTHS = (
    ("e1t", "e2t"),
    ("dxt", "dyt"),
    ("DXT", "DYT"),
    ("dxT", "dyT"),
    ("dxF", "dyF"),
    ("DXF", "DYF"),
)
INVERSE_CELL_WIDTHS = "pm", "pn"  # From ROMS and CROCO
AREA_AT_EACH_LEVEL = "nod_area"  # From FESOM

UNIT_KINDS: Mapping[Role, str] = {
    "temperature": "temperature",
    "salinity": "practical salinity",
    "latitude": "latitude",
    "longitude": "longitude",
    "area": "area",
    "pressure": "pressure",
    "surface_pressure": "pressure",
    "mass": "mass",
    "bottom_pressure": "pressure",
    "ice_mass": "mass",
    "shelf_mass": "mass",
    "ice_base": "length",
    "resting_thickness": "length",
    "depth": "length",
    "thickness": "length",
    "interface_height": "length",
    "floor_depth": "length",
    "surface_height": "length",
}
STATIC_ROLES = {
    "mask", "deepest_level", "top_level", "latitude", "longitude", "area", "floor_depth",
    "ice_base", "depth", "resting_thickness",
}  # fmt: skip
FLAT_ROLES = {
    "floor_depth", "ice_base", "surface_height", "surface_pressure", "ice_mass", "shelf_mass",
    "bottom_pressure", "deepest_level", "top_level", "area",
}  # fmt: skip
LEVEL_ROLES = {"thickness", "resting_thickness", "mass", "depth", "fraction"}
