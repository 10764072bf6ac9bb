"""One stream of a run, as a model's module sees it: variables by role, all on one grid.

An option that names a variable, its units or a constant takes effect here, for every model.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._core.errors import (
    InputError,
    LackingError,
    OtherGridError,
    OtherQuantityError,
    UnitsError,
    some,
    suggestion,
)
from .._core.units import conversion, is_unit_of
from .._files.catalog import Catalog
from .._files.measured import marks_vertical
from .._files.stored import Stored
from .._files.streams import Stream, streams
from .._files.window import load, samples
from .._ocean.evidence import Constant
from .._ocean.grid import Grid
from .conventions import (
    CF_NAMES,
    FLAT_ROLES,
    LEVEL_ROLES,
    MEASURED_TEMPERATURE,
    STATIC_ROLES,
    UNIT_KINDS,
    Conventions,
    Role,
)
from .direction import is_bottom_first, vertical_dim
from .frame import Frame
from .options import OPTIONS, Options, flag

NONE = "none"  # As the name of a variable, it leaves a role empty
_NO_UNITS = {"", "none", "nondim", "-"}


def named(catalog: Catalog, key: str) -> list[str]:
    """Return the variables that have a name or a CF standard name."""
    by_standard_name = catalog.standard_names.get(key, []) if "_" in key else []
    return list(dict.fromkeys([*([key] if key in catalog.holders else []), *by_standard_name]))


def tiers(catalog: Catalog, conventions: Conventions, role: Role) -> Iterator[list[str]]:
    """Yield the variables that may play a role: the model's names, then CF's."""
    keys = conventions.names.get(role, "").split()
    if (
        role == "temperature"
        and catalog.sources
        and {"featureType", "cdm_data_type"} & catalog.sources[0].attrs.keys()
    ):
        keys += MEASURED_TEMPERATURE.split()
    keys += [
        key for key in CF_NAMES.get(role, "").split() if key not in conventions.not_roles.split()
    ]
    yield from (named(catalog, key) for key in keys)


def same_numbers(first: Stored, second: Stored) -> bool:
    """Return whether two variables on one grid agree, in some blocks across it."""
    return first.sizes == second.sizes and all(
        np.allclose(load(first, index), load(second, index), rtol=3e-7, atol=0, equal_nan=True)
        for index in samples(first.sizes, None)
    )


@dataclass(frozen=True)
class Files:
    """The variables that go with a leading one."""

    frame: Frame
    options: Options
    needs_layers: bool = True  # Finding them reads some of the data
    derived: Mapping[Role, Stored] = field(default_factory=dict)  # Where the files lack a role
    unused: dict[str, str] = field(default_factory=dict)  # Why each thing is passed over
    _misfits: dict[Role, LackingError] = field(default_factory=dict, init=False)
    _found: dict[Role, Stored | None] = field(default_factory=dict, init=False)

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

    @cached_property
    def vertical(self) -> str | None:
        """The vertical dimension."""
        return vertical_dim(self.frame, self.options.get("vertical_dim"))

    @cached_property
    def grid(self) -> Grid:
        """The dimensions, and which way is down."""
        lead = self.lead
        times = tuple(
            d for d in lead.sizes if d != self.vertical and self.frame.dimensions.is_time(d)
        )
        roles: tuple[Role, ...] = ("depth", "interface_height", "pressure")
        placing = (self.optional(role) for role in roles)
        flipped = bool(self.vertical) and is_bottom_first(self.frame, str(self.vertical), placing)
        return Grid(lead.label, lead.sizes, lead.chunks, times, self.vertical, flipped)

    def with_derived(self, derived: Mapping[Role, Stored]) -> "Files":
        """Return it with variables that follow from a parameter file."""
        return replace(self, derived={**self.derived, **derived})

    def with_conventions(self, **changes: Any) -> "Files":
        """Return it with another table, where the run's parameters decide a part of that."""
        dimensions = replace(
            self.frame.dimensions, conventions=replace(self.conventions, **changes)
        )
        return replace(self, frame=replace(self.frame, dimensions=dimensions))

    def attribute(self, key: str) -> Any:
        """Return a global attribute of the leading file, or None."""
        return self.lead.sources[0].attrs.get(key)

    def constant(self, name: str, value: float | None = None, source: str = "") -> Constant | None:
        """Return gravity or rho0: as an option has it, or else as the run does."""
        if name in self.options:
            return Constant.of(name, self.options[name], flag(name))
        return None if value is None else Constant.of(name, value, source)

    def _streams(self, name: str, static: bool) -> list[Stream]:
        """Return a variable's streams, those in the lead's own files first."""
        is_time, own = self.frame.dimensions.is_time, {id(s) for s in self.lead.sources}
        held = self.catalog.holders[name]
        beside = [source for source in held if id(source) in own]
        static = static or name in self.conventions.static.split()
        found = streams(name, beside if len(beside) == len(own) else held, is_time, static)
        if not found:
            raise LackingError(f"{held[0].path}: {name!r} holds no record; wait for the model")
        return sorted(found, key=lambda s: (s.averaged != self.lead.averaged, -len(s.dims)))

    def unfitted(self, name: str) -> Stored | None:
        """Return a variable of the grid as its files have it, if they do."""
        return self._streams(name, True)[0].stored if name in self.catalog.holders else None

    def variable(
        self,
        name: str,
        *,
        static: bool = False,
        whole: bool = False,
        faces: bool = False,
        flat: bool = False,
    ) -> Stored:
        """Return a variable on the grid, or on its n + 1 `faces`.

        Raise LackingError if it is not.
        """
        if name not in self.catalog.holders:
            choices = suggestion(name, self.catalog.holders)
            raise LackingError(f"{self.catalog.name}: there is no variable {name!r}; {choices}")
        fitting, misfit = [], None
        for stream in self._streams(name, static):
            try:
                stored = self.frame.renamed(stream.stored)
                if flat and self.vertical and stored.sizes.get(self.vertical) == 1:
                    stored = stored.take(self.vertical, 0)  # A map may be written as one level
                fitting.append(self.on_faces(stored) if faces else self.frame.fit(stored, whole))
            except LackingError as error:
                misfit = misfit or error
        if not fitting:
            raise misfit or LackingError(name)
        first = fitting[0]
        timed = any(map(self.frame.dimensions.is_time, first.sizes))
        for rival in fitting[1:]:
            if timed and rival.sizes == first.sizes and not same_numbers(first, rival):
                raise InputError(
                    f"{name!r} is in more than one file for the same time and place: {first.path}, "
                    f"{rival.path}; name the files to use"
                )
        return first

    def maybe(
        self,
        *names: str,
        static: bool = False,
        whole: bool = False,
        faces: bool = False,
        flat: bool = False,
    ) -> Stored | None:
        """Return the first of some variables that is on the grid, if any is; or note why not."""
        misfits = {}
        for name in (name for name in names if name in self.catalog.holders):
            try:
                return self.variable(name, static=static, whole=whole, faces=faces, flat=flat)
            except LackingError as error:
                misfits[name] = error
        for name in list(misfits)[:1]:
            self.pass_over(name, misfits[name])
        return None

    def pass_over(self, subject: str, why: InputError) -> None:
        """Note something that is in the files but cannot be used, for the user to be told."""
        self.unused.setdefault(subject, str(why))

    def on_faces(self, stored: Stored) -> Stored:
        """Return a variable that has n + 1 values along a dimension of its own."""
        stored, sizes = self.frame.renamed(stored), self.lead.sizes
        wanted = sizes[self.vertical] + 1 if self.vertical else -1
        own = [dim for dim, size in stored.sizes.items() if size == wanted != sizes.get(dim)]
        if len(own) != 1 or (self.vertical in stored.sizes and own != [self.vertical]):
            has_levels = any(size > 1 and dim not in sizes for dim, size in stored.sizes.items())
            raise (LackingError if has_levels else OtherGridError)(
                f"{stored.label} has no dimension for the {wanted} interfaces of "
                f"{self.lead.name!r}; give all the levels, or name another"
            )
        return self.frame.fit(stored.rename({own[0]: str(self.vertical)}), free=self.vertical)

    def where_written(
        self, name: str, shift: float = 0.0, whole: bool = True
    ) -> tuple[Stored, Stored] | None:
        """Return a snapshot at the lead's times plus `shift`, and a flag for those that it has."""
        times = self.grid.times
        wanted = self.lead.axis(times[0]).values if len(times) == 1 else None
        if (
            name not in self.catalog.holders
            or wanted is None
            or wanted.dtype.kind != "f"
            or self.lead.averaged
        ):
            return None
        for stream in streams(
            name, self.catalog.holders[name], self.frame.dimensions.is_time, False
        ):
            stored = self.frame.renamed(stream.stored)
            own = stored.axis(times[0]).values if times[0] in stored.sizes else None
            if own is None or stored.averaged:
                continue
            at = np.minimum(np.searchsorted(own, wanted + shift - 0.01 * abs(shift)), len(own) - 1)
            written = abs(own[at] - (wanted + shift)) <= 0.01 * abs(shift)
            stored = stored.take(times[0], at)
            axes = (replace(a, values=wanted) if a.dim == times[0] else a for a in stored.axes)
            try:
                stored = self.frame.fit(replace(stored, axes=tuple(axes)), whole)
            except LackingError as error:
                self.pass_over(name, error)
                continue
            if written.any():
                return stored, Stored.of("written", times, written * 1.0, stored.path)
        return None

    def in_role(self, stored: Stored, role: Role) -> Stored:
        """Return a variable in pyeos's units, if it can play that role."""
        what = role.replace("_", " ")
        levels = self.lead.sizes[self.vertical] if self.vertical else 1
        if role in FLAT_ROLES and levels > 1 and self.vertical in stored.sizes:
            raise OtherQuantityError(
                f"{stored.label} has levels, so it cannot be the {what}; name another"
            )
        if role in LEVEL_ROLES and levels > 1 and self.vertical not in stored.sizes:
            raise OtherGridError(
                f"{stored.label} has no dimension {self.vertical!r}, so it cannot be the {what} of "
                "each level; name another"
            )
        if role not in UNIT_KINDS:
            return replace(stored, role=role)
        option = f"{role}_units"
        units = self.options.get(option, stored.text("units"))
        if role == "depth" and units.lower() in _NO_UNITS | {"1"} and self._is_fraction(stored):
            raise LackingError(
                f"{stored.label} is a fraction of the depth, not a depth; name another"
            )
        try:
            convert = conversion(
                "" if units.lower() in _NO_UNITS else units, UNIT_KINDS[role], stored.label
            )
        except ValueError as error:
            remedy = f", or correct the label with {flag(option)}" if option in OPTIONS else ""
            optional = role not in self.options and role not in (
                "temperature",
                "salinity",
                "pressure",
            )
            raise (UnitsError if optional else InputError)(f"{error}{remedy}") from None
        return replace(stored, convert=convert, role=role, attrs={**stored.attrs, "units": units})

    def _is_fraction(self, stored: Stored) -> bool:
        if "formula_terms" in stored.attrs or stored.text("standard_name").startswith("ocean_"):
            return True
        values = load(stored, samples(stored.sizes, None)[0])
        return values.size > 1 and not (abs(values) > 1).any()

    def _load(self, name: str, role: Role) -> Stored:
        whole, faces = role in ("temperature", "salinity"), role == "interface_height"
        stored = self.variable(
            name, static=role in STATIC_ROLES, whole=whole, faces=faces, flat=role in FLAT_ROLES
        )
        is_never_zero = whole or role in ("thickness", "mass", "interface_height", "pressure")
        return self.in_role(stored.without_defaults() if is_never_zero else stored, role)

    def is_named(self, role: str) -> bool:
        """Return whether the user names a variable for a role."""
        return role in self.options and not self._is_left_out(role)

    def _is_left_out(self, role: str) -> bool:
        name = self.options.get(role, "")
        return name.lower() == NONE and name not in self.catalog.holders

    def _tiers(self, role: Role) -> Iterator[list[str]]:
        catalog = self.catalog
        yield from tiers(catalog, self.conventions, role)
        if role in ("latitude", "longitude"):
            east_or_north = (role[:3] == "lat" and "n") or "e"
            found = [
                name
                for name in catalog.holders
                if catalog.attrs(name).get("standard_name") == role
                or name.lower() in (role, role[:3])
                or str(catalog.attrs(name).get("units"))
                .lower()
                .replace("_", "")
                .replace("degrees", "degree")
                .startswith(f"degree{east_or_north}")
            ]
            listed = self.lead.text("coordinates").split()
            found.sort(key=lambda n: (-len(catalog.holders[n][0].entries[n].dims), n not in listed))
            yield from ([name] for name in found)
        elif role in ("depth", "pressure"):
            kind = UNIT_KINDS[role]
            if is_unit_of(catalog.attrs(str(self.vertical)).get("units"), kind):
                yield [str(self.vertical)]
            if role == "depth":
                yield from (named(catalog, "depth"), catalog.standard_names.get("depth", []))
                marked = (n for n in catalog.holders if marks_vertical(catalog.attrs(n)))
                yield [
                    n
                    for n in marked
                    if is_unit_of(catalog.attrs(n).get("units"), kind) and n != self.vertical
                ]

    def find(self, role: Role) -> Stored | None:
        """Return the variable that plays a role. The first name that fits the grid decides."""
        if role not in self._found:
            self._found[role] = self._find(role)
        return self._found[role]

    def _find(self, role: Role) -> Stored | None:
        if self._is_left_out(role):
            return None
        if role in self.options:
            try:
                return self._load(self.options[role], role)
            except LackingError as error:
                raise LackingError(f"{flag(role)}: {error}") from None
        for tier in self._tiers(role):
            if found := self._usable(role, tier):
                return self._one_of(role, found)
        attrs = self.catalog.attrs
        for name in self.catalog.holders if role == "depth" else ():
            if str(attrs(name).get("axis")) == "Z" and "units" not in attrs(name):
                why = f"{name!r} has no units; if they are metres, name it with --depth"
                self._misfits.setdefault(role, UnitsError(f"{self.lead.path}: {why}"))
        return self.derived.get(role)

    def _usable(self, role: Role, names: Iterable[str]) -> list[Stored]:
        found = []
        for name in names:
            try:
                found.append(self._load(name, role))
            except LackingError as error:
                # The reason that is given is that of a variable on the right grid, if any is.
                known = self._misfits.setdefault(role, error)
                if isinstance(known, OtherGridError) and not isinstance(error, OtherGridError):
                    self._misfits[role] = error
        return found

    def _one_of(self, role: Role, found: list[Stored]) -> Stored:
        is_water = role in ("temperature", "salinity")
        if any(is_water or not same_numbers(found[0], other) for other in found[1:]):
            choose = f"choose with {flag(role)}" if role in OPTIONS else "keep one"
            raise InputError(
                f"{self.catalog.name}: {some(repr(s.name) for s in found)} could each be the "
                f"{role.replace('_', ' ')}; {choose}"
            )
        return found[0]

    def every(self, role: Role) -> list[Stored]:
        """Return all the variables that could play a role."""
        return self._usable(role, dict.fromkeys(n for tier in self._tiers(role) for n in tier))

    def wanted(self, role: Role) -> Stored | None:
        """Return the variable that plays a role, or note why one that is there cannot."""
        found = self.find(role)
        if (misfit := self.misfit(role)) and not isinstance(misfit, OtherQuantityError):
            self.pass_over(role, misfit)
        return found

    def only(self, role: Role) -> Stored | None:
        """The same, for a role whose variables must agree under whatever names they have."""
        found = self.wanted(role)
        if found is None or role in self.options:
            return found
        return self._one_of(role, self.every(role))

    def optional(self, role: Role) -> Stored | None:
        """The same, for a role that only adds detail: even an ambiguous one is only noted."""
        try:
            found = self.find(role)
        except InputError as error:
            if role in self.options:
                raise
            self.pass_over(role, error)
            return None
        if (misfit := self.misfit(role)) and not isinstance(misfit, OtherGridError):
            self.pass_over(role, misfit)
        return found

    def misfit(self, role: Role) -> LackingError | None:
        """Return why a role's variable cannot be used, if that is why there is none."""
        return None if self.find(role) else self._misfits.get(role)

    def require(self, role: Role) -> Stored:
        """Return a variable without which nothing can be done."""
        if found := self.find(role):
            return found
        raise self.misfit(role) or lacking(self.catalog, role)

    def first_values(self, stored: Stored) -> Array:
        """Return the numbers in some small blocks of a variable, without what is missing."""
        values = np.concatenate(
            [load(stored, at).ravel() for at in samples(stored.sizes, None)[:3]]
        )
        return values[~np.isnan(values)]

    def parameter_file(self, *names: str) -> Path | None:
        """Return the first of these that the user named, else the first beside the data."""
        return self.catalog.parameter_file(*names)


def lacking(catalog: Catalog, role: Role) -> LackingError:
    """Return the error for a variable that is not found."""
    return LackingError(
        f"{catalog.name}: no {role.replace('_', ' ')} is found among {some(catalog.holders, 12)}; "
        f"add its file, or name it with {flag(role)}"
    )
