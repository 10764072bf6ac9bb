C     A host in fixed form with implicit types, and the glue for one.
      PROGRAM FIXED
      USE PYEOS
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      TYPE(EOS_T) EOS
      DIMENSION T(0:3,0:2), S(0:3,0:2), PA(0:3,0:2), R(0:3,0:2)
      DIMENSION DT(0:3,0:2), DS(0:3,0:2)
      CALL EOS_SELECT(EOS, 'teos48', ISTAT)
      T = 20D0
      S = 20D0
      PA = 1D7
      R = 0D0
      CALL PYEOS_POINT_RHO(T(1,1), S(1,1), PA(1,1), RHO)
      CALL PYEOS_LEVEL_RHO(4, 3, 1, 1, 1, 2, 1, 1, T, S, PA, 1D3, R)
      CALL PYEOS_LEVEL_SLOPE(4,3,1,1, 1,2,1,1, T, S, PA, .TRUE., DT)
      CALL PYEOS_LEVEL_SLOPE(4,3,1,1, 1,2,1,1, T, S, PA, .FALSE., DS)
      WRITE(*,'(5ES25.16)') EOS_RHO(EOS, 20D0, 20D0, 1D3), RHO,
     &     SUM(R)/2 + 1D3, DS(2,1), DT(2,1)
      END
