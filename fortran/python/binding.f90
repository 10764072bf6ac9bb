!> Turns the number by which Python names a fit into an eos_t.
module pyeos_binding
  use pyeos, only: eos_t, eos_select
  implicit none (type, external)
  private
  public :: chosen

contains

  pure function chosen(fit) result(eos)
    integer, intent(in) :: fit  !< 48 or 75
    type(eos_t) :: eos
    integer :: status

    call eos_select(eos, merge("teos48", "teos75", fit == 48), status)
  end function chosen
end module pyeos_binding
