"""MITgcm: its `data` file, its diagnostics and its choices of pressure."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from .._core.errors import InputError
from .._core.units import Conversion
from .._files.catalog import Catalog
from .._files.namelist import namelist
from .._files.source import Source
from .._files.stored import Stored
from .cf import Names, Run
from .fields import Field
from .recipes import RECIPES, Pressure, Recipe, to_centres, weight
from .record import number
from .state import Block

_DYNAMIC_BY_DEFAULT = ("JMD95P", "UNESCO", "MDJWF", "TEOS10")
_FREEZING = -1.9  # To which allowFreezing raises the top level [degC]
_LARGEST_LOAD = 5.0  # Of the sea surface's height, the atmosphere and sea ice [dbar]


def _from_potential(block: Block) -> Pressure:
    """rhoConst (PHIHYD + g depth)."""
    p, error = RECIPES["depth"].compute(block)
    per_potential = (block.settings.rho0 or np.nan) / 1e4
    return p + per_potential * block["potential"], error + per_potential * block.error("potential")


def _from_density(finite_volume: bool, block: Block) -> Pressure:
    """The same, with PHIHYD summed from RHOAnoma as integr_GeoPot says, under a flat surface."""
    p, error = RECIPES["depth"].compute(block)
    anomaly = np.nan_to_num(np.where(block.wet, block["field RHOAnoma"], 0))
    if finite_volume:
        mass = to_centres(block, anomaly * block["thickness"])
    else:
        spacing = np.diff(abs(block["depth"]), axis=block.axis, prepend=0)
        mass = np.cumsum(
            (anomaly - np.diff(anomaly, axis=block.axis, prepend=0) / 2) * spacing, block.axis
        )
    return p + weight(block, density=False) * mass, error


_POTENTIAL = Recipe(
    _from_potential, ("depth", "potential"), ("rho0", "gravity"), "rho0 (PHIHYD + g depth)"
)


def _stem(source: Source) -> str:
    return str(source.attrs.get("mds_stem") or Path(source.path).name.split(".")[0])


class MITgcm(Run):
    """Output as NetCDF or as .data and .meta."""

    model = "MITgcm"
    dims: ClassVar[Mapping[str, str]] = {
        "T": "T|iteration|time",
        "Z": r"Z|Zmd\d+|k",
        "Y": "Y|YC|j",
        "X": "X|XC|i",
    }
    names: ClassVar[Names] = {
        "temperature": ["THETA", "Temp", "T"],
        "salinity": ["SALT", "S"],
        "mask": ["hFacC", "HFacC", "maskC"],
        "depth": ["RC", "rC", "Z"],
        "thickness": ["DRF", "drF"],
        "fraction": ["hFacC", "HFacC"],
        "potential": ["PHIHYD"],
        "pressure": ["PRef4EOS"],
        "latitude": ["YC", "yC"],
        "longitude": ["XC", "xC"],
    }
    parameter_files = ("data", "data.diagnostics")
    grid_files = (
        "grid*.nc",
        *(f"{name}.*" for name in ("hFacC", "RC", "DRF", "XC", "YC", "PRef4EOS")),
    )
    zero_is_land = True

    @classmethod
    def evidence(cls, catalog: Catalog) -> str | None:
        for source in catalog.sources:
            if {"MITgcm_version", "mds_stem"} & source.attrs.keys():
                return Path(source.path).name
        return "the variables' names" if {"THETA", "SALT"} <= catalog.holders.keys() else None

    def read_parameters(self) -> None:
        self._path = path = self.catalog.parameter_file("data")
        found = namelist(path, "parm01") if path else {}
        if found is None:
            raise InputError(f"{path}: it has no group &PARM01; restore the run's own data file")
        self._parameters = found
        self._in_pressure = str(found.get("buoyancyrelation", "")).strip().upper() == "OCEANICP"
        self._eos = str(found.get("eostype", "LINEAR")).strip().upper() if path else None
        if self._eos:
            self.select_eos(
                "teos48" if self._eos == "TEOS10" else None, f"eosType={self._eos!r}", path
            )
        for name, keys, default in (
            ("gravity", ["gravity"], 9.81),
            ("rho0", ["rhoConst", "rhoNil"], 999.8),
        ):
            key = next((key for key in keys if key.lower() in found), None)
            source = (
                f"{key} in data" if key else "MITgcm's default" + " (no data file)" * (not path)
            )
            self.set_constant(name, found[key.lower()] if key else default, source)
        self._read_diagnostics()

    @cached_property
    def _parm04(self) -> dict[str, Any]:
        return (namelist(self._path, "parm04") if self._path else None) or {}

    @property
    def _levels_from_top(self) -> bool:
        """Whether the output holds the first levels, with none left out between them."""
        levels = self.lookup.levels
        return levels is None or np.array_equal(levels, np.arange(len(levels)))

    def _read_diagnostics(self) -> None:
        """Learn which levels each file holds, and if they are means; NetCDF files do not say."""
        path = self.catalog.parameter_file("data.diagnostics")
        lists = (namelist(path, "diagnostics_list") if path else None) or {}

        def by_file(key: str) -> dict[str, Any]:
            names, values = (
                x if isinstance(x, list) else [x] for x in (lists.get("filename"), lists.get(key))
            )
            return {
                Path(str(name).strip()).name: value
                for name, value in zip(names, values, strict=False)
            }

        self._levels, frequencies = by_file("levels"), by_file("frequency")
        for source in self.catalog.sources:
            frequency = frequencies.get(_stem(source))
            if source.averaged is None and frequency is not None:
                source.averaged = number(frequency, f"{path}: frequency") > 0

    def known_fields(self) -> dict[str, Field]:
        has_anomaly = "RHOAnoma" in self.catalog.holders
        return {"RHOAnoma": Field(offset=self.constant("rho0"))} if has_anomaly else {}

    def on_grid(self) -> None:
        source = self.grid.sources[0]
        levels = self._levels.get(_stem(source))
        if "diag_levels" in source.entries:
            levels = np.asarray(source.entries["diag_levels"].data[(slice(None),)])
        if levels is not None and self.settings.vertical:
            listed = np.array([k for k in np.ravel(levels) if k is not None], int) - 1
            if len(listed) == self.grid.sizes[self.settings.vertical] and listed.min() >= 0:
                self.lookup.levels = listed
        self.settings.bottom_first = self.settings.bottom_first or self._in_pressure

    def kinds(self) -> tuple[str, str, str]:
        described = "Conservative" in str(self.inputs["temperature"].attrs.get("description"))
        source = "eosType in data" if self._eos else "the variables' descriptions"
        if self._eos == "TEOS10" or (self._eos is None and described):
            return "conservative", "absolute", source
        self.settings.as_stored = True
        return "potential", "practical", source

    def find(self, role: str) -> Stored | None:
        """Fall back on delR in `data` for a grid that was not written, or not kept."""
        if self._in_pressure and role in ("depth", "thickness"):
            return None
        if self._in_pressure and role == "mass":
            stored = self._in_pascal("thickness")
            return stored and replace(stored, convert=Conversion(over=self.constant("gravity")))
        if self._in_pressure and role == "pressure" and role not in self.options:
            return self._in_pascal("depth")
        stored = super().find(role)
        if stored is not None and stored.name == "PRef4EOS":
            return replace(stored, convert=Conversion(over=1e4))
        if stored is None and role in ("depth", "thickness") and self.settings.vertical:
            grid = self._parm04
            if (given := grid.get("delr", grid.get("delz"))) is not None:
                dz = np.array([number(x, f"{self._path}: delR") for x in np.ravel(given)])
                values = dz if role == "thickness" else dz.cumsum() - dz / 2
                return self.lookup.fit(
                    Stored.profile("delR", self.settings.vertical, values, "data")
                )
        return stored

    def _in_pascal(self, role: str) -> Stored | None:
        """Return the grid's RC or DRF in pressure coordinates."""
        for name in self.lookup.named(self.names[role])[:1]:
            return replace(self.lookup.fit(self.lookup.get(name)), convert=Conversion(over=1e4))
        return None

    def find_pressure(self) -> None:
        def parameter(key: str, default: float) -> float:
            return number(self._parameters.get(key.lower(), default), f"{self._path}: {key}")

        self._freeze_surface()
        grid = self._parm04
        top = 0 if self._in_pressure else number(grid.get("top_pres", 0), f"{self._path}: top_Pres")
        self.settings.pressure_offset = (parameter("surf_pRef", 101325) - 101325) / 1e4
        if self._in_pressure:
            self.use_recipe(RECIPES["variable"], "buoyancyRelation in data")
            return
        dynamic = (
            self._eos in _DYNAMIC_BY_DEFAULT if self._eos else "PHIHYD" in self.catalog.holders
        )
        choice = int(parameter("selectP_inEOS_Zc", 2 if dynamic else 0))
        source = f"selectP_inEOS_Zc={choice}" + (
            " in data" if "selectp_ineos_zc" in self._parameters else ", the default"
        )
        if choice == 1:
            self.use_recipe(RECIPES["variable"], source)
            return
        if (
            str(self._parameters.get("gravityfile", "")).strip()
            or grid.get("sealev_z")
            or grid.get("ro_sealevel")
        ):
            raise InputError(
                f"{self._path}: pyeos does not rebuild pressure with gravityFile or seaLev_Z; "
                "name a variable that holds it with --pressure"
            )
        self.settings.pressure_offset += top / 1e4
        if choice == 0:
            self.use_recipe(RECIPES["depth"], source)
            return
        self.lag_pressure(
            f"With {source}, density uses the last step's pressure, which is not written."
        )
        if self.attach_if_sound("potential"):
            self.use_recipe(_POTENTIAL, source)
        elif self._levels_from_top and "field RHOAnoma" in self.inputs:
            compute = partial(_from_density, parameter("integr_GeoPot", 2) == 1)
            text = (
                "hydrostatic from RHOAnoma, under a flat surface; write PHIHYD for a sharper check"
            )
            self.use_recipe(
                Recipe(compute, ("depth", "thickness"), _POTENTIAL.constants, text, True), source
            )
            self.settings.largest_lag = _LARGEST_LOAD
        else:
            raise InputError(
                f"{self._path}: with {source} the check needs PHIHYD; add it to the diagnostics"
            )

    def _freeze_surface(self) -> None:
        vertical = self.settings.vertical
        if self._parameters.get("allowfreezing") is True and vertical:
            levels = self.lookup.levels
            levels = np.arange(self.grid.sizes[vertical]) if levels is None else levels
            least = np.where(
                levels == (levels.max() if self._in_pressure else 0), _FREEZING, -np.inf
            )
            self.inputs["least_temperature"] = Stored.profile(
                "allowFreezing", vertical, least, "data"
            )
            self.assume("top level", f"raised to {_FREEZING} degC", "allowFreezing in data")

    def layer_sources(self) -> list[str]:
        if not self._levels_from_top:
            raise InputError(f"{self.grid.label} holds only some levels; write them all")
        self.attach("fraction")
        return ["mass" if self._in_pressure else "thickness"]
