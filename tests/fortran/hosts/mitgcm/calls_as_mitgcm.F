C     Calls every hook of MITgcm, with the eosType of its argument, on
C     the water in points.txt: for a whole level, and then for its
C     inside. found.txt gets the density anomaly, its derivatives in SA
C     and CT, and the density, for each point of each.
#include "CPP_OPTIONS.h"
      PROGRAM CALLS_AS_MITGCM
      IMPLICIT NONE
#include "SIZE.h"
#include "EOS.h"
#include "DYNVARS.h"
      INTEGER i, j, n

      CALL GET_COMMAND_ARGUMENT( 1, equationOfState )
C     The water is at level 1 and its pressure at level 2. A hook that
C     took either from the other level would overflow.
      salt = HUGE(salt)
      theta = HUGE(theta)
      pressure = HUGE(pressure)
      OPEN( 10, FILE='points.txt', ACTION='read' )
      READ( 10, * ) n
      IF ( n .NE. SIZE(salt)/Nr ) ERROR STOP 'not one level of points'
      READ( 10, * ) ( ( salt(i,j,1,1,1), theta(i,j,1,1,1),
     &    pressure(i,j,2,1,1), i=1-OLx,sNx+OLx ), j=1-OLy,sNy+OLy )
      OPEN( 11, FILE='found.txt', ACTION='write' )
      CALL PART( 1-OLx, sNx+OLx, 1-OLy, sNy+OLy )
      CALL PART( 1, sNx, 1, sNy )
      END

      SUBROUTINE PART( i1, i2, j1, j2 )
      IMPLICIT NONE
#include "SIZE.h"
#include "PARAMS.h"
#include "EOS.h"
#include "DYNVARS.h"
      INTEGER i1, i2, j1, j2, i, j
      _RL y(1-OLx:sNx+OLx,1-OLy:sNy+OLy,4)

      y = -7
      CALL FIND_RHO_2D( i1, i2, j1, j2, 2, theta, salt, y(:,:,1),
     &                  1, 1, 1, 1 )
      CALL FIND_BETA( 1, 1, i1, i2, j1, j2, 1, 2, y(:,:,2), 1 )
      CALL FIND_ALPHA( 1, 1, i1, i2, j1, j2, 1, 2, y(:,:,3), 1 )
      DO j = j1, j2
        DO i = i1, i2
          CALL FIND_RHO_SCALAR( theta(i,j,1,1,1), salt(i,j,1,1,1),
     &        pressure(i,j,2,1,1) - (surf_pRef - eosRefP0),
     &        y(i,j,4), 1 )
        ENDDO
      ENDDO
      WRITE( 11, '(4ES26.16E3)' )
     &    ( ( y(i,j,:), i=1-OLx,sNx+OLx ), j=1-OLy,sNy+OLy )
      END

C     The array holds sea pressure, so the shift must be the one that
C     leads there from the model's pressure.
      SUBROUTINE PRESSURE_FOR_EOS( bi, bj, i1, i2, j1, j2, k, shift,
     &                             pa, thread )
      IMPLICIT NONE
#include "SIZE.h"
#include "PARAMS.h"
#include "EOS.h"
#include "DYNVARS.h"
      INTEGER bi, bj, i1, i2, j1, j2, k, thread
      _RL shift, pa(1-OLx:sNx+OLx,1-OLy:sNy+OLy)

      pa = ( pressure(:,:,k,bi,bj) - (surf_pRef - eosRefP0) ) + shift
      END
