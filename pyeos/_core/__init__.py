"""The equations of state, and the arrays and threads that feed their Fortran kernels.

Importing this package needs only NumPy. Other libraries are imported when they are first needed.

Read `eos` first. Its class `EOS` chooses a fit, and inherits its methods from the `*_methods`
modules and `sections`. Then read `point_methods`, in which each method hands its arguments to a
kernel, and the package `arrays`, which does that for any kind of array.

model_eos          `ModelEOS`, the equations that models use instead of the two fits
funnel             The range of water over which the fits were made
kernels, threads   The compiled Fortran, and the threads that call it
units              The spellings of units, and their conversion
config, text       Configs, and the text and namelists that they are written in

The other packages also rely on `errors`, `interrupts`, `progress`, `cached`, and `tuning`, which
holds the sizes in which all work is done.
"""

from .._system.printing import printable
from .arrays.containers import Array
from .cached import cached_property
from .eos import EOS, FITS
from .errors import InputError, MissingDataError, error_of_file, listing, suggestion
from .interrupts import cleaning_up, uninterrupted
from .model_eos import ModelEOS
from .units import NO_CONVERSION, Conversion, conversion, is_unit_of

# Most modules of the other packages need some of these names.
__all__ = [
    "EOS",
    "FITS",
    "NO_CONVERSION",
    "Array",
    "Conversion",
    "InputError",
    "MissingDataError",
    "ModelEOS",
    "cached_property",
    "cleaning_up",
    "conversion",
    "error_of_file",
    "is_unit_of",
    "listing",
    "printable",
    "suggestion",
    "uninterrupted",
]  # fmt: skip
