"""The records in which a model states its conventions, and the names that all models share."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..._core import Array, cached_property
from ..._files.catalog import Catalog
from ..._files.folders import FolderLayout
from ..._files.profiles.measured import PRESSURE_NAMES
from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import SurfaceKind, UnderIce
from ..._ocean.columns.vertical import Vertical
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant
from ..._ocean.run import Facets, Reported

# A role is what a variable is taken for. If an option has the same name, it names the variable.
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
    """A model's names and layout. A string of names has blanks between them, and the best first."""

    model: str  # The model's name in a report

    # Names
    dims: Mapping[str, str] = field(default_factory=dict)  # A regex for each of T, Z, Y and X
    names: Mapping[Role, str] = field(default_factory=dict)  # These are tried before CF_NAMES
    # The kind of each variable for the sea surface, where CF_SURFACES lacks it or differs.
    surfaces: Mapping[str, SurfaceKind] = field(default_factory=dict)
    # The meaning of each variable that is a result of the equation of state.
    fields: Mapping[str, Meaning] = field(default_factory=dict)
    not_fields: str = ""  # Names that CF takes for fields, but that this model uses otherwise
    not_roles: str = ""  # Names in CF_NAMES that mean something else in this model
    static_variables: str = ""  # These are fixed in time, though written with a time dimension

    # Files, as glob patterns
    parameter_files: tuple[str, ...] = ()
    grid_files: tuple[str, ...] = ()  # These are read even if the user names only the output
    restart_files: tuple[str, ...] = ()  # Patterns besides RESTART_FILES
    folders: FolderLayout = field(default_factory=FolderLayout)

    # Habits
    facets: Facets = field(default_factory=Facets)
    may_be_measured: bool = False  # Whether the files may hold measurements, and not model output
    writes_eos_inputs: bool = True  # Whether the tracers are of the kinds that the equation takes
    may_have_sizes_on_land: bool = True  # Whether a thickness on land is no cause for a warning
    zero_is_land: bool = False  # Whether tracers of 0 mark land, if there is no mask
    levels_grow_downward: bool = False  # Whether levels grow with depth, whatever `positive` says
    bottom_first: bool = False  # Whether the first level is the deepest, if no variable shows it
    # Whichever of these a run's parameters set, so that without those a default stands in
    set_by_parameters: tuple[Literal["water", "gravity", "rho0", "stretching"], ...] = ()

    # This adds to the catalog what the files leave out, such as times.
    amend_catalog: Callable[[Catalog], None] | None = None
    # This gives the indices of the model's levels that a lead holds, if not all are written.
    chosen_levels: Callable[[Catalog, Stored], Array | None] | None = None

    def axis(self, dim: str) -> str | None:
        """Return "T", "Z", "Y" or "X" for a dimension, or None if the model lacks that name."""
        if dim not in self._axis_by_dim:
            axes = (axis for axis, names in self.dims.items() if re.fullmatch(names, dim))
            return self._axis_by_dim.setdefault(dim, next(axes, None))
        return self._axis_by_dim[dim]

    @cached_property
    def _axis_by_dim(self) -> dict[str, str | None]:
        """The answers so far, since each dimension is asked about for each variable."""
        return {}


# These may each place the layers. The best comes first, unless a model gives another order.
DEFAULT_LAYER_ORDER = ("interface_height", "thickness", "mass", "depth_bounds", "depth", "pressure")


@dataclass(frozen=True)
class ColumnConventions:
    """What a model does with its layers, its surface and its load.

    These may depend on a run's parameters. The defaults are for a model of which nothing is known.
    """

    # The layers
    layer_order: Sequence[str] = DEFAULT_LAYER_ORDER  # What may place the layers, the best first
    built_vertical: Vertical | None = None  # A vertical from the model, which beats `layer_order`
    stretches_layers: bool = False  # Whether the free surface moves all layers, or only the top one
    thickness_is_at_rest: bool = False  # Whether the written thickness ignores the free surface
    # The reference density, if the model's "mass" is rho0 times thickness (Boussinesq).
    rho0: Constant | None = None
    conserves_mass: bool = False  # Whether the model's "mass" is known to be a true mass
    in_pressure: bool = False  # Whether the surface and the floor are pressures, and not heights
    is_wet_at_every_level: bool = False  # Whether a wet column has no dry cell
    has_whole_cells: bool = False  # Whether the floor is always at an interface of the levels
    lacks_lower_levels: bool = False  # Whether the files hold only the upper levels of the model

    # The surface and the load
    under_ice: UnderIce = "by_value"  # How the surface is counted under an ice shelf
    averaged_surface: bool = False  # Whether the surface is a mean over steps, even in a snapshot
    feels_sea_ice: bool = True  # Whether the weight of sea ice presses on the water
    product_with_ice: str = ""  # The name of a published run, if it is known to have sea ice
    air_pressure: Stored | None = None  # A load besides that of the ice [dbar]
    surface_without_air: str = "SSHNOIBC"  # A surface that is corrected for ice, but not for air

    reported: Reported | None = None  # The variables for checks; None to find them by CF's names


# These match any model's restarts and initial states, which are used only as a last resort.
RESTART_FILES = "*restart*", "*[._]rst[._]*", "init.nc*", "*[._]init.nc*", "initial*"

# Each role has CF's standard names and other common names, the best first. The last names of the
# tracers and of pressure are those of WOCE's and Sea-Bird's casts.
CF_NAMES: Mapping[Role, str] = {
    "temperature": "sea_water_conservative_temperature CT ct bigthetao "
    "sea_water_potential_temperature thetao pt ptemp theta sea_water_temperature "
    "temp temperature TEMP water_temp Temperature PTEMP potemp potential_temperature "
    "CTDTMP t090C t090 tv290C t068C t068",
    "salinity": "sea_water_absolute_salinity sea_water_reference_salinity SA sa absso "
    "sea_water_practical_salinity sea_water_salinity so SP psal PSAL sea_water_preformed_salinity "
    "salt salinity SALT sal Salinity CTDSAL sal00",
    "pressure": "sea_water_pressure_due_to_sea_water sea_water_pressure p pressure pres "
    + " ".join(PRESSURE_NAMES),
    "thickness": "cell_thickness thkcello",
    "mass": "sea_water_mass_per_unit_area masscello",
    "mask": "sea_binary_mask",
    "area": "areacello cell_area",
    "floor_depth": "sea_floor_depth_below_geoid sea_floor_depth_below_mean_sea_level "
    "sea_floor_depth_below_sea_level sea_floor_depth deptho bathymetry",
    "surface_height": "zos ssh SSH zeta sea_surface_height_above_geoid "
    "sea_surface_height_above_geopotential_datum sea_surface_height_above_mean_sea_level "
    "sea_surface_height_above_sea_level sea_surface_height sea_surface_elevation "
    "eta Eta ETAN eta_t sossheig sfc surf_el sea_level SSHNOIBC",
    "surface_pressure": "pso sea_water_pressure_at_sea_water_surface patm_t p_surf psrf",
    "ice_mass": "sIceLoad",
    "shelf_mass": "SHI_mass shelf_mass",
    "bottom_pressure": "pbo sea_water_pressure_at_sea_floor pbot",
}
# Each name has the kind that it has in the models that use it. CF's standard names are left out,
# because they are given to all three kinds. So is HYCOM's surf_el, whose source does not show it.
CF_SURFACES: Mapping[str, SurfaceKind] = {
    **dict.fromkeys(["ssh", "SSH", "zeta", "eta", "Eta", "ETAN", "eta_t"], "actual"),
    **dict.fromkeys(["sossheig", "sshn", "sfc", "sealv"], "actual"),
    **dict.fromkeys(["sea_level", "SSHNOIBC"], "corrected"),
    "zos": "dynamic",
}
# These show that air or ice may press on the water, but are not taken for the whole load.
# Their case is ignored.
SIGNS_OF_LOAD = (
    "SIheff SIarea SIhsnow simass sithick sivol siconc siconca sisnmass sisnthick "  # MITgcm, CMIP
    "snwice_mass sivolu sithic icethic iicethic ice_cover ice_pres soicecov ileadfra "  # NEMO
    "aice hice ice_thickness vice a_ice m_ice iceAreaCell iceVolumeCell "  # ROMS, CICE, FESOM, MPAS
    "atmPload atmosphericPressure seaIcePressure landIcePressure"
)
STANDARD_SIGNS_OF_LOAD = "sea_ice_area_fraction", "sea_ice_thickness", "sea_ice_amount"
# In measurements these names come first, because the other temperatures are derived from the
# measured one by a method that the file does not give.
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
INVERSE_CELL_WIDTHS = "pm", "pn"  # ROMS and CROCO write the widths' reciprocals.
AREA_AT_EACH_LEVEL = "nod_area"  # FESOM writes an area for each level.

# A role that is not listed here has no units.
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
# A variable in these roles may be fixed in time, so a time dimension of one record is a dummy.
STATIC_ROLES = {
    "mask", "deepest_level", "top_level", "latitude", "longitude", "area", "floor_depth",
    "ice_base", "depth", "resting_thickness",
}  # fmt: skip
ROLES_WITHOUT_LEVELS = {
    "floor_depth", "ice_base", "surface_height", "surface_pressure", "ice_mass", "shelf_mass",
    "bottom_pressure", "deepest_level", "top_level", "area",
}  # fmt: skip
ROLES_OF_EACH_LEVEL = {"thickness", "resting_thickness", "mass", "depth", "fraction"}
