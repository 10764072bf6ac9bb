"""Namelists and MOM6's parameter files, where they are odd, broken or vast."""

import numpy as np
import pytest
import runs
from commands import refusal
from oceans import computed
from writers.mitgcm import write_mds

import pyeos


@pytest.mark.parametrize(
    ("name", "text", "expected_words"),
    [
        ("MOM_input", "G_EARTH = 9,81", ["G_EARTH in MOM_input", "not a number"]),
        ("MOM_input", "G_EARTH = -9.8", ["G_EARTH in MOM_input", "positive"]),
        ("MOM_input", "G_EARTH = 9.8\nG_EARTH = 9.81", ["MOM_input", "#override"]),
        ("MOM_input", "", ["MOM_input", "sets no parameter"]),
        ("MOM_input", "BOUSSINESQ = perhaps", ["True or False"]),
        ("data", " &PARM01\n gravity=9.8,", ["data", "does not end"]),
        ("data", " &PARM02\n &", ["data", "no group &PARM01"]),
    ],
)
def test_a_broken_parameter_file_is_refused(tmp_path, refused, name, text, expected_words):
    if name == "data":
        runs.mitgcm(tmp_path)
    else:
        runs.mom6().to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / name).write_text(text)
    refused(*expected_words)


@pytest.mark.parametrize(
    "line", ["fooRef=2000000000*1.0,", "tRef(2000000000)=1.,", "x(9999,9999,9999)=1,"]
)
def test_a_namelist_that_asks_for_too_many_values_is_refused(cli, tmp_path, line):
    runs.mitgcm(tmp_path, line)
    assert "data: &parm01 is over the limit" in refusal(cli, "validate", tmp_path)


def test_a_list_from_one_subscript_keeps_all_its_values(tmp_path):
    runs.mitgcm(tmp_path)
    for step in (0, 72):
        all_levels = np.fromfile(tmp_path / f"state.{step:010}.data", ">f8").reshape(4, 8, 6, 10)
        fields = dict(zip(["THETA", "SALT", "RHOAnoma", "PHIHYD"], all_levels[:, ::3], strict=True))
        write_mds(tmp_path, "state", fields, step=step)
    text = " &DIAGNOSTICS_LIST\n fileName(1)='state',\n levels(1,1) = 1.,4.,7.,\n &\n"
    (tmp_path / "data.diagnostics").write_text(text)
    assert pyeos.validate(tmp_path).verdict == "match"


def test_a_logical_that_is_neither_true_nor_false_is_refused(tmp_path):
    runs.mitgcm(tmp_path, "useRealFreshWaterFlux='yes',")
    with pytest.raises(pyeos.InputError, match="useRealFreshWaterFlux is 'yes'"):
        computed(tmp_path)
