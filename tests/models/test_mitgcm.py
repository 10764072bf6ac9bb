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


@pytest.mark.parametrize(
    "text",
    [
        "G_EARTH = 9.8\n#override define G_EARTH 9.81",
        "G_EARTH = 9.81 // gravity",
        "G_EARTH = \\\n  9.81",
        'INPUTDIR = "a//b!c" ! a path\nG_EARTH = 9.81',
    ],
)
def test_mom6_parameter_syntax(tmp_path, text):
    runs.mom6(9.81).to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text(f'EQN_OF_STATE = "TEOS10" // as in gsw\n{text}\n')
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])


def test_mom6_isopycnal_layers_start_at_the_top_and_geometry_is_read(tmp_path):
    run = runs.mom6().isel(time=[0])
    densities = ("zl", np.linspace(1030, 1037, 8), {"units": "kg m-3", "positive": "up"})
    run.drop_vars(["wet", "e"]).assign_coords(zl=densities).fillna(5).to_netcdf(
        tmp_path / "ocean.nc"
    )
    geometry = xr.Dataset({"wet": run.wet, "D": -run.e[0, -1].drop_vars(["time"])})
    geometry.rename(yh="lath", xh="lonh").to_netcdf(tmp_path / "ocean_geometry.nc")
    assert pyeos.validate(tmp_path).verdict == "match"
    np.testing.assert_allclose(
        pyeos.geopotential_dataset(tmp_path).interface_height, run.e, atol=1e-9
    )


@pytest.mark.parametrize("equation", ["wright_full", "wright_reduced"])
def test_mom6s_default_equation_depends_on_its_version(tmp_path, equation):
    run = runs.mom6().drop_vars(["bigthetao", "absso", "rhopot2"])
    p = 9.8e-4 * (run.masscello.cumsum("zl") - run.masscello / 2).values
    run["rhoinsitu"] = run.rhoinsitu.copy(
        data=model_rho(equation, run.so.values, run.thetao.values, p)
    )
    run.to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text("NK = 8")
    assert summary(pyeos.validate(tmp_path)) == ("match", equation, [])


def test_cartesian_grids_have_no_position(tmp_path):
    runs.mitgcm(tmp_path)
    runs.write_mds(
        tmp_path, "YC", {"": 2500 + 5000.0 * np.arange(6)[:, None] + np.zeros((1, 6, 10))}
    )
    kilometres = runs.mom6().assign_coords(yh=("yh", 10.0 * np.arange(6), {"units": "kilometers"}))
    kilometres["geolat"] = (kilometres.yh + 0 * kilometres.xh).assign_attrs(units="degrees_north")
    for data in (tmp_path, kilometres):
        assert "latitude" not in pyeos.geopotential_dataset(data).load().coords


def test_mitgcm_records_of_a_cycle_and_a_single_level(tmp_path):
    runs.mitgcm(tmp_path)
    (tmp_path / "state.0000000000.meta").unlink()
    data, meta = (tmp_path / f"state.0000000072.{ending}" for ending in ("data", "meta"))
    records, text, cells = (
        np.fromfile(data, ">f8").reshape(4, 8, 6, 10),
        meta.read_text(),
        pyeos.validate(tmp_path).cells,
    )
    np.array([records, records], ">f8").tofile(data)
    meta.write_text(text.replace("nrecords = [ 4", "nrecords = [ 8"))
    assert (pyeos.validate(tmp_path).verdict, pyeos.validate(tmp_path).cells) == (
        "match",
        2 * cells,
    )
    records[:, 2].tofile(data)
    meta.write_text(text.replace("nDims = [ 3", "nDims = [ 2").replace(",\n 8, 1, 8", ""))
    (tmp_path / "data.diagnostics").write_text(
        "&DIAGNOSTICS_LIST fileName(1)='state', frequency(1)=-60., levels(1,1)=3. /"
    )
    assert summary(pyeos.validate(tmp_path))[:2] == ("match", "teos48")


def test_mitgcm_linear_with_a_reference_profile(tmp_path):
    t_ref = np.linspace(20, 2, 8)[:, None, None]
    parameters = (
        f"eosType='LINEAR', tAlpha=1.7e-4, sRef=8*35., tRef={','.join(map(str, t_ref.ravel()))},"
    )
    runs.mitgcm(
        tmp_path,
        parameters,
        density=lambda s, t, p: 999.8 * (1 - 1.7e-4 * (t - t_ref) + 7.4e-4 * (s - 35)),
    )
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])


def mom5(**fields):
    dims = ("time", "st_ocean", "yt_ocean", "xt_ocean")
    return xr.Dataset({name: (dims, values) for name, values in fields.items()})


def test_mom5_preformed_salinity_and_kelvin_under_another_label(tmp_path):
    sa, ct, dz, _ = runs.water()
    p, ratio = dz.cumsum(1), 2e-7 * dz.cumsum(1)
    run = mom5(
        temp=ct + 273.15,
        salt=sa / (1 + ratio),
        Fdelta=ratio,
        press=p,
        pot_rho_2=rho48(sa, ct, 2000),
    )
    run.temp.attrs["units"] = "degC"
    run.to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "input.nml").write_text("&ocean_density_nml eos_teos10=.true. /")
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos48", [])


def test_mom5s_derivative_in_pressure_has_a_factor_too_many(tmp_path):
    sa, ct, dz, _ = runs.water()
    p = dz.cumsum(1)
    per_dbar = (rho48(sa, ct, p + 1) - rho48(sa, ct, p - 1)) / 2
    run = mom5(
        temp=ct, eos_salinity=sa, press=p, drhodpress=1e-4 * per_dbar, sound_speed2=1e8 / per_dbar
    )
    report = pyeos.validate(run, eos=48)
    assert (report.verdict, codes(report)[0]) == ("mismatch", "unit_factor")
    assert all(
        words in report.findings[0].message
        for words in ("1e4 times too small", "1e4 times too large")
    )


def test_nemo_grid_files_with_a_dummy_time(tmp_path):
    sa, ct, dz, _ = runs.water()
    dims, flat = ("time_counter", "deptht", "y", "x"), ("time_counter", "y", "x")
    xr.Dataset({"toce": (dims, ct), "soce": (dims, sa)}, {"time_counter": [5.0, 6]}).to_netcdf(
        tmp_path / "run_grid_T.nc"
    )
    grid = xr.Dataset(
        {"gphit": (flat, np.full((1, 6, 10), 30.0)), "e3t_0": (dims, dz[:1])},
        {"time_counter": [0.0]},
    )
    grid.rename(deptht="nav_lev").to_netcdf(tmp_path / "mesh_mask.nc")
    grid.rename(deptht="z", time_counter="t").to_netcdf(tmp_path / "domain_cfg.nc")
    result = pyeos.geopotential_dataset(tmp_path / "run_grid_T.nc")
    np.testing.assert_allclose(result.interface_height[1, 1:], -dz[0].cumsum(0))
    assert (result.latitude == 30).all()


@pytest.mark.parametrize(
    ("routine", "attrs", "offset"),
    [
        ("roms.NONLIN_EOS", {"CPP_options": "NONLIN_EOS"}, 1000),
        ("croco.SPLIT_EOS", {"CPP-options": "NONLIN_EOS SPLIT_EOS"}, 1000),
        ("croco.unsplit", {"CPP-options": "NONLIN_EOS", "rho0": 1025.0}, 1000),
        ("nemo.ln_teos10", "ln_teos10", 0),
        ("nemo.ln_seos", "ln_seos", 0),
        ("pop2.mwjf", {}, 0),
    ],
)
def test_each_models_own_routine_and_limits(shared, tmp_path, routine, attrs, offset):
    values = np.load(shared / "model_equations" / "model_values.npz")
    s, t, p, rho = (
        np.r_[values[key], values[f"edge.{key}"]] for key in ("S", "T", "p", f"{routine}.rho")
    )
    run = xr.Dataset(
        {name: ("n", x) for name, x in {"salt": s, "temp": t, "p": p, "rho": rho - offset}.items()}
    )
    if isinstance(attrs, str):
        (tmp_path / "namelist_cfg").write_text(f"&nameos {attrs}=.true. /")
    run.assign_attrs({} if isinstance(attrs, str) else attrs).to_netcdf(tmp_path / "run.nc")
    model = {"croco": "roms", "pop2": "pop"}.get(routine.split(".")[0], routine.split(".")[0])
    assert pyeos.validate(tmp_path, model=model, pressure="p").verdict == "match"
