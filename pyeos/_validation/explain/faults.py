"""The known ways in which output goes wrong. Each is a change to a hypothesis; search.py judges."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..._core import SAME
from ..._core.model_eos import WITH_PROFILE
from ..._ocean.density.equations import (
    Equation,
    Fit,
    Linear,
    Simplified,
    WithoutProfile,
    known_equations,
)
from ..._ocean.density.fields import QUANTITIES
from ..._ocean.density.pressure import FromDepth, StoredPressure
from ..._ocean.water.constants import ATMOSPHERE
from ..._ocean.water.kinds import KIND_NAMES, TEMPERATURE_KINDS
from ..compare.comparison import Comparison
from ..compare.hypothesis import ATLAS_POINTS, Hypothesis
from ..compare.tolerances import FLOAT32

# A free number costs less than a second plain fault, and a free linear equation more than any two.
PLAIN_COST, _FREE_NUMBER_COST, _LINEAR_COST = 1.0, 1.5, 3.5
_PRESSURE_UNITS = {
    1e4: "Pa as dbar", 100.0: "hPa as dbar", 10.0: "kPa as dbar",
    0.1: "bar as dbar", 0.01: "MPa as dbar", 1e-4: "dbar as Pa",
}  # fmt: skip
_TRUE_UNITS = {100.0: "MPa", 10.0: "bar", 0.1: "kPa", 0.01: "hPa", 1e-4: "Pa"}  # If labelled dbar
_OTHER_CONSTANT = 0.1  # A factor this close to 1 is that of another gravity or rho0
_FINER_THAN_FLOAT32 = FLOAT32 / 16  # Values stored this finely are not float32 numbers by chance


@dataclass(frozen=True)
class Fault:
    """A finding's code and words, and the change that it implies."""

    code: str
    text: str | Callable[[Hypothesis], str]  # Or a function of the estimated numbers
    changes: Mapping[str, Any] = field(default_factory=dict)
    free: str = ""  # The attribute of the hypothesis whose value is to be estimated
    family: str = ""  # Faults of one family exclude each other; by default it is the code
    relabel: tuple[str, str] | None = None  # The role and kind, if a wrong label would do the same

    @property
    def cost(self) -> float:
        """How much it assumes. A simpler explanation beats one that can bend to the data."""
        rival = self.changes.get("equation")
        if isinstance(rival, Linear) and rival.unknown:
            return _LINEAR_COST
        return _FREE_NUMBER_COST if self.free else PLAIN_COST

    @property
    def is_of_triple(self) -> bool:
        """Whether it is one of three that go together: a model's own variables, unconverted."""
        as_dbar = self.changes == {"pressure": "depth"} and not self.free
        return as_dbar or self.family == "temperature" or self.code == "practical_salinity"

    def words(self, hypothesis: Hypothesis) -> str:
        """Return the message."""
        return self.text if isinstance(self.text, str) else self.text(hypothesis)


def intended_water(rival: Equation, hypothesis: Hypothesis) -> dict[str, Any]:
    """Return the changes that give an equation the kinds of water that it is meant for."""
    stored = hypothesis.temperature[0], hypothesis.salinity[0]
    given = stored if isinstance(rival, Linear | Simplified) else rival.kinds
    return {"temperature": (stored[0], given[0]), "salinity": (stored[1], given[1])}


def other_equation(base: Comparison) -> Iterator[Fault]:
    """Another equation: on the same numbers, or on the water that it is meant for."""
    own, physics = base.hypothesis.equation, base.checked.physics
    kept = {key: getattr(base.hypothesis, key) for key in ("temperature", "salinity")}
    as_stored = {key: (kinds[0],) * 2 for key, kinds in kept.items()}

    def text(h: Hypothesis) -> str:
        if h.equation.name == own.name and isinstance(h.equation, WithoutProfile):
            return f"It lacks the vertical profile of {own.name}, so it is not in-situ density"
        return f"It was computed with {h.equation.text}, not {own.text}"

    is_sigma = base.hypothesis.eos80_in_situ and base.field.meaning.p_ref == 0
    anomalies = [WithoutProfile(name, own.limits) for name in WITH_PROFILE]
    for rival in dict.fromkeys([*physics.equations, *known_equations(own.limits), *anomalies]):
        is_free = isinstance(rival, Linear) and rival.unknown
        if (rival.text == own.text and not is_free) or not rival.has(base.field.meaning.quantity):
            continue
        if is_sigma and rival.name in ("jmd95", "jmd_roms"):  # At the surface they are unesco81
            continue
        code = "other_fit" if isinstance(own, Fit) and isinstance(rival, Fit) else "other_eos"
        if rival.name == own.name and isinstance(rival, WithoutProfile):
            code = "missing_profile"
        others = [] if physics.input_kinds else [intended_water(rival, base.hypothesis), as_stored]
        for k, way in enumerate(ways := [kept, *others]):
            if way not in ways[:k]:
                yield Fault(
                    code, text, {"equation": rival, **(way if k else {})}, family="equation"
                )


def other_temperature(base: Comparison) -> Iterator[Fault]:
    """Another kind of temperature, in the model or in the file."""
    label, needed = base.hypothesis.temperature
    salt = base.hypothesis.salinity[0]
    for kind in TEMPERATURE_KINDS:
        ways = {}
        if kind != needed:
            ways[label, kind] = needed, f"{KIND_NAMES[kind]} was used as {KIND_NAMES[needed]}"
        if kind not in (label, needed):
            ways[kind, needed] = label, f"{KIND_NAMES[label]} was used as {KIND_NAMES[kind]}"
        for kinds, (instead, text) in ways.items():
            code = "in_situ" if "in_situ" in (kind, instead) else "potential"
            relabel = kind if kinds[0] != label else needed if kind == label else None
            converts_salinity = salt != "absolute" and kinds[0] != kinds[1]
            for taken_for in ("", "scaled", "absolute") if converts_salinity else ("",):
                yield Fault(
                    f"{code}_temperature",
                    text[0].upper() + text[1:],
                    {"temperature": kinds, "converted_with": taken_for},
                    family="temperature",
                    relabel=("temperature", relabel) if relabel else None,
                )
    if base.hypothesis.eos80_in_situ and (p_ref := base.field.meaning.p_ref) is not None:
        text = "In-situ temperature was used as potential temperature, as in sigma-t"
        changes = {"pressure": "constant", "p_shift": p_ref}
        yield Fault("in_situ_temperature", text, changes, family="temperature pressure shift")


def other_salinity(base: Comparison) -> Iterator[Fault]:
    """Practical Salinity where Absolute belongs, or the reverse, in the model or in the file."""
    label, needed = base.hypothesis.salinity
    has_position = base.checked.position.latitude and base.checked.position.longitude

    def fault(text: str, kinds: tuple[str, str], relabel: str | None = None) -> Fault:
        role = ("salinity", relabel) if relabel else None
        return Fault("practical_salinity", text, {"salinity": kinds}, relabel=role)

    for kind in ["absolute", "scaled", *(["practical"] if has_position else [])]:
        name, as_option = KIND_NAMES[kind], "absolute" if kind == "absolute" else "practical"
        if name != KIND_NAMES[needed]:
            unconverted = needed if name == KIND_NAMES[label] else None
            yield fault(f"{name} was used as {KIND_NAMES[needed]}", (label, kind), unconverted)
        if name != KIND_NAMES[label]:
            text = f"{KIND_NAMES[label]} was used as {name}"
            if kind == "scaled" and has_position and needed == "absolute":
                yield fault(f"{text}, and scaled by 35.16504/35", (kind, needed))
            else:
                yield fault(text, (kind, needed), as_option)
    if has_position and {label, needed} == {"practical", "absolute"}:
        stored, given = ("scaled" if kind == "practical" else kind for kind in (label, needed))
        yield fault("Salinity was scaled by 35.16504/35, without the atlas", (stored, given))


def misread_atlas(base: Comparison) -> Iterator[Fault]:
    """Absolute Salinity from the anomaly at another pressure or place."""
    if base.uses_atlas:
        for where in (key for key in ATLAS_POINTS if key != "own"):
            text = f"The anomaly of Absolute Salinity was taken {where}"
            yield Fault("salinity_anomaly", text, {"atlas": where}, family="practical_salinity")


def absolute_pressure(base: Comparison) -> Iterator[Fault]:
    """One atmosphere too much, in the model or in the file."""
    for shift, text in (
        (ATMOSPHERE, "It was computed at absolute pressure, 10.1325 dbar more than sea pressure"),
        (-ATMOSPHERE, "The pressure here is absolute, 10.1325 dbar more than the model used"),
    ):
        yield Fault("absolute_pressure", text, {"p_shift": shift}, family="shift")
        if base.hypothesis.converts:
            changes = {"p_shift": shift, "p_in_conversions": True}
            yield Fault("absolute_pressure", text, changes, family="shift")


def swapped_inputs(base: Comparison) -> Iterator[Fault]:
    """Temperature as salinity, and salinity as temperature."""
    yield Fault("swapped_inputs", "Temperature and salinity were swapped", {"swapped": True})


def density_offset(base: Comparison) -> Iterator[Fault]:
    """Another reference density: in the anomaly alone, or also in the pressure made with it."""
    meaning, recipe = base.field.meaning, base.checked.pressure
    if meaning.quantity != "rho":
        return

    def text(h: Hypothesis) -> str:
        words = f"It is off by a constant {h.offset:+.7g} kg/m3"
        if meaning.offset:
            words += (
                f": its reference density is {meaning.offset - h.offset:.7g}, not "
                f"{meaning.offset:.7g}"
            )
        return words + (", in its pressure too" if h.offset_in_pressure else "")

    yield Fault("density_offset", text, free="offset")
    rho0 = getattr(getattr(recipe, "reference", recipe), "rho0", None)
    if rho0 and rho0.value == meaning.offset:
        yield Fault("density_offset", text, {"offset_in_pressure": True}, "offset")


def pressure_scale(base: Comparison) -> Iterator[Fault]:
    """Pressure in other units, or made with other constants."""
    if base.field.meaning.p_ref is not None:
        return
    recipe = getattr(base.checked.pressure, "reference", base.checked.pressure)
    gravity, rho0 = (getattr(recipe, name, None) for name in ("gravity", "rho0"))
    is_stored = isinstance(recipe, StoredPressure) and recipe.variable.convert == SAME
    causes = dict(_PRESSURE_UNITS)
    if rho0 and gravity:
        causes |= {1 / rho0.value: "a missing rho0", 1 / gravity.value: "a missing g"}

    def text(h: Hypothesis) -> str:
        cause = causes.get(h.p_factor, "")
        if gravity and abs(h.p_factor - 1) < _OTHER_CONSTANT:
            cause = f"as if g were {gravity.value * h.p_factor:.6g}, not {gravity.value:g}"
            cause += f", or rho0 {rho0.value * h.p_factor:.6g}" if rho0 else ""
        if is_stored and h.p_factor in _TRUE_UNITS:
            cause += f"; or the stored pressure is in {_TRUE_UNITS[h.p_factor]}"
        return f"Its pressure is {h.p_factor:.7g} times the run's" + f" ({cause})" * bool(cause)

    def of_depth(h: Hypothesis) -> str:
        cause = "depth as dbar" if h.p_factor == 1 else f"rho0 g = {1e4 * h.p_factor:.7g}"
        return f"Its pressure is {h.p_factor:.7g} dbar per metre of depth ({cause})"

    yield from (Fault("pressure_scale", text, {"p_factor": x}, family="pressure") for x in causes)
    for factor in _PRESSURE_UNITS if base.hypothesis.converts else ():
        changes = {"p_factor": factor, "p_in_conversions": True}
        yield Fault("pressure_scale", text, changes, family="pressure")
    yield Fault("pressure_scale", text, free="p_factor", family="pressure")
    if base.checked.depth:
        yield Fault("pressure_scale", of_depth, {"pressure": "depth"}, family="pressure")
        if type(base.checked.pressure) is not FromDepth:
            yield Fault("pressure_scale", of_depth, {"pressure": "depth"}, "p_factor", "pressure")


def reference_pressure(base: Comparison) -> Iterator[Fault]:
    """A value at another pressure than its label says."""
    p_ref = base.field.meaning.p_ref
    label = "in situ" if p_ref is None else f"at {p_ref:g} dbar"

    def text(h: Hypothesis) -> str:
        return f"It is labelled {label}, but was computed at {h.p_shift:.6g} dbar throughout"

    fault = partial(Fault, "reference_pressure")
    for level in {0.0, 1000.0, 2000.0, 3000.0, 4000.0} - {p_ref}:
        yield fault(text, {"pressure": "constant", "p_shift": level}, family="pressure shift")
    yield fault(text, {"pressure": "constant"}, "p_shift", "pressure shift")
    if p_ref is not None and base.checked.pressure:
        yield fault(
            f"It is labelled {label}, but is in situ", {"pressure": "in_situ"}, "", "pressure"
        )


def unit_factor(base: Comparison) -> Iterator[Fault]:
    """A power of ten, as between kg/m3 and g/cm3, or Pa and dbar."""
    a, b = base.hypothesis.stored_to_quantity(base.field)
    stored, due = (
        a * base.cells.values[base.field.name][base.known],
        (base.expected - b)[base.known],
    )
    powers = set()
    for ratio in (np.median(abs(stored)) / np.median(abs(due)), np.std(stored) / np.std(due)):
        powers |= {round(float(np.log10(ratio)))} if 0 < ratio < np.inf else set()
    meaning = base.field.meaning
    is_converted = base.field.variable.convert != SAME or meaning.scale != 1
    units = "its units" if is_converted else QUANTITIES[meaning.quantity].units
    for power in sorted(powers - {0}):
        text = f"It is 1e{abs(power)} times too {'large' if power > 0 else 'small'} for {units}"
        yield Fault("unit_factor", text, {"factor": 10.0**power})


def single_precision(base: Comparison) -> Iterator[Fault]:
    """Float32 arithmetic, stored more finely: as float64, or as an anomaly.

    Its bound would cover any small fault, so the values themselves must be float32 numbers.
    """
    if base.inexact.any():
        return
    stored = base.cells.values[base.field.name][base.known]
    found = base.hypothesis.found(base.field, base.cells)[base.known]
    error = np.median(base.checked.storage.finest(base.field.variable).error(stored) / abs(stored))
    of_whole = error * np.median(abs(stored / found))  # An anomaly is stored more finely
    for values, precision in ((stored, error), (1 / found, error), (found, of_whole)):
        is_float32 = not np.any(abs(values - values.astype(np.float32)) > 1e-15 * abs(values))
        if is_float32 and precision < _FINER_THAN_FLOAT32:
            yield Fault(
                "single_precision", "It was computed in float32", {"single_precision": True}
            )
            return


KINDS_OF_FAULT = (
    other_equation,
    other_temperature,
    other_salinity,
    misread_atlas,
    absolute_pressure,
    swapped_inputs,
    density_offset,
    pressure_scale,
    reference_pressure,
    unit_factor,
    single_precision,
)


def with_faults(hypothesis: Hypothesis, *faults: Fault) -> Hypothesis:
    """Return a hypothesis as some faults would have it."""
    return replace(hypothesis, **{key: x for fault in faults for key, x in fault.changes.items()})
