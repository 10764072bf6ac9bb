"""The wrong conventions by which a model's output goes wrong. `slips` has the slips of code.

A fault is a change to a hypothesis, with the code and the wording of the finding that it gives.
Each function in KINDS_OF_FAULT takes `base`, the comparison of a field with a faultless hypothesis,
and yields the faults of its kind that are possible there. `search.py` decides which faults hold.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._core import NO_CONVERSION, Array
from ..._core.model_eos import EQUATIONS_WITH_PROFILE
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
from ..._ocean.water.constants import ATMOSPHERE, PA_PER_DBAR
from ..._ocean.water.kinds import KIND_NAMES, TEMPERATURE_KINDS
from ..compare.comparison import Comparison
from ..compare.hypothesis import AT_THE_CELL, ATLAS_READINGS, Hypothesis, Kinds
from ..compare.tolerances import FLOAT32_ROUNDING

# A cost measures how much a fault assumes. A fault is plain if it has no number to estimate.
PLAIN_COST = 1.0
_FREE_NUMBER_COST = 1.5  # A free number costs less than a second plain fault.
_LINEAR_COST = 3.5  # A linear equation of free coefficients costs more than any two other faults.

# The mistake of units that multiplies pressure by each factor
_UNIT_MISTAKES = {
    1e4: "Pa as dbar", 100.0: "hPa as dbar", 10.0: "kPa as dbar",
    0.1: "bar as dbar", 0.01: "MPa as dbar", 1e-4: "dbar as Pa",
}  # fmt: skip
# The true units of a stored pressure that is labelled dbar, if the model is right despite a factor
_TRUE_UNITS = {100.0: "MPa", 10.0: "bar", 0.1: "kPa", 0.01: "hPa", 1e-4: "Pa"}
# A factor of pressure that is this close to 1 is put down to another gravity or rho0.
_MAX_CHANGE_OF_CONSTANT = 0.1
# The reference pressures of sigma0 to sigma4 [dbar].
_SIGMA_PRESSURES = {0.0, 1000.0, 2000.0, 3000.0, 4000.0}
# Values that are stored this finely are not float32 numbers by chance.
_FINER_THAN_FLOAT32 = FLOAT32_ROUNDING / 16
# A float32 number moves by less than this share in a few operations in float64.
_FLOAT64_SLACK = 1e-15


class Relabel(NamedTuple):
    """A correction of a file's label that would remove the same error as a fault of the model."""

    role: str  # "temperature" or "salinity"
    kind: str  # The kind that the stored values would then be


class WrongTerm(NamedTuple):
    """A coefficient that is not as it was published."""

    name: str
    expected: float
    found: float


@dataclass(frozen=True)
class Fault:
    """A change to a hypothesis, with the code and the wording of its finding."""

    code: str
    wording: str | Callable[[Hypothesis], str]  # A function, if it quotes the changed hypothesis
    # New values of the hypothesis's fields
    changes: Mapping[str, Any] = field(default_factory=dict)
    free_number: str = ""  # The attribute of the hypothesis whose value is to be estimated
    # Faults that share a family exclude each other. Without any, the code is the fault's family.
    families: tuple[str, ...] = ()
    relabel: Relabel | None = None
    terms: tuple[WrongTerm, ...] = ()
    may_be_typo: bool = False  # Whether one slip of a typist, of any kind, gives its value
    is_usual_slip: bool = False  # Whether its value is that of a usual slip, beyond all chance
    variant: Hashable = None  # What tells a slip from others of the same code and free number
    twin_code: str = ""  # The code of a convention that has exactly the same effect as this slip

    @property
    def identity(self) -> Hashable:
        """What a slip's finding names, whatever its estimates and the model's limits are."""
        return self.code, self.free_number, self.variant

    @property
    def cost(self) -> float:
        """How much the fault assumes. A simple explanation beats one that can bend to the data."""
        rival = self.changes.get("equation")
        if isinstance(rival, Linear) and rival.unknown:
            return _LINEAR_COST
        return _FREE_NUMBER_COST if self.free_number else PLAIN_COST

    @property
    def is_in_common_triple(self) -> bool:
        """Whether the fault is a wrong temperature, a wrong salinity, or depth used as dbar.

        These three come together when a model's variables are given to an equation unconverted.
        """
        is_depth_as_dbar = self.changes == {"pressure_source": "depth"} and not self.free_number
        is_wrong_water = self.families == ("temperature",) or self.code == "practical_salinity"
        return is_depth_as_dbar or is_wrong_water

    def describe(self, hypothesis: Hypothesis) -> str:
        """Return the sentence that names the fault, given the hypothesis that includes it."""
        return self.wording if isinstance(self.wording, str) else self.wording(hypothesis)


def intended_water(equation: Equation, hypothesis: Hypothesis) -> dict[str, Any]:
    """Return the changes that give an equation the kinds of water for which it is meant."""
    stored_t, stored_s = hypothesis.temperature.stored, hypothesis.salinity.stored
    takes_any_kind = isinstance(equation, Linear | Simplified)
    used_t, used_s = (stored_t, stored_s) if takes_any_kind else equation.kinds
    return {"temperature": Kinds(stored_t, used_t), "salinity": Kinds(stored_s, used_s)}


def other_equation(base: Comparison) -> Iterator[Fault]:
    """Yield each rival equation: on the same inputs, on its intended water, and on stored water."""
    hypothesis, physics = base.hypothesis, base.checked.physics
    expected = hypothesis.equation
    same_water = {"temperature": hypothesis.temperature, "salinity": hypothesis.salinity}
    stored_water = {role: Kinds(kinds.stored, kinds.stored) for role, kinds in same_water.items()}

    def wording(faulty: Hypothesis) -> str:
        if faulty.equation.name == expected.name and isinstance(faulty.equation, WithoutProfile):
            return f"It lacks the vertical profile of {expected.name}, so it is not in-situ density"
        return f"It was computed with {faulty.equation.text}, not {expected.text}"

    is_eos80_at_surface = hypothesis.eos80_in_situ and base.field.meaning.p_ref == 0
    without_profile = [WithoutProfile(name, expected.limits) for name in EQUATIONS_WITH_PROFILE]
    rivals = [*physics.equations, *known_equations(expected.limits), *without_profile]
    for rival in dict.fromkeys(rivals):
        has_free_coefficients = isinstance(rival, Linear) and rival.unknown
        is_expected = rival.text == expected.text and not has_free_coefficients
        if is_expected or not rival.has(base.field.meaning.quantity):
            continue
        if is_eos80_at_surface and rival.name in ("jmd95", "jmd_roms"):
            continue  # At the surface these two equations are unesco81.
        code = "other_fit" if isinstance(expected, Fit) and isinstance(rival, Fit) else "other_eos"
        if rival.name == expected.name and isinstance(rival, WithoutProfile):
            code = "missing_profile"
        fault = partial(Fault, code, wording, families=("equation",))
        yield fault({"equation": rival})
        if physics.input_kinds:  # The model is known to give these kinds to any equation.
            continue
        rival_water = intended_water(rival, hypothesis)
        if rival_water != same_water:
            yield fault({"equation": rival, **rival_water})
        if stored_water not in (same_water, rival_water):
            yield fault({"equation": rival, **stored_water})


def other_temperature(base: Comparison) -> Iterator[Fault]:
    """Yield the faults that take one kind of temperature for another, in the model or the file."""
    labelled, needed = base.hypothesis.temperature

    def faults_of(kinds: Kinds, actual: str, taken_for: str, relabel: str | None) -> list[Fault]:
        """Return the faults by which the kind `actual` was used as the kind `taken_for`."""
        is_in_situ = "in_situ" in (actual, taken_for)
        wording = f"{KIND_NAMES[actual]} was used as {KIND_NAMES[taken_for]}"
        # A conversion of temperature needs Absolute Salinity, which the model may have found in the
        # right way, by scaling alone, or by taking the stored salinity as it is.
        needs_sa = kinds.differ and base.hypothesis.salinity.stored != "absolute"
        return [
            Fault(
                "in_situ_temperature" if is_in_situ else "potential_temperature",
                wording[0].upper() + wording[1:],
                {"temperature": kinds, "salinity_taken_for": salinity_kind},
                families=("temperature",),
                relabel=Relabel("temperature", relabel) if relabel else None,
            )
            for salinity_kind in (("", "scaled", "absolute") if needs_sa else ("",))
        ]

    for kind in TEMPERATURE_KINDS:
        if kind == needed:
            continue
        # The equation was given the wrong kind. If that is the stored kind, the model left out a
        # conversion, or else the files already hold the needed kind under a wrong label.
        relabel = needed if kind == labelled else None
        yield from faults_of(Kinds(labelled, kind), actual=kind, taken_for=needed, relabel=relabel)
        if kind != labelled:  # The stored temperature was converted as if it were another kind.
            yield from faults_of(Kinds(kind, needed), actual=labelled, taken_for=kind, relabel=kind)
    if base.hypothesis.eos80_in_situ and (p_ref := base.field.meaning.p_ref) is not None:
        # At a constant pressure, the hypothesis skips EOS-80's step to potential temperature.
        yield Fault(
            "in_situ_temperature",
            "In-situ temperature was used as potential temperature, as in sigma-t",
            {"pressure_source": "constant", "p_shift": p_ref},
            families=("temperature", "pressure", "shift"),
        )


def other_salinity(base: Comparison) -> Iterator[Fault]:
    """Yield the faults that confuse Practical and Absolute Salinity, in the model or the file."""
    labelled, needed = base.hypothesis.salinity
    has_position = base.checked.position.latitude and base.checked.position.longitude

    def fault(wording: str, kinds: Kinds, relabel: str | None = None) -> Fault:
        correction = Relabel("salinity", relabel) if relabel else None
        return Fault("practical_salinity", wording, {"salinity": kinds}, relabel=correction)

    # The kinds "scaled" and "practical" are both named Practical Salinity. Only "practical" is
    # converted by the atlas, which needs a position.
    for kind in ["absolute", "scaled", *(["practical"] if has_position else [])]:
        name = KIND_NAMES[kind]
        if name != KIND_NAMES[needed]:  # The equation was given the wrong kind.
            relabel = needed if name == KIND_NAMES[labelled] else None
            yield fault(f"{name} was used as {KIND_NAMES[needed]}", Kinds(labelled, kind), relabel)
        if name != KIND_NAMES[labelled]:  # The stored salinity was converted from the wrong kind.
            wording = f"{KIND_NAMES[labelled]} was used as {name}"
            if kind == "scaled" and has_position and needed == "absolute":
                yield fault(f"{wording}, and scaled by 35.16504/35", Kinds(kind, needed))
            else:
                relabel = "absolute" if kind == "absolute" else "practical"
                yield fault(wording, Kinds(kind, needed), relabel)
    if has_position and {labelled, needed} == {"practical", "absolute"}:
        stored, used = ("scaled" if kind == "practical" else kind for kind in (labelled, needed))
        yield fault("Salinity was scaled by 35.16504/35, without the atlas", Kinds(stored, used))


def misread_atlas(base: Comparison) -> Iterator[Fault]:
    """Yield the faults that take the anomaly of Absolute Salinity at another pressure or place."""
    if not base.uses_atlas:
        return
    for reading in ATLAS_READINGS:
        if reading != AT_THE_CELL:
            yield Fault(
                "salinity_anomaly",
                f"The anomaly of Absolute Salinity was taken {reading}",
                {"atlas_reading": reading},
                families=("practical_salinity",),
            )


def absolute_pressure(base: Comparison) -> Iterator[Fault]:
    """Yield the faults that add one atmosphere to pressure, in the model or in the file."""
    for shift, wording in (
        (ATMOSPHERE, "It was computed at absolute pressure, 10.1325 dbar more than sea pressure"),
        (-ATMOSPHERE, "The pressure here is absolute, 10.1325 dbar more than the model used"),
    ):
        fault = partial(Fault, "absolute_pressure", wording, families=("shift",))
        yield fault({"p_shift": shift})
        if base.hypothesis.converts_water:
            yield fault({"p_shift": shift, "p_in_conversions": True})


def swapped_inputs(base: Comparison) -> Iterator[Fault]:
    """Yield the fault that gives temperature as salinity, and salinity as temperature."""
    yield Fault("swapped_inputs", "Temperature and salinity were swapped", {"swapped": True})


def density_offset(base: Comparison) -> Iterator[Fault]:
    """Yield the faults of another reference density: in the anomaly alone, or in pressure too."""
    meaning, recipe = base.field.meaning, base.checked.pressure
    if meaning.quantity != "rho":
        return

    def wording(faulty: Hypothesis) -> str:
        text = f"It is off by a constant {faulty.offset:+.7g} kg/m3"
        if reference := meaning.offset / meaning.scale:
            text += (
                f": its reference density is {reference - faulty.offset:.7g}, not {reference:.7g}"
            )
        return text + (", in its pressure too" if faulty.offset_in_pressure else "")

    yield Fault("density_offset", wording, free_number="offset")
    # If a recipe builds on a reference recipe, the reference recipe holds the constants.
    rho0 = getattr(getattr(recipe, "reference", recipe), "rho0", None)
    if rho0 and rho0.value == meaning.offset:
        yield Fault("density_offset", wording, {"offset_in_pressure": True}, free_number="offset")


def pressure_scale(base: Comparison) -> Iterator[Fault]:
    """Yield the faults of a pressure in other units, made with other constants, or from depth."""
    if base.field.meaning.p_ref is not None:
        return
    # If a recipe builds on a reference recipe, the reference recipe holds the constants.
    recipe = getattr(base.checked.pressure, "reference", base.checked.pressure)
    gravity, rho0 = (getattr(recipe, name, None) for name in ("gravity", "rho0"))
    is_stored_as_dbar = (
        isinstance(recipe, StoredPressure) and recipe.variable.convert == NO_CONVERSION
    )
    cause_of_factor = dict(_UNIT_MISTAKES)
    if rho0 and gravity:
        cause_of_factor |= {1 / rho0.value: "a missing rho0", 1 / gravity.value: "a missing g"}

    def wording_of_pressure(faulty: Hypothesis) -> str:
        factor = faulty.p_factor
        cause = cause_of_factor.get(factor, "")
        if gravity and abs(factor - 1) < _MAX_CHANGE_OF_CONSTANT:
            cause = f"as if g were {gravity.value * factor:.6g}, not {gravity.value:g}"
            cause += f", or rho0 {rho0.value * factor:.6g}" if rho0 else ""
        if is_stored_as_dbar and factor in _TRUE_UNITS:
            cause += f"; or the stored pressure is in {_TRUE_UNITS[factor]}"
        return f"Its pressure is {factor:.7g} times the run's" + (f" ({cause})" if cause else "")

    def wording_of_depth(faulty: Hypothesis) -> str:
        factor = faulty.p_factor
        cause = "depth as dbar" if factor == 1 else f"rho0 g = {PA_PER_DBAR * factor:.7g}"
        return f"Its pressure is {factor:.7g} dbar per metre of depth ({cause})"

    fault = partial(Fault, "pressure_scale", families=("pressure",))
    for factor in cause_of_factor:
        yield fault(wording_of_pressure, {"p_factor": factor})
    if base.hypothesis.converts_water:
        for factor in _UNIT_MISTAKES:
            yield fault(wording_of_pressure, {"p_factor": factor, "p_in_conversions": True})
    yield fault(wording_of_pressure, free_number="p_factor")
    if base.checked.depth:
        yield fault(wording_of_depth, {"pressure_source": "depth"})
        # If the run's pressure is a multiple of depth, the free factor above covers this fault.
        if type(base.checked.pressure) is not FromDepth:
            yield fault(wording_of_depth, {"pressure_source": "depth"}, free_number="p_factor")


def reference_pressure(base: Comparison) -> Iterator[Fault]:
    """Yield the faults that compute a field at another pressure than its label says."""
    p_ref = base.field.meaning.p_ref
    label = "in situ" if p_ref is None else f"at {p_ref:g} dbar"

    def wording(faulty: Hypothesis) -> str:
        return f"It is labelled {label}, but was computed at {faulty.p_shift:.6g} dbar throughout"

    at_constant = partial(Fault, "reference_pressure", wording, families=("pressure", "shift"))
    for p in _SIGMA_PRESSURES - {p_ref}:
        yield at_constant({"pressure_source": "constant", "p_shift": p})
    yield at_constant({"pressure_source": "constant"}, free_number="p_shift")
    if p_ref is not None and base.checked.pressure:
        yield Fault(
            "reference_pressure",
            f"It is labelled {label}, but is in situ",
            {"pressure_source": "in_situ"},
            families=("pressure",),
        )


def unit_factor(base: Comparison) -> Iterator[Fault]:
    """Yield the faults of a wrong power of ten, as between kg/m3 and g/cm3, or Pa and dbar."""
    slope, intercept = base.hypothesis.stored_to_quantity(base.field)
    written = slope * base.cells.values[base.field.name][base.has_numbers]
    expected = (base.expected - intercept)[base.has_numbers]
    ratio_of_sizes = np.median(abs(written)) / np.median(abs(expected))
    ratio_of_spreads = np.std(written) / np.std(expected)  # An offset does not change this ratio.
    powers = {
        round(float(np.log10(ratio)))
        for ratio in (ratio_of_sizes, ratio_of_spreads)
        if 0 < ratio < np.inf
    }
    meaning = base.field.meaning
    is_converted = base.field.variable.convert != NO_CONVERSION or meaning.scale != 1
    units = "its units" if is_converted else QUANTITIES[meaning.quantity].units
    for power in sorted(powers - {0}):
        wording = f"It is 1e{abs(power)} times too {'large' if power > 0 else 'small'} for {units}"
        yield Fault("unit_factor", wording, {"unit_factor": 10.0**power})


def _are_float32(values: Array) -> bool:
    return not np.any(abs(values - values.astype(np.float32)) > _FLOAT64_SLACK * abs(values))


def single_precision(base: Comparison) -> Iterator[Fault]:
    """Yield the fault of float32 arithmetic that is stored more finely: as float64 or an anomaly.

    The round-off of float32 would cover any small fault. So this fault is offered only if float32
    numbers show in the stored values, in the whole quantity, or in its reciprocal.
    """
    if base.inexact.any():
        return
    stored = base.cells.values[base.field.name][base.has_numbers]
    quantity = base.hypothesis.model_values(base.field, base.cells)[base.has_numbers]
    finest = base.checked.storage.finest(base.field.variable)
    stored_precision = np.median(finest.error(stored) / abs(stored))
    # An anomaly is smaller than the whole quantity, so it holds the whole more finely.
    quantity_precision = stored_precision * np.median(abs(stored / quantity))
    for values, relative_precision in (
        (stored, stored_precision),
        (1 / quantity, stored_precision),
        (quantity, quantity_precision),
    ):
        if _are_float32(values) and relative_precision < _FINER_THAN_FLOAT32:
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
    """Return a hypothesis with the changes of some faults."""
    changes = {name: value for fault in faults for name, value in fault.changes.items()}
    return replace(hypothesis, **changes)
