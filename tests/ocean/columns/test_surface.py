"""The surface of a column and the load on it, against gsw's hydrostatic pressure."""

import numpy as np
import pytest
from flat_ocean import BOUNDS, CT, FLAT, FLOOR, SA, assert_column, column, flat, stretched
from oceans import FACES, SERIES, computed, hydrostatic

import pyeos

ATMOSPHERE = 101325  # [Pa]
ICE = 3 * 905 * 9.8  # The weight of 3 m of sea ice [Pa]
DIP = -ICE / (1027 * 9.8)  # The height to which that ice presses the surface down [m]


def test_zos_does_not_count_sea_ice_twice():
    run = flat(thkcello=stretched(DIP), pso=ICE, zos=0, **FLOOR)
    assert_column(column(run, gravity=9.8), FACES - DIP * (1 - FACES / FACES[-1]), ICE / 1e4)
    on_levels = flat(pso=ICE, zos=0, **BOUNDS)
    assert_column(column(on_levels, gravity=9.8, rho0=1027), np.r_[-DIP, FACES[1:]], ICE / 1e4)
    assert "global mean" in computed(on_levels)[1]


def test_zos_does_not_erase_added_water():
    run = flat(thkcello=stretched(np.array([0, 0.25])[:, None, None]), zos=0, **FLOOR)
    result, warned = computed(run, gravity=9.8, variables="bottom_pressure")
    expected = [hydrostatic(SA, CT, FACES * (1 + x / FACES[-1]))[-1] for x in (0, 0.25)]
    np.testing.assert_allclose(result.bottom_pressure_mean, expected, rtol=0, atol=1e-7)
    assert warned == ""


def test_an_actual_surface_comes_before_zos():
    assert column(flat(zos=0.3, eta=-0.5, **BOUNDS))[0][0] == -0.5


def test_a_corrected_surface_over_moving_layers_gives_the_load():
    run = flat(thkcello=stretched(DIP), level=0, **FLOOR)
    found = column(
        run, surface_height="level", surface_height_kind="corrected", rho0=1027, gravity=9.8
    )
    assert_column(found, FACES - DIP * (1 - FACES / FACES[-1]), ICE / 1e4)


def test_a_load_may_hold_the_whole_atmosphere():
    load = ATMOSPHERE + ICE * (np.arange(4) == 1)
    assert_column(column(flat(pso=load, **BOUNDS), gravity=9.8), FACES, ICE / 1e4)
    everywhere = flat(pso=ATMOSPHERE + ICE, **BOUNDS)
    with pytest.raises(pyeos.InputError, match="whether it holds the whole atmosphere"):
        computed(everywhere)
    found = column(everywhere, gravity=9.8, surface_pressure_kind="absolute")
    assert_column(found, FACES, ICE / 1e4)


def test_an_ambiguous_load_is_refused_by_name():
    label = {"standard_name": "sea_water_pressure_at_sea_water_surface", "units": "Pa"}
    one, other = (SERIES, 5e4 * FLAT, label), (SERIES, 6e4 * FLAT, label)
    assert column(flat(a=one))[1][0] == 5
    for run in (flat(a=one, b=other), flat(pso=5e4, b=other)):
        with pytest.raises(pyeos.InputError, match="'b' could each be the surface pressure"):
            computed(run)
    mass = flat(a=(*one[:2], label | {"units": "kg m-2"}))
    with pytest.raises(pyeos.InputError, match="'a' has units 'kg m-2'"):
        computed(mass)
    assert column(mass, surface_pressure="none")[1][0] == 0


def test_a_surface_that_cannot_be_used_is_a_warning(tmp_path):
    flat(**BOUNDS).to_netcdf(tmp_path / "water.nc")
    flat(ssh=0.5)[["ssh"]].isel(time=[0]).to_netcdf(tmp_path / "surface.nc")
    result, warned = computed(tmp_path)
    assert "'ssh' is missing at time 1.0" in warned
    assert "sea surface height: none is found" not in result.history
