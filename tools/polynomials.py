"""Turn the two coefficient tables into straight-line loops that any compiler vectorises.

The problem
-----------
Each fit needs its value, its derivatives and its integrals, but each coefficient must be typed only
once. The order of the operations must also be fixed, so that every compiler gives the same bits.

The method
----------
1. Read the powers of each term from its constant's name: v_IJK multiplies s**I tau**J pi**K.
2. Keep a polynomial as the text of its coefficient for each power. No number is copied. A
   derivative or an integral only puts a factor beside a constant, which the compiler folds.
3. Write the polynomial by Horner's rule, one variable at a time, with every bracket in place.
4. Wrap the statements in a loop over points, with `kernel`.

The functions up to `use_statements` serve the other generators too. The two fits follow them.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from math import perm
from typing import NamedTuple

from layout import listed, module

Powers = tuple[int, int, int]
Terms = dict[int, str]  # A polynomial in one variable: the Fortran for each power's coefficient

# Either fit has seven coefficients of pressure. The 75-term fit's multiply pi**0 to pi**6.
PRESSURE_COEFFICIENTS = 7
# The 48-term fit's seven, each as its polynomial, a or b, and its power of p
COLUMNS48 = [("a", k) for k in range(4)] + [("b", k) for k in range(3)]

# These statements give each fit's variables of salinity and temperature.
WATER75 = ["s = sqrt(per_sa_unit*(sa(i) + sa_offset))", "tau = per_ct_unit*ct(i)"]
WATER48 = ["s = 0.5_wp*(sa(i) + abs(sa(i)))", "r = sqrt(s)", "t = ct(i)"]
RHO_SLOPE = "slope(i) = (-rho*rho)*v_x"  # A derivative of rho, from the same derivative of v
# Without these directives, ifx and gfortran at -O2 leave a long loop scalar. With eight points at a
# time, ifx loads each coefficient once for several vectors. Other compilers see only comments.
VECTORISE = ["!DEC$ IVDEP", "!DEC$ VECTOR VECTORLENGTH(8)", "!GCC$ vector"]


def powers(table: str, letter: str) -> list[Powers]:
    """Return (i, j, k) of each constant letter_ijk that the table defines."""
    return [(int(i), int(j), int(k)) for i, j, k in re.findall(rf":: {letter}_(.)(.)(.) =", table)]


def grouped(text: str) -> str:
    """Return a sum in brackets, so that it can be multiplied. Text with a blank counts as a sum."""
    return f"({text})" if " " in text else text


def times(factor: float, term: str) -> str:
    """Return factor*term."""
    if factor == 1:
        return term
    return f"({factor:g}*{term})" if factor == int(factor) else f"({factor}_wp*{term})"


def horner(terms: Terms, x: str, order: int = 0) -> str:
    """Return the sum of terms[k]*x**k by Horner's rule, or its derivative of some `order`.

    The result is "" if no term remains.
    """
    derived = {k - order: times(perm(k, order), term) for k, term in terms.items() if k >= order}
    text, needs_brackets = "", False
    for k in range(max(derived, default=-1), -1, -1):
        if text:
            text = f"{x}*({text})" if needs_brackets else f"{x}*{text}"
        needs_brackets = bool(text)
        if k in derived:
            text = f"{derived[k]} + {text}" if text else derived[k]
    return text


def kernel(
    name: str,
    doc: str,
    inputs: Sequence[str],
    outputs: Sequence[str],
    loop: list[str],
    before: Sequence[str] = (),
) -> tuple[str, list[str]]:
    """Return the name and lines of a subroutine that runs `before` once and `loop` at each point.

    Each scalar that those statements assign is declared as a local variable.
    """
    arguments = [argument.split("(")[0] for argument in [*inputs, *outputs]]
    assigned = [statement.split(" = ")[0] for statement in [*before, *loop]]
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


def coefficient_tables(names: str) -> list[str]:
    """Return the declarations of tables that hold the coefficients of pressure at each point."""
    return [f"{name}(max_block, 0:{PRESSURE_COEFFICIENTS - 1})" for name in names.split()]


def use_of_table(table_module: str, source: str, procedures: Iterable[list[str]]) -> str:
    """Return the use statement for the constants of a table that some procedures name."""
    words = set(re.findall(r"\w+", " ".join(line for body in procedures for line in body)))
    names = [name for name in re.findall(r":: (\w+) =", source) if name in words]
    return f"use {table_module}, only: {listed(names)}"


def use_statements(
    table_module: str, constants: str, procedures: Iterable[list[str]], source: str
) -> list[str]:
    """Return the use statements for some of pyeos_constants, and for what is used of a table."""
    return [
        f"use pyeos_constants, only: {constants}",
        use_of_table(table_module, source, procedures),
    ]


class Result(NamedTuple):
    """What a kernel makes of the 75-term sum: a derivative of it, within an expression."""

    template: str = "{}"  # The derivative goes in place of the braces.
    s_order: int = 0
    tau_order: int = 0


class Sum75:
    """The sum over i and j of s**i tau**j c_ij, where c_ij is a sum over the powers of pi."""

    def __init__(self, table: str) -> None:
        self.terms: dict[tuple[int, int], Terms] = {}  # The polynomial in pi, for each (i, j)
        for i, j, k in sorted(powers(table, "v")):
            self.terms.setdefault((i, j), {})[k] = f"v_{i}{j}{k}"

    def inner(
        self, letter: str, over_pi: Callable[[Terms], str], *, min_degree: int = 0
    ) -> list[str]:
        """Return an assignment for each c_ij, whose sum over the powers of pi `over_pi` writes.

        The variables are called `letter` with i and j after it. A derivative in s or tau does not
        need c_00, which a `min_degree` of 1 for i + j leaves out.
        """
        sums = {ij: over_pi(terms) for ij, terms in self.terms.items() if sum(ij) >= min_degree}
        return [f"{letter}{i}{j} = {text}" for (i, j), text in sums.items() if text]

    def coefficient_of_pi(self, k: int) -> str:
        """Return the coefficient of pi**k, which is a polynomial in s and tau."""
        rows: dict[int, Terms] = {}
        for (i, j), terms in self.terms.items():
            if k in terms:
                rows.setdefault(i, {})[j] = terms[k]
        return horner({i: grouped(horner(row, "tau")) for i, row in rows.items()}, "s")

    @staticmethod
    def outer(inner: list[str], results: dict[str, Result]) -> list[str]:
        """Return the assignments that sum the variables of `inner` over tau and s, by result."""
        rows: dict[int, Terms] = {}
        for name in (line.split()[0] for line in inner):
            letter, i, j = name
            rows.setdefault(int(i), {})[int(j)] = name
        over_tau, over_s = {}, []  # Several results may share a sum over tau, so that is a dict.
        for variable, result in results.items():
            terms = {}
            for i, row in rows.items():
                if i >= result.s_order and (text := horner(row, "tau", result.tau_order)):
                    terms[i] = f"{letter}{i}_{'t' * result.tau_order}".rstrip("_")
                    over_tau[terms[i]] = f"{terms[i]} = {text}"
            total = horner(terms, "s", result.s_order)
            over_s.append(f"{variable} = {result.template.format(total)}")
        return [*over_tau.values(), *over_s]


def mean_from_zero(terms: Terms) -> Terms:
    """Return the polynomial that gives another's mean between 0 and the value of its variable."""
    return {k: f"({term}/{k + 1})" if k else term for k, term in terms.items()}


def layer_mean(terms: Terms) -> str:
    """Return the mean between two pressures; w_k is k + 1 times the mean of pi**k."""
    return weighted(mean_from_zero(terms))


def weighted(terms: Terms) -> str:
    """Return the sum of terms[k]*w_k, added from the smallest term up. w_0 is 1."""
    text = ""
    for k, term in sorted(terms.items(), reverse=True):
        product = f"{term}*w{k}" if k else term
        smaller_terms = f"({text})" if " + " in text else text
        text = f"{product} + {smaller_terms}" if text else product
    return text


def first_derivatives(name: str, factor: str = "") -> dict[str, Result]:
    """Return the derivatives in SA and CT, by the chain rule.

    "sa" or "ct" goes in place of the braces in `name`. A `factor` ends with its "*".
    """

    def template(chain_factor: str) -> str:
        return f"({factor}{chain_factor})*({{}})" if factor else f"{chain_factor}*({{}})"

    return {
        name.format("sa"): Result(template("s_sa"), s_order=1),
        name.format("ct"): Result(template("per_ct_unit"), tau_order=1),
    }


def second_derivatives(name: str, factor: str = "") -> dict[str, Result]:
    """Return the second derivatives in SA and CT. A `factor` ends with its "*"."""
    return {
        "y_s": Result(s_order=1),  # The next result needs this, since d2s/dSA2 is -s_sa**2/s.
        f"{name}_sa_sa(i)": Result(f"({factor}(s_sa*s_sa))*(({{}}) - y_s/s)", s_order=2),
        f"{name}_sa_ct(i)": Result(f"({factor}(s_sa*per_ct_unit))*({{}})", s_order=1, tau_order=1),
        f"{name}_ct_ct(i)": Result(f"({factor}(per_ct_unit*per_ct_unit))*({{}})", tau_order=2),
    }


def teos75(table: str) -> str:
    """Return the module of the 75-term kernels."""
    fit = Sum75(table)
    state = arrays("sa ct p")
    pi_powers = range(PRESSURE_COEFFICIENTS)

    def summed(inner: list[str], results: dict[str, Result]) -> list[str]:
        return [*inner, *fit.outer(inner, results)]

    def in_pi(terms: Terms) -> str:
        return horner(terms, "pi")

    def slope_in_pi(terms: Terms) -> str:
        return horner(terms, "pi", order=1)

    # Each list below holds statements, and a kernel's loop joins several such lists.
    variables = [*WATER75, "pi = per_p_unit*p(i)"]
    s_slope = ["s_sa = (0.5_wp*per_sa_unit)/s"]
    sums = fit.inner("c", in_pi)
    volume, reciprocal = {"v(i)": Result()}, Result("1/({})")
    density = fit.outer(sums, {"rho(i)": reciprocal})
    per_pa = "(dbar_per_pa*per_p_unit)*"
    with_water_slopes = [
        *variables,
        *s_slope,
        *summed(sums, volume | first_derivatives("v_{}(i)")),
        "rho(i) = 1/v(i)",
    ]
    pressure_slope = summed(fit.inner("d", slope_in_pi), {"v_p(i)": Result(per_pa + "({})")})

    # Enthalpy is a thickness in Pa times the mean of v, from the surface or over a layer.
    means = fit.inner("c", lambda terms: in_pi(mean_from_zero(terms)), min_degree=1)
    in_pa = ["pa = pa_per_dbar*p(i)"]
    thickness = "(pa_per_dbar*(p2(i) - p1(i)))"
    weights = ["top = per_p_unit*p1(i)", "bottom = per_p_unit*p2(i)", "power = top"]
    weights.append("w1 = bottom + top")
    for k in pi_powers[2:]:
        weights += ["power = power*top", f"w{k} = bottom*w{k - 1} + power"]

    # The Standard Ocean has CT = 0, so only the terms with j = 0 remain.
    standard_s = "s = sqrt(per_sa_unit*(sso + sa_offset))"
    standard_sums = [line for line in sums if re.match(r"c\d0 ", line)]
    standard_coefficients = {
        k: horner({i: row[k] for (i, j), row in fit.terms.items() if j == 0 and k in row}, "s")
        for k in pi_powers
    }

    # The kernels named _from read the coefficients of pi from a table that is already filled.
    pi_table, entries = coefficient_tables("c"), {k: f"c(i, {k})" for k in pi_powers}
    # These multiply by a reciprocal, because dividing a variable takes several times as long.
    divided = {k: f"((1/{k + 1}.0_wp)*{entry})" if k else entry for k, entry in entries.items()}

    procedures = dict(
        [
            kernel("teos75_specvol", "v (A.30.3).", state, arrays("v"),
                   variables + summed(sums, volume)),
            kernel("teos75_rho", "1/v.", state, arrays("rho"), variables + sums + density),
            kernel("teos75_rho_level", "1/v at one pressure.", [*arrays("sa ct"), "p"],
                   arrays("rho"), WATER75 + density, before=["pi = per_p_unit*p", *sums]),
            kernel("teos75_specvol_sa_ct", "v, 1/v, and v's derivatives in SA and CT.", state,
                   arrays("v rho v_sa v_ct"), with_water_slopes),
            kernel("teos75_specvol_sa_ct_p", "v, 1/v, and all three derivatives of v.", state,
                   arrays("v rho v_sa v_ct v_p"), with_water_slopes + pressure_slope),
            *(kernel(f"teos75_rho_{x}", f"The derivative of rho in {x.upper()} alone.", state,
                     arrays("slope"),
                     [*variables, *(s_slope if x == "sa" else []),
                      *summed(sums, {"rho": reciprocal, "v_x": first_derivatives("{}")[x]}),
                      RHO_SLOPE])
              for x in ("sa", "ct")),
            kernel("teos75_specvol_p", "v and its derivative in P.", state, arrays("v v_p"),
                   variables + summed(sums, volume) + pressure_slope),
            kernel("teos75_specvol_second", "The second derivatives of v.", state,
                   arrays("v_sa_sa v_sa_ct v_ct_ct v_sa_p v_ct_p"),
                   variables + s_slope
                   + summed(fit.inner("c", in_pi, min_degree=1), second_derivatives("v"))
                   + summed(fit.inner("d", slope_in_pi, min_degree=1),
                            first_derivatives("v_{}_p(i)", per_pa))),
            kernel("teos75_enthalpy_diff",
                   "The thickness times the mean of v; w_k/(k + 1) is the mean of pi**k.",
                   arrays("sa ct p1 p2"), arrays("dh"),
                   WATER75 + weights + summed(fit.inner("c", layer_mean),
                                              {"dh(i)": Result(thickness + "*({})")})),
            kernel("teos75_coefficients", "The coefficients of pi in v.", arrays("sa ct"), pi_table,
                   WATER75 + [f"{entries[k]} = {fit.coefficient_of_pi(k)}" for k in pi_powers]),
            kernel("teos75_specvol_from", "v, from its coefficients of pi.",
                   pi_table + arrays("p"), arrays("v"),
                   ["pi = per_p_unit*p(i)", f"v(i) = {in_pi(entries)}"]),
            kernel("teos75_rho_from", "1/v, from the coefficients of pi in v.",
                   pi_table + arrays("p"), arrays("rho"),
                   ["pi = per_p_unit*p(i)", f"rho(i) = 1/({in_pi(entries)})"]),
            kernel("teos75_enthalpy_diff_from", "The integral of v, from its coefficients of pi.",
                   pi_table + arrays("p1 p2"), arrays("dh"),
                   [*weights, f"dh(i) = {thickness}*({weighted(divided)})"]),
            kernel("teos75_enthalpy_first", "The first derivatives of dynamic enthalpy.", state,
                   arrays("h_sa h_ct"),
                   variables + s_slope + in_pa
                   + summed(means, first_derivatives("h_{}(i)", "pa*"))),
            kernel("teos75_enthalpy_second", "The second derivatives of enthalpy.", state,
                   arrays("h_sa_sa h_sa_ct h_ct_ct"),
                   variables + s_slope + in_pa + summed(means, second_derivatives("h", "pa*"))),
            kernel("teos75_standard_specvol", "v(SSO, 0 degC, p), with teos75_specvol's bits.",
                   arrays("p"), arrays("v"),
                   ["pi = per_p_unit*p(i)", *summed(standard_sums, volume)], before=[standard_s]),
            kernel("teos75_standard_enthalpy", "h(SSO, 0 degC, p).", arrays("p"), arrays("h"),
                   ["pi = per_p_unit*p(i)",
                    f"h(i) = (pa_per_dbar*p(i))*({in_pi({k: f'c{k}' for k in pi_powers})})"],
                   before=[standard_s, *(f"c{k} = ({text})/{k + 1}"
                                         for k, text in standard_coefficients.items())]),
        ]
    )  # fmt: skip
    constants = "wp, max_block, sso, pa_per_dbar, dbar_per_pa"
    return module(
        "pyeos_teos75",
        "The 75-term fit. Units are as in pyeos_fit.\n\n"
        "cIJ is the sum over the powers of pi that multiplies s**I tau**J, and cI the sum of "
        "these\nover tau. A d marks a derivative in pi, and each _t one in tau.",
        use_statements("pyeos_teos75_table", constants, procedures.values(), table),
        procedures,
    )


class Coefficient48(NamedTuple):
    """A 48-term coefficient of pressure, or a derivative of one: regular + singular/sqrt(SA)."""

    regular: str
    singular: str  # This is "0" except in a second derivative in SA.


def coefficient48(
    table: str, letter: str, k: int, *, sa_order: int = 0, ct_order: int = 0
) -> Coefficient48:
    """Return the coefficient of p**k in the polynomial `letter`, or a derivative of it."""
    rows: dict[int, Terms] = {}  # The polynomial in t, for each power of r = sqrt(SA)
    for i, j, p_power in powers(table, letter):
        sa_power = i / 2
        factor = [1, sa_power, sa_power * (sa_power - 1)][sa_order] * perm(j, ct_order)
        if p_power == k and factor:
            term = times(factor, f"{letter}_{i}{j}{k}")
            rows.setdefault(i - 2 * sa_order, {})[j - ct_order] = term
    sums = {i: grouped(horner(row, "t")) for i, row in rows.items()}
    singular = sums.pop(-1, "0")
    # The powers from r**2 up share the factor s, which is SA without the rounding of a root.
    high_powers = horner({i - 2: text for i, text in sums.items() if i >= 2}, "r")
    low_powers = horner({i: text for i, text in sums.items() if i < 2}, "r")
    if high_powers and 1 in sums:
        low_powers = f"({low_powers})"
    parts = [low_powers, f"s*({high_powers})" if high_powers else ""]
    return Coefficient48(" + ".join(filter(None, parts)) or "0", singular)


def coefficients48(table: str) -> list[str]:
    """Return the assignments of the coefficients of pressure, a0 to a3 and b0 to b2."""
    return [f"{letter}{k} = {coefficient48(table, letter, k).regular}" for letter, k in COLUMNS48]


def polynomial48(letter: str, p: str) -> str:
    """Return the numerator a or the denominator b at a pressure, from its coefficients."""
    return horner({k: f"{x}{k}" for x, k in COLUMNS48 if x == letter}, p)


def teos48(table: str) -> str:
    """Return the module of the 48-term polynomials."""

    def fill(name: str, **orders: int) -> list[str]:
        """Return the statements that fill a table with the coefficients, or their derivatives."""
        return [
            f"{name}(i, {column}) = {coefficient48(table, letter, k, **orders).regular}"
            for column, (letter, k) in enumerate(COLUMNS48)
        ]

    def a_and_b(p: str) -> list[str]:
        return [*WATER48, *coefficients48(table), *(f"{x} = {polynomial48(x, p)}" for x in "ab")]

    def derivative(variable: str, result: str) -> list[str]:
        """Return the statements for v's derivative in "sa" or "ct", which follows from v b = a."""
        lines = []
        for letter in "ab":
            slopes = {
                k: coefficient48(table, letter, k, **{f"{variable}_order": 1}).regular
                for polynomial, k in COLUMNS48
                if polynomial == letter
            }
            terms = {k: f"{letter}{k}" for k, text in slopes.items() if text != "0"}
            lines += [f"{name} = {slopes[k]}" for k, name in terms.items()]
            lines.append(f"{letter}_x = {horner(terms, 'p(i)')}")
        return [*lines, f"{result} = (a_x - ratio*b_x)*(1/b)"]

    curved = [coefficient48(table, letter, k=0, sa_order=2) for letter in "ab"]
    curvature = [*(x.regular for x in curved), *(x.singular for x in curved)]
    state, water = arrays("sa ct p"), arrays("sa ct")
    volume = [*a_and_b("p(i)"), "ratio = a/b", "v(i) = ratio"]
    # These statements overwrite the coefficients of pressure, so they come last in a kernel.
    water_slopes = ["rho(i) = b/a", *derivative("sa", "v_sa(i)"), *derivative("ct", "v_ct(i)")]
    slope = horner({0: "(a1 - ratio*b1)", 1: "2*(a2 - ratio*b2)", 2: "(3*a3)"}, "p(i)")
    pressure_slope = f"v_p(i) = dbar_per_pa*(({slope})/b)"
    from_table = [f"{letter}{k} = c(i, {column})" for column, (letter, k) in enumerate(COLUMNS48)]
    a, b = (polynomial48(letter, "p(i)") for letter in "ab")
    procedures = dict(
        [
            kernel("teos48_specvol", "v = a/b.", state, arrays("v"),
                   [*a_and_b("p(i)"), "v(i) = a/b"]),
            kernel("teos48_rho", "rho = b/a.", state, arrays("rho"),
                   [*a_and_b("p(i)"), "rho(i) = b/a"]),
            kernel("teos48_rho_level", "rho at one pressure.", [*water, "p"], arrays("rho"),
                   [*a_and_b("p"), "rho(i) = b/a"]),
            kernel("teos48_specvol_sa_ct", "v, rho, and v's derivatives in SA and CT.", state,
                   arrays("v rho v_sa v_ct"), volume + water_slopes),
            kernel("teos48_specvol_sa_ct_p", "v, rho, and all three derivatives of v.", state,
                   arrays("v rho v_sa v_ct v_p"), [*volume, pressure_slope, *water_slopes]),
            kernel("teos48_specvol_p", "v and its derivative in P.", state, arrays("v v_p"),
                   [*volume, pressure_slope]),
            *(kernel(f"teos48_rho_{x}", f"The derivative of rho in {x.upper()} alone.", state,
                     arrays("slope"),
                     [*a_and_b("p(i)"), "ratio = a/b", "rho = b/a", *derivative(x, "v_x"),
                      RHO_SLOPE])
              for x in ("sa", "ct")),
            kernel("teos48_coefficients", "The coefficients of p in a and b.", water,
                   coefficient_tables("c"), WATER48 + fill("c")),
            kernel("teos48_specvol_from", "v, from those coefficients.",
                   coefficient_tables("c") + arrays("p"), arrays("v"),
                   [*from_table, f"v(i) = ({a})/({b})"]),
            kernel("teos48_rho_from", "rho, from those coefficients.",
                   coefficient_tables("c") + arrays("p"), arrays("rho"),
                   [*from_table, f"rho(i) = ({b})/({a})"]),
            kernel("teos48_first_coefficients", "Their first derivatives.", water,
                   coefficient_tables("c_sa c_ct"),
                   WATER48 + fill("c_sa", sa_order=1) + fill("c_ct", ct_order=1)),
            kernel("teos48_second_coefficients",
                   "Their second derivatives; only a0 and b0 are curved in SA.", water,
                   ["c_sa_sa(max_block, 4)", *coefficient_tables("c_sa_ct c_ct_ct")],
                   WATER48 + [f"c_sa_sa(i, {k + 1}) = {text}" for k, text in enumerate(curvature)]
                   + fill("c_sa_ct", sa_order=1, ct_order=1) + fill("c_ct_ct", ct_order=2)),
        ]
    )  # fmt: skip
    return module(
        "pyeos_teos48_polynomials",
        "The polynomials of the 48-term fit (A.30.2), as pyeos_teos48 lays them out.\n\n"
        "Negative SA counts as 0, by way of abs(): max() may lose a NaN, and after a comparison\n"
        "vectorised code takes the root of the negative value too, which a host may trap.",
        use_statements(
            "pyeos_teos48_table", "wp, max_block, dbar_per_pa", procedures.values(), table
        ),
        procedures,
    )
