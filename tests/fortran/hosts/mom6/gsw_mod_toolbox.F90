!> Stands in for GSW, four of whose names MOM6 expects its TEOS-10 module to pass on.
module gsw_mod_toolbox
  implicit none (type, external)
  private

  integer, parameter, public :: gsw_sp_from_sr = 1, gsw_pt_from_ct = 2
  integer, parameter, public :: gsw_sr_from_sp = 3, gsw_ct_from_pt = 4
end module gsw_mod_toolbox
