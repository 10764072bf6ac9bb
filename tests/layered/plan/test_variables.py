"""An output variable is one record and one function."""

import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from grids import LAT, LON, band_areas, ocean, weighted
from oceans import computed

import pyeos
from pyeos._layered.plan.variables import VARIABLES, OutputVariable

NAME = "layer_mean_specvol"  # Its "_mean" must not be taken for that of an area mean
RUN = ocean(LAT, LON)


def specvol_at_mid_layer(columns):
    state = columns.state
    return state.eos.specvol(state.sa, state.ct, state.cell_pressure)


@pytest.fixture
def new_variable():
    VARIABLES.append(
        OutputVariable(
            name=NAME,
            kind="potential",
            meaning="Specific volume in the middle of each layer",
            cf={"units": "m3 kg-1", "long_name": "specific volume of a layer"},
            in_layers="layers",
            has_mean=True,
            compute=specvol_at_mid_layer,
        )
    )
    yield
    VARIABLES.pop()


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
def test_a_new_variable_comes_from_the_command_and_lazily(cli, new_variable, tmp_path, output):
    lazy = computed(RUN, variables=NAME)[0]
    state = pyeos.open_dataset(RUN)
    p = state.interface_pressure.values
    expected = pyeos.specvol(state.SA.values, state.CT.values, (p[:, :-1] + p[:, 1:]) / 2)
    np.testing.assert_allclose(lazy[NAME], expected, rtol=1e-14)
    mean = lazy[f"{NAME}_mean"]
    np.testing.assert_allclose(mean, weighted(expected[:, 0], band_areas(LAT, 10)), rtol=1e-12)
    assert lazy[NAME].attrs == {"units": "m3 kg-1", "long_name": "specific volume of a layer"}
    assert mean.long_name == "area mean of specific volume of a layer at the top of each column"
    assert list(lazy) == [NAME, mean.name, mean.ancillary_variables]

    RUN.to_netcdf(tmp_path / "in.nc")
    command = "geopotential", tmp_path / "in.nc", "-o", tmp_path / output, "--variables", NAME
    assert cli(*command)[0] == 0
    assert cli(*command, "--overwrite")[0] == 0  # A store's old arrays are known to be pyeos's
    written = xr.load_dataset(tmp_path / output, decode_times=False)
    for name in lazy:
        xr.testing.assert_identical(written[name].variable, lazy[name].variable)


def test_help_names_a_new_variable(cli, new_variable, capsys):
    with pytest.raises(SystemExit):
        cli("geopotential", "--help")
    assert NAME in capsys.readouterr().out


def test_help_loads_the_records_without_the_code_that_computes_them():
    script = "import sys, pyeos._cli.commands; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    layered = {name for name in loaded if name.startswith("pyeos._layered.")}
    assert layered == {"pyeos._layered.plan", "pyeos._layered.plan.variables"}
