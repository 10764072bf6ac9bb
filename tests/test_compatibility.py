"""What users stored with an earlier release still works.

The folder released_1 holds the input and output of commit 18b2279.
"""

import json
import pickle
import shutil
from pathlib import Path

import pytest
import xarray as xr

import pyeos


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parent / "released_1", tmp_path / "run"))


def keys(value):
    """Return the path of every key in a JSON value, as a tuple of the keys that lead to it."""
    if isinstance(value, list):
        return set().union(*map(keys, value))
    if isinstance(value, dict):
        return {(key, *rest) for key, x in value.items() for rest in {(), *keys(x)}}
    return set()


def test_the_config_gives_the_same_report(cli):
    code, out, _ = cli("validate", "ocean.nc", "--config", "other_model.toml", "--json")
    old, new = json.loads(Path("validate.json").read_text()), json.loads(out)
    assert code == 0
    assert keys(old) <= keys(new)
    for key in ("verdict", "eos", "model", "cells", "cells_over_tolerance", "findings"):
        assert new[key] == old[key]
    assert [field["name"] for field in new["fields"]] == [field["name"] for field in old["fields"]]


def test_the_output_is_the_same_and_an_old_one_beside_the_run_does_no_harm(cli):
    code, out, _ = cli(
        "geopotential", ".", "--config", "other_model.toml", "-o", "new.nc", "--json"
    )
    assert code == 0
    assert keys(json.loads(Path("geopotential.json").read_text())) <= keys(json.loads(out))
    old, new = xr.load_dataset("layers.nc"), xr.load_dataset("new.nc")
    xr.testing.assert_allclose(new, old, rtol=1e-12, atol=1e-11)
    assert old.attrs.keys() <= new.attrs.keys()
    for name in old:
        assert (new[name].dims, new[name].units) == (old[name].dims, old[name].units)


def test_an_eos_that_was_pickled_by_release_0_1_still_loads():
    assert pickle.loads(b"cpyeos._eos\nEOS\n(Vteos48\ntR.") == pyeos.EOS(48)
