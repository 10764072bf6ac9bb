"""What a MOM6 run states of its horizontal grid and of its rotation.

The axes of a Cartesian grid are in kilometres, metres or degrees, and a degree is then equally long
everywhere. The Coriolis parameter is written at the corners of the cells. `ROTATION` makes it that
of a sphere, or else F_0 + BETA (y - BETA_LAT_REF). By default, the two ends of x are joined.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..._core import conversion, is_unit_of
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._finding.areas.metrics import (
    Coriolis,
    StatedMetrics,
    beta_plane,
    plane_dims,
    spacing_of_centres,
)
from ..._finding.variables.files import Files
from ..._ocean.water.position import Position
from .parameters import Parameters

_OMEGA = 7.2921e-5  # The default [rad/s]
_RADIUS = 6.378e6  # The default [m]
_CORNER_DIMS = {"yq": "Y", "latq": "Y", "xq": "X", "lonq": "X"}


def find_stated_metrics(
    files: Files, position: Position, *, parameters: Parameters
) -> StatedMetrics:
    """Return the metrics that the run's parameters and its grid's files state."""
    stated = StatedMetrics(advice="add MOM_parameter_doc.all or ocean_geometry.nc")
    if (dims := plane_dims(files)) is None:
        return stated
    radius = parameters.number("RAD_EARTH", _RADIUS)
    y, y_scale = position.latitude, float(np.radians(radius))
    if parameters.paths:
        stated = replace(
            stated,
            source=f"{parameters.paths[0].name}, or MOM6's default",
            radius=radius,
            rotation_rate=parameters.number("OMEGA", _OMEGA),
            periodic=_periodic(files, parameters, dims),
        )
    if position.is_cartesian:
        x_axis, y_axis = map(files.lead.axis, dims)
        units = y_axis.attrs.get("units")
        if is_unit_of(units, "length"):
            y_scale = float(conversion(units, "length", dims[1])(1.0))
        has_scale = is_unit_of(units, "length") or str(units).startswith("degree")
        if has_scale and x_axis.values is not None and y_axis.values is not None:
            y = Stored.of(dims[1], dims[1:], y_axis.values, files.lead.path)
            stated = replace(
                stated,
                x=spacing_of_centres(dims[0], y_scale * x_axis.values, y.path),
                y=spacing_of_centres(dims[1], y_scale * y_axis.values, y.path),
                source=f"the axes {dims[0]} and {dims[1]}",
            )
    found = _by_parameters(parameters, y, y_scale, is_cartesian=position.is_cartesian)
    if position.is_cartesian:
        found = _from_corners(files, dims) or found
    return replace(stated, coriolis=found)


def _periodic(files: Files, parameters: Parameters, dims: tuple[str, str]) -> str:
    """Return the axes whose ends the model joins, if the files hold all of their cells."""
    sizes = parameters.number("NIGLOBAL", 0), parameters.number("NJGLOBAL", 0)
    return "".join(
        axis
        for axis, dim, size in zip("XY", dims, sizes, strict=True)
        if parameters.is_true(f"REENTRANT_{axis}", default=axis == "X")
        and size == files.grid.sizes[dim]
    )


def _by_parameters(
    parameters: Parameters, y: Stored | None, y_scale: float, *, is_cartesian: bool
) -> Coriolis | None:
    """Return the Coriolis parameter, or None if it is that of the run's latitude, or unknown."""
    if y is None or not parameters.paths:
        return None
    source = parameters.source("ROTATION")
    if parameters.text("ROTATION").startswith("beta"):
        beta = parameters.number("BETA", 0)
        f0 = parameters.number("F_0", 0) - beta * y_scale * parameters.number("BETA_LAT_REF", 0)
        return beta_plane(f0, beta, y, source, y_scale)
    if is_cartesian and parameters.text("AXIS_UNITS", "degrees").startswith("d"):
        values = 2 * parameters.number("OMEGA", _OMEGA) * np.sin(np.radians(load(y)))
        return Coriolis(Stored.of("f", list(y.sizes), values, y.path), "of y as a latitude", source)
    return None


def _from_corners(files: Files, dims: tuple[str, str]) -> Coriolis | None:
    """Return the mean of the Coriolis parameter at each cell's corners, if the files hold that."""
    stored = files.as_in_files("Coriolis") or files.as_in_files("f")
    if stored is None or [_CORNER_DIMS.get(dim) for dim in stored.sizes] != ["Y", "X"]:
        return None
    values = load(stored)
    for dim in reversed(dims):
        size = files.grid.sizes[dim]
        if len(values) == size:  # Without symmetric memory, the first row of corners is left out.
            values = np.concatenate([2 * values[:1] - values[1:2], values])
        if len(values) != size + 1:
            return None
        values = (values[1:] + values[:-1]).T / 2
    text = f"{stored.name}, averaged from the corners"
    return Coriolis(Stored.of("f", dims[::-1], values, stored.path), text, Path(stored.path).name)
