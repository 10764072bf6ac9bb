"""The quantities that a model may write, and how a variable in a file stands for one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._core.errors import InputError, suggestion


@dataclass(frozen=True)
class Quantity:
    """A result of the equation of state."""

    method: str
    scale: float  # Its size in the ocean
    units: str
    kind: str = ""  # Of unit, where pyeos converts others
    result: int | None = None  # Which of the method's results it is
    power: int = 1
    accuracy: float = 1e-11  # Of a sound float64 implementation, relative to the scale

    def __call__(self, eos: EOS, sa: Array, ct: Array, p: Array) -> Array:
        values = getattr(eos, self.method)(sa, ct, p)
        values = values if self.result is None else values[self.result]
        result: Array = values if self.power == 1 else values**self.power
        return result


QUANTITIES = {
    "rho": Quantity("rho", 1e3, "kg/m3", "density", accuracy=2e-15),
    "specvol": Quantity("specvol", 1e-3, "m3/kg", accuracy=2e-15),
    "specvol_anom_standard": Quantity("specvol_anom_standard", 2e-3, "m3/kg", accuracy=2e-15),
    "alpha": Quantity("alpha", 2e-4, "1/K"),
    "beta": Quantity("beta", 8e-4, "kg/g"),
    "rho_SA": Quantity("rho_first_derivatives", 0.8, "kg2/(m3 g)", result=0),
    "rho_CT": Quantity("rho_first_derivatives", 0.2, "kg/(m3 K)", result=1),
    "rho_P": Quantity("rho_first_derivatives", 4e-7, "kg/(m3 Pa)", result=2),
    "sound_speed": Quantity("sound_speed", 1500, "m/s", "speed"),
    "sound_speed_squared": Quantity("sound_speed", 1500**2, "m2/s2", power=2),
    "kappa": Quantity("kappa", 4e-10, "1/Pa"),
    "enthalpy": Quantity("enthalpy", 1e5, "J/kg", "energy"),
    "dynamic_enthalpy": Quantity("dynamic_enthalpy", 5e4, "J/kg", "energy"),
    "internal_energy": Quantity("internal_energy", 1e5, "J/kg", "energy"),
}


@dataclass(frozen=True)
class Field:
    """A variable that holds scale*quantity - offset, at p_ref or else at the cell's pressure."""

    quantity: str = "rho"
    p_ref: float | None = None
    offset: float = 0.0
    scale: float = 1.0

    @property
    def in_situ_density(self) -> bool:
        """Whether it is the field that a report leads with."""
        return self.quantity == "rho" and self.p_ref is None


SHORTHANDS = {
    **{name: Field(name) for name in QUANTITIES},
    **{f"sigma{k}": Field(p_ref=1000.0 * k, offset=1000.0) for k in range(5)},
}


def parse_field(where: str, given: Any) -> Field:
    """Return the field that an option describes: a quantity's name, or a table."""
    table = dict(given) if isinstance(given, Mapping) else {"quantity": given}
    quantity = str(table.pop("quantity", "rho"))
    if quantity not in SHORTHANDS:
        raise InputError(f"{where}: no quantity {quantity!r}; {suggestion(quantity, SHORTHANDS)}")
    numbers = ["p_ref", "offset", "scale"]
    for key, value in table.items():
        if key not in numbers:
            raise InputError(
                f"{where}: unknown key {key!r}; {suggestion(key, [*numbers, 'quantity'])}"
            )
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"{where}: {key} is {value!r}; it must be a number")
    if table.get("scale") == 0:
        raise InputError(f"{where}: scale is 0; leave it out, or give the true factor")
    return replace(SHORTHANDS[quantity], **table)
