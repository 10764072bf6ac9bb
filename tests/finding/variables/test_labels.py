"""What labels say of a variable, and which of them wins where they disagree."""

import json

import gsw
import numpy as np
import pytest
import runs
from casts import LABELS, RIGHT, argo, assert_top
from flat_ocean import BOUNDS, flat
from oceans import computed
from runs import codes

import pyeos

RUN = runs.cf()


def test_a_longitude_of_minus_999_is_missing():
    sp = RUN.SA.drop_attrs().assign_attrs(units="psu")
    lon = RUN.lon.copy(data=np.full(10, -999.0))
    state = pyeos.open_dataset(
        RUN.assign(SA=sp).rename(lon="x").drop_vars("x").assign(lon=("x", lon.values, lon.attrs))
    )
    assert state.longitude.isnull().all()
    np.testing.assert_allclose(state.SA, gsw.SR_from_SP(sp.values), rtol=1e-15)


def unlabelled(**attrs):
    """Return the run with a potential temperature, "temp", that has only these attributes."""
    return RUN.drop_vars("CT").assign(
        temp=(RUN.CT.dims, gsw.pt_from_CT(RUN.SA.values, RUN.CT.values), attrs)
    )


def test_a_long_name_outranks_a_name_and_an_option_outranks_both():
    run = unlabelled(long_name="Potential Temperature").rename(temp="CT")
    np.testing.assert_allclose(pyeos.open_dataset(run).CT, RUN.CT, atol=1e-12)
    np.testing.assert_array_equal(
        pyeos.open_dataset(run, temperature_kind="conservative").CT, run.CT
    )


@pytest.mark.parametrize(
    "label",
    [{"standard_name": "sea_water_potential_temperature"}, {"long_name": "Potential temperature"}],
)
def test_files_of_a_series_that_label_different_kinds_are_refused(tmp_path, label):
    RUN.rename(CT="temp").isel(time=[0]).to_netcdf(tmp_path / "a_0.nc")
    unlabelled(units="degC", **label).isel(time=[1]).to_netcdf(tmp_path / "a_1.nc")
    refusal = r"a_0.nc: 'temp' is Conservative .* potential temperature in .*a_1.nc"
    with pytest.raises(pyeos.InputError, match=refusal):
        pyeos.open_dataset(tmp_path)
    for k in range(2):
        found = pyeos.open_dataset(tmp_path, time=f"0001-0{k + 1}").CT
        np.testing.assert_allclose(found, RUN.CT[[k]], atol=1e-12)
    found = pyeos.open_dataset(tmp_path, temperature_kind="potential").CT
    np.testing.assert_allclose(found[1], RUN.CT[1], atol=1e-12)


def test_a_file_without_a_label_takes_that_of_a_later_one(tmp_path):
    unlabelled(units="degC").isel(time=[0]).to_netcdf(tmp_path / "a_0.nc")
    later = unlabelled(units="degC", long_name="Potential temperature")
    later.isel(time=[1]).to_netcdf(tmp_path / "a_1.nc")
    np.testing.assert_allclose(pyeos.open_dataset(tmp_path).CT, RUN.CT, atol=1e-12)


@pytest.mark.parametrize(
    ("name", "units", "is_same"),
    [
        ("CT", "degrees_Celsius", True),
        ("SA", "g kg-1", True),
        ("rho", "kg/m^3", True),
        ("CT", "K", False),
        ("SA", "ppt", False),
        ("SA", "psu", False),
        ("rho", "g/cm3", False),
    ],
)
def test_files_may_spell_the_same_units_differently(tmp_path, name, units, is_same):
    RUN.isel(time=[0]).to_netcdf(tmp_path / "a_0.nc")
    later = RUN.assign({name: RUN[name].assign_attrs(units=units)})
    later.isel(time=[1]).to_netcdf(tmp_path / "a_1.nc")
    if is_same:
        report = pyeos.validate(tmp_path)
        assert (report.verdict, report.cells) == ("match", RUN.rho.count())
    else:
        with pytest.raises(pyeos.InputError, match=f"a_1.nc: '{name}' has units '{units}', but"):
            pyeos.validate(tmp_path)


@pytest.mark.parametrize("attrs", [{}, {"reference_pressure": 2000.0}])
def test_a_standard_name_outranks_the_name_rho(attrs):
    run = runs.cf(lambda s, t, _: gsw.rho(s, t, attrs.get("reference_pressure", 0)))
    run.rho.attrs |= {"standard_name": "sea_water_potential_density", **attrs}
    assert runs.summary(pyeos.validate(run)) == ("match", "teos75", [])


def test_evidence_of_equal_rank_that_disagrees_is_refused():
    run = RUN.assign(
        SA=RUN.SA.drop_attrs().assign_attrs(long_name="Absolute Salinity", units="psu")
    )
    with pytest.raises(pyeos.InputError, match=r"labelled both .* --salinity-kind"):
        pyeos.validate(run)


def test_with_no_evidence_validate_tries_each_kind_and_geopotential_warns(cli, tmp_path):
    report = pyeos.validate(unlabelled())
    assert (report.verdict, report.eos) == ("match", "teos75")
    assert ("temperature is", "potential temperature") in [row[:2] for row in report.assumptions]
    with pytest.warns(UserWarning, match="a guess that 'temp' is Conservative Temperature"):
        assert "a guess" in pyeos.geopotential_dataset(unlabelled()).history
    unlabelled().to_netcdf(tmp_path / "in.nc")
    code, out, err = cli("geopotential", tmp_path, "-o", tmp_path / "out.nc", "--json")
    assert (code, "warning" in err, "guess" in str(json.loads(out))) == (0, True, True)


def test_a_guess_of_the_kind_warns_how_large_its_error_may_be():
    run = flat(**BOUNDS).rename(SA="salinity")
    run.salinity.attrs["units"] = "g/kg"
    assert "1.2 m2/s2, or 0.12 m or dbar, for each 1000 dbar" in computed(run)[1]
    # The warning's figure is the effect of taking an SP of 35 for SA, when its SR is 35.16504.
    difference = gsw.enthalpy_diff([35, 35.16504], 4, 0, 1000) @ [1, -1]
    assert difference == pytest.approx(1.2, abs=0.05)
    run.salinity.attrs["units"] = "PPT"
    result, warned = computed(run, surface_height="none", floor_depth="none")
    assert ("salinity is: Practical Salinity" in result.history, warned) == (True, "")


@pytest.mark.parametrize("units", ["psu", "1"])
def test_salinity_as_a_fraction_is_refused_until_its_units_are_given(units):
    run = RUN.drop_vars("SA").assign(so=(RUN.SA.dims, RUN.SA.values / 1000, {"units": units}))
    for function in (computed, pyeos.validate):
        with pytest.raises(
            pyeos.InputError, match=r"'so' is about 0.035 .* --salinity-units kg/kg"
        ):
            function(run)
    found = computed(run, salinity_units="kg/kg", salinity_kind="absolute")[0]
    np.testing.assert_allclose(found.steric_height, computed(RUN)[0].steric_height, atol=1e-9)
    lake = computed(run, salinity_units="g/kg")[0]
    assert (lake.steric_height[:, 0] > found.steric_height[:, 0]).sum() == RUN.SA[:, 0].count()


def test_labelled_potential_and_practical_are_converted():
    place = RUN.p.values[:, None, None], RUN.lon.values, RUN.lat.values[:, None]
    sp, pt = gsw.SP_from_SA(RUN.SA.values, *place), gsw.pt_from_CT(RUN.SA.values, RUN.CT.values)
    run = RUN.drop_vars(["SA", "CT"]).assign(
        so=(RUN.SA.dims, sp, {"units": "psu"}), thetao=(RUN.SA.dims, pt)
    )
    assert pyeos.validate(run).verdict == "match"
    unconverted = run.assign(rho=RUN.rho.copy(data=gsw.rho(sp, pt, place[0])))
    assert codes(pyeos.validate(unconverted, eos=75)) == [
        "potential_temperature",
        "practical_salinity",
    ]


def test_a_potential_density_carries_its_reference_pressure():
    values = gsw.rho(RUN.SA.values, RUN.CT.values, 1500)
    attrs = {"standard_name": "sea_water_potential_density", "coordinates": "level"}
    level = (), 1.5e7, {"standard_name": "reference_pressure", "units": "Pa"}  # 1500 dbar
    run = RUN.drop_vars(["rho", "p"]).assign(pd=(RUN.SA.dims, values, attrs), level=level)
    assert pyeos.validate(run).verdict == "match"
    assert (
        pyeos.validate(
            run.drop_attrs().assign(pd=run.pd).set_coords("level").assign(level=level)
        ).verdict
        == "match"
    )


def test_positions_on_dimensions_of_their_own_belong_to_the_profiles(tmp_path):
    data = argo().rename(N_PROF="TIME", JULD="TIME", N_LEVELS="DEPTH")
    for name in ("LATITUDE", "LONGITUDE"):
        data = data.drop_vars(name).assign_coords({name: (name, data[name].values, LABELS[name])})
    data.assign_attrs(cdm_data_type="vertical profile").to_netcdf(tmp_path / "in.nc")
    assert_top(tmp_path, RIGHT)
    assert_top(tmp_path, RIGHT, latitude="LATITUDE")
