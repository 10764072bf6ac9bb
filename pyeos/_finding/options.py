"""What a user may say about a run. Flags, config keys and keyword arguments share these names."""

import math
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypedDict

from .._core.config import read_config
from .._core.eos import EOS
from .._core.errors import InputError, suggestion
from .._core.model_eos import ModelEOS
from .._ocean.equations import NAMES
from .._ocean.fields import SHORTHANDS, Meaning

Options = dict[str, Any]


@dataclass(frozen=True)
class Option:
    """One option: text unless its type or choices say otherwise."""

    help: str
    type: type = str
    choices: tuple[str, ...] = ()
    only: str = ""  # The one command that has it as a flag


RECIPES = ("variable", "depth", "depth_as_dbar", "teos10", "mass", "thickness", "interface_height")
LAYERS = ("mass", "interface_height", "thickness", "depth_bounds", "depth", "pressure", "points")

OPTIONS = {
    "eos": Option("the equation of state (default: the run's own)"),
    "model": Option("whose conventions apply"),
    "temperature": Option("the variable that holds temperature"),
    "salinity": Option("the variable that holds salinity"),
    "density": Option("the variable that holds in-situ density", only="validate"),
    "pressure": Option("the variable that holds sea pressure at cell centres"),
    "depth": Option("the variable that holds the depth of cell centres"),
    "thickness": Option("the variable that holds layer thickness"),
    "mass": Option("the variable that holds layer mass per area"),
    "interface_height": Option("the variable that holds the height of the n + 1 interfaces"),
    "floor_depth": Option("the variable that holds the sea floor's depth"),
    "surface_height": Option("the variable that holds the height of the free surface"),
    "surface_pressure": Option("the variable that holds the load on the sea", only="geopotential"),
    "ice_base": Option("the variable that holds an ice shelf's draft at rest", only="geopotential"),
    "mask": Option("the variable that is positive in wet cells"),
    "latitude": Option("the variable that holds latitude"),
    "longitude": Option("the variable that holds longitude"),
    "vertical_dim": Option("the vertical dimension"),
    "temperature_units": Option("its true units, such as K, where the label is wrong"),
    "salinity_units": Option("its true units, such as kg/kg"),
    "pressure_units": Option("its true units, such as Pa"),
    "density_units": Option("the true units of the densities, such as kg/m3", only="validate"),
    "temperature_kind": Option(
        "what the temperature is", choices=("conservative", "potential", "in_situ")
    ),
    "salinity_kind": Option("what the salinity is", choices=("absolute", "practical", "preformed")),
    "surface_height_kind": Option(
        "the top of the water; that plus the load; or that less its global mean",
        choices=("actual", "corrected", "dynamic"),
        only="geopotential",
    ),
    "surface_pressure_kind": Option(
        "absolute, if the load holds the whole atmosphere",
        choices=("sea", "absolute"),
        only="geopotential",
    ),
    "keep_flagged": Option("use samples that quality flags call bad", bool, only="geopotential"),
    "pressure_recipe": Option("how the model made pressure", choices=RECIPES, only="validate"),
    "layers": Option("what places the layers", choices=LAYERS, only="geopotential"),
    "rho0": Option("the model's reference density [kg/m3]", float),
    "gravity": Option("the model's gravity [m/s2]", float),
    "fill_value": Option("what temperature and salinity hold on land, if not declared", float),
    "time_mean": Option("the fields are time means, though not so labelled", bool, only="validate"),
    "fields": Option("variable = quantity, for each further field to check", dict, only="validate"),
}


class RunOptions(TypedDict, total=False):
    """The options as keyword arguments, for type checkers."""

    model: str | None
    temperature: str | None
    salinity: str | None
    density: str | None
    pressure: str | None
    depth: str | None
    thickness: str | None
    mass: str | None
    interface_height: str | None
    floor_depth: str | None
    surface_height: str | None
    surface_pressure: str | None
    ice_base: str | None
    mask: str | None
    latitude: str | None
    longitude: str | None
    vertical_dim: str | None
    temperature_units: str | None
    salinity_units: str | None
    pressure_units: str | None
    density_units: str | None
    temperature_kind: str | None
    salinity_kind: str | None
    surface_height_kind: str | None
    surface_pressure_kind: str | None
    keep_flagged: bool | None
    pressure_recipe: str | None
    layers: str | None
    rho0: float | None
    gravity: float | None
    fill_value: float | None
    time_mean: bool | None
    fields: Mapping[str, str | Mapping[str, Any]] | None


def flag(name: str) -> str:
    """Return an option's flag."""
    return "--" + name.replace("_", "-")


def _checked(given: Mapping[str, Any], where: str, models: Collection[str]) -> Options:
    options = {}
    for key, value in given.items():
        if key not in OPTIONS:
            raise InputError(f"{where}unknown key {key!r}; {suggestion(key, OPTIONS)}")
        option = OPTIONS[key]
        if value is None:
            continue
        if key == "eos":
            value = _equation(where, value)
        elif option.type is float and not isinstance(value, bool | str | dict | list):
            try:
                value = float(value)
            except (TypeError, OverflowError):
                raise InputError(f"{where}{key} is {value!r}; it must be a number") from None
            if not math.isfinite(value) or (value <= 0 and key != "fill_value"):
                raise InputError(f"{where}{key} is {value}; it must be finite and positive")
        if not isinstance(value, option.type):
            kind = {str: "text", float: "a number", bool: "true or false", dict: "a table"}
            raise InputError(f"{where}{key} is {value!r}; it must be {kind[option.type]}")
        if isinstance(value, dict):
            value = {name: _meaning(f"{where}field {name!r}", x) for name, x in value.items()}
        if choices := models if key == "model" else option.choices:
            value = str(value).strip().lower().replace("-", "_")
            if value not in choices:
                raise InputError(f"{where}{key} is {value!r}; {suggestion(value, choices)}")
        options[key] = value
    return options


def _equation(where: str, value: object) -> str:
    name = value.name if isinstance(value, EOS | ModelEOS) else str(value).strip().lower()
    name = f"teos{name}" if f"teos{name}" in NAMES else name
    if name not in NAMES:
        valid = ", ".join(map(repr, ["teos48", "teos75", *NAMES[2:]]))
        raise InputError(f"{where}unknown equation of state {value!r}; valid names: {valid}")
    return name


def _meaning(where: str, given: Any) -> Meaning:
    """Return the field that an option describes: a quantity's name, or a table."""
    table = dict(given) if isinstance(given, Mapping) else {"quantity": given}
    quantity = str(table.pop("quantity", "rho"))
    if quantity not in SHORTHANDS:
        raise InputError(f"{where}: no quantity {quantity!r}; {suggestion(quantity, SHORTHANDS)}")
    numbers = ["p_ref", "offset", "scale"]
    for key, value in table.items():
        if key not in numbers:
            raise InputError(
                f"{where}: unknown key {key!r}; {suggestion(key, [*numbers, 'quantity'])}"
            )
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise InputError(f"{where}: {key} is {value!r}; it must be a number")
    if table.get("scale") == 0:
        raise InputError(f"{where}: scale is 0; leave it out, or give the true factor")
    return replace(SHORTHANDS[quantity], **table)


def combine(
    config: str | os.PathLike[str] | None, given: Mapping[str, Any], models: Collection[str]
) -> Options:
    """Return the options of a config file, with those given directly on top."""
    base = _checked(read_config(config), f"{config}: ", models) if config is not None else {}
    direct = _checked(given, "", models)
    return {**base, **direct, "fields": {**base.get("fields", {}), **direct.get("fields", {})}}
