"""Says which parts of a run each result depends on, and so which results a stand-in puts in doubt.

Each output variable is of one `Kind`. What that depends on varies with the request: a height that
the files give does not depend on the water, whereas the height of a pressure surface does; and an
error that is the same at all times drops out of a change.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..._ocean.evidence import Part, StandIn
from .variables import VARIABLES, VELOCITY_COMPONENTS, Kind

# The weight of the water depends on these.
_DENSITY: set[Part] = {"water", "salinity anomaly"}
_INNER_INTERFACES: set[Part] = {"interfaces", "stretching", "floor"}
_BOTTOM: set[Part] = {"floor", "floor of slab", "lower levels"}
_SIZED_FOR_VELOCITY: set[Part] = {"equation", "atlas"}  # Their sizes hold for velocity as they are.
_ANOMALIES = {variable.name for variable in VARIABLES if variable.kind == "anomaly"}


@dataclass(frozen=True)
class Setting:
    """What a request and a run's layers change about the dependence of the results."""

    has_given_heights: bool = True  # Whether the files give heights, and not masses or pressures
    only_top: bool = False
    on_levels: bool = False
    is_change: bool = False  # Whether anomalies are measured against the run's own state
    reaches_floor: bool = True  # Whether anomalies may be summed from the floor
    has_range: bool = False  # Whether anomalies are of a range of depths, and not of whole columns
    is_absolute: bool = False  # Whether velocity follows from geopotential, with the sea surface

    def parts_of(self, kind: Kind) -> set[Part]:
        """Return the parts on which a kind of result depends."""
        if kind == "mark":
            return set()
        if kind in ("salinity", "temperature"):
            return {"records", *_DENSITY} if kind == "salinity" else {"records", "water"}
        return {"records", "draft", *self._parts_of(kind)}

    def _parts_of(self, kind: Kind) -> set[Part]:
        of_weight: set[Part] = {"gravity", *_DENSITY}
        of_place: set[Part] = set() if self.on_levels else {"top"}
        if not (self.only_top or self.on_levels):
            of_place |= _INNER_INTERFACES
        # The water above a given height weighs more if its surface is higher.
        of_pressure: set[Part] = {"load", "gravity"}
        if self.has_given_heights:
            of_pressure |= {"surface", *_DENSITY}
        match kind:
            case "height" | "geopotential":
                parts: set[Part] = {"surface", *of_place}
                if self.on_levels or not self.has_given_heights:
                    return parts | of_weight | {"load"}
                return parts | {"gravity"} if kind == "geopotential" else parts
            case "pressure":
                return {"load", "top"} if self.only_top else of_pressure | of_place
            case "bottom pressure":
                return of_pressure | _BOTTOM | {"mean surface", "interfaces"}
            case "potential":
                return {"surface", "load", *of_weight, *of_place}
            case "surface change":
                return {"surface", "mean surface", "top"}
            case "budget":
                return {"surface", "mean surface", "load", "equation", "lower levels", *of_weight}
            case "velocity":
                of_surface: set[Part] = {"surface", "load"} if self.is_absolute else set()
                return {"equation", "atlas", *_DENSITY, *of_surface}
        of_extent: set[Part] = set()
        if self.reaches_floor and not self.has_range:
            of_extent |= {"lower levels", "floor"}
        if self.is_change:
            return {"equation", *_DENSITY, *of_extent}
        # Against the Standard Ocean, each metre of a column adds some millimetres.
        parts = of_weight | of_extent | (of_place & {"interfaces", "stretching"})
        parts |= of_pressure & {"surface"}
        return parts | {"floor"} if self.reaches_floor else parts


def _size_in(name: str, stand_in: StandIn) -> str:
    """Return the likely error that a stand-in leaves in a result."""
    if name in VELOCITY_COMPONENTS and stand_in.part not in _SIZED_FOR_VELOCITY:
        return f"the flow that follows from an uneven error of {stand_in.size}"
    return (stand_in.size_in_anomalies if name in _ANOMALIES else "") or stand_in.size


def warnings_of_stand_ins(
    stand_ins: Iterable[StandIn], parts_by_result: Mapping[str, set[Part]]
) -> Iterator[str]:
    """Yield a warning for each stand-in on which any of the results depends."""
    for stand_in in stand_ins:
        names_by_size: dict[str, list[str]] = {}
        for name, parts in parts_by_result.items():
            if stand_in.part in parts and not (stand_in.is_uniform and name in VELOCITY_COMPONENTS):
                names_by_size.setdefault(_size_in(name, stand_in), []).append(name)
        clauses = [f"{in_words(names)} may be off by {x}" for x, names in names_by_size.items()]
        if clauses:
            yield f"{stand_in.what}. So {'; and '.join(clauses)}. {stand_in.advice}."


def in_words(names: list[str]) -> str:
    """Return names as a sentence lists them."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
