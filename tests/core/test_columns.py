"""Geopotential and the other functions of columns of uniform layers."""

import dask
import dask.array as da
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from oracle import GAMMA, SSO, Oracle, gravity, mpf
from samples import assert_same_bits, columns

import pyeos

NAN = np.nan
# This column has four layers, and P is the pressure at their five interfaces.
SA, CT, P = (
    np.array([34.2, 35.5, 34.9, 34.7]),
    np.array([22.0, 12, 4, 1]),
    np.array([0, 80, 700, 2100, 5200.0]),
)
fits = st.sampled_from([pyeos.EOS(48), pyeos.EOS(75)])
seeds = st.integers(0, 2**20)

# Each call takes a fit, SA, CT and the interfaces' pressures, and supplies any other argument.
CALLS = {
    "top": lambda eos, sa, ct, p, **kw: eos.geopotential(sa, ct, p, top=3, **kw),
    "bottom": lambda eos, sa, ct, p, **kw: eos.geopotential(sa, ct, p, bottom=-4e4, **kw),
    "inverse": lambda eos, sa, ct, p, **kw: eos.interface_pressure(sa, ct, p * -9.7, **kw),
    "dynamic": lambda eos, sa, ct, p, **kw: eos.dynamic_height(sa, ct, p, p_ref="bottom", **kw),
    "thermosteric": lambda eos, sa, ct, p, **kw: eos.thermosteric_height(
        sa, ct, p, p_ref=900, **kw
    ),
    "montgomery": lambda eos, sa, ct, p, **kw: eos.montgomery_potential(sa, ct, p, **kw),
}
for_each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def specvol_integral(eos, start, end, sa=SA, ct=CT):
    """Return the oracle's integral of specific volume between two pressures of the column."""
    layers = zip(np.broadcast_to(sa, 4), np.broadcast_to(ct, 4), P[:-1], P[1:], strict=True)
    oracle = Oracle(eos.name)
    return sum(
        oracle.enthalpy_diff(s, t, np.clip(start, top, bottom), np.clip(end, top, bottom))
        for s, t, top, bottom in layers
    )


def exact_dynamic_height(eos, start, ends, sa=SA, ct=CT, reference=(SSO, 0)):
    """Return the oracle's dynamic height at the pressures `ends`, relative to `start`."""
    return [
        float(specvol_integral(eos, start, p, *reference) - specvol_integral(eos, start, p, sa, ct))
        for p in ends
    ]


def assert_close(actual, expected, atol):
    np.testing.assert_allclose(actual, np.array(expected, float), rtol=0, atol=atol)


def test_geopotential_against_the_oracle(eos):
    assert_close(eos.geopotential(SA, CT, P), [-specvol_integral(eos, 0, p) for p in P], atol=5e-11)
    assert_close(
        eos.geopotential(SA, CT, P, bottom=-5e4),
        [specvol_integral(eos, p, 5200) - 5e4 for p in P],
        atol=5e-11,
    )
    with pytest.raises(ValueError, match="not both"):
        eos.geopotential(SA, CT, P, top=0, bottom=0)


@pytest.mark.slow
@pytest.mark.parametrize("p_ref", [0, 390, 700, 1234.5, 5200, "bottom"])
def test_dynamic_height_against_the_oracle(eos, p_ref):
    level, middles = 5200 if p_ref == "bottom" else p_ref, (P[1:] + P[:-1]) / 2
    at_faces = eos.dynamic_height(SA, CT, P, p_ref=p_ref)
    at_middles, p_mid = eos.geo_strf_dyn_height_pc(SA, CT, np.diff(P), p_ref=p_ref)
    assert_close(at_faces, exact_dynamic_height(eos, level, P), atol=3e-11)
    assert_close(at_middles, exact_dynamic_height(eos, level, middles), atol=3e-11)
    assert_same_bits(p_mid, middles)
    assert not at_faces[level == P].any()
    assert not at_middles[middles == level].any()


@pytest.mark.slow
def test_steric_height_and_its_parts(eos):
    reference = np.array([35, 35, 34.8, 34.7]), 3.0
    keywords = {"p_ref": 2000, "SA_ref": reference[0], "CT_ref": reference[1]}
    for function, water in (
        (eos.steric_height, (SA, CT)),
        (eos.thermosteric_height, (reference[0], CT)),
        (eos.halosteric_height, (SA, reference[1])),
    ):
        assert_close(
            function(SA, CT, P, **keywords) * 9.7963,
            exact_dynamic_height(eos, 2000, P, *water, reference),
            atol=3e-11,
        )


def test_isopycnal_streamfunction_against_the_oracle(eos):
    oracle, (sa, ct, level) = Oracle(eos.name), (35.1, 8.0, 900.0)
    actual, p_mid = eos.geo_strf_isopycnal_pc(SA, CT, np.diff(P), sa, ct, level)
    expected = []
    for s, t, p, psi in zip(
        SA, CT, p_mid, exact_dynamic_height(eos, 0, p_mid, reference=(sa, ct)), strict=True
    ):
        dp, delta = mpf(p - level) * 10000, oracle.specvol(s, t, p) - oracle.specvol(sa, ct, p)
        expected.append(dp * delta / 2 - mpf("2.25e-16") * (t - ct) * dp**2 + psi)
    assert_close(actual, expected, atol=5e-11)


def test_montgomery_potential_is_the_same_at_the_bottom_of_a_layer(eos):
    oracle = Oracle(eos.name)
    at_layer_bottoms = [
        oracle.enthalpy_diff(s, t, 0, p) - specvol_integral(eos, 0, p)
        for s, t, p in zip(SA, CT, P[1:], strict=True)
    ]
    assert_close(eos.montgomery_potential(SA, CT, P), at_layer_bottoms, atol=5e-11)


def test_interface_height_by_latitude_or_by_gravity(eos):
    z = np.array([2, -10, -7000])
    assert_close(
        eos.interface_height(
            [float(gravity(50) * (x - GAMMA * x * x / 2)) for x in z.tolist()], lat=50
        ),
        z,
        atol=3e-12,
    )
    assert_close(eos.interface_height(9.8 * z, gravity=9.8), z, atol=1e-12)
    for bad_options in ({}, {"lat": 0, "gravity": 9.8}, {"gravity": -9.8}):
        with pytest.raises(ValueError, match="gravity"):
            eos.interface_height(z, **bad_options)


@given(fits, seeds, st.integers(1, 60))
def test_interface_pressure_is_the_inverse_of_geopotential(eos, seed, layers):
    sa, ct, p = columns((layers, 9), seed)
    p = p + np.arange(9) * 250
    assert_close(
        eos.interface_pressure(sa, ct, eos.geopotential(sa, ct, p), top=p[0]), p, atol=2e-11
    )


@given(fits, seeds, st.integers(0, 7), st.floats(0, 1))
def test_splitting_a_layer_changes_nothing(eos, seed, k, fraction):
    sa, ct, p = columns((8, 5), seed)
    middle = np.minimum(p[k] + fraction * (p[k + 1] - p[k]), p[k + 1])
    split = np.insert(sa, k, sa[k], 0), np.insert(ct, k, ct[k], 0), np.insert(p, k + 1, middle, 0)
    for name, call in CALLS.items():
        assert_close(
            np.delete(call(eos, *split), k + 1, 0),
            call(eos, sa, ct, p),
            atol=1e-10 if name != "inverse" else 2e-11,
        )


@given(fits, seeds, st.floats(0, 1))
def test_the_standard_ocean_has_no_dynamic_height(eos, seed, fraction):
    *_, p = columns((11, 4), seed)
    p_ref = fraction * p[-1]
    assert (eos.dynamic_height(35.16504, 0, p, p_ref=p_ref) == 0).all()
    assert (eos.geo_strf_dyn_height_pc(35.16504, 0, np.diff(p, axis=0), p_ref=p_ref)[0] == 0).all()


@for_each_call
@pytest.mark.parametrize("copies", [(), (3,)], ids=["one column", "many"])
def test_dry_layers_vanished_layers_and_gaps(eos, call, copies):
    def run(*column):
        """Return the result for one column, which is computed alone or among copies."""
        result = call(eos, *(np.multiply.outer(x, np.ones(copies)) for x in column))
        return result[:, 0] if copies else result

    whole = run(SA, CT, P)
    is_on_layers = len(whole) == 4

    # Missing layers above and below, with or without pressures, change no other result.
    for outer_pressures in ([NAN, NAN], [-50, 6000], [-1e-9, 5200]):
        actual = run(
            np.r_[NAN, SA, NAN], np.r_[5, CT, NAN], np.r_[outer_pressures[0], P, outer_pressures[1]]
        )
        assert_same_bits(actual, np.r_[NAN, whole, NAN])
    assert_same_bits(run(np.r_[SA, 35], np.r_[CT, 1], np.r_[P, NAN]), np.r_[whole, NAN])

    # A layer of no thickness changes no other result, even if its water is missing.
    for k in (0, 2):
        vanished = run(np.insert(SA, k, NAN), np.insert(CT, k, NAN), np.insert(P, k, P[k]))
        assert_same_bits(vanished, np.insert(whole, k, NAN if is_on_layers else whole[k]))

    # A gap spoils only the results that lie beyond it from where the sum starts.
    gap = run(SA, np.where([0, 1, 0, 0], NAN, CT), P)
    is_known = ~np.isnan(gap)
    assert is_known.tolist() in ([1, 1, 0, 0, 0], [0, 0, 1, 1, 1], [1, 0, 0, 0])
    assert_same_bits(gap[is_known], whole[is_known])

    assert np.isnan(run(SA * NAN, CT, P)).all()
    assert np.isnan(run(SA * NAN, CT, P * 0)).all()
    assert np.isfinite(run(SA[:1], CT[:1], P[[0, 4]])).all()


def test_a_reference_outside_the_water_gives_nan(eos):
    sa, ct, dp = (np.tile(x[:, None], 4) for x in (SA, CT, np.diff(P)))
    sa[3, 1] = sa[0, 2] = NAN
    psi, p_mid = eos.geo_strf_dyn_height_pc(sa, ct, dp, p_ref=[5201, 3000, 10, 3000])
    assert np.isnan(psi).all(0).tolist() == [True, True, True, False]
    assert_same_bits(p_mid[:, 2], [NAN, 390, 1400, 3650])
    # Ten layers of 0.1 dbar fall short of p_ref=1 by round-off alone, and must still reach it.
    assert np.isfinite(eos.geo_strf_dyn_height_pc(35, 5, [0.1] * 10, p_ref=1)[0]).all()


def test_outcropped_layers_lie_at_the_surface(eos):
    psi, p_mid = eos.geo_strf_dyn_height_pc(SA, CT, np.diff(P))
    actual = eos.geo_strf_dyn_height_pc(
        np.r_[NAN, NAN, SA], np.r_[NAN, NAN, CT], np.r_[0, 0, np.diff(P)]
    )
    np.testing.assert_array_equal(actual, [np.r_[0, 0, psi], np.r_[0, 0, p_mid]])


def test_an_ice_shelf_may_be_a_dry_layer_or_p_top(eos):
    expected = eos.geo_strf_dyn_height_pc(SA, CT, np.diff(P), p_ref=1000)
    sa = np.r_[NAN, SA[1:]]
    for dp, p_top in ((np.diff(P), 0), (np.r_[NAN, np.diff(P)[1:]], 80)):
        actual = eos.geo_strf_dyn_height_pc(sa, CT, dp, p_ref=1000, p_top=p_top)
        assert_same_bits(actual, [np.r_[NAN, x[1:]] for x in expected])


@for_each_call
@pytest.mark.parametrize("axis", [0, 1, -1])
@pytest.mark.parametrize("order", "CF")
def test_the_axis_and_the_memory_order_change_no_bit(eos, call, axis, order):
    sa, ct, p = columns((7, 3, 450))
    sa[np.arange(7)[:, None, None] >= np.arange(1350).reshape(3, 450) // 5 % 9] = NAN
    expected = np.stack(
        [call(eos, *(x[:, 1, i] for x in (sa, ct, p))) for i in range(0, 450, 11)], 1
    )
    actual = call(
        eos, *(np.array(np.moveaxis(x, 0, axis), order=order) for x in (sa, ct, p)), axis=axis
    )
    assert_same_bits(np.moveaxis(actual, axis, 0)[:, 1, ::11], expected)


@pytest.mark.parametrize("layers", [1, 2, 7, 8, 9, 50, 208, 209])
@pytest.mark.parametrize("end", ["top", "bottom"])
def test_irregular_columns_have_the_same_bits_in_every_layout(eos, layers, end):
    sa, ct, p = columns((layers, 3400 if layers == 7 else 300), layers)
    rng = np.random.default_rng(layers)
    thickness, level = np.diff(p, axis=0), np.arange(layers)[:, None]
    # Only some columns are irregular, so that the others fill whole tiles with plain water.
    is_irregular = np.arange(sa.shape[1]) % 500 < 250
    vanished = (rng.random(sa.shape) < 0.1) & is_irregular
    p[1:] = np.where(vanished, 0, thickness).cumsum(0)
    sa[vanished] = rng.choice([35, -1e34, np.nan], np.count_nonzero(vanished))
    for field in (sa, ct, p[1:]):
        top, floor = rng.integers(-9 * layers, layers + 1, (2, sa.shape[1]))
        field[((level < top) | (level[::-1] < floor)) & is_irregular] = np.nan
        field[(rng.random(sa.shape) < 0.05 / layers) & is_irregular] = np.nan
    anchor = {end: rng.normal(size=sa.shape[1])}

    expected = eos.geopotential(sa, ct, p, **anchor)
    transposed = [x.T.copy() for x in (sa, ct, p)]
    assert_same_bits(eos.geopotential(*transposed, axis=1, **anchor).T, expected)
    assert_same_bits(eos.geopotential(sa.tolist(), ct, p, **anchor), expected)
    for i in range(0, 300, 7):
        alone = eos.geopotential(*(x[i] for x in transposed), **{end: anchor[end][i]})
        assert_same_bits(alone, expected[:, i])


@pytest.mark.parametrize("layer", [0, 4])
@pytest.mark.parametrize("column", [0, 40, 99])
@pytest.mark.parametrize("axis", [0, 1])
def test_an_inverted_layer_is_found_wherever_it_lies(eos, layer, column, axis):
    sa, ct, p = columns((5, 100))
    p[layer + 1, column] = p[layer, column] - 1
    with pytest.raises(ValueError, match=rf"in layer {layer} of column \({column},\)"):
        eos.geopotential(*(np.moveaxis(x, 0, axis).copy() for x in (sa, ct, p)), axis=axis)


def test_tall_columns_many_tiles_and_shared_profiles(eos):
    for shape in ((500, 2), (30, 2, 4000)):
        sa, ct, p = columns(shape)
        expected = -np.cumsum(eos.enthalpy_diff(sa, ct, p[:-1], p[1:]), 0)
        assert_same_bits(eos.geopotential(sa, ct, p)[1:], expected)
        assert_same_bits(
            eos.geopotential(*(x.T.copy() for x in (sa, ct, p)), axis=-1).T[1:], expected
        )
    profile = p[:, 0, 0]
    full = np.broadcast_to(profile[:, None, None], p.shape)
    assert_same_bits(
        eos.geopotential(sa, ct, profile, top=ct[0]), eos.geopotential(sa, ct, full, top=ct[0])
    )
    assert eos.geopotential(sa[:, :0], ct[:, :0], profile).shape == (31, 0, 4000)


@for_each_call
def test_masked_lazy_and_labelled_columns_get_the_same_bits(eos, call):
    sa, ct, p = columns((6, 4, 5))
    sa[4:, 0] = NAN
    expected = call(eos, sa, ct, p)
    masked = call(eos, np.ma.array(np.nan_to_num(sa, nan=1e20), mask=np.isnan(sa)), ct, p)
    assert_same_bits(masked.data, expected)
    assert (masked.mask == np.isnan(expected)).all()

    labelled = [
        xr.DataArray(x, dims=(z, "y", "x"))
        for x, z in zip((sa, ct, p), ("z", "z", "zi"), strict=True)
    ]
    labelled[0] = labelled[0].transpose("y", "z", "x").chunk(z=2, x=3)
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("it is not lazy")):
        lazy = call(eos, da.from_array(sa, 2), ct, da.from_array(p, 3))
        named = call(eos, *labelled, dim="z")
    assert_same_bits(lazy, expected)
    assert named.dims == ("y", "z" if len(expected) == 6 else "zi", "x")
    assert named.attrs["units"]
    assert_same_bits(named.values.swapaxes(0, 1), expected)


def test_dataarrays_mix_with_profiles_units_and_maps():
    sa, ct, _ = columns((4, 3))
    top = np.array([1.0, 2, 3])
    expected = pyeos.geopotential(sa, ct, P, top=top)
    s, t = (xr.DataArray(x, {"z": np.arange(4), "x": [5, 6, 7]}) for x in (sa, ct))
    for p in (
        P,
        xr.DataArray(P * 1e4, dims="zi", attrs={"units": "Pa"}),
        xr.DataArray(P, dims="z"),
    ):
        for anchor in (top, xr.DataArray(top, {"x": [5, 6, 7]})):
            assert_same_bits(pyeos.geopotential(s, t, p, top=anchor), expected)
    actual = pyeos.halosteric_height(s, t, P, SA_ref=s.mean("x"), CT_ref=t.isel(z=0))
    assert_same_bits(actual, pyeos.halosteric_height(sa, ct, P, SA_ref=sa.mean(1), CT_ref=ct[:1]))
    psi, _ = pyeos.geo_strf_dyn_height_pc(s, t, np.diff(P), p_ref=xr.DataArray(top, dims="x"))
    assert_same_bits(psi, pyeos.geo_strf_dyn_height_pc(sa, ct, np.diff(P), p_ref=top)[0])
    with pytest.raises(ValueError, match="not vertical"):
        pyeos.geopotential(s.expand_dims("time"), t, P)


def test_bad_columns_say_where_and_what_to_do(eos):
    sa, ct, p = columns((5, 3, 9000))
    with pytest.raises(
        ValueError, match="p has 5 values along axis 0, but 5 layers have 6 interfaces"
    ):
        eos.geopotential(sa, ct, p[1:])
    with pytest.raises(ValueError, match="shapes do not agree"):
        eos.geopotential(sa, ct, p, top=np.zeros(7))
    with pytest.raises(ValueError, match="'bottom', not 'floor'"):
        eos.dynamic_height(sa, ct, p, p_ref="floor")
    p[4, 2, 8500] = p[3, 2, 8500] - 1e-6
    where = r"in layer 3 of column \(2, 8500\)"
    for call in CALLS.values():
        with pytest.raises(ValueError, match=f"creases downward, .* {where}.*reverse"):
            call(eos, sa, ct, p)
    with pytest.raises(ValueError, match=where):
        eos.geopotential(*(np.moveaxis(x, 0, 2).copy() for x in (sa, ct, p)), axis=2)
    with pytest.raises(ValueError, match=f"delta_p is negative, .* {where}"):
        eos.geo_strf_dyn_height_pc(sa, ct, np.diff(p, axis=0))
