"""Bad input gets exit code 2 and one message that names the file, the cause and the mend."""

import pytest
import runs

RUN = runs.cf()


def with_values(**values):
    return RUN.assign({name: RUN[name].copy(data=x) for name, x in values.items()})


# Each case has the Datasets to write as 0.nc, 1.nc and so on, and the words of the refusal.
CASES = {
    "no density": ([RUN.drop_vars("rho")], ["no density", "--density"]),
    "no salinity": ([RUN.drop_vars("SA")], ["no salinity", "--salinity"]),
    "no pressure": ([RUN.drop_vars(["p", "depth"])], ["neither pressure nor depth"]),
    "no wet cell": ([RUN.where(False)], ["0.nc", "no wet cell"]),
    "no record": ([RUN.isel(time=slice(0))], ["0.nc", "no record"]),
    "kelvin": (
        [with_values(CT=RUN.CT + 273.15)],
        ["0.nc: 'CT' is labelled degC", "--temperature-units K"],
    ),
    "not kelvin": ([RUN.assign(CT=RUN.CT.assign_attrs(units="K"))], ["--temperature-units degC"]),
    "odd units": ([RUN.assign(p=RUN.p.assign_attrs(units="m"))], ["0.nc: 'p'", "--pressure-units"]),
    "fill": ([RUN.fillna(-999)], ["0.nc", "--fill-value=-999"]),
    "zeros": ([RUN.fillna(0)], ["0.nc", "--fill-value 0"]),
    "two temperatures": (
        [RUN.assign(other=RUN.CT, CT=RUN.CT.copy(data=RUN.CT.values + 0.01))],
        ["'CT', 'other' could each be", "--temperature"],
    ),
    "twice": ([RUN, RUN], ["0.nc", "1.nc", "more than one file"]),
    "overlapping times": ([RUN, RUN.isel(time=[1])], ["0.nc", "1.nc", "more than one file"]),
    "a time missing": (
        [RUN[["rho"]], RUN.drop_vars("rho").isel(time=[0])],
        ["1.nc", "missing at time 30"],
    ),
    "another size": (
        [RUN[["rho"]], RUN.drop_vars("rho").isel(lon=slice(9))],
        ["1.nc", "grids that differ"],
    ),
    "another place": (
        [RUN[["rho"]], RUN.drop_vars("rho").assign_coords(lat=RUN.lat + 0.5)],
        ["1.nc", "grids that differ"],
    ),
    "a tile missing": (
        [
            RUN.isel(lat=j, lon=i)
            for j, i in ((slice(3), slice(5)), (slice(3), slice(5, 10)), (slice(3, 6), slice(5)))
        ],
        ["tile of 'rho' is missing, at lat[3:6], lon[5:10]"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_bad_input_is_refused_with_its_cause(case, tmp_path, refused):
    parts, words = CASES[case]
    for k, part in enumerate(parts):
        part.to_netcdf(tmp_path / f"{k}.nc")
    refused(*words)


@pytest.mark.parametrize(
    ("case", "flags"),
    [
        ("kelvin", ["--temperature-units", "K"]),
        ("fill", ["--fill-value=-999"]),
        ("zeros", ["--fill-value", "0"]),
        ("two temperatures", ["--temperature", "other"]),
    ],
)
def test_the_flag_that_a_refusal_suggests_mends_it(case, flags, tmp_path, cli):
    (dataset,), _ = CASES[case]
    dataset.to_netcdf(tmp_path / "0.nc")
    code, out, _ = cli("validate", tmp_path, *flags)
    assert (code, f"({int(RUN.rho.count())} wet cells)" in out) == (0, True)
