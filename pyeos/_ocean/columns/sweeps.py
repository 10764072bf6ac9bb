"""Integrates the hydrostatic relation in columns whose wet cells are known, and have no gap.

The results equal those of `EOS.interface_pressure` and `EOS.geopotential`, bit for bit. These
functions are faster, because the methods must first find the wet cells and copy them.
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
    """Return sea pressure at each interface, starting from `load` at the top [dbar]."""
    z = layers.interfaces
    p, column_count = np.empty(z.shape), z.shape[1]
    surface_gravity, gradient = gravity.surface_and_gradient(column_count)
    inputs = sa.T, ct.T, z.T, surface_gravity, gradient, np.broadcast_to(load, column_count)
    kernels.fortran.pressure_from_top(*_fit_and_span(eos, layers.span), *inputs, p.T)
    return p


def rise_from_floor(
    eos: EOS, span: WetSpan, sa: Array, ct: Array, p: Array, only_top: bool
) -> Array:
    """Return the rise of geopotential from the floor to each interface, or to the top [m2/s2]."""
    rise = np.empty((1 if only_top else len(p), p.shape[1]))
    inputs = *_memory_and_stride(sa), *_memory_and_stride(ct), p.T
    kernels.fortran.rise_from_floor(*_fit_and_span(eos, span), *inputs, rise.T)
    return rise[0] if only_top else rise


def _fit_and_span(eos: EOS, span: WetSpan) -> tuple[Any, ...]:
    """Return the fit's code, and each column's first and last layer as Fortran counts them."""
    return FITS[eos.name], span.first.astype(np.intc) + 1, span.last.astype(np.intc) + 1


def _memory_and_stride(values: Array) -> tuple[Array, int]:
    """Return the memory in which an array's rows lie, and the items from one row to the next.

    The rows of a baseline are parts of longer rows, and a copy would take as long as the integral.
    So an array is copied only if its rows are not contiguous, or do not follow one another.
    """
    (levels, width), (row_bytes, item_bytes) = values.shape, values.strides
    if item_bytes != values.itemsize or row_bytes < item_bytes * width:
        return values.ravel(), width
    stride = row_bytes // item_bytes
    memory = as_strided(values, shape=((levels - 1) * stride + width,), strides=(item_bytes,))
    return memory, stride
