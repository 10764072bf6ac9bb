"""Finds where each NetCDF file lies in the whole grid, if its writer says that it is one tile."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._core import InputError
from ..variables.source import Source, TilePlace


def place_tiles(sources: Sequence[Source]) -> None:
    """Set `tile` and `tiles_in_set` of each file."""
    exch2_tiles = []
    for source in sources:
        attrs = source.attrs
        try:
            if attrs.get("NumFilesInSet", 1) > 1:
                _place_fms(source)
            elif attrs.get("DOMAIN_number_total", 1) > 1 and "DOMAIN_position_first" in attrs:
                _place_nemo(source)
            elif {"tile_number", "sNx", "sNy", "Nx", "Ny"} <= attrs.keys():  # MITgcm writes these
                width, height, nx, ny = (int(attrs[key]) for key in ("sNx", "sNy", "Nx", "Ny"))
                sizes = source.sizes
                has_size_of_tile = (sizes.get("X"), sizes.get("Y")) == (width, height)
                if not has_size_of_tile or (width, height) == (nx, ny):
                    continue
                source.tiles_in_set = nx * ny // (width * height)
                if "exch2_txGlobalo" in attrs:
                    exch2_tiles.append(source)
                    continue
                row, column = divmod(int(attrs["tile_number"]) - 1, nx // width)
                source.tile = {"X": TilePlace(column * width, nx), "Y": TilePlace(row * height, ny)}
        except (ValueError, TypeError, LookupError, ZeroDivisionError):
            raise InputError(
                f"{source.path}: the attributes that place this tile are garbled; copy it again"
            ) from None
    if exch2_tiles:
        _place_exch2(exch2_tiles)


def _place_fms(source: Source) -> None:
    for dim in source.coords:
        if (span := source.entries[dim].attrs.get("domain_decomposition")) is not None:
            grid_first, grid_last, tile_first, _ = map(int, span)
            source.tile[dim] = TilePlace(tile_first - grid_first, grid_last - grid_first + 1)
    source.tiles_in_set = int(source.attrs["NumFilesInSet"])


def _place_nemo(source: Source) -> None:
    for k, letter in enumerate("xy"):
        first = int(source.attrs["DOMAIN_position_first"][k])  # Counted from 1
        grid_size = int(source.attrs["DOMAIN_size_global"][k])
        for dim, size in source.sizes.items():
            if dim.split("_")[0] == letter and size != grid_size:
                source.tile[dim] = TilePlace(first - 1, grid_size)
    source.tiles_in_set = int(source.attrs["DOMAIN_number_total"])


class _Corner(NamedTuple):
    """Where an exch2 tile starts in the whole grid. All three are counted from 0."""

    x: int
    y: int
    tile_number: int


def _stated_corner(source: Source) -> _Corner:
    """Return the corner of an exch2 tile from its attributes, which count from 1."""

    def from_zero(key: str) -> int:
        try:
            return int(source.attrs[key]) - 1
        except (KeyError, ValueError, TypeError):
            raise InputError(
                f"{source.path}: the attribute {key}, which places this tile, is missing or "
                "garbled; copy the file again"
            ) from None

    return _Corner(
        x=from_zero("exch2_txGlobalo"),
        y=from_zero("exch2_tyGlobalo"),
        tile_number=from_zero("tile_number"),
    )


def _place_exch2(sources: Sequence[Source]) -> None:
    """Place MITgcm's exch2 tiles, at the corners that they state if those form a lattice.

    The tiles of a folded facet interleave. All tiles are then stacked along Y, by their numbers.
    """
    corners = [_stated_corner(source) for source in sources]
    width, height = (int(sources[0].attrs[key]) for key in ("sNx", "sNy"))
    is_off_lattice = any(corner.x % width or corner.y % height for corner in corners)
    if is_off_lattice or any(
        (a.x, a.y) == (b.x, b.y) and a.tile_number != b.tile_number
        for a, b in pairwise(sorted(corners))
    ):
        corners = [corner._replace(x=0, y=corner.tile_number * height) for corner in corners]
    nx = max(corner.x for corner in corners) + width
    ny = max(corner.y for corner in corners) + height
    for source, (x, y, _) in zip(sources, corners, strict=True):
        source.tile = {"X": TilePlace(x, nx), "Y": TilePlace(y, ny)}
        for dim, start, size in (("X", x, width), ("Y", y, height)):
            # A coordinate without units only counts cells, so make it count across the whole grid.
            if dim in source.coords and source.entries[dim].attrs.get("units") == "none":
                source.coords[dim] = np.arange(start + 1.0, start + size + 1)
