"""Layers within which SA and CT are linear in pressure, for ``--reconstruction linear``.

The problem
-----------
The files give each layer's mean. Taking the layer as uniform puts an error of up to N^2 h^2 / 8
into an integral that ends within it. Between level layers that error cancels, but between steep
ones its slope is a false flow.

The method
----------
Each tracer gets a change from the layer's top to its bottom, which keeps the mean. The change is
that of a parabola through the layer and its two neighbours, limited so that no edge passes the mean
of the layer beyond it. The kernels in ``pyeos_linear.f90`` give the details.

Every integral over pressure follows from a `Rise` of geopotential. A part of a linear layer is a
linear layer too, so the same kernel serves where a surface cuts one. Where heights are given, the
pressures of uniform layers need only a small correction.
"""

from dataclasses import dataclass, field

import numpy as np

from ..._core import EOS, FITS, Array, cached_property, kernels
from .gaps import THICKEST_VANISHED_LAYER
from .picking import at_levels


@dataclass(frozen=True)
class LinearTracer:
    """SA or CT in some layers."""

    mean: Array
    change: Array  # The value at the layer's bottom, less that at its top

    @classmethod
    def uniform(cls, value: float, shape: tuple[int, ...]) -> "LinearTracer":
        """Return a tracer that has one value everywhere."""
        return cls(np.full(shape, value), np.zeros(shape))

    def in_layers(self, layer: Array) -> "LinearTracer":
        """Return the tracer in the layers that have some numbers."""
        return LinearTracer(at_levels(self.mean, layer), at_levels(self.change, layer))

    def between(self, start: Array, end: Array | float) -> "LinearTracer":
        """Return the part of each layer between two shares of the way down it, as a layer."""
        middle = (start + end - 1) / 2
        return LinearTracer(self.mean + middle * self.change, (end - start) * self.change)

    def in_one_row(self) -> "LinearTracer":
        """Return all the cells as one layer."""
        return LinearTracer(self.mean.reshape(1, -1), self.change.reshape(1, -1))


@dataclass(frozen=True)
class LinearWater:
    """The water of some columns of linear layers."""

    sa: LinearTracer
    ct: LinearTracer

    @classmethod
    def of(cls, sizes: Array, sa: Array, ct: Array) -> "LinearWater":
        """Return the reconstruction from the layers' means, and their rough thicknesses [m]."""
        sa, ct = np.ascontiguousarray(sa), np.ascontiguousarray(ct)
        sizes = np.broadcast_to(sizes, sa.shape)
        sa_change, ct_change = np.empty(sa.shape), np.empty(sa.shape)
        kernels.fortran.linear_changes(
            sizes.T, THICKEST_VANISHED_LAYER, sa.T, ct.T, sa_change.T, ct_change.T
        )
        return cls(LinearTracer(sa, sa_change), LinearTracer(ct, ct_change))

    def parts(self, layer: Array, start: Array, end: Array) -> "LinearWater":
        """Return parts of some layers as layers. Each lies between two shares of the way down."""
        return LinearWater(*(x.in_layers(layer).between(start, end) for x in (self.sa, self.ct)))

    def add_weight(self, eos: EOS, p: Array) -> None:
        """Correct, in place, pressures that were found for uniform layers of known heights."""
        kernels.fortran.linear_weight(FITS[eos.name], *self.for_kernel, p.T)

    @property
    def for_kernel(self) -> tuple[Array, ...]:
        """The means and the changes, as the kernels take them."""
        return self.sa.mean.T, self.ct.mean.T, self.sa.change.T, self.ct.change.T


@dataclass(frozen=True)
class Rise:
    """The rise of geopotential from the floor of some columns of linear layers [m2/s2].

    A layer that lacks a value adds nothing, so it is for the caller to allow for gaps.
    """

    eos: EOS
    water: LinearWater
    p: Array  # The pressure at the interfaces [dbar]
    _at_pressures: dict[bytes, tuple[Array, Array]] = field(default_factory=dict, init=False)

    def _sum(self, rows: int) -> Array:
        total = np.empty((rows, self.p.shape[1]))
        kernels.fortran.linear_rise(FITS[self.eos.name], *self.water.for_kernel, self.p.T, total.T)
        return total

    @cached_property
    def at_interfaces(self) -> Array:
        """The rise to each interface."""
        return self._sum(rows=len(self.p))

    @cached_property
    def at_top(self) -> Array:
        """The rise to the top of each column."""
        return np.asarray(self._sum(rows=1)[0])

    def at(self, p: Array) -> Array:
        """Return the rise to some pressures, of the shape (levels, columns) or (levels, 1).

        Above a column's top, the mean water of its first layer goes on. Below its floor is NaN.
        """
        return self.layers_and_rise_at(p)[1]

    def layers_and_rise_at(self, p: Array) -> tuple[Array, Array]:
        """Return the layer in which each pressure lies, and what `at` returns."""
        key = repr(p.shape).encode() + p.tobytes()  # Several results lie on the same surfaces.
        if key not in self._at_pressures:
            self._at_pressures[key] = self._within_layers(p)
        return self._at_pressures[key]

    def _layers_at(self, p: Array) -> Array:
        """Return the first layer that has a thickness and reaches each pressure, or else 0."""
        bottoms, numbers = self.p[1:], np.arange(len(self.p) - 1, 0, -1, dtype=np.int16)[:, None]
        # Counted from the floor, the first such layer has the greatest number.
        numbers = numbers * (bottoms > self.p[:-1])
        from_floor = np.stack([(numbers * (bottoms >= level)).max(axis=0) for level in p])
        return np.asarray((len(bottoms) - from_floor.astype(np.intp)) % len(bottoms))

    def _within_layers(self, p: Array) -> tuple[Array, Array]:
        layer = self._layers_at(p)
        top, bottom = at_levels(self.p, layer), at_levels(self.p, layer + 1)
        start = np.maximum(p, top)
        share = np.divide(start - top, bottom - top, out=np.zeros_like(top), where=bottom > top)
        # The parts are laid side by side, as columns of one layer.
        sa, ct = (x.in_layers(layer) for x in (self.water.sa, self.water.ct))
        parts = LinearWater(*(x.between(share, 1.0).in_one_row() for x in (sa, ct)))
        ends = np.stack([start.ravel(), bottom.ravel()])
        rise = Rise(self.eos, parts, ends).at_top.reshape(layer.shape)
        rise += at_levels(self.at_interfaces, layer + 1)
        if (is_above := p < top).any():
            above = sa.mean, ct.mean, np.broadcast_to(p, top.shape), top
            rise[is_above] += self.eos.enthalpy_diff(*(x[is_above] for x in above))
        return layer, np.where(p <= bottom, rise, np.nan)
