!> Prints the fit, status and message for each file named, read by path and from a host's open unit.
program read_namelists
  use pyeos, only: eos_t, eos_read_namelist, eos_name, eos_message
  implicit none (type, external)

  type(eos_t) :: eos, again
  character(len=512) :: path, expected, next
  integer :: k, status, other, io, expected_io
  logical :: opened

  do k = 1, command_argument_count()
    call get_command_argument(k, path)
    call eos_read_namelist(eos, path, status)
    print "(a, 1x, i0, 1x, a)", eos_name(eos), status, trim(eos_message(status))
    inquire (file=path, opened=opened)
    if (opened) error stop "the file was left open"

    open (999, file=path, status="old", action="read", iostat=io)
    if (io /= 0) cycle
    expected = ""
    next = ""
    read (999, "(/a)", iostat=expected_io) expected
    if (expected_io /= 0) expected = ""
    rewind (999)
    read (999, "(a)", iostat=io)
    if (io > 0) error stop "the file cannot be read"
    call eos_read_namelist(again, 999, other)
    if (other /= status .or. eos_name(again) /= eos_name(eos)) error stop "a unit reads otherwise"
    call eos_read_namelist(again, path, other)
    if (other /= status .or. eos_name(again) /= eos_name(eos)) error stop "an open file differs"
    read (999, "(a)", iostat=io) next
    if (next /= expected .or. (io == 0 .neqv. expected_io == 0)) error stop "the unit has moved"
    close (999)
  end do
  call eos_read_namelist(eos, 999, status)
  if (status == 0) error stop "a closed unit was read"
end program read_namelists
