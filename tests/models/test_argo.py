"""Profiles as archives publish them, against gsw."""

import json

import gsw
import netCDF4
import numpy as np
import pytest
import xarray as xr
from oceans import computed

import pyeos

P = np.array([4.9, 10, 30, 60, 100, 200, 400, 700, 1000, 1500, 2000])
DIMS = "N_PROF", "N_LEVELS"
LAT, LON = 30.0, -40.0


def water(p, warming=0.0):
    return 34.7 + 0.8 * np.exp(-p / 300), 2 + warming + 20 * np.exp(-p / 500)


def by_gsw(sp, t, p, p_ref=1000):
    sa = gsw.SA_from_SP(sp, p, LON, LAT)
    return gsw.geo_strf_dyn_height(sa, gsw.CT_from_t(sa, t, p), p, p_ref, max_dp=0.1)


RIGHT = by_gsw(*water(P), P)[0]
NAN = np.nan


def label(standard_name, units, **more):
    return {"standard_name": standard_name, "units": units, **more}


LABELS = {
    "PRES": label("sea_water_pressure", "decibar", axis="Z"),
    "TEMP": label("sea_water_temperature", "degree_Celsius"),
    "PSAL": label("sea_water_salinity", "psu"),
    "LATITUDE": label("latitude", "degree_north"),
    "LONGITUDE": label("longitude", "degree_east"),
    "JULD": label("time", "days since 1950-01-01"),
}


def argo(p=None, warming=0.0, first_day=25000.0):
    p = np.tile(P, (3, 1)) if p is None else p
    s, t = water(p, warming)
    each = {"LATITUDE": LAT, "LONGITUDE": LON, "JULD": first_day + 10 * np.arange(len(p))}
    fields = {k: (DIMS, x.copy(), LABELS[k]) for k, x in (("PRES", p), ("TEMP", t), ("PSAL", s))}
    return xr.Dataset(fields | {k: (DIMS[0], x + 0 * p[:, 0], LABELS[k]) for k, x in each.items()})


def save(data, path):
    """Write single characters without a dimension for their length, as Argo does."""
    text = [name for name in data.data_vars if data[name].dtype.kind == "S"]
    data.drop_vars(text).to_netcdf(path, format="NETCDF3_CLASSIC")
    with netCDF4.Dataset(path, "a") as file:
        for name in text:
            file.createVariable(name, "S1", data[name].dims, fill_value=b" ")[:] = data[name].values
    return path


def assert_top(data, expected, warns="", **options):
    result, warned = computed(data, surface=True, **{"p_ref": 1000, **options})
    np.testing.assert_allclose(result.dynamic_height, expected, rtol=0, atol=2e-5)
    assert warns in warned if warns else warned == ""


@pytest.fixture(params=["file", "dataset", "opened", "dask"])
def published(request, tmp_path):
    def give(data):
        if request.param == "dataset":
            return data
        path = save(data, tmp_path / "prof.nc")
        if request.param == "file":
            return path
        return xr.open_dataset(path, chunks={} if request.param == "dask" else None)

    return give


def adjusted(modes=None):
    """The raw salinity has drifted, and the second profile is not yet adjusted."""
    data = argo()
    data = data.assign({f"{k}_ADJUSTED": data[k].copy(deep=True) for k in ("PRES", "TEMP", "PSAL")})
    data.PSAL[::2] += 0.1
    for name in ("PRES", "TEMP", "PSAL"):
        data[f"{name}_ADJUSTED"][1] = NAN
    return data.assign(DATA_MODE=(DIMS[0], np.array(modes, "S1"))) if modes else data


@pytest.mark.parametrize("modes", [["D", "R", "A"], None])
def test_data_modes(published, modes):
    data = published(adjusted(modes))
    assert_top(data, RIGHT)
    drifted = by_gsw(water(P)[0] + 0.1, water(P)[1], P)[0]
    assert_top(data, [drifted, RIGHT, drifted], salinity="PSAL")


def test_a_bad_adjusted_profile_does_not_fall_back_on_the_raw_one(published):
    assert_top(published(adjusted(["D", "D", "D"])), [RIGHT, NAN, RIGHT], "gaps in 1 of 3")


def without(level):
    p = np.delete(P, level)
    return by_gsw(*water(p), p)[0]


def test_argos_flags(published):
    data = argo().assign(PSAL_QC=(DIMS, np.full((3, 11), b"1")))
    data.PSAL[1, 5], data.PSAL_QC[1, 5] = 25, b"4"
    kept = by_gsw(data.PSAL.values[1], water(P)[1], P)[0]
    data = published(data)
    assert_top(data, [RIGHT, without(5), RIGHT], "gaps in 1 of 3")
    assert_top(data, [RIGHT, kept, RIGHT], keep_flagged=True)


@pytest.mark.parametrize(
    ("attrs", "good", "bad"),
    [
        ({"flag_values": [1, 2, 3, 4], "flag_meanings": "PASS NOT_EVALUATED SUSPECT FAIL"}, 2, 3),
        ({"flag_values": [1, 2, 4], "flag_meanings": "not_calibrated acceptable bad"}, 2, 4),
        ({"flag_values": [0, 1, 2], "flag_meanings": "accepted range_out inversion"}, 0, 1),
        ({"flag_values": [0, 1], "flag_meanings": "no_tests_failed tests_failed"}, 0, 1),
        ({"flag_masks": [1, 2, 4], "flag_meanings": "adjusted spike sensor_failed"}, 1, 5),
    ],
)  # fmt: skip
def test_cf_flags_go_by_their_meanings(attrs, good, bad):
    data = argo().assign(quality=(DIMS, np.full((3, 11), good, "i1"), attrs))
    data.TEMP.attrs["ancillary_variables"] = "quality"
    data.TEMP[2, 3], data.quality[2, 3] = 30, bad
    assert_top(data, [RIGHT, RIGHT, without(3)], "gaps in 1 of 3")


def test_flags_without_meanings_are_a_warning():
    data = argo().assign(TEMP_flag=(DIMS, np.full((3, 11), 4)))
    assert_top(data, RIGHT, "'TEMP_flag' has no flag_meanings")


@pytest.mark.parametrize(
    ("name", "value"),
    [("PRES", P[2]), ("PRES", NAN), ("PRES", 99999), ("TEMP", 99.99), ("PSAL", -9), ("PSAL", NAN)],
)
def test_one_bad_sample_costs_only_itself(name, value):
    data = argo()
    data[name][1, 3] = value
    assert_top(data, [RIGHT, without(3), RIGHT], "gaps in 1 of 3")


def test_unsorted_samples_keep_their_places():
    order = np.array([np.arange(11), np.arange(11)[::-1], np.random.default_rng(0).permutation(11)])
    result, warned = computed(argo(P[order]), p_ref=1000)
    np.testing.assert_array_equal(result.p, P[order])
    np.testing.assert_allclose(result.dynamic_height, by_gsw(*water(P), P)[order], atol=2e-5)
    assert "out of order in 1 of 3" in warned


def test_a_file_for_each_cycle(cli, tmp_path):
    (folder := tmp_path / "profiles").mkdir()
    for name, levels, day in (("R_1", 11, 20.0), ("R_10", 6, 30.0), ("D_2", 9, 10.0)):
        save(argo(P[None, :levels], first_day=day), folder / f"{name}.nc")
    assert_top(folder, [by_gsw(*water(P[:9]), P[:9])[0], RIGHT, NAN])
    assert cli("geopotential", folder, "-o", folder / "R_10.nc", "--overwrite")[0] == 2
    save(argo(P[None], first_day=20.0), folder / "D_1.nc")
    with pytest.raises(pyeos.InputError, match="same time and place"):
        computed(folder)


def test_a_file_for_each_cast(tmp_path):
    for k, levels in enumerate((11, 9)):
        cast = argo(P[None, :levels], first_day=k).isel(N_PROF=0).rename(N_LEVELS="obs")
        cast.assign_attrs(featureType="profile").to_netcdf(tmp_path / f"{k}.nc")
    assert_top(tmp_path, [RIGHT, by_gsw(*water(P[:9]), P[:9])[0]])


def ragged(indexed):
    data, counts = argo().rename(N_PROF="profile"), np.array([11, 9, 10])
    owner, level = np.nonzero(np.arange(11) < counts[:, None])
    order = np.argsort(level, kind="stable") if indexed else slice(None)
    for name in ("PRES", "TEMP", "PSAL"):
        data[name] = "obs", data[name].values[owner, level][order], LABELS[name]
    if indexed:
        data["parent"] = "obs", owner[order], {"instance_dimension": "profile"}
    else:
        data["row_size"] = "profile", counts, {"sample_dimension": "obs"}
    return data.assign_attrs(featureType="profile")


@pytest.mark.parametrize("indexed", [False, True])
def test_ragged_arrays(published, indexed):
    data = published(ragged(indexed))
    assert_top(data, [by_gsw(*water(P[:n]), P[:n])[0] for n in (11, 9, 10)])
    state = pyeos.open_dataset(data).load()
    np.testing.assert_allclose(state.SA, gsw.SA_from_SP(water(state.p)[0], state.p, LON, LAT))


@pytest.mark.parametrize("numbered", [False, True])
def test_a_table_with_a_row_for_each_sample(numbered):
    data = argo(warming=np.array([[0.0], [1], [2]]))
    table = data.stack(row=DIMS, create_index=False).assign_attrs(featureType="TrajectoryProfile")
    table = table.rename({name: name.lower() for name in table.data_vars})
    table["juld_qc"] = "row", np.full(33, b"1")
    if numbered:  # And the time runs on within each profile
        table["cycle"] = "row", np.repeat([7, 8, 9], 11), {"cf_role": "profile_id"}
        table["juld"] = table.juld.copy(data=table.juld + 1e-4 * np.arange(33))
    table["psal_adjusted"] = table.psal
    table["psal"] = table.psal.copy(data=table.psal + 1)
    assert_top(table, [by_gsw(*water(P, warming), P)[0] for warming in range(3)])


def test_argo_as_xarray_saves_it(tmp_path):
    data = adjusted(["D", "R", "D"]).assign(PSAL_ADJUSTED_QC=(DIMS, np.full((3, 11), b"1")))
    data.PSAL_ADJUSTED_QC[2, 4] = b"4"
    data.to_netcdf(tmp_path / "in.nc")  # Which adds a dimension for the length of each text
    assert_top(tmp_path, [RIGHT, RIGHT, without(4)], "gaps in 1 of 3")


def test_files_that_label_their_water_differently_are_not_joined(tmp_path):
    save(argo(P[None]), tmp_path / "a.nc")
    other = argo(P[None, :9], first_day=1.0)
    save(other.rename(TEMP="T"), tmp_path / "b.nc")
    with pytest.raises(pyeos.InputError, match="calls it 'T'"):
        computed(tmp_path)
    other.TEMP.attrs = label("sea_water_potential_temperature", "degree_Celsius")
    save(other, tmp_path / "b.nc")
    with pytest.raises(pyeos.InputError, match="'TEMP' has the standard_name"):
        computed(tmp_path)


def test_each_profile_takes_the_depth_or_the_pressure_that_it_has():
    data = argo().assign(DEPH=(DIMS, -gsw.z_from_p(np.tile(P, (3, 1)), LAT), label("depth", "m")))
    data.DEPH[0] = data.PRES[1] = NAN
    assert_top(data, RIGHT, layers="points")
    assert "disagree" in computed(data.assign(PRES=data.PRES.copy(data=data.PRES / 10)))[1]


def test_a_mooring_that_is_knocked_down_goes_by_its_pressure():
    nominal = np.linspace(20, 1500, 150)
    data = argo(nominal + np.array([[0], [25], [0]])).rename(N_PROF="time", JULD="time")
    data = data.assign_coords(N_LEVELS=("N_LEVELS", nominal, label("depth", "m")))
    data.attrs["featureType"] = "timeSeriesProfile"
    change = computed(data, reference="first", p_ref=1000, surface=True)[0].steric_height
    assert abs(change).max() < 1e-4  # For the interpolation between samples


def test_a_cast_from_a_p_ref_above_its_first_sample():
    depth = np.arange(8.0, 300)
    p = gsw.p_from_z(-depth, LAT)
    found = computed(cast_on_depth(depth), p_ref=0)[0].dynamic_height.values[[0, -1]]
    np.testing.assert_allclose(found, by_gsw(*water(p), p, 0)[[0, -1]], rtol=0, atol=1e-4)


def test_a_ragged_array_that_was_cut_is_refused():
    short = ragged(False).assign(row_size=lambda x: x.row_size.copy(data=[10, 9, 10]))
    with pytest.raises(pyeos.InputError, match="'row_size' counts 29 samples, but 'obs' has 30"):
        computed(short)
    with pytest.raises(pyeos.InputError, match="'row_size' counts 30 samples, but 'obs' has 20"):
        computed(ragged(False).isel(obs=slice(20)))


def test_positions_on_dimensions_of_their_own(tmp_path):
    data = argo().rename(N_PROF="TIME", JULD="TIME", N_LEVELS="DEPTH")
    for name in ("LATITUDE", "LONGITUDE"):
        data = data.drop_vars(name).assign_coords({name: (name, data[name].values, LABELS[name])})
    data.assign_attrs(cdm_data_type="vertical profile").to_netcdf(tmp_path / "in.nc")
    assert_top(tmp_path, RIGHT)
    assert_top(tmp_path, RIGHT, latitude="LATITUDE")


@pytest.mark.parametrize("reference", ["first", "mean"])
def test_profiles_are_compared_at_equal_pressures(reference):
    p = np.outer([1, 0.9, 0.75], np.linspace(4, 2000, 200))
    unchanged = computed(argo(p), reference=reference, p_ref=1000, surface=True)[0]
    assert abs(unchanged.steric_height).max() < 1e-4  # Above 4 dbar the first one has no sample
    warming = np.array([0, 0.5, 1.0])
    found = computed(argo(p, warming[:, None]), reference=reference, p_ref=1000, surface=True)[0]
    base = 0.5 * (reference == "mean")
    expected = [
        (by_gsw(*water(x, now), x)[0] - by_gsw(*water(x, base), x)[0]) / 9.7963
        for x, now in zip(p, warming, strict=True)
    ]
    np.testing.assert_allclose(found.steric_height, expected, rtol=0, atol=1e-4)


def test_the_first_profile_is_the_earliest():
    data = argo(warming=np.array([[1.0], [0], [2]])).assign(
        JULD=(DIMS[0], [5, 1, 9], LABELS["JULD"])
    )
    change = computed(data, reference="first", surface=True)[0].steric_height.values
    assert (change[1], change[0] > 0.2) == (0, True)
    flagged = data.assign(JULD_QC=(DIMS[0], np.array([b"1", b"4", b"1"])))
    assert computed(flagged, reference="first", surface=True)[0].steric_height[0] == 0


def cast_on_depth(depth):
    sp, t = water(gsw.p_from_z(-depth, LAT))
    fields = {"temp": ("z", t, {"units": "degC"}), "sal": ("z", sp, {"units": "psu"})}
    place = {name: ((), x, LABELS[name]) for name, x in (("LATITUDE", LAT), ("LONGITUDE", LON))}
    coords = {"z": ("z", depth, {"units": "m", "positive": "down"})}
    return xr.Dataset(fields | place, coords, {"featureType": "profile"})


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("layers", [[], ["--layers", "points"]])
def test_a_cast_on_a_level_named_z_with_missing_samples(cli, tmp_path, layers, name):
    data = cast_on_depth(depth := np.arange(2.0, 500))
    data.temp[[7, 100, 101]] = NAN
    data.to_netcdf(tmp_path / "in.nc")
    code, out, _ = cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--json", *layers)
    assert (code, json.loads(out)["columns_with_gaps"]) == (0, 1)
    result = xr.load_dataset(tmp_path / name, engine="zarr" if "zarr" in name else "netcdf4")
    p = gsw.p_from_z(-depth, LAT)
    assert result.dynamic_height[0] == pytest.approx(by_gsw(*water(p), p, p[-1])[0], abs=1e-4)


def glider():
    depth = np.r_[1:40:2, 40:0:-3].astype(float)
    cast = cast_on_depth(depth)
    data = cast.drop_vars("z").rename(z="obs").assign(depth=("obs", depth, cast.z.attrs))
    p = gsw.p_from_z(-depth, LAT)
    sa = gsw.SA_from_SP(data.sal.values, p, LON, LAT)
    ct = gsw.CT_from_t(sa, data.temp.values, p)
    data = data.assign(rho=("obs", gsw.rho(sa, ct, p)), sigma0=("obs", gsw.sigma0(sa, ct)))
    return data.assign_attrs(featureType="trajectory"), sa


def test_a_dive_and_a_climb_open_as_points():
    data, sa = glider()
    state = pyeos.open_dataset(data)
    assert list(state) == ["SA", "CT", "p"]
    np.testing.assert_allclose(state.SA, sa)
    with pytest.raises(pyeos.InputError, match="a trajectory and not one profile"):
        computed(data)


def test_validate_leaves_out_the_samples_that_it_cannot_check():
    data = glider()[0]
    number = xr.DataArray(np.arange(data.sizes["obs"]), dims="obs")
    data = data.assign(
        depth=data.depth.where(~number.isin([3, 8])), rho=data.rho.where(number != 5)
    )
    report = pyeos.validate(data, eos=75)
    assert (report.verdict, report.cells) == ("match", data.sizes["obs"] - 3)
    assert [(f.code, "(3)" in f.message) for f in report.findings] == [("samples_left_out", True)]
    with pytest.raises(pyeos.InputError, match="nothing to check"):
        pyeos.validate(data.assign(rho=data.rho * NAN))


@pytest.mark.skipif(gsw.__version__ == "3.6.20", reason="this gsw gives NaN on such pressures")
def test_mrst_on_float32_pressures_and_from_above_the_first_sample():
    rng = np.random.default_rng(2)
    for _ in range(20):
        p = np.float32(np.sort(rng.choice(np.arange(30, 10000), 30, replace=False)) / 10).astype(
            float
        )
        for p_ref in (0, p[-1]):
            found, expected = (
                module.geo_strf_dyn_height(*water(p), p, p_ref, interp_method="mrst")
                for module in (pyeos, gsw)
            )
            np.testing.assert_allclose(found, expected, rtol=0, atol=1e-4)


def test_nsquared_on_the_wrong_axis():
    ct, p = np.tile([20, 10, 5, 2.0], (3, 1)), np.tile([0, 100, 500, 1000.0], (3, 1))
    with pytest.raises(ValueError, match="not the vertical"):
        pyeos.Nsquared(35, ct, p)


RAW = {"temperature": "TEMP", "salinity": "PSAL", "pressure": "PRES"}


@pytest.mark.parametrize(
    ("folder", "options", "at", "listed"),
    [
        ("argo_flagged", {"p_ref": 900}, 1, 14.689),
        ("argo_flagged", {"p_ref": 900, **RAW}, 1, 14.686),
        ("argo_flagged", {"p_ref": 900, "keep_flagged": True, **RAW}, 1, 15.977),
        ("argo_cycles", {"p_ref": 900}, slice(None), [NAN, 12.073, 12.001]),
        ("ragged_casts", {}, 0, 1.074),
        ("ctd_with_gaps", {}, 0, 7.835),
        ("glider_in_bar", {}, ..., 1.246),
    ],
)
def test_published_profiles(shared, folder, options, at, listed):
    result = computed(shared / "public_files" / folder, surface=True, **options)[0]
    np.testing.assert_allclose(result.dynamic_height.values[at], listed, rtol=0, atol=6e-4)


def test_a_published_glider_with_gaps(shared):
    with pytest.warns(UserWarning, match="gaps in 1 of 1"):
        assert pyeos.open_dataset(shared / "public_files" / "glider_gaps").SA.count() == 53
