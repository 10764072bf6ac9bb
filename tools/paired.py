"""Write the 75-term sum for MOM6's calls at one point, with two powers of s in each instruction.

DOC, which opens the Fortran module, says why and how.
"""

from layout import listed, module
from polynomials import Terms, horner, powers, use_statements

DOC = """\
The 75-term specific volume at one point, which MOM6 asks for through a call that no compiler
can vectorise. Here the sums for two powers of s share each instruction, as two points would.
A term that only one of them has is 0 in the other, so the bits are those of pyeos_teos75.

wIJK holds the coefficients of s**I and s**(I + 1), each times tau**J pi**K."""


def paired_module(table: str) -> str:
    """Return the module pyeos_mom6_point."""
    terms = sorted(powers(table, "v"))
    highest = terms[-1][0]  # The highest power of s has one term, and no partner.
    constants, loop = [], []
    in_s: Terms = {highest: f"v_{highest}00"}
    for i in range(0, highest, 2):
        rows: dict[int, Terms] = {}
        for j, k in sorted({(j, k) for power, j, k in terms if power in (i, i + 1)}):
            pair = (
                f"v_{power}{j}{k}" if (power, j, k) in terms else "0.0_wp" for power in (i, i + 1)
            )
            constants.append(f"real(wp), parameter :: w{i}{j}{k}(2) = (/{listed(pair)}/)")
            rows.setdefault(j, {})[k] = f"w{i}{j}{k}(i)"
        loop += [f"c{j} = {horner(row, 'pi')}" for j, row in rows.items()]
        loop.append(f"s{i}(i) = {horner({j: f'c{j}' for j in rows}, 'tau')}")
        in_s |= {i: f"s{i}(1)", i + 1: f"s{i}(2)"}
    # Each variable that the loop assigns is declared. A variable with a subscript holds a pair.
    scratch = dict.fromkeys(line.split(" = ")[0].replace("(i)", "(2)") for line in loop)
    body = [
        "pure function paired_specvol(sa, ct, p) result(v)",
        "real(wp), intent(in) :: sa, ct, p  !< [g/kg], [degC], [dbar]",
        f"real(wp) :: v, s, tau, pi, {listed(scratch)}",
        "integer :: i",
        "",
        "s = sqrt(per_sa_unit*(sa + sa_offset))",
        "tau = per_ct_unit*ct",
        "pi = per_p_unit*p",
        "! Unrolled first, the loop would not be vectorised.",
        "!GCC$ unroll 1",
        "!GCC$ vector",
        "do i = 1, 2",
        *loop,
        "end do",
        f"v = {horner(in_s, 's')}",
        "end function paired_specvol",
    ]
    imports = use_statements("pyeos_teos75_table", "wp", [constants, body], table)
    return module("pyeos_mom6_point", DOC, imports, {"paired_specvol": body}, constants=constants)
