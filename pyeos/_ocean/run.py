"""All that is known of a run, as one frozen value. Each part carries the evidence for it.

Start with `Run`, at the end. The classes before it are those of its parts that have no module.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from .._blocks.block import Block
from .._blocks.grid import Grid
from .._core import FITS, Array, InputError, MissingDataError
from .._files.variables.stored import Axis, Stored
from .bottom_pressure import BottomPressure
from .columns.extent import Extent
from .columns.surface import Load, Surface
from .columns.vertical import Vertical
from .density.equations import Equation
from .density.fields import Field
from .density.pressure import Depth, Recipe
from .derived.formula import Derived
from .evidence import Assumption, Constant, StandIn
from .water.area import Area, RegionMasks
from .water.metrics import Metrics, OwnCoriolis
from .water.position import Position
from .water.water import Water

# The role, in `Run.unused`, of a variable that only `validate` needs and so only it reports.
FOR_DENSITY = "input of the density check"
# The role, likewise, of a surface from which the load or a part of it would have been derived.
PART_OF_LOAD = "part of the load"
# The load may be less than the true one if a variable in any of these roles is not used.
ROLES_OF_LOAD = "surface_pressure", "ice_mass", "shelf_mass", PART_OF_LOAD


@dataclass(frozen=True)
class PreviousWater:
    """The water of the time step before, from which a model computed the density that it wrote."""

    salinity: Stored
    temperature: Stored
    written: Stored  # Positive at the times whose previous step is in the files
    # Where the previous step is not written, the water that is nearest in time stands in for it.
    nearest_salinity: Stored
    nearest_temperature: Stored
    why: str  # Why the check is inexact without the previous step, and how to make it exact
    # Whether the times without a previous step are left out, instead of checked loosely.
    skips_inexact_times: bool = False

    def read(self, block: Block) -> tuple[Array, Array, Array]:
        """Return salinity, temperature, and where the nearest water stands in for the previous."""
        is_written = block[self.written] > 0
        s = np.where(is_written, block[self.salinity], block[self.nearest_salinity])
        t = np.where(is_written, block[self.temperature], block[self.nearest_temperature])
        return s, t, ~is_written


@dataclass(frozen=True)
class Physics:
    """The run's equation of state, and what the model gives it."""

    # The equation that the run selects, or else all that it may have used, the likeliest first.
    equations: tuple[Equation, ...]
    evidence: Assumption
    selected: bool = False  # Whether the run's parameters name the equation
    # The kinds of temperature and salinity that the model gives any equation, if they are known.
    input_kinds: tuple[str, str] | None = None
    previous_water: PreviousWater | None = None
    may_be_single: bool = False  # Whether the model is often built in single precision
    is_single: bool = False  # Whether the code is known to compute in single precision
    # Each of the next three is a sentence for the user, and is empty if it does not apply.
    why_may_be_stale: str = ""  # Why, in some versions, density belongs to another step's water
    caveat: str = ""  # What the files lack that may cause a mismatch, and affects other results too
    density_caveat: str = ""  # What the files lack that affects only the check of density
    refusal: InputError | None = None  # Why no field of the run can be checked

    def refusing(self, why: str) -> "Physics":
        """Return a copy that refuses every check of density, for the reason `why`."""
        return replace(self, refusal=MissingDataError(why))

    @property
    def fit(self) -> str | None:
        """The fit that the run selects, if it selects one."""
        name = self.equations[0].name if self.selected and self.equations else None
        return name if name in FITS else None


@dataclass(frozen=True)
class Reported:
    """What the model wrote that pyeos also computes. These variables serve only for checks."""

    bottom_pressure: BottomPressure | None = None
    water_depth: Stored | None = None  # The distance from the resting top to the floor [m]
    # The pressure at the floor when the sea is at rest, in pressure coordinates [dbar].
    resting_pressure: Stored | None = None


@dataclass(frozen=True)
class Column:
    """The parts of a run that place its layers, and the two ends of its columns."""

    vertical: Vertical
    extent: Extent
    surface: Surface | None = None
    load: Load | None = None
    reported: Reported = Reported()
    cautions: tuple[str, ...] = ()  # Warnings about how these parts were found
    conserves_mass: bool = False  # Whether the model is known not to be Boussinesq


@dataclass(frozen=True)
class Facets:
    """How a model may join the facets of a grid into one map, in which they need not be neighbours.

    The facets are the faces of a grid such as the cubed sphere. No file says whether it has them,
    so the positions or the values must confirm each seam.
    """

    counts: tuple[int, ...] = ()  # How many square facets may lie side by side
    may_be_folded: bool = False  # Whether each row of a wide facet may be folded into several


@dataclass(frozen=True)
class Run:
    """A model's output, or a set of measurements.

    A part that the files cannot give holds the error that says why; see `evidence.or_raise`.
    """

    model: str
    grid: Grid
    water: Water
    position: Position
    physics: Physics
    column: Column | InputError
    pressure: Recipe | InputError  # How the model makes the pressure for its equation
    other_pressures: tuple[Recipe, ...] = ()  # Further recipes to try, if the run does not say
    depth: Depth | None = None  # What gives the depth of each cell's centre
    facets: Facets = Facets()
    # Only currents need the metrics, and finding them reads the grid, so that waits for this call.
    find_metrics: Callable[[], Metrics] = field(kw_only=True, compare=False)
    find_own_coriolis: Callable[[], OwnCoriolis | None] = field(kw_only=True, compare=False)
    area: Area | None = None  # Present only if area means are wanted
    regions: Stored | RegionMasks | None = None  # Each column's region by number, or their masks
    gravity: Constant | None = None
    rho0: Constant | None = None
    fields: tuple[Field, ...] = ()  # The variables to check, with in-situ density first
    derived: tuple[Derived, ...] = ()  # Further variables to check, such as N2
    unchecked: tuple[str, ...] = ()  # A sentence for each further field that cannot be checked
    unused: Mapping[str, str] = field(default_factory=dict)  # Why a variable is not used, by role
    evidence: tuple[Assumption, ...] = ()  # The evidence for the choice of model and of files
    stand_ins: tuple[StandIn, ...] = ()  # What takes the place of each part that the files lack
    labels: tuple[Axis, ...] = ()  # The coordinates along the grid
    dates: Stored | None = None  # The dates of profiles that lie along a dimension other than time
    trusted_dates: Array | None = None  # The values of `dates`, with NaN where they are flagged
    files: tuple[Path, ...] = ()  # Every file that may be read

    def axis(self, dim: str) -> Axis:
        """Return the coordinate along a dimension."""
        return next(axis for axis in self.labels if axis.dim == dim)

    def earliest(self, dim: str) -> int:
        """Return the index of the earliest record. Files may hold their records in any order."""
        times = self.trusted_dates if self.dates else self.axis(dim).values
        if times is None or times.dtype.kind in "SU":  # Text labels are taken to be in order.
            return 0
        if times.dtype.kind == "f":
            times = np.nan_to_num(times, nan=np.inf)  # A missing time is never the earliest.
        return int(times.argmin())
