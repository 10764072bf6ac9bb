"""Plants faults in a made-up run, with densities that come from outside pyeos."""

import gsw
import numpy as np
import runs
import xarray as xr
from densities import model_rho

KINDS = {
    **dict.fromkeys(["teos75", "teos48", "roquet_rho", "roquet_spv"], ("CT", "SA")),
    **dict.fromkeys(["nemo_eos80", "wright_reduced", "wright_full", "jmd95"], ("pt", "SP")),
    **dict.fromkeys(["jmd_roms", "mdjwf03", "jackett06"], ("pt", "SP")),
    "unesco81": ("t", "SP"),
    "jackett06_ct": ("CT", "SP"),
}
EQUATIONS = list(KINDS)
_STANDARD_NAMES = {
    "CT": "sea_water_conservative_temperature",
    "pt": "sea_water_potential_temperature",
    "t": "sea_water_temperature",
    "SA": "sea_water_absolute_salinity",
    "SP": "sea_water_practical_salinity",
}
# The sizes at which each fault is planted.
FAULTS = {
    "other_eos": [1, 4, 7],  # How many places further down the list of equations
    "potential_temperature": [None],
    "in_situ_temperature": [None],
    "practical_salinity": [None],
    "absolute_pressure": [10.1325, -10.1325],
    "swapped_inputs": [None],
    "density_offset": [0.013, -0.4, 35.2],
    "pressure_scale": [1.003, 0.97, 0.1, 10],
    "reference_pressure": [0, 2000, 1234],
    "unit_factor": [1e-3, 10, 1e4],
    "single_precision": [None],
}
# Pairs that cannot both be there, or that are one fault together.
EXCLUSIVE = [
    {"potential_temperature", "in_situ_temperature"},
    {"reference_pressure", "pressure_scale"},
    {"reference_pressure", "absolute_pressure"},
]


def _temperature(values, kind, wanted, sa, p):
    ct = {"CT": lambda: values, "pt": lambda: gsw.CT_from_pt(sa, values)}.get(
        kind, lambda: gsw.CT_from_t(sa, values, p)
    )()
    return {"CT": lambda: ct, "pt": lambda: gsw.pt_from_CT(sa, ct)}.get(
        wanted, lambda: gsw.t_from_CT(sa, ct, p)
    )()


def density(equation, faults, s, t, p):
    """Return what a model with these faults writes, and the codes that are true of it."""
    (t_kind, s_kind), codes = KINDS[equation], set(faults)
    sa = s if s_kind == "SA" else gsw.SR_from_SP(s)
    if "potential_temperature" in faults:
        t = _temperature(t, t_kind, "CT" if t_kind == "pt" else "pt", sa, p)
        codes = (
            codes - {"potential_temperature"} | {"in_situ_temperature"} if t_kind == "t" else codes
        )
    if "in_situ_temperature" in faults:
        t = _temperature(t, t_kind, "CT" if t_kind == "t" else "t", sa, p)
    if "practical_salinity" in faults:
        s = gsw.SP_from_SR(s) if s_kind == "SA" else sa
    if "swapped_inputs" in faults:
        s, t = t, s
    p = p * faults.get("pressure_scale", 1) + faults.get("absolute_pressure", 0)
    p = 0 * p + faults["reference_pressure"] if "reference_pressure" in faults else p
    if "other_eos" in faults:
        used = EQUATIONS[(EQUATIONS.index(equation) + faults["other_eos"]) % len(EQUATIONS)]
        codes = (
            codes - {"other_eos"} | {"other_fit"}
            if {used, equation} == {"teos48", "teos75"}
            else codes
        )
        equation = used
    rho = model_rho(equation, s, t, p) + faults.get("density_offset", 0)
    return rho * faults.get("unit_factor", 1), codes


def planted(equation, faults, data, seed=0):
    """Return a run and its true codes. `data` is "f8", "f4", "mean" or "lagged"."""
    rng = np.random.default_rng(seed)
    s, t, thickness, wet = runs.water((2, 8, 5, 6), seed)
    t = t + 1  # Water that stays valid as salinity, when the two are swapped
    p = 1.01 * (thickness.cumsum(1) - thickness / 2)
    if data == "mean":
        swing = rng.uniform(0, 1, t.shape) * (1.4 * np.exp(-p / 150) + 0.03)
        sides = [density(equation, faults, s - 0.01 * x, t + x, p) for x in (swing, -swing)]
        rho, codes = (sides[0][0] + sides[1][0]) / 2, sides[0][1]
    else:
        lag = rng.uniform(-0.1, 0.1, (2, 1, 5, 6)) * (1 + p / 4000) * (data == "lagged")
        rho, codes = density(equation, faults, s, t, p + lag)
    if "single_precision" in faults:
        rho = np.float64(np.float32(rho))

    dims = (
        ("time", "st_ocean", "yt_ocean", "xt_ocean")
        if data == "lagged"
        else ("time", "z", "j", "i")
    )
    labels = [_STANDARD_NAMES[kind] for kind in KINDS[equation]] + [
        "sea_water_pressure",
        "sea_water_density",
    ]
    names = ("temp", "eos_salinity", "press", "rho") if data == "lagged" else ("t", "s", "p", "rho")
    marks = {"cell_methods": "time: mean"} if data == "mean" else {}
    run = xr.Dataset(
        {
            name: (
                dims,
                np.where(wet, x, np.nan).astype(data if data == "f4" else "f8"),
                {"standard_name": label, **marks},
            )
            for name, x, label in zip(names, (t, s, p, rho), labels, strict=True)
        }
    )
    kinds = {
        "CT": "conservative",
        "pt": "potential",
        "t": "in_situ",
        "SA": "absolute",
        "SP": "practical",
    }
    options = dict(
        zip(("temperature_kind", "salinity_kind"), map(kinds.get, KINDS[equation]), strict=True)
    )
    return run, options if data == "lagged" else {}, codes
