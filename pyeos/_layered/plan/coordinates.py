"""The coordinates of a result.

They are the run's coordinates, but a model's attributes often break the CF conventions, or name
variables that the result lacks. So only a few attributes are kept, and only where they are true.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, is_unit_of
from ..._core.arrays.names import attributes
from ..._core.units import is_udunits
from ..._files.series.window import load
from ..._files.variables.stored import Axis
from ..._files.variables.times import calendar
from ..._ocean.evidence import or_raise
from ..._ocean.run import Run
from ..._ocean.water.position import without_fill
from ..integrals.area_means import REGION_DIM, Averaging

BOUNDS_DIM = "bnds"  # The dimension of the start and the end of each record
CORIOLIS_NAME = "coriolis_parameter"  # The name of that coordinate, and its standard name
# The pressure surfaces of a grid have this comment. Without it, a column may be a short cast.
ENDS_AT_FLOOR = "A column without a gap has values down to the sea floor"
_KEPT_ATTRIBUTES = (
    "long_name",
    "standard_name",
    "units",
    "calendar",
    "axis",
    "positive",
    "cartesian_axis",
    "time_origin",
)
# A standard name is kept only if it is one of these, and the units are of the quantity beside it.
_QUANTITY_OF_STANDARD_NAME = {
    "latitude": "latitude",
    "longitude": "longitude",
    **dict.fromkeys(["depth", "height", "altitude"], "length"),
    **dict.fromkeys(["projection_x_coordinate", "projection_y_coordinate"], "length"),
    **dict.fromkeys(["sea_water_pressure", "sea_water_pressure_due_to_sea_water"], "pressure"),
}
_PLAIN_DEGREES = ("degree", "degrees")


class Coordinate(NamedTuple):
    """A coordinate variable, all of whose values are in memory."""

    dims: tuple[str, ...]
    values: Array
    attrs: dict[str, Any]


def bounds_name(dim: str) -> str:
    """Return the name of the variable that holds the bounds of a dimension's records."""
    return f"{dim}_{BOUNDS_DIM}"


def run_coordinates(run: Run) -> dict[str, Coordinate]:
    """Return the coordinate of each dimension that has one, the position, and any dates."""
    coordinates = {}
    for axis in run.labels:
        if axis.dim and axis.values is not None:
            attrs = _true_attributes(axis.dim, axis.attrs, run) | _valid_range(axis)
            coordinates[axis.dim] = Coordinate((axis.dim,), axis.values, attrs)
            if axis.dim in run.grid.times and axis.bounds is not None:
                attrs["bounds"] = bounds_name(axis.dim)
                coordinates[attrs["bounds"]] = Coordinate((axis.dim, BOUNDS_DIM), axis.bounds, {})

    for role, units, stored in (
        ("latitude", "degrees_north", run.position.latitude),
        ("longitude", "degrees_east", run.position.longitude),
    ):
        if stored is None or run.grid.vertical in stored.sizes:
            continue
        attrs = {"standard_name": role, "units": units}
        if stored.name in coordinates:  # On a regular grid it is a dimension's coordinate
            attrs = coordinates[stored.name].attrs | attrs
            coordinates[stored.name] = Coordinate((stored.name,), load(stored), attrs)
        elif role not in coordinates:
            coordinates[role] = Coordinate(tuple(stored.sizes), without_fill(load(stored)), attrs)

    dates = run.dates
    if dates and dates.name not in coordinates and " since " in dates.text("units"):
        attrs = _true_attributes(dates.name, dates.attrs, run)
        attrs.pop("axis", None)  # The dates of profiles are not the coordinate of a dimension
        coordinates[dates.name] = Coordinate(tuple(dates.sizes), load(dates), attrs)
    return coordinates


def level_coordinates(run: Run, dim: str, pressures: Sequence[float]) -> dict[str, Coordinate]:
    """Return the coordinate of pressure surfaces, with what a transport needs to know of the run.

    Coordinates stay with a variable when it is cut out of a result, as global attributes do not.
    """
    attrs = attributes("p") | {"positive": "down", "axis": "Z"}
    is_of_grid = len(run.grid.map_dims) > 1 or or_raise(run.column).extent.floor is not None
    if is_of_grid and not run.water.measured:
        attrs["comment"] = ENDS_AT_FLOOR
    coordinates = {dim: Coordinate((dim,), np.array(pressures), attrs)}
    if own := run.find_own_coriolis():
        attrs = {"standard_name": CORIOLIS_NAME, "units": "s-1", "comment": own.source}
        coordinates[CORIOLIS_NAME] = Coordinate(own.dims, own.values, attrs)
    return coordinates


def region_coordinate(averaging: Averaging) -> Coordinate:
    """Return the labels of the regions, with their names if a map of numbers names them all."""
    mask, numbers = averaging.regions, np.array(averaging.region_labels)
    if mask is None:
        return Coordinate((REGION_DIM,), numbers, {"long_name": "region"})
    attrs: dict[str, Any] = {"long_name": f"region, as numbered by {mask.name}"}
    # The mask's flag_values may be integers, floats or text, so they are all read as text.
    flag_text = " ".join(map(str, np.ravel(mask.attrs.get("flag_values", "")))).replace(".0", "")
    flag_values = map(float, re.findall(r"-?\d+", flag_text))
    names = dict(zip(flag_values, str(mask.attrs.get("flag_meanings", "")).split(), strict=False))
    if set(numbers) <= names.keys():
        meanings = " ".join(names[number] for number in numbers)
        attrs |= {"flag_values": numbers, "flag_meanings": meanings}
    return Coordinate((REGION_DIM,), numbers, attrs)


def _true_attributes(name: str, in_files: Mapping[str, Any], run: Run) -> dict[str, Any]:
    """Return the attributes to keep of a coordinate, with a standard name if one surely applies."""
    attrs = {
        key: in_files[key].strip()
        for key in _KEPT_ATTRIBUTES
        if isinstance(in_files.get(key), str) and in_files[key].strip()
    }
    units, standard_name = attrs.get("units", ""), attrs.pop("standard_name", "")
    attrs.setdefault("long_name", name)
    if " since " in units:
        return attrs | {"standard_name": "time", "calendar": calendar(in_files)}
    attrs.pop("calendar", None)
    if units and not is_udunits(units):
        del attrs["units"]

    if name == run.grid.vertical:
        if is_unit_of(units, "length") and "positive" in attrs:
            attrs["positive"] = attrs["positive"].lower()
            return attrs | {"standard_name": "depth" if attrs["positive"] == "down" else "height"}
        if not is_unit_of(units, "pressure"):  # Other values, such as sigma, only label the levels
            return {key: value for key, value in attrs.items() if key not in ("axis", "positive")}

    # Units such as degrees_north show what a coordinate is, but plain degrees do not.
    has_direction = units.lower().startswith("degree") and units.lower() not in _PLAIN_DEGREES
    for role in ("latitude", "longitude"):
        if has_direction and is_unit_of(units, role):
            standard_name = role
    quantity = _QUANTITY_OF_STANDARD_NAME.get(standard_name)
    if quantity and is_unit_of(units, quantity):
        return attrs | {"standard_name": standard_name}
    attrs.pop("axis", None)
    return attrs


def _valid_range(axis: Axis) -> dict[str, Any]:
    """Return valid_min and valid_max in the coordinate's type, if they hold all its values."""
    limits = {}
    for key in ("valid_min", "valid_max"):
        limit = np.ravel(axis.attrs.get(key, []))
        if limit.dtype.kind in "fiu" and len(limit) == 1:
            limits[key] = np.float64(limit[0])
    values = axis.values
    if not limits or values is None or values.dtype.kind != "f":
        return {}
    low, high = limits.get("valid_min", -np.inf), limits.get("valid_max", np.inf)
    return limits if low <= values.min() and values.max() <= high else {}
