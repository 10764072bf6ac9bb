"""Zarr stores whose chunks are lost or damaged."""

import numpy as np
import pytest
import runs
import zarr
from commands import refusal
from flat_ocean import SHAPE, flat, stretched
from oceans import computed

import pyeos

RUN = runs.cf()
WATER = RUN[["SA", "CT"]]


@pytest.mark.parametrize(
    ("name", "warning"), [("thkcello", "gaps in 12 of 24"), ("ssh", "lacks some chunks")]
)
def test_a_lost_chunk_that_reads_as_zeros_gives_a_warning(tmp_path, name, warning):
    shape_in_space = SHAPE[2:] if name == "ssh" else SHAPE[1:]
    encoding = {name: {"chunks": (1, *shape_in_space), "_FillValue": None}}
    flat(thkcello=stretched(0.5), ssh=0.5).to_zarr(
        tmp_path / "in.zarr", zarr_format=2, encoding=encoding
    )
    next((tmp_path / "in.zarr" / name).glob("1.*")).unlink()
    assert warning in computed(tmp_path / "in.zarr")[1]


def test_a_damaged_chunk_names_the_input(cli, tmp_path):
    WATER.to_zarr(tmp_path / "in.zarr", zarr_format=2)
    chunk = tmp_path / "in.zarr" / "CT" / "0.0.0.0"
    chunk.write_bytes(chunk.read_bytes()[:100])
    message = refusal(cli, "geopotential", tmp_path / "in.zarr", "-o", tmp_path / "out.nc")
    assert "in.zarr: 'CT': it has a chunk that cannot be read" in message


@pytest.mark.parametrize("index_location", ["start", "end"])
def test_a_chunk_that_a_shard_lacks_is_a_gap(tmp_path, index_location):
    data = flat()
    data.drop_vars("CT").to_zarr(tmp_path / "in.zarr", zarr_format=3, consolidated=False)
    temperature = zarr.open_group(tmp_path / "in.zarr").create_array(
        "CT",
        shape=SHAPE,
        dtype="f8",
        chunks=(1, 7, 3, 2),
        shards={"shape": SHAPE, "index_location": index_location},
        dimension_names=data.CT.dims,
    )
    temperature[0], temperature[1, ..., :2] = data.CT.values[0], data.CT.values[1, ..., :2]
    with pytest.warns(UserWarning, match="gaps in 6 of 24"):
        found = pyeos.open_dataset(tmp_path / "in.zarr").CT.values
    np.testing.assert_array_equal(found, data.CT.where((data.time == 0) | (data.lon < 10)))
