"""Plants faults in a made-up run, with densities that come from outside pyeos."""

import gsw
import numpy as np
import runs
import xarray as xr
from densities import model_rho

# The kinds of temperature and salinity that each equation takes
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
_OPTION_VALUES = {
    "CT": "conservative",
    "pt": "potential",
    "t": "in_situ",
    "SA": "absolute",
    "SP": "practical",
}
# The sizes at which each fault is planted. None stands for a fault that has no size.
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
# The faults of each pair cannot both be there, or amount to one fault together.
EXCLUSIVE = [
    {"potential_temperature", "in_situ_temperature"},
    {"reference_pressure", "pressure_scale"},
    {"reference_pressure", "absolute_pressure"},
]


def _temperature(values, kind, wanted, sa, p):
    """Convert one kind of temperature to another, by way of CT."""
    if kind == "CT":
        ct = values
    else:
        ct = gsw.CT_from_pt(sa, values) if kind == "pt" else gsw.CT_from_t(sa, values, p)
    if wanted == "CT":
        return ct
    return gsw.pt_from_CT(sa, ct) if wanted == "pt" else gsw.t_from_CT(sa, ct, p)


def density(equation, faults, s, t, p):
    """Return the density that a model with these faults writes, and the codes of the findings."""
    (t_kind, s_kind), codes = KINDS[equation], set(faults)
    sa = s if s_kind == "SA" else gsw.SR_from_SP(s)
    if "potential_temperature" in faults:
        t = _temperature(t, t_kind, "CT" if t_kind == "pt" else "pt", sa, p)
        if t_kind == "t":  # Any confusion with in-situ temperature has the code of that.
            codes = codes - {"potential_temperature"} | {"in_situ_temperature"}
    if "in_situ_temperature" in faults:
        t = _temperature(t, t_kind, "CT" if t_kind == "t" else "t", sa, p)
    if "practical_salinity" in faults:
        s = gsw.SP_from_SR(s) if s_kind == "SA" else sa
    if "swapped_inputs" in faults:
        s, t = t, s
    p = p * faults.get("pressure_scale", 1) + faults.get("absolute_pressure", 0)
    if "reference_pressure" in faults:
        p = np.full_like(p, faults["reference_pressure"])
    if "other_eos" in faults:
        used = EQUATIONS[(EQUATIONS.index(equation) + faults["other_eos"]) % len(EQUATIONS)]
        if {used, equation} == {"teos48", "teos75"}:
            codes = codes - {"other_eos"} | {"other_fit"}
        equation = used
    rho = model_rho(equation, s, t, p) + faults.get("density_offset", 0)
    return rho * faults.get("unit_factor", 1), codes


def planted(equation, faults, data, seed=0):
    """Return a run, the options that it needs, and the codes of the findings that it should give.

    `data` is "f8" or "f4" for snapshots, "mean" for time means, or "lagged" for a run in which
    density was computed at a slightly different pressure from the one in the file.
    """
    rng = np.random.default_rng(seed)
    s, t, thickness, wet = runs.water((2, 8, 5, 6), seed)
    t = t + 1  # Water that stays valid as salinity, when the two are swapped
    p = 1.01 * (thickness.cumsum(1) - thickness / 2)
    if data == "mean":
        swing = rng.uniform(0, 1, t.shape) * (1.4 * np.exp(-p / 150) + 0.03)
        # The file holds the mean of a warm and a cool state, and the mean of their densities.
        (warm_rho, codes), (cool_rho, _) = (
            density(equation, faults, s - 0.01 * change, t + change, p)
            for change in (swing, -swing)
        )
        rho = (warm_rho + cool_rho) / 2
    else:
        lag = rng.uniform(-0.1, 0.1, (2, 1, 5, 6)) * (1 + p / 4000) if data == "lagged" else 0
        rho, codes = density(equation, faults, s, t, p + lag)
    if "single_precision" in faults:
        rho = np.float64(np.float32(rho))

    t_kind, s_kind = KINDS[equation]
    dims, names, options = ("time", "z", "j", "i"), ("t", "s", "p", "rho"), {}
    if data == "lagged":  # These are the names of MOM5, whose pressure lags.
        dims = "time", "st_ocean", "yt_ocean", "xt_ocean"
        names = "temp", "eos_salinity", "press", "rho"
        options["temperature_kind"] = _OPTION_VALUES[t_kind]
        options["salinity_kind"] = _OPTION_VALUES[s_kind]
    labels = (
        _STANDARD_NAMES[t_kind],
        _STANDARD_NAMES[s_kind],
        "sea_water_pressure",
        "sea_water_density",
    )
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
    return run, options, codes
