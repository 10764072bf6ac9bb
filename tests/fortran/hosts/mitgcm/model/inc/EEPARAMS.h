      _RL, PARAMETER :: zeroRL = 0
