C     The headers of this folder stand in for MITgcm's: they declare
C     only what pyeos's hooks use.
#define _RL REAL*8
