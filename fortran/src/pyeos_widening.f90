!> Copies m columns of a single-precision field, from column i on, to double precision and back.
module pyeos_widening
  use pyeos_constants, only: wp
  implicit none
  private
  public :: wet_levels, widened, widen, narrow

  integer, parameter, public :: single = selected_real_kind(6, 30)
  integer, parameter :: as_long = selected_int_kind(precision(1.0_single) + 2)

contains

  !> Each column's first and last wet layer, as the host gives them, or else all.
  pure subroutine wet_levels(ncol, nk, i, m, top, bottom, k_top, k_bottom)
    integer, intent(in) :: ncol, nk, i, m
    integer, intent(out) :: top(m), bottom(m)
    integer, intent(in), optional :: k_top(ncol), k_bottom(ncol)

    top = 1
    bottom = nk
    if (present(k_top)) top = k_top(i:i + m - 1)
    if (present(k_bottom)) bottom = k_bottom(i:i + m - 1)
  end subroutine wet_levels

  !> A signalling NaN, as a host may keep on land, would trap as it is converted. So it is first
  !> made quiet, as an integer.
  elemental function widened(x) result(wide)
    real(single), intent(in) :: x
    real(wp) :: wide
    integer(as_long) :: bits
    integer(as_long), parameter :: one = 1, quiet = ishft(one, digits(1.0_single) - 2)
    integer(as_long), parameter :: infinite = huge(one) - (2*quiet - 1)

    bits = transfer(x, bits)
    if (iand(bits, huge(bits)) > infinite) bits = ior(bits, quiet)
    wide = real(transfer(bits, x), wp)
  end function widened

  pure subroutine widen(ncol, levels, i, m, field, wide)
    integer, intent(in) :: ncol, levels, i, m
    real(single), intent(in) :: field(ncol, levels)
    real(wp), intent(out) :: wide(m, levels)

    wide = widened(field(i:i + m - 1, :))
  end subroutine widen

  pure subroutine narrow(ncol, levels, i, m, wide, field)
    integer, intent(in) :: ncol, levels, i, m
    real(wp), intent(in) :: wide(m, levels)
    real(single), intent(inout) :: field(ncol, levels)

    field(i:i + m - 1, :) = real(wide, single)
  end subroutine narrow
end module pyeos_widening
