"""Tells what pyeos wrote in a Zarr store from what others have added to it.

--overwrite replaces only what pyeos wrote. An array counts as that if it has the name and the long
name of an output variable, or if it is a coordinate of such an array. Everything else is kept. If
something could not be kept, the store is refused and left as it is.
"""

import json
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..._core import InputError, listing
from ..._files.catalog import RESULT_TITLE
from ..plan.coordinates import bounds_name
from ..plan.product import INTERFACE_SUFFIX
from ..plan.variables import VARIABLES, coverage_name

_STORE_METADATA = {".zgroup", ".zattrs", ".zmetadata"}
_ARRAY_FILE = re.compile(r"\.zarray|\.zattrs|\d+(\.\d+)*")  # An array's metadata, or a chunk
_ATTRIBUTES_BY_PYEOS = {
    "Conventions", "title", "source", "equation_of_state", "history", "comment", "coordinates",
    "columns_with_gaps", "checks",
}  # fmt: skip


def _attributes(folder: Path) -> dict[str, Any]:
    """Return the attributes of a store, or of an array in it."""
    path = folder / ".zattrs"
    try:
        return dict(json.loads(path.read_text())) if path.is_file() else {}
    except (ValueError, TypeError):
        raise InputError(f"{path}: this is not valid JSON; choose another name") from None


def _is_result(folder: Path) -> bool:
    """Return whether an array is labelled as pyeos labels the variable of that name."""
    for variable in VARIABLES:
        if folder.name in (variable.name, variable.mean_name, coverage_name(variable.mean_name)):
            return variable.quantity in str(_attributes(folder).get("long_name"))
    return False


def _coordinate_names(attrs: Mapping[str, Any]) -> set[str]:
    """Return the names that the coordinates of an array or a store may have."""
    dims = attrs.get("_ARRAY_DIMENSIONS", [])
    layer_dims = (dim.removesuffix(INTERFACE_SUFFIX) for dim in dims)
    auxiliary = str(attrs.get("coordinates", "")).split()
    return {*dims, *layer_dims, *map(bounds_name, dims), *auxiliary}


def _has_other_sizes(folder: Path, sizes: Mapping[str, int]) -> bool:
    """Return whether a folder is an array that gives one of these dimensions another length."""
    if not (folder / ".zarray").is_file():
        return False
    shape = json.loads((folder / ".zarray").read_text())["shape"]
    dims = _attributes(folder).get("_ARRAY_DIMENSIONS", ())
    return any(sizes.get(dim, size) != size for dim, size in zip(dims, shape, strict=False))


def added_attributes(store: Path) -> dict[str, Any]:
    """Return the global attributes that others have added to a store."""
    attrs = _attributes(store)
    return {key: value for key, value in attrs.items() if key not in _ATTRIBUTES_BY_PYEOS}


def added_entries(
    new_names: Collection[str], new_sizes: Mapping[str, int], store: Path
) -> list[str]:
    """Return the files and folders that others have added to a store.

    Refuse the store if they could not be kept beside arrays of these new names and dimensions.
    """
    if not str(_attributes(store).get("title")).startswith(RESULT_TITLE):
        raise InputError(
            f"{store}: its title does not say that pyeos wrote this store, so it is not replaced; "
            "choose another name, or remove it yourself"
        )
    entries = {path.name for path in store.iterdir()}
    results = {name for name in entries if _is_result(store / name)}
    by_pyeos = set(results)
    for folder in [store, *(store / name for name in results)]:
        by_pyeos |= entries & _coordinate_names(_attributes(folder))
    added = sorted(entries - by_pyeos - _STORE_METADATA)

    added_within_arrays = [
        f"{name}/{path.name}"
        for name in sorted(by_pyeos)
        for path in sorted((store / name).iterdir())
        if not _ARRAY_FILE.fullmatch(path.name)
    ]
    if lost := [*added_within_arrays, *(name for name in added if name in new_names)]:
        raise InputError(
            f"{store}: pyeos did not write {listing(lost)}, which would be lost; move that out "
            "of the store, or choose another name"
        )
    if misfits := [name for name in added if _has_other_sizes(store / name, new_sizes)]:
        raise InputError(
            f"{store}: pyeos did not write {listing(misfits)}, which would not fit the new "
            "dimensions; move that out of the store, or choose another name"
        )
    return added
