"""A published equation as faulty code has it: with some of its terms wrong."""

from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..._core.model_eos import SalinityKind, TemperatureKind
from .equations import Eos80, Equation, EquationInputs, Fit, Table
from .fields import DERIVATIVES
from .terms.evaluation import Addition, Polynomials

# A gross slip can make terms cancel, and so magnify round-off. The allowance for that is this share
# of the slip's effect, which is far too little to hide another cause.
_ROUND_OFF_OF_EFFECT = 1e-9


def has_terms(equation: Equation, quantity: str) -> bool:
    """Return whether an equation's quantity can be computed term by term."""
    # A subclass takes other inputs than its table does, or is another formula.
    is_plain_eos80 = type(equation) is Eos80 and equation.t_factor == 1
    return (type(equation) in (Fit, Table) or is_plain_eos80) and quantity in DERIVATIVES


@dataclass(frozen=True, kw_only=True)
class Slipped(Equation):
    """A sound equation, with some additions to its polynomials."""

    sound: Equation
    additions: tuple[Addition, ...]
    relative_effect: float  # How far the additions move a field at most, as a share of its scale

    @property
    def accuracy(self) -> float:  # type: ignore[override]
        """The relative round-off of a density with these slips."""
        return self.sound.accuracy + _ROUND_OFF_OF_EFFECT * min(self.relative_effect, 1)

    @property
    def kinds(self) -> tuple[TemperatureKind, SalinityKind]:
        return self.sound.kinds

    def has(self, quantity: str) -> bool:
        return self.sound.has(quantity) and quantity in DERIVATIVES

    def rho(self, inputs: EquationInputs) -> Array:
        return self.evaluate("rho", inputs)

    def evaluate(self, quantity: str, inputs: EquationInputs) -> Array:
        s, t, p, _ = self.clipped(inputs)
        polynomials = Polynomials(self.name, quantity, s, t, p)
        # Only the effect is summed term by term, so that the rest keeps the kernel's accuracy.
        effect = polynomials.evaluate(self.additions) - polynomials.evaluate()
        return np.asarray(self.sound.evaluate(quantity, inputs) + effect)
