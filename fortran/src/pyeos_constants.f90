!> The working precision and the constants of TEOS-10.
module pyeos_constants
  implicit none
  private

  integer, parameter, public :: wp = selected_real_kind(15, 307)

  !> The most points that a kernel takes at once, so that its scratch has a fixed size and stays
  !> in cache. A multiple of every vector width; not a power of two, whose rows share cache sets.
  integer, parameter, public :: max_block = 208

  real(wp), parameter, public :: cp0 = 3991.86795711963_wp  !< Potential enthalpy per CT [J/(kg K)]
  real(wp), parameter, public :: sso = 35.16504_wp          !< Standard Ocean salinity [g/kg]
  real(wp), parameter, public :: p0 = 101325.0_wp           !< One standard atmosphere [Pa]
  real(wp), parameter, public :: pa_per_dbar = 1.0e4_wp     !< [Pa/dbar]
  real(wp), parameter, public :: dbar_per_pa = 1.0e-4_wp    !< [dbar/Pa]
  real(wp), parameter, public :: mean_gravity = 9.7963_wp   !< Mean over the sea surface [m/s2]

  real(wp), parameter, public :: zeros(max_block) = 0.0_wp
  real(wp), parameter, public :: standard_sa(max_block) = sso

  ! Fortran 95 has no ieee_arithmetic. Storing these bit patterns raises no exception.
  integer, parameter :: i8 = selected_int_kind(18)
  real(wp), parameter, public :: nan = transfer(9221120237041090560_i8, 1.0_wp)
  real(wp), parameter, public :: infinity = transfer(9218868437227405312_i8, 1.0_wp)
end module pyeos_constants
