!> Makes SA and CT of a file's salinity and temperature, in one pass that also counts them.
module pyeos_convert
  use pyeos_constants, only: wp, nan
  use pyeos_gibbs, only: ct_from_pt_block
  use pyeos_screen, only: i1
  implicit none
  private
  public :: convert_water

contains

  !> Both are NaN where a cell is not usable. Runs of such cells are not computed on.
  pure subroutine convert_water(n, usable, sal, temp, is_potential, sa, ct, known, fresh, slope)
    integer, intent(in) :: n
    integer(i1), intent(in) :: usable(n)  !< 1 or 0
    real(wp), intent(in) :: sal(n), temp(n)
    logical, intent(in) :: is_potential     !< Or else temp is copied
    real(wp), intent(out) :: sa(n), ct(n)
    integer, intent(out) :: known           !< The cells that have both
    integer, intent(out) :: fresh           !< The cells whose SA is 0
    real(wp), intent(in), optional :: slope(n)  !< SA over sal, if that is not 1; NaN if not usable
    integer, parameter :: run = 64
    integer :: i, j

    known = 0
    fresh = 0
    do i = 1, n, run
      j = min(i + (run - 1), n)
      if (maxval(usable(i:j)) == 0) then
        sa(i:j) = nan
        ct(i:j) = nan
        cycle
      end if
      if (present(slope)) then
        sa(i:j) = slope(i:j)*sal(i:j)
      else
        call keep_usable(j - i + 1, usable(i:j), sal(i:j), sa(i:j))
      end if
      if (is_potential) then
        call ct_from_pt_block(j - i + 1, sa(i:j), temp(i:j), ct(i:j))
      else
        call keep_usable(j - i + 1, usable(i:j), temp(i:j), ct(i:j))
      end if
      call tally(j - i + 1, sa(i:j), ct(i:j), known, fresh)
    end do
  end subroutine convert_water

  pure subroutine keep_usable(n, usable, values, kept)
    integer, intent(in) :: n
    integer(i1), intent(in) :: usable(n)
    real(wp), intent(in) :: values(n)
    real(wp), intent(out) :: kept(n)
    real(wp) :: x
    integer :: i

    do i = 1, n
      x = values(i)
      kept(i) = merge(x, nan, usable(i) /= 0)
    end do
  end subroutine keep_usable

  pure subroutine tally(n, sa, ct, known, fresh)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    integer, intent(inout) :: known, fresh
    integer :: i

    do i = 1, n
      known = known + merge(1, 0, sa(i) + ct(i) == sa(i) + ct(i))
      fresh = fresh + merge(1, 0, sa(i) == 0)
    end do
  end subroutine tally
end module pyeos_convert
