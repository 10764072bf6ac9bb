"""Slips of a sign, a factor, an offset, a limit or an index are named, and tiny numbers are not."""

import gsw
import numpy as np
import pytest
import runs
import slips
import xarray as xr

import pyeos


def causes(run, **options):
    report = pyeos.validate(run, eos=75, **options)
    assert report.verdict == "mismatch"
    return {x.code: x.message for x in report.findings if x.code != "outside_funnel"}


def shifted(values, axis, step):
    """Return each cell's neighbour along an axis, or at an end the cell itself."""
    indices = np.clip(np.arange(values.shape[axis]) + step, 0, values.shape[axis] - 1)
    return values.take(indices, axis)


def at_interfaces(p):
    """Return the pressure at the top of each layer, whose middle is at p."""
    upper = np.zeros_like(p)
    for k in range(1, p.shape[1]):
        upper[:, k] = 2 * p[:, k - 1] - upper[:, k - 1]
    return upper


SLIPS = {
    "minus the pressure": ("wrong_sign", lambda s, t, p: gsw.rho(s, t, -p)),
    "wrong sign": ("wrong_sign", lambda s, t, p: -gsw.rho(s, t, p)),
    "0.975": ("constant_factor", lambda s, t, p: 0.975 * gsw.rho(s, t, p)),
    "salinity was 8 too high": ("input_offset", lambda s, t, p: gsw.rho(s + 8, t, p)),
    "temperature was 0.15 degC too low": ("input_offset", lambda s, t, p: gsw.rho(s, t - 0.15, p)),
    "pressure was 25 dbar too high": ("input_offset", lambda s, t, p: gsw.rho(s, t, p + 25)),
    "multiplied by 1.00024": ("input_factor", lambda s, t, p: gsw.rho(s, 1.00024 * t, p)),
    "salinity was multiplied by 1.1": ("input_factor", lambda s, t, p: gsw.rho(1.1 * s, t, p)),
    "at most 20 degC": ("input_limit", lambda s, t, p: gsw.rho(s, np.minimum(t, 20), p)),
    "at least 34": ("input_limit", lambda s, t, p: gsw.rho(np.maximum(s, 34), t, p)),
    "at most 500 dbar": ("input_limit", lambda s, t, p: gsw.rho(s, t, np.minimum(p, 500))),
    "pressure of the level above": (
        "wrong_level",
        lambda s, t, p: gsw.rho(s, t, shifted(p, 1, -1)),
    ),
    "pressure of the level below": ("wrong_level", lambda s, t, p: gsw.rho(s, t, shifted(p, 1, 1))),
    "interface above": ("wrong_level", lambda s, t, p: gsw.rho(s, t, at_interfaces(p))),
    "record before": ("wrong_record", lambda s, t, p: shifted(gsw.rho(s, t, p), 0, -1)),
    "record after": ("wrong_record", lambda s, t, p: shifted(gsw.rho(s, t, p), 0, 1)),
}


@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize("words", SLIPS)
def test_a_slip_is_named(words, dtype):
    code, density = SLIPS[words]
    run = runs.cf(density, shape=(3, 8, 8, 10))
    found = causes(run.assign(rho=run.rho.astype(dtype)))
    assert list(found) == [code]
    assert dtype == "f4" or words in found[code]


@pytest.mark.parametrize(
    "density",
    [
        lambda s, t, p: gsw.rho(s, t, p) + 4e-6,
        lambda s, t, p: gsw.rho(s, t, p * (1 + 3e-7)),
        lambda s, t, p: gsw.rho(s, t, p) + 1e-3 * np.sin(t),
    ],
    ids=["tiny offset", "tiny factor", "no known slip"],
)
def test_no_cause_is_made_up(density):
    assert list(causes(runs.cf(density))) == ["unexplained"]


def test_an_error_of_a_few_tolerances_is_not_put_down_to_an_interface():
    """A potential density does not depend on the cell's pressure, so any pressure suits it."""
    run = runs.cf(shape=(2, 8, 8, 10))
    run["sigma2"] = gsw.sigma2(run.SA, run.CT) + 2e-11 * np.sin(50 * run.CT)
    assert list(causes(run)) == ["unexplained"]


def test_a_potential_density_gets_the_cause_that_the_in_situ_density_shows():
    def density(s, t, p):
        return 1 / (gsw.specvol(s, t, p) + 1e-9 * t / 40 * p / 1e4)

    run = runs.cf(density)
    run["sigma2"] = density(run.SA, run.CT, 2000) - 1000
    (message,) = causes(run).values()
    assert "v_011" in message
    assert message.endswith("Likewise sigma2.")


def test_the_sign_of_depth_in_veros_is_named(shared):
    findings = pyeos.validate(shared / "faults" / "files" / "veros_depth_sign").findings
    assert (findings[0].code, "minus the pressure" in findings[0].message) == ("wrong_sign", True)


def test_a_convention_that_a_term_could_imitate_is_only_listed():
    def on_a_cold_shelf(s, t, p):
        return slips.density("jmd95", s, t, p, {("k", 0, 0, 0): 19569.33})

    rng = np.random.default_rng(0)
    s, t, p = np.float32(rng.uniform((34.49, -1.21, 0), (34.51, -1.19, 300), (1000, 3)).T)
    columns = {"SP": s, "pt": t, "p": p, "density": np.float32(on_a_cold_shelf(s, t, p))}
    run = xr.Dataset({name: ("n", values) for name, values in columns.items()})
    (finding,) = pyeos.validate(run, eos="jmd95").findings
    assert finding.code == "unexplained"
    assert all(cause in finding.message for cause in ("Its pressure is 1.004", "K[1]"))
