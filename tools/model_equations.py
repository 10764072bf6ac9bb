"""Turn the tables of the models' equations into loops for density and its first derivatives.

Each equation is a few polynomials, whose coefficients are in pyeos_model_tables.f90, and a `Form`
that says how they combine into a quotient. No derivative is typed: the polynomials are
differentiated term by term, and the form by the product and quotient rules.
"""

import re
from dataclasses import dataclass, field

from layout import lay_out, listed, module
from polynomials import arrays, grouped, horner, kernel, times, use_statements

Polynomial = dict[tuple[float, int, int], str]  # The coefficient of s**i t**j q**k


@dataclass(frozen=True)
class Form:
    """How an equation gives density, as numerator/denominator.

    Each of the two is a sum of products of q and the polynomials, which have one letter each. The
    polynomials' variables s, t and q are the equation's salinity, temperature and pressure.
    """

    numerator: str
    denominator: str
    s: str = "sal(i)"  # The expression for s
    s_slope: str = ""  # ds/dS, unless it is 1
    per_t: str = ""  # t per degC, unless it is 1
    per_p: str = ""  # q per dbar, unless it is 1
    borrowed: dict[str, str] = field(default_factory=dict)  # A letter's table, if it is another's
    clipped: str = ""  # The letters of the polynomials in which negative salinity counts as 0


def roquet(numerator: str, denominator: str, *, offset: int, per_s: str, **borrowed: str) -> Form:
    """Return a form in the reduced variables of Roquet et al. (2015)."""
    return Form(
        numerator,
        denominator,
        s=f"sqrt(abs({per_s}*(sal(i) + {offset})))",
        s_slope=f"((0.5_wp*{per_s})/s)",
        per_t="0.025_wp",
        per_p="1.0e-4_wp",
        borrowed=borrowed,
    )


PER_SA, PER_SP = "(35/(40*sso))", "0.025_wp"  # The scales of Absolute and of Practical Salinity
WRIGHT = Form("q + p", "v*q + v*p + l", per_p="1.0e4_wp")
SURFACE_DENSITY = {"r": "jmd95"}  # Three equations share their density at p = 0.
# A polynomial's name is any single letter except q.
POLYNOMIAL_LETTER = re.compile(r"\b([a-pr-z])\b")

# Python names an equation by its place here, so TABLES in pyeos/_core/model_eos.py has this order.
FORMS = {
    "roquet_rho": roquet("a + z", "1", offset=32, per_s=PER_SA),
    "nemo_eos80": roquet("a + z", "1", offset=20, per_s=PER_SP, z="roquet_rho"),
    "roquet_spv": roquet("1", "a + z", offset=24, per_s=PER_SA),
    "wright_reduced": WRIGHT,
    "wright_full": WRIGHT,
    "jmd95": Form("r*k", "k - q", per_p="0.1_wp", clipped="rk"),
    "unesco81": Form("r*k", "k - q", per_p="0.1_wp", clipped="rk", borrowed=SURFACE_DENSITY),
    "jmd_roms": Form("r*k", "k - 0.1_wp*q", clipped="rk", borrowed=SURFACE_DENSITY),
    "mdjwf03": Form("n", "d", clipped="d"),
    "jackett06": Form("n", "d"),
    "jackett06_ct": Form("n", "d"),
    "blom": Form("n", "d", per_p="1.0e4_wp"),
    # NEMO has the first two equations without their vertical profile z.
    "roquet_rho_anomaly": roquet("a", "1", offset=32, per_s=PER_SA, a="roquet_rho"),
    "nemo_eos80_anomaly": roquet("a", "1", offset=20, per_s=PER_SP, a="nemo_eos80"),
}


def read_polynomial(source: str, table: str, letter: str) -> Polynomial:
    """Return one polynomial of a table. In a constant's name, h stands for the power 3/2."""
    constants = re.findall(rf":: ({table}_{letter}_(.)(.)(.)) =", source)
    return {(1.5 if i == "h" else int(i), int(j), int(k)): name for name, i, j, k in constants}


def derivative(terms: Polynomial, along: int) -> Polynomial:
    """Return the derivative in s, t or q, for which `along` is 0, 1 or 2."""
    return {
        (i - (along == 0), j - (along == 1), k - (along == 2)): times((i, j, k)[along], name)
        for (i, j, k), name in terms.items()
        if (i, j, k)[along]
    }


def evaluate(name: str, terms: Polynomial, s: str) -> list[str]:
    """Return statements that leave the polynomial in `name`. Its salinity is the variable `s`."""
    lines, in_q = [], {}
    for k in sorted({k for _, _, k in terms}):
        rows: dict[float, dict[int, str]] = {}
        for (i, j, q_power), term in terms.items():
            if q_power == k:
                rows.setdefault(i, {})[j] = term
        in_s: dict[int, str] = {}
        for i, row in sorted(rows.items()):
            # A half power of s joins the whole power below it, with sqrt(s) as a factor.
            whole_power, text = int(i), grouped(horner(row, "t"))
            if i != whole_power:
                text = f"root*{text}"
            in_s[whole_power] = f"({in_s[whole_power]} + {text})" if whole_power in in_s else text
        in_q[k] = f"{name}{k}"
        lines.append(f"{name}{k} = {horner(in_s, s)}")
    return [*lines, f"{name} = {horner(in_q, 'q')}"]


def slope_of(expression: str, slopes: dict[str, str]) -> str:
    """Return the derivative of a sum of products, given the slope of each factor that varies."""
    text = ""
    for sign, product in re.findall(r"(^|[+-]) ?(\S+)", expression):
        factors = product.split("*")
        for k, factor in enumerate(factors):
            if factor in slopes:
                text += f" {sign or '+'} " + "*".join(
                    [*factors[:k], slopes[factor], *factors[k + 1 :]]
                )
    return text.removeprefix(" + ").strip()


def kernels(name: str, form: Form, source: str) -> list[tuple[str, list[str]]]:
    """Return an equation's two kernels: for density, and for density with its derivatives."""
    letters = dict.fromkeys(POLYNOMIAL_LETTER.findall(f"{form.numerator} {form.denominator}"))
    polynomials = {
        letter: read_polynomial(source, form.borrowed.get(letter, name), letter)
        for letter in letters
    }
    # A polynomial's variable has its letter doubled, because n and p are already arguments.
    doubled = {letter: letter * 2 for letter in letters}
    numerator = POLYNOMIAL_LETTER.sub(r"\1\1", form.numerator)
    denominator = POLYNOMIAL_LETTER.sub(r"\1\1", form.denominator)
    is_quotient = denominator != "1"
    salinity = {letter: "salty" if letter in form.clipped else "s" for letter in letters}

    def scaled(factor: str, text: str) -> str:
        return f"{factor}*{grouped(text)}" if factor else text

    density = [f"s = {form.s}", f"t = {scaled(form.per_t, 'temp(i)')}"]
    density.append(f"q = {scaled(form.per_p, 'p(i)')}")
    has_half_powers = any(i != int(i) for terms in polynomials.values() for i, _, _ in terms)
    if has_half_powers:
        density += ["salty = 0.5_wp*(s + abs(s))", "root = sqrt(salty)"]
    for letter, terms in polynomials.items():
        density += evaluate(doubled[letter], terms, salinity[letter])
    value = f"{grouped(numerator)}/{grouped(denominator)}" if is_quotient else numerator
    density.append(f"rho(i) = {value}")

    # The derivative of rho = N/D is (N' - rho D')/D, times the factor of the chain rule.
    with_slopes = [*density, *([f"inverse = 1/{grouped(denominator)}"] if is_quotient else [])]
    per_pa = f"(dbar_per_pa*{form.per_p})" if form.per_p else "dbar_per_pa"
    chain_factors = {"s": form.s_slope, "t": form.per_t, "p": per_pa}
    for along, (variable, factor) in enumerate(chain_factors.items()):
        slopes = {"q": "1"} if variable == "p" else {}
        for letter, terms in polynomials.items():
            if slope_terms := derivative(terms, along):
                slopes[doubled[letter]] = f"{doubled[letter]}_{variable}"
                with_slopes += evaluate(slopes[doubled[letter]], slope_terms, salinity[letter])
        text = slope_of(numerator, slopes)
        if denominator_slope := slope_of(denominator, slopes):
            text = scaled("inverse", f"{text} - rho(i)*{grouped(denominator_slope)}".strip())
        with_slopes.append(f"rho_{variable}(i) = {scaled(factor, text)}")
    state = arrays("sal temp p")
    return [
        kernel(f"{name}_rho", "Density.", state, arrays("rho"), density),
        kernel(f"{name}_first", "Density and its derivatives.", state,
               arrays("rho rho_s rho_t rho_p"), with_slopes),
    ]  # fmt: skip


def dispatcher(suffix: str, outputs: list[str]) -> list[str]:
    """Return the routine that calls the kernel of an equation, given its number."""
    arguments = f"n, sal, temp, p, {listed(outputs)}"
    return [
        "!> The kernel of the equation with that number.",
        f"pure subroutine model_{suffix}(equation, {arguments})",
        "integer, intent(in) :: equation, n",
        "real(wp), intent(in) :: sal(n), temp(n), p(n)",
        f"real(wp), intent(out) :: {listed(outputs, '(n)')}",
        "",
        *(
            f"if (equation == {k}) call {name}_{suffix}({arguments})"
            for k, name in enumerate(FORMS)
        ),
        f"end subroutine model_{suffix}",
    ]


def kernels_module(source: str) -> str:
    """Return the module of all the kernels."""
    procedures = dict(pair for name, form in FORMS.items() for pair in kernels(name, form, source))
    procedures["model_rho"] = dispatcher("rho", ["rho"])
    procedures["model_first"] = dispatcher("first", ["rho", "rho_s", "rho_t", "rho_p"])
    return module(
        "pyeos_model_equations",
        "The models' equations of state, each for its own salinity and temperature [degC].\n\n"
        "p is in dbar, density in kg/m3, and its derivative in pressure per Pa. A doubled\n"
        "letter is a polynomial of pyeos_model_tables; with a digit, its factor of that power of "
        "q.",
        use_statements("pyeos_model_tables", "wp, sso, dbar_per_pa", procedures.values(), source),
        procedures,
    )


def bindings() -> str:
    """Return the f2py wrappers: model_NAME_point and model_NAME_array."""
    results = {"rho": "rho", "specvol": "v", "alpha": "alpha", "beta": "beta"}
    statements = []
    for name, outputs in {**results, "rho_first": "rho_s, rho_t, rho_p"}.items():
        for form, n in (("point", "1"), ("array", "n")):
            count = "n, " if form == "array" else ""
            names = outputs.split(", ")
            statements += [
                f"subroutine model_{name}_{form}(equation, {count}sal, temp, p, {outputs})",
                "use, intrinsic :: iso_c_binding, only: c_double, c_int",
                f"use pyeos_model_{'equations' if name == 'rho' else 'properties'}, "
                f"only: model_{name}",
                "implicit none (type, external)",
            ]
            if form == "array":
                statements += [
                    "!f2py threadsafe",
                    "!f2py intent(hide) n",
                    "integer(c_int), intent(in) :: equation, n",
                    "real(c_double), intent(in) :: sal(n), temp(n), p(n)",
                    f"real(c_double), intent(inout) :: {listed(names, '(n)')}",
                    f"call model_{name}(equation, {n}, sal, temp, p, {outputs})",
                ]
            else:  # A point goes through the array routine, as arrays of one element.
                y = [f"y({k})" for k in range(1, len(names) + 1)]
                statements += [
                    "integer(c_int), intent(in) :: equation",
                    "real(c_double), intent(in) :: sal, temp, p",
                    f"real(c_double), intent(out) :: {outputs}",
                    f"real(c_double) :: y({len(y)})",
                    f"call model_{name}(equation, {n}, [sal], [temp], [p], {listed(y)})",
                    *(f"{result} = {value}" for result, value in zip(names, y, strict=True)),
                ]
            statements += [f"end subroutine model_{name}_{form}", ""]
    return lay_out(statements[:-1])
