"""The evidence that each part of a run carries: what is assumed, and why.

A report lists the assumptions of just those parts that its job uses. A part that the files cannot
give is replaced by the error that says why, and that error is raised only if a job needs the part.
If a default or a poorer substitute takes the place of a part, a `StandIn` says so.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from .._blocks.parts import leaves
from .._core import NO_CONVERSION, InputError
from .._files.variables.stored import Stored

_Built = TypeVar("_Built")

# The parts of a run on which a result may depend:
#   records           Which records are read, which of them go together, and how they unpack.
#   water             The kinds of temperature and salinity.
#   salinity anomaly  How far Absolute Salinity is from Reference Salinity.
#   atlas             The atlas of that anomaly, where the model's own density had none.
#   equation          The equation of state that drove the model, where it is far from TEOS-10.
#   gravity           The model's constant, or the latitude.
#   surface           The height of the sea surface.
#   mean surface      Only the global mean of that height.
#   load              The weight on the water, or any part of a column's mass besides its layers'.
#   top               Only how the weight at the top is shared between water and ice.
#   draft             Where an ice shelf cuts the first layer.
#   interfaces        Where the interfaces lie between the levels.
#   stretching        Which interfaces move with the surface.
#   floor             Where the floor cuts the last layer.
#   floor of slab     The floor under levels that show no topography, which are taken as a slab.
#   lower levels      The water below the files' last level.
Part = Literal[
    "records", "water", "salinity anomaly", "atlas", "equation", "gravity", "surface",
    "mean surface", "load", "top", "draft", "interfaces", "stretching", "floor", "floor of slab",
    "lower levels",
]  # fmt: skip


class StandIn(NamedTuple):
    """A default or a poorer substitute, which takes the place of a part that the files lack."""

    part: Part
    what: str  # A sentence that says what is absent, and what takes its place
    size: str  # The likely error, as it follows the words "may be off by"
    advice: str  # A sentence that says what to do
    size_in_anomalies: str = ""  # That of dynamic and steric heights, if it is not `size`
    is_uniform: bool = False  # Whether the error is the same in all columns, and so moves no water


class Assumption(NamedTuple):
    """Something that a result rests on, and where it came from."""

    subject: str  # What the assumption is about, such as "gravity"
    value: str  # What is assumed, such as "9.81 m/s2"
    source: str  # The file, parameter or option that gives the value


@dataclass(frozen=True)
class Constant:
    """A model's gravity [m/s2] or its reference density [kg/m3], with the evidence for it."""

    value: float
    evidence: Assumption

    @classmethod
    def of(cls, name: str, value: float, source: str) -> "Constant":
        """Return a constant, which must be positive. `name` is "gravity" or "rho0"."""
        if value <= 0:
            raise InputError(f"{source} is {value}; it must be positive")
        units = "kg/m3" if name == "rho0" else "m/s2"
        return cls(value, Assumption(name, f"{value:.10g} {units}", source))


def or_error(make: Callable[[], _Built]) -> _Built | InputError:
    """Return the part that `make` builds, or else the error that it raises."""
    try:
        return make()
    except InputError as error:
        return error


def or_raise(part: _Built | InputError) -> _Built:
    """Return a part that `or_error` built, or raise the error that stands in its place."""
    if isinstance(part, InputError):
        raise part
    return part


def assumptions(*parts: Any) -> list[Assumption]:
    """Return the assumptions of some parts, and one for each of their variables that has a role.

    If several assumptions have the same subject, the first is kept.
    """
    by_subject: dict[str, Assumption] = {}
    for leaf in leaves(parts):
        if isinstance(leaf, Assumption):
            by_subject.setdefault(leaf.subject, leaf)
        elif isinstance(leaf, Stored) and leaf.role:
            units = leaf.text("units")
            is_converted = units and leaf.convert != NO_CONVERSION
            value = f"{leaf.name}, converted from {units}" if is_converted else leaf.name
            subject = leaf.role.replace("_", " ")
            source = os.path.basename(leaf.path)
            source += f"; passed over: {leaf.passed_over}" if leaf.passed_over else ""
            by_subject.setdefault(subject, Assumption(subject, value, source))
    return list(by_subject.values())
