!> The run's fit. MOM6 has no call that starts an equation of state, and its first call may be an
!> elemental one. So this function stands apart, where its callers can declare it pure: it reads
!> the namelist once, and always gives the same.
function pyeos_mom6_fit() result(eos)
  use pyeos, only: eos_t, eos_teos75
  use pyeos_host, only: fit, choose_fit
  implicit none
  type(eos_t) :: eos

  call choose_fit((/"input.nml"/), eos_teos75)
  eos = fit
end function pyeos_mom6_fit
