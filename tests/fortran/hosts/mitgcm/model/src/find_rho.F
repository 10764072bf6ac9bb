C     Stands in for the model's own densities. Each routine gives a
C     number of its own, by which a test sees that it has answered.
#include "CPP_OPTIONS.h"
      SUBROUTINE FIND_RHO_2D( i1, i2, j1, j2, kRef, t, s, y,
     &                        k, bi, bj, thread )
#include "SIZE.h"
      INTEGER i1, i2, j1, j2, kRef, k, bi, bj, thread
      _RL, DIMENSION(1-OLx:sNx+OLx,1-OLy:sNy+OLy) :: t, s, y
      y(i1:i2,j1:j2) = 1
      END

      SUBROUTINE FIND_RHO_SCALAR( t, s, p, y, thread )
      _RL t, s, p, y
      INTEGER thread
      y = 4
      END
