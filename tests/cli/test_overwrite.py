"""No command replaces an input, or anything else of the user's, unasked."""

import json

import numpy as np
import pytest
import runs
import xarray as xr
from commands import refusal

RUN = runs.complete_cf()


def test_nothing_is_replaced_unasked(cli, tmp_path):
    runs.cf().drop_vars(["rho", "p"]).to_netcdf(tmp_path / "in.nc")
    source, out = tmp_path / "in.nc", tmp_path / "out.nc"
    before = source.read_bytes()
    (tmp_path / "link.cdf.out").symlink_to(source)
    for target in (source, tmp_path / "link.cdf.out"):
        for data in (source, tmp_path):
            code, _, err = cli("geopotential", data, "-o", target, "--overwrite")
            assert (code, "never replaced" in err) == (2, True)
    code, text, _ = cli("geopotential", tmp_path, "-o", out, "--json", "--p-ref", "3000")
    assert 0 < json.loads(text)["columns_reaching_p_ref"] < json.loads(text)["wet_columns"]
    first = out.read_bytes()
    code, _, err = cli("geopotential", tmp_path, "-o", out)
    assert (code, "--overwrite" in err, out.read_bytes()) == (2, True, first)
    assert cli("geopotential", tmp_path, "-o", out, "--overwrite")[0] == 0
    assert (out.read_bytes() != first, source.read_bytes()) == (True, before)


@pytest.fixture
def write(cli, tmp_path):
    """Give a function that runs geopotential with --overwrite, into an output of some name."""
    RUN.to_netcdf(tmp_path / "in.nc")

    def call(name, *flags):
        return cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--overwrite", *flags)

    return call


def test_overwrite_keeps_what_else_is_in_a_store(write, tmp_path):
    store = tmp_path / "out.zarr"
    write(store.name)
    (store / "NOTES.txt").write_text("mine")
    RUN[["SA"]].to_zarr(store, group="mine", mode="a", zarr_format=2, consolidated=False)
    code, _, err = write(store.name, "--variables", "steric_height", "--surface")
    assert (code, err) == (0, "")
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
    written = xr.load_dataset(tmp_path / "elsewhere" / f"real.{kind}", engine=engine)
    assert list(written) == ["geopotential"]


def test_a_plot_that_would_lose_something_is_refused_before_any_work(cli, tmp_path):
    same = tmp_path / "a.png"
    assert "would replace the output" in refusal(
        cli, "geopotential", "nowhere", "-o", same, "--plot", same
    )
    assert "cannot be written" in refusal(cli, "validate", "nowhere", "--plot", "/proc/a.png")
