"""The distances between a run's columns, and the Coriolis parameter, which currents need.

The columns lie on a `Sphere` or on a `Plane`. Either gives the steps from each column to its four
neighbours, in the order of `_blocks/neighbours.py`. A step has two components in metres, which are
eastward and northward on a sphere, and along x and y on a plane.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..._blocks.neighbours import Neighbours
from ..._core import Array
from ..._core.sections import coriolis
from ..._files.variables.stored import Stored
from ..evidence import Assumption
from .position import without_fill

EQUATORIAL_BAND = 3.0  # Nearer the equator than this, the flow is not geostrophic [degrees]
# A stated f must be as large as the Earth's at the edge of that band, but for rounding [1/s].
LEAST_CORIOLIS = 0.999 * float(coriolis(np.array(EQUATORIAL_BAND)))
MAX_CORIOLIS = 0.1  # A larger value is in other units, or is a fill value [1/s]

# This gives a variable in some columns, and then in their further neighbours, and then one NaN.
ReadMap = Callable[[Stored], Array]


@dataclass(frozen=True)
class Sphere:
    """Columns at longitudes and latitudes."""

    longitude: Stored
    latitude: Stored
    radius: float  # [m]
    period: float | None = None  # The width of a sector whose two ends a model joins [degrees]

    def steps(self, read: ReadMap, neighbours: Array) -> Array:
        """Return the steps as (2, 4, columns). Each is tangent, and as long as its arc [m]."""
        lon, lat = (np.radians(without_fill(read(x))) for x in (self.longitude, self.latitude))
        sine, cosine = np.sin(lat), np.cos(lat)
        own = slice(neighbours.shape[1])
        steps = np.empty((2, *neighbours.shape))
        for side, other in enumerate(neighbours):
            turn = lon[other] - lon[own]
            if self.period:
                turn -= np.radians(self.period) * np.round(turn / np.radians(self.period))
            other_sine, other_cosine = sine[other], cosine[other]
            in_meridian = other_cosine * np.cos(turn)
            east = other_cosine * np.sin(turn)
            north = cosine[own] * other_sine - sine[own] * in_meridian
            up = sine[own] * other_sine + cosine[own] * in_meridian
            level = np.sqrt(east**2 + north**2)
            stretch = self.radius * np.arctan2(level, up) / level
            steps[0, side], steps[1, side] = stretch * east, stretch * north
        return steps


@dataclass(frozen=True)
class Spacing:
    """The distances along one of the grid lines of a plane."""

    variable: Stored
    # The variable is each cell's width [m], or its reciprocal, or the step to the next cell [m].
    # That step is negative if the coordinate falls along the line.
    kind: Literal["width", "inverse", "to_next"] = "width"

    def steps(self, read: ReadMap, before: Array, after: Array) -> tuple[Array, Array]:
        """Return the steps to the previous and the next cell, which are at these indices [m]."""
        values = read(self.variable)
        if self.kind == "to_next":
            return -values[before], values[: len(after)]
        widths = 1 / values if self.kind == "inverse" else values
        widths = np.where(widths > 0, widths, np.nan)
        own = widths[: len(after)]
        return -(own + widths[before]) / 2, (own + widths[after]) / 2


@dataclass(frozen=True)
class Plane:
    """Columns on an orthogonal grid whose distances a model states."""

    x: Spacing
    y: Spacing
    has_x_first: bool  # Whether the dimension of x comes before that of y
    angle: Stored | None = None  # From the x-axis to the grid's x-lines, anticlockwise [radians]

    def steps(self, read: ReadMap, neighbours: Array) -> Array:
        """Return the steps as (2, 4, columns) [m]."""
        steps = np.zeros((2, *neighbours.shape))
        for component, spacing in enumerate((self.x, self.y)):
            line = component if self.has_x_first else 1 - component
            sides = slice(2 * line, 2 * line + 2)
            steps[component, sides] = spacing.steps(read, *neighbours[sides])
        if self.angle is None:
            return steps
        angle, (x, y) = read(self.angle)[: neighbours.shape[1]], steps
        sine, cosine = np.sin(angle), np.cos(angle)
        return np.stack([cosine * x - sine * y, sine * x + cosine * y])


@dataclass(frozen=True)
class Rotation:
    """What gives the Coriolis parameter: a variable of it, or else a latitude and a rate."""

    variable: Stored  # [1/s], or [degrees] if there is a rate
    rate: float | None = None  # [rad/s]

    def coriolis(self, read: ReadMap) -> Array:
        """Return the Coriolis parameter, with NaN where it is too small for geostrophy [1/s]."""
        values = read(self.variable)
        if self.rate is None:
            return np.where(abs(values) >= LEAST_CORIOLIS, values, np.nan)
        lat = np.where((abs(values) >= EQUATORIAL_BAND) & (abs(values) <= 90), values, np.nan)
        return np.asarray(2 * self.rate * np.sin(np.radians(lat)))


class OwnCoriolis(NamedTuple):
    """A Coriolis parameter that the latitude and the Earth's rotation would not give."""

    dims: tuple[str, ...]
    values: Array  # [1/s]. It is one NaN if the run's Coriolis parameter is not known.
    source: str  # What gives it, or why it is not known


@dataclass(frozen=True)
class Metrics:
    """All that currents need to know of a run's map."""

    surface: Sphere | Plane
    rotation: Rotation
    neighbours: Neighbours
    evidence: tuple[Assumption, ...]
