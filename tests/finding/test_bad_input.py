"""Bad input gets exit code 2 and one message that names the file, the cause and the mend."""

import numpy as np
import pytest
import runs

RUN = runs.cf()


@pytest.fixture
def refused(cli, tmp_path):
    def check(*words, data=tmp_path, flags=()):
        code, out, err = cli("validate", data, "--json", *flags)
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert "could not finish" not in err
        for word in words:
            assert word in err

    return check


def with_values(**values):
    return RUN.assign({name: RUN[name].copy(data=x) for name, x in values.items()})


CASES = {
    "no density": ([RUN.drop_vars("rho")], ["no density", "--density"]),
    "no salinity": ([RUN.drop_vars("SA")], ["no salinity", "--salinity"]),
    "no pressure": ([RUN.drop_vars(["p", "depth"])], ["neither pressure nor depth"]),
    "no wet cell": ([RUN.where(False)], ["0.nc", "no wet cell"]),
    "no record": ([RUN.isel(time=slice(0))], ["0.nc", "no record"]),
    "kelvin": (
        [with_values(CT=RUN.CT + 273.15)],
        ["0.nc: 'CT' is labelled degC", "--temperature-units K"],
    ),
    "not kelvin": ([RUN.assign(CT=RUN.CT.assign_attrs(units="K"))], ["--temperature-units degC"]),
    "odd units": ([RUN.assign(p=RUN.p.assign_attrs(units="m"))], ["0.nc: 'p'", "--pressure-units"]),
    "fill": ([RUN.fillna(-999)], ["0.nc", "--fill-value=-999"]),
    "zeros": ([RUN.fillna(0)], ["0.nc", "--fill-value 0"]),
    "two temperatures": (
        [RUN.assign(other=RUN.CT)],
        ["'CT', 'other' could each be", "--temperature"],
    ),
    "twice": ([RUN, RUN], ["0.nc", "1.nc", "more than one file"]),
    "overlapping times": ([RUN, RUN.isel(time=[1])], ["0.nc", "1.nc", "more than one file"]),
    "a time missing": (
        [RUN[["rho"]], RUN.drop_vars("rho").isel(time=[0])],
        ["1.nc", "missing at time 30"],
    ),
    "another size": (
        [RUN[["rho"]], RUN.drop_vars("rho").isel(lon=slice(9))],
        ["1.nc", "grids that differ"],
    ),
    "another place": (
        [RUN[["rho"]], RUN.drop_vars("rho").assign_coords(lat=RUN.lat + 0.5)],
        ["1.nc", "grids that differ"],
    ),
    "a tile missing": (
        [
            RUN.isel(lat=j, lon=i)
            for j, i in ((slice(3), slice(5)), (slice(3), slice(5, 10)), (slice(3, 6), slice(5)))
        ],
        ["tile of 'rho' is missing, at lat[3:6], lon[5:10]"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_refused(case, tmp_path, refused):
    parts, words = CASES[case]
    for k, part in enumerate(parts):
        part.to_netcdf(tmp_path / f"{k}.nc")
    refused(*words)


@pytest.mark.parametrize(
    ("case", "flags"),
    [
        ("kelvin", ["--temperature-units", "K"]),
        ("fill", ["--fill-value=-999"]),
        ("zeros", ["--fill-value", "0"]),
        ("two temperatures", ["--temperature", "other"]),
    ],
)
def test_the_mend_works(case, flags, tmp_path, cli):
    CASES[case][0][0].to_netcdf(tmp_path / "0.nc")
    code, out, _ = cli("validate", tmp_path, *flags)
    assert (code, f"({int(RUN.rho.count())} wet cells)" in out) == (0, True)


def test_paths(tmp_path, refused):
    refused("nowhere", "no such file", data=tmp_path / "nowhere")
    refused("no NetCDF")
    (tmp_path / "notes.txt").write_text("text")
    refused("notes.txt", "not NetCDF", data=tmp_path / "notes.txt")
    (tmp_path / "empty.nc").touch()
    refused("empty.nc", "cannot be read")


@pytest.mark.parametrize(
    "form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA", "NETCDF4"]
)
@pytest.mark.parametrize("unlimited", [[], ["time"]])
@pytest.mark.parametrize("keep", [-1, -3000, 40])
def test_truncated(tmp_path, refused, form, unlimited, keep):
    path = tmp_path / "ocean.nc"
    RUN.to_netcdf(path, format=form, unlimited_dims=unlimited, engine="netcdf4")
    path.write_bytes(path.read_bytes()[:keep])
    refused("ocean.nc", "truncated", "copy it again")


def test_broken_mitgcm_files(tmp_path, refused):
    runs.mitgcm(tmp_path, tiles=(1, 2))
    data, meta = (tmp_path / f"state.0000000072.002.001.{ending}" for ending in ("data", "meta"))
    text = meta.read_text()
    meta.write_text(text.replace("nrecords = [ 4", "nrecords = [ 5"))
    refused(data.name, meta.name, "truncated")
    meta.write_text(text.replace("float64", "float32"))
    refused(data.name, "not of one run")
    meta.write_text(text[:30])
    refused(meta.name, "lacks or garbles")
    meta.write_text(text)
    data.unlink()
    refused(data.name, "missing")
    meta.unlink()
    refused("tile of 'RHOAnoma' is missing, at iteration 72")
    for path in tmp_path.glob("state*.002.001.*"):
        path.unlink()
    refused("tile of 'RHOAnoma' is missing", "i[5:10]")


@pytest.mark.parametrize(
    ("name", "text", "words"),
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
def test_broken_parameter_files(tmp_path, refused, name, text, words):
    if name == "data":
        runs.mitgcm(tmp_path)
    else:
        runs.mom6().to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / name).write_text(text)
    refused(*words)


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
def test_bad_config(tmp_path, refused, text, words):
    RUN.to_netcdf(tmp_path / "0.nc")
    (tmp_path / "my.toml").write_text(text)
    refused("my.toml", *words, flags=["--config", tmp_path / "my.toml"])


def test_bad_flags(tmp_path, refused):
    RUN.to_netcdf(tmp_path / "0.nc")
    refused("did you mean 'rho'", flags=["--density", "rh0"])
    refused("--gravity", "--help", flags=["--gravity", "x"])
    refused("must end in", flags=["--plot", tmp_path / "0.nc"])
    refused("does not exist", flags=["--plot", tmp_path / "no" / "plot.png"])
    refused("rho0 is needed", flags=["--pressure-recipe", "depth"])


def test_text_from_files_stays_text(tmp_path, cli):
    name = "[bold]$\\oops{$"
    RUN.rename(rho="x" + name).assign(CT=RUN.CT + 1e-3 * np.sin(RUN.lon)).pipe(
        lambda run: run.assign(CT=run.CT.assign_attrs(RUN.CT.attrs))
    ).to_netcdf(tmp_path / "a\x1b[2Jb.nc")
    code, out, _ = cli("validate", tmp_path, "--plot", tmp_path / "plot.png")
    assert (code, "\x1b" in out, name in out, "a\\x1b[2Jb.nc" in out) == (1, False, True, True)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert "\x1b" not in cli("validate", tmp_path / "\x1b[2J")[2]
