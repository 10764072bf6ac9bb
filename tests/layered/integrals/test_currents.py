"""Geostrophic velocity, against the thermal wind of a front, and gsw's for a section."""

import gsw
import numpy as np
import pytest
import xarray as xr
from grids import CURVILINEAR, EAST, LAT, LON, NORTH, as_curvilinear, as_mesh, ocean
from oceans import computed

import pyeos

EARTH, FACES = 6371000.0, np.array([0.0, 200, 500, 1000])
FLOW = {"variables": "geostrophic_velocity", "levels": [0, 350], "p_ref": 1000}


def warmth(lon, lat):
    """A front that runs from south-west to north-east, across the date line."""
    return 3 * np.tanh(((lon % 360 - 180) * 0.4 - (lat - 40)) / 3)


def water(lon, lat):
    return 35.0, np.multiply.outer([16, 10, 5], 1 + 0 * lon) + np.multiply.outer(
        [1, 0.5, 0.1], warmth(lon, lat)
    )


def thermal_wind(lon, lat, level):
    """Return u and v from the exact slope of the enthalpy between a level and 1000 dbar."""
    p = np.maximum(FACES, level)[:, None, None]

    def psi(lon, lat):
        sa, ct = water(lon, lat)
        return (gsw.enthalpy(sa, ct, p[1:]) - gsw.enthalpy(sa, ct, p[:-1])).sum(0)

    step, scale = 1e-3, gsw.f(lat) * EARTH * np.radians(2e-3)
    u = -(psi(lon, lat + step) - psi(lon, lat - step)) / scale
    return u, (psi(lon + step, lat) - psi(lon - step, lat)) / (scale * np.cos(np.radians(lat)))


def front(lon, lat):
    sa, ct = water(lon, lat)
    dims, label = ("p", *CURVILINEAR), {"units": "dbar", "bounds": "p_bnds"}
    return xr.Dataset(
        {
            "SA": (dims, sa + 0 * ct),
            "CT": (dims, ct),
            "p_bnds": (("p", "bnds"), np.c_[FACES[:-1], FACES[1:]]),
        },
        {
            "p": ("p", (FACES[1:] + FACES[:-1]) / 2, label),
            "lon": (CURVILINEAR, lon, EAST),
            "lat": (CURVILINEAR, lat, NORTH),
        },
    )


@pytest.mark.parametrize(
    ("angle", "stretch", "jog"), [(0, 0, 0), (35, 0, 0), (120, 0.2, 0), (-90, 0, 0), (0, 0, 0.25)]
)
def test_velocity_converges_to_the_thermal_wind_at_second_order(angle, stretch, jog):
    errors = []
    for n in (21, 41, 81):
        # Every second line is moved by `jog` of a step. Long and short steps then alternate, and on
        # them a centred difference without weights is only of first order.
        line, step = np.linspace(-1, 1, n, retstep=True)
        x, y = np.meshgrid(*[line + jog * step * (np.arange(n) % 2)] * 2)
        # A grid of about 12 degrees square is stretched, sheared, and turned in the complex plane.
        z = 6 * (x + stretch * x**2 + 1j * (y + stretch * x)) * np.exp(1j * np.radians(angle))
        lon, lat = (z.real + 360) % 360 - 180, 40 + z.imag
        result = computed(front(lon, lat), **FLOW)[0]
        found = np.stack([result.u_geostrophic, result.v_geostrophic], 1)
        expected = np.array([thermal_wind(lon, lat, level) for level in FLOW["levels"]])
        is_centred = result.one_sided_differences.values[0] == 0
        assert is_centred.sum() == is_centred[1:-1, 1:-1].sum() == (n - 2) ** 2
        error = abs(found - expected) / abs(expected).max()
        errors.append(error[..., is_centred].max())
        assert error.max() < 3 / n  # One-sided differences are of first order.
    assert errors[-1] < 2e-3
    # Each halving of the spacing divides the error by 4.
    np.testing.assert_allclose(np.divide(errors[:-1], errors[1:]), 4, rtol=0.1)


def level_ocean(levels):
    """A thermocline that is the same everywhere, over a seamount whose side rises 1 in 10."""
    lon, lat = np.linspace(0, 1, 31), np.linspace(40, 41, 31)
    floor = 4000 - 2500 * np.exp(-((lon - 0.5) ** 2 + (lat[:, None] - 40.5) ** 2) / 0.25**2)
    s = -(np.linspace(0, 1, levels + 1) ** 2)
    z = s[:, None, None] * floor
    # Each layer has the mean of 2 + 18 exp(z/600) over its depth.
    ct = 2 + 18 * 600 * np.diff(np.exp(z / 600), axis=0) / np.diff(z, axis=0)
    cells = "k", "lat", "lon"
    return xr.Dataset(
        {
            "SA": (cells, 35 + 0 * ct),
            "CT": (cells, ct),
            "zw": (("w", "lat", "lon"), z, {"units": "m"}),
        },
        {"lat": ("lat", lat, NORTH), "lon": ("lon", lon, EAST)},
    )


@pytest.mark.parametrize("levels", [30, 60])
def test_a_level_ocean_on_steep_layers_is_at_rest_but_for_their_constant_water(levels):
    data, options = level_ocean(levels), FLOW | {"interface_height": "zw", "gravity": 9.81}

    def speed(data):
        result = computed(data, **options)[0]
        return float(np.hypot(result.u_geostrophic, result.v_geostrophic).max())

    # Where a surface cuts a layer of thickness h, dynamic height is off by up to N^2 h^2/8.
    depth = np.array([350.0, 1000])
    h, ct = 2 * np.sqrt(4000 * depth) / levels, 2 + 18 * np.exp(-depth / 600)
    n2 = 9.81 * gsw.alpha(35, ct, depth) * (ct - 2) / 600
    spacing = EARTH * np.radians(1 / 30) * np.cos(np.radians(41))
    assert speed(data) < (n2 * h**2 / 8).sum() / (2 * spacing * gsw.f(40))
    assert speed(data.assign(CT=0 * data.CT + 4)) < 1e-10


def test_velocity_is_centred_away_from_land_and_the_equator_and_goes_round_the_earth():
    lat = np.arange(-10.0, 11, 2)
    data = ocean(lat, LON, times=2)
    result = computed(data, **FLOW)[0]
    sea = data.CT[0, 0].notnull().values
    expected = (
        sea & np.roll(sea, 1, 0) & np.roll(sea, -1, 0) & np.roll(sea, 1, 1) & np.roll(sea, -1, 1)
    )
    expected &= ((abs(lat) >= 3) & (abs(lat) < 10))[:, None]
    assert expected[:, [0, -1]].any()
    np.testing.assert_array_equal(result.one_sided_differences[1, 1] == 0, expected)
    assert result.u_geostrophic[:, :, abs(lat) < 3].isnull().all()


@pytest.mark.parametrize("lon", [LON, LON[:9]])
@pytest.mark.parametrize("name", ["o.nc", "o.zarr"])
def test_velocity_does_not_depend_on_the_blocks(cli, monkeypatch, tmp_path, lon, name):
    data = ocean(LAT, lon)
    options = FLOW | {"variables": "geostrophic_velocity,steric_height", "reference": "mean"}
    expected = computed(data, **options)[0]
    for key in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
        monkeypatch.setattr(f"pyeos._core.tuning.{key}", 7 * 5)  # Five columns of 7 levels
    data.transpose("time", "lon", "lev", ...).to_netcdf(tmp_path / "in.nc")
    flags = ["--levels", "0,350", "--p-ref", "1000", "--reference", "mean", "--json", "--variables"]
    code, out, _ = cli(
        "geopotential",
        tmp_path / "in.nc",
        "-o",
        tmp_path / name,
        *flags,
        options["variables"],
        "--plot",
        tmp_path / "a.png",
    )
    assert (code, f'"wet_columns": {int(data.CT[:, 0].count())},' in out) == (0, True)
    for found in (
        computed(data, **options)[0],
        xr.load_dataset(tmp_path / name, decode_times=False),
    ):
        xr.testing.assert_allclose(
            found.transpose("time", "pressure", "lat", "lon"), expected, rtol=1e-11, atol=1e-16
        )


def test_rows_that_were_folded_in_an_unknown_way_give_no_number():
    lon, lat = np.meshgrid(np.arange(170.0, 200), np.arange(30.0, 40))
    folded = front(lon.reshape(50, 6), lat.reshape(50, 6))
    with pytest.raises(pyeos.InputError, match="no finite value of u_geostrophic"):
        computed(folded, **FLOW)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (as_mesh(as_curvilinear(ocean(LAT, LON))), {}, "unstructured mesh"),
        (ocean(LAT, LON).drop_vars(["lat", "lon"]), {}, "no latitude and longitude"),
        (ocean(LAT, LON), {"p_ref": "bottom"}, "cannot be relative to the floor"),
        (ocean(LAT, LON), {"levels": None}, "give --levels"),
    ],
)
def test_velocity_is_refused_without_a_map_levels_or_p_ref(data, options, words):
    with pytest.raises(pyeos.InputError, match=words):
        pyeos.geopotential_dataset(data, **FLOW | options)


def test_the_velocity_across_a_section_is_that_of_gsw():
    rng = np.random.default_rng(0)
    lon, lat = np.array([170.0, 178, -175, -171, -171]), np.array([-30.0, -33, -34, -40, -41])
    psi, p = rng.uniform(0, 20, (3, 5)), np.array([0.0, 1000, 4000])[:, None] + 0 * lon
    for arguments in (
        (psi, lon, lat),
        (psi, lon, lat, p),
        (psi[1], lon, lat, p[1]),
    ):
        found, expected = (m.geostrophic_velocity(*arguments) for m in (pyeos, gsw))
        np.testing.assert_allclose(found[0], expected[0], rtol=1e-12)
        np.testing.assert_allclose([found[1] % 360, found[2]], [expected[1] % 360, expected[2]])
    across = pyeos.geostrophic_velocity(psi.T, lon, lat, p[:, 0], axis=1)[0]
    np.testing.assert_allclose(across.T, gsw.geostrophic_velocity(psi, lon, lat, p)[0], rtol=1e-12)
    with pytest.raises(ValueError, match="has 3 stations"):
        pyeos.geostrophic_velocity(psi, lon, lat, axis=1)


@pytest.mark.parametrize("dims", [("station", "pressure"), ("pressure", "station")])
def test_a_square_section_goes_by_the_names_of_its_dimensions(dims):
    psi = np.random.default_rng(0).uniform(0, 20, (3, 3))
    lon, lat, p = np.array([[10.0, 11, 13], [30, 31, 31], [0, 1000, 4000]])
    expected = gsw.geostrophic_velocity(psi, lon, lat, p[:, None] + 0 * lon)[0]
    coords = {"lon": ("station", lon), "lat": ("station", lat), "pressure": p}
    section = xr.DataArray(psi, coords, ("pressure", "station")).transpose(*dims)
    found = pyeos.geostrophic_velocity(section, section.lon, section.lat, section.pressure)[0]
    np.testing.assert_allclose(found if dims[0] == "pressure" else found.T, expected, rtol=1e-12)
