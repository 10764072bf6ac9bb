"""Interfaces that the files state: by the formula of their bounds, or by levels on the two ends."""

import numpy as np
import pytest
from flat_ocean import SHAPE, flat
from oceans import CENTRES, DIMS, FACES, METRES, computed

SIGMA_LEVELS = 3
DEPTH_C, ETA = FACES[SIGMA_LEVELS], 0.5
FLOOR = np.broadcast_to([50.0, 600, 1400, 3000], SHAPE[2:])


def heights(data, **options):
    return computed(data, variables="interface_height", **options)[0].interface_height.values[0]


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("name", ["ocean_sigma_z", "ocean_sigma_z_coordinate"])
@pytest.mark.parametrize("has_count", [False, True])
def test_the_bounds_of_sigma_over_z_have_their_own_terms(name, has_count, flip):
    is_sigma, bounds = np.arange(7) < SIGMA_LEVELS, np.c_[FACES[:-1], FACES[1:]]
    unused = 0 if has_count else np.nan
    terms = "sigma: sigma{0} eta: eta depth: h depth_c: dc zlev: zlev{0}" + " nsigma: n" * has_count
    wet = FACES[:-1, None, None] < np.maximum(FLOOR, DEPTH_C)
    data = flat(
        eta=ETA,
        h=(DIMS[2:], FLOOR, METRES),
        sigma=("lev", np.where(is_sigma, -CENTRES / DEPTH_C, unused)),
        zlev=("lev", np.where(is_sigma, unused, -CENTRES)),
        sigma_bnds=(("lev", "nv"), np.where(is_sigma[:, None], -bounds / DEPTH_C, unused)),
        zlev_bnds=(("lev", "nv"), np.where(is_sigma[:, None], unused, -bounds)),
        lev_bnds=(("lev", "nv"), bounds, {"formula_terms": terms.format("_bnds")}),
    ).assign(dc=DEPTH_C, n=SIGMA_LEVELS)
    data = data.assign({x: data[x].copy(data=np.where(wet, data[x], np.nan)) for x in ("SA", "CT")})
    data.lev.attrs = {
        "standard_name": name,
        "positive": "down",
        "bounds": "lev_bnds",
        "formula_terms": terms.format(""),
    }
    order = slice(None, None, -1 if flip else 1)
    found = heights(data.isel(lev=order))[order, 0]
    for column, floor in zip(found.T, FLOOR[0], strict=True):
        upper = ETA - FACES[: SIGMA_LEVELS + 1] / DEPTH_C * (min(DEPTH_C, floor) + ETA)
        lower = -np.minimum(FACES[SIGMA_LEVELS + 1 :][FACES[SIGMA_LEVELS:-1] < floor], floor)
        np.testing.assert_allclose(column[~np.isnan(column)], np.r_[upper, lower], atol=1e-9)


@pytest.mark.parametrize(
    ("top", "more", "ends_at_last_level"),
    [
        (0.0, {}, True),
        (-0.4, {"ssh": -0.4}, True),
        (-0.4, {"depth": (DIMS[2:], FLOOR, METRES)}, True),
        (-0.4, {}, False),
    ],
)
def test_levels_from_the_surface_to_the_floor_end_the_column(top, more, ends_at_last_level):
    z = top - np.linspace(0, 1, 7)[:, None, None] * (FLOOR + top)
    data = flat(z=(DIMS, np.broadcast_to(z, SHAPE), METRES), **more)
    half_spacing = 0 if ends_at_last_level else (FLOOR + top) / 12
    np.testing.assert_allclose(heights(data, depth="z")[-1], -FLOOR - half_spacing)
