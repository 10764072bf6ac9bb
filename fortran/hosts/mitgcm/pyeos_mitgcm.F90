!> What pyeos_hooks.F calls: the run's fit, on rows of points whose sea pressure is in Pa.
module pyeos_mitgcm
  use pyeos_constants, only: wp, max_block, dbar_per_pa
  use pyeos_selection, only: eos_teos48, teos48
  use pyeos_fit, only: rho_block, rho_slope_block
  use pyeos_host, only: fit, terms, choose_fit, lowest_sa
  implicit none
  private
  public :: pyeos_density, pyeos_slope

  character(len=*), parameter :: files(2) = (/"data.pyeos", "data      "/)

contains

  !> Density less rho_ref [kg/m3].
  subroutine pyeos_density(n, sa, ct, pa, rho_ref, anomaly)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), pa(n), rho_ref
    real(wp), intent(out) :: anomaly(n)
    real(wp), dimension(max_block) :: s, p, rho
    integer :: i, j, m

    call choose_fit(files, eos_teos48)
    do i = 1, n, max_block
      j = min(i + max_block - 1, n)
      m = j - i + 1
      p(:m) = dbar_per_pa*pa(i:j)
      if (terms == teos48) then  ! This fit takes any salinity, so the copy is saved
        call rho_block(fit, m, sa(i:j), ct(i:j), p, rho)
      else
        s(:m) = merge(0.0_wp, sa(i:j), sa(i:j) <= lowest_sa)
        call rho_block(fit, m, s, ct(i:j), p, rho)
      end if
      anomaly(i:j) = rho(:m) - rho_ref
    end do
  end subroutine pyeos_density

  !> The derivative of density in CT [kg/(m3 K)], or else in SA [kg2/(m3 g)].
  subroutine pyeos_slope(n, sa, ct, pa, in_ct, slope)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), pa(n)
    logical, intent(in) :: in_ct
    real(wp), intent(out) :: slope(n)
    real(wp), dimension(max_block) :: s, p
    integer :: i, j, m

    call choose_fit(files, eos_teos48)
    do i = 1, n, max_block
      j = min(i + max_block - 1, n)
      m = j - i + 1
      s(:m) = merge(0.0_wp, sa(i:j), sa(i:j) <= lowest_sa)
      p(:m) = dbar_per_pa*pa(i:j)
      call rho_slope_block(fit, m, s, ct(i:j), p, in_ct, slope(i:j))
    end do
  end subroutine pyeos_slope
end module pyeos_mitgcm
