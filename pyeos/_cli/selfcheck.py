"""``pyeos selfcheck``: tests the library as this compiler built it and this CPU runs it.

A compiler's flags or faults can change results without any error. So each fit passes five groups of
checks, none of which needs a file:

1. A few of TEOS-10's published check values.
2. Identities between the functions, such as derivatives against finite differences.
3. The same bits for a point, whether it is passed alone or in an array.
4. The same bits for any dtype and layout of the inputs.
5. The rms error against gsw's Gibbs function, beside the published error.

Groups 2 to 5 use one seeded sample of the funnel, the range of water for which the fits were made.
"""

import json
import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

import gsw
import numpy as np
from rich.text import Text

from .._core import EOS, FITS, Array, funnel
from .._core.kernels import instruction_set
from .._ocean.water.constants import PA_PER_DBAR
from .._output.tables import table
from .check_values import POINTS, VALUES
from .terminal import show

State = tuple[Array, Array, Array]  # SA [g/kg], CT [degC] and p [dbar]
_SA, _CT, _P = range(3)

_SAMPLE_POINTS = 50_000
_DIFFERENCE_STEPS = {_SA: 0.01, _CT: 0.05, _P: 20.0}  # [g/kg], [K] and [dbar]
# The 48-term fit has sqrt(SA) in it, so finite differences are poor in nearly fresh water.
_MIN_SA_FOR_DIFFERENCES = 2  # [g/kg]

# The published rms errors against the Gibbs function
_PUBLISHED_RMS = {
    "teos48": {"rho": 4.6e-4, "alpha": 6.9e-8, "sound_speed": 0.067},
    "teos75": {"specvol": 2e-10, "alpha": 3e-8, "sound_speed": 0.025},
}
# Those errors are rounded to one or two digits, so a measured error may be this many times larger.
_ROUNDING_MARGIN = 1.2


def _gibbs_alpha(sa: Array, t: Array, p: Array) -> Any:
    """Return the Gibbs function's thermal expansion with respect to CT, by the chain rule."""
    _, ct_per_t, _ = gsw.CT_first_derivatives_wrt_t_exact(sa, t, p)
    return gsw.alpha_wrt_t_exact(sa, t, p) / ct_per_t


# Each of these takes SA, in-situ temperature and p.
_GIBBS_FUNCTIONS = {
    "rho": gsw.rho_t_exact,
    "specvol": gsw.specvol_t_exact,
    "alpha": _gibbs_alpha,
    "sound_speed": gsw.sound_speed_t_exact,
}


class Check(NamedTuple):
    """One comparison, which passes if its error is within its limit."""

    name: str
    error: float
    limit: float
    published: float | None = None  # The error that the fit's authors give

    @property
    def passed(self) -> bool:
        return bool(self.error <= self.limit)

    def as_json(self) -> dict[str, Any]:
        error = float(self.error) if math.isfinite(self.error) else None
        return {**self._asdict(), "error": error, "passed": self.passed}

    def as_row(self) -> list[str]:
        numbers = f"{self.error:.2g}", f"{self.limit:.2g}"
        published = f"{self.published:g}" if self.published else ""
        return [self.name, *numbers, published, "ok" if self.passed else "FAILED"]


def _check_values(eos: EOS, _state: State) -> Iterator[Check]:
    """Compare with TEOS-10's check values, which have points of their own."""
    points, ratios = POINTS[eos.name], []
    for name, published in VALUES[eos.name].items():
        arguments = ("p", "lat") if name == "z_from_p" else ("SA", "CT", "p")
        computed = getattr(eos, name)(*(points[argument] for argument in arguments))
        ratios.append(abs(computed - published.values) / published.accepted_error)
    title = f"{np.size(ratios)} published values, over their accepted error"
    yield Check(title, np.max(ratios), limit=1)


def _slope(function: Callable[..., Any], state: State, along: int) -> Array:
    """Return a fourth-order central difference along _SA, _CT or _P. The last is per Pa."""
    step = _DIFFERENCE_STEPS[along]

    def shifted(steps: int) -> Array:
        moved = list(state)
        moved[along] = state[along] + steps * step
        return np.array(function(*moved))

    near, far = shifted(1) - shifted(-1), shifted(2) - shifted(-2)
    return np.asarray((8 * near - far) / (12 * step * (PA_PER_DBAR if along == _P else 1)))


def _relative_difference(actual: Any, expected: Any) -> float:
    """Return the largest difference, relative to the largest value. Each row is scaled alone."""
    actual, expected = np.atleast_2d(actual), np.atleast_2d(expected)
    return float((abs(actual - expected).max(axis=1) / abs(expected).max(axis=1)).max())


def _derivative_error(eos: EOS, name: str, state: State) -> float:
    """Return how far a function's first and second derivatives are from finite differences."""
    first_derivatives = getattr(eos, f"{name}_first_derivatives")
    first = first_derivatives(*state)
    second = getattr(eos, f"{name}_second_derivatives")(*state)
    slopes = [_slope(getattr(eos, name), state, along) for along in range(len(first))]
    by_sa, by_ct = (_slope(first_derivatives, state, along) for along in (_SA, _CT))
    # The two slices are empty for enthalpy, whose derivatives leave out pressure.
    curvatures = [by_sa[_SA], by_sa[_CT], by_ct[_CT], *by_sa[_P:], *by_ct[_P:]]
    return _relative_difference([*first, *second], slopes + curvatures)


def _column_round_trip_error(eos: EOS, state: State) -> float:
    """Return how far the interfaces of some columns move, by way of their geopotential [dbar]."""
    sa, ct, p = state
    layers, columns = 50, 20
    faces = np.sort(p[: (layers + 1) * columns]).reshape(layers + 1, columns)
    water = [tracer[: layers * columns].reshape(layers, columns) for tracer in (sa, ct)]
    geopotential = eos.geopotential(water[_SA], water[_CT], faces)
    faces_again = eos.interface_pressure(water[_SA], water[_CT], geopotential, top=faces[0])
    return float(abs(faces_again - faces).max())


def _identities(eos: EOS, state: State) -> Iterator[Check]:
    """Check that functions agree with their derivatives, integrals and inverses."""
    point_count = 5000
    is_salty = state[_SA] > _MIN_SA_FOR_DIFFERENCES
    sa, ct, p = (values[is_salty][:point_count] for values in state)
    state = sa, ct, p
    specvol = eos.specvol(*state)

    error = _relative_difference(_slope(eos.enthalpy, state, along=_P), specvol)
    yield Check("dh/dP = v", error, limit=1e-11)

    thickness = (p + 1e-7) - p  # This is the thickness that remains after rounding.
    mean_specvol = eos.enthalpy_diff(sa, ct, p, p + thickness) / (PA_PER_DBAR * thickness)
    error = _relative_difference(mean_specvol, specvol)
    yield Check("a layer of 1e-7 dbar has h = v dP", error, limit=1e-12)

    for name in ("specvol", "rho", "enthalpy"):
        error = _derivative_error(eos, name, state)
        yield Check(f"derivatives of {name} against differences", error, limit=1e-8)

    lat = np.linspace(-90, 90, len(p))
    p_again = eos.p_from_z(eos.z_from_p(p, lat), lat)
    yield Check("p_from_z(z_from_p(p)) - p [dbar]", abs(p_again - p).max(), limit=1.6e-10)

    error = _column_round_trip_error(eos, state)
    yield Check("interface_pressure(geopotential(p)) - p [dbar]", error, limit=1e-9)


def _same_bits(eos: EOS, state: State) -> Iterator[Check]:
    """Check that a point has the same bits alone, in an array, and at one shared pressure."""
    point_count = 500
    sa, ct, p = (values[:point_count] for values in state)
    differing = 0
    for function, arguments in ((eos.rho, (sa, ct, p)), (eos.enthalpy_diff, (sa, ct, p / 2, p))):
        one_by_one = [function(*point) for point in zip(*arguments, strict=True)]
        differing += int(np.sum(function(*arguments) != one_by_one))
    differing += int(np.sum(eos.rho(sa, ct, p[0]) != eos.rho(sa, ct, np.full(point_count, p[0]))))
    yield Check("points whose bits depend on the call", differing, limit=0)


def _mixed_inputs(eos: EOS, state: State) -> Iterator[Check]:
    """Pass each argument in turn as a scalar, a profile or a strided array, of several dtypes."""
    point_count = 40_000
    # The values are whole numbers, so that every dtype holds them exactly.
    fields = [np.round(values[:point_count]).reshape(2, -1) for values in state]
    differing = 0
    for varied, dtype in product((_SA, _CT, _P), ("f8", "f4", ">f8", "i8", "i2")):
        cast = fields[varied].astype(dtype)
        for form in (cast[0, 0], int(cast[0, 0]), cast[:, :1], cast[0], cast[:, ::-1]):
            mixed = [form if k == varied else field for k, field in enumerate(fields)]
            plain = [np.array(x, float, order="C") for x in np.broadcast_arrays(*mixed)]
            for function in (eos.rho, eos.sound_speed):
                differing += int(np.sum(function(*mixed) != function(*plain)))
    yield Check("points changed by mixing scalars, dtypes and strides", differing, limit=0)


def _gibbs(eos: EOS, state: State) -> Iterator[Check]:
    """Check that a fit is as close to the Gibbs function as its authors say."""
    sa, ct, p = state
    t = gsw.t_from_CT(sa, ct, p)
    for name, published in _PUBLISHED_RMS[eos.name].items():
        error = getattr(eos, name)(*state) - _GIBBS_FUNCTIONS[name](sa, t, p)
        title = f"rms of {name} against the Gibbs function"
        rms = np.sqrt(np.mean(error**2))
        yield Check(title, rms, limit=_ROUNDING_MARGIN * published, published=published)


def _all_checks(eos: EOS, state: State) -> Iterator[Check]:
    for group in (_check_values, _identities, _same_bits, _mixed_inputs, _gibbs):
        try:
            yield from group(eos, state)
        except ValueError as error:  # A damaged kernel's result may be refused as input.
            yield Check(f"{group.__name__.removeprefix('_')}: {error}", math.nan, limit=0)


def selfcheck(fit: str | None, *, as_json: bool) -> int:
    """Print the checks of one fit or both, and return the exit code."""
    state = funnel.sample(_SAMPLE_POINTS, seed=0)
    with np.errstate(all="ignore"):
        checks = [
            (name, check)
            for name in ([fit] if fit else FITS)
            for check in _all_checks(EOS(name), state)
        ]
    failed_count = sum(not check.passed for _, check in checks)
    if as_json:
        rows = [{"eos": name, **check.as_json()} for name, check in checks]
        result = {"passed": not failed_count, "instruction_set": instruction_set(), "checks": rows}
        print(json.dumps(result, indent=2))
    else:
        verdict = f"FAILED {failed_count} of" if failed_count else "passed"
        title = f"{verdict} {len(checks)} checks, with the {instruction_set()} kernels"
        header = ["fit", "check", ">error", ">limit", ">published", ""]
        check_table = table(header, ([name, *check.as_row()] for name, check in checks))
        show([Text(title, "bold red" if failed_count else "bold green"), check_table])
    return int(failed_count > 0)
