"""The budget of sea level, against columns that are weighed with gsw, and on real runs."""

import gsw
import numpy as np
import pytest
import xarray as xr
from commands import cf_errors
from grids import LAT, LON, band_areas, weighted
from grids import ocean as warming_ocean
from oceans import FACES, METRES, SERIES, G, computed, hydrostatic, ocean, options_of

import pyeos

TERMS = "surface_height_change", "steric_height", "manometric_height", "budget_residual"
IN_PA = {"units": "Pa"}
MM = 1e-3


def budget(data, **options):
    return computed(data, **{"variables": "sea_level_budget", "reference": "first"} | options)


def rms(values):
    return float(np.sqrt(np.nanmean(np.square(values))))


def with_model_pressure(coordinate):
    data, true = ocean(coordinate, np.random.default_rng(1))
    data["pbo"] = SERIES, 1e4 * np.fmax.reduce(true.p), IN_PA
    return data, true, options_of(coordinate) | {"variables": "sea_level_budget"}


@pytest.mark.parametrize("coordinate", ["partial_cells", "zstar", "sigma", "interfaces", "mass"])
def test_the_parts_are_those_of_the_true_ocean(coordinate):
    data, true, options = with_model_pressure(coordinate)
    result, said = budget(data, **options)

    def change(values):
        return values - values[0]

    lowest = np.isfinite(true.sa).sum(0, keepdims=True) - 1
    sa, ct = (np.take_along_axis(x, lowest, 0)[0] for x in (true.sa, true.ct))
    at_floor = np.fmax.reduce(true.p)
    mass = change(at_floor) / gsw.rho(sa, ct, at_floor)
    mass -= change(true.load) / gsw.rho(true.sa[0], true.ct[0], true.load)
    np.testing.assert_allclose(result.surface_height_change, change(true.eta), atol=1e-6)
    np.testing.assert_allclose(result.manometric_height, 1e4 * mass / G, atol=1e-6)
    total = result.steric_height + result.manometric_height + result.budget_residual
    np.testing.assert_allclose(total, result.surface_height_change, atol=1e-14)
    assert ("tests little" in said, "does not close" in said) == (False, False)
    assert {result[name].dims for name in TERMS} == {SERIES}


def test_water_that_is_added_or_pressed_down_leaves_no_residual():
    """A density of 1025 for all the mass would leave 20 mm for each metre."""
    data = warming_ocean(LAT[:2], LON[:3]).isel(time=[0, 1])
    data["SA"][:], data["CT"][:] = 35.0, 2.0
    eta = np.array([0, 1.0])[:, None, None] * [[1, 0.5, -1], [-1, 0, 0.3]]
    load = np.array([0, 1.0])[:, None, None] * [[0, 0, 0], [1, 2, 0.3]]
    depths = np.stack([-eta, FACES[-1] + 0 * eta])
    data["pbo"] = SERIES, 1e4 * hydrostatic([35.0], [2.0], depths, top=load)[-1], IN_PA
    data["ssh"], data["pso"] = (SERIES, eta, METRES), (SERIES, 1e4 * load, IN_PA)
    result, _ = budget(data, gravity=G, floor_depth="none", surface_height_kind="actual")
    assert abs(result.budget_residual).max() < 0.02 * MM


@pytest.mark.parametrize("reconstruction", ["constant", "linear"])
def test_a_seasonal_cycle_leaves_no_residual_against_the_mean(reconstruction):
    """The mean water is denser than the mean of the records, by over 5 mm of height here."""
    data = warming_ocean(LAT[:3], LON[:4], times=4)
    data["CT"][:, :3] += 6 * np.array([-1, 1, 1, -1])[:, None, None, None] * [[[1]], [[1]], [[0.7]]]
    steric = budget(data, variables="steric_height", surface=True, reference="mean")[0]
    assert steric.steric_height.mean("time").min() > 5 * MM
    data["ssh"] = steric.steric_height.dims, steric.steric_height.values, METRES
    result, _ = budget(data, reference="mean", reconstruction=reconstruction)
    assert abs(result.budget_residual.mean("time")).max() < 0.3 * MM


def test_the_residual_shows_mass_that_the_water_does_not_account_for():
    data, _, options = with_model_pressure("zstar")
    sound, _ = budget(data, **options)
    data["pbo"][2, 1, 1] += 0.05 * 1040 * G
    faulty, said = budget(data, **options)
    assert "does not close to 2 cm in 1 of" in said
    extra = (faulty - sound).budget_residual
    assert extra[2, 1, 1] == pytest.approx(-0.05, rel=0.01)
    assert np.count_nonzero(extra.fillna(0)) == 1


def test_a_residual_without_the_models_pressure_is_said_to_test_little():
    data, _, options = with_model_pressure("zstar")
    without, said = budget(data.drop_vars("pbo"), **options)
    assert "own bottom pressure is not found" in said
    assert "tests little" in without.comment
    _, said = budget(data.drop_vars("pbo"), **options | {"variables": "manometric_height"})
    assert "tests little" not in said

    # A record that lacks the model's pressure takes ours, whatever the model's usual excess.
    data["pbo"] += 500
    data["pbo"][1] = np.nan
    result, said = budget(data, **options | {"reference": "mean"})
    assert "own bottom pressure is missing" in said
    expected, _ = budget(data.drop_vars("pbo"), **options | {"reference": "mean"})
    np.testing.assert_allclose(result.budget_residual, expected.budget_residual, atol=1e-6)


def test_the_boussinesq_correction_is_of_the_whole_sea_whatever_the_region():
    data = warming_ocean(LAT, LON)
    data["ssh"] = SERIES, np.zeros((3, len(LAT), len(LON))), METRES
    data["basin"] = (data.lat > 0) + 0 * data.lon
    whole, _ = budget(data)
    expected = weighted(whole.steric_height.values, band_areas(LAT, 10))
    assert expected[-1] > 10 * MM
    for region in (None, (0, 90, 0, 60), "basin"):
        result, _ = budget(data, region=region)
        np.testing.assert_allclose(result.boussinesq_correction, expected, rtol=1e-12)
    assert result.steric_height_mean.dims == ("time", "region")
    # With the correction, a sea that only warms keeps its mass.
    assert abs(whole.manometric_height_mean + whole.boussinesq_correction).max() < 0.1 * MM

    with_mass, _, options = with_model_pressure("mass")
    assert "boussinesq_correction" not in budget(with_mass, **options)[0]


def test_a_gap_leaves_only_the_change_of_the_surface():
    data, _, options = with_model_pressure("partial_cells")
    data["CT"][1, 2, 0, 1] = np.nan
    result, said = budget(data, **options)
    at_gap = result.isel(time=1, lat=0, lon=1)
    assert [bool(at_gap[name].isnull()) for name in TERMS] == [False, True, True, True]
    assert result.budget_residual_mean.isnull().values.tolist() == [False, True, False]
    assert "There are gaps" in said


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_blocks_and_formats_change_no_bit(cli, tmp_path, request, name):
    data, _, options = with_model_pressure("zstar")
    expected, _ = budget(data, **options | {"reference": "mean"})
    data.to_netcdf(tmp_path / "in.nc")
    request.getfixturevalue("small_blocks")
    flags = "--reference", "mean", "--gravity", G, "--variables", "sea_level_budget"
    assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, *flags)[0] == 0
    with xr.open_dataset(tmp_path / name, decode_times=False) as written:
        xr.testing.assert_equal(written, expected)
    if name == "out.nc":
        assert cf_errors(tmp_path / name) == []


@pytest.mark.parametrize(
    ("coordinate", "without", "options", "words"),
    [
        ("zstar", [], {"reference": "standard"}, "give --reference"),
        ("zstar", [], {"depth_range": (0, 700)}, "whole columns"),
        ("zstar", [], {"p_ref": 500}, "whole columns"),
        ("bounds", ["ssh"], {}, "no height of the sea surface"),
        ("points", [], {}, "is of samples"),
    ],
)
def test_what_can_have_no_budget_is_refused(coordinate, without, options, words):
    data, _ = ocean(coordinate, np.random.default_rng(1))
    with pytest.raises(pyeos.InputError, match=words):
        budget(data.drop_vars(without), **options)


WITH_OWN_PRESSURE = [
    "mom5_jackett", "mom5_teos10", "mom6_teos10", "mom6_teos10_time_mean", "mom6_wright",
]  # fmt: skip
OTHERS = [
    "blom", "copernicus_ibi", "croco_linear", "fesom_cavities", "fesom_zstar", "gotm",
    "mom5_jackett_means", "mom5_preformed_means", "mom5_teos10_daily", "mom6_isopycnal",
    "mom6_roquet_rho", "mom6_roquet_spv", "mom6_teos10_nonboussinesq", "mpas", "nemo_eos80",
    "nemo_teos10", "roms", "veros",
]  # fmt: skip


@pytest.mark.parametrize("run", WITH_OWN_PRESSURE + OTHERS)
def test_the_budget_of_a_real_run_closes_to_a_millimetre(output, run):
    result, said = budget(output / run, reference="mean")
    assert "does not close" not in said
    assert rms(result.budget_residual) < MM < rms(result.surface_height_change)
    assert ("boussinesq_correction" in result) == (run not in ("blom", "mom6_teos10_nonboussinesq"))
    if run in WITH_OWN_PRESSURE:
        assert "own bottom pressure is not found" not in said
        # MOM5 weighs its water as rho0 in its first two steps, which would leave 7 m.
        assert ("cold start" in said) == run.startswith("mom5")


def test_a_reference_run_has_its_own_surface_and_bottom_pressure():
    data, _, options = with_model_pressure("partial_cells")
    expected, _ = budget(data, **options | {"reference": "mean"})
    against_run = options | {"reference": "mean", "reference_run": data}
    result, said = budget(data.isel(time=[2]), **against_run)
    for name in TERMS:
        np.testing.assert_allclose(result[name], expected[name][2:], atol=1e-9)
    assert "not used" not in said
    _, said = budget(data, **against_run | {"reference_run": data.drop_vars("pbo")})
    assert "reference's own bottom pressure is not found" in said
    with pytest.raises(pyeos.InputError, match="no height of the sea surface"):
        budget(data, **against_run | {"reference_run": data.drop_vars("ssh")})
    with pytest.raises(pyeos.InputError, match="has no load"):
        budget(data, **against_run | {"reference_run": data.drop_vars("pso")})

    with_air = data.assign({x: (SERIES, data[x].values + 101325, IN_PA) for x in ("pbo", "pso")})
    result, _ = budget(data.isel(time=[2]), **against_run | {"reference_run": with_air})
    np.testing.assert_allclose(result.manometric_height, expected.manometric_height[2:], atol=1e-9)


def test_the_mass_over_another_floor_is_unknown():
    data, true, options = with_model_pressure("partial_cells")
    data = data.drop_vars("pbo")
    control = data.copy(deep=True)
    control["deptho"][0, 1] += 0.5
    result, said = budget(data, reference_run=control, **options)
    assert "floor is not the reference run's in 3 of" in said
    is_unknown = result.manometric_height.isnull().values & np.isfinite(true.floor)
    assert np.argwhere(is_unknown.any(0)).tolist() == [[0, 1]]
    assert result.manometric_height_mean.isnull().all()


def test_the_models_pressure_may_be_named_or_left_out():
    data, _, options = with_model_pressure("zstar")
    data["pbo"][1] += 100
    expected, _ = budget(data, **options)
    result, _ = budget(data.rename(pbo="weight"), bottom_pressure="weight", **options)
    xr.testing.assert_equal(result, expected)
    assert "tests little" in budget(data, bottom_pressure="none", **options)[1]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ({"ssh": "zos"}, "count any sea ice as water"),
        ({"ssh": "SSH", "pso": "sIceLoad"}, "count again"),
    ],
)
def test_a_surface_that_is_not_the_top_of_the_water_is_named(names, words):
    data, _, options = with_model_pressure("partial_cells")
    data["pso"] = SERIES, data.pso.values / G, {"units": "kg m-2"}
    data = data.rename(names).drop_vars("pso", errors="ignore")
    assert words in budget(data, **options | {"rho0": 1030})[1]
