"""Pointwise functions take every kind of input, and refuse what they would misread."""

import copy
import os
import pickle
import subprocess
import sys
import tracemalloc

import dask
import dask.array as da
import gsw
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from samples import POINTWISE, assert_same_bits, points

import pyeos
from pyeos._core.arrays.blocks import task_spans

SA, CT, P = np.array([35.0, 34, 20]), np.array([10.0, 2, 25]), np.array([0.0, 4000, 100])


def run_python(code, **environment):
    """Run code in a fresh interpreter, with some more environment variables."""
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=120,
        env=os.environ | environment,
    )  # fmt: skip


def never_compute(*_, **__):
    """Stand in for a dask scheduler where a result must stay lazy."""
    raise AssertionError("something was computed")


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f4", ">f8", "i2", ">i4", "u8", "g", "O"])
def test_any_dtype_gives_the_bits_of_float64(eos, dtype):
    actual = eos.rho(SA.astype(dtype), CT.astype(dtype), P.astype(dtype))
    assert actual.dtype == np.float64
    assert_same_bits(actual, eos.rho(SA, CT, P))


@pytest.mark.parametrize("scalar", [1000, np.float32(1000), np.int16(1000), np.float32([[1000]])])
def test_a_scalar_that_needs_a_cast_reaches_every_point(scalar):
    """NumPy 2.0 to 2.2 leave a contiguous buffer of such a scalar unfilled."""
    field = np.linspace(34, 36, 40_000).reshape(2, -1)
    for sa, ct in ((SA, CT), (field, field - 30)):
        for name in ("rho", "sound_speed"):
            actual = getattr(pyeos, name)(sa, ct, scalar)
            np.testing.assert_allclose(actual, getattr(gsw, name)(sa, ct, scalar), rtol=1e-13)
    np.testing.assert_allclose(pyeos.p_from_z(-P, 50), gsw.p_from_z(-P, 50), rtol=0, atol=1e-9)


def test_scalars_lists_and_unaligned_or_empty_arrays(eos):
    expected = eos.rho(SA, CT, P)
    assert type(eos.rho(35, 10.0, np.float32(0))) is np.float64
    assert type(eos.rho(np.array(35), np.int16(10), False)) is np.float64
    assert eos.rho(35, 10, 0) == expected[0]
    assert_same_bits(eos.rho(list(SA), tuple(CT), P), expected)
    unaligned = np.frombuffer(b"\0" + SA.tobytes(), offset=1)  # This array is also read-only.
    assert_same_bits(eos.rho(unaligned, CT, P), expected)
    assert eos.rho(np.empty((0, 3)), CT, P).shape == (0, 3)
    assert [x.shape for x in eos.rho_alpha_beta(*[np.empty(0)] * 3)] == [(0,)] * 3
    assert eos.z_from_p([], 45).shape == (0,)


@pytest.mark.parametrize("name", POINTWISE)
def test_nan_gives_nan_and_the_inputs_are_unchanged(eos, name):
    inputs = [points(40)[key] for key in POINTWISE[name].split()]
    for k, x in enumerate(inputs):
        x[k] = x[-1 - k] = np.nan
    originals = copy.deepcopy(inputs)
    results = np.atleast_2d(getattr(eos, name)(*inputs))
    if name == "CT_from_rho":  # Most water has no second root.
        results = np.fmin(*results)
    assert (np.isnan(results) == np.isnan(sum(inputs))).all()
    assert_same_bits(inputs, originals)


@pytest.mark.parametrize("bad", [None, "35", [1j], [np.datetime64("2020")], [{}]])
def test_what_is_not_a_number_is_refused(bad):
    with pytest.raises(TypeError, match="CT must hold real numbers"):
        pyeos.rho(35, bad, 0)


def test_shapes_that_do_not_fit_are_named():
    with pytest.raises(ValueError, match=r"SA \(3,\), CT \(2,\)"):
        pyeos.rho(SA, CT[:2], 0)


def test_negative_salinity_is_fresh_in_48_terms_and_extrapolated_in_75():
    import gsw

    assert pyeos.EOS(48).rho_alpha_beta(-3, 5, 10) == pyeos.EOS(48).rho_alpha_beta(0, 5, 10)
    assert pyeos.rho(-23, 5, 10) == pytest.approx(gsw.rho(-23, 5, 10), rel=1e-14)
    assert np.isnan(pyeos.rho(-25, 5, 10))


def test_fresh_water_is_infinitely_curved_in_the_48_term_fit():
    eos = pyeos.EOS(48)
    nearly_fresh, fresh = (eos.specvol_second_derivatives(sa, 5, 10) for sa in (1e-12, 0))
    assert fresh[0] == np.sign(nearly_fresh[0]) * np.inf
    assert np.isfinite(fresh[1:]).all()
    assert eos.enthalpy_second_derivatives(0, 5, 0) == (0, 0, 0)  # At the surface, h = cp0 CT.


@pytest.mark.parametrize("wrap", [float, np.atleast_1d, lambda x: [np.nan, x], xr.DataArray])
def test_a_depth_is_not_a_height_and_a_pressure_not_a_latitude(wrap):
    with pytest.raises(ValueError, match="pass -depth"):
        pyeos.p_from_z(wrap(5.1), wrap(45))
    with pytest.raises(ValueError, match="lat reaches 1000"):
        pyeos.grav(wrap(1000), wrap(45))
    assert np.nanmax(pyeos.p_from_z(wrap(5), 45)) < 0


@pytest.mark.parametrize(("degrees_south", "degrees_north"), [(91, -91), (-91, 91)])
def test_a_latitude_in_degrees_south_must_be_within_90_degrees(degrees_south, degrees_north):
    lat = xr.DataArray([45.0, degrees_south], dims="x", attrs={"units": "degrees_south"})
    with pytest.raises(ValueError, match=f"lat reaches {degrees_north}:"):
        pyeos.grav(lat, 0)
    np.testing.assert_allclose(pyeos.grav(lat[:1], 0), gsw.grav(-45, 0), rtol=1e-14)


def test_a_result_is_masked_wherever_an_input_is(eos):
    sa = np.ma.array([35, 1e20, 20], mask=[0, 1, 0])
    p = np.ma.array([[0], [50]], mask=[[0], [1]])
    for actual, expected in zip(
        eos.rho_alpha_beta(sa, CT, p), eos.rho_alpha_beta(SA, CT, 0), strict=True
    ):
        assert actual.mask.tolist() == [[False, True, False], [True] * 3]
        assert_same_bits(actual.compressed(), expected[[0, 2]])
        assert np.isnan(actual.data[actual.mask]).all()
    assert eos.p_from_z(np.ma.array([-10, 1e20], mask=[0, 1]), 0).mask.tolist() == [False, True]
    assert eos.rho(np.ma.masked, 1, 2).mask


def test_dataarrays_broadcast_by_name_and_results_get_new_attributes(eos):
    x = xr.DataArray([1, 2, 3], dims="x", attrs={"axis": "X"})
    sa = xr.DataArray(SA, {"x": x}, name="salt", attrs={"units": "g/kg", "comment": "mine"})
    sa.encoding = {"dtype": "int16", "scale_factor": 0.001}
    rho = eos.rho(sa, 10, xr.DataArray(P[:2], dims="z"))
    assert (rho.name, rho.dims, rho.encoding, rho.x.attrs) == ("rho", ("x", "z"), {}, {"axis": "X"})
    assert rho.attrs == {
        "units": "kg m-3",
        "long_name": "in-situ density",
        "standard_name": "sea_water_density",
    }
    assert_same_bits(rho, eos.rho(SA[:, None], 10, P[:2]))
    assert sa.attrs["comment"] == "mine"
    with pytest.raises(ValueError, match="align"):
        eos.rho(sa, sa.assign_coords(x=[2, 3, 4]).drop_attrs(), 0)


@pytest.mark.parametrize("name", POINTWISE)
def test_every_result_is_labelled_and_lazy(name):
    plain = [points(6)[key] for key in POINTWISE[name].split()]
    with dask.config.set(scheduler=never_compute):
        results = getattr(pyeos, name)(*(xr.DataArray(x).chunk(4) for x in plain))
    results = results if isinstance(results, tuple) else (results,)
    assert len({result.name for result in results}) == len(results)
    assert all(
        result.chunks and result.attrs["units"] and result.attrs["long_name"] for result in results
    )
    assert_same_bits(results, np.atleast_2d(getattr(pyeos, name)(*plain)))


@pytest.mark.parametrize(
    ("position", "units", "values"),
    [
        (0, "kg/kg", SA / 1000), (0, "kg kg-1", SA / 1000), (0, "1e-3", SA), (0, "g kg^-1", SA),
        (1, "K", CT + 273.15), (1, "degrees K", CT + 273.15), (1, "°C", CT),
        (1, "degree_Celsius", CT),
        (1, "degF", CT * 1.8 + 32), (2, "Pa", P * 1e4), (2, "bar", P / 10), (2, "MPa", P / 100),
        (2, "hPa", P * 100), (2, "decibar", P), (2, "", P),
    ],
)  # fmt: skip
@pytest.mark.parametrize("lazy", [False, True])
def test_units_are_converted(position, units, values, lazy):
    inputs = [SA, CT, P]
    inputs[position] = xr.DataArray(
        da.from_array(values) if lazy else values, attrs={"units": units}
    )
    np.testing.assert_allclose(pyeos.rho(*inputs), pyeos.rho(SA, CT, P), rtol=2e-15)


def test_float32_kelvin_is_converted_in_float64():
    kelvin = np.float32(CT + 273.15)
    actual = pyeos.rho(SA, xr.DataArray(kelvin, attrs={"units": "K"}), P)
    assert_same_bits(actual, pyeos.rho(SA, kelvin.astype(float) - 273.15, P))


@pytest.mark.parametrize(
    ("position", "units", "message"),
    [(0, "psu", "SA .*Practical"), (0, "degC", "SA "), (1, "g/kg", "CT "), (2, "m", "p .*dbar")],
)
def test_units_of_the_wrong_kind_name_the_argument(position, units, message):
    inputs = [SA, CT, P]
    inputs[position] = xr.DataArray(inputs[position], attrs={"units": units})
    with pytest.raises(ValueError, match=f"^{message}"):
        pyeos.rho(*inputs)


def test_bare_dask_is_lazy(eos):
    with dask.config.set(scheduler=never_compute):
        results = eos.rho_alpha_beta(da.from_array(SA, 2), CT, [[0], [10]])
        inside = eos.infunnel(da.from_array(SA, 2), CT, P)
        n2, _ = eos.Nsquared(da.from_array(SA, 2), CT, P, lat=30)
    assert_same_bits(results, eos.rho_alpha_beta(SA, CT, [[0], [10]]))
    assert inside.compute().tolist() == [eos.infunnel(*x) for x in zip(SA, CT, P, strict=True)]
    assert_same_bits(n2, eos.Nsquared(SA, CT, P, lat=30)[0])
    masked = eos.rho(da.ma.masked_less(da.from_array(SA, 2), 30), CT, P).compute()
    assert masked.mask.tolist() == [False, False, True]


def test_nsquared_of_dataarrays():
    p = xr.DataArray([0, 1e6, 1e6], {"z": [1, 2, 3]}, attrs={"units": "Pa"})
    sa = xr.DataArray([SA, SA + 1], dims=("x", "z"))
    n2, p_mid = pyeos.Nsquared(sa, 4, p, lat=xr.DataArray([0, 60], dims="x"), dim="z")
    assert_same_bits(n2, pyeos.Nsquared(sa.values, 4, [0, 100, 100], [[0], [60]], axis=1)[0])
    assert np.isnan(n2[:, 1]).all()
    assert (n2.name, p_mid.values[0].tolist()) == ("N2", [50, 100])


@pytest.mark.parametrize(
    "prepare",
    [
        np.float32,
        lambda x: x[:, ::-1],
        lambda x: x[:1],
        lambda x: xr.DataArray(x, attrs={"units": "kg/kg"}),
    ],
)
def test_no_full_size_temporary_is_made(prepare):
    field = np.full((50, 80_000), 0.03)
    sa = prepare(field)
    for call in (
        lambda: pyeos.rho(sa, field, 5),
        lambda: pyeos.geopotential(np.asarray(sa)[0, 0], field, np.arange(51)),
    ):
        tracemalloc.start()
        result_bytes = call().nbytes
        _, peak_bytes = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak_bytes < result_bytes + 8e6  # A full float64 copy would take 32e6.


def test_tasks_fit_a_fortran_integer():
    tasks = task_spans(2**33 + 5, 2)
    assert max(stop - start for start, stop in tasks) < 2**31
    assert [start for start, _ in tasks] + [2**33 + 5] == [0] + [stop for _, stop in tasks]


def test_eos_is_immutable_hashable_and_picklable():
    eos = pyeos.EOS(" TEOS48")
    assert eos == pyeos.EOS(48) == pickle.loads(pickle.dumps(eos)) != pyeos.EOS("75")
    assert (eos.name, repr(eos), len({eos, pyeos.EOS(48)})) == ("teos48", "EOS('teos48')", 1)
    assert pickle.loads(pickle.dumps(eos.rho))(35, 1, 2) == eos.rho(35, 1, 2)
    for name in ("name", "_head", "other"):
        with pytest.raises(AttributeError):
            setattr(eos, name, 1)
    for name in ("teos10", "", None, 47):
        with pytest.raises(ValueError, match="'teos48', 'teos75'"):
            pyeos.EOS(name)


def test_plain_arrays_import_neither_xarray_nor_dask_nor_gsw():
    code = "import sys, pyeos; pyeos.rho([35], 1, 2); "
    code += "print({'xarray', 'dask', 'gsw'} & set(sys.modules))"
    assert run_python(code).stdout == "set()\n"


def test_the_environment_chooses_the_build():
    code = "import pyeos; print(pyeos.instruction_set())"
    assert run_python(code, PYEOS_ISA="Baseline").stdout == "baseline\n"
    assert (
        "PYEOS_ISA is 'neon', but this CPU runs only baseline"
        in run_python(code, PYEOS_ISA="neon").stderr
    )


def test_the_number_of_threads_follows_the_environment_the_setting_and_dask(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1,4")
    assert pyeos.get_num_threads() == 1
    with pytest.raises(ValueError, match="at least 1"):
        pyeos.set_num_threads(0)
    pyeos.set_num_threads(3)
    try:
        assert pyeos.get_num_threads() == 3
        assert dask.delayed(pyeos.get_num_threads)().compute(scheduler="threads") == 1
    finally:
        pyeos.set_num_threads(None)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_threads_work_after_a_fork():
    code = """
import os, numpy as np, pyeos
pyeos.set_num_threads(2)
x = np.linspace(0, 30, 500_000)
before = pyeos.rho(x, x, x)
if (child := os.fork()) == 0:
    os._exit(7 if (pyeos.rho(x, x, x) == before).all() else 1)
print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
"""
    assert run_python(code).stdout == "7\n"


def test_pandas_series_come_back_as_in_gsw():
    sa, ct = pd.Series(SA, [7, 8, 9]), pd.Series(CT, [9, 8, 6])
    for arguments in ((sa, CT, 100), (sa, ct, 0), (sa.set_axis([1, 1, 2]), 10, P)):
        pd.testing.assert_series_equal(pyeos.rho(*arguments), gsw.rho(*arguments), rtol=1e-14)


@pytest.mark.parametrize("lat", [np.array([10.0, 60]), np.array([[10.0, 60]]), [45.0]])
def test_nsquared_of_dataarrays_with_a_bare_latitude(lat):
    state = [np.stack([x, x + 1], 1) for x in (SA, CT, np.sort(P))]
    actual = pyeos.Nsquared(*(xr.DataArray(x, dims=("z", "cast")) for x in state), lat)[0]
    assert actual.dims == ("z", "cast")
    np.testing.assert_allclose(actual, gsw.Nsquared(*state, lat=np.array(lat))[0], rtol=1e-10)


@pytest.mark.parametrize(
    ("name", "units", "value"),
    [
        *(("SA", units, 35) for units in ("gram kilogram-1", "1.e-3", "1e-03", "g.kg-1", "PPT")),
        ("SA", "mg/kg", 35_000),
        *(("CT", units, 10) for units in ("degree_Celsius", "degreesC", "degsC", "deg C", "C")),
        ("CT", "degree_K", 283.15),
        ("CT", "degrees_F", 50),
        ("p", "kilogram meter-1 second-2", 1e7),
        ("p", "10 kPa", 1000),
    ],
)
def test_udunits_spellings_are_converted(name, units, value):
    arguments = {"SA": 35, "CT": 10, "p": 1000, name: xr.DataArray(value, attrs={"units": units})}
    assert pyeos.rho(**arguments) == pytest.approx(gsw.rho(35, 10, 1000), abs=1e-11)


@pytest.mark.parametrize(("name", "units"), [("SA", "degrees"), ("p", "1/Pa"), ("CT", "m")])
def test_udunits_of_another_kind_are_refused(name, units):
    with pytest.raises(ValueError, match=f"{name} has units"):
        pyeos.rho(**{"SA": 35, "CT": 10, "p": 0, name: xr.DataArray(1, attrs={"units": units})})


def test_a_pickle_of_the_first_release_loads():
    assert pickle.loads(b"cpyeos._eos\nEOS\np0\n(Vteos48\np1\ntp2\nRp3\n.") == pyeos.EOS(48)
