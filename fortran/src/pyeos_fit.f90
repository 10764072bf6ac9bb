!> What a fit supplies: specific volume, its derivatives, and their integrals over pressure.
!>
!> The rest of the library is written once, on these routines. Each takes at most max_block points:
!> sa [g/kg], ct [degC], p [dbar]. Results are SI, and derivatives in pressure are per Pa.
!> The fit is chosen by an if, which a compiler can lift out of a host's loop, unlike a select case.
module pyeos_fit
  use pyeos_constants, only: wp, max_block, nan, zeros, standard_sa
  use pyeos_selection, only: eos_t, fit_of, no_fit, teos48, teos75
  use pyeos_teos48_polynomials, only: teos48_specvol, teos48_rho, &
      teos48_rho_level, teos48_specvol_sa_ct, teos48_specvol_sa_ct_p, &
      teos48_specvol_p, teos48_rho_sa, teos48_rho_ct, &
      teos48_coefficients, teos48_specvol_from, teos48_rho_from
  use pyeos_teos48, only: teos48_specvol_second, teos48_enthalpy_diff, &
      teos48_standard_enthalpy, teos48_enthalpy_first, &
      teos48_enthalpy_second, teos48_enthalpy_diff_from
  use pyeos_teos75, only: teos75_specvol, teos75_rho, teos75_rho_level, &
      teos75_specvol_sa_ct, teos75_specvol_sa_ct_p, teos75_specvol_p, &
      teos75_specvol_second, teos75_enthalpy_diff, &
      teos75_enthalpy_first, teos75_enthalpy_second, &
      teos75_standard_enthalpy, teos75_rho_sa, teos75_rho_ct, &
      teos75_standard_specvol, teos75_coefficients, &
      teos75_specvol_from, teos75_rho_from, teos75_enthalpy_diff_from
  implicit none
  private
  public :: specvol_block, rho_block, rho_level_block, specvol_sa_ct, specvol_p
  public :: specvol_sa_ct_p
  public :: specvol_second_block, enthalpy_diff_block, dynamic_enthalpy_first
  public :: enthalpy_second_block, standard_specvol, standard_enthalpy
  public :: rho_slope_block, pressure_coefficients, specvol_from, rho_from, enthalpy_diff_from

  !> Points at a time for the 48-term derivatives, whose many arrays then fit the fastest cache
  integer, parameter :: piece = 56

contains

  pure subroutine specvol_block(eos, n, sa, ct, p, v)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n)

    if (fit_of(eos) == teos48) then
      call teos48_specvol(n, sa, ct, p, v)
    else
      call teos75_specvol(n, sa, ct, p, v)
    end if
    if (fit_of(eos) == no_fit) v = nan
  end subroutine specvol_block

  !> 1/v, from the loop that computes v, where the division overlaps the other arithmetic.
  pure subroutine rho_block(eos, n, sa, ct, p, rho)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho(n)

    if (fit_of(eos) == teos48) then
      call teos48_rho(n, sa, ct, p, rho)
    else
      call teos75_rho(n, sa, ct, p, rho)
    end if
    if (fit_of(eos) == no_fit) rho = nan
  end subroutine rho_block

  !> rho_block for points at one pressure: the same operations, some outside the loop.
  pure subroutine rho_level_block(eos, n, sa, ct, p, rho)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(out) :: rho(n)

    if (fit_of(eos) == teos48) then
      call teos48_rho_level(n, sa, ct, p, rho)
    else
      call teos75_rho_level(n, sa, ct, p, rho)
    end if
    if (fit_of(eos) == no_fit) rho = nan
  end subroutine rho_level_block

  !> One derivative of rho, for a host that asks for them apart. It has rho_first_block's bits.
  pure subroutine rho_slope_block(eos, n, sa, ct, p, in_ct, slope)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    logical, intent(in) :: in_ct  !< Or else in SA
    real(wp), intent(out) :: slope(n)

    if (fit_of(eos) == teos48) then
      if (in_ct) call teos48_rho_ct(n, sa, ct, p, slope)
      if (.not. in_ct) call teos48_rho_sa(n, sa, ct, p, slope)
    else
      if (in_ct) call teos75_rho_ct(n, sa, ct, p, slope)
      if (.not. in_ct) call teos75_rho_sa(n, sa, ct, p, slope)
    end if
    if (fit_of(eos) == no_fit) slope = nan
  end subroutine rho_slope_block

  pure subroutine specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n)

    if (fit_of(eos) == teos48) then
      call teos48_specvol_sa_ct(n, sa, ct, p, v, rho, v_sa, v_ct)
    else
      call teos75_specvol_sa_ct(n, sa, ct, p, v, rho, v_sa, v_ct)
    end if
    if (fit_of(eos) == no_fit) then
      v = nan
      rho = nan
      v_sa = nan
      v_ct = nan
    end if
  end subroutine specvol_sa_ct

  !> specvol_sa_ct and specvol_p from one loop, which shares their root and their sums.
  pure subroutine specvol_sa_ct_p(eos, n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), rho(n), v_sa(n), v_ct(n), v_p(n)

    if (fit_of(eos) == teos48) then
      call teos48_specvol_sa_ct_p(n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    else
      call teos75_specvol_sa_ct_p(n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    end if
    if (fit_of(eos) == no_fit) then
      v = nan
      rho = nan
      v_sa = nan
      v_ct = nan
      v_p = nan
    end if
  end subroutine specvol_sa_ct_p

  pure subroutine specvol_p(eos, n, sa, ct, p, v, v_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), v_p(n)

    if (fit_of(eos) == teos48) then
      call teos48_specvol_p(n, sa, ct, p, v, v_p)
    else
      call teos75_specvol_p(n, sa, ct, p, v, v_p)
    end if
    if (fit_of(eos) == no_fit) then
      v = nan
      v_p = nan
    end if
  end subroutine specvol_p

  pure subroutine specvol_second_block(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    integer :: i, j

    if (fit_of(eos) == teos48) then
      do i = 1, n, piece
        j = min(i + piece - 1, n)
        call teos48_specvol_second(j - i + 1, sa(i:j), ct(i:j), p(i:j), &
            v_sa_sa(i:j), v_sa_ct(i:j), v_ct_ct(i:j), v_sa_p(i:j), v_ct_p(i:j))
      end do
    else
      call teos75_specvol_second(n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    end if
    if (fit_of(eos) == no_fit) then
      v_sa_sa = nan
      v_sa_ct = nan
      v_ct_ct = nan
      v_sa_p = nan
      v_ct_p = nan
    end if
  end subroutine specvol_second_block

  !> The integral of v from p1 to p2, at full relative precision however close they are.
  pure subroutine enthalpy_diff_block(eos, n, sa, ct, p1, p2, dh)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)

    if (fit_of(eos) == teos48) then
      call teos48_enthalpy_diff(n, sa, ct, p1, p2, dh)
    else
      call teos75_enthalpy_diff(n, sa, ct, p1, p2, dh)
    end if
    if (fit_of(eos) == no_fit) dh = nan
  end subroutine enthalpy_diff_block

  !> The seven numbers that give v as a function of pressure alone. They are most of a fit's work,
  !> so an iteration in pressure finds them once.
  pure subroutine pressure_coefficients(eos, n, sa, ct, c)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: c(max_block, 0:6)

    if (fit_of(eos) == teos48) then
      call teos48_coefficients(n, sa, ct, c)
    else
      call teos75_coefficients(n, sa, ct, c)
    end if
  end subroutine pressure_coefficients

  !> specvol_block to round-off, from those coefficients.
  pure subroutine specvol_from(eos, n, c, p, v)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: v(n)

    if (fit_of(eos) == teos48) then
      call teos48_specvol_from(n, c, p, v)
    else
      call teos75_specvol_from(n, c, p, v)
    end if
    if (fit_of(eos) == no_fit) v = nan
  end subroutine specvol_from

  !> rho_block to round-off, from those coefficients.
  pure subroutine rho_from(eos, n, c, p, rho)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p(n)
    real(wp), intent(out) :: rho(n)

    if (fit_of(eos) == teos48) then
      call teos48_rho_from(n, c, p, rho)
    else
      call teos75_rho_from(n, c, p, rho)
    end if
    if (fit_of(eos) == no_fit) rho = nan
  end subroutine rho_from

  !> enthalpy_diff_block to round-off, from those coefficients.
  pure subroutine enthalpy_diff_from(eos, n, c, p1, p2, dh)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:6), p1(n), p2(n)
    real(wp), intent(out) :: dh(n)

    if (fit_of(eos) == teos48) then
      call teos48_enthalpy_diff_from(n, c, p1, p2, dh)
    else
      call teos75_enthalpy_diff_from(n, c, p1, p2, dh)
    end if
    if (fit_of(eos) == no_fit) dh = nan
  end subroutine enthalpy_diff_from

  !> The integrals of v_SA and v_CT from 0 to p.
  pure subroutine dynamic_enthalpy_first(eos, n, sa, ct, p, h_sa, h_ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa(n), h_ct(n)
    integer :: i, j

    if (fit_of(eos) == teos48) then
      do i = 1, n, piece
        j = min(i + piece - 1, n)
        call teos48_enthalpy_first(j - i + 1, sa(i:j), ct(i:j), p(i:j), &
            h_sa(i:j), h_ct(i:j))
      end do
    else
      call teos75_enthalpy_first(n, sa, ct, p, h_sa, h_ct)
    end if
    if (fit_of(eos) == no_fit) then
      h_sa = nan
      h_ct = nan
    end if
  end subroutine dynamic_enthalpy_first

  !> The integrals of v_SA_SA, v_SA_CT and v_CT_CT from 0 to p.
  pure subroutine enthalpy_second_block(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    integer :: i, j

    if (fit_of(eos) == teos48) then
      do i = 1, n, piece
        j = min(i + piece - 1, n)
        call teos48_enthalpy_second(j - i + 1, sa(i:j), ct(i:j), &
            p(i:j), h_sa_sa(i:j), h_sa_ct(i:j), h_ct_ct(i:j))
      end do
    else
      call teos75_enthalpy_second(n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    end if
    if (fit_of(eos) == no_fit) then
      h_sa_sa = nan
      h_sa_ct = nan
      h_ct_ct = nan
    end if
  end subroutine enthalpy_second_block

  !> v(SSO, 0 degC, p).
  pure subroutine standard_specvol(eos, n, p, v)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: v(n)

    if (fit_of(eos) == teos75) then
      call teos75_standard_specvol(n, p, v)
    else
      call specvol_block(eos, n, standard_sa, zeros, p, v)
    end if
  end subroutine standard_specvol

  !> h(SSO, 0 degC, p).
  pure subroutine standard_enthalpy(eos, n, p, h)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(out) :: h(n)

    if (fit_of(eos) == teos48) then
      call teos48_standard_enthalpy(n, p, h)
    else
      call teos75_standard_enthalpy(n, p, h)
    end if
    if (fit_of(eos) == no_fit) h = nan
  end subroutine standard_enthalpy
end module pyeos_fit
