"""Finds a field that holds another quantity than it is said to, as if two results were swapped."""

from dataclasses import replace

import numpy as np

from ...._ocean.density.fields import QUANTITIES
from ...compare.comparison import Comparison

_FEW_CELLS = 16  # These are enough to rule out most quantities, and too many to agree by chance.


def describe_other_quantity(comparison: Comparison) -> str | None:
    """Return a finding's message, if an exact field holds another quantity than it is said to."""
    field, equation = comparison.field, comparison.hypothesis.equation
    if comparison.inexact.any() or comparison.has_numbers.sum() < _FEW_CELLS:
        return None
    cells = comparison.cells.take(np.flatnonzero(comparison.has_numbers)[:_FEW_CELLS])
    for quantity in filter(equation.has, (x for x in QUANTITIES if x != field.meaning.quantity)):
        other = replace(field, meaning=replace(field.meaning, quantity=quantity))
        if all(replace(comparison, field=other, cells=x).agrees for x in (cells, comparison.cells)):
            return f"It holds {quantity}, not {field.meaning.quantity}."
    return None
