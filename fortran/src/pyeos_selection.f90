!> The choice of fit, and the status codes of the whole library.
module pyeos_selection
  use pyeos_type, only: eos_t, no_fit
  implicit none
  private
  public :: eos_t, no_fit, eos_select, eos_name, eos_message, fit_of, lower_case

  integer, parameter, public :: teos48 = 48, teos75 = 75

  !> For a host whose fit is fixed when it is compiled
  type(eos_t), parameter, public :: eos_teos48 = eos_t(teos48), eos_teos75 = eos_t(teos75)

  integer, parameter, public :: eos_success = 0
  integer, parameter, public :: eos_unknown_name = 1
  integer, parameter, public :: eos_missing_file = 2
  integer, parameter, public :: eos_unreadable_file = 3
  integer, parameter, public :: eos_missing_group = 4
  integer, parameter, public :: eos_missing_name = 5
  integer, parameter, public :: eos_bad_group = 6
  integer, parameter, public :: eos_repeated_name = 7
  integer, parameter, public :: eos_not_selected = 8
  integer, parameter, public :: eos_inverted_layer = 9
  integer, parameter, public :: eos_bad_arguments = 10
  integer, parameter, public :: eos_other_bits = 11
  integer, parameter, public :: eos_wrong_values = 12

contains

  !> Choose a fit by name, in any letter case.
  pure subroutine eos_select(eos, name, status)
    type(eos_t), intent(out) :: eos
    character(len=*), intent(in) :: name  !< "teos48" or "teos75"
    integer, intent(out) :: status        !< eos_success or eos_unknown_name

    status = eos_success
    select case (lower_case(adjustl(name)))
    case ("teos48")
      eos%fit = teos48
    case ("teos75")
      eos%fit = teos75
    case default
      eos%fit = no_fit
      status = eos_unknown_name
    end select
  end subroutine eos_select

  !> "teos48", "teos75", or "none" before a fit is chosen.
  pure function eos_name(eos) result(name)
    type(eos_t), intent(in) :: eos
    character(len=6) :: name

    name = "none"
    if (eos%fit == teos48) name = "teos48"
    if (eos%fit == teos75) name = "teos75"
  end function eos_name

  !> What a status means and how to mend it, padded with blanks.
  pure function eos_message(status) result(text)
    integer, intent(in) :: status
    character(len=160) :: text
    character(len=*), parameter :: names = "; valid names: 'teos48', 'teos75'"

    select case (status)
    case (eos_success)
      text = "success"
    case (eos_unknown_name)
      text = "unknown equation of state"//names
    case (eos_missing_file)
      text = "the namelist file does not exist; it must hold &pyeos_nml eos = NAME /"//names
    case (eos_unreadable_file)
      text = "the namelist file or unit cannot be read as plain text (ASCII or UTF-8)"//names
    case (eos_missing_group)
      text = "the namelist has no group &pyeos_nml; add &pyeos_nml eos = NAME /"//names
    case (eos_missing_name)
      text = "the group &pyeos_nml does not set eos"//names
    case (eos_bad_group)
      text = "the group &pyeos_nml must hold eos = NAME alone, and end with /"//names
    case (eos_repeated_name)
      text = "the namelist sets eos in &pyeos_nml more than once; keep one"//names
    case (eos_not_selected)
      text = "no fit is chosen; call eos_select or eos_read_namelist first"//names
    case (eos_inverted_layer)
      text = "a wet layer has negative thickness; order the layers from top to bottom"
    case (eos_bad_arguments)
      text = "optional arguments contradict each other, or a wet level is outside 1 to nk"
    case (eos_other_bits)
      text = "this build's last bits differ from others'; compile "// &
             "pyeos with -fno-fast-math -ffp-contract=off "// &
             "(gfortran, flang), or -fp-model source -no-fma (ifx)"
    case (eos_wrong_values)
      text = "this build ignores NaN or misses TEOS-10's check "// &
             "values; compile pyeos with -fno-fast-math (gfortran, "// &
             "flang), -fp-model source (ifx), or less optimisation"
    case default
      text = "not a status of pyeos"
    end select
  end function eos_message

  pure function fit_of(eos) result(fit)
    type(eos_t), intent(in) :: eos
    integer :: fit
    ! Also on a device

    fit = eos%fit
  end function fit_of

  pure function lower_case(text) result(lower)
    character(len=*), intent(in) :: text
    character(len=len(text)) :: lower
    integer :: i

    lower = text
    do i = 1, len(text)
      if (lge(text(i:i), "A") .and. lle(text(i:i), "Z")) lower(i:i) = achar(iachar(text(i:i)) + 32)
    end do
  end function lower_case
end module pyeos_selection
