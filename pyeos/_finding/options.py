"""What a user may say about a run. Flags, config keys and keyword arguments share these names."""

import math
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, TypedDict

from .._core import EOS, InputError, ModelEOS, suggestion
from .._core.config import read_config
from .._files.variables.periods import Period
from .._ocean.density.equations import NAMES
from .._ocean.density.fields import SHORTHANDS, Meaning

Options = dict[str, Any]


@dataclass(frozen=True)
class Option:
    """One option."""

    help: str
    choices: tuple[str, ...] = ()
    only: str = ""  # The one command that has it as a flag
    type: type = str


def _variable(what: str, only: str = "") -> Option:
    return Option(f"the variable that holds {what}", only=only)


RECIPES = ("variable", "depth", "depth_as_dbar", "teos10", "mass", "thickness", "interface_height")
LAYERS = ("mass", "interface_height", "thickness", "depth_bounds", "depth", "pressure", "points")
_SURFACE = "the top of the water; that plus the load; or that less its global mean"
_CHECK, _WRITE = "validate", "geopotential"
Text = str | None
Number = float | None
Box = str | Sequence[float] | None
Switch = bool | None
Fields = Mapping[str, str | Mapping[str, Any]] | None


class RunOptions(TypedDict, total=False):
    """Each option but `eos`: its type as a keyword argument, and its flag's help."""

    model: Annotated[Text, Option("whose conventions apply")]
    temperature: Annotated[Text, _variable("temperature")]
    salinity: Annotated[Text, _variable("salinity")]
    density: Annotated[Text, _variable("in-situ density", _CHECK)]
    pressure: Annotated[Text, _variable("sea pressure at cell centres")]
    depth: Annotated[Text, _variable("the depth of cell centres")]
    thickness: Annotated[Text, _variable("layer thickness")]
    mass: Annotated[Text, _variable("layer mass per area")]
    interface_height: Annotated[Text, _variable("the height of the n + 1 interfaces")]
    floor_depth: Annotated[Text, _variable("the sea floor's depth")]
    surface_height: Annotated[Text, _variable("the height of the free surface")]
    surface_pressure: Annotated[Text, _variable("the load on the sea", _WRITE)]
    ice_base: Annotated[Text, _variable("an ice shelf's draft at rest", _WRITE)]
    area: Annotated[Text, _variable("the area of each cell", _WRITE)]
    region: Annotated[
        Box, Option("means over the box W,E,S,N, or over each value of a mask", (), _WRITE)
    ]
    time: Annotated[Text, Option("only the records of a period, such as 1993/2014")]
    mask: Annotated[Text, Option("the variable that is positive in wet cells")]
    latitude: Annotated[Text, _variable("latitude")]
    longitude: Annotated[Text, _variable("longitude")]
    vertical_dim: Annotated[Text, Option("the vertical dimension")]
    temperature_units: Annotated[Text, Option("its true units, such as K")]
    salinity_units: Annotated[Text, Option("its true units, such as kg/kg")]
    pressure_units: Annotated[Text, Option("its true units, such as Pa")]
    density_units: Annotated[Text, Option("the densities' true units, such as kg/m3", (), _CHECK)]
    temperature_kind: Annotated[
        Text, Option("what the temperature is", ("conservative", "potential", "in_situ"))
    ]
    salinity_kind: Annotated[
        Text, Option("what the salinity is", ("absolute", "practical", "preformed"))
    ]
    surface_height_kind: Annotated[
        Text, Option(_SURFACE, ("actual", "corrected", "dynamic"), _WRITE)
    ]
    surface_pressure_kind: Annotated[
        Text,
        Option("absolute, if the load holds the whole atmosphere", ("sea", "absolute"), _WRITE),
    ]
    keep_flagged: Annotated[Switch, Option("use samples that quality flags call bad", (), _WRITE)]
    pressure_recipe: Annotated[Text, Option("how the model made pressure", RECIPES, _CHECK)]
    layers: Annotated[Text, Option("what places the layers", LAYERS, _WRITE)]
    rho0: Annotated[Number, Option("the model's reference density [kg/m3]")]
    gravity: Annotated[Number, Option("the model's gravity [m/s2]")]
    fill_value: Annotated[Number, Option("what the tracers hold on land, if not declared")]
    time_mean: Annotated[Switch, Option("the fields are unlabelled time means", (), _CHECK)]
    fields: Annotated[Fields, Option("variable = quantity, for each further field", (), _CHECK)]


_TYPES: dict[object, type] = {Text: str, Box: str, Number: float, Switch: bool, Fields: dict}
OPTIONS = {"eos": Option("the equation of state (default: the run's own)")} | {
    name: replace(hint.__metadata__[0], type=_TYPES[hint.__origin__])
    for name, hint in RunOptions.__annotations__.items()
}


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
        if key == "region" and isinstance(value, tuple | list):
            value = ",".join(map(str, value))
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
        options[key] = Period.of(value, where + flag(key)) if key == "time" else value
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
