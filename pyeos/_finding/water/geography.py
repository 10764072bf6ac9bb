"""Finds the latitude and longitude of a run's columns."""

import numpy as np

from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.water.position import Position
from ..variables.conventions import Role
from ..variables.files import Files
from .measurements import find_flags


def find_position(files: Files, cartesian: bool = False) -> Position:
    """Return the columns' position on the Earth, which is empty if the grid is Cartesian.

    On such a grid a model writes metres under the names of latitude and longitude. It is known by
    the model's saying that it is `cartesian`, or by the values. --latitude overrules both.
    """
    may_be_metres = "latitude" not in files.options
    if cartesian and may_be_metres:
        return Position()
    latitude, longitude = _find_degrees(files, "latitude"), _find_degrees(files, "longitude")
    names_of_model = files.conventions.names.get("latitude", "").split()
    if may_be_metres and latitude and latitude.name in names_of_model and _is_in_metres(latitude):
        return Position()
    flags = find_flags(files, latitude, longitude, extra_flag="POSITION_QC")
    return Position(latitude, longitude, flags)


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
