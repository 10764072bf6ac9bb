!> The fit of a model's run. The model has no place for it, so it is kept here.
module pyeos_host
  use pyeos, only: eos_t, eos_read_namelist, eos_selfcheck, eos_name, eos_message, eos_success, &
                   eos_missing_file, eos_missing_group, eos_other_bits
  implicit none
  private
  public :: choose_fit

  type(eos_t), public, save :: fit
  logical, save :: chosen = .false.

contains

  !> On the first call, take the fit from the first file that has &pyeos_nml, or the model's own.
  subroutine choose_fit(files, own)
    character(len=*), intent(in) :: files(:)
    type(eos_t), intent(in) :: own

    if (chosen) return
    !$omp critical (pyeos_choice)
    if (.not. chosen) fit = checked_fit(files, own)
    !$omp flush
    chosen = .true.
    !$omp end critical (pyeos_choice)
  end subroutine choose_fit

  function checked_fit(files, own) result(eos)
    character(len=*), intent(in) :: files(:)
    type(eos_t), intent(in) :: own
    type(eos_t) :: eos
    integer :: k, status

    do k = 1, size(files)
      call eos_read_namelist(eos, trim(files(k)), status)
      if (status == eos_success) exit
      if (status /= eos_missing_file .and. status /= eos_missing_group) call fail(files(k), status)
      eos = own
    end do
    call eos_selfcheck(eos, status)
    if (status /= eos_success .and. status /= eos_other_bits) call fail("this build", status)
    print "(2a)", "pyeos: the equation of state is ", eos_name(eos)
    if (status == eos_other_bits) print "(2a)", "pyeos: ", trim(eos_message(status))
  end function checked_fit

  subroutine fail(subject, status)
    character(len=*), intent(in) :: subject
    integer, intent(in) :: status

    print "(4a)", "pyeos: ", trim(subject), ": ", trim(eos_message(status))
    stop 1
  end subroutine fail
end module pyeos_host
