"""What an MITgcm run states of its horizontal grid and of its rotation.

Coriolis parameter. `selectCoriMap` is 0 for the constant `f0`, 1 for f0 + beta y, 2 for a rotating
sphere, and 3 for a file. It is 1 by default on a Cartesian grid, and otherwise 2.

Distances. A Cartesian grid has them in `XC` and `YC`, or else in `delX` and `delY` of `data`.

Sides. The model joins the opposite sides of its grid, so a wall is always a row of land. But the
package OBCS opens the sides, so they are known to be joined only if `data.pkg` shows it to be off.
With the package EXCH2, `data.exch2` lists the facets of the grid, and which of their sides meet.
"""

from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._blocks.neighbours import NO_CELL, Neighbours, Tile, cell_numbers
from ..._core import Array, InputError
from ..._files.series.window import load
from ..._files.variables.namelist import Group, number, read_group
from ..._files.variables.stored import Stored
from ..._finding.areas.metrics import (
    Coriolis,
    StatedMetrics,
    beta_plane,
    coriolis_variable,
    plane_dims,
    spacing_of_centres,
    static_map,
)
from ..._finding.variables.files import Files
from ..._ocean.water.metrics import Spacing
from ..._ocean.water.position import Position

_F0, _BETA = 1e-4, 1e-11  # The defaults [1/s], [1/(m s)]
_ROTATION_PERIOD = 86164.0  # The default [s]
_RADIUS = 6370e3  # The default [m]
_CONSTANT, _BETA_PLANE, _ROTATING_SPHERE = 0, 1, 2  # The values of selectCoriMap
_NORTH, _SOUTH, _EAST, _WEST = 1, 2, 3, 4  # The numbers of a facet's sides in facetEdgeLink
_STACKED = 1  # With this W2_mapIO, the facets follow one another in the files, row by row.


def find_stated_metrics(
    files: Files, position: Position, *, parm01: Group, parm04: Group
) -> StatedMetrics:
    """Return the metrics that the run's parameters and its grid's files state."""
    if parm04.is_true("usingCylindricalGrid"):
        raise InputError(
            f"{parm04.path}: the grid is cylindrical, and geostrophic velocity needs a sphere or a "
            "Cartesian plane"
        )
    stated = StatedMetrics(source="data, or MITgcm's default", periodic=_periodic(files, parm04))
    y, y_scale = position.latitude, 1.0
    if position.is_cartesian:
        stated, y = _on_plane(files, parm04, stated)
    elif parm01:
        radius = parm04.number("rSphere", parm04.number("radius_fromHorizGrid", _RADIUS))
        period = parm01.number("rotationPeriod", _ROTATION_PERIOD)
        rate = parm01.number("omega", 2 * np.pi / period if period else 0)
        stated = replace(stated, radius=radius, rotation_rate=rate)
        y_scale = float(np.radians(radius))
    if not parm01:
        found = coriolis_variable(files, "fCori") if position.is_cartesian else None
        return replace(stated, coriolis=found, advice="add the run's file data, and its XC and YC")
    if "useCoriolis" in parm01 and not parm01.is_true("useCoriolis"):
        raise InputError(f"{parm01.path}: useCoriolis is false, so the run has no geostrophic flow")
    found = _coriolis(files, parm01, y, y_scale, is_cartesian=position.is_cartesian)
    return replace(stated, coriolis=found, advice="add the run's XC and YC, or its grid.nc")


def _coriolis(
    files: Files, parm01: Group, y: Stored | None, y_scale: float, *, is_cartesian: bool
) -> Coriolis | None:
    """Return the Coriolis parameter, or None if it is that of a sphere or cannot be found."""
    choice = parm01.number("selectCoriMap", -1)
    if choice == -1:
        choice = _BETA_PLANE if is_cartesian else _ROTATING_SPHERE
    if choice == _ROTATING_SPHERE and not is_cartesian:
        return None
    if found := coriolis_variable(files, "fCori"):
        return found
    if choice not in (_CONSTANT, _BETA_PLANE):
        raise InputError(
            f"{parm01.path}: with selectCoriMap={choice:g}, the Coriolis parameter is known only "
            "from fCori; add the run's grid.nc, which holds it"
        )
    beta = parm01.number("beta", _BETA) if choice == _BETA_PLANE else 0
    source = "f0 and beta in data, or MITgcm's defaults"
    return beta_plane(parm01.number("f0", _F0), beta, y, source, y_scale) if y else None


def _beside_data(parm04: Group, name: str) -> Path | None:
    path = parm04.path and parm04.path.with_name(name)
    return path if path and path.is_file() else None


def _is_whole_grid(files: Files, parm04: Group, dim: str, axis: str) -> bool:
    """Return whether the files are known to hold all of the model's cells along an axis."""
    is_binary = "mds_stem" in files.lead.sources[0].attrs
    return is_binary or len(parm04.items(f"del{axis}")) == files.grid.sizes[dim]


def _periodic(files: Files, parm04: Group) -> str:
    """Return the axes whose ends the model is known to join."""
    packages, dims = _beside_data(parm04, "data.pkg"), plane_dims(files)
    if not packages or not dims or files.catalog.parameter_file("data.exch2"):
        return ""
    if read_group(packages, "packages").is_true("useOBCS"):
        return ""
    eeparms = read_group(_beside_data(parm04, "eedata"), "eeparms")
    return "".join(
        axis
        for axis, dim in zip("XY", dims, strict=True)
        if _is_whole_grid(files, parm04, dim, axis)
        and not eeparms.is_true(f"notUsing{axis}Periodicity")
        and not eeparms.is_true("useCubedSphereExchange")
    )


def _on_plane(
    files: Files, parm04: Group, stated: StatedMetrics
) -> tuple[StatedMetrics, Stored | None]:
    """Return the metrics with the distances of a Cartesian grid, and the y of its cells [m]."""
    if (dims := plane_dims(files)) is None:
        return stated, None
    exch2 = read_group(files.catalog.parameter_file("data.exch2"), "w2_exch2_parm01")
    eeparms = read_group(_beside_data(parm04, "eedata"), "eeparms")
    is_cube = exch2.number("preDefTopol", 0) > 1 or eeparms.is_true("useCubedSphereExchange")
    if is_cube or np.count_nonzero(exch2.items("dimsFacets")) > len(dims):
        return _of_facets(files, parm04, exch2, dims, stated)
    x, y = (_centres(files, parm04, *dim_and_axis) for dim_and_axis in zip(dims, "XY", strict=True))
    if x is None or y is None:
        return stated, None
    path = files.lead.path
    x_spacing, y_spacing = (
        spacing_of_centres(dims[0], x, path),
        spacing_of_centres(dims[1], y, path),
    )
    stated = replace(stated, x=x_spacing, y=y_spacing, source="XC and YC, or data")
    return stated, Stored.of("YC", dims[1:], y, path)


def _centres(files: Files, parm04: Group, dim: str, axis: str) -> Array | None:
    """Return the coordinate of the cells' centres along "X" or "Y" of a Cartesian grid [m]."""
    size = files.grid.sizes[dim]
    widths = np.array(parm04.numbers(f"del{axis}") or parm04.numbers(f"d{axis}Spacing") * size)
    # The parameters come first, because the files may have rounded the coordinate to float32.
    if len(widths) >= size and _is_whole_grid(files, parm04, dim, axis):
        origin = parm04.number(f"{axis}gOrigin", 0)
        return np.asarray(origin + widths.cumsum() - widths / 2)[:size]
    stored = static_map(files, f"{axis}C", f"{axis.lower()}C", axis)
    if stored is None or dim not in stored.sizes:
        return None
    lines = np.moveaxis(load(stored), list(stored.sizes).index(dim), 0).reshape(size, -1)
    # A blank tile has 0 or NaN in place of its coordinates.
    centres = np.take_along_axis(lines, np.nan_to_num(abs(lines)).argmax(axis=1)[:, None], 1)[:, 0]
    if (np.diff(centres) <= 0).any():
        raise InputError(
            f"{stored.label} does not grow along {dim!r}, as it would on one Cartesian plane; add "
            "the run's data and data.exch2"
        )
    return centres


class _Facet(NamedTuple):
    """A facet whose cells follow one another in the files, row by row."""

    first_cell: int
    width: int
    height: int
    links: list[float]  # For each side, the facet that it meets, plus a tenth of that one's side

    def side_cells(self, side: int) -> Array:
        """Return the cells along a side, in anticlockwise order."""
        x, y = np.arange(self.width), self.width * np.arange(self.height)
        by_side = {_SOUTH: x, _EAST: y + x[-1], _NORTH: (x + y[-1])[::-1], _WEST: y[::-1]}
        return np.asarray(self.first_cell + by_side[side])


def _of_facets(
    files: Files, parm04: Group, exch2: Group, dims: tuple[str, str], stated: StatedMetrics
) -> tuple[StatedMetrics, Stored]:
    """Return the metrics and the y of a Cartesian grid of facets, each with its own x and y."""
    sizes = {dim: size for dim, size in files.grid.sizes.items() if dim in dims}
    width, sides = sizes[dims[0]], [int(n) for n in exch2.items("dimsFacets") if n]
    shapes = list(zip(sides[::2], sides[1::2], strict=False))
    starts = [0, *accumulate(nx * ny for nx, ny in shapes)]
    steps = {x for key in ("delX", "delY", "dxSpacing", "dySpacing") for x in parm04.numbers(key)}
    is_stacked = exch2.number("W2_mapIO", -1) == _STACKED and not exch2.number("preDefTopol", 0)
    fits_files = tuple(sizes) == dims[::-1] and starts[-1] == width * sizes[dims[1]]
    if not (is_stacked and fits_files and len(steps) == 1) or any(nx % width for nx, _ in shapes):
        raise InputError(
            f"{files.grid.label} is on a Cartesian grid of several facets. Velocity there "
            "needs square cells of one size, and dimsFacets with W2_mapIO=1 in data.exch2"
        )
    facets = [
        _Facet(start, nx, ny, links)
        for start, (nx, ny), links in zip(starts, shapes, _links(exch2, len(shapes)), strict=False)
    ]
    (step,) = steps
    rows = np.concatenate([np.arange(nx * ny // width) // (nx // width) for nx, ny in shapes])
    y = parm04.number("ygOrigin", 0) + step * (rows + 0.5)
    spacing = Spacing(Stored.of("spacing", (), step, str(parm04.path)))
    neighbours = _neighbours_of_facets(facets, sizes, exch2)
    stated = replace(stated, x=spacing, y=spacing, neighbours=neighbours, source="data.exch2")
    return stated, Stored.of("YC", dims[1:], y, files.lead.path)


def _links(exch2: Group, facet_count: int) -> list[list[float]]:
    """Return the four links of each facet, with 0 for a side that meets nothing."""
    items, side_count = exch2.items("facetEdgeLink"), _WEST
    links = np.zeros(side_count * max(facet_count, len(items)))
    is_nested = any(isinstance(item, list) for item in items)
    for row, values in enumerate(items if is_nested else [items]):
        for k, value in enumerate(values or ()):
            links[side_count * row + k] = number(value or 0, exch2.source("facetEdgeLink"))
    return list(links.reshape(-1, side_count).tolist())


def _neighbours_of_facets(facets: list[_Facet], sizes: dict[str, int], exch2: Group) -> Neighbours:
    shape = _, width = tuple(sizes.values())
    facet_by_tile = {}
    for facet in facets:
        start, fold = facet.first_cell // width, facet.width // width
        for k in range(fold):
            rows = range(start + k, start + fold * facet.height, fold)
            facet_by_tile[Tile((rows, range(width)), axes=(0, 1))] = facet

    def across_side(tile: Tile, side_of_tile: int) -> Array:
        facet, side = facet_by_tile[tile], (_SOUTH, _NORTH, _WEST, _EAST)[side_of_tile]
        cells = cell_numbers(tile.rim(side_of_tile, depth=1), shape).ravel()
        own = facet.side_cells(side)
        if cells[0] not in own:  # The tile is part of a folded facet, whose rows go on here.
            return cells + (1 if side == _EAST else -1)
        if (link := facet.links[side - 1]) == 0:
            return np.full_like(cells, NO_CELL)
        other_facet, other_side = divmod(round(10 * link), 10)
        is_known = 1 <= other_facet <= len(facets) and _NORTH <= other_side <= _WEST
        others = facets[other_facet - 1].side_cells(other_side) if is_known else own[:0]
        if len(others) != len(own):
            raise InputError(f"{exch2.path}: facetEdgeLink {link:g} fits no side; correct it")
        # Two sides that meet run in opposite directions.
        order = np.argsort(own)
        return others[::-1][order[np.searchsorted(own[order], cells)]]

    return Neighbours(sizes, list(facet_by_tile), across_side)
