"""Programs in Fortran and C that call every function, and what Python gives for the same inputs."""

from typing import NamedTuple

import numpy as np
from samples import POINTWISE, WATER, columns, points

import pyeos

NCOL, NK = 41, 6  # More points than a block, and more columns than pyeos_single widens at a time
N = NCOL * NK
ONE_NUMBER = ("v_ref", "rho_ref")  # These inputs are scalars even in the array forms.


class Call(NamedTuple):
    """One call that a program makes, with the results that Python gives for it."""

    name: str
    inputs: list[str]
    results: list
    takes_fit: bool = True
    optional: tuple[str, ...] = ()  # The arguments after the results, as Fortran writes them


def inputs(dtype):
    """Return the arrays that the programs read, in their order. Each is long enough for faces."""
    arrays = points(N + NCOL)
    arrays["faces"] = columns((NK, NCOL))[2].ravel()
    arrays["phi"] = -9.8 * arrays["faces"]
    arrays["p_ref"] = np.linspace(0, 900, N + NCOL)
    for name in ONE_NUMBER:
        arrays[name][:] = arrays[name][0]
    return {name.lower(): x.astype(dtype).astype(float) for name, x in arrays.items()}


def point_calls(eos, arrays):
    """Yield a call of each pointwise function."""
    x = {name: values[:N] for name, values in arrays.items()}
    for name, arguments in POINTWISE.items():
        names = arguments.lower().split()
        results = np.reshape(getattr(eos, name)(*map(x.get, names)), (-1, N))
        yield Call(name.lower(), names, list(results), name not in WATER)
    shifted = eos.z_from_p(x["p"], x["lat"], x["ct"], x["sa"], constant_gravity=True)
    yield Call("z_from_p", ["p", "lat"], [shifted], optional=("ct", "sa", ".true."))
    height = pyeos.interface_height(x["phi"], lat=x["lat"])
    yield Call("interface_height", ["phi", "lat"], [height], takes_fit=False)
    layer = x["phi"] + eos.dynamic_enthalpy(x["sa"], x["ct"], x["p"])
    yield Call("montgomery_potential", ["sa", "ct", "p", "phi"], [layer])
    pair = [np.stack([x[a], x[b]]) for a, b in (("sa", "sp"), ("ct", "t"), ("p", "p_ref"))]
    pair_names = ["sa", "ct", "p", "sp", "t", "p_ref"]
    yield Call("nsquared", pair_names, list(eos.Nsquared(*pair)))
    yield Call("nsquared", pair_names, list(eos.Nsquared(*pair, x["lat"])), optional=("lat",))


def column_calls(eos, arrays):
    """Yield calls whose optional arguments are given in order, with None for one that is absent."""
    water = [arrays[name][:N].reshape(NK, NCOL) for name in ("sa", "ct")]
    faces, phi = (arrays[name].reshape(-1, NCOL) for name in ("faces", "phi"))
    thickness, p_ref = arrays["p_ref"][:N].reshape(NK, NCOL), arrays["p_ref"][:NCOL]
    iso = [arrays[name][:NCOL] for name in ("sr", "t", "p")]
    warm = arrays["t"][:N].reshape(NK, NCOL)
    for name, given, results, optional in [
        ("geopotential", "faces", eos.geopotential(*water, faces), (None, None)),
        ("geopotential", "faces", eos.geopotential(*water, faces, bottom=p_ref), (None, "p_ref")),
        ("interface_pressure", "phi", eos.interface_pressure(*water, phi, top=p_ref), ("p_ref",)),
        ("dynamic_height", "faces", eos.dynamic_height(*water, faces, p_ref="bottom"),
         ("floor", None, None, "0")),
        ("steric_height", "faces", eos.thermosteric_height(*water, faces, p_ref=p_ref, CT_ref=warm),
         ("p_ref", None, "t", "1")),
        ("geo_strf_dyn_height_pc", "p_ref", eos.geo_strf_dyn_height_pc(*water, thickness),
         (None, None)),
        ("geo_strf_isopycnal_pc", "p_ref sr t p",
         eos.geo_strf_isopycnal_pc(*water, thickness, *iso, p_top=p_ref), ("p_ref",)),
        ("geo_strf_dyn_height", "faces", eos.geo_strf_dyn_height(*water, faces[:-1], p_ref),
         ("p_ref", ".false.")),
        ("geo_strf_steric_height", "faces",
         eos.geo_strf_steric_height(*water, faces[:-1], interp_method="linear"), (None, ".true.")),
    ]:  # fmt: skip
        all_results = list(results) if isinstance(results, tuple) else [results]
        yield Call(name, ["sa", "ct", *given.split()], all_results, optional=optional)


def fortran(module, eos, arrays, loop=None):
    """Return a Fortran program and its expected results.

    If `loop` gives a directive for each loop, the program has only the elemental calls.
    """
    lines, expected = [], []

    def write(call):
        lines.extend(f"write (out) y{k}(:{x.size})" for k, x in enumerate(call.results))
        expected.extend(x.ravel() for x in call.results)

    for call in point_calls(eos, arrays):
        fit, outputs = ["eos"] * call.takes_fit, [f"y{k}" for k in range(len(call.results))]
        given, results, optional_arguments = (
            [x if x.startswith(".") else f"{x}(i)" for x in group]
            for group in (call.inputs, outputs, call.optional)
        )
        statement = f"call eos_{call.name}({', '.join(fit + given + results + optional_arguments)})"
        if len(results) == 1:
            statement = f"y0(i) = eos_{call.name}({', '.join(fit + given + optional_arguments)})"
        lines += [loop or "", "do i = 1, n", statement, "end do"]
        write(call)
        if not loop:
            name = f"eos_{call.name}_array"
            # Fortran 95 allows a name 31 characters.
            name = name if len(name) <= 31 else name.replace("_derivatives", "")
            given = [f"{x}(1)" if x in ONE_NUMBER else x for x in call.inputs]
            arguments = [*fit, "n", *given, *outputs, *call.optional]
            lines += ["y0 = 0", f"call {name}({', '.join(arguments)})"]
            write(call)
    for call in [] if loop else column_calls(eos, arrays):
        outputs = [f"y{k}" for k in range(len(call.results))]
        optional_arguments = [x or "absent" for x in call.optional]
        arguments = [
            "eos",
            str(NCOL),
            str(NK),
            *call.inputs,
            *outputs,
            "status",
            *optional_arguments,
        ]
        lines += [f"call eos_{call.name}({', '.join(arguments)})", "if (status /= 0) error stop"]
        write(call)
    source = f"""
        program every_function
          use {module}
          implicit none
          integer, parameter :: n = {N}
          real(eos_wp), dimension({N + NCOL}) :: floor, y0, y1, y2, y3, y4
          real(eos_wp), dimension({N + NCOL}) :: &
            {", ".join(arrays)}
          real(eos_wp), pointer :: absent(:) => null()
          type(eos_t) :: eos
          integer :: i, status, in, out
          call eos_select(eos, "{eos.name}", status)
          floor = eos_at_bottom
          open (newunit=in, file="input.bin", access="stream", action="read")
          read (in) &
            {", ".join(arrays)}
          open (newunit=out, file="output.bin", access="stream", status="replace")
        """
    return source + "\n".join(lines) + "\nend program\n", np.concatenate(expected)


def c(eos, arrays):
    """Return a program that is both C and C++, and its expected results."""
    spelling = {None: "NULL", ".true.": "1", ".false.": "0", "floor": "at_bottom"}
    absent = {"z_from_p": (None, None, "0"), "p_from_z": (None, None, "0"), "nsquared": (None,)}
    absent["interface_height"] = ("0",)
    fit, lines, expected = f"PYEOS_{eos.name.upper()}", [], []
    level = eos.rho(arrays["sa"][:N], arrays["ct"][:N], 2000)
    at_one_pressure = Call("rho_level", ["sa", "ct", "2000"], [level])
    for calls, counts, levels_and_fill in (
        ([*point_calls(eos, arrays), at_one_pressure], [N], []),
        (column_calls(eos, arrays), [NCOL, NK], ["NULL", "NULL", "0"]),
    ):
        for call in calls:
            outputs = [f"y[{k}]" for k in range(len(call.results))]
            optional_arguments = [
                spelling.get(x, x) for x in call.optional or absent.get(call.name, ())
            ]
            given = [f"{x}[0]" if x in ONE_NUMBER else x for x in call.inputs]
            arguments = [fit] * call.takes_fit + [*map(str, counts), *given, *outputs]
            arguments += optional_arguments + levels_and_fill
            lines += [f"if (pyeos_{call.name}({', '.join(arguments)})) return 1;"]
            lines += [f"fwrite(y[{k}], 8, {x.size}, out);" for k, x in enumerate(call.results)]
            expected += [x.ravel() for x in call.results]
    size, body = N + NCOL, "\n".join(lines)
    source = f"""
        #include <math.h>
        #include <pyeos.h>
        #include <stdio.h>
        int main(void) {{
          static double x[{len(arrays)}][{size}], y[5][{size}], at_bottom[{NCOL}];
          const double {", ".join(f"*{name} = x[{k}]" for k, name in enumerate(arrays))};
          FILE *in = fopen("input.bin", "rb"), *out = fopen("output.bin", "wb");
          if (fread(x, sizeof x, 1, in) != 1) return 2;
          for (int i = 0; i < {NCOL}; i++) at_bottom[i] = PYEOS_AT_BOTTOM;
          if (pyeos_selfcheck({fit}) != PYEOS_SUCCESS || PYEOS_CP0 != {pyeos.cp0}) return 3;
          if (pyeos_rho(10, 1, sa, ct, p, y[0]) != PYEOS_NOT_SELECTED || !isnan(y[0][0])) return 4;
          if (pyeos_rho({fit}, -1, sa, ct, p, y[0]) != PYEOS_BAD_ARGUMENTS) return 5;
          if (pyeos_geopotential({fit}, {NCOL}, {NK}, sa, ct, phi, y[0], NULL, NULL, NULL, NULL, 0)
              != PYEOS_INVERTED_LAYER) return 6;
          const int top[] = {{0}}, bottom[] = {{1}};
          if (pyeos_geopotential({fit}, 1, 2, sa, ct, faces, y[0], NULL, NULL, top, bottom, 0)
              != PYEOS_BAD_ARGUMENTS || !isnan(y[0][0])) return 7;
          if (pyeos_rho_at_pressures({fit}, {NCOL}, {NK}, sa, ct, p, y[0])) return 8;
          for (int k = 0; k < {NK}; k++) {{
            pyeos_rho({fit}, {NCOL}, sa, ct, p + k * {NCOL}, y[1]);
            for (int i = 0; i < {NCOL}; i++)
              if (!(fabs(y[0][k * {NCOL} + i] - y[1][i]) < 4e-12)) return 9;
          }}
          {body}
          return fclose(out);
        }}
        """
    return source, np.concatenate(expected)


def save(folder, arrays, dtype):
    """Write the file that the programs read."""
    np.array(list(arrays.values()), dtype).tofile(folder / "input.bin")
