"""Velocity with each model's own distances and Coriolis parameter."""

import json

import gsw
import numpy as np
import pytest
import xarray as xr
from flows import EARTH, GRAVITY, flow_of, uniform_sea
from folders import writable_copy
from grids import EAST, NORTH
from oceans import METRES, computed
from writers.mitgcm import write_mds

import pyeos

NY, NX, DY, DX = 8, 12, 4e3, 5e3
Y, X = DY * (np.arange(NY)[:, None] + 0.5), DX * (np.arange(NX) + 0.5)
SLOPE = 2e-6 - 3e-6j  # The surface's rise along x, and along y
TILTED = SLOPE.real * X + SLOPE.imag * Y
WAVE_NUMBER = 2 * np.pi / (NX * DX)
WAVY = 0.1 * np.sin(WAVE_NUMBER * X + 1) + 0 * Y
# This is the centred difference of the wave, with its ends joined.
SLOPE_OF_WAVE = 0.1 * np.cos(WAVE_NUMBER * X + 1) * np.sin(WAVE_NUMBER * DX) / DX + 0 * Y
CORIOLIS = {"standard_name": "coriolis_parameter", "units": "s-1"}
F = -1e-4 + 2e-11 * Y + 0 * X


def balancing(slope, f):
    return 1j * GRAVITY * slope / f + 0 * TILTED


def plain_plane():
    axes = {"x": ("x", X / 1000, {"units": "km"}), "y": ("y", Y[:, 0], METRES)}
    return uniform_sea(TILTED, ("y", "x"), **axes).assign(f=(("y", "x"), F.copy(), CORIOLIS))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data,
        lambda data: data.transpose("x", "lev", "y", ...),
        lambda data: data.isel(y=slice(None, None, -1)),
        lambda data: data.isel(x=[0, 1, 3, 5, 6, 8]),
    ],
)
def test_a_plain_plane_goes_by_its_axes(change):
    data = change(plain_plane())
    result = computed(data, variables="geostrophic_velocity", levels=[50], gravity=GRAVITY)[0]
    flow = (result.u_geostrophic + 1j * result.v_geostrophic).isel(pressure=0)
    np.testing.assert_allclose(flow, 1j * GRAVITY * SLOPE / data.f, rtol=1e-7)
    assert result.one_sided_differences.sum() == 2 * (data.sizes["x"] + data.sizes["y"])
    assert result.v_geostrophic.long_name == "geostrophic velocity along y"
    assert "standard_name" not in result.u_geostrophic.attrs


def test_the_user_may_give_the_coriolis_parameter():
    data = plain_plane().assign(other=(("y", "x"), 2 * F))
    for coriolis, f in ((-7e-5, -7e-5), ("-7e-5", -7e-5), ("other", 2 * F)):
        flow = flow_of(data, coriolis=coriolis)[0]
        np.testing.assert_allclose(flow, balancing(SLOPE, f), rtol=1e-7)
    for coriolis, words in ((0, "too small"), (np.nan, "too small"), (45, "1/s"), ("g", "'g'")):
        with pytest.raises(pyeos.InputError, match=words):
            flow_of(data, coriolis=coriolis)


def test_a_plane_may_have_one_latitude():
    data = plain_plane().drop_vars("f").assign_coords(lat=((), 50.0, NORTH))
    np.testing.assert_allclose(flow_of(data)[0], balancing(SLOPE, gsw.f(50)), rtol=1e-7)


def test_the_equator_of_a_beta_plane_has_no_velocity():
    data = plain_plane()
    data.f[:] = 1e-9 * (Y - 16e3)
    np.testing.assert_array_equal(np.isnan(flow_of(data)[0]), abs(data.f) < gsw.f(3))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: data.drop_vars("f"), "Coriolis parameter is not known.*--coriolis"),
        (lambda data: data.assign(f=((), 0.0, CORIOLIS)), "too small"),
        (lambda data: data.assign(f=((), 8.6, CORIOLIS)), "give it in 1/s"),
        (lambda data: data.rename(x="a", y="b"), "no x and y"),
        (lambda data: data.assign_coords(x=X), "no x and y"),
    ],
)
def test_nothing_is_guessed_of_a_plane(change, words):
    with pytest.raises(pyeos.InputError, match=words):
        flow_of(change(plain_plane()))


def write_mitgcm(folder, surface, parm01="", parm04="", packages=None, **grid):
    water = np.ones((2, *surface.shape))
    write_mds(folder, "state", {"THETA": 10 * water, "SALT": 35 * water}, step=1)
    write_mds(folder, "surface", {"ETAN": surface}, step=1)
    for name, values in (grid | {"hFacC": water}).items():
        write_mds(folder, name, {name: values + 0 * surface})
    parm04 = parm04 or f"usingCartesianGrid=.TRUE., delX={NX}*{DX}, delY={NY}*{DY},"
    (folder / "data").write_text(
        f" &PARM01\n eosType='TEOS10', {parm01}\n &\n &PARM04\n delR=100.,200., {parm04}\n &\n"
    )
    if packages is not None:
        (folder / "data.pkg").write_text(f" &PACKAGES\n {packages}\n &\n")
    return folder


@pytest.mark.parametrize(
    ("parm01", "parm04", "f"),
    [
        ("", "", 1e-4 + 1e-11 * Y),
        ("f0=-7.E-5, beta=0.,", "", -7e-5),
        ("f0=5.E-5, selectCoriMap=0,", "", 5e-5),
        (
            "beta=2.E-11,",
            f"usingCartesianGrid=.TRUE., dxSpacing={DX}, dySpacing={DY}, ygOrigin=1.E6,",
            1e-4 + 2e-11 * (Y + 1e6),
        ),
        ("", "usingCartesianGrid=.TRUE., delXFile='dx', delYFile='dy',", 1e-4 + 1e-11 * Y),
    ],
)
def test_mitgcm_has_its_own_beta_plane(tmp_path, parm01, parm04, f):
    grid = {"XC": X, "YC": Y} if "File" in parm04 else {}
    flow, _ = flow_of(write_mitgcm(tmp_path, TILTED, parm01, parm04, **grid))
    np.testing.assert_allclose(flow, balancing(SLOPE, f), rtol=1e-7)


@pytest.mark.parametrize(
    ("parm01", "parm04", "words"),
    [
        ("selectCoriMap=3,", "", "only from fCori"),
        ("useCoriolis=.FALSE.,", "", "no geostrophic flow"),
        ("f0=0., beta=0.,", "", "too small"),
        ("", "usingCylindricalGrid=.TRUE.,", "cylindrical"),
        ("", "usingCartesianGrid=.TRUE., delXFile='dx',", "add the run's XC and YC"),
    ],
)
def test_mitgcm_is_refused_without_f_or_distances(tmp_path, parm01, parm04, words):
    with pytest.raises(pyeos.InputError, match=words):
        flow_of(write_mitgcm(tmp_path, TILTED, parm01, parm04))


@pytest.mark.parametrize(
    ("packages", "is_joined"), [("", True), ("useOBCS=T,", False), (None, False)]
)
def test_mitgcms_sides_are_joined_only_if_they_are_known_not_to_be_open(
    tmp_path, packages, is_joined
):
    flow, one_sided = flow_of(write_mitgcm(tmp_path, WAVY, "beta=0.,", packages=packages))
    assert (one_sided == 0).sum() == (NY * NX if is_joined else (NY - 2) * (NX - 2))
    is_centred = one_sided == 0
    expected = balancing(SLOPE_OF_WAVE, 1e-4)
    np.testing.assert_allclose(flow[is_centred], expected[is_centred], atol=1e-8)


def test_mitgcm_may_be_a_periodic_sector_of_another_planet(tmp_path):
    lon, lat, radius, period = 2.0 * np.arange(NX), 30 + np.arange(NY)[:, None], 2e6, 4e4
    parm04 = f"usingSphericalPolarGrid=.TRUE., rSphere={radius},"
    write_mitgcm(tmp_path, WAVY, f"rotationPeriod={period},", parm04, "", XC=lon, YC=lat)
    dx = radius * np.radians(2) * np.cos(np.radians(lat))
    expected = balancing(SLOPE_OF_WAVE * DX / dx, 4 * np.pi / period * np.sin(np.radians(lat)))
    flow, one_sided = flow_of(tmp_path)
    assert (one_sided[1:-1] == 0).all()
    np.testing.assert_allclose(flow.imag, expected.imag, atol=1e-3 * abs(expected).max())


def test_the_facets_of_a_cartesian_llc_grid_meet_as_data_exch2_says(output, tmp_path):
    # The four long facets are the walls of a box, and the third is its lid. The last two lie on
    # their sides, with x pointing down. A surface that is linear in space is linear on each.
    n, step, run = 32, 3e5, output / "mitgcm_llc_subfolders"
    short, long = np.arange(n) + 0.5, np.arange(2 * n) + 0.5
    facets = [  # Each has its corner, its directions of x and y, and its x and y.
        ((0, 0, 0), (1, 0, 0), (0, 0, 1), short, long),
        ((n, 0, 0), (0, 1, 0), (0, 0, 1), short, long),
        ((n, 0, 2 * n), (0, 1, 0), (-1, 0, 0), short, short),
        ((n, n, 2 * n), (0, 0, -1), (-1, 0, 0), long, short),
        ((0, n, 2 * n), (0, 0, -1), (0, -1, 0), long, short),
    ]
    rise = np.array([0.003, -0.005, 0.007])

    def surface(corner, along_x, along_y, x, y):
        """Return the heights on a facet, with a rim of cells that are folded over its edges."""
        x, y = (np.r_[0, each, len(each)] for each in (x, y))
        heights = rise @ corner + (rise @ along_x) * x + (rise @ along_y) * y[:, None]
        inward = 0.5 * rise @ np.cross(along_y, along_x)
        return heights + np.pad(0 * heights[1:-1, 1:-1], 1, constant_values=inward)

    def stacked(values):
        return np.concatenate([each.reshape(-1, n) for each in values])

    with_rims = [surface(*facet) for facet in facets]
    slope = stacked(
        (h[1:-1, 2:] - h[1:-1, :-2] + 1j * (h[2:, 1:-1] - h[:-2, 1:-1])) / (2 * step)
        for h in with_rims
    )
    y = stacked(step * y[:, None] + 0 * x for *_, x, y in facets)
    written_y = np.fromfile(run / "YC.data", ">f4").reshape(-1, n)
    np.testing.assert_array_equal(y[written_y > 0], written_y[written_y > 0])

    parm04 = f"usingCartesianGrid=.TRUE., dxSpacing={step}, dySpacing={step},"
    write_mitgcm(tmp_path, stacked(h[1:-1, 1:-1] for h in with_rims), parm04=parm04)
    (tmp_path / "data.exch2").write_text((run / "data.exch2").read_text())
    flow, one_sided = flow_of(tmp_path)
    assert one_sided.sum() == 4 * n  # The box has no bottom.
    expected = 1j * GRAVITY * slope / (1e-4 + 1e-11 * y)
    np.testing.assert_allclose(flow[one_sided == 0], expected[one_sided == 0], rtol=1e-7)


def write_mom6(folder, surface, parameters, corners=None):
    km = {"units": "kilometers"}
    data = uniform_sea(surface, ("yh", "xh"), xh=("xh", X / 1e3, km), yh=("yh", Y[:, 0] / 1e3, km))
    data.rename(CT="temp", SA="salt", ssh="SSH").to_netcdf(folder / "prog.nc")
    if parameters:
        (folder / "MOM_input").write_text("\n".join([f"NIGLOBAL = {NX}", *parameters.split(", ")]))
    if corners is not None:
        xr.Dataset({"Coriolis": (("yq", "xq"), corners)}).to_netcdf(folder / "ocean_static.nc")
    return folder


def test_mom6_has_its_own_beta_plane_and_is_periodic_by_default(tmp_path):
    parameters = 'ROTATION = "betaplane", F_0 = 8e-5, BETA = 2e-11, BETA_LAT_REF = 100'
    flow, one_sided = flow_of(write_mom6(tmp_path, WAVY, parameters))
    expected = balancing(SLOPE_OF_WAVE, 8e-5 + 2e-11 * (Y - 1e5))
    np.testing.assert_allclose(flow, expected, atol=1e-8)
    assert one_sided.sum() == 2 * NX


@pytest.mark.parametrize("first", [0, 1], ids=["symmetric", "not symmetric"])
def test_mom6_has_f_at_the_corners(tmp_path, first):
    corners = 1e-4 + 1e-9 * DY * np.arange(first, NY + 1)[:, None] + np.zeros(NX + 1 - first)
    flow, _ = flow_of(write_mom6(tmp_path, TILTED, "", corners))
    np.testing.assert_allclose(flow, balancing(SLOPE, 1e-4 + 1e-9 * Y), rtol=1e-7)


def test_mom6s_parameters_give_the_f_that_it_wrote(output, tmp_path):
    folder = writable_copy(output / "mom6_isopycnal", tmp_path / "run")
    expected, _ = flow_of(folder)
    geometry = xr.load_dataset(folder / "ocean_geometry.nc")
    geometry.drop_vars("f").to_netcdf(folder / "ocean_geometry.nc")
    np.testing.assert_allclose(flow_of(folder)[0], expected, rtol=1e-12)


def test_veros_has_its_widths_and_may_be_periodic():
    settings = {"coord_degree": False, "enable_cyclic_x": True, "nx": NX}
    data = uniform_sea(WAVY, ("yt", "xt")).rename(CT="temp", SA="salt")
    data = data.assign(dxt=("xt", DX + 0 * X), dyt=("yt", np.full(NY, DY)))
    data.attrs = {"veros_version": "1.7", "setup_settings": json.dumps(settings)}
    with pytest.raises(pyeos.InputError, match="add coriolis_t"):
        flow_of(data)
    flow, _ = flow_of(data.assign(coriolis_t=(("yt", "xt"), F)))
    np.testing.assert_allclose(flow, balancing(SLOPE_OF_WAVE, F), atol=1e-8)


def test_a_turned_grid_of_roms_gives_the_flow_along_x_and_y():
    dims, angle = ("eta_rho", "xi_rho"), 0.6
    maps = {"pm": 1 / DX, "pn": 1 / DY, "f": F, "angle": angle, "x_rho": X}
    data = uniform_sea(TILTED, dims).rename(CT="temp", SA="salt", ssh="zeta")
    flow, _ = flow_of(data.assign({name: (dims, x + 0 * TILTED) for name, x in maps.items()}))
    np.testing.assert_allclose(flow, balancing(SLOPE * np.exp(1j * angle), F), rtol=1e-7)


@pytest.mark.parametrize("file", ["roms/roms_his.nc", "croco_linear/croco_his.nc"])
def test_the_surface_of_roms_and_croco_gives_their_flow(output, file):
    model = xr.load_dataset(output / file, decode_times=False)
    zeta = model.zeta.where(model.mask_rho == 1).values.astype(float)
    along_y, along_x = np.gradient(zeta, axis=(1, 2))
    expected = 1j * GRAVITY * (along_x * model.pm.values + 1j * along_y * model.pn.values)
    flow, one_sided = flow_of(output / file, levels=[0])
    is_centred = one_sided == 0
    np.testing.assert_allclose(flow[is_centred], (expected / model.f.values)[is_centred], atol=1e-6)


def test_nemos_gyre_is_a_turned_plane_whatever_its_positions(output):
    mesh = xr.load_dataset(output / "nemo_gyre" / "mesh_mask.nc", decode_times=False).squeeze()
    # The model's longitudes and latitudes are its x and y, in degrees of a meridian.
    x, y = (np.radians(each.values) * 6371229 for each in (mesh.glamt, mesh.gphit))
    data = uniform_sea((SLOPE.real * x + SLOPE.imag * y) / 10, ("y", "x"))
    data = data.rename(CT="toce", SA="soce").merge(mesh[["glamt", "gphit", "e1t", "e2t", "ff_t"]])
    expected = 1j * GRAVITY * SLOPE / 10 / mesh.ff_t.values
    np.testing.assert_allclose(flow_of(data, salinity_kind="absolute")[0], expected, rtol=1e-6)


def test_widths_that_fit_the_positions_leave_nemo_on_the_sphere():
    lon, lat = np.meshgrid(np.arange(NX), 40.0 + np.arange(NY))
    dims, degree = ("y", "x"), np.radians(EARTH)
    data = uniform_sea(TILTED, dims, glamt=(dims, lon, EAST), gphit=(dims, lat, NORTH))
    data = data.assign(e1t=(dims, degree * np.cos(np.radians(lat))), e2t=(dims, degree + 0 * lat))
    result = computed(data, model="nemo", variables="geostrophic_velocity", levels=[50])[0]
    assert result.u_geostrophic.long_name == "eastward geostrophic velocity"


@pytest.mark.parametrize("model_width", [NX, NX + 5])
def test_nemos_channel_is_joined_unless_it_has_been_cut(model_width):
    dims, maps = ("y", "x"), {"e1t": DX, "e2t": DY, "ff_t": F, "glamt": X / 1e3, "gphit": Y / 1e3}
    data = uniform_sea(WAVY, dims).rename(CT="toce", SA="soce")
    data = data.assign({name: (dims, x + 0 * WAVY) for name, x in maps.items()})
    data.attrs = {"Iperio": 1, "Jperio": 0, "DOMAIN_size_global": [model_width, NY]}
    flow, one_sided = flow_of(data, salinity_kind="absolute")
    assert one_sided[1:-1].sum() == (0 if model_width == NX else 2 * (NY - 2))
    np.testing.assert_allclose(flow[:, 1:-1], balancing(SLOPE_OF_WAVE, F)[:, 1:-1], atol=1e-8)
