!> Copies m columns of a single-precision field, from column i on, to double precision and back.
!>
!> Only water is read, so that what a host keeps on land raises no exception.
module pyeos_widening
  use pyeos_constants, only: wp
  implicit none
  private
  public :: wet_levels, widen_levels, widen_columns, narrow

  integer, parameter, public :: single = selected_real_kind(6, 30)
  integer, parameter :: i4 = selected_int_kind(9)
  real(single), parameter, public :: single_nan = transfer(2143289344_i4, 1.0_single)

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

  pure subroutine widen_levels(ncol, nk, levels, i, m, top, bottom, field, wide)
    integer, intent(in) :: ncol, nk, i, m, top(m), bottom(m)
    integer, intent(in) :: levels  !< nk for layers, or nk + 1 for interfaces
    real(single), intent(in) :: field(ncol, levels)
    real(wp), intent(out) :: wide(m, levels)
    integer :: j, k

    wide = 0
    do j = 1, m
      if (bottom(j) < max(top(j), 1)) cycle
      do k = max(top(j), 1), bottom(j) + (levels - nk)
        wide(j, k) = real(field(i + j - 1, k), wp)
      end do
    end do
  end subroutine widen_levels

  pure subroutine widen_columns(ncol, i, m, bottom, field, wide)
    integer, intent(in) :: ncol, i, m, bottom(m)
    real(single), intent(in) :: field(ncol)
    real(wp), intent(out) :: wide(m)
    integer :: j

    wide = 0
    do j = 1, m
      if (bottom(j) > 0) wide(j) = real(field(i + j - 1), wp)
    end do
  end subroutine widen_columns

  pure subroutine narrow(ncol, levels, i, m, wide, field)
    integer, intent(in) :: ncol, levels, i, m
    real(wp), intent(in) :: wide(m, levels)
    real(single), intent(inout) :: field(ncol, levels)

    field(i:i + m - 1, :) = real(wide, single)
  end subroutine narrow
end module pyeos_widening
