C     MITgcm's equation of state, under the names that it calls. With
C     eosType='TEOS10' pyeos answers; with any other the model does.
#include "PYEOS_OPTIONS.h"
#include "CPP_OPTIONS.h"
#ifdef PYEOS_ANSWERS

C     A build folder keeps its old links, and an earlier folder of -mods
C     wins. Either would end in a linker's error that names no cause.
#define PYEOS_ONLY_LOOKING
#include "find_rho.F"
#include "find_alpha.F"
#if !defined(PYEOS_HAS_FIND_RHO) || !defined(PYEOS_HAS_FIND_ALPHA)
#error "pyeos: find_rho.F or find_alpha.F in this build is another's"
#error "pyeos: list pyeos's folder first in -mods, and run make Clean"
      pyeos needs its folder first in mods, and then make Clean
#endif

C     Density less rhoConst on part of a level, at the pressure of kRef.
      SUBROUTINE FIND_RHO_2D( i1, i2, j1, j2, kRef, ct, sa, anomaly,
     &                        k, bi, bj, thread )
      USE pyeos_mitgcm, ONLY: pyeos_density
      IMPLICIT NONE
#include "SIZE.h"
#include "EEPARAMS.h"
#include "PARAMS.h"
#include "EOS.h"
      INTEGER i1, i2, j1, j2, kRef, k, bi, bj, thread, j
      _RL, DIMENSION(1-OLx:sNx+OLx,1-OLy:sNy+OLy) ::
     &    ct, sa, anomaly, pa

      IF ( equationOfState .NE. 'TEOS10' ) THEN
        CALL STOCK_RHO_2D( i1, i2, j1, j2, kRef, ct, sa, anomaly,
     &                     k, bi, bj, thread )
        RETURN
      ENDIF
#ifdef CHECK_SALINITY_FOR_NEGATIVE_VALUES
      CALL LOOK_FOR_NEG_SALINITY( i1, i2, j1, j2, sa, k, bi, bj,
     &                            thread )
#endif
      CALL PRESSURE_FOR_EOS( bi, bj, i1, i2, j1, j2, kRef,
     &                       surf_pRef - eosRefP0, pa, thread )
      IF ( i2 - i1 + 1 .EQ. SIZE(pa,1) ) THEN
        CALL pyeos_density( SIZE(pa,1)*(j2 - j1 + 1), sa(i1,j1),
     &                  ct(i1,j1), pa(i1,j1), rhoConst, anomaly(i1,j1) )
      ELSE
        DO j = j1, j2
          CALL pyeos_density( i2 - i1 + 1, sa(i1,j), ct(i1,j), pa(i1,j),
     &                        rhoConst, anomaly(i1,j) )
        ENDDO
      ENDIF
      END

C     Density at one point.
      SUBROUTINE FIND_RHO_SCALAR( ct, sa, pa, rho, thread )
      USE pyeos_mitgcm, ONLY: pyeos_density
      IMPLICIT NONE
#include "SIZE.h"
#include "EEPARAMS.h"
#include "PARAMS.h"
#include "EOS.h"
      _RL ct, sa, pa, rho, one(1)
      INTEGER thread

      IF ( equationOfState .EQ. 'TEOS10' ) THEN
        CALL pyeos_density( 1, (/sa/), (/ct/),
     &                (/pa + (surf_pRef - eosRefP0)/), zeroRL, one )
        rho = one(1)
      ELSE
        CALL STOCK_RHO_SCALAR( ct, sa, pa, rho, thread )
      ENDIF
      END

C     The derivative of density in CT. MITgcm does not divide it by rho.
      SUBROUTINE FIND_ALPHA( bi, bj, i1, i2, j1, j2, k, kRef, slope,
     &                       thread )
      IMPLICIT NONE
      INTEGER bi, bj, i1, i2, j1, j2, k, kRef, thread
      _RL slope(*)

      CALL PYEOS_FIND_SLOPE( .TRUE., bi, bj, i1, i2, j1, j2, k, kRef,
     &                       slope, thread )
      END

C     The same in SA.
      SUBROUTINE FIND_BETA( bi, bj, i1, i2, j1, j2, k, kRef, slope,
     &                      thread )
      IMPLICIT NONE
      INTEGER bi, bj, i1, i2, j1, j2, k, kRef, thread
      _RL slope(*)

      CALL PYEOS_FIND_SLOPE( .FALSE., bi, bj, i1, i2, j1, j2, k, kRef,
     &                       slope, thread )
      END

      SUBROUTINE PYEOS_FIND_SLOPE( inCT, bi, bj, i1, i2, j1, j2, k,
     &                             kRef, slope, thread )
      USE pyeos_mitgcm, ONLY: pyeos_slope
      IMPLICIT NONE
#include "SIZE.h"
#include "EEPARAMS.h"
#include "PARAMS.h"
#include "EOS.h"
#include "DYNVARS.h"
      LOGICAL inCT
      INTEGER bi, bj, i1, i2, j1, j2, k, kRef, thread, j
      _RL, DIMENSION(1-OLx:sNx+OLx,1-OLy:sNy+OLy) ::
     &    slope, pa

      IF ( equationOfState .EQ. 'TEOS10' ) THEN
        CALL PRESSURE_FOR_EOS( bi, bj, i1, i2, j1, j2, kRef,
     &                         surf_pRef - eosRefP0, pa, thread )
        DO j = j1, j2
          CALL pyeos_slope( i2 - i1 + 1, salt(i1,j,k,bi,bj),
     &           theta(i1,j,k,bi,bj), pa(i1,j), inCT, slope(i1,j) )
        ENDDO
      ELSEIF ( inCT ) THEN
        CALL STOCK_ALPHA( bi, bj, i1, i2, j1, j2, k, kRef, slope,
     &                    thread )
      ELSE
        CALL STOCK_BETA( bi, bj, i1, i2, j1, j2, k, kRef, slope,
     &                   thread )
      ENDIF
      END
#endif
