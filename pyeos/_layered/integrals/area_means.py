"""Area means: over the whole sea, a box or each region, and the share of the area covered."""

from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._core import Array, InputError
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.area import Area
from ..._ocean.water.position import Position

REGION = "region"  # The dimension
_MOST_REGIONS = 10_000
_ON_A_SIDE = 2e-5  # float32 moves a longitude by less [degrees]


class Box(NamedTuple):
    """It runs east from `west` to `east`, across any meridian [degrees]."""

    west: float
    east: float
    south: float
    north: float

    @classmethod
    def of(cls, text: str) -> "Box":
        """Return the box W,E,S,N."""
        try:
            box = cls(*map(float, text.split(",")))
        except (TypeError, ValueError):
            box = cls(*[np.nan] * 4)
        if not (-90 <= box.south <= box.north <= 90 and abs(box.west) + abs(box.east) <= 1080):
            raise InputError(
                f"--region is {text!r}; give W,E,S,N in degrees, with S below N, or a mask's name"
            )
        return box

    def holds(self, lon: Array, lat: Array) -> Array:
        """Return which points are within it, or on its sides."""
        width = self.east - self.west
        width = 360 if width >= 360 else width % 360
        is_between = (self.south - _ON_A_SIDE <= lat) & (lat <= self.north + _ON_A_SIDE)
        return ((lon - self.west + _ON_A_SIDE) % 360 <= width + 2 * _ON_A_SIDE) & is_between


@dataclass(frozen=True)
class Averaging:
    """How columns are summed into means.

    Sums have three rows: of area times value, of the area that has a value, and of all the sea's.
    """

    area: Area
    box: tuple[Box, Position] | None = None
    regions: Stored | None = None
    labels: tuple[float, ...] = ()  # The values of `regions`, in order
    evidence: tuple[Assumption, ...] = ()

    @classmethod
    def of(cls, run: Run, region: str | None) -> "Averaging":
        """Return it for a run that has areas."""
        assert run.area
        if run.regions:
            return cls(run.area, regions=run.regions, labels=_labels(run.regions))
        if region is None:
            return cls(run.area)
        box, position = Box.of(region), run.position
        if position.latitude is None or position.longitude is None:
            raise InputError(f"{run.grid.label} has no latitude and longitude, which a box needs")
        dims = dict.fromkeys([*position.longitude.sizes, *position.latitude.sizes], slice(None))
        if not box.holds(load(position.longitude, dims), load(position.latitude, dims)).any():
            raise InputError(
                f"{run.grid.label} has no column within --region={region}; it is W,E,S,N"
            )
        text = "{:g} to {:g} E, {:g} to {:g} N, by the cells' centres".format(*box)
        return cls(run.area, (box, position), evidence=(Assumption("region", text, "--region"),))

    def kept(self, grid: Grid) -> dict[str, int]:
        """Return the dimensions of a mean: time, any others that are not space, and the regions."""
        dims = [*grid.times, *(dim for dim in grid.across if dim not in self.area.dims)]
        return {dim: grid.sizes[dim] for dim in dims} | (
            {REGION: len(self.labels)} if self.regions else {}
        )

    def weights(self, piece: Block, is_sea: Array) -> Array:
        """Return the area with which each column counts, which is 0 on land."""
        area, counts = self.area.at(piece), is_sea
        if self.box:
            box, position = self.box
            lon, lat = position.lon(piece), position.lat(piece, is_sea[None])
            assert lon is not None
            assert lat is not None
            counts = counts & box.holds(lon[0], lat[0])
        if self.regions:
            counts = counts & ~np.isnan(piece.row(self.regions))
        return np.where(counts, area, 0)

    def sums(self, block: Block, rows: Array) -> Array:
        """Return the sums of a block, given the three terms of each of its columns."""
        across, shape = list(block.plan.grid.across), block.plan.across
        kept = [across.index(dim) for dim in self.kept(block.plan.grid) if dim != REGION]
        sizes = [shape[k] for k in kept]

        def by_kept(values: Array) -> Array:
            """Return (kept, space)."""
            return np.moveaxis(values.reshape(shape), kept, range(len(kept))).reshape(
                prod(sizes), -1
            )

        if self.regions is None:
            return np.reshape([by_kept(row).sum(1) for row in rows], (-1, *sizes))
        region, count = (
            by_kept(np.searchsorted(self.labels[:-1], block.row(self.regions))),
            len(self.labels),
        )
        slots = (region + count * np.arange(len(region))[:, None]).ravel()
        found = [np.bincount(slots, by_kept(row).ravel(), count * len(region)) for row in rows]
        return np.reshape(found, (-1, *sizes, count))


def _labels(mask: Stored) -> tuple[float, ...]:
    values = load(mask)
    labels = np.unique(values[~np.isnan(values)])
    if not 0 < len(labels) <= _MOST_REGIONS or (labels != np.round(labels)).any():
        raise InputError(
            f"{mask.label} must hold whole numbers, and at most {_MOST_REGIONS:,} different ones, "
            "to be the regions; name another"
        )
    return tuple(labels.tolist())


def terms(weights: Array, values: Array, incomplete: Array) -> Array:
    """Return what each column adds to the three sums.

    One without a value is left out, unless that is for a gap: then the rest would be biased.
    """
    known = ~np.isnan(values)
    counts = (known | incomplete) & (weights != 0)
    return np.stack([np.where(counts, weights * values, 0), np.where(known, weights, 0), weights])


def mean_of(sums: Array) -> Array:
    """Return the mean, which is NaN where no column has a value."""
    with np.errstate(invalid="ignore"):
        return np.asarray(sums[0] / sums[1])


def coverage_of(sums: Array) -> Array:
    """Return the share of the sea's area that the mean covers."""
    with np.errstate(invalid="ignore"):
        return np.asarray(sums[1] / sums[2])
