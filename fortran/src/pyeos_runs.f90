!> Cuts an array into the runs of wet points that kernels take.
module pyeos_runs
  use pyeos_constants, only: wp, max_block
  implicit none
  private
  public :: next_run, run_or_zero, is_set

contains

  !> Find the next run of at most max_block points where mask holds. Start with last = 0.
  pure subroutine next_run(n, first, last, mask)
    integer, intent(in) :: n
    integer, intent(out) :: first   !< 0 when no run is left
    integer, intent(inout) :: last  !< The end of the previous run, then of this one
    logical, intent(in), optional :: mask(n)
    integer :: i

    first = 0
    if (last >= n) return
    i = last + 1
    if (present(mask)) then
      do while (.not. mask(i))
        if (i == n) return
        i = i + 1
      end do
    end if
    first = i
    last = first + min(max_block - 1, n - first)
    if (.not. present(mask)) return
    do i = first + 1, last
      if (.not. mask(i)) exit
    end do
    last = i - 1
  end subroutine next_run

  !> One run of an optional array, which is zero if absent.
  pure subroutine run_or_zero(n, first, last, run, whole)
    integer, intent(in) :: n, first, last
    real(wp), intent(out) :: run(first:last)
    real(wp), intent(in), optional :: whole(n)

    if (present(whole)) then
      run = whole(first:last)
    else
      run = 0
    end if
  end subroutine run_or_zero

  pure function is_set(switch) result(set)
    logical, intent(in), optional :: switch
    logical :: set
    ! Also on a device

    set = .false.
    if (present(switch)) set = switch
  end function is_set
end module pyeos_runs
