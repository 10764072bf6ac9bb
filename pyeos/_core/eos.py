"""The class `EOS`, which chooses a fit and inherits its methods from a module for each subject."""

import os
from dataclasses import dataclass

from .column_methods import ColumnMethods
from .config import VALID_FITS_HINT, read_config
from .errors import InputError
from .inverse_methods import InverseMethods
from .layer_methods import LayerMethods
from .profile_methods import ProfileMethods
from .sections import SectionMethods
from .water_methods import WaterMethods

# The kernels know each fit by its number of terms.
FITS = {"teos48": 48, "teos75": 75}


@dataclass(frozen=True, init=False, repr=False)
class EOS(
    SectionMethods, InverseMethods, LayerMethods, WaterMethods, ColumnMethods, ProfileMethods
):
    """One of TEOS-10's two fast equations of state. It is immutable and can be pickled.

    Parameters
    ----------
    name
        "teos48" or 48 for the rational function (MITgcm, MOM5); "teos75" or 75 for the polynomial
        (MOM6, GSW). Letter case does not matter.
    """

    __module__ = "pyeos"  # This keeps pickles independent of the private layout.
    _kernel_args: tuple[int]  # The fit's number, which is every kernel's first argument

    def __init__(self, name: str | int) -> None:
        key = str(name).strip().lower()
        fit = FITS.get(key, FITS.get(f"teos{key}"))
        if fit is None:
            raise InputError(f"unknown equation of state {name!r}; {VALID_FITS_HINT}")
        object.__setattr__(self, "_kernel_args", (fit,))  # The class is frozen.

    @classmethod
    def from_config(cls, path: str | os.PathLike[str]) -> "EOS":
        """Return the fit that a file names.

        Parameters
        ----------
        path
            A namelist with the group ``&pyeos_nml eos = 'teos48' /``, or a .toml file with
            ``eos = "teos48"``.
        """
        name = read_config(path).get("eos")
        if name is None:
            raise InputError(f"{path}: eos is not set; {VALID_FITS_HINT}")
        try:
            return cls(name)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    @property
    def name(self) -> str:
        """The name of the fit: "teos48" or "teos75"."""
        return f"teos{self._kernel_args[0]}"

    def __repr__(self) -> str:
        return f"EOS({self.name!r})"

    def __reduce__(self) -> tuple[type["EOS"], tuple[str]]:
        return EOS, (self.name,)
