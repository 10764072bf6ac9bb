"""Finds the latitude and longitude of a run's columns."""

import numpy as np

from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.water.position import Position
from ..variables.conventions import Role
from ..variables.files import Files
from .measurements import find_flags


def find_position(files: Files, cartesian: bool = False) -> Position:
    """Return the position. On a Cartesian grid a model writes metres under the same labels."""
    if cartesian and "latitude" not in files.options:
        return Position()
    latitude, longitude = _degrees(files, "latitude"), _degrees(files, "longitude")
    if latitude and latitude.name in files.conventions.names.get("latitude", "").split():
        beyond = sample_values(latitude)
        if len(np.unique(beyond[abs(beyond) > 90])) > 1 and "latitude" not in files.options:
            return Position()
    flags = find_flags(files, latitude, longitude, also="POSITION_QC")
    return Position(latitude, longitude, flags)


def _degrees(files: Files, role: Role) -> Stored | None:
    found = files.find_if_clear(role)
    if found is None and (reason := files.why_unusable(role)):
        files.note_unused(role, reason)
    return found
