"""Casts as archives publish them: a file for each, ragged arrays, and tables."""

import gsw
import numpy as np
import pytest
from casts import (
    DIMS,
    LABELS,
    LAT,
    LON,
    NAN,
    RIGHT,
    P,
    argo,
    assert_top,
    by_gsw,
    label,
    save,
    water,
)
from oceans import computed

import pyeos


def test_a_file_for_each_cycle_is_joined_in_order_of_time(cli, tmp_path):
    (folder := tmp_path / "profiles").mkdir()
    for name, levels, day in (("R_1", 11, 20.0), ("R_10", 6, 30.0), ("D_2", 9, 10.0)):
        save(argo(P[None, :levels], first_day=day), folder / f"{name}.nc")
    assert_top(folder, [by_gsw(*water(P[:9]), P[:9])[0], RIGHT, NAN])
    assert cli("geopotential", folder, "-o", folder / "R_10.nc", "--overwrite")[0] == 2
    save(argo(P[None], first_day=20.0), folder / "D_1.nc")
    with pytest.raises(pyeos.InputError, match="same time and place"):
        computed(folder)


def test_files_without_a_dimension_of_profiles_are_joined(tmp_path):
    for k, levels in enumerate((11, 9)):
        cast = argo(P[None, :levels], first_day=k).isel(N_PROF=0).rename(N_LEVELS="obs")
        cast.assign_attrs(featureType="profile").to_netcdf(tmp_path / f"{k}.nc")
    assert_top(tmp_path, [RIGHT, by_gsw(*water(P[:9]), P[:9])[0]])


def ragged(indexed):
    """Return profiles of 11, 9 and 10 samples, as an indexed or a contiguous ragged array."""
    data, counts = argo().rename(N_PROF="profile"), np.array([11, 9, 10])
    owner, level = np.nonzero(np.arange(11) < counts[:, None])
    order = np.argsort(level, kind="stable") if indexed else slice(None)
    for name in ("PRES", "TEMP", "PSAL"):
        data[name] = "obs", data[name].values[owner, level][order], LABELS[name]
    if indexed:
        data["parent"] = "obs", owner[order], {"instance_dimension": "profile"}
    else:
        data["row_size"] = "profile", counts, {"sample_dimension": "obs"}
    return data.assign_attrs(featureType="profile")


@pytest.mark.parametrize("indexed", [False, True])
def test_contiguous_and_indexed_ragged_arrays_are_unpacked(published, indexed):
    data = published(ragged(indexed))
    assert_top(data, [by_gsw(*water(P[:n]), P[:n])[0] for n in (11, 9, 10)])
    state = pyeos.open_dataset(data).load()
    np.testing.assert_allclose(state.SA, gsw.SA_from_SP(water(state.p)[0], state.p, LON, LAT))


@pytest.mark.parametrize("has_identifiers", [False, True])
def test_a_table_with_a_row_for_each_sample_is_split_into_profiles(has_identifiers):
    data = argo(warming=np.array([[0.0], [1], [2]]))
    table = data.stack(row=DIMS, create_index=False).assign_attrs(featureType="TrajectoryProfile")
    table = table.rename({name: name.lower() for name in table.data_vars})
    table["juld_qc"] = "row", np.full(33, b"1")
    if has_identifiers:  # The time then runs on within each profile, and cannot identify it
        table["cycle"] = "row", np.repeat([7, 8, 9], 11), {"cf_role": "profile_id"}
        table["juld"] = table.juld.copy(data=table.juld + 1e-4 * np.arange(33))
    table["psal_adjusted"] = table.psal
    table["psal"] = table.psal.copy(data=table.psal + 1)
    assert_top(table, [by_gsw(*water(P, warming), P)[0] for warming in range(3)])


def test_files_that_label_their_water_differently_are_not_joined(tmp_path):
    save(argo(P[None]), tmp_path / "a.nc")
    other = argo(P[None, :9], first_day=1.0)
    save(other.rename(TEMP="T"), tmp_path / "b.nc")
    with pytest.raises(pyeos.InputError, match="calls it 'T'"):
        computed(tmp_path)
    other.TEMP.attrs = label("sea_water_potential_temperature", "degree_Celsius")
    save(other, tmp_path / "b.nc")
    with pytest.raises(pyeos.InputError, match="'TEMP' has the standard_name"):
        computed(tmp_path)


def test_a_ragged_array_that_was_cut_is_refused():
    undercounted = ragged(indexed=False).assign(
        row_size=lambda x: x.row_size.copy(data=[10, 9, 10])
    )
    with pytest.raises(pyeos.InputError, match="'row_size' counts 29 samples, but 'obs' has 30"):
        computed(undercounted)
    with pytest.raises(pyeos.InputError, match="'row_size' counts 30 samples, but 'obs' has 20"):
        computed(ragged(indexed=False).isel(obs=slice(20)))
