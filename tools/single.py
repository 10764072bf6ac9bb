"""Write pyeos_single: each public procedure for 32-bit reals, around its double-precision form.

Each procedure widens its inputs into scratch, calls the double-precision procedure, and rounds the
results once. A local variable's name is that of its argument, with _dp after it.
"""

import at_pressures
from column_routines import DEFAULTS, ROUTINES, SHAPES, Routine
from functions import FUNCTIONS, RHO_LEVEL, Function
from interfaces import array_form, elemental_form, eos_argument
from layout import ON_A_DEVICE, listed, module

SWITCH_TYPES = {"part": "integer", "linear": "logical"}
WET_LEVELS = ["k_top", "k_bottom"]
# These names do not depend on precision, so the module passes them on from the module pyeos.
UNCHANGED = (
    "eos_t eos_teos48 eos_teos75 eos_select eos_name eos_message eos_success eos_unknown_name "
    "eos_missing_file eos_unreadable_file eos_missing_group eos_missing_name eos_bad_group "
    "eos_repeated_name eos_not_selected eos_inverted_layer eos_bad_arguments eos_other_bits "
    "eos_wrong_values eos_read_namelist eos_steric eos_thermosteric eos_halosteric eos_selfcheck"
)
CONSTANTS = [
    "integer, parameter, public :: eos_wp = wp",
    "real(wp), parameter, public :: eos_cp0 = {cp0}_wp",
    "real(wp), parameter, public :: eos_at_bottom = huge(1.0_wp)",
    "!> Columns that are widened at a time",
    "integer, parameter :: abreast = 16",
]


def double_name(name: str) -> str:
    """Return the name that a double-precision procedure has in this module."""
    return name.replace("eos_", "dp_", 1)


def call_with_any_optional(function: Function, template: str, widening: list[str]) -> list[str]:
    """Return a call that passes the optional inputs only if one of them is present.

    `template` is the call, with braces where they go, and `widening` sets their values.
    """
    switch = "".join(f", {name}={name}" for name in function.switch.split())
    if not function.optional:
        return [template.format(switch)]
    return [
        f"if ({' .or. '.join(f'present({name})' for name in function.optional.split())}) then",
        *widening,
        template.format(", " + listed(function.optional.split(), "_dp") + switch),
        "else",
        template.format(switch),
        "end if",
    ]


def widen_optional(function: Function, section: str = "", wide_section: str = "") -> list[str]:
    """Return the statements that widen the optional inputs, or set absent ones to zero."""
    return [
        line
        for x in function.optional.split()
        for line in (
            f"{x}_dp = 0",
            f"if (present({x})) {x}_dp{wide_section} = real({x}{section}, dp)",
        )
    ]


def single_elemental(function: Function) -> list[str]:
    """Return a function's elemental form in single precision."""
    outputs = function.outputs.split()
    inputs = listed(
        [*eos_argument(function), *(f"real({name}, dp)" for name in function.inputs.split())]
    )
    name = double_name(f"eos_{function.name}")
    template = f"call {name}({inputs}, {listed(outputs, '_dp')}{{}})"
    if len(outputs) == 1:
        template = f"{outputs[0]}_dp = {name}({inputs}{{}})"
    return elemental_form(
        function,
        [
            f"real(dp) :: {listed(function.optional.split() + outputs, '_dp')}",
            ON_A_DEVICE,
            "",
            *call_with_any_optional(function, template, widen_optional(function)),
            *(f"{name} = real({name}_dp, wp)" for name in outputs),
        ],
    )


def single_array(function: Function) -> list[str]:
    """Return a function's array form in single precision."""
    outputs = function.outputs.split()
    inputs = [
        name for name in function.inputs.split() if name not in function.scalar_inputs.split()
    ]
    widened_inputs = [
        f"{x}_dp" if x in inputs else f"real({x}, dp)" for x in function.inputs.split()
    ]
    arguments = listed(
        [*eos_argument(function), "j - i + 1", *widened_inputs, *(f"{name}_dp" for name in outputs)]
    )
    run = "(:j - i + 1)"
    return array_form(
        function,
        [f"real(dp) :: {listed(inputs + function.optional.split() + outputs, '_dp(max_block)')}"],
        [
            *(f"{name}_dp{run} = real({name}(i:j), dp)" for name in inputs),
            *call_with_any_optional(
                function,
                f"call {double_name(function.array_name)}({arguments}{{}})",
                widen_optional(function, "(i:j)", run),
            ),
            *(f"{name}(i:j) = real({name}_dp{run}, wp)" for name in outputs),
        ],
    )


def single_columns(routine: Routine) -> list[str]:
    """Return a column routine in single precision, which widens a few columns at a time."""
    inputs, outputs, optional = map(routine.arrays, ("inputs", "outputs", "optional"))
    switch, name = routine.switch.split(), f"eos_{routine.name}"
    arguments = ["eos", "ncol", "nk", *inputs, *outputs, "status", *optional, *switch]
    arguments += [*WET_LEVELS, "fill"]

    def declared(arrays: dict[str, str]) -> str:
        return listed(x + SHAPES[location] for x, location in arrays.items())

    def widened(x: str, location: str) -> str:
        levels = {"layers": "nk", "faces": "nk + 1", "columns": "1"}[location]
        return f"call widen(ncol, {levels}, i, m, {x}, {x}_dp)"

    def call(present_optionals: list[str]) -> str:
        keywords = [f"{x}={x}_dp" for x in present_optionals] + [f"{x}={x}" for x in switch]
        return (
            f"call {double_name(name)}(eos, m, nk, {listed([*inputs, *outputs], '_dp')}, "
            f"own_status, {listed(keywords)}, k_top=tops, k_bottom=bottoms, fill=dry)"
        )

    scratch = {"layers": "(abreast*nk)", "faces": "(abreast*(nk + 1))", "columns": "(abreast)"}
    widen_optional_arrays = []
    for x, location in optional.items():
        widen_optional_arrays += [
            f"{x}_dp = {DEFAULTS.get(x, 0)}",
            f"if (present({x})) {widened(x, location)}",
        ]
    if "p_ref" in optional:
        widen_optional_arrays += [
            "where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom"
        ]
    # Geopotential is given at the top or at the bottom, so only one of the two may be passed on.
    has_two_anchors = "bottom" in optional
    refuse_both_anchors = "if (present(top) .and. present(bottom)) status = eos_bad_arguments"
    call_by_anchor = [
        "if (present(bottom)) then",
        call(["bottom"]),
        "else",
        call(["top"]),
        "end if",
    ]
    return [
        f"!> {routine.doc}.",
        f"pure subroutine {name}({listed(arguments)})",
        "type(eos_t), intent(in) :: eos",
        "integer, intent(in) :: ncol, nk",
        f"real(wp), intent(in) :: {declared(inputs)}",
        f"real(wp), intent(out) :: {declared(outputs)}",
        "integer, intent(out) :: status",
        f"real(wp), intent(in), optional :: {declared(optional)}, fill",
        *(f"{SWITCH_TYPES[x]}, intent(in), optional :: {x}" for x in switch),
        f"integer, intent(in), optional :: {listed(WET_LEVELS, '(ncol)')}",
        "real(dp) :: "
        + listed(
            f"{x}_dp{scratch[location]}" for x, location in (inputs | outputs | optional).items()
        ),
        "real(dp) :: dry",
        "integer :: tops(abreast), bottoms(abreast), i, m, own_status",
        "",
        "dry = nan",
        "status = column_status(eos, ncol, nk, k_top, k_bottom)",
        *([refuse_both_anchors] if has_two_anchors else []),
        "if (status /= eos_success) then",
        *(f"{x} = real(dry, wp)" for x in outputs),
        "return",
        "end if",
        "if (present(fill)) dry = widened(fill)",
        "do i = 1, ncol, abreast",
        "m = min(abreast, ncol - i + 1)",
        "call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)",
        *(widened(x, location) for x, location in inputs.items()),
        *widen_optional_arrays,
        *(call_by_anchor if has_two_anchors else [call(list(optional))]),
        "if (own_status /= eos_success) status = own_status",
        *(f"call narrow(ncol, size({x}, 2), i, m, {x}_dp, {x})" for x in outputs),
        "end do",
        f"end subroutine {name}",
    ]


def single_module(cp0: str) -> str:
    """Return the module pyeos_single. Fortran 95 cannot round a constant, so cp0 is its digits."""
    procedures = {}
    for function in FUNCTIONS:
        procedures |= {
            f"eos_{function.name}": single_elemental(function),
            function.array_name: single_array(function),
        }
    procedures[RHO_LEVEL.array_name] = single_array(RHO_LEVEL)
    procedures[at_pressures.NAME] = at_pressures.SINGLE
    procedures |= {f"eos_{routine.name}": single_columns(routine) for routine in ROUTINES}
    unchanged = listed(UNCHANGED.split())
    uses = [
        "use pyeos_constants, only: dp => wp, max_block, sso, nan",
        "use pyeos_widening, only: wp => single, wet_levels, widened, widen, narrow",
        "use pyeos_runs, only: next_run",
        "use pyeos_tiles, only: column_status",
        f"use pyeos, only: {unchanged}",
        *(
            f"use pyeos, only: {double_name(name)} => {name}"
            for name in ["eos_at_bottom", *procedures]
        ),
    ]
    doc = (
        "The names of the module pyeos, for a host whose reals have 32 bits.\n\n"
        "Each result is computed in double precision, and rounded once."
    )
    constants = [f"public :: {unchanged}", ""]
    constants += [line.format(cp0=cp0) for line in CONSTANTS]
    return module("pyeos_single", doc, uses, procedures, constants=constants)
