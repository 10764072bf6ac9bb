"""The quantities that a model may write, and how a variable in a file stands for one."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from ..evidence import Assumption


class Quantity(NamedTuple):
    """A result of the equation of state."""

    scale: float  # A typical magnitude in the ocean, in `units`
    units: str
    kind: str = ""  # The kind of unit, for a quantity that pyeos converts from other units
    is_density: bool = False  # Density and specific volume are accurate to their last bits.


QUANTITIES = {
    "rho": Quantity(scale=1e3, units="kg/m3", kind="density", is_density=True),
    "specvol": Quantity(scale=1e-3, units="m3/kg", kind="specific volume", is_density=True),
    "specvol_anom_standard": Quantity(
        scale=2e-3, units="m3/kg", kind="specific volume", is_density=True
    ),
    "alpha": Quantity(scale=2e-4, units="1/K", kind="thermal expansion"),
    "beta": Quantity(scale=8e-4, units="kg/g"),
    "rho_SA": Quantity(scale=0.8, units="kg2/(m3 g)"),
    "rho_CT": Quantity(scale=0.2, units="kg/(m3 K)"),
    "rho_P": Quantity(scale=4e-7, units="kg/(m3 Pa)"),
    "sound_speed": Quantity(scale=1500, units="m/s", kind="speed"),
    "sound_speed_squared": Quantity(scale=1500**2, units="m2/s2"),
    "kappa": Quantity(scale=4e-10, units="1/Pa", kind="compressibility"),
    "enthalpy": Quantity(scale=1e5, units="J/kg", kind="energy"),
    "dynamic_enthalpy": Quantity(scale=5e4, units="J/kg", kind="energy"),
    "internal_energy": Quantity(scale=1e5, units="J/kg", kind="energy"),
    "rho_SA_SA": Quantity(scale=1e-2, units="kg3/(m3 g2)"),
    "rho_SA_CT": Quantity(scale=1e-2, units="kg2/(m3 g K)"),
    "rho_CT_CT": Quantity(scale=2e-2, units="kg/(m3 K2)"),
    "rho_SA_P": Quantity(scale=2e-9, units="kg2/(m3 g Pa)"),
    "rho_CT_P": Quantity(scale=4e-9, units="kg/(m3 K Pa)"),
    "v_SA": Quantity(scale=8e-7, units="m3/g"),
    "v_CT": Quantity(scale=2e-7, units="m3/(kg K)"),
    "v_P": Quantity(scale=4e-13, units="m3/(kg Pa)"),
    "v_SA_SA": Quantity(scale=1e-8, units="m3 kg/g2"),
    "v_SA_CT": Quantity(scale=1e-8, units="m3/(g K)"),
    "v_CT_CT": Quantity(scale=2e-8, units="m3/(kg K2)"),
    "v_SA_P": Quantity(scale=2e-15, units="m3/(g Pa)"),
    "v_CT_P": Quantity(scale=4e-15, units="m3/(kg K Pa)"),
    "h_SA": Quantity(scale=80, units="J/g"),
    "h_CT": Quantity(scale=4000, units="J/(kg K)"),
    "h_SA_SA": Quantity(scale=1, units="J kg/g2"),
    "h_SA_CT": Quantity(scale=1, units="J/(g K)"),
    "h_CT_CT": Quantity(scale=2, units="J/(kg K2)"),
}

Order = tuple[int, int, int]  # How often to differentiate: in salinity, temperature and pressure


class Derivative(NamedTuple):
    """The derivative that a quantity is, or is made from."""

    of: Literal["rho", "specvol", "enthalpy"]
    order: Order


_FUNCTION_OF_SYMBOL: dict[str, Literal["rho", "specvol", "enthalpy"]] = {
    "rho": "rho",
    "v": "specvol",
    "h": "enthalpy",
}
# These quantities are derivatives and nothing more, and their names say which.
PLAIN_DERIVATIVES = {
    name: Derivative(_FUNCTION_OF_SYMBOL[symbol], (by.count("SA"), by.count("CT"), by.count("P")))
    for name in QUANTITIES
    for symbol, *by in [name.split("_")]
    if symbol in _FUNCTION_OF_SYMBOL and by
}
DERIVATIVES = {
    **PLAIN_DERIVATIVES,
    "rho": Derivative("rho", (0, 0, 0)),
    "specvol": Derivative("specvol", (0, 0, 0)),
    **dict.fromkeys(["enthalpy", "dynamic_enthalpy"], Derivative("enthalpy", (0, 0, 0))),
    "beta": PLAIN_DERIVATIVES["rho_SA"],
    "alpha": PLAIN_DERIVATIVES["rho_CT"],
    **dict.fromkeys(["kappa", "sound_speed", "sound_speed_squared"], PLAIN_DERIVATIVES["rho_P"]),
}


@dataclass(frozen=True)
class Meaning:
    """What a variable holds: scale*quantity - offset."""

    quantity: str = "rho"  # A key of QUANTITIES
    p_ref: float | None = None  # The reference pressure, or None for the cell's pressure [dbar]
    offset: float = 0.0
    scale: float = 1.0
    # Whether in-situ temperature is taken to `p_ref` as it is, and not adiabatically.
    is_sigma_t: bool = False
    # Each of the next two is a sentence for the user, and is empty if it does not apply.
    why_stale: str = ""  # Why the variable belongs to the water of another time step
    why_mixed_steps: str = ""  # Why the variable mixes the values of two time steps

    @property
    def in_situ_density(self) -> bool:
        """Whether the variable is in-situ density, which a report leads with."""
        return self.quantity == "rho" and self.p_ref is None

    @property
    def text(self) -> str:
        """The meaning as a report words it, such as "rho at 2000 dbar, less 1000"."""
        text = self.quantity if self.scale == 1 else f"{self.scale:g} {self.quantity}"
        text += "" if self.p_ref is None else f" at {self.p_ref:g} dbar"
        text += ", as sigma-t" if self.is_sigma_t else ""
        return text + (f", less {self.offset:.10g}" if self.offset else "")


# The names by which a user may say what a variable holds.
SHORTHANDS = {
    **{name: Meaning(name) for name in QUANTITIES},
    **{f"sigma{k}": Meaning(p_ref=1000.0 * k, offset=1000.0) for k in range(5)},
    "sigma_t": Meaning(p_ref=0.0, offset=1000.0, is_sigma_t=True),
}


class Reference(Protocol):
    """A reference value that a model subtracted from a field, and that differs between cells."""

    def at(self, block: Block) -> Array:
        """Return the reference value of each cell, in the field's units."""


@dataclass(frozen=True)
class Field:
    """A variable to check."""

    variable: Stored
    meaning: Meaning
    evidence: Assumption
    reference: Reference | None = None  # What was subtracted besides `meaning.offset`
    added_tolerance: float = 0.0  # What the user allows besides round-off, in the quantity's units

    def read(self, block: Block) -> Array:
        """Return the values that `meaning` describes, in the files' units."""
        stored = block.stored(self.variable)
        return stored + self.reference.at(block) if self.reference else stored

    @property
    def name(self) -> str:
        """The variable's name in the files."""
        return self.variable.name
