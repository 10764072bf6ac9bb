"""Each vertical coordinate, the free surface and the floor, and what cannot be true of them."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from oceans import computed, hydrostatic

import pyeos

RUN = runs.cf()
WATER = RUN[["SA", "CT"]]

DZ = np.array([20.0, 80, 300, 600, 1000, 2000])
FACES = np.r_[0, DZ.cumsum()]
Z = FACES[1:] - DZ / 2
DIMS = ("lev", "lat", "lon")
RNG = np.random.default_rng(0)
ETA = xr.DataArray(RNG.uniform(-1, 1, (3, 4)), dims=DIMS[1:], attrs={"units": "m"})
FLOOR = xr.DataArray(RNG.uniform(2500, 4400, (3, 4)), dims=DIMS[1:], attrs={"units": "m"})
DOWN = {"units": "m", "positive": "down"}


def ocean(levels=Z, attrs=DOWN, **more):
    """Return a stable ocean of 6 levels, with `levels` as their coordinate, and more variables."""
    depth = Z[:, None, None] + np.zeros((3, 4))
    fields = {
        "CT": (DIMS, 2 + 20 * np.exp(-depth / 500)),
        "SA": (DIMS, 34.8 + np.exp(-depth / 300)),
    }
    coords = {
        "lev": ("lev", levels, attrs),
        "lat": ("lat", [20.0, 30, 40], {"units": "degrees_north"}),
        "lon": ("lon", [170.0, 180, 190, 200], {"units": "degrees_east"}),
    }
    return xr.Dataset(fields, coords).assign(more)


def heights(run, **options):
    return (
        pyeos.geopotential_dataset(run, **options).interface_height.transpose(..., *DIMS[1:]).values
    )


def assert_heights(found, expected, atol=1e-9):
    np.testing.assert_allclose(found, np.broadcast_to(expected, found.shape), rtol=0, atol=atol)


RESTING = -FACES[:, None, None] + np.zeros((3, 4))
BOUNDS = {"lev_bnds": (("lev", "nv"), np.c_[FACES[:-1], FACES[1:]])}

S_W = np.linspace(0, -1, 7)  # The s or sigma of the interfaces
TERMS = {
    "ocean_sigma_coordinate": lambda s: {"sigma": s},
    "ocean_s_coordinate": lambda s: {"s": s, "a": 4.0, "b": 0.6, "depth_c": 150.0},
    "ocean_s_coordinate_g1": lambda s: {"s": s, "C": s**3, "depth_c": 150.0},
    "ocean_s_coordinate_g2": lambda s: {"s": s, "C": s**3, "depth_c": 150.0},
}


def heights_by_cf(name, sigma=None, s=None, a=None, b=None, depth_c=None, C=None):
    if name == "ocean_sigma_coordinate":
        return ETA + sigma * (FLOOR + ETA)
    if name == "ocean_s_coordinate":
        hump = np.tanh(a * (s + 0.5)) / (2 * np.tanh(0.5 * a)) - 0.5
        C = (1 - b) * np.sinh(a * s) / np.sinh(a) + b * hump
        return ETA * (1 + s) + depth_c * s + (FLOOR - depth_c) * C
    if name == "ocean_s_coordinate_g1":
        S = depth_c * s + (FLOOR - depth_c) * C
        return S + ETA * (1 + S / FLOOR)
    return ETA + (ETA + FLOOR) * (depth_c * s + FLOOR * C) / (depth_c + FLOOR)


def by_formula(name, terms, dim):
    """Return a coordinate's variables, and its heights as CF's appendix D defines them."""
    arrays = {k: xr.DataArray(x, dims=[dim] * np.ndim(x)) for k, x in terms.items()}
    named = {k: dim if k in ("s", "sigma") else f"{k}_{dim}" for k in arrays}
    text = " ".join(f"{k}: {v}" for k, v in named.items()) + " eta: zeta depth: h"
    variables = {named[k]: x for k, x in arrays.items()}
    variables[dim] = variables[dim].assign_attrs(
        standard_name=name, formula_terms=text, positive="up"
    )
    z = heights_by_cf(name, **arrays)
    return variables, z.transpose(dim, *DIMS[1:]).values


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("name", TERMS)
def test_each_cf_formula_places_the_interfaces_or_else_the_levels(name, flip):
    levels, centres = by_formula(name, TERMS[name]((S_W[1:] + S_W[:-1]) / 2), "lev")
    faces, expected = by_formula(name, TERMS[name](S_W), "face")
    order = slice(None, None, -1 if flip else 1)
    run = ocean(h=FLOOR, zeta=ETA, **levels).isel(lev=order)
    assert_heights(
        heights(run.assign(xr.Dataset(faces).isel(face=order).variables))[order], expected
    )
    halfway = [ETA, *(centres[1:] + centres[:-1]) / 2, -FLOOR]
    assert_heights(heights(run)[order], np.array(halfway))


def test_sigma_over_z_and_double_sigma_place_their_two_parts():
    nan = np.nan
    terms = "sigma: sigma eta: zeta depth: h depth_c: dc zlev: zlev"
    run = ocean(
        np.arange(6.0), {"standard_name": "ocean_sigma_z_coordinate", "formula_terms": terms},
        sigma=("lev", [-0.25, -0.75, nan, nan, nan, nan]),
        zlev=("lev", np.r_[nan, nan, -Z[2:5], -2400]),
        dc=100.0, h=FLOOR, zeta=ETA,
    )  # fmt: skip
    in_z = xr.full_like(ETA, -475)  # Halfway between the levels at 250 and 700 m
    assert_heights(heights(run)[[0, 1, 3, 6]], np.array([ETA, ETA - (100 + ETA) / 2, in_z, -FLOOR]))

    terms = "sigma: lev depth: h z1: z1 z2: z2 a: a href: href k_c: kc"
    attrs = {"standard_name": "ocean_double_sigma_coordinate", "formula_terms": terms}
    run = ocean(
        [0.25, 0.75, 1.1, 1.3, 1.6, 1.9], attrs, h=FLOOR, z1=100.0, z2=300.0, a=1.0, href=0.0, kc=2
    )
    upper = 200 - 100 * np.tanh(-0.01 * FLOOR)
    assert_heights(heights(run)[[1, 3]], -np.array([upper / 2, upper + 0.2 * (FLOOR - upper)]))


@pytest.mark.parametrize("transform", [1, 2])
@pytest.mark.parametrize("as_attributes", [False, True])
def test_roms_is_placed_without_formula_terms(transform, as_attributes):
    s_w = S_W[::-1]
    s = (s_w[1:] + s_w[:-1]) / 2
    name = f"ocean_s_coordinate_g{transform}"
    run = ocean(h=FLOOR, zeta=ETA).isel(lev=slice(None, None, -1)).drop_vars(DIMS)
    run = run.rename(CT="temp", SA="salt", lev="s_rho", lat="eta_rho", lon="xi_rho")
    if as_attributes:  # As CROCO has them
        run.attrs = {
            "Cs_r": s**3,
            "Cs_w": s_w**3,
            "hc": 150.0,
            "VertCoordType": "NEW" if transform == 2 else "OLD",
        }
    else:
        run = run.assign(Cs_r=("s_rho", s**3), Cs_w=("s_w", s_w**3), hc=150.0, Vtransform=transform)
    expected = by_formula(name, TERMS[name](s_w), "face")[1]
    assert_heights(pyeos.geopotential_dataset(run).interface_height.values, expected)
    under_ice = pyeos.geopotential_dataset(run.assign(zice=xr.full_like(run.h, -300)))
    assert_heights(under_ice.interface_height.values[[0, -1]], np.array([-FLOOR, ETA - 300]))
    # The shelf weighs what 300 m of the top water does, which is about 302 dbar.
    assert abs(under_ice.interface_pressure[-1] - 302).max() < 2.5


@pytest.mark.parametrize(("units", "factor"), [("km", 1e-3), ("cm", 100), ("centimetres", 100)])
def test_bounds_have_their_parents_units(units, factor):
    run = ocean(
        Z * factor,
        {"units": units, "bounds": "b"},
        b=(("lev", "nv"), BOUNDS["lev_bnds"][1] * factor),
    )
    assert_heights(heights(run), RESTING)


def test_bounds_that_start_in_the_air_are_cut_at_sea_level():
    faces = np.r_[-5, 5, FACES[2:]]
    run = ocean(np.r_[0, Z[1:]], lev_bnds=(("lev", "nv"), np.c_[faces[:-1], faces[1:]]))
    assert_heights(heights(run)[:3], -np.array([0, 5, 100])[:, None, None])


def test_an_auxiliary_coordinate_says_which_way_is_down():
    run = ocean(thkcello=(DIMS, -np.diff(RESTING, axis=0))).isel(lev=slice(None, None, -1))
    assert_heights(
        heights(run.assign_coords(depth=run.lev.variable).drop_vars("lev"))[::-1], RESTING
    )


def test_the_floor_cuts_the_last_wet_layer_unless_levels_are_left_out():
    run = ocean(deptho=FLOOR, **BOUNDS)
    assert_heights(heights(run), np.array([*RESTING[:-1], -FLOOR]))
    assert_heights(heights(run.isel(lev=slice(3))), RESTING[:4])
    shelf = heights(run.assign(deptho=xr.full_like(FLOOR, 700)))
    assert_heights(shelf, np.array([0, -20, -100, -400, -700, np.nan, np.nan])[:, None, None])


@pytest.mark.parametrize("name", ["Eta", "ETAN", "zeta", "zos", "ssh", "sossheig", "eta_t", "sfc"])
def test_the_free_surface_is_added(name):
    result = pyeos.geopotential_dataset(ocean(**{name: ETA}, **BOUNDS))
    assert_heights(result.interface_height.values, np.array([ETA, *RESTING[1:]]))
    assert "comment" not in result.attrs


def test_without_a_free_surface_the_summary_and_the_file_say_so(cli, tmp_path):
    ocean().to_netcdf(tmp_path / "in.nc")
    out = cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / "out.nc")[1]
    result = xr.load_dataset(tmp_path / "out.nc")
    for text in (" ".join(out.split()), result.comment, result.geopotential.comment):
        assert "below the sea surface" in text
        assert "lack its slope" in text


def test_a_surface_below_the_top_layer_leaves_it_empty():
    found = heights(
        ocean(
            zos=xr.full_like(ETA, -3),
            lev_bnds=(("lev", "nv"), np.c_[[0, 2, *FACES[2:-1]], [2, *FACES[2:]]]),
            levels=np.r_[1, Z[1:]],
        )
    )
    assert_heights(found[:3], np.array([-3, -3, -100])[:, None, None])


def test_moving_layers_that_stop_short_of_the_floor_hang_from_the_surface():
    run = ocean(thkcello=(DIMS, -np.diff(RESTING, axis=0)), deptho=FLOOR).isel(lev=slice(4))
    assert_heights(heights(run), RESTING[:5])


@pytest.mark.parametrize(("floor", "options"), [(True, {}), (False, {"rho0": 1035})])
def test_a_boussinesq_mass_is_a_thickness(floor, options):
    thickness = -np.diff(np.array([ETA, *RESTING[1:-1], -FLOOR]), axis=0)
    run = ocean(
        masscello=(DIMS, 1035 * thickness), **({"deptho": FLOOR} if floor else {"zos": ETA})
    )
    assert_heights(heights(run, **options)[[0, -1]], np.array([ETA, -FLOOR]))


def test_bounds_reveal_the_rho0_of_a_boussinesq_mass_that_the_surface_stretches():
    eta = ETA.copy(data=ETA + 3)  # So high a surface adds about 0.8 kg/m3 to the apparent rho0.
    expected = RESTING + eta.values * (1 + RESTING / FACES[-1])
    run = ocean(masscello=(DIMS, -1035 * np.diff(expected, axis=0)), zos=eta, **BOUNDS)
    assert_heights(heights(run), expected)


def test_a_true_mass_is_weighed_with_gravity_that_grows_with_depth():
    water, lat = ocean().isel(lat=0, lon=0), 20.0
    depth = np.arange(0, FACES[-1] + 1, 20)  # Each slice of 20 m lies within one layer.
    layer = np.searchsorted(FACES, depth[1:]) - 1
    # In TEOS-10, gravity grows by 2.26e-7 of itself per metre down.
    minus_geopotential = gsw.grav(lat, 0) * (depth + 2.26e-7 * depth**2 / 2)
    p = hydrostatic(water.SA.values[layer], water.CT.values[layer], minus_geopotential, gravity=1)
    gravity = np.diff(minus_geopotential) / np.diff(depth)
    mass = np.bincount(layer, weights=1e4 * np.diff(p) / gravity)
    run = ocean(masscello=(DIMS, mass[:, None, None] + np.zeros((3, 4))))
    found = computed(run)[0].interface_pressure.sel(lat=lat)[:, 0]
    # Gravity at the surface alone would give 1.8 dbar less at the floor.
    np.testing.assert_allclose(found, p[np.isin(depth, FACES)], rtol=0, atol=5e-3)


def test_a_true_mass_is_not_taken_for_a_boussinesq_one():
    resting = pyeos.geopotential_dataset(ocean(deptho=FLOOR, **BOUNDS), gravity=9.8)
    mass = np.diff(resting.interface_pressure.values, axis=0) * 1e4 / 9.8
    found = heights(ocean(masscello=(DIMS, mass), deptho=FLOOR), gravity=9.8, rho0=1035)
    assert_heights(found, resting.interface_height.values)


def test_bounds_in_pressure_are_the_interfaces():
    run = ocean(Z, {"units": "dbar"}, **BOUNDS)
    result = pyeos.geopotential_dataset(run)
    assert_heights(result.interface_pressure.values, -RESTING)
    np.testing.assert_allclose(
        result.geopotential, pyeos.geopotential(run.SA.values, run.CT.values, FACES)
    )


def test_the_first_layers_water_fills_the_space_above_bounds_in_pressure():
    faces = np.r_[2, FACES[1:]]
    run = ocean(Z, {"units": "dbar"}, lev_bnds=(("lev", "nv"), np.c_[faces[:-1], faces[1:]]))
    sa, ct, p = run.SA.values, run.CT.values, FACES[:, None, None]
    expected = -np.cumsum(gsw.enthalpy_diff(sa, ct, p[:-1], p[1:]), axis=0)
    np.testing.assert_allclose(computed(run)[0].geopotential[1:], expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("run", "options", "words"),
    [
        (ocean(Z[::-1]), {}, "upside down"),
        (
            ocean(thkcello=("lev", DZ[::-1])).isel(lev=slice(None, None, -1)).drop_vars("lev"),
            {},
            "upside down",
        ),
        (ocean(Z[[0, 2, 1, 3, 4, 5]]), {}, "does not increase"),
        (ocean(Z * 100), {}, "beyond the limit of 12,000 m"),
        (ocean(Z, {"units": "m", "positive": "up"}), {}, "above the sea"),
        (ocean(Z / 10, **BOUNDS), {}, "does not enclose"),
        (ocean(**BOUNDS).isel(lev=[0, 2, 3]), {}, "gaps between layers"),
        (ocean(h=FLOOR * 1e4), {"floor_depth": "h"}, "beyond the limit"),
        (ocean(h=FLOOR), {"surface_height": "h"}, "no sea surface"),
        (
            ocean(h=-FLOOR),
            {"surface_height": "h", "layers": "depth", "floor_depth": "lev"},
            "has levels",
        ),
        (ocean(h=FLOOR), {"thickness": "h"}, "cannot be the thickness"),
        (
            ocean(m=(DIMS, np.full((6, 3, 4), 1e6)), h=FLOOR),
            {"mass": "m", "floor_depth": "h"},
            "cannot be",
        ),
        (ocean(load=FLOOR.drop_attrs() * 30), {"surface_pressure": "load"}, "no ice weighs"),
    ],
)
def test_what_cannot_be_true_is_refused(run, options, words):
    with pytest.raises(pyeos.InputError, match=words):
        pyeos.geopotential_dataset(run, **options).load()


def test_formula_terms_may_come_in_any_order_or_be_omitted(tmp_path):
    s = -(np.arange(8) + 0.5) / 8
    maps = {"H": (RUN.SA.dims[2:], np.full((6, 10), 800.0)), "A": 5.0, "HC": 20.0}
    full = WATER.fillna({"SA": 35.0, "CT": 1.0}).assign(maps).drop_vars("depth")
    terms = {
        "standard_name": "ocean_s_coordinate",
        "formula_terms": "s: depth depth: H a: A depth_c: HC",
    }
    heights = computed(full.assign_coords(depth=("depth", s, terms)))[0].interface_height
    centres = 20 * s + 780 * np.sinh(5 * s) / np.sinh(5)
    np.testing.assert_allclose(heights[0, 1:-1, 0, 0], (centres[1:] + centres[:-1]) / 2)

    upper, z = np.arange(8) < 4, 800 * s
    sigma = "depth", np.where(upper, 2 * s, np.nan), {"standard_name": "ocean_sigma_coordinate"}
    terms = {
        "standard_name": "ocean_sigma_z_coordinate",
        "formula_terms": "sigma: sig depth: H depth_c: DC zlev: zlev",
    }
    parts = {"sig": sigma, "zlev": ("depth", np.where(upper, np.nan, z)), "DC": 400.0}
    heights = computed(full.assign(parts).assign_coords(depth=("depth", z, terms)))[0]
    np.testing.assert_allclose(heights.interface_height[0, :, 0, 0], -100 * np.arange(9), atol=1e-9)
