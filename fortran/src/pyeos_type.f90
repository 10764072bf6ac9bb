!> The type eos_t. PSyclone 3.4 writes a module's constants before its types, so the constants of
!> this type are in another module, and its component cannot be private.
module pyeos_type
  implicit none
  private

  integer, parameter, public :: no_fit = 0

  !> An equation of state. Until eos_select or eos_read_namelist succeeds, its results are NaN.
  type, public :: eos_t
    integer :: fit = no_fit  !< Not for hosts, which use eos_select and eos_name
  end type eos_t
end module pyeos_type
