"""Lays a variable on the dimensions and times of another, or says why it cannot."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..._core import Array, MissingDataError, listing
from ..._core.errors import OtherGridError
from ..._files.catalog import Catalog
from ..._files.series.window import nearly_equal
from ..._files.variables.stored import Axis, Stored
from ..._files.variables.times import describe_time, marks_time
from .conventions import Conventions


@dataclass(frozen=True)
class Dimensions:
    """A catalog's dimensions, as one model names them."""

    catalog: Catalog
    conventions: Conventions

    def is_time(self, dim: str) -> bool:
        """Return whether a dimension is time."""
        named = self.conventions.axis(dim) == "T" or dim.lower().startswith("time")
        return named or marks_time(self.catalog.attrs(dim))


@dataclass(frozen=True)
class Frame:
    """The leading variable, whose dimensions and times all others must have."""

    dimensions: Dimensions
    lead: Stored
    levels: Array | None = None  # Which of the model's levels it holds, if not all

    def renamed(self, stored: Stored) -> Stored:
        """Return a variable with the lead's names for its dimensions."""
        axis, sizes = self.dimensions.conventions.axis, self.lead.sizes
        by_axis = {axis(dim): dim for dim in sizes if axis(dim)}
        names = {dim: by_axis.get(axis(dim), dim) for dim in stored.sizes if dim not in sizes}
        return stored.rename({old: new for old, new in names.items() if new not in stored.sizes})

    def align(self, stored: Stored, whole: bool = False, free: str | None = None) -> Stored:
        """Return a variable on the lead's dimensions and times; `whole` if it needs them all.

        Its length along the dimension `free` is its own.
        """
        lead, sizes, is_time = self.lead, self.lead.sizes, self.dimensions.is_time
        stored = self._at_levels(self.renamed(stored), free)
        for dim in [dim for dim, size in stored.sizes.items() if size == 1 and dim not in sizes]:
            stored = stored.take(dim, 0)
        lacking = [dim for dim in sizes if dim not in stored.sizes and sizes[dim] > 1]
        if stored.sizes.keys() - sizes.keys() or (whole and lacking):
            how = f"({', '.join(stored.sizes)}) against ({', '.join(sizes)})"
            raise OtherGridError(self._differ(stored, how))

        for dim, size in stored.sizes.items():
            if dim == free:
                continue
            own, wanted = stored.axis(dim), lead.axis(dim)
            if is_time(dim) and stored.averaged != lead.averaged and stored.path != lead.path:
                raise MissingDataError(
                    f"{stored.label} and {lead.name!r} in {Path(lead.path).name} do not go "
                    "together: one is a time mean and one is not; write both in one stream"
                )
            if is_time(dim) and own.values is not None and wanted.values is not None:
                stored = self._at_times(stored, dim, own.values, wanted.values)
            elif size != sizes[dim]:
                raise self._differ(stored, f"{dim!r} has {size} points against {sizes[dim]}")
            elif not _same_coordinate(own, wanted):
                raise self._differ(stored, f"the values of {dim!r} are not the same")
        return stored

    def _at_levels(self, stored: Stored, free: str | None) -> Stored:
        """Take the lead's levels from a variable that has them all."""
        if self.levels is None or stored.path == self.lead.path:
            return stored
        timed = any(map(self.dimensions.is_time, stored.sizes))
        for dim, size in stored.sizes.items():
            is_vertical = self.dimensions.conventions.axis(dim) == "Z" and dim != free
            is_cut_already = timed and size == len(self.levels)
            if is_vertical and size > self.levels.max() and not is_cut_already:
                return stored.take(dim, self.levels)
        return stored

    def _differ(self, stored: Stored, how: str) -> MissingDataError:
        return MissingDataError(
            f"{stored.label} and {self.lead.name!r} in {Path(self.lead.path).name} are on grids "
            f"that differ: {how}; give the files of one run, or name the variable to use"
        )

    def _at_times(self, stored: Stored, dim: str, own: Array, wanted: Array) -> Stored:
        """Take the lead's times, `wanted`, from a variable that has the times `own`."""
        mine, theirs, name = stored.axis(dim), self.lead.axis(dim), self.lead.name
        dated = all(" since " in str(x.attrs.get("units")) for x in (mine, theirs))
        if (
            dated
            and mine.file_dim == theirs.file_dim
            and mine.attrs["units"] != theirs.attrs["units"]
        ):
            raise MissingDataError(
                f"{stored.label} has {describe_time(mine.attrs)}, and {name!r} has "
                f"{describe_time(theirs.attrs)}, so their times cannot be joined; give them the "
                "same units and calendar"
            )
        if np.array_equal(own, wanted):
            return stored
        if wanted.dtype.kind == "f" and np.isnan(wanted).any():
            raise MissingDataError(
                f"{self.lead.label} has a record whose {dim!r} is missing; choose the other "
                "records with --time"
            )
        position = {time: k for k, time in enumerate(own.tolist())}
        if missing := [time for time in wanted.tolist() if time not in position]:
            raise MissingDataError(
                f"{stored.label} is missing at time {listing(missing, 3)}, where {name!r} has a "
                "record; add that file, or name only the times that have both"
            )
        return stored.take(dim, np.array([position[time] for time in wanted.tolist()]))


def _same_coordinate(a: Axis, b: Axis) -> bool:
    """Return whether two axes agree. One of another name may only count its points."""
    if a.values is None or b.values is None or nearly_equal(a.values, b.values):
        return True
    return a.file_dim != b.file_dim and (_is_index(a.values) or _is_index(b.values))


def _is_index(values: Array) -> bool:
    counts = values.dtype.kind == "f" and values[0] in (0, 1)
    return bool(counts and np.array_equal(values, values[0] + np.arange(len(values))))
