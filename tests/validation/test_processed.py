"""Ordinary processing causes no mismatch, and hides no more of a fault than it must."""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from folders import change, writable_copy
from runs import codes, summary
from writers import RUNS

import pyeos

EXACT_RUNS = ["croco_nonlinear", "fvcom", "mitgcm_teos10_netcdf", "mom6_teos10", "roms", "veros"]


@pytest.fixture
def written(tmp_path):
    """Give a function that writes a named run, and applies some changes to its files of output."""

    def give(name, *changes, **keywords):
        RUNS[name](tmp_path, **keywords)
        for path in sorted(tmp_path.rglob("*.nc")):
            data = xr.load_dataset(path, decode_times=False)
            if any(variable.ndim > 2 and time_of(variable) for variable in data.values()):
                for how in changes:
                    data = how(data)
                path.unlink()
                data.drop_encoding().to_netcdf(path)
        return tmp_path

    return give


def time_of(data):
    return next((dim for dim in data.dims if dim == "T" or "time" in dim.lower()), None)


def each_series(function):
    """Return a change that applies a function to the values of every series of maps."""

    def how(data):
        names = [name for name, x in data.items() if x.ndim > 1 and x.dtype.kind == "f"]
        series = [name for name in names if time_of(data[name])]
        return data.assign({x: data[x].copy(data=function(data[x].values)) for x in series})

    return how


def widened(values):
    return values.astype("f4").astype("f8")


def unpacked(values):
    step, middle = (np.nanmax(values) - np.nanmin(values)) / 65532 or 1, np.nanmean(values)
    return (np.round((values - middle) / step) * step + middle).astype(values.dtype)


def history(command):
    return lambda data: data.assign_attrs(history=f"Sat Jan  2 08:00:00 2027: {command} a.nc b.nc")


def mean_without_time(data):
    text = [name for name, x in data.items() if x.dtype.kind in "SO"]
    return data.drop_vars(text).mean(time_of(data), keep_attrs=True)


def mean_as_record(data):
    dim = time_of(data)
    first, mean = data.isel({dim: [0]}), mean_without_time(data)
    series = [name for name in mean if dim in data[name].dims]
    return first.assign({x: first[x].copy(data=mean[x].values[None]) for x in series})


def with_density(run, values):
    return run.assign(rho=run.rho.copy(data=values))


@pytest.mark.parametrize("name", [*EXACT_RUNS, "fesom_zstar", "mom5_teos10", "mpas", "pop"])
def test_widened_values_pass(written, name):
    if name == "mpas":  # Its undeclared fill value would change.
        folder = written(name, each_series(lambda x: np.where(x < -1e30, x, widened(x))))
    else:
        folder = written(name, each_series(widened))
    assert pyeos.validate(folder).verdict != "mismatch"


def test_a_widened_restart_of_blom_matches(run_folder):
    (path,) = run_folder("blom").glob("*restphy*")
    for name in ("temp", "saln", "sigma"):
        change(path, name, widened)
    assert pyeos.validate(path.parent).verdict == "match"


def test_widened_values_are_checked_as_sharply_as_float32():
    run = each_series(widened)(runs.cf())
    report = pyeos.validate(run, eos=75)
    assert summary(report) == ("match", "teos75", [])
    assert ("once float32", "CT, SA, rho") in [
        (row.subject, ", ".join(sorted(row.value.replace(" and", ",").split(", "))))
        for row in report.assumptions
    ]
    faulty = with_density(run, widened(runs.cf().rho.values + 3e-4))
    as_float32 = faulty.assign({name: faulty[name].astype("f4") for name in ("SA", "CT", "rho")})
    report = pyeos.validate(faulty, eos=75)
    assert (report.verdict, codes(report)) == (
        "mismatch",
        codes(pyeos.validate(as_float32, eos=75)),
    )


def test_a_float32_density_of_float64_water_is_a_fault_unless_it_was_widened():
    run = with_density(runs.cf(), widened(runs.cf().rho.values))
    assert codes(pyeos.validate(run, eos=75)) == ["single_precision"]
    for command in ("cdo -b F64 copy", "ncap2 -s rho=double(rho)"):
        assert pyeos.validate(history(command)(run), eos=75).verdict == "match"


def test_float32_water_that_is_exact_hides_no_fault():
    run = each_series(widened)(runs.cf())
    rho = gsw.rho(run.SA.values, run.CT.values, run.p.values[:, None, None])
    assert pyeos.validate(with_density(run, rho + 1e-7), eos=75).verdict == "mismatch"


@pytest.mark.parametrize(
    ("shape", "command"), [((2, 8, 20, 20), "ncks"), ((2, 4, 3, 3), "ncpdq -U")]
)
def test_unpacked_values_are_allowed_half_a_step(shape, command):
    run = runs.cf(shape=shape)
    for fault, verdict in ((0, "match"), (1e-3, "mismatch")):
        faulty = each_series(unpacked)(with_density(run, run.rho.values + fault))
        assert pyeos.validate(history(command)(faulty), eos=75).verdict == verdict


@pytest.mark.parametrize("name", ["fesom_zstar", "mom5_teos10", "mom6_teos10", "roms", "veros"])
def test_unpacked_runs_pass(written, name):
    folder = written(name, each_series(unpacked), history("ncpdq --unpack"))
    assert pyeos.validate(folder).verdict != "mismatch"


@pytest.mark.parametrize("name", [*EXACT_RUNS, "fesom_zstar", "mom5_teos10", "mom5_jackett"])
@pytest.mark.parametrize(
    "changes",
    [(mean_as_record, history("cdo timmean")), (mean_without_time,)],
    ids=["cdo", "xarray"],
)
def test_means_pass(written, name, changes):
    assert pyeos.validate(written(name, *changes)).verdict != "mismatch"


def test_cell_methods_outrank_the_snapshots_of_data_diagnostics(written):
    def marked(data):
        return data.assign({x: data[x].assign_attrs(cell_methods="T: mean") for x in data})

    folder = written("mitgcm_jmd95", mean_as_record, marked, netcdf=True)
    (folder / "data.diagnostics").write_text(
        "&diagnostics_list fileName(1)='diagnostics', frequency(1)=-3600 /"
    )
    assert summary(pyeos.validate(folder)) == ("consistent", "jmd95", ["time_mean"])


def swinging_run():
    """Return a run whose density is the mean of those at about 0.1 K more and less."""

    def mean_density(sa, ct, p):
        swing = np.random.default_rng(0).uniform(0.05, 0.15, ct.shape)
        return (gsw.rho(sa, ct + swing, p) + gsw.rho(sa, ct - swing, p)) / 2

    return runs.cf(mean_density)


@pytest.mark.parametrize(
    ("command", "verdict"),
    [
        ("ncra -O", "consistent"),
        ("/usr/bin/ncwa -a time", "consistent"),
        ("cdo -s -ymonmean -selname,rho,SA,CT", "consistent"),
        ("cdo seltimestep,1 timmean.nc", "mismatch"),
        ("ncrcat my_ncra", "mismatch"),
    ],
)
def test_only_a_command_that_averages_marks_a_mean(command, verdict):
    assert pyeos.validate(history(command)(swinging_run()), eos=75).verdict == verdict


def test_an_unmarked_mean_gets_the_advice_to_say_so():
    assert "--time-mean" in str(pyeos.validate(swinging_run(), eos=75))
    noise = np.random.default_rng(0).normal(0, 5e-5, runs.cf().rho.shape)
    noisy = with_density(runs.cf(), runs.cf().rho.values + noise)
    assert "--time-mean" not in str(pyeos.validate(noisy, eos=75))
    smooth = runs.cf(
        lambda sa, ct, p: gsw.rho(sa, ct, p) - 1e-5 * (3 + np.sin(ct / 9) + (p / 1e3) ** 2)
    )
    assert "--time-mean" not in str(pyeos.validate(smooth, eos=75))


def test_a_selected_record_is_not_taken_for_a_mean(written):
    def noisy_record(data):
        noise = np.random.default_rng(0).uniform(-1e-6, 0, data.rhopot0.shape)
        return data.assign(rhopot0=data.rhopot0.copy(data=data.rhopot0 + noise)).isel(time=0)

    assert pyeos.validate(written("mom6_teos10", noisy_record)).verdict == "mismatch"


@pytest.mark.parametrize("command", ["cdo remapbil,r360x180", "ncwa -a lon", "cdo -zonmean"])
def test_a_mean_in_space_is_refused_unless_density_came_later(command):
    with pytest.raises(pyeos.InputError, match="mixes cells"):
        pyeos.validate(history(command)(swinging_run()), eos=75)
    assert pyeos.validate(history(command)(runs.cf()), eos=75).verdict == "match"
    assert codes(pyeos.validate(history(command)(runs.cf()), eos=48))[0] == "other_fit"


LEVELS = {"mom5_teos10": "st_ocean", "mom6_teos10": "zl", "mom6_isopycnal": "zl"}
LEVELS |= {"fesom_zstar": "nz1", "roms": "s_rho", "veros": "zt"}


@pytest.mark.parametrize("name", LEVELS)
@pytest.mark.parametrize("cut", [slice(2, None), slice(0, None, 2), slice(4)], ids=str)
def test_some_levels_pass(written, name, cut):
    def some_levels(data):
        if name.startswith("mom5"):
            data.st_ocean.attrs["units"] = "meters"
        return data.isel({LEVELS[name]: cut}, missing_dims="ignore")

    folder = written(name, some_levels)
    assert pyeos.validate(folder).verdict != "mismatch"


def test_mom6_checks_in_situ_density_only_if_the_top_is_kept(run_folder):
    path = run_folder("mom6_teos10") / "ocean_snap.nc"
    whole = xr.load_dataset(path, decode_times=False)
    whole.isel(zl=slice(4, None), zi=slice(4, None), missing_dims="ignore").to_netcdf(path)
    report = pyeos.validate(path.parent)
    assert summary(report) == ("match", "teos75", ["not_checked"] * 2)
    assert [field.name for field in report.fields] == ["rhopot0", "rhopot2", "thetao"]

    whole.isel(zl=slice(4), zi=slice(5), missing_dims="ignore").to_netcdf(path)
    change(path, "rhoinsitu", lambda rho: rho + 0.05)
    assert codes(pyeos.validate(path.parent)) == ["density_offset", "not_checked"]


def test_mom6_sees_from_its_interfaces_that_the_top_is_cut_off(written):
    cut = slice(2, None)
    folder = written("mom6_isopycnal", lambda data: data.isel(zl=cut, zi=cut))
    assert summary(pyeos.validate(folder)) == ("match", "wright_reduced", ["not_checked"])


def test_mpas_finds_the_depths_of_some_levels(output):
    whole = xr.load_dataset(next((output / "mpas/output").iterdir()), decode_times=False)
    some = whole.isel(nVertLevels=slice(2, None, 3)).drop_encoding()
    report = pyeos.validate(some)
    assert summary(report) == ("match", "jmd95", ["not_checked"] * 3)
    assert report.findings[-1].message.startswith("pressure is not checked")
    with pytest.raises(pyeos.InputError, match="holds only some levels"):
        pyeos.validate(some.drop_vars("refZMid"))


@pytest.mark.parametrize("records", [[0], [0, 2]])
def test_fesom_passes_without_the_step_before(run_folder, records):
    folder = run_folder("fesom_zstar")
    for path in folder.glob("*.1948.nc"):
        xr.load_dataset(path, decode_times=False).isel(time=records).to_netcdf(path)
    assert pyeos.validate(folder).verdict == "consistent"


def test_mitgcm_rounds_the_numbers_of_its_levels(run_folder):
    folder = run_folder("mitgcm_teos10_netcdf")
    for path in folder.rglob("*.nc"):
        data = xr.load_dataset(path, decode_times=False)
        if "RHOAnoma" in data:
            dim = data.RHOAnoma.dims[1]
            numbers = np.arange(1, data.sizes[dim] + 1) - 9e-5
            data.assign(diag_levels=(dim, numbers)).to_netcdf(path)
    assert pyeos.validate(folder).verdict == "match"


def test_mom6_layers_may_be_turned_upside_down(output):
    run = xr.load_dataset(output / "mom6_teos10/ocean_snap.nc", decode_times=False).drop_encoding()
    report = pyeos.validate(run.isel(zl=slice(None, None, -1), zi=slice(None, None, -1)))
    assert summary(report) == ("match", "teos75", [])


def test_one_sigma_level_of_fvcom_is_refused(written):
    folder = written("fvcom", lambda data: data.isel(siglay=3))
    with pytest.raises(pyeos.InputError, match="lost its dimension siglay"):
        pyeos.validate(folder)


def test_pop_without_its_attributes_is_still_in_grams_and_centimetres(written):
    folder = written("pop", lambda data: data.assign(RHO=(data.RHO.dims, data.RHO.values)))
    assert pyeos.validate(folder).verdict != "mismatch"


def test_water_that_unpacking_turned_to_zero_is_refused():
    run = each_series(unpacked)(runs.cf())
    run.CT.values.flat[np.nanargmin(abs(run.CT.values - 12))] = 0
    with pytest.raises(pyeos.InputError, match="hold exactly 0"):
        pyeos.validate(history("ncpdq -U")(run), eos=75)


def packed_about(run, name, number, path):
    """Write a run with one variable packed, so that its fill value stands for a number."""
    packing = {"dtype": "i2", "scale_factor": 1e-3, "add_offset": number, "_FillValue": 0}
    run.to_netcdf(path, encoding={name: packing})
    return path


@pytest.mark.parametrize("name", ["rho", "CT"])
def test_a_number_that_packing_turned_into_the_fill_value_is_refused(name, tmp_path):
    run = runs.cf()
    number = float(np.nanquantile(run[name], 0.8, method="nearest"))
    with pytest.raises(pyeos.InputError, match=f"'{name}' lies among the packed integers"):
        pyeos.validate(packed_about(run, name, number, tmp_path / "a.nc"), eos=75)


@pytest.mark.parametrize("fault", ["wrong too", "many are missing", "the fill value is no number"])
def test_packing_excuses_only_a_few_missing_numbers(fault, tmp_path):
    run = runs.cf()
    rho = run.rho.values + (0.5 if fault == "wrong too" else 0)
    number = 1010 if "no number" in fault else float(np.nanquantile(rho, 0.8, method="nearest"))
    rho.flat[np.flatnonzero(np.isfinite(rho))[: 50 if "many" in fault else 1]] = np.nan
    path = packed_about(with_density(run, rho), "rho", number, tmp_path / "a.nc")
    report = pyeos.validate(path, eos=75)
    assert (report.verdict, "nan_in_wet_cell" in codes(report)) == ("mismatch", True)


def test_cdo_is_said_to_remove_numbers_outside_a_valid_range():
    run = runs.cf()
    run = with_density(run, run.rho.where(run.rho < 1030).values)
    assert "valid_range" in str(pyeos.validate(history("cdo pack")(run), eos=75))
    assert "valid_range" not in str(pyeos.validate(history("ncks")(run), eos=75))


def test_a_mean_of_mpas_without_its_attributes_is_not_taken_for_an_initial_state(output, tmp_path):
    (path,) = (writable_copy(output / "mpas", tmp_path / "run") / "output").iterdir()
    xr.load_dataset(path).mean("Time", keep_attrs=False).drop_encoding().to_netcdf(path)
    assert summary(pyeos.validate(tmp_path / "run"))[:2] == ("consistent", "jmd95")


@pytest.mark.parametrize(
    ("name", "variable"), [("pop", "KMT"), ("mitgcm_teos10_netcdf", "HFacC"), ("roms", "mask_rho")]
)
def test_a_packed_mask_or_count_of_levels_marks_the_same_water(tmp_path, name, variable):
    RUNS[name](tmp_path)
    before = pyeos.validate(tmp_path)
    packing = {"dtype": "i2", "scale_factor": 1e-3, "add_offset": 3e-4, "_FillValue": -32767}
    for path in tmp_path.glob("*.nc"):
        if variable in (data := xr.load_dataset(path, decode_times=False).drop_encoding()):
            data[variable] = data[variable].astype("f8")
            data.to_netcdf(path, encoding={variable: packing})
    after = pyeos.validate(tmp_path)
    assert (after.verdict, after.cells) == (before.verdict, before.cells)


def test_fesom_allows_for_a_packed_mesh_in_its_reference_profile(output, tmp_path):
    path = writable_copy(output / "fesom_cavities", tmp_path / "run") / "fesom.mesh.diag.nc"
    packing = {"dtype": "i2", "scale_factor": 0.3, "add_offset": -3000.01, "_FillValue": -32767}
    xr.load_dataset(path).to_netcdf(path, encoding={"zbar_n_bottom": packing})
    assert pyeos.validate(path.parent).verdict == "consistent"


def test_a_squeezed_gotm_run_is_still_recognised(output):
    run = xr.load_dataset(output / "gotm/gotm.nc", decode_times=False, drop_variables="zi")
    report = pyeos.validate(run.squeeze())
    assert (report.model, report.verdict) == ("GOTM", "match")
