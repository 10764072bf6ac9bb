"""The steric change between profiles whose samples are at different pressures."""

import numpy as np
import pytest
from casts import DIMS, LABELS, argo, by_gsw, water
from oceans import computed


@pytest.mark.parametrize("reference", ["first", "mean"])
def test_profiles_are_compared_at_equal_pressures(reference):
    p = np.outer([1, 0.9, 0.75], np.linspace(4, 2000, 200))
    unchanged = computed(argo(p), reference=reference, p_ref=1000, surface=True)[0]
    assert abs(unchanged.steric_height).max() < 1e-4  # Above 4 dbar the first one has no sample
    warming = np.array([0, 0.5, 1.0])
    found = computed(argo(p, warming[:, None]), reference=reference, p_ref=1000, surface=True)[0]
    base = 0.5 if reference == "mean" else 0.0  # The warming of the reference
    expected = [
        (by_gsw(*water(x, now), x)[0] - by_gsw(*water(x, base), x)[0]) / 9.7963
        for x, now in zip(p, warming, strict=True)
    ]
    np.testing.assert_allclose(found.steric_height, expected, rtol=0, atol=1e-4)


def test_a_mean_of_profiles_weights_them_by_their_lengths_of_time():
    p, warming = np.outer([1, 0.9], np.linspace(4, 2000, 200)), np.array([0, 1.0])
    bounds = np.array([[0.0, 30], [30, 40]])
    time = "time", bounds.mean(axis=1), LABELS["JULD"] | {"bounds": "time_bnds"}
    data = argo(p, warming[:, None]).drop_vars("JULD").rename({DIMS[0]: "time"})
    data = data.assign(time_bnds=(("time", "bnds"), bounds)).assign_coords(time=time)
    found = computed(data, reference="mean", p_ref=1000, surface=True)[0]
    base = 0.25  # The warmer profile stands for 10 of the 40 days.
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
    # Flag 4 marks the earliest date as bad, which leaves profile 0 as the first.
    flagged = data.assign(JULD_QC=(DIMS[0], np.array([b"1", b"4", b"1"])))
    assert computed(flagged, reference="first", surface=True)[0].steric_height[0] == 0
    within = computed(flagged, reference="first", surface=True, time="1950")[0]
    assert within.steric_height[0] == 0
