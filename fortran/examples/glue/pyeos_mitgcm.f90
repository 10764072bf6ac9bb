! Glue for MITgcm: external routines that fixed-form code calls without a module. They take the
! model's order and units: CT [degC], SA [g/kg], sea pressure [Pa]. docs/linking.md has the recipe.
!
! A level is (ni, nj), halos included; i1:i2 and j1:j2 count from its first interior point.

!> In-situ density less rho_ref [kg/m3], on part of a level.
subroutine pyeos_level_rho(ni, nj, halo_i, halo_j, i1, i2, j1, j2, ct, sa, pa, rho_ref, anomaly)
  use pyeos, only: wp => eos_wp, eos_teos48, eos_rho_array
  implicit none (type, external)
  integer, intent(in) :: ni, nj, halo_i, halo_j, i1, i2, j1, j2
  real(wp), intent(in), dimension(1 - halo_i:ni - halo_i, 1 - halo_j:nj - halo_j) :: ct, sa, pa
  real(wp), intent(in) :: rho_ref
  real(wp), intent(inout) :: anomaly(1 - halo_i:ni - halo_i, 1 - halo_j:nj - halo_j)
  real(wp) :: p(i1:i2)
  integer :: j

  do j = j1, j2
    p = 1.0e-4_wp*pa(i1:i2, j)
    call eos_rho_array(eos_teos48, size(p), sa(i1:i2, j), ct(i1:i2, j), p, anomaly(i1:i2, j))
    anomaly(i1:i2, j) = anomaly(i1:i2, j) - rho_ref
  end do
end subroutine pyeos_level_rho

!> The derivative of density in CT [kg/(m3 K)] if in_ct, else in SA [kg2/(m3 g)].
subroutine pyeos_level_slope(ni, nj, halo_i, halo_j, i1, i2, j1, j2, ct, sa, pa, in_ct, slope)
  use pyeos, only: wp => eos_wp, eos_teos48, eos_rho_first_derivatives_array
  implicit none (type, external)
  integer, intent(in) :: ni, nj, halo_i, halo_j, i1, i2, j1, j2
  real(wp), intent(in), dimension(1 - halo_i:ni - halo_i, 1 - halo_j:nj - halo_j) :: ct, sa, pa
  logical, intent(in) :: in_ct
  real(wp), intent(inout) :: slope(1 - halo_i:ni - halo_i, 1 - halo_j:nj - halo_j)
  real(wp), dimension(i1:i2) :: p, rho_sa, rho_ct, rho_p
  integer :: j

  do j = j1, j2
    p = 1.0e-4_wp*pa(i1:i2, j)
    call eos_rho_first_derivatives_array(eos_teos48, size(p), sa(i1:i2, j), ct(i1:i2, j), p, &
                                         rho_sa, rho_ct, rho_p)
    slope(i1:i2, j) = merge(rho_ct, rho_sa, in_ct)
  end do
end subroutine pyeos_level_slope

!> In-situ density [kg/m3] at one point.
subroutine pyeos_point_rho(ct, sa, pa, rho)
  use pyeos, only: wp => eos_wp, eos_teos48, eos_rho
  implicit none (type, external)
  real(wp), intent(in) :: ct, sa, pa
  real(wp), intent(out) :: rho

  rho = eos_rho(eos_teos48, sa, ct, 1.0e-4_wp*pa)
end subroutine pyeos_point_rho
