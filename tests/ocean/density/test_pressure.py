"""The pressure that an equation is given where the files hold only depth."""

import gsw
import pytest
import runs

import pyeos

RUN = runs.cf()


@pytest.mark.parametrize(
    ("options", "pressure"),
    [
        ({}, lambda z, lat: gsw.p_from_z(-z, lat)),
        ({"rho0": 1030, "gravity": 9.79}, lambda z, lat: 1030 * 9.79e-4 * z),
        ({"pressure_recipe": "depth_as_dbar"}, lambda z, lat: z),
    ],
)
def test_the_options_choose_how_depth_becomes_pressure(options, pressure):
    p = pressure(RUN.depth.values[:, None, None], RUN.lat.values[:, None])
    run = runs.cf(lambda sa, ct, _: gsw.rho(sa, ct, p)).drop_vars("p")
    assert pyeos.validate(run, **options).verdict == "match"


def test_rho0_without_gravity_is_refused():
    with pytest.raises(pyeos.InputError, match="gravity is needed"):
        pyeos.validate(RUN.drop_vars("p"), rho0=1025)
