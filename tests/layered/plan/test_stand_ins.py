"""A default for an absent part is named with the results that depend on it, and with no others."""

import json

import netCDF4
import numpy as np
import pytest
import xarray as xr
from folders import change
from oceans import computed, ocean
from writers import RUNS

import pyeos

EDGES = np.array([0, 10, 50, 200, 600, 1500.0])
MAP, METRES = ("time", "lat", "lon"), {"units": "m"}
# Ice presses the northern row down by this much [m].
SUNK = np.array([0, 0, 2.0])[:, None] + np.zeros((2, 3, 3))
FLAT = MAP, 0 * SUNK, METRES
TOP = {"variables": "bottom_pressure,interface_pressure", "surface": True}


def basin(**maps):
    """Return a flat basin of level water, which warms from its first record to its second."""
    depth = (EDGES[1:] + EDGES[:-1]) / 2
    theta = (np.array([10, 11])[:, None] * np.exp(-depth / 500))[..., None, None] + 0 * SUNK[0]
    dims = "time", "depth", "lat", "lon"
    return xr.Dataset(
        {
            "thetao": (dims, theta),
            "so": (dims, 35 + 0 * theta),
            "depth_bnds": (("depth", "side"), np.c_[EDGES[:-1], EDGES[1:]]),
            "deptho": (MAP[1:], EDGES[-1] + 0 * SUNK[0], METRES),
            **maps,
        },
        {
            "time": np.array(["2000", "2001"], "M8[ns]"),
            "depth": ("depth", depth, METRES | {"positive": "down"}),
            "lat": ("lat", [-50, -48, -46.0], {"units": "degrees_north"}),
            "lon": ("lon", [180, 182, 184.0], {"units": "degrees_east"}),
        },
    )


def as_mitgcm(run):
    return run.rename(thetao="THETA", so="SALT")


def test_only_the_results_that_depend_on_the_surface_are_named():
    names = "steric_height,bottom_pressure"
    warned = computed(basin(), reference="first", variables=names)[1]
    assert warned.startswith("No sea surface height is found")
    assert "So bottom_pressure may be off by about 1 m, 1 dbar" in warned
    assert computed(basin(), reference="first", variables="steric_height")[1] == ""
    assert computed(basin(), variables=names, surface_height="none")[1] == ""
    assert computed(basin(ssh=FLAT), variables=names)[1] == ""


def test_the_command_and_the_lazy_datasets_name_the_same_stand_in(cli, tmp_path):
    basin().to_netcdf(path := tmp_path / "in.nc")
    _, out, _ = cli("geopotential", path, "-o", tmp_path / "out.nc", "--json")
    assert json.loads(out)["warnings"] == [computed(path)[1]]
    with pytest.warns(UserWarning, match="So p, interface_height and interface_pressure may"):
        pyeos.open_dataset(basin().drop_vars("lat"), gravity=9.8, salinity_kind="absolute")


@pytest.mark.parametrize(
    "maps",
    [
        {"ETAN": (MAP, -SUNK, METRES), "SSH": FLAT, "SSHNOIBC": FLAT},
        {"ETAN": (MAP, -SUNK, METRES), "SSH": FLAT},
        {"eta_t": (MAP, -SUNK, METRES), "sea_level": FLAT},
        {"eta_t": (MAP, -SUNK, METRES), "patm_t": (MAP, 1026 * 9.8 * SUNK, {"units": "Pa"})},
        {"ETAN": (MAP, -SUNK, METRES), "sIceLoad": (MAP, 1026 * SUNK, {"units": "kg m-2"})},
        {"SSH": FLAT, "sIceLoad": (MAP, 1026 * SUNK, {"units": "kg m-2"})},
    ],
)
def test_floating_ice_leaves_bottom_pressure_as_it_was(maps):
    icy, free = (
        computed(basin(**x), gravity=9.8, rho0=1026, **TOP)[0] for x in (maps, {"ssh": FLAT})
    )
    np.testing.assert_allclose(icy.bottom_pressure, free.bottom_pressure, rtol=0, atol=0.01)
    np.testing.assert_allclose(icy.interface_pressure, 1026 * 9.8e-4 * SUNK, rtol=0, atol=1e-9)


def test_a_load_from_two_surfaces_takes_eccos_rho0_or_names_the_default():
    run = as_mitgcm(basin(ETAN=(MAP, -SUNK, METRES), SSH=FLAT))
    assert "by a rho0 of 999.8 kg/m3. So bottom_pressure" in computed(run, **TOP)[1]
    assert "rho0" not in computed(run, rho0=1029, **TOP)[1]
    top = computed(run.assign(SSHNOIBC=FLAT), **TOP)[0].interface_pressure
    np.testing.assert_allclose(top, 1029 * 9.81e-4 * SUNK, rtol=0, atol=1e-9)


@pytest.mark.parametrize(("name", "key"), [("so", "add_offset"), ("ssh", "scale_factor")])
def test_a_lost_attribute_of_packing_is_named(tmp_path, name, key):
    packed = {"dtype": "i2", "scale_factor": 1e-3, "add_offset": 20.0, "_FillValue": -32767}
    encoding = {"thetao": packed, "so": packed, "ssh": packed | {"add_offset": 0.0}}
    basin(ssh=(MAP, SUNK / 50, METRES)).to_netcdf(path := tmp_path / "in.nc", encoding=encoding)
    assert computed(path)[1] == ""
    with netCDF4.Dataset(path, "a") as file:
        file[name].delncattr(key)
    assert f"with no {key}" in computed(path)[1]


def test_ice_with_no_load_is_named():
    warned = computed(basin(ssh=(MAP, -SUNK, METRES), SIheff=(MAP, SUNK, METRES)), **TOP)[1]
    assert "'SIheff' shows ice" in warned
    assert "So bottom_pressure and interface_pressure may be off" in warned


def test_a_product_that_has_ice_is_named_if_its_load_is_absent():
    run = as_mitgcm(basin(ETAN=(MAP, -SUNK, METRES))).assign_attrs(title="ECCO Version 4")
    assert "has sea ice, but no load is found" in computed(run, **TOP)[1]
    assert "sea ice" not in computed(run, surface_pressure="none", **TOP)[1]
    assert "sea ice" not in computed(run.assign(SSH=FLAT), **TOP)[1]


@pytest.mark.parametrize("lost", ["sea_level", "pso"])
def test_a_load_that_one_file_lacks_is_named(tmp_path, lost):
    maps = {"sea_level": FLAT, "pso": (MAP, 1e4 * SUNK, {"units": "Pa"})}
    run = basin(eta_t=(MAP, -SUNK, METRES), **{lost: maps[lost]})
    run.isel(time=[0]).to_netcdf(tmp_path / "part1.nc")
    run.isel(time=[1]).drop_vars(lost).to_netcdf(tmp_path / "part2.nc")
    result, warned = computed(tmp_path, **TOP)
    assert f"{lost!r} is missing at time" in warned
    assert "taken as zero. So bottom_pressure and interface_pressure may be off" in warned
    assert "floating ice (see the warning)" in result.history
    assert computed(tmp_path, time="2000", **TOP)[1] == ""


def layered(top, depth=EDGES[-1], **maps):
    """Return the basin with thicknesses that reach from a floor at `depth` to the height `top`."""
    run = basin(**maps)
    run["deptho"] = run.deptho.copy(data=depth + 0 * SUNK[0])
    thickness = np.clip(
        run.deptho.values - EDGES[:-1, None, None], 0, np.diff(EDGES)[:, None, None]
    )
    thickness = thickness * (1 + (top + 0 * SUNK) / run.deptho.values)[:, None]
    run["thkcello"] = run.so.dims, thickness, METRES
    return run.assign({name: run[name].where(thickness > 0) for name in ("so", "thetao")})


RISING = np.array([0.1, 0.2])[:, None, None]


@pytest.mark.parametrize(("top", "is_still"), [(0, True), (0.3, True), (RISING, False)])
def test_thicknesses_that_keep_still_give_no_surface(top, is_still):
    warned = computed(layered(top), variables="bottom_pressure")[1]
    assert ("'thkcello' is as at rest" in warned, "So bottom_pressure" in warned) == (is_still,) * 2
    assert computed(layered(top), surface_height="none")[1] == ""


def test_ice_that_sinks_the_layers_below_zos_is_named():
    run = layered(RISING - SUNK, zos=FLAT)
    named = "So bottom_pressure may be off by the weight of that ice, up to 2 dbar"
    assert named in computed(run, variables="bottom_pressure")[1]
    assert "So " not in computed(run, variables="steric_height")[1]
    run["simass"] = MAP, 1000 * SUNK
    assert "'simass' shows ice" in computed(run, variables="bottom_pressure")[1]


@pytest.mark.parametrize("by_thickness", [True, False])
def test_levels_that_most_columns_fill_may_be_only_the_upper_ones(by_thickness):
    def warned(depths, **options):
        run = layered(0.3, np.array(depths), ssh=(MAP, 0.3 + 0 * SUNK, METRES)).drop_vars("deptho")
        run = run if by_thickness else run.drop_vars("thkcello")
        return computed(run, **{"variables": "steric_height", **options})[1]

    cut_off = [600, 1500, 1500]
    assert "67% of the sampled columns end with the last level, at about 1500 m" in warned(cut_off)
    assert "So steric_height may be off by all the water" in warned(cut_off, reference="first")
    for choice in ({"p_ref": 500}, {"depth_range": (0, 500)}, {"floor_depth": "none"}):
        assert "last level" not in warned(cut_off, **choice)
    assert "last level" not in warned([200, 600, 1500])


def test_missing_positions_are_named_with_their_results():
    run = basin(ssh=FLAT).rename_dims(lat="y").drop_vars("lat")
    run["lat"] = "y", [-50, np.nan, -46], {"units": "degrees_north"}
    assert (
        "no salinity anomaly. So steric_height may" in computed(run, variables="steric_height")[1]
    )
    assert computed(run, variables="interface_height")[1] == ""


def test_the_atlas_is_named_for_a_models_currents_alone(tmp_path):
    as_mitgcm(basin(ETAN=FLAT)).to_netcdf(tmp_path / "run.nc")
    (tmp_path / "data").write_text(" &PARM01\n eosType='JMD95Z',\n &\n")
    flow = {"levels": [0], "p_ref": 1000}
    assert "atlas" in computed(tmp_path, variables="geostrophic_velocity", **flow)[1]
    assert computed(tmp_path, variables="dynamic_height", **flow)[1] == ""


def test_a_linear_equation_is_named_for_a_change(tmp_path):
    RUNS["croco_linear"](tmp_path)
    result, warned = computed(tmp_path)
    assert (warned, "is linear, and TEOS-10 stands in" in result.history) == ("", True)
    assert "is linear" in computed(tmp_path, reference="first", variables="steric_height")[1]


@pytest.mark.parametrize(("bottom", "is_short"), [(1000, False), (2000, True)])
def test_levels_that_stop_within_a_range_of_depths_are_named(bottom, is_short):
    request = {"depth_range": (0, bottom), "reference": "first", "variables": "steric_height"}
    assert ("do not reach" in computed(basin().drop_vars("deptho"), **request)[1]) == is_short
    assert computed(basin(), **request)[1] == ""


def test_a_short_float_is_named(shared):
    floats = shared / "public_files" / "argo_cycles"
    assert "do not reach" in computed(floats, depth_range=(0, 2000), surface=True)[1]


def test_a_result_with_no_finite_value_is_refused(cli, tmp_path):
    basin(ssh=FLAT).to_netcdf(path := tmp_path / "in.nc")
    cause = "no finite value of dynamic_height and steric_height, because no column without a gap"
    code, _, err = cli("geopotential", path, "-o", tmp_path / "out.nc", "--p-ref", 3000)
    assert (code, cause in err, (tmp_path / "out.nc").exists()) == (2, True, False)
    with pytest.raises(pyeos.InputError, match=cause):
        computed(path, p_ref=3000)


def test_montgomery_potential_says_where_its_slope_is_the_force():
    assert "isopycnal" in computed(basin())[0].montgomery_potential.comment


def test_salinity_of_no_stated_kind_is_not_taken_for_sa_in_silence():
    with pytest.warns(UserWarning, match="SA has the standard_name sea_water_salinity"):
        pyeos.rho(xr.DataArray(35.0, attrs={"standard_name": "sea_water_salinity"}), 10, 0)


def test_mom5s_bottom_pressure_may_hold_its_standard_atmosphere(tmp_path):
    RUNS["mom5_teos10"](tmp_path)
    change(tmp_path / "ocean.nc", "pbot_t", lambda pressure: pressure + 10.1325)
    assert computed(tmp_path)[1] == ""


def test_gotms_observed_salinity_does_not_stand_in(output):
    run = xr.load_dataset(output / "gotm" / "gotm.nc", decode_times=False).drop_vars("salt")
    with pytest.raises(pyeos.InputError, match="no salinity is found"):
        computed(run)


def test_nemos_lost_partial_cells_are_named(output):
    folder = output / "nemo_eos80"
    mesh = xr.load_dataset(folder / "mesh_mask.nc", decode_times=False).drop_vars("e3t_0")
    restart = xr.load_dataset(folder / "BASIN_00000012_restart.nc", decode_times=False)
    restart = restart[["tn", "sn", "sshn", "nav_lev"]]
    mesh.encoding, restart.encoding = {}, {}
    assert "partial cells are lost" in computed([restart, mesh])[1]


@pytest.mark.parametrize(
    ("name", "attrs"),
    [
        *((name, {}) for name in ("siconc", "sivolu", "ice_cover", "soicecov", "Aice", "hice")),
        ("cover", {"standard_name": "sea_ice_area_fraction"}),
    ],
)
def test_ice_is_known_by_any_usual_name(name, attrs):
    run = basin(ssh=(MAP, -SUNK, METRES), **{name: (MAP, SUNK / 2, attrs)})
    assert f"{name!r} shows ice" in computed(run, **TOP)[1]


def test_an_unknown_global_mean_does_not_put_velocity_in_doubt():
    run = basin(zos=FLAT, pso=(MAP, 1e4 * SUNK, {"units": "Pa"}))
    warned = computed(run, levels=[100], variables="z,geostrophic_velocity")[1]
    assert "So z may be off by that mean" in warned
    assert "u_geostrophic" not in warned


def test_a_change_down_to_a_floor_that_is_absent_is_in_doubt():
    data, _ = ocean("partial_cells", np.random.default_rng(0))
    request = {"reference": "first", "variables": "steric_height"}
    assert "No floor is found" in computed(data.drop_vars("deptho"), **request)[1]
    assert "No floor is found" not in computed(data.drop_vars("deptho"), p_ref=100, **request)[1]
