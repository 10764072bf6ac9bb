! Written by tools/generate.py; change that, not this.

!> The elemental forms of the pointwise functions, and all that they call.
!>
!> NAME_at has the statements of the kernel NAME or NAME_block, for one point, and so its bits.
!> The kernel's comments explain it. They share a module so that a compiler can inline them.
module pyeos_elemental
  use pyeos_selection, only: eos_t, fit_of, no_fit, teos48, teos75
  use pyeos_runs, only: is_set
  use pyeos_constants, only: wp, cp0, sso, p0, pa_per_dbar, dbar_per_pa, mean_gravity, nan, infinity
  use pyeos_teos75_table, only: sa_offset, per_sa_unit, per_ct_unit, &
      per_p_unit, v_000, v_100, v_200, v_300, v_400, v_500, v_600, &
      v_010, v_110, v_210, v_310, v_410, v_510, v_020, v_120, v_220, &
      v_320, v_420, v_030, v_130, v_230, v_330, v_040, v_140, v_240, &
      v_050, v_150, v_060, v_001, v_101, v_201, v_301
  use pyeos_teos75_table, only: v_401, v_501, v_011, v_111, v_211, &
      v_311, v_411, v_021, v_121, v_221, v_321, v_031, v_131, v_231, &
      v_041, v_141, v_051, v_002, v_102, v_202, v_302, v_402, v_012, &
      v_112, v_212, v_312, v_022, v_122, v_222, v_032, v_132, v_042, &
      v_003, v_103, v_203, v_013
  use pyeos_teos75_table, only: v_113, v_023, v_004, v_104, v_014, v_005, v_006
  use pyeos_teos48_table, only: b_000, b_010, b_020, b_030, b_200, &
      b_210, b_220, b_300, b_310, b_320, b_330, b_001, b_011, b_021, &
      b_201, b_211, b_002, b_012, b_022, b_202, a_000, a_010, a_020, &
      a_030, a_040, a_200, a_210, a_220, a_230, a_240, a_300, a_310, &
      a_320, a_330, a_340, a_400
  use pyeos_teos48_table, only: a_001, a_011, a_021, a_031, a_201, &
      a_211, a_002, a_012, a_022, a_212, a_003, a_013
  use pyeos_gibbs_table, only: per_gibbs_sa, per_gibbs_t, per_gibbs_p, &
      y_of_celsius_zero, g_000, g_010, g_011, g_012, g_013, g_014, &
      g_015, g_020, g_021, g_022, g_023, g_024, g_025, g_030, g_031, &
      g_032, g_033, g_034, g_035, g_040, g_041, g_042, g_043, g_044, &
      g_050, g_051, g_052, g_053, g_054, g_060, g_061, g_062
  use pyeos_gibbs_table, only: g_063, g_070, g_071, g_200, g_210, &
      g_211, g_212, g_213, g_214, g_215, g_220, g_221, g_222, g_223, &
      g_224, g_225, g_230, g_231, g_232, g_233, g_234, g_240, g_241, &
      g_242, g_243, g_250, g_260, g_300, g_310, g_311, g_312, g_313, &
      g_320, g_321, g_322, g_323
  use pyeos_gibbs_table, only: g_330, g_331, g_340, g_341, g_400, &
      g_410, g_411, g_420, g_430, g_440, g_450, g_500, g_510, g_600, &
      g_610, g_700, per_freezing_sa, f_000, f_001, f_002, f_003, f_200, &
      f_201, f_202, f_203, f_300, f_301, f_302, f_303, f_400, f_401, &
      f_402, f_403, f_500, f_501, f_502
  use pyeos_gibbs_table, only: f_600, f_601, f_700, f_701, air_fresh, air_per_sa, air_ratio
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
      eos_sp_from_sr, specvol_sa_ct_at

  real(wp), parameter :: outer = 0.430568155797026288_wp
  real(wp), parameter :: inner = 0.169990521792428132_wp
  real(wp), parameter :: outer_weight = 0.173927422568726929_wp
  real(wp), parameter :: inner_weight = 0.5_wp - outer_weight
  real(wp), parameter :: half_nodes(5) = (/ 0.0744371694908156054_wp, &
      0.216697697064623595_wp, 0.339704784149512203_wp, &
      0.432531683344492255_wp, 0.486953264258585860_wp/)
  real(wp), parameter :: half_weights(5) = (/ 0.147762112357376435_wp, &
      0.134633359654998178_wp, 0.109543181257991022_wp, &
      0.0747256745752902966_wp, 0.0333356721543440688_wp/)
  real(wp), parameter :: nodes(10) = (/0.5_wp - half_nodes, 0.5_wp + half_nodes/)
  real(wp), parameter :: weights(10) = pa_per_dbar*(/half_weights, half_weights/)
  real(wp), parameter :: series_limit = 0.35_wp
  real(wp), parameter :: gamma = 2.26e-7_wp
  real(wp), parameter :: saltiest = 50, warmest = 40
  real(wp), parameter :: closed = 2.5e-18_wp
  real(wp), parameter :: sr_per_sp = sso/35

contains

  !> Specific volume.
  elemental function eos_specvol(eos, sa, ct, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]
    ! Also on a device

    call specvol_at(fit_of(eos), sa, ct, p, v)
  end function eos_specvol

  !> In-situ density.
  elemental function eos_rho(eos, sa, ct, p) result(rho)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: rho  !< In-situ density [kg/m3]
    ! Also on a device

    call rho_at(fit_of(eos), sa, ct, p, rho)
  end function eos_rho

  !> Thermal expansion with respect to CT.
  elemental function eos_alpha(eos, sa, ct, p) result(alpha)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: alpha  !< Thermal expansion [1/K]
    ! Also on a device

    call alpha_at(fit_of(eos), sa, ct, p, alpha)
  end function eos_alpha

  !> Saline contraction at constant CT.
  elemental function eos_beta(eos, sa, ct, p) result(beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: beta  !< Saline contraction [kg/g]
    ! Also on a device

    call beta_at(fit_of(eos), sa, ct, p, beta)
  end function eos_beta

  !> The ratio of alpha to beta.
  elemental function eos_alpha_on_beta(eos, sa, ct, p) result(ratio)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ratio  !< alpha/beta [g/(kg K)]
    ! Also on a device

    call alpha_on_beta_at(fit_of(eos), sa, ct, p, ratio)
  end function eos_alpha_on_beta

  !> Density, expansion and contraction.
  elemental subroutine eos_rho_alpha_beta(eos, sa, ct, p, rho, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    ! Also on a device

    call rho_alpha_beta_at(fit_of(eos), sa, ct, p, rho, alpha, beta)
  end subroutine eos_rho_alpha_beta

  !> Specific volume, expansion and contraction.
  elemental subroutine eos_specvol_alpha_beta(eos, sa, ct, p, v, alpha, beta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v  !< Specific volume [m3/kg]
    real(wp), intent(out) :: alpha  !< Thermal expansion [1/K]
    real(wp), intent(out) :: beta  !< Saline contraction [kg/g]
    ! Also on a device

    call specvol_alpha_beta_at(fit_of(eos), sa, ct, p, v, alpha, beta)
  end subroutine eos_specvol_alpha_beta

  !> Specific volume anomaly.
  elemental function eos_specvol_anom_standard(eos, sa, ct, p) result(delta)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: delta  !< v less that of the Standard Ocean [m3/kg]
    ! Also on a device

    call specvol_anom_standard_at(fit_of(eos), sa, ct, p, delta)
  end function eos_specvol_anom_standard

  !> Potential density anomaly at 0 dbar.
  elemental function eos_sigma0(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    ! Also on a device

    call sigma_at(fit_of(eos), sa, ct, 0.0_wp, sigma)
  end function eos_sigma0

  !> Potential density anomaly at 1000 dbar.
  elemental function eos_sigma1(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    ! Also on a device

    call sigma_at(fit_of(eos), sa, ct, 1000.0_wp, sigma)
  end function eos_sigma1

  !> Potential density anomaly at 2000 dbar.
  elemental function eos_sigma2(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    ! Also on a device

    call sigma_at(fit_of(eos), sa, ct, 2000.0_wp, sigma)
  end function eos_sigma2

  !> Potential density anomaly at 3000 dbar.
  elemental function eos_sigma3(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    ! Also on a device

    call sigma_at(fit_of(eos), sa, ct, 3000.0_wp, sigma)
  end function eos_sigma3

  !> Potential density anomaly at 4000 dbar.
  elemental function eos_sigma4(eos, sa, ct) result(sigma)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: sigma  !< Potential density less 1000 [kg/m3]
    ! Also on a device

    call sigma_at(fit_of(eos), sa, ct, 4000.0_wp, sigma)
  end function eos_sigma4

  !> The specific volume less a reference.
  elemental function eos_specvol_anomaly(eos, sa, ct, p, v_ref) result(anomaly)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp) :: anomaly  !< In the units of the reference
    ! Also on a device

    call specvol_anomaly_at(fit_of(eos), sa, ct, p, v_ref, anomaly)
  end function eos_specvol_anomaly

  !> The mean and moment of specific volume in a constant layer.
  elemental subroutine eos_layer_specvol(eos, sa, ct, p_top, p_bottom, v_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    ! Also on a device

    call layer_specvol_at(fit_of(eos), sa, ct, p_top, p_bottom, v_ref, mean, moment)
  end subroutine eos_layer_specvol

  !> The mean and moment of specific volume in a linear layer.
  elemental subroutine eos_linear_layer_specvol(eos, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_top  !< Absolute Salinity at the layer's top [g/kg]
    real(wp), intent(in) :: sa_bottom  !< Absolute Salinity at the layer's bottom [g/kg]
    real(wp), intent(in) :: ct_top  !< Conservative Temperature at the layer's top [degC]
    real(wp), intent(in) :: ct_bottom  !< Conservative Temperature at the layer's bottom [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: v_ref  !< A specific volume to subtract [m3/kg]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    ! Also on a device

    call linear_layer_specvol_at(fit_of(eos), sa_top, sa_bottom, &
        ct_top, ct_bottom, p_top, p_bottom, v_ref, mean, moment)
  end subroutine eos_linear_layer_specvol

  !> The density less a reference.
  elemental function eos_rho_anomaly(eos, sa, ct, p, rho_ref) result(anomaly)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp) :: anomaly  !< In the units of the reference
    ! Also on a device

    call rho_anomaly_at(fit_of(eos), sa, ct, p, rho_ref, anomaly)
  end function eos_rho_anomaly

  !> The mean and moment of density in a constant layer.
  elemental subroutine eos_layer_rho(eos, sa, ct, p_top, p_bottom, rho_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    ! Also on a device

    call layer_rho_at(fit_of(eos), sa, ct, p_top, p_bottom, rho_ref, mean, moment)
  end subroutine eos_layer_rho

  !> The mean and moment of density in a linear layer.
  elemental subroutine eos_linear_layer_rho(eos, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa_top  !< Absolute Salinity at the layer's top [g/kg]
    real(wp), intent(in) :: sa_bottom  !< Absolute Salinity at the layer's bottom [g/kg]
    real(wp), intent(in) :: ct_top  !< Conservative Temperature at the layer's top [degC]
    real(wp), intent(in) :: ct_bottom  !< Conservative Temperature at the layer's bottom [degC]
    real(wp), intent(in) :: p_top  !< Sea pressure at the layer's top [dbar]
    real(wp), intent(in) :: p_bottom  !< Sea pressure at the layer's bottom [dbar]
    real(wp), intent(in) :: rho_ref  !< A density to subtract [kg/m3]
    real(wp), intent(out) :: mean  !< Of the anomaly, over pressure
    real(wp), intent(out) :: moment  !< The mean of x times the anomaly; x is 0 to 1, down
    ! Also on a device

    call linear_layer_rho_at(fit_of(eos), sa_top, sa_bottom, ct_top, &
        ct_bottom, p_top, p_bottom, rho_ref, mean, moment)
  end subroutine eos_linear_layer_rho

  !> First derivatives of v.
  elemental subroutine eos_specvol_first_derivatives(eos, sa, ct, p, v_sa, v_ct, v_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa  !< [m3/g]
    real(wp), intent(out) :: v_ct  !< [m3/(kg K)]
    real(wp), intent(out) :: v_p  !< [m3/(kg Pa)]
    ! Also on a device

    call specvol_first_at(fit_of(eos), sa, ct, p, v_sa, v_ct, v_p)
  end subroutine eos_specvol_first_derivatives

  !> Second derivatives of v.
  elemental subroutine eos_specvol_second_derivatives(eos, sa, ct, p, &
      v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: v_sa_sa  !< [m3 kg/g2]
    real(wp), intent(out) :: v_sa_ct  !< [m3/(g K)]
    real(wp), intent(out) :: v_ct_ct  !< [m3/(kg K2)]
    real(wp), intent(out) :: v_sa_p  !< [m3/(g Pa)]
    real(wp), intent(out) :: v_ct_p  !< [m3/(kg K Pa)]
    ! Also on a device

    call specvol_second_at(fit_of(eos), sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
  end subroutine eos_specvol_second_derivatives

  !> First derivatives of rho.
  elemental subroutine eos_rho_first_derivatives(eos, sa, ct, p, rho_sa, rho_ct, rho_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa  !< [kg2/(m3 g)]
    real(wp), intent(out) :: rho_ct  !< [kg/(m3 K)]
    real(wp), intent(out) :: rho_p  !< [kg/(m3 Pa)]
    ! Also on a device

    call rho_first_at(fit_of(eos), sa, ct, p, rho_sa, rho_ct, rho_p)
  end subroutine eos_rho_first_derivatives

  !> Second derivatives of rho.
  elemental subroutine eos_rho_second_derivatives(eos, sa, ct, p, &
      rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: rho_sa_sa  !< [kg3/(m3 g2)]
    real(wp), intent(out) :: rho_sa_ct  !< [kg2/(m3 g K)]
    real(wp), intent(out) :: rho_ct_ct  !< [kg/(m3 K2)]
    real(wp), intent(out) :: rho_sa_p  !< [kg2/(m3 g Pa)]
    real(wp), intent(out) :: rho_ct_p  !< [kg/(m3 K Pa)]
    ! Also on a device

    call rho_second_at(fit_of(eos), sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
  end subroutine eos_rho_second_derivatives

  !> Sound speed.
  elemental function eos_sound_speed(eos, sa, ct, p) result(c)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: c  !< Sound speed [m/s]
    ! Also on a device

    call sound_speed_at(fit_of(eos), sa, ct, p, c)
  end function eos_sound_speed

  !> Isentropic compressibility.
  elemental function eos_kappa(eos, sa, ct, p) result(kappa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: kappa  !< Isentropic compressibility [1/Pa]
    ! Also on a device

    call kappa_at(fit_of(eos), sa, ct, p, kappa)
  end function eos_kappa

  !> Cabbeling coefficient.
  elemental function eos_cabbeling(eos, sa, ct, p) result(cabbeling)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: cabbeling  !< Cabbeling coefficient [1/K2]
    ! Also on a device

    call cabbeling_at(fit_of(eos), sa, ct, p, cabbeling)
  end function eos_cabbeling

  !> Thermobaric coefficient.
  elemental function eos_thermobaric(eos, sa, ct, p) result(thermobaric)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: thermobaric  !< Thermobaric coefficient [1/(K Pa)]
    ! Also on a device

    call thermobaric_at(fit_of(eos), sa, ct, p, thermobaric)
  end function eos_thermobaric

  !> Specific enthalpy.
  elemental function eos_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    ! Also on a device

    call enthalpy_at(fit_of(eos), sa, ct, p, h)
  end function eos_enthalpy

  !> Enthalpy less potential enthalpy.
  elemental function eos_dynamic_enthalpy(eos, sa, ct, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    ! Also on a device

    call dynamic_enthalpy_at(fit_of(eos), sa, ct, p, h)
  end function eos_dynamic_enthalpy

  !> The difference of enthalpy between two pressures.
  elemental function eos_enthalpy_diff(eos, sa, ct, p_shallow, p_deep) result(dh)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p_shallow  !< Sea pressure above [dbar]
    real(wp), intent(in) :: p_deep  !< Sea pressure below [dbar]
    real(wp) :: dh  !< h(p_deep) - h(p_shallow) [J/kg]
    ! Also on a device

    call enthalpy_diff_at(fit_of(eos), sa, ct, p_shallow, p_deep, dh)
  end function eos_enthalpy_diff

  !> First derivatives of enthalpy.
  elemental subroutine eos_enthalpy_first_derivatives(eos, sa, ct, p, h_sa, h_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa  !< [J/g]
    real(wp), intent(out) :: h_ct  !< [J/(kg K)]
    ! Also on a device

    call enthalpy_first_at(fit_of(eos), sa, ct, p, h_sa, h_ct)
  end subroutine eos_enthalpy_first_derivatives

  !> Second derivatives of enthalpy.
  elemental subroutine eos_enthalpy_second_derivatives(eos, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: h_sa_sa  !< [J kg/g2]
    real(wp), intent(out) :: h_sa_ct  !< [J/(g K)]
    real(wp), intent(out) :: h_ct_ct  !< [J/(kg K2)]
    ! Also on a device

    call enthalpy_second_at(fit_of(eos), sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
  end subroutine eos_enthalpy_second_derivatives

  !> Specific internal energy.
  elemental function eos_internal_energy(eos, sa, ct, p) result(u)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: u  !< [J/kg]
    ! Also on a device

    call internal_energy_at(fit_of(eos), sa, ct, p, u)
  end function eos_internal_energy

  !> Specific volume of the Standard Ocean.
  elemental function eos_specvol_sso_0(eos, p) result(v)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: v  !< Specific volume [m3/kg]
    ! Also on a device

    call standard_specvol_at(fit_of(eos), p, v)
  end function eos_specvol_sso_0

  !> Enthalpy of the Standard Ocean.
  elemental function eos_enthalpy_sso_0(eos, p) result(h)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: h  !< [J/kg]
    ! Also on a device

    call standard_enthalpy_at(fit_of(eos), p, h)
  end function eos_enthalpy_sso_0

  !> SA from density; NaN outside 0 to 50 g/kg.
  elemental function eos_sa_from_rho(eos, rho, ct, p) result(sa)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: sa  !< Absolute Salinity [g/kg]
    ! Also on a device

    call sa_from_rho_at(fit_of(eos), rho, ct, p, sa)
  end function eos_sa_from_rho

  !> CT from density; NaN outside freezing to 40 degC.
  elemental subroutine eos_ct_from_rho(eos, rho, sa, p, ct, ct_multiple)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: rho  !< In-situ density [kg/m3]
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(out) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(out) :: ct_multiple  !< A colder root, if there is one [degC]
    ! Also on a device

    call ct_from_rho_at(fit_of(eos), rho, sa, p, ct, ct_multiple)
  end subroutine eos_ct_from_rho

  !> CT from enthalpy; NaN outside 1 K below freezing to 40 degC.
  elemental function eos_ct_from_enthalpy(eos, sa, h, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: h  !< [J/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    ! Also on a device

    call ct_from_enthalpy_at(fit_of(eos), sa, h, p, ct)
  end function eos_ct_from_enthalpy

  !> The CT of maximum density.
  elemental function eos_ct_maxdensity(eos, sa, p) result(ct)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    ! Also on a device

    call ct_maxdensity_at(fit_of(eos), sa, p, ct)
  end function eos_ct_maxdensity

  !> Montgomery potential of a layer, from phi at any p in it.
  elemental function eos_montgomery_potential(eos, sa, ct, p, phi) result(m)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp) :: m  !< [m2/s2]
    ! Also on a device

    call montgomery_potential_at(fit_of(eos), sa, ct, p, phi, m)
  end function eos_montgomery_potential

  !> Height from sea pressure.
  elemental function eos_z_from_p(eos, p, lat, dyn_height, &
      surface_geopotential, constant_gravity) result(z)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(wp) :: dyn_height_or_0, surface_geopotential_or_0
    ! Also on a device

    dyn_height_or_0 = 0
    if (present(dyn_height)) dyn_height_or_0 = dyn_height
    surface_geopotential_or_0 = 0
    if (present(surface_geopotential)) surface_geopotential_or_0 = surface_geopotential
    call z_from_p_at(fit_of(eos), p, lat, dyn_height_or_0, &
        surface_geopotential_or_0, is_set(constant_gravity), z)
  end function eos_z_from_p

  !> Sea pressure from height.
  elemental function eos_p_from_z(eos, z, lat, dyn_height, &
      surface_geopotential, constant_gravity) result(p)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: z  !< Height, positive up [m]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: p  !< Sea pressure [dbar]
    real(wp), intent(in), optional :: dyn_height  !< Dynamic height from p = 0; 0 if absent [m2/s2]
    real(wp), intent(in), optional :: surface_geopotential  !< At p = 0; 0 if absent [m2/s2]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    real(wp) :: dyn_height_or_0, surface_geopotential_or_0
    ! Also on a device

    dyn_height_or_0 = 0
    if (present(dyn_height)) dyn_height_or_0 = dyn_height
    surface_geopotential_or_0 = 0
    if (present(surface_geopotential)) surface_geopotential_or_0 = surface_geopotential
    call p_from_z_at(fit_of(eos), z, lat, dyn_height_or_0, &
        surface_geopotential_or_0, is_set(constant_gravity), p)
  end function eos_p_from_z

  !> Height from geopotential.
  elemental function eos_interface_height(phi, lat, constant_gravity) result(z)
    real(wp), intent(in) :: phi  !< Geopotential [m2/s2]
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp) :: z  !< Height, positive up [m]
    logical, intent(in), optional :: constant_gravity  !< Whether g is the same at every depth
    ! Also on a device

    call interface_height_at(phi, lat, is_set(constant_gravity), z)
  end function eos_interface_height

  !> Gravitational acceleration.
  elemental function eos_grav(eos, lat, p) result(g)
    type(eos_t), intent(in) :: eos
    real(wp), intent(in) :: lat  !< Latitude [degrees north]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: g  !< [m/s2]
    ! Also on a device

    call grav_at(fit_of(eos), lat, p, g)
  end function eos_grav

  !> Squared buoyancy frequency; g is 9.7963 m/s2 if lat is absent.
  elemental subroutine eos_nsquared(eos, sa_shallow, ct_shallow, &
      p_shallow, sa_deep, ct_deep, p_deep, n2, p_mid, lat)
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
    real(wp) :: lat_or_0
    ! Also on a device

    lat_or_0 = 0
    if (present(lat)) lat_or_0 = lat
    call nsquared_at(fit_of(eos), sa_shallow, ct_shallow, p_shallow, &
        sa_deep, ct_deep, p_deep, lat_or_0, present(lat), n2, p_mid)
  end subroutine eos_nsquared

  !> CT from potential temperature.
  elemental function eos_ct_from_pt(sa, pt) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: pt  !< Potential temperature at 0 dbar [degC]
    real(wp) :: ct  !< Conservative Temperature [degC]
    ! Also on a device

    call ct_from_pt_at(sa, pt, ct)
  end function eos_ct_from_pt

  !> Potential temperature from CT.
  elemental function eos_pt_from_ct(sa, ct) result(pt)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp) :: pt  !< Potential temperature at 0 dbar [degC]
    ! Also on a device

    call pt_from_ct_at(sa, ct, pt)
  end function eos_pt_from_ct

  !> CT from in-situ temperature.
  elemental function eos_ct_from_t(sa, t, p) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: t  !< In-situ temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: ct  !< Conservative Temperature [degC]
    ! Also on a device

    call ct_from_t_at(sa, t, p, ct)
  end function eos_ct_from_t

  !> In-situ temperature from CT.
  elemental function eos_t_from_ct(sa, ct, p) result(t)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: ct  !< Conservative Temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: t  !< In-situ temperature [degC]
    ! Also on a device

    call t_from_ct_at(sa, ct, p, t)
  end function eos_t_from_ct

  !> Potential from in-situ temperature.
  elemental function eos_pt0_from_t(sa, t, p) result(pt)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: t  !< In-situ temperature [degC]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp) :: pt  !< Potential temperature at 0 dbar [degC]
    ! Also on a device

    call pt0_from_t_at(sa, t, p, pt)
  end function eos_pt0_from_t

  !> The CT of freezing.
  elemental function eos_ct_freezing_poly(sa, p, saturation_fraction) result(ct)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: saturation_fraction  !< Dissolved air, from 0 for none to 1
    real(wp) :: ct  !< Conservative Temperature [degC]
    ! Also on a device

    call ct_freezing_poly_at(sa, p, saturation_fraction, ct)
  end function eos_ct_freezing_poly

  !> In-situ temperature of freezing.
  elemental function eos_t_freezing_poly(sa, p, saturation_fraction) result(t)
    real(wp), intent(in) :: sa  !< Absolute Salinity [g/kg]
    real(wp), intent(in) :: p  !< Sea pressure [dbar]
    real(wp), intent(in) :: saturation_fraction  !< Dissolved air, from 0 for none to 1
    real(wp) :: t  !< In-situ temperature [degC]
    ! Also on a device

    call t_freezing_poly_at(sa, p, saturation_fraction, t)
  end function eos_t_freezing_poly

  !> Reference from Practical Salinity.
  elemental function eos_sr_from_sp(sp) result(sr)
    real(wp), intent(in) :: sp  !< Practical Salinity
    real(wp) :: sr  !< Reference Salinity [g/kg]
    ! Also on a device

    call sr_from_sp_at(sp, sr)
  end function eos_sr_from_sp

  !> Practical from Reference Salinity.
  elemental function eos_sp_from_sr(sr) result(sp)
    real(wp), intent(in) :: sr  !< Reference Salinity [g/kg]
    real(wp) :: sp  !< Practical Salinity
    ! Also on a device

    call sp_from_sr_at(sr, sp)
  end function eos_sp_from_sr

  pure subroutine teos75_specvol_at(sa, ct, p, v)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    v = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
  end subroutine teos75_specvol_at

  pure subroutine teos75_rho_at(sa, ct, p, rho)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    rho = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
  end subroutine teos75_rho_at

  pure subroutine teos75_rho_level_at(sa, ct, p, rho)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    real(wp) :: pi, c00, c01, c02, c03, c04, c05, c06, c10, c11, c12, &
        c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, c32, c33, &
        c40, c41, c42, c50, c51, c60, s, tau, c0, c1, c2, c3, c4, c5, c6
    ! Also on a device

    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    rho = 1/(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
  end subroutine teos75_rho_level_at

  pure subroutine teos75_specvol_sa_ct_at(sa, ct, p, v, rho, v_sa, v_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct
    real(wp) :: s, tau, pi, s_sa, c00, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, &
        c4, c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    s_sa = (0.5_wp*per_sa_unit)/s
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
    c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
    c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
    c3_t = c31 + tau*((2*c32) + tau*(3*c33))
    c4_t = c41 + tau*(2*c42)
    c5_t = c51
    v = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
    v_sa = s_sa*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
    v_ct = per_ct_unit*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
    rho = 1/v
  end subroutine teos75_specvol_sa_ct_at

  pure subroutine teos75_specvol_sa_ct_p_at(sa, ct, p, v, rho, v_sa, v_ct, v_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct, v_p
    real(wp) :: s, tau, pi, s_sa, c00, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, &
        c4, c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t, d00, d01, d02, &
        d03, d04, d05, d10, d11, d12, d13, d14, d20, d21, d22, d23, &
        d30, d31, d32, d40, d41, d50, d0, d1, d2, d3, d4, d5
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    s_sa = (0.5_wp*per_sa_unit)/s
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
    c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
    c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
    c3_t = c31 + tau*((2*c32) + tau*(3*c33))
    c4_t = c41 + tau*(2*c42)
    c5_t = c51
    v = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
    v_sa = s_sa*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
    v_ct = per_ct_unit*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
    rho = 1/v
    d00 = v_001 + pi*((2*v_002) + pi*((3*v_003) + pi*((4*v_004) + pi*((5*v_005) + pi*(6*v_006)))))
    d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
    d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
    d03 = v_031 + pi*(2*v_032)
    d04 = v_041 + pi*(2*v_042)
    d05 = v_051
    d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
    d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
    d12 = v_121 + pi*(2*v_122)
    d13 = v_131 + pi*(2*v_132)
    d14 = v_141
    d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
    d21 = v_211 + pi*(2*v_212)
    d22 = v_221 + pi*(2*v_222)
    d23 = v_231
    d30 = v_301 + pi*(2*v_302)
    d31 = v_311 + pi*(2*v_312)
    d32 = v_321
    d40 = v_401 + pi*(2*v_402)
    d41 = v_411
    d50 = v_501
    d0 = d00 + tau*(d01 + tau*(d02 + tau*(d03 + tau*(d04 + tau*d05))))
    d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
    d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
    d3 = d30 + tau*(d31 + tau*d32)
    d4 = d40 + tau*d41
    d5 = d50
    v_p = (dbar_per_pa*per_p_unit)*(d0 + s*(d1 + s*(d2 + s*(d3 + s*(d4 + s*d5)))))
  end subroutine teos75_specvol_sa_ct_p_at

  pure subroutine teos75_specvol_p_at(sa, ct, p, v, v_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, v_p
    real(wp) :: s, tau, pi, c00, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, &
        c6, d00, d01, d02, d03, d04, d05, d10, d11, d12, d13, d14, d20, &
        d21, d22, d23, d30, d31, d32, d40, d41, d50, d0, d1, d2, d3, &
        d4, d5
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    v = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
    d00 = v_001 + pi*((2*v_002) + pi*((3*v_003) + pi*((4*v_004) + pi*((5*v_005) + pi*(6*v_006)))))
    d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
    d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
    d03 = v_031 + pi*(2*v_032)
    d04 = v_041 + pi*(2*v_042)
    d05 = v_051
    d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
    d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
    d12 = v_121 + pi*(2*v_122)
    d13 = v_131 + pi*(2*v_132)
    d14 = v_141
    d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
    d21 = v_211 + pi*(2*v_212)
    d22 = v_221 + pi*(2*v_222)
    d23 = v_231
    d30 = v_301 + pi*(2*v_302)
    d31 = v_311 + pi*(2*v_312)
    d32 = v_321
    d40 = v_401 + pi*(2*v_402)
    d41 = v_411
    d50 = v_501
    d0 = d00 + tau*(d01 + tau*(d02 + tau*(d03 + tau*(d04 + tau*d05))))
    d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
    d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
    d3 = d30 + tau*(d31 + tau*d32)
    d4 = d40 + tau*d41
    d5 = d50
    v_p = (dbar_per_pa*per_p_unit)*(d0 + s*(d1 + s*(d2 + s*(d3 + s*(d4 + s*d5)))))
  end subroutine teos75_specvol_p_at

  pure subroutine teos75_specvol_second_at(sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    real(wp) :: s, tau, pi, s_sa, c01, c02, c03, c04, c05, c06, c10, &
        c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, c31, &
        c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, c5, c6, &
        c1_t, c2_t, c3_t, c4_t, c5_t, c0_tt, c1_tt, c2_tt, c3_tt, &
        c4_tt, y_s, d01, d02, d03, d04, d05, d10, d11, d12, d13, d14, &
        d20, d21, d22, d23, d30, d31, d32, d40, d41, d50, d1, d2, d3, &
        d4, d5, d0_t, d1_t, d2_t, d3_t, d4_t
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    s_sa = (0.5_wp*per_sa_unit)/s
    c01 = v_010 + pi*(v_011 + pi*(v_012 + pi*(v_013 + pi*v_014)))
    c02 = v_020 + pi*(v_021 + pi*(v_022 + pi*v_023))
    c03 = v_030 + pi*(v_031 + pi*v_032)
    c04 = v_040 + pi*(v_041 + pi*v_042)
    c05 = v_050 + pi*v_051
    c06 = v_060
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c11 = v_110 + pi*(v_111 + pi*(v_112 + pi*v_113))
    c12 = v_120 + pi*(v_121 + pi*v_122)
    c13 = v_130 + pi*(v_131 + pi*v_132)
    c14 = v_140 + pi*v_141
    c15 = v_150
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c21 = v_210 + pi*(v_211 + pi*v_212)
    c22 = v_220 + pi*(v_221 + pi*v_222)
    c23 = v_230 + pi*v_231
    c24 = v_240
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c31 = v_310 + pi*(v_311 + pi*v_312)
    c32 = v_320 + pi*v_321
    c33 = v_330
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c41 = v_410 + pi*v_411
    c42 = v_420
    c50 = v_500 + pi*v_501
    c51 = v_510
    c60 = v_600
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
    c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
    c3_t = c31 + tau*((2*c32) + tau*(3*c33))
    c4_t = c41 + tau*(2*c42)
    c5_t = c51
    c0_tt = (2*c02) + tau*((6*c03) + tau*((12*c04) + tau*((20*c05) + tau*(30*c06))))
    c1_tt = (2*c12) + tau*((6*c13) + tau*((12*c14) + tau*(20*c15)))
    c2_tt = (2*c22) + tau*((6*c23) + tau*(12*c24))
    c3_tt = (2*c32) + tau*(6*c33)
    c4_tt = (2*c42)
    y_s = c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6)))))
    v_sa_sa = ((s_sa*s_sa))*(((2*c2) + s*((6*c3) + s*((12*c4) + s*((20*c5) + s*(30*c6))))) - y_s/s)
    v_sa_ct = ((s_sa*per_ct_unit))*(c1_t + s*((2*c2_t) + s*((3*c3_t) + s*((4*c4_t) + s*(5*c5_t)))))
    v_ct_ct = ((per_ct_unit*per_ct_unit))*(c0_tt + s*(c1_tt + s*(c2_tt + s*(c3_tt + s*c4_tt))))
    d01 = v_011 + pi*((2*v_012) + pi*((3*v_013) + pi*(4*v_014)))
    d02 = v_021 + pi*((2*v_022) + pi*(3*v_023))
    d03 = v_031 + pi*(2*v_032)
    d04 = v_041 + pi*(2*v_042)
    d05 = v_051
    d10 = v_101 + pi*((2*v_102) + pi*((3*v_103) + pi*(4*v_104)))
    d11 = v_111 + pi*((2*v_112) + pi*(3*v_113))
    d12 = v_121 + pi*(2*v_122)
    d13 = v_131 + pi*(2*v_132)
    d14 = v_141
    d20 = v_201 + pi*((2*v_202) + pi*(3*v_203))
    d21 = v_211 + pi*(2*v_212)
    d22 = v_221 + pi*(2*v_222)
    d23 = v_231
    d30 = v_301 + pi*(2*v_302)
    d31 = v_311 + pi*(2*v_312)
    d32 = v_321
    d40 = v_401 + pi*(2*v_402)
    d41 = v_411
    d50 = v_501
    d1 = d10 + tau*(d11 + tau*(d12 + tau*(d13 + tau*d14)))
    d2 = d20 + tau*(d21 + tau*(d22 + tau*d23))
    d3 = d30 + tau*(d31 + tau*d32)
    d4 = d40 + tau*d41
    d5 = d50
    d0_t = d01 + tau*((2*d02) + tau*((3*d03) + tau*((4*d04) + tau*(5*d05))))
    d1_t = d11 + tau*((2*d12) + tau*((3*d13) + tau*(4*d14)))
    d2_t = d21 + tau*((2*d22) + tau*(3*d23))
    d3_t = d31 + tau*(2*d32)
    d4_t = d41
    v_sa_p = ((dbar_per_pa*per_p_unit)*s_sa)*(d1 + s*((2*d2) + s*((3*d3) + s*((4*d4) + s*(5*d5)))))
    v_ct_p = ((dbar_per_pa*per_p_unit)*per_ct_unit)*(d0_t + s*(d1_t + s*(d2_t + s*(d3_t + s*d4_t))))
  end subroutine teos75_specvol_second_at

  pure subroutine teos75_enthalpy_diff_at(sa, ct, p1, p2, dh)
    real(wp), intent(in) :: sa, ct, p1, p2
    real(wp), intent(out) :: dh
    real(wp) :: s, tau, top, bottom, power, w1, w2, w3, w4, w5, w6, &
        c00, c01, c02, c03, c04, c05, c06, c10, c11, c12, c13, c14, &
        c15, c20, c21, c22, c23, c24, c30, c31, c32, c33, c40, c41, &
        c42, c50, c51, c60, c0, c1, c2, c3, c4, c5, c6
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    top = per_p_unit*p1
    bottom = per_p_unit*p2
    power = top
    w1 = bottom + top
    power = power*top
    w2 = bottom*w1 + power
    power = power*top
    w3 = bottom*w2 + power
    power = power*top
    w4 = bottom*w3 + power
    power = power*top
    w5 = bottom*w4 + power
    power = power*top
    w6 = bottom*w5 + power
    c00 = v_000 + ((v_001/2)*w1 + ((v_002/3)*w2 + ((v_003/4)*w3 + &
        ((v_004/5)*w4 + ((v_005/6)*w5 + (v_006/7)*w6)))))
    c01 = v_010 + ((v_011/2)*w1 + ((v_012/3)*w2 + ((v_013/4)*w3 + (v_014/5)*w4)))
    c02 = v_020 + ((v_021/2)*w1 + ((v_022/3)*w2 + (v_023/4)*w3))
    c03 = v_030 + ((v_031/2)*w1 + (v_032/3)*w2)
    c04 = v_040 + ((v_041/2)*w1 + (v_042/3)*w2)
    c05 = v_050 + (v_051/2)*w1
    c06 = v_060
    c10 = v_100 + ((v_101/2)*w1 + ((v_102/3)*w2 + ((v_103/4)*w3 + (v_104/5)*w4)))
    c11 = v_110 + ((v_111/2)*w1 + ((v_112/3)*w2 + (v_113/4)*w3))
    c12 = v_120 + ((v_121/2)*w1 + (v_122/3)*w2)
    c13 = v_130 + ((v_131/2)*w1 + (v_132/3)*w2)
    c14 = v_140 + (v_141/2)*w1
    c15 = v_150
    c20 = v_200 + ((v_201/2)*w1 + ((v_202/3)*w2 + (v_203/4)*w3))
    c21 = v_210 + ((v_211/2)*w1 + (v_212/3)*w2)
    c22 = v_220 + ((v_221/2)*w1 + (v_222/3)*w2)
    c23 = v_230 + (v_231/2)*w1
    c24 = v_240
    c30 = v_300 + ((v_301/2)*w1 + (v_302/3)*w2)
    c31 = v_310 + ((v_311/2)*w1 + (v_312/3)*w2)
    c32 = v_320 + (v_321/2)*w1
    c33 = v_330
    c40 = v_400 + ((v_401/2)*w1 + (v_402/3)*w2)
    c41 = v_410 + (v_411/2)*w1
    c42 = v_420
    c50 = v_500 + (v_501/2)*w1
    c51 = v_510
    c60 = v_600
    c0 = c00 + tau*(c01 + tau*(c02 + tau*(c03 + tau*(c04 + tau*(c05 + tau*c06)))))
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    dh = (pa_per_dbar*(p2 - p1))*(c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6))))))
  end subroutine teos75_enthalpy_diff_at

  pure subroutine teos75_enthalpy_first_at(sa, ct, p, h_sa, h_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa, h_ct
    real(wp) :: s, tau, pi, s_sa, pa, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, &
        c5, c6, c0_t, c1_t, c2_t, c3_t, c4_t, c5_t
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    s_sa = (0.5_wp*per_sa_unit)/s
    pa = pa_per_dbar*p
    c01 = v_010 + pi*((v_011/2) + pi*((v_012/3) + pi*((v_013/4) + pi*(v_014/5))))
    c02 = v_020 + pi*((v_021/2) + pi*((v_022/3) + pi*(v_023/4)))
    c03 = v_030 + pi*((v_031/2) + pi*(v_032/3))
    c04 = v_040 + pi*((v_041/2) + pi*(v_042/3))
    c05 = v_050 + pi*(v_051/2)
    c06 = v_060
    c10 = v_100 + pi*((v_101/2) + pi*((v_102/3) + pi*((v_103/4) + pi*(v_104/5))))
    c11 = v_110 + pi*((v_111/2) + pi*((v_112/3) + pi*(v_113/4)))
    c12 = v_120 + pi*((v_121/2) + pi*(v_122/3))
    c13 = v_130 + pi*((v_131/2) + pi*(v_132/3))
    c14 = v_140 + pi*(v_141/2)
    c15 = v_150
    c20 = v_200 + pi*((v_201/2) + pi*((v_202/3) + pi*(v_203/4)))
    c21 = v_210 + pi*((v_211/2) + pi*(v_212/3))
    c22 = v_220 + pi*((v_221/2) + pi*(v_222/3))
    c23 = v_230 + pi*(v_231/2)
    c24 = v_240
    c30 = v_300 + pi*((v_301/2) + pi*(v_302/3))
    c31 = v_310 + pi*((v_311/2) + pi*(v_312/3))
    c32 = v_320 + pi*(v_321/2)
    c33 = v_330
    c40 = v_400 + pi*((v_401/2) + pi*(v_402/3))
    c41 = v_410 + pi*(v_411/2)
    c42 = v_420
    c50 = v_500 + pi*(v_501/2)
    c51 = v_510
    c60 = v_600
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    c0_t = c01 + tau*((2*c02) + tau*((3*c03) + tau*((4*c04) + tau*((5*c05) + tau*(6*c06)))))
    c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
    c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
    c3_t = c31 + tau*((2*c32) + tau*(3*c33))
    c4_t = c41 + tau*(2*c42)
    c5_t = c51
    h_sa = (pa*s_sa)*(c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6))))))
    h_ct = (pa*per_ct_unit)*(c0_t + s*(c1_t + s*(c2_t + s*(c3_t + s*(c4_t + s*c5_t)))))
  end subroutine teos75_enthalpy_first_at

  pure subroutine teos75_enthalpy_second_at(sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa_sa, h_sa_ct, h_ct_ct
    real(wp) :: s, tau, pi, s_sa, pa, c01, c02, c03, c04, c05, c06, &
        c10, c11, c12, c13, c14, c15, c20, c21, c22, c23, c24, c30, &
        c31, c32, c33, c40, c41, c42, c50, c51, c60, c1, c2, c3, c4, &
        c5, c6, c1_t, c2_t, c3_t, c4_t, c5_t, c0_tt, c1_tt, c2_tt, &
        c3_tt, c4_tt, y_s
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    pi = per_p_unit*p
    s_sa = (0.5_wp*per_sa_unit)/s
    pa = pa_per_dbar*p
    c01 = v_010 + pi*((v_011/2) + pi*((v_012/3) + pi*((v_013/4) + pi*(v_014/5))))
    c02 = v_020 + pi*((v_021/2) + pi*((v_022/3) + pi*(v_023/4)))
    c03 = v_030 + pi*((v_031/2) + pi*(v_032/3))
    c04 = v_040 + pi*((v_041/2) + pi*(v_042/3))
    c05 = v_050 + pi*(v_051/2)
    c06 = v_060
    c10 = v_100 + pi*((v_101/2) + pi*((v_102/3) + pi*((v_103/4) + pi*(v_104/5))))
    c11 = v_110 + pi*((v_111/2) + pi*((v_112/3) + pi*(v_113/4)))
    c12 = v_120 + pi*((v_121/2) + pi*(v_122/3))
    c13 = v_130 + pi*((v_131/2) + pi*(v_132/3))
    c14 = v_140 + pi*(v_141/2)
    c15 = v_150
    c20 = v_200 + pi*((v_201/2) + pi*((v_202/3) + pi*(v_203/4)))
    c21 = v_210 + pi*((v_211/2) + pi*(v_212/3))
    c22 = v_220 + pi*((v_221/2) + pi*(v_222/3))
    c23 = v_230 + pi*(v_231/2)
    c24 = v_240
    c30 = v_300 + pi*((v_301/2) + pi*(v_302/3))
    c31 = v_310 + pi*((v_311/2) + pi*(v_312/3))
    c32 = v_320 + pi*(v_321/2)
    c33 = v_330
    c40 = v_400 + pi*((v_401/2) + pi*(v_402/3))
    c41 = v_410 + pi*(v_411/2)
    c42 = v_420
    c50 = v_500 + pi*(v_501/2)
    c51 = v_510
    c60 = v_600
    c1 = c10 + tau*(c11 + tau*(c12 + tau*(c13 + tau*(c14 + tau*c15))))
    c2 = c20 + tau*(c21 + tau*(c22 + tau*(c23 + tau*c24)))
    c3 = c30 + tau*(c31 + tau*(c32 + tau*c33))
    c4 = c40 + tau*(c41 + tau*c42)
    c5 = c50 + tau*c51
    c6 = c60
    c1_t = c11 + tau*((2*c12) + tau*((3*c13) + tau*((4*c14) + tau*(5*c15))))
    c2_t = c21 + tau*((2*c22) + tau*((3*c23) + tau*(4*c24)))
    c3_t = c31 + tau*((2*c32) + tau*(3*c33))
    c4_t = c41 + tau*(2*c42)
    c5_t = c51
    c0_tt = (2*c02) + tau*((6*c03) + tau*((12*c04) + tau*((20*c05) + tau*(30*c06))))
    c1_tt = (2*c12) + tau*((6*c13) + tau*((12*c14) + tau*(20*c15)))
    c2_tt = (2*c22) + tau*((6*c23) + tau*(12*c24))
    c3_tt = (2*c32) + tau*(6*c33)
    c4_tt = (2*c42)
    y_s = c1 + s*((2*c2) + s*((3*c3) + s*((4*c4) + s*((5*c5) + s*(6*c6)))))
    h_sa_sa = (pa*(s_sa*s_sa))*(((2*c2) + s*((6*c3) + s*((12*c4) + &
        s*((20*c5) + s*(30*c6))))) - y_s/s)
    h_sa_ct = (pa*(s_sa*per_ct_unit))*(c1_t + s*((2*c2_t) + s*((3*c3_t) &
        + s*((4*c4_t) + s*(5*c5_t)))))
    h_ct_ct = (pa*(per_ct_unit*per_ct_unit))*(c0_tt + s*(c1_tt + s*(c2_tt + s*(c3_tt + s*c4_tt))))
  end subroutine teos75_enthalpy_second_at

  pure subroutine teos75_standard_specvol_at(p, v)
    real(wp), intent(in) :: p
    real(wp), intent(out) :: v
    real(wp) :: s, pi, c00, c10, c20, c30, c40, c50, c60, c0, c1, c2, c3, c4, c5, c6
    ! Also on a device

    s = sqrt(per_sa_unit*(sso + sa_offset))
    pi = per_p_unit*p
    c00 = v_000 + pi*(v_001 + pi*(v_002 + pi*(v_003 + pi*(v_004 + pi*(v_005 + pi*v_006)))))
    c10 = v_100 + pi*(v_101 + pi*(v_102 + pi*(v_103 + pi*v_104)))
    c20 = v_200 + pi*(v_201 + pi*(v_202 + pi*v_203))
    c30 = v_300 + pi*(v_301 + pi*v_302)
    c40 = v_400 + pi*(v_401 + pi*v_402)
    c50 = v_500 + pi*v_501
    c60 = v_600
    c0 = c00
    c1 = c10
    c2 = c20
    c3 = c30
    c4 = c40
    c5 = c50
    c6 = c60
    v = c0 + s*(c1 + s*(c2 + s*(c3 + s*(c4 + s*(c5 + s*c6)))))
  end subroutine teos75_standard_specvol_at

  pure subroutine teos75_standard_enthalpy_at(p, h)
    real(wp), intent(in) :: p
    real(wp), intent(out) :: h
    real(wp) :: s, c0, c1, c2, c3, c4, c5, c6, pi
    ! Also on a device

    s = sqrt(per_sa_unit*(sso + sa_offset))
    c0 = (v_000 + s*(v_100 + s*(v_200 + s*(v_300 + s*(v_400 + s*(v_500 + s*v_600))))))/1
    c1 = (v_001 + s*(v_101 + s*(v_201 + s*(v_301 + s*(v_401 + s*v_501)))))/2
    c2 = (v_002 + s*(v_102 + s*(v_202 + s*(v_302 + s*v_402))))/3
    c3 = (v_003 + s*(v_103 + s*v_203))/4
    c4 = (v_004 + s*v_104)/5
    c5 = (v_005)/6
    c6 = (v_006)/7
    pi = per_p_unit*p
    h = (pa_per_dbar*p)*(c0 + pi*(c1 + pi*(c2 + pi*(c3 + pi*(c4 + pi*(c5 + pi*c6))))))
  end subroutine teos75_standard_enthalpy_at

  pure subroutine teos48_specvol_at(sa, ct, p, v)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    v = a/b
  end subroutine teos48_specvol_at

  pure subroutine teos48_rho_at(sa, ct, p, rho)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    rho = b/a
  end subroutine teos48_rho_at

  pure subroutine teos48_rho_level_at(sa, ct, p, rho)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    rho = b/a
  end subroutine teos48_rho_level_at

  pure subroutine teos48_specvol_sa_ct_at(sa, ct, p, v, rho, v_sa, v_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, a_x, b_x
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    ratio = a/b
    v = ratio
    rho = b/a
    a0 = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
        t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
    a1 = (a_201 + t*a_211)
    a2 = t*a_212
    a_x = a0 + p*(a1 + p*a2)
    b0 = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
        t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
    b1 = (b_201 + t*b_211)
    b2 = b_202
    b_x = b0 + p*(b1 + p*b2)
    v_sa = (a_x - ratio*b_x)*(1/b)
    a0 = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) + &
        s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
        r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
    a1 = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
    a2 = (a_012 + t*(2*a_022)) + s*(a_212)
    a3 = a_013
    a_x = a0 + p*(a1 + p*(a2 + p*a3))
    b0 = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
        t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
    b1 = (b_011 + t*(2*b_021)) + s*(b_211)
    b2 = (b_012 + t*(2*b_022))
    b_x = b0 + p*(b1 + p*b2)
    v_ct = (a_x - ratio*b_x)*(1/b)
  end subroutine teos48_specvol_sa_ct_at

  pure subroutine teos48_specvol_sa_ct_p_at(sa, ct, p, v, rho, v_sa, v_ct, v_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct, v_p
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio, a_x, b_x
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    ratio = a/b
    v = ratio
    v_p = dbar_per_pa*(((a1 - ratio*b1) + p*(2*(a2 - ratio*b2) + p*(3*a3)))/b)
    rho = b/a
    a0 = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
        t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
    a1 = (a_201 + t*a_211)
    a2 = t*a_212
    a_x = a0 + p*(a1 + p*a2)
    b0 = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
        t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
    b1 = (b_201 + t*b_211)
    b2 = b_202
    b_x = b0 + p*(b1 + p*b2)
    v_sa = (a_x - ratio*b_x)*(1/b)
    a0 = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) + &
        s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
        r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
    a1 = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
    a2 = (a_012 + t*(2*a_022)) + s*(a_212)
    a3 = a_013
    a_x = a0 + p*(a1 + p*(a2 + p*a3))
    b0 = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
        t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
    b1 = (b_011 + t*(2*b_021)) + s*(b_211)
    b2 = (b_012 + t*(2*b_022))
    b_x = b0 + p*(b1 + p*b2)
    v_ct = (a_x - ratio*b_x)*(1/b)
  end subroutine teos48_specvol_sa_ct_p_at

  pure subroutine teos48_specvol_p_at(sa, ct, p, v, v_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, v_p
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, a, b, ratio
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    a = a0 + p*(a1 + p*(a2 + p*a3))
    b = b0 + p*(b1 + p*b2)
    ratio = a/b
    v = ratio
    v_p = dbar_per_pa*(((a1 - ratio*b1) + p*(2*(a2 - ratio*b2) + p*(3*a3)))/b)
  end subroutine teos48_specvol_p_at

  pure subroutine teos48_coefficients_at(sa, ct, c)
    real(wp), intent(in) :: sa, ct
    real(wp), intent(out) :: c(2, 0:6)
    real(wp) :: s, r, t
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    c(1, 0) = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    c(1, 1) = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    c(1, 2) = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    c(1, 3) = (a_003 + t*a_013)
    c(1, 4) = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    c(1, 5) = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    c(1, 6) = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
  end subroutine teos48_coefficients_at

  pure subroutine teos48_first_coefficients_at(sa, ct, c_sa, c_ct)
    real(wp), intent(in) :: sa, ct
    real(wp), intent(out) :: c_sa(2, 0:6), c_ct(2, 0:6)
    real(wp) :: s, r, t
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    c_sa(1, 0) = ((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) &
        + r*((1.5_wp*a_300) + t*((1.5_wp*a_310) + t*((1.5_wp*a_320) + &
        t*((1.5_wp*a_330) + t*(1.5_wp*a_340)))))) + s*((2*a_400))
    c_sa(1, 1) = (a_201 + t*a_211)
    c_sa(1, 2) = t*a_212
    c_sa(1, 3) = 0
    c_sa(1, 4) = (b_200 + t*(b_210 + t*b_220)) + r*((1.5_wp*b_300) + &
        t*((1.5_wp*b_310) + t*((1.5_wp*b_320) + t*(1.5_wp*b_330))))
    c_sa(1, 5) = (b_201 + t*b_211)
    c_sa(1, 6) = b_202
    c_ct(1, 0) = (a_010 + t*((2*a_020) + t*((3*a_030) + t*(4*a_040)))) &
        + s*((a_210 + t*((2*a_220) + t*((3*a_230) + t*(4*a_240)))) + &
        r*(a_310 + t*((2*a_320) + t*((3*a_330) + t*(4*a_340)))))
    c_ct(1, 1) = (a_011 + t*((2*a_021) + t*(3*a_031))) + s*(a_211)
    c_ct(1, 2) = (a_012 + t*(2*a_022)) + s*(a_212)
    c_ct(1, 3) = a_013
    c_ct(1, 4) = (b_010 + t*((2*b_020) + t*(3*b_030))) + s*((b_210 + &
        t*(2*b_220)) + r*(b_310 + t*((2*b_320) + t*(3*b_330))))
    c_ct(1, 5) = (b_011 + t*(2*b_021)) + s*(b_211)
    c_ct(1, 6) = (b_012 + t*(2*b_022))
  end subroutine teos48_first_coefficients_at

  pure subroutine teos48_second_coefficients_at(sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    real(wp), intent(in) :: sa, ct
    real(wp), intent(out) :: c_sa_sa(2, 4), c_sa_ct(2, 0:6), c_ct_ct(2, 0:6)
    real(wp) :: s, r, t
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    c_sa_sa(1, 1) = (2*a_400)
    c_sa_sa(1, 2) = 0
    c_sa_sa(1, 3) = ((0.75_wp*a_300) + t*((0.75_wp*a_310) + &
        t*((0.75_wp*a_320) + t*((0.75_wp*a_330) + t*(0.75_wp*a_340)))))
    c_sa_sa(1, 4) = ((0.75_wp*b_300) + t*((0.75_wp*b_310) + &
        t*((0.75_wp*b_320) + t*(0.75_wp*b_330))))
    c_sa_ct(1, 0) = (a_210 + t*((2*a_220) + t*((3*a_230) + &
        t*(4*a_240)))) + r*((1.5_wp*a_310) + t*((3*a_320) + &
        t*((4.5_wp*a_330) + t*(6*a_340))))
    c_sa_ct(1, 1) = a_211
    c_sa_ct(1, 2) = a_212
    c_sa_ct(1, 3) = 0
    c_sa_ct(1, 4) = (b_210 + t*(2*b_220)) + r*((1.5_wp*b_310) + t*((3*b_320) + t*(4.5_wp*b_330)))
    c_sa_ct(1, 5) = b_211
    c_sa_ct(1, 6) = 0
    c_ct_ct(1, 0) = ((2*a_020) + t*((6*a_030) + t*(12*a_040))) + &
        s*(((2*a_220) + t*((6*a_230) + t*(12*a_240))) + r*((2*a_320) + &
        t*((6*a_330) + t*(12*a_340))))
    c_ct_ct(1, 1) = ((2*a_021) + t*(6*a_031))
    c_ct_ct(1, 2) = (2*a_022)
    c_ct_ct(1, 3) = 0
    c_ct_ct(1, 4) = ((2*b_020) + t*(6*b_030)) + s*((2*b_220) + r*((2*b_320) + t*(6*b_330)))
    c_ct_ct(1, 5) = (2*b_021)
    c_ct_ct(1, 6) = (2*b_022)
  end subroutine teos48_second_coefficients_at

  pure subroutine layer_specvol_at(fit, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    ! Also on a device

    if (fit == teos48) then
      call teos48_layer_specvol_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    else
      call teos75_layer_specvol_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    end if
    if (fit == no_fit) then
      mean = nan
      moment = nan
    end if
  end subroutine layer_specvol_at

  pure subroutine layer_rho_at(fit, sa, ct, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    ! Also on a device

    if (fit == teos48) then
      call teos48_layer_rho_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    else
      call teos75_layer_rho_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    end if
    if (fit == no_fit) then
      mean = nan
      moment = nan
    end if
  end subroutine layer_rho_at

  pure subroutine linear_layer_specvol_at(fit, sa_top, sa_bottom, &
      ct_top, ct_bottom, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa_top, sa_bottom, ct_top, ct_bottom, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: sa, ct, p, f1, f2, f3, f4
    real(wp) :: central
    ! Also on a device

    sa = 0.5_wp*(sa_top + sa_bottom) - outer*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) - outer*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) - outer*(p_bottom - p_top)
    call specvol_at(fit, sa, ct, p, f1)
    sa = 0.5_wp*(sa_top + sa_bottom) - inner*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) - inner*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) - inner*(p_bottom - p_top)
    call specvol_at(fit, sa, ct, p, f2)
    sa = 0.5_wp*(sa_top + sa_bottom) + inner*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) + inner*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) + inner*(p_bottom - p_top)
    call specvol_at(fit, sa, ct, p, f3)
    sa = 0.5_wp*(sa_top + sa_bottom) + outer*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) + outer*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) + outer*(p_bottom - p_top)
    call specvol_at(fit, sa, ct, p, f4)
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine linear_layer_specvol_at

  pure subroutine linear_layer_rho_at(fit, sa_top, sa_bottom, ct_top, &
      ct_bottom, p_top, p_bottom, ref, mean, moment)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa_top, sa_bottom, ct_top, ct_bottom, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: sa, ct, p, f1, f2, f3, f4
    real(wp) :: central
    ! Also on a device

    sa = 0.5_wp*(sa_top + sa_bottom) - outer*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) - outer*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) - outer*(p_bottom - p_top)
    call rho_at(fit, sa, ct, p, f1)
    sa = 0.5_wp*(sa_top + sa_bottom) - inner*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) - inner*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) - inner*(p_bottom - p_top)
    call rho_at(fit, sa, ct, p, f2)
    sa = 0.5_wp*(sa_top + sa_bottom) + inner*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) + inner*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) + inner*(p_bottom - p_top)
    call rho_at(fit, sa, ct, p, f3)
    sa = 0.5_wp*(sa_top + sa_bottom) + outer*(sa_bottom - sa_top)
    ct = 0.5_wp*(ct_top + ct_bottom) + outer*(ct_bottom - ct_top)
    p = 0.5_wp*(p_top + p_bottom) + outer*(p_bottom - p_top)
    call rho_at(fit, sa, ct, p, f4)
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine linear_layer_rho_at

  pure subroutine teos48_layer_specvol_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, middle, span, q, f1, f2, f3, f4, central
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    middle = (0.5_wp)*(p_top + p_bottom)
    span = (p_bottom - p_top)
    q = middle - outer*span
    f1 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
    q = middle - inner*span
    f2 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
    q = middle + inner*span
    f3 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
    q = middle + outer*span
    f4 = (a0 + q*(a1 + q*(a2 + q*a3)))/(b0 + q*(b1 + q*b2))
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine teos48_layer_specvol_at

  pure subroutine teos48_layer_rho_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: s, r, t, a0, a1, a2, a3, b0, b1, b2, middle, span, q, f1, f2, f3, f4, central
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    r = sqrt(s)
    t = ct
    a0 = (a_000 + t*(a_010 + t*(a_020 + t*(a_030 + t*a_040)))) + &
        s*((a_200 + t*(a_210 + t*(a_220 + t*(a_230 + t*a_240)))) + &
        r*((a_300 + t*(a_310 + t*(a_320 + t*(a_330 + t*a_340)))) + &
        r*a_400))
    a1 = (a_001 + t*(a_011 + t*(a_021 + t*a_031))) + s*((a_201 + t*a_211))
    a2 = (a_002 + t*(a_012 + t*a_022)) + s*(t*a_212)
    a3 = (a_003 + t*a_013)
    b0 = (b_000 + t*(b_010 + t*(b_020 + t*b_030))) + s*((b_200 + &
        t*(b_210 + t*b_220)) + r*(b_300 + t*(b_310 + t*(b_320 + &
        t*b_330))))
    b1 = (b_001 + t*(b_011 + t*b_021)) + s*((b_201 + t*b_211))
    b2 = (b_002 + t*(b_012 + t*b_022)) + s*(b_202)
    middle = (0.5_wp)*(p_top + p_bottom)
    span = (p_bottom - p_top)
    q = middle - outer*span
    f1 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
    q = middle - inner*span
    f2 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
    q = middle + inner*span
    f3 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
    q = middle + outer*span
    f4 = (b0 + q*(b1 + q*b2))/(a0 + q*(a1 + q*(a2 + q*a3)))
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine teos48_layer_rho_at

  pure subroutine teos75_layer_specvol_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: s, tau, c0, c1, c2, c3, c4, c5, c6, middle, span, q, f1, f2, f3, f4, central
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    c0 = (v_000 + tau*(v_010 + tau*(v_020 + tau*(v_030 + tau*(v_040 + &
        tau*(v_050 + tau*v_060)))))) + s*((v_100 + tau*(v_110 + &
        tau*(v_120 + tau*(v_130 + tau*(v_140 + tau*v_150))))) + &
        s*((v_200 + tau*(v_210 + tau*(v_220 + tau*(v_230 + &
        tau*v_240)))) + s*((v_300 + tau*(v_310 + tau*(v_320 + &
        tau*v_330))) + s*((v_400 + tau*(v_410 + tau*v_420)) + s*((v_500 &
        + tau*v_510) + s*v_600)))))
    c1 = (v_001 + tau*(v_011 + tau*(v_021 + tau*(v_031 + tau*(v_041 + &
        tau*v_051))))) + s*((v_101 + tau*(v_111 + tau*(v_121 + &
        tau*(v_131 + tau*v_141)))) + s*((v_201 + tau*(v_211 + &
        tau*(v_221 + tau*v_231))) + s*((v_301 + tau*(v_311 + &
        tau*v_321)) + s*((v_401 + tau*v_411) + s*v_501))))
    c2 = (v_002 + tau*(v_012 + tau*(v_022 + tau*(v_032 + tau*v_042)))) &
        + s*((v_102 + tau*(v_112 + tau*(v_122 + tau*v_132))) + &
        s*((v_202 + tau*(v_212 + tau*v_222)) + s*((v_302 + tau*v_312) + &
        s*v_402)))
    c3 = (v_003 + tau*(v_013 + tau*v_023)) + s*((v_103 + tau*v_113) + s*v_203)
    c4 = (v_004 + tau*v_014) + s*v_104
    c5 = v_005
    c6 = v_006
    middle = (0.5_wp*per_p_unit)*(p_top + p_bottom)
    span = (p_bottom - p_top)*per_p_unit
    q = middle - outer*span
    f1 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
    q = middle - inner*span
    f2 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
    q = middle + inner*span
    f3 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
    q = middle + outer*span
    f4 = c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6)))))
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine teos75_layer_specvol_at

  pure subroutine teos75_layer_rho_at(sa, ct, p_top, p_bottom, ref, mean, moment)
    real(wp), intent(in) :: sa, ct, p_top, p_bottom, ref
    real(wp), intent(out) :: mean, moment
    real(wp) :: s, tau, c0, c1, c2, c3, c4, c5, c6, middle, span, q, f1, f2, f3, f4, central
    ! Also on a device

    s = sqrt(per_sa_unit*(sa + sa_offset))
    tau = per_ct_unit*ct
    c0 = (v_000 + tau*(v_010 + tau*(v_020 + tau*(v_030 + tau*(v_040 + &
        tau*(v_050 + tau*v_060)))))) + s*((v_100 + tau*(v_110 + &
        tau*(v_120 + tau*(v_130 + tau*(v_140 + tau*v_150))))) + &
        s*((v_200 + tau*(v_210 + tau*(v_220 + tau*(v_230 + &
        tau*v_240)))) + s*((v_300 + tau*(v_310 + tau*(v_320 + &
        tau*v_330))) + s*((v_400 + tau*(v_410 + tau*v_420)) + s*((v_500 &
        + tau*v_510) + s*v_600)))))
    c1 = (v_001 + tau*(v_011 + tau*(v_021 + tau*(v_031 + tau*(v_041 + &
        tau*v_051))))) + s*((v_101 + tau*(v_111 + tau*(v_121 + &
        tau*(v_131 + tau*v_141)))) + s*((v_201 + tau*(v_211 + &
        tau*(v_221 + tau*v_231))) + s*((v_301 + tau*(v_311 + &
        tau*v_321)) + s*((v_401 + tau*v_411) + s*v_501))))
    c2 = (v_002 + tau*(v_012 + tau*(v_022 + tau*(v_032 + tau*v_042)))) &
        + s*((v_102 + tau*(v_112 + tau*(v_122 + tau*v_132))) + &
        s*((v_202 + tau*(v_212 + tau*v_222)) + s*((v_302 + tau*v_312) + &
        s*v_402)))
    c3 = (v_003 + tau*(v_013 + tau*v_023)) + s*((v_103 + tau*v_113) + s*v_203)
    c4 = (v_004 + tau*v_014) + s*v_104
    c5 = v_005
    c6 = v_006
    middle = (0.5_wp*per_p_unit)*(p_top + p_bottom)
    span = (p_bottom - p_top)*per_p_unit
    q = middle - outer*span
    f1 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
    q = middle - inner*span
    f2 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
    q = middle + inner*span
    f3 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
    q = middle + outer*span
    f4 = 1/(c0 + q*(c1 + q*(c2 + q*(c3 + q*(c4 + q*(c5 + q*c6))))))
    central = f2 + f3
    mean = (0.5_wp*central - ref) + outer_weight*((f1 + f4) - central)
    moment = 0.5_wp*mean + ((outer*outer_weight)*(f4 - f1) + (inner*inner_weight)*(f3 - f2))
  end subroutine teos75_layer_rho_at

  pure subroutine ct_from_pt_at(sa, pt, ct)
    real(wp), intent(in) :: sa, pt
    real(wp), intent(out) :: ct
    real(wp) :: s, x2, x, y, c0, c1, c2, c3, c4, c5, c6, c7
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    x2 = per_gibbs_sa*s
    x = sqrt(x2)
    y = per_gibbs_t*pt
    c0 = ((g_000 - y_of_celsius_zero*g_010)/cp0) + x2*(((g_200 - &
        y_of_celsius_zero*g_210)/cp0) + x*(((g_300 - &
        y_of_celsius_zero*g_310)/cp0) + x*(((g_400 - &
        y_of_celsius_zero*g_410)/cp0) + x*(((g_500 - &
        y_of_celsius_zero*g_510)/cp0) + x*(((g_600 - &
        y_of_celsius_zero*g_610)/cp0) + x*((g_700)/cp0))))))
    c1 = ((-y_of_celsius_zero*(2*g_020))/cp0) + &
        x2*(((-y_of_celsius_zero*(2*g_220))/cp0) + &
        x*(((-y_of_celsius_zero*(2*g_320))/cp0) + &
        x*((-y_of_celsius_zero*(2*g_420))/cp0)))
    c2 = ((-g_020 - y_of_celsius_zero*(3*g_030))/cp0) + x2*(((-g_220 - &
        y_of_celsius_zero*(3*g_230))/cp0) + x*(((-g_320 - &
        y_of_celsius_zero*(3*g_330))/cp0) + x*((-g_420 - &
        y_of_celsius_zero*(3*g_430))/cp0)))
    c3 = ((-(2*g_030) - y_of_celsius_zero*(4*g_040))/cp0) + &
        x2*(((-(2*g_230) - y_of_celsius_zero*(4*g_240))/cp0) + &
        x*(((-(2*g_330) - y_of_celsius_zero*(4*g_340))/cp0) + &
        x*((-(2*g_430) - y_of_celsius_zero*(4*g_440))/cp0)))
    c4 = ((-(3*g_040) - y_of_celsius_zero*(5*g_050))/cp0) + &
        x2*(((-(3*g_240) - y_of_celsius_zero*(5*g_250))/cp0) + &
        x*(((-(3*g_340))/cp0) + x*((-(3*g_440) - &
        y_of_celsius_zero*(5*g_450))/cp0)))
    c5 = ((-(4*g_050) - y_of_celsius_zero*(6*g_060))/cp0) + &
        x2*(((-(4*g_250) - y_of_celsius_zero*(6*g_260))/cp0) + &
        x*(x*((-(4*g_450))/cp0)))
    c6 = ((-(5*g_060) - y_of_celsius_zero*(7*g_070))/cp0) + x2*(((-(5*g_260))/cp0))
    c7 = ((-(6*g_070))/cp0)
    ct = c0 + y*(c1 + y*(c2 + y*(c3 + y*(c4 + y*(c5 + y*(c6 + y*c7))))))
  end subroutine ct_from_pt_at

  pure subroutine ct_coefficients_at(sa, c)
    real(wp), intent(in) :: sa
    real(wp), intent(out) :: c(2, 0:7)
    real(wp) :: s, x2, x
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    x2 = per_gibbs_sa*s
    x = sqrt(x2)
    c(1, 0) = ((g_000 - y_of_celsius_zero*g_010)/cp0) + x2*(((g_200 - &
        y_of_celsius_zero*g_210)/cp0) + x*(((g_300 - &
        y_of_celsius_zero*g_310)/cp0) + x*(((g_400 - &
        y_of_celsius_zero*g_410)/cp0) + x*(((g_500 - &
        y_of_celsius_zero*g_510)/cp0) + x*(((g_600 - &
        y_of_celsius_zero*g_610)/cp0) + x*((g_700)/cp0))))))
    c(1, 1) = ((-y_of_celsius_zero*(2*g_020))/cp0) + &
        x2*(((-y_of_celsius_zero*(2*g_220))/cp0) + &
        x*(((-y_of_celsius_zero*(2*g_320))/cp0) + &
        x*((-y_of_celsius_zero*(2*g_420))/cp0)))
    c(1, 2) = ((-g_020 - y_of_celsius_zero*(3*g_030))/cp0) + &
        x2*(((-g_220 - y_of_celsius_zero*(3*g_230))/cp0) + x*(((-g_320 &
        - y_of_celsius_zero*(3*g_330))/cp0) + x*((-g_420 - &
        y_of_celsius_zero*(3*g_430))/cp0)))
    c(1, 3) = ((-(2*g_030) - y_of_celsius_zero*(4*g_040))/cp0) + &
        x2*(((-(2*g_230) - y_of_celsius_zero*(4*g_240))/cp0) + &
        x*(((-(2*g_330) - y_of_celsius_zero*(4*g_340))/cp0) + &
        x*((-(2*g_430) - y_of_celsius_zero*(4*g_440))/cp0)))
    c(1, 4) = ((-(3*g_040) - y_of_celsius_zero*(5*g_050))/cp0) + &
        x2*(((-(3*g_240) - y_of_celsius_zero*(5*g_250))/cp0) + &
        x*(((-(3*g_340))/cp0) + x*((-(3*g_440) - &
        y_of_celsius_zero*(5*g_450))/cp0)))
    c(1, 5) = ((-(4*g_050) - y_of_celsius_zero*(6*g_060))/cp0) + &
        x2*(((-(4*g_250) - y_of_celsius_zero*(6*g_260))/cp0) + &
        x*(x*((-(4*g_450))/cp0)))
    c(1, 6) = ((-(5*g_060) - y_of_celsius_zero*(7*g_070))/cp0) + x2*(((-(5*g_260))/cp0))
    c(1, 7) = ((-(6*g_070))/cp0)
  end subroutine ct_coefficients_at

  pure subroutine entropy_coefficients_at(sa, p, c)
    real(wp), intent(in) :: sa, p
    real(wp), intent(out) :: c(2, 0:7)
    real(wp) :: s, x2, x, z
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    x2 = per_gibbs_sa*s
    x = sqrt(x2)
    z = per_gibbs_p*p
    c(1, 0) = (z*(g_011 + z*(g_012 + z*(g_013 + z*(g_014 + z*g_015))))) &
        + x2*((z*(g_211 + z*(g_212 + z*(g_213 + z*(g_214 + z*g_215))))) &
        + x*((z*(g_311 + z*(g_312 + z*g_313))) + x*(z*g_411)))
    c(1, 1) = ((2*g_020) + z*((2*g_021) + z*((2*g_022) + z*((2*g_023) + &
        z*((2*g_024) + z*(2*g_025)))))) + x2*(((2*g_220) + z*((2*g_221) &
        + z*((2*g_222) + z*((2*g_223) + z*((2*g_224) + z*(2*g_225)))))) &
        + x*(((2*g_320) + z*((2*g_321) + z*((2*g_322) + z*(2*g_323)))) &
        + x*(2*g_420)))
    c(1, 2) = ((3*g_030) + z*((3*g_031) + z*((3*g_032) + z*((3*g_033) + &
        z*((3*g_034) + z*(3*g_035)))))) + x2*(((3*g_230) + z*((3*g_231) &
        + z*((3*g_232) + z*((3*g_233) + z*(3*g_234))))) + x*(((3*g_330) &
        + z*(3*g_331)) + x*(3*g_430)))
    c(1, 3) = ((4*g_040) + z*((4*g_041) + z*((4*g_042) + z*((4*g_043) + &
        z*(4*g_044))))) + x2*(((4*g_240) + z*((4*g_241) + z*((4*g_242) &
        + z*(4*g_243)))) + x*(((4*g_340) + z*(4*g_341)) + x*(4*g_440)))
    c(1, 4) = ((5*g_050) + z*((5*g_051) + z*((5*g_052) + z*((5*g_053) + &
        z*(5*g_054))))) + x2*((5*g_250) + x*(x*(5*g_450)))
    c(1, 5) = ((6*g_060) + z*((6*g_061) + z*((6*g_062) + z*(6*g_063)))) + x2*((6*g_260))
    c(1, 6) = ((7*g_070) + z*(7*g_071))
    c(1, 7) = 0
  end subroutine entropy_coefficients_at

  pure subroutine surface_coefficients_at(sa, c)
    real(wp), intent(in) :: sa
    real(wp), intent(out) :: c(2, 0:7)
    real(wp) :: s, x2, x
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    x2 = per_gibbs_sa*s
    x = sqrt(x2)
    c(1, 0) = 0
    c(1, 1) = (2*g_020) + x2*((2*g_220) + x*((2*g_320) + x*(2*g_420)))
    c(1, 2) = (3*g_030) + x2*((3*g_230) + x*((3*g_330) + x*(3*g_430)))
    c(1, 3) = (4*g_040) + x2*((4*g_240) + x*((4*g_340) + x*(4*g_440)))
    c(1, 4) = (5*g_050) + x2*((5*g_250) + x*(x*(5*g_450)))
    c(1, 5) = (6*g_060) + x2*((6*g_260))
    c(1, 6) = (7*g_070)
    c(1, 7) = 0
  end subroutine surface_coefficients_at

  pure subroutine ct_freezing_poly_at(sa, p, saturation_fraction, ct)
    real(wp), intent(in) :: sa, p, saturation_fraction
    real(wp), intent(out) :: ct
    real(wp) :: s, x2, x, z, air_free, air
    ! Also on a device

    s = 0.5_wp*(sa + abs(sa))
    x2 = per_freezing_sa*s
    x = sqrt(x2)
    z = per_gibbs_p*p
    air_free = (f_000 + z*(f_001 + z*(f_002 + z*f_003))) + x2*((f_200 + &
        z*(f_201 + z*(f_202 + z*f_203))) + x*((f_300 + z*(f_301 + &
        z*(f_302 + z*f_303))) + x*((f_400 + z*(f_401 + z*(f_402 + &
        z*f_403))) + x*((f_500 + z*(f_501 + z*f_502)) + x*((f_600 + &
        z*f_601) + x*(f_700 + z*f_701))))))
    air = (air_fresh - air_per_sa*s)*((1 + air_ratio) - (air_ratio/sso)*s)
    ct = air_free - (1.0e-3_wp*saturation_fraction)*air
  end subroutine ct_freezing_poly_at

  pure subroutine teos48_specvol_second_at(sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    real(wp), dimension(2, 0:6) :: c, c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp) :: per_b, v, v_sa, v_ct, singular
    real(wp) :: c_sa_sa(2, 4), v_p, b_p
    ! Also on a device

    call teos48_coefficients_at(sa, ct, c)
    call teos48_first_coefficients_at(sa, ct, c_sa, c_ct)
    call teos48_second_coefficients_at(sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    call first_quotients_at(c, c_sa, c_ct, p, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, p, &
        per_b, v, v_sa, v_ct, v_sa_sa, singular, v_sa_ct, v_ct_ct)
    call add_singular_at(sa, singular, v_sa_sa)
    v_p = slope(c, v, p)*per_b
    b_p = c(1, 5) + 2*c(1, 6)*p
    v_sa_p = (dbar_per_pa*per_b)*( (slope(c_sa, v, p) - v_sa*b_p) - &
        v_p*quadratic(c_sa(1, 4), c_sa(1, 5), c_sa(1, 6), p))
    v_ct_p = (dbar_per_pa*per_b)*( (slope(c_ct, v, p) - v_ct*b_p) - &
        v_p*quadratic(c_ct(1, 4), c_ct(1, 5), c_ct(1, 6), p))
  end subroutine teos48_specvol_second_at

  pure subroutine teos48_enthalpy_diff_at(sa, ct, p1, p2, dh)
    real(wp), intent(in) :: sa, ct, p1, p2
    real(wp), intent(out) :: dh
    real(wp) :: c(2, 0:6)
    ! Also on a device

    call teos48_coefficients_at(sa, ct, c)
    call teos48_enthalpy_diff_from_at(c, p1, p2, dh)
  end subroutine teos48_enthalpy_diff_at

  pure subroutine teos48_enthalpy_diff_from_at(c, p1, p2, dh)
    real(wp), intent(in) :: c(2, 0:6), p1, p2
    real(wp), intent(out) :: dh
    real(wp) :: a0, a1, a2, a3, u, w, tail_u, tail_w, share_w, factor
    real(wp) :: mid, half, b, b_slope, root, per_both, step, rise_u, rise_w
    ! Also on a device

    mid = 0.5_wp*(p1 + p2)
    half = 0.5_wp*(p2 - p1)
    a0 = cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), mid)
    a1 = half*quadratic(c(1, 1), 2*c(1, 2), 3*c(1, 3), mid)
    a2 = (half*half)*(c(1, 2) + (3*c(1, 3))*mid)
    a3 = (half*half)*(half*c(1, 3))
    b = quadratic(c(1, 4), c(1, 5), c(1, 6), mid)
    b_slope = c(1, 5) + (2*c(1, 6))*mid
    root = sqrt(c(1, 5)*c(1, 5) - (4*c(1, 4))*c(1, 6))
    per_both = 0.5_wp/(b*root)
    step = (half*root)*per_both
    u = (b_slope - root)*step
    w = (b_slope + root)*step
    share_w = ((b_slope + root)*b)*per_both
    factor = (4*pa_per_dbar)*step
    call atanh_tail_at(u, tail_u)
    call atanh_tail_at(w, tail_w)
    rise_u = mean_rise(a0, a1, a2, a3, u, tail_u)
    rise_w = mean_rise(a0, a1, a2, a3, w, tail_w)
    dh = factor*(a0 + (rise_u + share_w*(rise_w - rise_u)))
  end subroutine teos48_enthalpy_diff_from_at

  pure subroutine teos48_standard_enthalpy_at(p, h)
    real(wp), intent(in) :: p
    real(wp), intent(out) :: h
    real(wp) :: u, tail_u
    real(wp) :: c(2, 0:6), root, near, far, weight_u, weight_w, q0, q1, w, z, atanh_w
    ! Also on a device

    call teos48_coefficients_at(sso, 0.0_wp, c)
    root = sqrt(c(1, 5)*c(1, 5) - (4*c(1, 4))*c(1, 6))
    near = (2*c(1, 4))/(root - c(1, 5))
    far = (root - c(1, 5))/(2*c(1, 6))
    weight_u = (2*cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), near))/root
    weight_w = (-2*cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), far))/root
    q1 = c(1, 3)/c(1, 6)
    q0 = (c(1, 2) - q1*c(1, 5))/c(1, 6)
    u = p/(2*near - p)
    call atanh_tail_at(u, tail_u)
    w = p/(2*far - p)
    z = w*w
    atanh_w = w*(cubic(1.0_wp, 1/3.0_wp, 1/5.0_wp, 1/7.0_wp, z) + &
        ((z*z)*(z*z))*cubic(1/9.0_wp, 1/11.0_wp, 1/13.0_wp, 1/15.0_wp, &
        z))
    h = pa_per_dbar*(p*(q0 + (0.5_wp*q1)*p) + (weight_w*atanh_w + &
        (weight_u*u)*quadratic(1.0_wp, 1/3.0_wp, tail_u, u*u)))
  end subroutine teos48_standard_enthalpy_at

  pure subroutine teos48_enthalpy_first_at(sa, ct, p, h_sa, h_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa, h_ct
    real(wp), dimension(2, 0:6) :: c, c_sa, c_ct
    real(wp) :: p_node, per_b, v, v_sa, v_ct
    ! Also on a device

    call teos48_coefficients_at(sa, ct, c)
    call teos48_first_coefficients_at(sa, ct, c_sa, c_ct)
    h_sa = 0
    h_ct = 0
    p_node = nodes(1)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(1)*p)*v_sa
    h_ct = h_ct + (weights(1)*p)*v_ct
    p_node = nodes(2)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(2)*p)*v_sa
    h_ct = h_ct + (weights(2)*p)*v_ct
    p_node = nodes(3)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(3)*p)*v_sa
    h_ct = h_ct + (weights(3)*p)*v_ct
    p_node = nodes(4)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(4)*p)*v_sa
    h_ct = h_ct + (weights(4)*p)*v_ct
    p_node = nodes(5)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(5)*p)*v_sa
    h_ct = h_ct + (weights(5)*p)*v_ct
    p_node = nodes(6)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(6)*p)*v_sa
    h_ct = h_ct + (weights(6)*p)*v_ct
    p_node = nodes(7)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(7)*p)*v_sa
    h_ct = h_ct + (weights(7)*p)*v_ct
    p_node = nodes(8)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(8)*p)*v_sa
    h_ct = h_ct + (weights(8)*p)*v_ct
    p_node = nodes(9)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(9)*p)*v_sa
    h_ct = h_ct + (weights(9)*p)*v_ct
    p_node = nodes(10)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    h_sa = h_sa + (weights(10)*p)*v_sa
    h_ct = h_ct + (weights(10)*p)*v_ct
  end subroutine teos48_enthalpy_first_at

  pure subroutine teos48_enthalpy_second_at(sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa_sa, h_sa_ct, h_ct_ct
    real(wp), dimension(2, 0:6) :: c, c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp) :: p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_sa_ct, v_ct_ct
    real(wp) :: v_singular, h_singular
    real(wp) :: c_sa_sa(2, 4), weight
    ! Also on a device

    call teos48_coefficients_at(sa, ct, c)
    call teos48_first_coefficients_at(sa, ct, c_sa, c_ct)
    call teos48_second_coefficients_at(sa, ct, c_sa_sa, c_sa_ct, c_ct_ct)
    h_sa_sa = 0
    h_sa_ct = 0
    h_ct_ct = 0
    h_singular = 0
    p_node = nodes(1)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(1)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(2)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(2)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(3)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(3)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(4)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(4)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(5)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(5)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(6)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(6)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(7)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(7)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(8)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(8)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(9)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(9)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    p_node = nodes(10)*p
    call first_quotients_at(c, c_sa, c_ct, p_node, per_b, v, v_sa, v_ct)
    call second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, c_ct_ct, &
        p_node, per_b, v, v_sa, v_ct, v_sa_sa, v_singular, v_sa_ct, &
        v_ct_ct)
    weight = weights(10)*p
    h_sa_sa = h_sa_sa + weight*v_sa_sa
    h_sa_ct = h_sa_ct + weight*v_sa_ct
    h_ct_ct = h_ct_ct + weight*v_ct_ct
    h_singular = h_singular + weight*v_singular
    call add_singular_at(sa, h_singular, h_sa_sa)
  end subroutine teos48_enthalpy_second_at

  pure subroutine first_quotients_at(c, c_sa, c_ct, p, per_b, v, v_sa, v_ct)
    real(wp), intent(in), dimension(2, 0:6) :: c, c_sa, c_ct
    real(wp), intent(in) :: p
    real(wp), intent(out) :: per_b, v, v_sa, v_ct
    ! Also on a device

    per_b = 1/quadratic(c(1, 4), c(1, 5), c(1, 6), p)
    v = cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), p)*per_b
    v_sa = excess(c_sa, v, p)*per_b
    v_ct = excess(c_ct, v, p)*per_b
  end subroutine first_quotients_at

  pure subroutine second_quotients_at(c_sa, c_ct, c_sa_sa, c_sa_ct, &
      c_ct_ct, p, per_b, v, v_sa, v_ct, regular, singular, v_sa_ct, &
      v_ct_ct)
    real(wp), intent(in), dimension(2, 0:6) :: c_sa, c_ct, c_sa_ct, c_ct_ct
    real(wp), intent(in) :: c_sa_sa(2, 4)
    real(wp), intent(in) :: p, per_b, v, v_sa, v_ct
    real(wp), intent(out) :: regular, singular, v_sa_ct, v_ct_ct
    real(wp) :: b_sa, b_ct
    ! Also on a device

    b_sa = quadratic(c_sa(1, 4), c_sa(1, 5), c_sa(1, 6), p)
    b_ct = quadratic(c_ct(1, 4), c_ct(1, 5), c_ct(1, 6), p)
    regular = ((c_sa_sa(1, 1) - v*c_sa_sa(1, 2)) - (2*v_sa)*b_sa)*per_b
    singular = (c_sa_sa(1, 3) - v*c_sa_sa(1, 4))*per_b
    v_sa_ct = (excess(c_sa_ct, v, p) - (v_sa*b_ct + v_ct*b_sa))*per_b
    v_ct_ct = (excess(c_ct_ct, v, p) - (2*v_ct)*b_ct)*per_b
  end subroutine second_quotients_at

  pure subroutine add_singular_at(sa, singular, total)
    real(wp), intent(in) :: sa, singular
    real(wp), intent(inout) :: total
    ! Also on a device

    if (sa > 0) then
      total = total + singular/sqrt(sa)
    else if (abs(singular) > 0) then
      total = sign(infinity, singular)
    end if
  end subroutine add_singular_at

  pure subroutine atanh_tail_at(u, tail)
    real(wp), intent(in) :: u
    real(wp), intent(out) :: tail
    real(wp) :: x, ratio
    ! Also on a device

    tail = atanh_series(u*u)
    if (.not. (abs(u) > series_limit)) return
    if (abs(u) >= 1) then
      tail = nan
    else if (abs(u) > series_limit) then
      x = u
      ratio = 1/u
      do while (abs(x) > series_limit)
        x = x/(1 + sqrt((1 - x)*(1 + x)))
        ratio = 2*ratio
      end do
      ratio = (ratio*x)*quadratic(1.0_wp, 1/3.0_wp, atanh_series(x*x), x*x)
      tail = ((ratio - 1)/(u*u) - 1/3.0_wp)/(u*u)
    end if
  end subroutine atanh_tail_at

  pure function atanh_series(z) result(total)
    real(wp), intent(in) :: z
    real(wp) :: total
    ! Also on a device

    total = cubic(cubic(1/5.0_wp, 1/7.0_wp, 1/9.0_wp, 1/11.0_wp, z), &
        cubic(1/13.0_wp, 1/15.0_wp, 1/17.0_wp, 1/19.0_wp, z), &
        cubic(1/21.0_wp, 1/23.0_wp, 1/25.0_wp, 1/27.0_wp, z), &
        quadratic(1/29.0_wp, 1/31.0_wp, 1/33.0_wp, z), (z*z)*(z*z))
  end function atanh_series

  pure function mean_rise(a0, a1, a2, a3, u, tail) result(rise)
    real(wp), intent(in) :: a0, a1, a2, a3, u
    real(wp), intent(in) :: tail
    real(wp) :: rise
    ! Also on a device

    rise = (1/3.0_wp + (u*u)*tail)*(a2 + u*(u*a0 - a1)) - (a3*u)*tail
  end function mean_rise

  pure function excess(c, v, p) result(y)
    real(wp), intent(in) :: c(2, 0:6), v, p
    real(wp) :: y
    ! Also on a device

    y = cubic(c(1, 0), c(1, 1), c(1, 2), c(1, 3), p) - v*quadratic(c(1, 4), c(1, 5), c(1, 6), p)
  end function excess

  pure function slope(c, v, p) result(y)
    real(wp), intent(in) :: c(2, 0:6), v, p
    real(wp) :: y
    ! Also on a device

    y = quadratic(c(1, 1) - v*c(1, 5), 2*(c(1, 2) - v*c(1, 6)), 3*c(1, 3), p)
  end function slope

  pure function quadratic(c0, c1, c2, x) result(y)
    real(wp), intent(in) :: c0, c1, c2, x
    real(wp) :: y
    ! Also on a device

    y = c0 + x*(c1 + x*c2)
  end function quadratic

  pure function cubic(c0, c1, c2, c3, x) result(y)
    real(wp), intent(in) :: c0, c1, c2, c3, x
    real(wp) :: y
    ! Also on a device

    y = c0 + x*(c1 + x*(c2 + x*c3))
  end function cubic

  pure subroutine specvol_at(fit, sa, ct, p, v)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v
    ! Also on a device

    if (fit == teos48) then
      call teos48_specvol_at(sa, ct, p, v)
    else
      call teos75_specvol_at(sa, ct, p, v)
    end if
    if (fit == no_fit) v = nan
  end subroutine specvol_at

  pure subroutine rho_at(fit, sa, ct, p, rho)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    ! Also on a device

    if (fit == teos48) then
      call teos48_rho_at(sa, ct, p, rho)
    else
      call teos75_rho_at(sa, ct, p, rho)
    end if
    if (fit == no_fit) rho = nan
  end subroutine rho_at

  pure subroutine rho_level_at(fit, sa, ct, p, rho)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho
    ! Also on a device

    if (fit == teos48) then
      call teos48_rho_level_at(sa, ct, p, rho)
    else
      call teos75_rho_level_at(sa, ct, p, rho)
    end if
    if (fit == no_fit) rho = nan
  end subroutine rho_level_at

  pure subroutine specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct
    ! Also on a device

    if (fit == teos48) then
      call teos48_specvol_sa_ct_at(sa, ct, p, v, rho, v_sa, v_ct)
    else
      call teos75_specvol_sa_ct_at(sa, ct, p, v, rho, v_sa, v_ct)
    end if
    if (fit == no_fit) then
      v = nan
      rho = nan
      v_sa = nan
      v_ct = nan
    end if
  end subroutine specvol_sa_ct_at

  pure subroutine specvol_sa_ct_p_at(fit, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, rho, v_sa, v_ct, v_p
    ! Also on a device

    if (fit == teos48) then
      call teos48_specvol_sa_ct_p_at(sa, ct, p, v, rho, v_sa, v_ct, v_p)
    else
      call teos75_specvol_sa_ct_p_at(sa, ct, p, v, rho, v_sa, v_ct, v_p)
    end if
    if (fit == no_fit) then
      v = nan
      rho = nan
      v_sa = nan
      v_ct = nan
      v_p = nan
    end if
  end subroutine specvol_sa_ct_p_at

  pure subroutine specvol_p_at(fit, sa, ct, p, v, v_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, v_p
    ! Also on a device

    if (fit == teos48) then
      call teos48_specvol_p_at(sa, ct, p, v, v_p)
    else
      call teos75_specvol_p_at(sa, ct, p, v, v_p)
    end if
    if (fit == no_fit) then
      v = nan
      v_p = nan
    end if
  end subroutine specvol_p_at

  pure subroutine specvol_second_at(fit, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    ! Also on a device

    if (fit == teos48) then
      call teos48_specvol_second_at(sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    else
      call teos75_specvol_second_at(sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    end if
    if (fit == no_fit) then
      v_sa_sa = nan
      v_sa_ct = nan
      v_ct_ct = nan
      v_sa_p = nan
      v_ct_p = nan
    end if
  end subroutine specvol_second_at

  pure subroutine enthalpy_diff_at(fit, sa, ct, p1, p2, dh)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p1, p2
    real(wp), intent(out) :: dh
    ! Also on a device

    if (fit == teos48) then
      call teos48_enthalpy_diff_at(sa, ct, p1, p2, dh)
    else
      call teos75_enthalpy_diff_at(sa, ct, p1, p2, dh)
    end if
    if (fit == no_fit) dh = nan
  end subroutine enthalpy_diff_at

  pure subroutine dynamic_enthalpy_first_at(fit, sa, ct, p, h_sa, h_ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa, h_ct
    ! Also on a device

    if (fit == teos48) then
      call teos48_enthalpy_first_at(sa, ct, p, h_sa, h_ct)
    else
      call teos75_enthalpy_first_at(sa, ct, p, h_sa, h_ct)
    end if
    if (fit == no_fit) then
      h_sa = nan
      h_ct = nan
    end if
  end subroutine dynamic_enthalpy_first_at

  pure subroutine enthalpy_second_at(fit, sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa_sa, h_sa_ct, h_ct_ct
    ! Also on a device

    if (fit == teos48) then
      call teos48_enthalpy_second_at(sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    else
      call teos75_enthalpy_second_at(sa, ct, p, h_sa_sa, h_sa_ct, h_ct_ct)
    end if
    if (fit == no_fit) then
      h_sa_sa = nan
      h_sa_ct = nan
      h_ct_ct = nan
    end if
  end subroutine enthalpy_second_at

  pure subroutine standard_specvol_at(fit, p, v)
    integer, intent(in) :: fit
    real(wp), intent(in) :: p
    real(wp), intent(out) :: v
    ! Also on a device

    if (fit == teos75) then
      call teos75_standard_specvol_at(p, v)
    else
      call specvol_at(fit, sso, 0.0_wp, p, v)
    end if
  end subroutine standard_specvol_at

  pure subroutine standard_enthalpy_at(fit, p, h)
    integer, intent(in) :: fit
    real(wp), intent(in) :: p
    real(wp), intent(out) :: h
    ! Also on a device

    if (fit == teos48) then
      call teos48_standard_enthalpy_at(p, h)
    else
      call teos75_standard_enthalpy_at(p, h)
    end if
    if (fit == no_fit) h = nan
  end subroutine standard_enthalpy_at

  pure subroutine specvol_alpha_beta_at(fit, sa, ct, p, v, alpha, beta)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, alpha, beta
    real(wp) :: rho, v_sa, v_ct
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    alpha = v_ct*rho
    beta = -v_sa*rho
  end subroutine specvol_alpha_beta_at

  pure subroutine rho_alpha_beta_at(fit, sa, ct, p, rho, alpha, beta)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho, alpha, beta
    real(wp) :: v, v_sa, v_ct
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    alpha = v_ct*rho
    beta = -v_sa*rho
  end subroutine rho_alpha_beta_at

  pure subroutine alpha_at(fit, sa, ct, p, alpha)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: alpha
    real(wp) :: rho, beta
    ! Also on a device

    call rho_alpha_beta_at(fit, sa, ct, p, rho, alpha, beta)
  end subroutine alpha_at

  pure subroutine beta_at(fit, sa, ct, p, beta)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: beta
    real(wp) :: rho, alpha
    ! Also on a device

    call rho_alpha_beta_at(fit, sa, ct, p, rho, alpha, beta)
  end subroutine beta_at

  pure subroutine alpha_on_beta_at(fit, sa, ct, p, ratio)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: ratio
    real(wp) :: v, rho, v_sa, v_ct
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    ratio = -v_ct/v_sa
  end subroutine alpha_on_beta_at

  pure subroutine specvol_anom_standard_at(fit, sa, ct, p, delta)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: delta
    real(wp) :: v_standard
    ! Also on a device

    call specvol_at(fit, sa, ct, p, delta)
    call standard_specvol_at(fit, p, v_standard)
    delta = delta - v_standard
  end subroutine specvol_anom_standard_at

  pure subroutine specvol_anomaly_at(fit, sa, ct, p, v_ref, anomaly)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p, v_ref
    real(wp), intent(out) :: anomaly
    ! Also on a device

    call specvol_at(fit, sa, ct, p, anomaly)
    anomaly = anomaly - v_ref
  end subroutine specvol_anomaly_at

  pure subroutine rho_anomaly_at(fit, sa, ct, p, rho_ref, anomaly)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p, rho_ref
    real(wp), intent(out) :: anomaly
    ! Also on a device

    call rho_at(fit, sa, ct, p, anomaly)
    anomaly = anomaly - rho_ref
  end subroutine rho_anomaly_at

  pure subroutine specvol_first_at(fit, sa, ct, p, v_sa, v_ct, v_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v_sa, v_ct, v_p
    real(wp) :: v, rho
    ! Also on a device

    call specvol_sa_ct_p_at(fit, sa, ct, p, v, rho, v_sa, v_ct, v_p)
  end subroutine specvol_first_at

  pure subroutine rho_first_at(fit, sa, ct, p, rho_sa, rho_ct, rho_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho_sa, rho_ct, rho_p
    real(wp) :: v, rho, v_sa, v_ct, v_p, factor
    ! Also on a device

    call specvol_sa_ct_p_at(fit, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    factor = -rho*rho
    rho_sa = factor*v_sa
    rho_ct = factor*v_ct
    rho_p = factor*v_p
  end subroutine rho_first_at

  pure subroutine rho_second_at(fit, sa, ct, p, rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: rho_sa_sa, rho_sa_ct, rho_ct_ct, rho_sa_p, rho_ct_p
    real(wp) :: rho, v, v_sa, v_ct, v_p
    real(wp) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    ! Also on a device

    call specvol_sa_ct_p_at(fit, sa, ct, p, v, rho, v_sa, v_ct, v_p)
    call specvol_second_at(fit, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    rho_sa_sa = rho_xy(rho, v_sa, v_sa, v_sa_sa)
    rho_sa_ct = rho_xy(rho, v_sa, v_ct, v_sa_ct)
    rho_ct_ct = rho_xy(rho, v_ct, v_ct, v_ct_ct)
    rho_sa_p = rho_xy(rho, v_sa, v_p, v_sa_p)
    rho_ct_p = rho_xy(rho, v_ct, v_p, v_ct_p)
  end subroutine rho_second_at

  pure subroutine sound_speed_at(fit, sa, ct, p, c)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: c
    real(wp) :: v, v_p
    ! Also on a device

    call specvol_p_at(fit, sa, ct, p, v, v_p)
    c = v/sqrt(-v_p)
  end subroutine sound_speed_at

  pure subroutine kappa_at(fit, sa, ct, p, kappa)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: kappa
    real(wp) :: v, v_p
    ! Also on a device

    call specvol_p_at(fit, sa, ct, p, v, v_p)
    kappa = -v_p/v
  end subroutine kappa_at

  pure subroutine cabbeling_at(fit, sa, ct, p, cabbeling)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: cabbeling
    real(wp) :: r, v, rho, v_sa, v_ct
    real(wp) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_at(fit, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    r = -v_ct/v_sa
    cabbeling = (v_ct_ct + r*(2*v_sa_ct + r*v_sa_sa))*rho
  end subroutine cabbeling_at

  pure subroutine thermobaric_at(fit, sa, ct, p, thermobaric)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: thermobaric
    real(wp) :: v, rho, v_sa, v_ct
    real(wp) :: v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_at(fit, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    thermobaric = (v_ct_p - (v_ct/v_sa)*v_sa_p)*rho
  end subroutine thermobaric_at

  pure subroutine dynamic_enthalpy_at(fit, sa, ct, p, h)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h
    ! Also on a device

    call enthalpy_diff_at(fit, sa, ct, 0.0_wp, p, h)
  end subroutine dynamic_enthalpy_at

  pure subroutine enthalpy_at(fit, sa, ct, p, h)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h
    ! Also on a device

    call dynamic_enthalpy_at(fit, sa, ct, p, h)
    h = cp0*ct + h
  end subroutine enthalpy_at

  pure subroutine enthalpy_first_at(fit, sa, ct, p, h_sa, h_ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: h_sa, h_ct
    ! Also on a device

    call dynamic_enthalpy_first_at(fit, sa, ct, p, h_sa, h_ct)
    h_ct = cp0 + h_ct
  end subroutine enthalpy_first_at

  pure subroutine internal_energy_at(fit, sa, ct, p, u)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: u
    real(wp) :: v
    ! Also on a device

    call enthalpy_at(fit, sa, ct, p, u)
    call specvol_at(fit, sa, ct, p, v)
    u = u - (pa_per_dbar*p + p0)*v
  end subroutine internal_energy_at

  pure subroutine montgomery_potential_at(fit, sa, ct, p, phi, m)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p, phi
    real(wp), intent(out) :: m
    ! Also on a device

    call dynamic_enthalpy_at(fit, sa, ct, p, m)
    m = phi + m
  end subroutine montgomery_potential_at

  pure subroutine sigma_at(fit, sa, ct, p_ref, sigma)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p_ref
    real(wp), intent(out) :: sigma
    ! Also on a device

    call rho_level_at(fit, sa, ct, p_ref, sigma)
    sigma = sigma - 1000
  end subroutine sigma_at

  elemental function rho_xy(rho, v_x, v_y, v_xy) result(y)
    real(wp), intent(in) :: rho, v_x, v_y, v_xy
    real(wp) :: y
    ! Also on a device

    y = (rho*rho)*((2*rho)*(v_x*v_y) - v_xy)
  end function rho_xy

  pure subroutine z_from_p_at(fit, p, lat, psi, phi0, constant_gravity, z)
    integer, intent(in) :: fit
    real(wp), intent(in) :: p, lat, psi, phi0
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: z
    real(wp) :: phi
    ! Also on a device

    call standard_enthalpy_at(fit, p, phi)
    phi = (psi + phi0) - phi
    call interface_height_at(phi, lat, constant_gravity, z)
  end subroutine z_from_p_at

  pure subroutine p_from_z_at(fit, z, lat, psi, phi0, constant_gravity, p)
    integer, intent(in) :: fit
    real(wp), intent(in) :: z, lat, psi, phi0
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: p
    real(wp) :: sin2, wanted, excess, v, middle
    real(wp) :: gradient, g, depth, linear
    ! Also on a device

    gradient = merge(0.0_wp, gamma, constant_gravity)
    call sine_squared_at(lat, sin2)
    g = surface_gravity(sin2)
    wanted = (psi + phi0) - g*(z - (0.5_wp*gradient)*(z*z))
    depth = ((psi + phi0)/g - z) - (0.5_wp*(gamma - gradient))*(z*z)
    linear = 1 - (5.92e-3_wp + 5.25e-3_wp*sin2)
    p = (2*depth)/(linear + sqrt(linear*linear - (4*2.21e-6_wp)*depth))
    call standard_enthalpy_at(fit, p, excess)
    excess = excess - wanted
    call standard_specvol_at(fit, p, v)
    middle = p - excess/((2*pa_per_dbar)*v)
    call standard_specvol_at(fit, middle, v)
    p = p - excess/(pa_per_dbar*v)
  end subroutine p_from_z_at

  pure subroutine interface_height_at(phi, lat, constant_gravity, z)
    real(wp), intent(in) :: phi, lat
    logical, intent(in) :: constant_gravity
    real(wp), intent(out) :: z
    real(wp) :: sin2, gradient, g
    ! Also on a device

    gradient = merge(0.0_wp, gamma, constant_gravity)
    call sine_squared_at(lat, sin2)
    g = surface_gravity(sin2)
    z = (2*phi)/(g + sqrt(g*(g - (2*gradient)*phi)))
  end subroutine interface_height_at

  pure subroutine grav_at(fit, lat, p, g)
    integer, intent(in) :: fit
    real(wp), intent(in) :: lat, p
    real(wp), intent(out) :: g
    real(wp) :: sin2, h
    ! Also on a device

    call sine_squared_at(lat, sin2)
    call standard_enthalpy_at(fit, p, h)
    g = surface_gravity(sin2)
    g = sqrt(g*(g + (2*gamma)*h))
  end subroutine grav_at

  pure subroutine nsquared_at(fit, sa1, ct1, p1, sa2, ct2, p2, lat, has_lat, n2, p_mid)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa1, ct1, p1, sa2, ct2, p2, lat
    logical, intent(in) :: has_lat
    real(wp), intent(out) :: n2, p_mid
    real(wp) :: sa, ct, v, rho, v_sa, v_ct, g, g2, dp
    ! Also on a device

    g = mean_gravity
    if (has_lat) then
      call grav_at(fit, lat, p1, g)
      call grav_at(fit, lat, p2, g2)
      g = 0.5_wp*(g + g2)
    end if
    sa = 0.5_wp*(sa1 + sa2)
    ct = 0.5_wp*(ct1 + ct2)
    p_mid = 0.5_wp*(p1 + p2)
    dp = p2 - p1
    dp = merge(nan, dp, dp == 0)
    call specvol_sa_ct_at(fit, sa, ct, p_mid, v, rho, v_sa, v_ct)
    n2 = (g*rho)**2*(v_sa*(sa1 - sa2) + v_ct*(ct1 - ct2))/(pa_per_dbar*dp)
  end subroutine nsquared_at

  elemental function surface_gravity(sin2) result(g)
    real(wp), intent(in) :: sin2
    real(wp) :: g
    ! Also on a device

    g = 9.780327_wp*(1 + (5.2792e-3_wp + 2.32e-5_wp*sin2)*sin2)
  end function surface_gravity

  pure subroutine sine_squared_at(lat, sin2)
    real(wp), intent(in) :: lat
    real(wp), intent(out) :: sin2
    ! Also on a device

    call sine_series_at(lat, sin2)
  end subroutine sine_squared_at

  pure subroutine sine_series_at(lat, sin2)
    real(wp), intent(in) :: lat
    real(wp), intent(out) :: sin2
    real(wp), parameter :: radian = 3.14159265358979323846_wp/180
    real(wp), parameter :: c1 = -1/6.0_wp, c2 = -c1/(4*5), c3 = -c2/(6*7), c4 = -c3/(8*9)
    real(wp), parameter :: c5 = -c4/(10*11), c6 = -c5/(12*13), c7 = -c6/(14*15)
    real(wp), parameter :: c8 = -c7/(16*17), c9 = -c8/(18*19)
    real(wp) :: x2, x4, sinc
    ! Also on a device

    sin2 = merge(nan, lat, abs(lat) > 90)
    x2 = (radian*sin2)**2
    x4 = x2*x2
    sinc = (1 + x4*(c2 + x4*(c4 + x4*(c6 + x4*c8)))) + x2*(c1 + x4*(c3 + x4*(c5 + x4*(c7 + x4*c9))))
    sin2 = x2*(sinc*sinc)
  end subroutine sine_series_at

  pure subroutine sa_from_rho_at(fit, rho, ct, p, sa)
    integer, intent(in) :: fit
    real(wp), intent(in) :: rho, ct, p
    real(wp), intent(out) :: sa
    real(wp) :: wanted, v, density, v_sa, v_ct
    integer :: step
    ! Also on a device

    wanted = volume_of(rho)
    sa = 35
    do step = 1, 4
      call specvol_sa_ct_at(fit, sa, ct, p, v, density, v_sa, v_ct)
      sa = within(sa + (wanted - v)/v_sa, 0.0_wp, saltiest)
    end do
    call specvol_at(fit, sa, ct, p, v)
    sa = merge(sa, nan, abs(v - wanted) <= closed)
  end subroutine sa_from_rho_at

  pure subroutine ct_from_rho_at(fit, rho, sa, p, ct, ct_multiple)
    integer, intent(in) :: fit
    real(wp), intent(in) :: rho, sa, p
    real(wp), intent(out) :: ct, ct_multiple
    real(wp) :: wanted, cold, warm, densest, v, v_ct, v_ct_ct, reach
    integer :: step
    ! Also on a device

    wanted = volume_of(rho)
    cold = coldest(sa, p)
    warm = warmest
    densest = cold
    do step = 1, 4
      call curve_at(fit, sa, densest, p, v, v_ct, v_ct_ct)
      if (step == 4 .or. .not. (v_ct < 0 .or. densest > cold)) exit
      densest = within(densest - v_ct/v_ct_ct, cold, warmest)
    end do
    reach = sqrt(max(v_ct**2 + 2*v_ct_ct*(wanted - v), 0.0_wp))
    ct = densest + (reach - v_ct)/v_ct_ct
    call refine_at(fit, sa, p, wanted, 1.0_wp, densest, warm, ct)
    ct_multiple = nan
    if (.not. (densest > cold)) return
    ct_multiple = densest - (reach + v_ct)/v_ct_ct
    call refine_at(fit, sa, p, wanted, -1.0_wp, cold, densest, ct_multiple)
    ct_multiple = merge(ct_multiple, nan, densest > cold)
  end subroutine ct_from_rho_at

  pure subroutine ct_from_enthalpy_at(fit, sa, h, p, ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, h, p
    real(wp), intent(out) :: ct
    real(wp) :: cold, middle, dynamic, change, per_slope, v, rho, v_sa, v_ct
    integer :: step
    ! Also on a device

    cold = coldest(sa, p) - 1
    middle = 0.5_wp*p
    per_slope = 1/cp0
    ct = 10
    do step = 1, 5
      if (step == 2) then
        call specvol_sa_ct_at(fit, sa, ct, middle, v, rho, v_sa, v_ct)
        per_slope = 1/(cp0 + (pa_per_dbar*p)*v_ct)
      end if
      call enthalpy_diff_at(fit, sa, ct, 0.0_wp, p, dynamic)
      change = ((h - dynamic) - cp0*ct)*per_slope
      ct = within(ct + change, cold, warmest)
    end do
    ct = merge(ct, nan, abs(change) <= 1.0e-10_wp)
  end subroutine ct_from_enthalpy_at

  pure subroutine ct_maxdensity_at(fit, sa, p, ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, p
    real(wp), intent(out) :: ct
    real(wp), parameter :: least = -40
    real(wp) :: change, v, v_ct, v_ct_ct
    integer :: step
    ! Also on a device

    ct = within(4 - 0.22_wp*sa - 0.0022_wp*p, least, warmest)
    do step = 1, 5
      call curve_at(fit, sa, ct, p, v, v_ct, v_ct_ct)
      change = -v_ct/v_ct_ct
      ct = within(ct + change, least, warmest)
    end do
    ct = merge(ct, nan, abs(change) <= 1.0e-6_wp)
  end subroutine ct_maxdensity_at

  pure subroutine refine_at(fit, sa, p, wanted, side, low, high, ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, p, wanted, side, low, high
    real(wp), intent(inout) :: ct
    real(wp), parameter :: least_slope = 1.0e-13_wp
    real(wp) :: v, rho, v_sa, v_ct
    integer :: step
    ! Also on a device

    ct = within(ct, low, high)
    do step = 1, 4
      call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
      ct = within(ct + side*(wanted - v)/max(side*v_ct, least_slope), low, high)
    end do
    call specvol_at(fit, sa, ct, p, v)
    ct = merge(ct, nan, abs(v - wanted) <= closed)
  end subroutine refine_at

  pure subroutine curve_at(fit, sa, ct, p, v, v_ct, v_ct_ct)
    integer, intent(in) :: fit
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: v, v_ct, v_ct_ct
    real(wp) :: rho, v_sa, v_sa_sa, v_sa_ct, v_sa_p, v_ct_p
    ! Also on a device

    call specvol_sa_ct_at(fit, sa, ct, p, v, rho, v_sa, v_ct)
    call specvol_second_at(fit, sa, ct, p, v_sa_sa, v_sa_ct, v_ct_ct, v_sa_p, v_ct_p)
    v_ct_ct = max(v_ct_ct, 1.0e-9_wp)
  end subroutine curve_at

  elemental function coldest(sa, p) result(ct)
    real(wp), intent(in) :: sa, p
    real(wp) :: ct
    ! Also on a device

    ct = 0.012_wp - sa*(0.05465_wp + 3.358e-5_wp*sa) - p*((7.608e-4_wp &
        + 1.736e-8_wp*p) + 2.286e-7_wp*sa)
  end function coldest

  elemental function volume_of(rho) result(v)
    real(wp), intent(in) :: rho
    real(wp) :: v
    ! Also on a device

    v = 1/(0.5_wp*(rho + abs(rho)) + 1.0e-30_wp)
  end function volume_of

  elemental function within(x, low, high) result(y)
    real(wp), intent(in) :: x, low, high
    real(wp) :: y
    ! Also on a device

    y = min(max(x, low), high)
  end function within

  pure subroutine pt_from_ct_at(sa, ct, pt)
    real(wp), intent(in) :: sa, ct
    real(wp), intent(out) :: pt
    real(wp) :: c(2, 0:7)
    ! Also on a device

    call ct_coefficients_at(sa, c)
    call solve_at(c, ct, ct, pt)
  end subroutine pt_from_ct_at

  pure subroutine pt0_from_t_at(sa, t, p, pt)
    real(wp), intent(in) :: sa, t, p
    real(wp), intent(out) :: pt
    real(wp) :: c(2, 0:7), entropy
    ! Also on a device

    call entropy_coefficients_at(sa, p, c)
    call evaluate_at(c, t, entropy)
    call surface_coefficients_at(sa, c)
    call solve_at(c, entropy, t, pt)
  end subroutine pt0_from_t_at

  pure subroutine ct_from_t_at(sa, t, p, ct)
    real(wp), intent(in) :: sa, t, p
    real(wp), intent(out) :: ct
    real(wp) :: pt
    ! Also on a device

    call pt0_from_t_at(sa, t, p, pt)
    call ct_from_pt_at(sa, pt, ct)
  end subroutine ct_from_t_at

  pure subroutine t_from_ct_at(sa, ct, p, t)
    real(wp), intent(in) :: sa, ct, p
    real(wp), intent(out) :: t
    real(wp) :: c(2, 0:7), pt, entropy
    ! Also on a device

    call pt_from_ct_at(sa, ct, pt)
    call surface_coefficients_at(sa, c)
    call evaluate_at(c, pt, entropy)
    call entropy_coefficients_at(sa, p, c)
    call solve_at(c, entropy, pt, t)
  end subroutine t_from_ct_at

  pure subroutine t_freezing_poly_at(sa, p, saturation_fraction, t)
    real(wp), intent(in) :: sa, p, saturation_fraction
    real(wp), intent(out) :: t
    real(wp) :: ct
    ! Also on a device

    call ct_freezing_poly_at(sa, p, saturation_fraction, ct)
    call t_from_ct_at(sa, ct, p, t)
  end subroutine t_freezing_poly_at

  pure subroutine sr_from_sp_at(sp, sr)
    real(wp), intent(in) :: sp
    real(wp), intent(out) :: sr
    ! Also on a device

    sr = sr_per_sp*sp
  end subroutine sr_from_sp_at

  pure subroutine sp_from_sr_at(sr, sp)
    real(wp), intent(in) :: sr
    real(wp), intent(out) :: sp
    ! Also on a device

    sp = sr/sr_per_sp
  end subroutine sp_from_sr_at

  pure subroutine evaluate_at(c, t, f)
    real(wp), intent(in) :: c(2, 0:7), t
    real(wp), intent(out) :: f
    real(wp) :: y
    ! Also on a device

    y = per_gibbs_t*t
    f = c(1, 0) + y*(c(1, 1) + y*(c(1, 2) + y*(c(1, 3) + y*(c(1, 4) + &
        y*(c(1, 5) + y*(c(1, 6) + y*c(1, 7)))))))
  end subroutine evaluate_at

  pure subroutine solve_at(c, f, guess, t)
    real(wp), intent(in) :: c(2, 0:7), f, guess
    real(wp), intent(out) :: t
    ! Also on a device

    t = guess
    call newton_step_at(c, f, t)
    call newton_step_at(c, f, t)
    call newton_step_at(c, f, t)
  end subroutine solve_at

  pure subroutine newton_step_at(c, f, t)
    real(wp), intent(in) :: c(2, 0:7), f
    real(wp), intent(inout) :: t
    real(wp) :: y, b1, b2, b3, b4, b5, b6, per_y
    ! Also on a device

    y = per_gibbs_t*t
    b6 = c(1, 6) + y*c(1, 7)
    b5 = c(1, 5) + y*b6
    b4 = c(1, 4) + y*b5
    b3 = c(1, 3) + y*b4
    b2 = c(1, 2) + y*b3
    b1 = c(1, 1) + y*b2
    per_y = b1 + y*(b2 + y*(b3 + y*(b4 + y*(b5 + y*(b6 + y*c(1, 7))))))
    t = t - ((c(1, 0) - f) + y*b1)/(per_gibbs_t*per_y)
  end subroutine newton_step_at
end module pyeos_elemental
