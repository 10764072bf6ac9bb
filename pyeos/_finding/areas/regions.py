"""Finds the regions over which means are taken: a map of their numbers, or a mask for each."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import Array, InputError, MissingDataError
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.run import Run
from ..._ocean.water.area import RegionMasks
from ..options import is_data_array
from ..variables.files import Files
from .given_maps import as_variable, on_run_map

_MAX_MASKS = 1000  # Each mask is a map in memory, so a longer dimension is taken for a mistake.


def find_regions(files: Files, run: Run) -> Stored | RegionMasks | None:
    """Return the regions of the option "region", or None if the option is absent or a box."""
    option = files.options.get("region")
    if isinstance(option, Mapping):
        masks = [on_run_map(mask, run, f"region {name!r}") for name, mask in option.items()]
        maps = [as_variable(mask, "region", "regions") for mask in masks]
        return _checked_masks(maps, np.array([str(name) for name in option]))
    if is_data_array(option):
        return _of_data_array(option, run)
    if option is None or ("," in option and option not in files.catalog.variables):
        return None
    if stack := _stack_in_files(files, option, run):
        return stack
    try:
        mask = files.variable(option, static=True, without_levels=True)
    except MissingDataError as error:
        raise InputError(
            f"--region needs one map of whole numbers, on the run's grid: {error}"
        ) from None
    if {files.vertical, *files.times} & mask.sizes.keys():
        raise InputError(
            f"{mask.label} has levels or times, so it cannot be the regions; name a map"
        )
    return replace(mask, role="regions")


def _of_data_array(array: Any, run: Run) -> Stored | RegionMasks:
    """Return numbered regions, one region of true and false, or a stack such as regionmask's."""
    stack_dim = next((dim for dim in array.dims if dim not in run.grid.sizes), None)
    # If the map itself is along unknown dimensions, the error should name one of those.
    if len(set(array.dims) - run.grid.sizes.keys()) > 1:
        stack_dim = "region"
    array = on_run_map(array, run, "region", free_dim=stack_dim)
    if stack_dim in array.dims:
        maps = [as_variable(mask, "region", "regions") for mask in array]
        return _checked_masks(maps, array[stack_dim].values)
    mask = as_variable(array, "region", "regions")
    if array.dtype == bool:
        return _checked_masks([mask], labels=None)
    return replace(mask, attrs=array.attrs)


def _stack_in_files(files: Files, name: str, run: Run) -> RegionMasks | None:
    """Return the masks of a variable that has one dimension more than a map, if it is such."""
    stack = files.as_in_files(name)
    if stack is None:
        return None
    stack = files.frame.with_lead_dims(stack)
    further = [dim for dim, size in stack.sizes.items() if dim not in run.grid.sizes and size > 1]
    has_whole_map = set(run.grid.map_dims) <= stack.sizes.keys()
    if len(further) != 1 or not has_whole_map or run.grid.has_time(stack.sizes):
        return None
    (dim,) = further
    if files.vertical in stack.sizes or files.frame.dimensions.is_time(dim):
        return None
    labels = stack.axis(dim).values
    maps = [files.frame.align(stack.take(dim, k)) for k in range(stack.sizes[dim])]
    return _checked_masks(maps, np.arange(len(maps)) if labels is None else labels)


def _checked_masks(maps: list[Stored], labels: Array | None) -> RegionMasks:
    """Return some masks, which must hold shares from 0 to 1."""
    if not 0 < len(maps) <= _MAX_MASKS:
        raise InputError(f"region has {len(maps):,} masks; give 1 to {_MAX_MASKS:,}")
    for number, mask in enumerate(maps):
        values, which = load(mask), "" if labels is None else f" for {labels[number]}"
        if ((values < 0) | (values > 1)).any():
            raise InputError(
                f"{mask.label} ranges {np.nanmin(values):g} to {np.nanmax(values):g}{which}, but "
                "each of several masks must be true and false, or shares from 0 to 1"
            )
        if len(maps) == 1 and not (values > 0).any():
            raise InputError(f"{mask.label} has no column{which}; check its longitudes")
    if labels is None:
        return RegionMasks(tuple(maps))
    is_number = labels.dtype.kind in "fiu"
    return RegionMasks(tuple(maps), tuple(labels.astype(float if is_number else str).tolist()))
