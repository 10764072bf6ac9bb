"""Depths and heights of the same water give the same results."""

import numpy as np
import pytest
import xarray as xr
from oceans import METRES, computed

CELLS, FACES = ("k", "y", "x"), ("face", "y", "x")
# These are the heights of a column's four interfaces [m].
DEEP = np.array([0.5, -40, -300, -1200])
SHALLOW = np.array([0.5, -2, -5, -9])
TIDAL_FLAT = np.array([3.0, 2.5, 2, 1])
HILLS = np.linspace(150, 900, 40)  # Heights on land that could pass for depths of the sea [m]


def basin(heights, sign, land, sea_columns=slice(1, None)):
    """Return one row of 40 columns, whose interfaces are `sign` times some heights."""
    is_sea = np.zeros((1, 40), bool)
    is_sea[:, sea_columns] = True
    water = np.where(is_sea, np.ones((3, 1, 1)), np.nan)
    return xr.Dataset(
        {
            "SA": (CELLS, 35 * water),
            "CT": (CELLS, np.array([12, 8, 4])[:, None, None] * water),
            "zw": (FACES, np.where(is_sea, sign * heights[:, None, None], land), METRES),
        },
        {"k": ("k", [1.0, 2, 3], {"positive": "down"})},
    )


def interface_heights(data, column):
    return computed(data, interface_height="zw")[0].interface_height[:, 0, column]


@pytest.mark.parametrize("land", [np.nan, 0, 9999, -9999, HILLS])
@pytest.mark.parametrize(
    ("heights", "sign"), [(DEEP, 1), (DEEP, -1), (SHALLOW, 1), (SHALLOW, -1), (TIDAL_FLAT, 1)]
)
def test_interfaces_are_read_the_right_way_up_whatever_the_land_holds(heights, sign, land):
    data = basin(heights, sign, land, sea_columns=slice(3))
    np.testing.assert_array_equal(interface_heights(data, column=0), heights)


@pytest.mark.parametrize(("sign", "positive"), [(1, ""), (-1, "down")])
def test_the_attribute_positive_decides_if_no_sample_finds_the_sea(monkeypatch, sign, positive):
    monkeypatch.setattr("pyeos._core.tuning.SAMPLE_BLOCK_CELLS", 4)  # One column to a block
    data = basin(DEEP, sign, np.nan, sea_columns=slice(1))
    data.zw.attrs["positive"] = positive
    np.testing.assert_array_equal(interface_heights(data, column=0), DEEP)


@pytest.mark.parametrize("sign", [1, -1])
def test_interfaces_of_either_sign_anchor_a_thickness(sign):
    data = basin(DEEP, sign, np.nan)
    data["thkcello"] = CELLS, -np.diff(DEEP)[:, None, None] * np.ones(data.SA.shape), METRES
    result, _ = computed(data, interface_height="zw", layers="thickness")
    np.testing.assert_array_equal(result.interface_height[:, 0, 1], DEEP)


@pytest.mark.parametrize("signs", [(-1, -1, -1), (1, -1, 1)])
def test_profiles_of_heights_may_lie_among_profiles_of_depths(signs):
    def geopotential(signs):
        # The first sample is a little above the surface, so each profile has both signs.
        dims, depths = ("profile", "k"), np.outer(signs, [-0.2, 30, 400, 900])
        water = {"SA": (dims, np.full((3, 4), 35.0)), "CT": (dims, np.tile([20, 15, 8, 4], (3, 1)))}
        data = xr.Dataset(water | {"z": (dims, depths, METRES)})
        return computed(data, depth="z", layers="points")[0].geopotential

    expected = geopotential((1, 1, 1))
    assert expected.notnull().all()
    np.testing.assert_array_equal(geopotential(signs), expected)
