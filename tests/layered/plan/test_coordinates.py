"""The coordinates of a result."""

import numpy as np
import runs
import xarray as xr

import pyeos
from pyeos._cli.synthetic import warming

RUN = runs.cf()


def test_no_attribute_names_a_variable_that_is_not_there():
    run = RUN.assign_coords(
        time=RUN.time.assign_attrs(climatology="span"),
        depth=RUN.depth.assign_attrs(valid_min=np.float32(0)),
    )
    result = pyeos.geopotential_dataset(run.assign(span=(("time", "nv"), np.zeros((2, 2)))))
    assert ("climatology" in result.time.attrs, result.depth.valid_min.dtype) == (
        False,
        result.depth.dtype,
    )


def test_time_decodes_as_the_docs_say():
    layers = pyeos.geopotential_dataset(list(warming(pyeos.EOS(75)))[1])
    assert xr.decode_cf(layers).time.dt.year.item() == 2001
