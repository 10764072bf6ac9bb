C     Decides whether pyeos answers in this build. A differentiation
C     tool is given the model's own files alone, and must find the
C     equation of state in them.
#include "PACKAGES_CONFIG.h"
#include "AD_CONFIG.h"
#if !defined(ALLOW_ADJOINT_RUN) && !defined(ALLOW_TANGENTLINEAR_RUN)
#define PYEOS_ANSWERS
#endif

C     OpenAD rewrites the headers of each file, and would miss those of
C     the linked ones. MITgcm goes on after #error, but not after a line
C     that is not Fortran.
#ifdef ALLOW_OPENAD
#error "pyeos: an OpenAD build cannot have pyeos's folder in -mods"
      pyeos cannot be built with OpenAD
#endif
