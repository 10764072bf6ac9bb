      _RL, DIMENSION(1-OLx:sNx+OLx,1-OLy:sNy+OLy,Nr,1,1) ::
     &    salt, theta, pressure
      COMMON /state/ salt, theta, pressure
