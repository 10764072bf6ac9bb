"""The quantities that a model may write, and how a variable in a file stands for one."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from ..evidence import Assumption


class Quantity(NamedTuple):
    """A result of the equation of state."""

    scale: float  # Its size in the ocean
    units: str
    kind: str = ""  # Its kind of unit, if pyeos converts other units to it
    is_density: bool = False  # Density or specific volume, which is accurate to its last bits


QUANTITIES = {
    "rho": Quantity(1e3, "kg/m3", "density", is_density=True),
    "specvol": Quantity(1e-3, "m3/kg", "specific volume", is_density=True),
    "specvol_anom_standard": Quantity(2e-3, "m3/kg", "specific volume", is_density=True),
    "alpha": Quantity(2e-4, "1/K", "thermal expansion"),
    "beta": Quantity(8e-4, "kg/g"),
    "rho_SA": Quantity(0.8, "kg2/(m3 g)"),
    "rho_CT": Quantity(0.2, "kg/(m3 K)"),
    "rho_P": Quantity(4e-7, "kg/(m3 Pa)"),
    "sound_speed": Quantity(1500, "m/s", "speed"),
    "sound_speed_squared": Quantity(1500**2, "m2/s2"),
    "kappa": Quantity(4e-10, "1/Pa", "compressibility"),
    "enthalpy": Quantity(1e5, "J/kg", "energy"),
    "dynamic_enthalpy": Quantity(5e4, "J/kg", "energy"),
    "internal_energy": Quantity(1e5, "J/kg", "energy"),
}


@dataclass(frozen=True)
class Meaning:
    """A variable holds scale*quantity - offset, at p_ref or else at the cell's pressure."""

    quantity: str = "rho"
    p_ref: float | None = None
    offset: float = 0.0
    scale: float = 1.0
    stale: str = ""  # If it belongs to the water of another time step: why
    mixed_steps: str = ""  # If it mixes the values of two time steps: why

    @property
    def in_situ_density(self) -> bool:
        """Whether it is the field that a report leads with."""
        return self.quantity == "rho" and self.p_ref is None

    @property
    def text(self) -> str:
        """How a report describes it."""
        text = self.quantity if self.scale == 1 else f"{self.scale:g} {self.quantity}"
        text += "" if self.p_ref is None else f" at {self.p_ref:g} dbar"
        return text + (f", less {self.offset:.10g}" if self.offset else "")


SHORTHANDS = {
    **{name: Meaning(name) for name in QUANTITIES},
    **{f"sigma{k}": Meaning(p_ref=1000.0 * k, offset=1000.0) for k in range(5)},
}


class Reference(Protocol):
    """What a model subtracted from each cell."""

    def at(self, block: Block) -> Array:
        """Return it in the units of the field."""


@dataclass(frozen=True)
class Field:
    """A variable to check."""

    variable: Stored
    meaning: Meaning
    evidence: Assumption
    reference: Reference | None = None  # Where it is an anomaly from more than `meaning.offset`

    def read(self, block: Block) -> Array:
        """Return it in the files' units, as `meaning` describes it."""
        stored = block.stored(self.variable)
        return stored + self.reference.at(block) if self.reference else stored

    @property
    def name(self) -> str:
        """Its name in the files."""
        return self.variable.name
