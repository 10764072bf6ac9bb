C     Stands in for the model's own derivatives, as find_rho.F does.
#include "CPP_OPTIONS.h"
      SUBROUTINE FIND_BETA( bi, bj, i1, i2, j1, j2, k, kRef, y,
     &                      thread )
#include "SIZE.h"
      INTEGER bi, bj, i1, i2, j1, j2, k, kRef, thread
      _RL y(1-OLx:sNx+OLx,1-OLy:sNy+OLy)
      y(i1:i2,j1:j2) = 2
      END

      SUBROUTINE FIND_ALPHA( bi, bj, i1, i2, j1, j2, k, kRef, y,
     &                       thread )
#include "SIZE.h"
      INTEGER bi, bj, i1, i2, j1, j2, k, kRef, thread
      _RL y(1-OLx:sNx+OLx,1-OLy:sNy+OLy)
      y(i1:i2,j1:j2) = 3
      END
