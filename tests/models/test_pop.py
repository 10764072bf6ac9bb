"""POP's densities, in grams, and its deepest level."""

import numpy as np
import pytest
import xarray as xr
from folders import change
from oceans import computed
from runs import codes, summary
from writers import pop

import pyeos


def test_potential_density_is_at_the_top_levels_pressure(tmp_path):
    pop.write(tmp_path)
    assert {f.name: f.verdict for f in pyeos.validate(tmp_path).fields} == {
        "RHO": "match",
        "PD": "match",
    }


def test_kmt_says_what_is_land_where_the_tracers_do_not(tmp_path):
    sea = pop.write(tmp_path).sea
    for name, plausible in (("TEMP", 2.0), ("SALT", 34.7), ("RHO", 1.0), ("PD", 1.0)):
        change(tmp_path / "basin.pop.h.0001-01.nc", name, lambda x, y=plausible: x.filled(y))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", sea.wet.sum())
    assert computed(tmp_path)[0].montgomery_potential.count() == sea.wet.sum()


def cesm_run(folder):
    pop.write(folder)
    return xr.load_dataset(folder / "basin.pop.h.0001-01.nc", decode_times=False)


def test_potential_density_alone_is_checked_if_the_top_level_is_there(tmp_path):
    run = cesm_run(tmp_path).drop_vars("RHO")
    assert summary(pyeos.validate(run)) == ("match", "mdjwf03", [])
    assert pyeos.validate(run.assign(PD=run.PD.copy(data=run.PD + 1e-6))).verdict == "mismatch"
    with pytest.raises(pyeos.InputError, match="top level, whose depth is not in the files"):
        pyeos.validate(run.isel(z_t=slice(3, None)))


def test_the_polynomial_is_refused_by_name(tmp_path):
    pop.write(tmp_path)
    (tmp_path / "pop_in").write_text("&state_nml state_choice = 'polynomial' /")
    with pytest.raises(pyeos.InputError, match="polynomial: not known"):
        pyeos.validate(tmp_path)


def test_means_of_the_model_alone_have_only_a_log_for_their_levels(tmp_path):
    run = cesm_run(tmp_path)
    (tmp_path / "basin.pop.h.0001-01.nc").unlink()
    rows = (
        f"{k + 1:6} {x:15.5E} {z:15.5E}"
        for k, (x, z) in enumerate(zip(run.dz, run.z_t, strict=True))
    )
    (tmp_path / "pop.log").write_text("\n".join([" Vertical grid:", *rows]))
    run = run[["TEMP", "SALT", "RHO", "PD"]].drop_vars(["z_t", "time"]).rename(z_t="k").fillna(0)
    run["SALT"].data /= 1000
    for k, name in enumerate(["9-10", "11-12"]):
        attrs = {"title": "POP TAVG file", "tavg_sum": 720 * 3600.0, "tday": 30.0 * (k + 1)}
        record = run.isel(time=k).astype("f4").assign_attrs(attrs)
        record["RHO"].data *= np.float32(1 + 5e-6)  # A sum of 720 steps in float32 may err so much.
        record.to_netcdf(tmp_path / f"pop.t.{name}.nc")
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.eos, codes(report)[0]) == ("consistent", "mdjwf03", "time_mean")
    assert list(computed(tmp_path)[0].time) == [30, 60]
