"""Veros's settings and its two densities."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from runs import codes
from writers import veros

import pyeos
from pyeos._models.veros import _EQUATIONS
from pyeos._ocean.density.equations import Equation, EquationInputs


def test_rho_is_exact_and_prho_is_a_step_ahead(tmp_path):
    veros.write(tmp_path)
    verdicts = {field.name: field.verdict for field in pyeos.validate(tmp_path).fields}
    assert verdicts == {"rho": "match", "prho": "consistent"}


def test_the_linear_equation_has_the_constants_of_veros(tmp_path):
    veros.write(tmp_path)
    with netCDF4.Dataset(tmp_path / "basin.snapshot.nc", "a") as file:
        file.setup_settings = '{"eq_of_state_type": 1}'
        # Veros counts temperature from 283 K.
        anomaly = 1024 * (0.78e-3 * (file["salt"][:] - 35) - 1.67e-4 * (file["temp"][:] - 9.85))
        file["rho"][:] = file["prho"][:] = anomaly
    report = pyeos.validate(tmp_path)
    verdicts = {field.name: field.verdict for field in report.fields}
    assert (report.eos, verdicts["rho"]) == ("linear", "match")


# For each eq_of_state_type, Veros 1.7.0 gives these anomalies at the test's three points [kg/m3].
NONLINEAR = {
    2: ("vallis_no_depth", [-2.865830399999991, -3.468351999999997, 1.0248576000000034]),
    3: ("vallis", [-2.8154900672256287, -0.1480275917510756, 23.98269099269216]),
    4: ("vallis_temperature", [-4.543142399999992, 0.20576000000000366, 1.2644736000000012]),
}


@pytest.mark.parametrize("choice", NONLINEAR)
def test_each_nonlinear_equation_has_the_values_of_veros(choice):
    name, rho = NONLINEAR[choice]
    water = {"salt": [37.1, 30.4, 34.7], "temp": [27.3, 8.6, -1.2], "rho": rho}
    run = xr.Dataset(
        {key: ("zt", values) for key, values in water.items()},
        {"zt": ("zt", [-12.0, -730.0, -4850.0], {"units": "m", "positive": "up"})},
        {"veros_version": "1.7.0"},
    )
    stated = run.assign_attrs(setup_settings=f'{{"eq_of_state_type": {choice}}}')
    for data in (stated, run):
        report = pyeos.validate(data)
        assert (report.verdict, report.eos) == ("match", name)
    assert pyeos.validate(stated.assign(rho=run.rho + np.array([0, 1e-9, 0]))).verdict == "mismatch"


@pytest.mark.parametrize("choice", NONLINEAR)
def test_the_slopes_of_a_nonlinear_equation_are_those_of_its_density(choice):
    equation = _EQUATIONS[choice]
    inputs = EquationInputs(*np.array([[37.1, 34.7], [27.3, -1.2], [12, 4850], [0, 1]]))
    by_differences = Equation.slopes(equation, inputs)
    np.testing.assert_allclose(equation.slopes(inputs), by_differences, rtol=1e-7)


def test_averages_are_known_by_the_files_name(tmp_path):
    veros.write(tmp_path)
    (tmp_path / "basin.snapshot.nc").rename(tmp_path / "basin.averages.nc")
    report = pyeos.validate(tmp_path)
    assert (report.verdict, "time_mean" in codes(report)) == ("consistent", True)


def test_garbled_settings_are_refused(tmp_path, refused):
    veros.write(tmp_path)
    with netCDF4.Dataset(tmp_path / "basin.snapshot.nc", "a") as file:
        file.setup_settings = file.setup_settings[:-1]
    refused("basin.snapshot.nc", "setup_settings are not valid JSON")


def test_levels_that_lie_off_the_middles_of_their_layers_reach_the_surface(output):
    run = xr.load_dataset(output / "veros" / "basin.snapshot.nc", decode_times=False)
    run = run[["temp", "salt", "rho", "dzt"]].isel(zt=slice(-5, None))
    # These are the upper levels of Veros's ACC setup.
    run = run.assign_coords(zt=run.zt.copy(data=[-182.0, -106, -70, -26, -14]))
    run["dzt"] = run.dzt.copy(data=[76.0, 56, 40, 28, 20])
    for levels, lacks_top in ((slice(None), False), (slice(0, 3), True)):
        report = pyeos.validate(run.isel(zt=levels))
        assert any("lack the water above" in x.message for x in report.findings) == lacks_top
