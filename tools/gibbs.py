"""Derive entropy and potential enthalpy from the table of the Gibbs function.

The table's g_IJK multiplies x**I y**J z**K, where x is the root of scaled salinity, y is scaled
temperature and z is scaled pressure. Entropy is -dg/dT, and potential enthalpy is g - T dg/dT at
z = 0, so both are polynomials in y whose coefficients follow from the table. As for the fits, the
code names the table's constants, and the compiler folds their factors.
"""

from layout import module
from polynomials import Terms, arrays, horner, kernel, powers, times, use_statements

DEGREE_IN_Y = 7  # The highest power of y in either polynomial
SET_Z = ["z = per_gibbs_p*p(i)"]


def set_x(table: str = "gibbs") -> list[str]:
    """Return the statements that give x and its square, with the scale of one table."""
    return ["s = 0.5_wp*(sa(i) + abs(sa(i)))", f"x2 = per_{table}_sa*s", "x = sqrt(x2)"]


def in_x(terms: Terms) -> str:
    """Return the sum of terms[i]*x**i, which has no first power."""
    from_square_up = horner({i - 2: term for i, term in terms.items() if i}, "x")
    parts = [terms.get(0), f"x2*({from_square_up})" if from_square_up else ""]
    return " + ".join(filter(None, parts)) or "0"


def in_x_and_z(terms: dict[tuple[int, int], str]) -> str:
    """Return the sum of terms[i, k]*x**i*z**k."""
    rows: dict[int, Terms] = {}
    for (i, k), term in terms.items():
        rows.setdefault(i, {})[k] = term
    sums = {i: horner(row, "z") for i, row in rows.items()}
    return in_x({i: f"({text})" if "z" in text else text for i, text in sums.items()})


def polynomials(table: str) -> str:
    """Return the module pyeos_gibbs."""
    g = {(i, j, k): f"g_{i}{j}{k}" for i, j, k in powers(table, "g")}

    def enthalpy(j: int) -> str:
        """Return the coefficient of y**j in (g - T dg/dT)/cp0 at z = 0.

        T is proportional to y + y_of_celsius_zero. So the coefficient of y**j in g counts 1 - j
        times, and that of y**(j + 1) counts -(j + 1) y_of_celsius_zero times.
        """
        terms = {}
        for i in sorted({i for i, _, _ in g}):
            text = ""
            if (i, j, 0) in g and j != 1:
                text = ("-" if j > 1 else "") + times(abs(1 - j), g[i, j, 0])
            if (i, j + 1, 0) in g:
                minus = " - " if text else "-"
                text += f"{minus}y_of_celsius_zero*{times(j + 1, g[i, j + 1, 0])}"
            if text:
                terms[i] = f"(({text})/cp0)"
        return in_x(terms)

    def entropy(j: int, *, at_surface: bool = False) -> str:
        """Return the coefficient of y**j in dg/dy, less what depends on salinity alone."""
        return in_x_and_z(
            {
                (i, k): times(j + 1, name)
                for (i, y_power, k), name in g.items()
                if y_power == j + 1 and (j or k) and not (at_surface and k)
            }
        )

    y_powers, y_table = range(DEGREE_IN_Y + 1), [f"c(max_block, 0:{DEGREE_IN_Y})"]
    freezing = {(i, k): f"f_{i}0{k}" for i, _, k in powers(table, "f")}
    procedures = dict(
        [
            kernel("ct_from_pt_block", "CT, which is potential enthalpy over cp0 (3.3.1).",
                   arrays("sa pt"), arrays("ct"),
                   [*set_x(), "y = per_gibbs_t*pt(i)", *(f"c{j} = {enthalpy(j)}" for j in y_powers),
                    f"ct(i) = {horner({j: f'c{j}' for j in y_powers}, 'y')}"]),
            kernel("ct_coefficients", "Of CT in potential temperature.", arrays("sa"), y_table,
                   set_x() + [f"c(i, {j}) = {enthalpy(j)}" for j in y_powers]),
            kernel("entropy_coefficients",
                   "Of dg/dy, which is -40 K times entropy, less a function of salinity alone.",
                   arrays("sa p"), y_table,
                   set_x() + SET_Z + [f"c(i, {j}) = {entropy(j)}" for j in y_powers]),
            kernel("surface_coefficients", "The same at p = 0.", arrays("sa"), y_table,
                   set_x() + [f"c(i, {j}) = {entropy(j, at_surface=True)}" for j in y_powers]),
            kernel("ct_freezing_poly_block", "The CT of freezing.",
                   arrays("sa p saturation_fraction"), arrays("ct"),
                   [*set_x("freezing"), *SET_Z, f"air_free = {in_x_and_z(freezing)}",
                    "air = (air_fresh - air_per_sa*s)*((1 + air_ratio) - (air_ratio/sso)*s)",
                    "ct(i) = air_free - (1.0e-3_wp*saturation_fraction(i))*air"]),
        ]
    )  # fmt: skip
    return module(
        "pyeos_gibbs",
        "Polynomials that follow from the Gibbs function. c(i, j) is the coefficient of y**j at "
        "point i.\n\nNegative SA counts as 0, in the same way as in pyeos_teos48_polynomials.",
        use_statements("pyeos_gibbs_table", "wp, max_block, cp0, sso", procedures.values(), table),
        procedures,
    )
