"""Zarr stores whose chunks are lost or damaged."""

import pytest
import runs
from commands import refusal
from flat_ocean import SHAPE, flat, stretched
from oceans import computed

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
