"""Steric change against another run or a climatology."""

import json

import casts
import gsw
import numpy as np
import oceans
import pytest
import xarray as xr
from commands import refusal
from grids import LAT, LON, as_curvilinear, ocean
from oceans import CENTRES, COORDINATES, computed
from writers import RUNS

import pyeos

STERIC = {"variables": "steric_height", "surface": True}
RUN = ocean(LAT, LON)


def control(times=4):
    """Return a run on the grid of RUN, which is cooler and warms in other places."""
    data = ocean(LAT, LON, times, seed=1)
    data["CT"].values -= 0.3
    return data


def steric(data, reference_run, **options):
    return computed(data, reference_run=reference_run, **STERIC | options)[0].steric_height


def by_gsw(data, reference):
    """Return the steric height of each column against a state, by gsw's enthalpy."""
    p = computed(data, variables="interface_pressure")[0].interface_pressure.values

    def rise(state):
        return gsw.enthalpy_diff(state.SA.values, state.CT.values, p[:, :-1], p[:, 1:])

    change = np.nansum(rise(data) - rise(reference), axis=1) / 9.7963
    return np.where(np.isnan(p[:, 0]), np.nan, change)


def assert_close(found, expected, atol=1e-10):
    np.testing.assert_allclose(found, expected, rtol=0, atol=atol)


def mean_state(data):
    return data.mean("time", keep_attrs=True)


@pytest.mark.parametrize(
    ("reference", "records"),
    [(None, [0, 1, 2, 3]), ("mean", [0, 1, 2, 3]), ("first", [0]), ("2002/2003", [2, 3])],
)
def test_the_reference_is_a_state_of_the_other_run(reference, records):
    expected = by_gsw(RUN, mean_state(control().isel(time=records)))
    assert_close(steric(RUN, control(), reference=reference), expected)
    # --time chooses among the run's own records alone.
    assert_close(steric(RUN, control(), reference=reference, time="2001"), expected[1:2])


def as_months(data, dim):
    if dim == "month":
        return data.rename(time="month").assign_coords(month=np.arange(1, 13))
    attrs = {"units": "months since 1955-01-01"}
    return data.rename(time=dim).assign_coords({dim: (dim, np.arange(12) + 0.5, attrs)})


LAYOUTS = {
    "no time": mean_state,
    "one time": lambda x: mean_state(x).expand_dims("time"),
    "months of groupby": lambda x: as_months(x, "month"),
    "months": lambda x: as_months(x, "T"),
    "other names": lambda x: x.rename(lat="y", lon="x", lev="depth", time="t", CT="bigthetao"),
    "other order": lambda x: x.transpose("lon", "lev", "time", "lat", ...),
    "bottom first": lambda x: x.isel(lev=slice(None, None, -1)),
    "a dummy dimension": lambda x: x.assign({k: x[k].expand_dims("member") for k in ("SA", "CT")}),
    "no bounds": lambda x: x.drop_vars("lev_bnds"),
    "curvilinear": as_curvilinear,
    "a turn further": lambda x: x.assign_coords(lon=("lon", LON - 360, x.lon.attrs)),
    "dask": lambda x: x.chunk(time=5, lat=3),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("has_time", [True, False])
def test_the_layout_of_the_reference_does_not_matter(layout, has_time, monkeypatch):
    for key in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
        monkeypatch.setattr(f"pyeos._core.tuning.{key}", 7 * 12 * 7)
    expected = by_gsw(RUN, mean_state(control(12)))
    data = RUN if has_time else RUN.isel(time=2, drop=True)
    assert_close(steric(data, layout(control(12))), expected if has_time else expected[2])


def test_the_members_of_an_ensemble_share_the_reference():
    members = xr.concat([RUN, control(3)], "member", data_vars=["SA", "CT"])
    expected = [by_gsw(x, mean_state(control())) for x in (RUN, control(3))]
    assert_close(steric(members, control()), expected)


def test_a_square_grid_is_paired_by_its_positions():
    run, other = (x.isel(lat=slice(12)) for x in (RUN, control()))
    swapped = other.rename(lat="b", lon="a").transpose("time", "lev", "a", "b", ...)
    xr.testing.assert_equal(steric(run, swapped), steric(run, other))


def test_records_have_the_weights_of_their_bounds():
    other = control(2).assign(time_bnds=(("time", "bnds"), [[0, 100.0], [100, 400]]))
    other.time.attrs["bounds"] = "time_bnds"
    expected = by_gsw(RUN, 0.25 * other.isel(time=0) + 0.75 * other.isel(time=1))
    assert_close(steric(RUN, other), expected)


def as_practical(data):
    """Return the same water as Practical Salinity and potential temperature."""
    sa, ct = data.SA.values, data.CT.values
    so = gsw.SP_from_SA(sa, CENTRES[:, None, None], LON, LAT[:, None])
    water = {"so": (data.SA.dims, so), "thetao": (data.SA.dims, gsw.pt_from_CT(sa, ct))}
    return data.drop_vars(["SA", "CT"]).assign(water)


@pytest.mark.usefixtures("small_blocks")
def test_each_run_has_its_own_kinds_of_water():
    expected = by_gsw(RUN, mean_state(control()))
    assert_close(steric(RUN, as_practical(control())), expected, atol=1e-6)
    # Each needs a slope from the atlas, which must not be taken from the other's cache.
    preformed = control().rename(SA="salt")
    preformed.salt.attrs["standard_name"] = "sea_water_preformed_salinity"
    preformed.salt.values[:] = gsw.Sstar_from_SA(
        preformed.salt.values, CENTRES[:, None, None], LON, LAT[:, None]
    )
    assert_close(steric(as_practical(RUN), preformed), expected, atol=1e-5)


@pytest.mark.parametrize("lacking", ["run", "reference"])
def test_a_position_in_only_one_run_gives_no_false_change(lacking):
    data = as_practical(RUN).isel(time=[0])
    unplaced = data.drop_vars(["lat", "lon"])
    pair = (unplaced, data) if lacking == "run" else (data, unplaced)
    result, warned = computed(pair[0], reference_run=pair[1], **STERIC)
    assert np.nanmax(abs(result.steric_height)) == 0
    assert "Only its sizes show" in warned


def test_options_apply_to_the_reference_only_where_they_fit():
    expected = by_gsw(RUN, mean_state(control()))
    run, other = (as_practical(x).rename(thetao="warmth", so="salt") for x in (RUN, control()))
    options = {"temperature": "warmth", "temperature_kind": "potential", "vertical_dim": "lev"}
    options |= {"salinity": "salt", "salinity_kind": "practical", "mask": "wet"}
    run["wet"] = run.salt[0].drop_vars("time").notnull() * 1.0
    unlabelled = other.rename(warmth="temp")
    for reference in (other, unlabelled, control().rename(lev="depth")):
        assert_close(steric(run, reference, **options), expected, atol=1e-5)


def test_a_fixed_salinity_is_that_of_both_runs():
    variables = "steric_height,halosteric_height"
    result = computed(
        RUN.drop_vars("SA"), reference_run=control(), salinity=35, variables=variables, surface=True
    )[0]
    run, other = (x.assign(SA=35.16504 + 0 * x.SA) for x in (RUN, control()))
    assert_close(result.steric_height, by_gsw(run, mean_state(other)))
    assert np.nanmax(abs(result.halosteric_height)) == 0


OTHER_GRIDS = {
    "lat of 13": lambda x: x.isel(lat=slice(1, None)),
    "its latitudes are in reverse order": lambda x: x.isel(lat=slice(None, None, -1)),
    "its longitudes differ": lambda x: x.roll(lon=6, roll_coords=True),
    "its latitudes differ": lambda x: x.assign_coords(lat=("lat", LAT + 0.01, x.lat.attrs)),
    "its longitudes differ, as": lambda x: as_curvilinear(x.roll(lon=1, roll_coords=True)),
    "it has 6 levels, against 7": lambda x: x.isel(lev=slice(6)),
    "member of 2": lambda x: xr.concat([x, x], "member", data_vars=["SA", "CT"]),
    "its levels differ": lambda x: x.assign(lev_bnds=1.1 * x.lev_bnds).assign_coords(
        lev=("lev", 1.1 * CENTRES, x.lev.attrs)
    ),
    "lies": lambda x: x.drop_vars("lev_bnds").assign_coords(
        lev=("lev", 1.5 * CENTRES, x.lev.attrs)
    ),
}


@pytest.mark.parametrize("cause", OTHER_GRIDS)
def test_another_grid_is_refused_with_the_cause(cause):
    with pytest.raises(ValueError, match=f"--reference-run: .* is on another grid .*{cause}"):
        pyeos.geopotential_dataset(RUN, reference_run=OTHER_GRIDS[cause](control()))


def test_one_misplaced_column_is_refused_unless_it_is_land():
    other, is_sea = as_curvilinear(control()), RUN.SA[0, 0].notnull().values
    other.latitude.values[~is_sea] = 0
    assert_close(steric(RUN, other), steric(RUN, control()), atol=0)
    other.latitude.values[tuple(np.argwhere(is_sea)[5])] += 1
    with pytest.raises(ValueError, match="is on another grid: it has a latitude of"):
        steric(RUN, other)


def test_a_cartesian_grid_is_compared_by_its_coordinates():
    def on_plane(data, start=0.0):
        data = data.drop_vars(["lat", "lon"]).rename(lat="y", lon="x")
        return data.assign_coords(x=start + 1e3 * np.arange(12), y=1e3 * np.arange(14))

    _, said = computed(on_plane(RUN), reference_run=on_plane(control()), floor_depth="none")
    assert "reference run" not in said
    with pytest.raises(ValueError, match="the values of 'x' differ"):
        steric(on_plane(RUN), on_plane(control(), start=500))


def test_what_cannot_be_a_reference_is_refused():
    for other, reference, cause in (
        (control(), "standard", "takes nothing from a --reference-run"),
        ([], None, "reference_run is empty"),
        (mean_state(control()), "2001", "--reference-run: .* has no dimension of time"),
        (control(), "1990", "--reference-run: .* has no record within"),
        (control().drop_vars("SA"), None, "--reference-run: .* no salinity is found"),
    ):
        with pytest.raises(ValueError, match=cause):
            steric(RUN, other, reference=reference)


def test_columns_of_another_extent_are_gaps():
    other, expected = control(), by_gsw(RUN, mean_state(control()))
    (j, i), (k, m) = np.argwhere(RUN.SA[0, -1].notnull().values)[:2]
    for name in ("SA", "CT"):
        other[name][:, -1, j, i] = other[name][:, :, k, m] = np.nan
    expected[:, j, i] = expected[:, k, m] = np.nan
    result, warned = computed(RUN, reference_run=other, **STERIC)
    assert_close(result.steric_height, expected)
    assert "There are gaps in 6 of" in warned


@pytest.mark.parametrize("coordinate", COORDINATES)
def test_a_run_against_itself_is_as_against_its_own_mean(coordinate):
    data, _ = oceans.ocean(coordinate, np.random.default_rng(0))
    options = oceans.options_of(coordinate) | {"variables": "steric_height,halosteric_height"}
    own, own_warnings = computed(data, reference="mean", **options)
    result, warned = computed(data, reference_run=data, **options)
    xr.testing.assert_equal(result, own)
    assert warned == own_warnings
    # A state without time is the same reference as that record is.
    first = computed(data, reference="first", **options)[0].steric_height
    timeless = data.isel(time=0, drop=True)
    assert_close(steric(data, timeless, **options, surface=False), first)
    last = steric(data.isel(time=2, drop=True), timeless, **options, surface=False)
    assert_close(last, first[2])


@pytest.mark.parametrize("coordinate", ["sigma", "isopycnal", "zstar", "mass"])
def test_another_floor_is_a_gap_although_every_layer_is_wet(coordinate):
    data, _ = oceans.ocean(coordinate, np.random.default_rng(0))
    other, options = data.copy(deep=True), oceans.options_of(coordinate) | STERIC
    for name in {"deptho", "thkcello", "masscello"} & set(other):
        other[name][..., 0, 1] *= 0.9
    expected = steric(data, data, **options)
    expected[:, 0, 1] = np.nan
    result, warned = computed(data, reference_run=other, **options)
    assert_close(result.steric_height, expected)
    assert "There are gaps in 3 of" in warned


def test_a_climatology_needs_no_thicknesses_if_the_layers_stay_at_its_levels():
    def climatology(coordinate):
        data, _ = oceans.ocean(coordinate, np.random.default_rng(0))
        return data, data[["SA", "CT"]].isel(time=0, drop=True)

    data, other = climatology("zstar_on_floor")
    assert_close(steric(data, other), steric(data, data, reference="first"), atol=2e-4)
    data, other = climatology("isopycnal")
    with pytest.raises(ValueError, match=r"its level \d lies"):
        steric(data, other.assign_coords(lev=("lev", CENTRES, oceans.DOWN)))


@pytest.mark.parametrize("name", RUNS)
def test_every_model_can_be_its_own_reference_run(name, tmp_path):
    RUNS[name](tmp_path)
    own, own_warnings = computed(tmp_path, reference="mean", **STERIC)
    result, warned = computed(tmp_path, reference_run=tmp_path, **STERIC)
    xr.testing.assert_equal(result, own)
    assert warned == own_warnings


def test_profiles_are_compared_with_a_reference_on_other_pressures():
    p = np.r_[4.9, np.arange(8, 2001, 8.0)]
    other = casts.argo(np.tile(p, (2, 1)))
    warm = casts.argo(np.tile(np.r_[4.9, np.arange(10, 2001, 10.0)], (3, 1)), warming=1)
    expected = casts.by_gsw(*casts.water(p, 1), p)[0] - casts.by_gsw(*casts.water(p), p)[0]
    for reference in (other, other.isel(N_PROF=0).assign_attrs(featureType="profile")):
        result, warned = computed(warm, reference_run=reference, surface=True, p_ref=1000)
        assert_close(result.dynamic_height, np.full(3, expected), atol=2e-3)
        assert warned == ""
    other.LATITUDE[:] += 3
    assert "up to 334 km" in computed(warm, reference_run=other, p_ref=1000)[1]


def test_a_repeated_section_is_compared_station_by_station():
    warming = np.array([0.0, 1, 2])[:, None]
    first, second = casts.argo(warming=warming), casts.argo(warming=warming, first_day=27000)
    first.LONGITUDE[:] += np.arange(3)
    second.LONGITUDE[:] += np.arange(3) + 0.01
    result, warned = computed(second, reference_run=first, surface=True, p_ref=1000)
    assert_close(result.dynamic_height, 0, atol=1e-4)
    assert warned == ""


def test_the_user_learns_of_the_reference_run_and_its_files_are_kept(cli, tmp_path):
    (folder := tmp_path / "control").mkdir()
    other = control().rename(CT="temp")
    paths = [folder / f"{k}.nc" for k in range(2)]
    for k, path in enumerate(paths):
        other.isel(time=slice(2 * k, 2 * k + 2)).to_netcdf(path)
    RUN.to_netcdf(tmp_path / "run.nc")
    command = "geopotential", tmp_path / "run.nc", "--surface", "--overwrite"
    each_file = "--reference-run", paths[0], "--reference-run", paths[1]
    _, out, err = cli(*command, *each_file, "-o", tmp_path / "o.nc", "--json")
    result = xr.load_dataset(tmp_path / "o.nc")
    assert_close(result.steric_height, by_gsw(RUN, mean_state(control())))
    assert "The reference run: It is a guess that 'temp' is" in err
    assert "reference's temperature is" in [x["subject"] for x in json.loads(out)["assumptions"]]
    assert f"mean state ({paths[0]} and others)" in result.steric_height.comment
    assert f"reference run: {paths[0]}" in result.history

    before = paths[0].read_bytes()
    assert "input" in refusal(cli, *command, "--reference-run", folder, "-o", paths[0])
    assert paths[0].read_bytes() == before


def test_a_reference_run_that_no_variable_needs_draws_a_warning():
    assert "It is not used" in computed(RUN, reference_run=control(), variables="geopotential")[1]


def test_velocity_beside_a_change_reads_both_runs_with_margins(monkeypatch):
    options = {"variables": "steric_height,u_geostrophic", "levels": [0, 500], "p_ref": 1000}
    other = mean_state(control()).transpose("lon", "lat", "lev", ...)
    whole = computed(RUN, reference_run=other, **options)[0]
    monkeypatch.setattr("pyeos._core.tuning.LAZY_BLOCK_CELLS", 7 * 40)
    xr.testing.assert_identical(computed(RUN, reference_run=other, **options)[0], whole)


def test_doubtful_columns_of_the_reference_draw_its_warnings():
    other = control()
    j, i = np.argwhere(RUN.SA[0, -1].notnull().values)[0]
    other.SA[2, -1, j, i] = 0
    warned = computed(RUN, reference_run=other, **STERIC)[1]
    assert "The reference run: Salinity is exactly 0 below 100 m in 3 of" in warned

    deep = casts.argo(np.tile(casts.P[4:], (2, 1)))
    for reference in ("first", "mean"):
        warned = computed(casts.argo(), reference_run=deep, reference=reference, p_ref=1000)[1]
        assert "The reference run: The first sample is over 50 m down in 3 of 3" in warned


def test_a_climatology_may_take_its_layers_from_the_grids_file(tmp_path):
    data, _ = oceans.ocean("resting", np.random.default_rng(0))
    data = (
        data.drop_vars("lev").rename(lev="z_l").assign_coords(z_l=("z_l", range(7), {"axis": "Z"}))
    )
    data[["thkcello", "deptho"]].to_netcdf(tmp_path / "grid.nc")
    climatology = data[["SA", "CT"]].isel(time=0, drop=True)
    with pytest.raises(ValueError, match=r"--reference-run: .* nothing places the layers"):
        steric(data, climatology)
    expected = steric(data, None, reference="first")
    assert_close(steric(data, [climatology, tmp_path / "grid.nc"]), expected)
