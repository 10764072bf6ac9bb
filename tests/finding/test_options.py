"""The user's flags and config files."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from commands import refusal

import pyeos

RUN = runs.cf()


def test_the_documented_config_describes_an_unknown_model(root):
    sa, ct, dz, wet = runs.water()
    # The config gives rho0, gravity, and the reference and offset of pden.
    p = 1025 * 9.81e-4 * (dz.cumsum(1) - dz / 2)
    fields = {
        "salt": sa,
        "temp": ct,
        "dz": dz,
        "dens": gsw.rho(sa, ct, p),
        "cs": gsw.sound_speed(sa, ct, p),
        "pden": gsw.rho(sa, ct, 2000) - 1025,
    }
    run = xr.Dataset(
        {name: (("t", "level", "j", "i"), np.where(wet, x, -999)) for name, x in fields.items()}
    )
    run["wetmask"] = ("level", "j", "i"), wet
    report = pyeos.validate(run, config=root / "configs" / "other_model.toml")
    assert [(f.name, f.verdict) for f in report.fields] == [
        (n, "match") for n in ("dens", "cs", "pden")
    ]
    assert pyeos.EOS.from_config(root / "configs" / "other_model.toml").name == "teos75"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('temprature = "t"', ["unknown key 'temprature'", "did you mean 'temperature'"]),
        ('eos = "teos10"', ["'teos48', 'teos75'"]),
        ('gravity = "9.8"', ["must be a number"]),
        ("gravity = 0", ["positive"]),
        ('pressure_recipe = "dept"', ["did you mean 'depth'"]),
        ("eos = ", ["not valid TOML"]),
        ('[fields]\nrho = {quantity = "rho", pref = 1}', ["did you mean 'p_ref'"]),
        ('[fields]\nrho = "sigma5"', ["no quantity 'sigma5'"]),
    ],
)
def test_a_bad_config_is_refused_with_its_name_and_a_remedy(tmp_path, refused, text, words):
    RUN.to_netcdf(tmp_path / "0.nc")
    (tmp_path / "my.toml").write_text(text)
    refused("my.toml", *words, flags=["--config", tmp_path / "my.toml"])


def test_bad_flags_are_refused(tmp_path, refused):
    RUN.to_netcdf(tmp_path / "0.nc")
    refused("did you mean 'rho'", flags=["--density", "rh0"])
    refused("--gravity", "--help", flags=["--gravity", "x"])
    refused("must end in", flags=["--plot", tmp_path / "0.nc"])
    refused("does not exist", flags=["--plot", tmp_path / "no" / "plot.png"])
    refused("rho0 is needed", flags=["--pressure-recipe", "depth"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# padding\n" * 500_000, "limit of 4,000,000 bytes"),
        ("a = " + "[" * 100_000, "limit of 16 levels"),
        ("a = " + "{b = " * 5000, "limit of 16 levels"),
        ("a." * 500_000 + "b = 1", "limit of 16 levels"),
        ('eos = "' + "x" * 1_000_000 + '"', "unknown equation"),
        ("x" * 1_000_000 + " = 1", "unknown key"),
        ("gravity = 1" + "0" * 5000, "my.toml"),
    ],
    ids=range(7),
)
def test_a_vast_config_is_refused(cli, cf_folder, text, words):
    (cf_folder / "my.toml").write_text(text)
    assert words in refusal(cli, "validate", cf_folder, "--config", cf_folder / "my.toml")


def test_an_endless_config_is_refused(cli, cf_folder):
    assert "/dev/zero: it is over the limit" in refusal(
        cli, "validate", cf_folder, "--config", "/dev/zero"
    )


def test_an_option_corrects_the_units_of_density():
    run = RUN.assign(rho=RUN.rho.assign_attrs(units="kg"))
    with pytest.raises(pyeos.InputError, match="--density-units"):
        pyeos.validate(run)
    assert pyeos.validate(run, density_units="kg/m3").verdict == "match"
