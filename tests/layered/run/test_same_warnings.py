"""The lazy Dataset warns of what the command warns of, and refuses what the command refuses."""

import json

import numpy as np
import oceans
import pytest
import xarray as xr
from flat_ocean import PA
from grids import LAT, LON, ocean
from oceans import METRES, SERIES, computed

import pyeos


@pytest.fixture(params=["one block", "many blocks"])
def blocks(request, monkeypatch):
    if request.param == "many blocks":
        for key in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
            monkeypatch.setattr(f"pyeos._core.tuning.{key}", 7 * 5)  # Five columns of 7 levels


@pytest.fixture
def warnings_of_both(cli, tmp_path):
    """Give the warnings of the command and those of the lazy Dataset, each as one text."""

    def give(data, **options):
        data.to_netcdf(path := tmp_path / "in.nc")
        flags = (f"--{name.replace('_', '-')}={value}" for name, value in options.items())
        code, out, _ = cli("geopotential", path, "-o", tmp_path / "out.nc", "--json", *flags)
        assert code == 0
        return " ".join(json.loads(out)["warnings"]), computed(path, **options)[1]

    return give


@pytest.mark.parametrize("function", [pyeos.geopotential_dataset, pyeos.open_dataset])
def test_a_run_with_no_water_is_refused(blocks, function):
    lazy = function(ocean(LAT[:3], LON).where(False))
    for _ in range(2):
        with pytest.raises(pyeos.InputError, match="has no wet cell"):
            lazy.compute()


def test_a_block_of_land_is_not_refused(small_blocks):
    data = ocean(LAT, LON)
    lazy = pyeos.geopotential_dataset(data.where(data.lat > 0))
    assert lazy.geopotential.isel(lat=0).count() == 0
    assert lazy.geopotential.count() > 0


def test_both_warn_of_a_check_that_has_nothing_to_compare(blocks, warnings_of_both):
    run = oceans.ocean("zstar_on_floor", np.random.default_rng(0))[0]
    missing = np.full([run.sizes[dim] for dim in SERIES], np.nan)
    command, lazy = warnings_of_both(run.assign(pbo=(SERIES, missing, PA)))
    assert "'pbo' is missing wherever there is water" in command
    assert lazy == command


def test_both_warn_of_a_check_that_fails_only_across_blocks(blocks, warnings_of_both):
    run = oceans.ocean("interfaces", np.random.default_rng(0))[0]
    # A dynamic surface may be off by one constant, but this has another in each row of the map.
    zos = (run.ssh + run.lat / 10).assign_attrs(METRES)
    run = run.drop_vars(["ssh", "pso"]).assign(zos=zos)
    command, lazy = warnings_of_both(run, interface_height="zw")
    assert "The surface differs from the files' own 'zos'" in command
    assert lazy == command


def test_a_change_of_coverage_names_the_first_mean(warnings_of_both):
    data = ocean(LAT, LON)
    data["zos"] = xr.zeros_like(data.CT.isel(lev=0, drop=True)).drop_attrs()
    # The shallower columns reach this pressure only when the surface is high.
    p_ref = float(computed(data)[0].interface_pressure[0, -2].max()) + 0.5
    data.zos[1] = 3
    variables = "thermosteric_height,steric_height,halosteric_height"
    command, lazy = warnings_of_both(data, p_ref=p_ref, variables=variables)
    assert "The area that thermosteric_height_mean covers changes" in command
    assert lazy == command
