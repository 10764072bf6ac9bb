"""Output of real models, against the answers that come with it."""

import json
import shutil

import numpy as np
import pytest
import xarray as xr
from runs import codes

import pyeos

ANSWERS = {
    "mitgcm_teos10_netcdf": ("match", "teos48", [], 58_618, 3e-6),
    "mitgcm_teos10_binary": ("consistent", "teos48", ["lagged_pressure"], 58_618, 1.8e-4),
    "mom6_teos10": ("match", "teos75", [], 6720, 2e-12),
    "mom6_teos10_nonboussinesq": ("match", "teos75", [], 6720, 2e-12),
    "mom6_teos10_time_mean": ("consistent", "teos75", ["time_mean"], 6720, 1.7e-2),
}


@pytest.fixture
def output(shared):
    return shared / "model_output"


@pytest.mark.parametrize("folder", ANSWERS)
def test_the_listed_answer(cli, output, folder):
    verdict, fit, findings, cells, error = ANSWERS[folder]
    code, out, err = cli("validate", output / folder, "--json")
    report = json.loads(out)
    assert (code, err, report["verdict"], report["eos"], report["cells"]) == (
        0,
        "",
        verdict,
        fit,
        cells,
    )
    assert [finding["code"] for finding in report["findings"]] == findings
    assert report["rms_error"] <= report["max_abs_error"] < error

    other = pyeos.validate(output / folder, eos=48 if fit == "teos75" else 75)
    assert (other.verdict, codes(other)) == ("mismatch", ["other_fit", *findings])


@pytest.mark.parametrize(
    ("folder", "distance"),
    [("mitgcm_jmd95", "rms 0.13"), ("mom6_roquet_spv", "0.00017 kg"), ("mom6_wright", "0.0278 kg")],
)
def test_other_equations_of_state(cli, output, folder, distance, tmp_path):
    code, out, _ = cli("validate", output / folder, "--json")
    (finding,) = json.loads(out)["findings"]
    assert (code, finding["code"], distance in finding["message"]) == (1, "other_eos", True)

    for path in (output / folder).glob("*.nc"):  # With no parameter file, the residual must say so
        shutil.copyfile(path, tmp_path / path.name)
    assert codes(pyeos.validate(tmp_path, rho0=1035)) == ["other_eos"]


@pytest.mark.parametrize("folder", ["nemo_gyre", "copernicus_ibi"])
def test_no_density(cli, output, folder):
    code, out, err = cli("validate", output / folder)
    assert (code, out, "no density" in err) == (2, "", True)


def test_converted_copies_used_as_the_state(output):
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    report = pyeos.validate(output / "mom6_teos10", temperature="thetao", salinity="so", **kinds)
    assert codes(report) == ["potential_temperature", "practical_salinity"]
    assert (
        pyeos.validate(output / "mom6_teos10", temperature="thetao", salinity="so").verdict
        == "match"
    )


def test_nonboussinesq_heights_and_pressures_are_those_of_mom6(cli, output, tmp_path):
    folder = output / "mom6_teos10_nonboussinesq"
    assert cli("geopotential", folder, "-o", tmp_path / "out.nc")[0] == 0
    ours, model = (
        xr.load_dataset(p, decode_times=False)
        for p in (tmp_path / "out.nc", folder / "ocean_snap.nc")
    )
    np.testing.assert_allclose(ours.interface_height, model.e, rtol=0, atol=1e-9)
    p = pyeos.interface_pressure(model.absso, model.bigthetao, 9.8 * model.e.drop_attrs(), dim="zl")
    np.testing.assert_allclose(
        p[:, 1:], 9.8e-4 * model.masscello.cumsum("zl", skipna=False), rtol=0, atol=1e-9
    )


def test_boussinesq_bottom_pressure_is_near_that_of_mom6(output):
    ours = pyeos.geopotential_dataset(output / "mom6_teos10")
    model = xr.load_dataset(output / "mom6_teos10" / "ocean_snap.nc", decode_times=False)
    # MOM6 takes its densities at rho0 g z, up to 28 dbar from the pressure that results.
    np.testing.assert_allclose(ours.interface_pressure[:, -1], model.pbo / 1e4, rtol=0, atol=0.1)


@pytest.mark.parametrize(
    ("folder", "columns"),
    [("nemo_gyre", 600), ("copernicus_ibi", 208), ("mitgcm_teos10_binary", 4630)],
)
def test_geopotential_from_the_folder_alone(cli, output, tmp_path, folder, columns):
    code, out, _ = cli(
        "geopotential",
        output / folder,
        "-o",
        tmp_path / "o.nc",
        "--json",
        "--plot",
        tmp_path / "o.png",
    )
    result = xr.load_dataset(tmp_path / "o.nc", decode_times=False)
    assert (code, json.loads(out)["wet_columns"]) == (0, columns)
    assert result.steric_height[:, 0].count() == columns
    ratio = (result.interface_pressure / -result.interface_height)[:, 1:]
    assert 1.0 < ratio.min() <= ratio.max() < 1.04  # dbar per metre
    assert ("CT_from_pt" in result.history) == (folder != "mitgcm_teos10_binary")


def test_the_gyres_and_the_southern_ocean(output):
    result = pyeos.geopotential_dataset(output / "mitgcm_teos10_netcdf", p_ref=2000)
    surface = result.steric_height[0, 0].load()
    assert surface.sel(Y=22, X=150) - surface.sel(Y=50, X=170) > 0.8
    assert (surface.sel(Y=-38) - surface.sel(Y=-62)).median() > 1.2
