"""Readers swallow no error and name no false cause; --overwrite loses nothing of the user's."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import runs
import xarray as xr
from distributed import LocalCluster
from oceans import computed

import pyeos

RUN = runs.cf()
WATER = RUN[["SA", "CT"]]


def refusal(cli, *arguments):
    code, out, err = cli(*arguments)
    assert (code, out, "could not finish" in err, "check the path" in err) == (2, "", False, False)
    return err


@pytest.mark.parametrize("units", ["psu", "1"])
def test_salinity_as_a_fraction(units):
    run = RUN.drop_vars("SA").assign(so=(RUN.SA.dims, RUN.SA.values / 1000, {"units": units}))
    for function in (computed, pyeos.validate):
        with pytest.raises(
            pyeos.InputError, match=r"'so' is about 0.035 .* --salinity-units kg/kg"
        ):
            function(run)
    found = computed(run, salinity_units="kg/kg", salinity_kind="absolute")[0]
    np.testing.assert_allclose(found.steric_height, computed(RUN)[0].steric_height, atol=1e-9)
    lake = computed(run, salinity_units="g/kg")[0]
    assert (lake.steric_height[:, 0] > found.steric_height[:, 0]).sum() == RUN.SA[:, 0].count()


def two_files(folder, first, second):
    for name, times, attrs in (("a", [0.5, 1.5], first), ("b", [2.5, 3.5], second)):
        WATER.assign_coords(time=("time", times, attrs)).to_netcdf(folder / f"{name}.nc")
    return folder


def test_months_since_two_origins(tmp_path):
    two_files(tmp_path, *({"units": f"months since {year}-01-01"} for year in (2000, 2010)))
    assert computed(tmp_path)[0].time.values.tolist() == [0.5, 1.5, 122.5, 123.5]


@pytest.mark.parametrize(
    "second",
    [
        {"units": "months since 2010-01-01"},
        {"units": "days since 2000-01-01", "calendar": "360_day"},
        {"units": "hours"},
    ],
)
def test_times_that_cannot_be_joined(tmp_path, second):
    with pytest.raises(pyeos.InputError, match=r"b\.nc has times in .* cannot be joined"):
        computed(two_files(tmp_path, {"units": "days since 2000-01-01"}, second))


def test_files_without_times_go_by_their_numbers(tmp_path):
    for k in (1, 2, 10):
        record = WATER.isel(time=[0]).drop_vars("time")
        record.assign(CT=record.CT.copy(data=record.CT + k)).to_netcdf(tmp_path / f"out_{k}.nc")
    state = pyeos.open_dataset(tmp_path)
    np.testing.assert_allclose((state.CT - state.CT[0]).max(RUN.CT.dims[1:]), [0, 1, 9])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_packed_variable_with_its_range_in_unpacked_units(tmp_path, sign):
    limits = {"valid_min": float(RUN.CT.min()), "valid_max": 20.0}
    encoding = {
        "dtype": "i2",
        "scale_factor": sign * 1e-3,
        "add_offset": 10.0,
        "_FillValue": -32767,
    }
    run = WATER.assign(CT=WATER.CT.assign_attrs(limits))
    run.to_netcdf(tmp_path / "in.nc", encoding={"CT": encoding})
    with pytest.warns(UserWarning, match="gaps"):
        found = pyeos.open_dataset(tmp_path).CT.values
    np.testing.assert_allclose(found, RUN.CT.where(RUN.CT <= 20), rtol=0, atol=6e-4)


def test_an_option_corrects_the_units_of_density():
    run = RUN.assign(rho=RUN.rho.assign_attrs(units="kg"))
    with pytest.raises(pyeos.InputError, match="--density-units"):
        pyeos.validate(run)
    assert pyeos.validate(run, density_units="kg/m3").verdict == "match"


def test_a_damaged_chunk_names_the_input(cli, tmp_path):
    WATER.to_zarr(tmp_path / "in.zarr", zarr_format=2)
    chunk = tmp_path / "in.zarr" / "CT" / "0.0.0.0"
    chunk.write_bytes(chunk.read_bytes()[:100])
    err = refusal(cli, "geopotential", tmp_path / "in.zarr", "-o", tmp_path / "out.nc")
    assert "in.zarr: 'CT' has a chunk that cannot be read" in err


@pytest.mark.parametrize("name", ["cast.cnv", "cast.csv"])
def test_text_formats_are_refused_by_name(cli, tmp_path, name):
    (tmp_path / name).write_text("pressure,temperature\n")
    for data in (tmp_path / name, tmp_path):
        assert "reads no text format" in refusal(cli, "validate", data)
    RUN.to_netcdf(tmp_path / "in.nc")
    assert "writes NetCDF or Zarr" in refusal(
        cli, "geopotential", tmp_path, "-o", tmp_path / "o.csv"
    )


@pytest.mark.parametrize(
    ("name", "refused"),
    [("a::b", "zarr"), ("a\\b", "nc"), (os.fsdecode(b"caf\xe9"), ""), ("é", "")],
)
def test_odd_paths_work_or_give_their_true_cause(cli, tmp_path, name, refused):
    RUN.to_netcdf(tmp_path / "in.nc")
    RUN.to_zarr(tmp_path / "in.zarr", zarr_format=2)
    (folder := tmp_path / name).mkdir()
    for kind in ("nc", "zarr"):
        source = (tmp_path / f"in.{kind}").rename(folder / f"in.{kind}")
        RUN.to_netcdf(tmp_path / "plain.nc")
        write = "geopotential", tmp_path / "plain.nc", "-o", folder / f"out.{kind}"
        for command in (("validate", source), write):
            code, _, err = cli(*command)
            must_work = kind != refused and name != "a\\b"
            assert code == 0 or (not must_work and "cannot take a path with" in err), err
    assert {path.name for path in tmp_path.iterdir()} == {name, "plain.nc"}


def test_a_file_that_is_open_in_a_writer(cli, tmp_path):
    RUN.to_netcdf(path := tmp_path / "in.nc")
    code = "import netCDF4, sys; f = netCDF4.Dataset(sys.argv[1], 'a'); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, path], **pipes) as writer:
        writer.stdout.readline()
        try:
            assert "holds its lock" in refusal(cli, "validate", path)
        finally:
            writer.communicate(b"\n")


def test_a_list_from_one_subscript_keeps_all_its_values(tmp_path):
    runs.mitgcm(tmp_path)
    for step in (0, 72):
        whole = np.fromfile(tmp_path / f"state.{step:010}.data", ">f8").reshape(4, 8, 6, 10)
        fields = dict(zip(["THETA", "SALT", "RHOAnoma", "PHIHYD"], whole[:, ::3], strict=True))
        runs.write_mds(tmp_path, "state", fields, step=step)
    text = " &DIAGNOSTICS_LIST\n fileName(1)='state',\n levels(1,1) = 1.,4.,7.,\n &\n"
    (tmp_path / "data.diagnostics").write_text(text)
    assert pyeos.validate(tmp_path).verdict == "match"


def test_a_logical_that_is_neither_is_refused(tmp_path):
    runs.mitgcm(tmp_path, "useRealFreshWaterFlux='yes',")
    with pytest.raises(pyeos.InputError, match="useRealFreshWaterFlux is 'yes'"):
        computed(tmp_path)


def test_formula_terms_in_any_order_and_an_omitted_one(tmp_path):
    s = -(np.arange(8) + 0.5) / 8
    maps = {"H": (RUN.SA.dims[2:], np.full((6, 10), 800.0)), "A": 5.0, "HC": 20.0}
    full = WATER.fillna({"SA": 35.0, "CT": 1.0}).assign(maps).drop_vars("depth")
    terms = {
        "standard_name": "ocean_s_coordinate",
        "formula_terms": "s: depth depth: H a: A depth_c: HC",
    }
    heights = computed(full.assign_coords(depth=("depth", s, terms)))[0].interface_height
    centres = 20 * s + 780 * np.sinh(5 * s) / np.sinh(5)
    np.testing.assert_allclose(heights[0, 1:-1, 0, 0], (centres[1:] + centres[:-1]) / 2)

    upper, z = np.arange(8) < 4, 800 * s
    sigma = "depth", np.where(upper, 2 * s, np.nan), {"standard_name": "ocean_sigma_coordinate"}
    terms = {
        "standard_name": "ocean_sigma_z_coordinate",
        "formula_terms": "sigma: sig depth: H depth_c: DC zlev: zlev",
    }
    parts = {"sig": sigma, "zlev": ("depth", np.where(upper, np.nan, z)), "DC": 400.0}
    heights = computed(full.assign(parts).assign_coords(depth=("depth", z, terms)))[0]
    np.testing.assert_allclose(heights.interface_height[0, :, 0, 0], -100 * np.arange(9), atol=1e-9)


def test_model_croco(shared):
    found = computed(shared / "public_files" / "croco", model="croco")[0]
    assert "CROCO" in found.title


def test_a_cluster_without_workers_says_so_and_stops_on_sigterm(tmp_path):
    RUN.to_netcdf(tmp_path / "in.nc")
    with LocalCluster(host="127.0.0.1", n_workers=0, dashboard_address="127.0.0.1:0") as cluster:
        command = "geopotential", "in.nc", "-o", "out.nc", "--scheduler", cluster.scheduler_address
        with subprocess.Popen(
            [sys.executable, "-m", "pyeos", *command],
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
        ) as child:
            try:
                assert "has no workers" in child.stderr.readline()
                while not cluster.scheduler.tasks and child.poll() is None:
                    pass
                child.send_signal(signal.SIGTERM)
                assert (child.wait(60), child.stderr.read()) == (130, "pyeos: interrupted\n")
            finally:
                child.kill()
    assert os.listdir(tmp_path) == ["in.nc"]


@pytest.fixture
def write(cli, tmp_path):
    RUN.to_netcdf(tmp_path / "in.nc")

    def call(name, *flags):
        return cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--overwrite", *flags)

    return call


def test_overwrite_keeps_what_else_is_in_a_store(write, tmp_path):
    store = tmp_path / "out.zarr"
    write(store.name)
    (store / "NOTES.txt").write_text("mine")
    RUN[["SA"]].to_zarr(store, group="mine", mode="a", zarr_format=2, consolidated=False)
    assert write(store.name, "--variables", "steric_height", "--surface")[::2] == (0, "")
    assert (store / "NOTES.txt").read_text() == "mine"
    mine = xr.load_dataset(store, engine="zarr", group="mine", consolidated=False)
    np.testing.assert_array_equal(mine.SA, RUN.SA)
    assert list(xr.load_dataset(store, engine="zarr", consolidated=True)) == ["steric_height"]
    (store / "steric_height" / "NOTES.txt").write_text("mine too")
    code, _, err = write(store.name)
    assert (code, "steric_height/NOTES.txt" in err) == (2, True)


def test_overwrite_keeps_the_users_attributes_and_arrays_of_any_name(write, tmp_path):
    write((store := tmp_path / "out.zarr").name)
    old = xr.load_dataset(store, engine="zarr", decode_times=False)
    mine = xr.Dataset({"halosteric_height": (old.steric_height.dims, old.steric_height.values)})
    mine.assign_attrs(old.attrs, project="mine").to_zarr(store, mode="a", zarr_format=2)
    assert write(store.name)[0] == 0
    new = xr.load_dataset(store, engine="zarr", decode_times=False)
    np.testing.assert_array_equal(new.halosteric_height, old.steric_height)
    assert new.project == "mine"


def test_a_plot_does_not_follow_a_link_to_an_input(write, tmp_path):
    (tmp_path / "plot.png").symlink_to("in.nc")
    assert write("out.nc", "--plot", tmp_path / "plot.png")[0] == 2
    assert (tmp_path / "in.nc").read_bytes().startswith(b"\x89HDF")


def test_overwrite_leaves_a_store_that_pyeos_did_not_write(write, tmp_path):
    RUN.to_zarr(tmp_path / "mine.zarr", zarr_format=2)
    code, _, err = write("mine.zarr")
    assert (code, "does not say that pyeos wrote" in err) == (2, True)
    assert set(xr.load_dataset(tmp_path / "mine.zarr", engine="zarr")) == set(RUN)


@pytest.mark.parametrize("kind", ["nc", "zarr"])
def test_overwrite_writes_through_a_link(write, tmp_path, kind):
    (tmp_path / "elsewhere").mkdir()
    write(f"elsewhere/real.{kind}")
    (tmp_path / f"link.{kind}").symlink_to(f"elsewhere/real.{kind}")
    assert write(f"link.{kind}", "--variables", "geopotential")[0] == 0
    assert (tmp_path / f"link.{kind}").is_symlink()
    engine = "zarr" if kind == "zarr" else "netcdf4"
    assert list(xr.load_dataset(tmp_path / "elsewhere" / f"real.{kind}", engine=engine)) == [
        "geopotential"
    ]
