"""Whatever is taken from a model's run, no result changes in silence.

Each result must stay within its accuracy, or be NaN, or be refused, or be named in a new warning.
A seeded share of the removals is tried; PYEOS_TEST_ALL_REMOVALS=1 tries them all, in ten minutes.
"""

import os
import random

import numpy as np
import pytest
from folders import writable_copy
from removals import (
    ACCURACY,
    Outcome,
    Removal,
    changes_without,
    complete_outcome_and_removals,
    outcome,
    removed,
    silent_changes,
)
from writers import RUNS

import pyeos

TRIES_ALL = bool(os.environ.get("PYEOS_TEST_ALL_REMOVALS"))
TRIED_OF_EACH_RUN = 4


def silent_removals(folder, spare_folder):
    """Return the removals that change some result in silence, each with those changes."""
    complete, removals = complete_outcome_and_removals(folder)
    assert len(removals) > TRIED_OF_EACH_RUN
    if not TRIES_ALL:
        # Most attributes change nothing, so only one of them is among those that are tried.
        choose = random.Random(folder.name).sample
        of_attributes = [removal for removal in removals if removal.attribute]
        others = [removal for removal in removals if not removal.attribute]
        removals = choose(others, TRIED_OF_EACH_RUN - 1) + choose(of_attributes, 1)
    changes = {str(x): changes_without(x, folder, complete, spare_folder) for x in removals}
    return {f"{folder.name}: {removal}": sizes for removal, sizes in changes.items() if sizes}


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_no_removal_from_a_written_run_is_silent(tmp_path, name):
    (folder := tmp_path / name).mkdir()
    RUNS[name](folder)
    assert silent_removals(folder, tmp_path) == {}


def test_no_removal_from_a_real_run_is_silent(output, tmp_path):
    silent = {}
    for run in sorted(path for path in output.iterdir() if path.is_dir()):
        silent |= silent_removals(writable_copy(run, tmp_path / run.name), tmp_path)
    assert silent == {}


def test_folded_tiles_that_have_lost_their_map_are_refused(output, tmp_path):
    folder = writable_copy(output / "mitgcm_folded_tiles", tmp_path / "run")
    removal = Removal(tuple(folder.glob("snap3d*.meta")), attribute="map2glob")
    with removed(removal, tmp_path), pytest.raises(pyeos.InputError, match="its tiles overlap"):
        outcome(folder)


def test_a_planar_mesh_is_known_without_its_attribute(output, tmp_path):
    folder = writable_copy(output / "mpas", tmp_path / "run")
    removal = Removal(tuple(folder.rglob("*.nc")), attribute="on_a_sphere")
    assert changes_without(removal, folder, outcome(folder), tmp_path) == {}


def test_only_a_new_warning_that_names_a_result_excuses_its_change():
    results = dict.fromkeys(ACCURACY, np.ones(2))
    before = Outcome(results, {"steric_height is old news"})
    changed = results | {
        "steric_height": np.array([1.003, np.nan]),
        "geopotential": np.full(2, 1.05),
    }

    def silent(*warnings):
        return silent_changes(before, Outcome(changed, before.warnings | set(warnings)))

    assert silent() == silent("thermosteric_height is off") == {"steric_height": "0.003"}
    assert silent("So steric_height may be off.") == {}
