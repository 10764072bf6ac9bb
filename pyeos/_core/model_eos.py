"""The equations of state that ocean models use instead of the two fits."""

from __future__ import annotations  # So that help() shows ArrayLike by its name

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from .arrays.containers import as_tuple
from .arrays.pointwise import Pointwise
from .errors import InputError, suggestion

TemperatureKind = Literal["conservative", "potential", "in_situ"]
SalinityKind = Literal["absolute", "practical"]

# In the order of FORMS in tools/model_equations.py, which numbers the kernels.
TABLES: dict[str, tuple[TemperatureKind, SalinityKind]] = {
    "roquet_rho": ("conservative", "absolute"),
    "nemo_eos80": ("potential", "practical"),
    "roquet_spv": ("conservative", "absolute"),
    "wright_reduced": ("potential", "practical"),
    "wright_full": ("potential", "practical"),
    "jmd95": ("potential", "practical"),
    "unesco81": ("in_situ", "practical"),
    "jmd_roms": ("potential", "practical"),
    "mdjwf03": ("potential", "practical"),
    "jackett06": ("potential", "practical"),
    "jackett06_ct": ("conservative", "practical"),
    "blom": ("potential", "practical"),
}
WITH_PROFILE = "roquet_rho", "nemo_eos80"  # Each is an anomaly plus a function of pressure alone
_NUMBERS = {name: k for k, name in enumerate([*TABLES, *(f"{x}_anomaly" for x in WITH_PROFILE)])}

_RESULTS = {
    "rho": "rho",
    "specvol": "specvol",
    "alpha": "model.alpha",
    "beta": "model.beta",
    "rho_first": "rho_S rho_T rho_P",
}
_FUNCTIONS = {
    (name, kind): Pointwise(f"model_{name}", f"{salinity} T p", results)
    for name, results in _RESULTS.items()
    for kind, salinity in (("absolute", "SA"), ("practical", "SP"))
}


@dataclass(frozen=True, init=False, repr=False)
class ModelEOS:
    """An equation of state that ocean models use, other than the two fits. Immutable, picklable.

    Each takes its own water, which `temperature_kind` and `salinity_kind` name, and nothing is
    converted. Arguments may be any kind of array that `EOS` takes.

    Parameters
    ----------
    name
        "roquet_rho", "roquet_spv", "nemo_eos80", "wright_reduced", "wright_full", "jmd95",
        "jmd_roms", "unesco81", "mdjwf03", "jackett06", "jackett06_ct" or "blom", in any case.
    """

    __module__ = "pyeos"
    name: str

    def __init__(self, name: str) -> None:
        key = str(name).strip().lower()
        if key not in TABLES:
            raise InputError(f"unknown model equation {name!r}; {suggestion(key, TABLES)}")
        object.__setattr__(self, "name", key)

    @property
    def temperature_kind(self) -> TemperatureKind:
        """The temperature that it takes: "conservative", "potential" or "in_situ"."""
        return TABLES[self.name][0]

    @property
    def salinity_kind(self) -> SalinityKind:
        """The salinity that it takes: "absolute" or "practical"."""
        return TABLES[self.name][1]

    def _call(self, function: str, *state: ArrayLike) -> Any:
        return _FUNCTIONS[function, self.salinity_kind]((_NUMBERS[self.name],), *state)

    def rho(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
        """Return in-situ density [kg/m3].

        Parameters
        ----------
        S, T, p
            The equation's own salinity and temperature [degC], and sea pressure [dbar].
        """
        return self._call("rho", S, T, p)

    def specvol(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
        """Return specific volume [m3/kg]. The arguments are as for `rho`."""
        return self._call("specvol", S, T, p)

    def alpha(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
        """Return thermal expansion, -(drho/dT)/rho [1/K]. The arguments are as for `rho`."""
        return self._call("alpha", S, T, p)

    def beta(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
        """Return saline contraction, (drho/dS)/rho. The arguments are as for `rho`."""
        return self._call("beta", S, T, p)

    def rho_first_derivatives(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> tuple[Any, ...]:
        """Return the derivatives of density in S, in T and per Pa.

        The arguments are as for `rho`.
        """
        return as_tuple(self._call("rho_first", S, T, p))

    def __repr__(self) -> str:
        return f"ModelEOS({self.name!r})"

    def __reduce__(self) -> tuple[type[ModelEOS], tuple[str]]:
        return ModelEOS, (self.name,)


def rho_without_profile(name: str, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
    """Return one of WITH_PROFILE less its function of pressure alone, as NEMO has it [kg/m3]."""
    return _FUNCTIONS["rho", TABLES[name][1]]((_NUMBERS[f"{name}_anomaly"],), S, T, p)
