"""The bottom pressure, floor and surface that a run wrote, against those that pyeos computes."""

import numpy as np
import oceans
import pytest
import xarray as xr
from commands import checks
from flat_ocean import PA
from oceans import SERIES


@pytest.mark.parametrize("atmosphere", [0, 10.1325])  # A model may include the air [dbar]
def test_bottom_pressure_passes_unless_gravity_or_the_load_is_wrong(cli, tmp_path, atmosphere):
    run, true = oceans.ocean("zstar_on_floor", np.random.default_rng(0))
    pbo = SERIES, 1e4 * (np.fmax.reduce(true.p) + atmosphere), PA
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo), "--gravity", 9.8)
    assert (list(found), err) == (["bottom_pressure"], "")
    assert found["bottom_pressure"] == {
        "name": "bottom_pressure",
        "max_abs_difference": pytest.approx(0, abs=1e-7),
        "units": "dbar",
        "passed": True,
    }
    assert "'pbo'" in xr.load_dataset(tmp_path / "o.nc").checks
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo), "--gravity", 9.83)
    assert (found["bottom_pressure"]["passed"], "'pbo'" in err) == (False, True)
    assert atmosphere or "gravity: about 9.8 m/s2 would fit" in err
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo).drop_vars("pso"), "--gravity", 9.8)
    assert (found["bottom_pressure"]["passed"], "gravity" in err) == (False, False)


def test_a_shifted_floor_and_surface_fail_by_their_shifts(cli, tmp_path):
    run = oceans.ocean("interfaces", np.random.default_rng(0))[0]
    flags = "--interface-height", "zw"
    assert [x["passed"] for x in checks(cli, tmp_path, run, *flags)[0].values()] == [True, True]
    found, err = checks(cli, tmp_path, run.assign(deptho=run.deptho + 2, ssh=run.ssh + 0.5), *flags)
    assert [(x["name"], x["max_abs_difference"], x["passed"]) for x in found.values()] == [
        ("floor", pytest.approx(2), False),
        ("surface", pytest.approx(0.5), False),
    ]
    assert err.count("warning") == 2


def assert_passes_and_fails_under_another_gravity(cli, tmp_path, folder):
    found, err = checks(cli, tmp_path, folder)
    assert ("bottom_pressure" in found, all(x["passed"] for x in found.values())) == (True, True)
    assert err == ""
    found, err = checks(cli, tmp_path, folder, "--gravity", 9.805)
    assert (found["bottom_pressure"]["passed"], "another gravity" in err) == (False, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "folder",
    [
        "mom5_jackett", "mom5_teos10", "mom6_teos10", "mom6_teos10_nonboussinesq",
        "mom6_teos10_time_mean", "mom6_wright",
    ],
)  # fmt: skip
def test_each_models_bottom_pressure_passes_only_with_its_gravity(
    cli, run_folder, tmp_path, folder
):
    assert_passes_and_fails_under_another_gravity(cli, tmp_path, run_folder(folder))


@pytest.mark.parametrize("folder", ["mitgcm_cube_dumps", "mitgcm_cube_rstar", "mom5_jackett_means"])
def test_a_real_runs_bottom_pressure_passes_only_with_its_gravity(cli, output, tmp_path, folder):
    assert_passes_and_fails_under_another_gravity(cli, tmp_path, output / folder)


def test_real_bottom_pressures_in_pressure_coordinates_missing_and_of_blom(cli, output, tmp_path):
    assert checks(cli, tmp_path, output / "mitgcm_cube_in_pressure")[0]["bottom_pressure"]["passed"]
    assert "'pbo' is missing wherever" in checks(cli, tmp_path, output / "mom6_roquet_spv")[1]
    flags = [
        "--salinity", "saln", "--salinity-kind", "practical", "--temperature-kind", "potential",
        "--thickness", "dz", "--surface-height", "sealv",
    ]  # fmt: skip
    blom = next((output / "blom").glob("*_hd_*.nc"))
    for gravity, passed in ((9.806, True), (9.8, False)):  # BLOM's gravity is the first
        outcomes, _ = checks(cli, tmp_path, blom, *flags, "--gravity", gravity)
        assert outcomes["bottom_pressure"]["passed"] == passed
