"""CF as it is written, and one ocean in many conventions: one answer or a refusal."""

import json
from functools import cache

import gsw
import netCDF4
import numpy as np
import pytest
import runs
import xarray as xr
from runs import codes

import pyeos

RUN = runs.cf()
CELLS = int(RUN.rho.count())
DZ = np.array([10.0, 30, 90, 270, 600, 1000])
FACES = np.r_[0, DZ.cumsum()]
LAT, LON = np.linspace(-40, 30, 4), np.linspace(160, 230, 6)
DIMS = ("time", "z", "y", "x")


@cache
def truth():
    """SA, CT, pressure at the centres, and the heights of the interfaces, with NaN on land."""
    rng = np.random.default_rng(0)
    depth = (FACES[1:] - DZ / 2)[:, None, None]
    ct = 2 + 20 * np.exp(-depth / 400) + rng.uniform(0, 0.3, (2, 6, 4, 6))
    sa = 34.8 + 0.5 * np.exp(-depth / 300) + rng.uniform(0, 0.05, ct.shape)
    count = rng.integers(2, 8, (4, 6)).clip(0, 6) * (np.arange(6) > 0)
    z = np.broadcast_to(-FACES[:, None, None], (2, 7, 4, 6)).copy()
    z[:, 0] = rng.uniform(-1, 1, (2, 4, 6))
    wet = np.arange(6)[:, None, None] < count
    z = np.where((np.arange(7)[:, None, None] <= count) & (count > 0), z, np.nan)
    return (
        np.where(wet, sa, np.nan),
        np.where(wet, ct, np.nan),
        gsw.p_from_z(-depth, LAT[:, None]),
        z,
    )


def expected_steric_height():
    sa, ct, _, z = truth()
    phi = 9.8 * z
    p = pyeos.interface_pressure(sa, ct, phi, axis=1)
    layers = gsw.enthalpy_diff(sa, ct, p[:, :-1], p[:, 1:]) - gsw.enthalpy_diff(
        35.16504, 0, p[:, :-1], p[:, 1:]
    )
    return np.where(np.isnan(z[:, 0]), np.nan, np.nansum(layers, 1) / 9.7963)


def water(pick):
    sa, ct, p, _ = truth()
    place = p, LON, LAT[:, None]
    t, standard, usual, words = pick(
        (ct, "conservative_temperature", "bigthetao", "Conservative Temperature"),
        (gsw.pt_from_CT(sa, ct), "potential_temperature", "thetao", "Potential Temperature"),
        (gsw.t_from_CT(sa, ct, p), "temperature", None, "in-situ temperature"),
    )
    t, units = pick((t, "degC"), (t, "degrees_Celsius"), (t + 273.15, "K"), (t * 1.8 + 32, "degF"))
    labels = [
        ("water_t", {"standard_name": f"sea_water_{standard}"}),
        ("temp", {"long_name": words}),
    ]
    name, attrs = pick(*labels, *([(usual, {})] if usual else []))
    fields = {name: (DIMS, t, {**attrs, "units": units})}
    s, kind, usual, units = pick(
        (sa, "absolute", "absso", pick("g/kg", "gram kilogram-1", "1e-3")),
        (sa / 1000, "absolute", "SA", "kg kg-1"),
        (gsw.SP_from_SA(sa, *place), "practical", "so", pick("psu", "1", "0.001")),
        (gsw.Sstar_from_SA(sa, *place), "preformed", None, "g kg-1"),
    )
    labels = [
        ("water_s", {"standard_name": f"sea_water_{kind}_salinity"}),
        ("salt", {"long_name": f"{kind} salinity"}),
    ]
    name, attrs = pick(*labels, *([(usual, {})] if usual else []))
    return xr.Dataset(fields | {name: (DIMS, s, {**attrs, "units": units})})


def layers(run, pick):
    """Return the run with what places its layers, and the options that name what CF cannot."""
    z = truth()[3]
    units, per_metre = pick(("m", 1), ("cm", 100), ("kilometer", 1e-3))
    sign, positive = pick((1, "down"), (-1, "up"))
    length, down = {"units": units}, {"units": units, "positive": positive}
    centres = sign * per_metre * (FACES[1:] - DZ / 2)
    surface = {pick("zos", "ssh", "eta"): (("time", "y", "x"), z[:, 0] * per_metre, length)}
    floor = {"deptho": (("y", "x"), -np.fmin.reduce(z[0]) * per_metre, length)}
    thickness, options = -np.diff(z, axis=1), {}
    faces = sign * per_metre * FACES
    way = pick("bounds", "edges", "resting", "moving", "mass", "heights", "sigma")
    if way == "bounds":
        down["bounds"] = "z_b"
        more = {"z_b": (("z", "nv"), np.c_[faces[:-1], faces[1:]][:, :: pick(1, -1)]), **surface}
    elif way == "edges":
        down["edges"] = "face"
        more = {"face": ("face", faces), **surface}
    elif way == "resting":
        more = {"thkcello": ("z", DZ * per_metre, length), **surface}
    elif way == "moving":
        more = {
            "thkcello": (DIMS, thickness * per_metre, length),
            **pick(surface, floor, surface | floor),
        }
    elif way == "mass":
        more = {"masscello": (DIMS, 1026 * thickness, {"units": "kg m-2"}), **surface, **floor}
    elif way == "heights":
        more = {"zw": (("time", "face", "y", "x"), z * per_metre, length)}
        options = {"interface_height": "zw"}
    else:  # The same layers, as fractions that vary by column and in time
        sigma = (z - z[:, :1]) / (z[:, :1] - np.fmin.reduce(z, 1, keepdims=True))
        ends = f"eta: {next(iter(surface))} depth: deptho"
        more = surface | floor
        for name, dim, values in (
            ("lay", "z", (sigma[:, 1:] + sigma[:, :-1]) / 2),
            ("lev", "face", sigma),
        ):
            attrs = {
                "standard_name": "ocean_sigma_coordinate",
                "formula_terms": f"sigma: {name} {ends}",
            }
            more[name] = ("time", dim, "y", "x"), values, attrs
    run = run.assign(more).assign_coords(z=("z", centres, down))
    if pick(False, True):
        run = run.isel({dim: slice(None, None, -1) for dim in ("z", "face") if dim in run.dims})
    if way in ("moving", "mass", "heights"):
        run = pick(run, run, run.rename_vars(z="depth").drop_indexes("depth"), run.drop_vars("z"))
    return run, options


def write(run, folder, pick):
    angle = pick(1, np.pi / 180)
    units = ("degrees_north", "degrees_east") if angle == 1 else ("radian", "radian")
    coords = {
        "time": ("time", [0.0, 1], {"units": "days since 2000-01-01"}),
        "y": np.arange(4.0),
        "x": np.arange(6.0),
    }
    for name, values, unit in zip(
        ("latitude", "longitude"), np.meshgrid(LAT, LON, indexing="ij"), units, strict=True
    ):
        coords[f"grid_{name[:3]}"] = (
            ("y", "x"),
            values * angle,
            {"standard_name": name, "units": unit},
        )
    run = run.assign_coords(coords).transpose(*pick(DIMS, DIMS[::-1], ("y", "time", "x", "z")), ...)
    names = list(run.data_vars)[:2]
    for name in names:
        low, high = run[name].min().item(), run[name].max().item()
        packed = {
            "dtype": "i2",
            "scale_factor": (high - low) / 6e4,
            "add_offset": (high + low) / 2,
            "_FillValue": -32768,
        }
        run[name].encoding = pick(
            {}, {"dtype": "f4", "_FillValue": 1e20}, {"zlib": True, "_FillValue": -999.0}, packed
        )
    parts = pick([run], [run.isel(time=[1]), run.isel(time=[0])])
    parts = pick(parts, [part.isel(x=x) for part in parts for x in (slice(2), slice(2, 6))])
    parts = pick(parts, [x for part in parts for x in (part.drop_vars(names[0]), part[names[:1]])])
    for k, part in enumerate(parts):
        part.to_netcdf(
            folder / f"ocean_{k}.nc", group=pick(None, None, "ocean") if len(parts) == 1 else None
        )


def test_one_ocean_in_many_conventions(tmp_path):
    refusals, z, steric = [], truth()[3], expected_steric_height()
    for seed in range(100):
        rng = np.random.default_rng(seed)

        def pick(*choices, rng=rng):
            return choices[rng.integers(len(choices))]

        (folder := tmp_path / str(seed)).mkdir()
        run, options = layers(water(pick), pick)
        write(run, folder, pick)
        try:
            result = pyeos.geopotential_dataset(folder, gravity=9.8, **options).load()
        except pyeos.InputError as error:
            refusals.append(str(error))
            continue
        result = result.transpose("time", "z_interface", "y", "x", ...)
        found = np.sort(result.interface_height, axis=1)
        np.testing.assert_allclose(found, np.sort(z, axis=1), rtol=0, atol=1e-9, err_msg=str(seed))
        np.testing.assert_allclose(
            result.steric_height.max("z_interface"), steric, rtol=0, atol=3e-4, err_msg=str(seed)
        )
    # Only levels that are stored bottom first, with nothing that says so, have to be refused.
    assert [text for text in refusals if "upside down" not in text] == []
    assert len(refusals) < 10


def packed(path, land, dtype="i2", offset=20.0, **attrs):
    RUN.drop_vars(["SA", "CT"]).to_netcdf(path)
    with netCDF4.Dataset(path, "a") as file:
        for name in ("SA", "CT"):
            variable = file.createVariable(name, dtype, RUN[name].dims)
            variable.setncatts(
                RUN[name].attrs | {"scale_factor": 1e-3, "add_offset": offset} | attrs
            )
            variable.set_auto_maskandscale(False)
            numbers = np.round((RUN[name].values - offset) * 1e3)
            variable[:] = np.nan_to_num(numbers, nan=land).astype("i4").astype(dtype)


@pytest.mark.parametrize(
    "coding",
    [
        {"land": -32768, "valid_range": np.int16([-30000, 30000])},
        {"land": -32768, "valid_min": np.int16(-30000)},
        {"land": 32767, "valid_max": np.int16(30000)},
        {"land": -32768, "valid_range": np.float32([-5, 45])},
        {"land": -32767},
        {"land": -2147483647, "dtype": "i4"},
        {"land": 65535, "offset": -5.0, "_Unsigned": "true", "missing_value": np.int16(-1)},
    ],
    ids=lambda coding: " ".join(coding),
)
def test_what_cf_calls_missing_is_land(tmp_path, coding):
    packed(tmp_path / "ocean.nc", **coding)
    with xr.open_dataset(tmp_path / "ocean.nc", decode_times=False) as decoded:
        for data in [tmp_path] if "_Unsigned" in coding else [tmp_path, decoded]:
            report = pyeos.validate(data, eos=75)
            assert (report.verdict, report.cells) == ("match", CELLS)


def test_time_is_known_by_its_units():
    run = RUN.rename(time="record")
    for name in ("SA", "CT", "rho"):
        run[name] = run[name].assign_attrs(cell_methods="record: mean")
    assert codes(pyeos.validate(run, eos=75)) == ["time_mean"]


def test_groups_with_the_same_names_are_told_apart_by_their_paths(tmp_path):
    RUN.to_netcdf(tmp_path / "ocean.nc", group="a")
    assert pyeos.validate(tmp_path).verdict == "match"
    RUN.isel(lon=slice(4)).to_netcdf(tmp_path / "ocean.nc", "a", group="b")
    report = pyeos.validate(tmp_path, density="b/rho")
    assert (report.verdict, report.cells) == ("match", RUN.rho[..., :4].count())


def test_a_longitude_of_minus_999_is_missing():
    sp = RUN.SA.drop_attrs().assign_attrs(units="psu")
    lon = RUN.lon.copy(data=np.full(10, -999.0))
    state = pyeos.open_dataset(
        RUN.assign(SA=sp).rename(lon="x").drop_vars("x").assign(lon=("x", lon.values, lon.attrs))
    )
    assert state.longitude.isnull().all()
    np.testing.assert_allclose(state.SA, gsw.SR_from_SP(sp.values), rtol=1e-15)


@pytest.mark.parametrize("key", ["_QuantizeBitRoundNumberOfSignificantBits", "quantization_nsb"])
def test_quantization_is_stored_precision(key):
    fraction, exponent = np.frexp(RUN.rho.values)
    rho = RUN.rho.copy(data=np.ldexp(np.round(fraction * 2**17), exponent - 17))
    assert pyeos.validate(RUN.assign(rho=rho.assign_attrs({key: 16})), eos=75).verdict == "match"
    assert pyeos.validate(RUN.assign(rho=rho), eos=75).verdict == "mismatch"


@pytest.mark.parametrize("names", [["rho"], ["rho", "SA", "CT"], ["SA", "CT"]])
def test_rounding_to_decimals_is_stored_precision(names):
    run = RUN.assign({name: RUN[name].copy(data=RUN[name].values.round(4)) for name in names})
    assert pyeos.validate(run, eos=75).verdict == "match"
    run["rho"] = run.rho.copy(data=(run.rho.values + 0.002).round(4))
    assert codes(pyeos.validate(run, eos=75)) == ["density_offset"]


def test_round_inputs_do_not_hide_a_fault():
    run = RUN.assign(
        {name: RUN[name].copy(data=RUN[name].values.round(3)) for name in ("SA", "CT")}
    )
    run["rho"] = run.rho.copy(
        data=runs.rho48(run.SA.values, run.CT.values, run.p.values[:, None, None])
    )
    assert codes(pyeos.validate(run, eos=75)) == ["other_fit"]


@pytest.mark.parametrize("seed", range(5))
def test_noise_does_not_choose_the_equation(tmp_path, seed):
    sa, ct, p = np.random.default_rng(seed).uniform((34, 2, 0), (36, 12, 2000), (20_000, 3)).T
    run = xr.Dataset(
        {
            name: ("n", x)
            for name, x in {"SA": sa, "CT": ct, "p": p, "rho": gsw.rho(sa, ct, p)}.items()
        }
    )
    packing = {"dtype": "i2", "scale_factor": 0.01, "add_offset": 1035.0, "_FillValue": -32768}
    run.to_netcdf(tmp_path / "ocean.nc", encoding={"rho": packing})
    for data, alike in (
        (tmp_path, False),
        (
            run.isel(n=slice(6))
            .astype("f4")
            .assign(rho=run.rho[:6].round(1).assign_attrs(least_significant_digit=1)),
            True,
        ),
    ):
        report = pyeos.validate(data)
        assert (report.verdict, report.eos) == ("match", "teos75")
        assert not alike or "cannot be told apart" in report.findings[0].message


def unlabelled(**attrs):
    """The run, with potential temperature that has these attributes alone."""
    return RUN.drop_vars("CT").assign(
        temp=(RUN.CT.dims, gsw.pt_from_CT(RUN.SA.values, RUN.CT.values), attrs)
    )


def test_long_name_outranks_a_usual_name_and_an_option_both():
    run = unlabelled(long_name="Potential Temperature").rename(temp="CT")
    np.testing.assert_allclose(pyeos.open_dataset(run).CT, RUN.CT, atol=1e-12)
    np.testing.assert_array_equal(
        pyeos.open_dataset(run, temperature_kind="conservative").CT, run.CT
    )


def test_evidence_of_equal_rank_that_disagrees_is_refused():
    run = RUN.assign(
        SA=RUN.SA.drop_attrs().assign_attrs(long_name="Absolute Salinity", units="psu")
    )
    with pytest.raises(pyeos.InputError, match=r"labelled both .* --salinity-kind"):
        pyeos.validate(run)


def test_with_no_evidence_validate_tries_each_kind_and_geopotential_warns(cli, tmp_path):
    report = pyeos.validate(unlabelled())
    assert (report.verdict, report.eos) == ("match", "teos75")
    assert ("temperature is", "potential temperature") in [row[:2] for row in report.assumptions]
    with pytest.warns(UserWarning, match="a guess that 'temp' is Conservative Temperature"):
        assert "a guess" in pyeos.geopotential_dataset(unlabelled()).history
    unlabelled().to_netcdf(tmp_path / "in.nc")
    code, out, err = cli("geopotential", tmp_path, "-o", tmp_path / "out.nc", "--json")
    assert (code, "warning" in err, "guess" in str(json.loads(out))) == (0, True, True)


def test_no_attribute_names_a_variable_that_is_not_there():
    run = RUN.assign_coords(
        time=RUN.time.assign_attrs(climatology="span"),
        depth=RUN.depth.assign_attrs(valid_min=np.float32(0)),
    )
    result = pyeos.geopotential_dataset(run.assign(span=(("time", "nv"), np.zeros((2, 2)))))
    assert ("climatology" in result.time.attrs, result.depth.valid_min.dtype) == (
        False,
        result.depth.dtype,
    )


def test_among_several_streams_the_one_that_can_answer_is_taken(tmp_path):
    def as_means(run):
        return run.assign(
            {
                name: run[name].assign_attrs(cell_methods="time: mean")
                for name in ("SA", "CT", "rho")
            }
        )

    as_means(RUN).to_netcdf(tmp_path / "ocean_month.nc")
    RUN.to_netcdf(tmp_path / "ocean_snap.nc")
    report = pyeos.validate(tmp_path, eos=75)
    assert (
        report.verdict,
        "ocean_snap.nc" in {row[0]: row[1] for row in report.assumptions}["stream"],
    ) == ("match", True)
    RUN.drop_vars("SA").to_netcdf(tmp_path / "ocean_snap.nc")
    assert pyeos.validate(tmp_path, eos=75).verdict == "consistent"


def test_streams_at_two_intervals_are_not_mixed_and_two_runs_are_refused(tmp_path):
    xr.concat([RUN, RUN.assign_coords(time=RUN.time + 60)], "time", "minimal").to_netcdf(
        tmp_path / "run_1m_T.nc"
    )
    RUN.assign_coords(time=RUN.time * 3 + 1).to_netcdf(tmp_path / "run_3m_T.nc")
    assert pyeos.geopotential_dataset(tmp_path).time.values.tolist() == [0, 30, 60, 90]
    (tmp_path / "run_1m_T.nc").unlink()
    RUN.assign_coords(time=RUN.time * 3 + 1).assign(CT=RUN.CT.copy(data=RUN.CT + 1)).to_netcdf(
        tmp_path / "other.nc"
    )
    with pytest.raises(pyeos.InputError, match="more than one file"):
        pyeos.geopotential_dataset(tmp_path)
