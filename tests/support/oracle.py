"""Both fits in 40-digit arithmetic, term by term from their tables.

Derivatives and integrals are numerical, so nothing here shares a derivation with the library. The
tables are read from the Fortran source, and test_published.py checks them against the published.
"""

import re
from functools import cache
from pathlib import Path

from mpmath import mp, mpf

mp.dps = 40
SSO, CP0, GAMMA = mpf("35.16504"), mpf("3991.86795711963"), mpf("2.26e-7")
SOURCE = Path(__file__).resolve().parents[2] / "fortran" / "src"


@cache
def table(name, letter):
    """Return one polynomial of a Fortran table, as a coefficient for each triple of powers."""
    text = (SOURCE / f"pyeos_{name}_table.f90").read_text()
    rows = re.findall(rf":: {letter}_(\d)(\d)(\d) = +(\S+)_wp", text)
    return {(int(i), int(j), int(k)): mpf(value) for i, j, k, value in rows}


def polynomial(terms, x, y, z):
    xs, ys, zs = ([base**k for k in range(7)] for base in (x, y, z))
    return mp.fsum(value * xs[i] * ys[j] * zs[k] for (i, j, k), value in terms.items())


class Oracle:
    """One fit, "teos48" or "teos75", with the units of pyeos."""

    def __init__(self, name):
        self.name = name

    def specvol(self, sa, ct, p):
        sa, ct, p = mpf(sa), mpf(ct), mpf(p)
        if self.name == "teos75":
            s = mp.sqrt((sa + 24) / (40 * SSO / 35))
            return polynomial(table("teos75", "v"), s, ct / 40, p / 10000)
        a, b = (polynomial(table("teos48", x), mp.sqrt(sa), ct, p) for x in "ab")
        return a / b

    def rho(self, sa, ct, p):
        return 1 / self.specvol(sa, ct, p)

    def enthalpy_diff(self, sa, ct, p1, p2):
        """Integrate by a 24-point Gauss rule. The rule is fixed, so it can be differenced."""
        half, mid = (mpf(p2) - mpf(p1)) / 2, (mpf(p2) + mpf(p1)) / 2
        return 10000 * half * mp.fsum(w * self.specvol(sa, ct, mid + half * x) for x, w in gauss())

    def enthalpy(self, sa, ct, p):
        return CP0 * mpf(ct) + self.enthalpy_diff(sa, ct, 0, p)

    def z_from_p(self, p, lat, shift=0, gamma=GAMMA):
        h = self.enthalpy(SSO, 0, p) - mpf(shift)
        return mp.findroot(lambda z: h + gravity(lat) * (z - gamma * z * z / 2), -h / 10)

    def everything(self, sa, ct, p):
        """Return every function of (SA, CT, p), from its definition."""
        x = (mpf(sa), mpf(ct), mpf(p))

        def alpha(*y):
            return derivative(self.specvol, y, "T") / self.specvol(*y)

        def beta(*y):
            return -derivative(self.specvol, y, "S") / self.specvol(*y)

        def derivatives(f, orders):
            return [derivative(f, x, order) for order in orders.split()]

        v, h, a, b = self.specvol(*x), self.enthalpy(*x), alpha(*x), beta(*x)
        rho_p = derivative(self.rho, x, "P")
        (a_s, a_t, a_p), (b_s, b_p) = derivatives(alpha, "S T P"), derivatives(beta, "S P")
        return {
            "specvol": v,
            "rho": 1 / v,
            "alpha": a,
            "beta": b,
            "alpha_on_beta": a / b,
            "rho_alpha_beta": [1 / v, a, b],
            "specvol_alpha_beta": [v, a, b],
            "specvol_anom_standard": v - self.specvol(SSO, 0, p),
            "specvol_first_derivatives": derivatives(self.specvol, "S T P"),
            "specvol_second_derivatives": derivatives(self.specvol, "SS ST TT SP TP"),
            "rho_first_derivatives": derivatives(self.rho, "S T P"),
            "rho_second_derivatives": derivatives(self.rho, "SS ST TT SP TP"),
            "sound_speed": 1 / mp.sqrt(rho_p),
            "kappa": rho_p * v,
            "cabbeling": a_t + 2 * (a / b) * a_s - (a / b) ** 2 * b_s,
            "thermobaric": a_p - (a / b) * b_p,
            "enthalpy": h,
            "dynamic_enthalpy": h - CP0 * x[1],
            "enthalpy_first_derivatives": derivatives(self.enthalpy, "S T"),
            "enthalpy_second_derivatives": derivatives(self.enthalpy, "SS ST TT"),
            "internal_energy": h - (10000 * x[2] + 101325) * v,
        }


@cache
def gauss():
    """Return the nodes and weights of Gauss's rule on -1 to 1."""
    return list(zip(*mp.gauss_quadrature(24, "legendre"), strict=True))


def derivative(f, x, order):
    """Return central differences along each letter of `order`: S, T, or P (per Pa).

    They are good to about 17 digits or more.
    """
    if not order:
        return f(*x)
    k = "STP".index(order[0])
    step = mpf("1e-6") if k == 2 else mpf("1e-9")
    up, down = ([*x[:k], x[k] + sign * step, *x[k + 1 :]] for sign in (1, -1))
    slope = (derivative(f, up, order[1:]) - derivative(f, down, order[1:])) / (2 * step)
    return slope / 10000 if k == 2 else slope


def gravity(lat):
    """Return TEOS-10's gravity at the sea surface [m/s2]."""
    sin2 = mp.sin(mp.radians(mpf(lat))) ** 2
    return mpf("9.780327") * (1 + (mpf("5.2792e-3") + mpf("2.32e-5") * sin2) * sin2)
