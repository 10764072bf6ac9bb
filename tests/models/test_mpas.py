"""MPAS-Ocean's times, its initial file, and its loads."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from oceans import computed
from runs import summary
from writers import mpas

import pyeos


@pytest.mark.parametrize(
    ("prefix", "days"), [("", [0, 31, 59]), ("timeMonthly_avg_", [15.5, 45, 74.5])]
)
def test_times_are_read_from_text(tmp_path, prefix, days):
    mpas.write(tmp_path, prefix=prefix)
    time = pyeos.open_dataset(tmp_path / "output").Time
    assert (list(time), time.calendar) == (days, "noleap")


def test_a_dataset_matches_with_its_mesh_beside_it(tmp_path):
    mpas.write(tmp_path)
    run = xr.load_dataset(tmp_path / "output" / "output.0001-02-01.nc")
    assert summary(pyeos.validate([run, tmp_path / "init.nc"])) == ("match", "jmd95", [])


def test_the_initial_state_does_not_stand_in_for_lost_water(tmp_path):
    mpas.write(tmp_path)
    run = xr.load_dataset(tmp_path / "output" / "output.0001-02-01.nc").drop_vars("temperature")
    with pytest.raises(pyeos.InputError, match="not known to be of the same time"):
        pyeos.validate([run, tmp_path / "init.nc"])


def test_an_equation_that_pyeos_lacks_is_refused(tmp_path):
    mpas.write(tmp_path)
    for path in (tmp_path / "output").iterdir():
        with netCDF4.Dataset(path, "a") as file:
            file.config_eos_type = "teos-10"
    with pytest.raises(pyeos.InputError, match="config_eos_type=teos-10: not known"):
        pyeos.validate(tmp_path)


def test_the_loads_add_up(tmp_path):
    mpas.write(tmp_path)
    run = xr.load_dataset(tmp_path / "output" / "output.0001-02-01.nc")
    for name, pascals in (("atmosphericPressure", 102325), ("seaIcePressure", 9000)):
        run[name] = run.ssh.dims, np.full(run.ssh.shape, float(pascals)), {"units": "Pa"}
    top = computed([run, tmp_path / "init.nc"], surface=True)[0].interface_pressure
    # The air is 1000 Pa above one atmosphere, so with the ice the load is 1 dbar.
    np.testing.assert_allclose(top, 1.0, rtol=0, atol=1e-12)


def test_cavities_are_placed_by_their_layers_alone(tmp_path):
    z = mpas.write(tmp_path).sea.z[1].reshape(8, -1)
    run = xr.load_dataset(tmp_path / "output" / "output.0001-02-01.nc").drop_vars("ssh")
    # Ice fills the top two levels of the first nine cells.
    run["minLevelCell"] = "nCells", 1 + 2 * (np.arange(60) < 9)
    for name in ("temperature", "salinity", "layerThickness", "density", "potentialDensity"):
        run[name][0, :9, :2] = 0
    files = [run, tmp_path / "init.nc"]
    assert pyeos.validate(files).verdict == "match"
    heights = computed(files)[0].interface_height.values[0].T
    np.testing.assert_allclose(heights[2:], z[2:], rtol=0, atol=1e-9)


def monthly_means(folder):
    """Write a run of monthly means, and return its second month and that month's geopotential."""
    mpas.write(folder, prefix="timeMonthly_avg_")
    month = xr.load_dataset(folder / "output" / "output.0001-02-01.nc")
    return month, computed(folder, surface=True)[0].isel(Time=[1])


def test_e3sms_archive_gives_the_mesh_from_a_restart(tmp_path):
    month, expected = monthly_means(tmp_path)
    history = tmp_path / "archive" / "ocn" / "hist"
    restarts = tmp_path / "archive" / "rest" / "0002-01-01-00000"
    for folder in (history, restarts):
        folder.mkdir(parents=True)
    month.to_netcdf(history / "v3.mpaso.hist.am.timeSeriesStatsMonthly.0001-02-01.nc")
    restart = xr.load_dataset(tmp_path / "init.nc").assign_attrs(month.attrs)
    restart["xtime"] = mpas.as_text(["0002-01-01_00:00:00"])
    restart.to_netcdf(restarts / "v3.mpaso.rst.0002-01-01_00000.nc")
    result = computed(history, surface=True)[0]
    np.testing.assert_array_equal(result.dynamic_height, expected.dynamic_height)
    assert pyeos.validate(history).verdict == "consistent"


@pytest.mark.parametrize("surface", ["ssh", "pressureAdjustedSSH"])
def test_means_that_were_remapped_are_still_known(tmp_path, surface):
    month, expected = monthly_means(tmp_path)
    month = month.rename(timeMonthly_avg_ssh=f"timeMonthly_avg_{surface}")
    mesh = xr.load_dataset(tmp_path / "init.nc")
    month = month.assign_coords(lat=np.degrees(mesh.latCell), lon=np.degrees(mesh.lonCell))
    result = computed(month.rename(nCells="ncol"), surface=True)[0]
    for name in ("dynamic_height", "geopotential"):
        np.testing.assert_allclose(result[name], expected[name], rtol=0, atol=1e-9)
