"""From what the user named to a run: which model, which grid, and which water."""

import numpy as np

from .._core.errors import InputError, some, suggestion
from .._files.catalog import Catalog, Inputs
from .._files.stored import Stored
from .cf import Run
from .mitgcm import MITgcm
from .mom5 import MOM5
from .mom6 import MOM6
from .nemo import NEMO
from .options import Options, flag

MODELS: dict[str, type[Run]] = {
    "mitgcm": MITgcm,
    "mom6": MOM6,
    "mom5": MOM5,
    "nemo": NEMO,
    "cf": Run,
}
_VERTICAL_NAMES = ("depth", "z", "lev", "level", "layer", "k", "pressure")
_KIND_TEXT = {
    "conservative": "Conservative Temperature",
    "potential": "potential temperature",
    "absolute": "Absolute Salinity",
    "practical": "Practical Salinity",
    "reference": "Practical Salinity",
}


def open_run(inputs: Inputs, options: Options) -> Run:
    """Return the run, with its parameters read."""
    patterns = [pattern for model in MODELS.values() for pattern in model.parameter_files]
    catalog = Catalog(inputs, patterns)
    if "model" in options:
        found = {options["model"]: "--model"}
    else:
        found = {name: why for name, model in MODELS.items() if (why := model.evidence(catalog))}
    if len(found) > 1:
        models = some(f"{MODELS[name].model} (by {why})" for name, why in found.items())
        raise InputError(f"{catalog.name}: the files could be from {models}; choose with --model")
    name, why = found.popitem() if found else ("cf", "no model that pyeos knows is recognised")
    run = MODELS[name](catalog, options)
    run.assume("conventions", run.model, why)
    for constant in {"gravity", "rho0"} & options.keys():
        run.set_constant(constant, None, "")
    run.read_parameters()
    return run


def set_grid(run: Run, grid: Stored) -> None:
    """Make a variable the run's grid, and find which way is down."""
    run.lookup.grid = grid
    run.settings.vertical = vertical = _vertical(run, grid)
    values = grid.axis(vertical).values if vertical else None
    if vertical and values is not None and len(values) > 1 and values.dtype.kind == "f":
        attrs = run.catalog.holders[vertical][0].entries[vertical].attrs
        is_height = str(attrs.get("positive", "")).lower() == "up" or bool(np.all(values <= 0))
        run.settings.bottom_first = bool(values[-1] > values[0]) == is_height
    run.on_grid()


def _vertical(run: Run, grid: Stored) -> str | None:
    if (dim := run.options.get("vertical_dim")) is not None:
        if dim not in grid.sizes:
            raise InputError(
                f"{grid.label} has no dimension {dim!r}; {suggestion(dim, grid.sizes)}"
            )
        return str(dim)
    marked = [*run.catalog.cf.get("Z", ()), *run.catalog.cf.get("vertical", ())]
    for found in (
        [dim for dim in grid.sizes if run.lookup.role(dim) == "Z"],
        [dim for dim in grid.sizes if dim in marked],
        [dim for dim in grid.sizes if dim.lower() in _VERTICAL_NAMES],
    ):
        if len(found) > 1:
            raise InputError(
                f"{grid.label}: {some(found)} could each be vertical; choose with --vertical-dim"
            )
        if found:
            return found[0]
    return None


def find_water(run: Run) -> None:
    """Attach temperature, salinity and the mask, and settle what they are."""
    settings = run.settings
    run.require("temperature")
    run.require("salinity")
    *kinds, source = run.kinds()
    for role, kind in zip(("temperature", "salinity"), kinds, strict=True):
        option = f"{role}_kind"
        settings.as_stored = settings.as_stored and option not in run.options
        kind = run.options.get(option, kind)
        setattr(settings, option, kind)
        run.assume(
            f"{role} is", _KIND_TEXT[kind], flag(option) if option in run.options else source
        )

    if not run.attach("mask") and settings.fill_value is None and run.zero_is_land:
        settings.fill_value = 0.0
    if settings.fill_value is not None:
        source = (
            "--fill-value"
            if "fill_value" in run.options
            else f"{run.model}'s habit; no mask is found"
        )
        run.assume("land", f"where temperature and salinity are {settings.fill_value:g}", source)
    elif "mask" not in run.inputs:
        run.assume("land", "where temperature and salinity are missing", "no mask is found")
    run.attach_if_sound("latitude")
    run.attach_if_sound("longitude")


def conversions(run: Run) -> list[str]:
    """Return the steps that turn the run's water into SA and CT."""
    steps = []
    if (kind := run.settings.salinity_kind) != "absolute":
        placed = kind == "practical" and {"latitude", "longitude"} <= run.inputs.keys()
        steps.append(
            f"{run.inputs['salinity'].name} to SA with gsw.{'SA' if placed else 'SR'}_from_SP"
        )
    if run.settings.temperature_kind != "conservative":
        steps.append(f"{run.inputs['temperature'].name} to CT with gsw.CT_from_pt")
    return steps
