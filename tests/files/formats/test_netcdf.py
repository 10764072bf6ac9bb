"""NetCDF files: boxes, groups, threads, locks, and files that are truncated or vast."""

import gc
import subprocess
import sys
from collections import Counter

import netCDF4
import numpy as np
import pytest
import runs
from commands import refusal

import pyeos
from pyeos._core import tuning
from pyeos._files.formats import handles, netcdf

RUN = runs.cf()


def test_a_file_is_not_opened_again_for_each_block(tmp_path, monkeypatch):
    run, open_counts = runs.cf(shape=(30, 4, 6, 10)), Counter()
    for k in range(30):
        run.isel(time=[k]).to_netcdf(tmp_path / f"{k}.nc")

    def open_and_count(path, open_file=handles.open_file):
        open_counts[path] += 1
        return open_file(path)

    monkeypatch.setattr(handles, "open_file", open_and_count)
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", 40)
    assert pyeos.validate(tmp_path, eos=75).verdict == "match"
    assert len(open_counts) == 30
    # A file is opened for its header, a first look, the pass, and the worst cells.
    assert max(open_counts.values()) <= 4


@pytest.mark.parametrize("file_format", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize(
    "box", [np.s_[:, :], np.s_[1:2, 3:99], np.s_[::2, 1::3], np.s_[2:2, :], np.s_[-1:, :-2]]
)
def test_a_box_is_read_as_it_is_stored(file_format, box, tmp_path):
    values = np.arange(35, dtype="i2").reshape(5, 7)
    with netCDF4.Dataset(tmp_path / "a.nc", "w", format=file_format) as file:
        file.createDimension("time", None)
        file.createDimension("x", 7)
        variable = file.createVariable("a", "i2", ("time", "x"), fill_value=11)
        variable[:] = values
        variable.scale_factor = 0.5
    numbers = netcdf.open_netcdf(tmp_path / "a.nc").entries["a"].data[box]
    assert numbers.dtype == values.dtype
    np.testing.assert_array_equal(numbers, values[box], strict=True)


def test_a_box_is_read_undecoded_without_netcdf4s_private_method():
    class Variable:
        decodes = True

        def set_auto_maskandscale(self, value):
            self.decodes = value

        def __getitem__(self, box):
            return np.arange(35).reshape(5, 7)[box] * (0.5 if self.decodes else 1)

    assert netcdf._read_undecoded(Variable(), [range(1, 2), range(1, 7, 3)]).tolist() == [[8, 11]]


def test_groups_with_the_same_names_are_told_apart_by_their_paths(tmp_path):
    RUN.to_netcdf(tmp_path / "ocean.nc", group="a")
    assert pyeos.validate(tmp_path).verdict == "match"
    RUN.isel(lon=slice(4)).to_netcdf(tmp_path / "ocean.nc", "a", group="b")
    report = pyeos.validate(tmp_path, density="b/rho")
    assert (report.verdict, report.cells) == ("match", RUN.rho[..., :4].count())


@pytest.mark.parametrize(
    "file_format", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA", "NETCDF4"]
)
@pytest.mark.parametrize("unlimited", [[], ["time"]])
@pytest.mark.parametrize("cut_at", [-1, -3000, 40])
def test_a_truncated_file_is_refused(tmp_path, refused, file_format, unlimited, cut_at):
    path = tmp_path / "ocean.nc"
    RUN.to_netcdf(path, format=file_format, unlimited_dims=unlimited, engine="netcdf4")
    path.write_bytes(path.read_bytes()[:cut_at])
    refused("ocean.nc", "truncated", "copy it again")


def test_a_header_beyond_the_limits_is_refused(cli, tmp_path):
    with netCDF4.Dataset(tmp_path / "ocean.nc", "w") as file:
        file.createDimension("x", 2_000_000_000)
        for name in ("x", "SA", "CT", "p", "rho"):
            file.createVariable(name, "f8", "x", chunksizes=[1000])
    assert "ocean.nc: 'x' has the shape (2000000000,), beyond" in refusal(cli, "validate", tmp_path)
    with netCDF4.Dataset(tmp_path / "ocean.nc", "w") as file:
        file.createGroup("/g" * 20)
    assert "limit of 16 levels" in refusal(cli, "validate", tmp_path)
    # This NetCDF 3 header has no records, and claims 2**31 - 1 dimensions.
    (tmp_path / "ocean.nc").write_bytes(
        b"CDF\x01" + bytes(4) + b"\0\0\0\n\x7f\xff\xff\xff" + bytes(9000)
    )
    assert "over the limit of 100,000" in refusal(cli, "validate", tmp_path)


def open_netcdf_files():
    return {x for x in gc.get_objects() if type(x) is netCDF4.Dataset and x.isopen()}


def test_a_file_that_fails_half_way_through_opening_is_closed(tmp_path):
    RUN.rename(rho="rhoo").to_netcdf(path := tmp_path / "in.nc", format="NETCDF3_CLASSIC")
    path.write_bytes(path.read_bytes().replace(b"rhoo", b"rh\xe9o"))  # The name is not valid UTF-8
    before = open_netcdf_files()
    with pytest.raises(ValueError, match="cannot be read as NetCDF"):
        pyeos.validate(path)
    assert open_netcdf_files() <= before


FOUR_THREADS_SCRIPT = """
import sys, pyeos
from concurrent.futures import ThreadPoolExecutor
def work(k):
    if k % 4 == 3:
        import distributed
    return pyeos.validate(sys.argv[1]).verdict, int(pyeos.open_dataset(sys.argv[1]).SA.count())
print(*set(ThreadPoolExecutor(4).map(work, range(8))))
"""


@pytest.mark.slow
def test_four_threads_may_read_one_run_at_once(cf_folder):
    result = subprocess.run(
        [sys.executable, "-c", FOUR_THREADS_SCRIPT, cf_folder],
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert result.stdout == f"('match', {int(RUN.rho.count())})\n", result.stderr


def test_a_file_that_a_writer_has_open_is_refused(cli, tmp_path):
    RUN.to_netcdf(path := tmp_path / "in.nc")
    code = "import netCDF4, sys; f = netCDF4.Dataset(sys.argv[1], 'a'); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, path], **pipes) as writer:
        writer.stdout.readline()
        try:
            assert "holds its lock" in refusal(cli, "validate", path)
        finally:
            writer.communicate(b"\n")
