!> What follows from the density of a model's equation and its derivatives.
!>
!> Salinity and temperature [degC] are the equation's own, p is in dbar, and results are SI.
module pyeos_model_properties
  use pyeos_constants, only: wp, max_block
  use pyeos_model_equations, only: model_rho, model_first
  implicit none
  private
  public :: model_specvol, model_alpha, model_beta, model_rho_first

contains

  !> Specific volume [m3/kg].
  pure subroutine model_specvol(equation, n, sal, temp, p, v)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: v(n)
    integer :: i, j

    do i = 1, n, max_block
      j = min(i + (max_block - 1), n)
      call model_rho(equation, j - i + 1, sal(i:j), temp(i:j), p(i:j), v(i:j))
      v(i:j) = 1/v(i:j)
    end do
  end subroutine model_specvol

  !> Thermal expansion, -rho_t/rho [1/K].
  pure subroutine model_alpha(equation, n, sal, temp, p, alpha)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: alpha(n)
    real(wp), dimension(max_block) :: rho, rho_s, rho_t, rho_p
    integer :: i, m

    do i = 1, n, max_block
      m = min(max_block, n - i + 1)
      call model_first(equation, m, sal(i:), temp(i:), p(i:), rho, rho_s, rho_t, rho_p)
      alpha(i:i + m - 1) = -rho_t(:m)/rho(:m)
    end do
  end subroutine model_alpha

  !> Saline contraction, rho_s/rho [per unit of salinity].
  pure subroutine model_beta(equation, n, sal, temp, p, beta)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: beta(n)
    real(wp), dimension(max_block) :: rho, rho_s, rho_t, rho_p
    integer :: i, m

    do i = 1, n, max_block
      m = min(max_block, n - i + 1)
      call model_first(equation, m, sal(i:), temp(i:), p(i:), rho, rho_s, rho_t, rho_p)
      beta(i:i + m - 1) = rho_s(:m)/rho(:m)
    end do
  end subroutine model_beta

  !> The derivatives of density [kg/m3, per unit of salinity, per K and per Pa].
  pure subroutine model_rho_first(equation, n, sal, temp, p, rho_s, rho_t, rho_p)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: rho(max_block)
    integer :: i

    do i = 1, n, max_block
      call model_first(equation, min(max_block, n - i + 1), sal(i:), temp(i:), p(i:), rho, &
                       rho_s(i:), rho_t(i:), rho_p(i:))
    end do
  end subroutine model_rho_first
end module pyeos_model_properties
