C     Builds the model's own find_rho.F with two routines renamed, so
C     that those of pyeos_hooks.F take their place.
#define FIND_RHO_2D STOCK_RHO_2D
#define FIND_RHO_SCALAR STOCK_RHO_SCALAR
C     A link to that file. The model's headers are found only beside it.
#include "stock_find_rho.h"
