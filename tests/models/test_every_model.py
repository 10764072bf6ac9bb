"""What must hold of every model that pyeos reads."""

import numpy as np
import pytest
import runs
import xarray as xr

import pyeos


def test_cartesian_grids_have_no_position(tmp_path):
    runs.mitgcm(tmp_path)
    runs.write_mds(
        tmp_path, "YC", {"": 2500 + 5000.0 * np.arange(6)[:, None] + np.zeros((1, 6, 10))}
    )
    kilometres = runs.mom6().assign_coords(yh=("yh", 10.0 * np.arange(6), {"units": "kilometers"}))
    kilometres["geolat"] = (kilometres.yh + 0 * kilometres.xh).assign_attrs(units="degrees_north")
    for data in (tmp_path, kilometres):
        assert "latitude" not in pyeos.geopotential_dataset(data).load().coords


@pytest.mark.parametrize(
    ("routine", "attrs", "offset"),
    [
        ("roms.NONLIN_EOS", {"CPP_options": "NONLIN_EOS"}, 1000),
        ("croco.SPLIT_EOS", {"CPP-options": "NONLIN_EOS SPLIT_EOS"}, 1000),
        ("croco.unsplit", {"CPP-options": "NONLIN_EOS", "rho0": 1025.0}, 1000),
        ("nemo.ln_teos10", "ln_teos10", 0),
        ("nemo.ln_seos", "ln_seos", 0),
        ("pop2.mwjf", {}, 0),
    ],
)
def test_each_models_own_routine_and_limits(shared, tmp_path, routine, attrs, offset):
    values = np.load(shared / "model_equations" / "model_values.npz")
    s, t, p, rho = (
        np.r_[values[key], values[f"edge.{key}"]] for key in ("S", "T", "p", f"{routine}.rho")
    )
    run = xr.Dataset(
        {name: ("n", x) for name, x in {"salt": s, "temp": t, "p": p, "rho": rho - offset}.items()}
    )
    if isinstance(attrs, str):
        (tmp_path / "namelist_cfg").write_text(f"&nameos {attrs}=.true. /")
    run.assign_attrs({} if isinstance(attrs, str) else attrs).to_netcdf(tmp_path / "run.nc")
    model = {"croco": "roms", "pop2": "pop"}.get(routine.split(".")[0], routine.split(".")[0])
    assert pyeos.validate(tmp_path, model=model, pressure="p").verdict == "match"
