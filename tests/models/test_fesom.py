"""FESOM's ice shelves, and its density of the step before."""

import numpy as np
import oceans
import xarray as xr
from flat_ocean import UNIFORM, assert_column, weight_of_shelf
from oceans import CENTRES, FACES, METRES, computed
from runs import summary
from writers import fesom

import pyeos


def test_an_ice_shelf():
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    nodes = {"zbar_n_surface": 200.0, "ulevels_nod2D": 4, "nlevels_nod2D": 7, "zbar_n_bottom": 1400}
    inside = np.isin(np.arange(7), [3, 4, 5])
    run = xr.Dataset(
        {name: ("nod2", [x]) for name, x in nodes.items()}
        | {k: (("nz1", "nod2"), (inside * x)[:, None]) for k, x in (("temp", -1.9), ("salt", 34.6))}
        | {"ssh": ("nod2", [0.7])},
        {"nz": ("nz", FACES, METRES), "nz1": ("nz1", CENTRES, oceans.DOWN)},
    )
    result = computed(run, **kinds)[0].dropna("nz1_interface")
    found = result.interface_height[:, 0], result.interface_pressure[:, 0]
    assert_column(
        found, np.array([200, 250, 700, 1400.0]), weight_of_shelf(9.81, 200), 9.81, UNIFORM
    )


def test_potential_density_matches_once_it_is_named_and_moved_to_its_own_step(tmp_path):
    cells = fesom.write(tmp_path).sea.wet[:-1].sum()
    run = xr.merge([xr.load_dataset(path) for path in tmp_path.glob("[tsd]*.nc")], compat="equals")
    run["dens_sigma0"] = run.dens_sigma0.shift(time=-1)
    field = {"quantity": "rho", "p_ref": 0, "offset": 1030}
    report = pyeos.validate(run.isel(time=slice(-1)), fields={"dens_sigma0": field})
    assert (*summary(report), report.cells) == ("match", "jmd_roms", [], cells)
