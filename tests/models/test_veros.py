"""Veros's settings and its two densities."""

import netCDF4
from runs import codes
from writers import veros

import pyeos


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
