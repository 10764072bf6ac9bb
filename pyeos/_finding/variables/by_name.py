"""Looks variables up by name, and lays each on the grid of the leading variable."""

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

_SAME_TIME = 0.01  # Times this close are the same, as a part of the shift between two records


class Lookup(TypedDict, total=False):
    """What is expected of a variable."""

    static: bool  # A time dimension of one record is a dummy
    whole: bool  # It must have all of the grid's dimensions
    faces: bool  # It lies on the n + 1 interfaces
    flat: bool  # It has no levels, though it may be written as one


@dataclass(frozen=True)
class NamedVariables:
    """The variables that go with a leading one. `Files` adds lookup by role."""

    frame: Frame
    options: Options
    unused: dict[str, str] = field(default_factory=dict)  # Why each thing is not used

    @property
    def catalog(self) -> Catalog:
        """All the run's files."""
        return self.frame.dimensions.catalog

    @property
    def conventions(self) -> Conventions:
        """The model's table."""
        return self.frame.dimensions.conventions

    @property
    def lead(self) -> Stored:
        """The variable that sets the grid."""
        return self.frame.lead

    @property
    def is_restart(self) -> bool:
        """Whether that is in a restart or an initial state."""
        return self.lead.sources[0].is_restart

    @cached_property
    def vertical(self) -> str | None:
        """The vertical dimension."""
        return vertical_dim(self.frame, self.options.get("vertical_dim"))

    def require_vertical(self) -> str:
        """Return the vertical dimension, which the caller cannot do without."""
        if self.vertical is None:
            raise MissingDataError(
                f"{self.lead.label} has no dimension known to be vertical, among "
                f"{listing(self.lead.sizes)}; name it with --vertical-dim"
            )
        return self.vertical

    @cached_property
    def times(self) -> tuple[str, ...]:
        """The dimensions of time."""
        is_time = self.frame.dimensions.is_time
        return tuple(dim for dim in self.lead.sizes if dim != self.vertical and is_time(dim))

    def attribute(self, key: str) -> Any:
        """Return a global attribute of the leading file, or None."""
        return self.lead.sources[0].attrs.get(key)

    def constant(self, name: str, value: float, source: str) -> Constant:
        """Return gravity or rho0: as an option has it, or else as the run does."""
        return self.constant_by_option(name) or Constant.of(name, value, source)

    def constant_by_option(self, name: str) -> Constant | None:
        """Return gravity or rho0, if the user gives it."""
        return Constant.of(name, self.options[name], flag(name)) if name in self.options else None

    def _streams(self, name: str, static: bool) -> list[Stream]:
        """Return a variable's streams, those in the lead's own files first."""
        is_time, own = self.frame.dimensions.is_time, {id(s) for s in self.lead.sources}
        held = self.catalog.variables[name]
        beside = [source for source in held if id(source) in own]
        static = static or name in self.conventions.static.split()
        found = streams(name, beside if len(beside) == len(own) else held, is_time, static)
        if not found:
            raise MissingDataError(f"{held[0].path}: {name!r} holds no record; wait for the model")

        def distance(stream: Stream) -> tuple[bool, bool, int]:
            is_other = stream.is_restart != self.is_restart
            return is_other, stream.averaged != self.lead.averaged, -len(stream.dims)

        return sorted(found, key=distance)

    def as_in_files(self, name: str) -> Stored | None:
        """Return a variable with the dimensions that its files give it, if it is there."""
        return self._streams(name, True)[0].stored if name in self.catalog.variables else None

    def variable(self, name: str, **how: Unpack[Lookup]) -> Stored:
        """Return a variable on the grid. Raise MissingDataError if it is absent, or on another."""
        require_variable(self.catalog, name)
        aligned: list[Stored] = []
        errors = []
        for stream in self._streams(name, how.get("static", False)):
            is_other = stream.is_restart != self.is_restart
            if is_other and aligned and aligned[0].sources[0].is_restart == self.is_restart:
                break
            try:
                if is_other and not how.get("static"):
                    self._refuse_undated(stream.stored)
                aligned.append(self._on_grid(stream.stored, how))
            except MissingDataError as error:
                errors.append(error)
        if not aligned:
            raise errors[0]
        first, *rivals = aligned
        timed = any(map(self.frame.dimensions.is_time, first.sizes))
        for rival in rivals:
            if timed and rival.sizes == first.sizes and not have_same_values(first, rival):
                raise InputError(
                    f"{name!r} is in more than one file for the same time and place: {first.path}, "
                    f"{rival.path}; name the files to use"
                )
        return first

    def _refuse_undated(self, stored: Stored) -> None:
        """Refuse to pair a restart with output, unless both have times."""
        own = [stored.axis(dim) for dim in stored.sizes if self.frame.dimensions.is_time(dim)]
        if own and any(axis.values is None for axis in (*own, *map(self.lead.axis, self.times))):
            raise MissingDataError(
                f"{stored.label} is not known to be of the same time as {self.lead.name!r} in "
                f"{Path(self.lead.path).name}; write both in one stream"
            )

    def _on_grid(self, stored: Stored, how: Lookup) -> Stored:
        stored = self.frame.renamed(stored)
        if how.get("flat") and self.vertical and stored.sizes.get(self.vertical) == 1:
            stored = stored.take(self.vertical, 0)
        if how.get("faces"):
            return self.on_faces(stored)
        return self.frame.align(stored, how.get("whole", False))

    def first_usable(self, *names: str, purpose: str = "", **how: Unpack[Lookup]) -> Stored | None:
        """Return the first of some variables that is on the grid. If none is, note why not."""
        errors = []
        for name in (name for name in names if name in self.catalog.variables):
            try:
                return self.variable(name, **how)
            except MissingDataError as error:
                errors.append((purpose or name, error))
        if errors:
            self.note_unused(*errors[0])
        return None

    def note_unused(self, subject: str, why: InputError) -> None:
        """Note something that is in the files but cannot be used, for the user to be told."""
        self.unused.setdefault(subject, str(why))

    def on_faces(self, stored: Stored) -> Stored:
        """Return a variable that has n + 1 values along a dimension of its own."""
        stored, sizes = self.frame.renamed(stored), self.lead.sizes
        wanted = sizes[self.vertical] + 1 if self.vertical else -1
        own = [dim for dim, size in stored.sizes.items() if size == wanted != sizes.get(dim)]
        if len(own) != 1 or (self.vertical in stored.sizes and own != [self.vertical]):
            has_levels = any(size > 1 and dim not in sizes for dim, size in stored.sizes.items())
            raise (MissingDataError if has_levels else OtherGridError)(
                f"{stored.label} has no dimension for the {wanted} interfaces of "
                f"{self.lead.name!r}; give all the levels, or name another"
            )
        return self.frame.align(stored.rename({own[0]: str(self.vertical)}), free=self.vertical)

    def at_same_times(
        self, name: str, shift: float = 0.0, whole: bool = True, purpose: str = ""
    ) -> tuple[Stored, Stored] | None:
        """Return a snapshot at the lead's times plus `shift`, and a flag for those that it has."""
        if name not in self.catalog.variables or len(self.times) != 1 or self.lead.averaged:
            return None
        (dim,), slack = self.times, _SAME_TIME * abs(shift)
        wanted = self.lead.axis(dim).values
        if wanted is None or wanted.dtype.kind != "f":
            return None
        is_time = self.frame.dimensions.is_time
        for stream in streams(name, self.catalog.variables[name], is_time, static=False):
            stored = self.frame.renamed(stream.stored)
            own = stored.axis(dim).values if dim in stored.sizes else None
            if own is None or stored.averaged or stream.is_restart != self.is_restart:
                continue
            at = np.minimum(np.searchsorted(own, wanted + shift - slack), len(own) - 1)
            written = abs(own[at] - (wanted + shift)) <= slack
            stored = stored.take(dim, at)
            axes = (replace(a, values=wanted) if a.dim == dim else a for a in stored.axes)
            try:
                stored = self.frame.align(replace(stored, axes=tuple(axes)), whole)
            except MissingDataError as error:
                self.note_unused(purpose or name, error)
                continue
            if written.any():
                return stored, Stored.of("written", self.times, written * 1.0, stored.path)
        return None

    def first_record(self, variable: Stored) -> Stored:
        """Return a variable at its first time."""
        for dim in self.times:
            variable = variable.take(dim, 0) if dim in variable.sizes else variable
        return variable

    def first_record_flag(self) -> Stored:
        """Return a variable that is 1 in the first record of a series, and 0 in the others."""
        return Stored.of("first", self.times, np.equal(self.lead.axis(self.times[0]).picks, 0), "")


def require_variable(catalog: Catalog, name: str) -> None:
    """Raise MissingDataError if no file has a variable."""
    if name not in catalog.variables:
        choices = suggestion(name, catalog.variables)
        raise MissingDataError(f"{catalog.name}: there is no variable {name!r}; {choices}")
