!> TEOS-10's 48-term and 75-term equations of state: the one module that a host needs.
!>
!> Every name that it gives starts with eos_. All of pyeos_points is public: for each function,
!> the elemental eos_<name> and the vectorised eos_<name>_array.
module pyeos
  use pyeos_constants, only: eos_wp => wp, eos_cp0 => cp0
  use pyeos_selection, only: eos_t, eos_teos48, eos_teos75, eos_select, &
      eos_name, eos_message, eos_success, eos_unknown_name, &
      eos_missing_file, eos_unreadable_file, eos_missing_group, &
      eos_missing_name, eos_bad_group, eos_repeated_name, &
      eos_not_selected, eos_inverted_layer, eos_bad_arguments, &
      eos_other_bits, eos_wrong_values
  use pyeos_namelist, only: eos_read_namelist
  ! allow(use-all)
  use pyeos_points
  use pyeos_hydrostatic, only: eos_geopotential, eos_interface_pressure
  use pyeos_anomalies, only: eos_dynamic_height, eos_steric_height, &
      eos_geo_strf_dyn_height_pc, eos_geo_strf_isopycnal_pc, &
      eos_at_bottom, eos_steric, eos_thermosteric, eos_halosteric
  use pyeos_profiles, only: eos_geo_strf_dyn_height, eos_geo_strf_steric_height
  use pyeos_check, only: eos_selfcheck
  implicit none
  public
end module pyeos
