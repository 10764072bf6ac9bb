"""What `pyeos geopotential` is asked to write, and how: the same numbers in every form."""

import netCDF4
import numpy as np
import pytest
import runs
import xarray as xr
from samples import assert_same_bits

import pyeos
from pyeos._core import tuning
from pyeos._layered.plan.variables import VARIABLES

RUN = runs.mom6()


@pytest.fixture(scope="module")
def whole():
    return pyeos.geopotential_dataset(RUN, gravity=9.8).load()


@pytest.fixture
def write(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "WRITE_BLOCK_CELLS", 100)
    RUN.to_netcdf(tmp_path / "ocean.nc")

    def call(name, *flags):
        flags = "--gravity=9.8", *flags  # The run has no parameter file to say so.
        code, _, err = cli("geopotential", tmp_path / "ocean.nc", "-o", tmp_path / name, *flags)
        assert (code, err) == (0, "")
        return xr.load_dataset(tmp_path / name, engine="zarr" if "zarr" in name else "netcdf4")

    return call


@pytest.mark.parametrize("name", [x.name for x in VARIABLES if x.in_layers and x.is_default])
@pytest.mark.parametrize("surface", [False, True])
def test_each_variable_alone_has_the_same_bits(whole, name, surface):
    alone = pyeos.geopotential_dataset(RUN, variables=[name], surface=surface)
    assert list(alone) == [name]
    assert_same_bits(alone[name].values, (whole[name][:, 0] if surface else whole[name]).values)


def test_the_surface_of_a_cavity_is_its_own_top():
    run = runs.cf()
    run = run.assign({name: run[name].where(run.depth > run.depth[1]) for name in ("SA", "CT")})
    whole = pyeos.geopotential_dataset(run).steric_height
    top = pyeos.geopotential_dataset(run, variables="steric_height", surface=True).steric_height
    assert top.count() > 0
    assert_same_bits(top.values, whole[:, 2].values)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("flags", [[], ["--float32", "--compress"]])
def test_each_format_holds_the_lazy_datasets_values(whole, write, name, flags):
    found = write(name, *flags)
    expected = whole.astype("f4") if flags else whole
    xr.testing.assert_identical(found.drop_attrs(deep=False), expected.drop_attrs(deep=False))
    assert found.geopotential.dtype == expected.geopotential.dtype


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_surface_keeps_only_the_top_of_the_named_variables(whole, write, name):
    found = write(name, "--variables", "steric_height, geopotential", "--surface")
    assert (set(found), set(found.dims)) == (
        {"steric_height", "geopotential"},
        {"time", "yh", "xh"},
    )
    np.testing.assert_array_equal(found.steric_height, whole.steric_height[:, 0])


def test_compress_applies_to_the_command_and_the_lazy_dataset(write, tmp_path):
    write("out.nc", "--compress")
    pyeos.geopotential_dataset(RUN, compress=True).to_netcdf(tmp_path / "lazy.nc")
    for name in ("out.nc", "lazy.nc"):
        with netCDF4.Dataset(tmp_path / name) as file:
            assert file["geopotential"].filters()["zlib"]


@pytest.mark.slow
def test_a_store_is_whole_or_absent(cli, write, tmp_path):
    before = write("out.zarr")
    broken = RUN.assign(absso=RUN.absso.where(RUN.time == 1, -999))  # Found only at the second time
    broken.to_netcdf(tmp_path / "broken.nc")
    for name, flags in (("out.zarr", []), ("out.zarr", ["--overwrite"]), ("new.zarr", [])):
        assert cli("geopotential", tmp_path / "broken.nc", "-o", tmp_path / name, *flags)[0] == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["broken.nc", "ocean.nc", "out.zarr"]
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "out.zarr", engine="zarr"), before)
    assert list(write("out.zarr", "--overwrite", "--variables", "geopotential")) == ["geopotential"]


def test_a_folder_that_is_no_store_is_not_replaced(cli, write, tmp_path):
    (tmp_path / "notes.zarr").mkdir()
    (tmp_path / "notes.zarr" / "thesis.tex").write_text("all of it")
    flags = "-o", tmp_path / "notes.zarr", "--overwrite"
    code, _, _ = cli("geopotential", tmp_path / "ocean.nc", *flags)
    assert (code, (tmp_path / "notes.zarr" / "thesis.tex").read_text()) == (2, "all of it")


def test_an_unknown_variable_is_refused():
    with pytest.raises(pyeos.InputError, match=r"no 'steric_hieght'.*steric_height"):
        pyeos.geopotential_dataset(RUN, variables="steric_hieght")
