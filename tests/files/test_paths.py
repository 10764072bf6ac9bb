"""Paths that are absent, odd, or of a format that pyeos does not read."""

import os

import pytest
import runs
from commands import refusal

RUN = runs.cf()


def test_a_path_with_no_readable_output_is_refused(tmp_path, refused):
    refused("nowhere", "no such file", data=tmp_path / "nowhere")
    refused("no NetCDF")
    (tmp_path / "notes.txt").write_text("text")
    refused("notes.txt", "not NetCDF", data=tmp_path / "notes.txt")
    (tmp_path / "empty.nc").touch()
    refused("empty.nc", "cannot be read")


@pytest.mark.parametrize("name", ["cast.cnv", "cast.csv"])
def test_text_formats_are_refused_by_name(cli, tmp_path, name):
    (tmp_path / name).write_text("pressure,temperature\n")
    for data in (tmp_path / name, tmp_path):
        assert "reads no text format" in refusal(cli, "validate", data)
    RUN.to_netcdf(tmp_path / "in.nc")
    assert "writes NetCDF or Zarr" in refusal(
        cli, "geopotential", tmp_path, "-o", tmp_path / "o.csv"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "refused_kind"),
    [("a::b", "zarr"), ("a\\b", "nc"), (os.fsdecode(b"caf\xe9"), ""), ("é", "")],
)
def test_odd_paths_work_or_give_their_true_cause(cli, tmp_path, name, refused_kind):
    RUN.to_netcdf(tmp_path / "in.nc")
    RUN.to_zarr(tmp_path / "in.zarr", zarr_format=2)
    (folder := tmp_path / name).mkdir()
    for kind in ("nc", "zarr"):
        source = (tmp_path / f"in.{kind}").rename(folder / f"in.{kind}")
        RUN.to_netcdf(tmp_path / "plain.nc")
        write_command = "geopotential", tmp_path / "plain.nc", "-o", folder / f"out.{kind}"
        for command in (("validate", source), write_command):
            code, _, err = cli(*command)
            must_work = kind != refused_kind and name != "a\\b"
            assert code == 0 or (not must_work and "cannot take a path with" in err), err
    assert {path.name for path in tmp_path.iterdir()} == {name, "plain.nc"}
