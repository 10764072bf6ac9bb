"""MOM6's parameters, diagnostics, layers and loads."""

import numpy as np
import pytest
import runs
import xarray as xr
from densities import model_rho
from flat_ocean import FLOOR, assert_column, column, flat, stretched
from oceans import FACES, computed
from runs import codes, summary
from saving import each_saving

import pyeos

MOM_INPUT = """/* G_EARTH = 1
   is a comment */
EQN_OF_STATE = "TEOS10"  ! default = "WRIGHT_FULL"
#define USE_CONTEMP_ABSSAL
G_EARTH = 9.7
RHO_0 = 1.025D3
! RHO_0 = 1
"""


@each_saving
def test_the_override_outranks_the_input_however_they_were_saved(tmp_path, encode):
    runs.mom6(gravity=9.81, rho0=1025).drop_vars("masscello").to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_bytes(encode(MOM_INPUT))
    (tmp_path / "MOM_override").write_bytes(encode("#override G_EARTH=9.81\n"))
    report = pyeos.validate(tmp_path)
    assert summary(report) == ("match", "teos75", [])
    assert ("gravity", "9.81 m/s2", "G_EARTH in MOM_override") in report.assumptions


def test_what_the_run_wrote_down_outranks_its_input(tmp_path):
    runs.mom6(gravity=9.81).to_netcdf(tmp_path / "ocean.nc")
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
def test_other_diagnostics_and_layouts_match_too(tmp_path, change):
    change(runs.mom6()).to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text('EQN_OF_STATE = "TEOS10"\nUSE_CONTEMP_ABSSAL = True')
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])


def test_its_own_layers_come_before_remapped_ones(tmp_path):
    runs.mom6().rename(zl="z_l").to_netcdf(tmp_path / "ocean_z.nc")
    with pytest.raises(pyeos.InputError, match="remapped"):
        pyeos.validate(tmp_path)
    runs.mom6().to_netcdf(tmp_path / "ocean.nc")
    assert pyeos.validate(tmp_path).verdict == "match"


@pytest.mark.parametrize(
    "text",
    [
        "G_EARTH = 9.8\n#override define G_EARTH 9.81",
        "G_EARTH = 9.81 // gravity",
        "DT = 60 &\n  ! one\n  ! two /* three\nG_EARTH = 9.81\n/*\n! four */",
        "G_EARTH = \\\n  9.81",
        'INPUTDIR = "a//b!c" ! a path\nG_EARTH = 9.81',
    ],
)
def test_each_form_of_setting_a_parameter_is_read(tmp_path, text):
    runs.mom6(gravity=9.81).to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text(f'EQN_OF_STATE = "TEOS10" // as in gsw\n{text}\n')
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos75", [])


def test_isopycnal_layers_start_at_the_top_and_geometry_is_read(tmp_path):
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
def test_default_equation_depends_on_its_version(tmp_path, equation):
    run = runs.mom6().drop_vars(["bigthetao", "absso", "rhopot2"])
    p = 9.8e-4 * (run.masscello.cumsum("zl") - run.masscello / 2).values
    run["rhoinsitu"] = run.rhoinsitu.copy(
        data=model_rho(equation, run.so.values, run.thetao.values, p)
    )
    run.to_netcdf(tmp_path / "ocean.nc")
    (tmp_path / "MOM_input").write_text("NK = 8")
    assert summary(pyeos.validate(tmp_path)) == ("match", equation, [])


def test_a_level_lost_in_its_output_is_not_the_floor(run_folder, origin):
    folder = run_folder("mom6_teos10")
    columns = {"own": 159, "shared": 448}[origin]  # The wet columns of all the records
    snapshots = xr.load_dataset(folder / "ocean_snap.nc", decode_times=False)
    snapshots.bigthetao[:, snapshots.sizes["zl"] // 2] = np.nan
    result, warned = computed([snapshots, folder / "ocean_static.nc"])
    assert result.interface_height.min() == snapshots.e.min()
    assert (result.steric_height.count(), f"gaps in {columns} of {columns}" in warned) == (0, True)


def test_surface_under_ice_is_from_sea_level():
    run = flat(thkcello=stretched(-300.0), SSH=-300, pso=3e6, **FLOOR)
    run = run.rename(thkcello="h", SA="absso", CT="bigthetao", lev="zl", lat="yh", lon="xh")
    assert computed(run, gravity=9.8)[1] == ""
    assert_column(column(run), FACES + 300 * (1 - FACES / FACES[-1]), top=300)


def test_the_mass_of_an_ice_shelf_is_a_load(tmp_path):
    run = runs.mom6()
    load = xr.DataArray(np.full((6, 10), 5e4), dims=("yh", "xh"), attrs={"units": "kg m-2"})
    top = pyeos.geopotential_dataset(run.assign(shelf_mass=load)).interface_pressure[0, 0]
    assert (top.min(), top.max()) == pytest.approx((9.8 * 5, 9.8 * 5))  # g times 5e4 kg/m2, in dbar


@pytest.mark.parametrize(
    "keys", ["RHO_TREF_SREF TREF SREF", "RHO_REF_LINEAR_EOS T_REF_LINEAR_EOS S_REF_LINEAR_EOS"]
)
def test_the_linear_equation_is_read_by_its_old_and_new_names(tmp_path, keys):
    run = runs.mom6().drop_vars(["bigthetao", "absso", "rhopot2"])
    run["rhoinsitu"] = run.rhoinsitu.copy(data=1027 - 0.2 * (run.thetao - 10) + 0.8 * (run.so - 35))
    run.to_netcdf(tmp_path / "ocean.nc")
    lines = [f"{key} = {x}" for key, x in zip(keys.split(), (1027, 10, 35), strict=True)]
    (tmp_path / "MOM_input").write_text("\n".join(['EQN_OF_STATE = "LINEAR"', *lines]))
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])
