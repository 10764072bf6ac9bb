"""The column routines of the Fortran library, for its single-precision and C forms."""

from dataclasses import dataclass

# What a value stands for: a layer, an interface, or a whole column.
SHAPES = {"layers": "(ncol, nk)", "faces": "(ncol, nk + 1)", "columns": "(ncol)"}
# The value of an optional array that is absent.
DEFAULTS = {"sa_ref": "sso"}


@dataclass(frozen=True)
class Routine:
    """One routine. Each of its arrays is written name:shape.

    The arguments are eos, ncol, nk, sa, ct, the inputs, the outputs, status, the optional arrays,
    the switch, k_top, k_bottom and fill.
    """

    name: str
    doc: str
    inputs: str
    outputs: str
    optional: str
    switch: str = ""  # "part" or "linear"

    def arrays(self, group: str) -> dict[str, str]:
        """Return the shape of each array in "inputs", "outputs" or "optional"."""
        words = ("sa:layers ct:layers " * (group == "inputs") + getattr(self, group)).split()
        return dict(word.split(":") for word in words)


_ANOMALY = "p_ref:columns sa_ref:layers ct_ref:layers"
_MIDDLES = "psi:layers p_mid:layers"

ROUTINES = [
    Routine("geopotential", "Geopotential at the interfaces [m2/s2]", "p:faces", "phi:faces",
            "top:columns bottom:columns"),
    Routine("interface_pressure", "Sea pressure at the interfaces [dbar]", "phi:faces", "p:faces",
            "top:columns"),
    Routine("dynamic_height", "Dynamic height at the interfaces [m2/s2]", "p:faces", "psi:faces",
            _ANOMALY, "part"),
    Routine("steric_height", "Steric height at the interfaces [m]", "p:faces", "height:faces",
            _ANOMALY, "part"),
    Routine("geo_strf_dyn_height_pc", "Dynamic height at mid-layer [m2/s2]", "delta_p:layers",
            _MIDDLES, "p_ref:columns p_top:columns"),
    Routine("geo_strf_isopycnal_pc", "The isopycnal streamfunction at mid-layer [m2/s2]",
            "delta_p:layers sa_iso:columns ct_iso:columns p_iso:columns", _MIDDLES,
            "p_top:columns"),
    Routine("geo_strf_dyn_height", "Dynamic height at samples [m2/s2]", "p:layers", "psi:layers",
            "p_ref:columns", "linear"),
    Routine("geo_strf_steric_height", "Steric height at samples [m]", "p:layers", "height:layers",
            "p_ref:columns", "linear"),
]  # fmt: skip
