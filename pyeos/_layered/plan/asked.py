"""What the user asks `geopotential` for, checked before any file is opened."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core import InputError, conversion, suggestion
from ..._files.variables.periods import Period
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..integrals.integrals import Reference
from .diagnostics import VARIABLES, VELOCITY

REFERENCES = {
    "standard": "the Standard Ocean (35.16504 g/kg, 0 degC)",
    "first": "the run's first state",
    "mean": "the run's mean state",
}
_BOTH_COMPONENTS = "geostrophic_velocity"


@dataclass(frozen=True)
class Asked:
    """The arguments of `geopotential_dataset` that do not describe the run."""

    p_ref: Reference
    names: tuple[str, ...] | None
    surface: bool
    reference: str
    period: Period | None  # Of the reference
    levels: tuple[float, ...]
    depth_range: tuple[float, float] | None

    @classmethod
    def of(
        cls, p_ref: Any, variables: Any, surface: Any, reference: Any, levels: Any, depth_range: Any
    ) -> "Asked":
        """Return them, or refuse those that cannot be, or cannot go together."""
        reference, period = str(reference), None
        if reference.strip(" /")[:1].isdigit():
            period = Period.of(reference, "--reference")
        elif reference not in REFERENCES:
            advice = suggestion(reference, [*REFERENCES, "1995/2014"])
            raise InputError(f"reference is {reference!r}; {advice}")
        asked = cls(
            _p_ref(p_ref),
            _names(variables),
            bool(surface),
            reference,
            period,
            _levels(levels),
            _depth_range(depth_range),
        )
        if asked.levels and asked.surface:
            raise InputError("--levels and --surface each say where the results lie; give one")
        if asked.depth_range and asked.p_ref != "bottom":
            raise InputError("--depth-range and --p-ref each say where the integral ends; give one")
        if set(VELOCITY) & set(asked.names or ()) and (asked.p_ref == "bottom" or not asked.levels):
            raise InputError(
                "geostrophic velocity is on pressure surfaces, relative to one at rest; give both "
                "--levels and --p-ref, in dbar"
            )
        return asked

    @property
    def reference_text(self) -> str:
        """How a result names the state that it is measured against."""
        return REFERENCES.get(self.reference, f"the run's mean state of {self.reference}")

    @property
    def needs_means(self) -> bool:
        """Whether it is of a change, or of a part of the water, of which a series is wanted."""
        known = (VARIABLES[name] for name in self.names or () if name in VARIABLES)
        return (
            self.reference != "standard"
            or bool(self.depth_range)
            or any(x.is_of_change for x in known)
        )

    def names_among(self, known: Collection[str]) -> tuple[str, ...]:
        """Return the variables to compute, given those that a run has."""
        if self.names is None:
            return tuple(name for name in known if VARIABLES[name].is_default)
        for name in self.names or [""]:
            if name not in known:
                where = " on --levels" if self.levels else ""
                advice = suggestion(name, [*known, _BOTH_COMPONENTS])
                raise InputError(f"variables: there is no {name!r}{where}; {advice}")
        return self.names


def _numbers(given: Any, kind: str) -> list[float]:
    """Return a number, a list or text with commas in pyeos's units, or else NaN."""
    try:
        convert = conversion(getattr(given, "attrs", {}).get("units"), kind, "")
        values = np.array(given.split(",") if isinstance(given, str) else given, float, ndmin=1)
    except (TypeError, ValueError):
        return [math.nan]
    return list(convert(values).tolist()) if values.ndim == 1 and len(values) else [math.nan]


def _p_ref(given: Any) -> Reference:
    if isinstance(given, str) and given.strip().lower() == "bottom":
        return "bottom"
    value, *others = _numbers(given, "pressure")
    if others or not 0 <= value <= DEEPEST_FLOOR:
        raise InputError(f"p_ref is {given!r}; it must be 'bottom', or 0 to 12000 dbar")
    return value


def _levels(given: Any) -> tuple[float, ...]:
    values = [] if given is None else _numbers(given, "pressure")
    steps = np.diff(values)
    if not all(0 <= x <= DEEPEST_FLOOR for x in values) or not (
        (steps > 0).all() or (steps < 0).all()
    ):
        raise InputError(f"levels is {given!r}; give pressures of 0 to 12000 dbar, in order")
    return tuple(values)


def _depth_range(given: Any) -> tuple[float, float] | None:
    if given is None:
        return None
    values = _numbers(given, "length")
    if len(values) != 2 or not 0 <= values[0] < values[1]:
        raise InputError(
            f"depth_range is {given!r}; give two depths in m, the upper first, as in 0,700"
        )
    return values[0], min(values[1], 2 * DEEPEST_FLOOR)


def _names(given: str | Iterable[str] | None) -> tuple[str, ...] | None:
    if given is None:
        return None
    listed = (str(name).strip() for name in (given.split(",") if isinstance(given, str) else given))
    names = (x for name in listed for x in (VELOCITY if name == _BOTH_COMPONENTS else [name]))
    return tuple(dict.fromkeys(names))
