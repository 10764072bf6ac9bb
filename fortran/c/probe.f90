!> The builds compile this to see whether the compiler can have the C interface, which passes NULL
!> for an absent array, as Fortran 2018 allows, and counts in C's int.
module pyeos_probe
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none (type, external)
  private
  public :: from_c

contains

  subroutine from_c(k) bind(c)
    integer(c_int), intent(inout), optional :: k(1)

    call in_fortran(k)
  end subroutine from_c

  subroutine in_fortran(k)
    integer, intent(inout), optional :: k(1)

    if (present(k)) k = 0
  end subroutine in_fortran
end module pyeos_probe
