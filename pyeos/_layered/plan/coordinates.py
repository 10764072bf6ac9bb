"""The coordinates of a result: the run's own, with no attribute that would be untrue of them."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, is_unit_of
from ..._core.units import is_udunits
from ..._files.series.window import load
from ..._files.variables.stored import Axis
from ..._files.variables.times import calendar
from ..._ocean.run import Run
from ..._ocean.water.position import without_fill
from ..integrals.area_means import REGION, Averaging

ENDS = "bnds"  # The dimension of the start and the end of each record
_KEPT = (
    "long_name",
    "standard_name",
    "units",
    "calendar",
    "axis",
    "positive",
    "cartesian_axis",
    "time_origin",
)
# The standard names that are kept, and the kind of unit that each needs.
_KINDS = {
    "latitude": "latitude",
    "longitude": "longitude",
    **dict.fromkeys(["depth", "height", "altitude"], "length"),
    **dict.fromkeys(["projection_x_coordinate", "projection_y_coordinate"], "length"),
    **dict.fromkeys(["sea_water_pressure", "sea_water_pressure_due_to_sea_water"], "pressure"),
}


class Coordinate(NamedTuple):
    """A variable that is held whole."""

    dims: tuple[str, ...]
    values: Array
    attrs: dict[str, Any]


def coordinates(run: Run) -> dict[str, Coordinate]:
    """Return the coordinate of each dimension that has one, then latitude and longitude."""
    found = {}
    for axis in run.labels:
        if axis.dim and axis.values is not None:
            attrs = _attributes(axis.dim, axis.attrs, run) | _range(axis)
            found[axis.dim] = Coordinate((axis.dim,), axis.values, attrs)
            if axis.dim in run.grid.times and axis.bounds is not None:
                attrs["bounds"] = f"{axis.dim}_{ENDS}"
                found[attrs["bounds"]] = Coordinate((axis.dim, ENDS), axis.bounds, {})
    position = (
        ("latitude", "degrees_north", run.position.latitude),
        ("longitude", "degrees_east", run.position.longitude),
    )
    for role, units, stored in position:
        attrs = {"standard_name": role, "units": units}
        if stored is None or run.grid.vertical in stored.sizes:
            continue
        if stored.name in found:
            found[stored.name] = Coordinate(
                (stored.name,), load(stored), {**found[stored.name].attrs, **attrs}
            )
        elif role not in found:
            found[role] = Coordinate(tuple(stored.sizes), without_fill(load(stored)), attrs)
    dates = run.dates
    if dates and dates.name not in found and " since " in dates.text("units"):
        attrs = _attributes(dates.name, dates.attrs, run)
        attrs.pop("axis", None)
        found[dates.name] = Coordinate(tuple(dates.sizes), load(dates), attrs)
    return found


def region_coordinate(averaging: Averaging) -> Coordinate:
    """Return the numbers of the regions, with the names that their mask gives them."""
    assert averaging.regions
    own, labels = averaging.regions.attrs, np.array(averaging.labels)
    attrs: dict[str, Any] = {"long_name": f"region, as numbered by {averaging.regions.name}"}
    numbers = re.findall(
        r"-?\d+", " ".join(map(str, np.ravel(own.get("flag_values", "")))).replace(".0", "")
    )
    names = dict(zip(map(float, numbers), str(own.get("flag_meanings", "")).split(), strict=False))
    if set(labels) <= names.keys():
        attrs |= {"flag_values": labels, "flag_meanings": " ".join(names[x] for x in labels)}
    return Coordinate((REGION,), labels, attrs)


def _attributes(dim: str, own: Mapping[str, Any], run: Run) -> dict[str, Any]:
    attrs = {
        key: own[key].strip() for key in _KEPT if isinstance(own.get(key), str) and own[key].strip()
    }
    units, standard = attrs.get("units", ""), attrs.pop("standard_name", "")
    attrs.setdefault("long_name", dim)
    if " since " in units:
        return attrs | {"standard_name": "time", "calendar": calendar(own)}
    attrs.pop("calendar", None)
    if units and not is_udunits(units):
        del attrs["units"]
    if dim == run.grid.vertical:
        if is_unit_of(units, "length") and "positive" in attrs:
            attrs["positive"] = attrs["positive"].lower()
            return attrs | {"standard_name": "depth" if attrs["positive"] == "down" else "height"}
        if not is_unit_of(units, "pressure"):  # Such values, as of sigma, only label the levels
            return {key: x for key, x in attrs.items() if key not in ("axis", "positive")}
    for role in ("latitude", "longitude"):
        has_direction = units.lower().removeprefix("degree") not in (units.lower(), "", "s")
        if has_direction and is_unit_of(units, role):
            standard = role
    if standard in _KINDS and is_unit_of(units, _KINDS[standard]):
        return attrs | {"standard_name": standard}
    attrs.pop("axis", None)
    return attrs


def _range(axis: Axis) -> dict[str, Any]:
    """Return a coordinate's valid range in its new type, if that still holds all of it."""
    given = {
        key: np.ravel(axis.attrs[key]) for key in ("valid_min", "valid_max") if key in axis.attrs
    }
    limits = {
        key: np.float64(x[0]) for key, x in given.items() if x.dtype.kind in "fiu" and len(x) == 1
    }
    values = axis.values
    if not limits or values is None or values.dtype.kind != "f":
        return {}
    low, high = limits.get("valid_min", -np.inf), limits.get("valid_max", np.inf)
    holds = low <= values.min() and values.max() <= high
    return limits if holds else {}
