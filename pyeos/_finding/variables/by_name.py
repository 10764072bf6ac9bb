"""Looks variables up by name, and lays each on the grid of the leading variable.

A name may be in several streams, such as snapshots, means and restarts. `variable` tries the
streams that are most like the lead's first, and takes the first that `Frame.align` can fit to the
lead's dimensions and times. It refuses the name if another stream fits too and has other values.
"""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

import numpy as np

from ..._core import InputError, MissingDataError, cached_property, listing, suggestion
from ..._core.errors import OtherGridError
from ..._files.catalog import Catalog
from ..._files.series.streams import Stream, streams
from ..._files.series.window import have_same_values
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Constant
from ..options import Options, flag
from .conventions import Conventions
from .direction import vertical_dim
from .frame import Frame

# In `at_shifted_times`, two times are the same if they differ by at most this share of the shift.
_TIME_SLACK_PER_SHIFT = 0.01


class Lookup(TypedDict, total=False):
    """What is expected of a variable that is looked up. Each item is false unless it is given."""

    static: bool  # Whether the variable may be fixed in time, so that a lone record is a dummy
    needs_all_dims: bool  # Whether the variable must have all of the grid's dimensions
    on_interfaces: bool  # Whether the variable lies on the n + 1 interfaces
    without_levels: bool  # Whether the variable has no levels, so that a lone level is a dummy


@dataclass(frozen=True)
class NamedVariables:
    """The variables that go with a leading variable. The subclass `Files` finds them by role."""

    frame: Frame
    options: Options
    # This says why each variable or part of the run is not used. Copies made by `replace` share it.
    unused: dict[str, str] = field(default_factory=dict)

    @property
    def catalog(self) -> Catalog:
        """All the run's files."""
        return self.frame.dimensions.catalog

    @property
    def conventions(self) -> Conventions:
        """The model's names and layout."""
        return self.frame.dimensions.conventions

    @property
    def lead(self) -> Stored:
        """The variable that sets the grid."""
        return self.frame.lead

    @property
    def is_restart(self) -> bool:
        """Whether the leading variable is in a restart or an initial state."""
        return self.lead.sources[0].is_restart

    @cached_property
    def vertical(self) -> str | None:
        """The name of the vertical dimension, if the lead has one."""
        return vertical_dim(self.frame, self.options.get("vertical_dim"))

    def require_vertical(self) -> str:
        """Return the name of the vertical dimension, or raise MissingDataError."""
        if self.vertical is None:
            raise MissingDataError(
                f"{self.lead.label} has no dimension known to be vertical, among "
                f"{listing(self.lead.sizes)}; name it with --vertical-dim"
            )
        return self.vertical

    @cached_property
    def times(self) -> tuple[str, ...]:
        """The names of the lead's dimensions of time."""
        is_time = self.frame.dimensions.is_time
        return tuple(dim for dim in self.lead.sizes if dim != self.vertical and is_time(dim))

    def attribute(self, key: str) -> Any:
        """Return a global attribute of the lead's first file, or None."""
        return self.lead.sources[0].attrs.get(key)

    def constant(self, name: str, value: float, source: str) -> Constant:
        """Return "gravity" or "rho0" as the user gives it, or else the run's `value`."""
        return self.constant_by_option(name) or Constant.of(name, value, source)

    def constant_by_option(self, name: str) -> Constant | None:
        """Return "gravity" or "rho0", if the user gives it."""
        return Constant.of(name, self.options[name], flag(name)) if name in self.options else None

    def _streams(self, name: str, *, static: bool) -> list[Stream]:
        """Return a variable's streams, sorted so that the most like the lead's stream is first.

        If every file of the lead holds the variable, no other file is considered.
        """
        lead_source_ids = {id(source) for source in self.lead.sources}
        all_sources = self.catalog.variables[name]
        shared_with_lead = [source for source in all_sources if id(source) in lead_source_ids]
        sources = shared_with_lead if len(shared_with_lead) == len(lead_source_ids) else all_sources
        static = static or name in self.conventions.static_variables.split()
        candidates = streams(name, sources, self.frame.dimensions.is_time, static=static)
        if not candidates:
            path = all_sources[0].path
            raise MissingDataError(f"{path}: {name!r} holds no record; wait for the model")

        def distance_from_lead(stream: Stream) -> tuple[bool, bool, int]:
            return (
                stream.is_restart != self.is_restart,
                stream.averaged != self.lead.averaged,
                -len(stream.dims),
            )

        return sorted(candidates, key=distance_from_lead)

    def as_in_files(self, name: str) -> Stored | None:
        """Return a variable with the dimensions that its files give it, or None if it is absent."""
        if name not in self.catalog.variables:
            return None
        return self._streams(name, static=True)[0].stored

    def variable(self, name: str, **expected: Unpack[Lookup]) -> Stored:
        """Return a variable on the grid. Raise MissingDataError if it is absent or does not fit."""
        require_variable(self.catalog, name)
        is_static = expected.get("static", False)
        aligned: list[Stored] = []
        errors = []
        for stream in self._streams(name, static=is_static):
            # A restart and output are paired only if no stream of the same kind as the lead fits.
            pairs_restart_with_output = stream.is_restart != self.is_restart
            if (
                pairs_restart_with_output
                and aligned
                and aligned[0].sources[0].is_restart == self.is_restart
            ):
                break
            try:
                if pairs_restart_with_output and not is_static:
                    self._refuse_undated(stream.stored)
                aligned.append(self._on_grid(stream.stored, expected))
            except MissingDataError as error:
                errors.append(error)
        if not aligned:
            raise errors[0]
        best, *rivals = aligned
        has_time = any(map(self.frame.dimensions.is_time, best.sizes))
        for rival in rivals:
            if has_time and rival.sizes == best.sizes and not have_same_values(best, rival):
                raise InputError(
                    f"{name!r} is in more than one file for the same time and place: {best.path}, "
                    f"{rival.path}; name the files to use"
                )
        return best

    def _refuse_undated(self, stored: Stored) -> None:
        """Refuse to pair a restart with output, unless both say what times they are of."""
        time_axes = [stored.axis(dim) for dim in stored.sizes if self.frame.dimensions.is_time(dim)]
        lead_time_axes = map(self.lead.axis, self.times)
        if time_axes and any(axis.values is None for axis in (*time_axes, *lead_time_axes)):
            raise MissingDataError(
                f"{stored.label} is not known to be of the same time as {self.lead.name!r} in "
                f"{Path(self.lead.path).name}; write both in one stream"
            )

    def _on_grid(self, stored: Stored, expected: Lookup) -> Stored:
        stored = self.frame.with_lead_dims(stored)
        if (
            expected.get("without_levels")
            and self.vertical
            and stored.sizes.get(self.vertical) == 1
        ):
            stored = stored.take(self.vertical, 0)
        if expected.get("on_interfaces"):
            return self.on_interfaces(stored)
        return self.frame.align(stored, needs_all_dims=expected.get("needs_all_dims", False))

    def first_usable(
        self, *names: str, purpose: str = "", **expected: Unpack[Lookup]
    ) -> Stored | None:
        """Return the first of some variables that is in the files and fits the grid.

        If there is none, the first misfit is noted as unused, under `purpose` or its own name.
        """
        errors = {}
        for name in names:
            if name in self.catalog.variables:
                try:
                    return self.variable(name, **expected)
                except MissingDataError as error:
                    errors[name] = error
        if errors:
            name, why = next(iter(errors.items()))
            self.note_unused(purpose or name, why)
        return None

    def note_unused(self, subject: str, why: InputError) -> None:
        """Note why something in the files cannot be used. The user is told the first reason."""
        self.unused.setdefault(subject, str(why))

    def on_interfaces(self, stored: Stored) -> Stored:
        """Return a variable on the grid, with its dimension of n + 1 interfaces as the vertical."""
        stored, lead_sizes = self.frame.with_lead_dims(stored), self.lead.sizes
        # No dimension has the length -1, so a lead without levels has no interfaces.
        interface_count = lead_sizes[self.vertical] + 1 if self.vertical else -1
        interface_dims = [
            dim
            for dim, size in stored.sizes.items()
            if size == interface_count and size != lead_sizes.get(dim)
        ]
        is_also_on_levels = self.vertical in stored.sizes and interface_dims != [self.vertical]
        if len(interface_dims) != 1 or is_also_on_levels:
            has_other_levels = any(
                size > 1 and dim not in lead_sizes for dim, size in stored.sizes.items()
            )
            raise (MissingDataError if has_other_levels else OtherGridError)(
                f"{stored.label} has no dimension for the {interface_count} interfaces of "
                f"{self.lead.name!r}; give all the levels, or name another"
            )
        renamed = stored.rename({interface_dims[0]: str(self.vertical)})
        return self.frame.align(renamed, free_dim=self.vertical)

    def at_shifted_times(
        self, name: str, shift: float = 0.0, *, needs_all_dims: bool = True, purpose: str = ""
    ) -> tuple[Stored, Stored] | None:
        """Return a snapshot at the lead's times plus `shift`, and a flag for the times that it has.

        The flag is 1 where the files have the shifted time. Where it is 0, the snapshot holds the
        next record, or else the last. The result is None if no time is there, or the lead is a
        mean.

        `shift` is in the units of the lead's time, `needs_all_dims` is as in `Lookup`, and
        `purpose` is as in `first_usable`.
        """
        if name not in self.catalog.variables or len(self.times) != 1 or self.lead.averaged:
            return None
        (dim,) = self.times
        lead_times = self.lead.axis(dim).values
        if lead_times is None or lead_times.dtype.kind != "f":
            return None
        wanted_times, slack = lead_times + shift, _TIME_SLACK_PER_SHIFT * abs(shift)
        is_time = self.frame.dimensions.is_time
        for stream in streams(name, self.catalog.variables[name], is_time, static=False):
            stored = self.frame.with_lead_dims(stream.stored)
            times = stored.axis(dim).values if dim in stored.sizes else None
            if times is None or stored.averaged or stream.is_restart != self.is_restart:
                continue
            records = np.minimum(np.searchsorted(times, wanted_times - slack), len(times) - 1)
            is_written = abs(times[records] - wanted_times) <= slack
            stored = stored.take(dim, records)
            # The records are labelled with the lead's times, so that they can be aligned with it.
            axes = tuple(
                replace(axis, values=lead_times) if axis.dim == dim else axis
                for axis in stored.axes
            )
            try:
                stored = self.frame.align(replace(stored, axes=axes), needs_all_dims=needs_all_dims)
            except MissingDataError as error:
                self.note_unused(purpose or name, error)
                continue
            if is_written.any():
                return stored, Stored.of(
                    "written", self.times, is_written.astype(float), stored.path
                )
        return None

    def first_record(self, variable: Stored) -> Stored:
        """Return a variable at its first time."""
        for dim in self.times:
            variable = variable.take(dim, 0) if dim in variable.sizes else variable
        return variable

    def first_record_flag(self) -> Stored:
        """Return a variable that is 1 in the first record of the files, and 0 in the others."""
        is_first = np.equal(self.lead.axis(self.times[0]).picks, 0)
        return Stored.of("first", self.times, is_first, path="")


def require_variable(catalog: Catalog, name: str) -> None:
    """Raise MissingDataError if no file has a variable."""
    if name not in catalog.variables:
        choices = suggestion(name, catalog.variables)
        raise MissingDataError(f"{catalog.name}: there is no variable {name!r}; {choices}")
