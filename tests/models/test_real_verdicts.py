"""Output of real models, against the answers that come with it.

A test that takes `run_folder` also runs on the written run of the same name.
"""

import json

import numpy as np
import pytest
import xarray as xr
from folders import change, writable_copy
from runs import codes
from writers import RUNS

import pyeos

# The verdict, the equation, the findings, the wet cells, and a bound of the largest error.
ANSWERS = {
    "mitgcm_teos10_netcdf": ("match", "teos48", "", 58_618, 2.2e-6),
    "mitgcm_teos10_binary": ("consistent", "teos48", "lagged_pressure", 58_618, 1.8e-4),
    "mitgcm_jmd95": ("match", "jmd95", "", 58_618, 2.2e-6),
    "mitgcm_cube_rstar": ("match", "teos48", "", 55_522, 2.2e-6),
    "mitgcm_cube_spin_up": ("match", "teos48", "", 55_522, 2.2e-6),
    "mitgcm_cube_blank_tiles": ("consistent", "teos48", "lagged_pressure", 55_522, 8e-4),
    "mitgcm_cube_netcdf": ("consistent", "teos48", "lagged_pressure", 55_522, 8e-4),
    "mitgcm_cube_in_pressure": ("match", "teos48", "", 55_522, 2.6e-6),
    "mitgcm_folded_tiles": ("match", "teos48", "", None, 2.2e-6),
    "mitgcm_llc_subfolders": ("match", "teos48", "", 53_994, 2.2e-6),
    "mom6_teos10": ("match", "teos75", "", 6720, 2e-12),
    "mom6_teos10_nonboussinesq": ("match", "teos75", "", 6720, 2e-12),
    "mom6_teos10_time_mean": ("consistent", "teos75", "time_mean", 6720, 1.7e-2),
    "mom6_wright": ("match", "wright_full", "", 6720, 2e-12),
    "mom6_roquet_spv": ("match", "roquet_spv", "", 6720, 2e-12),
    "mom6_isopycnal": ("match", "wright_reduced", "", 4080, 2e-12),
    "mom6_roquet_rho": ("match", "roquet_rho", "", 3792, 4e-12),
    "mom5_teos10": ("mismatch", "teos48", "unit_factor lagged_derivative", None, 2e-12),
    "mom5_teos10_daily": (
        "mismatch",
        "teos48",
        "unit_factor lagged_pressure lagged_derivative",
        None,
        1e-3,
    ),
    "mom5_teos10/RESTART": ("match", "teos48", "", None, 2e-12),
    "mom5_jackett": ("consistent", "jackett06_ct", "lagged_derivative", None, 2e-12),
    "mom5_jackett/RESTART": ("match", "jackett06_ct", "", None, 2e-12),
    "mom5_jackett_means": ("consistent", "jackett06_ct", "time_mean lagged_pressure", None, 2.2e-3),
    "nemo_teos10": ("consistent", "roquet_rho", "lagged_water", None, 1.8e-3),
    "nemo_eos80": ("consistent", "nemo_eos80", "lagged_water", None, 1.8e-3),
    "fesom_zstar": ("match", "jmd_roms", "not_checked", None, 2e-12),
    "fesom_cavities": ("consistent", "jmd_roms", "lagged_pressure not_checked", None, 5e-4),
    "croco_linear": ("match", "linear", "", None, 2e-12),
    "gotm": ("match", "teos75", "", None, 6.3e-5),
    "mpas": ("match", "jmd95", "", None, 2e-12),
    "blom": ("match", "blom", "", None, 2e-12),
    "roms": ("match", "jmd_roms", "", 9900, 3.5e-6),
    "veros": ("consistent", "teos48", "lagged_water", 4362, 2e-12),
}


@pytest.mark.parametrize("folder", ANSWERS)
def test_the_listed_verdict(cli, output, folder):
    verdict, equation, findings, cells, error = ANSWERS[folder]
    code, out, err = cli("validate", output / folder, "--json")
    report = json.loads(out)
    assert (code, err, report["verdict"], report["eos"]) == (
        verdict == "mismatch",
        "",
        verdict,
        equation,
    )
    assert [finding["code"] for finding in report["findings"]] == findings.split()
    assert cells in (None, report["cells"])
    assert report["rms_error"] <= report["max_abs_error"] < error
    failing = {field["name"] for field in report["fields"] if field["verdict"] == "mismatch"}
    assert failing <= {"drhodpress", "sound_speed2"}
    assert (report["largest_unseen_fault"] is None) == (
        verdict == "match" or (findings.endswith("derivative") and "pressure" not in findings)
    )


SOUND = [name for name in ANSWERS if ANSWERS[name][0] != "mismatch"]


def assert_its_own_equation_is_named(folder, own):
    report = pyeos.validate(folder, eos=48 if own == "teos75" else 75)
    cause = "other_fit" if own.startswith("teos") else "other_eos"
    assert (report.verdict, codes(report)[0]) == ("mismatch", cause)
    assert own in report.findings[0].message


@pytest.mark.slow
@pytest.mark.parametrize("folder", [name for name in SOUND if name in RUNS])
def test_a_fit_that_is_not_the_runs(run_folder, folder):
    assert_its_own_equation_is_named(run_folder(folder), ANSWERS[folder][1])


@pytest.mark.parametrize("folder", [name for name in SOUND if name not in RUNS])
def test_a_fit_that_is_not_the_runs_where_only_the_real_run_exists(output, folder):
    assert_its_own_equation_is_named(output / folder, ANSWERS[folder][1])


def test_folded_tiles_keep_every_cell_that_the_model_wrote(output):
    folder = output / "mitgcm_folded_tiles"
    tiles = [
        np.fromfile(path, ">f4").reshape(15, 16, 32) > 0
        for path in sorted(folder.glob("hFacC*.data"))
    ]
    assert pyeos.validate(folder).cells == np.sum(tiles)
    # The fifth and sixth tiles are the two halves of a facet whose rows are folded in two.
    wet = pyeos.open_dataset(folder).SA.notnull().values[0]
    np.testing.assert_array_equal([wet[:, 64:96:2], wet[:, 65:96:2]], tiles[4:6])


@pytest.mark.parametrize("folder", ["mitgcm_cube_rstar", "mitgcm_cube_spin_up"])
def test_without_the_dump_of_pressure(output, tmp_path, folder):
    report = pyeos.validate(writable_copy(output / folder, tmp_path / folder, "PH.*"))
    assert (report.verdict, codes(report)) == ("consistent", ["lagged_pressure"])
    assert "PH" in report.findings[0].message


@pytest.mark.parametrize(
    ("folder", "parameters", "options"),
    [
        ("mitgcm_jmd95", "data*", {"rho0": 1035}),
        ("mom6_roquet_spv", "MOM_*", {}),
        ("mom6_wright", "MOM_*", {}),
        ("mom5_jackett", "input.nml", {}),
        ("nemo_eos80", "*namelist*", {}),
    ],
)
def test_without_its_parameters_the_equation_that_fits_is_named(
    run_folder, folder, parameters, options
):
    report = pyeos.validate(run_folder(folder, parameters, "RESTART"), **options)
    assert (report.verdict != "mismatch", report.eos) == (True, ANSWERS[folder][1])


@pytest.mark.parametrize(
    ("folder", "file", "name", "record"),
    [
        ("nemo_teos10", "BASIN_00000012_restart.nc", "rhop", 0),
        ("mom5_jackett", "ocean.nc", "rho", 0),
        ("mom5_jackett", "ocean.nc", "rho", 2),
        ("veros", "basin.snapshot.nc", "rho", 1),
    ],
)
def test_what_can_be_exact_is(run_folder, folder, file, name, record):
    path = run_folder(folder)
    change(
        path / file, name, lambda x: x + 1e-9 * (np.arange(len(x)) == record)[:, None, None, None]
    )
    assert pyeos.validate(path).verdict == "mismatch"


def test_a_missing_pressure_does_not_stop_potential_densities(run_folder):
    with xr.open_dataset(run_folder("mom6_teos10") / "ocean_snap.nc", decode_times=False) as run:
        report = pyeos.validate(run.drop_vars(["h", "e", "masscello", "thkcello"], errors="ignore"))
    assert [(f.name, f.verdict) for f in report.fields] == [
        ("rhopot0", "match"),
        ("rhopot2", "match"),
    ]
    assert (codes(report), "rhoinsitu" in report.findings[0].message) == (["not_checked"], True)


def assert_a_fault_shows_in_a_mean(folder, size, where, code):
    def with_the_fault(rho):
        rho[where] += size
        return rho

    change(folder / "ocean_mean.nc", "rhoinsitu", with_the_fault)
    report = pyeos.validate(folder)
    assert (report.verdict, codes(report)) == ("mismatch", [code, "time_mean"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "where", "code"),
    [
        (0.04, np.s_[:], "density_offset"),
        (0.01, np.s_[:], "density_offset"),
        *((0.05, np.s_[:, k], "unexplained") for k in (0, 6, -1)),
        (-0.5, np.s_[:, :5], "unexplained"),
        (0.02, np.s_[..., -4:], "unexplained"),
    ],
)
def test_faults_in_a_mean(run_folder, size, where, code):
    assert_a_fault_shows_in_a_mean(run_folder("mom6_teos10_time_mean"), size, where, code)


def test_a_small_deficit_in_a_real_mean(output, tmp_path):
    """Averaging makes water lighter too, and the written run has too little deep water to tell."""
    folder = writable_copy(output / "mom6_teos10_time_mean", tmp_path / "run")
    assert_a_fault_shows_in_a_mean(folder, -0.01, np.s_[:], "density_offset")


@pytest.mark.parametrize(
    ("folder", "words"),
    [
        *(
            (name, "no density")
            for name in (
                "nemo_gyre",
                "copernicus_ibi",
                "mitgcm_cube_dumps",
                "mitgcm_llc_short_file",
            )
        ),
        ("mom5_preformed_means", "Absolute Salinity"),
    ],
)
def test_what_cannot_be_checked(cli, output, folder, words):
    code, out, err = cli("validate", output / folder)
    assert (code, out, words in err) == (2, "", True)


@pytest.mark.parametrize(
    ("folder", "options", "verdict", "equation", "causes"),
    [
        ("roms_history", {}, "match", "jmd_roms", []),
        ("roms_wrong_depth", {}, "mismatch", "jmd_roms", ["unexplained"]),
        (
            "mitgcm_means",
            {"rho0": 1027.5},
            "consistent",
            "jmd95",
            ["time_mean", "indistinguishable"],
        ),
        ("mitgcm_means", {}, "mismatch", "jmd95", ["density_offset", "time_mean"]),
        ("ctd_rounded", {"fields": {"sigma0_CT": "sigma0"}}, "match", "teos75", []),
        ("glider", {}, "mismatch", "teos75", ["in_situ_temperature", "practical_salinity"]),
        ("ctd_surface_density", {}, "mismatch", "unesco81", ["reference_pressure"]),
        ("glider_in_bar", {}, "mismatch", "teos48", ["pressure_scale"]),
    ],
)
def test_public_files(shared, folder, options, verdict, equation, causes):
    report = pyeos.validate(shared / "public_files" / folder, **options)
    assert (report.verdict, report.eos, codes(report)) == (verdict, equation, causes)
    assert [field.verdict for field in report.fields[1:]] == ["match"] * (folder == "glider")
    assert folder != "roms_wrong_depth" or report.max_abs_error == pytest.approx(0.79, abs=0.005)
    assert causes[:1] != ["density_offset"] or "is 1027.5," in report.findings[0].message


def test_converted_copies_used_as_the_state(run_folder):
    folder = run_folder("mom6_teos10")
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    report = pyeos.validate(folder, temperature="thetao", salinity="so", **kinds)
    assert codes(report) == ["potential_temperature", "practical_salinity"]
    assert pyeos.validate(folder, temperature="thetao", salinity="so").verdict == "match"
