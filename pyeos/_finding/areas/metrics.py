"""Finds the distances between columns, their neighbours and the Coriolis parameter.

The method, in `find_metrics`
-----------------------------
1. A model's module says what its run states, in `StatedMetrics`.
2. Columns that have longitudes and latitudes lie on a sphere. But some models move the water by the
   widths of their cells, and use the positions only as labels. If those widths are not the Earth's,
   as in NEMO's gyre, the grid is a plane.
3. Any other grid is a plane, whose distances are the model's, or those of two axes in units of
   length. A plane is periodic only where the run says so.
4. The Coriolis parameter is the user's, the model's, or a variable with CF's standard name, or else
   follows from the latitude. Without any of these, the run is refused.

Transport needs only the last of these, on any grid, which `find_own_coriolis` gives.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._blocks.neighbours import NO_CELL, Neighbours, Tile, cell_numbers
from ..._core import Array, InputError, conversion, is_unit_of, listing
from ..._core.sections import EARTH_RADIUS, coriolis
from ..._files.series.window import load, sample_indices
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption, or_error
from ..._ocean.water.metrics import (
    LEAST_CORIOLIS,
    MAX_CORIOLIS,
    Metrics,
    OwnCoriolis,
    Plane,
    Rotation,
    Spacing,
    Sphere,
)
from ..._ocean.water.position import Position, without_fill
from ..._ocean.water.sphere import length, unit_vectors
from ..._ocean.water.water import Water
from ..variables.files import Files
from .tiles import neighbours_on_sphere

_EARTH_RATE = float(coriolis(np.array(90.0))) / 2  # [rad/s]
_SAME_CORIOLIS = 1e-3 * _EARTH_RATE  # A run's f is the Earth's if it is within this [1/s].
_STANDARD_NAME = "coriolis_parameter"
_NAME_OF_AXIS = {
    "X": re.compile(r"x[a-z]?|(xi?|east\w*)(_.*)?|.*_x(_.*)?", re.IGNORECASE),
    "Y": re.compile(r"y[a-z]?|(y|eta|north\w*)(_.*)?|.*_y(_.*)?", re.IGNORECASE),
}
# Widths are the Earth's if their median and their spread about it are within these shares.
_MAX_MISFIT_OF_MEDIAN, _MAX_SPREAD = 0.02, 0.05
_SHARES_OF_SPREAD = 0.1, 0.5, 0.9  # The extremes are left out, as they may be of land or straits.
_MAX_SPREAD_OF_ANGLE = 1e-2  # Grid lines that vary by less than this are parallel [radians]
_SAME_STEP = 1e-3  # Steps that differ by a smaller share are equal, but for rounding
_MIN_PERIODIC_CELLS = 3  # With fewer, a cell's two neighbours would be the same


class Coriolis(NamedTuple):
    """The Coriolis parameter as a run states it."""

    variable: Stored  # [1/s]
    text: str
    source: str


@dataclass(frozen=True, kw_only=True)
class StatedMetrics:
    """What a run states of its grid and its rotation. Whatever it does not state is left out."""

    source: str = ""  # Where the numbers below are stated
    coriolis: Coriolis | None = None
    rotation_rate: float | None = None  # [rad/s]
    radius: float | None = None  # [m]
    x: Spacing | None = None
    y: Spacing | None = None
    angle: Stored | None = None  # As in `Plane`
    periodic: str = ""  # It holds "X" or "Y" if the model joins the two ends of that axis.
    neighbours: Neighbours | None = None  # Those of a plane that is made of several facets
    advice: str = ""  # What the user might add, if the above are not enough


def coriolis_variable(files: Files, *names: str) -> Coriolis | None:
    """Return the first of some variables that is a Coriolis parameter at the cells' centres."""
    variable = static_map(files, *names)
    return Coriolis(variable, variable.name, Path(variable.path).name) if variable else None


def beta_plane(f0: float, beta: float, y: Stored, source: str, y_scale: float = 1) -> Coriolis:
    """Return f0 + beta y, where `y_scale` is the length of one unit of y [m]."""
    if beta == 0:
        return Coriolis(Stored.of("f", (), f0, y.path), f"{f0:.6g} 1/s", source)
    scaled = y.scaled(times=beta * y_scale)
    convert = scaled.convert._replace(plus=f0 + beta * y_scale * y.convert.plus)
    return Coriolis(replace(scaled, convert=convert, role=""), f"{f0:.6g} + {beta:.6g} y", source)


def static_map(files: Files, *names: str) -> Stored | None:
    """Return the first of some variables that fits the grid, without levels or times."""
    variable = files.first_usable(*names, static=True, without_levels=True)
    if variable is None or files.vertical in variable.sizes:
        return None
    return files.first_record(variable)


def stated_widths(
    files: Files, x_name: str, y_name: str, *, inverse: bool = False
) -> StatedMetrics:
    """Return the metrics of a model that writes its cells' widths, or their reciprocals [m]."""
    x, y = static_map(files, x_name), static_map(files, y_name)
    if x is None or y is None:
        return StatedMetrics()
    x_spacing, y_spacing = (Spacing(each, "inverse" if inverse else "width") for each in (x, y))
    source = f"{x_name} and {y_name} in {Path(x.path).name}"
    return StatedMetrics(source=source, x=x_spacing, y=y_spacing)


def spacing_of_centres(dim: str, centres: Array, path: str) -> Spacing:
    """Return the spacing of cells at some coordinates [m].

    The step from the last cell round to the first is known only if the two ends are spaced alike.
    """
    steps = np.diff(centres.astype(float))
    has_even_ends = len(steps) > 0 and np.isclose(steps[0], steps[-1], rtol=_SAME_STEP, atol=0)
    to_next = np.append(steps, steps[0] if has_even_ends else np.nan)
    return Spacing(Stored.of("spacing", [dim], to_next, path), "to_next")


def plane_dims(files: Files) -> tuple[str, str] | None:
    """Return the dimensions of x and of y, if their names or labels tell them apart."""
    dims = [dim for dim in files.grid.across if dim not in files.grid.times]
    by_axis = {axis: [dim for dim in dims if _axis_of(files, dim) == axis] for axis in "XY"}
    if any(len(found) != 1 for found in by_axis.values()):
        return None
    return by_axis["X"][0], by_axis["Y"][0]


def _axis_of(files: Files, dim: str) -> str | None:
    stated = files.conventions.axis(dim)
    return str(stated).upper() if stated else axis_by_labels(dim, files.lead.axis(dim).attrs)


def axis_by_labels(dim: str, attrs: Mapping[str, Any]) -> str | None:
    """Return the axis, such as "X", that a dimension's attributes or its name show it to be."""
    if stated := attrs.get("axis") or attrs.get("cartesian_axis"):
        return str(stated).upper()
    names = str(attrs.get("standard_name", "")), dim
    matches = (axis for x in names for axis, form in _NAME_OF_AXIS.items() if form.fullmatch(x))
    return next(matches, None)


@np.errstate(all="ignore")  # Land may hold anything.
def find_metrics(
    files: Files,
    water: Water,
    position: Position,
    of_model: Callable[[Files, Position], StatedMetrics] | None,
) -> Metrics:
    """Return the metrics of a regular or a curvilinear grid. Refuse any other grid."""
    grid, lon, lat = files.grid, position.longitude, position.latitude
    position_sizes = (lon.sizes if lon else {}) | (lat.sizes if lat else {})
    sizes = {dim: size for dim, size in grid.across.items() if dim in position_sizes}
    is_track = grid.has_time(sizes) or grid.vertical in position_sizes
    is_line = lon and lat and len(sizes) == 1
    if is_track or is_line or len(grid.map_dims) < 2:
        kind = "profiles" if water.measured else "an unstructured mesh, or a section"
        raise InputError(
            f"{grid.label} is of {kind}, along {listing(sizes or grid.map_dims)}, and velocity "
            "needs a regular or a curvilinear grid; for a section, use the function "
            "pyeos.geostrophic_velocity"
        )
    stated = of_model(files, position) if of_model else StatedMetrics()
    surface: Sphere | Plane
    if lon and lat and sizes and _widths_are_of_earth(files, lon, lat, stated):
        surface, neighbours, of_distances = _sphere(files, lon, lat, sizes, stated)
    else:
        if lon and lat and sizes and not stated.angle:
            stated = replace(stated, angle=_angle_of_labels(files, lon, lat))
        surface, neighbours, of_distances = _plane(files, stated)
    rotation, of_rotation = _rotation(files, lat, stated)
    if extra_dims := rotation.variable.sizes.keys() - set(neighbours.dims):
        raise InputError(
            f"{rotation.variable.label} gives the Coriolis parameter, but varies along "
            f"{listing(sorted(extra_dims))}, unlike the grid; select one map"
        )
    return Metrics(surface, rotation, neighbours, (of_distances, of_rotation))


def _sphere(
    files: Files, lon: Stored, lat: Stored, sizes: Mapping[str, int], stated: StatedMetrics
) -> tuple[Sphere, Neighbours, Assumption]:
    radius = stated.radius or EARTH_RADIUS
    text, source = f"on a sphere of {radius / 1000:.6g} km", "the Earth's"
    dims = plane_dims(files) if "X" in stated.periodic and len(sizes) == 2 else None
    if dims and (period := _period_of_sector(lon, *dims)):
        neighbours = _lattice(sizes, periodic_dims=[dims[0]])
        text += f", periodic over {period:.6g} degrees of longitude"
    else:
        period, neighbours = None, neighbours_on_sphere(lon, lat, sizes, files.conventions.facets)
    evidence = Assumption("distances", text, stated.source if stated.radius else source)
    return Sphere(lon, lat, radius, period), neighbours, evidence


def _period_of_sector(lon: Stored, x_dim: str, y_dim: str) -> float | None:
    """Return the width of evenly spaced meridians that do not go round the Earth [degrees]."""
    if lon.sizes.get(x_dim, 0) < _MIN_PERIODIC_CELLS:
        return None
    ends = slice(0, 1), slice(-1, None)
    rows = np.concatenate([load(lon, {y_dim: row, x_dim: slice(None)}) for row in ends])
    steps = np.diff(np.unwrap(rows, period=360))
    step = float(steps.mean())
    is_even = np.allclose(steps, step, rtol=10 * _SAME_STEP, atol=0) and np.allclose(*rows)
    period = abs(step) * lon.sizes[x_dim]
    return period if is_even and 0 < period < 360 - abs(step) / 2 else None


def _lattice(sizes: Mapping[str, int], periodic_dims: list[str]) -> Neighbours:
    """Return the neighbours on a plain map, whose ends are joined along some dimensions."""
    dims, shape = list(sizes), list(sizes.values())

    def across_side(tile: Tile, side: int) -> Array:
        opposite = cell_numbers(tile.rim(side ^ 1, depth=1), shape).ravel()
        is_joined = dims[side // 2] in periodic_dims and shape[side // 2] >= _MIN_PERIODIC_CELLS
        return opposite if is_joined else np.full_like(opposite, NO_CELL)

    return Neighbours(sizes, [Tile(tuple(map(range, shape)), axes=(0, 1))], across_side)


def _samples(files: Files, *variables: Stored) -> list[list[Array]]:
    """Return a few blocks of some maps, each as (y, x). There are none if x and y are not known."""
    if (dims := plane_dims(files)) is None:
        return []
    sizes = {dim: files.grid.sizes[dim] for dim in reversed(dims)}
    if any(variable.sizes.keys() - sizes.keys() for variable in variables):
        return []
    indices = [{dim: x[dim] for dim in sizes} for x in sample_indices(sizes, uncut_dim=None)]
    return [list(np.broadcast_arrays(*(load(x, index) for x in variables))) for index in indices]


def _widths_are_of_earth(files: Files, lon: Stored, lat: Stored, stated: StatedMetrics) -> bool:
    """Return whether any widths that the model states fit its longitudes and latitudes."""
    if stated.x is None or stated.y is None:
        return True
    for axis, spacing in enumerate((stated.y, stated.x)):
        ratios = [np.empty(0)]
        for lons, lats, values in _samples(files, lon, lat, spacing.variable):
            points = unit_vectors(without_fill(lons), without_fill(lats))
            widths = np.moveaxis(1 / values if spacing.kind == "inverse" else values, axis, 0)
            distances = EARTH_RADIUS * np.moveaxis(length(np.diff(points, axis=axis + 1)), axis, 0)
            ratios.append(((widths[1:] + widths[:-1]) / (2 * distances)).ravel())
        ratio = np.concatenate(ratios)
        if len(ratio := ratio[np.isfinite(ratio) & (ratio > 0)]):
            low, median, high = np.quantile(ratio, _SHARES_OF_SPREAD)
            if abs(median - 1) > _MAX_MISFIT_OF_MEDIAN or high - low > _MAX_SPREAD:
                return False
    return True


def _angle_of_labels(files: Files, lon: Stored, lat: Stored) -> Stored | None:
    """Return the angle of a plane's x-lines from the way in which its nominal longitude grows.

    It is None unless they all have the same one, so that x and y then follow the grid's lines.
    """
    by_block = [np.arctan2(np.diff(y), np.diff(x)).ravel() for x, y in _samples(files, lon, lat)]
    angles = np.concatenate([np.empty(0), *by_block])
    if not len(angles := angles[np.isfinite(angles)]):
        return None
    low, median, high = np.quantile(angles, _SHARES_OF_SPREAD)
    return Stored.of("angle", (), median, lon.path) if high - low < _MAX_SPREAD_OF_ANGLE else None


def _plane(files: Files, stated: StatedMetrics) -> tuple[Plane, Neighbours, Assumption]:
    dims, x, y, source = plane_dims(files), stated.x, stated.y, stated.source
    if dims and not (x and y):
        x, y = (_spacing_of_axis(files, dim) for dim in dims)
        source = f"the axes {dims[0]} and {dims[1]}"
    if not (dims and x and y):
        advice = stated.advice or "add its grid file, or give x and y units, and an attribute axis"
        raise InputError(
            f"{files.grid.label} has no latitude and longitude, and no x and y in units of length, "
            f"which geostrophic velocity needs; {advice}"
        )
    sizes = {dim: size for dim, size in files.grid.sizes.items() if dim in dims}
    periodic = {axis: dim for axis, dim in zip("XY", dims, strict=True) if axis in stated.periodic}
    neighbours = stated.neighbours or _lattice(sizes, list(periodic.values()))
    text = "on a plane" + (f", periodic in {' and '.join(periodic).lower()}" if periodic else "")
    plane = Plane(x, y, has_x_first=neighbours.dims[0] == dims[0], angle=stated.angle)
    return plane, neighbours, Assumption("distances", text, source)


def _spacing_of_axis(files: Files, dim: str) -> Spacing | None:
    axis = files.lead.axis(dim)
    if axis.values is None or not is_unit_of(units := axis.attrs.get("units"), "length"):
        return None
    return spacing_of_centres(dim, conversion(units, "length", dim)(axis.values), files.lead.path)


def _coriolis_by_option(files: Files) -> Coriolis | None:
    """Return the Coriolis parameter that the user gives, as a number or by a variable's name."""
    if (text := files.options.get("coriolis")) is None:
        return None
    try:
        return Coriolis(Stored.of("f", (), float(text), "--coriolis"), f"{text} 1/s", "--coriolis")
    except ValueError:
        variable = files.variable(text, static=True, without_levels=True)
    if files.vertical in variable.sizes:
        raise InputError(f"{variable.label} has levels, so it is no Coriolis parameter; name a map")
    return Coriolis(files.first_record(variable), variable.name, "--coriolis")


def _stated_coriolis(files: Files, stated: StatedMetrics) -> Coriolis | None:
    """Return the model's Coriolis parameter, or else a variable that has its standard name."""
    if stated.coriolis is None and (names := files.catalog.standard_names.get(_STANDARD_NAME)):
        return coriolis_variable(files, *names)
    return stated.coriolis


@np.errstate(all="ignore")  # Land may hold anything.
def find_own_coriolis(
    files: Files, position: Position, of_model: Callable[[Files, Position], StatedMetrics] | None
) -> OwnCoriolis | None:
    """Return the user's Coriolis parameter, or the run's unless that is the Earth's."""
    if found := _coriolis_by_option(files):
        _refuse_impossible(found, files.grid.label)
        return _loaded(found)
    lon, lat = position.longitude, position.latitude
    stated = or_error(lambda: of_model(files, position)) if of_model else StatedMetrics()
    if isinstance(stated, InputError):  # Only transport needs it, and that gives the reason.
        return OwnCoriolis((), np.array(np.nan), str(stated)) if lat else None
    if found := _stated_coriolis(files, stated):
        own = _loaded(found)
        return None if lat and _is_of_earth(own, lat) else own
    if lat is None or files.grid.vertical in lat.sizes:
        return None
    rate = stated.rotation_rate
    if rate is not None and 2 * abs(rate - _EARTH_RATE) > _SAME_CORIOLIS:
        values = rate / _EARTH_RATE * coriolis(without_fill(load(lat)))
        return OwnCoriolis(tuple(lat.sizes), values, f"{rate:.6g} rad/s, by {stated.source}")
    if lon and not _widths_are_of_earth(files, lon, lat, stated):
        why = "the cells' widths do not fit the positions, so the grid is a plane"
        return OwnCoriolis((), np.array(np.nan), why)
    return None


def _loaded(found: Coriolis) -> OwnCoriolis:
    values = load(found.variable).astype(float)
    values = np.where(abs(values) <= MAX_CORIOLIS, values, np.nan)
    return OwnCoriolis(tuple(found.variable.sizes), values, f"{found.text}, by {found.source}")


def _is_of_earth(own: OwnCoriolis, lat: Stored) -> bool:
    """Return whether a Coriolis parameter is that of the latitudes, wherever both are known."""
    dims = list(dict.fromkeys([*own.dims, *lat.sizes]))

    def on_map(values: Array, its_dims: Sequence[str]) -> Array:
        all_dims = [*(dim for dim in dims if dim not in its_dims), *its_dims]
        return np.array(values, ndmin=len(dims)).transpose([all_dims.index(dim) for dim in dims])

    f, of_earth = on_map(own.values, own.dims), on_map(without_fill(load(lat)), list(lat.sizes))
    differs = abs(f - coriolis(of_earth)) > _SAME_CORIOLIS
    # A map holds zeros where a model left out its tiles of land.
    return not (differs & (f != 0) if f.any() else differs).any()


def _rotation(
    files: Files, lat: Stored | None, stated: StatedMetrics
) -> tuple[Rotation, Assumption]:
    found = _coriolis_by_option(files) or _stated_coriolis(files, stated)
    subject, label = "Coriolis parameter", files.grid.label
    if found:
        _refuse_impossible(found, label)
        return Rotation(found.variable), Assumption(subject, found.text, found.source)
    if lat is None:
        advice = f"{stated.advice}, or " if stated.advice else ""
        raise InputError(
            f"{label} is on a plane, and its Coriolis parameter is not known; {advice}pass "
            "--coriolis, as a number in 1/s or as a variable at the cells' centres"
        )
    rate = _EARTH_RATE if stated.rotation_rate is None else stated.rotation_rate
    source = "the Earth's" if stated.rotation_rate is None else stated.source
    if rate == 0:
        raise InputError(f"{label} does not rotate, by {source}, so it has no geostrophic flow")
    return Rotation(lat, rate), Assumption(subject, f"of latitude, at {rate:.6g} rad/s", source)


def _refuse_impossible(found: Coriolis, label: str) -> None:
    """Refuse a Coriolis parameter that is not in 1/s, or is too small everywhere."""
    variable = found.variable
    blocks = [abs(load(variable, x)).ravel() for x in sample_indices(variable.sizes, None)]
    values = np.concatenate(blocks)
    if len(values := values[np.isfinite(values)]) and np.median(values) > MAX_CORIOLIS:
        raise InputError(
            f"{variable.label} is about {np.median(values):.3g}, which is no Coriolis parameter; "
            "give it in 1/s"
        )
    if not variable.sizes and not (values >= LEAST_CORIOLIS).any():
        raise InputError(
            f"{label} has a Coriolis parameter of {found.text}, by {found.source}, which is too "
            "small for geostrophic flow"
        )
