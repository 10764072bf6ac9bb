"""CROCO, where it differs from ROMS."""

import pytest
from commands import refusal
from folders import change
from oceans import computed
from runs import codes
from writers import croco

import pyeos


def test_model_croco(shared):
    found = computed(shared / "public_files" / "croco", model="croco")[0]
    assert "CROCO" in found.title


def test_the_linear_equation(tmp_path):
    cells = croco.write(tmp_path, linear=True).sea.wet.sum()
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.eos, report.cells) == ("match", "linear", cells)


def test_an_offset_is_named(tmp_path):
    croco.write(tmp_path)
    change(tmp_path / "croco_his.nc", "rho", lambda rho: rho - 0.5)
    assert codes(pyeos.validate(tmp_path)) == ["density_offset"]


@pytest.mark.parametrize("flags", ["--depth h", "--thickness h", "--depth s_rho"])
def test_flags_that_cannot_be_true(cli, tmp_path, flags):
    croco.write(tmp_path)
    flags = *flags.split(), "--fill-value", 0
    err = refusal(cli, "geopotential", tmp_path, "-o", tmp_path / "o.nc", *flags)
    assert "cannot be" in err or "not a depth" in err
