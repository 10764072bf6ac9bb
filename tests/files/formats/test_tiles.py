"""MITgcm's exch2 tiles are placed at the corners that their attributes state."""

import pytest
import runs

import pyeos

RUN = runs.cf().rename(lat="Y", lon="X")
WIDTH = RUN.sizes["X"] // 2


def write_tiles(folder, **changes):
    """Write a western and an eastern tile. `changes` alters the second, and None takes one away."""
    sizes = {"sNx": WIDTH, "sNy": RUN.sizes["Y"], "Nx": RUN.sizes["X"], "Ny": RUN.sizes["Y"]}
    for k, change in enumerate([{}, changes]):
        place = {"tile_number": k + 1, "exch2_txGlobalo": k * WIDTH + 1, "exch2_tyGlobalo": 1}
        attrs = {key: x for key, x in (sizes | place | change).items() if x is not None}
        tile = RUN.isel(X=slice(k * WIDTH, (k + 1) * WIDTH))
        tile.assign_attrs(attrs).to_netcdf(folder / f"state.t00{k + 1}.nc")


def test_exch2_tiles_are_joined(tmp_path):
    write_tiles(tmp_path)
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", int(RUN.rho.count()))


@pytest.mark.parametrize("value", [None, "north"], ids=["absent", "not a number"])
def test_an_exch2_tile_that_does_not_state_its_corner_is_refused(tmp_path, value):
    write_tiles(tmp_path, exch2_tyGlobalo=value)
    with pytest.raises(pyeos.InputError, match=r"state\.t002\.nc: .*exch2_tyGlobalo"):
        pyeos.validate(tmp_path)
