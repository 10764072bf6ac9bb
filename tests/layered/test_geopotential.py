"""pyeos geopotential, and pyeos.geopotential_dataset."""

import dask
import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from oceans import hydrostatic
from samples import assert_same_bits

import pyeos
from pyeos._core import tuning

RUN = runs.cf().drop_vars(["rho", "p"])
NAMES = [
    "geopotential",
    "interface_pressure",
    "interface_height",
    "dynamic_height",
    "steric_height",
    "montgomery_potential",
]
FACES = np.r_[0, np.geomspace(12, 1900, 8).cumsum()]


def deep_column(run):
    """Return the index of a column that is wet down to the last level."""
    j, i = np.argwhere(run.CT[0, -1].notnull().values)[0]
    return {"time": 0, "lat": j, "lon": i}


@pytest.mark.parametrize(
    ("extra", "options"),
    [
        ({"depth_bnds": (("depth", "nv"), np.c_[FACES[:-1], FACES[1:]])}, {}),
        ({"thkcello": ("depth", np.diff(FACES))}, {}),
        ({"dz": ("depth", np.diff(FACES) * 100, {"units": "cm"})}, {"thickness": "dz"}),
        ({"zw": ("face", -FACES)}, {"interface_height": "zw"}),
    ],
    ids=["bounds", "thickness", "centimetres", "heights"],
)
def test_layers_of_given_heights_are_hydrostatic(extra, options):
    at = deep_column(RUN)
    column = pyeos.geopotential_dataset(RUN.assign(extra), gravity=9.81, **options).isel(at)
    expected = hydrostatic(RUN.SA.isel(at).values, RUN.CT.isel(at).values, FACES, gravity=9.81)
    np.testing.assert_allclose(column.interface_pressure, expected, rtol=0, atol=1e-8)
    np.testing.assert_allclose(column.interface_height, -FACES, rtol=0, atol=1e-11)
    np.testing.assert_allclose(column.geopotential, -9.81 * FACES, rtol=0, atol=1e-10)


def test_the_standard_ocean_on_levels_has_gsws_pressures():
    run = RUN.assign(SA=RUN.SA.copy(data=0 * RUN.SA + 35.16504), CT=RUN.CT.copy(data=0 * RUN.CT))
    column = pyeos.geopotential_dataset(run).isel(deep_column(run))
    z = run.depth.values
    faces = np.r_[0, (z[1:] + z[:-1]) / 2, 1.5 * z[-1] - 0.5 * z[-2]]
    np.testing.assert_allclose(column.interface_height, -faces, rtol=0, atol=1e-11)
    np.testing.assert_allclose(
        column.interface_pressure, gsw.p_from_z(-faces, column.lat.item()), rtol=0, atol=1e-8
    )
    assert not column.dynamic_height.any()


def test_layers_of_mass_give_all_six_results_as_the_column_functions_do():
    mass = np.diff(FACES) * 1030
    # The floor is a little above the layers' nominal depth, to show that heights start from it.
    floor = 0.995 * xr.DataArray(FACES[RUN.CT[0].count("depth").values], dims=("lat", "lon"))
    run = RUN.assign(masscello=("depth", mass), h=floor)
    result = pyeos.geopotential_dataset(
        run, eos=48, gravity=9.8, floor_depth="h", p_ref=100, layers="mass"
    )
    eos, layers = pyeos.EOS(48), (RUN.SA.values, RUN.CT.values, FACES * 1030 * 9.8e-4)
    phi = eos.geopotential(*layers, bottom=-9.8 * floor.values, axis=1)
    expected = [
        phi,
        0 * phi + layers[2][:, None, None],
        phi / 9.8,
        eos.dynamic_height(*layers, p_ref=100, axis=1),
        eos.steric_height(*layers, p_ref=100, axis=1),
        eos.montgomery_potential(*layers, bottom=-9.8 * floor.values, axis=1),
    ]
    assert list(result.data_vars) == NAMES
    for name, values in zip(NAMES, expected, strict=True):
        np.testing.assert_allclose(result[name], values, rtol=0, atol=1e-10, err_msg=name)


@pytest.mark.parametrize(
    "extra",
    [
        {"thkcello": ("depth", np.diff(FACES))},
        {"depth_bnds": (("depth", "nv"), np.c_[FACES[:-1], FACES[1:]])},
    ],
)
def test_an_ice_shelf_floats(extra):
    at = deep_column(RUN)
    run = RUN.where(RUN.depth > RUN.depth[3]).assign(extra)
    column = pyeos.geopotential_dataset(run, gravity=9.81).isel(at)
    # The ice displaces water like that of the first wet layer, which is number 4.
    sa, ct = (run[name].isel(at).values[[4, 4, 5, 6, 7]] for name in ("SA", "CT"))
    expected = hydrostatic(sa, ct, np.r_[0, FACES[4:]], gravity=9.81)[1:]
    np.testing.assert_allclose(
        column.interface_pressure, np.r_[[np.nan] * 4, expected], rtol=0, atol=1e-8
    )
    np.testing.assert_allclose(column.interface_height[4:], -FACES[4:], rtol=0, atol=1e-11)
    loaded = run.assign(ice=(("lat", "lon"), np.full((6, 10), 2e6), {"units": "Pa"}))
    column = pyeos.geopotential_dataset(loaded, surface_pressure="ice").isel(at)
    assert column.interface_pressure[4] == 200  # The load of 2e6 Pa, in dbar


def test_potential_temperature_and_practical_salinity_are_converted():
    expected = pyeos.geopotential_dataset(RUN)
    sp = gsw.SP_from_SA(
        RUN.SA.values, RUN.depth.values[:, None, None], RUN.lon.values, RUN.lat.values[:, None]
    )
    run = xr.Dataset(
        {
            "so": (RUN.SA.dims, sp),
            "thetao": (RUN.SA.dims, gsw.pt_from_CT(RUN.SA.values, RUN.CT.values)),
        },
        RUN.coords,
    )
    found = pyeos.geopotential_dataset(run)
    np.testing.assert_allclose(found.steric_height, expected.steric_height, rtol=0, atol=5e-3)
    assert "so to SA with gsw.SA_from_SP; thetao to CT with CT_from_pt" in found.history


@pytest.mark.slow
def test_order_blocks_and_laziness_change_nothing(cli, tmp_path, monkeypatch):
    expected = pyeos.geopotential_dataset(RUN).load()
    for name in ("LAZY_BLOCK_CELLS", "WRITE_BLOCK_CELLS"):
        monkeypatch.setattr(tuning, name, 50)
    turned = RUN.transpose("lon", "depth", "time", "lat").isel(depth=slice(None, None, -1))
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("it is not lazy")):
        lazy = pyeos.geopotential_dataset(turned.chunk(depth=3, lat=2))
    turned.to_netcdf(tmp_path / "in.nc")
    outputs = "-o", tmp_path / "out.nc", "--plot", tmp_path / "out.png"
    assert cli("geopotential", tmp_path, *outputs)[0] == 0
    written = xr.load_dataset(tmp_path / "out.nc", decode_times=False)
    for name in NAMES:
        assert written[name].dims == ("lon", expected[name].dims[1], "time", "lat")
        assert written[name].attrs == expected[name].attrs
        for found in (written, lazy):
            assert_same_bits(found[name].transpose(*expected[name].dims)[:, ::-1], expected[name])
    assert xr.decode_cf(written).time.dt.calendar == "360_day"


@pytest.mark.parametrize(
    ("run", "flags", "words"),
    [
        (RUN, ["--p-ref", "deep"], "'bottom', or 0 to"),
        (RUN.drop_vars("depth"), [], "nothing places the layers"),
        (RUN.rename(depth="n").drop_vars("n"), [], "--vertical-dim"),
        (RUN.where(False), [], "no wet cell"),
        (RUN.fillna(0), [], "--fill-value 0"),
        (RUN.assign(thkcello=("depth", -np.diff(FACES))), [], "negative size"),
    ],
)
def test_bad_input_leaves_no_file(cli, tmp_path, run, flags, words):
    run.to_netcdf(tmp_path / "in.nc")
    code, _, err = cli("geopotential", tmp_path, "-o", tmp_path / "out.nc", *flags)
    assert (code, words in err, [p.name for p in tmp_path.iterdir()]) == (2, True, ["in.nc"])
