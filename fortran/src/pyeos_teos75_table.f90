!> Table K.1 of the 75-term polynomial (Roquet et al. 2015; TEOS-10 Manual, appendix K).
!>
!> v_ijk [m3/kg] multiplies s**i tau**j pi**k. tools/generate.py reads the powers from the names.
module pyeos_teos75_table
  use pyeos_constants, only: wp, sso
  implicit none
  public

  real(wp), parameter :: sa_offset = 24.0_wp                 !< Keeps s real in fresh water [g/kg]
  real(wp), parameter :: per_sa_unit = 35.0_wp/(40.0_wp*sso) !< s**2 per unit of SA [kg/g]
  real(wp), parameter :: per_ct_unit = 0.025_wp              !< tau per unit of CT [1/K]
  real(wp), parameter :: per_p_unit = 1.0e-4_wp              !< pi per unit of p [1/dbar]

  real(wp), parameter :: v_000 =  1.0769995862e-3_wp
  real(wp), parameter :: v_100 = -3.1038981976e-4_wp
  real(wp), parameter :: v_200 =  6.6928067038e-4_wp
  real(wp), parameter :: v_300 = -8.5047933937e-4_wp
  real(wp), parameter :: v_400 =  5.8086069943e-4_wp
  real(wp), parameter :: v_500 = -2.1092370507e-4_wp
  real(wp), parameter :: v_600 =  3.1932457305e-5_wp
  real(wp), parameter :: v_010 = -1.5649734675e-5_wp
  real(wp), parameter :: v_110 =  3.5009599764e-5_wp
  real(wp), parameter :: v_210 = -4.3592678561e-5_wp
  real(wp), parameter :: v_310 =  3.4532461828e-5_wp
  real(wp), parameter :: v_410 = -1.1959409788e-5_wp
  real(wp), parameter :: v_510 =  1.3864594581e-6_wp
  real(wp), parameter :: v_020 =  2.7762106484e-5_wp
  real(wp), parameter :: v_120 = -3.7435842344e-5_wp
  real(wp), parameter :: v_220 =  3.5907822760e-5_wp
  real(wp), parameter :: v_320 = -1.8698584187e-5_wp
  real(wp), parameter :: v_420 =  3.8595339244e-6_wp
  real(wp), parameter :: v_030 = -1.6521159259e-5_wp
  real(wp), parameter :: v_130 =  2.4141479483e-5_wp
  real(wp), parameter :: v_230 = -1.4353633048e-5_wp
  real(wp), parameter :: v_330 =  2.2863324556e-6_wp
  real(wp), parameter :: v_040 =  6.9111322702e-6_wp
  real(wp), parameter :: v_140 = -8.7595873154e-6_wp
  real(wp), parameter :: v_240 =  4.3703680598e-6_wp
  real(wp), parameter :: v_050 = -8.0539615540e-7_wp
  real(wp), parameter :: v_150 = -3.3052758900e-7_wp
  real(wp), parameter :: v_060 =  2.0543094268e-7_wp

  real(wp), parameter :: v_001 = -6.0799143809e-5_wp
  real(wp), parameter :: v_101 =  2.4262468747e-5_wp
  real(wp), parameter :: v_201 = -3.4792460974e-5_wp
  real(wp), parameter :: v_301 =  3.7470777305e-5_wp
  real(wp), parameter :: v_401 = -1.7322218612e-5_wp
  real(wp), parameter :: v_501 =  3.0927427253e-6_wp
  real(wp), parameter :: v_011 =  1.8505765429e-5_wp
  real(wp), parameter :: v_111 = -9.5677088156e-6_wp
  real(wp), parameter :: v_211 =  1.1100834765e-5_wp
  real(wp), parameter :: v_311 = -9.8447117844e-6_wp
  real(wp), parameter :: v_411 =  2.5909225260e-6_wp
  real(wp), parameter :: v_021 = -1.1716606853e-5_wp
  real(wp), parameter :: v_121 = -2.3678308361e-7_wp
  real(wp), parameter :: v_221 =  2.9283346295e-6_wp
  real(wp), parameter :: v_321 = -4.8826139200e-7_wp
  real(wp), parameter :: v_031 =  7.9279656173e-6_wp
  real(wp), parameter :: v_131 = -3.4558773655e-6_wp
  real(wp), parameter :: v_231 =  3.1655306078e-7_wp
  real(wp), parameter :: v_041 = -3.4102187482e-6_wp
  real(wp), parameter :: v_141 =  1.2956717783e-6_wp
  real(wp), parameter :: v_051 =  5.0736766814e-7_wp

  real(wp), parameter :: v_002 =  9.9856169219e-6_wp
  real(wp), parameter :: v_102 = -5.8484432984e-7_wp
  real(wp), parameter :: v_202 = -4.8122251597e-6_wp
  real(wp), parameter :: v_302 =  4.9263106998e-6_wp
  real(wp), parameter :: v_402 = -1.7811974727e-6_wp
  real(wp), parameter :: v_012 = -1.1736386731e-6_wp
  real(wp), parameter :: v_112 = -5.5699154557e-6_wp
  real(wp), parameter :: v_212 =  5.4620748834e-6_wp
  real(wp), parameter :: v_312 = -1.3544185627e-6_wp
  real(wp), parameter :: v_022 =  2.1305028740e-6_wp
  real(wp), parameter :: v_122 =  3.9137387080e-7_wp
  real(wp), parameter :: v_222 = -6.5731104067e-7_wp
  real(wp), parameter :: v_032 = -4.6132540037e-7_wp
  real(wp), parameter :: v_132 =  7.7618888092e-9_wp
  real(wp), parameter :: v_042 = -6.3352916514e-8_wp

  real(wp), parameter :: v_003 = -1.1309361437e-6_wp
  real(wp), parameter :: v_103 =  3.6310188515e-7_wp
  real(wp), parameter :: v_203 =  1.6746303780e-8_wp
  real(wp), parameter :: v_013 = -3.6527006553e-7_wp
  real(wp), parameter :: v_113 = -2.7295696237e-7_wp
  real(wp), parameter :: v_023 =  2.8695905159e-7_wp

  real(wp), parameter :: v_004 =  1.0531153080e-7_wp
  real(wp), parameter :: v_104 = -1.1147125423e-7_wp
  real(wp), parameter :: v_014 =  3.1454099902e-7_wp

  real(wp), parameter :: v_005 = -1.2647261286e-8_wp

  real(wp), parameter :: v_006 =  1.9613503930e-9_wp
end module pyeos_teos75_table
