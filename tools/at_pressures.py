"""Write eos_rho_at_pressures, the one routine whose arrays have two shapes, in both precisions."""

NAME = "eos_rho_at_pressures"
DOC = "The density of each of n waters at m pressures, which is eos_rho's to round-off"


def _routine(scratch: list[str], each_run: list[str]) -> list[str]:
    """Return the routine that runs the statements `each_run` on each run i:j of wet points."""
    return [
        f"!> {DOC}.",
        f"pure subroutine {NAME}(eos, n, m, sa, ct, p, rho, mask)",
        "type(eos_t), intent(in) :: eos",
        "integer, intent(in) :: n, m",
        "real(wp), intent(in) :: sa(n), ct(n)  !< [g/kg], [degC]",
        "real(wp), intent(in) :: p(n, m)  !< Sea pressure [dbar]",
        "real(wp), intent(inout) :: rho(n, m)  !< In-situ density [kg/m3]",
        "logical, intent(in), optional :: mask(n)",
        *scratch,
        "integer :: i, j, k",
        "",
        "j = 0",
        "do",
        "call next_run(n, i, j, mask)",
        "if (i == 0) exit",
        *each_run,
        "end do",
        f"end subroutine {NAME}",
    ]


DOUBLE = _routine(
    scratch=["real(wp) :: c(max_block, 0:6)"],
    each_run=[
        "call pressure_coefficients(eos, j - i + 1, sa(i:j), ct(i:j), c)",
        "do k = 1, m",
        "call rho_from(eos, j - i + 1, c, p(i:j, k), rho(i:j, k))",
        "end do",
    ],
)

SINGLE = _routine(
    scratch=[
        "integer, parameter :: at_once = 8  ! Pressures, so that the scratch has a fixed size",
        "real(dp) :: sa_dp(max_block), ct_dp(max_block)",
        "real(dp) :: p_dp(max_block*at_once), rho_dp(max_block*at_once)",
        "integer :: pressures",
    ],
    each_run=[
        "sa_dp(:j - i + 1) = real(sa(i:j), dp)",
        "ct_dp(:j - i + 1) = real(ct(i:j), dp)",
        "do k = 1, m, at_once",
        "pressures = min(at_once, m - k + 1)",
        "call widen(n, pressures, i, j - i + 1, p(1, k), p_dp)",
        "call dp_rho_at_pressures(eos, j - i + 1, pressures, sa_dp, ct_dp, p_dp, rho_dp)",
        "call narrow(n, pressures, i, j - i + 1, rho_dp, rho(1, k))",
        "end do",
    ],
)
