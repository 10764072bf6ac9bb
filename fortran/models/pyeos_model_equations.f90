! Written by tools/generate.py; change that, not this.

!> The models' equations of state, each for its own salinity and temperature [degC].
!>
!> p is in dbar, density in kg/m3, and its derivative in pressure per Pa. A doubled
!> letter is a polynomial of pyeos_model_tables; with a digit, its factor of that power of q.
module pyeos_model_equations
  use pyeos_constants, only: wp, sso, dbar_per_pa
  use pyeos_model_tables, only: roquet_rho_a_000, roquet_rho_a_010, &
      roquet_rho_a_020, roquet_rho_a_030, roquet_rho_a_040, &
      roquet_rho_a_050, roquet_rho_a_060, roquet_rho_a_100, &
      roquet_rho_a_110, roquet_rho_a_120, roquet_rho_a_130, &
      roquet_rho_a_140, roquet_rho_a_150, roquet_rho_a_200, &
      roquet_rho_a_210, roquet_rho_a_220, roquet_rho_a_230, &
      roquet_rho_a_240, roquet_rho_a_300, roquet_rho_a_310, &
      roquet_rho_a_320, roquet_rho_a_330, roquet_rho_a_400, &
      roquet_rho_a_410, roquet_rho_a_420, roquet_rho_a_500, &
      roquet_rho_a_510, roquet_rho_a_600, roquet_rho_a_001, &
      roquet_rho_a_011, roquet_rho_a_021, roquet_rho_a_031, &
      roquet_rho_a_041, roquet_rho_a_101, roquet_rho_a_111, &
      roquet_rho_a_121
  use pyeos_model_tables, only: roquet_rho_a_131, roquet_rho_a_201, &
      roquet_rho_a_211, roquet_rho_a_221, roquet_rho_a_301, &
      roquet_rho_a_311, roquet_rho_a_401, roquet_rho_a_002, &
      roquet_rho_a_012, roquet_rho_a_022, roquet_rho_a_102, &
      roquet_rho_a_112, roquet_rho_a_202, roquet_rho_a_003, &
      roquet_rho_a_013, roquet_rho_a_103, roquet_rho_z_001, &
      roquet_rho_z_002, roquet_rho_z_003, roquet_rho_z_004, &
      roquet_rho_z_005, roquet_rho_z_006, nemo_eos80_a_000, &
      nemo_eos80_a_010, nemo_eos80_a_020, nemo_eos80_a_030, &
      nemo_eos80_a_040, nemo_eos80_a_050, nemo_eos80_a_060, &
      nemo_eos80_a_100, nemo_eos80_a_110, nemo_eos80_a_120, &
      nemo_eos80_a_130, nemo_eos80_a_140, nemo_eos80_a_150, &
      nemo_eos80_a_200
  use pyeos_model_tables, only: nemo_eos80_a_210, nemo_eos80_a_220, &
      nemo_eos80_a_230, nemo_eos80_a_240, nemo_eos80_a_300, &
      nemo_eos80_a_310, nemo_eos80_a_320, nemo_eos80_a_330, &
      nemo_eos80_a_400, nemo_eos80_a_410, nemo_eos80_a_420, &
      nemo_eos80_a_500, nemo_eos80_a_510, nemo_eos80_a_600, &
      nemo_eos80_a_001, nemo_eos80_a_011, nemo_eos80_a_021, &
      nemo_eos80_a_031, nemo_eos80_a_041, nemo_eos80_a_101, &
      nemo_eos80_a_111, nemo_eos80_a_121, nemo_eos80_a_131, &
      nemo_eos80_a_201, nemo_eos80_a_211, nemo_eos80_a_221, &
      nemo_eos80_a_301, nemo_eos80_a_311, nemo_eos80_a_401, &
      nemo_eos80_a_002, nemo_eos80_a_012, nemo_eos80_a_022, &
      nemo_eos80_a_102, nemo_eos80_a_112, nemo_eos80_a_202, &
      nemo_eos80_a_003
  use pyeos_model_tables, only: nemo_eos80_a_013, nemo_eos80_a_103, &
      roquet_spv_a_000, roquet_spv_a_010, roquet_spv_a_020, &
      roquet_spv_a_030, roquet_spv_a_040, roquet_spv_a_050, &
      roquet_spv_a_060, roquet_spv_a_100, roquet_spv_a_110, &
      roquet_spv_a_120, roquet_spv_a_130, roquet_spv_a_140, &
      roquet_spv_a_150, roquet_spv_a_200, roquet_spv_a_210, &
      roquet_spv_a_220, roquet_spv_a_230, roquet_spv_a_240, &
      roquet_spv_a_300, roquet_spv_a_310, roquet_spv_a_320, &
      roquet_spv_a_330, roquet_spv_a_400, roquet_spv_a_410, &
      roquet_spv_a_420, roquet_spv_a_500, roquet_spv_a_510, &
      roquet_spv_a_600, roquet_spv_a_001, roquet_spv_a_011, &
      roquet_spv_a_021, roquet_spv_a_031, roquet_spv_a_041, &
      roquet_spv_a_101
  use pyeos_model_tables, only: roquet_spv_a_111, roquet_spv_a_121, &
      roquet_spv_a_131, roquet_spv_a_201, roquet_spv_a_211, &
      roquet_spv_a_221, roquet_spv_a_301, roquet_spv_a_311, &
      roquet_spv_a_401, roquet_spv_a_002, roquet_spv_a_012, &
      roquet_spv_a_022, roquet_spv_a_102, roquet_spv_a_112, &
      roquet_spv_a_202, roquet_spv_a_003, roquet_spv_a_013, &
      roquet_spv_a_103, roquet_spv_z_001, roquet_spv_z_002, &
      roquet_spv_z_003, roquet_spv_z_004, roquet_spv_z_005, &
      roquet_spv_z_006, wright_reduced_v_000, wright_reduced_v_010, &
      wright_reduced_v_100, wright_reduced_p_000, wright_reduced_p_010, &
      wright_reduced_p_020, wright_reduced_p_030, wright_reduced_p_100, &
      wright_reduced_p_110, wright_reduced_l_000, wright_reduced_l_010, &
      wright_reduced_l_020
  use pyeos_model_tables, only: wright_reduced_l_030, &
      wright_reduced_l_100, wright_reduced_l_110, wright_full_v_000, &
      wright_full_v_010, wright_full_v_100, wright_full_p_000, &
      wright_full_p_010, wright_full_p_020, wright_full_p_030, &
      wright_full_p_100, wright_full_p_110, wright_full_l_000, &
      wright_full_l_010, wright_full_l_020, wright_full_l_030, &
      wright_full_l_100, wright_full_l_110, jmd95_r_000, jmd95_r_010, &
      jmd95_r_020, jmd95_r_030, jmd95_r_040, jmd95_r_050, jmd95_r_100, &
      jmd95_r_110, jmd95_r_120, jmd95_r_130, jmd95_r_140, jmd95_r_h00, &
      jmd95_r_h10, jmd95_r_h20, jmd95_r_200, jmd95_k_000, jmd95_k_010, &
      jmd95_k_020
  use pyeos_model_tables, only: jmd95_k_030, jmd95_k_040, jmd95_k_100, &
      jmd95_k_110, jmd95_k_120, jmd95_k_130, jmd95_k_h00, jmd95_k_h10, &
      jmd95_k_h20, jmd95_k_001, jmd95_k_011, jmd95_k_021, jmd95_k_031, &
      jmd95_k_101, jmd95_k_111, jmd95_k_121, jmd95_k_h01, jmd95_k_002, &
      jmd95_k_012, jmd95_k_022, jmd95_k_102, jmd95_k_112, jmd95_k_122, &
      unesco81_k_000, unesco81_k_010, unesco81_k_020, unesco81_k_030, &
      unesco81_k_040, unesco81_k_100, unesco81_k_110, unesco81_k_120, &
      unesco81_k_130, unesco81_k_h00, unesco81_k_h10, unesco81_k_h20, &
      unesco81_k_001
  use pyeos_model_tables, only: unesco81_k_011, unesco81_k_021, &
      unesco81_k_031, unesco81_k_101, unesco81_k_111, unesco81_k_121, &
      unesco81_k_h01, unesco81_k_002, unesco81_k_012, unesco81_k_022, &
      unesco81_k_102, unesco81_k_112, unesco81_k_122, jmd_roms_k_000, &
      jmd_roms_k_010, jmd_roms_k_020, jmd_roms_k_030, jmd_roms_k_040, &
      jmd_roms_k_100, jmd_roms_k_110, jmd_roms_k_120, jmd_roms_k_130, &
      jmd_roms_k_h00, jmd_roms_k_h10, jmd_roms_k_h20, jmd_roms_k_001, &
      jmd_roms_k_011, jmd_roms_k_021, jmd_roms_k_031, jmd_roms_k_101, &
      jmd_roms_k_111, jmd_roms_k_121, jmd_roms_k_h01, jmd_roms_k_002, &
      jmd_roms_k_012, jmd_roms_k_022
  use pyeos_model_tables, only: jmd_roms_k_102, jmd_roms_k_112, &
      jmd_roms_k_122, mdjwf03_n_000, mdjwf03_n_010, mdjwf03_n_020, &
      mdjwf03_n_030, mdjwf03_n_100, mdjwf03_n_110, mdjwf03_n_200, &
      mdjwf03_n_001, mdjwf03_n_021, mdjwf03_n_101, mdjwf03_n_002, &
      mdjwf03_n_022, mdjwf03_d_000, mdjwf03_d_010, mdjwf03_d_020, &
      mdjwf03_d_030, mdjwf03_d_040, mdjwf03_d_100, mdjwf03_d_110, &
      mdjwf03_d_130, mdjwf03_d_h00, mdjwf03_d_h20, mdjwf03_d_001, &
      mdjwf03_d_032, mdjwf03_d_013, jackett06_n_000, jackett06_n_010, &
      jackett06_n_020, jackett06_n_030, jackett06_n_100, &
      jackett06_n_110, jackett06_n_200, jackett06_n_001
  use pyeos_model_tables, only: jackett06_n_021, jackett06_n_101, &
      jackett06_n_002, jackett06_n_022, jackett06_d_000, &
      jackett06_d_010, jackett06_d_020, jackett06_d_030, &
      jackett06_d_040, jackett06_d_100, jackett06_d_110, &
      jackett06_d_130, jackett06_d_h00, jackett06_d_h20, &
      jackett06_d_001, jackett06_d_032, jackett06_d_013, &
      jackett06_ct_n_000, jackett06_ct_n_010, jackett06_ct_n_020, &
      jackett06_ct_n_030, jackett06_ct_n_100, jackett06_ct_n_110, &
      jackett06_ct_n_200, jackett06_ct_n_001, jackett06_ct_n_021, &
      jackett06_ct_n_101, jackett06_ct_n_002, jackett06_ct_n_022, &
      jackett06_ct_d_000, jackett06_ct_d_010, jackett06_ct_d_020, &
      jackett06_ct_d_030, jackett06_ct_d_040, jackett06_ct_d_100, &
      jackett06_ct_d_110
  use pyeos_model_tables, only: jackett06_ct_d_130, jackett06_ct_d_h00, &
      jackett06_ct_d_h20, jackett06_ct_d_001, jackett06_ct_d_032, &
      jackett06_ct_d_013, blom_n_000, blom_n_010, blom_n_100, &
      blom_n_020, blom_n_110, blom_n_200, blom_n_001, blom_n_011, &
      blom_n_101, blom_d_000, blom_d_010, blom_d_100, blom_d_020, &
      blom_d_110, blom_d_200, blom_d_001, blom_d_011, blom_d_101
  implicit none
  private
  public :: roquet_rho_rho, roquet_rho_first, nemo_eos80_rho, &
      nemo_eos80_first, roquet_spv_rho, roquet_spv_first, &
      wright_reduced_rho, wright_reduced_first, wright_full_rho, &
      wright_full_first, jmd95_rho, jmd95_first, unesco81_rho, &
      unesco81_first, jmd_roms_rho, jmd_roms_first, mdjwf03_rho, &
      mdjwf03_first, jackett06_rho, jackett06_first, jackett06_ct_rho, &
      jackett06_ct_first, blom_rho, blom_first, roquet_rho_anomaly_rho, &
      roquet_rho_anomaly_first, nemo_eos80_anomaly_rho, &
      nemo_eos80_anomaly_first, model_rho, model_first

contains

  !> Density.
  pure subroutine roquet_rho_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, zz5, zz6, zz
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 32)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_rho_a_000 + t*(roquet_rho_a_010 + &
          t*(roquet_rho_a_020 + t*(roquet_rho_a_030 + &
          t*(roquet_rho_a_040 + t*(roquet_rho_a_050 + &
          t*roquet_rho_a_060)))))) + s*((roquet_rho_a_100 + &
          t*(roquet_rho_a_110 + t*(roquet_rho_a_120 + &
          t*(roquet_rho_a_130 + t*(roquet_rho_a_140 + &
          t*roquet_rho_a_150))))) + s*((roquet_rho_a_200 + &
          t*(roquet_rho_a_210 + t*(roquet_rho_a_220 + &
          t*(roquet_rho_a_230 + t*roquet_rho_a_240)))) + &
          s*((roquet_rho_a_300 + t*(roquet_rho_a_310 + &
          t*(roquet_rho_a_320 + t*roquet_rho_a_330))) + &
          s*((roquet_rho_a_400 + t*(roquet_rho_a_410 + &
          t*roquet_rho_a_420)) + s*((roquet_rho_a_500 + &
          t*roquet_rho_a_510) + s*roquet_rho_a_600)))))
      aa1 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa2 = (roquet_rho_a_002 + t*(roquet_rho_a_012 + &
          t*roquet_rho_a_022)) + s*((roquet_rho_a_102 + &
          t*roquet_rho_a_112) + s*roquet_rho_a_202)
      aa3 = (roquet_rho_a_003 + t*roquet_rho_a_013) + s*roquet_rho_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_rho_z_001
      zz2 = roquet_rho_z_002
      zz3 = roquet_rho_z_003
      zz4 = roquet_rho_z_004
      zz5 = roquet_rho_z_005
      zz6 = roquet_rho_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = aa + zz
    end do
  end subroutine roquet_rho_rho

  !> Density and its derivatives.
  pure subroutine roquet_rho_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, &
        zz5, zz6, zz, aa_s0, aa_s1, aa_s2, aa_s3, aa_s, aa_t0, aa_t1, &
        aa_t2, aa_t3, aa_t, aa_p0, aa_p1, aa_p2, aa_p, zz_p0, zz_p1, &
        zz_p2, zz_p3, zz_p4, zz_p5, zz_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 32)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_rho_a_000 + t*(roquet_rho_a_010 + &
          t*(roquet_rho_a_020 + t*(roquet_rho_a_030 + &
          t*(roquet_rho_a_040 + t*(roquet_rho_a_050 + &
          t*roquet_rho_a_060)))))) + s*((roquet_rho_a_100 + &
          t*(roquet_rho_a_110 + t*(roquet_rho_a_120 + &
          t*(roquet_rho_a_130 + t*(roquet_rho_a_140 + &
          t*roquet_rho_a_150))))) + s*((roquet_rho_a_200 + &
          t*(roquet_rho_a_210 + t*(roquet_rho_a_220 + &
          t*(roquet_rho_a_230 + t*roquet_rho_a_240)))) + &
          s*((roquet_rho_a_300 + t*(roquet_rho_a_310 + &
          t*(roquet_rho_a_320 + t*roquet_rho_a_330))) + &
          s*((roquet_rho_a_400 + t*(roquet_rho_a_410 + &
          t*roquet_rho_a_420)) + s*((roquet_rho_a_500 + &
          t*roquet_rho_a_510) + s*roquet_rho_a_600)))))
      aa1 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa2 = (roquet_rho_a_002 + t*(roquet_rho_a_012 + &
          t*roquet_rho_a_022)) + s*((roquet_rho_a_102 + &
          t*roquet_rho_a_112) + s*roquet_rho_a_202)
      aa3 = (roquet_rho_a_003 + t*roquet_rho_a_013) + s*roquet_rho_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_rho_z_001
      zz2 = roquet_rho_z_002
      zz3 = roquet_rho_z_003
      zz4 = roquet_rho_z_004
      zz5 = roquet_rho_z_005
      zz6 = roquet_rho_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = aa + zz
      aa_s0 = (roquet_rho_a_100 + t*(roquet_rho_a_110 + &
          t*(roquet_rho_a_120 + t*(roquet_rho_a_130 + &
          t*(roquet_rho_a_140 + t*roquet_rho_a_150))))) + &
          s*(((2*roquet_rho_a_200) + t*((2*roquet_rho_a_210) + &
          t*((2*roquet_rho_a_220) + t*((2*roquet_rho_a_230) + &
          t*(2*roquet_rho_a_240))))) + s*(((3*roquet_rho_a_300) + &
          t*((3*roquet_rho_a_310) + t*((3*roquet_rho_a_320) + &
          t*(3*roquet_rho_a_330)))) + s*(((4*roquet_rho_a_400) + &
          t*((4*roquet_rho_a_410) + t*(4*roquet_rho_a_420))) + &
          s*(((5*roquet_rho_a_500) + t*(5*roquet_rho_a_510)) + &
          s*(6*roquet_rho_a_600)))))
      aa_s1 = (roquet_rho_a_101 + t*(roquet_rho_a_111 + &
          t*(roquet_rho_a_121 + t*roquet_rho_a_131))) + &
          s*(((2*roquet_rho_a_201) + t*((2*roquet_rho_a_211) + &
          t*(2*roquet_rho_a_221))) + s*(((3*roquet_rho_a_301) + &
          t*(3*roquet_rho_a_311)) + s*(4*roquet_rho_a_401)))
      aa_s2 = (roquet_rho_a_102 + t*roquet_rho_a_112) + s*(2*roquet_rho_a_202)
      aa_s3 = roquet_rho_a_103
      aa_s = aa_s0 + q*(aa_s1 + q*(aa_s2 + q*aa_s3))
      rho_s(i) = ((0.5_wp*(35/(40*sso)))/s)*aa_s
      aa_t0 = (roquet_rho_a_010 + t*((2*roquet_rho_a_020) + &
          t*((3*roquet_rho_a_030) + t*((4*roquet_rho_a_040) + &
          t*((5*roquet_rho_a_050) + t*(6*roquet_rho_a_060)))))) + &
          s*((roquet_rho_a_110 + t*((2*roquet_rho_a_120) + &
          t*((3*roquet_rho_a_130) + t*((4*roquet_rho_a_140) + &
          t*(5*roquet_rho_a_150))))) + s*((roquet_rho_a_210 + &
          t*((2*roquet_rho_a_220) + t*((3*roquet_rho_a_230) + &
          t*(4*roquet_rho_a_240)))) + s*((roquet_rho_a_310 + &
          t*((2*roquet_rho_a_320) + t*(3*roquet_rho_a_330))) + &
          s*((roquet_rho_a_410 + t*(2*roquet_rho_a_420)) + &
          s*roquet_rho_a_510))))
      aa_t1 = (roquet_rho_a_011 + t*((2*roquet_rho_a_021) + &
          t*((3*roquet_rho_a_031) + t*(4*roquet_rho_a_041)))) + &
          s*((roquet_rho_a_111 + t*((2*roquet_rho_a_121) + &
          t*(3*roquet_rho_a_131))) + s*((roquet_rho_a_211 + &
          t*(2*roquet_rho_a_221)) + s*roquet_rho_a_311))
      aa_t2 = (roquet_rho_a_012 + t*(2*roquet_rho_a_022)) + s*roquet_rho_a_112
      aa_t3 = roquet_rho_a_013
      aa_t = aa_t0 + q*(aa_t1 + q*(aa_t2 + q*aa_t3))
      rho_t(i) = 0.025_wp*aa_t
      aa_p0 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa_p1 = ((2*roquet_rho_a_002) + t*((2*roquet_rho_a_012) + &
          t*(2*roquet_rho_a_022))) + s*(((2*roquet_rho_a_102) + &
          t*(2*roquet_rho_a_112)) + s*(2*roquet_rho_a_202))
      aa_p2 = ((3*roquet_rho_a_003) + t*(3*roquet_rho_a_013)) + s*(3*roquet_rho_a_103)
      aa_p = aa_p0 + q*(aa_p1 + q*aa_p2)
      zz_p0 = roquet_rho_z_001
      zz_p1 = (2*roquet_rho_z_002)
      zz_p2 = (3*roquet_rho_z_003)
      zz_p3 = (4*roquet_rho_z_004)
      zz_p4 = (5*roquet_rho_z_005)
      zz_p5 = (6*roquet_rho_z_006)
      zz_p = zz_p0 + q*(zz_p1 + q*(zz_p2 + q*(zz_p3 + q*(zz_p4 + q*zz_p5))))
      rho_p(i) = (dbar_per_pa*1.0e-4_wp)*(aa_p + zz_p)
    end do
  end subroutine roquet_rho_first

  !> Density.
  pure subroutine nemo_eos80_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, zz5, zz6, zz
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs(0.025_wp*(sal(i) + 20)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (nemo_eos80_a_000 + t*(nemo_eos80_a_010 + &
          t*(nemo_eos80_a_020 + t*(nemo_eos80_a_030 + &
          t*(nemo_eos80_a_040 + t*(nemo_eos80_a_050 + &
          t*nemo_eos80_a_060)))))) + s*((nemo_eos80_a_100 + &
          t*(nemo_eos80_a_110 + t*(nemo_eos80_a_120 + &
          t*(nemo_eos80_a_130 + t*(nemo_eos80_a_140 + &
          t*nemo_eos80_a_150))))) + s*((nemo_eos80_a_200 + &
          t*(nemo_eos80_a_210 + t*(nemo_eos80_a_220 + &
          t*(nemo_eos80_a_230 + t*nemo_eos80_a_240)))) + &
          s*((nemo_eos80_a_300 + t*(nemo_eos80_a_310 + &
          t*(nemo_eos80_a_320 + t*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_400 + t*(nemo_eos80_a_410 + &
          t*nemo_eos80_a_420)) + s*((nemo_eos80_a_500 + &
          t*nemo_eos80_a_510) + s*nemo_eos80_a_600)))))
      aa1 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa2 = (nemo_eos80_a_002 + t*(nemo_eos80_a_012 + &
          t*nemo_eos80_a_022)) + s*((nemo_eos80_a_102 + &
          t*nemo_eos80_a_112) + s*nemo_eos80_a_202)
      aa3 = (nemo_eos80_a_003 + t*nemo_eos80_a_013) + s*nemo_eos80_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_rho_z_001
      zz2 = roquet_rho_z_002
      zz3 = roquet_rho_z_003
      zz4 = roquet_rho_z_004
      zz5 = roquet_rho_z_005
      zz6 = roquet_rho_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = aa + zz
    end do
  end subroutine nemo_eos80_rho

  !> Density and its derivatives.
  pure subroutine nemo_eos80_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, &
        zz5, zz6, zz, aa_s0, aa_s1, aa_s2, aa_s3, aa_s, aa_t0, aa_t1, &
        aa_t2, aa_t3, aa_t, aa_p0, aa_p1, aa_p2, aa_p, zz_p0, zz_p1, &
        zz_p2, zz_p3, zz_p4, zz_p5, zz_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs(0.025_wp*(sal(i) + 20)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (nemo_eos80_a_000 + t*(nemo_eos80_a_010 + &
          t*(nemo_eos80_a_020 + t*(nemo_eos80_a_030 + &
          t*(nemo_eos80_a_040 + t*(nemo_eos80_a_050 + &
          t*nemo_eos80_a_060)))))) + s*((nemo_eos80_a_100 + &
          t*(nemo_eos80_a_110 + t*(nemo_eos80_a_120 + &
          t*(nemo_eos80_a_130 + t*(nemo_eos80_a_140 + &
          t*nemo_eos80_a_150))))) + s*((nemo_eos80_a_200 + &
          t*(nemo_eos80_a_210 + t*(nemo_eos80_a_220 + &
          t*(nemo_eos80_a_230 + t*nemo_eos80_a_240)))) + &
          s*((nemo_eos80_a_300 + t*(nemo_eos80_a_310 + &
          t*(nemo_eos80_a_320 + t*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_400 + t*(nemo_eos80_a_410 + &
          t*nemo_eos80_a_420)) + s*((nemo_eos80_a_500 + &
          t*nemo_eos80_a_510) + s*nemo_eos80_a_600)))))
      aa1 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa2 = (nemo_eos80_a_002 + t*(nemo_eos80_a_012 + &
          t*nemo_eos80_a_022)) + s*((nemo_eos80_a_102 + &
          t*nemo_eos80_a_112) + s*nemo_eos80_a_202)
      aa3 = (nemo_eos80_a_003 + t*nemo_eos80_a_013) + s*nemo_eos80_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_rho_z_001
      zz2 = roquet_rho_z_002
      zz3 = roquet_rho_z_003
      zz4 = roquet_rho_z_004
      zz5 = roquet_rho_z_005
      zz6 = roquet_rho_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = aa + zz
      aa_s0 = (nemo_eos80_a_100 + t*(nemo_eos80_a_110 + &
          t*(nemo_eos80_a_120 + t*(nemo_eos80_a_130 + &
          t*(nemo_eos80_a_140 + t*nemo_eos80_a_150))))) + &
          s*(((2*nemo_eos80_a_200) + t*((2*nemo_eos80_a_210) + &
          t*((2*nemo_eos80_a_220) + t*((2*nemo_eos80_a_230) + &
          t*(2*nemo_eos80_a_240))))) + s*(((3*nemo_eos80_a_300) + &
          t*((3*nemo_eos80_a_310) + t*((3*nemo_eos80_a_320) + &
          t*(3*nemo_eos80_a_330)))) + s*(((4*nemo_eos80_a_400) + &
          t*((4*nemo_eos80_a_410) + t*(4*nemo_eos80_a_420))) + &
          s*(((5*nemo_eos80_a_500) + t*(5*nemo_eos80_a_510)) + &
          s*(6*nemo_eos80_a_600)))))
      aa_s1 = (nemo_eos80_a_101 + t*(nemo_eos80_a_111 + &
          t*(nemo_eos80_a_121 + t*nemo_eos80_a_131))) + &
          s*(((2*nemo_eos80_a_201) + t*((2*nemo_eos80_a_211) + &
          t*(2*nemo_eos80_a_221))) + s*(((3*nemo_eos80_a_301) + &
          t*(3*nemo_eos80_a_311)) + s*(4*nemo_eos80_a_401)))
      aa_s2 = (nemo_eos80_a_102 + t*nemo_eos80_a_112) + s*(2*nemo_eos80_a_202)
      aa_s3 = nemo_eos80_a_103
      aa_s = aa_s0 + q*(aa_s1 + q*(aa_s2 + q*aa_s3))
      rho_s(i) = ((0.5_wp*0.025_wp)/s)*aa_s
      aa_t0 = (nemo_eos80_a_010 + t*((2*nemo_eos80_a_020) + &
          t*((3*nemo_eos80_a_030) + t*((4*nemo_eos80_a_040) + &
          t*((5*nemo_eos80_a_050) + t*(6*nemo_eos80_a_060)))))) + &
          s*((nemo_eos80_a_110 + t*((2*nemo_eos80_a_120) + &
          t*((3*nemo_eos80_a_130) + t*((4*nemo_eos80_a_140) + &
          t*(5*nemo_eos80_a_150))))) + s*((nemo_eos80_a_210 + &
          t*((2*nemo_eos80_a_220) + t*((3*nemo_eos80_a_230) + &
          t*(4*nemo_eos80_a_240)))) + s*((nemo_eos80_a_310 + &
          t*((2*nemo_eos80_a_320) + t*(3*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_410 + t*(2*nemo_eos80_a_420)) + &
          s*nemo_eos80_a_510))))
      aa_t1 = (nemo_eos80_a_011 + t*((2*nemo_eos80_a_021) + &
          t*((3*nemo_eos80_a_031) + t*(4*nemo_eos80_a_041)))) + &
          s*((nemo_eos80_a_111 + t*((2*nemo_eos80_a_121) + &
          t*(3*nemo_eos80_a_131))) + s*((nemo_eos80_a_211 + &
          t*(2*nemo_eos80_a_221)) + s*nemo_eos80_a_311))
      aa_t2 = (nemo_eos80_a_012 + t*(2*nemo_eos80_a_022)) + s*nemo_eos80_a_112
      aa_t3 = nemo_eos80_a_013
      aa_t = aa_t0 + q*(aa_t1 + q*(aa_t2 + q*aa_t3))
      rho_t(i) = 0.025_wp*aa_t
      aa_p0 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa_p1 = ((2*nemo_eos80_a_002) + t*((2*nemo_eos80_a_012) + &
          t*(2*nemo_eos80_a_022))) + s*(((2*nemo_eos80_a_102) + &
          t*(2*nemo_eos80_a_112)) + s*(2*nemo_eos80_a_202))
      aa_p2 = ((3*nemo_eos80_a_003) + t*(3*nemo_eos80_a_013)) + s*(3*nemo_eos80_a_103)
      aa_p = aa_p0 + q*(aa_p1 + q*aa_p2)
      zz_p0 = roquet_rho_z_001
      zz_p1 = (2*roquet_rho_z_002)
      zz_p2 = (3*roquet_rho_z_003)
      zz_p3 = (4*roquet_rho_z_004)
      zz_p4 = (5*roquet_rho_z_005)
      zz_p5 = (6*roquet_rho_z_006)
      zz_p = zz_p0 + q*(zz_p1 + q*(zz_p2 + q*(zz_p3 + q*(zz_p4 + q*zz_p5))))
      rho_p(i) = (dbar_per_pa*1.0e-4_wp)*(aa_p + zz_p)
    end do
  end subroutine nemo_eos80_first

  !> Density.
  pure subroutine roquet_spv_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, zz5, zz6, zz
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 24)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_spv_a_000 + t*(roquet_spv_a_010 + &
          t*(roquet_spv_a_020 + t*(roquet_spv_a_030 + &
          t*(roquet_spv_a_040 + t*(roquet_spv_a_050 + &
          t*roquet_spv_a_060)))))) + s*((roquet_spv_a_100 + &
          t*(roquet_spv_a_110 + t*(roquet_spv_a_120 + &
          t*(roquet_spv_a_130 + t*(roquet_spv_a_140 + &
          t*roquet_spv_a_150))))) + s*((roquet_spv_a_200 + &
          t*(roquet_spv_a_210 + t*(roquet_spv_a_220 + &
          t*(roquet_spv_a_230 + t*roquet_spv_a_240)))) + &
          s*((roquet_spv_a_300 + t*(roquet_spv_a_310 + &
          t*(roquet_spv_a_320 + t*roquet_spv_a_330))) + &
          s*((roquet_spv_a_400 + t*(roquet_spv_a_410 + &
          t*roquet_spv_a_420)) + s*((roquet_spv_a_500 + &
          t*roquet_spv_a_510) + s*roquet_spv_a_600)))))
      aa1 = (roquet_spv_a_001 + t*(roquet_spv_a_011 + &
          t*(roquet_spv_a_021 + t*(roquet_spv_a_031 + &
          t*roquet_spv_a_041)))) + s*((roquet_spv_a_101 + &
          t*(roquet_spv_a_111 + t*(roquet_spv_a_121 + &
          t*roquet_spv_a_131))) + s*((roquet_spv_a_201 + &
          t*(roquet_spv_a_211 + t*roquet_spv_a_221)) + &
          s*((roquet_spv_a_301 + t*roquet_spv_a_311) + &
          s*roquet_spv_a_401)))
      aa2 = (roquet_spv_a_002 + t*(roquet_spv_a_012 + &
          t*roquet_spv_a_022)) + s*((roquet_spv_a_102 + &
          t*roquet_spv_a_112) + s*roquet_spv_a_202)
      aa3 = (roquet_spv_a_003 + t*roquet_spv_a_013) + s*roquet_spv_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_spv_z_001
      zz2 = roquet_spv_z_002
      zz3 = roquet_spv_z_003
      zz4 = roquet_spv_z_004
      zz5 = roquet_spv_z_005
      zz6 = roquet_spv_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = 1/(aa + zz)
    end do
  end subroutine roquet_spv_rho

  !> Density and its derivatives.
  pure subroutine roquet_spv_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, zz1, zz2, zz3, zz4, &
        zz5, zz6, zz, inverse, aa_s0, aa_s1, aa_s2, aa_s3, aa_s, aa_t0, &
        aa_t1, aa_t2, aa_t3, aa_t, aa_p0, aa_p1, aa_p2, aa_p, zz_p0, &
        zz_p1, zz_p2, zz_p3, zz_p4, zz_p5, zz_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 24)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_spv_a_000 + t*(roquet_spv_a_010 + &
          t*(roquet_spv_a_020 + t*(roquet_spv_a_030 + &
          t*(roquet_spv_a_040 + t*(roquet_spv_a_050 + &
          t*roquet_spv_a_060)))))) + s*((roquet_spv_a_100 + &
          t*(roquet_spv_a_110 + t*(roquet_spv_a_120 + &
          t*(roquet_spv_a_130 + t*(roquet_spv_a_140 + &
          t*roquet_spv_a_150))))) + s*((roquet_spv_a_200 + &
          t*(roquet_spv_a_210 + t*(roquet_spv_a_220 + &
          t*(roquet_spv_a_230 + t*roquet_spv_a_240)))) + &
          s*((roquet_spv_a_300 + t*(roquet_spv_a_310 + &
          t*(roquet_spv_a_320 + t*roquet_spv_a_330))) + &
          s*((roquet_spv_a_400 + t*(roquet_spv_a_410 + &
          t*roquet_spv_a_420)) + s*((roquet_spv_a_500 + &
          t*roquet_spv_a_510) + s*roquet_spv_a_600)))))
      aa1 = (roquet_spv_a_001 + t*(roquet_spv_a_011 + &
          t*(roquet_spv_a_021 + t*(roquet_spv_a_031 + &
          t*roquet_spv_a_041)))) + s*((roquet_spv_a_101 + &
          t*(roquet_spv_a_111 + t*(roquet_spv_a_121 + &
          t*roquet_spv_a_131))) + s*((roquet_spv_a_201 + &
          t*(roquet_spv_a_211 + t*roquet_spv_a_221)) + &
          s*((roquet_spv_a_301 + t*roquet_spv_a_311) + &
          s*roquet_spv_a_401)))
      aa2 = (roquet_spv_a_002 + t*(roquet_spv_a_012 + &
          t*roquet_spv_a_022)) + s*((roquet_spv_a_102 + &
          t*roquet_spv_a_112) + s*roquet_spv_a_202)
      aa3 = (roquet_spv_a_003 + t*roquet_spv_a_013) + s*roquet_spv_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      zz1 = roquet_spv_z_001
      zz2 = roquet_spv_z_002
      zz3 = roquet_spv_z_003
      zz4 = roquet_spv_z_004
      zz5 = roquet_spv_z_005
      zz6 = roquet_spv_z_006
      zz = q*(zz1 + q*(zz2 + q*(zz3 + q*(zz4 + q*(zz5 + q*zz6)))))
      rho(i) = 1/(aa + zz)
      inverse = 1/(aa + zz)
      aa_s0 = (roquet_spv_a_100 + t*(roquet_spv_a_110 + &
          t*(roquet_spv_a_120 + t*(roquet_spv_a_130 + &
          t*(roquet_spv_a_140 + t*roquet_spv_a_150))))) + &
          s*(((2*roquet_spv_a_200) + t*((2*roquet_spv_a_210) + &
          t*((2*roquet_spv_a_220) + t*((2*roquet_spv_a_230) + &
          t*(2*roquet_spv_a_240))))) + s*(((3*roquet_spv_a_300) + &
          t*((3*roquet_spv_a_310) + t*((3*roquet_spv_a_320) + &
          t*(3*roquet_spv_a_330)))) + s*(((4*roquet_spv_a_400) + &
          t*((4*roquet_spv_a_410) + t*(4*roquet_spv_a_420))) + &
          s*(((5*roquet_spv_a_500) + t*(5*roquet_spv_a_510)) + &
          s*(6*roquet_spv_a_600)))))
      aa_s1 = (roquet_spv_a_101 + t*(roquet_spv_a_111 + &
          t*(roquet_spv_a_121 + t*roquet_spv_a_131))) + &
          s*(((2*roquet_spv_a_201) + t*((2*roquet_spv_a_211) + &
          t*(2*roquet_spv_a_221))) + s*(((3*roquet_spv_a_301) + &
          t*(3*roquet_spv_a_311)) + s*(4*roquet_spv_a_401)))
      aa_s2 = (roquet_spv_a_102 + t*roquet_spv_a_112) + s*(2*roquet_spv_a_202)
      aa_s3 = roquet_spv_a_103
      aa_s = aa_s0 + q*(aa_s1 + q*(aa_s2 + q*aa_s3))
      rho_s(i) = ((0.5_wp*(35/(40*sso)))/s)*(inverse*(- rho(i)*aa_s))
      aa_t0 = (roquet_spv_a_010 + t*((2*roquet_spv_a_020) + &
          t*((3*roquet_spv_a_030) + t*((4*roquet_spv_a_040) + &
          t*((5*roquet_spv_a_050) + t*(6*roquet_spv_a_060)))))) + &
          s*((roquet_spv_a_110 + t*((2*roquet_spv_a_120) + &
          t*((3*roquet_spv_a_130) + t*((4*roquet_spv_a_140) + &
          t*(5*roquet_spv_a_150))))) + s*((roquet_spv_a_210 + &
          t*((2*roquet_spv_a_220) + t*((3*roquet_spv_a_230) + &
          t*(4*roquet_spv_a_240)))) + s*((roquet_spv_a_310 + &
          t*((2*roquet_spv_a_320) + t*(3*roquet_spv_a_330))) + &
          s*((roquet_spv_a_410 + t*(2*roquet_spv_a_420)) + &
          s*roquet_spv_a_510))))
      aa_t1 = (roquet_spv_a_011 + t*((2*roquet_spv_a_021) + &
          t*((3*roquet_spv_a_031) + t*(4*roquet_spv_a_041)))) + &
          s*((roquet_spv_a_111 + t*((2*roquet_spv_a_121) + &
          t*(3*roquet_spv_a_131))) + s*((roquet_spv_a_211 + &
          t*(2*roquet_spv_a_221)) + s*roquet_spv_a_311))
      aa_t2 = (roquet_spv_a_012 + t*(2*roquet_spv_a_022)) + s*roquet_spv_a_112
      aa_t3 = roquet_spv_a_013
      aa_t = aa_t0 + q*(aa_t1 + q*(aa_t2 + q*aa_t3))
      rho_t(i) = 0.025_wp*(inverse*(- rho(i)*aa_t))
      aa_p0 = (roquet_spv_a_001 + t*(roquet_spv_a_011 + &
          t*(roquet_spv_a_021 + t*(roquet_spv_a_031 + &
          t*roquet_spv_a_041)))) + s*((roquet_spv_a_101 + &
          t*(roquet_spv_a_111 + t*(roquet_spv_a_121 + &
          t*roquet_spv_a_131))) + s*((roquet_spv_a_201 + &
          t*(roquet_spv_a_211 + t*roquet_spv_a_221)) + &
          s*((roquet_spv_a_301 + t*roquet_spv_a_311) + &
          s*roquet_spv_a_401)))
      aa_p1 = ((2*roquet_spv_a_002) + t*((2*roquet_spv_a_012) + &
          t*(2*roquet_spv_a_022))) + s*(((2*roquet_spv_a_102) + &
          t*(2*roquet_spv_a_112)) + s*(2*roquet_spv_a_202))
      aa_p2 = ((3*roquet_spv_a_003) + t*(3*roquet_spv_a_013)) + s*(3*roquet_spv_a_103)
      aa_p = aa_p0 + q*(aa_p1 + q*aa_p2)
      zz_p0 = roquet_spv_z_001
      zz_p1 = (2*roquet_spv_z_002)
      zz_p2 = (3*roquet_spv_z_003)
      zz_p3 = (4*roquet_spv_z_004)
      zz_p4 = (5*roquet_spv_z_005)
      zz_p5 = (6*roquet_spv_z_006)
      zz_p = zz_p0 + q*(zz_p1 + q*(zz_p2 + q*(zz_p3 + q*(zz_p4 + q*zz_p5))))
      rho_p(i) = (dbar_per_pa*1.0e-4_wp)*(inverse*(- rho(i)*(aa_p + zz_p)))
    end do
  end subroutine roquet_spv_first

  !> Density.
  pure subroutine wright_reduced_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, pp0, pp, vv0, vv, ll0, ll
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      pp0 = (wright_reduced_p_000 + t*(wright_reduced_p_010 + &
          t*(wright_reduced_p_020 + t*wright_reduced_p_030))) + &
          s*(wright_reduced_p_100 + t*wright_reduced_p_110)
      pp = pp0
      vv0 = (wright_reduced_v_000 + t*wright_reduced_v_010) + s*wright_reduced_v_100
      vv = vv0
      ll0 = (wright_reduced_l_000 + t*(wright_reduced_l_010 + &
          t*(wright_reduced_l_020 + t*wright_reduced_l_030))) + &
          s*(wright_reduced_l_100 + t*wright_reduced_l_110)
      ll = ll0
      rho(i) = (q + pp)/(vv*q + vv*pp + ll)
    end do
  end subroutine wright_reduced_rho

  !> Density and its derivatives.
  pure subroutine wright_reduced_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, pp0, pp, vv0, vv, ll0, ll, inverse, pp_s0, &
        pp_s, vv_s0, vv_s, ll_s0, ll_s, pp_t0, pp_t, vv_t0, vv_t, &
        ll_t0, ll_t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      pp0 = (wright_reduced_p_000 + t*(wright_reduced_p_010 + &
          t*(wright_reduced_p_020 + t*wright_reduced_p_030))) + &
          s*(wright_reduced_p_100 + t*wright_reduced_p_110)
      pp = pp0
      vv0 = (wright_reduced_v_000 + t*wright_reduced_v_010) + s*wright_reduced_v_100
      vv = vv0
      ll0 = (wright_reduced_l_000 + t*(wright_reduced_l_010 + &
          t*(wright_reduced_l_020 + t*wright_reduced_l_030))) + &
          s*(wright_reduced_l_100 + t*wright_reduced_l_110)
      ll = ll0
      rho(i) = (q + pp)/(vv*q + vv*pp + ll)
      inverse = 1/(vv*q + vv*pp + ll)
      pp_s0 = (wright_reduced_p_100 + t*wright_reduced_p_110)
      pp_s = pp_s0
      vv_s0 = wright_reduced_v_100
      vv_s = vv_s0
      ll_s0 = (wright_reduced_l_100 + t*wright_reduced_l_110)
      ll_s = ll_s0
      rho_s(i) = inverse*(pp_s - rho(i)*(vv_s*q + vv_s*pp + vv*pp_s + ll_s))
      pp_t0 = (wright_reduced_p_010 + t*((2*wright_reduced_p_020) + &
          t*(3*wright_reduced_p_030))) + s*wright_reduced_p_110
      pp_t = pp_t0
      vv_t0 = wright_reduced_v_010
      vv_t = vv_t0
      ll_t0 = (wright_reduced_l_010 + t*((2*wright_reduced_l_020) + &
          t*(3*wright_reduced_l_030))) + s*wright_reduced_l_110
      ll_t = ll_t0
      rho_t(i) = inverse*(pp_t - rho(i)*(vv_t*q + vv_t*pp + vv*pp_t + ll_t))
      rho_p(i) = (dbar_per_pa*1.0e4_wp)*(inverse*(1 - rho(i)*vv*1))
    end do
  end subroutine wright_reduced_first

  !> Density.
  pure subroutine wright_full_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, pp0, pp, vv0, vv, ll0, ll
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      pp0 = (wright_full_p_000 + t*(wright_full_p_010 + &
          t*(wright_full_p_020 + t*wright_full_p_030))) + &
          s*(wright_full_p_100 + t*wright_full_p_110)
      pp = pp0
      vv0 = (wright_full_v_000 + t*wright_full_v_010) + s*wright_full_v_100
      vv = vv0
      ll0 = (wright_full_l_000 + t*(wright_full_l_010 + &
          t*(wright_full_l_020 + t*wright_full_l_030))) + &
          s*(wright_full_l_100 + t*wright_full_l_110)
      ll = ll0
      rho(i) = (q + pp)/(vv*q + vv*pp + ll)
    end do
  end subroutine wright_full_rho

  !> Density and its derivatives.
  pure subroutine wright_full_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, pp0, pp, vv0, vv, ll0, ll, inverse, pp_s0, &
        pp_s, vv_s0, vv_s, ll_s0, ll_s, pp_t0, pp_t, vv_t0, vv_t, &
        ll_t0, ll_t
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      pp0 = (wright_full_p_000 + t*(wright_full_p_010 + &
          t*(wright_full_p_020 + t*wright_full_p_030))) + &
          s*(wright_full_p_100 + t*wright_full_p_110)
      pp = pp0
      vv0 = (wright_full_v_000 + t*wright_full_v_010) + s*wright_full_v_100
      vv = vv0
      ll0 = (wright_full_l_000 + t*(wright_full_l_010 + &
          t*(wright_full_l_020 + t*wright_full_l_030))) + &
          s*(wright_full_l_100 + t*wright_full_l_110)
      ll = ll0
      rho(i) = (q + pp)/(vv*q + vv*pp + ll)
      inverse = 1/(vv*q + vv*pp + ll)
      pp_s0 = (wright_full_p_100 + t*wright_full_p_110)
      pp_s = pp_s0
      vv_s0 = wright_full_v_100
      vv_s = vv_s0
      ll_s0 = (wright_full_l_100 + t*wright_full_l_110)
      ll_s = ll_s0
      rho_s(i) = inverse*(pp_s - rho(i)*(vv_s*q + vv_s*pp + vv*pp_s + ll_s))
      pp_t0 = (wright_full_p_010 + t*((2*wright_full_p_020) + &
          t*(3*wright_full_p_030))) + s*wright_full_p_110
      pp_t = pp_t0
      vv_t0 = wright_full_v_010
      vv_t = vv_t0
      ll_t0 = (wright_full_l_010 + t*((2*wright_full_l_020) + &
          t*(3*wright_full_l_030))) + s*wright_full_l_110
      ll_t = ll_t0
      rho_t(i) = inverse*(pp_t - rho(i)*(vv_t*q + vv_t*pp + vv*pp_t + ll_t))
      rho_p(i) = (dbar_per_pa*1.0e4_wp)*(inverse*(1 - rho(i)*vv*1))
    end do
  end subroutine wright_full_first

  !> Density.
  pure subroutine jmd95_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 0.1_wp*p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (jmd95_k_000 + t*(jmd95_k_010 + t*(jmd95_k_020 + &
          t*(jmd95_k_030 + t*jmd95_k_040)))) + salty*((jmd95_k_100 + &
          t*(jmd95_k_110 + t*(jmd95_k_120 + t*jmd95_k_130))) + &
          root*(jmd95_k_h00 + t*(jmd95_k_h10 + t*jmd95_k_h20)))
      kk1 = (jmd95_k_001 + t*(jmd95_k_011 + t*(jmd95_k_021 + &
          t*jmd95_k_031))) + salty*((jmd95_k_101 + t*(jmd95_k_111 + &
          t*jmd95_k_121)) + root*jmd95_k_h01)
      kk2 = (jmd95_k_002 + t*(jmd95_k_012 + t*jmd95_k_022)) + &
          salty*(jmd95_k_102 + t*(jmd95_k_112 + t*jmd95_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - q)
    end do
  end subroutine jmd95_rho

  !> Density and its derivatives.
  pure subroutine jmd95_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk, &
        inverse, rr_s0, rr_s, kk_s0, kk_s1, kk_s2, kk_s, rr_t0, rr_t, &
        kk_t0, kk_t1, kk_t2, kk_t, kk_p0, kk_p1, kk_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 0.1_wp*p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (jmd95_k_000 + t*(jmd95_k_010 + t*(jmd95_k_020 + &
          t*(jmd95_k_030 + t*jmd95_k_040)))) + salty*((jmd95_k_100 + &
          t*(jmd95_k_110 + t*(jmd95_k_120 + t*jmd95_k_130))) + &
          root*(jmd95_k_h00 + t*(jmd95_k_h10 + t*jmd95_k_h20)))
      kk1 = (jmd95_k_001 + t*(jmd95_k_011 + t*(jmd95_k_021 + &
          t*jmd95_k_031))) + salty*((jmd95_k_101 + t*(jmd95_k_111 + &
          t*jmd95_k_121)) + root*jmd95_k_h01)
      kk2 = (jmd95_k_002 + t*(jmd95_k_012 + t*jmd95_k_022)) + &
          salty*(jmd95_k_102 + t*(jmd95_k_112 + t*jmd95_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - q)
      inverse = 1/(kk - q)
      rr_s0 = ((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + &
          root*((1.5_wp*jmd95_r_h00) + t*((1.5_wp*jmd95_r_h10) + &
          t*(1.5_wp*jmd95_r_h20)))) + salty*(2*jmd95_r_200)
      rr_s = rr_s0
      kk_s0 = ((jmd95_k_100 + t*(jmd95_k_110 + t*(jmd95_k_120 + &
          t*jmd95_k_130))) + root*((1.5_wp*jmd95_k_h00) + &
          t*((1.5_wp*jmd95_k_h10) + t*(1.5_wp*jmd95_k_h20))))
      kk_s1 = ((jmd95_k_101 + t*(jmd95_k_111 + t*jmd95_k_121)) + root*(1.5_wp*jmd95_k_h01))
      kk_s2 = (jmd95_k_102 + t*(jmd95_k_112 + t*jmd95_k_122))
      kk_s = kk_s0 + q*(kk_s1 + q*kk_s2)
      rho_s(i) = inverse*(rr_s*kk + rr*kk_s - rho(i)*kk_s)
      rr_t0 = (jmd95_r_010 + t*((2*jmd95_r_020) + t*((3*jmd95_r_030) + &
          t*((4*jmd95_r_040) + t*(5*jmd95_r_050))))) + &
          salty*((jmd95_r_110 + t*((2*jmd95_r_120) + t*((3*jmd95_r_130) &
          + t*(4*jmd95_r_140)))) + root*(jmd95_r_h10 + &
          t*(2*jmd95_r_h20)))
      rr_t = rr_t0
      kk_t0 = (jmd95_k_010 + t*((2*jmd95_k_020) + t*((3*jmd95_k_030) + &
          t*(4*jmd95_k_040)))) + salty*((jmd95_k_110 + &
          t*((2*jmd95_k_120) + t*(3*jmd95_k_130))) + root*(jmd95_k_h10 &
          + t*(2*jmd95_k_h20)))
      kk_t1 = (jmd95_k_011 + t*((2*jmd95_k_021) + t*(3*jmd95_k_031))) + &
          salty*(jmd95_k_111 + t*(2*jmd95_k_121))
      kk_t2 = (jmd95_k_012 + t*(2*jmd95_k_022)) + salty*(jmd95_k_112 + t*(2*jmd95_k_122))
      kk_t = kk_t0 + q*(kk_t1 + q*kk_t2)
      rho_t(i) = inverse*(rr_t*kk + rr*kk_t - rho(i)*kk_t)
      kk_p0 = (jmd95_k_001 + t*(jmd95_k_011 + t*(jmd95_k_021 + &
          t*jmd95_k_031))) + salty*((jmd95_k_101 + t*(jmd95_k_111 + &
          t*jmd95_k_121)) + root*jmd95_k_h01)
      kk_p1 = ((2*jmd95_k_002) + t*((2*jmd95_k_012) + &
          t*(2*jmd95_k_022))) + salty*((2*jmd95_k_102) + &
          t*((2*jmd95_k_112) + t*(2*jmd95_k_122)))
      kk_p = kk_p0 + q*kk_p1
      rho_p(i) = (dbar_per_pa*0.1_wp)*(inverse*(rr*kk_p - rho(i)*(kk_p - 1)))
    end do
  end subroutine jmd95_first

  !> Density.
  pure subroutine unesco81_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 0.1_wp*p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (unesco81_k_000 + t*(unesco81_k_010 + t*(unesco81_k_020 + &
          t*(unesco81_k_030 + t*unesco81_k_040)))) + &
          salty*((unesco81_k_100 + t*(unesco81_k_110 + &
          t*(unesco81_k_120 + t*unesco81_k_130))) + &
          root*(unesco81_k_h00 + t*(unesco81_k_h10 + t*unesco81_k_h20)))
      kk1 = (unesco81_k_001 + t*(unesco81_k_011 + t*(unesco81_k_021 + &
          t*unesco81_k_031))) + salty*((unesco81_k_101 + &
          t*(unesco81_k_111 + t*unesco81_k_121)) + root*unesco81_k_h01)
      kk2 = (unesco81_k_002 + t*(unesco81_k_012 + t*unesco81_k_022)) + &
          salty*(unesco81_k_102 + t*(unesco81_k_112 + t*unesco81_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - q)
    end do
  end subroutine unesco81_rho

  !> Density and its derivatives.
  pure subroutine unesco81_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk, &
        inverse, rr_s0, rr_s, kk_s0, kk_s1, kk_s2, kk_s, rr_t0, rr_t, &
        kk_t0, kk_t1, kk_t2, kk_t, kk_p0, kk_p1, kk_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 0.1_wp*p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (unesco81_k_000 + t*(unesco81_k_010 + t*(unesco81_k_020 + &
          t*(unesco81_k_030 + t*unesco81_k_040)))) + &
          salty*((unesco81_k_100 + t*(unesco81_k_110 + &
          t*(unesco81_k_120 + t*unesco81_k_130))) + &
          root*(unesco81_k_h00 + t*(unesco81_k_h10 + t*unesco81_k_h20)))
      kk1 = (unesco81_k_001 + t*(unesco81_k_011 + t*(unesco81_k_021 + &
          t*unesco81_k_031))) + salty*((unesco81_k_101 + &
          t*(unesco81_k_111 + t*unesco81_k_121)) + root*unesco81_k_h01)
      kk2 = (unesco81_k_002 + t*(unesco81_k_012 + t*unesco81_k_022)) + &
          salty*(unesco81_k_102 + t*(unesco81_k_112 + t*unesco81_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - q)
      inverse = 1/(kk - q)
      rr_s0 = ((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + &
          root*((1.5_wp*jmd95_r_h00) + t*((1.5_wp*jmd95_r_h10) + &
          t*(1.5_wp*jmd95_r_h20)))) + salty*(2*jmd95_r_200)
      rr_s = rr_s0
      kk_s0 = ((unesco81_k_100 + t*(unesco81_k_110 + t*(unesco81_k_120 &
          + t*unesco81_k_130))) + root*((1.5_wp*unesco81_k_h00) + &
          t*((1.5_wp*unesco81_k_h10) + t*(1.5_wp*unesco81_k_h20))))
      kk_s1 = ((unesco81_k_101 + t*(unesco81_k_111 + t*unesco81_k_121)) &
          + root*(1.5_wp*unesco81_k_h01))
      kk_s2 = (unesco81_k_102 + t*(unesco81_k_112 + t*unesco81_k_122))
      kk_s = kk_s0 + q*(kk_s1 + q*kk_s2)
      rho_s(i) = inverse*(rr_s*kk + rr*kk_s - rho(i)*kk_s)
      rr_t0 = (jmd95_r_010 + t*((2*jmd95_r_020) + t*((3*jmd95_r_030) + &
          t*((4*jmd95_r_040) + t*(5*jmd95_r_050))))) + &
          salty*((jmd95_r_110 + t*((2*jmd95_r_120) + t*((3*jmd95_r_130) &
          + t*(4*jmd95_r_140)))) + root*(jmd95_r_h10 + &
          t*(2*jmd95_r_h20)))
      rr_t = rr_t0
      kk_t0 = (unesco81_k_010 + t*((2*unesco81_k_020) + &
          t*((3*unesco81_k_030) + t*(4*unesco81_k_040)))) + &
          salty*((unesco81_k_110 + t*((2*unesco81_k_120) + &
          t*(3*unesco81_k_130))) + root*(unesco81_k_h10 + &
          t*(2*unesco81_k_h20)))
      kk_t1 = (unesco81_k_011 + t*((2*unesco81_k_021) + &
          t*(3*unesco81_k_031))) + salty*(unesco81_k_111 + &
          t*(2*unesco81_k_121))
      kk_t2 = (unesco81_k_012 + t*(2*unesco81_k_022)) + &
          salty*(unesco81_k_112 + t*(2*unesco81_k_122))
      kk_t = kk_t0 + q*(kk_t1 + q*kk_t2)
      rho_t(i) = inverse*(rr_t*kk + rr*kk_t - rho(i)*kk_t)
      kk_p0 = (unesco81_k_001 + t*(unesco81_k_011 + t*(unesco81_k_021 + &
          t*unesco81_k_031))) + salty*((unesco81_k_101 + &
          t*(unesco81_k_111 + t*unesco81_k_121)) + root*unesco81_k_h01)
      kk_p1 = ((2*unesco81_k_002) + t*((2*unesco81_k_012) + &
          t*(2*unesco81_k_022))) + salty*((2*unesco81_k_102) + &
          t*((2*unesco81_k_112) + t*(2*unesco81_k_122)))
      kk_p = kk_p0 + q*kk_p1
      rho_p(i) = (dbar_per_pa*0.1_wp)*(inverse*(rr*kk_p - rho(i)*(kk_p - 1)))
    end do
  end subroutine unesco81_first

  !> Density.
  pure subroutine jmd_roms_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (jmd_roms_k_000 + t*(jmd_roms_k_010 + t*(jmd_roms_k_020 + &
          t*(jmd_roms_k_030 + t*jmd_roms_k_040)))) + &
          salty*((jmd_roms_k_100 + t*(jmd_roms_k_110 + &
          t*(jmd_roms_k_120 + t*jmd_roms_k_130))) + &
          root*(jmd_roms_k_h00 + t*(jmd_roms_k_h10 + t*jmd_roms_k_h20)))
      kk1 = (jmd_roms_k_001 + t*(jmd_roms_k_011 + t*(jmd_roms_k_021 + &
          t*jmd_roms_k_031))) + salty*((jmd_roms_k_101 + &
          t*(jmd_roms_k_111 + t*jmd_roms_k_121)) + root*jmd_roms_k_h01)
      kk2 = (jmd_roms_k_002 + t*(jmd_roms_k_012 + t*jmd_roms_k_022)) + &
          salty*(jmd_roms_k_102 + t*(jmd_roms_k_112 + t*jmd_roms_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - 0.1_wp*q)
    end do
  end subroutine jmd_roms_rho

  !> Density and its derivatives.
  pure subroutine jmd_roms_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, rr0, rr, kk0, kk1, kk2, kk, &
        inverse, rr_s0, rr_s, kk_s0, kk_s1, kk_s2, kk_s, rr_t0, rr_t, &
        kk_t0, kk_t1, kk_t2, kk_t, kk_p0, kk_p1, kk_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      rr0 = (jmd95_r_000 + t*(jmd95_r_010 + t*(jmd95_r_020 + &
          t*(jmd95_r_030 + t*(jmd95_r_040 + t*jmd95_r_050))))) + &
          salty*(((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + root*(jmd95_r_h00 + &
          t*(jmd95_r_h10 + t*jmd95_r_h20))) + salty*jmd95_r_200)
      rr = rr0
      kk0 = (jmd_roms_k_000 + t*(jmd_roms_k_010 + t*(jmd_roms_k_020 + &
          t*(jmd_roms_k_030 + t*jmd_roms_k_040)))) + &
          salty*((jmd_roms_k_100 + t*(jmd_roms_k_110 + &
          t*(jmd_roms_k_120 + t*jmd_roms_k_130))) + &
          root*(jmd_roms_k_h00 + t*(jmd_roms_k_h10 + t*jmd_roms_k_h20)))
      kk1 = (jmd_roms_k_001 + t*(jmd_roms_k_011 + t*(jmd_roms_k_021 + &
          t*jmd_roms_k_031))) + salty*((jmd_roms_k_101 + &
          t*(jmd_roms_k_111 + t*jmd_roms_k_121)) + root*jmd_roms_k_h01)
      kk2 = (jmd_roms_k_002 + t*(jmd_roms_k_012 + t*jmd_roms_k_022)) + &
          salty*(jmd_roms_k_102 + t*(jmd_roms_k_112 + t*jmd_roms_k_122))
      kk = kk0 + q*(kk1 + q*kk2)
      rho(i) = rr*kk/(kk - 0.1_wp*q)
      inverse = 1/(kk - 0.1_wp*q)
      rr_s0 = ((jmd95_r_100 + t*(jmd95_r_110 + t*(jmd95_r_120 + &
          t*(jmd95_r_130 + t*jmd95_r_140)))) + &
          root*((1.5_wp*jmd95_r_h00) + t*((1.5_wp*jmd95_r_h10) + &
          t*(1.5_wp*jmd95_r_h20)))) + salty*(2*jmd95_r_200)
      rr_s = rr_s0
      kk_s0 = ((jmd_roms_k_100 + t*(jmd_roms_k_110 + t*(jmd_roms_k_120 &
          + t*jmd_roms_k_130))) + root*((1.5_wp*jmd_roms_k_h00) + &
          t*((1.5_wp*jmd_roms_k_h10) + t*(1.5_wp*jmd_roms_k_h20))))
      kk_s1 = ((jmd_roms_k_101 + t*(jmd_roms_k_111 + t*jmd_roms_k_121)) &
          + root*(1.5_wp*jmd_roms_k_h01))
      kk_s2 = (jmd_roms_k_102 + t*(jmd_roms_k_112 + t*jmd_roms_k_122))
      kk_s = kk_s0 + q*(kk_s1 + q*kk_s2)
      rho_s(i) = inverse*(rr_s*kk + rr*kk_s - rho(i)*kk_s)
      rr_t0 = (jmd95_r_010 + t*((2*jmd95_r_020) + t*((3*jmd95_r_030) + &
          t*((4*jmd95_r_040) + t*(5*jmd95_r_050))))) + &
          salty*((jmd95_r_110 + t*((2*jmd95_r_120) + t*((3*jmd95_r_130) &
          + t*(4*jmd95_r_140)))) + root*(jmd95_r_h10 + &
          t*(2*jmd95_r_h20)))
      rr_t = rr_t0
      kk_t0 = (jmd_roms_k_010 + t*((2*jmd_roms_k_020) + &
          t*((3*jmd_roms_k_030) + t*(4*jmd_roms_k_040)))) + &
          salty*((jmd_roms_k_110 + t*((2*jmd_roms_k_120) + &
          t*(3*jmd_roms_k_130))) + root*(jmd_roms_k_h10 + &
          t*(2*jmd_roms_k_h20)))
      kk_t1 = (jmd_roms_k_011 + t*((2*jmd_roms_k_021) + &
          t*(3*jmd_roms_k_031))) + salty*(jmd_roms_k_111 + &
          t*(2*jmd_roms_k_121))
      kk_t2 = (jmd_roms_k_012 + t*(2*jmd_roms_k_022)) + &
          salty*(jmd_roms_k_112 + t*(2*jmd_roms_k_122))
      kk_t = kk_t0 + q*(kk_t1 + q*kk_t2)
      rho_t(i) = inverse*(rr_t*kk + rr*kk_t - rho(i)*kk_t)
      kk_p0 = (jmd_roms_k_001 + t*(jmd_roms_k_011 + t*(jmd_roms_k_021 + &
          t*jmd_roms_k_031))) + salty*((jmd_roms_k_101 + &
          t*(jmd_roms_k_111 + t*jmd_roms_k_121)) + root*jmd_roms_k_h01)
      kk_p1 = ((2*jmd_roms_k_002) + t*((2*jmd_roms_k_012) + &
          t*(2*jmd_roms_k_022))) + salty*((2*jmd_roms_k_102) + &
          t*((2*jmd_roms_k_112) + t*(2*jmd_roms_k_122)))
      kk_p = kk_p0 + q*kk_p1
      rho_p(i) = dbar_per_pa*(inverse*(rr*kk_p - rho(i)*(kk_p - 0.1_wp*1)))
    end do
  end subroutine jmd_roms_first

  !> Density.
  pure subroutine mdjwf03_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, dd3, dd
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (mdjwf03_n_000 + t*(mdjwf03_n_010 + t*(mdjwf03_n_020 + &
          t*mdjwf03_n_030))) + s*((mdjwf03_n_100 + t*mdjwf03_n_110) + &
          s*mdjwf03_n_200)
      nn1 = (mdjwf03_n_001 + t*(t*mdjwf03_n_021)) + s*mdjwf03_n_101
      nn2 = (mdjwf03_n_002 + t*(t*mdjwf03_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (mdjwf03_d_000 + t*(mdjwf03_d_010 + t*(mdjwf03_d_020 + &
          t*(mdjwf03_d_030 + t*mdjwf03_d_040)))) + &
          salty*((mdjwf03_d_100 + t*(mdjwf03_d_110 + &
          t*(t*mdjwf03_d_130))) + root*(mdjwf03_d_h00 + &
          t*(t*mdjwf03_d_h20)))
      dd1 = mdjwf03_d_001
      dd2 = t*(t*(t*mdjwf03_d_032))
      dd3 = t*mdjwf03_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
    end do
  end subroutine mdjwf03_rho

  !> Density and its derivatives.
  pure subroutine mdjwf03_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, &
        dd3, dd, inverse, nn_s0, nn_s1, nn_s, dd_s0, dd_s, nn_t0, &
        nn_t1, nn_t2, nn_t, dd_t0, dd_t2, dd_t3, dd_t, nn_p0, nn_p1, &
        nn_p, dd_p0, dd_p1, dd_p2, dd_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (mdjwf03_n_000 + t*(mdjwf03_n_010 + t*(mdjwf03_n_020 + &
          t*mdjwf03_n_030))) + s*((mdjwf03_n_100 + t*mdjwf03_n_110) + &
          s*mdjwf03_n_200)
      nn1 = (mdjwf03_n_001 + t*(t*mdjwf03_n_021)) + s*mdjwf03_n_101
      nn2 = (mdjwf03_n_002 + t*(t*mdjwf03_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (mdjwf03_d_000 + t*(mdjwf03_d_010 + t*(mdjwf03_d_020 + &
          t*(mdjwf03_d_030 + t*mdjwf03_d_040)))) + &
          salty*((mdjwf03_d_100 + t*(mdjwf03_d_110 + &
          t*(t*mdjwf03_d_130))) + root*(mdjwf03_d_h00 + &
          t*(t*mdjwf03_d_h20)))
      dd1 = mdjwf03_d_001
      dd2 = t*(t*(t*mdjwf03_d_032))
      dd3 = t*mdjwf03_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
      inverse = 1/dd
      nn_s0 = (mdjwf03_n_100 + t*mdjwf03_n_110) + s*(2*mdjwf03_n_200)
      nn_s1 = mdjwf03_n_101
      nn_s = nn_s0 + q*nn_s1
      dd_s0 = ((mdjwf03_d_100 + t*(mdjwf03_d_110 + &
          t*(t*mdjwf03_d_130))) + root*((1.5_wp*mdjwf03_d_h00) + &
          t*(t*(1.5_wp*mdjwf03_d_h20))))
      dd_s = dd_s0
      rho_s(i) = inverse*(nn_s - rho(i)*dd_s)
      nn_t0 = (mdjwf03_n_010 + t*((2*mdjwf03_n_020) + t*(3*mdjwf03_n_030))) + s*mdjwf03_n_110
      nn_t1 = t*(2*mdjwf03_n_021)
      nn_t2 = t*(2*mdjwf03_n_022)
      nn_t = nn_t0 + q*(nn_t1 + q*nn_t2)
      dd_t0 = (mdjwf03_d_010 + t*((2*mdjwf03_d_020) + &
          t*((3*mdjwf03_d_030) + t*(4*mdjwf03_d_040)))) + &
          salty*((mdjwf03_d_110 + t*(t*(3*mdjwf03_d_130))) + &
          root*t*(2*mdjwf03_d_h20))
      dd_t2 = t*(t*(3*mdjwf03_d_032))
      dd_t3 = mdjwf03_d_013
      dd_t = dd_t0 + q*(q*(dd_t2 + q*dd_t3))
      rho_t(i) = inverse*(nn_t - rho(i)*dd_t)
      nn_p0 = (mdjwf03_n_001 + t*(t*mdjwf03_n_021)) + s*mdjwf03_n_101
      nn_p1 = ((2*mdjwf03_n_002) + t*(t*(2*mdjwf03_n_022)))
      nn_p = nn_p0 + q*nn_p1
      dd_p0 = mdjwf03_d_001
      dd_p1 = t*(t*(t*(2*mdjwf03_d_032)))
      dd_p2 = t*(3*mdjwf03_d_013)
      dd_p = dd_p0 + q*(dd_p1 + q*dd_p2)
      rho_p(i) = dbar_per_pa*(inverse*(nn_p - rho(i)*dd_p))
    end do
  end subroutine mdjwf03_first

  !> Density.
  pure subroutine jackett06_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, dd3, dd
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (jackett06_n_000 + t*(jackett06_n_010 + t*(jackett06_n_020 &
          + t*jackett06_n_030))) + s*((jackett06_n_100 + &
          t*jackett06_n_110) + s*jackett06_n_200)
      nn1 = (jackett06_n_001 + t*(t*jackett06_n_021)) + s*jackett06_n_101
      nn2 = (jackett06_n_002 + t*(t*jackett06_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (jackett06_d_000 + t*(jackett06_d_010 + t*(jackett06_d_020 &
          + t*(jackett06_d_030 + t*jackett06_d_040)))) + &
          s*((jackett06_d_100 + t*(jackett06_d_110 + &
          t*(t*jackett06_d_130))) + root*(jackett06_d_h00 + &
          t*(t*jackett06_d_h20)))
      dd1 = jackett06_d_001
      dd2 = t*(t*(t*jackett06_d_032))
      dd3 = t*jackett06_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
    end do
  end subroutine jackett06_rho

  !> Density and its derivatives.
  pure subroutine jackett06_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, &
        dd3, dd, inverse, nn_s0, nn_s1, nn_s, dd_s0, dd_s, nn_t0, &
        nn_t1, nn_t2, nn_t, dd_t0, dd_t2, dd_t3, dd_t, nn_p0, nn_p1, &
        nn_p, dd_p0, dd_p1, dd_p2, dd_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (jackett06_n_000 + t*(jackett06_n_010 + t*(jackett06_n_020 &
          + t*jackett06_n_030))) + s*((jackett06_n_100 + &
          t*jackett06_n_110) + s*jackett06_n_200)
      nn1 = (jackett06_n_001 + t*(t*jackett06_n_021)) + s*jackett06_n_101
      nn2 = (jackett06_n_002 + t*(t*jackett06_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (jackett06_d_000 + t*(jackett06_d_010 + t*(jackett06_d_020 &
          + t*(jackett06_d_030 + t*jackett06_d_040)))) + &
          s*((jackett06_d_100 + t*(jackett06_d_110 + &
          t*(t*jackett06_d_130))) + root*(jackett06_d_h00 + &
          t*(t*jackett06_d_h20)))
      dd1 = jackett06_d_001
      dd2 = t*(t*(t*jackett06_d_032))
      dd3 = t*jackett06_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
      inverse = 1/dd
      nn_s0 = (jackett06_n_100 + t*jackett06_n_110) + s*(2*jackett06_n_200)
      nn_s1 = jackett06_n_101
      nn_s = nn_s0 + q*nn_s1
      dd_s0 = ((jackett06_d_100 + t*(jackett06_d_110 + &
          t*(t*jackett06_d_130))) + root*((1.5_wp*jackett06_d_h00) + &
          t*(t*(1.5_wp*jackett06_d_h20))))
      dd_s = dd_s0
      rho_s(i) = inverse*(nn_s - rho(i)*dd_s)
      nn_t0 = (jackett06_n_010 + t*((2*jackett06_n_020) + &
          t*(3*jackett06_n_030))) + s*jackett06_n_110
      nn_t1 = t*(2*jackett06_n_021)
      nn_t2 = t*(2*jackett06_n_022)
      nn_t = nn_t0 + q*(nn_t1 + q*nn_t2)
      dd_t0 = (jackett06_d_010 + t*((2*jackett06_d_020) + &
          t*((3*jackett06_d_030) + t*(4*jackett06_d_040)))) + &
          s*((jackett06_d_110 + t*(t*(3*jackett06_d_130))) + &
          root*t*(2*jackett06_d_h20))
      dd_t2 = t*(t*(3*jackett06_d_032))
      dd_t3 = jackett06_d_013
      dd_t = dd_t0 + q*(q*(dd_t2 + q*dd_t3))
      rho_t(i) = inverse*(nn_t - rho(i)*dd_t)
      nn_p0 = (jackett06_n_001 + t*(t*jackett06_n_021)) + s*jackett06_n_101
      nn_p1 = ((2*jackett06_n_002) + t*(t*(2*jackett06_n_022)))
      nn_p = nn_p0 + q*nn_p1
      dd_p0 = jackett06_d_001
      dd_p1 = t*(t*(t*(2*jackett06_d_032)))
      dd_p2 = t*(3*jackett06_d_013)
      dd_p = dd_p0 + q*(dd_p1 + q*dd_p2)
      rho_p(i) = dbar_per_pa*(inverse*(nn_p - rho(i)*dd_p))
    end do
  end subroutine jackett06_first

  !> Density.
  pure subroutine jackett06_ct_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, dd3, dd
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (jackett06_ct_n_000 + t*(jackett06_ct_n_010 + &
          t*(jackett06_ct_n_020 + t*jackett06_ct_n_030))) + &
          s*((jackett06_ct_n_100 + t*jackett06_ct_n_110) + &
          s*jackett06_ct_n_200)
      nn1 = (jackett06_ct_n_001 + t*(t*jackett06_ct_n_021)) + s*jackett06_ct_n_101
      nn2 = (jackett06_ct_n_002 + t*(t*jackett06_ct_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (jackett06_ct_d_000 + t*(jackett06_ct_d_010 + &
          t*(jackett06_ct_d_020 + t*(jackett06_ct_d_030 + &
          t*jackett06_ct_d_040)))) + s*((jackett06_ct_d_100 + &
          t*(jackett06_ct_d_110 + t*(t*jackett06_ct_d_130))) + &
          root*(jackett06_ct_d_h00 + t*(t*jackett06_ct_d_h20)))
      dd1 = jackett06_ct_d_001
      dd2 = t*(t*(t*jackett06_ct_d_032))
      dd3 = t*jackett06_ct_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
    end do
  end subroutine jackett06_ct_rho

  !> Density and its derivatives.
  pure subroutine jackett06_ct_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, salty, root, nn0, nn1, nn2, nn, dd0, dd1, dd2, &
        dd3, dd, inverse, nn_s0, nn_s1, nn_s, dd_s0, dd_s, nn_t0, &
        nn_t1, nn_t2, nn_t, dd_t0, dd_t2, dd_t3, dd_t, nn_p0, nn_p1, &
        nn_p, dd_p0, dd_p1, dd_p2, dd_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = p(i)
      salty = 0.5_wp*(s + abs(s))
      root = sqrt(salty)
      nn0 = (jackett06_ct_n_000 + t*(jackett06_ct_n_010 + &
          t*(jackett06_ct_n_020 + t*jackett06_ct_n_030))) + &
          s*((jackett06_ct_n_100 + t*jackett06_ct_n_110) + &
          s*jackett06_ct_n_200)
      nn1 = (jackett06_ct_n_001 + t*(t*jackett06_ct_n_021)) + s*jackett06_ct_n_101
      nn2 = (jackett06_ct_n_002 + t*(t*jackett06_ct_n_022))
      nn = nn0 + q*(nn1 + q*nn2)
      dd0 = (jackett06_ct_d_000 + t*(jackett06_ct_d_010 + &
          t*(jackett06_ct_d_020 + t*(jackett06_ct_d_030 + &
          t*jackett06_ct_d_040)))) + s*((jackett06_ct_d_100 + &
          t*(jackett06_ct_d_110 + t*(t*jackett06_ct_d_130))) + &
          root*(jackett06_ct_d_h00 + t*(t*jackett06_ct_d_h20)))
      dd1 = jackett06_ct_d_001
      dd2 = t*(t*(t*jackett06_ct_d_032))
      dd3 = t*jackett06_ct_d_013
      dd = dd0 + q*(dd1 + q*(dd2 + q*dd3))
      rho(i) = nn/dd
      inverse = 1/dd
      nn_s0 = (jackett06_ct_n_100 + t*jackett06_ct_n_110) + s*(2*jackett06_ct_n_200)
      nn_s1 = jackett06_ct_n_101
      nn_s = nn_s0 + q*nn_s1
      dd_s0 = ((jackett06_ct_d_100 + t*(jackett06_ct_d_110 + &
          t*(t*jackett06_ct_d_130))) + &
          root*((1.5_wp*jackett06_ct_d_h00) + &
          t*(t*(1.5_wp*jackett06_ct_d_h20))))
      dd_s = dd_s0
      rho_s(i) = inverse*(nn_s - rho(i)*dd_s)
      nn_t0 = (jackett06_ct_n_010 + t*((2*jackett06_ct_n_020) + &
          t*(3*jackett06_ct_n_030))) + s*jackett06_ct_n_110
      nn_t1 = t*(2*jackett06_ct_n_021)
      nn_t2 = t*(2*jackett06_ct_n_022)
      nn_t = nn_t0 + q*(nn_t1 + q*nn_t2)
      dd_t0 = (jackett06_ct_d_010 + t*((2*jackett06_ct_d_020) + &
          t*((3*jackett06_ct_d_030) + t*(4*jackett06_ct_d_040)))) + &
          s*((jackett06_ct_d_110 + t*(t*(3*jackett06_ct_d_130))) + &
          root*t*(2*jackett06_ct_d_h20))
      dd_t2 = t*(t*(3*jackett06_ct_d_032))
      dd_t3 = jackett06_ct_d_013
      dd_t = dd_t0 + q*(q*(dd_t2 + q*dd_t3))
      rho_t(i) = inverse*(nn_t - rho(i)*dd_t)
      nn_p0 = (jackett06_ct_n_001 + t*(t*jackett06_ct_n_021)) + s*jackett06_ct_n_101
      nn_p1 = ((2*jackett06_ct_n_002) + t*(t*(2*jackett06_ct_n_022)))
      nn_p = nn_p0 + q*nn_p1
      dd_p0 = jackett06_ct_d_001
      dd_p1 = t*(t*(t*(2*jackett06_ct_d_032)))
      dd_p2 = t*(3*jackett06_ct_d_013)
      dd_p = dd_p0 + q*(dd_p1 + q*dd_p2)
      rho_p(i) = dbar_per_pa*(inverse*(nn_p - rho(i)*dd_p))
    end do
  end subroutine jackett06_ct_first

  !> Density.
  pure subroutine blom_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, nn0, nn1, nn, dd0, dd1, dd
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      nn0 = (blom_n_000 + t*(blom_n_010 + t*blom_n_020)) + &
          s*((blom_n_100 + t*blom_n_110) + s*blom_n_200)
      nn1 = (blom_n_001 + t*blom_n_011) + s*blom_n_101
      nn = nn0 + q*nn1
      dd0 = (blom_d_000 + t*(blom_d_010 + t*blom_d_020)) + &
          s*((blom_d_100 + t*blom_d_110) + s*blom_d_200)
      dd1 = (blom_d_001 + t*blom_d_011) + s*blom_d_101
      dd = dd0 + q*dd1
      rho(i) = nn/dd
    end do
  end subroutine blom_rho

  !> Density and its derivatives.
  pure subroutine blom_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, nn0, nn1, nn, dd0, dd1, dd, inverse, nn_s0, &
        nn_s1, nn_s, dd_s0, dd_s1, dd_s, nn_t0, nn_t1, nn_t, dd_t0, &
        dd_t1, dd_t, nn_p0, nn_p, dd_p0, dd_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sal(i)
      t = temp(i)
      q = 1.0e4_wp*p(i)
      nn0 = (blom_n_000 + t*(blom_n_010 + t*blom_n_020)) + &
          s*((blom_n_100 + t*blom_n_110) + s*blom_n_200)
      nn1 = (blom_n_001 + t*blom_n_011) + s*blom_n_101
      nn = nn0 + q*nn1
      dd0 = (blom_d_000 + t*(blom_d_010 + t*blom_d_020)) + &
          s*((blom_d_100 + t*blom_d_110) + s*blom_d_200)
      dd1 = (blom_d_001 + t*blom_d_011) + s*blom_d_101
      dd = dd0 + q*dd1
      rho(i) = nn/dd
      inverse = 1/dd
      nn_s0 = (blom_n_100 + t*blom_n_110) + s*(2*blom_n_200)
      nn_s1 = blom_n_101
      nn_s = nn_s0 + q*nn_s1
      dd_s0 = (blom_d_100 + t*blom_d_110) + s*(2*blom_d_200)
      dd_s1 = blom_d_101
      dd_s = dd_s0 + q*dd_s1
      rho_s(i) = inverse*(nn_s - rho(i)*dd_s)
      nn_t0 = (blom_n_010 + t*(2*blom_n_020)) + s*blom_n_110
      nn_t1 = blom_n_011
      nn_t = nn_t0 + q*nn_t1
      dd_t0 = (blom_d_010 + t*(2*blom_d_020)) + s*blom_d_110
      dd_t1 = blom_d_011
      dd_t = dd_t0 + q*dd_t1
      rho_t(i) = inverse*(nn_t - rho(i)*dd_t)
      nn_p0 = (blom_n_001 + t*blom_n_011) + s*blom_n_101
      nn_p = nn_p0
      dd_p0 = (blom_d_001 + t*blom_d_011) + s*blom_d_101
      dd_p = dd_p0
      rho_p(i) = (dbar_per_pa*1.0e4_wp)*(inverse*(nn_p - rho(i)*dd_p))
    end do
  end subroutine blom_first

  !> Density.
  pure subroutine roquet_rho_anomaly_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 32)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_rho_a_000 + t*(roquet_rho_a_010 + &
          t*(roquet_rho_a_020 + t*(roquet_rho_a_030 + &
          t*(roquet_rho_a_040 + t*(roquet_rho_a_050 + &
          t*roquet_rho_a_060)))))) + s*((roquet_rho_a_100 + &
          t*(roquet_rho_a_110 + t*(roquet_rho_a_120 + &
          t*(roquet_rho_a_130 + t*(roquet_rho_a_140 + &
          t*roquet_rho_a_150))))) + s*((roquet_rho_a_200 + &
          t*(roquet_rho_a_210 + t*(roquet_rho_a_220 + &
          t*(roquet_rho_a_230 + t*roquet_rho_a_240)))) + &
          s*((roquet_rho_a_300 + t*(roquet_rho_a_310 + &
          t*(roquet_rho_a_320 + t*roquet_rho_a_330))) + &
          s*((roquet_rho_a_400 + t*(roquet_rho_a_410 + &
          t*roquet_rho_a_420)) + s*((roquet_rho_a_500 + &
          t*roquet_rho_a_510) + s*roquet_rho_a_600)))))
      aa1 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa2 = (roquet_rho_a_002 + t*(roquet_rho_a_012 + &
          t*roquet_rho_a_022)) + s*((roquet_rho_a_102 + &
          t*roquet_rho_a_112) + s*roquet_rho_a_202)
      aa3 = (roquet_rho_a_003 + t*roquet_rho_a_013) + s*roquet_rho_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      rho(i) = aa
    end do
  end subroutine roquet_rho_anomaly_rho

  !> Density and its derivatives.
  pure subroutine roquet_rho_anomaly_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, aa_s0, aa_s1, aa_s2, &
        aa_s3, aa_s, aa_t0, aa_t1, aa_t2, aa_t3, aa_t, aa_p0, aa_p1, &
        aa_p2, aa_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs((35/(40*sso))*(sal(i) + 32)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (roquet_rho_a_000 + t*(roquet_rho_a_010 + &
          t*(roquet_rho_a_020 + t*(roquet_rho_a_030 + &
          t*(roquet_rho_a_040 + t*(roquet_rho_a_050 + &
          t*roquet_rho_a_060)))))) + s*((roquet_rho_a_100 + &
          t*(roquet_rho_a_110 + t*(roquet_rho_a_120 + &
          t*(roquet_rho_a_130 + t*(roquet_rho_a_140 + &
          t*roquet_rho_a_150))))) + s*((roquet_rho_a_200 + &
          t*(roquet_rho_a_210 + t*(roquet_rho_a_220 + &
          t*(roquet_rho_a_230 + t*roquet_rho_a_240)))) + &
          s*((roquet_rho_a_300 + t*(roquet_rho_a_310 + &
          t*(roquet_rho_a_320 + t*roquet_rho_a_330))) + &
          s*((roquet_rho_a_400 + t*(roquet_rho_a_410 + &
          t*roquet_rho_a_420)) + s*((roquet_rho_a_500 + &
          t*roquet_rho_a_510) + s*roquet_rho_a_600)))))
      aa1 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa2 = (roquet_rho_a_002 + t*(roquet_rho_a_012 + &
          t*roquet_rho_a_022)) + s*((roquet_rho_a_102 + &
          t*roquet_rho_a_112) + s*roquet_rho_a_202)
      aa3 = (roquet_rho_a_003 + t*roquet_rho_a_013) + s*roquet_rho_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      rho(i) = aa
      aa_s0 = (roquet_rho_a_100 + t*(roquet_rho_a_110 + &
          t*(roquet_rho_a_120 + t*(roquet_rho_a_130 + &
          t*(roquet_rho_a_140 + t*roquet_rho_a_150))))) + &
          s*(((2*roquet_rho_a_200) + t*((2*roquet_rho_a_210) + &
          t*((2*roquet_rho_a_220) + t*((2*roquet_rho_a_230) + &
          t*(2*roquet_rho_a_240))))) + s*(((3*roquet_rho_a_300) + &
          t*((3*roquet_rho_a_310) + t*((3*roquet_rho_a_320) + &
          t*(3*roquet_rho_a_330)))) + s*(((4*roquet_rho_a_400) + &
          t*((4*roquet_rho_a_410) + t*(4*roquet_rho_a_420))) + &
          s*(((5*roquet_rho_a_500) + t*(5*roquet_rho_a_510)) + &
          s*(6*roquet_rho_a_600)))))
      aa_s1 = (roquet_rho_a_101 + t*(roquet_rho_a_111 + &
          t*(roquet_rho_a_121 + t*roquet_rho_a_131))) + &
          s*(((2*roquet_rho_a_201) + t*((2*roquet_rho_a_211) + &
          t*(2*roquet_rho_a_221))) + s*(((3*roquet_rho_a_301) + &
          t*(3*roquet_rho_a_311)) + s*(4*roquet_rho_a_401)))
      aa_s2 = (roquet_rho_a_102 + t*roquet_rho_a_112) + s*(2*roquet_rho_a_202)
      aa_s3 = roquet_rho_a_103
      aa_s = aa_s0 + q*(aa_s1 + q*(aa_s2 + q*aa_s3))
      rho_s(i) = ((0.5_wp*(35/(40*sso)))/s)*aa_s
      aa_t0 = (roquet_rho_a_010 + t*((2*roquet_rho_a_020) + &
          t*((3*roquet_rho_a_030) + t*((4*roquet_rho_a_040) + &
          t*((5*roquet_rho_a_050) + t*(6*roquet_rho_a_060)))))) + &
          s*((roquet_rho_a_110 + t*((2*roquet_rho_a_120) + &
          t*((3*roquet_rho_a_130) + t*((4*roquet_rho_a_140) + &
          t*(5*roquet_rho_a_150))))) + s*((roquet_rho_a_210 + &
          t*((2*roquet_rho_a_220) + t*((3*roquet_rho_a_230) + &
          t*(4*roquet_rho_a_240)))) + s*((roquet_rho_a_310 + &
          t*((2*roquet_rho_a_320) + t*(3*roquet_rho_a_330))) + &
          s*((roquet_rho_a_410 + t*(2*roquet_rho_a_420)) + &
          s*roquet_rho_a_510))))
      aa_t1 = (roquet_rho_a_011 + t*((2*roquet_rho_a_021) + &
          t*((3*roquet_rho_a_031) + t*(4*roquet_rho_a_041)))) + &
          s*((roquet_rho_a_111 + t*((2*roquet_rho_a_121) + &
          t*(3*roquet_rho_a_131))) + s*((roquet_rho_a_211 + &
          t*(2*roquet_rho_a_221)) + s*roquet_rho_a_311))
      aa_t2 = (roquet_rho_a_012 + t*(2*roquet_rho_a_022)) + s*roquet_rho_a_112
      aa_t3 = roquet_rho_a_013
      aa_t = aa_t0 + q*(aa_t1 + q*(aa_t2 + q*aa_t3))
      rho_t(i) = 0.025_wp*aa_t
      aa_p0 = (roquet_rho_a_001 + t*(roquet_rho_a_011 + &
          t*(roquet_rho_a_021 + t*(roquet_rho_a_031 + &
          t*roquet_rho_a_041)))) + s*((roquet_rho_a_101 + &
          t*(roquet_rho_a_111 + t*(roquet_rho_a_121 + &
          t*roquet_rho_a_131))) + s*((roquet_rho_a_201 + &
          t*(roquet_rho_a_211 + t*roquet_rho_a_221)) + &
          s*((roquet_rho_a_301 + t*roquet_rho_a_311) + &
          s*roquet_rho_a_401)))
      aa_p1 = ((2*roquet_rho_a_002) + t*((2*roquet_rho_a_012) + &
          t*(2*roquet_rho_a_022))) + s*(((2*roquet_rho_a_102) + &
          t*(2*roquet_rho_a_112)) + s*(2*roquet_rho_a_202))
      aa_p2 = ((3*roquet_rho_a_003) + t*(3*roquet_rho_a_013)) + s*(3*roquet_rho_a_103)
      aa_p = aa_p0 + q*(aa_p1 + q*aa_p2)
      rho_p(i) = (dbar_per_pa*1.0e-4_wp)*aa_p
    end do
  end subroutine roquet_rho_anomaly_first

  !> Density.
  pure subroutine nemo_eos80_anomaly_rho(n, sal, temp, p, rho)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs(0.025_wp*(sal(i) + 20)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (nemo_eos80_a_000 + t*(nemo_eos80_a_010 + &
          t*(nemo_eos80_a_020 + t*(nemo_eos80_a_030 + &
          t*(nemo_eos80_a_040 + t*(nemo_eos80_a_050 + &
          t*nemo_eos80_a_060)))))) + s*((nemo_eos80_a_100 + &
          t*(nemo_eos80_a_110 + t*(nemo_eos80_a_120 + &
          t*(nemo_eos80_a_130 + t*(nemo_eos80_a_140 + &
          t*nemo_eos80_a_150))))) + s*((nemo_eos80_a_200 + &
          t*(nemo_eos80_a_210 + t*(nemo_eos80_a_220 + &
          t*(nemo_eos80_a_230 + t*nemo_eos80_a_240)))) + &
          s*((nemo_eos80_a_300 + t*(nemo_eos80_a_310 + &
          t*(nemo_eos80_a_320 + t*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_400 + t*(nemo_eos80_a_410 + &
          t*nemo_eos80_a_420)) + s*((nemo_eos80_a_500 + &
          t*nemo_eos80_a_510) + s*nemo_eos80_a_600)))))
      aa1 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa2 = (nemo_eos80_a_002 + t*(nemo_eos80_a_012 + &
          t*nemo_eos80_a_022)) + s*((nemo_eos80_a_102 + &
          t*nemo_eos80_a_112) + s*nemo_eos80_a_202)
      aa3 = (nemo_eos80_a_003 + t*nemo_eos80_a_013) + s*nemo_eos80_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      rho(i) = aa
    end do
  end subroutine nemo_eos80_anomaly_rho

  !> Density and its derivatives.
  pure subroutine nemo_eos80_anomaly_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)
    real(wp) :: s, t, q, aa0, aa1, aa2, aa3, aa, aa_s0, aa_s1, aa_s2, &
        aa_s3, aa_s, aa_t0, aa_t1, aa_t2, aa_t3, aa_t, aa_p0, aa_p1, &
        aa_p2, aa_p
    integer :: i

    !DEC$ IVDEP
    !DEC$ VECTOR VECTORLENGTH(8)
    !GCC$ vector
    do i = 1, n
      s = sqrt(abs(0.025_wp*(sal(i) + 20)))
      t = 0.025_wp*temp(i)
      q = 1.0e-4_wp*p(i)
      aa0 = (nemo_eos80_a_000 + t*(nemo_eos80_a_010 + &
          t*(nemo_eos80_a_020 + t*(nemo_eos80_a_030 + &
          t*(nemo_eos80_a_040 + t*(nemo_eos80_a_050 + &
          t*nemo_eos80_a_060)))))) + s*((nemo_eos80_a_100 + &
          t*(nemo_eos80_a_110 + t*(nemo_eos80_a_120 + &
          t*(nemo_eos80_a_130 + t*(nemo_eos80_a_140 + &
          t*nemo_eos80_a_150))))) + s*((nemo_eos80_a_200 + &
          t*(nemo_eos80_a_210 + t*(nemo_eos80_a_220 + &
          t*(nemo_eos80_a_230 + t*nemo_eos80_a_240)))) + &
          s*((nemo_eos80_a_300 + t*(nemo_eos80_a_310 + &
          t*(nemo_eos80_a_320 + t*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_400 + t*(nemo_eos80_a_410 + &
          t*nemo_eos80_a_420)) + s*((nemo_eos80_a_500 + &
          t*nemo_eos80_a_510) + s*nemo_eos80_a_600)))))
      aa1 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa2 = (nemo_eos80_a_002 + t*(nemo_eos80_a_012 + &
          t*nemo_eos80_a_022)) + s*((nemo_eos80_a_102 + &
          t*nemo_eos80_a_112) + s*nemo_eos80_a_202)
      aa3 = (nemo_eos80_a_003 + t*nemo_eos80_a_013) + s*nemo_eos80_a_103
      aa = aa0 + q*(aa1 + q*(aa2 + q*aa3))
      rho(i) = aa
      aa_s0 = (nemo_eos80_a_100 + t*(nemo_eos80_a_110 + &
          t*(nemo_eos80_a_120 + t*(nemo_eos80_a_130 + &
          t*(nemo_eos80_a_140 + t*nemo_eos80_a_150))))) + &
          s*(((2*nemo_eos80_a_200) + t*((2*nemo_eos80_a_210) + &
          t*((2*nemo_eos80_a_220) + t*((2*nemo_eos80_a_230) + &
          t*(2*nemo_eos80_a_240))))) + s*(((3*nemo_eos80_a_300) + &
          t*((3*nemo_eos80_a_310) + t*((3*nemo_eos80_a_320) + &
          t*(3*nemo_eos80_a_330)))) + s*(((4*nemo_eos80_a_400) + &
          t*((4*nemo_eos80_a_410) + t*(4*nemo_eos80_a_420))) + &
          s*(((5*nemo_eos80_a_500) + t*(5*nemo_eos80_a_510)) + &
          s*(6*nemo_eos80_a_600)))))
      aa_s1 = (nemo_eos80_a_101 + t*(nemo_eos80_a_111 + &
          t*(nemo_eos80_a_121 + t*nemo_eos80_a_131))) + &
          s*(((2*nemo_eos80_a_201) + t*((2*nemo_eos80_a_211) + &
          t*(2*nemo_eos80_a_221))) + s*(((3*nemo_eos80_a_301) + &
          t*(3*nemo_eos80_a_311)) + s*(4*nemo_eos80_a_401)))
      aa_s2 = (nemo_eos80_a_102 + t*nemo_eos80_a_112) + s*(2*nemo_eos80_a_202)
      aa_s3 = nemo_eos80_a_103
      aa_s = aa_s0 + q*(aa_s1 + q*(aa_s2 + q*aa_s3))
      rho_s(i) = ((0.5_wp*0.025_wp)/s)*aa_s
      aa_t0 = (nemo_eos80_a_010 + t*((2*nemo_eos80_a_020) + &
          t*((3*nemo_eos80_a_030) + t*((4*nemo_eos80_a_040) + &
          t*((5*nemo_eos80_a_050) + t*(6*nemo_eos80_a_060)))))) + &
          s*((nemo_eos80_a_110 + t*((2*nemo_eos80_a_120) + &
          t*((3*nemo_eos80_a_130) + t*((4*nemo_eos80_a_140) + &
          t*(5*nemo_eos80_a_150))))) + s*((nemo_eos80_a_210 + &
          t*((2*nemo_eos80_a_220) + t*((3*nemo_eos80_a_230) + &
          t*(4*nemo_eos80_a_240)))) + s*((nemo_eos80_a_310 + &
          t*((2*nemo_eos80_a_320) + t*(3*nemo_eos80_a_330))) + &
          s*((nemo_eos80_a_410 + t*(2*nemo_eos80_a_420)) + &
          s*nemo_eos80_a_510))))
      aa_t1 = (nemo_eos80_a_011 + t*((2*nemo_eos80_a_021) + &
          t*((3*nemo_eos80_a_031) + t*(4*nemo_eos80_a_041)))) + &
          s*((nemo_eos80_a_111 + t*((2*nemo_eos80_a_121) + &
          t*(3*nemo_eos80_a_131))) + s*((nemo_eos80_a_211 + &
          t*(2*nemo_eos80_a_221)) + s*nemo_eos80_a_311))
      aa_t2 = (nemo_eos80_a_012 + t*(2*nemo_eos80_a_022)) + s*nemo_eos80_a_112
      aa_t3 = nemo_eos80_a_013
      aa_t = aa_t0 + q*(aa_t1 + q*(aa_t2 + q*aa_t3))
      rho_t(i) = 0.025_wp*aa_t
      aa_p0 = (nemo_eos80_a_001 + t*(nemo_eos80_a_011 + &
          t*(nemo_eos80_a_021 + t*(nemo_eos80_a_031 + &
          t*nemo_eos80_a_041)))) + s*((nemo_eos80_a_101 + &
          t*(nemo_eos80_a_111 + t*(nemo_eos80_a_121 + &
          t*nemo_eos80_a_131))) + s*((nemo_eos80_a_201 + &
          t*(nemo_eos80_a_211 + t*nemo_eos80_a_221)) + &
          s*((nemo_eos80_a_301 + t*nemo_eos80_a_311) + &
          s*nemo_eos80_a_401)))
      aa_p1 = ((2*nemo_eos80_a_002) + t*((2*nemo_eos80_a_012) + &
          t*(2*nemo_eos80_a_022))) + s*(((2*nemo_eos80_a_102) + &
          t*(2*nemo_eos80_a_112)) + s*(2*nemo_eos80_a_202))
      aa_p2 = ((3*nemo_eos80_a_003) + t*(3*nemo_eos80_a_013)) + s*(3*nemo_eos80_a_103)
      aa_p = aa_p0 + q*(aa_p1 + q*aa_p2)
      rho_p(i) = (dbar_per_pa*1.0e-4_wp)*aa_p
    end do
  end subroutine nemo_eos80_anomaly_first

  !> The kernel of the equation with that number.
  pure subroutine model_rho(equation, n, sal, temp, p, rho)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n)

    if (equation == 0) call roquet_rho_rho(n, sal, temp, p, rho)
    if (equation == 1) call nemo_eos80_rho(n, sal, temp, p, rho)
    if (equation == 2) call roquet_spv_rho(n, sal, temp, p, rho)
    if (equation == 3) call wright_reduced_rho(n, sal, temp, p, rho)
    if (equation == 4) call wright_full_rho(n, sal, temp, p, rho)
    if (equation == 5) call jmd95_rho(n, sal, temp, p, rho)
    if (equation == 6) call unesco81_rho(n, sal, temp, p, rho)
    if (equation == 7) call jmd_roms_rho(n, sal, temp, p, rho)
    if (equation == 8) call mdjwf03_rho(n, sal, temp, p, rho)
    if (equation == 9) call jackett06_rho(n, sal, temp, p, rho)
    if (equation == 10) call jackett06_ct_rho(n, sal, temp, p, rho)
    if (equation == 11) call blom_rho(n, sal, temp, p, rho)
    if (equation == 12) call roquet_rho_anomaly_rho(n, sal, temp, p, rho)
    if (equation == 13) call nemo_eos80_anomaly_rho(n, sal, temp, p, rho)
  end subroutine model_rho

  !> The kernel of the equation with that number.
  pure subroutine model_first(equation, n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    integer, intent(in) :: equation, n
    real(wp), intent(in) :: sal(n), temp(n), p(n)
    real(wp), intent(out) :: rho(n), rho_s(n), rho_t(n), rho_p(n)

    if (equation == 0) call roquet_rho_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 1) call nemo_eos80_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 2) call roquet_spv_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 3) call wright_reduced_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 4) call wright_full_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 5) call jmd95_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 6) call unesco81_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 7) call jmd_roms_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 8) call mdjwf03_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 9) call jackett06_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 10) call jackett06_ct_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 11) call blom_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 12) call roquet_rho_anomaly_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
    if (equation == 13) call nemo_eos80_anomaly_first(n, sal, temp, p, rho, rho_s, rho_t, rho_p)
  end subroutine model_first
end module pyeos_model_equations
