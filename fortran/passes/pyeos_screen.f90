!> The first look of pyeos validate at each cell: sums, and flags on the few that need a second.
module pyeos_screen
  use pyeos_constants, only: wp
  implicit none
  private
  public :: screen_residuals, screen_water

  integer, parameter, public :: i1 = selected_int_kind(2)
  integer, parameter :: i8 = selected_int_kind(18)

contains

  !> Compare one level of a field with what it should be. Sums are kept for each column, so that
  !> the loop vectorises without any change in their order.
  pure subroutine screen_residuals(n, wet, stored, expected, sal, line, bound, largest, squares, &
                                   suspect)
    integer, intent(in) :: n
    integer(i1), intent(in) :: wet(n)
    real(wp), intent(in) :: stored(n), expected(n), sal(n)
    real(wp), intent(in) :: line(2)   !< The field is line(1)*stored + line(2)
    !> A lower bound of the tolerance: a constant, and the factors of the powers of two that
    !> stored and sal lie above
    real(wp), intent(in) :: bound(3)
    real(wp), intent(inout) :: largest(n), squares(n)  !< Of the residuals within that bound
    integer(i1), intent(out) :: suspect(n)  !< 1 in wet cells that are beyond it, or NaN
    real(wp) :: residual, least, water, passed, kept
    integer :: i

    do i = 1, n
      residual = abs((line(1)*stored(i) + line(2)) - expected(i))
      least = bound(1) + bound(2)*power_of_two(stored(i)) + bound(3)*power_of_two(sal(i))
      water = wet(i)
      passed = merge(water, 0.0_wp, residual - least <= 0)
      kept = merge(residual, 0.0_wp, passed > 0)
      largest(i) = max(largest(i), kept)
      squares(i) = squares(i) + kept*kept
      suspect(i) = int(water - passed, i1)
    end do
  end subroutine screen_residuals

  !> Count the wet cells that are plainly outside the funnel, and flag those that need a closer
  !> look: near its edge or freezing, without salt, or NaN.
  pure subroutine screen_water(n, wet, sa, ct, p, odd, outside)
    integer, intent(in) :: n
    integer(i1), intent(in) :: wet(n)
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    integer(i1), intent(out) :: odd(n)
    integer, intent(out) :: outside
    real(wp), parameter :: edge = 1.0e-9_wp
    real(wp) :: margin, deep, water, inside, plain
    integer :: i

    outside = 0
    do i = 1, n
      deep = min(max(sa(i) - (0.005_wp*p(i) - 2.5_wp), sa(i) - 30), &
                 max((95 - 0.01_wp*p(i))*(1/3.0_wp) - ct(i), 10 - ct(i)))
      margin = min(42 - sa(i), 40 - ct(i), 8000 - p(i), max(500 - p(i), deep))
      water = wet(i)
      inside = merge(water, 0.0_wp, min(margin, sa(i), ct(i) - (0.1_wp - 0.045_wp*sa(i))) > edge)
      plain = merge(water, 0.0_wp, margin < -edge)
      plain = merge(plain, 0.0_wp, sa(i) + 0*(ct(i) + p(i)) > 0)
      odd(i) = int((water - inside) - plain, i1)
      outside = outside + int(plain)
    end do
  end subroutine screen_water

  elemental function power_of_two(x) result(power)
    real(wp), intent(in) :: x
    real(wp) :: power

    power = transfer(iand(transfer(x, 1_i8), 9218868437227405312_i8), 1.0_wp)
  end function power_of_two
end module pyeos_screen
