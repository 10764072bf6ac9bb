"""Each model's conventions, with other constants and layouts than the real samples have."""

import codecs

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from runs import codes, model_rho, rho48

import pyeos

SAVED_AS = {
    "plain": str.encode,
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "CRLF and a mark": lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: ("! Température d'été & co\n" + text).encode("latin-1"),
    "no last line end": lambda text: text.rstrip().encode(),
}
each_saving = pytest.mark.parametrize("encode", SAVED_AS.values(), ids=SAVED_AS)


def summary(report):
    return report.verdict, report.eos, codes(report)


@pytest.mark.parametrize("tiles", [(1, 1), (3, 2)])
@pytest.mark.parametrize("dtype", [">f4", ">f8"])
def test_mitgcm_binary(tmp_path, tiles, dtype):
    cells = runs.mitgcm(tmp_path, tiles=tiles, dtype=dtype)
    for data in (tmp_path, str(tmp_path / "state*.data")):
        report = pyeos.validate(data)
        assert (*summary(report), report.cells) == ("match", "teos48", [], cells)


@each_saving
def test_mitgcm_data_as_people_save_it(tmp_path, encode):
    runs.mitgcm(tmp_path)
    (tmp_path / "data").write_bytes(encode((tmp_path / "data").read_text()))
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos48", [])


def test_mitgcm_without_its_grid(tmp_path):
    cells = runs.mitgcm(tmp_path)
    for path in tmp_path.glob("[hRD]*"):
        path.unlink()
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", cells)
    assert ("depth", "delR", "data") in report.assumptions


def test_mitgcm_surface_pressure(tmp_path):
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=0, surf_pRef=0.,", pressure=lambda p, _: p - 10.1325)
    assert pyeos.validate(tmp_path).verdict == "match"


def test_mitgcm_reference_profile(tmp_path):
    profile = np.geomspace(7, 3000, 8)[:, None, None]
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=1,", pressure=lambda *_: profile)
    with pytest.raises(pyeos.InputError, match="no pressure is found"):
        pyeos.validate(tmp_path)
    runs.write_mds(tmp_path, "PRef4EOS", {"": profile * 1e4})
    assert pyeos.validate(tmp_path).verdict == "match"


def test_mitgcm_pressure_coordinates(tmp_path):
    sa, ct, _, wet = (x[..., ::-1, :, :] for x in runs.water())
    dp = np.geomspace(2e7, 1e5, 8)[:, None, None]
    p = dp[::-1].cumsum(0)[::-1] - dp / 2
    fields = {"THETA": ct[0], "SALT": sa[0], "RHOAnoma": rho48(sa[0], ct[0], p / 1e4) - 999.8}
    runs.write_mds(tmp_path, "state", fields, step=1)
    for name, values in (("hFacC", wet * 1.0), ("RC", p), ("DRF", dp)):
        runs.write_mds(tmp_path, name, {"": values})
    (tmp_path / "data").write_text("&PARM01 eosType='TEOS10', buoyancyRelation='OCEANICP' /")
    assert pyeos.validate(tmp_path).verdict == "match"
    floor = pyeos.geopotential_dataset(tmp_path).interface_pressure.max("k_interface")[0]
    np.testing.assert_allclose(floor.fillna(0), (dp * wet).sum(0) / 1e4)


@pytest.mark.parametrize(
    ("density", "expected"),
    [
        (rho48, ("consistent", ["lagged_pressure"])),
        (gsw.rho, ("mismatch", ["other_fit", "lagged_pressure"])),
        (
            lambda s, t, p: rho48(s, t, p + 10.1325),
            ("mismatch", ["absolute_pressure", "lagged_pressure"]),
        ),
        (
            lambda s, t, p: rho48(s, t, p) + 3e-3 * np.sin(1e4 * t),
            ("mismatch", ["unexplained", "lagged_pressure"]),
        ),
    ],
)
def test_mitgcm_lagged_pressure_in_a_spin_up(tmp_path, density, expected):
    load = np.random.default_rng(2).uniform(-1, 1, (2, 1, 6, 10))  # A metre in one step
    runs.mitgcm(
        tmp_path, "", pressure=lambda p, phihyd: p + 0.1029 * phihyd + load, density=density
    )
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == expected


def test_mitgcm_means_and_other_equations(tmp_path):
    runs.mitgcm(tmp_path, interval="0. 3600.")
    assert summary(pyeos.validate(tmp_path)) == ("consistent", "teos48", ["time_mean"])
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=0, eosType='MDJWF',")
    assert summary(pyeos.validate(tmp_path)) == ("mismatch", "mdjwf03", ["other_eos"])
    assert summary(pyeos.validate(tmp_path, eos=48)) == ("match", "teos48", ["parameters_disagree"])
    runs.mitgcm(tmp_path, "eosType='LINEAR',", density=lambda s, t, p: 1000 + 0.8 * s - 0.2 * t)
    assert codes(pyeos.validate(tmp_path)) == ["other_eos"]


MOM_INPUT = """/* G_EARTH = 1
   is a comment */
EQN_OF_STATE = "TEOS10"  ! default = "WRIGHT_FULL"
#define USE_CONTEMP_ABSSAL
G_EARTH = 9.7
RHO_0 = 1.025D3
! RHO_0 = 1
"""


@each_saving
def test_mom6_input_and_override(tmp_path, encode):
    runs.mom6(9.81, 1025).drop_vars("masscello").to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_bytes(encode(MOM_INPUT))
    (tmp_path / "MOM_override").write_bytes(encode("#override G_EARTH=9.81\n"))
    report = pyeos.validate(tmp_path)
    assert summary(report) == ("match", "teos75", [])
    assert ("gravity", "9.81 m/s2", "G_EARTH in MOM_override") in report.assumptions


def test_mom6_trusts_what_the_run_wrote_down(tmp_path):
    runs.mom6(9.81).to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text(MOM_INPUT)
    for ending, text in (
        ("short", 'EQN_OF_STATE = "TEOS10"\nG_EARTH = 9.81'),
        ("layout", "NIHALO = 4"),
    ):
        (tmp_path / f"MOM_parameter_doc.{ending}").write_text(text)
    assert pyeos.validate(tmp_path).verdict == "match"
    with xr.open_dataset(tmp_path / "ocean.nc", decode_times=False) as dataset:
        assert pyeos.validate(dataset).verdict == "match"
    assert codes(pyeos.validate([tmp_path, tmp_path / "MOM_input"])) == ["pressure_scale"]
    assert codes(pyeos.validate(tmp_path, gravity=9.8)) == ["pressure_scale"]


@pytest.mark.parametrize(
    "change",
    [
        lambda run: run.drop_vars(["masscello", "h"]),
        lambda run: run.drop_vars(["bigthetao", "absso"]),
        lambda run: run.drop_vars("masscello").assign(h=run.masscello),
        lambda run: run.isel(zl=slice(None, None, -1), zi=slice(None, None, -1)),
        lambda run: run.transpose("xh", "zl", "zi", "time", "yh").drop_vars("wet"),
    ],
    ids=["heights", "converted copies", "h as mass", "bottom first", "transposed"],
)
def test_mom6_with_other_diagnostics(tmp_path, change):
    change(runs.mom6()).to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text('EQN_OF_STATE = "TEOS10"\nUSE_CONTEMP_ABSSAL = True')
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])


def test_mom6_prefers_its_own_layers_to_remapped_ones(tmp_path):
    runs.mom6().rename(zl="z_l").to_netcdf(tmp_path / "ocean_z.nc")
    with pytest.raises(pyeos.InputError, match="remapped"):
        pyeos.validate(tmp_path)
    runs.mom6().to_netcdf(tmp_path / "ocean.nc")
    assert pyeos.validate(tmp_path).verdict == "match"


@each_saving
def test_mom5(tmp_path, encode):
    sa, ct, dz, wet = runs.water()
    p = 1.01 * (dz.cumsum(1) - dz / 2)
    fields = {
        "temp": (ct + 273.15, "degrees K"),
        "eos_salinity": (sa, "g/kg"),
        "salt": (sa - 0.01, "psu"),
        "press": (p + 10.1325 + 0.01, "dbar"),
        "rho": (rho48(sa, ct, p), "kg/m^3"),
        "pot_rho": (rho48(sa, ct, 1500), "kg/m^3"),
        "pot_rho_4": (rho48(sa, ct, 4000), "kg/m^3"),
    }
    dims = ("time", "st_ocean", "yt_ocean", "xt_ocean")
    run = xr.Dataset(
        {
            k: (dims, np.where(wet, x, -1e20), {"units": u, "missing_value": -1e20})
            for k, (x, u) in fields.items()
        }
    )
    run.to_netcdf(tmp_path / "ocean.nc")
    text = "&coupler_nml a='x/y' /\n&ocean_density_nml\n eos_teos10=.true.\n"
    text += " potrho_press=1.5e3, press_standard=10.1325\n/\n"
    (tmp_path / "input.nml").write_bytes(encode(text))
    report = pyeos.validate(tmp_path)
    assert summary(report) == ("consistent", "teos48", ["lagged_pressure"])
    assert {f.name: f.verdict for f in report.fields} == {
        "rho": "consistent",
        "pot_rho": "match",
        "pot_rho_4": "match",
    }


def test_nemo_in_tiles(tmp_path):
    sa, ct, _, wet = runs.water()
    fields = {"toce": ct, "soce": sa, "rhop": model_rho("roquet_rho", sa, ct, 0)}
    run = xr.Dataset(
        {k: (("time_counter", "deptht", "y", "x"), x * wet) for k, x in fields.items()}
    )
    for k, part in enumerate((slice(4), slice(4, 10))):
        attrs = {
            "DOMAIN_number_total": 2,
            "DOMAIN_size_global": [10, 6],
            "DOMAIN_position_first": [4 * k + 1, 1],
        }
        run.isel(x=part).assign_attrs(attrs).to_netcdf(tmp_path / f"run_grid_T_000{k}.nc")
    (tmp_path / "namelist_ref").write_text("&nameos ln_teos10=.false., ln_eos80=.false. /")
    (tmp_path / "namelist_cfg").write_text(
        "&nameos ! the EOS\n ln_teos10 = .true. ! = Use TEOS-10\n/"
    )
    report = pyeos.validate(tmp_path)
    assert (*summary(report), report.cells) == ("match", "roquet_rho", [], 2 * wet.sum())
    (finding,) = pyeos.validate(tmp_path, eos=75).findings
    assert (finding.code, "with roquet_rho, not teos75" in finding.message) == ("other_eos", True)


def test_a_wrong_rho_const_is_one_fault(tmp_path):
    runs.mitgcm(tmp_path)
    (finding,) = pyeos.validate(tmp_path, rho0=999.8).findings
    assert (finding.code, "is 1029, not 999.8" in finding.message) == ("density_offset", True)
