"""One stream of a run, as a model's module sees it: variables by role, all on one grid.

An option that names a variable or its units takes effect here, for every model.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..._blocks.grid import Grid
from ..._core import InputError, MissingDataError, cached_property, conversion, listing
from ..._core.errors import OtherGridError, OtherQuantityError, UnitsError
from ..._files.catalog import Catalog
from ..._files.series.window import have_same_values, load, sample_indices
from ..._files.variables.stored import Stored
from ..options import OPTIONS, flag
from .by_name import NamedVariables
from .candidates import candidates_by_rank, level_candidates, position_candidates
from .conventions import FLAT_ROLES, LEVEL_ROLES, STATIC_ROLES, UNIT_KINDS, Role
from .direction import is_bottom_first
from .frame import Dimensions

_LEAVE_OUT = "none"  # As the name of a variable, it leaves a role empty
_NO_UNITS = {"", "none", "nondim", "-"}
_TRACERS = ("temperature", "salinity")


@dataclass(frozen=True)
class Files(NamedVariables):
    """Finds the variable for a role. The methods differ in what they do if there is none."""

    needs_layers: bool = True  # Finding them reads some of the data
    derived: Mapping[Role, Stored] = field(default_factory=dict)  # Where the files lack a role
    _why_unusable: dict[Role, MissingDataError] = field(default_factory=dict, init=False)
    _found: dict[Role, Stored | None] = field(default_factory=dict, init=False)

    @cached_property
    def grid(self) -> Grid:
        """The dimensions, and which way is down."""
        lead, vertical = self.lead, self.vertical
        roles: tuple[Role, ...] = ("depth", "interface_height", "pressure")
        placing = (self.find_if_clear(role) for role in roles)
        flipped = vertical is not None and is_bottom_first(self.frame, vertical, placing)
        return Grid(lead.label, lead.sizes, self.times, vertical, flipped)

    def with_derived(self, derived: Mapping[Role, Stored]) -> "Files":
        """Return it with variables that follow from a parameter file."""
        return replace(self, derived={**self.derived, **derived})

    def with_conventions(self, **changes: Any) -> "Files":
        """Return it with changes to the model's table, which the run's parameters call for."""
        dimensions = Dimensions(self.catalog, replace(self.conventions, **changes))
        return replace(self, frame=replace(self.frame, dimensions=dimensions))

    def find(self, role: Role) -> Stored | None:
        """Return the variable that plays a role. The first name that suits the grid decides."""
        if role not in self._found:
            self._found[role] = self._find(role)
        return self._found[role]

    def require(self, role: Role) -> Stored:
        """Return the variable that plays a role, or raise why there is none."""
        if found := self.find(role):
            return found
        raise self.why_unusable(role) or not_found(self.catalog, role)

    def find_or_note(
        self, role: Role, harmless: type[Exception] = OtherQuantityError
    ) -> Stored | None:
        """Return the variable that plays a role, or note for the user why a candidate cannot."""
        if (reason := self.why_unusable(role)) and not isinstance(reason, harmless):
            self.note_unused(role, reason)
        return self.find(role)

    def find_if_clear(self, role: Role) -> Stored | None:
        """Return the variable for a role that only adds detail. Rivals are noted, not refused."""
        try:
            return self.find_or_note(role, harmless=OtherGridError)
        except InputError as error:
            if role in self.options:
                raise
            self.note_unused(role, error)
            return None

    def find_unique(self, role: Role) -> Stored | None:
        """Return the variable for a role whose candidates must all agree, whatever their rank."""
        found = self.find_or_note(role)
        return (
            self._one_of(role, self.find_all(role)) if found and role not in self.options else found
        )

    def find_all(self, role: Role) -> list[Stored]:
        """Return all the variables that could play a role."""
        return self._usable(role, dict.fromkeys(n for rank in self._candidates(role) for n in rank))

    def why_unusable(self, role: Role) -> MissingDataError | None:
        """Return why a candidate cannot play a role, if that leaves the role empty."""
        return None if self.find(role) else self._why_unusable.get(role)

    def is_named(self, role: str) -> bool:
        """Return whether the user names a variable for a role."""
        return role in self.options and not self._is_left_out(role)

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
        if role == "depth" and units.lower() in _NO_UNITS | {"1"} and _is_fraction(stored):
            why = "is a fraction of the depth, not a depth; name another"
            raise MissingDataError(f"{stored.label} {why}")
        try:
            given = "" if units.lower() in _NO_UNITS else units
            convert = conversion(given, UNIT_KINDS[role], stored.label)
        except ValueError as error:
            remedy = f", or correct the label with {flag(option)}" if option in OPTIONS else ""
            is_essential = role in self.options or role in (*_TRACERS, "pressure")
            raise (InputError if is_essential else UnitsError)(f"{error}{remedy}") from None
        return replace(stored, convert=convert, role=role, attrs={**stored.attrs, "units": units})

    def _load(self, name: str, role: Role) -> Stored:
        whole, faces = role in _TRACERS, role == "interface_height"
        stored = self.variable(
            name, static=role in STATIC_ROLES, whole=whole, faces=faces, flat=role in FLAT_ROLES
        )
        is_never_zero = whole or role in ("thickness", "mass", "interface_height", "pressure")
        return self.in_role(stored.with_absent_chunks_missing() if is_never_zero else stored, role)

    def _is_left_out(self, role: str) -> bool:
        name = self.options.get(role, "")
        return name.lower() == _LEAVE_OUT and name not in self.catalog.variables

    def _candidates(self, role: Role) -> Iterator[list[str]]:
        yield from candidates_by_rank(self.catalog, self.conventions, role)
        if role in ("latitude", "longitude"):
            yield from position_candidates(self.catalog, role, self.lead)
        elif role in ("depth", "pressure"):
            yield from level_candidates(self.catalog, role, self.vertical)

    def _find(self, role: Role) -> Stored | None:
        if self._is_left_out(role):
            return None
        if role in self.options:
            try:
                return self._load(self.options[role], role)
            except MissingDataError as error:
                raise MissingDataError(f"{flag(role)}: {error}") from None
        for rank in self._candidates(role):
            if found := self._usable(role, rank):
                return self._one_of(role, found)
        attrs = self.catalog.attrs
        for name in self.catalog.variables if role == "depth" else ():
            is_bare = not {"units", "formula_terms"} & attrs(name).keys()
            if str(attrs(name).get("axis")) == "Z" and is_bare:
                why = f"{name!r} has no units; if they are metres, name it with --depth"
                self._why_unusable.setdefault(role, UnitsError(f"{self.lead.path}: {why}"))
        return self.derived.get(role)

    def _usable(self, role: Role, names: Iterable[str]) -> list[Stored]:
        found = []
        for name in names:
            try:
                found.append(self._load(name, role))
            except MissingDataError as error:
                # A candidate on the right grid gives the more useful reason.
                known = self._why_unusable.setdefault(role, error)
                if isinstance(known, OtherGridError) and not isinstance(error, OtherGridError):
                    self._why_unusable[role] = error
        return found

    def _one_of(self, role: Role, found: list[Stored]) -> Stored:
        is_water = role in _TRACERS
        if any(is_water or not have_same_values(found[0], other) for other in found[1:]):
            choose = f"choose with {flag(role)}" if role in OPTIONS else "keep one"
            raise InputError(
                f"{self.catalog.name}: {listing(repr(s.name) for s in found)} could each be the "
                f"{role.replace('_', ' ')}; {choose}"
            )
        return found[0]


def _is_fraction(stored: Stored) -> bool:
    """Return whether a coordinate is sigma or s, and not a depth."""
    if "formula_terms" in stored.attrs or stored.text("standard_name").startswith("ocean_"):
        return True
    values = load(stored, sample_indices(stored.sizes, None)[0])
    return values.size > 1 and not (abs(values) > 1).any()


def not_found(catalog: Catalog, role: Role) -> MissingDataError:
    """Return the error for a role that no variable plays."""
    return MissingDataError(
        f"{catalog.name}: no {role.replace('_', ' ')} is found among "
        f"{listing(catalog.variables, 12)}; add its file, or name it with {flag(role)}"
    )
