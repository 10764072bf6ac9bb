!> Stands in for the type that MOM6's equations of state extend. It demands the calls at one point,
!> with the model's names and intents, which the compiler holds an extension to.
module MOM_EOS_base_type
  implicit none (type, external)
  private

  type, abstract, public :: EOS_base
  contains
    procedure(property), deferred :: density_elem, spec_vol_elem
    procedure(density_less), deferred :: density_anomaly_elem
    procedure(volume_less), deferred :: spec_vol_anomaly_elem
    procedure(density_slopes), deferred :: calculate_density_derivs_elem
    procedure(volume_slopes), deferred :: calculate_specvol_derivs_elem
    procedure(curvatures), deferred :: calculate_density_second_derivs_elem
    procedure(compression), deferred :: calculate_compress_elem
  end type EOS_base

  abstract interface
    elemental real function property(this, T, S, pressure)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure
    end function property

    elemental real function density_less(this, T, S, pressure, rho_ref)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure, rho_ref
    end function density_less

    elemental real function volume_less(this, T, S, pressure, spv_ref)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure, spv_ref
    end function volume_less

    elemental subroutine density_slopes(this, T, S, pressure, drho_dT, drho_dS)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure
      real, intent(out) :: drho_dT, drho_dS
    end subroutine density_slopes

    elemental subroutine volume_slopes(this, T, S, pressure, dSV_dT, dSV_dS)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure
      real, intent(inout) :: dSV_dT, dSV_dS
    end subroutine volume_slopes

    elemental subroutine curvatures(this, T, S, pressure, &
        drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure
      real, intent(inout) :: drho_ds_ds, drho_ds_dt, drho_dt_dt, drho_ds_dp, drho_dt_dp
    end subroutine curvatures

    elemental subroutine compression(this, T, S, pressure, rho, drho_dp)
      import :: EOS_base
      implicit none (type, external)
      class(EOS_base), intent(in) :: this
      real, intent(in) :: T, S, pressure
      real, intent(out) :: rho, drho_dp
    end subroutine compression
  end interface
end module MOM_EOS_base_type
