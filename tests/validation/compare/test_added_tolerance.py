"""--tolerance widens the check of the field that it names, and of no other."""

import gsw
import pytest
import runs
from commands import refusal

import pyeos

RUN = runs.cf(lambda sa, ct, p: gsw.rho(sa, ct, p) + 1e-7 * (ct > 3) * (sa - 30) ** 0.3)


def test_only_an_error_within_the_added_tolerance_passes():
    assert pyeos.validate(RUN, eos=75, tolerance={"rho": 1e-8}).verdict == "mismatch"
    report = pyeos.validate(RUN, eos=75, tolerance={"rho": 1e-6})
    assert report.verdict == "match"
    assert "--tolerance adds 1e-06 kg/m3" in " ".join(str(report).split())


@pytest.mark.parametrize(
    ("text", "words"),
    [("rho=-1", "0 or more"), ("rho", "0 or more"), ("rho=nan", "0 or more"), ("ro=1", "'rho'")],
)
def test_a_wrong_tolerance_is_refused(cli, tmp_path, text, words):
    RUN.to_netcdf(path := tmp_path / "in.nc")
    assert words in refusal(cli, "validate", path, "--tolerance", text)
    assert cli("validate", path, "--eos", "75", "--tolerance", "rho=1e-6")[0] == 0
