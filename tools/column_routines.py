"""The column routines of the Fortran library, for its single-precision and C forms."""

from dataclasses import dataclass

# An array has a value in each layer, at each interface, or for each whole column.
SHAPES = {"layers": "(ncol, nk)", "faces": "(ncol, nk + 1)", "columns": "(ncol)"}
# An optional array that is absent has this value, or 0 if it is not listed.
DEFAULTS = {"sa_ref": "sso"}


@dataclass(frozen=True)
class Routine:
    """One routine. Each of its arrays is written name:location, with a key of SHAPES.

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
        """Return the location of each array in "inputs", "outputs" or "optional"."""
        words = getattr(self, group).split()
        if group == "inputs":
            words = ["sa:layers", "ct:layers", *words]
        return dict(word.split(":") for word in words)


_REFERENCE = "p_ref:columns sa_ref:layers ct_ref:layers"
_AT_MID_LAYER = "psi:layers p_mid:layers"

ROUTINES = [
    Routine("geopotential", "Geopotential at the interfaces [m2/s2]",
            inputs="p:faces", outputs="phi:faces", optional="top:columns bottom:columns"),
    Routine("interface_pressure", "Sea pressure at the interfaces [dbar]",
            inputs="phi:faces", outputs="p:faces", optional="top:columns"),
    Routine("dynamic_height", "Dynamic height at the interfaces [m2/s2]",
            inputs="p:faces", outputs="psi:faces", optional=_REFERENCE, switch="part"),
    Routine("steric_height", "Steric height at the interfaces [m]",
            inputs="p:faces", outputs="height:faces", optional=_REFERENCE, switch="part"),
    Routine("geo_strf_dyn_height_pc", "Dynamic height at mid-layer [m2/s2]",
            inputs="delta_p:layers", outputs=_AT_MID_LAYER, optional="p_ref:columns p_top:columns"),
    Routine("geo_strf_isopycnal_pc", "The isopycnal streamfunction at mid-layer [m2/s2]",
            inputs="delta_p:layers sa_iso:columns ct_iso:columns p_iso:columns",
            outputs=_AT_MID_LAYER, optional="p_top:columns"),
    Routine("geo_strf_dyn_height", "Dynamic height at samples [m2/s2]",
            inputs="p:layers", outputs="psi:layers", optional="p_ref:columns", switch="linear"),
    Routine("geo_strf_steric_height", "Steric height at samples [m]",
            inputs="p:layers", outputs="height:layers", optional="p_ref:columns", switch="linear"),
]  # fmt: skip
