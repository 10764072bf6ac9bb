"""POP's densities, in grams, and its deepest level."""

from folders import change
from oceans import computed
from writers import pop

import pyeos


def test_potential_density_is_at_the_top_levels_pressure(tmp_path):
    pop.write(tmp_path)
    assert {f.name: f.verdict for f in pyeos.validate(tmp_path).fields} == {
        "RHO": "match",
        "PD": "match",
    }


def test_kmt_says_what_is_land_where_the_tracers_do_not(tmp_path):
    sea = pop.write(tmp_path).sea
    for name, plausible in (("TEMP", 2.0), ("SALT", 34.7), ("RHO", 1.0), ("PD", 1.0)):
        change(tmp_path / "basin.pop.h.0001-01.nc", name, lambda x, y=plausible: x.filled(y))
    report = pyeos.validate(tmp_path)
    assert (report.verdict, report.cells) == ("match", sea.wet.sum())
    assert computed(tmp_path)[0].montgomery_potential.count() == sea.wet.sum()
