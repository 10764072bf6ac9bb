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
VANISHED = 1e-3  # The thickness of a layer below the floor [m]
DIMS = "time", "zl", "yh", "xh"
EQUATIONS = {
    "TEOS10": "teos75",
    "ROQUET_RHO": "roquet_rho",
    "ROQUET_SPV": "roquet_spv",
    "WRIGHT": "wright_reduced",
    "WRIGHT_FULL": "wright_full",
}


def _interfaces(isopycnal):
    faces, layers_below = FACES[:, None, None], np.arange(LEVELS, -1, -1)[:, None, None]
    if isopycnal:
        faces = faces * (1 + 0.1 * np.sin(LON) * (layers_below > 0))
    z = -np.minimum(faces, FLOOR - VANISHED * layers_below)
    return np.where(LAND, np.nan, z + ETA[:, None] * (1 + z / FLOOR))


def write(
    folder, choice="TEOS10", *, boussinesq=True, isopycnal=False, mean=False, file="ocean_snap.nc"
):
    eos, is_teos10 = EQUATIONS[choice], not choice.startswith("WRIGHT")
    # MOM6 turns one salinity into the other by a factor, without the atlas.
    kinds = ("SA", "CT") if is_teos10 else ("SP, scaled", "pt")
    sea = Sea(_interfaces(isopycnal), gravity=GRAVITY, kinds=kinds)
    (s, t), h = sea.water(), thickness(sea.z)
    p_faces = RHO0 * GRAVITY * (sea.z[:, :1] - sea.z) / 1e4 if boussinesq else sea.pressure()
    mass, p = np.diff(p_faces, axis=1) * 1e4 / GRAVITY, middles(p_faces)

    def density(p):
        """Return density. In a mean, temperature swings much near the surface and little below."""
        swing = mean * (np.exp(-DEPTH / 150) + 0.02)
        return (model_rho(eos, s, t + swing, p) + model_rho(eos, s, t - swing, p)) / 2

    # This is Simpson's rule.
    layer_mean_rho = (density(p_faces[:, :-1]) + 4 * density(p) + density(p_faces[:, 1:])) / 6
    fields = {
        "thetao": (gsw.pt_from_CT(s, t) if is_teos10 else t, "degC"),
        "so": (gsw.SP_from_SR(s) if is_teos10 else s, "psu"),
        "h": (h, "m") if boussinesq else (mass, "kg m-2"),
        "masscello": (mass, "kg m-2"),
        "rhoinsitu": (density(p), "kg m-3"),
        "rhopot0": (density(0), "kg m-3"),
        "rhopot2": (density(2000), "kg m-3"),
    }
    if is_teos10:
        fields |= {"bigthetao": (t, "Celsius"), "absso": (s, "g kg-1")}
    variables = {name: (DIMS, x, {"units": units}) for name, (x, units) in fields.items()}
    bottom = GRAVITY * (layer_mean_rho * h if boussinesq else mass).sum(1)
    variables["pbo"] = ("time", "yh", "xh"), bottom, {"units": "Pa"}
    variables["e"] = ("time", "zi", "yh", "xh"), sea.z, {"units": "m"}
    place = {
        "yh": ("yh", LAT[:, 0], {"units": "degrees_north"}),
        "xh": ("xh", LON[0], {"units": "degrees_east"}),
    }
    layers = "zl", CENTRES, {"units": "meter", "positive": "down"}
    if isopycnal:  # The first layer is the top, although `positive` is "up".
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
        f'EQN_OF_STATE = "{choice}"\nUSE_CONTEMP_ABSSAL = {is_teos10}\nBOUSSINESQ = {boussinesq}\n'
    )
    return Expected("MOM6", sea, p=p, eos=eos, findings=("time_mean",) if mean else ())
