!> Glue for MOM6: the five routines that its TEOS10 module calls, with the keywords that it uses.
!>
!> SA [g/kg], CT [degC], sea pressure [dbar]; derivatives in pressure are per Pa.
!> docs/linking.md has the recipe.
module pyeos_mom6
  use pyeos, only: wp => eos_wp, eos => eos_teos75, eos_rho, eos_specvol, &
                   eos_rho_first_derivatives, eos_specvol_first_derivatives, &
                   eos_rho_second_derivatives
  implicit none (type, external)
  private
  public :: pyeos_rho, pyeos_specvol, pyeos_rho_first, pyeos_specvol_first, pyeos_rho_second

contains

  elemental function pyeos_rho(sa, ct, p) result(rho)
    real(wp), intent(in) :: sa, ct, p
    real(wp) :: rho

    rho = eos_rho(eos, sa, ct, p)
  end function pyeos_rho

  elemental function pyeos_specvol(sa, ct, p) result(v)
    real(wp), intent(in) :: sa, ct, p
    real(wp) :: v

    v = eos_specvol(eos, sa, ct, p)
  end function pyeos_specvol

  elemental subroutine pyeos_rho_first(sa, ct, p, drho_dsa, drho_dct, drho_dp)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out), optional :: drho_dsa, drho_dct, drho_dp
    real(wp) :: rho_sa, rho_ct, rho_p

    call eos_rho_first_derivatives(eos, sa, ct, p, rho_sa, rho_ct, rho_p)
    if (present(drho_dsa)) drho_dsa = rho_sa
    if (present(drho_dct)) drho_dct = rho_ct
    if (present(drho_dp)) drho_dp = rho_p
  end subroutine pyeos_rho_first

  elemental subroutine pyeos_specvol_first(sa, ct, p, v_sa, v_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v_sa, v_ct
    real(wp) :: v_p

    call eos_specvol_first_derivatives(eos, sa, ct, p, v_sa, v_ct, v_p)
  end subroutine pyeos_specvol_first

  elemental subroutine pyeos_rho_second(sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, &
                                        rho_ct_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p

    call eos_rho_second_derivatives(eos, sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, &
                                    rho_ct_p)
  end subroutine pyeos_rho_second
end module pyeos_mom6
