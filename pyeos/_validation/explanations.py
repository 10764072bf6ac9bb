"""The known ways in which output goes wrong.

An explanation looks at a sample and yields guesses: changes to the trial that would undo its fault.
It judges nothing. diagnosis.py keeps only a guess that removes the residual.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import gsw
import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .cells import to_absolute
from .trial import Change, Trial

ATMOSPHERE = 10.1325  # [dbar]

# In an inexact field, less than this may be no more than the bias of averaging, or of a lag.
_LEAST_INEXACT_OFFSET = 0.05  # [kg/m3]
_LEAST_INEXACT_FACTOR = 1e-4


@dataclass(frozen=True)
class Guess:
    """A finding's code and words, and the change that it implies."""

    code: str
    text: str
    change: Change


def _with(**changes: Any) -> Change:
    return partial(replace, **changes)


def other_fit(trial: Trial) -> Iterator[Guess]:
    """The 48-term fit for the 75-term one, or the reverse."""
    other = EOS(48 if trial.eos.name == "teos75" else 75)
    yield Guess(
        "other_fit", f"It was computed with {other.name}, not {trial.eos.name}", _with(eos=other)
    )


def potential_temperature(trial: Trial) -> Iterator[Guess]:
    """Potential temperature where CT belongs, in the model or in the file."""
    uses = {
        "conservative": "The stored potential temperature was used as CT",
        "to potential": "Potential temperature was used as CT",
        "potential": "The stored temperature is potential temperature, but is taken for CT; pass "
        "--temperature-kind potential",
    }
    for use in ["conservative"] if trial.temperature_use == "potential" else list(uses)[1:]:
        yield Guess("potential_temperature", uses[use], _with(temperature_use=use))


def _salinity(way: str, trial: Trial) -> Trial:
    cells = trial.cells
    if way == "from reference":
        return replace(trial, sa=gsw.SP_from_SR(cells["salinity"]))
    if way == "from absolute":
        place = cells["p"], cells["longitude"], cells["latitude"]
        return replace(trial, sa=gsw.SP_from_SA(cells["salinity"], *place))
    return replace(trial, sa=to_absolute(cells, way))


def practical_salinity(trial: Trial) -> Iterator[Guess]:
    """Practical Salinity where SA belongs, in the model or in the file."""
    used, stored = "Practical Salinity was used as SA", "The stored salinity is Practical Salinity"
    ways = {"reference": f"{stored}, and SA was 35.16504/35 times it"}
    if trial.salinity_converted:
        ways["absolute"] = used
    else:
        ways["from reference"] = used
        if {"latitude", "longitude"} <= trial.cells.keys():
            ways["from absolute"] = used
            ways["practical"] = f"{stored}, but is taken for SA; pass --salinity-kind practical"
    for way, text in ways.items():
        yield Guess("practical_salinity", text, partial(_salinity, way))


def _shift_pressure(shift: float, trial: Trial) -> Trial:
    return replace(trial, p=trial.p + shift)


def absolute_pressure(trial: Trial) -> Iterator[Guess]:
    """One atmosphere too much, in the model or in the file."""
    for shift, text in (
        (ATMOSPHERE, "It was computed at absolute pressure, 10.1325 dbar more than sea pressure"),
        (-ATMOSPHERE, "The pressure here is absolute, 10.1325 dbar more than the model used"),
    ):
        yield Guess("absolute_pressure", text, partial(_shift_pressure, shift))


def swapped_inputs(trial: Trial) -> Iterator[Guess]:
    """CT as SA, and SA as CT."""
    yield Guess("swapped_inputs", "Temperature and salinity were swapped", _with(swapped=True))


def _offset(offset: float, in_pressure: bool, trial: Trial) -> Trial:
    p = trial.p * (1 - offset / trial.field.offset) if in_pressure else trial.p
    return replace(trial, found=trial.found - offset, p=p, slack=2.0)


def density_offset(trial: Trial) -> Iterator[Guess]:
    """Another reference density: in the anomaly alone, or also in the pressure made with it."""
    if trial.field.quantity != "rho":
        return
    reference = trial.field.offset
    for in_pressure in [False, True][: 1 + (reference == trial.settings.rho0)]:
        offset = 0.0
        for _ in range(10 if in_pressure else 1):  # Each round gains two digits
            offset += float(np.median(_offset(offset, in_pressure, trial).residual))
        if abs(offset) > (_LEAST_INEXACT_OFFSET if trial.inexact else 0):
            text = f"It is off by a constant {offset:+.7g} kg/m3"
            if reference:
                text += f": its reference density is {reference - offset:.7g}, not {reference:.7g}"
            text += ", in its pressure too" * in_pressure
            yield Guess("density_offset", text, partial(_offset, offset, in_pressure))


def _scale_pressure(factor: float, from_depth: bool, trial: Trial) -> Trial:
    p = factor * (abs(trial.cells["depth"]) if from_depth else trial.p)
    return replace(trial, p=p, p_error=factor * trial.p_error + 1e-15 * abs(p), slack=2.0)


def _fit_factor(trial: Trial, from_depth: bool, start: float) -> float:
    factor, base = start, _scale_pressure(1, from_depth, trial).p
    for _ in range(6):
        scaled = _scale_pressure(factor, from_depth, trial)
        leverage = scaled.slopes[2] * base
        deep = abs(leverage) >= np.median(abs(leverage))
        if not deep.any():
            break
        factor += float(np.nan_to_num(np.median(scaled.residual[deep] / leverage[deep])))
    return factor


def pressure_scale(trial: Trial) -> Iterator[Guess]:
    """Pressure in other units, or made with other constants."""
    rho0, gravity = trial.settings.rho0, trial.settings.gravity
    causes = {1e4: "Pa as dbar", 100.0: "hPa as dbar", 10.0: "kPa as dbar", 0.1: "bar as dbar"}
    causes |= {1e-4: "dbar as Pa", 0.0: "no pressure, as in a potential density"}
    if rho0 and gravity:
        causes |= {1 / rho0: "a missing rho0", 1e4 / (rho0 * gravity): "depth in metres as dbar"}
        causes |= {1 / gravity: "a missing g"}
    start = min([1.0, *causes], key=lambda x: _scale_pressure(x, False, trial).median)
    for factor in dict.fromkeys([start, _fit_factor(trial, False, start)]):
        cause = next((text for x, text in causes.items() if abs(factor - x) <= 1e-5 * x + 1e-7), "")
        if not cause and rho0 and gravity and 0.9 < factor < 1.1:
            cause = f"as if g were {gravity * factor:.6g}, or rho0 {rho0 * factor:.6g}"
        if abs(factor - 1) > (_LEAST_INEXACT_FACTOR if trial.inexact else 0):
            text = f"Its pressure is {factor:.7g} times the run's" + f" ({cause})" * bool(cause)
            yield Guess("pressure_scale", text, partial(_scale_pressure, factor, False))
    if "depth" in trial.cells and trial.field.p_ref is None:
        factor = _fit_factor(trial, True, 1.0)
        moved = np.median(abs(factor * abs(trial.cells["depth"]) - trial.p))
        if trial.inexact and moved <= _LEAST_INEXACT_FACTOR * np.median(trial.p):
            return
        cause = "depth as dbar" if abs(factor - 1) < 1e-5 else f"rho0 g = {1e4 * factor:.7g}"
        text = f"Its pressure is {factor:.7g} dbar per metre of depth ({cause})"
        yield Guess("pressure_scale", text, partial(_scale_pressure, factor, True))


def _round_inputs(trial: Trial) -> Trial:
    cells = dict(trial.cells)
    for role in ("temperature", "salinity"):
        cells[f"{role} error"] = cells[f"{role} error"] + 2.0**-24 * abs(cells[role])
    return replace(trial, cells=cells, p_error=trial.p_error + 2.0**-21 * abs(trial.p))


def _round_all(trial: Trial) -> Trial:
    # Some 150 operations, on terms up to twice their sum, leave up to a dozen roundings' worth.
    accurate = trial.field.quantity in ("rho", "specvol", "specvol_anom_standard")
    return replace(_round_inputs(trial), arithmetic=2.0**-24 * (16 if accurate else 256))


def single_precision(trial: Trial) -> Iterator[Guess]:
    """Float32 arithmetic, stored more finely: as float64, or as an anomaly.

    Its bound would cover any small fault, so the values themselves must be float32 numbers.
    """
    found, offset = trial.found, trial.field.offset
    for values, size in ((found, found), (found - offset, found - offset), (1 / found, found)):
        finer = np.median(trial.found_error / abs(size)) < 2.0**-28
        round_off = 1e-15 * abs(values * found / size)  # Of adding the offset, or of inverting
        if finer and not np.any(abs(values - values.astype(np.float32)) > round_off):
            yield Guess("single_precision", "It was computed in float32", _round_all)
            return


EXPLANATIONS: list[Callable[[Trial], Iterator[Guess]]] = [
    other_fit,
    potential_temperature,
    practical_salinity,
    absolute_pressure,
    swapped_inputs,
    density_offset,
    pressure_scale,
    single_precision,
]


def _terms(trial: Trial, degree: int, ranges: list[tuple[float, float]]) -> Iterator[Array]:
    state = (np.sqrt(abs(trial.sa) + 24), trial.ct, trial.p)
    scaled = (
        (2 * x - low - high) / ((high - low) or 1)
        for x, (low, high) in zip(state, ranges, strict=True)
    )
    s, t, p = (np.polynomial.legendre.legvander(x, degree).T for x in scaled)
    powers = product(range(degree + 1), repeat=3)
    return (s[i] * t[j] * p[k] for i, j, k in powers if i + j + k <= degree)


def _subtract(
    degree: int, ranges: list[tuple[float, float]], weights: Array, trial: Trial
) -> Trial:
    smooth = sum(w * term for w, term in zip(weights, _terms(trial, degree, ranges), strict=True))
    return replace(trial, found=trial.found - smooth, slack=2.0)


def other_eos(trial: Trial) -> Iterator[Guess]:
    """Another equation of state: the residual is then a smooth function of SA, CT and p alone.

    Half the sample fits the function, so that the other half tests it.
    """
    cells = len(trial.found) // 2
    degree = max((d for d in range(1, 8) if (d + 1) * (d + 2) * (d + 3) <= cells), default=0)
    state = (np.sqrt(abs(trial.sa) + 24), trial.ct, trial.p)
    if degree and np.isfinite(trial.residual).all():
        ranges = [(float(x.min()), float(x.max())) for x in state]
        terms = np.stack(list(_terms(trial, degree, ranges)), axis=1)
        weights = np.linalg.lstsq(terms[::2], trial.residual[::2], rcond=1e-10)[0]
        text = "It follows another equation of state: its residual depends on SA, CT and p alone"
        yield Guess("other_eos", text, partial(_subtract, degree, ranges, weights))
