"""What must hold of every model that pyeos reads."""

from functools import cache
from typing import NamedTuple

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
    """Return the absolute tolerance of each result."""
    atol = BY_ATLAS if expected.sea.kinds[0] == "SP" else EXACT
    return atol | {"height": atol["pressure"] if expected.by_mass else 1e-9}


def assert_close(result, expected, atol):
    np.testing.assert_allclose(result, expected, rtol=0, atol=atol)


@pytest.mark.parametrize("name", RUNS)
def test_the_verdict_is_the_expected_one(written, name):
    folder, expected = written(name)
    report = pyeos.validate(folder)
    verdict = "consistent" if set(expected.findings) - {"not_checked"} else "match"
    assert report.model == expected.model
    assert report.cells == expected.sea.wet[[*expected.checked_records]].sum()
    assert summary(report) == (verdict, expected.eos, list(expected.findings))


@pytest.mark.parametrize("name", RUNS)
def test_the_columns_are_those_of_the_basin(written, name):
    folder, expected = written(name)
    result, warned = computed(folder)
    sea, on_basin, atol = expected.sea, expected.on_the_basin, bounds(expected)
    assert (expected.model in result.title, warned) == (True, "")
    assert_close(on_basin(result.interface_height), sea.z, atol["height"])
    assert_close(on_basin(result.geopotential), sea.geopotential(), 10 * atol["height"])
    assert_close(on_basin(result.interface_pressure), sea.pressure(), atol["pressure"])
    assert_close(
        on_basin(result.dynamic_height)[:, 0], sea.dynamic_height(), atol["dynamic_height"]
    )


@pytest.mark.parametrize("name", RUNS)
def test_open_dataset_gives_the_basins_water_and_the_models_pressure(written, name):
    folder, expected = written(name)
    state, on_basin = pyeos.open_dataset(folder).load(), expected.on_the_basin
    for key, values in zip(("SA", "CT"), expected.sea.sa_ct(), strict=True):
        assert_close(on_basin(state[key]), values, bounds(expected)[key])
    assert_close(on_basin(state.interface_height), expected.sea.z, bounds(expected)["height"])
    if expected.p is not None:
        assert_close(on_basin(state.p), np.where(expected.sea.wet, expected.p, np.nan), 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_the_command_needs_no_flags(cli, written, tmp_path, name):
    assert_sound_output(cli, written(name)[0], tmp_path)


def test_cartesian_grids_have_no_position(tmp_path):
    runs.mitgcm(tmp_path)
    write_mds(tmp_path, "YC", {"": 2500 + 5000.0 * np.arange(6)[:, None] + np.zeros((6, 10))})
    kilometres = runs.mom6().assign_coords(yh=("yh", 10.0 * np.arange(6), {"units": "kilometers"}))
    # MOM6 labels geolat in degrees even where it holds kilometres.
    kilometres["geolat"] = (kilometres.yh + 0 * kilometres.xh).assign_attrs(units="degrees_north")
    for data in (tmp_path, kilometres):
        assert "latitude" not in pyeos.geopotential_dataset(data).load().coords


class Routine(NamedTuple):
    """How to make a run that selects one of the models' own routines."""

    model: str
    attrs: dict | None = None
    nemo_switch: str = ""
    offset: float = 0  # What the model subtracts from density [kg/m3]


ROUTINES = {
    "roms.NONLIN_EOS": Routine("roms", attrs={"CPP_options": "NONLIN_EOS"}, offset=1000),
    "croco.SPLIT_EOS": Routine("roms", attrs={"CPP-options": "NONLIN_EOS SPLIT_EOS"}, offset=1000),
    "croco.unsplit": Routine(
        "roms", attrs={"CPP-options": "NONLIN_EOS", "rho0": 1025.0}, offset=1000
    ),
    "nemo.ln_teos10": Routine("nemo", nemo_switch="ln_teos10"),
    "nemo.ln_eos80": Routine("nemo", nemo_switch="ln_eos80"),
    "nemo.ln_seos": Routine("nemo", nemo_switch="ln_seos"),
    "pop2.mwjf": Routine("pop"),
}


@pytest.mark.parametrize("name", ROUTINES)
def test_the_values_of_each_models_own_routine_match(routine_values, tmp_path, name):
    """The values at the edges of the range show the limits to which the model clips its water."""
    routine = ROUTINES[name]
    s, t, p, rho = (
        np.r_[routine_values[key], routine_values[f"edge.{key}"]]
        for key in ("S", "T", "p", f"{name}.rho")
    )
    variables = {"salt": s, "temp": t, "p": p, "rho": rho - routine.offset}
    run = xr.Dataset({key: ("n", values) for key, values in variables.items()}, attrs=routine.attrs)
    run.to_netcdf(tmp_path / "run.nc")
    if routine.nemo_switch:
        (tmp_path / "namelist_cfg").write_text(f"&nameos {routine.nemo_switch}=.true. /")
    assert pyeos.validate(tmp_path, model=routine.model, pressure="p").verdict == "match"


@pytest.mark.parametrize("name", ["cf", "mom6_teos10", "pop", "roms", "veros", "croco_nonlinear"])
@pytest.mark.parametrize("inner", ["", "output"])
def test_a_restart_is_no_rival_and_the_output_folder_is_searched(tmp_path, name, inner):
    (folder := tmp_path / inner).mkdir(exist_ok=True)
    expected = RUNS[name](folder)
    path = max(folder.glob("*.nc"), key=lambda x: x.stat().st_size)
    # The restart's fields are all 0.1% off, so to read it would give a mismatch.
    with xr.open_dataset(path, decode_times=False) as run:
        run.map(lambda x: 1.001 * x if x.ndim == 4 else x, keep_attrs=True).to_netcdf(
            tmp_path / "restart.nc"
        )
    report = pyeos.validate(tmp_path)
    assert (report.verdict == "mismatch", report.eos) == (False, expected.eos)
