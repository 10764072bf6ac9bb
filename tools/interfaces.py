"""Write the public forms of each pointwise function: elemental, array, and f2py's."""

import at_pressures
from functions import ARGUMENTS, FUNCTIONS, RHO_LEVEL, Function
from layout import ON_A_DEVICE, lay_out, listed, module
from one_point import Kernels, imports

# Kernels that the folders for models call at a point, where a public form would compute more.
FOR_HOSTS = ["specvol_sa_ct"]


def declare(names: list[str], attributes: str, shape: str = "") -> list[str]:
    """Return one declaration a line, with its units."""
    return [f"{attributes} :: {name}{shape}  !< {ARGUMENTS[name]}" for name in names]


def eos_of(f: Function) -> list[str]:
    """Return the leading argument, if the function has it."""
    return ["eos"] if f.takes_eos else []


def call_kernel(f: Function, kernel: str, leading: list[str], outputs: list[str]) -> str:
    """Return the call of the function's kernel."""
    extras = [f"is_set({name})" for name in f.switch.split()] + f.extra.split()
    return f"call {kernel}({listed([*leading, *extras, *outputs])})"


def elemental(f: Function, body: list[str]) -> list[str]:
    """Return an elemental form with this body, which starts with its local variables."""
    inputs, optional, outputs = f.inputs.split(), f.optional.split(), f.outputs.split()
    single = len(outputs) == 1
    kind = "function" if single else "subroutine"
    arguments = [*eos_of(f), *inputs, *([] if single else outputs), *optional, *f.switch.split()]
    return [
        f"!> {f.doc}.",
        f"elemental {kind} eos_{f.name}({listed(arguments)})" + single * f" result({f.outputs})",
        *(f"type(eos_t), intent(in) :: {name}" for name in eos_of(f)),
        *declare(inputs, "real(wp), intent(in)"),
        *declare(outputs, "real(wp)" if single else "real(wp), intent(out)"),
        *declare(optional, "real(wp), intent(in), optional"),
        *declare(f.switch.split(), "logical, intent(in), optional"),
        *body,
        f"end {kind} eos_{f.name}",
    ]


def elemental_module(kernels: Kernels, tables: dict[str, str]) -> str:
    """Return the module pyeos_elemental. `tables` has the source of each module of constants."""
    procedures = {}
    for f in FUNCTIONS:
        given = {name: f"{name}_or_0" for name in f.optional.split()}
        leading = [*("fit_of(eos)" for _ in eos_of(f)), *f.inputs.split(), *given.values()]
        body = [f"real(wp) :: {listed(given.values())}"] if given else []
        body += [ON_A_DEVICE, ""]
        for name, value in given.items():
            body += [f"{value} = 0", f"if (present({name})) {value} = {name}"]
        body += [call_kernel(f, kernels.name_at_a_point(f.block), leading, f.outputs.split())]
        procedures[f"eos_{f.name}"] = elemental(f, body)
    public = [*procedures, *map(kernels.name_at_a_point, FOR_HOSTS)]
    constants, private = kernels.at_a_point([*(f.block for f in FUNCTIONS), *FOR_HOSTS])
    procedures |= {body[0]: body for body in private}
    lines = [*constants, *(line for body in procedures.values() for line in body)]
    uses = [
        "use pyeos_selection, only: eos_t, fit_of, no_fit, teos48, teos75",
        "use pyeos_runs, only: is_set",
        *(imports(name, source, lines) for name, source in tables.items()),
    ]
    doc = (
        "The elemental forms of the pointwise functions, and all that they call.\n\n"
        "NAME_at has the statements of the kernel NAME or NAME_block, for one point, and so its "
        "bits.\nThe kernel's comments explain it. They share a module so that a compiler can "
        "inline them."
    )
    return module("pyeos_elemental", doc, uses, procedures, public, constants)


def shape(f: Function, name: str, of_array: str) -> str:
    """Return the shape or section of an input, which is nothing for one number."""
    return name if name in f.numbers.split() else name + of_array


def array(f: Function, scratch: list[str], each_run: list[str]) -> list[str]:
    """Return an array form that does these statements on each run i:j of wet points."""
    inputs, optional, outputs = f.inputs.split(), f.optional.split(), f.outputs.split()
    arguments = [*eos_of(f), "n", *inputs, *outputs, *optional, *f.switch.split(), "mask"]
    return [
        f"!> {f.doc}, for n points.",
        f"pure subroutine {f.array}({listed(arguments)})",
        *(f"type(eos_t), intent(in) :: {name}" for name in eos_of(f)),
        "integer, intent(in) :: n",
        f"real(wp), intent(in) :: {listed(shape(f, name, '(n)') for name in inputs)}",
        f"real(wp), intent(inout) :: {listed(outputs, '(n)')}",
        *([f"real(wp), intent(in), optional :: {listed(optional, '(n)')}"] if optional else []),
        f"logical, intent(in), optional :: {listed([*f.switch.split(), 'mask(n)'])}",
        *scratch,
        "integer :: i, j",
        "",
        "j = 0",
        "do",
        "call next_run(n, i, j, mask)",
        "if (i == 0) exit",
        *each_run,
        "end do",
        f"end subroutine {f.array}",
    ]


def on_runs(f: Function) -> list[str]:
    """Return the array form that calls the function's kernel."""
    runs = {name: f"{name}_run" for name in f.optional.split()}
    leading = [*eos_of(f), "j - i + 1", *(shape(f, name, "(i:j)") for name in f.inputs.split())]
    outputs = [name + "(i:j)" for name in f.outputs.split()]
    return array(
        f,
        [f"real(wp) :: {listed(runs.values(), '(max_block)')}"] if runs else [],
        [
            *(f"call run_or_zero(n, i, j, {run}, {name})" for name, run in runs.items()),
            call_kernel(f, f.block, [*leading, *runs.values()], outputs),
        ],
    )


def points() -> str:
    """Return the module pyeos_points."""
    procedures, kernels = {}, dict[str, dict[str, None]]()
    for f in [*FUNCTIONS, RHO_LEVEL]:
        procedures[f.array] = on_runs(f)
        kernels.setdefault(f.module, {})[f.block] = None
    procedures[at_pressures.NAME] = at_pressures.DOUBLE
    kernels["pyeos_fit"] |= dict.fromkeys(["pressure_coefficients", "rho_from"])
    elementals = [f"eos_{f.name}" for f in FUNCTIONS]
    uses = [
        "use pyeos_constants, only: wp, max_block",
        "use pyeos_selection, only: eos_t",
        "use pyeos_runs, only: next_run, run_or_zero, is_set",
        *(f"use {name}, only: {listed(blocks)}" for name, blocks in kernels.items()),
        f"use pyeos_elemental, only: {listed(elementals)}",
    ]
    doc = (
        "The public forms of the pointwise functions: elemental, and for arrays of any rank.\n\n"
        "Both do the same operations and give the same bits. An array routine has the units of "
        "its\n"
        "elemental twin. Where its mask is false, inputs are not read and results are left alone."
    )
    return module("pyeos_points", doc, uses, procedures, [*elementals, *procedures])


def for_each_number(f: Function) -> list[str]:
    """Return a wrapper's body where the array form takes one number and Python has an array."""
    arguments = [*f.inputs.split(), *f.outputs.split()]
    sections = (x + ("(i)" if x == f.numbers else "(i:j)") for x in arguments)
    return [
        "integer :: i, j",
        "j = 0",
        "do while (j < n)",
        "i = j + 1",
        f"j = last_of_same(n, {f.numbers}, i)",
        f"call {f.array}(chosen(fit), j - i + 1, {listed(sections)})",
        "end do",
    ]


def binding(f: Function, name: str, optional: list[str], scalar: bool) -> list[str]:
    """Return an f2py wrapper of the elemental or the array form."""
    inputs, outputs, switch = f.inputs.split(), f.outputs.split(), f.switch.split()
    keywords = [f"{argument}={argument}" for argument in optional]
    keywords += [f"{argument}={argument} /= 0" for argument in switch]
    procedure = f"eos_{f.name}" if scalar else f.array
    count, size = ([], "") if scalar else (["n"], "(n)")
    leading = [*("chosen(fit)" for _ in eos_of(f)), *count, *inputs]
    if scalar and len(outputs) == 1:
        call = f"{outputs[0]} = {procedure}({listed(leading + keywords)})"
    else:
        call = f"call {procedure}({listed(leading + outputs + keywords)})"
    body, helpers = [call], ["chosen" for _ in eos_of(f)]
    if f.numbers and not scalar:
        body, helpers = for_each_number(f), [*helpers, "last_of_same"]
    integers = ["fit", *switch, *count]
    return [
        f"subroutine {name}({listed([*integers, *inputs, *optional, *outputs])})",
        "use, intrinsic :: iso_c_binding, only: c_double, c_int",
        f"use pyeos, only: {procedure}",
        *([f"use pyeos_binding, only: {listed(helpers)}"] if helpers else []),
        "implicit none (type, external)",
        *([] if scalar else ["!f2py threadsafe", "!f2py intent(hide) n"]),
        f"integer(c_int), intent(in) :: {listed(integers)}",
        f"real(c_double), intent(in) :: {listed(inputs + optional, size)}",
        f"real(c_double), intent({'out' if scalar else 'inout'}) :: {listed(outputs, size)}",
        *body,
        f"end subroutine {name}",
        "",
    ]


def bindings() -> str:
    """Return the f2py wrappers: NAME_point, NAME_array, and NAME_full_* with optional inputs."""
    statements = []
    for f in FUNCTIONS:
        variants = {f.name: [], **({f"{f.name}_full": f.optional.split()} if f.optional else {})}
        for name, optional in variants.items():
            statements += binding(f, f"{name}_point", optional, scalar=True)
            statements += binding(f, f"{name}_array", optional, scalar=False)
    return lay_out(statements[:-1])
