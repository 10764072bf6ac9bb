"""Compressed chunks that several blocks need: each is inflated once, and results are the same."""

import gc
import io
import os
import tempfile
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import dask
import gsw
import numpy as np
import pytest
import xarray as xr
from commands import refusal
from grids import LAT, LON, ocean

import pyeos
from pyeos._blocks import budget, planning, scratch
from pyeos._blocks.planning import JobPlanner
from pyeos._core import tuning
from pyeos._files.formats import netcdf, zarr_stores

TIMES, SHAPE = 20, (7, len(LAT), len(LON))
CHUNKS = {
    "a level": (1, 1, 14, 12),
    "a record": (1, 7, 14, 12),
    "a box": (1, 4, 8, 7),
    "some records": (3, 2, 14, 12),
    "a series": (20, 1, 7, 4),
}
STERIC = {"surface": True, "variables": "steric_height,thermosteric_height"}
STERIC_FLAGS = "--surface", "--variables", STERIC["variables"]


def model_run(has_gap=False):
    """Return a run whose salinity needs the atlas, with a sea surface and a floor."""
    data = ocean(LAT, LON, TIMES).rename(SA="so", CT="thetao")
    data.so.attrs["units"] = "0.001"
    floor = (data.lev_bnds[:, 1] * data.so[0].notnull()).max("lev").values
    data["deptho"] = ("lat", "lon"), floor, {"units": "m"}
    data["zos"] = ("time", "lat", "lon"), 0.1 * data.thetao.values[:, 0] - 2, {"units": "m"}
    if has_gap:
        data.thetao[5, 3, 4, :] = np.nan
    return data


def write(data, path, chunks):
    """Write every field compressed. A map has the chunks' lengths along its own dimensions."""
    lengths = dict(zip(("time", "lev", "lat", "lon"), chunks, strict=True))
    encoding, is_zarr = {}, path.suffix == ".zarr"
    for name, field in data.data_vars.items():
        if "lat" in field.dims:
            shape = tuple(min(lengths[dim], size) for dim, size in field.sizes.items())
            encoding[name] = {"chunks": shape} if is_zarr else {"zlib": True, "chunksizes": shape}
    if is_zarr:
        data.to_zarr(path, encoding=encoding, zarr_format=2, consolidated=False)
    else:
        data.to_netcdf(path, encoding=encoding)
    return path


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYEOS_WORKER_GB", raising=False)


def use_small_blocks(monkeypatch):
    """Make the grid seem a fine one: a block has two rows, and cannot hold whole chunks."""
    for name in ("WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS", "VALIDATE_BLOCK_CELLS"):
        monkeypatch.setattr(tuning, name, 7 * 2 * 12)
    monkeypatch.setattr(tuning, "MAX_BLOCK_BYTES", 10_000)
    for name in ("MAX_WHOLE_VARIABLE_BYTES", "KEPT_SHELF_BYTES", "SMALL_PATCH_BYTES"):
        monkeypatch.setattr(tuning, name, 0)
    monkeypatch.setattr(tuning, "MIN_BUNDLE_CELLS", 1)


def leave_no_memory(monkeypatch):
    monkeypatch.setattr(budget.Budget, "shelf_bytes", 0)


@pytest.fixture
def reads(monkeypatch):
    """Give the list of each variable's name, shape and box, as they are read during a pass."""
    log, plan = [], JobPlanner.__init__
    read_together, read_zarr = netcdf.read_together, zarr_stores._ZarrVariable.__getitem__

    def logged(requests):
        log.extend((x.name, x.shape, box) for x, box in requests)
        return read_together(requests)

    def logged_zarr(self, box):
        log.append((self.label.split("'")[1], self.variable.shape, box))
        return read_zarr(self, box)

    monkeypatch.setattr(JobPlanner, "__init__", lambda *x: log.clear() or plan(*x))
    monkeypatch.setattr(netcdf, "read_together", logged)
    monkeypatch.setattr("pyeos._files.series.window.read_together", logged)
    monkeypatch.setattr(zarr_stores._ZarrVariable, "__getitem__", logged_zarr)
    use_small_blocks(monkeypatch)
    return log


def inflations(reads, name, chunks):
    """Return the different numbers of reads that met one chunk of a variable."""
    counts = Counter()
    for _, shape, box in (x for x in reads if x[0] == name):
        spans = [range(size)[cut] for size, cut in zip(shape, box, strict=True)]
        numbers = (range(x[0] // n, x[-1] // n + 1) for x, n in zip(spans, chunks, strict=True))
        counts.update(product(*numbers))
    return set(counts.values())


@pytest.mark.parametrize("suffix", [".nc", pytest.param(".zarr", marks=pytest.mark.slow)])
@pytest.mark.parametrize("chunks", CHUNKS.values(), ids=CHUNKS)
@pytest.mark.parametrize("is_lazy", [False, True], ids=["command", "lazily"])
def test_each_chunk_is_inflated_once(cli, reads, chunks, suffix, is_lazy):
    path = write(model_run(), Path("in" + suffix), chunks)
    if is_lazy:
        with dask.config.set(num_workers=3):
            pyeos.geopotential_dataset(path, **STERIC).compute()
    else:
        assert cli("geopotential", path, "-o", "out.nc", *STERIC_FLAGS, "--workers", 3)[0] == 0
    assert inflations(reads, "so", chunks) == {1}
    assert inflations(reads, "zos", (chunks[0], *chunks[2:])) == {1}


@pytest.mark.parametrize("chunks", CHUNKS.values(), ids=CHUNKS)
def test_validate_inflates_each_chunk_once(cli, reads, chunks):
    data = ocean(LAT, LON, TIMES)
    data["p"] = "lev", data.lev.values, {"units": "dbar"}
    density = gsw.rho(data.SA.values, data.CT.values, data.p.values[:, None, None])
    data["rho"] = data.SA.dims, density, {"standard_name": "sea_water_density", "units": "kg m-3"}
    assert cli("validate", write(data, Path("in.nc"), chunks), "--workers", 3)[0] == 0
    assert inflations(reads, "rho", chunks) == {1}


@pytest.mark.parametrize("block_records", [1, 2, 4, 7])
def test_chunks_of_records_need_not_line_up_with_blocks(cli, reads, monkeypatch, block_records):
    chunks = 3, 7, 14, 12
    monkeypatch.setattr(tuning, "WRITE_BLOCK_CELLS", block_records * 7 * 14 * 12)
    monkeypatch.setattr(tuning, "MAX_BLOCK_BYTES", 40 * tuning.WRITE_BLOCK_CELLS)
    write(model_run(), Path("in.nc"), chunks)
    assert cli("geopotential", "in.nc", "-o", "out.nc", *STERIC_FLAGS, "--time", "2001/")[0] == 0
    assert inflations(reads, "so", chunks) == {1}


def test_a_mean_state_takes_one_more_pass_and_the_first_state_none(cli, reads):
    command = "geopotential", write(model_run(), Path("in.nc"), CHUNKS["a level"]), *STERIC_FLAGS
    for reference, passes in (("first", 1), ("mean", 2)):
        assert cli(*command, "-o", f"{reference}.nc", "--reference", reference)[0] == 0
        assert inflations(reads, "so", CHUNKS["a level"]) == {passes}
        assert inflations(reads, "deptho", CHUNKS["a level"][2:]) == {1}


def test_neighbouring_blocks_of_velocity_share_their_chunks(cli, reads):
    write(model_run(), Path("in.nc"), chunks := (1, 7, 2, 12))
    flags = "--variables", "geostrophic_velocity", "--levels", "100", "--p-ref", "500"
    assert cli("geopotential", "in.nc", "-o", "out.nc", *flags)[0] == 0
    assert inflations(reads, "so", chunks) == {1}


@pytest.mark.parametrize("reference", ["standard", "first", "mean"])
def test_a_lazy_pass_keeps_only_a_few_records_inflated(monkeypatch, reference):
    use_small_blocks(monkeypatch)
    path = write(model_run(), Path("in.nc"), CHUNKS["a level"])
    files, new = [], scratch.ScratchFile.new
    monkeypatch.setattr(scratch.ScratchFile, "new", lambda **x: files.append(x) or new(**x))
    with dask.config.set(scheduler="synchronous"):
        pyeos.geopotential_dataset(path, reference=reference, **STERIC).compute()
    assert 0 < len(files) <= 3  # Without an order of the steps, there would be one for each time.


@pytest.mark.skipif(not scratch.CAN_SHARE, reason="open files are found through /proc")
def test_a_lazy_dataset_holds_no_scratch_file_after_a_computation(monkeypatch):
    use_small_blocks(monkeypatch)
    path = write(model_run(), Path("in.nc"), CHUNKS["a level"])
    lazy = pyeos.geopotential_dataset(path, reference="first", **STERIC)
    lazy.isel(time=3).compute()
    gc.collect()
    links = [os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()]
    assert not [link for link in links if "memfd:pyeos" in link]


def test_the_atlas_is_looked_up_once_for_each_cell(cli, monkeypatch):
    use_small_blocks(monkeypatch)
    write(model_run(), Path("in.nc"), CHUNKS["a level"])
    sizes, look_up = [], gsw.SA_from_SP
    monkeypatch.setattr(gsw, "SA_from_SP", lambda *x: sizes.append(x[0].size) or look_up(*x))
    flags = *STERIC_FLAGS, "--reference", "mean", "--workers", 1
    assert cli("geopotential", "in.nc", "-o", "out.nc", *flags)[0] == 0
    assert sum(size for size in sizes if size > 1) == np.prod(SHAPE)


def test_validate_looks_up_the_atlas_once_for_each_cell(monkeypatch):
    use_small_blocks(monkeypatch)
    data = model_run().drop_vars("zos").assign(p=lambda x: ("lev", x.lev.values, {"units": "dbar"}))
    p = data.p.values[:, None, None]
    sa = gsw.SA_from_SP(data.so.values, p, LON, LAT[:, None])
    density = gsw.rho(sa, gsw.CT_from_pt(sa, data.thetao.values), p)
    data["rho"] = data.so.dims, density, {"standard_name": "sea_water_density", "units": "kg m-3"}
    sizes, look_up = [], gsw.SA_from_SP
    monkeypatch.setattr(
        gsw, "SA_from_SP", lambda *x: sizes.append(x[0].size * (x[0].ndim > 1)) or look_up(*x)
    )
    with dask.config.set(num_workers=1):
        assert pyeos.validate(data).verdict == "match"
    # Only blocks count here. The sample, on which hypotheses are compared, is a flat array.
    assert sum(size for size in sizes if size > 1) == np.prod(SHAPE)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")  # The run has a gap.
@pytest.mark.parametrize("records", [3, 12], ids=["short", "long"])
@pytest.mark.parametrize("reference", ["first", "mean"])
def test_results_have_the_same_bits_for_any_chunks_memory_and_workers(
    cli, monkeypatch, reference, records
):
    data = model_run(has_gap=reference == "first").isel(time=slice(3, 3 + records))
    starts = data.time.values - 100
    lengths = np.random.default_rng(0).uniform(150, 300, records)
    data["time_bnds"] = ("time", "bnds"), np.c_[starts, starts + lengths]
    data.time.attrs["bounds"] = "time_bnds"
    data.to_netcdf("plain.nc")
    flags = *STERIC_FLAGS, "--reference", reference, "--overwrite", "-o", "out.nc"

    def result(path, workers):
        assert cli("geopotential", path, *flags, "--workers", workers)[0] == 0
        return xr.load_dataset("out.nc", decode_times=False)

    expected = result("plain.nc", workers=1)
    assert np.isfinite(expected.steric_height_mean).any()
    use_small_blocks(monkeypatch)
    xr.testing.assert_equal(result("plain.nc", workers=3), expected)
    for name, chunks in CHUNKS.items():
        path = write(data, Path("in.nc"), chunks)
        xr.testing.assert_equal(result(path, workers=3), expected)
        with monkeypatch.context() as patch:
            leave_no_memory(patch)
            lazy = pyeos.geopotential_dataset(path, reference=reference, **STERIC).compute()
            for variable in expected.data_vars.keys() - {"time_bnds"}:
                np.testing.assert_array_equal(lazy[variable], expected[variable])
            # Processes are slow to start, so only one kind of chunk gets them.
            patch.setattr(tuning, "MAX_THREADS_SHARING_CHUNKS", 0)
            patch.setattr(tuning, "MIN_CELLS_FOR_PROCESSES", 0 if name == "a level" else 10**9)
            xr.testing.assert_equal(result(path, workers=2), expected)


def test_scratch_files_have_no_names_and_the_summary_gives_their_folder(cli, monkeypatch):
    use_small_blocks(monkeypatch)
    leave_no_memory(monkeypatch)
    write(model_run(), Path("in.nc"), CHUNKS["a level"])
    os.mkdir("scratch")
    monkeypatch.setattr(tempfile, "tempdir", "scratch")
    names, run = [], planning._read_and_run
    monkeypatch.setattr(
        planning, "_read_and_run", lambda *x: names.extend(os.listdir("scratch")) or run(*x)
    )
    code, out, _ = cli("geopotential", "in.nc", "-o", "out.nc", *STERIC_FLAGS, "--workers", 1)
    assert (code, names) == (0, [])
    assert "GB of scratch files in scratch." in " ".join(out.split())


def test_a_full_scratch_folder_is_named(cli, monkeypatch):
    use_small_blocks(monkeypatch)
    leave_no_memory(monkeypatch)
    write(model_run(), Path("in.nc"), CHUNKS["a level"])
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: io.FileIO("/dev/full", "w"))
    message = refusal(cli, "geopotential", "in.nc", "-o", "out.nc", *STERIC_FLAGS)
    assert "No space left on device); set TMPDIR" in message
    assert os.listdir() == ["in.nc"]


@pytest.mark.parametrize("chunks", CHUNKS.values(), ids=CHUNKS)
def test_a_reference_run_with_other_chunks_gives_the_same_bits(cli, monkeypatch, chunks):
    write(model_run().isel(time=slice(3)), Path("in.nc"), CHUNKS["a level"])
    write(ocean(LAT, LON, TIMES, seed=1), Path("control.nc"), chunks)
    lazy = partial(pyeos.geopotential_dataset, "in.nc", reference_run="control.nc", **STERIC)
    whole = lazy().compute()
    use_small_blocks(monkeypatch)
    xr.testing.assert_equal(lazy().compute(), whole)
    flags = *STERIC_FLAGS, "--reference-run", "control.nc", "--workers", 3
    assert cli("geopotential", "in.nc", "-o", "out.nc", *flags)[0] == 0
    for name, values in xr.load_dataset("out.nc").data_vars.items():
        np.testing.assert_array_equal(values, whole[name])


@pytest.mark.parametrize("chunks", CHUNKS.values(), ids=CHUNKS)
def test_each_chunk_of_a_reference_run_is_inflated_once(cli, reads, chunks):
    write(model_run().isel(time=slice(3)), Path("in.nc"), CHUNKS["a level"])
    write(ocean(LAT, LON, TIMES, seed=1), Path("control.nc"), chunks)
    flags = *STERIC_FLAGS, "--reference-run", "control.nc", "--workers", 3
    assert cli("geopotential", "in.nc", "-o", "out.nc", *flags)[0] == 0
    assert inflations(reads, "SA", chunks) == inflations(reads, "so", CHUNKS["a level"]) == {1}
