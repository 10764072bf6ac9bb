"""Runs of random water, for tests to damage or to give another density. See also writers/."""

import gsw
import numpy as np
import xarray as xr
from densities import rho48
from writers.mitgcm import summed_between_levels, write_mds


def water(shape=(2, 8, 6, 10), seed=0):
    """Return SA, CT, layer thickness and a wet mask, on (time, z, y, x)."""
    rng = np.random.default_rng(seed)
    nominal = np.geomspace(12, 1900, shape[1])[:, None, None]
    warmth = np.exp(-(nominal.cumsum(0) - nominal) / 700)
    ct = 0.5 + rng.uniform(0, 3, shape) + warmth * rng.uniform(0, 24, shape)
    sa = 34.6 + rng.uniform(0, 0.4, shape) + warmth * rng.uniform(-2, 2, shape)
    # Some columns are land, and about half have every level.
    floor = rng.integers(-1, 2 * shape[1], shape[2:])
    wet = np.arange(shape[1])[:, None, None] < floor
    return sa, ct, nominal * rng.uniform(0.9, 1.1, shape), wet


def cf(density=gsw.rho, shape=(2, 8, 6, 10)):
    """Return a CF Dataset, whose rho is density(SA, CT, p) at p = 1025 * 9.81 * depth."""
    sa, ct, thickness, wet = water(shape)
    nominal = thickness.mean((0, 2, 3))
    depth = nominal.cumsum() - nominal / 2
    p = 1025 * 9.81e-4 * depth
    dims = ("time", "depth", "lat", "lon")

    def field(values, units, standard):
        return dims, np.where(wet, values, np.nan), {"units": units, "standard_name": standard}

    return xr.Dataset(
        {
            "SA": field(sa, "g/kg", "sea_water_absolute_salinity"),
            "CT": field(ct, "degC", "sea_water_conservative_temperature"),
            "rho": field(
                density(sa, ct, np.broadcast_to(p[:, None, None], sa.shape)),
                "kg m-3",
                "sea_water_density",
            ),
            "p": ("depth", p, {"units": "dbar", "standard_name": "sea_water_pressure"}),
        },
        {
            "time": (
                "time",
                30.0 * np.arange(shape[0]),
                {"units": "days since 0001-01-01", "calendar": "360_day"},
            ),
            "depth": ("depth", depth, {"units": "m", "positive": "down"}),
            "lat": ("lat", np.linspace(-50, 40, shape[2]), {"units": "degrees_north"}),
            "lon": ("lon", np.linspace(160, 230, shape[3]), {"units": "degrees_east"}),
        },
    )


def complete_cf():
    """Return `cf` with bounds, a floor and a surface, so that nothing stands in for them."""
    run = cf().drop_vars("p")
    middles = run.depth.values
    faces = np.r_[0, (middles[1:] + middles[:-1]) / 2, middles[-1] + 1]
    floor = faces[run.SA[0].count("depth").values]
    run.depth.attrs["bounds"] = "depth_bnds"
    return run.assign(
        depth_bnds=(("depth", "side"), np.c_[faces[:-1], faces[1:]]),
        deptho=(("lat", "lon"), floor, {"units": "m"}),
        ssh=(("lat", "lon"), 0 * floor, {"units": "m"}),
    )


def mom6(gravity=9.8, rho0=1035.0):
    """Return a Boussinesq MOM6 snapshot, with vanished layers at the floor."""
    sa, ct, h, wet = water()
    h = np.where(wet, h, 1e-3)
    p = gravity * rho0 * (h.cumsum(1) - h / 2) / 1e4
    ocean = wet[0]
    fields = {
        "bigthetao": (ct, "Celsius"),
        "absso": (sa, "g kg-1"),
        "h": (h, "m"),
        "thetao": (gsw.pt_from_CT(sa, ct), "degC"),
        "so": (gsw.SP_from_SR(sa), "psu"),
        "masscello": (rho0 * h, "kg m-2"),
        "rhoinsitu": (gsw.rho(sa, ct, p), "kg m-3"),
        "rhopot2": (gsw.rho(sa, ct, 2000), "kg m-3"),
    }
    dims = ("time", "zl", "yh", "xh")
    run = xr.Dataset(
        {name: (dims, np.where(ocean, x, np.nan), {"units": u}) for name, (x, u) in fields.items()},
        {dim: np.arange(1.0, size + 1) for dim, size in zip(dims, h.shape, strict=True)},
    )
    # The heights of the interfaces are summed up from a floor that is fixed in time.
    e = np.concatenate([h[:, ::-1].cumsum(1)[:, ::-1], np.zeros_like(h[:, :1])], 1) - h[0].sum(0)
    run["e"] = ("time", "zi", "yh", "xh"), np.where(ocean, e, np.nan), {"units": "m"}
    run["wet"] = dims[2:], ocean * 1.0
    return run


def mitgcm(folder, parameters="selectP_inEOS_Zc=0,", *, pressure=None, density=rho48, **layout):
    """Write a MITgcm run with rhoConst = 1029 and g = 9.8. Return its count of wet cells.

    `pressure(p, phihyd)` gives the pressure that the model used, from that of its reference state.
    """
    sa, ct, thickness, wet = water()
    dz = thickness.mean((0, 2, 3))[:, None, None]
    depth = dz.cumsum(0) - dz / 2
    sa, ct = sa * wet, ct * wet
    # One row of the top level is below -1.9 degC, to which allowFreezing raises it.
    ct[:, 0, 0] = -2.3 * wet[0, 0]
    frozen = ct.copy()
    frozen[:, 0] = np.maximum(ct[:, 0], -1.9)
    phihyd = at_top = np.random.default_rng(1).uniform(-9, 9, (2, 1, 6, 10))
    p = np.broadcast_to(1029 * 9.8e-4 * depth, sa.shape)
    for _ in range(12 if pressure else 1):  # Density and PHIHYD then each follow from the other.
        rho = density(sa, frozen, pressure(p, phihyd) if pressure else p)
        phihyd = at_top + summed_between_levels(9.8 * (rho - 1029) / 1029, depth)
    for k, step in enumerate((0, 72)):
        fields = {"THETA": ct[k], "SALT": sa[k], "RHOAnoma": rho[k] - 1029, "PHIHYD": phihyd[k]}
        write_mds(folder, "state", fields, step=step, **layout)
    write_mds(folder, "hFacC", {"": wet * 1.0}, **layout)
    for name, profile in (("RC", -depth), ("DRF", dz)):
        write_mds(folder, name, {"": profile}, dtype=layout.get("dtype", ">f8"))
    (folder / "data").write_text(
        "# Model parameters\n &PARM01\n eosType='TEOS10',\n rhoConst=1.029D3,\n gravity=9.8,\n"
        f"#rhoConst=1.,\n allowFreezing=.TRUE.,\n {parameters}\n &\n"
        f" &PARM04\n delR={', '.join(map(str, dz.ravel().tolist()))},\n &\n"
    )
    return 2 * int(wet.sum())


def codes(report):
    """Return the codes of a report's findings."""
    return [finding.code for finding in report.findings]


def summary(report):
    """Return a report's verdict, its equation and the codes of its findings."""
    return report.verdict, report.eos, codes(report)
