"""The output variables of `geopotential`, with one record for each.

To add a variable, add its record to `VARIABLES`, with the function that computes it. The command,
the lazy Dataset, their attributes and ``--help`` all follow from the records. Because ``--help``
imports this module, it must import nothing that is slow to load.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..._core import Array
from ..._core.arrays.names import attributes
from ..._ocean.water.constants import MEAN_GRAVITY

if TYPE_CHECKING:
    from ..integrals.integrals import Integrals

# "layers" are the files' own cells or samples, and "levels" are the pressure surfaces of --levels.
Location = Literal["interfaces", "layers", "columns", "levels"]
# What a variable is measured from, which decides what its attribute "comment" says.
Origin = Literal["sea_level", "reference_state", "flow_at_p_ref", "baseline"]
# What a result is, which decides the parts of a run on which it depends; see `dependence.py`.
Kind = Literal[
    "salinity", "temperature", "height", "geopotential", "pressure", "bottom pressure", "potential",
    "anomaly", "velocity", "surface change", "budget", "mark",
]  # fmt: skip

_MONTGOMERY_CAVEAT = (
    "Its slope along a layer is the pressure force only if the layer's water is uniform, as in an "
    "isopycnal model. On other layers, take the slope of geopotential on pressure surfaces."
)


@dataclass(frozen=True, kw_only=True)
class OutputVariable:
    """One output variable. Its functions take the `Integrals` of some columns."""

    name: str
    kind: Kind
    meaning: str  # One line for the docs
    cf: Mapping[str, str]  # The attributes units, long_name, and standard_name if CF has one
    bare_long_name: str = ""  # If long_name says where the variable lies: the name without that
    origin: Origin | None = None
    in_layers: Location | None = None  # Its location in layers, or None if layers lack it
    in_profiles: bool = False  # Whether profiles have the variable, at their samples
    is_default: bool = False
    has_mean: bool = False  # Whether the value at the top of each column gets an area mean
    is_velocity: bool = False  # If so, `Currents` computes it from a whole block, on levels alone
    is_of_budget: bool = False  # If so, `Budget` computes it
    # `compute` gives the values at the variable's location. The two others are optional:
    # `on_levels` gives them at some pressures [dbar], which lets the variable go with --levels, and
    # `quick_top` gives the value at the top of each column sooner than `compute` would.
    compute: Callable[[Integrals], Array] | None = None
    on_levels: Callable[[Integrals, Array], Array] | None = None
    quick_top: Callable[[Integrals], Array] | None = None

    @property
    def mean_name(self) -> str:
        """The name of the variable's area mean."""
        return f"{self.name}_mean"

    @property
    def calls_for_means(self) -> bool:
        """Whether a user who names this variable is also asking for area means."""
        return self.has_mean and not self.is_default

    @property
    def quantity(self) -> str:
        """The long name, without any words about where the variable lies."""
        return self.bare_long_name or self.cf["long_name"]

    def location(self, at_points: bool, on_levels: bool) -> Location | None:
        """Return where the variable lies in a result, or None if such a result cannot have it."""
        location = self.in_layers
        if at_points:
            location = "layers" if self.in_profiles else None
        if not on_levels or location == "columns":
            return location
        return "levels" if self.on_levels or self.is_velocity else None

    def values(self, columns: Integrals, only_top: bool) -> Array:
        """Return the variable throughout some columns, or only at the top of each."""
        if only_top and self.quick_top:
            return self.quick_top(columns)
        assert self.compute
        values = self.compute(columns)
        return columns.state.span.at_top(values) if only_top and values.ndim > 1 else values

    def attributes(self, location: Location, comments: Mapping[Origin, str]) -> dict[str, str]:
        """Return the CF attributes at a location, given a result's comment for each origin."""
        attrs = dict(self.cf)
        if location in ("layers", "levels"):
            attrs["long_name"] = self.quantity
        elif location == "columns" and self.in_layers != "columns":
            attrs["long_name"] = f"{self.quantity} at the top of each column"
        if self.origin and self.origin in comments:
            attrs["comment"] = f"{attrs.get('comment', '')} {comments[self.origin]}".strip()
        return attrs

    def attributes_of_mean(self, comments: Mapping[Origin, str]) -> dict[str, dict[str, str]]:
        """Return the CF attributes of the area mean and of its coverage, by their names."""
        at_top, coverage = self.attributes("columns", comments), coverage_name(self.mean_name)
        of_mean = {
            "long_name": f"area mean of {at_top['long_name']}",
            "cell_methods": "area: mean",
            "ancillary_variables": coverage,
        }
        of_coverage = {
            "units": "1",
            "long_name": f"share of the sea's area in the mean of {at_top['long_name']}",
        }
        return {self.mean_name: at_top | of_mean, coverage: of_coverage}


def attributes_of_correction(comments: Mapping[Origin, str]) -> dict[str, dict[str, str]]:
    """Return the CF attributes of the Boussinesq correction and of its coverage, by their names."""
    of_mean, of_coverage = output_variable("steric_height").attributes_of_mean(comments).values()
    of_mean = of_mean | {
        "long_name": "global steric rise, which a Boussinesq model's surface lacks",
        "ancillary_variables": coverage_name(BOUSSINESQ_CORRECTION),
        "comment": f"{comments['baseline']}. If the files hold the whole ocean, add this to both "
        "surface_height_change and manometric_height, to conserve mass",
    }
    return {BOUSSINESQ_CORRECTION: of_mean, coverage_name(BOUSSINESQ_CORRECTION): of_coverage}


def coverage_name(mean_name: str) -> str:
    """Return the name of the share of the sea's area that a mean covers."""
    return f"{mean_name}_coverage"


def _montgomery_potential(columns: Integrals) -> Array:
    """Return geopotential plus dynamic enthalpy, which are taken at the top of each layer."""
    state = columns.state
    enthalpy = state.eos.dynamic_enthalpy(state.sa, state.ct, state.pressure[:-1])
    return np.asarray(state.geopotential[:-1] + enthalpy)


# A result has its default variables in this order.
VARIABLES = [
    OutputVariable(
        name="geopotential",
        kind="geopotential",
        meaning="Gravitational potential energy per unit mass, which is zero at sea level",
        cf=attributes("geopotential"),
        bare_long_name="geopotential",
        origin="sea_level",
        in_layers="interfaces",
        in_profiles=True,
        is_default=True,
        compute=lambda columns: columns.geopotential,
        on_levels=lambda columns, p: columns.geopotential_at(p),
    ),
    OutputVariable(
        name="interface_pressure",
        kind="pressure",
        meaning="Sea pressure at the interfaces between layers",
        cf=attributes("interface_pressure"),
        bare_long_name="sea pressure",
        in_layers="interfaces",
        is_default=True,
        compute=lambda columns: columns.pressure,
    ),
    OutputVariable(
        name="interface_height",
        kind="height",
        meaning="Height of the interfaces between layers, positive up",
        cf=attributes("interface_height"),
        bare_long_name="height",
        origin="sea_level",
        in_layers="interfaces",
        is_default=True,
        compute=lambda columns: columns.state.height,
    ),
    OutputVariable(
        name="p",
        kind="pressure",
        meaning="Sea pressure of each sample of a profile",
        cf=attributes("p"),
        in_profiles=True,
        is_default=True,
        compute=lambda columns: columns.pressure,
    ),
    OutputVariable(
        name="z",
        kind="height",
        meaning="Height of each sample or pressure surface, positive up",
        cf=attributes("z"),
        origin="sea_level",
        in_profiles=True,
        is_default=True,
        compute=lambda columns: columns.state.gravity.height(columns.geopotential),
        on_levels=lambda columns, p: columns.state.gravity.height(columns.geopotential_at(p)),
    ),
    OutputVariable(
        name="dynamic_height",
        kind="anomaly",
        meaning="Specific volume less that of the reference state, integrated over pressure",
        cf=attributes("dynamic_height"),
        origin="reference_state",
        in_layers="interfaces",
        in_profiles=True,
        is_default=True,
        compute=lambda columns: columns.anomaly("dynamic_height"),
        on_levels=lambda columns, p: columns.anomaly_at("dynamic_height", p),
        quick_top=lambda columns: columns.anomaly_at_top("dynamic_height"),
    ),
    OutputVariable(
        name="steric_height",
        kind="anomaly",
        meaning=f"Dynamic height divided by a gravity of {MEAN_GRAVITY} m/s2",
        cf=attributes("steric_height"),
        origin="reference_state",
        in_layers="interfaces",
        in_profiles=True,
        is_default=True,
        has_mean=True,
        compute=lambda columns: columns.anomaly("dynamic_height") / MEAN_GRAVITY,
        on_levels=lambda columns, p: columns.anomaly_at("dynamic_height", p) / MEAN_GRAVITY,
        quick_top=lambda columns: columns.anomaly_at_top("dynamic_height") / MEAN_GRAVITY,
    ),
    OutputVariable(
        name="montgomery_potential",
        kind="potential",
        meaning="Geopotential plus dynamic enthalpy, which is uniform within a layer",
        cf=attributes("montgomery_potential") | {"comment": _MONTGOMERY_CAVEAT},
        origin="sea_level",
        in_layers="layers",
        is_default=True,
        compute=_montgomery_potential,
    ),
    OutputVariable(
        name="thermosteric_height",
        kind="anomaly",
        meaning="Steric height with salinity held at that of the reference state",
        cf=attributes("thermosteric_height"),
        origin="reference_state",
        in_layers="interfaces",
        in_profiles=True,
        has_mean=True,
        compute=lambda columns: columns.anomaly("thermosteric_height"),
        on_levels=lambda columns, p: columns.anomaly_at("thermosteric_height", p),
        quick_top=lambda columns: columns.anomaly_at_top("thermosteric_height"),
    ),
    OutputVariable(
        name="halosteric_height",
        kind="anomaly",
        meaning="Steric height with temperature held at that of the reference state",
        cf=attributes("halosteric_height"),
        origin="reference_state",
        in_layers="interfaces",
        in_profiles=True,
        has_mean=True,
        compute=lambda columns: columns.anomaly("halosteric_height"),
        on_levels=lambda columns, p: columns.anomaly_at("halosteric_height", p),
        quick_top=lambda columns: columns.anomaly_at_top("halosteric_height"),
    ),
    OutputVariable(
        name="bottom_pressure",
        kind="bottom pressure",
        meaning="Sea pressure at the floor, with any load on the surface",
        cf={
            "units": "dbar",
            "long_name": "sea pressure at the floor",
            "standard_name": "sea_water_pressure_at_sea_floor",
        },
        bare_long_name="sea pressure",
        in_layers="columns",
        has_mean=True,
        compute=lambda columns: columns.bottom_pressure,
    ),
    OutputVariable(
        name="surface_height_change",
        kind="surface change",
        meaning="Height of the top of the water, less that of the reference state",
        cf={"units": "m", "long_name": "change of the height of the sea surface"},
        origin="baseline",
        in_layers="columns",
        has_mean=True,
        is_of_budget=True,
    ),
    OutputVariable(
        name="manometric_height",
        kind="budget",
        meaning="The part of that change which is from the column's mass",
        cf={"units": "m", "long_name": "manometric height"},
        origin="baseline",
        in_layers="columns",
        has_mean=True,
        is_of_budget=True,
    ),
    OutputVariable(
        name="budget_residual",
        kind="budget",
        meaning="That change, less steric and manometric height",
        cf={"units": "m", "long_name": "residual of the budget of sea level"},
        origin="baseline",
        in_layers="columns",
        has_mean=True,
        is_of_budget=True,
    ),
    OutputVariable(
        name="u_geostrophic",
        kind="velocity",
        meaning="Eastward geostrophic velocity: absolute, or relative to the flow at any p_ref",
        cf={
            "units": "m s-1",
            "long_name": "eastward geostrophic velocity",
            "standard_name": "geostrophic_eastward_sea_water_velocity",
        },
        origin="flow_at_p_ref",
        is_velocity=True,
    ),
    OutputVariable(
        name="v_geostrophic",
        kind="velocity",
        meaning="Northward geostrophic velocity: absolute, or relative to the flow at any p_ref",
        cf={
            "units": "m s-1",
            "long_name": "northward geostrophic velocity",
            "standard_name": "geostrophic_northward_sea_water_velocity",
        },
        origin="flow_at_p_ref",
        is_velocity=True,
    ),
    OutputVariable(
        name="one_sided_differences",
        kind="mark",
        meaning="Along how many of the two grid lines velocity is from a one-sided difference",
        cf={"units": "1", "long_name": "number of one-sided differences in geostrophic velocity"},
        is_velocity=True,
    ),
]
VELOCITY_COMPONENTS = "u_geostrophic", "v_geostrophic"
# Each of these names stands for several variables.
GROUPS = {
    "geostrophic_velocity": (*VELOCITY_COMPONENTS, "one_sided_differences"),
    "sea_level_budget": (
        "surface_height_change",
        "steric_height",
        "manometric_height",
        "budget_residual",
    ),
}
BOUSSINESQ_CORRECTION = "boussinesq_correction"  # The mean of steric height over the whole sea


def output_variable(name: str) -> OutputVariable:
    """Return the record of a variable."""
    return next(variable for variable in VARIABLES if variable.name == name)


def available_variables(at_points: bool, on_levels: bool) -> list[OutputVariable]:
    """Return the variables that a result can have. Those with one value in a column come last."""
    available = [variable for variable in VARIABLES if variable.location(at_points, on_levels)]
    return sorted(
        available, key=lambda variable: variable.location(at_points, on_levels) == "columns"
    )
