!> Chooses the run's fit. MOM6 has no call that starts an equation of state, and its first call may
!> be an elemental one. So this function has a global name, under which its callers can declare it
!> pure: it reads the namelist once, and always gives the same.
module pyeos_mom6_fit
  use, intrinsic :: iso_c_binding, only: c_int
  use pyeos, only: eos_teos75
  use pyeos_host, only: terms, choose_fit
  implicit none
  private
  public :: chosen_terms

contains

  function chosen_terms() result(number) bind(c, name="pyeos_mom6_terms")
    integer(c_int) :: number

    call choose_fit((/"input.nml"/), eos_teos75)
    number = terms
  end function chosen_terms
end module pyeos_mom6_fit
