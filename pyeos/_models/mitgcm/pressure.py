"""The pressure that MITgcm gives its equation of state, by selectP_inEOS_Zc."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, Conversion, InputError, MissingDataError
from ..._files.series.window import load
from ..._files.variables.coding import Precision
from ..._files.variables.namelist import Group
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._finding.water.recipes import Recipes
from ..._ocean.density.pressure import (
    ByRecord,
    FromDepth,
    Recipe,
    StoredPressure,
    recipe_evidence,
    to_centres,
)
from ..._ocean.evidence import or_error, or_raise
from ..._ocean.run import FOR_DENSITY
from ..._ocean.water.constants import PA_PER_DBAR

_DYNAMIC_BY_DEFAULT = ("JMD95P", "UNESCO", "MDJWF", "TEOS10")
_LARGEST_LOAD = 5.0  # Of the sea surface's height, the atmosphere and sea ice [dbar]
_LIGHTER_ABOVE = 5.0  # The most by which displaced water differs from that under the ice [kg/m3]
_LARGEST_POTENTIAL = 4096.0  # Above any PHIHYD, so its rounding bounds theirs [m2/s2]
_ANOMALY = 1.1  # The reference pressure is at most this many times the true one
IN_PASCAL = Conversion(over=PA_PER_DBAR)


@dataclass(frozen=True)
class FromDensity(Recipe):
    """The reference pressure, plus the weight of RHOAnoma as integr_GeoPot sums it."""

    whole_columns = True
    reference: FromDepth
    anomaly: Stored
    thickness: Stored | None  # For the finite-volume form

    def compute(self, block: Block, wet: Array) -> Array:
        anomaly = np.nan_to_num(np.where(wet, block[self.anomaly], 0))
        if self.thickness is not None:
            mass = to_centres(anomaly * block[self.thickness], wet)
        else:
            spacing = np.diff(self.reference.depth.depth(block), axis=0, prepend=0)
            mass = np.cumsum((anomaly - np.diff(anomaly, axis=0, prepend=0) / 2) * spacing, 0)
        assert self.reference.gravity
        weight = self.reference.gravity.value / PA_PER_DBAR * mass
        return np.asarray(self.reference.compute(block, wet) + weight)

    @property
    def precision(self) -> Precision:
        return self.reference.precision

    def lag(self, block: Block, wet: Array) -> Array:
        """Return the largest load. An ice shelf's is the anomaly of the water that it displaces."""
        is_under_ice = ~wet[0] & wet.any(0)
        anomaly = abs(np.where(wet, block[self.anomaly], 0))
        top = wet.argmax(0)[None]
        draft = np.take_along_axis(block.full(self.reference.depth.depth(block)), top, 0)
        most = np.nan_to_num(np.take_along_axis(anomaly, top, 0)) + _LIGHTER_ABOVE
        assert self.reference.gravity
        shelf = self.reference.gravity.value / PA_PER_DBAR * draft * most
        return np.asarray(_LARGEST_LOAD + np.where(is_under_ice, shelf, 0))


@dataclass(frozen=True)
class FromPotential(Recipe):
    """The reference pressure, plus rhoConst times some potentials."""

    reference: FromDepth
    terms: tuple[Stored, ...]

    @property
    def _per_potential(self) -> float:
        assert self.reference.rho0
        return self.reference.rho0.value / PA_PER_DBAR

    def compute(self, block: Block, wet: Array) -> Array:
        potential = sum(block[x] for x in self.terms)
        return np.asarray(self.reference.compute(block, wet) + self._per_potential * potential)

    @property
    def precision(self) -> Precision:
        own = self.reference.precision
        error = sum(
            _LARGEST_POTENTIAL * x.precision.relative + x.precision.absolute for x in self.terms
        )
        return Precision(_ANOMALY * own.relative, own.absolute + self._per_potential * error)


def pressure_recipe(
    data: Group, grid: Group, in_pressure: bool, recipes: Recipes
) -> tuple[Recipe, ...]:
    """Return the run's recipe; or without a data file, both of the usual ones."""
    files = recipes.files
    offset = (data.number("surf_pRef", 101325) - 101325) / PA_PER_DBAR
    if in_pressure:
        name = next((name for name in ("RC", "rC", "Z") if name in files.catalog.variables), "RC")
        levels = replace(files.variable(name, static=True), role="pressure", attrs={})
        return (_stored(levels, "buoyancyRelation in data", offset),)
    key, dynamic = "selectP_inEOS_Zc", data.text("eosType").upper() in _DYNAMIC_BY_DEFAULT
    choice = int(data.number(key, 2 if dynamic else 0))
    source = f"{key}={choice}" + (" in data" if key in data else ", the default")
    if choice == 1:
        return (_stored(files.require("pressure"), source, offset),)
    if data.text("gravityFile") or grid.number("seaLev_Z", 0) or grid.number("Ro_SeaLevel", 0):
        raise InputError(
            f"{data.path}: pyeos does not rebuild pressure with gravityFile or seaLev_Z; name a "
            "variable that holds it with --pressure"
        )
    reference = recipes.make("depth", source, offset + grid.number("top_Pres", 0) / PA_PER_DBAR)
    assert isinstance(reference, FromDepth)
    if choice:
        return (_dynamic(files, data, reference, choice == 3, source),)
    other = None if data else or_error(lambda: _dynamic(files, data, reference, False, f"{key}=2"))
    return (reference, other) if isinstance(other, Recipe) else (reference,)


def _stored(pascal: Stored, source: str, offset: float) -> Recipe:
    evidence = recipe_evidence("as stored", source, offset)
    return StoredPressure(replace(pascal, convert=IN_PASCAL), evidence=evidence, offset=offset)


def _dynamic(
    files: Files, data: Group, reference: FromDepth, non_hydrostatic: bool, source: str
) -> Recipe:
    """The pressure of the step before, which only the dump PH holds."""
    offset = reference.offset
    lagged = or_error(lambda: _lagged(files, data, reference, source))
    find_dump = partial(files.at_same_times, purpose=FOR_DENSITY)
    dumps = [find_dump("PH") or find_dump("phiHyd")]
    if non_hydrostatic:
        dumps += [find_dump("PNH"), find_dump("dPnh")]
    found = [dump for dump in dumps if dump]
    if len(found) == len(dumps):
        written = np.all([load(flags) for _, flags in found], 0)
        terms = tuple(
            replace(x, role=f"potential {x.name}").scaled(-1 if x.name == "dPnh" else 1)
            for x, _ in found
        )
        evidence = recipe_evidence(f"rho0 ({terms[0].name} + g depth)", source, offset)
        exact = FromPotential(reference, terms, evidence=evidence, offset=offset)
        if written.all():
            return exact
        if written.any() and isinstance(lagged, Recipe):
            flags = Stored.of("written", files.times, written * 1.0, terms[0].path)
            why = f"{lagged.lagged} It is here for {written.sum()} of {len(written)} times."
            return ByRecord.of(flags, exact, lagged, why)
    return or_raise(lagged)


def _lagged(files: Files, data: Group, reference: FromDepth, source: str) -> Recipe:
    offset = reference.offset
    why = (
        f"With {source}, density uses the last step's pressure. For an exact check, write "
        "snapshots and set dumpFreq so that the dump PH has the same iterations."
    )
    if potential := files.first_usable("PHIHYD", purpose=FOR_DENSITY):
        evidence = recipe_evidence("rho0 (PHIHYD + g depth)", source, offset)
        terms = (replace(potential, role="potential"),)
        return FromPotential(reference, terms, evidence=evidence, offset=offset, lagged=why)
    levels = files.frame.levels
    if files.vertical is None or (levels is not None and (levels != np.arange(len(levels))).any()):
        raise MissingDataError(
            f"{data.path}: with {source} the check needs PHIHYD; add it to the diagnostics"
        )
    thickness = files.require("thickness") if data.number("integr_GeoPot", 2) == 1 else None
    evidence = recipe_evidence("hydrostatic from RHOAnoma, under a flat surface", source, offset)
    anomaly = replace(files.variable("RHOAnoma", whole=True), has_valid_range=False)
    return FromDensity(reference, anomaly, thickness, evidence=evidence, offset=offset, lagged=why)
