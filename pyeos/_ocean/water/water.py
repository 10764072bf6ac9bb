"""Temperature and salinity: which variables they are, and where they show water."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError, kernels
from ..._core.model_eos import TemperatureKind
from ..._files.variables.stored import Stored
from ..evidence import Assumption
from .flags import Flag
from .kinds import SalinityKind
from .position import Position

# Wide enough for a model that has gone wrong, and for swapped inputs; no fill value lies within.
_POSSIBLE = {"temperature": (-50, 150), "salinity": (-24, 200)}
# What a sensor in any sea or lagoon may read. Undeclared fills such as -9 and 99.99 lie outside.
_MEASURABLE = {"temperature": (-4, 50), "salinity": (-0.1, 80)}
_AS_FRACTION = 0.02, 0.045  # The salinity of the sea in kg/kg
KELVIN_RANGE = 200, 400  # A temperature in this range is in kelvin


def is_fill(values: Array, fill: float | None) -> Array:
    """Return where values are a fill value that float32 may have rounded."""
    if fill is None:
        return np.zeros((1,) * values.ndim, bool)
    return values == 0 if fill == 0 else abs(values - fill) <= 1e-6 * abs(fill)


def is_given(values: Array, fill: float | None) -> Array:
    """Return where values are neither missing nor a fill value."""
    return ~(np.isnan(values) | is_fill(values, fill))


@dataclass(frozen=True)
class Water:
    """The run's temperature [degC] and salinity, and what marks its land."""

    temperature: Stored
    salinity: Stored
    temperature_kind: TemperatureKind
    salinity_kind: SalinityKind
    guessed: tuple[str, ...] = ()  # "temperature" or "salinity", where nothing shows the kind
    anomaly_ratio: Stored | None = None  # SA is the salinity times 1 plus this
    weight: Stored | None = None  # A variable by which both were multiplied for writing
    mask: Stored | None = None  # Positive where wet
    deepest_level: Stored | None = None  # Of each column, counted from 1 at the top
    top_level: Stored | None = None  # The same, if the cells above it may hold anything
    layer_size: Stored | None = None  # A cell of a wet column is wet if this is positive
    fill: float | None = None  # What both hold on land
    may_be_fresh: bool = False  # Whether the user gave salinity's units, as for a lake
    measured: bool = False  # Whether these are measurements, whose bad samples are left out
    flags: tuple[Flag, ...] = ()  # Of these two, and of the levels
    evidence: tuple[Assumption, ...] = ()

    def has_mask_of_cells(self, block: Block) -> bool:
        """Return whether the mask has levels."""
        return self.mask is not None and block.plan.grid.vertical in self.mask.sizes

    def read(self, block: Block, refuse_zeros: bool = False) -> tuple[Array, Array, Array]:
        """Return salinity, temperature, and where they are wet. Land may hold anything.

        With `refuse_zeros`, a wet cell where both are 0 is an error, unless there is a mask.
        """
        s, t = (block.dense(block.stored(x)) for x in (self.salinity, self.temperature))
        known = np.empty(block.shape, bool)
        limits = *_limits("salinity", self.salinity), *_limits("temperature", self.temperature)
        beyond, fresh = kernels.fortran.known_water(
            s.ravel(), t.ravel(), limits, known.view(np.int8).ravel()
        )
        wet = self._wet(block, s, t, known)
        if self.weight is not None:
            s, t = s / block[self.weight], t / block[self.weight]
        if self.measured:
            outlier = (t == 0) & (s == 0)
            for role, values in (("temperature", t), ("salinity", s)):
                converted = getattr(self, role).convert(values)
                outlier |= (converted < _MEASURABLE[role][0]) | (converted > _MEASURABLE[role][1])
            s, t = np.where(outlier, np.nan, s), np.where(outlier, np.nan, t)
        elif beyond or self.weight is not None:
            _check_range("temperature", self.temperature, t, wet)
            _check_range("salinity", self.salinity, s, wet)
        s, t = self.salinity.convert(s), self.temperature.convert(t)
        unmarked = refuse_zeros and self.mask is None and self.fill != 0
        if unmarked and fresh and ((t == 0) & (s == 0) & wet).any():
            raise self.unmarked_zeros()
        return s * (1 + block[self.anomaly_ratio]) if self.anomaly_ratio else s, t, wet

    def is_salty(self, salinity: Array) -> bool:
        """Return whether any of some salinities is too high to be in kg/kg, and no fill value."""
        return bool(((salinity > _AS_FRACTION[1]) & (salinity < _POSSIBLE["salinity"][1])).any())

    def refuse_kg_per_kg(self, sample: Array) -> None:
        """Refuse a salinity that is everywhere a thousandth of the sea's."""
        values = sample[(sample > 0) & (sample <= _AS_FRACTION[1])]
        if self.may_be_fresh or self.is_salty(sample) or not len(values):
            return
        if np.median(values) > _AS_FRACTION[0]:
            raise InputError(
                f"{self.salinity.label} is about {np.median(values):.2g} everywhere, as if in "
                f"kg/kg, but is labelled {self.salinity.text('units') or 'with no units'}; pass "
                "--salinity-units kg/kg, or if this is a lake, --salinity-units g/kg"
            )

    def check_samples(self, block: Block) -> None:
        """Refuse measurements that are mostly impossible: their units or fill value are wrong."""
        for role, variable in (("temperature", self.temperature), ("salinity", self.salinity)):
            raw = block.full(block.stored(variable))
            given = is_given(raw, self.fill)
            if 2 * np.count_nonzero(_beyond(role, variable, raw) & given) > given.sum():
                _check_range(role, variable, raw, given)

    def _wet(self, block: Block, s: Array, t: Array, known: Array) -> Array:
        wet = known
        if self.mask is not None and self.has_mask_of_cells(block):
            wet[...] = block[self.mask] > 0
        elif self.mask is not None:
            if self.layer_size is not None:
                wet |= block[self.layer_size] > 0
            wet &= block[self.mask] > 0
        if self.deepest_level is not None:
            wet &= np.array(block.levels)[:, None] < block[self.deepest_level]
        if self.top_level is not None:
            wet &= ~(np.array(block.levels)[:, None] + 1 < block[self.top_level])
        if self.fill is not None:
            wet &= ~(is_fill(t, self.fill) & is_fill(s, self.fill))
        return wet

    def conversions(self, position: Position) -> list[str]:
        """Return the steps that turn it into SA and CT."""
        steps = []
        if self.salinity_kind != "absolute":
            placed = self.salinity_kind != "scaled" and position.latitude and position.longitude
            how = "with gsw.SA_from_SP" if placed else "with SR_from_SP"
            if self.salinity_kind == "preformed":
                how = "with gsw.SA_from_Sstar" if placed else "unchanged, for want of a position"
            steps.append(f"{self.salinity.name} to SA {how}")
        if self.temperature_kind != "conservative":
            potential = self.temperature_kind == "potential"
            how = "with CT_from_pt" if potential else "with CT_from_t"
            steps.append(f"{self.temperature.name} to CT {how}")
        return steps

    def unmarked_zeros(self) -> InputError:
        """Return the error for cells that may be land, or may be fresh water at 0 degC."""
        return InputError(
            f"{self.temperature.label} and salinity are both exactly 0 in cells that nothing marks "
            "as land; if they are land, pass --fill-value 0; if not, name a --mask"
        )


def _limits(role: str, variable: Stored) -> list[float]:
    """Return the range that is possible, in the files' units."""
    times, over, plus = variable.convert
    return [(limit - plus) * over / times for limit in _POSSIBLE[role]]


def _beyond(role: str, variable: Stored, raw: Array) -> Array:
    least, most = _limits(role, variable)
    return (raw < least) | (raw > most)


def _check_range(role: str, variable: Stored, raw: Array, wet: Array) -> None:
    convert, (low, high) = variable.convert, _POSSIBLE[role]
    if not (_beyond(role, variable, raw) & wet).any():
        return
    least, most = np.nanmin(raw[wet]), np.nanmax(raw[wet])
    ranges = f"ranges {least:.4g} to {most:.4g}"
    if role == "temperature" and not convert.plus and KELVIN_RANGE[0] < most < KELVIN_RANGE[1]:
        raise InputError(
            f"{variable.label} is labelled degC but {ranges}; if it is in kelvin, pass "
            "--temperature-units K"
        )
    if role == "temperature" and convert.plus and low < least <= most < high:
        raise InputError(
            f"{variable.label} is labelled kelvin but {ranges}; if it is in degC, pass "
            "--temperature-units degC"
        )
    outlier = most if convert(most) > high else least
    raise InputError(
        f"{variable.label} {ranges} in cells that nothing marks as land; if {outlier:g} is a fill "
        f"value, pass --fill-value={outlier:g} or name a --mask; if not, check its units"
    )
