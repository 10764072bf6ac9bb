"""Runs a command, and returns or checks the part of its answer that a test looks at."""

import json
import os

import numpy as np
import pytest
import xarray as xr

_MAX_REFUSAL_LENGTH = 1200
_REQUIRED_BY_CF = 3  # The checker's weight for a requirement, as against a recommendation


def refusal(cli, *arguments):
    """Return the message of a refusal, which must be one short line that names a true cause."""
    code, out, err = cli(*arguments)
    assert (code, out, err.count("\n"), len(err) < _MAX_REFUSAL_LENGTH) == (2, "", 1, True)
    assert "could not finish" not in err
    assert "check the path" not in err or "no such file" in err or "over the limit" in err
    return err


def checks(cli, tmp_path, data, *flags):
    """Return geopotential's checks by name, and its warnings."""
    if isinstance(data, xr.Dataset):
        data.to_netcdf(data := tmp_path / "in.nc")
    code, out, err = cli(
        "geopotential", data, "-o", tmp_path / "o.nc", "--overwrite", "--json", *flags
    )
    assert code == 0
    return {check["name"]: check for check in json.loads(out)["checks"]}, err


def cf_errors(path):
    """Return what IOOS's checker finds to be against CF 1.8."""
    if not os.environ.get("PYEOS_REQUIRE_TOOLS"):
        pytest.importorskip("compliance_checker")
    from compliance_checker.suite import CheckSuite

    suite = CheckSuite()
    suite.load_all_available_checkers()
    with suite.load_dataset(str(path)) as file:
        results, crashes = suite.run_all(file, ["cf:1.8"])["cf:1.8"]
    assert crashes == {}
    failed = (
        # A result's value is True, or the points scored and the points possible.
        result
        for result in results
        if result.weight == _REQUIRED_BY_CF
        and result.value is not True
        and result.value[0] < result.value[1]
    )
    return [text for result in failed for text in result.msgs]


def assert_sound_output(cli, folder, tmp_path):
    """Check that geopotential needs no flag, and writes a CF file of plausible numbers."""
    code, out, _ = cli("geopotential", folder, "-o", tmp_path / "o.nc", "--json")
    result = xr.load_dataset(tmp_path / "o.nc", decode_times=False)
    assert (code, json.loads(out)["wet_columns"] > 0) == (0, True)
    p, z = ("p", "z") if "z" in result.data_vars else ("interface_pressure", "interface_height")
    # A metre of seawater weighs a little more than one dbar.
    assert 1.0 < np.nanmax(result[p]) / -np.nanmin(result[z]) + 0.002 < 1.04
    assert ("lack its slope" in out) == ("lack its slope" in result.attrs.get("comment", ""))
    # CF has no form for a time with no date to count from, and pyeos does not make one up.
    is_undated = "time" in result.dims and " since " not in result["time"].attrs.get("units", "")
    errors = cf_errors(tmp_path / "o.nc")
    assert [text for text in errors if not (is_undated and "'time'" in text)] == []
