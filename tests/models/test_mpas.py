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
