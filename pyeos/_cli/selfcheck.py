"""``pyeos selfcheck``: tests the library as this compiler built it and this CPU runs it."""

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
from .._output.tables import table
from .check_values import POINTS, VALUES
from .terminal import show

State = tuple[Array, Array, Array]

# The published rms errors against the Gibbs function. They are given to one or two digits.
_PUBLISHED = {
    "teos48": {"rho": 4.6e-4, "alpha": 6.9e-8, "sound_speed": 0.067},
    "teos75": {"specvol": 2e-10, "alpha": 3e-8, "sound_speed": 0.025},
}
_ROUNDING = 1.2  # So a measured error may be this many times the published one
_EXACT = {
    "rho": gsw.rho_t_exact,
    "specvol": gsw.specvol_t_exact,
    "alpha": lambda *x: gsw.alpha_wrt_t_exact(*x) / gsw.CT_first_derivatives_wrt_t_exact(*x)[1],
    "sound_speed": gsw.sound_speed_t_exact,
}


class Check(NamedTuple):
    """One comparison."""

    name: str
    error: float
    limit: float
    published: float | None = None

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
    points, ratios = POINTS[eos.name], []
    for name, (accepted, values) in VALUES[eos.name].items():
        arguments = ("p", "lat") if name == "z_from_p" else ("SA", "CT", "p")
        ratios.append(abs(getattr(eos, name)(*(points[x] for x in arguments)) - values) / accepted)
    yield Check(f"{np.size(ratios)} published values, over their accepted error", np.max(ratios), 1)


def _slope(function: Callable[..., Any], state: State, k: int) -> Array:
    """Return a fourth-order central difference in SA, CT or P."""
    step = (0.01, 0.05, 20.0)[k]
    a, b, c, d = (
        np.array(function(*(x + n * step * (j == k) for j, x in enumerate(state))))
        for n in (-2, -1, 1, 2)
    )
    return np.asarray((8 * (c - b) - (d - a)) / (12 * step * (1e4 if k == 2 else 1)))


def _relative_difference(found: Any, expected: Any) -> float:
    """Return the largest difference, relative to the size of each result."""
    found, expected = np.atleast_2d(found), np.atleast_2d(expected)
    return float((abs(found - expected).max(1) / abs(expected).max(1)).max())


def _identities(eos: EOS, state: State) -> Iterator[Check]:
    sa, ct, p = state = tuple(x[state[0] > 2][:5000] for x in state)  # type: ignore[assignment]
    v = eos.specvol(*state)
    yield Check("dh/dP = v", _relative_difference(_slope(eos.enthalpy, state, 2), v), 1e-11)
    thin = (p + 1e-7) - p
    mean = eos.enthalpy_diff(sa, ct, p, p + thin) / (1e4 * thin)
    yield Check("a layer of 1e-7 dbar has h = v dP", _relative_difference(mean, v), 1e-12)
    for name in ("specvol", "rho", "enthalpy"):
        first = getattr(eos, f"{name}_first_derivatives")
        count = len(first(*state))
        slopes = [_slope(getattr(eos, name), state, k) for k in range(count)]
        by_sa, by_ct = (_slope(first, state, k) for k in (0, 1))
        curvatures = [by_sa[0], by_sa[1], by_ct[1], *by_sa[2:], *by_ct[2:]]
        found = [*first(*state), *getattr(eos, f"{name}_second_derivatives")(*state)]
        error = _relative_difference(found, slopes + curvatures)
        yield Check(f"derivatives of {name} against differences", error, 1e-8)
    lat = np.linspace(-90, 90, len(p))
    round_trip = eos.p_from_z(eos.z_from_p(p, lat), lat)
    yield Check("p_from_z(z_from_p(p)) - p [dbar]", abs(round_trip - p).max(), 1.6e-10)
    faces = np.sort(p[:1020]).reshape(51, 20)
    layers = sa[:1000].reshape(50, 20), ct[:1000].reshape(50, 20)
    back = eos.interface_pressure(*layers, eos.geopotential(*layers, faces), top=faces[0])
    yield Check("interface_pressure(geopotential(p)) - p [dbar]", abs(back - faces).max(), 1e-9)


def _same_bits(eos: EOS, state: State) -> Iterator[Check]:
    sa, ct, p = (x[:500] for x in state)
    differing = 0
    for function, arguments in ((eos.rho, (sa, ct, p)), (eos.enthalpy_diff, (sa, ct, p / 2, p))):
        singly = [function(*point) for point in zip(*arguments, strict=True)]
        differing += int(np.sum(function(*arguments) != singly))
    differing += int(np.sum(eos.rho(sa, ct, p[0]) != eos.rho(sa, ct, np.full(500, p[0]))))
    yield Check("points whose bits depend on the call", differing, 0)


def _mixed_inputs(eos: EOS, state: State) -> Iterator[Check]:
    """Each argument in turn is a scalar, a profile or a strided array, of several dtypes."""
    fields = [np.round(x[:40_000]).reshape(2, -1) for x in state]  # Whole, so any dtype holds them
    differing = 0
    for k, dtype in product(range(3), ("f8", "f4", ">f8", "i8", "i2")):
        cast = fields[k].astype(dtype)
        for odd in (cast[0, 0], int(cast[0, 0]), cast[:, :1], cast[0], cast[:, ::-1]):
            mixed = [odd if j == k else x for j, x in enumerate(fields)]
            plain = [np.array(x, float, order="C") for x in np.broadcast_arrays(*mixed)]
            for function in (eos.rho, eos.sound_speed):
                differing += int(np.sum(function(*mixed) != function(*plain)))
    yield Check("points changed by mixing scalars, dtypes and strides", differing, 0)


def _gibbs(eos: EOS, state: State) -> Iterator[Check]:
    sa, ct, p = state
    t = gsw.t_from_CT(sa, ct, p)
    for name, published in _PUBLISHED[eos.name].items():
        error = getattr(eos, name)(*state) - _EXACT[name](sa, t, p)
        title = f"rms of {name} against the Gibbs function"
        yield Check(title, np.sqrt(np.mean(error**2)), _ROUNDING * published, published)


def _run(eos: EOS, state: State) -> Iterator[Check]:
    for group in (_check_values, _identities, _same_bits, _mixed_inputs, _gibbs):
        try:
            yield from group(eos, state)
        except ValueError as error:  # A damaged kernel's result may be refused as input
            yield Check(f"{group.__name__[1:]}: {error}", math.nan, 0)


def selfcheck(fit: str | None, as_json: bool) -> int:
    """Print the checks of one fit or both, and return the exit code."""
    state = funnel.sample(50_000, seed=0)
    with np.errstate(all="ignore"):
        checks = [
            (name, check) for name in ([fit] if fit else FITS) for check in _run(EOS(name), state)
        ]
    failed = sum(not check.passed for _, check in checks)
    if as_json:
        rows = [{"eos": name, **check.as_json()} for name, check in checks]
        result = {"passed": not failed, "instruction_set": instruction_set(), "checks": rows}
        print(json.dumps(result, indent=2))
    else:
        verdict = f"FAILED {failed} of" if failed else "passed"
        title = f"{verdict} {len(checks)} checks, with the {instruction_set()} kernels"
        header = ["fit", "check", ">error", ">limit", ">published", ""]
        cells = table(header, ([name, *check.as_row()] for name, check in checks))
        show([Text(title, "bold red" if failed else "bold green"), cells])
    return int(failed > 0)
