!> The kinds of temperature and of salinity, and the freezing point. None depends on the fit.
!>
!> Kernels of at most max_block points. pyeos_points gives each its public forms and its units.
!> At a given salinity and pressure, CT and entropy are polynomials in temperature. So a conversion
!> finds their coefficients once, and then evaluates or solves them.
module pyeos_water
  use pyeos_constants, only: wp, max_block, sso
  use pyeos_gibbs_table, only: per_gibbs_t
  use pyeos_gibbs, only: ct_coefficients, entropy_coefficients, &
      surface_coefficients, ct_from_pt_block, ct_freezing_poly_block
  implicit none
  private
  public :: ct_from_pt_block, pt_from_ct_block, ct_from_t_block, t_from_ct_block, pt0_from_t_block
  public :: ct_freezing_poly_block, t_freezing_poly_block, sr_from_sp_block, sp_from_sr_block

  real(wp), parameter :: sr_per_sp = sso/35  !< [g/kg]

contains

  pure subroutine pt_from_ct_block(n, sa, ct, pt)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(out) :: pt(n)
    real(wp) :: c(max_block, 0:7)

    call ct_coefficients(n, sa, c)
    call solve(n, c, ct, ct, pt)
  end subroutine pt_from_ct_block

  !> Potential temperature gives the water the same entropy at the surface (3.1.1).
  pure subroutine pt0_from_t_block(n, sa, t, p, pt)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(out) :: pt(n)
    real(wp) :: c(max_block, 0:7), entropy(max_block)

    call entropy_coefficients(n, sa, p, c)
    call evaluate(n, c, t, entropy)
    call surface_coefficients(n, sa, c)
    call solve(n, c, entropy, t, pt)
  end subroutine pt0_from_t_block

  pure subroutine ct_from_t_block(n, sa, t, p, ct)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(out) :: ct(n)
    real(wp) :: pt(max_block)

    call pt0_from_t_block(n, sa, t, p, pt)
    call ct_from_pt_block(n, sa, pt, ct)
  end subroutine ct_from_t_block

  pure subroutine t_from_ct_block(n, sa, ct, p, t)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: t(n)
    real(wp) :: c(max_block, 0:7), pt(max_block), entropy(max_block)

    call pt_from_ct_block(n, sa, ct, pt)
    call surface_coefficients(n, sa, c)
    call evaluate(n, c, pt, entropy)
    call entropy_coefficients(n, sa, p, c)
    call solve(n, c, entropy, pt, t)
  end subroutine t_from_ct_block

  pure subroutine t_freezing_poly_block(n, sa, p, saturation_fraction, t)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(out) :: t(n)
    real(wp) :: ct(max_block)

    call ct_freezing_poly_block(n, sa, p, saturation_fraction, ct)
    call t_from_ct_block(n, sa, ct, p, t)
  end subroutine t_freezing_poly_block

  !> Reference Salinity (2.4.1).
  pure subroutine sr_from_sp_block(n, sp, sr)
    integer, intent(in) :: n
    real(wp), intent(in) :: sp(n)
    real(wp), intent(out) :: sr(n)

    sr = sr_per_sp*sp
  end subroutine sr_from_sp_block

  pure subroutine sp_from_sr_block(n, sr, sp)
    integer, intent(in) :: n
    real(wp), intent(in) :: sr(n)
    real(wp), intent(out) :: sp(n)

    sp = sr/sr_per_sp
  end subroutine sp_from_sr_block

  !> The polynomial with coefficients c, at temperature t.
  pure subroutine evaluate(n, c, t, f)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:7), t(n)
    real(wp), intent(out) :: f(n)
    real(wp) :: y
    integer :: i

    !GCC$ vector
    do i = 1, n
      y = per_gibbs_t*t(i)
      f(i) = c(i, 0) + y*(c(i, 1) + y*(c(i, 2) + y*(c(i, 3) &
          + y*(c(i, 4) + y*(c(i, 5) + y*(c(i, 6) + y*c(i, 7)))))))
    end do
  end subroutine evaluate

  !> The temperature at which the polynomial is f.
  !>
  !> The three kinds of temperature are within 4 K of each other, and each of Newton's steps leaves
  !> under 0.002/K times the square of the error. So three steps from one kind reach another.
  pure subroutine solve(n, c, f, guess, t)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:7), f(n), guess(n)
    real(wp), intent(out) :: t(n)

    t = guess
    call newton_step(n, c, f, t)
    call newton_step(n, c, f, t)
    call newton_step(n, c, f, t)
  end subroutine solve

  pure subroutine newton_step(n, c, f, t)
    integer, intent(in) :: n
    real(wp), intent(in) :: c(max_block, 0:7), f(n)
    real(wp), intent(inout) :: t(n)
    real(wp) :: y, b1, b2, b3, b4, b5, b6, per_y
    integer :: i

    !GCC$ vector
    do i = 1, n  ! The partial sums of Horner's rule are the coefficients of the derivative
      y = per_gibbs_t*t(i)
      b6 = c(i, 6) + y*c(i, 7)
      b5 = c(i, 5) + y*b6
      b4 = c(i, 4) + y*b5
      b3 = c(i, 3) + y*b4
      b2 = c(i, 2) + y*b3
      b1 = c(i, 1) + y*b2
      per_y = b1 + y*(b2 + y*(b3 + y*(b4 + y*(b5 + y*(b6 + y*c(i, 7))))))
      t(i) = t(i) - ((c(i, 0) - f(i)) + y*b1)/(per_gibbs_t*per_y)
    end do
  end subroutine newton_step
end module pyeos_water
