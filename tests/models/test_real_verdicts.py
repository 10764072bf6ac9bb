"""Output of real models, against the answers that come with it.

A test that takes `run_folder` also runs on the written run of the same name.
"""

import json
from typing import NamedTuple

import numpy as np
import pytest
import xarray as xr
from folders import change, writable_copy
from runs import codes
from writers import RUNS

import pyeos


class Answer(NamedTuple):
    """What validate should say of a real run."""

    verdict: str
    eos: str
    max_error: float  # A bound on the largest error [kg/m3]
    findings: str = ""  # Their codes, separated by blanks
    cells: int | None = None  # The number of wet cells, where it is listed


ANSWERS = {
    "mitgcm_teos10_netcdf": Answer("match", "teos48", cells=58_618, max_error=2.2e-6),
    "mitgcm_teos10_binary": Answer(
        "consistent", "teos48", findings="lagged_pressure", cells=58_618, max_error=1.8e-4
    ),
    "mitgcm_jmd95": Answer("match", "jmd95", cells=58_618, max_error=2.2e-6),
    "mitgcm_cube_rstar": Answer("match", "teos48", cells=55_522, max_error=2.2e-6),
    "mitgcm_cube_spin_up": Answer("match", "teos48", cells=55_522, max_error=2.2e-6),
    "mitgcm_cube_blank_tiles": Answer(
        "consistent", "teos48", findings="lagged_pressure", cells=55_522, max_error=8e-4
    ),
    "mitgcm_cube_netcdf": Answer(
        "consistent", "teos48", findings="lagged_pressure", cells=55_522, max_error=8e-4
    ),
    "mitgcm_cube_in_pressure": Answer("match", "teos48", cells=55_522, max_error=2.6e-6),
    "mitgcm_folded_tiles": Answer("match", "teos48", max_error=2.2e-6),
    "mitgcm_llc_subfolders": Answer("match", "teos48", cells=53_994, max_error=2.2e-6),
    "mom6_teos10": Answer("match", "teos75", cells=6720, max_error=2e-12),
    "mom6_teos10_nonboussinesq": Answer("match", "teos75", cells=6720, max_error=2e-12),
    "mom6_teos10_time_mean": Answer(
        "consistent", "teos75", findings="time_mean", cells=6720, max_error=1.7e-2
    ),
    "mom6_wright": Answer("match", "wright_full", cells=6720, max_error=2e-12),
    "mom6_roquet_spv": Answer("match", "roquet_spv", cells=6720, max_error=2e-12),
    "mom6_isopycnal": Answer("match", "wright_reduced", cells=4080, max_error=2e-12),
    "mom6_roquet_rho": Answer("match", "roquet_rho", cells=3792, max_error=4e-12),
    "mom5_teos10": Answer(
        "mismatch", "teos48", findings="unit_factor lagged_derivative", max_error=2e-12
    ),
    "mom5_teos10_daily": Answer(
        "mismatch",
        "teos48",
        findings="unit_factor lagged_pressure lagged_derivative",
        max_error=1e-3,
    ),
    "mom5_teos10/RESTART": Answer("match", "teos48", max_error=2e-12),
    "mom5_jackett": Answer(
        "consistent", "jackett06_ct", findings="lagged_derivative", max_error=2e-12
    ),
    "mom5_jackett/RESTART": Answer("match", "jackett06_ct", max_error=2e-12),
    "mom5_jackett_means": Answer(
        "consistent", "jackett06_ct", findings="time_mean lagged_pressure", max_error=2.2e-3
    ),
    "nemo_teos10": Answer("consistent", "roquet_rho", findings="lagged_water", max_error=1.8e-3),
    "nemo_eos80": Answer("consistent", "nemo_eos80", findings="lagged_water", max_error=1.8e-3),
    "fesom_zstar": Answer("match", "jmd_roms", findings="not_checked", max_error=2e-12),
    "fesom_cavities": Answer(
        "consistent", "jmd_roms", findings="lagged_pressure not_checked", max_error=5e-4
    ),
    "croco_linear": Answer("match", "linear", max_error=2e-12),
    "gotm": Answer("match", "teos75", max_error=6.3e-5),
    "mpas": Answer("match", "jmd95", max_error=2e-12),
    "blom": Answer("match", "blom", max_error=2e-12),
    "roms": Answer("match", "jmd_roms", cells=9900, max_error=3.5e-6),
    "veros": Answer("consistent", "teos48", findings="lagged_water", cells=4362, max_error=2e-12),
}


@pytest.mark.parametrize("folder", ANSWERS)
def test_the_verdict_is_the_listed_one(cli, output, folder):
    answer = ANSWERS[folder]
    code, out, err = cli("validate", output / folder, "--json")
    report = json.loads(out)
    assert (code, err) == (1 if answer.verdict == "mismatch" else 0, "")
    assert (report["verdict"], report["eos"]) == (answer.verdict, answer.eos)
    assert [finding["code"] for finding in report["findings"]] == answer.findings.split()
    assert answer.cells in (None, report["cells"])
    assert report["rms_error"] <= report["max_abs_error"] < answer.max_error
    failing = {field["name"] for field in report["fields"] if field["verdict"] == "mismatch"}
    assert failing <= {"drhodpress", "sound_speed2"}  # MOM5 writes these with a wrong factor.
    only_derivatives_lag = (
        answer.findings.endswith("derivative") and "pressure" not in answer.findings
    )
    is_density_exact = answer.verdict == "match" or only_derivatives_lag
    assert (report["largest_unseen_fault"] is None) == is_density_exact


SOUND = [name for name, answer in ANSWERS.items() if answer.verdict != "mismatch"]


def assert_its_own_equation_is_named(folder, run_eos):
    report = pyeos.validate(folder, eos=48 if run_eos == "teos75" else 75)
    cause = "other_fit" if run_eos.startswith("teos") else "other_eos"
    assert (report.verdict, codes(report)[0]) == ("mismatch", cause)
    assert run_eos in report.findings[0].message


@pytest.mark.slow
@pytest.mark.parametrize("folder", [name for name in SOUND if name in RUNS])
def test_asking_for_another_fit_names_the_runs_equation(run_folder, folder):
    assert_its_own_equation_is_named(run_folder(folder), ANSWERS[folder].eos)


@pytest.mark.parametrize("folder", [name for name in SOUND if name not in RUNS])
def test_asking_for_another_fit_names_the_equation_of_a_run_with_no_writer(output, folder):
    assert_its_own_equation_is_named(output / folder, ANSWERS[folder].eos)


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
def test_without_the_dump_of_pressure_the_run_is_only_consistent(output, tmp_path, folder):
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
    assert (report.verdict != "mismatch", report.eos) == (True, ANSWERS[folder].eos)


@pytest.mark.parametrize(
    ("folder", "file", "name", "record"),
    [
        ("nemo_teos10", "BASIN_00000012_restart.nc", "rhop", 0),
        ("mom5_jackett", "ocean.nc", "rho", 0),
        ("mom5_jackett", "ocean.nc", "rho", 2),
        ("veros", "basin.snapshot.nc", "rho", 1),
    ],
)
def test_an_error_of_1e_9_shows_in_a_record_that_can_be_exact(
    run_folder, folder, file, name, record
):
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
        ("thetao", "match"),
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
def test_faults_show_in_a_mean(run_folder, size, where, code):
    assert_a_fault_shows_in_a_mean(run_folder("mom6_teos10_time_mean"), size, where, code)


def test_a_small_deficit_shows_in_a_real_mean(output, tmp_path):
    """Averaging makes water lighter too, and the written run has too little deep water to tell."""
    folder = writable_copy(output / "mom6_teos10_time_mean", tmp_path / "run")
    assert_a_fault_shows_in_a_mean(folder, size=-0.01, where=np.s_[:], code="density_offset")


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
def test_a_run_that_cannot_be_checked_is_refused(cli, output, folder, words):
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
def test_published_files_have_their_listed_verdicts(
    shared, folder, options, verdict, equation, causes
):
    report = pyeos.validate(shared / "public_files" / folder, **options)
    assert (report.verdict, report.eos, codes(report)) == (verdict, equation, causes)
    assert [field.verdict for field in report.fields[1:]] == ["match"] * (folder == "glider")
    assert folder != "roms_wrong_depth" or report.max_abs_error == pytest.approx(0.79, abs=0.005)
    assert causes[:1] != ["density_offset"] or "is 1027.5," in report.findings[0].message


def test_converted_copies_that_are_taken_for_the_state_are_named(run_folder):
    folder = run_folder("mom6_teos10")
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    report = pyeos.validate(folder, temperature="thetao", salinity="so", **kinds)
    assert codes(report) == ["potential_temperature", "practical_salinity"]
    assert pyeos.validate(folder, temperature="thetao", salinity="so").verdict == "match"
