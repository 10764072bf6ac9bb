"""The layers of real output, and of files that others published, against their listed columns.

A test that takes `run_folder` also runs on the written run of the same name.
"""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from commands import assert_sound_output

import pyeos

pytestmark = pytest.mark.filterwarnings("ignore:The run has ICESHELF")

SHARED = Path(__file__).resolve().parents[3] / "shared"
WITHOUT_LAYERS = {"ctd_rounded", "glider", "fvcom_lower_layers"}
FOLDERS = [
    str(path.relative_to(SHARED))
    for pattern in ("model_output/*", "model_output/*/RESTART", "public_files/*")
    for path in sorted(SHARED.glob(pattern))
    if path.is_dir() and path.name not in WITHOUT_LAYERS
]
# The column; its top, second and bottom interface [m]; bottom pressure; dynamic height.
COLUMNS = {
    "model_output/roms": (
        {"eta_rho": 5, "xi_rho": 16},
        [0.6626, -20.5453, -4471.1123],
        4551.72,
        40.393,
    ),
    "model_output/veros": ({"yt": 3, "xt": 13}, [0.0961, -22, -4650], 4735.00, 42.662),
    "model_output/mom6_isopycnal": (
        {"yh": 2, "xh": 14},
        [0.3012, -9.4391, -4690.9312],
        4773.05,
        36.795,
    ),
    "model_output/mom6_isopycnal/RESTART": (
        {"lath": 2, "lonh": 14},
        [0.3012, -9.4391, -4690.9312],
        4773.05,
        36.795,
    ),
    "model_output/mom6_roquet_rho": (
        {"yh": 2, "xh": 13},
        [0.4792, -9.5218, -4702.0727],
        4784.41,
        39.454,
    ),
    "model_output/mom6_roquet_rho/RESTART": (
        {"lath": 2, "lonh": 13},
        [0.4792, -9.5218, -4702.0727],
        4784.41,
        39.454,
    ),
    "public_files/croco": ({}, [-0.0703, None, -4642.4805], None, 28.34),
    "public_files/roms_history": ({}, [0.0017, None, -500], None, 1.493),
    "public_files/fvcom": ({"node": 4}, [0.0634, None, -40.436], None, 3.668),
    "public_files/fesom": ({"nod2": 41}, [0, None, -5792], None, 22.99),
    "public_files/pop_section": ({"lat_t": 4}, [0, None, -5500], None, 17.49),
    "model_output/fesom_zstar": ({"nod2": 0}, [-0.0060, None, -5650], 5768.95, 20.111),
    "model_output/fesom_cavities": ({"nod2": 1}, [-535, None, -850], 858.75, 0.816),
    "model_output/croco_linear": (
        {"eta_rho": 9, "xi_rho": 2},
        [-0.0502, None, -4109.2376],
        4179.08,
        39.439,
    ),
    "model_output/gotm": ({}, [-0.9023, None, -4200], 4275.53, 23.428),
    "model_output/mpas": ({"nCells": 44}, [0.1021, None, -1829.3949], 1849.62, 25.361),
    "model_output/blom": ({"y": 4, "x": 9}, [0.0397, None, -4000.0001], 4065.38, 38.871),
    "public_files/mitgcm_renamed": ({}, [0.4074, None, -299], None, 3.78),
    "public_files/levels_with_floor": ({"Y": 0, "X": 3}, [-0.152, None, -500.143], None, None),
}


@pytest.mark.parametrize("folder", COLUMNS)
def test_the_listed_column(shared, folder):
    at, heights, pressure, dynamic_height = COLUMNS[folder]
    result, is_run = (
        pyeos.geopotential_dataset(shared / folder).isel(at),
        folder.startswith("model"),
    )
    faces = next(dim for dim in result.geopotential.dims if dim.endswith("_interface"))
    result = result.isel({dim: -is_run for dim in result.geopotential.dims if dim != faces}).dropna(
        faces
    )
    result = result.sortby(-result.interface_height)
    for found, listed in zip(result.interface_height.values[[0, 1, -1]], heights, strict=True):
        assert listed is None or found == pytest.approx(listed, abs=6e-4)
    assert pressure is None or result.interface_pressure[-1] == pytest.approx(pressure, abs=0.01)
    assert dynamic_height is None or result.dynamic_height[0] == pytest.approx(
        dynamic_height, rel=1e-3 if is_run else 2e-3
    )


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_folder_with_no_flags(cli, shared, tmp_path, folder):
    assert_sound_output(cli, shared / folder, tmp_path)


def test_the_mean_bottom_pressure_of_nemo_3_6(shared):
    found = pyeos.geopotential_dataset(
        shared / "public_files/nemo_3.6", variables="bottom_pressure"
    )
    assert float(found.bottom_pressure.mean()) == pytest.approx(151.208, abs=1e-3)


def test_only_the_lower_layers_are_refused(shared):
    with pytest.raises(pyeos.InputError, match="only the lower levels"):
        pyeos.geopotential_dataset(shared / "public_files/fvcom_lower_layers").load()


def assert_plots(cli, folder, tmp_path):
    flags = "--surface", "--variables", "geopotential", "--plot", tmp_path / "o.png"
    assert cli("geopotential", folder, "-o", tmp_path / "o.nc", *flags)[0] == 0
    assert (tmp_path / "o.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["fesom_zstar", "roms", "veros"])
def test_the_plot_of_other_grids(cli, run_folder, tmp_path, folder):
    assert_plots(cli, run_folder(folder), tmp_path)


def test_the_plot_of_a_published_mesh(cli, shared, tmp_path):
    assert_plots(cli, shared / "public_files" / "fesom", tmp_path)


@pytest.mark.parametrize(
    ("folder", "flags"),
    [
        *(
            ("public_files/croco", f"{flag} --fill-value 0")
            for flag in ("--depth h", "--thickness h", "--depth s_rho")
        ),
        ("model_output/mitgcm_cube_in_pressure", "--floor-depth Depth"),
    ],
)
def test_flags_that_cannot_be_true(cli, shared, tmp_path, folder, flags):
    code, _, err = cli("geopotential", shared / folder, "-o", tmp_path / "o.nc", *flags.split())
    assert (code, "cannot be" in err or "not a depth" in err, list(tmp_path.iterdir())) == (
        2,
        True,
        [],
    )


def test_the_free_surface_gives_mitgcms_horizontal_pressure(output):
    folder = output / "mitgcm_cube_dumps"
    result = pyeos.geopotential_dataset(folder).isel(iteration=0).load()
    potential = np.fromfile(folder / "PH.0000000011.data", ">f4").reshape(15, 32, 192)
    z, p = result.interface_height.values, result.interface_pressure.values
    eta = np.fromfile(folder / "Eta.0000000010.data", ">f4").reshape(32, 192)
    np.testing.assert_array_equal(z[0], np.where(np.isnan(z[0]), np.nan, eta))
    for level, head in ((0, 0.001), (7, 0.013)):
        ours = (p[level] + p[level + 1]) / 2  # At the centre, which r* moves
        whole = np.isfinite(z[level + 2])
        difference = (ours * 1e4 / 1035 - potential[level])[whole] / 9.81
        assert difference.std() < 1.2 * head


@pytest.mark.parametrize(
    ("folder", "file", "name", "equation", "offset", "error"),
    [
        ("mom6_teos10", "ocean_snap.nc", "rhoinsitu", pyeos.EOS(75), 0, 2e-12),
        ("mom6_roquet_rho", "prog.nc", "rhoinsitu", pyeos.ModelEOS("roquet_rho"), 0, 4e-12),
        ("mom5_teos10", "ocean.nc", "rho", pyeos.EOS(48), 0, 2e-12),
        ("veros", "basin.snapshot.nc", "rho", pyeos.EOS(48), 1024, 2e-12),
    ],
)
def test_open_dataset_has_the_models_own_pressure(
    run_folder, folder, file, name, equation, offset, error
):
    state = pyeos.open_dataset(path := run_folder(folder))
    model = xr.load_dataset(path / file, decode_times=False)[name] + offset
    assert state.SA.chunks
    xr.testing.assert_allclose(
        equation.rho(state.SA, state.CT, state.p).reset_coords(drop=True),
        model.reset_coords(drop=True),
        rtol=0,
        atol=error,
    )


def test_open_dataset_of_a_glider(shared):
    state = pyeos.open_dataset(shared / "public_files" / "glider")
    glider = xr.load_dataset(next((shared / "public_files" / "glider").glob("*.nc")))
    assert list(state) == ["SA", "CT", "p"]
    np.testing.assert_allclose(
        pyeos.sigma0(state.SA, state.CT) + 1000, glider.potential_density, atol=1e-9
    )


def test_nonboussinesq_heights_and_pressures_are_those_of_mom6(cli, run_folder, tmp_path):
    folder = run_folder("mom6_teos10_nonboussinesq")
    assert cli("geopotential", folder, "-o", tmp_path / "out.nc")[0] == 0
    ours, model = (
        xr.load_dataset(p, decode_times=False)
        for p in (tmp_path / "out.nc", folder / "ocean_snap.nc")
    )
    np.testing.assert_allclose(ours.interface_height, model.e, rtol=0, atol=1e-9)
    p = pyeos.interface_pressure(model.absso, model.bigthetao, 9.8 * model.e.drop_attrs(), dim="zl")
    np.testing.assert_allclose(
        p[:, 1:], 9.8e-4 * model.masscello.cumsum("zl", skipna=False), rtol=0, atol=1e-9
    )


def test_boussinesq_bottom_pressure_is_near_that_of_mom6(run_folder):
    ours = pyeos.geopotential_dataset(folder := run_folder("mom6_teos10"))
    model = xr.load_dataset(folder / "ocean_snap.nc", decode_times=False)
    # MOM6 takes its densities at rho0 g z, up to 28 dbar from the pressure that results.
    np.testing.assert_allclose(ours.interface_pressure[:, -1], model.pbo / 1e4, rtol=0, atol=0.1)


def test_the_gyres_and_the_southern_ocean(output):
    result = pyeos.geopotential_dataset(output / "mitgcm_teos10_netcdf", p_ref=2000)
    surface = result.steric_height[0, 0].load()
    assert surface.sel(Y=22, X=150) - surface.sel(Y=50, X=170) > 0.8
    assert (surface.sel(Y=-38) - surface.sel(Y=-62)).median() > 1.2
