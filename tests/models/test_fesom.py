"""FESOM's ice shelves, and its density of the step before."""

import numpy as np
import oceans
import pytest
import xarray as xr
from densities import model_parts, model_rho
from flat_ocean import UNIFORM, assert_column, weight_of_shelf
from folders import change
from oceans import CENTRES, FACES, METRES, computed
from runs import summary
from writers import fesom
from writers.basin import AT_REST, NO_LAND, level_interfaces, middles

import pyeos


def test_an_ice_shelf_is_a_lid_that_the_surface_does_not_move():
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    nodes = {"zbar_n_surface": 200.0, "ulevels_nod2D": 4, "nlevels_nod2D": 7, "zbar_n_bottom": 1400}
    is_wet = np.isin(np.arange(7), [3, 4, 5])
    run = xr.Dataset(
        {name: ("nod2", [x]) for name, x in nodes.items()}
        | {k: (("nz1", "nod2"), (is_wet * x)[:, None]) for k, x in (("temp", -1.9), ("salt", 34.6))}
        | {"ssh": ("nod2", [0.7])},
        {"nz": ("nz", FACES, METRES), "nz1": ("nz1", CENTRES, oceans.DOWN)},
    )
    result = computed(run, **kinds)[0].dropna("nz1_interface")
    found = result.interface_height[:, 0], result.interface_pressure[:, 0]
    assert_column(
        found,
        np.array([200, 250, 700, 1400.0]),
        top=weight_of_shelf(9.81, draft=200),
        gravity=9.81,
        water=UNIFORM,
    )


def rewrite(folder, name, function):
    change(folder / f"{name}.fesom.1948.nc", name, function)


def test_a_density_of_its_own_step_is_wrong(tmp_path):
    fesom.write(tmp_path)
    # Each record takes the next record's density, which is that of its own water.
    rewrite(tmp_path, "dens_sigma0", lambda x: x[[1, 2, 2]])
    assert [x.verdict for x in pyeos.validate(tmp_path).fields] == ["match", "mismatch"]


def test_records_of_several_steps_are_means(tmp_path):
    fesom.write(tmp_path)
    # The records are 900 s apart, which is two of these steps.
    (tmp_path / "namelist.config").write_text("&timestep step_per_day = 192 /")
    assert summary(pyeos.validate(tmp_path)) == (
        "consistent",
        "jmd_roms",
        ["time_mean", "lagged_pressure", "lagged_water"],
    )


def test_partial_cells_are_rebuilt_without_the_thickness(tmp_path):
    fesom.write(tmp_path)
    (tmp_path / "hnode.fesom.1948.nc").unlink()
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.max_abs_error < 1e-3) == ("consistent", True)


def test_densities_less_the_reference_profile_match(tmp_path):
    sea = fesom.write(tmp_path).sea
    (tmp_path / "namelist.oce").write_text("&oce_dyn use_density_ref = .true. /")
    # FESOM's modulus is K0 + (K1 + K2) z. These differences in pressure give K1 and K2.
    moduli = [model_parts("jmd_roms", 34, 2, q)["k"] for q in (-1, 0, 1)]
    per_metre = (moduli[0] - moduli[2]) / 2 + (moduli[0] + moduli[2]) / 2 - moduli[1]

    def profile(z):
        modulus = moduli[1] + per_metre * z
        return np.float64(model_rho("jmd_roms", 34, 2, 0) * modulus / (modulus + 0.1 * z))

    assert profile(-5000) == pytest.approx(1049.473591759, abs=1e-9)  # FESOM's own value
    resting_heights = middles(level_interfaces(eta=AT_REST, land=NO_LAND))
    profile_less_1030 = profile(resting_heights).reshape(*sea.wet.shape[:2], -1) - 1030
    for name in ("dens_insitu", "dens_sigma0"):
        rewrite(tmp_path, name, lambda x: x - profile_less_1030)
    assert summary(pyeos.validate(tmp_path)) == ("match", "jmd_roms", ["not_checked"])


def test_the_namelists_give_the_linear_equation_and_the_folder_of_results(tmp_path):
    (results := tmp_path / "elsewhere").mkdir()
    s, t = (x.reshape(*x.shape[:2], -1) for x in fesom.write(results).sea.water(shift=-1))
    for name in ("dens_insitu", "dens_sigma0"):
        rewrite(results, name, lambda _: np.ma.masked_invalid(0.8 * (s - 34) - 0.2 * (t - 20)))
    (results / "namelist.config").unlink()
    (work := tmp_path / "work").mkdir()
    (work / "namelist.config").write_text(
        "&timestep step_per_day=96 /\n&paths ResultPath='../elsewhere/' /"
    )
    (work / "namelist.oce").write_text("&oce_dyn state_equation = 0 /")
    assert summary(pyeos.validate(work)) == ("match", "linear", ["not_checked"])
