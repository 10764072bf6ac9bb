!> Stops a build that has pyeos's folder but has taken MOM6's own MOM_EOS_TEOS10.F90, as mkmf may.
!> It is in no module, because MOM6's makedep passes over a module that nothing uses.
subroutine pyeos_mom6_guard()
  use MOM_EOS_TEOS10, only: pyeos_must_replace_MOM_EOS_TEOS10  ! List only pyeos's file of this name
  implicit none
end subroutine pyeos_mom6_guard
