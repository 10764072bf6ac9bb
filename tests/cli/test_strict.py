"""--strict fails for what is otherwise only reported, and a picture outlives a closed pipe."""

import numpy as np
import pytest
import runs

from pyeos._cli import terminal


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("extra", "flags", "code"), [([], [], 0), ([], ["--time-mean"], 1), (["N2"], [], 1)]
)
def test_strict_validate_needs_a_match_of_every_field(cli, extra, flags, code):
    run = runs.cf()
    run.assign(dict.fromkeys(extra, (run.rho.dims, 0 * run.rho.values))).to_netcdf("in.nc")
    assert cli("validate", "in.nc", *flags)[0] == 0
    assert cli("validate", "in.nc", "--strict", *flags)[0] == code


@pytest.mark.parametrize("has_gap", [False, True])
def test_strict_geopotential_fails_after_a_warning(cli, tmp_path, has_gap):
    run = runs.complete_cf()
    if has_gap:
        run.SA[0, 1] = np.nan
    run.to_netcdf("in.nc")
    command = "geopotential", "in.nc", "--variables", "dynamic_height"
    assert cli(*command, "-o", "plain.nc")[0] == 0
    assert cli(*command, "-o", "strict.nc", "--strict")[0] == int(has_gap)
    assert (tmp_path / "strict.nc").exists()


def test_the_picture_is_saved_though_the_pipe_is_closed(cli, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")

    def fail(_parts):
        raise BrokenPipeError

    monkeypatch.setattr(terminal, "show", fail)
    runs.cf().to_netcdf("in.nc")
    assert cli("validate", "in.nc", "--plot", "out.png")[0] == 141
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
