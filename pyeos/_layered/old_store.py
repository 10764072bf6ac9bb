"""Tells what pyeos wrote in a Zarr store from what others have added to it."""

import json
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from .._core.errors import InputError, some
from .._files.catalog import OWN_TITLE
from .diagnostics import OF_LAYERS, OF_POINTS

_OF_STORE = {".zgroup", ".zattrs", ".zmetadata"}
_OF_ARRAY = re.compile(r"\.zarray|\.zattrs|\d+(\.\d+)*")
_VARIABLES = {name + suffix for name in (*OF_LAYERS, *OF_POINTS) for suffix in ("", "_mean")}


def _attributes(folder: Path) -> dict[str, Any]:
    path = folder / ".zattrs"
    try:
        return dict(json.loads(path.read_text())) if path.is_file() else {}
    except (ValueError, TypeError):
        raise InputError(f"{path}: this is not valid JSON; choose another name") from None


def not_by_pyeos(new_names: Collection[str], store: Path) -> list[str]:
    """Return what else lies in a store that pyeos wrote. Refuse if that could not be kept."""
    if not str(_attributes(store).get("title")).startswith(OWN_TITLE):
        raise InputError(
            f"{store}: pyeos did not write this store, so it does not replace it; choose another "
            "name, or remove it yourself"
        )
    names = {path.name for path in store.iterdir()}
    own = {name for name in names & _VARIABLES if (store / name / ".zarray").is_file()}
    for attrs in [_attributes(store), *(_attributes(store / name) for name in own)]:
        dims = attrs.get("_ARRAY_DIMENSIONS", [])
        levels = (dim.removesuffix("_interface") for dim in dims)
        own |= names & {*dims, *levels, *str(attrs.get("coordinates", "")).split()}
    others = sorted(names - own - _OF_STORE)
    within = (path for name in sorted(own) for path in sorted((store / name).iterdir()))
    lost = [
        f"{path.parent.name}/{path.name}" for path in within if not _OF_ARRAY.fullmatch(path.name)
    ]
    if lost := [*lost, *(name for name in others if name in new_names)]:
        raise InputError(
            f"{store}: pyeos did not write {some(lost)}, which would be lost; move that out of the "
            "store, or choose another name"
        )
    return others
