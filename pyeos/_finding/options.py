"""Declares and checks the options: what a user may say about a run.

Flags, config keys and keyword arguments share these names. Each option is declared once, in
`RunOptions`, where type checkers see it. The table `OPTIONS` is made from those declarations.
"""

import math
import os
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Annotated, Any, Protocol, TypedDict

from .._core import EOS, InputError, ModelEOS, suggestion
from .._core.arrays.containers import any_is_instance
from .._core.config import read_config
from .._files.variables.periods import Period, period_text
from .._ocean.density.equations import NAMES
from .._ocean.density.fields import SHORTHANDS, Meaning

# These are the checked options. An option that is not given is absent, except for "fields".
Options = dict[str, Any]

# The numbers that a field's table may give
_NUMBERS_OF_FIELD = "p_ref", "offset", "scale"
_MAX_NUMBER_OF_FIELD = 1e300  # This shuts out NaN, infinity and integers too large for a float.


@dataclass(frozen=True)
class Option:
    """What --help says of an option, and what values it takes."""

    help: str
    choices: tuple[str, ...] = ()  # The valid values, unless any is valid
    only_command: str = ""  # The one command that has this flag; empty if both commands have it
    type: type = str  # The type of the checked value


def _variable(what: str, *, only_command: str = "") -> Option:
    """Return an option whose value is the name of a variable."""
    return Option(f"the variable that holds {what}", only_command=only_command)


RECIPES = ("variable", "depth", "depth_as_dbar", "teos10", "mass", "thickness", "interface_height")
LAYERS = ("mass", "interface_height", "thickness", "depth_bounds", "depth", "pressure", "points")
_SURFACE_KINDS_HELP = (
    "whether the surface height is the top of the water (actual), the top plus the load as a "
    "height of water (corrected), or the corrected height less its global mean (dynamic)"
)
_VALIDATE, _GEOPOTENTIAL = "validate", "geopotential"


class DataArray(Protocol):
    """This stands for xarray's class, which is too slow to import for --help."""

    @property
    def dims(self) -> tuple[Hashable, ...]:
        """The names of its dimensions."""


# These are the types of the keyword arguments, where None means that an option is not given.
Text = str | None
Number = float | None
TextOrNumber = str | float | None
Dates = str | slice | None
Map = str | DataArray | None
Box = str | Sequence[float] | DataArray | Mapping[str, DataArray] | None
Switch = bool | None
Fields = Mapping[str, str | Mapping[str, Any]] | None
Tolerances = Mapping[str, float] | None


class RunOptions(TypedDict, total=False):
    """Every option but `eos`, with its type as a keyword argument and the help for its flag."""

    model: Annotated[Text, Option("the model that wrote the files")]
    temperature: Annotated[Text, _variable("temperature")]
    salinity: Annotated[TextOrNumber, _variable("salinity, or one number for all the water")]
    density: Annotated[Text, _variable("in-situ density", only_command=_VALIDATE)]
    pressure: Annotated[Text, _variable("sea pressure at cell centres")]
    depth: Annotated[Text, _variable("the depth of cell centres")]
    thickness: Annotated[Text, _variable("layer thickness")]
    mass: Annotated[Text, _variable("layer mass per area")]
    interface_height: Annotated[Text, _variable("the height of the n + 1 interfaces")]
    floor_depth: Annotated[Text, _variable("the sea floor's depth")]
    surface_height: Annotated[Text, _variable("the height of the free surface")]
    surface_pressure: Annotated[
        Text, _variable("the pressure of air and ice on the sea", only_command=_GEOPOTENTIAL)
    ]
    bottom_pressure: Annotated[
        Text, _variable("the model's own pressure at the floor", only_command=_GEOPOTENTIAL)
    ]
    ice_base: Annotated[Text, _variable("an ice shelf's draft at rest")]
    area: Annotated[Map, _variable("the area of each cell", only_command=_GEOPOTENTIAL)]
    region: Annotated[
        Box,
        Option(
            "take area means over a box W,E,S,N, or over each region of a mask",
            only_command=_GEOPOTENTIAL,
        ),
    ]
    time: Annotated[Dates, Option("read only the records of a period, such as 1993/2014")]
    mask: Annotated[Text, Option("the variable that is positive in wet cells")]
    latitude: Annotated[Text, _variable("latitude")]
    longitude: Annotated[Text, _variable("longitude")]
    vertical_dim: Annotated[Text, Option("the name of the vertical dimension")]
    temperature_units: Annotated[Text, Option("the temperature's units, if mislabelled, such as K")]
    salinity_units: Annotated[Text, Option("the salinity's units, if mislabelled, such as kg/kg")]
    pressure_units: Annotated[Text, Option("the pressure's units, if mislabelled, such as Pa")]
    density_units: Annotated[
        Text, Option("the densities' units, if mislabelled, such as kg/m3", only_command=_VALIDATE)
    ]
    temperature_kind: Annotated[
        Text,
        Option("the kind of temperature in the files", ("conservative", "potential", "in_situ")),
    ]
    salinity_kind: Annotated[
        Text, Option("the kind of salinity in the files", ("absolute", "practical", "preformed"))
    ]
    surface_height_kind: Annotated[
        Text,
        Option(_SURFACE_KINDS_HELP, ("actual", "corrected", "dynamic"), only_command=_GEOPOTENTIAL),
    ]
    surface_pressure_kind: Annotated[
        Text,
        Option(
            "whether the surface pressure omits one atmosphere (sea) or not (absolute)",
            ("sea", "absolute"),
            only_command=_GEOPOTENTIAL,
        ),
    ]
    keep_flagged: Annotated[
        Switch, Option("use samples that quality flags call bad", only_command=_GEOPOTENTIAL)
    ]
    pressure_recipe: Annotated[
        Text, Option("what the model computed its pressure from", RECIPES, only_command=_VALIDATE)
    ]
    layers: Annotated[
        Text,
        Option("the quantity that gives each layer's position", LAYERS, only_command=_GEOPOTENTIAL),
    ]
    reconstruction: Annotated[
        Text,
        Option(
            "how water varies within a layer (default: constant)",
            ("constant", "linear"),
            only_command=_GEOPOTENTIAL,
        ),
    ]
    salinity_anomaly: Annotated[
        Text,
        Option(
            "whether Practical Salinity gets the atlas's anomaly (default: atlas)",
            ("atlas", "none"),
            only_command=_GEOPOTENTIAL,
        ),
    ]
    coriolis: Annotated[
        TextOrNumber,
        Option(
            "the Coriolis parameter for currents, as a variable or a number [1/s]",
            only_command=_GEOPOTENTIAL,
        ),
    ]
    rho0: Annotated[Number, Option("the model's reference density [kg/m3]")]
    gravity: Annotated[Number, Option("the model's gravity [m/s2]")]
    fill_value: Annotated[
        Number, Option("the temperature and salinity of land, if the files do not declare it")
    ]
    time_mean: Annotated[
        Switch,
        Option("take the fields for time means, though not labelled so", only_command=_VALIDATE),
    ]
    fields: Annotated[
        Fields,
        Option(
            "further variables to check, each with the quantity that it holds",
            only_command=_VALIDATE,
        ),
    ]
    tolerance: Annotated[
        Tolerances,
        Option("add to a field's tolerance, in the report's units", only_command=_VALIDATE),
    ]


_CHECKED_TYPES: dict[object, type] = {
    Text: str,
    TextOrNumber: str,
    Dates: str,
    Map: str,
    Box: str,
    Number: float,
    Switch: bool,
    Fields: dict,
    Tolerances: dict,
}
_TYPES_IN_WORDS = {str: "text", float: "a number", bool: "true or false", dict: "a table"}

# An Annotated hint keeps its type in __origin__, and its Option in __metadata__.
OPTIONS = {"eos": Option("the equation of state (default: the run's own)")} | {
    name: replace(hint.__metadata__[0], type=_CHECKED_TYPES[hint.__origin__])
    for name, hint in RunOptions.__annotations__.items()
}


def flag(name: str) -> str:
    """Return an option's flag, such as --floor-depth for floor_depth."""
    return "--" + name.replace("_", "-")


def _checked(given: Mapping[str, Any], models: Collection[str], *, where: str) -> Options:
    """Return options in their checked form. `where` starts each error, to name a config file."""
    options = {}
    for key, value in given.items():
        if key not in OPTIONS:
            raise InputError(f"{where}unknown key {key!r}; {suggestion(key, OPTIONS)}")
        option = OPTIONS[key]
        if value is None:
            continue
        if key in ("area", "region") and _holds_maps(key, value):
            options[key] = value  # It can be checked only against the run.
            continue
        if key == "time" and isinstance(value, slice):
            value = period_text(value, flag(key))
        if key == "region" and isinstance(value, tuple | list):
            value = ",".join(map(str, value))
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if key in ("salinity", "coriolis") and is_number:
            value = repr(float(value))
        if key == "eos":
            value = _equation_name(value, where)
        # float() would take true or "9.8" as a number, so such values are left for the type check.
        elif option.type is float and not isinstance(value, bool | str | dict | list):
            value = _number(key, value, where)
        if not isinstance(value, option.type):
            wanted = _TYPES_IN_WORDS[option.type]
            raise InputError(f"{where}{key} is {value!r}; it must be {wanted}")
        if isinstance(value, dict) and key == "tolerance":
            value = {name: _tolerance(name, size, where) for name, size in value.items()}
        elif isinstance(value, dict):
            value = {
                name: _field_meaning(description, f"{where}field {name!r}")
                for name, description in value.items()
            }
        if choices := models if key == "model" else option.choices:
            value = str(value).strip().lower().replace("-", "_")
            if value not in choices:
                raise InputError(f"{where}{key} is {value!r}; {suggestion(value, choices)}")
        options[key] = Period.of(value, where + flag(key)) if key == "time" else value
    return options


def is_data_array(value: Any) -> bool:
    """Return whether an option's value is a DataArray."""
    return any_is_instance("xarray", "DataArray", [value])


def _holds_maps(key: str, value: Any) -> bool:
    """Return whether a value is a DataArray or, for regions, some DataArrays by their names."""
    arrays = value.values() if key == "region" and isinstance(value, Mapping) else [value]
    return all(map(is_data_array, arrays))


def _number(key: str, value: Any, where: str) -> float:
    """Return an option's value as a finite float. Only a fill value may be 0 or negative."""
    try:
        number = float(value)
    except (TypeError, OverflowError):
        raise InputError(f"{where}{key} is {value!r}; it must be a number") from None
    if not math.isfinite(number) or (number <= 0 and key != "fill_value"):
        raise InputError(f"{where}{key} is {number}; it must be finite and positive")
    return number


def _tolerance(name: str, size: Any, where: str) -> float:
    """Return what is added to a field's tolerance. A flag gives it as text."""
    try:
        number = math.nan if isinstance(size, bool) else float(size)
    except (TypeError, ValueError, OverflowError):
        number = math.nan  # NaN fails the comparison below.
    if not 0 <= number < math.inf:
        raise InputError(f"{where}the tolerance of {name!r} is {size!r}; give a number, 0 or more")
    return number


def _equation_name(value: object, where: str) -> str:
    """Return the name of an equation that is given as an object, by name, or as 48 or 75."""
    name = value.name if isinstance(value, EOS | ModelEOS) else str(value).strip().lower()
    name = f"teos{name}" if f"teos{name}" in NAMES else name
    if name not in NAMES:
        fits_first = dict.fromkeys(["teos48", "teos75", *NAMES])
        valid = ", ".join(map(repr, fits_first))
        raise InputError(f"{where}unknown equation of state {value!r}; valid names: {valid}")
    return name


def _field_meaning(description: Any, where: str) -> Meaning:
    """Return the meaning of a field that is described by a quantity's name, or by a table."""
    table = dict(description) if isinstance(description, Mapping) else {"quantity": description}
    quantity = str(table.pop("quantity", "rho"))
    if quantity not in SHORTHANDS:
        raise InputError(f"{where}: no quantity {quantity!r}; {suggestion(quantity, SHORTHANDS)}")
    for key, value in table.items():
        if key not in _NUMBERS_OF_FIELD:
            valid_keys = [*_NUMBERS_OF_FIELD, "quantity"]
            raise InputError(f"{where}: unknown key {key!r}; {suggestion(key, valid_keys)}")
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not (is_number and abs(value) < _MAX_NUMBER_OF_FIELD):
            raise InputError(f"{where}: {key} is {value!r}; it must be a number")
    if table.get("scale") == 0:
        raise InputError(f"{where}: scale is 0; leave it out, or give the true factor")
    return replace(SHORTHANDS[quantity], **table)


def checked_options(
    config: str | os.PathLike[str] | None, given: Mapping[str, Any], models: Collection[str]
) -> Options:
    """Return the checked options of a config file, overruled by the options given directly.

    Their tables of fields and of tolerances are merged. `models` has the valid values of "model".
    """
    from_config = {}
    if config is not None:
        from_config = _checked(read_config(config), models, where=f"{config}: ")
    direct = _checked(given, models, where="")
    fields = {**from_config.get("fields", {}), **direct.get("fields", {})}
    tolerances = {**from_config.get("tolerance", {}), **direct.get("tolerance", {})}
    merged = {**from_config, **direct, "fields": fields}
    return merged | {"tolerance": tolerances} if tolerances else merged
