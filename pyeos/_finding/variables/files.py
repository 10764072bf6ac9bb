"""One stream of a run, as a model's module sees it: variables by role, all on one grid.

The problem
-----------
A role, such as the floor's depth, has many names, and a name may mean something else in another
model. Find the variable that plays a role, and never guess between two that could.

The method, in `Files.find`
---------------------------
1. If an option names a variable, use that one or fail. The name "none" leaves the role empty.
   A number in place of the salinity's name is the salinity of all the water.
2. Otherwise go through the ranks of `candidates.py`. A candidate is usable if it fits the grid and
   has the dimensions and the units of the role. For the others, remember the most useful reason.
3. The first rank that has a usable candidate decides. Among several in that rank, `rivals.py`
   passes over statistics, copies and sparse samples. Any two that are left are refused.
4. If no candidate is usable, take any variable that the model derived from its parameter files.

An option that names a variable or its units takes effect here, for every model.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..._blocks.grid import Grid
from ..._core import InputError, MissingDataError, cached_property, conversion, listing
from ..._core.errors import OtherGridError, OtherQuantityError, UnitsError
from ..._files.catalog import Catalog
from ..._files.series.window import load, sample_indices
from ..._files.variables.history import was_packed
from ..._files.variables.stored import Stored
from ..options import OPTIONS, flag
from .by_name import NamedVariables
from .candidates import candidates_by_rank, level_candidates, position_candidates
from .conventions import ROLES_OF_EACH_LEVEL, ROLES_WITHOUT_LEVELS, STATIC_ROLES, UNIT_KINDS, Role
from .direction import is_bottom_first
from .fixed_salinity import OFFER_OF_FIXED_SALINITY, fixed_salinity, refuse_impossible
from .frame import Dimensions
from .rivals import is_statistic, narrow_down
from .valid_range import has_range_that_excludes_data

MAX_LISTED_VARIABLES = 12  # A message that says what the files hold names no more than these
_LEAVE_OUT = "none"  # As the name of a variable, this leaves a role empty
_NO_UNITS = {"", "none", "nondim", "-"}
_TRACERS = ("temperature", "salinity")
# Water never has these at a fill value such as 0, so a chunk that a Zarr store lacks is missing.
_ROLES_NEVER_AT_FILL = (*_TRACERS, "thickness", "mass", "interface_height", "pressure")
_ROLES_OF_WHOLE_NUMBERS = "mask", "fraction", "deepest_level", "top_level"


@dataclass(frozen=True)
class Files(NamedVariables):
    """Finds the variable for a role.

    The methods differ in what they do when the files do not give one clear answer:

    Method                   No candidate   Only unusable ones     Rivals
    `require`                Raises         Raises                 Raises
    `find`                   None           None                   Raises
    `find_noting_unusable`   None           None, with a note      Raises
    `find_unless_ambiguous`  None           None, with a note      None, with a note

    A note goes into `unused`, from which the user is told.
    """

    needs_layers: bool = True  # Whether to find the layers, for which some of the data are read
    # Variables made from the run's parameters, for roles that the files cannot fill.
    derived: Mapping[Role, Stored] = field(default_factory=dict)
    _why_unusable: dict[Role, MissingDataError] = field(default_factory=dict, init=False)
    _variable_by_role: dict[Role, Stored | None] = field(default_factory=dict, init=False)

    @cached_property
    def grid(self) -> Grid:
        """The lead's dimensions, and which way is down."""
        lead, vertical = self.lead, self.vertical
        roles: tuple[Role, ...] = ("depth", "interface_height", "pressure")
        # This is a generator, so that a variable is looked for only if it is needed.
        level_variables = (self.find_unless_ambiguous(role) for role in roles)
        bottom_first = vertical is not None and is_bottom_first(
            self.frame, vertical, level_variables
        )
        return Grid(lead.label, lead.sizes, self.times, vertical, bottom_first)

    @cached_property
    def fixed_salinity(self) -> Stored | None:
        """The salinity of all the water, if the user gives a number for it."""
        if salinity := fixed_salinity(self.catalog, self.options):
            refuse_impossible(salinity := self.in_role(salinity, "salinity"))
        return salinity

    def with_derived(self, derived: Mapping[Role, Stored]) -> "Files":
        """Return a copy that falls back on some variables, made from the run's parameters."""
        return replace(self, derived={**self.derived, **derived})

    def with_conventions(self, **changes: Any) -> "Files":
        """Return a copy with the changes to the model's conventions that this run calls for."""
        dimensions = Dimensions(self.catalog, replace(self.conventions, **changes))
        return replace(self, frame=replace(self.frame, dimensions=dimensions))

    def find(self, role: Role) -> Stored | None:
        """Return the variable that plays a role, by the method at the top of this module."""
        if role not in self._variable_by_role:
            self._variable_by_role[role] = self._search(role)
        return self._variable_by_role[role]

    def require(self, role: Role) -> Stored:
        """Return the variable that plays a role, or raise the reason why there is none."""
        if variable := self.find(role):
            return variable
        raise self.why_unusable(role) or not_found(self.catalog, role)

    def find_noting_unusable(
        self, role: Role, harmless: type[Exception] = OtherQuantityError
    ) -> Stored | None:
        """Return the variable that plays a role, or note for the user why a candidate cannot.

        A reason of the `harmless` type needs no note. By default that is a variable which has the
        role's name, but is plainly another quantity.
        """
        if (reason := self.why_unusable(role)) and not isinstance(reason, harmless):
            self.note_unused(role, reason)
        return self.find(role)

    def find_unless_ambiguous(self, role: Role) -> Stored | None:
        """Return the variable for a role that the run can do without.

        Rivals and other errors are noted, and not raised, unless the user named the variable. A
        candidate on another grid is passed over without a note.
        """
        try:
            return self.find_noting_unusable(role, harmless=OtherGridError)
        except InputError as error:
            if role in self.options:
                raise
            self.note_unused(role, error)
            return None

    def find_all(self, role: Role) -> list[Stored]:
        """Return the usable candidates of every rank, the likeliest first."""
        names = (name for rank in self._candidates(role) for name in rank)
        return self._usable(role, dict.fromkeys(names))

    def reasons_against(self, role: Role) -> dict[str, MissingDataError]:
        """Return why each unusable candidate cannot play a role, even if another one does."""
        reasons = {}
        for name in dict.fromkeys(name for rank in self._candidates(role) for name in rank):
            try:
                self._named_in_role(name, role)
            except MissingDataError as error:
                reasons[name] = error
        return reasons

    def why_unusable(self, role: Role) -> MissingDataError | None:
        """Return why a candidate cannot play a role, if that leaves the role empty."""
        return None if self.find(role) else self._why_unusable.get(role)

    def is_named(self, role: str) -> bool:
        """Return whether the user names a variable for a role."""
        return role in self.options and not self._is_left_out(role)

    def in_role(self, stored: Stored, role: Role) -> Stored:
        """Return a variable in pyeos's units, or raise if its shape or units do not suit a role."""
        role_in_words = role.replace("_", " ")
        grid_has_levels = bool(self.vertical and self.lead.sizes[self.vertical] > 1)
        if role in ROLES_WITHOUT_LEVELS and grid_has_levels and self.vertical in stored.sizes:
            raise OtherQuantityError(
                f"{stored.label} has levels, so it cannot be the {role_in_words}; name another"
            )
        if role in ROLES_OF_EACH_LEVEL and grid_has_levels and self.vertical not in stored.sizes:
            raise OtherGridError(
                f"{stored.label} has no dimension {self.vertical!r}, so it cannot be the "
                f"{role_in_words} of each level; name another"
            )
        if role not in UNIT_KINDS:
            return replace(stored, role=role)

        units_option = f"{role}_units"
        units = self.options.get(units_option, stored.text("units"))
        if role == "depth" and units.lower() in _NO_UNITS | {"1"} and _is_fraction_of_depth(stored):
            why = "is a fraction of the depth, not a depth; name another"
            raise MissingDataError(f"{stored.label} {why}")
        try:
            stated_units = "" if units.lower() in _NO_UNITS else units
            convert = conversion(stated_units, UNIT_KINDS[role], stored.label)
        except ValueError as error:
            has_option = units_option in OPTIONS
            remedy = f", or correct the label with {flag(units_option)}" if has_option else ""
            # An InputError ends the search, whereas a UnitsError only rules out this candidate.
            is_essential = role in self.options or role in (*_TRACERS, "pressure")
            raise (InputError if is_essential else UnitsError)(f"{error}{remedy}") from None
        return replace(stored, convert=convert, role=role, attrs={**stored.attrs, "units": units})

    def choose(
        self, role: Role, candidates: list[Stored], statistics: Iterable[str] = ()
    ) -> Stored:
        """Return the one candidate that is meant for a role, or refuse those that are real rivals.

        The result lists the candidates that were passed over, and the names of any `statistics`.
        """
        left, reasons = narrow_down(self.catalog, self.lead, candidates)
        if len(left) > 1:
            names = listing(repr(candidate.name) for candidate in left)
            remedy = f"choose with {flag(role)}" if role in OPTIONS else "keep one"
            raise InputError(
                f"{self.catalog.name}: {names} could each be the {role.replace('_', ' ')}; {remedy}"
            )
        reasons |= dict.fromkeys(statistics, "a statistic")
        passed_over = ", ".join(f"{name} ({reason})" for name, reason in reasons.items())
        return replace(left[0], passed_over=passed_over) if reasons else left[0]

    def _named_in_role(self, name: str, role: Role) -> Stored:
        """Return the variable of some name, on the grid and in a role, or raise why not."""
        stored = self.variable(
            name,
            static=role in STATIC_ROLES,
            needs_all_dims=role in _TRACERS,
            on_interfaces=role == "interface_height",
            without_levels=role in ROLES_WITHOUT_LEVELS,
        )
        if role in _ROLES_OF_WHOLE_NUMBERS:
            _undo_packing_of_whole_numbers(stored)
        if role in _ROLES_NEVER_AT_FILL:
            stored = stored.with_absent_chunks_missing()
        if role in UNIT_KINDS and has_range_that_excludes_data(stored):
            stored = replace(stored, has_valid_range=False)
            note = "not applied, because valid_min and valid_max would exclude nearly all the data"
            self.lead.sources[0].notes[f"valid range of {name}"] = note
        return self.in_role(stored, role)

    def _is_left_out(self, role: str) -> bool:
        name = self.options.get(role, "")
        return name.lower() == _LEAVE_OUT and name not in self.catalog.variables

    def _candidates(self, role: Role) -> Iterator[list[str]]:
        yield from candidates_by_rank(self.catalog, self.conventions, role)
        if role in ("latitude", "longitude"):
            yield from position_candidates(self.catalog, role, self.lead)
        elif role in ("depth", "pressure"):
            yield from level_candidates(self.catalog, role, self.vertical)

    def _search(self, role: Role) -> Stored | None:
        """Follow the method at the top of this module. `find` caches the result."""
        if self._is_left_out(role):
            return None
        if role == "salinity" and self.fixed_salinity:
            return self.fixed_salinity
        if role in self.options:
            try:
                return self._named_in_role(self.options[role], role)
            except MissingDataError as error:
                raise MissingDataError(f"{flag(role)}: {error}") from None
        for rank in self._candidates(role):
            statistics = [name for name in rank if is_statistic(self.catalog, name)]
            names = [name for name in rank if name not in statistics]
            if not names and role not in _TRACERS:  # A floor may well be each cell's greatest depth
                names, statistics = rank, []
            if usable := self._usable(role, names):
                return self.choose(role, usable, statistics)
            for name in statistics:
                why = (
                    f"{self.catalog.name}: {name!r} is labelled as a statistic, so it is not taken "
                    f"for the {role.replace('_', ' ')}; add that, or name it with {flag(role)}"
                )
                self._why_unusable.setdefault(role, OtherQuantityError(why))
        if role == "depth":
            self._remember_depth_without_units()
        return self.derived.get(role)

    def _remember_depth_without_units(self) -> None:
        """Remember a vertical axis that is no candidate for depth only because it has no units."""
        for name in self.catalog.variables:
            attrs = self.catalog.attrs(name)
            if str(attrs.get("axis")) == "Z" and not {"units", "formula_terms"} & attrs.keys():
                why = f"{name!r} has no units; if they are metres, name it with --depth"
                self._why_unusable.setdefault("depth", UnitsError(f"{self.lead.path}: {why}"))

    def _usable(self, role: Role, names: Iterable[str]) -> list[Stored]:
        """Return the named variables that can play a role, and remember why any other cannot."""
        usable = []
        for name in names:
            try:
                usable.append(self._named_in_role(name, role))
            except MissingDataError as error:
                # A candidate on the right grid gives the more useful reason.
                earlier = self._why_unusable.setdefault(role, error)
                if isinstance(earlier, OtherGridError) and not isinstance(error, OtherGridError):
                    self._why_unusable[role] = error
        return usable


def _undo_packing_of_whole_numbers(stored: Stored) -> None:
    """Make a packed mask or count exact again, since a 0 that reads as 1e-6 would be water."""
    for source in stored.sources:
        entry = source.entries.get(stored.name)
        if entry and (entry.precision.absolute or was_packed(source)):
            entry.coding = replace(entry.coding, restores_whole=True)


def _is_fraction_of_depth(stored: Stored) -> bool:
    """Return whether a coordinate is sigma or s, by its attributes or by lying within -1 to 1."""
    if "formula_terms" in stored.attrs or stored.text("standard_name").startswith("ocean_"):
        return True
    values = load(stored, sample_indices(stored.sizes, uncut_dim=None)[0])
    return values.size > 1 and not (abs(values) > 1).any()


def not_found(catalog: Catalog, role: Role) -> MissingDataError:
    """Return the error for a role that no variable plays."""
    offer = f"; {OFFER_OF_FIXED_SALINITY}" if role == "salinity" else ""
    return MissingDataError(
        f"{catalog.name}: no {role.replace('_', ' ')} is found among "
        f"{listing(catalog.variables, MAX_LISTED_VARIABLES)}; add its file, or name it with "
        f"{flag(role)}{offer}"
    )
