!> The Gibbs function (TEOS-10 Manual, appendices G and H), and the freezing polynomial.
!>
!> tools/generate.py reads the powers from the names.
module pyeos_gibbs_table
  use pyeos_constants, only: wp
  implicit none
  public

  real(wp), parameter :: per_gibbs_sa = 0.0248826675584615_wp  !< x**2 for each g/kg: 35/(40 SSO)
  real(wp), parameter :: per_gibbs_t = 0.025_wp                !< y for each degC
  real(wp), parameter :: per_gibbs_p = 1.0e-4_wp               !< z for each dbar
  real(wp), parameter :: y_of_celsius_zero = 273.15_wp*per_gibbs_t

  ! g_ijk [J/kg] multiplies x**i y**j z**k. Two kinds of term are left out. Those in z without y add
  ! nothing to entropy or to potential enthalpy. The two in x**2 log(x) cancel in potential
  ! enthalpy, and add only a function of salinity to entropy.
  real(wp), parameter :: g_000 =  101.342743139674_wp
  real(wp), parameter :: g_010 =  5.90578347909402_wp
  real(wp), parameter :: g_011 = -270.983805184062_wp
  real(wp), parameter :: g_012 =  776.153611613101_wp
  real(wp), parameter :: g_013 = -196.51255088122_wp
  real(wp), parameter :: g_014 =  28.9796526294175_wp
  real(wp), parameter :: g_015 = -2.13290083518327_wp
  real(wp), parameter :: g_020 = -12357.785933039_wp
  real(wp), parameter :: g_021 =  1455.0364540468_wp
  real(wp), parameter :: g_022 = -756.558385769359_wp
  real(wp), parameter :: g_023 =  273.479662323528_wp
  real(wp), parameter :: g_024 = -55.5604063817218_wp
  real(wp), parameter :: g_025 =  4.34420671917197_wp
  real(wp), parameter :: g_030 =  736.741204151612_wp
  real(wp), parameter :: g_031 = -672.50778314507_wp
  real(wp), parameter :: g_032 =  499.360390819152_wp
  real(wp), parameter :: g_033 = -239.545330654412_wp
  real(wp), parameter :: g_034 =  48.8012518593872_wp
  real(wp), parameter :: g_035 = -1.66307106208905_wp
  real(wp), parameter :: g_040 = -148.185936433658_wp
  real(wp), parameter :: g_041 =  397.968445406972_wp
  real(wp), parameter :: g_042 = -301.815380621876_wp
  real(wp), parameter :: g_043 =  152.196371733841_wp
  real(wp), parameter :: g_044 = -26.3748377232802_wp
  real(wp), parameter :: g_050 =  58.0259125842571_wp
  real(wp), parameter :: g_051 = -194.618310617595_wp
  real(wp), parameter :: g_052 =  120.520654902025_wp
  real(wp), parameter :: g_053 = -55.2723052340152_wp
  real(wp), parameter :: g_054 =  6.48190668077221_wp
  real(wp), parameter :: g_060 = -18.9843846514172_wp
  real(wp), parameter :: g_061 =  63.5113936641785_wp
  real(wp), parameter :: g_062 = -22.2897317140459_wp
  real(wp), parameter :: g_063 =  8.17060541818112_wp
  real(wp), parameter :: g_070 =  3.05081646487967_wp
  real(wp), parameter :: g_071 = -9.63108119393062_wp
  real(wp), parameter :: g_200 =  1416.27648484197_wp
  real(wp), parameter :: g_210 =  168.072408311545_wp
  real(wp), parameter :: g_211 =  729.116529735046_wp
  real(wp), parameter :: g_212 = -343.956902961561_wp
  real(wp), parameter :: g_213 =  124.687671116248_wp
  real(wp), parameter :: g_214 = -31.656964386073_wp
  real(wp), parameter :: g_215 =  7.04658803315449_wp
  real(wp), parameter :: g_220 =  880.031352997204_wp
  real(wp), parameter :: g_221 = -860.764303783977_wp
  real(wp), parameter :: g_222 =  337.409530269367_wp
  real(wp), parameter :: g_223 = -178.314556207638_wp
  real(wp), parameter :: g_224 =  44.2040358308_wp
  real(wp), parameter :: g_225 = -7.92001547211682_wp
  real(wp), parameter :: g_230 = -225.267649263401_wp
  real(wp), parameter :: g_231 =  694.244814133268_wp
  real(wp), parameter :: g_232 = -204.889641964903_wp
  real(wp), parameter :: g_233 =  113.561697840594_wp
  real(wp), parameter :: g_234 = -11.1282734326413_wp
  real(wp), parameter :: g_240 =  91.4260447751259_wp
  real(wp), parameter :: g_241 = -297.728741987187_wp
  real(wp), parameter :: g_242 =  74.726141138756_wp
  real(wp), parameter :: g_243 = -36.4872919001588_wp
  real(wp), parameter :: g_250 = -21.6603240875311_wp
  real(wp), parameter :: g_260 =  2.13016970847183_wp
  real(wp), parameter :: g_300 = -2432.14662381794_wp
  real(wp), parameter :: g_310 = -493.407510141682_wp
  real(wp), parameter :: g_311 = -175.292041186547_wp
  real(wp), parameter :: g_312 =  83.1923927801819_wp
  real(wp), parameter :: g_313 = -29.483064349429_wp
  real(wp), parameter :: g_320 = -43.0664675978042_wp
  real(wp), parameter :: g_321 =  383.058066002476_wp
  real(wp), parameter :: g_322 = -54.1917262517112_wp
  real(wp), parameter :: g_323 =  25.6398487389914_wp
  real(wp), parameter :: g_330 = -10.0227370861875_wp
  real(wp), parameter :: g_331 = -460.319931801257_wp
  real(wp), parameter :: g_340 =  0.875600661808945_wp
  real(wp), parameter :: g_341 =  234.565187611355_wp
  real(wp), parameter :: g_400 =  2025.80115603697_wp
  real(wp), parameter :: g_410 =  543.835333000098_wp
  real(wp), parameter :: g_411 = -22.6683558512829_wp
  real(wp), parameter :: g_420 = -68.5572509204491_wp
  real(wp), parameter :: g_430 =  49.3667694856254_wp
  real(wp), parameter :: g_440 = -17.1397577419788_wp
  real(wp), parameter :: g_450 =  2.49697009569508_wp
  real(wp), parameter :: g_500 = -1091.66841042967_wp
  real(wp), parameter :: g_510 = -196.028306689776_wp
  real(wp), parameter :: g_600 =  374.60123787784_wp
  real(wp), parameter :: g_610 =  36.7571622995805_wp
  real(wp), parameter :: g_700 = -48.5891069025409_wp

  real(wp), parameter :: per_freezing_sa = 0.01_wp  !< x**2 for each g/kg

  ! The freezing CT of air-free water (McDougall et al. 2014): f_i0k [degC] multiplies x**i z**k.
  real(wp), parameter :: f_000 =  0.017947064327968738_wp
  real(wp), parameter :: f_001 = -7.389420998107497_wp
  real(wp), parameter :: f_002 = -2.110913185058476_wp
  real(wp), parameter :: f_003 =  0.2295491578006229_wp
  real(wp), parameter :: f_200 = -6.076099099929818_wp
  real(wp), parameter :: f_201 = -0.9891538123307282_wp
  real(wp), parameter :: f_202 =  0.3831132432071728_wp
  real(wp), parameter :: f_203 = -0.7997496801694032_wp
  real(wp), parameter :: f_300 =  4.883198653547851_wp
  real(wp), parameter :: f_301 = -0.08987150128406496_wp
  real(wp), parameter :: f_302 =  1.065556599652796_wp
  real(wp), parameter :: f_303 =  0.8756340772729538_wp
  real(wp), parameter :: f_400 = -11.88081601230542_wp
  real(wp), parameter :: f_401 =  1.054318231187074_wp
  real(wp), parameter :: f_402 = -2.078616693017569_wp
  real(wp), parameter :: f_403 =  0.1338002171109174_wp
  real(wp), parameter :: f_500 =  13.34658511480257_wp
  real(wp), parameter :: f_501 =  0.3850133554097069_wp
  real(wp), parameter :: f_502 =  1.596435439942262_wp
  real(wp), parameter :: f_600 = -8.722761043208607_wp
  real(wp), parameter :: f_601 = -2.079022768390933_wp
  real(wp), parameter :: f_700 =  2.082038908808201_wp
  real(wp), parameter :: f_701 =  1.242891021876471_wp

  ! Saturation with air lowers it by (air_fresh - air_per_sa SA) (1 + air_ratio (1 - SA/SSO)) mK.
  real(wp), parameter :: air_fresh = 2.4_wp
  real(wp), parameter :: air_per_sa = 0.014289763856964_wp
  real(wp), parameter :: air_ratio = 0.057000649899720_wp
end module pyeos_gibbs_table
