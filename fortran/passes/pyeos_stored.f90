!> Turns the numbers in a file into values, and layers into their sums, in one pass each.
module pyeos_stored
  use pyeos_constants, only: wp, nan
  use pyeos_screen, only: i1
  implicit none
  private
  public :: unshuffle_bytes, decode_single, decode_double, sum_to_centres

  integer, parameter, public :: sp = selected_real_kind(6, 37)

contains

  !> Undo HDF5's shuffle, which stores the first bytes of all values, then the second, and so on.
  pure subroutine unshuffle_bytes(n, width, planes, values)
    integer, intent(in) :: n, width
    integer(i1), intent(in) :: planes(n, width)
    integer(i1), intent(out) :: values(width, n)

    ! The loop is vectorised only where the compiler knows its width.
    select case (width)
    case (2)
      call interleave(n, 2, planes, values)
    case (4)
      call interleave(n, 4, planes, values)
    case (8)
      call interleave(n, 8, planes, values)
    case default
      call interleave(n, width, planes, values)
    end select
  end subroutine unshuffle_bytes

  pure subroutine interleave(n, width, planes, values)
    integer, intent(in) :: n, width
    integer(i1), intent(in) :: planes(n, width)
    integer(i1), intent(out) :: values(width, n)
    integer :: i

    do i = 1, n
      values(:, i) = planes(i, :)
    end do
  end subroutine interleave

  !> Rows of float32 as float64: NaN for either fill value, and outside low to high.
  pure subroutine decode_single(n, raw, fill1, fill2, low, high, values)
    integer, intent(in) :: n
    real(sp), intent(in) :: raw(n)
    real(wp), intent(in) :: fill1, fill2, low, high
    real(wp), intent(out) :: values(n)

    values = known(real(raw, wp), fill1, fill2, low, high)
  end subroutine decode_single

  !> The same for float64.
  pure subroutine decode_double(n, raw, fill1, fill2, low, high, values)
    integer, intent(in) :: n
    real(wp), intent(in) :: raw(n), fill1, fill2, low, high
    real(wp), intent(out) :: values(n)

    values = known(raw, fill1, fill2, low, high)
  end subroutine decode_double

  !> The sum from the top of each column to the middle of each layer, times a factor.
  pure subroutine sum_to_centres(ncol, nk, amount, factor, above, centres)
    integer, intent(in) :: ncol, nk
    real(wp), intent(in) :: amount(ncol, nk), factor
    real(wp), intent(inout) :: above(ncol)  !< What lies on the first layer, and then on the floor
    real(wp), intent(out) :: centres(ncol, nk)
    integer :: i, k

    do k = 1, nk
      do i = 1, ncol
        above(i) = above(i) + amount(i, k)
        centres(i, k) = (above(i) - 0.5_wp*amount(i, k))*factor
      end do
    end do
  end subroutine sum_to_centres

  elemental function known(raw, fill1, fill2, low, high) result(x)
    real(wp), intent(in) :: raw, fill1, fill2, low, high
    real(wp) :: x

    x = merge(nan, raw, raw == fill1)
    x = merge(nan, x, raw == fill2)
    x = merge(nan, x, raw < low)
    x = merge(nan, x, raw > high)
  end function known
end module pyeos_stored
