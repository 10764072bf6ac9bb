"""Output that no model's module recognises is read by CF's attributes alone."""

import pytest
import xarray as xr
from writers import cf

import pyeos


@pytest.mark.parametrize(
    ("name", "flag"), [("a", "--salinity"), ("b", "--temperature"), ("c", "--density")]
)
def test_a_variable_without_its_standard_name_must_be_named(tmp_path, name, flag):
    cf.write(tmp_path)
    run = xr.load_dataset(tmp_path / "ocean.nc")
    del run[name].attrs["standard_name"]
    with pytest.raises(pyeos.InputError, match=flag):
        pyeos.validate(run)
    assert pyeos.validate(run, **{flag[2:]: name}).verdict == "match"
