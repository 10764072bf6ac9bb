"""The stand-ins for what gives the water its weight: its kinds, gravity and the equation."""

from collections.abc import Iterator

from ..._ocean.columns.resting import Resting
from ..._ocean.density.equations import Linear, Simplified
from ..._ocean.evidence import StandIn
from ..._ocean.run import Column, Run
from ..._ocean.water.kinds import KIND_NAMES
from ..variables.files import Files
from .surface import SIZE_OF_SURFACE_IN_ANOMALIES

# These sizes follow from Practical Salinity being 0.165 below Absolute Salinity, and from in-situ
# temperature being up to 0.4 K above Conservative Temperature.
_SIZE_OF_WRONG_SALINITY = "1.2 m2/s2, or 0.12 m or dbar, for each 1000 dbar"
_SIZE_OF_WRONG_GUESS = {
    "absolute": f"{_SIZE_OF_WRONG_SALINITY}, if it is Practical",
    "practical": f"{_SIZE_OF_WRONG_SALINITY}, if it is Absolute",
    "conservative": "0.03 m2/s2 over 4000 dbar if it is potential, or 1 m2/s2 if it is in-situ",
}
_SIZE_OF_ANOMALY = "up to 1 m2/s2, or 0.1 m or dbar, in a deep column"


def of_water(files: Files, run: Run) -> Iterator[StandIn]:
    water = run.water
    for role in water.guessed:
        name, kind = getattr(water, role).name, getattr(water, f"{role}_kind")
        kind = "practical" if kind == "scaled" else kind
        yield StandIn(
            "water",
            f"It is a guess that {name!r} is {KIND_NAMES[kind]}: nothing in the files says",
            _SIZE_OF_WRONG_GUESS[kind],
            f"Pass --{role}-kind",
        )
    is_chosen = {"salinity", "salinity_kind", "salinity_anomaly"} & files.options.keys()
    if water.salinity_kind == "preformed" and run.physics.input_kinds and not is_chosen:
        yield StandIn(
            "salinity anomaly",
            f"{water.salinity.name!r} is Preformed Salinity, and the model's own anomaly is not "
            "in the files",
            _SIZE_OF_ANOMALY,
            "Add the model's Absolute Salinity, or choose with --salinity-anomaly",
        )


def of_parameters(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield the defaults that stand in for the run's parameters, if those are not found."""
    if run.physics.selected:
        return
    parts, water = files.conventions.set_by_parameters, run.water
    unknown = f"The run's parameters are unknown ({run.physics.evidence.source})"
    # A salinity is taken for Absolute only if its name or its label says so.
    is_default = water.salinity_kind in ("practical", "scaled") and not water.is_salinity_fixed
    if "water" in parts and is_default and "salinity_kind" not in files.options:
        yield StandIn(
            "water",
            f"{unknown}, so {water.salinity.name!r} is taken for Practical Salinity",
            _SIZE_OF_WRONG_GUESS["practical"],
            "Add the parameters, or pass --salinity-kind and --temperature-kind",
        )
    if "gravity" in parts and run.gravity and "gravity" not in files.options:
        yield StandIn(
            "gravity",
            f"{unknown}, so gravity is taken for {run.gravity.evidence.value}",
            "0.1% if the run had 0.01 m/s2 more or less",
            "Add the parameters, or pass --gravity",
        )
    if not (isinstance(column := run.column, Column) and column.surface):
        return
    uses_rho0 = column.load and (column.load.uses_rho0 or column.surface.corrected_for)
    if "rho0" in parts and uses_rho0 and run.rho0 and "rho0" not in files.options:
        yield StandIn(
            "load" if column.surface.corrected_for is None else "surface",
            f"{unknown}, so the load is related to the surface by a rho0 of "
            f"{run.rho0.evidence.value}",
            "up to 3% of the load",
            "Add the parameters, or pass --rho0",
        )
    if "stretching" in parts and isinstance(column.vertical, Resting):
        yield StandIn(
            "stretching",
            f"{unknown}, so nothing says whether the sea surface moves all layers or only the top",
            "the surface's height, about 1 m",
            "Add the parameters",
            size_in_anomalies=SIZE_OF_SURFACE_IN_ANOMALIES,
        )


def of_position(files: Files, run: Run) -> Iterator[StandIn]:
    position, options = run.position, files.options
    if position.is_cartesian:
        return
    if not (position.latitude or run.gravity or "latitude" in options):
        yield StandIn(
            "gravity",
            "No latitude is found, so gravity is the ocean's mean",
            "up to 0.4%",
            "Name a --latitude, or pass --gravity",
        )
    absent = [
        role
        for role in ("latitude", "longitude")
        if not getattr(position, role) and role not in options
    ]
    if absent and run.water.salinity_kind in ("practical", "preformed"):
        yield StandIn(
            "salinity anomaly",
            f"No {' or '.join(absent)} is found, so Absolute Salinity lacks its anomaly",
            _SIZE_OF_ANOMALY,
            "Add the grid's file, or pass --salinity-anomaly none",
        )


def of_equation(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield the ways in which TEOS-10 stands in for the density that drove the model."""
    physics, position = run.physics, run.position
    own = physics.equations[0] if physics.selected and physics.equations else None
    if isinstance(own, Linear | Simplified):
        kind = "linear" if isinstance(own, Linear) else "simplified"
        yield StandIn(
            "equation",
            f"The run's equation of state is {kind}, and TEOS-10 stands in for it",
            "tens of per cent from the model's own",
            "For the model's own, sum the density that it wrote",
        )
    uses_atlas = run.water.salinity_kind == "practical" and position.latitude and position.longitude
    is_chosen = "salinity_anomaly" in files.options
    if uses_atlas and files.conventions.writes_eos_inputs and not is_chosen:
        yield StandIn(
            "atlas",
            "Absolute Salinity has the atlas's anomaly, which the model's own density lacked",
            "a few mm/s from the model's own",
            "The anomaly gives even a resting ocean such currents; pass --salinity-anomaly none",
        )
