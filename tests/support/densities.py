"""Each equation's density, by gsw or term by term from its table, and so not by pyeos."""

import re
from functools import cache
from itertools import accumulate

import gsw
import numpy as np
from oracle import SOURCE, table


def rho48(sa, ct, p):
    """Return the 48-term fit's density, term by term from its table."""
    root = np.sqrt(np.maximum(sa, 0))
    a, b = (
        sum(
            float(v) * root**i * ct**j * p**k
            for (i, j, k), v in reversed(table("teos48", x).items())
        )
        for x in "ab"
    )
    return b / a


@cache
def _model_table(name):
    """Return each polynomial of an equation by its letter, as a coefficient for some powers."""
    text = (SOURCE.parent / "models" / "pyeos_model_tables.f90").read_text()
    parts = {}
    for part, i, j, k, value in re.findall(rf":: {name}_(.)_(.)(.)(.) = +(\S+)_wp", text):
        powers = 1.5 if i == "h" else int(i), int(j), int(k)
        parts.setdefault(part, {})[powers] = np.longdouble(value)
    return parts


def model_parts(name, sal, temp, p):
    """Return an equation's polynomials in extended precision, and its scaled pressure q."""
    s, t, q = (np.asarray(x, np.longdouble) for x in (sal, temp, p))
    if name in ("roquet_rho", "roquet_spv", "nemo_eos80"):
        shift = {"roquet_rho": 32, "roquet_spv": 24, "nemo_eos80": 20}[name]
        unit = 40 if name == "nemo_eos80" else 40 * np.longdouble("35.16504") / 35
        s, t, q = np.sqrt((s + shift) / unit), t / 40, q / 10000
    in_pascals = name.startswith(("wright", "blom"))
    if in_pascals:
        q = q * 10000
    elif name in ("jmd95", "unesco81"):  # These two take bars.
        q = q / 10
    tables = _model_table(name)
    if name == "nemo_eos80":
        tables = {"z": _model_table("roquet_rho")["z"], **tables}
    if name in ("unesco81", "jmd_roms"):
        tables = {"r": _model_table("jmd95")["r"], **tables}
    if "r" in tables:  # The equations of UNESCO's form count negative salinity as 0.
        s = np.maximum(s, 0)
    highest_power = 6
    s_powers, t_powers, q_powers = (
        dict(enumerate([x**0, *accumulate([x] * highest_power, np.multiply)])) for x in (s, t, q)
    )
    s_powers |= {1.5: s * np.sqrt(np.maximum(s, 0))}
    return {"q": q} | {
        part: sum(v * s_powers[i] * t_powers[j] * q_powers[k] for (i, j, k), v in terms.items())
        for part, terms in tables.items()
    }


def model_rho(name, sal, temp, p):
    """Return the density of a named equation [kg/m3]."""
    if name in ("teos75", "teos48"):
        return {"teos75": gsw.rho, "teos48": rho48}[name](sal, temp, p)
    parts = model_parts(name, sal, temp, p)
    q = parts["q"]
    if "a" in parts:  # Roquet's polynomials
        rho = (parts["a"] + parts.get("z", 0)) ** (-1 if name == "roquet_spv" else 1)
    elif "v" in parts:  # Wright's form
        rho = 1 / (parts["v"] + parts["l"] / (q + parts["p"]))
    elif "k" in parts:  # UNESCO's form, with a secant bulk modulus
        rho = parts["r"] / (1 - (q / 10 if name == "jmd_roms" else q) / parts["k"])
    else:
        rho = parts["n"] / parts["d"]
    return np.float64(rho)


def eos80_theta(s, t, p, p_ref=0.0):
    """Return EOS-80's potential temperature, by the steps and constants of UNESCO's paper 44."""

    def lapse_rate(t, p):
        ds = s - 35
        c0 = 3.5803e-5 + t * (8.5258e-6 + t * (-6.836e-8 + t * 6.6228e-10))
        c1 = 1.8741e-8 + t * (-6.7795e-10 + t * (8.733e-12 - t * 5.4481e-14))
        c2 = -4.6206e-13 + t * (1.8676e-14 - t * 2.1687e-16)
        salt = ds * (1.8932e-6 - 4.2393e-8 * t + p * (-1.1351e-10 + 2.7759e-12 * t))
        return c0 + salt + p * (c1 + p * c2)

    # This is one Runge-Kutta-Gill step from p to p_ref. Its last stage is in the return statement.
    h, q = p_ref - p, 0.0
    for at, a, b, c in (
        (0.0, 0.5, 1.0, 0.0),
        (0.5, 0.29289322, 0.58578644, 0.121320344),
        (0.5, 1.707106781, 3.414213562, -4.121320344),
    ):
        k = h * lapse_rate(t, p + at * h)
        t, q = t + a * (k - q), b * k + c * q
    return t + (h * lapse_rate(t, p_ref) - 2 * q) / 6


def levitus_pressure(depth):
    """Return the pressure that POP gives a depth [dbar]."""
    return 10 * (0.059808 * (np.exp(-0.025 * depth) - 1) + 0.100766 * depth + 2.28405e-7 * depth**2)
