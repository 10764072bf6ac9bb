"""Linear layers against a fine quadrature with gsw, and the warning about steep uniform layers."""

from itertools import pairwise

import gsw
import numpy as np
import pytest
import xarray as xr
from casts import cast_on_depth
from grids import EAST, NORTH
from oceans import G, computed, hydrostatic, ocean, options_of

import pyeos

LINEAR = {"reconstruction": "linear"}
NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)
STANDARD_G, SSO = 9.7963, 35.16504
ANOMALIES = "dynamic_height", "thermosteric_height", "halosteric_height"
STEEP = "neither level nor isopycnal"


def changes(h, means):
    """Return the change across each layer, by fitting a cubic to the tracer's running integral."""
    result, kept = np.zeros(len(h)), np.flatnonzero(h > 2e-3)
    h, q = h[kept], means[kept]
    faces, content = np.r_[0, h.cumsum()], np.r_[0, (h * (q - q[0])).cumsum()]
    for k in range(len(h)):
        j = min(max(k, 1), len(h) - 2)  # The middle one of the three layers
        parabola = np.polynomial.Polynomial.fit(
            faces[j - 1 : j + 3], content[j - 1 : j + 3], 3
        ).deriv()
        steps = np.diff(q[j - 1 : j + 2])
        limits = 2 * steps
        if k != j:  # At an end, the farther step limits the gradient.
            limits[int(k < j)] *= 2 * h[k] / (h[j] + h[2 * j - k])
        candidates = np.r_[parabola(faces[k + 1]) - parabola(faces[k]), limits]
        if abs(np.sign(candidates).sum()) == 3:
            result[kept[k]] = candidates[abs(candidates).argmin()]
    return result


def quadrature(function, breaks):
    """Return the integral over pressure, in Pa, of a function that is smooth between breaks."""
    pieces = ((a, b) for a, b in pairwise(breaks) if b > a)
    return sum(5e3 * (b - a) * WEIGHTS @ function((a + b + (b - a) * NODES) / 2) for a, b in pieces)


class Column:
    """One column of linear layers, between the pressures `p`."""

    def __init__(self, h, sa, ct, p):
        self.p, self.means = np.array(p), (sa, ct)
        self.changes = changes(h, sa), changes(h, ct)

    def water(self, p):
        k = np.searchsorted(self.p[1:], p)
        x = (p - self.p[k]) / (self.p[k + 1] - self.p[k]) - 0.5
        return [
            mean[k] + x * change[k] for mean, change in zip(self.means, self.changes, strict=True)
        ]

    def rise(self, top, bottom):
        return quadrature(lambda p: gsw.specvol(*self.water(p), p), self.p.clip(top, bottom))

    def weigh(self, z):
        """Move the interfaces to the pressures at which they have the heights z."""
        for k in range(len(z) - 1):
            self.p[k + 1 :] = self.p[k] + z[k] - z[k + 1]
            for _ in range(7 if z[k] > z[k + 1] else 0):
                share = G * (z[k] - z[k + 1]) / self.rise(*self.p[k : k + 2])
                self.p[k + 1 :] = self.p[k] + share * (self.p[k + 1] - self.p[k])
        return self

    def pressure_at(self, drop):
        """Return the pressure at which geopotential is lower than at the top by `drop`."""
        p = self.p[0] + drop / G
        for _ in range(5):
            p = min(p + (drop - self.rise(self.p[0], p)) * 0.103, self.p[-1])
        return p

    def anomaly(self, name, top, bottom, reference=None):
        def integrand(p):
            sa, ct = self.water(p)
            sa_ref, ct_ref = reference.water(p) if reference else (SSO, 0)
            sa, ct = sa_ref if "thermo" in name else sa, ct_ref if "halo" in name else ct
            return gsw.specvol(sa, ct, p) - gsw.specvol(sa_ref, ct_ref, p)

        breaks = np.sort(np.r_[self.p, (reference or self).p]).clip(*sorted([top, bottom]))
        scale = 1 if name == "dynamic_height" else STANDARD_G
        return np.sign(bottom - top) * quadrature(integrand, breaks) / scale


def true_column(true, coordinate, time, j, i):
    """Return a column of the seeded ocean, with its interfaces' heights and its layers' sizes."""
    sa, ct, z, p = (x[:, time, j, i] for x in true[:4])
    sa, ct, z, p = (x[~np.isnan(x)] for x in (sa, ct, z, p))
    if coordinate == "mass":
        column = Column(h := np.diff(p), sa, ct, p)
        return column, z[0] - np.array([column.rise(p[0], x) for x in p]) / G, h
    return Column(h := -np.diff(z), sa, ct, p).weigh(z), z, h


def seeded(coordinate, **options):
    data, true = ocean(coordinate, np.random.default_rng(3))
    return data, true, options_of(coordinate) | LINEAR | options


PLACES = [(2, 0, 1), (1, 2, 3), (2, 3, 2)]  # The first has a vanished layer, and the others a load.
COORDINATES = ["partial_cells", "sigma", "isopycnal", "mass"]
# The quadrature's error is of fourth order, and these layers span up to 10 K [m2/s2].
TOLERANCE = 1e-4


def at(result, name, time, j, i):
    values = result[name].isel(time=time, lat=j, lon=i).values
    return values[~np.isnan(values)] if values.ndim else values


@pytest.mark.parametrize("coordinate", COORDINATES)
def test_interfaces_have_the_pressures_and_heights_of_linear_water(coordinate):
    data, true, options = seeded(coordinate)
    result, constant = computed(data, **options)[0], computed(data, **options_of(coordinate))[0]
    del options["variables"]
    state = pyeos.open_dataset(data, **options)
    for place in PLACES:
        column, z, _ = true_column(true, coordinate, *place)
        for found in (result, state):
            np.testing.assert_allclose(
                at(found, "interface_pressure", *place), column.p, atol=1e-5, rtol=0
            )
            np.testing.assert_allclose(at(found, "interface_height", *place), z, atol=1e-5, rtol=0)
        assert abs(at(result, "bottom_pressure", *place) - column.p[-1]) < 1e-5
    assert abs(result.dynamic_height - constant.dynamic_height).max() > 100 * TOLERANCE


@pytest.mark.parametrize("coordinate", COORDINATES)
@pytest.mark.parametrize("reference", ["standard", "first"])
@pytest.mark.parametrize("end", [{}, {"p_ref": 120}, {"depth_range": (30, 400)}], ids=str)
def test_anomalies_are_those_of_linear_water(coordinate, reference, end):
    data, true, options = seeded(coordinate, reference=reference, variables=ANOMALIES, **end)
    levels = [10, 55, 100]
    whole, top = computed(data, **options)[0], computed(data, surface=True, **options)[0]
    on_levels = computed(data, levels=levels, **options)[0]
    for time, j, i in PLACES:
        column, z, h = true_column(true, coordinate, time, j, i)
        baseline = None
        if reference == "first":
            first, _, first_h = true_column(true, coordinate, 0, j, i)
            if coordinate in (
                "isopycnal",
                "mass",
            ):  # Moving layers keep their shares of the column.
                faces, first_faces = (np.r_[0, x.cumsum()] / x.sum() for x in (h, first_h))
                baseline = Column(first_h, *first.means, np.interp(first_faces, faces, column.p))
            else:
                baseline = Column(h, *first.means, column.p)
        upper, lower = -np.inf, end.get("p_ref", column.p[-1])
        if "depth_range" in end:
            upper, lower = (column.pressure_at(G * (z[0] + depth)) for depth in end["depth_range"])
        for result, pressures in ((whole, column.p), (top, column.p[0]), (on_levels, levels)):
            pressures = np.clip(pressures, upper, lower if "depth_range" in end else np.inf)
            for name in ANOMALIES:
                expected = [column.anomaly(name, p, lower, baseline) for p in np.ravel(pressures)]
                tolerance = TOLERANCE / (1 if name == "dynamic_height" else STANDARD_G)
                found = np.ravel(at(result, name, time, j, i))
                np.testing.assert_allclose(found, expected, atol=tolerance, rtol=0)


@pytest.mark.parametrize("coordinate", COORDINATES)
def test_pressure_surfaces_have_the_geopotential_of_linear_water(coordinate):
    data, true, options = seeded(coordinate, variables="geopotential", levels=[10, 55, 100])
    result = computed(data, **options)[0]
    for place in PLACES:
        column, z, _ = true_column(true, coordinate, *place)
        expected = [G * z[0] - column.rise(column.p[0], p) for p in options["levels"]]
        np.testing.assert_allclose(
            at(result, "geopotential", *place), expected, atol=TOLERANCE, rtol=0
        )


@pytest.mark.parametrize("coordinate", COORDINATES)
@pytest.mark.parametrize("where", [{}, {"surface": True}, {"levels": [55], "p_ref": 120}], ids=str)
def test_a_state_that_equals_its_baseline_has_no_change(coordinate, where):
    data, _, options = seeded(coordinate, reference="first", variables=ANOMALIES, **where)
    first = computed(data, **options)[0].isel(time=0)
    for name in ANOMALIES:
        assert abs(first[name]).max() == 0


def one_column(faces, ct, sa=35.0):
    """Return layers between pressures, which makes the exact integral easy."""
    faces = np.array(faces, float)
    label = {"units": "dbar", "bounds": "p_bnds"}
    return xr.Dataset(
        {
            "SA": ("p", sa + 0 * np.array(ct)),
            "CT": ("p", np.array(ct, float)),
            "p_bnds": (("p", "bnds"), np.c_[faces[:-1], faces[1:]]),
        },
        {"p": ("p", (faces[1:] + faces[:-1]) / 2, label)},
    )


def test_a_linear_profile_is_recovered_in_uneven_layers_and_at_both_ends(eos):
    faces, levels = np.array([0, 300, 310, 700, 750, 2000]), [0, 100, 305, 500, 1500]
    middles = (faces[1:] + faces[:-1]) / 2
    data = one_column(faces, 12 - middles / 200, 34 + middles / 2000)
    result = computed(data, levels=levels, p_ref=1900, eos=eos.name, **LINEAR)[0]

    def anomaly(p):
        return eos.specvol(34 + p / 2000, 12 - p / 200, p) - eos.specvol(SSO, 0, p)

    expected = [quadrature(anomaly, [level, 1900]) for level in levels]
    np.testing.assert_allclose(result.dynamic_height, expected, atol=TOLERANCE, rtol=0)


@pytest.mark.parametrize(
    "ct", [[20, 5, 5, 5], [20, 20, 5, 5], [20, 20, 20, 5], [9, 5, 8, 4], [20, 5]], ids=str
)
def test_steps_and_extremes_get_no_slope(ct):
    data, options = (
        one_column([0, 100, 400, 500, 900][: len(ct) + 1], ct),
        {"levels": [30, 250, 380]},
    )
    linear, constant = computed(data, **options, **LINEAR)[0], computed(data, **options)[0]
    xr.testing.assert_allclose(linear, constant, atol=1e-8, rtol=0)


def test_salinity_stays_positive_at_the_top_of_a_river_plume():
    data = one_column([0, 10, 20, 30], [10, 10, 10], np.array([1.0, 18, 33]))
    result = computed(data, levels=[0], p_ref=5, variables="dynamic_height", **LINEAR)[0]
    expected = quadrature(lambda p: gsw.specvol(p / 5, 10, p) - gsw.specvol(SSO, 0, p), [0, 5])
    assert abs(result.dynamic_height.item() - expected) < TOLERANCE


@pytest.mark.parametrize("coordinate", ["masked", "mass", "pressure_layers"])
@pytest.mark.parametrize("more", [{}, {"p_ref": 50}, {"reference": "first", "p_ref": 50}], ids=str)
@pytest.mark.parametrize("levels", [None, [0, 2, 50, 500, 1000, 2900, 4000]], ids=str)
def test_gaps_spoil_just_what_they_spoil_in_uniform_layers(coordinate, more, levels):
    where = {"levels": levels, "variables": ("geopotential", *ANOMALIES)} if levels else {}
    data, _, options = seeded(coordinate, **more, **where)
    whole = computed(data, **options)[0]
    data.CT[0, 4, 0, 1] = data.CT[1, 0, 0, 1] = data.CT[2, 6, 0, 1] = np.nan
    result = computed(data, **options)[0]
    constant = computed(data, **options | {"reconstruction": "constant"})[0]
    xr.testing.assert_equal(result.isnull(), constant.isnull())
    xr.testing.assert_equal(result.dynamic_height[:, :, 1:], whole.dynamic_height[:, :, 1:])


def test_water_under_an_ice_shelf_starts_at_its_first_wet_layer():
    data, true, options = seeded("bounds", levels=[150, 500], p_ref=1000)
    data = data.drop_vars(["ssh", "pso"])
    data.SA[:, :3, 0, 1] = data.CT[:, :3, 0, 1] = np.nan
    result = computed(data, **options | {"variables": "dynamic_height"})[0]
    sa, ct, z = (x[3:, 0, 0, 1] for x in true[:3])
    load = hydrostatic(sa[:1], ct[:1], [0, -z[0]])[1]  # The ice displaces the first layer's mean.
    column = Column(-np.diff(z), sa, ct, load + 0 * z).weigh(z)
    expected = [column.anomaly("dynamic_height", p, 1000) for p in options["levels"]]
    np.testing.assert_allclose(
        at(result, "dynamic_height", 0, 0, 1), expected, atol=TOLERANCE, rtol=0
    )


@pytest.mark.parametrize("coordinate", COORDINATES)
@pytest.mark.parametrize("where", [{}, {"levels": [55, 300], "p_ref": 120}], ids=str)
def test_the_bits_do_not_depend_on_the_blocks(monkeypatch, coordinate, where):
    data, _, options = seeded(coordinate, reference="mean", variables=("geopotential", *ANOMALIES))
    data.CT[1, 3, 0, 1] = np.nan
    expected = computed(data, **options, **where)[0]
    monkeypatch.setattr("pyeos._core.tuning.LAZY_BLOCK_CELLS", 7 * 3)
    xr.testing.assert_equal(computed(data, **options, **where)[0], expected)


def test_the_reconstruction_is_among_the_assumptions_or_is_said_to_change_nothing():
    data, _, options = seeded("sigma")
    assert "linear within each layer" in str(computed(data, **options)[0].attrs)
    data, _, options = seeded("points")
    result, warnings = computed(data, **options)
    assert "not used: --reconstruction linear" in warnings
    xr.testing.assert_equal(result, computed(data, **options_of("points"))[0])


def test_samples_that_lie_in_no_column_are_said_to_have_no_layers():
    mooring = xr.Dataset(
        {"SA": ("time", [35.0]), "CT": ("time", [9.0]), "p": ((), 10.0, {"units": "dbar"})}
    )
    with pytest.warns(UserWarning, match="not used: --reconstruction linear"):
        assert "interface_height" not in pyeos.open_dataset(mooring, **LINEAR)


def test_a_cast_has_its_first_sample_up_to_the_surface():
    data = cast_on_depth(np.array([8.0, 20, 50, 100, 200]))
    result, state = computed(data, p_ref=0, **LINEAR)[0], pyeos.open_dataset(data)
    sa, ct, top = state.SA.values[0], state.CT.values[0], result.interface_pressure.values[0]
    expected = quadrature(lambda p: gsw.specvol(SSO, 0, p) - gsw.specvol(sa, ct, p), [0, top])
    assert abs(result.dynamic_height[0] - expected) < 1e-8


FLOW = {
    "variables": "geostrophic_velocity", "levels": [0, 350], "p_ref": 1000, "gravity": 9.81,
    "interface_height": "zw",
}  # fmt: skip


def seamount(layer_count, layers="terrain"):
    """Return a level thermocline as layer means, over a seamount whose side rises 1 in 10."""
    lon, lat = np.linspace(0, 1, 31), np.linspace(40, 41, 31)
    floor = 4000 - 2500 * np.exp(-((lon - 0.5) ** 2 + (lat[:, None] - 40.5) ** 2) / 0.25**2)
    s = -(np.linspace(0, 1, layer_count + 1) ** 2)[:, None, None]
    z = np.maximum(4000 * s, -floor) if layers == "level" else s * floor
    with np.errstate(invalid="ignore"):  # Level layers vanish under the floor.
        ct = 2 + 18 * 600 * np.diff(np.exp(z / 600), axis=0) / np.diff(z, axis=0)
    if layers == "isopycnal":
        ct = ct[:, :1, :1] + 0 * ct
    cells = "k", "lat", "lon"
    return xr.Dataset(
        {
            "SA": (cells, 35 + 0 * ct),
            "CT": (cells, ct),
            "zw": (("w", *cells[1:]), z, {"units": "m"}),
        },
        {"lat": ("lat", lat, NORTH), "lon": ("lon", lon, EAST)},
    )


def false_flow(data, **options):
    result, warnings = computed(data, **FLOW | options)
    return float(np.hypot(result.u_geostrophic, result.v_geostrophic).max()), warnings


@pytest.mark.parametrize("layer_count", [15, 30, 60])
def test_linear_layers_cut_the_false_flow_over_a_seamount_to_a_tenth(layer_count):
    data = seamount(layer_count)
    (constant, warning), (linear, no_warning) = false_flow(data), false_flow(data, **LINEAR)
    assert linear < constant / 10
    assert STEEP in warning
    assert STEEP not in no_warning


def test_the_warning_gives_the_size_of_the_error():
    data, options = seamount(30), FLOW | {"variables": "dynamic_height"}
    result, warning = computed(data, **options)
    stated = float(warning.split("off by up to about ")[1].split()[0])
    spread = (result.max(["lat", "lon"]) - result.min(["lat", "lon"])).dynamic_height.max()
    assert 0.5 < stated / spread < 2
    assert "affects dynamic_height. Pass --reconstruction linear" in warning


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (seamount(30, "level"), {"levels": [0, 350, 2000]}),
        (seamount(30, "isopycnal"), {}),
        (seamount(200), {}),
        (seamount(30), {"levels": None, "variables": "dynamic_height"}),
    ],
    ids=["level", "isopycnal", "thin", "not on levels"],
)
def test_other_layers_draw_no_warning(data, options):
    assert STEEP not in computed(data, **FLOW | options)[1]


@pytest.mark.parametrize(
    ("run", "is_steep"),
    [
        ("roms", True), ("croco_linear", True), ("mom6_isopycnal", False), ("mom6_teos10", False),
        ("mitgcm_cube_rstar", False), ("fesom_cavities", False), ("mpas", False),
    ],
)  # fmt: skip
def test_only_steep_layers_of_real_runs_draw_the_warning(shared, run, is_steep):
    _, warnings = computed(shared / "model_output" / run, levels=[100, 700], p_ref=1000)
    assert (STEEP in warnings) == is_steep
