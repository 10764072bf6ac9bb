"""Area means over the whole sea, a box or each of some regions, and the share that they cover.

A mean is a ratio of two sums, and so is its coverage. Each column gives its terms of `AreaSums`,
each block adds up its columns, and the ratios are taken once all the blocks have been added. The
sums are kept as the parts of `exact_sums`, so a mean has the same bits however the run is cut.
"""

from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._core import Array, InputError
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.area import Area, RegionMasks
from ..._ocean.water.position import Position
from .exact_sums import parts_of, sum_of_parts

REGION_DIM = "region"
_MAX_REGIONS = 10_000  # A variable with more different values is not taken for a mask
_SIDE_TOLERANCE = 2e-5  # Rounding to float32 moves a longitude by less [degrees]
_MAX_SUM_OF_LONGITUDES = 3 * 360  # The sizes of a box's two longitudes add up to no more [degrees]


class AreaSums(NamedTuple):
    """The sums from which a mean follows. They are kept as the rows of one array, in this order."""

    area_times_value: Array
    covered_area: Array  # The area of the columns that have a value
    sea_area: Array

    @classmethod
    def of(cls, part_sums: Array) -> "AreaSums":
        """Return the sums, given an array of (parts, rows, ...) from `Averaging.sums`."""
        return cls(*sum_of_parts(part_sums))

    @property
    def mean(self) -> Array:
        """The area mean, which is NaN where no column has a value."""
        with np.errstate(invalid="ignore"):
            return np.asarray(self.area_times_value / self.covered_area)

    @property
    def area_of_mean(self) -> Array:
        """The area that the mean covers, or NaN if a gap has left no mean."""
        return np.where(np.isnan(self.area_times_value), np.nan, self.covered_area)

    @property
    def coverage(self) -> Array:
        """The share of the sea's area that the mean covers."""
        with np.errstate(invalid="ignore"):
            return np.asarray(self.covered_area / self.sea_area)


class Box(NamedTuple):
    """A box that runs east from `west` to `east`, across any meridian [degrees]."""

    west: float
    east: float
    south: float
    north: float

    @classmethod
    def of(cls, text: str) -> "Box":
        """Return the box that is written as W,E,S,N."""
        try:
            box = cls(*map(float, text.split(",")))
        except (TypeError, ValueError):
            box = cls(np.nan, np.nan, np.nan, np.nan)  # NaN fails the tests below
        has_latitudes = -90 <= box.south <= box.north <= 90
        has_longitudes = abs(box.west) + abs(box.east) <= _MAX_SUM_OF_LONGITUDES
        if not (has_latitudes and has_longitudes):
            raise InputError(
                f"--region is {text!r}; give W,E,S,N in degrees, with S below N, or a mask's name"
            )
        return box

    def holds(self, lon: Array, lat: Array) -> Array:
        """Return which points are within the box, or on its sides."""
        width = self.east - self.west
        width = 360 if width >= 360 else width % 360
        in_longitude = (lon - self.west + _SIDE_TOLERANCE) % 360 <= width + 2 * _SIDE_TOLERANCE
        in_latitude = (self.south - _SIDE_TOLERANCE <= lat) & (lat <= self.north + _SIDE_TOLERANCE)
        return in_longitude & in_latitude


@dataclass(frozen=True)
class Averaging:
    """Which columns go into each mean, and with what area."""

    area: Area
    box: Box | None = None
    position: Position | None = None  # It is needed only with a box
    regions: Stored | None = None  # A mask that numbers the region of each column
    region_numbers: tuple[float, ...] = ()  # The values of that mask, in order
    masks: RegionMasks | None = None  # Regions that may overlap, in place of `regions`
    left_out: Stored | None = None  # It is positive in the columns that no mean is to include
    evidence: tuple[Assumption, ...] = ()

    @classmethod
    def of(cls, run: Run, region_option: Any) -> "Averaging":
        """Return the averaging that --region asks for, in a run that has areas."""
        assert run.area
        if isinstance(run.regions, RegionMasks):
            return cls(run.area, masks=run.regions)
        if run.regions:
            return cls(run.area, regions=run.regions, region_numbers=_region_numbers(run.regions))
        if region_option is None:
            return cls(run.area)
        box, lon, lat = Box.of(region_option), run.position.longitude, run.position.latitude
        if lat is None or lon is None:
            raise InputError(f"{run.grid.label} has no latitude and longitude, which a box needs")
        whole_map = dict.fromkeys([*lon.sizes, *lat.sizes], slice(None))
        if not box.holds(load(lon, whole_map), load(lat, whole_map)).any():
            raise InputError(
                f"{run.grid.label} has no column within --region={region_option}; it is W,E,S,N"
            )
        text = "{:g} to {:g} E, {:g} to {:g} N, by the cells' centres".format(*box)
        return cls(run.area, box, run.position, evidence=(Assumption("region", text, "--region"),))

    @property
    def of_whole_sea(self) -> "Averaging":
        """The same averaging without any box or regions."""
        return Averaging(self.area, left_out=self.left_out)

    @property
    def region_labels(self) -> tuple[float, ...] | tuple[str, ...]:
        """The label of each region, if the means have a dimension of regions."""
        return self.masks.labels if self.masks else self.region_numbers

    def mean_sizes(self, grid: Grid) -> dict[str, int]:
        """Return the dimensions of a mean: time, any others that are not space, and the regions."""
        dims = [*grid.times, *(dim for dim in grid.across if dim not in self.area.dims)]
        sizes = {dim: grid.sizes[dim] for dim in dims}
        if self.region_labels:
            sizes[REGION_DIM] = len(self.region_labels)
        return sizes

    def areas(self, piece: Block, is_sea: Array) -> Array:
        """Return the area with which each column counts: 0 on land, and outside the regions."""
        area, is_included = self.area.at(piece), is_sea
        if self.box and self.position:
            lon, lat = self.position.lon(piece), self.position.lat(piece, is_sea[None])
            assert lon is not None
            assert lat is not None
            is_included = is_included & self.box.holds(lon[0], lat[0])
        if self.regions:
            is_included = is_included & ~np.isnan(piece.row(self.regions))
        if self.masks:
            is_in_any = np.any([piece.row(shares) > 0 for shares in self.masks.shares], axis=0)
            is_included = is_included & is_in_any
        return np.where(is_included, area, 0)

    def terms(self, piece: Block, areas: Array, values: Array, incomplete: Array) -> Array:
        """Return what each column adds to the rows of `AreaSums`.

        A column that has no value, such as one that is too shallow, is left out. But if the reason
        is a gap, its NaN is added, because the mean of the other columns would be biased.
        """
        has_value = ~np.isnan(values)
        if self.left_out:
            is_kept = ~(piece.row(self.left_out) > 0)
            has_value, incomplete = has_value & is_kept, incomplete & is_kept
        is_added = (has_value | incomplete) & (areas != 0)
        terms = AreaSums(
            area_times_value=np.where(is_added, areas * values, 0),
            covered_area=np.where(has_value, areas, 0),
            sea_area=areas,
        )
        return np.stack(terms)

    def sums(self, block: Block, terms: Array) -> Array:
        """Return each part of each row of a block's `AreaSums`, given its `terms`."""
        grid, shape = block.plan.grid, block.plan.across
        kept_dims = [dim for dim in self.mean_sizes(grid) if dim != REGION_DIM]
        kept_axes = [list(grid.across).index(dim) for dim in kept_dims]
        kept_shape = [shape[axis] for axis in kept_axes]
        map_count = prod(kept_shape)

        def as_maps(values: Array) -> Array:
            """Return the columns' values with a row for each map, such as each time's."""
            kept_first = np.moveaxis(values.reshape(shape), kept_axes, range(len(kept_axes)))
            return kept_first.reshape(map_count, -1)

        def binned(some_terms: Array, bins: Array, count: int) -> Array:
            """Return the sum of each part of each row, in each of `count` bins."""
            rows = (row for part in parts_of(some_terms) for row in part)
            return np.array([np.bincount(bins, weights=row, minlength=count) for row in rows])

        if self.masks:
            in_maps, of_regions = np.stack([as_maps(row) for row in terms]), []
            for mask in self.masks.shares:
                shares = as_maps(block.row(mask))
                maps, columns = np.nonzero(shares > 0)
                within = in_maps[:, maps, columns] * shares[maps, columns]
                of_regions.append(binned(within, maps, map_count))
            region_shape = [len(of_regions)] if self.region_labels else []
            return np.stack(of_regions, -1).reshape(-1, len(terms), *kept_shape, *region_shape)
        if self.regions is None:
            rows = (row for part in parts_of(terms) for row in part)
            sums = [as_maps(row).sum(axis=1) for row in rows]
            return np.reshape(sums, (-1, len(terms), *kept_shape))
        # Each region of each map has a bin. A column in no region, whose terms are 0, is put in the
        # last region by leaving that number out of the search.
        region_count = len(self.region_numbers)
        region = as_maps(np.searchsorted(self.region_numbers[:-1], block.row(self.regions)))
        bins = (region + region_count * np.arange(map_count)[:, None]).ravel()
        in_order = np.stack([as_maps(row).ravel() for row in terms])
        sums_by_bin = binned(in_order, bins, region_count * map_count)
        return sums_by_bin.reshape(-1, len(terms), *kept_shape, region_count)


def _region_numbers(mask: Stored) -> tuple[float, ...]:
    """Return the different values of a mask, in order. Refuse a variable that is not a mask."""
    values = load(mask)
    numbers = np.unique(values[~np.isnan(values)])
    if not 0 < len(numbers) <= _MAX_REGIONS or (numbers != np.round(numbers)).any():
        raise InputError(
            f"{mask.label} must hold whole numbers, and at most {_MAX_REGIONS:,} different ones, "
            "to be the regions; name another"
        )
    return tuple(numbers.tolist())
