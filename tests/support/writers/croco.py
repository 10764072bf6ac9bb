"""CROCO: as ROMS, but with its levels in attributes, land as 0, and a density of its own."""

from densities import model_parts

from .basin import ETA, Expected, Sea
from .roms import HC, S_RHO, S_W, heights, history, stretching

LINEAR = {"R0": 27.0, "T0": 14.0, "S0": 35.0, "Tcoef": 0.17, "Scoef": 0.78}


def split_density(s, t, depth):
    """Return SPLIT_EOS's density, which lacks the compression of a reference water."""
    water, reference = model_parts("jmd_roms", s, t, 0), model_parts("jmd_roms", 34.5, 3.8, 0)
    excess_compressibility = 1 / water["k"] - 1 / reference["k"]
    rho = water["r"] * (1 + 0.1 * depth * (1 - 1.72e-5 * depth) * excess_compressibility)
    return rho.astype(float)


def write(folder, linear=False):
    sea, p = Sea(heights(S_W), gravity=9.81), ETA[:, None] - heights(S_RHO)
    s, t = sea.water()
    r0, t0, s0, per_t, per_s = LINEAR.values()
    rho = 1000 + r0 - per_t * (t - t0) + per_s * (s - s0) if linear else split_density(s, t, p)
    run = history(sea, rho, time_dim="time", on_land=0)
    run.mask_rho.attrs["standard_name"] = "land_binary_mask"  # Yet it is 1 in water.
    run.attrs = (LINEAR if linear else {}) | {
        "type": "CROCO history file",
        "CPP-options": "MASKING SALINITY" + " NONLIN_EOS SPLIT_EOS" * (not linear),
        "VertCoordType": "NEW",
        "Cs_r": stretching(S_RHO[::-1]),
        "Cs_w": stretching(S_W[::-1]),
        "hc": HC,
        "rho0": 1025.0,
    }
    run.to_netcdf(folder / "croco_his.nc")
    return Expected("CROCO", sea, p=p, eos="linear" if linear else "jmd_roms", bottom_first=True)
