"""ModelEOS agrees with the check values in the models' sources, and with the models' routines."""

import csv
import pickle
import re
import zlib

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from samples import assert_same_bits

import pyeos

# Each row has an equation, S, T, p [dbar], and the density as the model's source prints it.
CHECK_VALUES = [
    ("roquet_rho", 30, 10, 1000, "1027.45140"),
    ("roquet_rho", 35, 25, 1000, "1027.42385663668"),
    ("roquet_spv", 35, 25, 1000, "1027.42387475199"),
    ("wright_reduced", 35, 25, 1000, "1027.54303596346"),
    ("wright_full", 35, 25, 1000, "1027.55177447616"),
    ("jmd95", 35.5, 3, 3000, "1041.83267"),
    ("jmd95", 35, 25, 1000, "1027.54345796120"),
    ("jmd_roms", 35.5, 3, 5000, "1050.3639165364"),
    ("jmd_roms", 35.5, 3, 0, "1028.2845117925"),
    ("unesco81", 0, 5, 0, "999.96675"),
    ("unesco81", 0, 25, 0, "997.04796"),
    ("unesco81", 35, 5, 0, "1027.67547"),
    ("unesco81", 35, 25, 0, "1023.34306"),
    ("unesco81", 0, 5, 10000, "1044.12802"),
    ("unesco81", 0, 25, 10000, "1037.90204"),
    ("unesco81", 35, 5, 10000, "1069.48914"),
    ("unesco81", 35, 25, 10000, "1062.53817"),
    ("mdjwf03", 35, 20, 2000, "1033.213387"),
    ("mdjwf03", 35, 25, 2000, "1031.654229"),
    ("mdjwf03", 20, 20, 1000, "1017.726743"),
    ("mdjwf03", 40, 12, 8000, "1062.928258"),
    ("jackett06", 20, 20, 1000, "1017.728868019642"),
    ("jackett06", 35, 25, 1000, "1027.539690758425"),
    ("jackett06_ct", 20, 20, 1000, "1017.842890411975"),
    ("blom", 35, 25, 0, "1023.3451794885"),
    ("blom", 35.5, 3, 3000, "1041.8353565431"),
]
TABLES = [*dict.fromkeys(row[0] for row in CHECK_VALUES), "nemo_eos80"]
# Each model's routine is mapped to the equation that it computes.
EQUATION_OF_ROUTINE = {
    "mom6.WRIGHT": "wright_reduced",
    "mom6.WRIGHT_REDUCED": "wright_reduced",
    "mom6.WRIGHT_FULL": "wright_full",
    "mom6.UNESCO": "jmd95",
    "mom6.JACKETT_06": "jackett06",
    "mom6.ROQUET_RHO": "roquet_rho",
    "mom6.ROQUET_SPV": "roquet_spv",
    "mitgcm.JMD95Z": "jmd95",
    "mitgcm.UNESCO": "unesco81",
    "mitgcm.MDJWF": "mdjwf03",
    "roms.NONLIN_EOS": "jmd_roms",
    "fesom2.state_equation_1": "jmd_roms",
    "pop2.mwjf": "mdjwf03",
    "mom5.preteos10_potential": "jackett06",
    "mom5.preteos10_conservative": "jackett06_ct",
}
STATE = np.random.default_rng(0).uniform((1, -2, 0), (42, 35, 8000), (500, 3)).T.copy()


@pytest.mark.parametrize(("name", "s", "t", "p", "printed"), CHECK_VALUES)
def test_density_matches_each_printed_check_value(name, s, t, p, printed):
    last_digit = 10.0 ** -len(printed.split(".")[1])
    assert abs(pyeos.ModelEOS(name).rho(s, t, p) - float(printed)) <= max(last_digit / 2, 4e-12)


def test_nemo_eos80_is_nemos_anomaly_plus_the_profile():
    """NEMO quotes both anomalies at 3000 m, and the shared profile cancels in their difference."""
    eos80, teos = (pyeos.ModelEOS(x).rho(35.5, 3, 3000) for x in ("nemo_eos80", "roquet_rho"))
    assert eos80 - teos == pytest.approx(1028.35011066567 - 1028.21993233072, abs=1e-11)
    # Both nemo_eos80 and jmd95 are fitted to EOS-80, so the check value of jmd95 must be close.
    assert eos80 == pytest.approx(1041.83267, abs=6e-3)


def test_the_check_value_of_specific_volume():
    assert abs(pyeos.ModelEOS("roquet_spv").specvol(30, 10, 1000) - 9.732820466e-4) <= 0.5e-13


@pytest.mark.parametrize("routine", EQUATION_OF_ROUTINE)
def test_density_and_derivatives_match_the_models_routines(routine_values, routine):
    values = routine_values
    eos, state = pyeos.ModelEOS(EQUATION_OF_ROUTINE[routine]), [values[key] for key in "STp"]
    np.testing.assert_allclose(eos.rho(*state), values[f"{routine}.rho"], rtol=0, atol=4e-12)
    if routine.startswith(("mom6", "mitgcm")):
        rho_at_edges = eos.rho(*(values[f"edge.{key}"] for key in "STp"))
        np.testing.assert_allclose(rho_at_edges, values[f"edge.{routine}.rho"], rtol=0, atol=4e-12)
    # The recorded derivative in pressure is per dbar, and pyeos's is per Pa.
    for key, unit_factor, slope in zip(
        "STp", (1, 1, 1e4), eos.rho_first_derivatives(*state), strict=True
    ):
        if (expected := values.get(f"{routine}.drho_d{key}")) is not None:
            np.testing.assert_allclose(unit_factor * slope, expected, rtol=0, atol=4e-12)


# These are checksums of each model's powers and coefficients. A check value alone would miss a
# change in the last digit of a coefficient.
CHECKSUMS = {
    "roquet_rho": 0xC71B4EB2,
    "nemo_eos80": 0xA43C5CA4,
    "roquet_spv": 0x62BB8774,
    "wright_reduced": 0xA029DA5F,
    "wright_full": 0x2EEE6211,
    "jmd95": 0xF3085AA0,
    "jmd_roms": 0xC87A7DA9,
    "unesco81": 0x465E1061,
    "mdjwf03": 0xE645962D,
    "jackett06": 0xDD51974A,
    "jackett06_ct": 0x4057AE2E,
    "blom": 0x16AF4155,
}


@pytest.mark.parametrize("name", TABLES)
def test_the_coefficients_are_the_published_ones(origin, request, root, name):
    source = (root / "fortran" / "models" / "pyeos_model_tables.f90").read_text()
    matches = re.findall(rf":: {name}_._(...) = +(\S+)_wp", source)
    coefficients = [(powers, float(value)) for powers, value in matches]
    if origin == "own":
        assert zlib.crc32(repr(coefficients).encode()) == CHECKSUMS[name]
        return
    with (request.getfixturevalue("shared") / "model_equations" / f"{name}.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["part"] != "rho0" or name == "jmd95"]
    assert coefficients == [
        (row["s_power"].replace("1.5", "h") + row["t_power"] + row["p_power"], float(row["value"]))
        for row in rows
    ]


@pytest.mark.parametrize("name", TABLES)
def test_derivatives_against_differences(name):
    eos = pyeos.ModelEOS(name)
    rho, slopes = eos.rho(*STATE), eos.rho_first_derivatives(*STATE)
    for k, (step, unit_factor) in enumerate([(0.01, 1), (0.05, 1), (20, 1e4)]):
        # This is a central difference of fourth order, from two steps on each side.
        far_below, below, above, far_above = (
            eos.rho(*(STATE + n * step * np.eye(3)[k, :, None])) for n in (-2, -1, 1, 2)
        )
        expected = (8 * (above - below) - (far_above - far_below)) / (12 * step * unit_factor)
        np.testing.assert_allclose(slopes[k], expected, rtol=0, atol=1e-8 * abs(expected).max())
    assert_same_bits(eos.alpha(*STATE), -slopes[1] / rho)
    assert_same_bits(eos.beta(*STATE), slopes[0] / rho)
    assert_same_bits(eos.specvol(*STATE), 1 / rho)


@pytest.mark.parametrize("name", TABLES)
def test_every_kind_of_array_gets_the_same_bits(name):
    eos = pickle.loads(pickle.dumps(pyeos.ModelEOS(name.upper())))
    s, t, p = STATE
    for function in (eos.rho, eos.alpha, eos.rho_first_derivatives):
        expected = np.array(function(s, t, p))
        assert_same_bits(np.transpose([function(*point) for point in STATE.T]), expected)
        assert_same_bits(
            function(s[::-3], list(t[::-3]), p[::-3].astype(">f8")), expected[..., ::-3]
        )
        assert_same_bits(function(da.from_array(s, 77), xr.DataArray(t), p), expected)
    assert eos.rho(np.ma.masked_less(s, 20), t, 0).count() == (s >= 20).sum()
    assert np.isnan(eos.rho(*np.where(np.eye(3), np.nan, 10))).all()


def test_an_equation_names_its_water_converts_units_and_labels_its_results():
    jmd, roquet = pyeos.ModelEOS("jmd95"), pyeos.ModelEOS("roquet_rho")
    assert (jmd.name, jmd.temperature_kind, jmd.salinity_kind) == (
        "jmd95",
        "potential",
        "practical",
    )
    salinity, temperature = (
        xr.DataArray(x, attrs={"units": units}) for x, units in ((35.5, "psu"), (276.15, "K"))
    )
    assert jmd.rho(salinity, temperature, 3000) == pytest.approx(1041.83267, abs=5e-6)
    alpha = jmd.alpha(salinity, temperature, 0)
    assert (alpha.name, "Conservative" in alpha.long_name) == ("alpha", False)
    with pytest.raises(ValueError, match="Practical Salinity"):
        roquet.rho(salinity, temperature, 0)
    with pytest.raises(pyeos.InputError, match="did you mean 'jmd95'"):
        pyeos.ModelEOS("jmd")
