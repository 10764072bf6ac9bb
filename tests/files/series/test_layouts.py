"""The same run, stored in every way, gives the same answer."""

import numpy as np
import pytest
import runs
import xarray as xr

import pyeos
from pyeos._core import tuning

RUN = runs.cf()
CELLS = int(RUN.rho.count())


def save(folder, parts, **keywords):
    """Write a file for each part, in reverse, so that the names do not give the right order."""
    for k, part in enumerate(reversed(parts)):
        part.to_netcdf(folder / f"part{k}.nc", **keywords)


def tiles(run, y="lat", x="lon"):
    """Return a run as four tiles of unequal sizes."""
    return [
        run.isel({y: j, x: i}) for j in (slice(2), slice(2, 6)) for i in (slice(7), slice(7, 10))
    ]


def with_two_time_origins(run):
    attrs = {"units": "hours since 0001-02-01", "calendar": "360_day"}
    return [run.isel(time=[0]), run.isel(time=[1]).assign_coords(time=("time", [0.0], attrs))]


def save_packed(folder):
    encoding = {
        name: {
            "dtype": "i2",
            "scale_factor": np.float32(1e-3),
            "add_offset": np.float32(middle),
            "_FillValue": -32767,
        }
        for name, middle in (("SA", 20), ("CT", 10), ("rho", 1030))
    }
    RUN.to_netcdf(folder / "packed.nc", encoding=encoding)


def save_in_other_units(folder):
    run = RUN.copy()
    for name, units, values in (
        ("CT", "K", np.float32(RUN.CT + 273.15)),
        ("SA", "kg kg-1", RUN.SA / 1000),
        ("p", "Pa", RUN.p * 1e4),
        ("rho", "g cm-3", RUN.rho / 1000),
    ):
        run[name] = RUN[name].copy(data=values).assign_attrs(units=units)
    save(folder, [run])


LAYOUTS = {
    "classic": lambda folder: save(
        folder, [RUN], format="NETCDF3_CLASSIC", unlimited_dims=["time"]
    ),
    "64-bit data": lambda folder: save(
        folder, [RUN], format="NETCDF3_64BIT_DATA", engine="netcdf4"
    ),
    "compressed": lambda folder: save(
        folder, [RUN], encoding={"rho": {"zlib": True, "chunksizes": (1, 1, 4, 10)}}
    ),
    "rounded": lambda folder: save(folder, [RUN], encoding={"CT": {"least_significant_digit": 4}}),
    "by time": lambda folder: save(folder, [RUN.isel(time=[k]) for k in (0, 1)]),
    "by scalar time": lambda folder: save(folder, [RUN.isel(time=k) for k in (0, 1)]),
    "by time, two origins": lambda folder: save(folder, with_two_time_origins(RUN)),
    "by variable": lambda folder: save(folder, [RUN[[name]] for name in RUN.data_vars]),
    "by tile": lambda folder: save(folder, tiles(RUN)),
    "by everything": lambda folder: save(
        folder,
        [
            t[[name]].isel(time=[k])
            for t in tiles(RUN)
            for name in ("SA", "CT", "rho")
            for k in (0, 1)
        ]
        + [RUN[["p"]]],
    ),
    "more times of water": lambda folder: save(
        folder,
        [
            RUN[["rho"]],
            xr.concat([RUN, RUN.assign_coords(time=RUN.time + 7)], "time", "minimal").drop_vars(
                "rho"
            ),
        ],
    ),
    "transposed": lambda folder: save(
        folder, [RUN.transpose("lon", "time", "lat", "depth").assign(CT=RUN.CT)]
    ),
    "bottom first": lambda folder: save(folder, [RUN.isel(depth=slice(None, None, -1))]),
    "unstructured": lambda folder: save(
        folder, [RUN.stack(cell=("lat", "lon")).reset_index("cell")]
    ),
    "packed": save_packed,
    "other units": save_in_other_units,
    "zarr 2": lambda folder: RUN.to_zarr(folder / "run.zarr", zarr_format=2, consolidated=False),
    "newest zarr": lambda folder: RUN.chunk(lat=4).to_zarr(folder / "run.zarr", consolidated=False),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("block_cells", [1 << 19, 70])
def test_every_layout_matches_and_is_left_unchanged(layout, block_cells, tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", block_cells)
    LAYOUTS[layout](tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    report = pyeos.validate(tmp_path, eos=75)
    codes = ["not_checked"] if layout == "more times of water" else []
    assert (report.verdict, report.cells) == ("match", CELLS)
    assert [finding.code for finding in report.findings] == codes
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


def test_paths_globs_and_datasets_are_all_taken_as_input(tmp_path):
    save(tmp_path, [RUN[["rho"]], RUN.drop_vars("rho")])
    (tmp_path / "notes.txt").write_text("not output")
    files = sorted(tmp_path.glob("*.nc"))
    for data in (
        files,
        str(tmp_path / "p*.nc"),
        str(tmp_path / "*"),
        sorted(tmp_path.iterdir()),
        [tmp_path, files[0]],
        RUN,
        RUN.chunk(depth=3, lon=4),
        xr.decode_cf(RUN),
        [RUN[["rho"]], files[0]],
    ):
        assert (pyeos.validate(data).verdict, pyeos.validate(data).cells) == ("match", CELLS)


@pytest.mark.parametrize("decode", [True, False])
def test_a_dataset_remembers_its_packing(tmp_path, decode):
    save_packed(tmp_path)
    with xr.open_dataset(tmp_path / "packed.nc", decode_cf=decode) as dataset:
        assert pyeos.validate(dataset, eos=75).verdict == "match"


def test_packing_does_not_hide_a_fault(tmp_path):
    save_packed(tmp_path)
    with xr.open_dataset(tmp_path / "packed.nc") as dataset:
        assert pyeos.validate(dataset.assign(p=dataset.p + 1), eos=75).verdict == "mismatch"


def fms_tiles():
    """Return the number of wet cells in a MOM6 run, and its tiles. The second is all land."""
    run = runs.mom6()
    for name in run.data_vars:
        run[name][..., :2, 7:] = 0 if name == "wet" else np.nan
    parts = tiles(run, "yh", "xh")
    for part in parts:
        part.attrs["NumFilesInSet"] = 4
        for dim, size in (("yh", 6), ("xh", 10)):
            part[dim] = part[dim].assign_attrs(
                domain_decomposition=[1, size, *part[dim].values[[0, -1]].astype(int)]
            )
    return int(run.rhoinsitu.count()), parts


def test_an_fms_tile_may_be_absent_only_if_the_set_says_so(tmp_path):
    cells, parts = fms_tiles()
    for k in (0, 2, 3):
        parts[k].to_netcdf(tmp_path / f"ocean.nc.000{k}")
    with pytest.raises(
        pyeos.InputError, match=r"tile of 'rhoinsitu' is missing, at yh\[0:2\], xh\[7:10\]"
    ):
        pyeos.validate(tmp_path)
    for k in (0, 2, 3):
        parts[k].assign_attrs(NumFilesInSet=3).to_netcdf(tmp_path / f"ocean.nc.000{k}")
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", cells)


@pytest.mark.slow
@pytest.mark.parametrize("kept_dims", [["depth"], ["lon"], ["lat", "lon"], []])
def test_a_profile_a_line_a_map_and_a_point_can_each_be_validated(kept_dims, tmp_path):
    wet_cell = dict(zip(RUN.rho.dims, np.argwhere(RUN.rho.notnull().values)[-1], strict=True))
    run = RUN.isel({dim: k for dim, k in wet_cell.items() if dim not in kept_dims})
    run.to_netcdf(tmp_path / "run.nc")
    for data in (run, tmp_path):
        report = pyeos.validate(data)
        assert (report.verdict, report.cells) == ("match", run.rho.count())
    report.plot(tmp_path / "plot.png")
