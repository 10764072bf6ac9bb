!> Prints what eos_selfcheck says of each fit.
program selfcheck
  use pyeos, only: eos_teos48, eos_teos75, eos_selfcheck, eos_message
  implicit none (type, external)

  integer :: status

  call eos_selfcheck(eos_teos48, status)
  print "(a)", trim(eos_message(status))
  call eos_selfcheck(eos_teos75, status)
  print "(a)", trim(eos_message(status))
end program selfcheck
