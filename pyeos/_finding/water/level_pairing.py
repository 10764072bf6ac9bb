"""Pairs a variable at the interfaces between cells with the levels of the tracers.

The two have dimensions of their own, so a tool may cut or reverse one and not the other. Where both
have depths, those decide which interface belongs to which level. Otherwise the files' order stands.
"""

import numpy as np

from ..._core import Array, MissingDataError
from ..._files.series.window import load
from ..._files.variables.history import was_cut_or_reversed
from ..._files.variables.stored import Axis, Stored
from ..variables.files import Files

_OTHER_LEVELS = "it is on other levels"
_MAY_BE_UNPAIRED = "its levels have no depths, and may not be cut or ordered as the tracers' are"


def _positions(files: Files, axis: Axis) -> Array | None:
    """Return the coordinate of a vertical axis, or that of its first column if the levels move."""
    values = axis.values
    if values is None and (moving := files.as_in_files(axis.file_dim)):
        for dim in moving.sizes.keys() - {axis.file_dim}:
            moving = moving.take(dim, 0)
        if moving.sizes == {axis.file_dim: axis.edges[-1]}:
            values = load(moving)[np.asarray(axis.picks)]
    is_usable = values is not None and values.dtype.kind in "fiu" and np.isfinite(values).all()
    return values if is_usable else None


def _index_of_tops(levels: Array, interfaces: Array) -> Array:
    """Return the index of the interface at the top of each level's cell."""
    is_same = levels[:, None] == interfaces
    if is_same.any(axis=1).all():  # The coordinates only number the cells.
        return np.asarray(is_same.argmax(axis=1))
    depths, interface_depths = abs(levels), abs(interfaces)
    above = np.where(interface_depths < depths[:, None], interface_depths, -np.inf)
    # The top level is not checked, and so may have any interface.
    downward = depths.argsort()
    if (above.max(axis=1)[downward[1:]] <= depths[downward[:-1]]).any():
        raise MissingDataError(f"{_OTHER_LEVELS}, which lack the tops of some cells")
    return np.asarray(above.argmax(axis=1))


def at_tops_of_cells(files: Files, stored: Stored) -> Stored:
    """Return a variable with its value at the top of each cell, in the order of the levels."""
    vertical = files.require_vertical()
    if vertical not in stored.sizes:
        raise MissingDataError(_OTHER_LEVELS)
    axes = files.lead.axis(vertical), stored.axis(vertical)
    levels, interfaces = (_positions(files, axis) for axis in axes)
    if levels is not None and interfaces is not None:
        index = _index_of_tops(levels, interfaces)
        is_paired = np.array_equal(index, np.arange(len(interfaces)))
        return stored if is_paired else stored.take(vertical, index)
    if stored.sizes[vertical] != files.grid.levels:
        raise MissingDataError(_OTHER_LEVELS)
    return stored


def around_cells(files: Files, stored: Stored, known: dict[str, Array | None]) -> Stored:
    """Return a variable on all the n + 1 interfaces, in the order of the levels.

    `known` keeps the positions along each dimension, so that several variables read them once.
    """
    vertical = files.require_vertical()
    axes = files.lead.axis(vertical), stored.axis(vertical)
    known |= {x.file_dim: _positions(files, x) for x in axes if x.file_dim not in known}
    levels, interfaces = (known[axis.file_dim] for axis in axes)
    if levels is None or interfaces is None or len(levels) + 1 != len(interfaces):
        return stored

    def surround(ends: Array) -> bool:
        return bool(((levels - ends[:-1]) * (levels - ends[1:]) <= 0).all())

    if surround(interfaces):
        return stored
    if surround(interfaces[::-1]):
        return stored.take(vertical, np.arange(len(interfaces))[::-1])
    raise MissingDataError(f"{_OTHER_LEVELS}, which are not the interfaces of the cells")


def doubt_of_pairing(files: Files, stored: Stored) -> str:
    """Return why a variable that is paired only by the files' order may be paired wrongly."""
    vertical = files.require_vertical()
    axes = files.lead.axis(vertical), stored.axis(vertical)
    dims, indices = {axis.file_dim for axis in axes}, files.frame.level_indices
    is_reordered = indices is not None and bool((np.diff(indices) < 0).any())
    is_changed = is_reordered or was_cut_or_reversed(stored.sources[0], dims)
    if len(dims) == 1 or not is_changed:
        return ""
    return _MAY_BE_UNPAIRED if any(_positions(files, x) is None for x in axes) else ""
