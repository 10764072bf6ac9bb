      _RL, PARAMETER :: rhoConst = 1035, surf_pRef = 103325
