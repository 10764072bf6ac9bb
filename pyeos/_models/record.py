"""A run's variables by role, its settings, and the reason for each. It knows no model's names."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from .._core.errors import InputError, some, suggestion
from .._core.units import SAME, conversion, is_practical
from .._files.catalog import Catalog
from .._files.stored import Stored
from .lookup import ElsewhereError, Lookup
from .options import OPTIONS, Options, flag
from .recipes import Recipe
from .state import Settings

_UNIT_KINDS = {
    **{kind: kind for kind in ("temperature", "salinity", "pressure", "mass", "latitude")},
    **dict.fromkeys(["depth", "thickness", "interface_height", "floor_depth"], "length"),
    "depth_bounds": "length",
    "surface_pressure": "pressure",
}
_STATIC = {"mask", "latitude", "longitude", "floor_depth", "depth", "depth_bounds"}


class Assumption(NamedTuple):
    """Something that a result rests on, and where it came from."""

    subject: str
    value: str
    source: str


class Record(ABC):
    """What has been found out about a run. `cf.Run` and the models say where to look."""

    dims: ClassVar[Mapping[str, str]] = {}  # Patterns for the names of T, Z, Y and X
    grid_files: ClassVar[tuple[str, ...]] = ()
    native_dim: ClassVar[str] = ""  # Marks output on the model's own layers, which is preferred

    def __init__(self, catalog: Catalog, options: Options) -> None:
        self.catalog, self.options = catalog, options
        self.lookup = Lookup(catalog, self.dims, self.native_dim)
        self.settings = Settings(fill_value=options.get("fill_value"))
        self.inputs: dict[str, Stored] = {}
        self.assumptions: dict[str, Assumption] = {}
        self._constants: dict[str, str] = {}
        catalog.add_beside(self.grid_files)

    @abstractmethod
    def candidates(self, role: str) -> Iterator[list[str]]:
        """Yield tiers of variables that may play a role.

        The first tier that has a variable decides, and two variables in one tier are refused.
        """

    @property
    def grid(self) -> Stored:
        """The variable whose dimensions all others share."""
        assert self.lookup.grid is not None
        return self.lookup.grid

    @property
    def map_dims(self) -> tuple[str, ...]:
        """The last two dimensions that are neither vertical nor time."""
        others = (dim for dim in self.grid.sizes if dim != self.settings.vertical)
        return tuple(dim for dim in others if not self.lookup.is_time(dim))[-2:]

    def assume(self, subject: str, value: object, source: object) -> None:
        """Record an assumption for the report."""
        where = source.name if isinstance(source, Path) else str(source)
        self.assumptions[subject] = Assumption(subject, str(value), where)

    def set_constant(self, name: str, value: Any, source: str) -> None:
        """Set gravity or rho0, unless an option has."""
        if name in self.options:
            value, source = self.options[name], flag(name)
        if number(value, source) <= 0:
            raise InputError(f"{source} is {value}; it must be positive")
        setattr(self.settings, name, number(value, source))
        self._constants[name] = source

    def constant(self, name: str) -> float:
        """Return gravity or rho0, and record that the result rests on it."""
        value: float | None = getattr(self.settings, name)
        if value is None:
            raise InputError(
                f"{self.catalog.name}: the model's {name} is needed; pass {flag(name)}"
            )
        self.assume(
            name, f"{value:.10g} {'kg/m3' if name == 'rho0' else 'm/s2'}", self._constants[name]
        )
        return value

    def select_eos(self, fit: str | None, choice: str, source: object) -> None:
        """Record the run's equation of state: one of the fits, or None for another."""
        self.settings.eos, self.settings.other_eos = fit, None if fit else choice
        self.assume("run's EOS", f"{choice}: {fit or 'neither fit'}", source)

    def use_recipe(self, recipe: Recipe, source: object) -> None:
        """Make pressure this way."""
        for role in recipe.roles:
            self.require(role)
        for name in recipe.constants:
            self.constant(name)
        if recipe.whole_columns:
            self.need_columns()
        self.settings.recipe = recipe.compute
        offset = self.settings.pressure_offset
        self.assume(
            "pressure recipe", recipe.text + (f" {offset:+.10g} dbar" if offset else ""), source
        )

    def lag_pressure(self, reason: str) -> None:
        """Note that the pressure found is not quite the one that the model used."""
        self.settings.inexact["lagged_pressure"] = reason
        self.settings.whole_columns = self.settings.vertical is not None

    def need_columns(self) -> str:
        """Keep columns whole, and return the vertical dimension."""
        if self.settings.vertical is None:
            raise InputError(
                f"{self.grid.label} has no dimension known to be vertical, among "
                f"{some(self.grid.sizes)}; name it with --vertical-dim"
            )
        self.settings.whole_columns = True
        return self.settings.vertical

    def units(self, role: str, stored: Stored) -> Any:
        """Return the units of a variable, which an option may correct."""
        return self.options.get(f"{role}_units", stored.attrs.get("units"))

    def find(self, role: str) -> Stored | None:
        """Return the variable that plays a role, on the grid and in pyeos's units."""
        if role in self.options:
            name = self.options[role]
            if name not in self.catalog.holders:
                choices = suggestion(name, self.catalog.holders)
                raise InputError(f"{self.catalog.name}: no variable {name!r} for {role}; {choices}")
            return self._load(role, name)
        misfit = None
        for tier in self.candidates(role):
            found = []
            for name in tier:
                try:
                    found.append(self._load(role, name))
                except ElsewhereError as error:
                    misfit = misfit or error
            if len(found) > 1:
                raise InputError(
                    f"{self.catalog.name}: {some(repr(s.name) for s in found)} could each be the "
                    f"{role.replace('_', ' ')}; choose with {flag(role)}"
                )
            if found:
                return found[0]
            # Falling back on other water, or on no mask, would hide a broken set of files.
            if misfit and role in ("temperature", "salinity", "mask"):
                break
        if misfit and role not in ("latitude", "longitude"):
            raise misfit
        return None

    def _load(self, role: str, name: str) -> Stored:
        stored = self.lookup.get(name, static=role in _STATIC)
        if self.lookup.grid is not None:
            stored = self._split(role, stored)[0]
        units = self.units(role, stored)
        if role not in _UNIT_KINDS or (role == "salinity" and is_practical(units)):
            return stored
        try:
            convert = conversion(units, _UNIT_KINDS[role], stored.label)
        except ValueError as error:
            option = f"{role}_units"
            mend = f", or correct the label with {flag(option)}" if option in OPTIONS else ""
            raise InputError(f"{error}{mend}") from None
        return replace(stored, convert=convert)

    def _split(self, role: str, stored: Stored) -> list[Stored]:
        """Lay a variable on the grid. One for the faces of layers becomes two, one a face."""
        vertical = self.settings.vertical
        own = [
            dim for dim in stored.sizes if dim not in self.grid.sizes and not self.lookup.role(dim)
        ]
        if role == "depth_bounds" and own and stored.sizes[own[-1]] == 2:
            return [self.lookup.fit(stored.take(own[-1], side)) for side in (0, 1)]
        if role == "interface_height":
            if vertical is None or len(own) != 1:
                raise ElsewhereError(
                    f"{stored.label} has no dimension for n + 1 interfaces; name another"
                )
            sides = (stored.take(own[0], part) for part in (slice(-1), slice(1, None)))
            return [
                self.lookup.fit(side.rename({own[0]: vertical}).unlabelled(vertical))
                for side in sides
            ]
        return [self.lookup.fit(stored, whole=role in ("temperature", "salinity"))]

    def attach(self, role: str) -> bool:
        """Add a role's variable to the inputs, and return whether there is one."""
        if role not in self.inputs and (stored := self.find(role)):
            self.inputs[role] = stored
            if role in ("interface_height", "depth_bounds"):
                other = self._split(role, self.lookup.get(stored.name, role in _STATIC))[1]
                self.inputs[f"{role}.next"] = replace(other, convert=stored.convert)
            units = "" if stored.convert == SAME else f", converted from {self.units(role, stored)}"
            self.assume(role.replace("_", " "), stored.name + units, Path(stored.path))
        return role in self.inputs

    def attach_if_sound(self, role: str) -> bool:
        """Attach a variable that only adds detail, unless it does not fit."""
        try:
            return self.attach(role)
        except InputError:
            if role in self.options:
                raise
            return False

    def require(self, role: str) -> Stored:
        """Attach a variable without which nothing can be done."""
        if not self.attach(role):
            raise self.lacking(role)
        return self.inputs[role]

    def lacking(self, role: str) -> InputError:
        """Return the error for a variable that is not found."""
        mend = "add its file" + (
            f", or name it with {flag(role)}" if role != "depth_bounds" else ""
        )
        return InputError(
            f"{self.catalog.name}: no {role.replace('_', ' ')} is found among "
            f"{some(self.catalog.holders, 12)}; {mend}"
        )


def number(value: Any, where: str) -> float:
    """Return a parameter as a number, Fortran's 1.035D3 included."""
    try:
        result = float(str(value).lower().replace("d", "e"))
    except ValueError:
        result = float("nan")
    if not abs(result) < float("inf"):
        raise InputError(f"{where} is {value!r}, which is not a number; mend it")
    return result
