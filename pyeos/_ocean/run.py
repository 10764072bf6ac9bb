"""All that is known of a run, as one frozen value. Each part carries its own evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from .._blocks.block import Block
from .._blocks.grid import Grid
from .._core import FITS, Array, InputError, MissingDataError
from .._files.variables.stored import Axis, Stored
from .columns.extent import Extent
from .columns.surface import Load, Surface
from .columns.vertical import Vertical
from .density.equations import Equation
from .density.fields import Field
from .density.pressure import Depth, Recipe
from .evidence import Assumption, Constant
from .water.area import Area
from .water.position import Position
from .water.water import Water

FOR_DENSITY = "input of the density check"  # A key of `Run.unused` that only validate reports


@dataclass(frozen=True)
class PreviousWater:
    """The water of the step before, from which a model computed the density that it wrote."""

    salinity: Stored
    temperature: Stored
    written: Stored  # Positive at the times whose previous step is in the files
    nearest_salinity: Stored  # For the other times
    nearest_temperature: Stored
    why: str  # Why the other times are inexact, and how to get an exact check
    skips_others: bool = False  # Whether the other times are left out, and not checked loosely

    def read(self, block: Block) -> tuple[Array, Array, Array]:
        """Return salinity, temperature, and where they are only near those that the model used."""
        written = block[self.written] > 0
        s = np.where(written, block[self.salinity], block[self.nearest_salinity])
        t = np.where(written, block[self.temperature], block[self.nearest_temperature])
        return s, t, ~written


@dataclass(frozen=True)
class Physics:
    """The run's equation of state, and what the model gives it."""

    equations: tuple[Equation, ...]  # The one that it selects, or the possible, likeliest first
    evidence: Assumption
    selected: bool = False  # Whether the run's parameters say so
    input_kinds: tuple[str, str] | None = None  # Of temperature and salinity, if known
    previous_water: PreviousWater | None = None
    may_be_single: bool = False  # Whether the model is often built in single precision
    may_be_stale: str = ""  # If in some versions density is of the water of another step: why
    caveat: str = ""  # What the files lack, that would account for a mismatch
    unknown: str = ""  # The same, but of no matter to anything but a check of density
    refusal: InputError | None = None  # Why nothing can be checked against it

    def refusing(self, why: str) -> "Physics":
        """Return it for files against which nothing can be checked."""
        return replace(self, refusal=MissingDataError(why))

    @property
    def fit(self) -> str | None:
        """The fit that the run selects, if it selects one."""
        name = self.equations[0].name if self.selected and self.equations else None
        return name if name in FITS else None


@dataclass(frozen=True)
class BottomPressure:
    """The model's own pressure at the floor."""

    variable: Stored  # [dbar]
    per_metre: float = 0.0  # It is an anomaly from this times the floor's depth [dbar/m]
    written: Stored | None = None  # Positive at the times that have it, unless all do
    between_centres: bool = False  # Whether it sums density from one level's centre to the next
    has_load: bool = True
    may_hold_atmosphere: bool = False
    equation: Equation | None = None  # Of the density that it sums, if that is not the water's
    weight: float | None = None  # rho0 g by the run's own parameters, whatever the options [dbar/m]
    # The share of the first record's steps in which the model weighed its water as rho0
    cold_start: float = 0.0
    first_record: Stored | None = None  # 1 in the first record, and 0 in the others


@dataclass(frozen=True)
class Reported:
    """The variables that serve only for checks."""

    bottom_pressure: BottomPressure | None = None
    water_depth: Stored | None = None  # From the resting top to the floor [m]
    resting_pressure: Stored | None = None  # At the floor, in pressure coordinates [dbar]


@dataclass(frozen=True)
class Column:
    """What places a run's layers, and the ends of its columns."""

    vertical: Vertical
    extent: Extent
    surface: Surface | None = None
    load: Load | None = None
    reported: Reported = Reported()
    cautions: tuple[str, ...] = ()  # What the user must know about how they were found


@dataclass(frozen=True)
class Facets:
    """How a model may join the facets of a grid into one map, in which they need not be neighbours.

    No file says whether it has facets, so the positions or the values must confirm each seam.
    """

    counts: tuple[int, ...] = ()  # How many square facets may lie side by side
    may_be_folded: bool = False  # Whether each row of a wide facet may be folded into several


@dataclass(frozen=True)
class Run:
    """A part that the files cannot give holds the error that says why; see `evidence.or_raise`."""

    model: str
    grid: Grid
    water: Water
    position: Position
    physics: Physics
    column: Column | InputError
    pressure: Recipe | InputError
    other_pressures: tuple[Recipe, ...] = ()  # Other recipes, where the run does not say
    depth: Depth | None = None
    facets: Facets = Facets()
    area: Area | None = None  # It is looked for only if there are to be means
    regions: Stored | None = None  # A number for each column
    gravity: Constant | None = None
    rho0: Constant | None = None
    fields: tuple[Field, ...] = ()  # In-situ density first
    unchecked: tuple[str, ...] = ()  # Why each other field cannot be checked with these
    unused: Mapping[str, str] = field(default_factory=dict)  # Why a variable is not used, by role
    evidence: tuple[Assumption, ...] = ()  # For the choice of model and of files
    labels: tuple[Axis, ...] = ()  # The coordinates along the grid
    dates: Stored | None = None  # Of profiles, along a dimension that is not itself time
    trusted_dates: Array | None = None  # Their values, with NaN for those that are flagged
    files: tuple[Path, ...] = ()  # All that are, or may be, read

    def axis(self, dim: str) -> Axis:
        """Return the coordinate along a dimension."""
        return next(axis for axis in self.labels if axis.dim == dim)

    def earliest(self, dim: str) -> int:
        """Return the index of the first record in time, which files may hold in any order."""
        times = self.trusted_dates if self.dates else self.axis(dim).values
        if times is None or times.dtype.kind in "SU":
            return 0
        return int(
            (np.nan_to_num(times, nan=np.inf) if times.dtype.kind == "f" else times).argmin()
        )
