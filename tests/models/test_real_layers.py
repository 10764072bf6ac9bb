"""The layers of real output, and of files that others published, against their listed columns.

A test that takes `run_folder` also runs on the written run of the same name.
"""

from pathlib import Path
from typing import NamedTuple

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


class Listed(NamedTuple):
    """What is listed for one column of a folder. A value that is not listed is None."""

    index: dict[str, int]  # Of the column
    top: float  # The heights of the top, the bottom and the second interface [m]
    bottom: float
    second: float | None = None
    bottom_pressure: float | None = None  # [dbar]
    dynamic_height: float | None = None  # Of the top over the bottom [m2/s2]


COLUMNS = {
    "model_output/roms": Listed(
        index={"eta_rho": 5, "xi_rho": 16},
        top=0.6626,
        second=-20.5453,
        bottom=-4471.1123,
        bottom_pressure=4551.72,
        dynamic_height=40.393,
    ),
    "model_output/veros": Listed(
        index={"yt": 3, "xt": 13},
        top=0.0961,
        second=-22,
        bottom=-4650,
        bottom_pressure=4735.00,
        dynamic_height=42.662,
    ),
    "model_output/mom6_isopycnal": Listed(
        index={"yh": 2, "xh": 14},
        top=0.3012,
        second=-9.4391,
        bottom=-4690.9312,
        bottom_pressure=4773.05,
        dynamic_height=36.795,
    ),
    "model_output/mom6_isopycnal/RESTART": Listed(
        index={"lath": 2, "lonh": 14},
        top=0.3012,
        second=-9.4391,
        bottom=-4690.9312,
        bottom_pressure=4773.05,
        dynamic_height=36.795,
    ),
    "model_output/mom6_roquet_rho": Listed(
        index={"yh": 2, "xh": 13},
        top=0.4792,
        second=-9.5218,
        bottom=-4702.0727,
        bottom_pressure=4784.41,
        dynamic_height=39.454,
    ),
    "model_output/mom6_roquet_rho/RESTART": Listed(
        index={"lath": 2, "lonh": 13},
        top=0.4792,
        second=-9.5218,
        bottom=-4702.0727,
        bottom_pressure=4784.41,
        dynamic_height=39.454,
    ),
    "public_files/croco": Listed(index={}, top=-0.0703, bottom=-4642.4805, dynamic_height=28.34),
    "public_files/roms_history": Listed(index={}, top=0.0017, bottom=-500, dynamic_height=1.493),
    "public_files/fvcom": Listed(
        index={"node": 4}, top=0.0634, bottom=-40.436, dynamic_height=3.668
    ),
    "public_files/fesom": Listed(index={"nod2": 41}, top=0, bottom=-5792, dynamic_height=22.99),
    "public_files/pop_section": Listed(
        index={"lat_t": 4}, top=0, bottom=-5500, dynamic_height=17.49
    ),
    "model_output/fesom_zstar": Listed(
        index={"nod2": 0}, top=-0.0060, bottom=-5650, bottom_pressure=5768.95, dynamic_height=20.111
    ),
    "model_output/fesom_cavities": Listed(
        index={"nod2": 1}, top=-535, bottom=-850, bottom_pressure=858.75, dynamic_height=0.816
    ),
    "model_output/croco_linear": Listed(
        index={"eta_rho": 9, "xi_rho": 2},
        top=-0.0502,
        bottom=-4109.2376,
        bottom_pressure=4179.08,
        dynamic_height=39.439,
    ),
    "model_output/gotm": Listed(
        index={}, top=-0.9023, bottom=-4200, bottom_pressure=4275.53, dynamic_height=23.428
    ),
    "model_output/mpas": Listed(
        index={"nCells": 44},
        top=0.1021,
        bottom=-1829.3949,
        bottom_pressure=1849.62,
        dynamic_height=25.361,
    ),
    "model_output/blom": Listed(
        index={"y": 4, "x": 9},
        top=0.0397,
        bottom=-4000.0001,
        bottom_pressure=4065.38,
        dynamic_height=38.871,
    ),
    "public_files/mitgcm_renamed": Listed(index={}, top=0.4074, bottom=-299, dynamic_height=3.78),
    "public_files/levels_with_floor": Listed(index={"Y": 0, "X": 3}, top=-0.152, bottom=-500.143),
}


@pytest.mark.parametrize("folder", COLUMNS)
def test_the_listed_column_is_reproduced(shared, folder):
    listed, is_model_run = COLUMNS[folder], folder.startswith("model")
    result = pyeos.geopotential_dataset(shared / folder).isel(listed.index)
    faces = next(dim for dim in result.geopotential.dims if dim.endswith("_interface"))
    # A model's run lists its last record, and a published file its first.
    position = -1 if is_model_run else 0
    result = result.isel({dim: position for dim in result.geopotential.dims if dim != faces})
    result = result.dropna(faces)
    result = result.sortby(-result.interface_height)
    for interface, height in ((0, listed.top), (1, listed.second), (-1, listed.bottom)):
        if height is not None:
            assert result.interface_height.values[interface] == pytest.approx(height, abs=6e-4)
    if listed.bottom_pressure is not None:
        assert result.interface_pressure[-1] == pytest.approx(listed.bottom_pressure, abs=0.01)
    if listed.dynamic_height is not None:
        tolerance = 1e-3 if is_model_run else 2e-3
        assert result.dynamic_height[0] == pytest.approx(listed.dynamic_height, rel=tolerance)


@pytest.mark.parametrize("folder", FOLDERS)
def test_no_folder_needs_a_flag(cli, shared, tmp_path, folder):
    assert_sound_output(cli, shared / folder, tmp_path)


def test_nemo_3_6_has_its_listed_mean_bottom_pressure(shared):
    found = pyeos.geopotential_dataset(
        shared / "public_files/nemo_3.6", variables="bottom_pressure"
    )
    assert float(found.bottom_pressure.mean()) == pytest.approx(151.208, abs=1e-3)


def test_a_file_of_only_the_lower_layers_is_refused(shared):
    with pytest.raises(pyeos.InputError, match="only the lower levels"):
        pyeos.geopotential_dataset(shared / "public_files/fvcom_lower_layers").load()


def assert_plots(cli, folder, tmp_path):
    flags = "--surface", "--variables", "geopotential", "--plot", tmp_path / "o.png"
    assert cli("geopotential", folder, "-o", tmp_path / "o.nc", *flags)[0] == 0
    assert (tmp_path / "o.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["fesom_zstar", "roms", "veros"])
def test_other_grids_can_be_plotted(cli, run_folder, tmp_path, folder):
    assert_plots(cli, run_folder(folder), tmp_path)


def test_a_published_mesh_can_be_plotted(cli, shared, tmp_path):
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
def test_flags_that_cannot_be_true_are_refused(cli, shared, tmp_path, folder, flags):
    code, _, err = cli("geopotential", shared / folder, "-o", tmp_path / "o.nc", *flags.split())
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert "cannot be" in err or "not a depth" in err


def test_the_free_surface_gives_mitgcms_horizontal_pressure(output):
    folder = output / "mitgcm_cube_dumps"
    result = pyeos.geopotential_dataset(folder).isel(iteration=0).load()
    # The dump PH of iteration 11 belongs to the state at iteration 10.
    potential = np.fromfile(folder / "PH.0000000011.data", ">f4").reshape(15, 32, 192)
    z, p = result.interface_height.values, result.interface_pressure.values
    eta = np.fromfile(folder / "Eta.0000000010.data", ">f4").reshape(32, 192)
    np.testing.assert_array_equal(z[0], np.where(np.isnan(z[0]), np.nan, eta))
    # These are the listed differences at 25 m and at 1250 m, in metres of head.
    for level, head in ((0, 0.001), (7, 0.013)):
        ours = (p[level] + p[level + 1]) / 2  # At the centre, which r* moves
        is_full_cell = np.isfinite(z[level + 2])
        difference = (ours * 1e4 / 1035 - potential[level])[is_full_cell] / 9.81
        assert difference.std() < 1.2 * head


@pytest.mark.parametrize(
    ("folder", "file", "name", "equation", "offset", "atol"),
    [
        ("mom6_teos10", "ocean_snap.nc", "rhoinsitu", pyeos.EOS(75), 0, 2e-12),
        ("mom6_roquet_rho", "prog.nc", "rhoinsitu", pyeos.ModelEOS("roquet_rho"), 0, 4e-12),
        ("mom5_teos10", "ocean.nc", "rho", pyeos.EOS(48), 0, 2e-12),
        ("veros", "basin.snapshot.nc", "rho", pyeos.EOS(48), 1024, 2e-12),
    ],
)
def test_open_dataset_has_the_models_own_pressure(
    run_folder, folder, file, name, equation, offset, atol
):
    state = pyeos.open_dataset(path := run_folder(folder))
    model = xr.load_dataset(path / file, decode_times=False)[name] + offset
    assert state.SA.chunks
    xr.testing.assert_allclose(
        equation.rho(state.SA, state.CT, state.p).reset_coords(drop=True),
        model.reset_coords(drop=True),
        rtol=0,
        atol=atol,
    )


def test_open_dataset_of_a_glider_gives_its_potential_density(shared):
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


def test_steric_height_falls_towards_both_poles(output):
    result = pyeos.geopotential_dataset(output / "mitgcm_teos10_netcdf", p_ref=2000)
    surface = result.steric_height[0, 0].load()
    assert surface.sel(Y=22, X=150) - surface.sel(Y=50, X=170) > 0.8
    assert (surface.sel(Y=-38) - surface.sel(Y=-62)).median() > 1.2
