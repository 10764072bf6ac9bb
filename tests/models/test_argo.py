"""Argo's adjusted variables, data modes and flags, against gsw."""

import gsw
import numpy as np
import pytest
from casts import DIMS, NAN, RIGHT, P, argo, assert_top, by_gsw, water, without
from oceans import computed
from runs import summary
from writers.argo import write

import pyeos


def adjusted(modes=None):
    """Return three profiles. The second is not yet adjusted, and the raw others have drifted."""
    data = argo()
    data = data.assign({f"{k}_ADJUSTED": data[k].copy(deep=True) for k in ("PRES", "TEMP", "PSAL")})
    data.PSAL[::2] += 0.1
    for name in ("PRES", "TEMP", "PSAL"):
        data[f"{name}_ADJUSTED"][1] = NAN
    return data.assign(DATA_MODE=(DIMS[0], np.array(modes, "S1"))) if modes else data


@pytest.mark.parametrize("modes", [["D", "R", "A"], None])
def test_each_profile_is_adjusted_or_raw_as_its_data_mode_says(published, modes):
    data = published(adjusted(modes))
    assert_top(data, RIGHT)
    drifted = by_gsw(water(P)[0] + 0.1, water(P)[1], P)[0]
    assert_top(data, [drifted, RIGHT, drifted], salinity="PSAL")


def test_a_bad_adjusted_profile_does_not_fall_back_on_the_raw_one(published):
    assert_top(published(adjusted(["D", "D", "D"])), [RIGHT, NAN, RIGHT], "gaps in 1 of 3")


def test_a_sample_flagged_bad_is_left_out_unless_it_is_asked_for(published):
    data = argo().assign(PSAL_QC=(DIMS, np.full((3, 11), b"1")))
    data.PSAL[1, 5], data.PSAL_QC[1, 5] = 25, b"4"
    kept = by_gsw(data.PSAL.values[1], water(P)[1], P)[0]
    data = published(data)
    assert_top(data, [RIGHT, without(5), RIGHT], "gaps in 1 of 3")
    assert_top(data, [RIGHT, kept, RIGHT], keep_flagged=True)


@pytest.mark.parametrize("flag", "01234589")  # Argo does not use 6 or 7.
def test_only_the_flags_for_probably_bad_bad_and_missing_leave_a_sample_out(flag):
    data = argo().assign(TEMP_QC=(DIMS, np.full((3, 11), b"1")))
    data.TEMP_QC[1, 5] = flag.encode()
    if flag in "349":
        assert_top(data, [RIGHT, without(5), RIGHT], "gaps in 1 of 3")
    else:
        assert_top(data, RIGHT)


def test_flags_and_modes_are_read_after_xarray_has_saved_them(tmp_path):
    data = adjusted(["D", "R", "D"]).assign(PSAL_ADJUSTED_QC=(DIMS, np.full((3, 11), b"1")))
    data.PSAL_ADJUSTED_QC[2, 4] = b"4"
    data.to_netcdf(tmp_path / "in.nc")  # xarray adds a dimension for the length of each text.
    assert_top(tmp_path, [RIGHT, RIGHT, without(4)], "gaps in 1 of 3")


def test_the_adjusted_water_matches_its_density(tmp_path):
    cells = np.isfinite(write(tmp_path)[0]).sum()
    report = pyeos.validate(tmp_path)
    assert (*summary(report), report.cells) == ("match", "teos75", [], cells)


def test_dynamic_height_is_that_of_gsw(tmp_path):
    expected = gsw.geo_strf_dyn_height(*write(tmp_path), 900, axis=1, max_dp=0.1)
    result, warned = computed(tmp_path, p_ref=900)
    np.testing.assert_allclose(result.dynamic_height, expected, rtol=0, atol=2e-5)
    assert warned == ""


def test_open_dataset_gives_the_adjusted_water(tmp_path):
    expected, state = write(tmp_path), pyeos.open_dataset(tmp_path)
    np.testing.assert_allclose([state.SA, state.CT, state.p], expected, rtol=0, atol=1e-11)
