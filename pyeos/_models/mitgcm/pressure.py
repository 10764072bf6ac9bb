"""Rebuilds the pressure that MITgcm gives its equation of state.

In pressure coordinates it is `RC`. Otherwise `selectP_inEOS_Zc` chooses it:

0. The reference pressure, rhoConst g depth.
1. The profile in `PRef4EOS`.
2. The reference pressure, plus rhoConst times the hydrostatic potential of the step before.
3. The same, with the non-hydrostatic potential added.

`surf_pRef`, less one atmosphere, is added to each. The last two are the hard cases, because only
the dumps hold the potential of the step before. So the method is to take the best that is written:
the dump `PH`, which is exact; or else the diagnostic `PHIHYD`, which is a step too late; or else a
sum of `RHOAnoma` down each column, which also lacks the load on the surface.
"""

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
from . import defaults

DBAR_FROM_PA = Conversion(over=PA_PER_DBAR)
_ATMOSPHERE_PA = 101325

# The values of selectP_inEOS_Zc.
_REFERENCE, _PROFILE, _HYDROSTATIC, _NON_HYDROSTATIC = 0, 1, 2, 3
_HYDROSTATIC_BY_DEFAULT = ("JMD95P", "UNESCO", "MDJWF", "TEOS10")  # Values of eosType

_MAX_LOAD = 5.0  # The most that the surface's height, the air and sea ice add together [dbar]
# The most by which the water that an ice shelf displaces differs from that under it [kg/m3].
_MAX_DISPLACED_DENSITY_DIFFERENCE = 5.0
# No potential is larger than this, so its rounding error bounds that of any potential [m2/s2].
_MAX_POTENTIAL = 4096.0
_MAX_REFERENCE_RATIO = 1.1  # The reference pressure is at most this many times the true pressure.


@dataclass(frozen=True)
class FromDensity(Recipe):
    """The reference pressure, plus the weight of RHOAnoma, summed as integr_GeoPot says."""

    whole_columns = True
    reference: FromDepth
    anomaly: Stored
    thickness: Stored | None  # Without a thickness, the sum runs from centre to centre.

    @property
    def _dbar_per_mass(self) -> float:
        assert self.reference.gravity
        return self.reference.gravity.value / PA_PER_DBAR

    def compute(self, block: Block, wet: Array) -> Array:
        anomaly = np.nan_to_num(np.where(wet, block[self.anomaly], 0))
        if self.thickness is not None:
            mass = to_centres(anomaly * block[self.thickness], wet)
        else:
            spacing = np.diff(self.reference.depth.depth(block), axis=0, prepend=0)
            # Each step down takes the mean anomaly of its two ends, with 0 at the surface.
            mean_anomaly = anomaly - np.diff(anomaly, axis=0, prepend=0) / 2
            mass = np.cumsum(mean_anomaly * spacing, axis=0)
        return np.asarray(self.reference.compute(block, wet) + self._dbar_per_mass * mass)

    @property
    def precision(self) -> Precision:
        return self.reference.precision

    def lag(self, block: Block, wet: Array) -> Array:
        """Return the largest load that the sum may lack [dbar].

        Under an ice shelf it also lacks the density anomaly of the water that the ice displaces.
        """
        is_under_ice = ~wet[0] & wet.any(axis=0)
        anomaly = abs(np.where(wet, block[self.anomaly], 0))
        top_level = wet.argmax(axis=0)[None]
        draft = np.take_along_axis(block.full(self.reference.depth.depth(block)), top_level, axis=0)
        anomaly_at_top = np.nan_to_num(np.take_along_axis(anomaly, top_level, axis=0))
        max_anomaly = anomaly_at_top + _MAX_DISPLACED_DENSITY_DIFFERENCE
        shelf_load = self._dbar_per_mass * draft * max_anomaly
        return np.asarray(_MAX_LOAD + np.where(is_under_ice, shelf_load, 0))


@dataclass(frozen=True)
class FromPotential(Recipe):
    """The reference pressure, plus rhoConst times the sum of some potentials."""

    reference: FromDepth
    potentials: tuple[Stored, ...]  # [m2/s2]

    @property
    def _dbar_per_potential(self) -> float:
        assert self.reference.rho0
        return self.reference.rho0.value / PA_PER_DBAR

    def compute(self, block: Block, wet: Array) -> Array:
        total = sum(block[potential] for potential in self.potentials)
        return np.asarray(self.reference.compute(block, wet) + self._dbar_per_potential * total)

    @property
    def precision(self) -> Precision:
        of_reference = self.reference.precision
        potential_error = sum(
            _MAX_POTENTIAL * potential.precision.relative + potential.precision.absolute
            for potential in self.potentials
        )
        return Precision(
            relative=_MAX_REFERENCE_RATIO * of_reference.relative,
            absolute=of_reference.absolute + self._dbar_per_potential * potential_error,
        )

    def with_sum_for(self, name: str, density: Stored, thickness: Stored | None) -> Recipe:
        if [potential.name for potential in self.potentials] != [name]:
            return self
        text = f"hydrostatic from {density.name}, under a flat surface"
        evidence = recipe_evidence(text, f"{name} does not follow from it", self.offset)
        return FromDensity(
            self.reference,
            density,
            thickness,
            evidence=evidence,
            offset=self.offset,
            why_inexact=self.why_inexact,
        )


def pressure_recipes(
    recipes: Recipes, *, parm01: Group, parm04: Group, in_pressure: bool
) -> tuple[Recipe, ...]:
    """Return the run's recipe; or, without a data file, the recipes of selectP_inEOS_Zc 0 and 2."""
    files = recipes.files
    offset = (parm01.number("surf_pRef", _ATMOSPHERE_PA) - _ATMOSPHERE_PA) / PA_PER_DBAR
    if in_pressure:
        name = next((name for name in ("RC", "rC", "Z") if name in files.catalog.variables), "RC")
        levels = replace(files.variable(name, static=True), role="pressure", attrs={})
        return (_stored_recipe(levels, "buoyancyRelation in data", offset),)

    key, eos_type = "selectP_inEOS_Zc", parm01.text("eosType").upper()
    default = _HYDROSTATIC if eos_type in _HYDROSTATIC_BY_DEFAULT else _REFERENCE
    choice = int(parm01.number(key, default))
    source = f"{key}={choice}" + (" in data" if key in parm01 else ", the default")
    if choice == _PROFILE:
        return (_stored_recipe(files.require("pressure"), source, offset),)
    if (
        parm01.text("gravityFile")
        or parm04.number("seaLev_Z", default=0)
        or parm04.number("Ro_SeaLevel", default=0)
    ):
        raise InputError(
            f"{parm01.path}: pyeos does not rebuild pressure with gravityFile or seaLev_Z; name a "
            "variable that holds it with --pressure"
        )
    reference = recipes.make(
        "depth", source, offset + parm04.number("top_Pres", default=0) / PA_PER_DBAR
    )
    assert isinstance(reference, FromDepth)
    full_pressure = partial(_full_pressure_recipe, files, parm01, reference)
    if choice != _REFERENCE:
        return (full_pressure(source, is_non_hydrostatic=choice == _NON_HYDROSTATIC),)
    if parm01:
        return (reference,)
    hydrostatic = or_error(lambda: full_pressure(f"{key}={_HYDROSTATIC}", is_non_hydrostatic=False))
    return (reference, hydrostatic) if isinstance(hydrostatic, Recipe) else (reference,)


def _stored_recipe(pascals: Stored, source: str, offset: float) -> Recipe:
    evidence = recipe_evidence("as stored", source, offset)
    return StoredPressure(replace(pascals, convert=DBAR_FROM_PA), evidence=evidence, offset=offset)


def _full_pressure_recipe(
    files: Files, parm01: Group, reference: FromDepth, source: str, *, is_non_hydrostatic: bool
) -> Recipe:
    """Return the pressure of the step before, which is exact at the times that have the dumps."""
    offset = reference.offset
    inexact = or_error(lambda: _inexact_recipe(files, parm01, reference, source))
    find_dump = partial(files.at_shifted_times, purpose=FOR_DENSITY)
    needed = [find_dump("PH") or find_dump("phiHyd")]
    if is_non_hydrostatic:
        needed += [find_dump("PNH"), find_dump("dPnh")]
    dumps = [dump for dump in needed if dump]
    if len(dumps) == len(needed):
        has_dumps = np.all([load(is_written) for _, is_written in dumps], axis=0)
        # The whole potential is PH + PNH - dPnh.
        potentials = tuple(
            replace(dump, role=f"potential {dump.name}").scaled(-1 if dump.name == "dPnh" else 1)
            for dump, _ in dumps
        )
        evidence = recipe_evidence(f"rho0 ({potentials[0].name} + g depth)", source, offset)
        exact = FromPotential(reference, potentials, evidence=evidence, offset=offset)
        if has_dumps.all():
            return exact
        if has_dumps.any() and isinstance(inexact, Recipe):
            flag = Stored.of("written", files.times, has_dumps.astype(float), potentials[0].path)
            why = (
                f"{inexact.why_inexact} It is here for {has_dumps.sum()} of {len(has_dumps)} times."
            )
            return ByRecord.of(flag, flagged=exact, otherwise=inexact, why_inexact=why)
    return or_raise(inexact)


def _inexact_recipe(files: Files, parm01: Group, reference: FromDepth, source: str) -> Recipe:
    """Return the pressure of the record's step, which stands in for that of the step before."""
    offset = reference.offset
    why = (
        f"With {source}, density uses the last step's pressure. For an exact check, write "
        "snapshots and set dumpFreq so that the dump PH has the same iterations."
    )
    if potential := files.first_usable("PHIHYD", purpose=FOR_DENSITY):
        evidence = recipe_evidence("rho0 (PHIHYD + g depth)", source, offset)
        potentials = (replace(potential, role="potential"),)
        return FromPotential(
            reference, potentials, evidence=evidence, offset=offset, why_inexact=why
        )
    # A sum down the column needs every level from the first.
    level_indices = files.frame.level_indices
    if files.vertical is None or (
        level_indices is not None and (level_indices != np.arange(len(level_indices))).any()
    ):
        raise MissingDataError(
            f"{parm01.path}: with {source} the check needs PHIHYD; add it to the diagnostics"
        )
    is_by_cells = parm01.number("integr_GeoPot", defaults.INTEGR_GEOPOT) == defaults.BY_CELLS
    thickness = files.require("thickness") if is_by_cells else None
    evidence = recipe_evidence("hydrostatic from RHOAnoma, under a flat surface", source, offset)
    anomaly = replace(files.variable("RHOAnoma", needs_all_dims=True), has_valid_range=False)
    return FromDensity(
        reference, anomaly, thickness, evidence=evidence, offset=offset, why_inexact=why
    )
