"""Finds where each NetCDF file lies in the whole grid, if its writer says that it is one tile."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..._core import InputError
from ..variables.source import Source


def place_tiles(sources: Sequence[Source]) -> None:
    """Set `tile` and `tiles_in_set` of each file."""
    facets = []
    for source in sources:
        attrs = source.attrs
        try:
            if attrs.get("NumFilesInSet", 1) > 1:
                _place_fms(source)
            elif attrs.get("DOMAIN_number_total", 1) > 1 and "DOMAIN_position_first" in attrs:
                _place_nemo(source)
            elif {"tile_number", "sNx", "sNy", "Nx", "Ny"} <= attrs.keys():
                width, height, nx, ny = (int(attrs[key]) for key in ("sNx", "sNy", "Nx", "Ny"))
                sizes = source.sizes
                is_tile = (sizes.get("X"), sizes.get("Y")) == (width, height) != (nx, ny)
                if not is_tile:
                    continue
                source.tiles_in_set = nx * ny // (width * height)
                if "exch2_txGlobalo" in attrs:
                    facets.append(source)
                    continue
                row, column = divmod(int(attrs["tile_number"]) - 1, nx // width)
                source.tile = {"X": (column * width, nx), "Y": (row * height, ny)}
        except (ValueError, TypeError, LookupError, ZeroDivisionError):
            raise InputError(
                f"{source.path}: the attributes that place this tile are garbled; copy it again"
            ) from None
    if facets:
        _place_facets(facets)


def _place_fms(source: Source) -> None:
    for dim in source.coords:
        if (span := source.entries[dim].attrs.get("domain_decomposition")) is not None:
            first, last, start, _ = map(int, span)
            source.tile[dim] = (start - first, last - first + 1)
    source.tiles_in_set = int(source.attrs["NumFilesInSet"])


def _place_nemo(source: Source) -> None:
    for k, letter in enumerate("xy"):
        start, whole = (
            int(source.attrs[f"DOMAIN_{key}"][k]) for key in ("position_first", "size_global")
        )
        for dim, size in source.sizes.items():
            if dim.split("_")[0] == letter and size != whole:
                source.tile[dim] = (start - 1, whole)
    source.tiles_in_set = int(source.attrs["DOMAIN_number_total"])


def _place_facets(sources: Sequence[Source]) -> None:
    """Place MITgcm's exch2 tiles. Those of a folded facet interleave, and are stacked instead."""
    keys = ("tile_number", "exch2_txGlobalo", "exch2_tyGlobalo")
    places = [[int(source.attrs[key]) - 1 for key in keys] for source in sources]
    width, height = (int(sources[0].attrs[key]) for key in ("sNx", "sNy"))
    if any(x % width or y % height for _, x, y in places) or any(
        a[1:] == b[1:] and a[0] != b[0] for a, b in pairwise(sorted(places, key=lambda p: p[1:]))
    ):
        places = [[number, 0, number * height] for number, _, _ in places]
    nx, ny = max(x for _, x, _ in places) + width, max(y for _, _, y in places) + height
    for source, (_, x, y) in zip(sources, places, strict=True):
        source.tile = {"X": (x, nx), "Y": (y, ny)}
        for dim, start, size in (("X", x, width), ("Y", y, height)):
            if dim in source.coords and source.entries[dim].attrs.get("units") == "none":
                source.coords[dim] = np.arange(start + 1.0, start + size + 1)  # Count the whole
