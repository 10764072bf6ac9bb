"""Runs a command, and returns the part of its answer that a test looks at."""

import json

import xarray as xr


def refusal(cli, *arguments):
    """Return the message of a refusal, which must be one short line that names a true cause."""
    code, out, err = cli(*arguments)
    assert (code, out, err.count("\n"), len(err) < 1200) == (2, "", 1, True)
    assert "could not finish" not in err
    assert "check the path" not in err or "no such file" in err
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
