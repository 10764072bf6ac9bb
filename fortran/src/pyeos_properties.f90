!> What follows from specific volume and its integrals, for either fit.
!>
!> Kernels of at most max_block points. pyeos_points gives each its public forms and its units.
module pyeos_properties
  use pyeos_constants, only: wp, max_block, cp0, p0, pa_per_dbar, zeros
  use pyeos_selection, only: eos_t
  use pyeos_fit, only: specvol_block, rho_block, rho_level_block, &
      specvol_sa_ct, specvol_sa_ct_p, specvol_p, specvol_second_block, &
      enthalpy_diff_block, dynamic_enthalpy_first, standard_specvol
  implicit none
  private
  public :: specvol_alpha_beta_block, rho_alpha_beta_block, alpha_block, beta_block
  public :: alpha_on_beta_block, specvol_anom_standard_block, specvol_first_block
  public :: rho_first_block, rho_second_block, sound_speed_block, kappa_block, cabbeling_block
  public :: thermobaric_block, dynamic_enthalpy_block, enthalpy_block, enthalpy_first_block
  public :: internal_energy_block, montgomery_potential_block, sigma_block
  public :: specvol_anomaly_block, rho_anomaly_block

contains

  !> alpha = v_CT/v and beta = -v_SA/v.
  pure subroutine specvol_alpha_beta_block(eos, n, sa, ct, p, v, alpha, beta)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v(n), alpha(n), beta(n)
    real(wp), dimension(max_block) :: rho, v_sa, v_ct

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    alpha = v_ct(:n)*rho(:n)
    beta = -v_sa(:n)*rho(:n)
  end subroutine specvol_alpha_beta_block

  !> As specvol_alpha_beta_block, with rho = 1/v.
  pure subroutine rho_alpha_beta_block(eos, n, sa, ct, p, rho, alpha, beta)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho(n), alpha(n), beta(n)
    real(wp), dimension(max_block) :: v, v_sa, v_ct

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    alpha = v_ct(:n)*rho
    beta = -v_sa(:n)*rho
  end subroutine rho_alpha_beta_block

  !> Thermal expansion alone.
  pure subroutine alpha_block(eos, n, sa, ct, p, alpha)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: alpha(n)
    real(wp), dimension(max_block) :: rho, beta

    call rho_alpha_beta_block(eos, n, sa, ct, p, rho, alpha, beta)
  end subroutine alpha_block

  !> Saline contraction alone.
  pure subroutine beta_block(eos, n, sa, ct, p, beta)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: beta(n)
    real(wp), dimension(max_block) :: rho, alpha

    call rho_alpha_beta_block(eos, n, sa, ct, p, rho, alpha, beta)
  end subroutine beta_block

  !> alpha/beta = -v_CT/v_SA.
  pure subroutine alpha_on_beta_block(eos, n, sa, ct, p, ratio)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: ratio(n)
    real(wp), dimension(max_block) :: v, rho, v_sa, v_ct

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    ratio = -v_ct(:n)/v_sa(:n)
  end subroutine alpha_on_beta_block

  !> delta = v(SA, CT, p) - v(SSO, 0 degC, p).
  pure subroutine specvol_anom_standard_block(eos, n, sa, ct, p, delta)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: delta(n)
    real(wp), dimension(max_block) :: v_standard

    call specvol_block(eos, n, sa, ct, p, delta)
    call standard_specvol(eos, n, p, v_standard)
    delta = delta - v_standard(:n)
  end subroutine specvol_anom_standard_block

  !> v less a constant, which keeps its digits when it is then rounded to single precision.
  pure subroutine specvol_anomaly_block(eos, n, sa, ct, p, v_ref, anomaly)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), v_ref
    real(wp), intent(out) :: anomaly(n)

    call specvol_block(eos, n, sa, ct, p, anomaly)
    anomaly = anomaly - v_ref
  end subroutine specvol_anomaly_block

  !> As specvol_anomaly_block, for density.
  pure subroutine rho_anomaly_block(eos, n, sa, ct, p, rho_ref, anomaly)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), rho_ref
    real(wp), intent(out) :: anomaly(n)

    call rho_block(eos, n, sa, ct, p, anomaly)
    anomaly = anomaly - rho_ref
  end subroutine rho_anomaly_block

  !> The three first derivatives of v.
  pure subroutine specvol_first_block(eos, n, sa, ct, p, v_sa, v_ct, v_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: v_sa(n), v_ct(n), v_p(n)
    real(wp), dimension(max_block) :: v, rho

    call specvol_sa_ct_p(eos, n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
  end subroutine specvol_first_block

  !> rho_x = -rho**2 v_x.
  pure subroutine rho_first_block(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho_sa(n), rho_ct(n), rho_p(n)
    real(wp), dimension(max_block) :: v, rho, v_sa, v_ct, v_p, factor

    call specvol_sa_ct_p(eos, n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    factor(:n) = -rho(:n)*rho(:n)
    rho_sa = factor(:n)*v_sa(:n)
    rho_ct = factor(:n)*v_ct(:n)
    rho_p = factor(:n)*v_p(:n)
  end subroutine rho_first_block

  !> rho_xy = rho**2 (2 rho v_x v_y - v_xy).
  pure subroutine rho_second_block(eos, n, sa, ct, p, &
                                   rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: rho_sa_sa(n), rho_sa_ct(n), rho_ct_ct(n), rho_sa_p(n), rho_ct_p(n)
    real(wp), dimension(max_block) :: rho, v, v_sa, v_ct, v_p
    real(wp), dimension(max_block) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p

    call specvol_sa_ct_p(eos, n, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    call specvol_second_block(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    rho_sa_sa = rho_xy(rho(:n), v_sa(:n), v_sa(:n), v_sa_sa(:n))
    rho_sa_ct = rho_xy(rho(:n), v_sa(:n), v_ct(:n), v_sa_ct(:n))
    rho_ct_ct = rho_xy(rho(:n), v_ct(:n), v_ct(:n), v_ct_ct(:n))
    rho_sa_p = rho_xy(rho(:n), v_sa(:n), v_p(:n), v_sa_p(:n))
    rho_ct_p = rho_xy(rho(:n), v_ct(:n), v_p(:n), v_ct_p(:n))
  end subroutine rho_second_block

  !> c = v/sqrt(-v_P).
  pure subroutine sound_speed_block(eos, n, sa, ct, p, c)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: c(n)
    real(wp), dimension(max_block) :: v, v_p

    call specvol_p(eos, n, sa, ct, p, v, v_p)
    c = v(:n)/sqrt(-v_p(:n))
  end subroutine sound_speed_block

  !> Isentropic compressibility, kappa = -v_P/v.
  pure subroutine kappa_block(eos, n, sa, ct, p, kappa)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: kappa(n)
    real(wp), dimension(max_block) :: v, v_p

    call specvol_p(eos, n, sa, ct, p, v, v_p)
    kappa = -v_p(:n)/v(:n)
  end subroutine kappa_block

  !> (v_CT_CT + 2 r v_SA_CT + r**2 v_SA_SA)/v, with r = alpha/beta.
  pure subroutine cabbeling_block(eos, n, sa, ct, p, cabbeling)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: cabbeling(n)
    real(wp), dimension(max_block) :: r, v, rho, v_sa, v_ct
    real(wp), dimension(max_block) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_block(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    r(:n) = -v_ct(:n)/v_sa(:n)
    cabbeling = (v_ct_ct(:n) + r(:n)*(2*v_sa_ct(:n) + r(:n)*v_sa_sa(:n)))*rho(:n)
  end subroutine cabbeling_block

  !> (v_CT_P + r v_SA_P)/v, with r = alpha/beta.
  pure subroutine thermobaric_block(eos, n, sa, ct, p, thermobaric)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: thermobaric(n)
    real(wp), dimension(max_block) :: v, rho, v_sa, v_ct
    real(wp), dimension(max_block) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p

    call specvol_sa_ct(eos, n, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_block(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    thermobaric = (v_ct_p(:n) - (v_ct(:n)/v_sa(:n))*v_sa_p(:n))*rho(:n)
  end subroutine thermobaric_block

  !> The integral of v from the surface.
  pure subroutine dynamic_enthalpy_block(eos, n, sa, ct, p, h)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h(n)

    call enthalpy_diff_block(eos, n, sa, ct, zeros, p, h)
  end subroutine dynamic_enthalpy_block

  !> h = cp0 CT + dynamic enthalpy.
  pure subroutine enthalpy_block(eos, n, sa, ct, p, h)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h(n)

    call dynamic_enthalpy_block(eos, n, sa, ct, p, h)
    h = cp0*ct + h
  end subroutine enthalpy_block

  !> The derivatives of h in SA and CT.
  pure subroutine enthalpy_first_block(eos, n, sa, ct, p, h_sa, h_ct)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: h_sa(n), h_ct(n)

    call dynamic_enthalpy_first(eos, n, sa, ct, p, h_sa, h_ct)
    h_ct = cp0 + h_ct
  end subroutine enthalpy_first_block

  !> u = h - (P + P0) v.
  pure subroutine internal_energy_block(eos, n, sa, ct, p, u)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(out) :: u(n)
    real(wp), dimension(max_block) :: v

    call enthalpy_block(eos, n, sa, ct, p, u)
    call specvol_block(eos, n, sa, ct, p, v)
    u = u - (pa_per_dbar*p + p0)*v(:n)
  end subroutine internal_energy_block

  !> M = geopotential + dynamic enthalpy, both at one pressure anywhere in a layer.
  pure subroutine montgomery_potential_block(eos, n, sa, ct, p, phi, m)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), phi(n)
    real(wp), intent(out) :: m(n)

    call dynamic_enthalpy_block(eos, n, sa, ct, p, m)
    m = phi + m
  end subroutine montgomery_potential_block

  !> Potential density less 1000 kg/m3.
  pure subroutine sigma_block(eos, n, sa, ct, p_ref, sigma)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_ref
    real(wp), intent(out) :: sigma(n)

    call rho_level_block(eos, n, sa, ct, p_ref, sigma)
    sigma = sigma - 1000
  end subroutine sigma_block

  elemental function rho_xy(rho, v_x, v_y, v_xy) result(y)
    real(wp), intent(in) :: rho, v_x, v_y, v_xy
    real(wp) :: y

    y = (rho*rho)*((2*rho)*(v_x*v_y) - v_xy)
  end function rho_xy
end module pyeos_properties
