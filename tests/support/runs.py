"""Made-up runs, written as each model writes them. Their densities come from outside pyeos."""

import re
from functools import cache
from itertools import accumulate

import gsw
import numpy as np
import xarray as xr
from oracle import SOURCE, table


def rho48(sa, ct, p):
    """The 48-term fit, term by term from its table."""
    root = np.sqrt(np.maximum(sa, 0))
    a, b = (
        sum(
            float(v) * root**i * ct**j * p**k
            for (i, j, k), v in reversed(table("teos48", x).items())
        )
        for x in "ab"
    )
    return b / a


@cache
def _model_table(name):
    text = (SOURCE.parent / "models" / "pyeos_model_tables.f90").read_text()
    parts = {}
    for part, i, j, k, value in re.findall(rf":: {name}_(.)_(.)(.)(.) = +(\S+)_wp", text):
        powers = 1.5 if i == "h" else int(i), int(j), int(k)
        parts.setdefault(part, {})[powers] = np.longdouble(value)
    return parts


def model_rho(name, sal, temp, p):
    """A model's equation, term by term from its table in extended precision."""
    if name in ("teos75", "teos48"):
        return {"teos75": gsw.rho, "teos48": rho48}[name](sal, temp, p)
    s, t, q = (np.asarray(x, np.longdouble) for x in (sal, temp, p))
    if name in ("roquet_rho", "roquet_spv", "nemo_eos80"):
        shift = {"roquet_rho": 32, "roquet_spv": 24, "nemo_eos80": 20}[name]
        unit = 40 if name == "nemo_eos80" else 40 * np.longdouble("35.16504") / 35
        s, t, q = np.sqrt((s + shift) / unit), t / 40, q / 10000
    q = q * 10000 if name.startswith("wright") else q / 10 if name in ("jmd95", "unesco81") else q
    tables = _model_table(name)
    if name in ("unesco81", "jmd_roms"):
        tables = {"r": _model_table("jmd95")["r"], **tables}
    if "r" in tables:
        s = np.maximum(s, 0)
    powers = [[x**0] for x in (s, t, q)]
    for series, x in zip(powers, (s, t, q), strict=True):
        series += accumulate([x] * 6, np.multiply)
    salt = {**dict(enumerate(powers[0])), 1.5: s * np.sqrt(np.maximum(s, 0))}
    x = {
        part: sum(v * salt[i] * powers[1][j] * powers[2][k] for (i, j, k), v in terms.items())
        for part, terms in tables.items()
    }
    if "a" in x:
        rho = (x["a"] + x.get("z", 0)) ** (-1 if name == "roquet_spv" else 1)
    elif "v" in x:
        rho = 1 / (x["v"] + x["l"] / (q + x["p"]))
    elif "k" in x:
        rho = x["r"] / (1 - (q / 10 if name == "jmd_roms" else q) / x["k"])
    else:
        rho = x["n"] / x["d"]
    return np.float64(rho)


def water(shape=(2, 8, 6, 10), seed=0):
    """SA, CT, layer thickness and a wet mask, on (time, z, y, x)."""
    rng = np.random.default_rng(seed)
    nominal = np.geomspace(12, 1900, shape[1])[:, None, None]
    warmth = np.exp(-(nominal.cumsum(0) - nominal) / 700)
    ct = 0.5 + rng.uniform(0, 3, shape) + warmth * rng.uniform(0, 24, shape)
    sa = 34.6 + rng.uniform(0, 0.4, shape) + warmth * rng.uniform(-2, 2, shape)
    floor = rng.integers(-1, 2 * shape[1], shape[2:])
    wet = np.arange(shape[1])[:, None, None] < floor
    return sa, ct, nominal * rng.uniform(0.9, 1.1, shape), wet


def cf(density=gsw.rho, shape=(2, 8, 6, 10)):
    """A CF dataset, whose rho is density(SA, CT, p) at p = 1025 * 9.81 * depth."""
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
            "rho": field(density(sa, ct, p[:, None, None] + 0 * sa), "kg m-3", "sea_water_density"),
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


def mom6(gravity=9.8, rho0=1035.0):
    """A Boussinesq MOM6 snapshot, with vanished layers at the floor."""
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
    e = np.concatenate([h[:, ::-1].cumsum(1)[:, ::-1], 0 * h[:, :1]], 1) - h[0].sum(0)
    run["e"] = ("time", "zi", "yh", "xh"), np.where(ocean, e, np.nan), {"units": "m"}
    run["wet"] = dims[2:], ocean * 1.0
    return run


def write_mds(folder, name, fields, *, step=None, tiles=(1, 1), dtype=">f8", interval=""):
    """Write fields of one shape, (z, y, x), as MITgcm's .data and .meta."""
    records = np.stack(list(fields.values()))
    nz, ny, nx = records.shape[1:]
    height, width = ny // tiles[0], nx // tiles[1]
    for j, i in np.ndindex(tiles):
        stem = name + ("" if step is None else f".{step:010}")
        stem += f".{i + 1:03}.{j + 1:03}" if tiles != (1, 1) else ""
        part = records[..., j * height : (j + 1) * height, i * width : (i + 1) * width]
        part.astype(dtype).tofile(folder / f"{stem}.data")
        meta = (
            f" nDims = [ 3 ];\n dimList = [\n {nx}, {i * width + 1}, {(i + 1) * width},\n"
            f" {ny}, {j * height + 1}, {(j + 1) * height},\n {nz}, 1, {nz}\n ];\n"
            f" dataprec = [ 'float{8 * int(dtype[-1])}' ];\n nrecords = [ {len(fields)} ];\n"
        )
        if step is not None:
            names = " ".join(f"'{field:8}'" for field in fields)
            meta += f" timeStepNumber = [ {step} ];\n timeInterval = [ {interval or step} ];\n"
            meta += f" nFlds = [ {len(fields)} ];\n fldList = {{\n {names}\n }};\n"
        (folder / f"{stem}.meta").write_text(meta)


def mitgcm(folder, parameters="selectP_inEOS_Zc=0,", *, pressure=None, density=rho48, **layout):
    """A MITgcm run with rhoConst = 1029 and g = 9.8. Return its count of wet cells.

    `pressure(p, phihyd)` gives the pressure that the model used, from that of its reference state.
    """
    sa, ct, thickness, wet = water()
    dz = thickness.mean((0, 2, 3))[:, None, None]
    depth = dz.cumsum(0) - dz / 2
    sa, ct = sa * wet, ct * wet
    ct[:, 0, 0] = -2.3 * wet[0, 0]
    frozen = ct.copy()
    frozen[:, 0] = np.maximum(ct[:, 0], -1.9)
    phihyd = np.random.default_rng(1).uniform(-9, 9, (2, 1, 6, 10)) + 2e-5 * depth**2
    p = 1029 * 9.8e-4 * depth
    rho = density(sa, frozen, pressure(p, phihyd) if pressure else p + 0 * sa)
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
    return [finding.code for finding in report.findings]


def summary(report):
    return report.verdict, report.eos, codes(report)
