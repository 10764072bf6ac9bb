"""What a user may say about a run. Flags, config keys and keyword arguments share these names."""

import math
import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._core.config import VALID
from .._core.eos import EOS
from .._core.errors import InputError, suggestion
from .._core.text import groups, read_text
from .fields import parse_field

Options = dict[str, Any]


@dataclass(frozen=True)
class Option:
    """One option: text unless its type or choices say otherwise."""

    help: str
    type: type = str
    choices: tuple[str, ...] = ()
    only: str = ""  # The one command that has it as a flag


RECIPES = ("variable", "depth", "depth_as_dbar", "teos10", "mass", "thickness", "interface_height")
LAYERS = ("mass", "interface_height", "thickness", "depth_bounds", "depth")

OPTIONS = {
    "eos": Option("the fit, teos48 or teos75 (default: the run's own)"),
    "model": Option("whose conventions apply", choices=("mitgcm", "mom6", "mom5", "nemo", "cf")),
    "temperature": Option("the variable that holds temperature"),
    "salinity": Option("the variable that holds salinity"),
    "density": Option("the variable that holds in-situ density", only="validate"),
    "pressure": Option("the variable that holds sea pressure at cell centres", only="validate"),
    "depth": Option("the variable that holds the depth of cell centres"),
    "thickness": Option("the variable that holds layer thickness"),
    "mass": Option("the variable that holds layer mass per area"),
    "interface_height": Option("the variable that holds the height of the n + 1 interfaces"),
    "floor_depth": Option("the variable that holds the sea floor's depth", only="geopotential"),
    "surface_pressure": Option("the variable that holds the load on the sea", only="geopotential"),
    "mask": Option("the variable that is positive in wet cells"),
    "latitude": Option("the variable that holds latitude"),
    "longitude": Option("the variable that holds longitude"),
    "vertical_dim": Option("the vertical dimension"),
    "temperature_units": Option("its true units, such as K, where the label is wrong"),
    "salinity_units": Option("its true units, such as kg/kg"),
    "pressure_units": Option("its true units, such as Pa", only="validate"),
    "temperature_kind": Option("what the temperature is", choices=("conservative", "potential")),
    "salinity_kind": Option("what the salinity is", choices=("absolute", "practical")),
    "pressure_recipe": Option("how the model made pressure", choices=RECIPES, only="validate"),
    "layers": Option("what places the layers", choices=LAYERS, only="geopotential"),
    "rho0": Option("the model's reference density [kg/m3]", float),
    "gravity": Option("the model's gravity [m/s2]", float),
    "fill_value": Option("what temperature and salinity hold on land, if not declared", float),
    "time_mean": Option("the fields are time means, though not so labelled", bool, only="validate"),
    "fields": Option("variable = quantity, for each further field to check", dict, only="validate"),
}


def flag(name: str) -> str:
    """Return an option's flag."""
    return "--" + name.replace("_", "-")


def _checked(given: Mapping[str, Any], where: str) -> Options:
    options = {}
    for key, value in given.items():
        if key not in OPTIONS:
            raise InputError(f"{where}unknown key {key!r}; {suggestion(key, OPTIONS)}")
        option = OPTIONS[key]
        if value is None:
            continue
        if key == "eos":
            try:
                value = (value if isinstance(value, EOS) else EOS(value)).name
            except InputError as error:
                raise InputError(f"{where}{error}") from None
        elif option.type is float and not isinstance(value, bool | str | dict | list):
            value = float(value)
            if not math.isfinite(value) or (value <= 0 and key != "fill_value"):
                raise InputError(f"{where}{key} is {value}; it must be finite and positive")
        if not isinstance(value, option.type):
            kind = {str: "text", float: "a number", bool: "true or false", dict: "a table"}
            raise InputError(f"{where}{key} is {value!r}; it must be {kind[option.type]}")
        if isinstance(value, dict):
            value = {name: parse_field(f"{where}field {name!r}", x) for name, x in value.items()}
        if option.choices:
            value = str(value).strip().lower()
            if value not in option.choices:
                raise InputError(f"{where}{key} is {value!r}; {suggestion(value, option.choices)}")
        options[key] = value
    return options


def _read_namelist(path: str | os.PathLike[str]) -> str:
    """Return the name in &pyeos_nml, by the same grammar as eos_read_namelist."""
    found = groups(path, "pyeos_nml")
    if not found:
        raise InputError(f"{path}: it has no group &pyeos_nml; add &pyeos_nml eos = NAME /")
    words = [word for group in found for word in group if word != ","]
    if [word.lower() for word in words].count("eos") > 1:
        raise InputError(f"{path}: eos is set more than once in &pyeos_nml; keep one")
    if [word.lower() for word in words] in ([], ["eos", "="]):
        raise InputError(f"{path}: the group &pyeos_nml does not set eos")
    if len(words) != 3 or (words[0].lower(), words[1]) != ("eos", "="):
        raise InputError(f"{path}: &pyeos_nml must hold eos = NAME alone, not {' '.join(words)!r}")
    name = words[2].strip("'\"").strip()
    if not name.lower().startswith("teos"):
        raise InputError(f"{path}: unknown equation of state {name!r}")
    return name


def read_config(path: str | os.PathLike[str]) -> Options:
    """Return the options in a .toml file, or the fit that a namelist names."""
    if Path(path).suffix.lower() == ".toml":
        try:
            return _checked(tomllib.loads(read_text(path)), f"{path}: ")
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"{path}: this is not valid TOML; mend it: {error}") from None
    try:
        name = _read_namelist(path)
    except InputError as error:
        raise InputError(f"{error}; {VALID}") from None
    return _checked({"eos": name}, f"{path}: ")


def combine(config: str | os.PathLike[str] | None, given: Mapping[str, Any]) -> Options:
    """Return the options of a config file, with those given directly on top."""
    base, direct = read_config(config) if config is not None else {}, _checked(given, "")
    return {**base, **direct, "fields": {**base.get("fields", {}), **direct.get("fields", {})}}
