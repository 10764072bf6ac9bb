"""MOM6: its parameter files and diagnostics."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import ClassVar

from .._core.errors import InputError
from .._core.text import read_text
from .._files.catalog import Catalog
from .cf import Names, Run
from .fields import Field
from .recipes import RECIPES

_LINE = re.compile(
    r"\s*(?P<override>#override\s+)?(?:#define\s+(?P<defined>\w+)|#undef\s+(?P<undefined>\w+)"
    r"|(?P<key>\w+)\s*=)(?P<value>[^!]*)",
    re.IGNORECASE,
)
_USED = ("EQN_OF_STATE", "USE_CONTEMP_ABSSAL", "G_EARTH", "RHO_0", "BOUSSINESQ")


def _read(paths: list[Path]) -> dict[str, tuple[str, Path]]:
    """Return the value of each parameter that matters here, and its file."""
    plain: dict[str, tuple[str, Path]] = {}
    overridden: dict[str, tuple[str, Path]] = {}
    for path in paths:
        text = re.sub(
            r"(![^\n]*)|/\*.*?\*/", lambda m: m[1] or "", read_text(path), flags=re.DOTALL
        )
        lines = [line for line in map(_LINE.match, text.splitlines()) if line]
        if not lines and path.name.lower() != "mom_override":
            raise InputError(f"{path}: it sets no parameter; restore the run's own file")
        for line in lines:
            key = (line["key"] or line["defined"] or line["undefined"]).upper()
            value = line["value"].strip().rstrip(",;").strip("\"' ")
            value = "False" if line["undefined"] else value or ("True" if line["defined"] else "")
            target = overridden if line["override"] else plain
            if key in _USED and target.setdefault(key, (value, path))[0] != value:
                raise InputError(
                    f"{path}: {key} is set to both {target[key][0]} and {value}; keep one, or mark "
                    "the later with #override"
                )
    return plain | overridden


class MOM6(Run):
    """Output on the model's own layers, or remapped by the model."""

    model = "MOM6"
    dims: ClassVar[Mapping[str, str]] = {"T": "[Tt]ime", "Z": r"zl|\w+_l", "Y": "yh", "X": "xh"}
    names: ClassVar[Names] = {
        "temperature": ["bigthetao", "contemp", "temp", "thetao"],
        "salinity": ["absso", "abssalt", "salt", "so"],
        "mask": ["wet"],
        "interface_height": ["e"],
        "floor_depth": ["deptho", "depth_ocean"],
        "surface_pressure": ["pso", "p_surf"],
        "latitude": ["geolat"],
        "longitude": ["geolon"],
    }
    parameter_files = (
        "MOM_parameter_doc.all",
        "MOM_parameter_doc.short",
        "MOM_input",
        "MOM_override",
    )
    native_dim = "zl"
    grid_files = ("*static*.nc*",)

    @classmethod
    def evidence(cls, catalog: Catalog) -> str | None:
        if {"xh", "yh"} <= catalog.holders.keys() or {
            "rhoinsitu",
            "rhopot0",
        } & catalog.holders.keys():
            return "the variables' names"
        path = catalog.parameter_file(*cls.parameter_files)
        return path.name if path else None

    def read_parameters(self) -> None:
        find = self.catalog.parameter_file
        path = find(*self.parameter_files)
        paths = [path] if path else []
        if path and path.name.lower() in ("mom_input", "mom_override"):
            paths = [found for found in (find("MOM_input"), find("MOM_override")) if found]
        self._parameters, self._documented = _read(paths), bool(paths)
        if paths:
            choice, source = self._parameter("EQN_OF_STATE", "WRIGHT_FULL")
            fit = "teos75" if choice.upper() == "TEOS10" else None
            self.select_eos(fit, f'EQN_OF_STATE="{choice}"', source)
        self.set_constant("gravity", *self._parameter("G_EARTH", "9.8"))
        self.set_constant("rho0", *self._parameter("RHO_0", "1035"))
        # Where mass is conserved, h is a mass.
        in_mass = [
            "kg" in str(s.entries["h"].attrs.get("units"))
            for s in self.catalog.holders.get("h", [])
        ]
        self._boussinesq = self._is_true("BOUSSINESQ", True) and not any(in_mass)

    def _parameter(self, key: str, default: str) -> tuple[str, str]:
        if key in self._parameters:
            value, path = self._parameters[key]
            return value, f"{key} in {path.name}"
        return default, "MOM6's default" + " (no parameter file)" * (not self._documented)

    def _is_true(self, key: str, default: bool) -> bool:
        value, source = self._parameter(key, str(default))
        if value.lower().strip(".") not in ("true", "t", "false", "f"):
            raise InputError(f"{source} is {value!r}; make it True or False")
        return value.lower().strip(".").startswith("t")

    def candidates(self, role: str) -> Iterator[list[str]]:
        if role == "mass":
            yield self.lookup.named(["masscello"])
        if role == ("thickness" if self._boussinesq else "mass"):
            yield self.lookup.named(["h"])
        yield from super().candidates(role)

    def known_fields(self) -> dict[str, Field]:
        return {
            "rhoinsitu": Field(),
            "rhopot0": Field(p_ref=0.0),
            "rhopot2": Field(p_ref=2000.0),
            "drho_dT": Field("rho_CT"),
            "drho_dS": Field("rho_SA"),
        }

    def fields(self) -> dict[str, Field]:
        found = super().fields()
        held = [(s, s.entries[name].dims) for name in found for s in self.catalog.holders[name]]
        if held and all(any(dim.endswith("_l") for dim in dims) for _, dims in held):
            raise InputError(
                f"{held[0][0].path}: MOM6 remapped density after computing it, so it no longer "
                "follows from the temperature and salinity here; write it from ocean_model, on zl"
            )
        return found

    def kinds(self) -> tuple[str, str, str]:
        modern = (
            self.inputs["temperature"].name in ("bigthetao", "contemp"),
            self.inputs["salinity"].name in ("absso", "abssalt"),
        )
        source = self._parameter("USE_CONTEMP_ABSSAL", "")[1]
        if self._is_true("USE_CONTEMP_ABSSAL", False) or any(modern):
            # The other names are then copies that MOM6 has converted, without the atlas.
            source = source if "USE_CONTEMP_ABSSAL" in self._parameters else "the variables' names"
            return (
                "conservative" if modern[0] else "potential",
                "absolute" if modern[1] else "reference",
                source,
            )
        if self.settings.eos:
            return (
                "conservative",
                "absolute",
                "without USE_CONTEMP_ABSSAL they enter the fit unconverted",
            )
        self.settings.as_stored = True
        return "potential", "reference", source

    def find_pressure(self) -> None:
        for name in ["mass", "thickness", "interface_height"] if self._boussinesq else ["mass"]:
            if self.attach(name):
                self.use_recipe(RECIPES[name], "MOM6's rule for rhoinsitu")
                return
        raise InputError(
            f"{self.catalog.name}: MOM6's pressure follows from masscello or h, and neither is "
            "here; add one to the diag_table"
        )

    def layer_sources(self) -> list[str]:
        return (
            super().layer_sources()
            if self._boussinesq
            else ["mass", "interface_height", "thickness"]
        )
