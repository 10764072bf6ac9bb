"""A point's result depends on nothing but the point: not on its array, threads or the build."""

import platform
import re
from importlib import import_module
from importlib.util import find_spec

import dask.array as da
import numpy as np
import pytest
from building import run
from hypothesis import given
from hypothesis import strategies as st
from samples import POINTWISE, assert_same_bits, columns, points

import pyeos
from pyeos._core import kernels

POINTS = points(1200)
fits = st.sampled_from([pyeos.EOS(48), pyeos.EOS(75)])


def arguments(name, index=slice(None)):
    """Return the inputs of the pointwise function `name`, at some or all of the test's points."""
    return [POINTS[key][index] for key in POINTWISE[name].split()]


@pytest.fixture
def set_threads():
    """Give `set_num_threads`, and restore the default after the test."""
    yield pyeos.set_num_threads
    pyeos.set_num_threads(None)


@pytest.mark.slow
@pytest.mark.parametrize("name", POINTWISE)
@given(fits, st.integers(0, 1199), st.integers(1, 600), st.sampled_from([1, 2, 7, -1, -3]))
def test_position_length_and_stride_change_no_bit(name, eos, start, length, step):
    indices = np.arange(1200)[start::step][:length]
    whole = np.array(getattr(eos, name)(*arguments(name)))
    part = getattr(eos, name)(*(x[:length] for x in arguments(name, slice(start, None, step))))
    assert_same_bits(part, whole[..., indices])
    assert_same_bits(getattr(eos, name)(*arguments(name, start)), whole[..., start])


@pytest.mark.slow
@pytest.mark.parametrize("name", POINTWISE)
@given(fits, st.data())
def test_broadcasting_and_memory_order_change_no_bit(name, eos, data):
    shapes = st.sampled_from([(), (70,), (5, 1), (3, 1, 1), (3, 1, 70), (3, 5, 70), (3, 5, 70)])
    inputs = []
    for x in arguments(name):
        shape, order = data.draw(shapes), data.draw(st.sampled_from("CCF"))
        inputs.append(np.array(x[: int(np.prod(shape))].reshape(shape), order=order))
    full = [np.array(x, order="C") for x in np.broadcast_arrays(*inputs)]
    assert_same_bits(getattr(eos, name)(*inputs), getattr(eos, name)(*full))


@pytest.mark.parametrize("shape", [(), (4, 1, 1), (4, 3, 1), (3, 1)])
@pytest.mark.parametrize("thread_count", [1, 2])
def test_the_shortcut_for_levels_of_one_pressure_changes_no_bit(
    eos, shape, thread_count, set_threads
):
    set_threads(thread_count)
    sa, ct, _ = columns((4, 3, 20_001))
    p = np.random.default_rng(0).uniform(0, 6000, shape)
    assert_same_bits(eos.rho(sa, ct, p), eos.rho(sa, ct, np.broadcast_to(p, sa.shape).copy()))


@given(fits, st.sampled_from(sorted(POINTWISE)), st.integers(90, 1200), st.integers(90, 1200))
def test_dask_chunks_change_no_bit(eos, name, first_chunk, other_chunk):
    first, *others = arguments(name)
    lazy = getattr(eos, name)(
        da.from_array(first, first_chunk), *(da.from_array(x, other_chunk) for x in others)
    )
    assert_same_bits(lazy, getattr(eos, name)(first, *others))


@pytest.mark.slow
@pytest.mark.parametrize("prepare", [np.asarray, np.float32, np.transpose, lambda x: x[:, ::2]])
def test_the_number_of_threads_changes_no_bit(eos, prepare, set_threads):
    sa, ct, p = columns((20, 30_011))
    state = [prepare(x) for x in (sa, ct, p[1:])]
    results = []
    for thread_count in (1, 2, 3):
        set_threads(thread_count)
        results.append((eos.rho_alpha_beta(*state), eos.geopotential(sa, ct, p)))
    for result in results[1:]:
        assert_same_bits(result[0], results[0][0])
        assert_same_bits(result[1], results[0][1])


def results_of_all_kernels(eos):
    """Return results of every pointwise function, and of each kind of column function."""
    sa, ct, p = columns((13, 301))
    return [
        *(getattr(eos, name)(*arguments(name)) for name in POINTWISE),
        eos.enthalpy_diff(35, np.linspace(20, 40, 99), 0, 11000),
        eos.geopotential(sa, ct, p),
        eos.geopotential(sa.T.copy(), ct.T.copy(), p.T.copy(), axis=1, bottom=-4e4),
        eos.interface_pressure(sa, ct, -9.7 * p),
        eos.steric_height(sa, ct, p, p_ref=1000),
        eos.geo_strf_isopycnal_pc(sa, ct, np.diff(p, axis=0), 35, 4, 1000),
    ]


@pytest.mark.parametrize("build", ["avx2", "avx512"])
def test_the_instruction_set_changes_no_bit(eos, build, monkeypatch):
    if build not in kernels.runnable_builds():
        pytest.skip(f"this CPU does not run {build}")
    results = []
    for name in ("baseline", build):
        monkeypatch.setattr(kernels, "fortran", import_module(f"pyeos._kernels_{name}"))
        results.append(results_of_all_kernels(eos))
    for baseline, vectorised in zip(*results, strict=True):
        assert_same_bits(vectorised, baseline)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the build is for x86-64")
def test_the_widest_build_fuses_no_multiply_with_an_add(tmp_path):
    """Read the machine code, which needs no CPU that runs it and shows what the linker left."""
    assembly = run("objdump", "-d", find_spec("pyeos._kernels_avx512").origin, cwd=tmp_path)
    assert "%zmm" in assembly
    assert re.findall(r"\bvfn?m(?:add|sub)\w+", assembly) == []


def test_functions_that_share_a_result_give_it_the_same_bits(eos):
    state = arguments("rho")
    assert_same_bits(
        eos.rho_alpha_beta(*state), [f(*state) for f in (eos.rho, eos.alpha, eos.beta)]
    )
    assert_same_bits(eos.specvol_alpha_beta(*state)[0], eos.specvol(*state))
    assert_same_bits(eos.sigma2(*state[:2]), eos.rho(*state[:2], np.full(1200, 2000.0)) - 1000)
    assert_same_bits(eos.dynamic_enthalpy(*state), eos.enthalpy_diff(*state[:2], 0, state[2]))
