"""The extent, the surface and the load of a column, each against gsw's hydrostatic pressure."""

import json

import gsw
import numpy as np
import oceans
import pytest
import runs
import xarray as xr
from oceans import CENTRES, DIMS, DZ, FACES, METRES, SERIES, computed, hydrostatic

import pyeos

SHAPE = (2, 7, 3, 4)
FLAT = np.ones((2, 3, 4))
CT = 1 + 12 * np.exp(-CENTRES / 500)
SA = 34.9 - 0.4 * np.exp(-CENTRES / 500)
PA = {"units": "Pa"}
ENDS = "interface_height,interface_pressure,bottom_pressure"


def cells(profile):
    return np.broadcast_to(np.reshape(profile, (-1, 1, 1)), SHAPE).copy()


def cf(**more):
    """A level ocean with a flat floor. A tuple is a variable; an array is a map at each time."""
    fields = {"SA": (DIMS, cells(SA)), "CT": (DIMS, cells(CT))}
    for name, x in more.items():
        attrs = PA if name in ("pso", "pbo") else METRES
        fields[name] = x if isinstance(x, tuple) else (SERIES, x * FLAT, attrs)
    coords = {
        "time": ("time", [0.0, 1], {"units": "days since 2000-01-01"}),
        "lev": ("lev", CENTRES, oceans.DOWN),
        "lat": ("lat", [-70.0, -65, -60], {"units": "degrees_north"}),
        "lon": ("lon", [0.0, 5, 10, 15], {"units": "degrees_east"}),
    }
    return xr.Dataset(fields, coords)


BOUNDS = {"lev_bnds": (("lev", "nv"), np.c_[FACES[:-1], FACES[1:]])}
FLOOR = {"deptho": (DIMS[2:], np.full((3, 4), FACES[-1]), METRES)}


def stretched(eta):
    return DIMS, cells(DZ) * (1 + (eta * FLAT)[:, None] / FACES[-1]), METRES


def column(data, **options):
    """Return the last heights and pressures of one column, without its dry interfaces."""
    result = computed(data, variables=ENDS, **options)[0]
    found = (result[name].values[-1, :, 1, 1] for name in ENDS.split(",")[:2])
    return tuple(x[~np.isnan(x)] for x in found)


def assert_column(found, depths, top=0.0, gravity=9.8, water=(SA, CT), atol=1e-7):
    np.testing.assert_allclose(found[0], -depths, rtol=0, atol=atol)
    expected = hydrostatic(*water, depths, top, gravity)
    np.testing.assert_allclose(found[1], expected, rtol=0, atol=atol)


# Extent


def test_a_gap_leaves_what_does_not_depend_on_it():
    run = cf(**BOUNDS, **FLOOR)
    run.SA[1, 4, 1, 1] = run.CT[1, 4, 1, 1] = np.nan
    result, warned = computed(run, gravity=9.8, p_ref=50, variables=f"{ENDS},dynamic_height")
    at = result.isel(time=1, lat=1, lon=1)
    np.testing.assert_array_equal(at.interface_height, -FACES)
    np.testing.assert_allclose(at.interface_pressure[:5], hydrostatic(SA, CT, FACES)[:5], atol=1e-7)
    assert at.interface_pressure.isnull().values.tolist() == [False] * 5 + [True] * 3
    np.testing.assert_array_equal(at.dynamic_height[:5], result.dynamic_height[0, :5, 0, 0])
    assert result.bottom_pressure_mean.isnull().values.tolist() == [False, True]
    assert "gaps in 1 of 24 wet columns" in warned


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_gaps_are_counted_in_the_summary_the_json_and_the_file(cli, tmp_path, name):
    run = cf(**BOUNDS, **FLOOR)
    run.SA[0, -1, 0, :3] = run.CT[0, -1, 0, :3] = np.nan
    run.to_netcdf(tmp_path / "in.nc")
    command = "geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--overwrite"
    code, out, err = cli(*command)
    assert (code, "gaps in 3 of them" in out, "gaps in 3 of 24" in err) == (0, True, True)
    assert json.loads(cli(*command, "--json")[1])["columns_with_gaps"] == 3
    written = xr.load_dataset(tmp_path / name, engine="zarr" if "zarr" in name else "netcdf4")
    assert (written.columns_with_gaps, "gaps in 3 of 24" in written.comment) == (3, True)
    assert int(written.dynamic_height[:, 0].isnull().sum()) == 3


def test_a_level_lost_in_real_mom6_output_is_not_the_floor(shared, tmp_path):
    folder = shared / "model_output" / "mom6_teos10"
    snapshots = xr.load_dataset(folder / "ocean_snap.nc", decode_times=False)
    snapshots.bigthetao[:, 7] = np.nan
    result, warned = computed([snapshots, folder / "ocean_static.nc"])
    assert result.interface_height.min() == snapshots.e.min()
    assert (result.steric_height.count(), "gaps in 448 of 448" in warned) == (0, True)


@pytest.mark.parametrize("reference", ["standard", "first", "mean"])
@pytest.mark.parametrize("record", [0, 1])
def test_a_record_without_its_deep_levels_is_seen_by_the_others(record, reference):
    run = cf(**BOUNDS)
    run.SA[record, 5:] = run.CT[record, 5:] = np.nan
    names = "steric_height,bottom_pressure"
    result, _ = computed(run, gravity=9.8, reference=reference, variables=names)
    expected = np.where(np.arange(2) == record, np.nan, hydrostatic(SA, CT, FACES)[-1])
    np.testing.assert_allclose(result.bottom_pressure_mean, expected, rtol=0, atol=1e-7)
    other_is_lost = reference == "mean" or (reference, record) == ("first", 0)
    assert result.steric_height_mean.isnull().values[[record, 1 - record]].tolist() == [
        True,
        other_is_lost,
    ]


def test_a_change_needs_the_same_extent_at_both_times():
    run = xr.concat(
        [cf(**BOUNDS), cf().isel(time=[0]).assign_coords(time=[2.0])], "time", "minimal"
    )
    run.SA[::2, 6, 0, 0] = run.CT[::2, 6, 0, 0] = np.nan  # Only the middle record has that cell
    result, warned = computed(run, reference="first", surface=True)
    assert result.steric_height[:, 0, 0].values.tolist() == pytest.approx(
        [0, np.nan, 0], nan_ok=True
    )
    assert "gaps in 1 of 36" in warned


def test_the_upper_levels_give_all_but_the_bottom():
    run, names = cf(**BOUNDS, **FLOOR), "dynamic_height,bottom_pressure"
    upper, warned = computed(run.isel(lev=slice(4)), variables=names)
    assert (upper.dynamic_height.count(), upper.bottom_pressure.count()) == (0, 0)
    assert "gaps in 24 of 24" in warned
    found, whole = (computed(x, p_ref=200)[0] for x in (run.isel(lev=slice(4)), run))
    np.testing.assert_array_equal(found.dynamic_height, whole.dynamic_height[:, :5])
    assert computed(run.isel(lev=slice(4)), floor_depth="none")[1] == ""


@pytest.mark.parametrize("more", [BOUNDS, {"thkcello": ("lev", DZ)}, {"thkcello": stretched(0.1)}])
def test_the_lower_levels_are_refused(more):
    with pytest.raises(pyeos.InputError, match="give all the levels"):
        computed(cf(**more).isel(lev=slice(2, None)))


def test_a_lost_top_is_ice_only_where_nothing_says_otherwise_and_then_with_a_warning():
    run = cf(**BOUNDS)
    run.SA[:, :3, 1, 1] = run.CT[:, :3, 1, 1] = np.nan
    assert "floating ice" in computed(run)[1]
    result, warned = computed(run.assign(FLOOR))
    assert (result.interface_pressure[:, :, 1, 1].count(), "gaps in 2 of 24" in warned) == (0, True)


def test_a_vanished_layer_needs_no_water():
    run = cf(thkcello=(DIMS, cells(np.r_[DZ[:2], 0, DZ[2] + DZ[3], DZ[4:]]), METRES), **FLOOR)
    run.SA[:, 2] = run.CT[:, 2] = np.nan
    run["lev"] = "lev", 1030.0 + np.arange(7), {"units": "kg m-3", "axis": "Z"}
    assert computed(run)[1] == ""
    assert_column(column(run, gravity=9.8), FACES[[0, 1, 2, 2, 4, 5, 6, 7]])


def test_mid_layer_depths_of_one_column_do_not_depend_on_another():
    depth = np.array([[5, 20, 50, 110.0], [5, 20, 50, 110], [20, 22, 50, 110]]).T
    label = {"units": "m", "positive": "down", "long_name": "mid-layer depth"}
    fields = {"SA": 35 + 0 * depth, "CT": 10 + 0 * depth}
    run = xr.Dataset({k: (("z", "x"), x) for k, x in fields.items()})
    heights = computed(run.assign(depth=(("z", "x"), depth, label)))[0].interface_height
    assert heights.values[:, 0].tolist() == [0, -10, -30, -70, -150]


def test_a_boussinesq_mass_is_seen_by_its_bounds():
    mass = DIMS, 1025 * cells(DZ), {"units": "kg m-2"}
    assert_column(column(cf(masscello=mass, **BOUNDS), gravity=9.8), FACES)


def test_a_boussinesq_mass_under_z_star_is_not_biased_by_the_surface():
    mass = DIMS, 1035 * stretched(-1.5)[1], {"units": "kg m-2"}
    found = column(cf(masscello=mass, ssh=-1.5, **BOUNDS), gravity=9.8)
    assert_column(found, FACES + 1.5 * (1 - FACES / FACES[-1]))


@pytest.mark.parametrize(
    ("name", "words"), [("thkcello", "gaps in 12 of 24"), ("ssh", "lacks some chunks")]
)
def test_a_lost_zarr_chunk_that_reads_as_zeros(tmp_path, name, words):
    encoding = {name: {"chunks": (1, *SHAPE[1 + (name == "ssh") :]), "_FillValue": None}}
    cf(thkcello=stretched(0.5), ssh=0.5).to_zarr(
        tmp_path / "in.zarr", zarr_format=2, encoding=encoding
    )
    next((tmp_path / "in.zarr" / name).glob("1.*")).unlink()
    assert words in computed(tmp_path / "in.zarr")[1]


def test_values_that_were_not_written_are_not_taken_in_silence():
    run = cf(thkcello=stretched(0.5), ssh=0.5)
    for name, at, value, words in (
        ("thkcello", 1, 0, "gaps in 12 of 24"),
        ("thkcello", (1, 4, 0, 0), 0, "more or less than in the first record in 1 of 24"),
        ("ssh", (1, 0, 0), -999, "starts far down in 1 of 24"),
        ("SA", 1, 0, "exactly 0 below 100 m in 12 of 24"),
    ):
        harmed = run.copy(deep=True)
        harmed[name][at] = value
        assert words in computed(harmed)[1]


def sigma(levels, h=FACES[-1], eta=0.0):
    terms = {
        "standard_name": "ocean_sigma_coordinate",
        "formula_terms": "sigma: lev eta: ssh depth: h",
    }
    run = cf(ssh=eta, h=(DIMS[2:], h * FLAT[0], METRES))
    return run.assign_coords(lev=("lev", -(np.arange(7) + 0.5) / 7, terms)).isel(lev=levels)


@pytest.mark.parametrize("levels", [[0], [6], slice(1, None)])
def test_sigma_levels_without_their_top_or_with_only_one_are_refused(levels):
    with pytest.raises(pyeos.InputError, match=r"give (them )?all"):
        computed(sigma(levels))


def test_sigma_levels_without_their_last_have_no_bottom():
    assert "gaps in 24 of 24" in computed(sigma(slice(6)))[1]


def test_a_tidal_flat_lies_above_sea_level():
    depth, eta = np.array([20, -0.5, 5, 10]), 0.9
    faces = eta - np.linspace(0, 1, 8)[:, None, None] * (depth + eta) * FLAT[:, None]
    unlabelled = cf(deptho=(DIMS[2:], depth * FLAT[0], METRES)).drop_vars("lev")
    by_thickness = unlabelled.assign(thkcello=(DIMS, -np.diff(faces, axis=1)))
    by_heights = unlabelled.assign(e=(("time", "face", *DIMS[2:]), faces))
    for run, options in (
        (sigma(slice(None), depth, eta), {}),
        (by_thickness, {}),
        (by_heights, {"interface_height": "e"}),
    ):
        result, warned = computed(run, **options)
        np.testing.assert_allclose(result.interface_height, faces, rtol=0, atol=1e-12)
        assert warned == ""


# Surface and load

ICE = 3 * 905 * 9.8  # [Pa]
DIP = -ICE / (1027 * 9.8)


def test_zos_does_not_count_sea_ice_twice():
    run = cf(thkcello=stretched(DIP), pso=ICE, zos=0, **FLOOR)
    assert_column(column(run, gravity=9.8), FACES - DIP * (1 - FACES / FACES[-1]), ICE / 1e4)
    on_levels = cf(pso=ICE, zos=0, **BOUNDS)
    assert_column(column(on_levels, gravity=9.8, rho0=1027), np.r_[-DIP, FACES[1:]], ICE / 1e4)
    assert "global mean" in computed(on_levels)[1]


def test_zos_does_not_erase_added_water():
    run = cf(thkcello=stretched(np.array([0, 0.25])[:, None, None]), zos=0, **FLOOR)
    result, warned = computed(run, gravity=9.8, variables="bottom_pressure")
    expected = [hydrostatic(SA, CT, FACES * (1 + x / FACES[-1]))[-1] for x in (0, 0.25)]
    np.testing.assert_allclose(result.bottom_pressure_mean, expected, rtol=0, atol=1e-7)
    assert warned == ""


def test_an_actual_surface_comes_before_zos():
    assert column(cf(zos=0.3, eta=-0.5, **BOUNDS))[0][0] == -0.5


def test_a_corrected_surface_over_moving_layers_gives_the_load():
    run = cf(thkcello=stretched(DIP), level=0, **FLOOR)
    found = column(
        run, surface_height="level", surface_height_kind="corrected", rho0=1027, gravity=9.8
    )
    assert_column(found, FACES - DIP * (1 - FACES / FACES[-1]), ICE / 1e4)


def test_a_load_may_hold_the_whole_atmosphere():
    load = 101325 + ICE * (np.arange(4) == 1)
    assert_column(column(cf(pso=load, **BOUNDS), gravity=9.8), FACES, ICE / 1e4)
    everywhere = cf(pso=101325 + ICE, **BOUNDS)
    with pytest.raises(pyeos.InputError, match="whether it holds the whole atmosphere"):
        computed(everywhere)
    found = column(everywhere, gravity=9.8, surface_pressure_kind="absolute")
    assert_column(found, FACES, ICE / 1e4)


def test_an_ambiguous_load_is_refused_by_name():
    label = {"standard_name": "sea_water_pressure_at_sea_water_surface", "units": "Pa"}
    one, other = (SERIES, 5e4 * FLAT, label), (SERIES, 6e4 * FLAT, label)
    assert column(cf(a=one))[1][0] == 5
    for run in (cf(a=one, b=other), cf(pso=5e4, b=other)):
        with pytest.raises(pyeos.InputError, match="'b' could each be the surface pressure"):
            computed(run)
    mass = cf(a=(*one[:2], label | {"units": "kg m-2"}))
    with pytest.raises(pyeos.InputError, match="'a' has units 'kg m-2'"):
        computed(mass)
    assert column(mass, surface_pressure="none")[1][0] == 0


def test_a_surface_that_cannot_be_used_is_a_warning(tmp_path):
    cf(**BOUNDS).to_netcdf(tmp_path / "water.nc")
    cf(ssh=0.5)[["ssh"]].isel(time=[0]).to_netcdf(tmp_path / "surface.nc")
    result, warned = computed(tmp_path)
    assert "'ssh' is missing at time 1.0" in warned
    assert "sea surface height: none is found" not in result.history


def nemo(folder, e3t, ssh, namdom="", wet=None, mesh=("e3t_0", "e3t_1d"), water=(SA, CT)):
    """An XIOS file, a mesh_mask and a namelist_cfg."""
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
def test_nemos_linear_free_surface(tmp_path, namdom, mesh, ssh):
    found = column(nemo(tmp_path, cells(DZ), ssh, namdom, mesh=mesh))
    assert_column(found, np.r_[-0.8, FACES[1:]], gravity=9.80665)


def test_nemos_moving_layers_are_not_lifted_again(tmp_path):
    found = column(nemo(tmp_path, stretched(0.8)[1], 0.8))
    assert_column(found, FACES - 0.8 * (1 - FACES / FACES[-1]), gravity=9.80665)


CAVITY = np.ones(SHAPE[1:])
CAVITY[:4, :, :2] = 0
UNIFORM = np.full(7, 34.6), np.full(7, -1.9)


def weight_of_shelf(gravity, draft=FACES[4]):
    return hydrostatic(*UNIFORM, np.array([0, draft]), gravity=gravity)[1]


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("ssh", [0, -1.8])
def test_nemos_ice_shelf_keeps_its_weight(tmp_path, ssh, masked):
    e3t = cells(DZ) * (1 + CAVITY * ssh / (CAVITY * cells(DZ)[0]).sum(0))
    e3t = np.where(CAVITY, e3t, np.nan) if masked else e3t
    folder = nemo(tmp_path, e3t, ssh, wet=CAVITY, water=UNIFORM)
    z, p = column(folder)
    assert (z[0], p[0]) == pytest.approx((ssh - FACES[4], weight_of_shelf(9.80665)), abs=1e-7)
    result, warned = computed(folder, variables="bottom_pressure")
    assert (np.ptp(result.bottom_pressure.values) < 1e-6, warned) == (True, "")


def mitgcm(folder, wet=CAVITY, parameters="", **maps):
    profiles = {"RC": -CENTRES[:, None, None], "DRF": DZ[:, None, None], "hFacC": wet}
    for name, values in profiles.items():
        runs.write_mds(folder, name, {"": values})
    water = {"SALT": cells(UNIFORM[0])[0] * wet, "THETA": cells(UNIFORM[1])[0] * wet}
    runs.write_mds(folder, "snap3d", water, step=10)
    runs.write_mds(folder, "snap2d", {k: x * FLAT[:1] for k, x in maps.items()}, step=10)
    text = f" &PARM01\n eosType='TEOS10',\n rhoConst=1030.,\n {parameters}\n &\n"
    (folder / "data").write_text(text)
    return folder


@pytest.mark.parametrize("eta", [1, -9, -11, -150])
def test_mitgcms_surface_under_ice_is_always_from_the_resting_draft(tmp_path, eta):
    found = column(mitgcm(tmp_path, ETAN=eta * (1 - CAVITY[0])), eos=75)
    depths = np.r_[FACES[4] - eta, FACES[5:]]
    assert_column(found, depths, weight_of_shelf(9.81), 9.81, UNIFORM)


def test_mitgcms_loads_add_up_and_eccos_ssh_is_corrected_for_them(tmp_path):
    maps = {"sIceLoad": 2000.0, "atmPload": 500.0, "SSH": 0.4}
    folder = mitgcm(tmp_path, 1 + 0 * CAVITY, "useRealFreshWaterFlux=.TRUE.,", **maps)
    load = 2000 * 9.81 + 500
    depths = np.r_[load / (1030 * 9.81) - 0.4, FACES[1:]]
    assert_column(column(folder, eos=75), depths, load / 1e4, 9.81, UNIFORM)


def test_the_ice_shelves_of_roms_and_fesom():
    s_w = -FACES[::-1] / FACES[-1]
    dims = "time", "s_rho", "eta_rho", "xi_rho"
    water = {"temp": (dims, cells(UNIFORM[1])), "salt": (dims, cells(UNIFORM[0]))}
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    maps = {name: (dims[2:], np.full((3, 4), x)) for name, x in (("h", 900.0), ("zice", -300.0))}
    terms = {"Cs_w": ("s_w", s_w), "Cs_r": ("s_rho", (s_w[1:] + s_w[:-1]) / 2), "hc": 0.0}
    roms = xr.Dataset(water | maps | terms | {"zeta": (dims[:1] + dims[2:], -1.5 * FLAT)})
    z, p = column(roms, **kinds)
    assert (z[-1], p[-1]) == pytest.approx((-301.5, weight_of_shelf(9.81, 300)), abs=1e-7)

    nodes = {"zbar_n_surface": 200.0, "ulevels_nod2D": 4, "nlevels_nod2D": 7, "zbar_n_bottom": 1400}
    inside = np.isin(np.arange(7), [3, 4, 5])
    fesom = xr.Dataset(
        {name: ("nod2", [x]) for name, x in nodes.items()}
        | {k: (("nz1", "nod2"), (inside * x)[:, None]) for k, x in (("temp", -1.9), ("salt", 34.6))}
        | {"ssh": ("nod2", [0.7])},
        {"nz": ("nz", FACES, METRES), "nz1": ("nz1", CENTRES, oceans.DOWN)},
    )
    result = computed(fesom, **kinds)[0].dropna("nz1_interface")
    found = result.interface_height[:, 0], result.interface_pressure[:, 0]
    assert_column(
        found, np.array([200, 250, 700, 1400.0]), weight_of_shelf(9.81, 200), 9.81, UNIFORM
    )


def test_mom6s_surface_under_ice_is_from_sea_level():
    run = cf(thkcello=stretched(-300.0), SSH=-300, pso=3e6, **FLOOR)
    run = run.rename(thkcello="h", SA="absso", CT="bigthetao", lev="zl", lat="yh", lon="xh")
    assert computed(run)[1] == ""
    assert_column(column(run), FACES + 300 * (1 - FACES / FACES[-1]), 300)


# Checks


def checks(cli, tmp_path, data, *flags):
    if isinstance(data, xr.Dataset):
        data.to_netcdf(data := tmp_path / "in.nc")
    code, out, err = cli(
        "geopotential", data, "-o", tmp_path / "o.nc", "--overwrite", "--json", *flags
    )
    assert code == 0
    return {check["name"]: check for check in json.loads(out)["checks"]}, err


@pytest.mark.parametrize("atmosphere", [0, 10.1325])
def test_the_bottom_pressure_check(cli, tmp_path, atmosphere):
    run, true = oceans.ocean("zstar_on_floor", np.random.default_rng(0))
    pbo = SERIES, 1e4 * (np.fmax.reduce(true.p) + atmosphere), PA
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo), "--gravity", 9.8)
    assert (list(found), err) == (["bottom_pressure"], "")
    assert found["bottom_pressure"] == {
        "name": "bottom_pressure",
        "max_abs_difference": pytest.approx(0, abs=1e-7),
        "units": "dbar",
        "passed": True,
    }
    assert "'pbo'" in xr.load_dataset(tmp_path / "o.nc").checks
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo), "--gravity", 9.83)
    assert (found["bottom_pressure"]["passed"], "'pbo'" in err) == (False, True)
    assert atmosphere or "gravity: about 9.8 m/s2 would fit" in err
    found, err = checks(cli, tmp_path, run.assign(pbo=pbo).drop_vars("pso"), "--gravity", 9.8)
    assert (found["bottom_pressure"]["passed"], "gravity" in err) == (False, False)


def test_the_checks_of_the_floor_and_the_surface(cli, tmp_path):
    run = oceans.ocean("interfaces", np.random.default_rng(0))[0]
    flags = "--interface-height", "zw"
    assert [x["passed"] for x in checks(cli, tmp_path, run, *flags)[0].values()] == [True, True]
    found, err = checks(cli, tmp_path, run.assign(deptho=run.deptho + 2, ssh=run.ssh + 0.5), *flags)
    assert [(x["name"], x["max_abs_difference"], x["passed"]) for x in found.values()] == [
        ("floor", pytest.approx(2), False),
        ("surface", pytest.approx(0.5), False),
    ]
    assert err.count("warning") == 2


def test_nemos_botpres_has_neither_the_load_nor_the_vertical_profile(cli, tmp_path):
    folder = nemo(tmp_path, cells(DZ), 0.0)
    table = pyeos.ModelEOS("roquet_rho")
    profile = np.polyval([-1.7243708991e-3, 1.5616995503e-2, 6.4326772569e-2, 0.22601900708,
                          -5.2099962525, 46.494977072, 0], CENTRES / 1e4)  # fmt: skip
    weight = 9.80665e-4 * ((table.rho(SA, CT, CENTRES) - profile) * DZ).sum()
    botpres = ("time_counter", "y", "x"), weight * FLAT, {"units": "dbar"}
    xr.Dataset({"botpres": botpres}).to_netcdf(folder / "grid_T.nc", mode="a")
    found = checks(cli, tmp_path, folder)[0]["bottom_pressure"]
    assert (found["passed"], found["max_abs_difference"] < 0.01) == (True, True)


@pytest.mark.parametrize(
    "folder",
    [
        "mitgcm_cube_dumps", "mitgcm_cube_rstar", "mom5_jackett", "mom5_jackett_means",
        "mom5_teos10", "mom6_teos10", "mom6_teos10_nonboussinesq", "mom6_teos10_time_mean",
        "mom6_wright",
    ],
)  # fmt: skip
def test_real_runs_pass_their_checks_and_fail_under_another_gravity(cli, shared, tmp_path, folder):
    found, err = checks(cli, tmp_path, shared / "model_output" / folder)
    assert ("bottom_pressure" in found, all(x["passed"] for x in found.values())) == (True, True)
    assert err == ""
    found, err = checks(cli, tmp_path, shared / "model_output" / folder, "--gravity", 9.805)
    assert (found["bottom_pressure"]["passed"], "another gravity" in err) == (False, True)


def test_other_real_bottom_pressures(cli, shared, tmp_path):
    output = shared / "model_output"
    assert checks(cli, tmp_path, output / "mitgcm_cube_in_pressure")[0]["bottom_pressure"]["passed"]
    assert "'pbo' is missing wherever" in checks(cli, tmp_path, output / "mom6_roquet_spv")[1]
    flags = [
        "--salinity",
        "saln",
        "--salinity-kind",
        "practical",
        "--temperature-kind",
        "potential",
        "--thickness",
        "dz",
        "--surface-height",
        "sealv",
        "--gravity",
    ]
    blom = next((output / "blom").glob("*_hd_*.nc"))
    for gravity, passed in ((9.806, True), (9.8, False)):
        assert (
            checks(cli, tmp_path, blom, *flags, gravity)[0]["bottom_pressure"]["passed"] == passed
        )


def test_a_guess_of_the_kind_says_its_size():
    run = cf(**BOUNDS).rename(SA="salinity")
    run.salinity.attrs["units"] = "g/kg"
    assert "1.2 m2/s2 too high for each 1000 dbar" in computed(run)[1]
    difference = gsw.enthalpy_diff([35, 35.16504], 4, 0, 1000) @ [1, -1]
    assert difference == pytest.approx(1.2, abs=0.05)
    run.salinity.attrs["units"] = "PPT"
    result, warned = computed(run)
    assert ("salinity is: Practical Salinity" in result.history, warned) == (True, "")
