"""The area of each column, for means: from the files, or from a regular grid."""

import numpy as np

from .._core import Array
from .._files.stored import Stored
from .._files.window import load
from .._ocean.run import Run


def area_factors(run: Run) -> tuple[Stored, ...]:
    """Return variables whose product is proportional to area, or none if that is unknown."""
    if run.area is not None:
        return (run.area,)
    grid, lat, lon = run.grid, run.position.latitude, run.position.longitude
    if lat is None or lon is None or len(grid.map_dims) < 2:
        return ()
    along = [_along_one(stored) for stored in (lat, lon)]
    if along[0] is None or along[1] is None or {along[0][0], along[1][0]} != set(grid.map_dims):
        return ()
    (y, lats), (x, lons) = along[0], along[1]
    edges = (
        np.sin(np.radians(np.clip(cell_edges(lats), -90, 90))),
        cell_edges(np.unwrap(lons, period=360)),
    )
    widths = [np.diff(side) for side in edges]
    if not all((width > 0).all() or (width < 0).all() for width in widths):
        return ()
    return (
        Stored.of("the regular grid's", [y], abs(widths[0]), lat.path, "area"),
        Stored.of("width in longitude", [x], abs(widths[1]), lon.path),
    )


def _along_one(stored: Stored) -> tuple[str, Array] | None:
    """Return the one dimension along which a coordinate varies, and its values there."""
    values = load(stored)
    varying = [k for k in range(values.ndim) if not (np.ptp(values, k) <= 1e-5).all()]
    if len(varying) != 1:
        return None
    line = np.moveaxis(values, varying[0], 0)
    return list(stored.sizes)[varying[0]], line.reshape(len(line), -1)[:, 0]


def cell_edges(centres: Array) -> Array:
    """Return the n + 1 points halfway between some centres, and as far beyond the ends."""
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return np.asarray((padded[:-1] + padded[1:]) / 2)
