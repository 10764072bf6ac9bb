"""Lays a variable on the dimensions and times of another, or says why it does not fit."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import LackingError, OtherGridError, some
from .._files.catalog import Catalog
from .._files.stored import Stored
from .._files.times import describe_time, marks_time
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
    """The variable that all others must fit."""

    dimensions: Dimensions
    lead: Stored
    levels: Array | None = None  # Which of the model's levels it holds, if not all

    def renamed(self, stored: Stored) -> Stored:
        """Return a variable with the lead's names for its dimensions."""
        axis, sizes = self.dimensions.conventions.axis, self.lead.sizes
        by_axis = {axis(dim): dim for dim in sizes if axis(dim)}
        names = {dim: by_axis.get(axis(dim), dim) for dim in stored.sizes if dim not in sizes}
        return stored.rename({old: new for old, new in names.items() if new not in stored.sizes})

    def fit(self, stored: Stored, whole: bool = False, free: str | None = None) -> Stored:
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
            if is_time(dim):
                if stored.averaged != lead.averaged and stored.path != lead.path:
                    raise LackingError(
                        f"{stored.label} and {lead.name!r} in {Path(lead.path).name} do not go "
                        "together: one is a time mean and one is not; write both in one stream"
                    )
                if own.values is not None and wanted.values is not None:
                    dated = all(" since " in str(x.attrs.get("units")) for x in (own, wanted))
                    if (
                        dated
                        and own.own == wanted.own
                        and own.attrs["units"] != wanted.attrs["units"]
                    ):
                        raise LackingError(
                            f"{stored.label} has {describe_time(own.attrs)}, and {lead.name!r} has "
                            f"{describe_time(wanted.attrs)}, so their times cannot be joined; give "
                            "them the same units and calendar"
                        )
                    if not np.array_equal(own.values, wanted.values):
                        stored = stored.take(
                            dim, self._same_times(stored, own.values, wanted.values)
                        )
                    continue
            if size != sizes[dim]:
                raise self._differ(stored, f"{dim!r} has {size} points against {sizes[dim]}")
            if own.values is None or wanted.values is None or _close(own.values, wanted.values):
                continue
            if own.own == wanted.own or not (is_index(own.values) or is_index(wanted.values)):
                raise self._differ(stored, f"the values of {dim!r} are not the same")
        return stored

    def _at_levels(self, stored: Stored, free: str | None) -> Stored:
        """Take the lead's levels from a variable that has them all."""
        if self.levels is None or stored.path == self.lead.path:
            return stored
        timed = any(map(self.dimensions.is_time, stored.sizes))
        for dim, size in stored.sizes.items():
            is_vertical = self.dimensions.conventions.axis(dim) == "Z" and dim != free
            if (
                is_vertical
                and size > self.levels.max()
                and not (timed and size == len(self.levels))
            ):
                return stored.take(dim, self.levels)
        return stored

    def _differ(self, stored: Stored, how: str) -> LackingError:
        return LackingError(
            f"{stored.label} and {self.lead.name!r} in {Path(self.lead.path).name} are on grids "
            f"that differ: {how}; give the files of one run, or name the variable to use"
        )

    def _same_times(self, stored: Stored, own: Array, wanted: Array) -> Array:
        """Return where each of the lead's times is among a variable's."""
        position = {time: k for k, time in enumerate(own.tolist())}
        if missing := [time for time in wanted.tolist() if time not in position]:
            raise LackingError(
                f"{stored.label} is missing at time {some(missing, 3)}, where {self.lead.name!r} "
                "has a record; add that file, or name only the times that have both"
            )
        return np.array([position[time] for time in wanted.tolist()])


def is_index(values: Array) -> bool:
    """Return whether a coordinate only counts its points."""
    counts = values.dtype.kind == "f" and values[0] in (0, 1)
    return bool(counts and np.array_equal(values, values[0] + np.arange(len(values))))


def _close(a: Array, b: Array) -> bool:
    if a.dtype.kind != "f" or b.dtype.kind != "f":
        return np.array_equal(a, b)
    return bool(np.allclose(a, b, rtol=3e-7, atol=0, equal_nan=True))  # One may be float32
