"""Finds the latitude and longitude of a run's columns."""

import re

import numpy as np

from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.water.position import Position
from ..variables.conventions import Role
from ..variables.files import Files
from .measurements import find_flags

# A variable that no file has can be known only by its name, such as geolat_t, TLAT or lat_rho.
_NAME_OF_LATITUDE = re.compile(r"(\w+_|geo|[a-z])?lat(itude)?(_\w+|[a-z])?|gphit", re.IGNORECASE)
_PLAIN_NAMES = {"lat", "latitude"}
_NOMINAL_LATITUDE = "h point nominal latitude"  # MOM6's long name for its axis
_SOUTH_OF_ANY_CAP = 60.0  # Tripolar grids are regular up to this latitude, at least [degrees].


def find_position(files: Files, cartesian: bool = False) -> Position:
    """Return the columns' position on the Earth, which is empty if the grid is Cartesian.

    On such a grid a model writes metres under the names of latitude and longitude. It is known by
    the model's saying that it is `cartesian`, or by the values. --latitude overrules both.
    """
    may_be_metres = "latitude" not in files.options
    if cartesian and may_be_metres:
        return Position(is_cartesian=True)
    latitude, longitude = _find_degrees(files, "latitude"), _find_degrees(files, "longitude")
    names_of_model = files.conventions.names.get("latitude", "").split()
    if may_be_metres and latitude and latitude.name in names_of_model and _is_in_metres(latitude):
        return Position(is_cartesian=True)
    if latitude and may_be_metres:
        _note_nominal_axes(files, latitude)
    flags = find_flags(files, latitude, longitude, extra_flag="POSITION_QC")
    return Position(latitude, longitude, flags)


def _note_nominal_axes(files: Files, latitude: Stored) -> None:
    """Note that the true positions are absent, if the files say that an axis only stands for them.

    On a tripolar or a rotated grid, the axes give the position along only one row and one column.
    """
    if list(latitude.sizes) != [latitude.name] or len(files.grid.map_dims) < 2:
        return
    absent = [
        name
        for name in files.lead.text("coordinates").split()
        if name not in files.catalog.variables and _NAME_OF_LATITUDE.fullmatch(name)
    ]
    if {latitude.name.lower(), *map(str.lower, absent)} <= _PLAIN_NAMES:
        absent = []  # The axis has only been renamed
    is_nominal = latitude.text("long_name") == _NOMINAL_LATITUDE
    if not absent and is_nominal and (sample_values(latitude) > _SOUTH_OF_ANY_CAP).any():
        absent = files.conventions.names.get("latitude", "").split()
    if absent:
        files.unused["true position"] = (
            f"the true latitude {absent[0]!r} of {files.lead.label}, which no file has. The axis "
            f"{latitude.name!r} stands in for it. Where the grid is not regular, as in a tripolar "
            "cap, currents may then point tens of degrees wrong, and regions and areas from the "
            "axes are wrong too; add the grid file"
        )


def _is_in_metres(latitude: Stored) -> bool:
    """Return whether a latitude has several values beyond the poles. One may be a fill value."""
    values = sample_values(latitude)
    return len(np.unique(values[abs(values) > 90])) > 1


def _find_degrees(files: Files, role: Role) -> Stored | None:
    """Return the latitude or the longitude, or note why not, even if it is only on another grid."""
    variable = files.find_unless_ambiguous(role)
    if variable is None and (reason := files.why_unusable(role)):
        files.note_unused(role, reason)
    return variable
