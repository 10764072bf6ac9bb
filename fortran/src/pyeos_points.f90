! Written by tools/generate.py; change that, not this.

!> The public forms of the pointwise functions: elemental, and for arrays of any rank.
!>
!> Both do the same operations and give the same bits. An array routine has the units of its
!> elemental twin. Where its mask is false, inputs are not read and results are left alone.
module pyeos_points
  use pyeos_constants, only: wp, max_block
  use pyeos_selection, only: eos_t
  use pyeos_runs, only: next_run, run_or_zero, is_set
  use pyeos_fit, only: specvol_block, rho_block, specvol_second_block, &
      enthalpy_diff_block, enthalpy_second_block, standard_specvol, &
      standard_enthalpy, rho_level_block, pressure_coefficients, rho_from
  use pyeos_properties, only: alpha_block, beta_block, &
      alpha_on_beta_block, rho_alpha_beta_block, &
      specvol_alpha_beta_block, specvol_anom_standard_block, &
      sigma_block, specvol_anomaly_block, rho_anomaly_block, &
      specvol_first_block, rho_first_block, rho_second_block, &
      sound_speed_block, kappa_block, cabbeling_block, &
      thermobaric_block, enthalpy_block, dynamic_enthalpy_block, &
      enthalpy_first_block, internal_energy_block, &
      montgomery_potential_block
  use pyeos_layers, only: layer_specvol_block, &
      linear_layer_specvol_block, layer_rho_block, linear_layer_rho_block
  use pyeos_inverses, only: sa_from_rho_block, ct_from_rho_block, &
      ct_from_enthalpy_block, ct_maxdensity_block
  use pyeos_heights, only: z_from_p_block, p_from_z_block, &
      interface_height_block, grav_block, nsquared_block
  use pyeos_water, only: ct_from_pt_block, pt_from_ct_block, &
      ct_from_t_block, t_from_ct_block, pt0_from_t_block, &
      ct_freezing_poly_block, t_freezing_poly_block, sr_from_sp_block, &
      sp_from_sr_block
  use pyeos_elemental, only: eos_specvol, eos_rho, eos_alpha, eos_beta, &
      eos_alpha_on_beta, eos_rho_alpha_beta, eos_specvol_alpha_beta, &
      eos_specvol_anom_standard, eos_sigma0, eos_sigma1, eos_sigma2, &
      eos_sigma3, eos_sigma4, eos_specvol_anomaly, eos_layer_specvol, &
      eos_linear_layer_specvol, eos_rho_anomaly, eos_layer_rho, &
      eos_linear_layer_rho, eos_specvol_first_derivatives, &
      eos_specvol_second_derivatives, eos_rho_first_derivatives, &
      eos_rho_second_derivatives, eos_sound_speed, eos_kappa, &
      eos_cabbeling, eos_thermobaric, eos_enthalpy, &
      eos_dynamic_enthalpy, eos_enthalpy_diff, &
      eos_enthalpy_first_derivatives, eos_enthalpy_second_derivatives, &
      eos_internal_energy, eos_specvol_sso_0, eos_enthalpy_sso_0, &
      eos_sa_from_rho
  use pyeos_elemental, only: eos_ct_from_rho, eos_ct_from_enthalpy, &
      eos_ct_maxdensity, eos_montgomery_potential, eos_z_from_p, &
      eos_p_from_z, eos_interface_height, eos_grav, eos_nsquared, &
      eos_ct_from_pt, eos_pt_from_ct, eos_ct_from_t, eos_t_from_ct, &
      eos_pt0_from_t, eos_ct_freezing_poly, eos_t_freezing_poly, &
      eos_sr_from_sp, eos_sp_from_sr
  implicit none
  private
  public :: eos_specvol, eos_rho, eos_alpha, eos_beta, &
      eos_alpha_on_beta, eos_rho_alpha_beta, eos_specvol_alpha_beta, &
      eos_specvol_anom_standard, eos_sigma0, eos_sigma1, eos_sigma2, &
      eos_sigma3, eos_sigma4, eos_specvol_anomaly, eos_layer_specvol, &
      eos_linear_layer_specvol, eos_rho_anomaly, eos_layer_rho, &
      eos_linear_layer_rho, eos_specvol_first_derivatives, &
      eos_specvol_second_derivatives, eos_rho_first_derivatives, &
      eos_rho_second_derivatives, eos_sound_speed, eos_kappa, &
      eos_cabbeling, eos_thermobaric, eos_enthalpy, &
      eos_dynamic_enthalpy, eos_enthalpy_diff, &
      eos_enthalpy_first_derivatives, eos_enthalpy_second_derivatives, &
      eos_internal_energy, eos_specvol_sso_0, eos_enthalpy_sso_0, &
      eos_sa_from_rho
  public :: eos_ct_from_rho, eos_ct_from_enthalpy, eos_ct_maxdensity, &
      eos_montgomery_potential, eos_z_from_p, eos_p_from_z, &
      eos_interface_height, eos_grav, eos_nsquared, eos_ct_from_pt, &
      eos_pt_from_ct, eos_ct_from_t, eos_t_from_ct, eos_pt0_from_t, &
      eos_ct_freezing_poly, eos_t_freezing_poly, eos_sr_from_sp, &
      eos_sp_from_sr, eos_specvol_array, eos_rho_array, &
      eos_alpha_array, eos_beta_array, eos_alpha_on_beta_array, &
      eos_rho_alpha_beta_array, eos_specvol_alpha_beta_array, &
      eos_specvol_anom_standard_array, eos_sigma0_array, &
      eos_sigma1_array, eos_sigma2_array, eos_sigma3_array, &
      eos_sigma4_array, eos_specvol_anomaly_array, &
      eos_layer_specvol_array, eos_linear_layer_specvol_array, &
      eos_rho_anomaly_array, eos_layer_rho_array
  public :: eos_linear_layer_rho_array, eos_specvol_first_array, &
      eos_specvol_second_array, eos_rho_first_derivatives_array, &
      eos_rho_second_array, eos_sound_speed_array, eos_kappa_array, &
      eos_cabbeling_array, eos_thermobaric_array, eos_enthalpy_array, &
      eos_dynamic_enthalpy_array, eos_enthalpy_diff_array, &
      eos_enthalpy_first_array, eos_enthalpy_second_array, &
      eos_internal_energy_array, eos_specvol_sso_0_array, &
      eos_enthalpy_sso_0_array, eos_sa_from_rho_array, &
      eos_ct_from_rho_array, eos_ct_from_enthalpy_array, &
      eos_ct_maxdensity_array, eos_montgomery_potential_array, &
      eos_z_from_p_array, eos_p_from_z_array, &
      eos_interface_height_array, eos_grav_array, eos_nsquared_array, &
      eos_ct_from_pt_array, eos_pt_from_ct_array, eos_ct_from_t_array, &
      eos_t_from_ct_array, eos_pt0_from_t_array, &
      eos_ct_freezing_poly_array, eos_t_freezing_poly_array, &
      eos_sr_from_sp_array, eos_sp_from_sr_array
  public :: eos_rho_level_array, eos_rho_at_pressures

contains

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
      call rho_alpha_beta_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p(i:j), rho(i:j), alpha(i:j), beta(i:j))
    end do
  end subroutine eos_rho_alpha_beta_array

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
      call specvol_alpha_beta_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p(i:j), v(i:j), alpha(i:j), beta(i:j))
    end do
  end subroutine eos_specvol_alpha_beta_array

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

  !> The specific volume less a reference, for n points.
  pure subroutine eos_specvol_anomaly_array(eos, n, sa, ct, p, v_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), v_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call specvol_anomaly_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), v_ref, anomaly(i:j))
    end do
  end subroutine eos_specvol_anomaly_array

  !> The mean and moment of specific volume in a constant layer, for n points.
  pure subroutine eos_layer_specvol_array(eos, n, sa, ct, p_top, &
      p_bottom, v_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call layer_specvol_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p_top(i:j), p_bottom(i:j), v_ref, mean(i:j), moment(i:j))
    end do
  end subroutine eos_layer_specvol_array

  !> The mean and moment of specific volume in a linear layer, for n points.
  pure subroutine eos_linear_layer_specvol_array(eos, n, sa_top, &
      sa_bottom, ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, &
      moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), v_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call linear_layer_specvol_block(eos, j - i + 1, sa_top(i:j), &
          sa_bottom(i:j), ct_top(i:j), ct_bottom(i:j), p_top(i:j), &
          p_bottom(i:j), v_ref, mean(i:j), moment(i:j))
    end do
  end subroutine eos_linear_layer_specvol_array

  !> The density less a reference, for n points.
  pure subroutine eos_rho_anomaly_array(eos, n, sa, ct, p, rho_ref, anomaly, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n), rho_ref
    real(wp), intent(inout) :: anomaly(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call rho_anomaly_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), rho_ref, anomaly(i:j))
    end do
  end subroutine eos_rho_anomaly_array

  !> The mean and moment of density in a constant layer, for n points.
  pure subroutine eos_layer_rho_array(eos, n, sa, ct, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call layer_rho_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p_top(i:j), p_bottom(i:j), rho_ref, mean(i:j), moment(i:j))
    end do
  end subroutine eos_layer_rho_array

  !> The mean and moment of density in a linear layer, for n points.
  pure subroutine eos_linear_layer_rho_array(eos, n, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_top(n), sa_bottom(n), ct_top(n), &
        ct_bottom(n), p_top(n), p_bottom(n), rho_ref
    real(wp), intent(inout) :: mean(n), moment(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call linear_layer_rho_block(eos, j - i + 1, sa_top(i:j), &
          sa_bottom(i:j), ct_top(i:j), ct_bottom(i:j), p_top(i:j), &
          p_bottom(i:j), rho_ref, mean(i:j), moment(i:j))
    end do
  end subroutine eos_linear_layer_rho_array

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
      call specvol_first_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p(i:j), v_sa(i:j), v_ct(i:j), v_p(i:j))
    end do
  end subroutine eos_specvol_first_array

  !> Second derivatives of v, for n points.
  pure subroutine eos_specvol_second_array(eos, n, sa, ct, p, v_sa_sa, &
      v_sa_ct, v_ct_ct, v_sa_p, v_ct_p, mask)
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
      call specvol_second_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p(i:j), v_sa_sa(i:j), v_sa_ct(i:j), v_ct_ct(i:j), &
          v_sa_p(i:j), v_ct_p(i:j))
    end do
  end subroutine eos_specvol_second_array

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
      call rho_first_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), &
          rho_sa(i:j), rho_ct(i:j), rho_p(i:j))
    end do
  end subroutine eos_rho_first_derivatives_array

  !> Second derivatives of rho, for n points.
  pure subroutine eos_rho_second_array(eos, n, sa, ct, p, rho_sa_sa, &
      rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p, mask)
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
      call rho_second_block(eos, j - i + 1, sa(i:j), ct(i:j), p(i:j), &
          rho_sa_sa(i:j), rho_sa_ct(i:j), rho_ct_ct(i:j), &
          rho_sa_p(i:j), rho_ct_p(i:j))
    end do
  end subroutine eos_rho_second_array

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
      call enthalpy_diff_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p_shallow(i:j), p_deep(i:j), dh(i:j))
    end do
  end subroutine eos_enthalpy_diff_array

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
      call enthalpy_second_block(eos, j - i + 1, sa(i:j), ct(i:j), &
          p(i:j), h_sa_sa(i:j), h_sa_ct(i:j), h_ct_ct(i:j))
    end do
  end subroutine eos_enthalpy_second_array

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

  !> Height from sea pressure, for n points.
  pure subroutine eos_z_from_p_array(eos, n, p, lat, z, dyn_height, &
      surface_geopotential, constant_gravity, mask)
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
      call z_from_p_block(eos, j - i + 1, p(i:j), lat(i:j), &
          dyn_height_run, surface_geopotential_run, &
          is_set(constant_gravity), z(i:j))
    end do
  end subroutine eos_z_from_p_array

  !> Sea pressure from height, for n points.
  pure subroutine eos_p_from_z_array(eos, n, z, lat, p, dyn_height, &
      surface_geopotential, constant_gravity, mask)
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
      call p_from_z_block(eos, j - i + 1, z(i:j), lat(i:j), &
          dyn_height_run, surface_geopotential_run, &
          is_set(constant_gravity), p(i:j))
    end do
  end subroutine eos_p_from_z_array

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

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent, for n points.
  pure subroutine eos_nsquared_array(eos, n, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n
    real(wp), intent(in) :: sa_shallow(n), ct_shallow(n), p_shallow(n), &
        sa_deep(n), ct_deep(n), p_deep(n)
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
      call nsquared_block(eos, j - i + 1, sa_shallow(i:j), &
          ct_shallow(i:j), p_shallow(i:j), sa_deep(i:j), ct_deep(i:j), &
          p_deep(i:j), lat_run, present(lat), n2(i:j), p_mid(i:j))
    end do
  end subroutine eos_nsquared_array

  !> CT from potential temperature, for n points.
  pure subroutine eos_ct_from_pt_array(n, sa, pt, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), pt(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_from_pt_block(j - i + 1, sa(i:j), pt(i:j), ct(i:j))
    end do
  end subroutine eos_ct_from_pt_array

  !> Potential temperature from CT, for n points.
  pure subroutine eos_pt_from_ct_array(n, sa, ct, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call pt_from_ct_block(j - i + 1, sa(i:j), ct(i:j), pt(i:j))
    end do
  end subroutine eos_pt_from_ct_array

  !> CT from in-situ temperature, for n points.
  pure subroutine eos_ct_from_t_array(n, sa, t, p, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_from_t_block(j - i + 1, sa(i:j), t(i:j), p(i:j), ct(i:j))
    end do
  end subroutine eos_ct_from_t_array

  !> In-situ temperature from CT, for n points.
  pure subroutine eos_t_from_ct_array(n, sa, ct, p, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), ct(n), p(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call t_from_ct_block(j - i + 1, sa(i:j), ct(i:j), p(i:j), t(i:j))
    end do
  end subroutine eos_t_from_ct_array

  !> Potential from in-situ temperature, for n points.
  pure subroutine eos_pt0_from_t_array(n, sa, t, p, pt, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), t(n), p(n)
    real(wp), intent(inout) :: pt(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call pt0_from_t_block(j - i + 1, sa(i:j), t(i:j), p(i:j), pt(i:j))
    end do
  end subroutine eos_pt0_from_t_array

  !> The CT of freezing, for n points.
  pure subroutine eos_ct_freezing_poly_array(n, sa, p, saturation_fraction, ct, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: ct(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call ct_freezing_poly_block(j - i + 1, sa(i:j), p(i:j), saturation_fraction(i:j), ct(i:j))
    end do
  end subroutine eos_ct_freezing_poly_array

  !> In-situ temperature of freezing, for n points.
  pure subroutine eos_t_freezing_poly_array(n, sa, p, saturation_fraction, t, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sa(n), p(n), saturation_fraction(n)
    real(wp), intent(inout) :: t(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call t_freezing_poly_block(j - i + 1, sa(i:j), p(i:j), saturation_fraction(i:j), t(i:j))
    end do
  end subroutine eos_t_freezing_poly_array

  !> Reference from Practical Salinity, for n points.
  pure subroutine eos_sr_from_sp_array(n, sp, sr, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sp(n)
    real(wp), intent(inout) :: sr(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sr_from_sp_block(j - i + 1, sp(i:j), sr(i:j))
    end do
  end subroutine eos_sr_from_sp_array

  !> Practical from Reference Salinity, for n points.
  pure subroutine eos_sp_from_sr_array(n, sr, sp, mask)
    integer, intent(in) :: n
    real(wp), intent(in) :: sr(n)
    real(wp), intent(inout) :: sp(n)
    logical, intent(in), optional :: mask(n)
    integer :: i, j

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call sp_from_sr_block(j - i + 1, sr(i:j), sp(i:j))
    end do
  end subroutine eos_sp_from_sr_array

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

  !> The density of each of n waters at m pressures, which is eos_rho's to round-off.
  pure subroutine eos_rho_at_pressures(eos, n, m, sa, ct, p, rho, mask)
    type(eos_t), intent(in) :: eos
    integer, intent(in) :: n, m
    real(wp), intent(in) :: sa(n), ct(n)  !< [g/kg], [degC]
    real(wp), intent(in) :: p(n, m)  !< Sea pressure [dbar]
    real(wp), intent(inout) :: rho(n, m)  !< In-situ density [kg/m3]
    logical, intent(in), optional :: mask(n)
    real(wp) :: c(max_block, 0:6)
    integer :: i, j, k

    j = 0
    do
      call next_run(n, i, j, mask)
      if (i == 0) exit
      call pressure_coefficients(eos, j - i + 1, sa(i:j), ct(i:j), c)
      do k = 1, m
        call rho_from(eos, j - i + 1, c, p(i:j, k), rho(i:j, k))
      end do
    end do
  end subroutine eos_rho_at_pressures
end module pyeos_points
