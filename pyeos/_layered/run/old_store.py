"""Tells what pyeos wrote in a Zarr store from what others have added to it."""

import json
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..._core import InputError, listing
from ..._files.catalog import OWN_TITLE
from ..plan.coordinates import ENDS
from ..plan.variables import VARIABLES, coverage_name

_OF_STORE = {".zgroup", ".zattrs", ".zmetadata"}
_OWN_ATTRIBUTES = {
    "Conventions", "title", "source", "equation_of_state", "history", "comment", "coordinates",
    "columns_with_gaps", "checks",
}  # fmt: skip
_OF_ARRAY = re.compile(r"\.zarray|\.zattrs|\d+(\.\d+)*")


def _attributes(folder: Path) -> dict[str, Any]:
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


def added_attributes(store: Path) -> dict[str, Any]:
    """Return the global attributes of a store that pyeos does not write."""
    return {key: x for key, x in _attributes(store).items() if key not in _OWN_ATTRIBUTES}


def _has_other_sizes(folder: Path, sizes: Mapping[str, int]) -> bool:
    if not (folder / ".zarray").is_file():
        return False
    shape = json.loads((folder / ".zarray").read_text())["shape"]
    dims = zip(_attributes(folder).get("_ARRAY_DIMENSIONS", ()), shape, strict=False)
    return any(sizes.get(dim, size) != size for dim, size in dims)


def not_by_pyeos(new_names: Collection[str], sizes: Mapping[str, int], store: Path) -> list[str]:
    """Return what else lies in a store that pyeos wrote. Refuse if that could not be kept."""
    if not str(_attributes(store).get("title")).startswith(OWN_TITLE):
        raise InputError(
            f"{store}: its title does not say that pyeos wrote this store, so it is not replaced; "
            "choose another name, or remove it yourself"
        )
    names = {path.name for path in store.iterdir()}
    own = {name for name in names if _is_result(store / name)}
    for attrs in [_attributes(store), *(_attributes(store / name) for name in own)]:
        dims = attrs.get("_ARRAY_DIMENSIONS", [])
        levels = (dim.removesuffix("_interface") for dim in dims)
        own |= names & {
            *dims,
            *levels,
            *(f"{dim}_{ENDS}" for dim in dims),
            *str(attrs.get("coordinates", "")).split(),
        }
    others = sorted(names - own - _OF_STORE)
    within = (path for name in sorted(own) for path in sorted((store / name).iterdir()))
    lost = [
        f"{path.parent.name}/{path.name}" for path in within if not _OF_ARRAY.fullmatch(path.name)
    ]
    if lost := [*lost, *(name for name in others if name in new_names)]:
        raise InputError(
            f"{store}: pyeos did not write {listing(lost)}, which would be lost; move that out "
            "of the store, or choose another name"
        )
    if unfit := [name for name in others if _has_other_sizes(store / name, sizes)]:
        raise InputError(
            f"{store}: pyeos did not write {listing(unfit)}, which would not fit the new "
            "dimensions; move that out of the store, or choose another name"
        )
    return others
