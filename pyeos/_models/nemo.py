"""NEMO: its namelists, mesh mask and output. None of its equations of state is a fit here."""

from collections.abc import Mapping
from typing import ClassVar

from .._files.catalog import Catalog
from .._files.namelist import namelist
from .cf import Names, Run
from .fields import Field
from .recipes import RECIPES


class NEMO(Run):
    """Output on the T grid."""

    model = "NEMO"
    dims: ClassVar[Mapping[str, str]] = {
        "T": "time_counter|t",
        "Z": r"deptht|nav_lev|z|grid_T_3D\w*",
        "Y": r"y|y_grid_T\w*",
        "X": r"x|x_grid_T\w*",
    }
    names: ClassVar[Names] = {
        "temperature": ["toce_con", "bigthetao", "toce", "toce_pot", "thetao", "votemper"],
        "salinity": ["soce_abs", "so_abs", "soce", "soce_pra", "so", "vosaline"],
        "mask": ["tmask"],
        "thickness": ["e3t", "thkcello", "e3t_0"],
        "latitude": ["gphit", "nav_lat_grid_T", "nav_lat"],
        "longitude": ["glamt", "nav_lon_grid_T", "nav_lon"],
    }
    parameter_files = ("namelist_cfg", "namelist_ref")
    grid_files = ("mesh_mask*.nc",)
    zero_is_land = True

    @classmethod
    def evidence(cls, catalog: Catalog) -> str | None:
        names = {"deptht", "toce", "votemper", "rhop"} & catalog.holders.keys()
        return "the variables' names" if names else None

    def read_parameters(self) -> None:
        choices: dict[str, object] = {}
        self._source = "their labels; if the run has ln_teos10, add its namelist_cfg"
        for name in reversed(self.parameter_files):
            if (path := self.catalog.parameter_file(name)) and (group := namelist(path, "nameos")):
                choices |= group
                self._source = f"&nameos in {path.name}"
        chosen = [key for key in ("ln_teos10", "ln_eos80", "ln_seos") if choices.get(key) is True]
        self._teos10 = chosen == ["ln_teos10"] or choices.get("nn_eos") == -1
        if self._teos10:
            self.select_eos(None, "ln_teos10, NEMO's own Boussinesq polynomial", self._source)
        else:
            source = self._source if chosen else "NEMO has no choice of either fit"
            self.select_eos(None, " and ".join(chosen) or "one of NEMO's own", source)
        self.set_constant("gravity", 9.80665, "NEMO's constant")
        self.set_constant("rho0", 1026.0, "NEMO's constant")

    def known_fields(self) -> dict[str, Field]:
        return {"rhop": Field(p_ref=0.0)}

    def kinds(self) -> tuple[str, str, str]:
        self.settings.as_stored = True
        t, s = self.inputs["temperature"].name, self.inputs["salinity"].name
        conservative = t in ("toce_con", "bigthetao") or (self._teos10 and t != "toce_pot")
        absolute = s in ("soce_abs", "so_abs") or (self._teos10 and s != "soce_pra")
        kinds = (
            "conservative" if conservative else "potential",
            "absolute" if absolute else "practical",
        )
        return *kinds, self._source

    def find_pressure(self) -> None:
        self.use_recipe(RECIPES["depth_as_dbar"], "NEMO's rule")
