"""An Argo float's file of profiles. It has samples and no layers, so it is not among the RUNS."""

import casts
import gsw
import numpy as np


def write(folder):
    """Return SA, CT and p of the adjusted samples. The raw salinity has drifted."""
    p = np.outer([1, 0.95, 0.9], casts.P)
    p[1, -2:] = np.nan  # A shorter profile is padded.
    data = casts.argo(p, warming=np.array([[0.0], [0.5], [1]]))
    sa = gsw.SA_from_SP(data.PSAL.values, p, casts.LON, casts.LAT)
    ct = gsw.CT_from_t(sa, data.TEMP.values, p)
    for name in ("PRES", "TEMP", "PSAL"):
        data[f"{name}_ADJUSTED"] = data[name].copy(deep=True)
        data[f"{name}_ADJUSTED_QC"] = casts.DIMS, np.where(np.isnan(p), b" ", b"1")
    data.PSAL[:] += 0.1
    data["DATA_MODE"] = casts.DIMS[0], np.array(["D", "D", "A"], "S1")
    label = casts.label("sea_water_sigma_theta", "kg m-3")
    data["SIGMA0"] = casts.DIMS, gsw.sigma0(sa, ct), label  # A user would add this.
    for variable in data.data_vars.values():
        if variable.dtype.kind == "f":
            variable.encoding["_FillValue"] = 99999.0
    casts.save(data.assign_attrs(featureType="trajectoryProfile"), folder / "1900001_prof.nc")
    return sa, ct, p
