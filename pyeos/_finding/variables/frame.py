"""Lays a variable on the dimensions and times of the leading variable, or says why it cannot.

A run's variables come from different files, which may name the same dimension differently and hold
other times or more levels. `Frame.align` renames the dimensions, takes the lead's levels and times,
and then requires the sizes and the coordinates to agree. Nothing is interpolated.
"""

import re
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

_MAX_LISTED_TIMES = 3  # An error names at most this many of the times that a variable lacks.
# A dimension called "timeseries" counts stations, each of which has a series. The other names
# are those that xarray's groupby gives to means over parts of time.
_NAME_OF_TIME = re.compile("time(?!_?series)|(year|season|month|dayofyear)$", re.IGNORECASE)


@dataclass(frozen=True)
class Dimensions:
    """A catalog's dimensions, as one model names them."""

    catalog: Catalog
    conventions: Conventions

    def is_time(self, dim: str) -> bool:
        """Return whether a dimension is time, by its name or by its coordinate's attributes."""
        has_name_of_time = self.conventions.axis(dim) == "T" or bool(_NAME_OF_TIME.match(dim))
        return has_name_of_time or marks_time(self.catalog.attrs(dim))


@dataclass(frozen=True)
class Frame:
    """The leading variable, whose dimensions and times all other variables must have."""

    dimensions: Dimensions
    lead: Stored
    level_indices: Array | None = None  # The model's levels that the lead has; None if it has all

    def with_lead_dims(self, stored: Stored) -> Stored:
        """Return a variable with the lead's names for its dimensions."""
        axis_of, lead_sizes = self.dimensions.conventions.axis, self.lead.sizes
        if stored.sizes.keys() <= lead_sizes.keys():
            return stored
        lead_dim_by_axis = {axis_of(dim): dim for dim in lead_sizes if axis_of(dim)}
        new_names = {
            dim: lead_dim_by_axis.get(axis_of(dim), dim)
            for dim in stored.sizes
            if dim not in lead_sizes
        }
        # No variable may have the same dimension twice.
        return stored.rename(
            {old: new for old, new in new_names.items() if new not in stored.sizes}
        )

    def align(
        self, stored: Stored, *, needs_all_dims: bool = False, free_dim: str | None = None
    ) -> Stored:
        """Return a variable on the lead's dimensions and times, or raise MissingDataError.

        The variable may lack some of those dimensions, unless it `needs_all_dims`. Along `free_dim`
        it may have any length, as interfaces do along the vertical.
        """
        lead, lead_sizes, is_time = self.lead, self.lead.sizes, self.dimensions.is_time
        stored = self._at_lead_levels(self.with_lead_dims(stored), free_dim)
        for dim, size in stored.sizes.items():
            if size == 1 and dim not in lead_sizes:
                stored = stored.take(dim, 0)
        lacks_dim = any(dim not in stored.sizes and size > 1 for dim, size in lead_sizes.items())
        if stored.sizes.keys() - lead_sizes.keys() or (needs_all_dims and lacks_dim):
            how = f"({', '.join(stored.sizes)}) against ({', '.join(lead_sizes)})"
            raise OtherGridError(self._grids_differ(stored, how))

        for dim, size in stored.sizes.items():
            if dim == free_dim:
                continue
            axis, lead_axis = stored.axis(dim), lead.axis(dim)
            if is_time(dim) and stored.averaged != lead.averaged and stored.path != lead.path:
                raise MissingDataError(
                    f"{stored.label} and {lead.name!r} in {Path(lead.path).name} do not go "
                    "together: one is a time mean and one is not; write both in one stream"
                )
            if is_time(dim) and axis.values is not None and lead_axis.values is not None:
                stored = self._at_lead_times(stored, dim, axis.values, lead_axis.values)
            elif size != lead_sizes[dim]:
                how = f"{dim!r} has {size} points against {lead_sizes[dim]}"
                raise self._grids_differ(stored, how)
            elif not _coordinates_agree(axis, lead_axis):
                raise self._grids_differ(stored, f"the values of {dim!r} are not the same")
        return stored

    def _at_lead_levels(self, stored: Stored, free_dim: str | None) -> Stored:
        """Take the lead's levels from a variable that has all the model's levels."""
        if self.level_indices is None or stored.path == self.lead.path:
            return stored
        has_time = any(map(self.dimensions.is_time, stored.sizes))
        for dim, size in stored.sizes.items():
            is_vertical = self.dimensions.conventions.axis(dim) == "Z" and dim != free_dim
            is_cut_already = has_time and size == len(self.level_indices)
            if is_vertical and size > self.level_indices.max() and not is_cut_already:
                return stored.take(dim, self.level_indices)
        return stored

    def _grids_differ(self, stored: Stored, how: str) -> MissingDataError:
        return MissingDataError(
            f"{stored.label} and {self.lead.name!r} in {Path(self.lead.path).name} are on grids "
            f"that differ: {how}; give the files of one run, or name the variable to use"
        )

    def _at_lead_times(self, stored: Stored, dim: str, times: Array, lead_times: Array) -> Stored:
        """Take the records at the lead's times from a variable whose records are at `times`."""
        axis, lead_axis, lead_name = stored.axis(dim), self.lead.axis(dim), self.lead.name
        are_dates = all(" since " in str(each.attrs.get("units")) for each in (axis, lead_axis))
        if (
            are_dates
            and axis.file_dim == lead_axis.file_dim
            and axis.attrs["units"] != lead_axis.attrs["units"]
        ):
            raise MissingDataError(
                f"{stored.label} has {describe_time(axis.attrs)}, and {lead_name!r} has "
                f"{describe_time(lead_axis.attrs)}, so their times cannot be joined; give them the "
                "same units and calendar"
            )
        if np.array_equal(times, lead_times):
            return stored
        if lead_times.dtype.kind == "f" and np.isnan(lead_times).any():
            raise MissingDataError(
                f"{self.lead.label} has a record whose {dim!r} is missing; choose the other "
                "records with --time"
            )
        record_at = {time: record for record, time in enumerate(times.tolist())}
        if missing := [time for time in lead_times.tolist() if time not in record_at]:
            raise MissingDataError(
                f"{stored.label} is missing at time {listing(missing, most=_MAX_LISTED_TIMES)}, "
                f"where {lead_name!r} has a record; add that file, or name only the times that "
                "have both"
            )
        return stored.take(dim, np.array([record_at[time] for time in lead_times.tolist()]))


def _coordinates_agree(first: Axis, second: Axis) -> bool:
    """Return whether two axes of the same length may be the same.

    If the files give them different names, one may just number the points that the other locates.
    """
    if first.values is None or second.values is None:
        return True
    # The exact comparison is much the quicker, and nearly always settles it.
    if np.array_equal(first.values, second.values) or nearly_equal(first.values, second.values):
        return True
    has_other_name = first.file_dim != second.file_dim
    return has_other_name and (_only_counts(first.values) or _only_counts(second.values))


def _only_counts(values: Array) -> bool:
    """Return whether a coordinate is 0, 1, 2 and so on, or 1, 2, 3 and so on."""
    starts_count = values.dtype.kind == "f" and values[0] in (0, 1)
    return bool(starts_count and np.array_equal(values, values[0] + np.arange(len(values))))
