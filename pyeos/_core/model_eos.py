"""The equations of state that ocean models use instead of the two fits."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from .arrays.containers import as_tuple
from .arrays.pointwise import Pointwise
from .errors import InputError, suggestion

TemperatureKind = Literal["conservative", "potential", "in_situ"]
SalinityKind = Literal["absolute", "practical"]


class WaterKinds(NamedTuple):
    """The kinds of temperature and salinity that an equation takes."""

    temperature: TemperatureKind
    salinity: SalinityKind


# The equations must stay in the order of FORMS in tools/model_equations.py, because the kernels
# know each equation by its place in that list.
TABLES = {
    "roquet_rho": WaterKinds("conservative", "absolute"),
    "nemo_eos80": WaterKinds("potential", "practical"),
    "roquet_spv": WaterKinds("conservative", "absolute"),
    "wright_reduced": WaterKinds("potential", "practical"),
    "wright_full": WaterKinds("potential", "practical"),
    "jmd95": WaterKinds("potential", "practical"),
    "unesco81": WaterKinds("in_situ", "practical"),
    "jmd_roms": WaterKinds("potential", "practical"),
    "mdjwf03": WaterKinds("potential", "practical"),
    "jackett06": WaterKinds("potential", "practical"),
    "jackett06_ct": WaterKinds("conservative", "practical"),
    "blom": WaterKinds("potential", "practical"),
}
# Each of these equations is an anomaly plus a profile, which is a function of pressure alone. The
# kernels number the anomalies after the whole equations.
EQUATIONS_WITH_PROFILE = "roquet_rho", "nemo_eos80"
_ANOMALIES = [f"{name}_anomaly" for name in EQUATIONS_WITH_PROFILE]
_EQUATION_NUMBERS = {name: number for number, name in enumerate([*TABLES, *_ANOMALIES])}

# Each kernel's results are named as in arrays/names.py.
_RESULTS_OF_KERNEL = {
    "rho": "rho",
    "specvol": "specvol",
    "alpha": "model.alpha",
    "beta": "model.beta",
    "rho_first": "rho_S rho_T rho_P",
}
# The name of an argument decides which units it may have, so each kind of salinity has its name.
_FUNCTIONS = {
    (kernel, salinity_kind): Pointwise(f"model_{kernel}", inputs=f"{salinity} T p", results=results)
    for kernel, results in _RESULTS_OF_KERNEL.items()
    for salinity_kind, salinity in (("absolute", "SA"), ("practical", "SP"))
}


@dataclass(frozen=True, init=False, repr=False)
class ModelEOS:
    """An equation of state that ocean models use, other than the two fits.

    Pass the temperature and salinity that `temperature_kind` and `salinity_kind` name: no other
    kind is converted. Like `EOS`, it takes any kind of array, is immutable and can be pickled.

    Parameters
    ----------
    name
        "roquet_rho", "roquet_spv", "nemo_eos80", "wright_reduced", "wright_full", "jmd95",
        "jmd_roms", "unesco81", "mdjwf03", "jackett06", "jackett06_ct" or "blom", in any case.
    """

    __module__ = "pyeos"  # This keeps pickles independent of the private layout.
    name: str

    def __init__(self, name: str) -> None:
        key = str(name).strip().lower()
        if key not in TABLES:
            raise InputError(f"unknown model equation {name!r}; {suggestion(key, TABLES)}")
        object.__setattr__(self, "name", key)  # The class is frozen.

    @property
    def temperature_kind(self) -> TemperatureKind:
        """The temperature that the equation takes: "conservative", "potential" or "in_situ"."""
        return TABLES[self.name].temperature

    @property
    def salinity_kind(self) -> SalinityKind:
        """The salinity that the equation takes: "absolute" or "practical"."""
        return TABLES[self.name].salinity

    def _call(self, kernel: str, *state: ArrayLike) -> Any:
        kernel_args = (_EQUATION_NUMBERS[self.name],)
        return _FUNCTIONS[kernel, self.salinity_kind](kernel_args, *state)

    def rho(self, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
        """Return in-situ density [kg/m3].

        Parameters
        ----------
        S, T, p
            Salinity and temperature [degC] of the equation's kinds, and sea pressure [dbar].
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
        """Return the derivatives of density with respect to S, T and pressure (per Pa).

        The arguments are as for `rho`.
        """
        return as_tuple(self._call("rho_first", S, T, p))

    def __repr__(self) -> str:
        return f"ModelEOS({self.name!r})"

    def __reduce__(self) -> tuple[type[ModelEOS], tuple[str]]:
        return ModelEOS, (self.name,)


def rho_without_profile(name: str, S: ArrayLike, T: ArrayLike, p: ArrayLike) -> Any:
    """Return the density [kg/m3] less its vertical profile, as NEMO does, if it has one."""
    kernel_args = (_EQUATION_NUMBERS[f"{name}_anomaly"],)
    return _FUNCTIONS["rho", TABLES[name].salinity](kernel_args, S, T, p)
