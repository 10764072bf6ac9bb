! Written by tools/generate.py; change that, not this.

!> The public forms of the pointwise functions: elemental, and for arrays of any rank.
!>
!> Both do the same operations and give the same bits. An array routine has the units of its
!> elemental twin. Where its mask is false, inputs are not read and results are left alone.
module pyeos_points
  use pyeos_constants, only: wp, max_block
  use pyeos_selection, only: eos_t
  use pyeos_runs, only: next_run, run_or_zero, is_set
  use pyeos_fit, only: specvol_block, specvol_at, rho_block, rho_at, specvol_second_block, &
      enthalpy_diff_block, enthalpy_second_block, standard_specvol, standard_enthalpy, &
      rho_level_block
  use pyeos_properties, only: alpha_block, beta_block, alpha_on_beta_block, rho_alpha_beta_block, &
      specvol_alpha_beta_block, specvol_anom_standard_block, sigma_block, specvol_first_block, &
      rho_first_block, rho_second_block, sound_speed_block, kappa_block, cabbeling_block, &
      thermobaric_block, enthalpy_block, dynamic_enthalpy_block, enthalpy_first_block, &
      internal_energy_block, montgomery_potential_block
  use pyeos_inverses, only: sa_from_rho_block, ct_from_rho_block, ct_from_enthalpy_block, &
      ct_maxdensity_block
  use pyeos_heights, only: z_from_p_block, p_from_z_block, interface_height_block, grav_block, &
      nsquared_block
  implicit none
  private
  public :: eos_specvol, eos_specvol_array, eos_rho, eos_rho_array, eos_alpha, eos_alpha_array, &
      eos_beta, eos_beta_array, eos_alpha_on_beta, eos_alpha_on_beta_array, eos_rho_alpha_beta, &
      eos_rho_alpha_beta_array, eos_specvol_alpha_beta, eos_specvol_alpha_beta_array, &
      eos_specvol_anom_standard, eos_specvol_anom_standard_array, eos_sigma0, eos_sigma0_array, &
      eos_sigma1, eos_sigma1_array, eos_sigma2, eos_sigma2_array, eos_sigma3, eos_sigma3_array, &
      eos_sigma4, eos_sigma4_array, eos_specvol_first_derivatives, eos_specvol_first_array, &
      eos_specvol_second_derivatives, eos_specvol_second_array, eos_rho_first_derivatives, &
      eos_rho_first_derivatives_array, eos_rho_second_derivatives, eos_rho_second_array, &
      eos_sound_speed, eos_sound_speed_array, eos_kappa, eos_kappa_array, eos_cabbeling, &
      eos_cabbeling_array, eos_thermobaric, eos_thermobaric_array, eos_enthalpy, &
      eos_enthalpy_array, eos_dynamic_enthalpy, eos_dynamic_enthalpy_array, eos_enthalpy_diff, &
      eos_enthalpy_diff_array, eos_enthalpy_first_derivatives, eos_enthalpy_first_array, &
      eos_enthalpy_second_derivatives, eos_enthalpy_second_array, eos_internal_energy, &
      eos_internal_energy_array, eos_specvol_sso_0, eos_specvol_sso_0_array, eos_enthalpy_sso_0, &
      eos_enthalpy_sso_0_array, eos_sa_from_rho, eos_sa_from_rho_array, eos_ct_from_rho, &
      eos_ct_from_rho_array, eos_ct_from_enthalpy, eos_ct_from_enthalpy_array, eos_ct_maxdensity, &
      eos_ct_maxdensity_array, eos_montgomery_potential, eos_montgomery_potential_array, &
      eos_z_from_p, eos_z_from_p_array, eos_p_from_z, eos_p_from_z_array, eos_interface_height, &
      eos_interface_height_array, eos_grav, eos_grav_array, eos_nsquared, eos_nsquared_array, &
      eos_rho_level_array

contains

  !> Specific volume.
  elemental function eos_specvol(eos, sa, ct, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]

    v = specvol_at(eos, sa, ct, p)
  end function eos_specvol

  !> Specific volume, for n points.
  pure subroutine eos_specvol_array(eos, n, sa, ct, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), v(i:j))
    end do
  end subroutine eos_specvol_array

  !> In-situ density.
  elemental function eos_rho(eos, sa, ct, p) result(rho)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: rho  !< In-situ density [kg/m3]

    rho = rho_at(eos, sa, ct, p)
  end function eos_rho

  !> In-situ density, for n points.
  pure subroutine eos_rho_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), rho(i:j))
    end do
  end subroutine eos_rho_array

  !> Thermal expansion with respect to CT.
  elemental function eos_alpha(eos, sa, ct, p) result(alpha)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: alpha  !< Thermal expansion [1/K]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call alpha_block(eos, 1, x(1), x(2), x(3), y(1))
    alpha = y(1)
  end function eos_alpha

  !> Thermal expansion with respect to CT, for n points.
  pure subroutine eos_alpha_array(eos, n, sa, ct, p, alpha, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: alpha(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call alpha_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), alpha(i:j))
    end do
  end subroutine eos_alpha_array

  !> Saline contraction at constant CT.
  elemental function eos_beta(eos, sa, ct, p) result(beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: beta  !< Saline contraction [kg/g]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call beta_block(eos, 1, x(1), x(2), x(3), y(1))
    beta = y(1)
  end function eos_beta

  !> Saline contraction at constant CT, for n points.
  pure subroutine eos_beta_array(eos, n, sa, ct, p, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: beta(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call beta_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), beta(i:j))
    end do
  end subroutine eos_beta_array

  !> The ratio of alpha to beta.
  elemental function eos_alpha_on_beta(eos, sa, ct, p) result(ratio)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ratio  !< alpha/beta [g/(kg K)]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call alpha_on_beta_block(eos, 1, x(1), x(2), x(3), y(1))
    ratio = y(1)
  end function eos_alpha_on_beta

  !> The ratio of alpha to beta, for n points.
  pure subroutine eos_alpha_on_beta_array(eos, n, sa, ct, p, ratio, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: ratio(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call alpha_on_beta_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), ratio(i:j))
    end do
  end subroutine eos_alpha_on_beta_array

  !> Density, expansion and contraction.
  elemental subroutine eos_rho_alpha_beta(eos, sa, ct, p, rho, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    real(wp) :: x(3), y(3)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call rho_alpha_beta_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3))
    rho = y(1)
    alpha = y(2)
    beta = y(3)
  end subroutine eos_rho_alpha_beta

  !> Density, expansion and contraction, for n points.
  pure subroutine eos_rho_alpha_beta_array(eos, n, sa, ct, p, rho, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_alpha_beta_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), rho(i:j), alpha(i:j), &
          beta(i:j))
    end do
  end subroutine eos_rho_alpha_beta_array

  !> Specific volume, expansion and contraction.
  elemental subroutine eos_specvol_alpha_beta(eos, sa, ct, p, v, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v  !< Specific volume [m3/kg]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    real(wp) :: x(3), y(3)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call specvol_alpha_beta_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3))
    v = y(1)
    alpha = y(2)
    beta = y(3)
  end subroutine eos_specvol_alpha_beta

  !> Specific volume, expansion and contraction, for n points.
  pure subroutine eos_specvol_alpha_beta_array(eos, n, sa, ct, p, v, alpha, beta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v(n), alpha(n), beta(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_alpha_beta_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), v(i:j), alpha(i:j), &
          beta(i:j))
    end do
  end subroutine eos_specvol_alpha_beta_array

  !> Specific volume anomaly.
  elemental function eos_specvol_anom_standard(eos, sa, ct, p) result(delta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: delta  !< v less that of the Standard Ocean [m3/kg]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call specvol_anom_standard_block(eos, 1, x(1), x(2), x(3), y(1))
    delta = y(1)
  end function eos_specvol_anom_standard

  !> Specific volume anomaly, for n points.
  pure subroutine eos_specvol_anom_standard_array(eos, n, sa, ct, p, delta, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: delta(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_anom_standard_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), delta(i:j))
    end do
  end subroutine eos_specvol_anom_standard_array

  !> Potential density anomaly at 0 dbar.
  elemental function eos_sigma0(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = ct
    call sigma_block(eos, 1, x(1), x(2), 0.0_wp, y(1))
    sigma = y(1)
  end function eos_sigma0

  !> Potential density anomaly at 0 dbar, for n points.
  pure subroutine eos_sigma0_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sigma_block(eos, j - i + 1, sa(i:j), ct(i:j), 0.0_wp, sigma(i:j))
    end do
  end subroutine eos_sigma0_array

  !> Potential density anomaly at 1000 dbar.
  elemental function eos_sigma1(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = ct
    call sigma_block(eos, 1, x(1), x(2), 1000.0_wp, y(1))
    sigma = y(1)
  end function eos_sigma1

  !> Potential density anomaly at 1000 dbar, for n points.
  pure subroutine eos_sigma1_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sigma_block(eos, j - i + 1, sa(i:j), ct(i:j), 1000.0_wp, sigma(i:j))
    end do
  end subroutine eos_sigma1_array

  !> Potential density anomaly at 2000 dbar.
  elemental function eos_sigma2(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = ct
    call sigma_block(eos, 1, x(1), x(2), 2000.0_wp, y(1))
    sigma = y(1)
  end function eos_sigma2

  !> Potential density anomaly at 2000 dbar, for n points.
  pure subroutine eos_sigma2_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sigma_block(eos, j - i + 1, sa(i:j), ct(i:j), 2000.0_wp, sigma(i:j))
    end do
  end subroutine eos_sigma2_array

  !> Potential density anomaly at 3000 dbar.
  elemental function eos_sigma3(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = ct
    call sigma_block(eos, 1, x(1), x(2), 3000.0_wp, y(1))
    sigma = y(1)
  end function eos_sigma3

  !> Potential density anomaly at 3000 dbar, for n points.
  pure subroutine eos_sigma3_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sigma_block(eos, j - i + 1, sa(i:j), ct(i:j), 3000.0_wp, sigma(i:j))
    end do
  end subroutine eos_sigma3_array

  !> Potential density anomaly at 4000 dbar.
  elemental function eos_sigma4(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = ct
    call sigma_block(eos, 1, x(1), x(2), 4000.0_wp, y(1))
    sigma = y(1)
  end function eos_sigma4

  !> Potential density anomaly at 4000 dbar, for n points.
  pure subroutine eos_sigma4_array(eos, n, sa, ct, sigma, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: sigma(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sigma_block(eos, j - i + 1, sa(i:j), ct(i:j), 4000.0_wp, sigma(i:j))
    end do
  end subroutine eos_sigma4_array

  !> First derivatives of v.
  elemental subroutine eos_specvol_first_derivatives(eos, sa, ct, p, v_sa, v_ct, v_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa  !< [m3/g]
    real(wp), intent(out) :: v_ct  !< [m3/(kg K)]
    real(wp), intent(out) :: v_p  !< [m3/(kg Pa)]
    real(wp) :: x(3), y(3)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call specvol_first_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3))
    v_sa = y(1)
    v_ct = y(2)
    v_p = y(3)
  end subroutine eos_specvol_first_derivatives

  !> First derivatives of v, for n points.
  pure subroutine eos_specvol_first_array(eos, n, sa, ct, p, v_sa, v_ct, v_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa(n), v_ct(n), v_p(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_first_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), v_sa(i:j), v_ct(i:j), &
          v_p(i:j))
    end do
  end subroutine eos_specvol_first_array

  !> Second derivatives of v.
  elemental subroutine eos_specvol_second_derivatives(eos, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, &
      v_sa_p, v_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa_sa  !< [m3 kg/g2]
    real(wp), intent(out) :: v_sa_ct  !< [m3/(g K)]
    real(wp), intent(out) :: v_ct_ct  !< [m3/(kg K2)]
    real(wp), intent(out) :: v_sa_p  !< [m3/(g Pa)]
    real(wp), intent(out) :: v_ct_p  !< [m3/(kg K Pa)]
    real(wp) :: x(3), y(5)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call specvol_second_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3), y(4), y(5))
    v_sa_sa = y(1)
    v_sa_ct = y(2)
    v_ct_ct = y(3)
    v_sa_p = y(4)
    v_ct_p = y(5)
  end subroutine eos_specvol_second_derivatives

  !> Second derivatives of v, for n points.
  pure subroutine eos_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, &
      v_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: v_sa_sa(n), v_sa_ct(n), v_ct_ct(n), v_sa_p(n), v_ct_p(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_second_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), v_sa_sa(i:j), &
          v_sa_ct(i:j), v_ct_ct(i:j), v_sa_p(i:j), v_ct_p(i:j))
    end do
  end subroutine eos_specvol_second_array

  !> First derivatives of rho.
  elemental subroutine eos_rho_first_derivatives(eos, sa, ct, p, rho_sa, rho_ct, rho_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa  !< [kg2/(m3 g)]
    real(wp), intent(out) :: rho_ct  !< [kg/(m3 K)]
    real(wp), intent(out) :: rho_p  !< [kg/(m3 Pa)]
    real(wp) :: x(3), y(3)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call rho_first_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3))
    rho_sa = y(1)
    rho_ct = y(2)
    rho_p = y(3)
  end subroutine eos_rho_first_derivatives

  !> First derivatives of rho, for n points.
  pure subroutine eos_rho_first_derivatives_array(eos, n, sa, ct, p, rho_sa, rho_ct, rho_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa(n), rho_ct(n), rho_p(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_first_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), rho_sa(i:j), rho_ct(i:j), &
          rho_p(i:j))
    end do
  end subroutine eos_rho_first_derivatives_array

  !> Second derivatives of rho.
  elemental subroutine eos_rho_second_derivatives(eos, sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, &
      rho_sa_p, rho_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa_sa  !< [kg3/(m3 g2)]
    real(wp), intent(out) :: rho_sa_ct  !< [kg2/(m3 g K)]
    real(wp), intent(out) :: rho_ct_ct  !< [kg/(m3 K2)]
    real(wp), intent(out) :: rho_sa_p  !< [kg2/(m3 g Pa)]
    real(wp), intent(out) :: rho_ct_p  !< [kg/(m3 K Pa)]
    real(wp) :: x(3), y(5)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call rho_second_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3), y(4), y(5))
    rho_sa_sa = y(1)
    rho_sa_ct = y(2)
    rho_ct_ct = y(3)
    rho_sa_p = y(4)
    rho_ct_p = y(5)
  end subroutine eos_rho_second_derivatives

  !> Second derivatives of rho, for n points.
  pure subroutine eos_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, &
      rho_sa_p, rho_ct_p, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: rho_sa_sa(n), rho_sa_ct(n), rho_ct_ct(n), rho_sa_p(n), rho_ct_p(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_second_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), rho_sa_sa(i:j), &
          rho_sa_ct(i:j), rho_ct_ct(i:j), rho_sa_p(i:j), rho_ct_p(i:j))
    end do
  end subroutine eos_rho_second_array

  !> Sound speed.
  elemental function eos_sound_speed(eos, sa, ct, p) result(c)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: c  !< Sound speed [m/s]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call sound_speed_block(eos, 1, x(1), x(2), x(3), y(1))
    c = y(1)
  end function eos_sound_speed

  !> Sound speed, for n points.
  pure subroutine eos_sound_speed_array(eos, n, sa, ct, p, c, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: c(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sound_speed_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), c(i:j))
    end do
  end subroutine eos_sound_speed_array

  !> Isentropic compressibility.
  elemental function eos_kappa(eos, sa, ct, p) result(kappa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: kappa  !< Isentropic compressibility [1/Pa]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call kappa_block(eos, 1, x(1), x(2), x(3), y(1))
    kappa = y(1)
  end function eos_kappa

  !> Isentropic compressibility, for n points.
  pure subroutine eos_kappa_array(eos, n, sa, ct, p, kappa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: kappa(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call kappa_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), kappa(i:j))
    end do
  end subroutine eos_kappa_array

  !> Cabbeling coefficient.
  elemental function eos_cabbeling(eos, sa, ct, p) result(cabbeling)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: cabbeling  !< Cabbeling coefficient [1/K2]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call cabbeling_block(eos, 1, x(1), x(2), x(3), y(1))
    cabbeling = y(1)
  end function eos_cabbeling

  !> Cabbeling coefficient, for n points.
  pure subroutine eos_cabbeling_array(eos, n, sa, ct, p, cabbeling, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: cabbeling(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call cabbeling_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), cabbeling(i:j))
    end do
  end subroutine eos_cabbeling_array

  !> Thermobaric coefficient.
  elemental function eos_thermobaric(eos, sa, ct, p) result(thermobaric)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: thermobaric  !< Thermobaric coefficient [1/(K Pa)]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call thermobaric_block(eos, 1, x(1), x(2), x(3), y(1))
    thermobaric = y(1)
  end function eos_thermobaric

  !> Thermobaric coefficient, for n points.
  pure subroutine eos_thermobaric_array(eos, n, sa, ct, p, thermobaric, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: thermobaric(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call thermobaric_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), thermobaric(i:j))
    end do
  end subroutine eos_thermobaric_array

  !> Specific enthalpy.
  elemental function eos_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call enthalpy_block(eos, 1, x(1), x(2), x(3), y(1))
    h = y(1)
  end function eos_enthalpy

  !> Specific enthalpy, for n points.
  pure subroutine eos_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call enthalpy_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), h(i:j))
    end do
  end subroutine eos_enthalpy_array

  !> Enthalpy less potential enthalpy.
  elemental function eos_dynamic_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call dynamic_enthalpy_block(eos, 1, x(1), x(2), x(3), y(1))
    h = y(1)
  end function eos_dynamic_enthalpy

  !> Enthalpy less potential enthalpy, for n points.
  pure subroutine eos_dynamic_enthalpy_array(eos, n, sa, ct, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call dynamic_enthalpy_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), h(i:j))
    end do
  end subroutine eos_dynamic_enthalpy_array

  !> The difference of enthalpy between two pressures.
  elemental function eos_enthalpy_diff(eos, sa, ct, p_shallow, p_deep) result(dh)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_shallow  !< Sea pressure above [dbar]
    real(wp), intent(in) :: p_deep  !< Sea pressure below [dbar]
    real(wp) :: dh  !< h(p_deep) - h(p_shallow) [J/kg]
    real(wp) :: x(4), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p_shallow
    x(4) = p_deep
    call enthalpy_diff_block(eos, 1, x(1), x(2), x(3), x(4), y(1))
    dh = y(1)
  end function eos_enthalpy_diff

  !> The difference of enthalpy between two pressures, for n points.
  pure subroutine eos_enthalpy_diff_array(eos, n, sa, ct, p_shallow, p_deep, dh, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_shallow(n), p_deep(n)
    real(wp), intent(inout) :: dh(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call enthalpy_diff_block(eos, j - i + 1, sa(i:j), ct(i:j), p_shallow(i:j), p_deep(i:j), &
          dh(i:j))
    end do
  end subroutine eos_enthalpy_diff_array

  !> First derivatives of enthalpy.
  elemental subroutine eos_enthalpy_first_derivatives(eos, sa, ct, p, h_sa, h_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa  !< [J/g]
    real(wp), intent(out) :: h_ct  !< [J/(kg K)]
    real(wp) :: x(3), y(2)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call enthalpy_first_block(eos, 1, x(1), x(2), x(3), y(1), y(2))
    h_sa = y(1)
    h_ct = y(2)
  end subroutine eos_enthalpy_first_derivatives

  !> First derivatives of enthalpy, for n points.
  pure subroutine eos_enthalpy_first_array(eos, n, sa, ct, p, h_sa, h_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa(n), h_ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call enthalpy_first_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), h_sa(i:j), h_ct(i:j))
    end do
  end subroutine eos_enthalpy_first_array

  !> Second derivatives of enthalpy.
  elemental subroutine eos_enthalpy_second_derivatives(eos, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa_sa  !< [J kg/g2]
    real(wp), intent(out) :: h_sa_ct  !< [J/(g K)]
    real(wp), intent(out) :: h_ct_ct  !< [J/(kg K2)]
    real(wp) :: x(3), y(3)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call enthalpy_second_block(eos, 1, x(1), x(2), x(3), y(1), y(2), y(3))
    h_sa_sa = y(1)
    h_sa_ct = y(2)
    h_ct_ct = y(3)
  end subroutine eos_enthalpy_second_derivatives

  !> Second derivatives of enthalpy, for n points.
  pure subroutine eos_enthalpy_second_array(eos, n, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: h_sa_sa(n), h_sa_ct(n), h_ct_ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call enthalpy_second_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), h_sa_sa(i:j), &
          h_sa_ct(i:j), h_ct_ct(i:j))
    end do
  end subroutine eos_enthalpy_second_array

  !> Specific internal energy.
  elemental function eos_internal_energy(eos, sa, ct, p) result(u)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: u  !< [J/kg]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    call internal_energy_block(eos, 1, x(1), x(2), x(3), y(1))
    u = y(1)
  end function eos_internal_energy

  !> Specific internal energy, for n points.
  pure subroutine eos_internal_energy_array(eos, n, sa, ct, p, u, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: u(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call internal_energy_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), u(i:j))
    end do
  end subroutine eos_internal_energy_array

  !> Specific volume of the Standard Ocean.
  elemental function eos_specvol_sso_0(eos, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]
    real(wp) :: x(1), y(1)

    x(1) = p
    call standard_specvol(eos, 1, x(1), y(1))
    v = y(1)
  end function eos_specvol_sso_0

  !> Specific volume of the Standard Ocean, for n points.
  pure subroutine eos_specvol_sso_0_array(eos, n, p, v, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: v(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call standard_specvol(eos, j - i + 1, p(i:j), v(i:j))
    end do
  end subroutine eos_specvol_sso_0_array

  !> Enthalpy of the Standard Ocean.
  elemental function eos_enthalpy_sso_0(eos, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    real(wp) :: x(1), y(1)

    x(1) = p
    call standard_enthalpy(eos, 1, x(1), y(1))
    h = y(1)
  end function eos_enthalpy_sso_0

  !> Enthalpy of the Standard Ocean, for n points.
  pure subroutine eos_enthalpy_sso_0_array(eos, n, p, h, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n)
    real(wp), intent(inout) :: h(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call standard_enthalpy(eos, j - i + 1, p(i:j), h(i:j))
    end do
  end subroutine eos_enthalpy_sso_0_array

  !> SA from density; NaN outside 0 to 50 g/kg.
  elemental function eos_sa_from_rho(eos, rho, ct, p) result(sa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: sa  !< Absolute Salinity [g/kg]
    real(wp) :: x(3), y(1)

    x(1) = rho
    x(2) = ct
    x(3) = p
    call sa_from_rho_block(eos, 1, x(1), x(2), x(3), y(1))
    sa = y(1)
  end function eos_sa_from_rho

  !> SA from density; NaN outside 0 to 50 g/kg, for n points.
  pure subroutine eos_sa_from_rho_array(eos, n, rho, ct, p, sa, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), ct(n), p(n)
    real(wp), intent(inout) :: sa(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sa_from_rho_block(eos, j - i + 1, rho(i:j), ct(i:j), p(i:j), sa(i:j))
    end do
  end subroutine eos_sa_from_rho_array

  !> CT from density; NaN outside freezing to 40 degC.
  elemental subroutine eos_ct_from_rho(eos, rho, sa, p, ct, ct_multiple)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(out) :: ct_multiple  !< A colder root, if there is one [degC]
    real(wp) :: x(3), y(2)

    x(1) = rho
    x(2) = sa
    x(3) = p
    call ct_from_rho_block(eos, 1, x(1), x(2), x(3), y(1), y(2))
    ct = y(1)
    ct_multiple = y(2)
  end subroutine eos_ct_from_rho

  !> CT from density; NaN outside freezing to 40 degC, for n points.
  pure subroutine eos_ct_from_rho_array(eos, n, rho, sa, p, ct, ct_multiple, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: rho(n), sa(n), p(n)
    real(wp), intent(inout) :: ct(n), ct_multiple(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_from_rho_block(eos, j - i + 1, rho(i:j), sa(i:j), p(i:j), ct(i:j), ct_multiple(i:j))
    end do
  end subroutine eos_ct_from_rho_array

  !> CT from enthalpy; NaN outside 1 K below freezing to 40 degC.
  elemental function eos_ct_from_enthalpy(eos, sa, h, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: h  !< [J/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(wp) :: x(3), y(1)

    x(1) = sa
    x(2) = h
    x(3) = p
    call ct_from_enthalpy_block(eos, 1, x(1), x(2), x(3), y(1))
    ct = y(1)
  end function eos_ct_from_enthalpy

  !> CT from enthalpy; NaN outside 1 K below freezing to 40 degC, for n points.
  pure subroutine eos_ct_from_enthalpy_array(eos, n, sa, h, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), h(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_from_enthalpy_block(eos, j - i + 1, sa(i:j), h(i:j), p(i:j), ct(i:j))
    end do
  end subroutine eos_ct_from_enthalpy_array

  !> The CT of maximum density.
  elemental function eos_ct_maxdensity(eos, sa, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    real(wp) :: x(2), y(1)

    x(1) = sa
    x(2) = p
    call ct_maxdensity_block(eos, 1, x(1), x(2), y(1))
    ct = y(1)
  end function eos_ct_maxdensity

  !> The CT of maximum density, for n points.
  pure subroutine eos_ct_maxdensity_array(eos, n, sa, p, ct, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_maxdensity_block(eos, j - i + 1, sa(i:j), p(i:j), ct(i:j))
    end do
  end subroutine eos_ct_maxdensity_array

  !> Montgomery potential of a layer, from phi at any p in it.
  elemental function eos_montgomery_potential(eos, sa, ct, p, phi) result(m)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp) :: m  !< [m2/s2]
    real(wp) :: x(4), y(1)

    x(1) = sa
    x(2) = ct
    x(3) = p
    x(4) = phi
    call montgomery_potential_block(eos, 1, x(1), x(2), x(3), x(4), y(1))
    m = y(1)
  end function eos_montgomery_potential

  !> Montgomery potential of a layer, from phi at any p in it, for n points.
  pure subroutine eos_montgomery_potential_array(eos, n, sa, ct, p, phi, m, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), phi(n)
    real(wp), intent(inout) :: m(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call montgomery_potential_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), phi(i:j), m(i:j))
    end do
  end subroutine eos_montgomery_potential_array

  !> Height from sea pressure.
  elemental function eos_z_from_p(eos, p, lat, dyn_height, surface_geopotential, constant_gravity) &
      result(z)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(wp) :: x(4), y(1)

    x = 0
    x(1) = p
    x(2) = lat
    if (present(dyn_height)) x(3) = dyn_height
    if (present(surface_geopotential)) x(4) = surface_geopotential
    call z_from_p_block(eos, 1, x(1), x(2), x(3), x(4), is_set(constant_gravity), y(1))
    z = y(1)
  end function eos_z_from_p

  !> Height from sea pressure, for n points.
  pure subroutine eos_z_from_p_array(eos, n, p, lat, z, dyn_height, surface_geopotential, &
      constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: p(n), lat(n)
    real(wp), intent(inout) :: z(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    real(wp) :: dyn_height_run(max_block), surface_geopotential_run(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call run_or_zero(n, i, j, dyn_height_run, dyn_height)
      call run_or_zero(n, i, j, surface_geopotential_run, surface_geopotential)
      call z_from_p_block(eos, j - i + 1, p(i:j), lat(i:j), dyn_height_run, &
          surface_geopotential_run, is_set(constant_gravity), z(i:j))
    end do
  end subroutine eos_z_from_p_array

  !> Sea pressure from height.
  elemental function eos_p_from_z(eos, z, lat, dyn_height, surface_geopotential, constant_gravity) &
      result(p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: z  !< Height, positive up [m]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: p  !< Sea pressure [dbar]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(wp) :: x(4), y(1)

    x = 0
    x(1) = z
    x(2) = lat
    if (present(dyn_height)) x(3) = dyn_height
    if (present(surface_geopotential)) x(4) = surface_geopotential
    call p_from_z_block(eos, 1, x(1), x(2), x(3), x(4), is_set(constant_gravity), y(1))
    p = y(1)
  end function eos_p_from_z

  !> Sea pressure from height, for n points.
  pure subroutine eos_p_from_z_array(eos, n, z, lat, p, dyn_height, surface_geopotential, &
      constant_gravity, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: z(n), lat(n)
    real(wp), intent(inout) :: p(n)
    real(wp), intent(in), optional :: dyn_height(n), surface_geopotential(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    real(wp) :: dyn_height_run(max_block), surface_geopotential_run(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call run_or_zero(n, i, j, dyn_height_run, dyn_height)
      call run_or_zero(n, i, j, surface_geopotential_run, surface_geopotential)
      call p_from_z_block(eos, j - i + 1, z(i:j), lat(i:j), dyn_height_run, &
          surface_geopotential_run, is_set(constant_gravity), p(i:j))
    end do
  end subroutine eos_p_from_z_array

  !> Height from geopotential.
  elemental function eos_interface_height(phi, lat, constant_gravity) result(z)
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(wp) :: x(2), y(1)

    x(1) = phi
    x(2) = lat
    call interface_height_block(1, x(1), x(2), is_set(constant_gravity), y(1))
    z = y(1)
  end function eos_interface_height

  !> Height from geopotential, for n points.
  pure subroutine eos_interface_height_array(n, phi, lat, z, constant_gravity, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: phi(n), lat(n)
    real(wp), intent(inout) :: z(n)
    logical, intent(in), optional :: constant_gravity, mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call interface_height_block(j - i + 1, phi(i:j), lat(i:j), is_set(constant_gravity), z(i:j))
    end do
  end subroutine eos_interface_height_array

  !> Gravitational acceleration.
  elemental function eos_grav(eos, lat, p) result(g)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: g  !< [m/s2]
    real(wp) :: x(2), y(1)

    x(1) = lat
    x(2) = p
    call grav_block(eos, 1, x(1), x(2), y(1))
    g = y(1)
  end function eos_grav

  !> Gravitational acceleration, for n points.
  pure subroutine eos_grav_array(eos, n, lat, p, g, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: lat(n), p(n)
    real(wp), intent(inout) :: g(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call grav_block(eos, j - i + 1, lat(i:j), p(i:j), g(i:j))
    end do
  end subroutine eos_grav_array

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent.
  elemental subroutine eos_nsquared(eos, sa_shallow, ct_shallow, p_shallow, sa_deep, ct_deep, &
      p_deep, n2, p_mid, lat)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_shallow  !< Absolute Salinity above [g/kg]
    real(wp), intent(in) :: ct_shallow  !< Conservative Temperature above [degC]
    real(wp), intent(in) :: p_shallow  !< Sea pressure above [dbar]
    real(wp), intent(in) :: sa_deep  !< Absolute Salinity below [g/kg]
    real(wp), intent(in) :: ct_deep  !< Conservative Temperature below [degC]
    real(wp), intent(in) :: p_deep  !< Sea pressure below [dbar]
    real(wp), intent(out) :: n2  !< [1/s2]
    real(wp), intent(out) :: p_mid  !< The mean of the two pressures [dbar]
    real(wp), intent(in), optional :: lat  !< Latitude [degrees north]
    real(wp) :: x(7), y(2)

    x = 0
    x(1) = sa_shallow
    x(2) = ct_shallow
    x(3) = p_shallow
    x(4) = sa_deep
    x(5) = ct_deep
    x(6) = p_deep
    if (present(lat)) x(7) = lat
    call nsquared_block(eos, 1, x(1), x(2), x(3), x(4), x(5), x(6), x(7), present(lat), y(1), y(2))
    n2 = y(1)
    p_mid = y(2)
  end subroutine eos_nsquared

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent, for n points.
  pure subroutine eos_nsquared_array(eos, n, sa_shallow, ct_shallow, p_shallow, sa_deep, ct_deep, &
      p_deep, n2, p_mid, lat, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_shallow(n), ct_shallow(n), p_shallow(n), sa_deep(n), ct_deep(n), &
        p_deep(n)
    real(wp), intent(inout) :: n2(n), p_mid(n)
    real(wp), intent(in), optional :: lat(n)
    logical, intent(in), optional :: mask(n)
    real(wp) :: lat_run(max_block)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call run_or_zero(n, i, j, lat_run, lat)
      call nsquared_block(eos, j - i + 1, sa_shallow(i:j), ct_shallow(i:j), p_shallow(i:j), &
          sa_deep(i:j), ct_deep(i:j), p_deep(i:j), lat_run, present(lat), n2(i:j), p_mid(i:j))
    end do
  end subroutine eos_nsquared_array

  !> In-situ density at one pressure, with eos_rho's bits, for n points.
  pure subroutine eos_rho_level_array(eos, n, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p
    real(wp), intent(inout) :: rho(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_level_block(eos, j - i + 1, sa(i:j), ct(i:j), p, rho(i:j))
    end do
  end subroutine eos_rho_level_array
end module pyeos_points
