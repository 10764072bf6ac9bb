"""The fits have TEOS-10's published coefficients and check values, and agree with gsw."""

import csv
import inspect

import gsw
import numpy as np
import pytest
from oracle import Oracle, derivative, mpf, table
from samples import CHECK_VALUES, OF_LAYERS, POINTWISE, points

import pyeos

SECOND_DERIVATIVES = "{0}_SA_SA {0}_SA_CT {0}_CT_CT {0}_SA_P {0}_CT_P"
# The check values of a function with several results go by the names of those results.
RESULT_NAMES = {
    "specvol_first_derivatives": "v_SA v_CT v_P",
    "specvol_second_derivatives": SECOND_DERIVATIVES.format("v"),
    "rho_first_derivatives": "rho_SA rho_CT rho_P",
    "rho_second_derivatives": SECOND_DERIVATIVES.format("rho"),
    "enthalpy_first_derivatives": "h_SA h_CT",
    "enthalpy_second_derivatives": "h_SA_SA h_SA_CT h_CT_CT",
}
# These published values differ from the exact value of the fit, by at most this much.
PUBLISHED_ERRORS = {
    ("teos75", "h_SA_SA"): 5.9e-3,
    ("teos75", "enthalpy_diff"): 5.4e-11,
    ("teos48", "h_SA"): 1.8e-8,
    ("teos48", "h_CT"): 7.3e-8,
}


CHECKED_NAMES = """specvol rho alpha beta alpha_on_beta sound_speed kappa specvol_anom_standard
    cabbeling thermobaric sigma0 sigma1 sigma2 sigma3 sigma4 enthalpy dynamic_enthalpy
    internal_energy enthalpy_diff z_from_p p_from_z grav n2 p_mid_n2 geo_strf_dyn_height_pc
    geo_strf_dyn_height_pc_p_mid"""


@pytest.fixture
def casts(eos, request):
    """Give the check casts, each check value, and its accepted error as <name>_ca.

    The values for the 75-term fit come with gsw.
    """
    if eos.name == "teos48":
        folder = request.getfixturevalue("shared") / "reference"
        return dict(np.load(folder / "check_values_48.npz"))
    inputs = {x: f"{x}_chck_cast" for x in ("SA", "CT", "p", "lat", "delta_p")}
    inputs |= {f"p_{x}": f"p_chck_cast_{x}" for x in ("shallow", "deep")}
    names = " ".join([CHECKED_NAMES, *RESULT_NAMES.values()]).split()
    results = {name + suffix: name + suffix for name in names for suffix in ("", "_ca")}
    return {ours: CHECK_VALUES[theirs] for ours, theirs in (inputs | results).items()}


def computed_values(eos, casts):
    """Return pyeos's results on the check casts, by the names of the check values."""
    sa, ct, p, lat = casts["SA"], casts["CT"], casts["p"], casts["lat"]
    actual = {}
    for name, arguments in POINTWISE.items():
        if arguments in ("SA CT p", "SA CT"):
            result = getattr(eos, name)(*(casts[x] for x in arguments.split()))
            by_name = (
                zip(RESULT_NAMES[name].split(), result, strict=True)
                if name in RESULT_NAMES
                else None
            )
            actual.update(by_name or {name: result})
    actual["enthalpy_diff"] = eos.enthalpy_diff(sa, ct, casts["p_shallow"], casts["p_deep"])
    actual["z_from_p"] = eos.z_from_p(p, lat)
    actual["p_from_z"] = eos.p_from_z(casts["z_from_p"], lat)
    actual["grav"] = eos.grav(lat, p)
    actual["n2"], actual["p_mid_n2"] = eos.Nsquared(sa, ct, p, lat)
    name = "geo_strf_dyn_height_pc"
    actual[name], actual[f"{name}_p_mid"] = eos.geo_strf_dyn_height_pc(sa, ct, casts["delta_p"])
    return actual


def test_every_check_value_is_met(eos, casts):
    actual = computed_values(eos, casts)
    names = [name.removesuffix("_ca") for name in casts if name.endswith("_ca")]
    assert len(names) > 30
    for name in names:
        accepted = PUBLISHED_ERRORS.get((eos.name, name), casts[f"{name}_ca"])
        np.testing.assert_allclose(actual[name], casts[name], rtol=0, atol=accepted, err_msg=name)


def test_pyeos_is_exact_where_a_published_value_errs(eos, casts):
    oracle, actual = Oracle(eos.name), computed_values(eos, casts)
    for name in (name for fit, name in PUBLISHED_ERRORS if fit == eos.name):
        for index in ((10, 0), (30, 0), (44, 1)):
            sa, ct, p, p_shallow, p_deep = (
                mpf(casts[key][index]) for key in ("SA", "CT", "p", "p_shallow", "p_deep")
            )
            if name == "enthalpy_diff":
                exact = oracle.enthalpy_diff(sa, ct, p_shallow, p_deep)
            else:
                # The oracle writes the derivative h_SA_SA as "SS".
                order = name[2:].replace("SA", "S").replace("CT", "T").replace("_", "")
                exact = derivative(oracle.enthalpy, [sa, ct, p], order)
            assert abs(actual[name][index] - exact) < casts[f"{name}_ca"]


def test_the_fits_have_the_published_coefficients(shared):
    def rows(terms):
        return csv.DictReader((shared / f"reference/coefficients_{terms}.csv").read_text().split())

    assert table("teos75", "v") == {
        (int(row["s_power"]), int(row["tau_power"]), int(row["pi_power"])): mpf(row["value"])
        for row in rows(75)
    }
    for letter, part in (("a", "denominator"), ("b", "numerator")):
        assert table("teos48", letter) == {
            (2 * float(row["sa_power"]), int(row["ct_power"]), int(row["p_power"])): mpf(
                row["value"]
            )
            for row in rows(48)
            if row["part"] == part
        }


def test_one_48_term_density_and_the_true_h_sa_sa():
    assert pyeos.EOS(48).rho(20, 20, 1000) == pytest.approx(1017.775176234136, abs=2e-12)
    # gsw 3.6.23 gives 0.0365679, which disagrees with differences of its own h_SA.
    assert pyeos.enthalpy_second_derivatives(35, 2, 4000)[0] == pytest.approx(0.0390701, abs=5e-8)


IN_GSW = [name for name in POINTWISE if name not in OF_LAYERS]


# gsw solves CT_from_rho and CT_maxdensity less closely than this test allows. test_inverses.py
# compares them with gsw at a wider tolerance, and checks that they are exact.
@pytest.mark.parametrize("name", [x for x in IN_GSW if x not in ("CT_from_rho", "CT_maxdensity")])
def test_each_function_agrees_with_gsw(name):
    arguments = [points(500)[x] for x in POINTWISE[name].split()]
    if name == "enthalpy_diff":
        arguments[3] = arguments[2] + 50  # gsw loses precision in thin layers.
    ours, theirs = (np.atleast_2d(getattr(module, name)(*arguments)) for module in (pyeos, gsw))
    if name == "enthalpy_second_derivatives":
        ours, theirs = ours[1:], theirs[1:]  # gsw's h_SA_SA is wrong.
    assert np.all(np.abs(ours - theirs).max(1) < 1e-9 * np.abs(theirs).max(1))


@pytest.mark.parametrize("name", [*IN_GSW, "Nsquared", "infunnel"])
def test_arguments_have_the_names_of_gsw(name):
    ours, theirs = (
        list(inspect.signature(getattr(module, name)).parameters) for module in (pyeos, gsw)
    )
    theirs = [argument for argument in theirs if argument != "kwargs"]
    assert ours[: len(theirs)] == theirs


def test_infunnel_agrees_with_gsw():
    box = np.random.default_rng(0).uniform((-1, -4, -5), (43, 41, 8200), (40_000, 3)).T
    box[1, :20_000] = np.random.default_rng(1).uniform(-3, 0.2, 20_000)
    box[2, :10_000] /= 16
    box[0, 0] = box[1, 1] = box[2, 2] = np.nan
    # Near the surface, gsw sets no upper limit on temperature.
    expected = (gsw.infunnel(*box) == 1) & (box[1] <= 40)
    np.testing.assert_array_equal(pyeos.infunnel(*box), expected)


@pytest.mark.parametrize(
    ("on_wall", "outward"),
    [
        ((35, 2, 8000), (0, 0, 1)),
        ((0, 10, 0), (-1, 0, 0)),
        ((42, 10, 0), (1, 0, 0)),
        ((30, 2, 7000), (-1, 0, 0)),
        ((35, 10, 7000), (0, 1, 0)),
    ],
)
def test_the_funnel_includes_its_walls_as_in_gsw(on_wall, outward):
    state = np.transpose([on_wall, np.add(on_wall, 1e-9 * np.array(outward))])
    assert gsw.infunnel(*state).tolist() == [1, 0]
    assert pyeos.infunnel(*state).tolist() == [True, False]
    assert pyeos.infunnel(*on_wall)


@pytest.mark.parametrize("lat", [None, np.array([10.0, -60.0, 80.0])])
def test_nsquared_agrees_with_gsw(lat):
    rng = np.random.default_rng(0)
    sa, ct, p = rng.uniform(34, 36, (9, 3)), rng.uniform(0, 9, (9, 3)), np.arange(9.0)[:, None] * 99
    np.testing.assert_allclose(
        pyeos.Nsquared(sa, ct, p, lat), gsw.Nsquared(sa, ct, p, lat=lat), rtol=1e-10
    )
    np.testing.assert_array_equal(
        pyeos.Nsquared(sa.T, ct.T, p[:, 0], axis=1)[0], pyeos.Nsquared(sa, ct, p)[0].T
    )


def test_nsquared_takes_gravity_midway_between_samples_at_different_latitudes():
    sa, ct, p, lat = [34.5, 35], [10, 5], [300, 600], [40, 42]
    expected = gsw.Nsquared(sa, ct, p, lat=41)
    np.testing.assert_allclose(pyeos.Nsquared(sa, ct, p, lat), expected, rtol=1e-10)
