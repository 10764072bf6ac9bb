"""The class that chooses a fit."""

import os
from dataclasses import dataclass

from .column_methods import ColumnMethods
from .config import VALID, read_config
from .errors import InputError
from .inverse_methods import InverseMethods
from .layer_methods import LayerMethods
from .profile_methods import ProfileMethods
from .sections import SectionMethods
from .water_methods import WaterMethods

FITS = {"teos48": 48, "teos75": 75}


@dataclass(frozen=True, init=False, repr=False)
class EOS(
    SectionMethods, InverseMethods, LayerMethods, WaterMethods, ColumnMethods, ProfileMethods
):
    """One of TEOS-10's two fast equations of state. Immutable and picklable.

    Parameters
    ----------
    name
        "teos48" or 48 for the rational function (MITgcm, MOM5); "teos75" or 75 for the polynomial
        (MOM6, GSW). Letter case does not matter.
    """

    __module__ = "pyeos"  # So that pickles do not depend on the private layout
    _kernel_args: tuple[int]

    def __init__(self, name: str | int) -> None:
        key = str(name).strip().lower()
        number = FITS.get(key, FITS.get(f"teos{key}"))
        if number is None:
            raise InputError(f"unknown equation of state {name!r}; {VALID}")
        object.__setattr__(self, "_kernel_args", (number,))

    @classmethod
    def from_config(cls, path: str | os.PathLike[str]) -> "EOS":
        """Return the fit that a file names.

        Parameters
        ----------
        path
            A namelist with the group ``&pyeos_nml eos = 'teos48' /``, or a .toml file with
            ``eos = "teos48"``.
        """
        eos = read_config(path).get("eos")
        if eos is None:
            raise InputError(f"{path}: eos is not set; {VALID}")
        try:
            return cls(eos)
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
