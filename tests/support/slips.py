"""Each equation with one coefficient changed, summed from the Fortran tables and not by pyeos."""

from decimal import Decimal
from functools import cache

import numpy as np
from densities import _model_table
from oracle import table
from planting import KINDS

EQUATIONS = [*KINDS, "blom"]


@cache
def coefficients(name):
    """Return an equation's coefficients, by their polynomial's letter and their powers."""
    if name == "teos75":
        parts = {"a": table(name, "v")}
    elif name == "teos48":
        parts = {
            part: {(i / 2, j, k): value for (i, j, k), value in table(name, letter).items()}
            for part, letter in (("n", "b"), ("d", "a"))
        }
    else:
        parts = dict(_model_table(name))
    if name == "nemo_eos80":
        parts["z"] = _model_table("roquet_rho")["z"]
    if name in ("unesco81", "jmd_roms"):
        parts["r"] = _model_table("jmd95")["r"]
    return {(part, *key): float(x) for part, terms in parts.items() for key, x in terms.items()}


def density(name, s, t, p, changes=None):
    """Return density with some coefficients changed. Complex inputs give exact derivatives."""
    precise = np.clongdouble if any(map(np.iscomplexobj, (s, t, p))) else np.longdouble
    s, t, q = (np.asarray(x, precise) for x in (s, t, p))
    if offset := {"teos75": 24, "roquet_spv": 24, "roquet_rho": 32, "nemo_eos80": 20}.get(name):
        unit = 40 if name == "nemo_eos80" else 40 * 35.16504 / 35
        s, t, q = np.sqrt((s + offset) / unit), t / 40, q / 1e4
    q = q * (1e4 if name.startswith(("wright", "blom")) else 1)
    q = q / (10 if name in ("jmd95", "unesco81") else 1)
    s_powers, t_powers, q_powers = ([np.ones_like(x), x] for x in (s, t, q))
    for powers in (s_powers, t_powers, q_powers):
        powers += [powers[1] ** n for n in range(2, 7)]
    z = {}
    for (part, i, j, k), value in (coefficients(name) | (changes or {})).items():
        of_s = s * np.sqrt(s) if i == 1.5 else s_powers[int(i)]
        z[part] = z.get(part, 0) + value * of_s * t_powers[j] * q_powers[k]
    if "a" in z:
        rho = (z["a"] + z.get("z", 0)) ** (-1 if name in ("teos75", "roquet_spv") else 1)
    elif "v" in z:
        rho = 1 / (z["v"] + z["l"] / (q + z["p"]))
    elif "k" in z:
        rho = z["r"] / (1 - (q / 10 if name == "jmd_roms" else q) / z["k"])
    else:
        rho = z["n"] / z["d"]
    return rho.astype(complex if precise is np.clongdouble else float)


def slopes(name, s, t, p, changes=None):
    """Return density's derivatives in salinity and in temperature, by complex steps."""
    step = 1e-30
    return tuple(
        density(name, s + of_s * step * 1j, t + of_t * step * 1j, p, changes).imag / step
        for of_s, of_t in ((1, 0), (0, 1))
    )


def mistyped(value, rng):
    """Return a coefficient as a typist might get it wrong: each of six ways is as likely."""
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    digits, k = [*digits, 0], rng.integers(len(digits))
    transposed = [*digits[:k], digits[k + 1], digits[k], *digits[k + 2 :]]
    one_digit_off = [*digits[:k], (digits[k] + int(rng.integers(1, 10))) % 10, *digits[k + 1 :]]
    ways = [float(Decimal((sign, x, exponent - 1))) for x in (transposed, one_digit_off)]
    ways += [-value, 0.0, value * rng.choice([0.1, 10]), float(np.float32(value))]
    return float(rng.choice([x for x in ways if x != value]))
