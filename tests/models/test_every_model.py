"""What must hold of every model that pyeos reads."""

from functools import cache

import numpy as np
import pytest
import runs
import xarray as xr
from commands import assert_sound_output
from oceans import computed
from runs import summary
from writers import RUNS
from writers.mitgcm import write_mds

import pyeos

# The atlas of salinity anomalies is read at a pressure that pyeos estimates from depth. Leaving the
# atlas out would cost over ten times these bounds.
BY_ATLAS = {"SA": 2e-3, "CT": 2e-5, "pressure": 2e-3, "dynamic_height": 2e-2}
EXACT = {"SA": 1e-12, "CT": 1e-12, "pressure": 1e-9, "dynamic_height": 1e-9}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Give a run's folder, which is written once and must not be changed, and what is expected."""

    @cache
    def give(name):
        folder = tmp_path_factory.mktemp(name)
        return folder, RUNS[name](folder)

    return give


def bounds(expected):
    own = BY_ATLAS if expected.sea.kinds[0] == "SP" else EXACT
    return own | {"height": own["pressure"] if expected.by_mass else 1e-9}


def assert_close(found, expected, atol):
    np.testing.assert_allclose(found, expected, rtol=0, atol=atol)


@pytest.mark.parametrize("name", RUNS)
def test_the_verdict(written, name):
    folder, expected = written(name)
    report = pyeos.validate(folder)
    verdict = "consistent" if set(expected.findings) - {"not_checked"} else "match"
    assert (report.model, report.cells) == (
        expected.model,
        expected.sea.wet[[*expected.checked]].sum(),
    )
    assert summary(report) == (verdict, expected.eos, list(expected.findings))


@pytest.mark.parametrize("name", RUNS)
def test_the_columns(written, name):
    folder, expected = written(name)
    result, warned = computed(folder)
    sea, found, atol = expected.sea, expected.on_the_basin, bounds(expected)
    assert (expected.model in result.title, warned) == (True, "")
    assert_close(found(result.interface_height), sea.z, atol["height"])
    assert_close(found(result.geopotential), sea.geopotential(), 10 * atol["height"])
    assert_close(found(result.interface_pressure), sea.pressure(), atol["pressure"])
    assert_close(found(result.dynamic_height)[:, 0], sea.dynamic_height(), atol["dynamic_height"])


@pytest.mark.parametrize("name", RUNS)
def test_open_dataset(written, name):
    folder, expected = written(name)
    state, found = pyeos.open_dataset(folder).load(), expected.on_the_basin
    for key, values in zip(("SA", "CT"), expected.sea.sa_ct(), strict=True):
        assert_close(found(state[key]), values, bounds(expected)[key])
    assert_close(found(state.interface_height), expected.sea.z, bounds(expected)["height"])
    if expected.p is not None:
        assert_close(found(state.p), np.where(expected.sea.wet, expected.p, np.nan), 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_the_command_with_no_flags(cli, written, tmp_path, name):
    assert_sound_output(cli, written(name)[0], tmp_path)


def test_cartesian_grids_have_no_position(tmp_path):
    runs.mitgcm(tmp_path)
    write_mds(tmp_path, "YC", {"": 2500 + 5000.0 * np.arange(6)[:, None] + np.zeros((6, 10))})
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
        ("nemo.ln_eos80", "ln_eos80", 0),
        ("nemo.ln_seos", "ln_seos", 0),
        ("pop2.mwjf", {}, 0),
    ],
)
def test_each_models_own_routine_and_limits(routine_values, tmp_path, routine, attrs, offset):
    values = routine_values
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


@pytest.mark.parametrize("name", ["cf", "mom6_teos10", "pop", "roms", "veros", "croco_nonlinear"])
@pytest.mark.parametrize("inner", ["", "output"])
def test_a_restart_is_no_rival_and_the_output_folder_is_searched(tmp_path, name, inner):
    (folder := tmp_path / inner).mkdir(exist_ok=True)
    expected = RUNS[name](folder)
    path = max(folder.glob("*.nc"), key=lambda x: x.stat().st_size)
    with xr.open_dataset(path, decode_times=False) as run:
        run.map(lambda x: 1.001 * x if x.ndim == 4 else x, keep_attrs=True).to_netcdf(
            tmp_path / "restart.nc"
        )
    report = pyeos.validate(tmp_path)
    assert (report.verdict == "mismatch", report.eos) == (False, expected.eos)
