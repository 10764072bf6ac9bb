C     A host in fixed form, with implicit types.
      PROGRAM FIXED
      USE PYEOS
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      TYPE(EOS_T) EOS
      DIMENSION T(0:3,0:2), P(0:3,0:2), R(0:3,0:2)
      CALL EOS_SELECT(EOS, 'teos48', ISTAT)
      T = 20D0
      P = 1D3
      CALL EOS_RHO_ARRAY(EOS, 12, T, T, P, R)
      WRITE(*,'(2ES25.16)') EOS_RHO(EOS, 20D0, 20D0, 1D3), R(3,2)
      END
