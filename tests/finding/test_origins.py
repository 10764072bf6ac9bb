"""CMIP's files of different runs are not joined in silence, unless one run goes on from another."""

import pytest
import runs
from flat_ocean import BOUNDS, FLOOR, flat
from oceans import computed

import pyeos

OCEAN = flat(ssh=0.3, **BOUNDS, **FLOOR)
RUN = {"source_id": "ESM-1", "experiment_id": "historical", "variant_label": "r1i1p1f1"}
OTHERS = [{"source_id": "ESM-2"}, {"experiment_id": "hist-nat"}, {"variant_label": "r2i1p1f1"}]


def write(folder, data, label, *, in_name=False, **changes):
    """Write a file that gives its run by its attributes, or else by its name."""
    run = RUN | changes
    name = f"{label}_Omon_{'_'.join(run.values())}_gn.nc" if in_name else f"{label}.nc"
    data.assign_attrs({} if in_name else run).to_netcdf(folder / name)


@pytest.mark.parametrize("in_name", [False, True])
@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("name", ["SA", "ssh"])
def test_a_variable_of_another_run_is_named(tmp_path, name, other, in_name):
    write(tmp_path, OCEAN.drop_vars(name), "rest", in_name=in_name)
    write(tmp_path, OCEAN[[name]], name, in_name=in_name, **other)
    warned = computed(tmp_path, variables="bottom_pressure")[1]
    assert f"{name!r} is of the run {' '.join((RUN | other).values())}, and 'CT' of ESM-1" in warned
    assert "So bottom_pressure may be off" in warned


def test_cmip5s_members_are_told_apart(tmp_path):
    for number, data in enumerate([OCEAN.drop_vars("SA"), OCEAN[["SA"]]], start=1):
        member = {"realization": number, "initialization_method": 1, "physics_version": 1}
        data.assign_attrs(member).to_netcdf(tmp_path / f"{number}.nc")
    assert "'SA' is of the run r2i1p1, and 'CT' of r1i1p1" in computed(tmp_path)[1]


@pytest.mark.parametrize("other", OTHERS)
def test_the_grid_may_be_borrowed(tmp_path, other):
    write(tmp_path, OCEAN.drop_vars("deptho"), "rest")
    write(tmp_path, OCEAN[["deptho"]], "deptho", **other)
    assert computed(tmp_path)[1] == computed(OCEAN)[1]


@pytest.mark.parametrize(
    ("later", "goes_on"),
    [
        ({"experiment_id": "ssp585"}, True),
        ({"experiment_id": "ssp585", "parent_experiment_id": "historical"}, True),
        ({"variant_label": "r1i1p1f2", "parent_variant_label": "r1i1p1f1"}, True),
        ({"experiment_id": "abrupt-4xCO2", "parent_experiment_id": "piControl"}, False),
        ({"experiment_id": "ssp585", "variant_label": "r2i1p1f1"}, False),
        ({"source_id": "ESM-2"}, False),
    ],
)
def test_a_series_may_pass_only_to_a_run_that_goes_on_from_it(tmp_path, later, goes_on):
    write(tmp_path, OCEAN.isel(time=[0]), "part1")
    write(tmp_path, OCEAN.isel(time=[1]), "part2", **later)
    assert ("does not go on from it" not in computed(tmp_path)[1]) == goes_on
    assert "run" not in computed(tmp_path, time="2000-01-02")[1]


def test_the_joined_members_of_an_ensemble_are_no_mixture(tmp_path):
    for number in (1, 2):
        data = OCEAN.assign({x: OCEAN[x].expand_dims(member=[number]) for x in ("SA", "CT", "ssh")})
        write(tmp_path, data, f"part{number}", variant_label=f"r{number}i1p1f1")
    result, warned = computed(tmp_path)
    assert (result.sizes["member"], warned) == (2, computed(OCEAN)[1])


def test_validate_says_that_density_is_of_another_run(tmp_path):
    run = runs.cf()
    write(tmp_path, run.drop_vars("rho"), "water")
    write(tmp_path, run[["rho"]], "rho", variant_label="r2i1p1f1")
    (finding,) = pyeos.validate(tmp_path).findings
    assert (finding.code, "'rho' is of the run ESM-1" in finding.message) == ("not_checked", True)
