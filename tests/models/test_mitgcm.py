"""MITgcm's parameters, files, pressures and surface."""

import gsw
import numpy as np
import pytest
import runs
from commands import checks
from densities import rho48
from flat_ocean import CAVITY, FLAT, UNIFORM, assert_column, cells, column, weight_of_shelf
from oceans import CENTRES, DZ, FACES
from runs import codes, summary
from saving import each_saving
from writers.mitgcm import write_mds

import pyeos


@pytest.mark.parametrize("tiles", [(1, 1), (3, 2)])
@pytest.mark.parametrize("dtype", [">f4", ">f8"])
def test_binary_output_matches_in_any_tiling_and_precision(tmp_path, tiles, dtype):
    cells = runs.mitgcm(tmp_path, tiles=tiles, dtype=dtype)
    for data in (tmp_path, str(tmp_path / "state*.data")):
        report = pyeos.validate(data)
        assert (*summary(report), report.cells) == ("match", "teos48", [], cells)


@each_saving
def test_data_is_read_however_it_was_saved(tmp_path, encode):
    runs.mitgcm(tmp_path)
    (tmp_path / "data").write_bytes(encode((tmp_path / "data").read_text()))
    assert summary(pyeos.validate(tmp_path)) == ("match", "teos48", [])


def test_without_its_grid_the_levels_come_from_delr(tmp_path):
    cells = runs.mitgcm(tmp_path)
    for path in tmp_path.glob("[hRD]*"):
        path.unlink()
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", cells)
    assert ("depth", "delR", "data") in report.assumptions


def test_surf_pref_less_an_atmosphere_is_added_to_pressure(tmp_path):
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=0, surf_pRef=0.,", pressure=lambda p, _: p - 10.1325)
    assert pyeos.validate(tmp_path).verdict == "match"


def test_a_profile_of_pressure_needs_pref4eos(tmp_path):
    profile = np.geomspace(7, 3000, 8)[:, None, None]
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=1,", pressure=lambda *_: profile)
    with pytest.raises(pyeos.InputError, match="no pressure is found"):
        pyeos.validate(tmp_path)
    write_mds(tmp_path, "PRef4EOS", {"": profile * 1e4})
    assert pyeos.validate(tmp_path).verdict == "match"


def test_in_pressure_coordinates_the_levels_are_pascals_from_the_bottom_up(tmp_path):
    sa, ct, _, wet = (x[..., ::-1, :, :] for x in runs.water())
    dp = np.geomspace(2e7, 1e5, 8)[:, None, None]
    p = dp[::-1].cumsum(0)[::-1] - dp / 2
    fields = {"THETA": ct[0], "SALT": sa[0], "RHOAnoma": rho48(sa[0], ct[0], p / 1e4) - 999.8}
    write_mds(tmp_path, "state", fields, step=1)
    for name, values in (("hFacC", wet * 1.0), ("RC", p), ("DRF", dp)):
        write_mds(tmp_path, name, {"": values})
    (tmp_path / "data").write_text("&PARM01 eosType='TEOS10', buoyancyRelation='OCEANICP' /")
    assert pyeos.validate(tmp_path).verdict == "match"
    floor = pyeos.geopotential_dataset(tmp_path).interface_pressure.max("k_interface")[0]
    np.testing.assert_allclose(floor.fillna(0), (dp * wet).sum(0) / 1e4)


@pytest.mark.parametrize(
    ("density", "expected"),
    [
        (rho48, ("consistent", ["lagged_pressure"])),
        (gsw.rho, ("mismatch", ["other_fit", "lagged_pressure"])),
        (
            lambda s, t, p: rho48(s, t, p + 10.1325),
            ("mismatch", ["absolute_pressure", "lagged_pressure"]),
        ),
        (
            lambda s, t, p: rho48(s, t, p) + 3e-3 * np.sin(1e4 * t),
            ("mismatch", ["unexplained", "lagged_pressure"]),
        ),
    ],
)
def test_the_lagged_pressure_of_a_spin_up_hides_no_fault(tmp_path, density, expected):
    load = np.random.default_rng(2).uniform(-1, 1, (2, 1, 6, 10))  # Up to a metre in one step
    # The run's rhoConst is 1029, so a unit of PHIHYD is 0.1029 dbar.
    runs.mitgcm(
        tmp_path, "", pressure=lambda p, phihyd: p + 0.1029 * phihyd + load, density=density
    )
    report = pyeos.validate(tmp_path)
    assert (report.verdict, codes(report)) == expected


def test_means_and_other_equations_are_named(tmp_path):
    runs.mitgcm(tmp_path, interval="0. 3600.")
    assert summary(pyeos.validate(tmp_path)) == ("consistent", "teos48", ["time_mean"])
    runs.mitgcm(tmp_path, "selectP_inEOS_Zc=0, eosType='MDJWF',")
    assert summary(pyeos.validate(tmp_path)) == ("mismatch", "mdjwf03", ["other_eos"])
    assert summary(pyeos.validate(tmp_path, eos=48)) == (
        "match",
        "teos48",
        ["taken_as_teos10", "parameters_disagree"],
    )
    runs.mitgcm(tmp_path, "eosType='LINEAR',", density=lambda s, t, p: 1000 + 0.8 * s - 0.2 * t)
    assert codes(pyeos.validate(tmp_path)) == ["other_eos"]


def test_a_wrong_rho_const_is_one_fault(tmp_path):
    runs.mitgcm(tmp_path)
    finding, on_potential = pyeos.validate(tmp_path, rho0=999.8).findings
    assert on_potential.message.startswith("PHIHYD is not checked: RHOAnoma is wrong")
    assert (finding.code, "is 1029, not 999.8" in finding.message) == ("density_offset", True)


def test_the_records_of_a_cycle_and_a_single_level_are_read(tmp_path):
    runs.mitgcm(tmp_path)
    (tmp_path / "state.0000000000.meta").unlink()
    data, meta = (tmp_path / f"state.0000000072.{ending}" for ending in ("data", "meta"))
    records = np.fromfile(data, ">f8").reshape(4, 8, 6, 10)  # Fields, levels, y and x
    text, cells = meta.read_text(), pyeos.validate(tmp_path).cells
    np.array([records, records], ">f8").tofile(data)
    meta.write_text(text.replace("nrecords = [ 4", "nrecords = [ 8"))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", 2 * cells)
    records[:, 2].tofile(data)
    meta.write_text(text.replace("nDims = [ 3", "nDims = [ 2").replace(",\n 8, 1, 8", ""))
    (tmp_path / "data.diagnostics").write_text(
        "&DIAGNOSTICS_LIST fileName(1)='state', frequency(1)=-60., levels(1,1)=3. /"
    )
    assert summary(pyeos.validate(tmp_path))[:2] == ("match", "teos48")


def test_the_linear_equation_takes_tref_level_by_level(tmp_path):
    t_ref = np.linspace(20, 2, 8)[:, None, None]
    parameters = (
        f"eosType='LINEAR', tAlpha=1.7e-4, sRef=8*35., tRef={','.join(map(str, t_ref.ravel()))},"
    )
    runs.mitgcm(
        tmp_path,
        parameters,
        density=lambda s, t, p: 999.8 * (1 - 1.7e-4 * (t - t_ref) + 7.4e-4 * (s - 35)),
    )
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])


@pytest.mark.parametrize(("parameters", "t_ref"), [("", 20), ("thetaConst=10.,", 10)])
def test_the_linear_equation_has_mitgcms_defaults(tmp_path, parameters, t_ref):
    runs.mitgcm(
        tmp_path,
        f"eosType='LINEAR', {parameters}",
        density=lambda s, t, p: 999.8 * (1 - 2e-4 * (t - t_ref) + 7.4e-4 * (s - 30)),
    )
    assert summary(pyeos.validate(tmp_path)) == ("match", "linear", [])


def write_flat_run(folder, wet=CAVITY, parameters="", **maps):
    """Write uniform water over a flat floor, with a diagnostic for each of `maps`."""
    profiles = {"RC": -CENTRES[:, None, None], "DRF": DZ[:, None, None], "hFacC": wet}
    for name, values in profiles.items():
        write_mds(folder, name, {"": values})
    water = {"SALT": cells(UNIFORM[0])[0] * wet, "THETA": cells(UNIFORM[1])[0] * wet}
    write_mds(folder, "snap3d", water, step=10)
    write_mds(folder, "snap2d", {k: x * FLAT[:1] for k, x in maps.items()}, step=10)
    text = f" &PARM01\n eosType='TEOS10',\n rhoConst=1030.,\n {parameters}\n &\n"
    (folder / "data").write_text(text)
    return folder


@pytest.mark.parametrize("eta", [1, -9, -11, -150])
def test_surface_under_ice_is_always_from_the_resting_draft(tmp_path, eta):
    found = column(write_flat_run(tmp_path, ETAN=eta * (1 - CAVITY[0])), eos=75)
    depths = np.r_[FACES[4] - eta, FACES[5:]]
    assert_column(found, depths, top=weight_of_shelf(9.81), gravity=9.81, water=UNIFORM)


def test_depth_under_ice_is_counted_from_the_base_of_the_ice(cli, tmp_path):
    (folder := tmp_path / "run").mkdir()
    write_mds(folder, "Depth", {"": (CAVITY * DZ[:, None, None]).sum(0)})
    floor = checks(cli, tmp_path, write_flat_run(folder, ETAN=0.0))[0]["floor"]
    assert (floor["passed"], floor["max_abs_difference"]) == (True, pytest.approx(0, abs=1e-9))


def test_loads_add_up_and_eccos_ssh_is_corrected_for_them(tmp_path):
    maps = {"sIceLoad": 2000.0, "atmPload": 500.0, "SSH": 0.4}
    folder = write_flat_run(
        tmp_path, wet=np.ones_like(CAVITY), parameters="useRealFreshWaterFlux=.TRUE.,", **maps
    )
    load = 2000 * 9.81 + 500
    depths = np.r_[load / (1030 * 9.81) - 0.4, FACES[1:]]
    assert_column(column(folder, eos=75), depths, top=load / 1e4, gravity=9.81, water=UNIFORM)


def test_broken_binary_files_are_refused(tmp_path, refused):
    runs.mitgcm(tmp_path, tiles=(1, 2))
    data, meta = (tmp_path / f"state.0000000072.002.001.{ending}" for ending in ("data", "meta"))
    text = meta.read_text()
    meta.write_text(text.replace("nrecords = [ 4", "nrecords = [ 5"))
    refused(data.name, meta.name, "truncated")
    meta.write_text(text.replace("float64", "float32"))
    refused(data.name, "not of one run")
    meta.write_text(text[:30])
    refused(meta.name, "lacks or garbles")
    meta.write_text(text)
    data.unlink()
    refused(data.name, "missing")
    meta.unlink()
    refused("tile of 'RHOAnoma' is missing, at iteration 72")
    for path in tmp_path.glob("state*.002.001.*"):
        path.unlink()
    refused("tile of 'RHOAnoma' is missing", "i[5:10]")


@pytest.mark.parametrize(("fault", "verdict"), [(0, "consistent"), (0.01, "mismatch")])
def test_the_load_of_an_ice_shelf_is_in_the_pressure(tmp_path, fault, verdict):
    depth, gaps = CENTRES[:, None, None], np.diff(CENTRES, prepend=0)[:, None, None]
    s, t = (x + np.random.default_rng(0).uniform(0, 0.2, CAVITY.shape) for x in (34.5, 1.0))
    wet, p = np.where(depth > 700, 1.0, CAVITY[:1]), 0.981 * depth
    # Floating ice weighs as much as the water that it displaces, so the sum starts at sea level.
    for _ in range(5):  # Pressure and density depend on each other, so they are iterated.
        anomaly = rho48(s, t, p) - 1000
        mean = anomaly - np.diff(anomaly, axis=0, prepend=0) / 2
        p = 9.81e-4 * (1000 * depth + (mean * gaps).cumsum(0))
    anomaly += fault * np.sin(1e4 * t)  # This is noise, which no cause explains.
    for name, values in {"RC": -depth, "DRF": DZ[:, None, None], "hFacC": wet}.items():
        write_mds(tmp_path, name, {"": values})
    write_mds(tmp_path, "state", {"SALT": s * wet, "THETA": t * wet, "RHOAnoma": anomaly}, step=10)
    (tmp_path / "data").write_text(" &PARM01\n eosType='TEOS10', rhoConst=1000.,\n &\n")
    assert not wet[0].all()
    assert pyeos.validate(tmp_path).verdict == verdict
