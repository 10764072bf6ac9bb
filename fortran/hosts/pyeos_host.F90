!> The fit of a model's run. The model has no place for it, so it is kept here.
module pyeos_host
  use pyeos, only: eos_t, eos_read_namelist, eos_name, eos_message, eos_success, &
                   eos_missing_file, eos_missing_group, eos_other_bits
  use pyeos_check, only: check_points
  use pyeos_constants, only: wp
  use pyeos_host_spelling, only: stray_choice, line_length
  use pyeos_selection, only: fit_of, no_fit
  use pyeos_teos75_table, only: sa_offset
  implicit none
  private
  public :: choose_fit

  !> The 75-term fit takes the root of SA less this [g/kg]. From here down, where a model's mark
  !> for land may lie, the hooks count SA as 0, as the 48-term fit does for any negative SA.
  real(wp), parameter, public :: lowest_sa = -sa_offset

  type(eos_t), public, save :: fit
  integer, public, save :: terms = no_fit  !< Of that fit, once it is chosen

contains

  !> On the first call, take the fit from the first file that has &pyeos_nml, or the model's own.
  subroutine choose_fit(files, own)
    character(len=*), intent(in) :: files(:)
    type(eos_t), intent(in) :: own

    if (terms /= no_fit) return
    !$omp critical (pyeos_choice)
    if (terms == no_fit) fit = checked_fit(files, own)
    !$omp flush
    terms = fit_of(fit)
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
      if (status == eos_missing_group) then
        call refuse_stray_choice(trim(files(k)))
      else if (status /= eos_missing_file) then
        call fail(files(k), eos_message(status))
      end if
      eos = own
    end do
    ! The hooks call no routine that looks for NaN, so a build that ignores NaN may still run.
    call check_points(eos, status)
    if (status /= eos_success .and. status /= eos_other_bits) then
      call fail("this build", eos_message(status))
    end if
    print "(2a)", "pyeos: the equation of state is ", eos_name(eos)
    if (status == eos_other_bits) print "(2a)", "pyeos: ", trim(eos_message(status))
  end function checked_fit

  subroutine refuse_stray_choice(file)
    character(len=*), intent(in) :: file
    character(len=line_length) :: line

    line = stray_choice(file, for_pyeos_alone=index(file, "pyeos") > 0)
    if (line == "") return
    print "(4a)", "pyeos: ", file, ": cannot use the line: ", trim(adjustl(line))
    call fail(file, eos_message(eos_missing_group))
  end subroutine refuse_stray_choice

  subroutine fail(subject, message)
    character(len=*), intent(in) :: subject, message

    print "(4a)", "pyeos: ", trim(subject), ": ", trim(message)
    stop 1
  end subroutine fail
end module pyeos_host
