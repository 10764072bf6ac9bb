      _RL, PARAMETER :: eosRefP0 = 101325
      CHARACTER*6 equationOfState
      COMMON /chosen/ equationOfState
