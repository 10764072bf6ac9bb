!> Turns the number by which Python names a fit into an eos_t.
module pyeos_binding
  use pyeos, only: eos_t, eos_teos48, eos_teos75
  implicit none (type, external)
  private
  public :: chosen

contains

  pure function chosen(fit) result(eos)
    integer, intent(in) :: fit  !< 48 or 75
    type(eos_t) :: eos

    eos = merge(eos_teos48, eos_teos75, fit == 48)
  end function chosen
end module pyeos_binding
