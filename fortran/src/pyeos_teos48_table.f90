!> Table K.1 of the 48-term rational function (McDougall and Barker; TEOS-10 Manual, appendix K).
!>
!> Specific volume is a/b (A.30.2). a_ijk [1] and b_ijk [kg/m3] multiply sqrt(SA)**i CT**j p**k,
!> in g/kg, degC and dbar. tools/generate.py reads the powers from the names.
module pyeos_teos48_table
  use pyeos_constants, only: wp
  implicit none
  public

  real(wp), parameter :: b_000 =  9.998420897506056e2_wp    ! v01
  real(wp), parameter :: b_010 =  2.839940833161907e0_wp    ! v02
  real(wp), parameter :: b_020 = -3.147759265588511e-2_wp   ! v03
  real(wp), parameter :: b_030 =  1.181805545074306e-3_wp   ! v04
  real(wp), parameter :: b_200 = -6.698001071123802e0_wp    ! v05
  real(wp), parameter :: b_210 = -2.986498947203215e-2_wp   ! v06
  real(wp), parameter :: b_220 =  2.327859407479162e-4_wp   ! v07
  real(wp), parameter :: b_300 = -3.988822378968490e-2_wp   ! v08
  real(wp), parameter :: b_310 =  5.095422573880500e-4_wp   ! v09
  real(wp), parameter :: b_320 = -1.426984671633621e-5_wp   ! v10
  real(wp), parameter :: b_330 =  1.645039373682922e-7_wp   ! v11
  real(wp), parameter :: b_001 = -2.233269627352527e-2_wp   ! v12
  real(wp), parameter :: b_011 = -3.436090079851880e-4_wp   ! v13
  real(wp), parameter :: b_021 =  3.726050720345733e-6_wp   ! v14
  real(wp), parameter :: b_201 = -1.806789763745328e-4_wp   ! v15
  real(wp), parameter :: b_211 =  6.876837219536232e-7_wp   ! v16
  real(wp), parameter :: b_002 = -3.087032500374211e-7_wp   ! v17
  real(wp), parameter :: b_012 = -1.988366587925593e-8_wp   ! v18
  real(wp), parameter :: b_022 = -1.061519070296458e-11_wp  ! v19
  real(wp), parameter :: b_202 =  1.550932729220080e-10_wp  ! v20

  real(wp), parameter :: a_000 =  1.0_wp                    ! v21
  real(wp), parameter :: a_010 =  2.775927747785646e-3_wp   ! v22
  real(wp), parameter :: a_020 = -2.349607444135925e-5_wp   ! v23
  real(wp), parameter :: a_030 =  1.119513357486743e-6_wp   ! v24
  real(wp), parameter :: a_040 =  6.743689325042773e-10_wp  ! v25
  real(wp), parameter :: a_200 = -7.521448093615448e-3_wp   ! v26
  real(wp), parameter :: a_210 = -2.764306979894411e-5_wp   ! v27
  real(wp), parameter :: a_220 =  1.262937315098546e-7_wp   ! v28
  real(wp), parameter :: a_230 =  9.527875081696435e-10_wp  ! v29
  real(wp), parameter :: a_240 = -1.811147201949891e-11_wp  ! v30
  real(wp), parameter :: a_300 = -3.303308871386421e-5_wp   ! v31
  real(wp), parameter :: a_310 =  3.801564588876298e-7_wp   ! v32
  real(wp), parameter :: a_320 = -7.672876869259043e-9_wp   ! v33
  real(wp), parameter :: a_330 = -4.634182341116144e-11_wp  ! v34
  real(wp), parameter :: a_340 =  2.681097235569143e-12_wp  ! v35
  real(wp), parameter :: a_400 =  5.419326551148740e-6_wp   ! v36
  real(wp), parameter :: a_001 = -2.742185394906099e-5_wp   ! v37
  real(wp), parameter :: a_011 = -3.212746477974189e-7_wp   ! v38
  real(wp), parameter :: a_021 =  3.191413910561627e-9_wp   ! v39
  real(wp), parameter :: a_031 = -1.931012931541776e-12_wp  ! v40
  real(wp), parameter :: a_201 = -1.105097577149576e-7_wp   ! v41
  real(wp), parameter :: a_211 =  6.211426728363857e-10_wp  ! v42
  real(wp), parameter :: a_002 = -1.119011592875110e-10_wp  ! v43
  real(wp), parameter :: a_012 = -1.941660213148725e-11_wp  ! v44
  real(wp), parameter :: a_022 = -1.864826425365600e-14_wp  ! v45
  real(wp), parameter :: a_212 =  1.119522344879478e-14_wp  ! v46
  real(wp), parameter :: a_003 = -1.200507748551599e-15_wp  ! v47
  real(wp), parameter :: a_013 =  6.057902487546866e-17_wp  ! v48
end module pyeos_teos48_table
