"""Which of several variables with one standard name is taken, and which are refused."""

import numpy as np
import pytest
import xarray as xr
from casts import DIMS, LABELS, NAN, RIGHT, P, argo, assert_top, label
from oceans import computed

import pyeos

EVERY_FIFTH = np.where(np.arange(len(P)) % 5 == 1, 0.05, NAN)


def with_other(name, like, change, **attrs):
    """Return profiles in which another variable comes first, with the labels of `like`."""
    data = argo()
    other = xr.Dataset({name: (DIMS, data[like].values + change, LABELS[like] | attrs)})
    return other.merge(data)


@pytest.mark.parametrize(
    ("name", "like", "change", "attrs", "reason"),
    [
        ("warmest", "TEMP", 1, {"cell_methods": "depth: mean time: maximum"}, "a statistic"),
        ("spread", "TEMP", -2, {"cell_methods": "time: variance", "units": "K2"}, "a statistic"),
        ("TEMP_std", "TEMP", -2, {}, "a statistic"),
        ("sigma", "PSAL", -34, {"long_name": "Standard deviation of salinity"}, "a statistic"),
        ("PRES_min", "PRES", -1, {}, "a statistic"),
        ("PSAL_RAW", "PSAL", 0.1, {}, "a copy"),
        ("T0", "TEMP", 0.1, {"long_name": "Uncorrected temperature"}, "a copy"),
        ("samples", "PSAL", EVERY_FIFTH, {}, "sparse"),
        ("bottle_salinity", "PSAL", np.where(P < 1000, 0.05, NAN), {}, "sparse"),
        ("bottle_salinity", "PSAL", 0.05, {}, "bottle samples"),
        ("TEMP2", "TEMP", NAN, {}, "empty"),
    ],
)
def test_a_lesser_variable_is_passed_over_and_named(name, like, change, attrs, reason):
    data = with_other(name, like, change, **attrs)
    assert_top(data, RIGHT)
    assert f"passed over: {name} ({reason})" in computed(data)[0].history


def test_of_two_equal_variables_one_is_taken():
    data = with_other("temperature", "TEMP", 0)
    assert_top(data, RIGHT)
    assert "passed over: TEMP (the same values)" in computed(data)[0].history


def test_a_correction_is_taken_unless_it_is_empty():
    data = with_other("PSAL_CORRECTED", "PSAL", 0)
    assert_top(data.assign(PSAL=data.PSAL.copy(data=data.PSAL + 0.1)), RIGHT)
    assert_top(with_other("PSAL_CORRECTED", "PSAL", NAN), RIGHT)


def test_the_pressure_that_the_temperature_names_is_taken():
    data = with_other("vehicle_pressure", "PRES", 3)
    data.TEMP.attrs["coordinates"] = "PRES"
    assert_top(data, RIGHT)


def test_a_measured_pressure_beats_a_nominal_coordinate():
    data = argo().assign(planned=(DIMS[1], P + 3, LABELS["PRES"]))
    data.TEMP.attrs["coordinates"] = "planned"
    assert_top(data, RIGHT)


def test_a_formats_main_variable_is_taken():
    assert_top(with_other("ctd_pressure", "PRES", 3).assign_attrs(Conventions="OG-1.0"), RIGHT)


@pytest.mark.parametrize(
    ("name", "change", "attrs", "conventions"),
    [
        ("TEMP2", 0.01, {}, "CF-1.10, OG-1.0"),
        ("TEMP2", np.where(P < 500, 0.01, NAN), {}, "CF-1.8"),
        ("secondary", 0.01, {"long_name": "Temperature, with an error of 2 mK"}, "CF-1.8"),
        ("secondary", 0.01, {"cell_methods": "time: mean (comment: maximum of 9)"}, "CF-1.8"),
    ],
)
def test_a_second_sensor_is_refused(name, change, attrs, conventions):
    data = with_other(name, "TEMP", change, **attrs).assign_attrs(Conventions=conventions)
    data["TEMP_max"] = data.TEMP
    with pytest.raises(pyeos.InputError, match=f"'{name}', 'TEMP' could each be the temperature"):
        computed(data)
    assert_top(data, RIGHT, temperature="TEMP")


def test_a_statistic_does_not_stand_in_for_its_quantity():
    data = argo()
    data.PSAL.attrs["cell_methods"] = "time: minimum"
    with pytest.raises(pyeos.InputError, match=r"'PSAL' is labelled as a statistic.*--salinity"):
        computed(data)
    assert_top(data, RIGHT, salinity="PSAL")


def test_the_world_ocean_atlas_gives_its_analysis():
    profiles = argo()
    data = profiles.drop_vars(["TEMP", "PSAL"])
    for letter, variable in (("t", profiles.TEMP), ("s", profiles.PSAL)):
        for suffix, factor in (("mn", 1.01), ("oa", 0.01), ("sdo", 0.02), ("an", 1)):
            data[f"{letter}_{suffix}"] = variable.copy(data=factor * variable.values)
    assert_top(data, RIGHT)


def test_bottles_on_their_own_dimension_do_not_set_the_grid():
    bottles = ("N_PROF", "N_BOTTLES"), np.full((3, 2), 9.0), label("sea_water_temperature", "degC")
    assert_top(xr.Dataset({"bottle_temperature": bottles}).merge(argo()), RIGHT)
