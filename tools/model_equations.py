"""Turn the tables of the models' equations into loops for density and its first derivatives.

A form says how an equation's polynomials combine. The derivatives of the polynomials follow from
their powers, and those of the combination from its being a quotient.
"""

import re
from dataclasses import dataclass, field, replace

from layout import lay_out, listed, module
from polynomials import arrays, horner, kernel, times, uses

Polynomial = dict[tuple[float, int, int], str]  # The coefficient of s**i t**j q**k


@dataclass(frozen=True)
class Form:
    """rho = above/below, each a sum of products of the polynomials and q."""

    above: str
    below: str
    s: str = "sal(i)"
    s_slope: str = ""  # ds/dS, unless it is 1
    per_t: str = ""  # t per degC, unless it is 1
    per_p: str = ""  # q per dbar, unless it is 1
    tables: dict[str, str] = field(default_factory=dict)  # Polynomials of another table
    clipped: str = ""  # Polynomials in which negative salinity counts as 0


def roquet(above: str, below: str, offset: int, per_s: str) -> Form:
    """Return a form in the reduced variables of Roquet et al. (2015)."""
    s = f"sqrt(abs({per_s}*(sal(i) + {offset})))"
    return Form(above, below, s, f"((0.5_wp*{per_s})/s)", "0.025_wp", "1.0e-4_wp")


PER_SA = "(35/(40*sso))"
WRIGHT = Form("q + p", "v*q + v*p + l", per_p="1.0e4_wp")
SURFACE = {"r": "jmd95"}

# In the order of the numbers by which Python names them.
FORMS = {
    "roquet_rho": roquet("a + z", "1", 32, PER_SA),
    "nemo_eos80": replace(roquet("a + z", "1", 20, "0.025_wp"), tables={"z": "roquet_rho"}),
    "roquet_spv": roquet("1", "a + z", 24, PER_SA),
    "wright_reduced": WRIGHT,
    "wright_full": WRIGHT,
    "jmd95": Form("r*k", "k - q", per_p="0.1_wp", clipped="rk"),
    "unesco81": Form("r*k", "k - q", per_p="0.1_wp", clipped="rk", tables=SURFACE),
    "jmd_roms": Form("r*k", "k - 0.1_wp*q", clipped="rk", tables=SURFACE),
    "mdjwf03": Form("n", "d", clipped="d"),
    "jackett06": Form("n", "d"),
    "jackett06_ct": Form("n", "d"),
    "blom": Form("n", "d", per_p="1.0e4_wp"),
    # The first two as NEMO has them, without the vertical profile z
    "roquet_rho_anomaly": replace(roquet("a", "1", 32, PER_SA), tables={"a": "roquet_rho"}),
    "nemo_eos80_anomaly": replace(roquet("a", "1", 20, "0.025_wp"), tables={"a": "nemo_eos80"}),
}


def read(source: str, table: str, letter: str) -> Polynomial:
    """Return one polynomial of a table."""
    found = re.findall(rf":: ({table}_{letter}_(.)(.)(.)) =", source)
    return {(1.5 if i == "h" else int(i), int(j), int(k)): name for name, i, j, k in found}


def derivative(terms: Polynomial, along: int) -> Polynomial:
    """Return the derivative in s, t or q."""
    return {
        (i - (along == 0), j - (along == 1), k - (along == 2)): times((i, j, k)[along], name)
        for (i, j, k), name in terms.items()
        if (i, j, k)[along]
    }


def grouped(text: str) -> str:
    """Return a sum in brackets, so that it can be multiplied."""
    return f"({text})" if " " in text else text


def evaluate(name: str, terms: Polynomial, s: str) -> list[str]:
    """Return statements that leave the polynomial in `name`."""
    lines, in_q = [], {}
    for k in sorted({k for _, _, k in terms}):
        rows: dict[float, dict[int, str]] = {}
        for (i, j, power), term in terms.items():
            if power == k:
                rows.setdefault(i, {})[j] = term
        in_s: dict[int, str] = {}
        for i, row in sorted(rows.items()):
            text = grouped(horner(row, "t"))
            text = text if i == int(i) else f"root*{text}"
            in_s[int(i)] = f"({in_s[int(i)]} + {text})" if int(i) in in_s else text
        in_q[k] = f"{name}{k}"
        lines.append(f"{name}{k} = {horner(in_s, s)}")
    return [*lines, f"{name} = {horner(in_q, 'q')}"]


def slope_of(expression: str, slopes: dict[str, str]) -> str:
    """Return the derivative of a sum of products, given those of the factors that vary."""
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
    """Return an equation's two kernels."""
    letters = dict.fromkeys(re.findall(r"\b[a-pr-z]\b", f"{form.above} {form.below}"))
    parts = {x: read(source, form.tables.get(x, name), x) for x in letters}
    named = {x: x * 2 for x in letters}  # Apart from the arguments n and p
    above, below = (re.sub(r"\b([a-pr-z])\b", r"\1\1", text) for text in (form.above, form.below))
    salinity = {x: "salty" if x in form.clipped else "s" for x in letters}

    def scaled(factor: str, text: str) -> str:
        return f"{factor}*{grouped(text)}" if factor else text

    lines = [f"s = {form.s}", f"t = {scaled(form.per_t, 'temp(i)')}"]
    lines.append(f"q = {scaled(form.per_p, 'p(i)')}")
    if any(i != int(i) for terms in parts.values() for i, _, _ in terms):
        lines += ["salty = 0.5_wp*(s + abs(s))", "root = sqrt(salty)"]
    for x, terms in parts.items():
        lines += evaluate(named[x], terms, salinity[x])
    quotient = above if below == "1" else f"{grouped(above)}/{grouped(below)}"
    lines.append(f"rho(i) = {quotient}")

    first = [*lines, *([] if below == "1" else [f"inverse = 1/{grouped(below)}"])]
    per_pa = f"(dbar_per_pa*{form.per_p})" if form.per_p else "dbar_per_pa"
    chain = {"s": form.s_slope, "t": form.per_t, "p": per_pa}
    for along, (variable, factor) in enumerate(chain.items()):
        slopes = {"q": "1"} if variable == "p" else {}
        for x, terms in parts.items():
            if changed := derivative(terms, along):
                slopes[named[x]] = f"{named[x]}_{variable}"
                first += evaluate(slopes[named[x]], changed, salinity[x])
        top, bottom = slope_of(above, slopes), slope_of(below, slopes)
        text = scaled("inverse", f"{top} - rho(i)*{grouped(bottom)}".strip()) if bottom else top
        first.append(f"rho_{variable}(i) = {scaled(factor, text)}")
    state = arrays("sal temp p")
    return [
        kernel(f"{name}_rho", "Density.", state, arrays("rho"), lines),
        kernel(f"{name}_first", "Density and its derivatives.", state,
               arrays("rho rho_s rho_t rho_p"), first),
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
        uses("pyeos_model_tables", "wp, sso, dbar_per_pa", procedures.values(), source),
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
            else:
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
