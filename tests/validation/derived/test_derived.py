"""N2, hydrostatic pressure and a second temperature: right ones match, and faults are named.

A test that takes `run_folder` runs on a written run, and on real output where that is present.
"""

import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from densities import levitus_pressure, model_rho, rho48
from folders import change, writable_copy
from runs import codes
from writers import RUNS
from writers.mitgcm import write_mds

import pyeos
from pyeos._blocks.block import Block
from pyeos._blocks.pool import open_pool

DEPTH = 2000 * np.linspace(1, 0, 21) ** 2  # Of GOTM's interfaces, from the bottom up


def verdicts(report):
    return {field.name: field.verdict for field in report.fields}


def rewrite(path, how):
    data = how(xr.load_dataset(path, decode_times=False))
    path.unlink()
    data.to_netcdf(path)


def gotm(folder, dtype="f8", settings="physical_constants: {gravity: 9.8}", coefficients=None):
    """Write three records of GOTM, with gsw's values. `coefficients` are a linear equation's."""
    rng = np.random.default_rng(0)
    zi = np.tile(-DEPTH, (3, 1))
    z, h = (zi[:, 1:] + zi[:, :-1]) / 2, np.diff(zi)
    ct = 3 + 15 * np.exp(z / 300) + rng.uniform(0, 0.3, z.shape)
    sa = 35 - np.exp(z / 100) + rng.uniform(0, 0.1, z.shape)
    mean_water = (sa[:, 1:] + sa[:, :-1]) / 2, (ct[:, 1:] + ct[:, :-1]) / 2, -zi[:, 1:-1]
    alpha, beta = coefficients or (gsw.alpha(*mean_water), gsw.beta(*mean_water))
    thermal, haline = (
        np.pad(9.8 * slope * np.diff(x) / np.diff(z), [(0, 0), (1, 1)])
        for slope, x in ((alpha, ct), (-beta, sa))
    )
    on_levels = {"temp": ct, "salt": sa, "h": h, "z": z}
    on_levels |= {"temp_p": gsw.pt_from_CT(sa, ct), "temp_i": gsw.t_from_CT(sa, ct, -z)}
    if coefficients:
        on_levels["rho_p"] = 1027 * (1 - alpha * (ct - 15) + beta * (sa - 35))
    else:
        on_levels["rho"] = gsw.rho(sa, ct, -z)
    on_interfaces = {"zi": zi, "NN": thermal + haline, "NNT": thermal, "NNS": haline}
    up = {"units": "m", "positive": "up"}
    attrs = {"temp": {"long_name": "temperature (conservative)"}, "z": up, "zi": up}
    xr.Dataset(
        {
            name: (("time", dim, "lat", "lon"), x[..., None, None].astype(dtype), attrs.get(name))
            for dim, variables in (("z", on_levels), ("zi", on_interfaces))
            for name, x in variables.items()
        },
        {"time": ("time", 60.0 * np.arange(3), {"units": "seconds since 2010-06-01"})},
        {"comment": "file created by flexout"},
    ).to_netcdf(folder / "gotm.nc")
    (folder / "gotm.yaml").write_text(settings)
    return folder / "gotm.nc"


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_gotm_matches_with_the_gravity_of_its_settings(tmp_path, dtype):
    gotm(tmp_path, dtype)
    report = pyeos.validate(tmp_path)
    assert verdicts(report) == dict.fromkeys(
        ["rho", "temp_p", "temp_i", "NN", "NNT", "NNS"], "match"
    )
    assert (report.findings, report.cells, report.fields[3].cells) == ([], 3 * 20, 3 * 19)
    (tmp_path / "gotm.yaml").write_text("version: 7")
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == ("mismatch", ["constant_factor"] * 3)
    assert "NN: It is 0.99898" in report.findings[0].message  # That is 9.8/9.81.


def test_a_linear_equation_has_constant_coefficients(tmp_path):
    settings = "physical_constants: {gravity: 9.8}\nequation_of_state: {method: linear_custom}"
    gotm(tmp_path, settings=settings, coefficients=(2e-4, 7.5e-4))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, verdicts(report)["NN"]) == ("match", "match")


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize(
    ("fault", "code", "words"),
    [
        (lambda x: -x, "wrong_sign", "wrong sign"),
        (lambda x: 1000 * x, "constant_factor", "1000.0 times"),
        (lambda x: -0.5 * x, "constant_factor", "-0.5 times"),
        (lambda x: 0 * x, "unexplained", "57 of 57 cells"),
        (lambda x: np.roll(x, 1, axis=1), "unexplained", "57 of 57 cells"),
        (lambda x: x + 1e-7, "unexplained", "at worst by 1"),
        (lambda x: np.where(x == x[1, 5], x, -x), "unexplained", "56 of 57 cells"),
        (lambda x: np.where(x == x[1, 5], 2 * x, x), "unexplained", "at time[1] z[4] lat[0]"),
        (lambda x: np.where(x == x[1, 5], np.nan, x), "nan_in_wet_cell", "1 wet cells"),
    ],
)
def test_a_wrong_n2_is_a_mismatch_and_density_keeps_its_statistics(
    tmp_path, dtype, fault, code, words
):
    path = gotm(tmp_path, dtype)
    sound = pyeos.validate(tmp_path)
    change(path, "NN", fault)
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == ("mismatch", [code])
    assert words in report.findings[0].message
    assert [name for name, x in verdicts(report).items() if x != "match"] == ["NN"]
    assert (report.cells_over_tolerance, report.max_abs_error) == (0, sound.max_abs_error)


def test_a_tolerance_widens_the_check_of_a_derived_variable(tmp_path):
    change(gotm(tmp_path), "NN", lambda x: x + 1e-12)
    assert pyeos.validate(tmp_path, tolerance={"NN": 5e-13, "NNT": 1}).verdict == "mismatch"
    report = pyeos.validate(tmp_path, tolerance={"NN": 2e-12})
    assert report.verdict == "match"
    assert "--tolerance adds 2e-12 1/s2" in " ".join(str(report).split())


def test_the_stale_temperature_of_a_restart_is_left_out(tmp_path):
    path = gotm(tmp_path)
    change(path, "temp_p", lambda x: x + np.array([1, 0, 0])[:, None, None, None])
    assert pyeos.validate(tmp_path).verdict == "match"
    change(path, "temp_i", lambda x: x + 1e-9)
    assert verdicts(pyeos.validate(tmp_path))["temp_i"] == "mismatch"


def test_float32_that_was_widened_matches(tmp_path):
    rewrite(gotm(tmp_path, "f4"), lambda run: run.astype("f8").drop_encoding())
    report = pyeos.validate(tmp_path)
    assert (report.verdict, len(report.fields)) == ("match", 6)


def test_a_temperature_that_was_unpacked_matches(output):
    run = xr.load_dataset(output / "mom6_teos10" / "ocean_snap.nc", decode_times=False)
    run.thetao.values = 4.7e-4 * (run.thetao.values / 4.7e-4).round()
    assert verdicts(pyeos.validate(run))["thetao"] == "match"


@pytest.mark.parametrize(
    ("how", "words"),
    [
        (lambda run: run.isel(z=slice(0, None, 2), zi=slice(0, None, 2)), "neighbouring levels"),
        (lambda run: run.isel(z=slice(3, None)), "has no dimension for the 18 interfaces"),
        (lambda run: run.drop_vars("h"), "needs the thickness h"),
    ],
)
def test_n2_without_its_inputs_is_listed_with_the_reason(tmp_path, how, words):
    rewrite(gotm(tmp_path), lambda run: how(run.drop_vars(["NNT", "NNS"])))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == ("match", ["not_checked"])
    assert words in report.findings[0].message


def test_n2_of_time_means_is_not_checked(tmp_path):
    gotm(tmp_path)
    report = pyeos.validate(tmp_path, time_mean=True)
    assert codes(report) == ["time_mean", *["not_checked"] * 3]
    assert (verdicts(report)["temp_p"], "NN" in verdicts(report)) == ("consistent", False)
    assert "fault of up to 0.3 K" in report.findings[0].message


@pytest.mark.parametrize(("error", "code"), [(1e-4, "not_checked"), (1.0, "unexplained")])
def test_a_linear_density_does_not_rule_out_unmarked_means(tmp_path, error, code):
    settings = "physical_constants: {gravity: 9.8}\nequation_of_state: {method: linear_custom}"
    path = gotm(tmp_path, settings=settings, coefficients=(2e-4, 7.5e-4))
    change(path, "temp_p", lambda x: x + error)
    assert codes(pyeos.validate(tmp_path)) == [code]


def test_n2_that_is_always_zero_is_no_mean(tmp_path):
    settings = "physical_constants: {gravity: 9.8}\nequation_of_state: {method: linear_custom}"
    change(gotm(tmp_path, settings=settings, coefficients=(2e-4, 7.5e-4)), "NN", lambda x: 0 * x)
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == ("mismatch", ["unexplained"])
    assert "It is 0 in every cell" in report.findings[0].message
    rewrite(tmp_path / "gotm.nc", lambda run: run.isel(time=[0]))
    report = pyeos.validate(tmp_path)
    assert report.verdict == "match"
    assert "NN is not checked" in report.findings[-1].message


def test_n2_shows_that_a_record_without_its_time_is_no_mean(tmp_path):
    def one_wrong_record(run):
        run["rho"] = run.rho.copy(data=run.rho.values - 0.01 * (run.z.values > -100))
        return run.isel(time=1, drop=True)

    rewrite(gotm(tmp_path), one_wrong_record)
    report = pyeos.validate(tmp_path)
    assert (report.verdict, verdicts(report)["NN"]) == ("mismatch", "match")
    rewrite(tmp_path / "gotm.nc", lambda run: run.drop_vars(["NN", "NNT", "NNS"]))
    assert pyeos.validate(tmp_path).verdict == "consistent"


def test_a_wrong_density_is_not_blamed_on_the_pressure_that_was_summed_from_it(tmp_path):
    RUNS["mpas"](tmp_path)
    for path in (tmp_path / "output").iterdir():
        change(path, "density", lambda x: 1e-3 * x)
    report = pyeos.validate(tmp_path)
    assert codes(report) == ["unit_factor", "not_checked"]
    assert "pressure is not checked: density is wrong" in report.findings[1].message


def test_a_skipped_conversion_is_named(run_folder):
    folder = run_folder("mom6_teos10")
    assert verdicts(pyeos.validate(folder))["thetao"] == "match"
    rewrite(folder / "ocean_snap.nc", lambda x: x.assign(thetao=x.thetao.copy(data=x.bigthetao)))
    for options in ({}, {"time_mean": True}):
        report = pyeos.validate(folder, **options)
        assert (report.verdict, codes(report)[-1]) == ("mismatch", "skipped_conversion")


def test_a_conversion_that_no_model_vouches_for_is_only_blamed_for_a_known_cause():
    run = runs.cf()
    pt = gsw.pt_from_CT(run.SA.values, run.CT.values)

    def report_with(values, **attrs):
        attrs |= {"standard_name": "sea_water_potential_temperature"}
        return pyeos.validate(run.assign(theta=(run.CT.dims, values, attrs)))

    assert verdicts(report_with(pt + 273.15, units="K")) == {"rho": "match", "theta": "match"}
    assert codes(report_with(run.CT.values)) == ["skipped_conversion"]
    assert codes(report_with(1.00024 * pt)) == ["constant_factor"]
    report = report_with(pt + 0.003)
    assert (report.verdict, codes(report)) == ("match", ["not_checked"])
    assert "at worst by 0.003 K" in report.findings[0].message

    sa, ct, p = (x.values for x in xr.broadcast(run.SA, run.CT, run.p))
    for values, code in [
        (0 * pt, "unexplained"),
        (pt + 0.1, "unexplained"),
        (gsw.t_from_CT(sa, ct, p), "in_situ_temperature"),
        (gsw.CT_from_pt(sa, ct), "inverse_conversion"),
    ]:
        report = report_with(values)
        assert (report.verdict, codes(report)) == ("mismatch", [code])
    for values, units in ((pt + 273.15, "degC"), (pt, "K")):
        report = report_with(values, units=units)
        assert (report.verdict, codes(report)) == ("match", ["wrong_units"])


def test_potential_for_in_situ_temperature_is_named(tmp_path):
    rewrite(gotm(tmp_path), lambda run: run.assign(temp_i=run.temp_p))
    assert codes(pyeos.validate(tmp_path)) == ["potential_temperature"]


def test_mom5_converts_by_jackett(tmp_path):
    RUNS["mom5_jackett"](tmp_path)
    # These are the check values of Jackett et al. (2006), at a salinity of 20.
    ct, pt = np.array([20.4527496128276, 20.0]), np.array([20.0, 19.55627910604363])
    dims = "time", "st_ocean", "yt_ocean", "xt_ocean"
    fields = {
        "temp": ct,
        "pot_temp": pt,
        "eos_salinity": 20.0,
        "pot_rho_0": model_rho("jackett06_ct", 20, ct, 0),
    }
    run = xr.Dataset({k: (dims, np.broadcast_to(x, (2, 2, 1, 2))) for k, x in fields.items()})
    (folder := tmp_path / "fresh").mkdir()
    run.to_netcdf(folder / "ocean.nc")
    namelist = (tmp_path / "input.nml").read_text()
    (folder / "input.nml").write_text(namelist)
    (row,) = (field for field in pyeos.validate(folder).fields if field.name == "pot_temp")
    assert (row.verdict, row.cells, row.max_abs_error < 1e-12) == ("match", 4, True)

    run.assign(pot_temp=run.temp).to_netcdf(folder / "ocean.nc")
    assert codes(pyeos.validate(folder)) == ["skipped_conversion"]
    (folder / "input.nml").write_text(f"{namelist}&ocean_tempsalt_nml pottemp_equal_contemp=T /\n")
    assert codes(pyeos.validate(folder)) == ["not_checked"]


@pytest.mark.parametrize(
    ("name", "files", "variable", "factor"),
    [("mom5_jackett", "ocean.nc", "press", None), ("mpas", "output/*.nc", "pressure", 1.001)],
)
def test_a_pressure_is_checked_by_its_steps(run_folder, name, files, variable, factor):
    folder = run_folder(name, "RESTART")
    assert verdicts(pyeos.validate(folder))[variable] == "match"
    for path in folder.glob(files):
        if factor:
            change(path, variable, lambda x: factor * x)
        else:  # MOM5's density depends on its pressure, so this fault must be too small to move it.
            change(path, variable, lambda x: x + 1e-7 * (np.arange(x.shape[1]) == 2)[:, None, None])
    report = pyeos.validate(folder, tolerance={} if factor else {"rho": 1e-8})
    assert verdicts(report)[variable] == "mismatch"
    assert codes(report)[-1] == ("constant_factor" if factor else "unexplained")


def test_a_fitted_stretching_does_not_hide_a_factor_on_mom5s_pressure(tmp_path):
    RUNS["mom5_jackett"](tmp_path)
    change(tmp_path / "ocean.nc", "press", lambda x: -x)
    report = pyeos.validate(tmp_path, tolerance={"rho": 1e3})
    assert (verdicts(report)["press"], codes(report)) == ("mismatch", ["wrong_sign"])


def test_mpas_n2_is_from_displaced_water(tmp_path):
    RUNS["mpas"](tmp_path)
    interfaces = np.r_[0, xr.load_dataset(tmp_path / "init.nc").refBottomDepth]
    p = levitus_pressure((interfaces[1:] + interfaces[:-1]) / 2)

    def with_n2(run):
        s, t, h = (
            run[x].where(run.salinity > 0).values
            for x in ("salinity", "temperature", "layerThickness")
        )
        above = model_rho("jmd95", s[..., :-1], t[..., :-1], p[1:])
        gradient = 2 * (above - run.density.values[..., 1:]) / (h[..., 1:] + h[..., :-1])
        n2 = np.pad(-9.80616 / 1027 * gradient, [(0, 0), (0, 0), (1, 0)])
        return run.assign(BruntVaisalaFreqTop=(run.density.dims, n2))

    for path in list((tmp_path / "output").iterdir()):
        rewrite(path, with_n2)
    assert verdicts(pyeos.validate(tmp_path))["BruntVaisalaFreqTop"] == "match"


def mitgcm(
    folder, parameters="", fault=lambda phi: phi, stretch=0.0, n2_fault=0.0, select_p=0, **layout
):
    """Write MITgcm's PHIHYD by finite volumes, and DRHODR, under a surface that may stretch."""
    sa, ct, thickness, wet = runs.water((1, 8, 30, 40))
    sa, ct, dz = sa[0] * wet, ct[0] * wet, thickness.mean((0, 2, 3))[:, None, None]
    depth = dz.cumsum(0) - dz / 2
    p = 1029 * 9.8e-4 * depth
    for _ in range(4 if select_p else 0):  # The hydrostatic pressure depends on the density.
        mass = (rho48(sa, ct, p) - 1029) * dz
        p = 9.8e-4 * (1029 * depth + mass.cumsum(0) - mass / 2)
    anomaly = rho48(sa, ct, p) - 1029
    weight = 9.8 * anomaly * dz / 1029
    factor = 1 + stretch * np.random.default_rng(1).uniform(-1, 1, wet.shape[1:])
    phi = factor * (weight.cumsum(0) - weight / 2) + (factor - 1) * 9.8 * depth
    gradient = np.zeros_like(sa)
    gradient[1:] = (rho48(sa[:-1], ct[:-1], p[1:]) - 1029 - anomaly[1:]) / np.diff(depth, axis=0)
    fields = {"THETA": ct, "SALT": sa, "RHOAnoma": anomaly, "PHIHYD": fault(phi)}
    write_mds(folder, "state", fields | {"DRHODR": (gradient + n2_fault) * wet}, step=1, **layout)
    for name, values in (("hFacC", wet * 1.0), ("RC", -depth), ("DRF", dz)):
        write_mds(folder, name, {"": values})
    (folder / "data").write_text(
        f"&PARM01 eosType='TEOS10', selectP_inEOS_Zc={select_p}, rhoConst=1029., gravity=9.8,\n"
        f" integr_GeoPot=1, {parameters} /\n"
    )
    return folder


R_STAR = "select_rStar=2, nonlinFreeSurf=4,"


@pytest.mark.parametrize("dtype", [">f4", ">f8"])
@pytest.mark.parametrize(("parameters", "stretch"), [("", 0), (R_STAR, 1e-3)])
@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        (lambda phi: phi, []),
        (lambda phi: -phi, ["wrong_sign"]),
        (lambda phi: phi * 1029 / 1035, ["constant_factor"]),
        (lambda phi: phi + 1e-3 * (np.arange(8) == 3)[:, None, None], ["unexplained"]),
    ],
)
def test_mitgcms_potential(tmp_path, dtype, parameters, stretch, fault, expected):
    report = pyeos.validate(mitgcm(tmp_path, parameters, fault, stretch, dtype=dtype))
    assert (codes(report), verdicts(report)["DRHODR"]) == (expected, "match")
    assert verdicts(report)["PHIHYD"] == ("mismatch" if expected else "match")


def test_stated_snapshots_are_no_means_though_density_is_inexact(tmp_path):
    report = pyeos.validate(mitgcm(tmp_path, select_p=2))
    assert (report.verdict, verdicts(report)["DRHODR"]) == ("consistent", "match")
    report = pyeos.validate(mitgcm(tmp_path, select_p=2, n2_fault=1e-4))
    assert (report.verdict, codes(report)) == ("mismatch", ["lagged_pressure", "unexplained"])


@pytest.mark.parametrize(
    ("fault", "code"), [(lambda phi: 2 * phi, "constant_factor"), (lambda phi: -phi, "wrong_sign")]
)
def test_a_wrong_potential_is_not_blamed_on_the_density_that_needs_it(tmp_path, fault, code):
    report = pyeos.validate(mitgcm(tmp_path, fault=fault, select_p=2))
    assert (verdicts(report)["RHOAnoma"], verdicts(report)["PHIHYD"]) == ("consistent", "mismatch")
    assert codes(report) == ["lagged_pressure", code]


def test_mitgcms_parameters_choose_the_sum(tmp_path):
    assert codes(pyeos.validate(mitgcm(tmp_path, stretch=1e-3))) == ["unexplained"]
    assert codes(pyeos.validate(mitgcm(tmp_path, "integr_GeoPot=2,"))) == ["unexplained"]
    report = pyeos.validate(mitgcm(tmp_path, "quasiHydrostatic=.TRUE.,", lambda phi: phi + phi**2))
    assert (report.verdict, codes(report)) == ("match", ["not_checked"])
    assert "PHIHYD is not checked" in report.findings[0].message


def test_the_report_does_not_depend_on_the_blocks(tmp_path, monkeypatch):
    mitgcm(tmp_path, R_STAR, lambda phi: phi + 1e-3 * np.sin(phi), stretch=1e-3, tiles=(2, 2))
    whole = pyeos.validate(tmp_path)
    monkeypatch.setattr("pyeos._core.tuning.VALIDATE_BLOCK_CELLS", 200)
    in_blocks = pyeos.validate(tmp_path)
    assert codes(whole) == ["unexplained"]
    assert (in_blocks.fields, in_blocks.findings) == (whole.fields, whole.findings)


def test_a_sound_run_is_read_and_decoded_once(tmp_path, monkeypatch):
    mitgcm(tmp_path, R_STAR, stretch=1e-3)
    passes, decoded, stored = [], [], Block.stored

    def noting(block, variable):
        if passes and variable.key not in block._decoded:
            decoded.append(variable.name)
        return stored(block, variable)

    def counting(job, *arguments, **keywords):
        passes.append(job)
        return open_pool(job, *arguments, **keywords)

    monkeypatch.setattr(Block, "stored", noting)
    monkeypatch.setattr("pyeos._validation.compare.blockwise.open_pool", counting)
    report = pyeos.validate(tmp_path)
    assert verdicts(report) == dict.fromkeys(["RHOAnoma", "PHIHYD", "DRHODR"], "match")
    assert len(passes) == 1
    assert {decoded.count(name) for name in ("THETA", "SALT", *verdicts(report))} == {1}


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("gotm", {"temp_p": 1e-6, "temp_i": 1e-6, "NN": 4e-9, "NNT": 3e-10, "NNS": 4e-9}),
        ("veros", {"p_hydro": 1e-12, "Nsqr": 1e-15}),
        ("mom5_jackett", {"pot_temp": 1e-13, "press": 2e-12}),
        ("mom6_roquet_rho", {"temp": 1e-13}),
        ("mitgcm_teos10_binary", {"PHIHYD": 1e-12}),
        ("mitgcm_cube_rstar", {"PHIHYD": 2e-5}),
        ("mitgcm_cube_in_pressure", {"PHIHYD": 2e-5}),
    ],
)
def test_real_output_matches(output, name, errors):
    rows = {field.name: field for field in pyeos.validate(output / name).fields}
    for variable, error in errors.items():
        assert (rows[variable].verdict, rows[variable].max_abs_error < error) == ("match", True)


@pytest.mark.parametrize(
    ("name", "file", "variable"),
    [
        ("gotm", "gotm.nc", "NN"),
        ("veros", "basin.snapshot.nc", "Nsqr"),
        ("veros", "basin.snapshot.nc", "p_hydro"),
    ],
)
def test_a_wrong_sign_in_real_output_is_named(output, tmp_path, name, file, variable):
    folder = writable_copy(output / name, tmp_path / name)
    change(folder / file, variable, lambda x: -x)
    report = pyeos.validate(folder)
    assert (verdicts(report)[variable], codes(report)[-1]) == ("mismatch", "wrong_sign")


@pytest.mark.parametrize(
    "cut",
    [
        {"zt": slice(None, None, -1)},
        {"zw": slice(None, None, -1)},
        {"zt": slice(3, 9)},
        {"zt": slice(3, 9), "zw": slice(2, 8)},
    ],
)
def test_real_n2_is_paired_with_the_levels_by_depth(output, cut):
    run = xr.load_dataset(output / "veros" / "basin.snapshot.nc", decode_times=False)
    assert verdicts(pyeos.validate(run.isel(cut)))["Nsqr"] == "match"
    run.Nsqr.values = np.roll(run.Nsqr.values, 1, axis=1)
    assert verdicts(pyeos.validate(run.isel(cut)))["Nsqr"] == "mismatch"


def test_real_n2_without_the_tops_of_its_cells_is_not_checked(output):
    run = xr.load_dataset(output / "veros" / "basin.snapshot.nc", decode_times=False)
    report = pyeos.validate(run.isel(zt=slice(3, 9), zw=slice(5, 11)))
    assert "Nsqr is not checked: it is on other levels" in " ".join(str(report).split())


@pytest.mark.parametrize("dim", ["z", "zi"])
def test_n2_on_moving_interfaces_is_turned_as_the_levels_are(tmp_path, dim):
    rewrite(gotm(tmp_path), lambda run: run.isel({dim: slice(None, None, -1)}))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, verdicts(report)["NN"]) == ("match", "match")


@pytest.mark.parametrize(
    ("history", "code"),
    [("ncpdq -a -Zld a b", "not_checked"), ("ncks -d X,0,9 a b", "unexplained")],
)
def test_n2_without_depths_is_in_doubt_if_its_levels_were_changed(tmp_path, history, code):
    RUNS["mitgcm_teos10_netcdf"](tmp_path)
    for path in list(tmp_path.rglob("*.nc")):
        if "RHOAnoma" in (run := xr.load_dataset(path, decode_times=False)):
            dims = ["Zld" if dim.startswith("Z") else dim for dim in run.RHOAnoma.dims]
            run["DRHODR"] = dims, 1e-4 * np.sin(run.RHOAnoma.values)
            rewrite(path, lambda _, run=run: run.assign_attrs(history=history))
    assert codes(pyeos.validate(tmp_path))[-1] == code


def test_real_levels_that_are_no_longer_neighbours_are_not_blamed(output, tmp_path):
    run = xr.load_dataset(output / "veros" / "basin.snapshot.nc", decode_times=False)
    for levels in (slice(0, None, 2), [0, 1, 2, 4, 5, 9], slice(4, 9)):
        assert pyeos.validate(run.isel(zt=levels, zw=levels)).verdict == "consistent"
