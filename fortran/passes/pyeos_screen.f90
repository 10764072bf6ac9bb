!> The first look at each cell: sums, and a list of the few that need a second look.
!>
!> Each routine takes at most longest_row cells. Flags are reals, because a loop that mixes bytes
!> with reals vectorises badly or not at all.
module pyeos_screen
  use pyeos_constants, only: wp
  implicit none
  private
  public :: screen_stored, screen_residuals, screen_funnel

  integer, parameter, public :: i1 = selected_int_kind(2)
  integer, parameter, public :: longest_row = 512
  integer, parameter :: i8 = selected_int_kind(18)

contains

  !> Find the cells that have salinity or temperature, and count those that hold odd numbers.
  pure subroutine screen_stored(n, sal, temp, limits, known, beyond, fresh)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n)
    real(wp), intent(in) :: limits(4)     !< The least and most salinity, and temperature
    integer(i1), intent(out) :: known(n)  !< 0 where both are NaN, else 1
    integer, intent(inout) :: beyond      !< Gains the count of values beyond the limits
    integer, intent(inout) :: fresh       !< And that of cells whose salinity is 0
    real(wp) :: either(longest_row)
    integer(i8) :: odd, zero  ! As wide as the reals, so that their vectors need no packing
    integer :: i

    either(:n) = merge(sal, temp, sal == sal)
    known = merge(1_i1, 0_i1, either(:n) == either(:n))
    odd = 0
    zero = 0
    do i = 1, n
      odd = odd + merge(1_i8, 0_i8, sal(i) < limits(1)) + merge(1_i8, 0_i8, sal(i) > limits(2)) &
            + merge(1_i8, 0_i8, temp(i) < limits(3)) + merge(1_i8, 0_i8, temp(i) > limits(4))
      zero = zero + merge(1_i8, 0_i8, sal(i) == 0)
    end do
    beyond = beyond + int(odd)
    fresh = fresh + int(zero)
  end subroutine screen_stored

  !> Compare a field with what it should be. Sums are kept for each column, so that the loop
  !> vectorises without any change in their order.
  pure subroutine screen_residuals(n, wet, stored, expected, sal, line, bound, largest, squares, &
                                   first, suspects, listed)
    integer, intent(in) :: n
    integer(i1), intent(in) :: wet(n)
    real(wp), intent(in) :: stored(n), expected(n), sal(n)
    real(wp), intent(in) :: line(2)   !< The field is line(1)*stored + line(2)
    !> A lower bound of the tolerance: a constant, and the factors of the powers of two that
    !> stored and sal lie above
    real(wp), intent(in) :: bound(3)
    real(wp), intent(inout) :: largest(n)  !< Residual within that bound; land counts as -1
    real(wp), intent(inout) :: squares(n)  !< Of those residuals
    integer, intent(in) :: first           !< The number of the first cell
    integer, intent(out) :: suspects(n)    !< The wet cells that are beyond it, or NaN
    integer, intent(out) :: listed         !< How many those are
    real(wp) :: water(longest_row), residual, least, passed, kept
    integer :: i

    water(:n) = wet
    do i = 1, n
      residual = abs((line(1)*stored(i) + line(2)) - expected(i))
      least = bound(1) + bound(2)*power_of_two(stored(i)) + bound(3)*power_of_two(sal(i))
      passed = merge(water(i), 0.0_wp, residual - least <= 0)
      kept = merge(residual, 0.0_wp, passed > 0)
      largest(i) = max(largest(i), kept + (water(i) - 1))
      squares(i) = squares(i) + kept*kept
      water(i) = water(i) - passed
    end do
    call list(n, water, first, suspects, listed)
  end subroutine screen_residuals

  !> Count the wet cells that are plainly outside the funnel, and list those that need a closer
  !> look: near its edge or freezing, without salt, or NaN.
  pure subroutine screen_funnel(n, wet, sa, ct, p, outside, first, odd, listed)
    integer, intent(in) :: n
    integer(i1), intent(in) :: wet(n)
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    integer, intent(inout) :: outside
    integer, intent(in) :: first  !< The number of the first cell
    integer, intent(out) :: odd(n), listed
    real(wp), parameter :: edge = 1.0e-9_wp
    real(wp) :: water(longest_row), plain(longest_row), margin, deep, inside
    integer :: i

    water(:n) = wet
    do i = 1, n
      deep = min(max(sa(i) - (0.005_wp*p(i) - 2.5_wp), sa(i) - 30), &
                 max((95 - 0.01_wp*p(i))*(1/3.0_wp) - ct(i), 10 - ct(i)))
      margin = min(42 - sa(i), 40 - ct(i), 8000 - p(i), max(500 - p(i), deep))
      inside = merge(water(i), 0.0_wp, min(margin, sa(i), ct(i) - (0.1_wp - 0.045_wp*sa(i))) > edge)
      plain(i) = merge(water(i), 0.0_wp, margin < -edge)
      plain(i) = merge(plain(i), 0.0_wp, sa(i) + 0*(ct(i) + p(i)) > 0)
      water(i) = (water(i) - inside) - plain(i)
    end do
    outside = outside + count(plain(:n) > 0)
    call list(n, water, first, odd, listed)
  end subroutine screen_funnel

  !> The numbers of the flagged cells.
  pure subroutine list(n, flags, first, numbers, listed)
    integer, intent(in) :: n, first
    real(wp), intent(in) :: flags(n)
    integer, intent(out) :: numbers(n), listed
    integer :: i, flagged

    flagged = count(flags > 0)
    listed = 0
    do i = 1, n
      if (listed == flagged) exit
      if (flags(i) <= 0) cycle
      listed = listed + 1
      numbers(listed) = first + (i - 1)
    end do
  end subroutine list

  elemental function power_of_two(x) result(power)
    real(wp), intent(in) :: x
    real(wp) :: power

    power = transfer(iand(transfer(x, 1_i8), 9218868437227405312_i8), 1.0_wp)
  end function power_of_two
end module pyeos_screen
