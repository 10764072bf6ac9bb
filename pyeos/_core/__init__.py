"""The equations of state, and the arrays and threads that feed them. It needs only NumPy."""

from .arrays.containers import Array
from .cached import cached_property
from .eos import EOS, FITS
from .errors import InputError, MissingDataError, listing, printable, suggestion
from .interrupts import cleaning_up, uninterrupted
from .model_eos import ModelEOS
from .units import SAME, Conversion, conversion, is_unit_of

# What most modules of the other packages need.
__all__ = [
    "EOS",
    "FITS",
    "SAME",
    "Array",
    "Conversion",
    "InputError",
    "MissingDataError",
    "ModelEOS",
    "cached_property",
    "cleaning_up",
    "conversion",
    "is_unit_of",
    "listing",
    "printable",
    "suggestion",
    "uninterrupted",
]  # fmt: skip
