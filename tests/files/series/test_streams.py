"""A folder that holds the same variables more than once."""

import pytest
import runs
import xarray as xr

import pyeos

RUN = runs.cf()


def test_snapshots_are_preferred_to_means_unless_they_lack_a_variable(tmp_path):
    def as_means(run):
        return run.assign(
            {
                name: run[name].assign_attrs(cell_methods="time: mean")
                for name in ("SA", "CT", "rho")
            }
        )

    as_means(RUN).to_netcdf(tmp_path / "ocean_month.nc")
    RUN.to_netcdf(tmp_path / "ocean_snap.nc")
    report = pyeos.validate(tmp_path, eos=75)
    assumed = {row[0]: row[1] for row in report.assumptions}
    assert (report.verdict, "ocean_snap.nc" in assumed["stream"]) == ("match", True)
    RUN.drop_vars("SA").to_netcdf(tmp_path / "ocean_snap.nc")
    assert pyeos.validate(tmp_path, eos=75).verdict == "consistent"


def test_streams_at_two_intervals_are_not_mixed_and_two_runs_are_refused(tmp_path):
    xr.concat([RUN, RUN.assign_coords(time=RUN.time + 60)], "time", "minimal").to_netcdf(
        tmp_path / "run_1m_T.nc"
    )
    RUN.assign_coords(time=RUN.time * 3 + 1).to_netcdf(tmp_path / "run_3m_T.nc")
    assert pyeos.geopotential_dataset(tmp_path).time.values.tolist() == [0, 30, 60, 90]
    (tmp_path / "run_1m_T.nc").unlink()
    RUN.assign_coords(time=RUN.time * 3 + 1).assign(CT=RUN.CT.copy(data=RUN.CT + 1)).to_netcdf(
        tmp_path / "other.nc"
    )
    with pytest.raises(pyeos.InputError, match="more than one file"):
        pyeos.geopotential_dataset(tmp_path)
