"""Finds the derived variables: N2, hydrostatic pressure, geopotential and a second temperature.

A model's module has a table with a `Rule` for each of its own. In any run, a temperature that is
labelled as another kind than the water's is one too. A variable whose formula is not known for this
run, or whose inputs are not written, is listed as unchecked with the reason.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from ..._blocks.parts import with_variables
from ..._core import Array, Conversion, InputError, MissingDataError, conversion, is_unit_of
from ..._core.model_eos import TemperatureKind
from ..._files.series.streams import streams
from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.density.fields import Field
from ..._ocean.derived.formula import Derived, Formula
from ..._ocean.derived.temperature import Converted
from ..._ocean.water.water import KELVIN_RANGE, Water
from ..variables.candidates import variables_called
from ..variables.files import Files
from ..variables.rivals import is_statistic
from .level_pairing import around_cells, at_tops_of_cells, doubt_of_pairing

_LABELS_OF_TEMPERATURE: dict[TemperatureKind, tuple[str, ...]] = {
    "conservative": ("sea_water_conservative_temperature", "bigthetao"),
    "potential": ("sea_water_potential_temperature", "thetao"),
}
_UNKNOWN_CONVERSION = "the files do not say how it was converted"
# Conversions in use differ by less than this: by their fit, their scale of temperature, and the
# kind of salinity that they are given, each of which is worth up to 0.01 K.
_SPREAD_OF_CONVERSIONS = 0.05  # [K]
_DEGC_FROM_KELVIN = Conversion(plus=-273.15)


class Rule(NamedTuple):
    """How a model makes one variable."""

    # This is called only if the variable is in the files. It raises MissingDataError, with a reason
    # that can follow "is not checked:", if the run has another formula or lacks an input.
    formula: Callable[[], Formula]
    doubt: str = ""  # See `Derived`.
    units: str = ""  # The units of a pressure whose label is lost
    largest_doubtful_error: float = inf  # See `Derived`.


class FoundDerived(NamedTuple):
    """The derived variables of one stream."""

    checkable: tuple[Derived, ...] = ()
    why_unchecked: tuple[str, ...] = ()  # A sentence for each other variable


def require(condition: object, why_not: str) -> None:
    """Leave a variable unchecked, for the reason `why_not`, unless a condition holds."""
    if not condition:
        raise MissingDataError(why_not)


def written_density(files: Files, name: str) -> Stored:
    """Return the variable that a model sums to a pressure [kg/m3]."""
    require(name in files.catalog.variables, f"it follows from {name}; write that too")
    stored = replace(files.variable(name, needs_all_dims=True), has_valid_range=False)
    units = files.options.get("density_units", stored.text("units"))
    if is_unit_of(units, "density"):
        return replace(stored, convert=conversion(units, "density", stored.label))
    return stored


def first_snapshots(files: Files) -> Stored | None:
    """Return a flag for the snapshots that may be the initial state of a run or of a restart.

    They are the first record of each file that has several, and the first of all.
    """
    if len(files.times) != 1 or files.lead.averaged:
        return None
    axis = files.lead.axis(files.times[0])
    starts = np.array(axis.edges[:-1])[np.diff(axis.edges) > 1]
    return Stored.of("first", files.times, np.isin(axis.picks, [0, *starts]), path="")


def rules_in_files(files: Files, water: Water, rules: Mapping[str, Rule]) -> dict[str, Rule]:
    """Return the rules of the variables that the output holds, the model's and those by labels."""
    if files.needs_layers or files.is_restart:
        return {}
    sources = files.catalog.variables
    return {
        name: rule
        for name, rule in (_rules_by_labels(files, water) | dict(rules)).items()
        if name != water.temperature.name
        and not all(source.is_restart for source in sources.get(name, ()))
    }


def _rules_by_labels(files: Files, water: Water) -> dict[str, Rule]:
    """Return a rule for each temperature whose label is of another kind than the water's label."""
    by_kind = {
        kind: [name for label in labels for name in variables_called(files.catalog, label)]
        for kind, labels in _LABELS_OF_TEMPERATURE.items()
    }
    # Some models call their temperature potential whatever it is, and then its copies too.
    same_kind = by_kind.pop(water.temperature_kind, [])
    if water.temperature.name not in same_kind:
        return {}
    ((kind, names),) = by_kind.items()
    return {
        name: Rule(
            lambda: Converted(kind),
            _UNKNOWN_CONVERSION,
            largest_doubtful_error=_SPREAD_OF_CONVERSIONS,
        )
        for name in names
        if name not in same_kind
        and not is_statistic(files.catalog, name)
        and len(files.catalog.entry(name).dims) >= len(water.temperature.axes)
    }


def find_derived(
    files: Files, water: Water, rules: Mapping[str, Rule], fields: Sequence[Field]
) -> FoundDerived:
    """Return the variables of some `rules_in_files`, unless the user has made them `fields`."""
    checkable, why_unchecked = [], []
    positions: dict[str, Array | None] = {}
    for name, rule in rules.items():
        if any(field.name == name for field in fields):
            continue
        try:
            formula = rule.formula()
            if isinstance(formula, Converted) and formula.kind == water.temperature_kind:
                continue  # It is only a copy.
            variable = _variable(files, water, name, formula, rule.units)
            if formula.place == "interfaces":
                variable = around_cells(files, variable, positions)
        except InputError as error:
            why_unchecked.append(f"{name} is not checked: {error}.")
            continue
        formula = with_variables(formula, partial(_read_with_its_field, fields))
        source = "its label" if rule.doubt == _UNKNOWN_CONVERSION else "the model's rule"
        tolerance = files.options.get("tolerance", {}).get(name, 0.0)
        pairing_doubt = "" if formula.place == "levels" else doubt_of_pairing(files, variable)
        checkable.append(
            Derived(
                variable,
                formula,
                source,
                doubt=rule.doubt or pairing_doubt,
                added_tolerance=tolerance,
                largest_doubtful_error=rule.largest_doubtful_error,
                wrong_label=_wrong_label(variable, water) if isinstance(formula, Converted) else "",
            )
        )
    return FoundDerived(tuple(checkable), tuple(why_unchecked))


def _wrong_label(second: Stored, water: Water) -> str:
    """Return a sentence if a second temperature's units take kelvin for degC, or the reverse."""
    units, carried = second.text("units"), water.temperature
    # A label that the run's own temperature shares has been settled with that temperature.
    is_settled = (units, second.convert) == (carried.text("units"), carried.convert)
    if is_settled or not (units and is_unit_of(units, "temperature")):
        return ""
    is_in_kelvin = bool(second.convert.plus)
    if is_in_kelvin == bool(conversion(units, "temperature", second.label).plus):
        return ""
    found = "kelvin" if is_in_kelvin else "degC"
    return f"{second.name} is labelled {units}, but its values are in {found}, and were checked so."


def _read_with_its_field(fields: Sequence[Field], stored: Stored) -> Stored:
    """Return a formula's input under the key of any field that it is, so that it is read once."""
    keys = (field.variable.key for field in fields if field.name == stored.name)
    return stored if stored.has_valid_range else replace(stored, key=next(keys, stored.key))


def _at_tops(files: Files, name: str) -> Stored:
    """Return a variable that has a value at the top of each cell, on a dimension of any name."""
    frame, vertical, errors = files.frame, files.require_vertical(), []
    sources = [source for source in files.catalog.variables[name] if not source.is_restart]
    for stream in streams(name, sources, frame.dimensions.is_time, static=False):
        stored = frame.with_lead_dims(stream.stored)
        if vertical not in stored.sizes:
            own_dims = [dim for dim in stored.sizes if dim not in files.lead.sizes]
            stored = stored.rename(dict.fromkeys(own_dims[:1], vertical))
        try:
            stored = at_tops_of_cells(files, stored)
            return frame.align(stored, needs_all_dims=True, free_dim=vertical)
        except MissingDataError as error:
            errors.append(error)
    raise errors[0] if errors else MissingDataError("it holds no record")


def _variable(files: Files, water: Water, name: str, formula: Formula, units: str) -> Stored:
    """Return a variable on the grid and in its quantity's units, or raise why it is unchecked."""
    if formula.of_pairs:
        require(files.grid.levels > 1, "it needs two levels or more")
    if formula.place == "tops":
        stored = _at_tops(files, name)
    elif formula.place == "interfaces":
        stored = files.variable(name, on_interfaces=True)
    else:
        stored = files.variable(name, needs_all_dims=True)
    require(
        stored.averaged == water.temperature.averaged,
        f"only one of it and {water.temperature.name} is a time mean",
    )
    # A daily and a monthly mean may bear the same time, but then one series is the longer.
    for dim in files.times if stored.averaged else ():
        record_counts = {x.axis(dim).edges[-1] for x in (stored, files.lead) if dim in x.sizes}
        require(
            len(record_counts) == 1, f"its means may be of other periods than {files.lead.name}"
        )
    # A wrong value may lie outside the valid range, and must still be checked.
    stored = replace(stored, has_valid_range=False)
    if isinstance(formula, Converted):
        require(
            not {"temperature_kind", "salinity_kind"} & files.options.keys(),
            "the options overrule the kinds of the water from which it was converted",
        )
        # Some models label kelvin as degC, so the values decide where there are any.
        sample = sample_values(stored)
        if ((sample > KELVIN_RANGE.low) & (sample < KELVIN_RANGE.high)).any():
            return replace(stored, convert=_DEGC_FROM_KELVIN)
        return stored if sample.any() else replace(stored, convert=water.temperature.convert)
    if units:
        label = stored.text("units")
        units = label if is_unit_of(label, "pressure") else units
        return replace(stored, convert=conversion(units, "pressure", stored.label))
    return stored
