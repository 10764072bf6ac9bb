"""The hydrostatic relation in columns whose wet cells are known, and have no gap.

It has the bits of the `EOS` methods, which must find the wet cells and copy them.
"""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ..._core import EOS, FITS, Array, kernels
from .gravity import Gravity
from .layers import Heights, WetSpan


def pressure_from_top(
    eos: EOS, layers: Heights, sa: Array, ct: Array, gravity: Gravity, load: Array
) -> Array:
    """Return sea pressure at each interface [dbar]."""
    z = layers.interfaces
    p, (at_surface, gradient) = np.empty(z.shape), gravity.terms(z.shape[1])
    given = sa.T, ct.T, z.T, at_surface, gradient, np.broadcast_to(load, z.shape[1])
    kernels.fortran.pressure_from_top(*_fit_and_layers(eos, layers.span), *given, p.T)
    return p


def rise_from_floor(
    eos: EOS, span: WetSpan, sa: Array, ct: Array, p: Array, only_top: bool
) -> Array:
    """Return the rise of geopotential to each interface in the water, or to the top [m2/s2]."""
    rise = np.empty((1 if only_top else len(p), p.shape[1]))
    given = *_rows(sa), *_rows(ct), p.T
    kernels.fortran.rise_from_floor(*_fit_and_layers(eos, span), *given, rise.T)
    return rise[0] if only_top else rise


def _fit_and_layers(eos: EOS, span: WetSpan) -> tuple[Any, ...]:
    return FITS[eos.name], span.first.astype(np.intc) + 1, span.last.astype(np.intc) + 1


def _rows(values: Array) -> tuple[Array, int]:
    """Return the memory in which some rows lie, and the step from each to the next.

    A baseline's are parts of longer rows, and copying them would take as long as the integral.
    """
    (levels, width), (down, along) = values.shape, values.strides
    if along != values.itemsize or down < along * width:
        return values.ravel(), width
    step = down // along
    return as_strided(values, ((levels - 1) * step + width,), (along,)), step
