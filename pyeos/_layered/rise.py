"""The rise of geopotential from the floor through any water, at a state's own pressures."""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .._core import FITS, Array, kernels
from .._ocean.state import State


def rise_from_floor(state: State, sa: Array, ct: Array, only_top: bool) -> Array:
    """Return it at each interface, or at the top alone. It means nothing outside the water."""
    p, span = state.pressure, state.span
    rise = np.empty((1 if only_top else len(p), p.shape[1]))
    layers = (x.astype(np.intc) + 1 for x in (span.first, span.last))
    fit = FITS[state.eos.name]
    kernels.fortran.rise_from_floor(fit, *_rows(sa), *_rows(ct), p.T, *layers, rise.T)
    return rise[0] if only_top else rise


def _rows(values: Array) -> tuple[Array, int]:
    """Return the memory in which some rows lie, and the step from each to the next.

    A baseline's are parts of longer rows, and copying them would take as long as the integral.
    """
    (levels, width), (down, along) = values.shape, values.strides
    if along != values.itemsize or down < along * width:
        return values.ravel(), width
    step = down // along
    return as_strided(values, ((levels - 1) * step + width,), (along,)), step
