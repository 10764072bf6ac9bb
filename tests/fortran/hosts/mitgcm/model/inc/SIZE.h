C     A level with its overlap is more than one of pyeos's blocks.
      INTEGER, PARAMETER :: sNx = 21, sNy = 8, OLx = 2, OLy = 1, Nr = 2
