"""NEMO's tiles, grid files, free surface and bottom pressure."""

from functools import partial

import netCDF4
import numpy as np
import pytest
import runs
import xarray as xr
from commands import checks
from densities import model_rho
from flat_ocean import (
    CAVITY,
    CT,
    FLAT,
    SA,
    SHAPE,
    UNIFORM,
    assert_column,
    cells,
    column,
    stretched,
    weight_of_shelf,
)
from folders import change
from oceans import CENTRES, DZ, FACES, METRES, computed
from runs import summary
from writers import nemo as nemo_writer

import pyeos


def test_output_in_tiles_is_joined(tmp_path):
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
    assert (finding.code, "with roquet_rho without its" in finding.message) == ("other_eos", True)


def test_the_dummy_time_of_the_grid_files_is_ignored(tmp_path):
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


def write_flat_run(folder, e3t, ssh, namdom="", wet=None, mesh=("e3t_0", "e3t_1d"), water=(SA, CT)):
    """Write an XIOS file, a namelist_cfg, and a mesh_mask that has the thicknesses in `mesh`."""
    wet = np.ones(SHAPE[1:]) if wet is None else wet
    dims = "time_counter", "deptht", "y", "x"
    fields = {"toce": cells(water[1]) * wet, "soce": cells(water[0]) * wet, "e3t": e3t}
    run = xr.Dataset({name: (dims, x) for name, x in fields.items()}, {"deptht": CENTRES})
    run.deptht.attrs = {"units": "m", "positive": "down"}
    run.assign(ssh=(dims[:1] + dims[2:], ssh * FLAT, METRES)).to_netcdf(folder / "grid_T.nc")
    levels = {"e3t_0": (("nav_lev", "y", "x"), cells(DZ)[0]), "e3t_1d": ("nav_lev", DZ)}
    grid = {name: levels[name] for name in mesh} | {"tmask": (("nav_lev", "y", "x"), wet)}
    xr.Dataset(grid).expand_dims("t").to_netcdf(folder / "mesh_mask.nc")
    (folder / "namelist_cfg").write_text(f"&namdom\n {namdom}\n/\n&nameos\n ln_teos10=.true.\n/\n")
    return folder


@pytest.mark.parametrize(
    ("namdom", "mesh", "ssh"),
    [
        ("ln_linssh = .true.", ("e3t_0", "e3t_1d"), 0.8),
        ("ln_linssh = .true.", ("e3t_1d",), 0.8),
        ("", ("e3t_0", "e3t_1d"), 0.8),
        ("", ("e3t_1d",), 0.8),
        ("", (), np.array([0.3, 0.8])[:, None, None]),
        ("", (), np.array([0.1, 0.8, -0.4, 0.3])),
    ],
)
def test_a_linear_free_surface_moves_only_the_top_interface(tmp_path, namdom, mesh, ssh):
    found = column(write_flat_run(tmp_path, cells(DZ), ssh, namdom, mesh=mesh))
    assert_column(found, np.r_[-0.8, FACES[1:]], gravity=9.80665)


def test_moving_layers_are_not_lifted_again(tmp_path):
    found = column(write_flat_run(tmp_path, stretched(0.8)[1], ssh=0.8))
    assert_column(found, FACES - 0.8 * (1 - FACES / FACES[-1]), gravity=9.80665)


def test_a_mass_is_nemos_rho0_times_the_thickness(tmp_path):
    path = write_flat_run(tmp_path, stretched(0.8)[1], ssh=0.8, mesh=()) / "grid_T.nc"
    run = xr.load_dataset(path)
    mass = run.e3t.dims, 1026 * run.e3t.values, {"units": "kg m-2"}
    run.drop_vars("e3t").assign(masscello=mass).to_netcdf(path)
    assert_column(column(tmp_path), FACES - 0.8 * (1 - FACES / FACES[-1]), gravity=9.80665)


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("ssh", [0, -1.8])
def test_ice_shelf_keeps_its_weight(tmp_path, ssh, masked):
    e3t = cells(DZ) * (1 + CAVITY * ssh / (CAVITY * cells(DZ)[0]).sum(0))
    e3t = np.where(CAVITY, e3t, np.nan) if masked else e3t
    folder = write_flat_run(tmp_path, e3t, ssh, wet=CAVITY, water=UNIFORM)
    z, p = column(folder)
    assert (z[0], p[0]) == pytest.approx((ssh - FACES[4], weight_of_shelf(9.80665)), abs=1e-7)
    result, warned = computed(folder, variables="bottom_pressure")
    assert (np.ptp(result.bottom_pressure.values) < 1e-6, warned) == (True, "")


def test_botpres_has_neither_the_load_nor_the_vertical_profile(cli, tmp_path):
    folder = write_flat_run(tmp_path, cells(DZ), ssh=0.0)
    table = pyeos.ModelEOS("roquet_rho")
    # This is the polynomial's term in pressure alone, which NEMO leaves out.
    profile = np.polyval([-1.7243708991e-3, 1.5616995503e-2, 6.4326772569e-2, 0.22601900708,
                          -5.2099962525, 46.494977072, 0], CENTRES / 1e4)  # fmt: skip
    weight = 9.80665e-4 * ((table.rho(SA, CT, CENTRES) - profile) * DZ).sum()
    botpres = ("time_counter", "y", "x"), weight * FLAT, {"units": "dbar"}
    xr.Dataset({"botpres": botpres}).to_netcdf(folder / "grid_T.nc", mode="a")
    found = checks(cli, tmp_path, folder)[0]["bottom_pressure"]
    assert (found["passed"], found["max_abs_difference"] < 0.01) == (True, True)


def xios_run(folder):
    nemo_writer.write(folder, "ln_eos80")
    return folder / "BASIN_1h_grid_T.nc"


def test_rhop_may_be_half_a_step_old_only_in_nemo_5(tmp_path):
    noise = np.random.default_rng(0).normal(size=(6, 10)) * np.exp(-CENTRES / 100)[:, None, None]
    change(xios_run(tmp_path), "rhop", lambda rho: rho + 4e-3 * noise)
    assert summary(pyeos.validate(tmp_path)) == ("consistent", "nemo_eos80", ["lagged_water"])
    (tmp_path / "namelist_ref").write_text("&namdom ln_linssh = .false. /")
    assert summary(pyeos.validate(tmp_path)) == ("mismatch", "nemo_eos80", ["unexplained"])


@pytest.mark.parametrize("offset", [0, 1000])
def test_rhop_under_another_name_matches_whole_or_as_an_anomaly(tmp_path, offset):
    change(path := xios_run(tmp_path), "rhop", lambda rho: rho - offset)
    with netCDF4.Dataset(path, "a") as file:
        file["rhop"].standard_name = "sea_water_sigma_theta"
        file.renameVariable("rhop", "sigma0")
    assert summary(pyeos.validate(tmp_path)) == ("match", "nemo_eos80", [])


def initial_state(folder, choice, fit, density):
    """Write the output.init.nc and namelist_cfg of a run that follows docs/hosts/nemo.md."""
    sa, ct, _, wet = runs.water()
    fields = {"votemper": ct, "vosaline": sa, "rhop": density(sa, ct, 0)}
    dims = "time_counter", "nav_lev", "y", "x"
    state = xr.Dataset({name: (dims, (x * wet)[:1]) for name, x in fields.items()})
    state.to_netcdf(folder / "output.init.nc")
    (folder / "namelist_cfg").write_text(f"&nameos {choice}=.true. /\n&pyeos_nml eos='{fit}' /\n")
    return folder / "output.init.nc"


@pytest.mark.parametrize(("fit", "other"), [("teos48", "teos75"), ("teos75", "teos48")])
def test_a_run_with_pyeos_names_its_fit(tmp_path, fit, other):
    path = initial_state(tmp_path, "ln_teos10", fit.upper(), pyeos.EOS(fit).rho)
    assert summary(pyeos.validate(path)) == ("match", fit, [])
    initial_state(tmp_path, "ln_teos10", fit, pyeos.EOS(other).rho)
    assert summary(pyeos.validate(path)) == ("mismatch", fit, ["other_fit"])


def test_a_build_that_ignores_the_fit_is_found_out(tmp_path):
    path = initial_state(tmp_path, "ln_teos10", "teos75", partial(model_rho, "roquet_rho"))
    assert summary(pyeos.validate(path)) == ("mismatch", "teos75", ["other_eos"])


def test_the_fit_counts_only_with_ln_teos10(tmp_path):
    path = initial_state(tmp_path, "ln_eos80", "teos75", partial(model_rho, "nemo_eos80"))
    assert summary(pyeos.validate(path)) == ("match", "nemo_eos80", [])


def test_rhop_in_the_initial_state_is_not_excused_as_old(tmp_path):
    path = initial_state(tmp_path, "ln_teos10", "teos75", pyeos.EOS("teos75").rho)
    noise = np.random.default_rng(0).normal(size=(6, 10))
    change(path, "rhop", lambda rho: rho + 1e-5 * noise * (rho > 0))
    assert summary(pyeos.validate(path)) == ("mismatch", "teos75", ["unexplained"])


def test_without_a_namelist_the_standard_names_of_teos10_count():
    sa, ct, _, wet = runs.water()
    dims = "time_counter", "deptht", "y", "x"
    run = xr.Dataset(
        {
            "thetao": (dims, ct * wet, {"standard_name": "sea_water_conservative_temperature"}),
            "so": (dims, sa * wet, {"standard_name": "sea_water_absolute_salinity"}),
        },
        {"deptht": ("deptht", 10.0 + 20 * np.arange(sa.shape[1]), METRES | {"positive": "down"})},
    )
    with pytest.warns(UserWarning, match="is found"):
        state = pyeos.open_dataset(run)
    np.testing.assert_array_equal(state.SA, np.where(wet, sa, np.nan))
    np.testing.assert_array_equal(state.CT, np.where(wet, ct, np.nan))
