"""MOM5: its input.nml and diagnostics."""

from collections.abc import Mapping
from typing import ClassVar

from .._files.catalog import Catalog
from .._files.namelist import namelist
from .cf import Names, Run
from .fields import Field
from .recipes import RECIPES
from .record import number


class MOM5(Run):
    """Output through the FMS diagnostics manager."""

    model = "MOM5"
    dims: ClassVar[Mapping[str, str]] = {
        "T": "time",
        "Z": "st_ocean",
        "Y": "yt_ocean",
        "X": "xt_ocean",
    }
    names: ClassVar[Names] = {
        "temperature": ["con_temp", "temp"],
        "salinity": ["eos_salinity", "salt"],
        "pressure": ["press"],
        "thickness": ["dzt"],
        "mass": ["rho_dzt"],
        "floor_depth": ["ht"],
        "latitude": ["geolat_t"],
        "longitude": ["geolon_t"],
    }
    parameter_files = ("input.nml",)
    grid_files = ("ocean_grid*.nc*",)

    @classmethod
    def evidence(cls, catalog: Catalog) -> str | None:
        if {"st_ocean", "xt_ocean", "eos_salinity"} & catalog.holders.keys():
            return "the variables' names"
        return None

    def read_parameters(self) -> None:
        self._path = path = self.catalog.parameter_file("input.nml")

        def group(name: str) -> dict[str, object]:
            return (namelist(path, name) if path else None) or {}

        self._density, constants = group("ocean_density_nml"), group("ocean_parameters_nml")
        self._variable = str(group("ocean_tempsalt_nml").get("temperature_variable", "")).lower()
        chosen = [
            key
            for key in ("eos_teos10", "eos_preteos10", "eos_linear")
            if self._density.get(key) is True
        ]
        if self._density:
            fit = "teos48" if chosen == ["eos_teos10"] else None
            self.select_eos(fit, " and ".join(chosen) or "eos_teos10=.false.", path)
        for name, key, default in (("gravity", "grav", 9.8), ("rho0", "rho0", 1035.0)):
            source = f"{key} in input.nml" if key in constants else "MOM5's default"
            self.set_constant(name, constants.get(key, default), source)

    def _number(self, key: str, default: float) -> float:
        return number(self._density.get(key, default), f"{self._path}: {key}")

    def known_fields(self) -> dict[str, Field]:
        return {
            "rho": Field(),
            **{f"pot_rho_{k}": Field(p_ref=1000.0 * k) for k in range(5)},
            "pot_rho": Field(p_ref=self._number("potrho_press", 2000)),
            "thermal_expand": Field("alpha"),
            "haline_contract": Field("beta"),
            "drhodtheta": Field("rho_CT"),
            "drhodsalinity": Field("rho_SA"),
            "drhodpress": Field("rho_P", scale=1e4),
            "sound_speed2": Field("sound_speed_squared"),
        }

    def kinds(self) -> tuple[str, str, str]:
        if self.settings.eos:
            return "conservative", "absolute", "eos_teos10 in input.nml"
        self.settings.as_stored = True
        t, s = self.inputs["temperature"], self.inputs["salinity"]
        said = f"{self._variable} {t.attrs.get('long_name', '')}".lower()
        potential = "potential" in said and t.name != "con_temp"
        absolute = s.name == "eos_salinity" and not self.settings.other_eos
        kinds = (
            "potential" if potential else "conservative",
            "absolute" if absolute else "practical",
        )
        return *kinds, "names and attributes"

    def find_pressure(self) -> None:
        self.settings.pressure_offset = -self._number("press_standard", 0)
        self.use_recipe(RECIPES["variable"], "MOM5's rule for rho")
        self.lag_pressure(
            "MOM5 writes press one step later than the pressure that its density used."
        )
