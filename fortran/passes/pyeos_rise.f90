!> The rise of geopotential from the floor through other water than a state's own, at its pressures.
!>
!> That water is read where it lies, as some columns of a wider array. The kernel skips vectors that
!> are all dry, and runs over the dry cells of the others, which is safe only where nothing traps.
module pyeos_rise
  use pyeos_constants, only: wp, max_block
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: enthalpy_diff_block
  implicit none
  private
  public :: add_layer, find_deepest

  integer, parameter, public :: lanes = 8  !< Columns in a vector

contains

  !> The deepest wet layer of each vector of columns.
  pure subroutine find_deepest(n, bottom, deepest)
    integer, intent(in) :: n, bottom(n)
    integer, intent(out) :: deepest((n + lanes - 1)/lanes)
    integer :: j

    do j = 1, size(deepest)
      deepest(j) = maxval(bottom(lanes*(j - 1) + 1:min(lanes*j, n)))
    end do
  end subroutine find_deepest

  !> Add layer k's enthalpy difference to the rise of each column in which that layer is wet.
  pure subroutine add_layer(eos, n, k, top, bottom, deepest, sa, ct, p1, p2, rise)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, k
    integer, intent(in) :: top(n), bottom(n)  !< The first and last wet layer; bottom is 0 on land
    integer, intent(in) :: deepest((n + lanes - 1)/lanes)
    real(wp), intent(in) :: sa(n), ct(n), p1(n), p2(n)
    real(wp), intent(inout) :: rise(n)  !< [m2/s2]
    ! In short runs, the wait for the next run's memory overlaps the arithmetic.
    integer, parameter :: longest = 8
    real(wp) :: dh(max_block)
    integer :: first, last, i, j

    last = 0
    do while (last < size(deepest))
      first = last + 1
      last = first
      if (deepest(first) < k) cycle
      do while (last < min(size(deepest), first + longest - 1))
        if (deepest(last + 1) < k) exit
        last = last + 1
      end do
      i = lanes*(first - 1) + 1
      j = min(lanes*last, n)
      call enthalpy_diff_block(eos, j - i + 1, sa(i:j), ct(i:j), p1(i:j), p2(i:j), dh)
      rise(i:j) = rise(i:j) + merge(dh(:j - i + 1), 0.0_wp, min(k - top(i:j), bottom(i:j) - k) >= 0)
    end do
  end subroutine add_layer
end module pyeos_rise
