C     Builds the model's own find_rho.F with two routines renamed, so
C     that those of pyeos_hooks.F take their place.
#ifdef PYEOS_ONLY_LOOKING
#define PYEOS_HAS_FIND_RHO
#else
#include "PYEOS_OPTIONS.h"
#ifdef PYEOS_ANSWERS
#define FIND_RHO_2D STOCK_RHO_2D
#define FIND_RHO_SCALAR STOCK_RHO_SCALAR
#else
#warning "pyeos: not used in an adjoint or tangent-linear build"
#warning "pyeos: this build keeps MITgcm's own equation of state"
#endif
C     A link to that file. The model's headers are found only beside it.
#include "stock_find_rho.h"
#endif
