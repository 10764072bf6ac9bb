C     Builds the model's own find_alpha.F with its routines renamed, so
C     that those of pyeos_hooks.F take their place.
#ifdef PYEOS_ONLY_LOOKING
#define PYEOS_HAS_FIND_ALPHA
#else
#include "PYEOS_OPTIONS.h"
#ifdef PYEOS_ANSWERS
#define FIND_ALPHA STOCK_ALPHA
#define FIND_BETA STOCK_BETA
#endif
C     A link to that file. The model's headers are found only beside it.
#include "stock_find_alpha.h"
#endif
