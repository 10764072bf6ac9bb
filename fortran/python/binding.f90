!> Turns Python's arguments into the library's: a fit's number, and arrays for single numbers.
module pyeos_binding
  use pyeos, only: eos_wp, eos_t, eos_teos48, eos_teos75
  implicit none (type, external)
  private
  public :: chosen, last_of_same

contains

  pure function chosen(fit) result(eos)
    integer, intent(in) :: fit  !< 48 or 75
    type(eos_t) :: eos

    eos = merge(eos_teos48, eos_teos75, fit == 48)
  end function chosen

  !> The end of the run of equal values that starts at `first`.
  pure function last_of_same(n, values, first) result(last)
    integer, intent(in) :: n, first
    real(eos_wp), intent(in) :: values(n)
    integer :: last

    last = n
    if (first == 1) then
      ! A count is vectorised, unlike a search, and nearly always the whole array is one number.
      if (count(values /= values(1)) == 0) return
    end if
    do last = first, n - 1
      if (values(last + 1) /= values(first)) exit
    end do
  end function last_of_same
end module pyeos_binding
