"""Write the public forms of each pointwise function: elemental, array, and f2py's.

The elemental form calls the kernel as one_point.py rewrites it. The array form cuts its points into
runs that are wet and fit a block, and calls the kernel on each. The f2py wrappers call those two.
"""

import at_pressures
from functions import ARGUMENTS, FUNCTIONS, RHO_LEVEL, Function
from layout import ON_A_DEVICE, lay_out, listed, module
from one_point import Kernels, imports

# The hooks for host models call these kernels at a point, because a public form would compute more.
FOR_HOSTS = ["specvol_sa_ct"]


def declare(names: list[str], attributes: str, shape: str = "") -> list[str]:
    """Return one declaration a line, with its units."""
    return [f"{attributes} :: {name}{shape}  !< {ARGUMENTS[name]}" for name in names]


def eos_argument(function: Function) -> list[str]:
    """Return ["eos"] if the function takes a fit, and otherwise no argument."""
    return ["eos"] if function.takes_eos else []


def call_kernel(function: Function, kernel: str, leading: list[str], outputs: list[str]) -> str:
    """Return the call of the function's kernel."""
    extras = [f"is_set({name})" for name in function.switch.split()]
    extras += function.kernel_argument.split()
    return f"call {kernel}({listed([*leading, *extras, *outputs])})"


def elemental_form(function: Function, body: list[str]) -> list[str]:
    """Return an elemental form with this body, which starts with its local variables."""
    inputs, optional = function.inputs.split(), function.optional.split()
    outputs = function.outputs.split()
    has_one_result = len(outputs) == 1
    result = f" result({function.outputs})" if has_one_result else ""
    kind = "function" if has_one_result else "subroutine"
    arguments = [
        *eos_argument(function),
        *inputs,
        *([] if has_one_result else outputs),
        *optional,
        *function.switch.split(),
    ]
    return [
        f"!> {function.doc}.",
        f"elemental {kind} eos_{function.name}({listed(arguments)}){result}",
        *(f"type(eos_t), intent(in) :: {name}" for name in eos_argument(function)),
        *declare(inputs, "real(wp), intent(in)"),
        *declare(outputs, "real(wp)" if has_one_result else "real(wp), intent(out)"),
        *declare(optional, "real(wp), intent(in), optional"),
        *declare(function.switch.split(), "logical, intent(in), optional"),
        *body,
        f"end {kind} eos_{function.name}",
    ]


def elemental_module(kernels: Kernels, tables: dict[str, str]) -> str:
    """Return the module pyeos_elemental. `tables` has the source of each module of constants."""
    procedures = {}
    for function in FUNCTIONS:
        or_zero = {name: f"{name}_or_0" for name in function.optional.split()}
        leading = ["fit_of(eos)"] if function.takes_eos else []
        leading += [*function.inputs.split(), *or_zero.values()]
        body = [f"real(wp) :: {listed(or_zero.values())}"] if or_zero else []
        body += [ON_A_DEVICE, ""]
        for name, value in or_zero.items():
            body += [f"{value} = 0", f"if (present({name})) {value} = {name}"]
        kernel = kernels.name_at_a_point(function.kernel_name)
        body.append(call_kernel(function, kernel, leading, function.outputs.split()))
        procedures[f"eos_{function.name}"] = elemental_form(function, body)
    public = [*procedures, *map(kernels.name_at_a_point, FOR_HOSTS)]
    constants, private = kernels.at_a_point(
        [*(function.kernel_name for function in FUNCTIONS), *FOR_HOSTS]
    )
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


def with_shape(function: Function, name: str, shape: str) -> str:
    """Return an input with its shape or its section. A scalar input has neither."""
    return name if name in function.scalar_inputs.split() else name + shape


def array_form(function: Function, scratch: list[str], each_run: list[str]) -> list[str]:
    """Return an array form that runs the statements `each_run` on each run i:j of wet points."""
    inputs, optional = function.inputs.split(), function.optional.split()
    outputs = function.outputs.split()
    arguments = [
        *eos_argument(function),
        "n",
        *inputs,
        *outputs,
        *optional,
        *function.switch.split(),
        "mask",
    ]
    return [
        f"!> {function.doc}, for n points.",
        f"pure subroutine {function.array_name}({listed(arguments)})",
        *(f"type(eos_t), intent(in) :: {name}" for name in eos_argument(function)),
        "integer, intent(in) :: n",
        f"real(wp), intent(in) :: {listed(with_shape(function, name, '(n)') for name in inputs)}",
        f"real(wp), intent(inout) :: {listed(outputs, '(n)')}",
        *([f"real(wp), intent(in), optional :: {listed(optional, '(n)')}"] if optional else []),
        f"logical, intent(in), optional :: {listed([*function.switch.split(), 'mask(n)'])}",
        *scratch,
        "integer :: i, j",
        "",
        "j = 0",
        "do",
        "call next_run(n, i, j, mask)",
        "if (i == 0) exit",
        *each_run,
        "end do",
        f"end subroutine {function.array_name}",
    ]


def double_array_form(function: Function) -> list[str]:
    """Return the array form that calls the function's kernel."""
    runs = {name: f"{name}_run" for name in function.optional.split()}
    leading = [
        *eos_argument(function),
        "j - i + 1",
        *(with_shape(function, name, "(i:j)") for name in function.inputs.split()),
    ]
    outputs = [name + "(i:j)" for name in function.outputs.split()]
    return array_form(
        function,
        [f"real(wp) :: {listed(runs.values(), '(max_block)')}"] if runs else [],
        [
            *(f"call run_or_zero(n, i, j, {run}, {name})" for name, run in runs.items()),
            call_kernel(function, function.kernel_name, [*leading, *runs.values()], outputs),
        ],
    )


def points() -> str:
    """Return the module pyeos_points."""
    procedures = {}
    kernels: dict[str, dict[str, None]] = {}  # Each module's kernels, as a set that keeps its order
    for function in [*FUNCTIONS, RHO_LEVEL]:
        procedures[function.array_name] = double_array_form(function)
        kernels.setdefault(function.module, {})[function.kernel_name] = None
    procedures[at_pressures.NAME] = at_pressures.DOUBLE
    kernels["pyeos_fit"] |= dict.fromkeys(["pressure_coefficients", "rho_from"])
    elementals = [f"eos_{function.name}" for function in FUNCTIONS]
    uses = [
        "use pyeos_constants, only: wp, max_block",
        "use pyeos_selection, only: eos_t",
        "use pyeos_runs, only: next_run, run_or_zero, is_set",
        *(f"use {name}, only: {listed(names)}" for name, names in kernels.items()),
        f"use pyeos_elemental, only: {listed(elementals)}",
    ]
    doc = (
        "The public forms of the pointwise functions: elemental, and for arrays of any rank.\n\n"
        "Both do the same operations and give the same bits. An array routine has the units of "
        "its\n"
        "elemental twin. Where its mask is false, inputs are not read and results are left alone."
    )
    return module("pyeos_points", doc, uses, procedures, [*elementals, *procedures])


def loop_over_equal_values(function: Function) -> list[str]:
    """Return a wrapper's body where the array form takes one number and Python has an array.

    The array form is called once for each run of points at which that array has the same value.
    """
    arguments = [*function.inputs.split(), *function.outputs.split()]
    sections = (x + ("(i)" if x == function.scalar_inputs else "(i:j)") for x in arguments)
    return [
        "integer :: i, j",
        "j = 0",
        "do while (j < n)",
        "i = j + 1",
        f"j = last_of_same(n, {function.scalar_inputs}, i)",
        f"call {function.array_name}(chosen(fit), j - i + 1, {listed(sections)})",
        "end do",
    ]


def binding(function: Function, name: str, optional: list[str], *, scalar: bool) -> list[str]:
    """Return an f2py wrapper of the elemental or the array form."""
    inputs, outputs = function.inputs.split(), function.outputs.split()
    switch = function.switch.split()
    keywords = [f"{argument}={argument}" for argument in optional]
    keywords += [f"{argument}={argument} /= 0" for argument in switch]
    procedure = f"eos_{function.name}" if scalar else function.array_name
    count, size = ([], "") if scalar else (["n"], "(n)")
    leading = [*(["chosen(fit)"] if function.takes_eos else []), *count, *inputs]
    if scalar and len(outputs) == 1:
        call = f"{outputs[0]} = {procedure}({listed(leading + keywords)})"
    else:
        call = f"call {procedure}({listed(leading + outputs + keywords)})"
    body, helpers = [call], ["chosen"] if function.takes_eos else []
    if function.scalar_inputs and not scalar:
        body, helpers = loop_over_equal_values(function), [*helpers, "last_of_same"]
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
    for function in FUNCTIONS:
        variants: dict[str, list[str]] = {function.name: []}
        if function.optional:
            variants[f"{function.name}_full"] = function.optional.split()
        for name, optional in variants.items():
            statements += binding(function, f"{name}_point", optional, scalar=True)
            statements += binding(function, f"{name}_array", optional, scalar=False)
    return lay_out(statements[:-1])
