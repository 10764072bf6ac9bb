"""Turn the two coefficient tables into straight-line loops that any compiler vectorises.

No number is copied: the code names the table's constants, and a derivative or an integral appears
as a factor that the compiler folds.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from math import perm

from layout import listed, module

Powers = tuple[int, int, int]
Terms = dict[int, str]

RHO_SLOPE = "slope(i) = (-rho*rho)*v_x"
WATER75 = ["s = sqrt(per_sa_unit*(sa(i) + sa_offset))", "tau = per_ct_unit*ct(i)"]
WATER48 = ["s = 0.5_wp*(sa(i) + abs(sa(i)))", "r = sqrt(s)", "t = ct(i)"]
# The 48-term fit's coefficients of pressure: the polynomial, a or b, and the power of p.
COLUMNS48 = [("a", k) for k in range(4)] + [("b", k) for k in range(3)]
# Without these directives, ifx and gfortran at -O2 leave a long loop scalar. With eight points at a
# time, ifx loads each coefficient once for several vectors. Other compilers see only comments.
VECTORISE = ["!DEC$ IVDEP", "!DEC$ VECTOR VECTORLENGTH(8)", "!GCC$ vector"]


def powers(table: str, letter: str) -> list[Powers]:
    """Return (i, j, k) of each constant letter_ijk that the table defines."""
    return [(int(i), int(j), int(k)) for i, j, k in re.findall(rf":: {letter}_(.)(.)(.) =", table)]


def times(factor: float, term: str) -> str:
    """Return factor*term."""
    if factor == 1:
        return term
    return f"({factor:g}*{term})" if factor == int(factor) else f"({factor}_wp*{term})"


def horner(terms: Terms, x: str, order: int = 0) -> str:
    """Return a derivative of the sum of terms[k]*x**k, nested so that its order is pinned."""
    kept = {k - order: times(perm(k, order), term) for k, term in terms.items() if k >= order}
    text, nested = "", False
    for k in range(max(kept, default=-1), -1, -1):
        if text:
            text = f"{x}*({text})" if nested else f"{x}*{text}"
        nested = bool(text)
        if k in kept:
            text = f"{kept[k]} + {text}" if text else kept[k]
    return text


def kernel(
    name: str,
    doc: str,
    inputs: Sequence[str],
    outputs: Sequence[str],
    loop: list[str],
    before: Sequence[str] = (),
) -> tuple[str, list[str]]:
    """Return a subroutine that runs `before` once and `loop` for each point."""
    arguments = [argument.split("(")[0] for argument in [*inputs, *outputs]]
    assigned = [s.split(" = ")[0] for s in [*before, *loop]]
    scalars = dict.fromkeys(variable for variable in assigned if "(" not in variable)
    return name, [
        f"!> {doc}",
        f"pure subroutine {name}(n, {listed(arguments)})",
        "integer, intent(in) :: n",
        f"real(wp), intent(in) :: {listed(inputs)}",
        f"real(wp), intent(out) :: {listed(outputs)}",
        f"real(wp) :: {listed(scalars)}",
        "integer :: i",
        "",
        *before,
        *VECTORISE,
        "do i = 1, n",
        *loop,
        "end do",
        f"end subroutine {name}",
    ]


def arrays(names: str) -> list[str]:
    """Return the declarations of arrays of n points."""
    return [f"{name}(n)" for name in names.split()]


def uses(table: str, constants: str, procedures: Iterable[list[str]], source: str) -> list[str]:
    """Return the use statements for the constants that the procedures name."""
    words = set(re.findall(r"\w+", " ".join(line for body in procedures for line in body)))
    names = [name for name in re.findall(r":: (\w+) =", source) if name in words]
    return [f"use pyeos_constants, only: {constants}", f"use {table}, only: {listed(names)}"]


class Sum75:
    """The sum over i and j of s**i tau**j c_ij, where c_ij is a sum over the powers of pi."""

    def __init__(self, table: str) -> None:
        self.terms: dict[tuple[int, int], Terms] = {}
        for i, j, k in sorted(powers(table, "v")):
            self.terms.setdefault((i, j), {})[k] = f"v_{i}{j}{k}"

    def inner(self, name: str, over_pi: Callable[[Terms], str], lowest: int = 0) -> list[str]:
        """Return the assignments of each c_ij for which i + j is at least `lowest`."""
        sums = {ij: over_pi(terms) for ij, terms in self.terms.items() if sum(ij) >= lowest}
        return [f"{name}{i}{j} = {text}" for (i, j), text in sums.items() if text]

    def of_power(self, k: int) -> str:
        """Return the coefficient of pi**k, which is a polynomial in s and tau."""
        rows: dict[int, Terms] = {}
        for (i, j), terms in self.terms.items():
            if k in terms:
                rows.setdefault(i, {})[j] = terms[k]
        sums = {i: horner(row, "tau") for i, row in rows.items()}
        return horner({i: f"({text})" if " " in text else text for i, text in sums.items()}, "s")

    @staticmethod
    def outer(inner: list[str], results: dict[str, tuple[int, int, str]]) -> list[str]:
        """Return assignments of results, each (order in s, order in tau, format of the sum)."""
        rows: dict[int, Terms] = {}
        for name in (line.split()[0] for line in inner):
            rows.setdefault(int(name[-2]), {})[int(name[-1])] = name
        letter, lines, ends = inner[0][0], {}, []
        for result, (in_s, in_tau, form) in results.items():
            terms = {}
            for i, row in rows.items():
                if i >= in_s and (text := horner(row, "tau", in_tau)):
                    terms[i] = f"{letter}{i}_{'t' * in_tau}".rstrip("_")
                    lines[terms[i]] = f"{terms[i]} = {text}"
            ends.append(f"{result} = {form.format(horner(terms, 's', in_s))}")
        return [*lines.values(), *ends]


def integral(terms: Terms) -> Terms:
    """Return the coefficients of the mean from 0."""
    return {k: f"({term}/{k + 1})" if k else term for k, term in terms.items()}


def layer_mean(terms: Terms) -> str:
    """Return the mean between two pressures; w_k is k + 1 times the mean of pi**k."""
    return weighted(integral(terms))


def weighted(terms: Terms) -> str:
    """Return the sum of terms[k]*w_k, from the smallest up. w_0 is 1."""
    text = ""
    for k, term in sorted(terms.items(), reverse=True):
        product = f"{term}*w{k}" if k else term
        text = (
            f"{product} + ({text})" if " + " in text else " + ".join(filter(None, [product, text]))
        )
    return text


def teos75(table: str) -> str:
    """Return the module of the 75-term kernels."""
    fit = Sum75(table)
    state = arrays("sa ct p")
    water = WATER75
    point = [*water, "pi = per_p_unit*p(i)"]
    chain = ["s_sa = (0.5_wp*per_sa_unit)/s"]
    c = fit.inner("c", lambda terms: horner(terms, "pi"))
    whole = (0, 0, "{}")

    def first(name: str, scale: str = "") -> dict[str, tuple[int, int, str]]:
        return {
            name.format("sa"): (1, 0, f"({scale}s_sa)*({{}})" if scale else "s_sa*({})"),
            name.format("ct"): (
                0,
                1,
                f"({scale}per_ct_unit)*({{}})" if scale else "per_ct_unit*({})",
            ),
        }

    def second(name: str, scale: str = "") -> dict[str, tuple[int, int, str]]:
        return {  # d2s/dSA2 is -s_sa**2/s
            "y_s": (1, 0, "{}"),
            f"{name}_sa_sa(i)": (2, 0, f"({scale}(s_sa*s_sa))*(({{}}) - y_s/s)"),
            f"{name}_sa_ct(i)": (1, 1, f"({scale}(s_sa*per_ct_unit))*({{}})"),
            f"{name}_ct_ct(i)": (0, 2, f"({scale}(per_ct_unit*per_ct_unit))*({{}})"),
        }

    def inner(name: str, order: int, lowest: int) -> list[str]:
        return fit.inner(name, lambda terms: horner(terms, "pi", order), lowest)

    def block(sums: list[str], results: dict[str, tuple[int, int, str]]) -> list[str]:
        return [*sums, *fit.outer(sums, results)]

    per_pa = "(dbar_per_pa*per_p_unit)*"
    means = fit.inner("c", lambda terms: horner(integral(terms), "pi"), lowest=1)
    thickness = "(pa_per_dbar*(p2(i) - p1(i)))"
    depth = ["pa = pa_per_dbar*p(i)"]
    weights = ["top = per_p_unit*p1(i)", "bottom = per_p_unit*p2(i)", "power = top"]
    weights.append("w1 = bottom + top")
    for k in range(2, 7):
        weights += ["power = power*top", f"w{k} = bottom*w{k - 1} + power"]
    standard = {
        k: horner({i: t[k] for (i, j), t in fit.terms.items() if j == 0 and k in t}, "s")
        for k in range(7)
    }
    density = fit.outer(c, {"rho(i)": (0, 0, "1/({})")})
    in_water = [*point, *chain, *block(c, {"v(i)": whole, **first("v_{}(i)")}), "rho(i) = 1/v(i)"]
    in_pressure = block(inner("d", 1, 0), {"v_p(i)": (0, 0, per_pa + "({})")})
    in_pi, own = ["c(max_block, 0:6)"], {k: f"c(i, {k})" for k in range(7)}
    # These multiply by a reciprocal, because dividing a variable takes several times as long.
    reduced = {k: f"((1/{k + 1}.0_wp)*{name})" if k else name for k, name in own.items()}
    procedures = dict(
        [
            kernel("teos75_specvol", "v (A.30.3).", state, arrays("v"),
                   point + block(c, {"v(i)": whole})),
            kernel("teos75_rho", "1/v.", state, arrays("rho"), point + c + density),
            kernel("teos75_rho_level", "1/v at one pressure.", [*arrays("sa ct"), "p"],
                   arrays("rho"), water + density, before=["pi = per_p_unit*p", *c]),
            kernel("teos75_specvol_sa_ct", "v, 1/v, and v's derivatives in SA and CT.", state,
                   arrays("v rho v_sa v_ct"), in_water),
            kernel("teos75_specvol_sa_ct_p", "v, 1/v, and all three derivatives of v.", state,
                   arrays("v rho v_sa v_ct v_p"), in_water + in_pressure),
            *(kernel(f"teos75_rho_{x}", f"The derivative of rho in {x.upper()} alone.", state,
                     arrays("slope"),
                     point + chain * (x == "sa")
                     + block(c, {"rho": (0, 0, "1/({})"), "v_x": first("{}")[x]}) + [RHO_SLOPE])
              for x in ("sa", "ct")),
            kernel("teos75_specvol_p", "v and its derivative in P.", state, arrays("v v_p"),
                   point + block(c, {"v(i)": whole}) + in_pressure),
            kernel("teos75_specvol_second", "The second derivatives of v.", state,
                   arrays("v_sa_sa v_sa_ct v_ct_ct v_sa_p v_ct_p"),
                   point + chain + block(inner("c", 0, 1), second("v"))
                   + block(inner("d", 1, 1), first("v_{}_p(i)", per_pa))),
            kernel("teos75_enthalpy_diff",
                   "The thickness times the mean of v; w_k/(k + 1) is the mean of pi**k.",
                   arrays("sa ct p1 p2"), arrays("dh"),
                   water + weights + block(fit.inner("c", layer_mean),
                                           {"dh(i)": (0, 0, thickness + "*({})")})),
            kernel("teos75_coefficients", "The coefficients of pi in v.", arrays("sa ct"), in_pi,
                   water + [f"{name} = {fit.of_power(k)}" for k, name in own.items()]),
            kernel("teos75_specvol_from", "v, from its coefficients of pi.",
                   in_pi + arrays("p"), arrays("v"),
                   ["pi = per_p_unit*p(i)", f"v(i) = {horner(own, 'pi')}"]),
            kernel("teos75_rho_from", "1/v, from the coefficients of pi in v.",
                   in_pi + arrays("p"), arrays("rho"),
                   ["pi = per_p_unit*p(i)", f"rho(i) = 1/({horner(own, 'pi')})"]),
            kernel("teos75_enthalpy_diff_from", "The integral of v, from its coefficients of pi.",
                   in_pi + arrays("p1 p2"), arrays("dh"),
                   [*weights, f"dh(i) = {thickness}*({weighted(reduced)})"]),
            kernel("teos75_enthalpy_first", "The first derivatives of dynamic enthalpy.", state,
                   arrays("h_sa h_ct"),
                   point + chain + depth + block(means, first("h_{}(i)", "pa*"))),
            kernel("teos75_enthalpy_second", "The second derivatives of enthalpy.", state,
                   arrays("h_sa_sa h_sa_ct h_ct_ct"),
                   point + chain + depth + block(means, second("h", "pa*"))),
            kernel("teos75_standard_specvol", "v(SSO, 0 degC, p), with teos75_specvol's bits.",
                   arrays("p"), arrays("v"),
                   ["pi = per_p_unit*p(i)",
                    *block([line for line in c if line[2] == "0"], {"v(i)": whole})],
                   before=["s = sqrt(per_sa_unit*(sso + sa_offset))"]),
            kernel("teos75_standard_enthalpy", "h(SSO, 0 degC, p).", arrays("p"), arrays("h"),
                   ["pi = per_p_unit*p(i)",
                    f"h(i) = (pa_per_dbar*p(i))*({horner({k: f'c{k}' for k in standard}, 'pi')})"],
                   before=["s = sqrt(per_sa_unit*(sso + sa_offset))",
                           *(f"c{k} = ({text})/{k + 1}" for k, text in standard.items())]),
        ]
    )  # fmt: skip
    constants = "wp, max_block, sso, pa_per_dbar, dbar_per_pa"
    return module(
        "pyeos_teos75",
        "The 75-term fit. Units are as in pyeos_fit.\n\n"
        "cIJ is the sum over the powers of pi that multiplies s**I tau**J, and cI the sum of "
        "these\nover tau. A d marks a derivative in pi, and each _t one in tau.",
        uses("pyeos_teos75_table", constants, procedures.values(), table),
        procedures,
    )


def coefficient48(table: str, letter: str, k: int, in_sa: int, in_ct: int) -> tuple[str, str]:
    """Return a derivative of the coefficient of p**k: its regular part, and that over sqrt(SA)."""
    rows: dict[int, Terms] = {}
    for i, j, power in powers(table, letter):
        factor = [1, i / 2, i / 2 * (i / 2 - 1)][in_sa] * perm(j, in_ct)
        if power == k and factor:
            rows.setdefault(i - 2 * in_sa, {})[j - in_ct] = times(factor, f"{letter}_{i}{j}{k}")
    sums = {i: horner(row, "t") for i, row in rows.items()}
    sums = {i: f"({text})" if " " in text else text for i, text in sums.items()}
    singular = sums.pop(-1, "0")
    salty = horner({i - 2: text for i, text in sums.items() if i >= 2}, "r")
    fresh = horner({i: text for i, text in sums.items() if i < 2}, "r")
    fresh = f"({fresh})" if salty and 1 in sums else fresh
    return " + ".join(filter(None, [fresh, salty and f"s*({salty})"])) or "0", singular


def coefficients48(table: str) -> list[str]:
    """Return the assignments of the coefficients of pressure, a0 to a3 and b0 to b2."""
    return [f"{x}{k} = {coefficient48(table, x, k, 0, 0)[0]}" for x, k in COLUMNS48]


def polynomial48(letter: str, p: str) -> str:
    """Return the numerator a or the denominator b at a pressure, from its coefficients."""
    return horner({k: f"{x}{k}" for x, k in COLUMNS48 if x == letter}, p)


def teos48(table: str) -> str:
    """Return the module of the 48-term polynomials."""
    columns, water = COLUMNS48, WATER48

    def fill(name: str, in_sa: int, in_ct: int) -> list[str]:
        parts = [coefficient48(table, letter, k, in_sa, in_ct)[0] for letter, k in columns]
        return [f"{name}(i, {column}) = {text}" for column, text in enumerate(parts)]

    def quotient(p: str) -> list[str]:
        return [*water, *coefficients48(table), *(f"{x} = {polynomial48(x, p)}" for x in "ab")]

    def derivative(x: str, result: str) -> list[str]:
        """From v b = a."""
        lines = []
        for y in "ab":
            parts = {
                k: coefficient48(table, y, k, int(x == "sa"), int(x == "ct"))[0]
                for letter, k in columns
                if letter == y
            }
            terms = {k: f"{y}{k}" for k, text in parts.items() if text != "0"}
            lines += [f"{name} = {parts[k]}" for k, name in terms.items()]
            lines.append(f"{y}_x = {horner(terms, 'p(i)')}")
        return [*lines, f"{result} = (a_x - ratio*b_x)*(1/b)"]

    def tables(names: str) -> list[str]:
        return [f"{name}(max_block, 0:6)" for name in names.split()]

    curvature = [coefficient48(table, x, 0, 2, 0)[part] for part in (0, 1) for x in "ab"]
    state, surface = arrays("sa ct p"), arrays("sa ct")
    volume = [*quotient("p(i)"), "ratio = a/b", "v(i) = ratio"]
    # These statements overwrite the coefficients of pressure, so they come last in a kernel.
    in_water = ["rho(i) = b/a", *derivative("sa", "v_sa(i)"), *derivative("ct", "v_ct(i)")]
    slope = horner({0: "(a1 - ratio*b1)", 1: "2*(a2 - ratio*b2)", 2: "(3*a3)"}, "p(i)")
    in_pressure = f"v_p(i) = dbar_per_pa*(({slope})/b)"
    from_table = [f"{x}{k} = c(i, {column})" for column, (x, k) in enumerate(columns)]
    a, b = (polynomial48(x, "p(i)") for x in "ab")
    procedures = dict(
        [
            kernel("teos48_specvol", "v = a/b.", state, arrays("v"),
                   [*quotient("p(i)"), "v(i) = a/b"]),
            kernel("teos48_rho", "rho = b/a.", state, arrays("rho"),
                   [*quotient("p(i)"), "rho(i) = b/a"]),
            kernel("teos48_rho_level", "rho at one pressure.", [*surface, "p"], arrays("rho"),
                   [*quotient("p"), "rho(i) = b/a"]),
            kernel("teos48_specvol_sa_ct", "v, rho, and v's derivatives in SA and CT.", state,
                   arrays("v rho v_sa v_ct"), volume + in_water),
            kernel("teos48_specvol_sa_ct_p", "v, rho, and all three derivatives of v.", state,
                   arrays("v rho v_sa v_ct v_p"), [*volume, in_pressure, *in_water]),
            kernel("teos48_specvol_p", "v and its derivative in P.", state, arrays("v v_p"),
                   [*volume, in_pressure]),
            *(kernel(f"teos48_rho_{x}", f"The derivative of rho in {x.upper()} alone.", state,
                     arrays("slope"),
                     [*quotient("p(i)"), "ratio = a/b", "rho = b/a", *derivative(x, "v_x"),
                      RHO_SLOPE])
              for x in ("sa", "ct")),
            kernel("teos48_coefficients", "The coefficients of p in a and b.", surface,
                   tables("c"), water + fill("c", 0, 0)),
            kernel("teos48_specvol_from", "v, from those coefficients.", tables("c") + arrays("p"),
                   arrays("v"), [*from_table, f"v(i) = ({a})/({b})"]),
            kernel("teos48_rho_from", "rho, from those coefficients.", tables("c") + arrays("p"),
                   arrays("rho"), [*from_table, f"rho(i) = ({b})/({a})"]),
            kernel("teos48_first_coefficients", "Their first derivatives.", surface,
                   tables("c_sa c_ct"), water + fill("c_sa", 1, 0) + fill("c_ct", 0, 1)),
            kernel("teos48_second_coefficients",
                   "Their second derivatives; only a0 and b0 are curved in SA.", surface,
                   ["c_sa_sa(max_block, 4)", *tables("c_sa_ct c_ct_ct")],
                   water + [f"c_sa_sa(i, {k + 1}) = {text}" for k, text in enumerate(curvature)]
                   + fill("c_sa_ct", 1, 1) + fill("c_ct_ct", 0, 2)),
        ]
    )  # fmt: skip
    return module(
        "pyeos_teos48_polynomials",
        "The polynomials of the 48-term fit (A.30.2), as pyeos_teos48 lays them out.\n\n"
        "Negative SA counts as 0, by way of abs(): max() may lose a NaN, and after a comparison\n"
        "vectorised code takes the root of the negative value too, which a host may trap.",
        uses("pyeos_teos48_table", "wp, max_block, dbar_per_pa", procedures.values(), table),
        procedures,
    )
