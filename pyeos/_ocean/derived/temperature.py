"""A second temperature, which a model converts from the one that it carries."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from ..._core import EOS, Array
from ..._core.model_eos import TemperatureKind
from ..._files.variables.stored import Stored
from ..water.kinds import KIND_NAMES, convert_salinity, convert_temperature
from .formula import BlockInputs, Bounded, Estimate, Formula

_QUANTITIES: dict[TemperatureKind, str] = {"conservative": "CT", "potential": "pt", "in_situ": "t"}
_WARMEST = 50.0  # A conversion's round-off is relative to this temperature [degC].
# These are upper bounds on how an error passes through a conversion.
_KELVIN_PER_KELVIN = 1.1
_KELVIN_PER_SALINITY = 0.08
_KELVIN_PER_DBAR = 4e-4
# The conversion of a mean is not the mean of the conversion. They differ by about 0.0014 times the
# covariance of temperature and salinity, which is this much where a river's plume comes and goes
# with the seasons [K].
_ERROR_OF_MEAN = 0.3

# Jackett et al. (2006) give potential enthalpy [J/kg] as a polynomial in sqrt(S/40) and pt/40. Each
# row is for one power of pt/40, and maps the powers of sqrt(S/40) to their coefficients.
_JACKETT_ENTHALPY: tuple[dict[int, float], ...] = (
    {
        0: 61.013624165232955,
        2: 416.31512917743896,
        3: 937.9793807560891,
        4: -3140.435779506947,
        5: 2975.170149976973,
        6: -1760.137081144729,
        7: 414.5655751783703,
    },
    {0: 168776.46138048015, 2: -12694.10018182362, 3: 2167.72082596016},
    {0: -2735.2785605119643, 2: 4405.71847182968, 3: -1224.5772800562902},
    {0: 2574.2164453821442, 2: -2132.9690185026416, 3: 326.3074029273967},
    {0: -1536.6644434977545, 2: 303.91071982808035, 3: 50.6703824689518},
    {0: 545.734049793163, 2: 69.74975368852},
    {0: -50.910917284743334},
    {0: -18.30489878927802},
)
_JACKETT_KELVIN_PER_ENTHALPY = 2.50494524832013e-4  # The reciprocal of their heat capacity
_JACKETT_SCALE = 40.0  # The unit of both salinity and temperature in the polynomial
_SLOPE_STEP = 0.01  # The polynomial's slope is taken over this interval [K].
_BATCH_CELLS = 1 << 15


def _by_jackett(s: Array, t: Array, wanted: str) -> Array:
    """Return Jackett's Conservative Temperature from potential temperature, or the reverse."""
    powers = [np.ones(1), np.sqrt(np.maximum(s, 0)) / sqrt(_JACKETT_SCALE)]
    while len(powers) <= max(_JACKETT_ENTHALPY[0]):
        powers.append(powers[-1] * powers[1])
    by_power_of_pt = [sum(c * powers[k] for k, c in row.items()) for row in _JACKETT_ENTHALPY]

    def conservative(pt: Array) -> Array:
        scaled, enthalpy = pt / _JACKETT_SCALE, np.full(pt.shape, by_power_of_pt[-1])
        for coefficient in reversed(by_power_of_pt[:-1]):
            enthalpy *= scaled
            enthalpy += coefficient
        enthalpy *= _JACKETT_KELVIN_PER_ENTHALPY
        return enthalpy

    if wanted == "conservative":
        return conservative(t)
    # TEOS-10's answer is within 0.01 K, from where two of Newton's steps reach round-off.
    pt = np.asarray(EOS("teos75").pt_from_CT(s, t))
    first = conservative(pt)
    slope = (conservative(pt + _SLOPE_STEP) - first) / _SLOPE_STEP
    pt = pt - (first - t) / slope
    return np.asarray(pt - (conservative(pt) - t) / slope)


def _in_batches(s: Array, t: Array, wanted: str) -> Array:
    """Convert flat arrays by Jackett, in batches whose many terms stay within the CPU's cache."""
    converted = np.empty(len(t))
    for start in range(0, len(t), _BATCH_CELLS):
        batch = slice(start, start + _BATCH_CELLS)
        converted[batch] = _by_jackett(s[batch], t[batch], wanted)
    return converted


@dataclass(frozen=True)
class Converted(Formula):
    """The run's temperature as another kind, by TEOS-10 or by its forerunner."""

    of_pairs = False
    holds_in_means = True
    kind: TemperatureKind
    by_jackett: bool = False  # Whether it is by Jackett et al. (2006), from Practical Salinity
    iteration_error: float = 0.0  # What the model's own iteration may leave [K]
    left_out: Stored | None = None  # Positive in the records where the model does not convert

    @property
    def needs_pressure(self) -> bool:
        return self.kind == "in_situ"

    @property
    def quantity(self) -> tuple[str, str]:
        return _QUANTITIES[self.kind], "K"

    @property
    def text(self) -> str:
        method = "Jackett et al. (2006)" if self.by_jackett else "TEOS-10"
        records = ", except in records that may be an initial state" if self.left_out else ""
        return f"{KIND_NAMES[self.kind]}, converted by {method}{records}"

    def estimate(self, written: Bounded, inputs: BlockInputs) -> Estimate:
        setting = inputs.setting
        allowance: Array | float = _ERROR_OF_MEAN if setting.is_time_mean else 0.0
        if self.needs_pressure and inputs.lag is not None:
            allowance = allowance + _KELVIN_PER_DBAR * inputs.lag
        applies = self._applies(inputs)
        expected = self._convert(inputs, setting.water.temperature_kind, self.kind, applies)
        return Estimate(written, expected, applies, allowance)

    def mistakes(self, inputs: BlockInputs) -> dict[str, Bounded]:
        carried, applies = inputs.setting.water.temperature_kind, self._applies(inputs)
        mistakes = {
            "skipped_conversion": inputs.temperature,
            "inverse_conversion": self._convert(inputs, self.kind, carried, applies),
        }
        (third,) = _QUANTITIES.keys() - {carried, self.kind}
        if inputs.setting.pressure and not self.by_jackett:
            mistakes[f"{third}_temperature"] = self._convert(inputs, carried, third, applies)
        return mistakes

    def _applies(self, inputs: BlockInputs) -> Array:
        # Models differ in what they make of a negative salinity.
        applies: Array = inputs.wet & (inputs.salinity.values >= 0)
        if self.left_out:
            applies &= ~(inputs.block[self.left_out] > 0)
        return applies

    def _convert(
        self, inputs: BlockInputs, given: TemperatureKind, wanted: TemperatureKind, applies: Array
    ) -> Bounded:
        """Return the run's temperature as the `wanted` kind, taking it to be the `given` kind."""
        setting, block, s, t = inputs.setting, inputs.block, inputs.salinity, inputs.temperature
        error = _KELVIN_PER_KELVIN * t.error
        error += _KELVIN_PER_SALINITY * s.error
        error += setting.round_off * _WARMEST + self.iteration_error
        if self.by_jackett:
            converted = np.full(applies.shape, np.nan)
            converted[applies] = _in_batches(s.values[applies], t.values[applies], wanted)
        else:
            p = inputs.pressure.values if setting.pressure else np.zeros((1, 1))
            point = p, setting.position.lon(block), setting.position.lat(block, inputs.wet)
            sa = convert_salinity(s.values, setting.water.salinity_kind, "absolute", point)
            converted = convert_temperature(t.values, given, wanted, sa, p)
        if setting.pressure and "in_situ" in (given, wanted):
            error += _KELVIN_PER_DBAR * inputs.pressure.error
        return Bounded(converted, error)
