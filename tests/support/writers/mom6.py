"""MOM6: diagnostics on its own layers, of which those below the floor have all but vanished."""

import gsw
import numpy as np
import xarray as xr
from densities import model_rho
from oceans import CENTRES, FACES

from .basin import (
    DEPTH,
    ETA,
    FLOOR,
    LAND,
    LAT,
    LEVELS,
    LON,
    TIMES,
    Expected,
    Sea,
    middles,
    thickness,
)

RHO0, GRAVITY = 1035.0, 9.8
VANISHED = 1e-3  # [m]
DIMS = "time", "zl", "yh", "xh"
EQUATIONS = {
    "TEOS10": "teos75",
    "ROQUET_RHO": "roquet_rho",
    "ROQUET_SPV": "roquet_spv",
    "WRIGHT": "wright_reduced",
    "WRIGHT_FULL": "wright_full",
}


def _interfaces(isopycnal):
    faces, below = FACES[:, None, None], np.arange(LEVELS, -1, -1)[:, None, None]
    if isopycnal:
        faces = faces * (1 + 0.1 * np.sin(LON) * (below > 0))
    z = -np.minimum(faces, FLOOR - VANISHED * below)
    return np.where(LAND, np.nan, z + ETA[:, None] * (1 + z / FLOOR))


def write(
    folder, choice="TEOS10", boussinesq=True, isopycnal=False, mean=False, file="ocean_snap.nc"
):
    eos, teos = EQUATIONS[choice], not choice.startswith("WRIGHT")
    # MOM6 turns one salinity into the other by a factor, without the atlas.
    sea = Sea(_interfaces(isopycnal), GRAVITY, ("SA", "CT") if teos else ("SP, scaled", "pt"))
    (s, t), h = sea.water(), thickness(sea.z)
    faces = RHO0 * GRAVITY * (sea.z[:, :1] - sea.z) / 1e4 if boussinesq else sea.pressure()
    mass, p = np.diff(faces, axis=1) * 1e4 / GRAVITY, middles(faces)

    def density(p):
        """A mean is over water that swings, much near the surface and little below."""
        swing = mean * (np.exp(-DEPTH / 150) + 0.02)
        return (model_rho(eos, s, t + swing, p) + model_rho(eos, s, t - swing, p)) / 2

    by_simpson = (density(faces[:, :-1]) + 4 * density(p) + density(faces[:, 1:])) / 6
    fields = {
        "thetao": (gsw.pt_from_CT(s, t) if teos else t, "degC"),
        "so": (gsw.SP_from_SR(s) if teos else s, "psu"),
        "h": (h, "m") if boussinesq else (mass, "kg m-2"),
        "masscello": (mass, "kg m-2"),
        "rhoinsitu": (density(p), "kg m-3"),
        "rhopot0": (density(0), "kg m-3"),
        "rhopot2": (density(2000), "kg m-3"),
    }
    if teos:
        fields |= {"bigthetao": (t, "Celsius"), "absso": (s, "g kg-1")}
    variables = {name: (DIMS, x, {"units": units}) for name, (x, units) in fields.items()}
    bottom = GRAVITY * (by_simpson * h if boussinesq else mass).sum(1)
    variables["pbo"] = ("time", "yh", "xh"), bottom, {"units": "Pa"}
    variables["e"] = ("time", "zi", "yh", "xh"), sea.z, {"units": "m"}
    place = {
        "yh": ("yh", LAT[:, 0], {"units": "degrees_north"}),
        "xh": ("xh", LON[0], {"units": "degrees_east"}),
    }
    layers = "zl", CENTRES, {"units": "meter", "positive": "down"}
    if isopycnal:  # The first layer is the top all the same
        layers = "zl", np.linspace(1030, 1037, LEVELS), {"units": "kg m-3", "positive": "up"}
    time = "time", np.arange(1.0, TIMES + 1), {"units": "days since 0001-01-01 00:00:00"}
    run = xr.Dataset(variables, place | {"zl": layers, "time": time})
    for variable in run.data_vars.values():
        variable.attrs["cell_methods"] = f"area:mean time: {'mean' if mean else 'point'}"
        variable.encoding["_FillValue"] = 1e20
    run.to_netcdf(folder / file)
    static = {"wet": 1.0 * ~LAND, "deptho": FLOOR * ~LAND, "geolat": LAT, "geolon": LON}
    xr.Dataset({name: (DIMS[2:], x) for name, x in static.items()}, place).to_netcdf(
        folder / "ocean_static.nc"
    )
    (folder / "MOM_input").write_text(
        f'EQN_OF_STATE = "{choice}"\nUSE_CONTEMP_ABSSAL = {teos}\nBOUSSINESQ = {boussinesq}\n'
    )
    return Expected("MOM6", sea, p, eos, ("time_mean",) * mean)
