"""Profiles that others published, against their listed dynamic heights."""

import numpy as np
import pytest
from casts import NAN
from oceans import computed

import pyeos

RAW = {"temperature": "TEMP", "salinity": "PSAL", "pressure": "PRES"}


@pytest.mark.parametrize(
    ("folder", "options", "profile", "listed"),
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
def test_published_profiles_have_their_listed_dynamic_heights(
    shared, folder, options, profile, listed
):
    result = computed(shared / "public_files" / folder, surface=True, **options)[0]
    # The listed values are rounded to three decimals.
    np.testing.assert_allclose(result.dynamic_height.values[profile], listed, rtol=0, atol=6e-4)


def test_a_published_glider_with_gaps_keeps_its_good_samples(shared):
    with pytest.warns(UserWarning, match="gaps in 1 of 1"):
        assert pyeos.open_dataset(shared / "public_files" / "glider_gaps").SA.count() == 53


def test_a_published_argo_profile_has_its_listed_dynamic_height(shared):
    result = pyeos.geopotential_dataset(shared / "public_files" / "argo", p_ref=1000)
    assert float(result.dynamic_height[0, 0]) == pytest.approx(9.9707, abs=1e-4)
