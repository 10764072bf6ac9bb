"""Write pyeos_single: each public procedure for 32-bit reals, around its double-precision form."""

import at_pressures
from column_routines import DEFAULTS, ROUTINES, SHAPES, Routine
from functions import FUNCTIONS, RHO_LEVEL, Function
from interfaces import array, elemental, eos_of, shape
from layout import ON_A_DEVICE, listed, module

SWITCHES = {"part": "integer", "linear": "logical"}
WET = ["k_top", "k_bottom"]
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


def double(name: str) -> str:
    """Return the name that a double-precision procedure has in this module."""
    return name.replace("eos_", "dp_", 1)


def with_or_without(f: Function, form: str, given: list[str]) -> list[str]:
    """Return a call, with the optional inputs only if one is present; `form` has {} for them."""
    switch = "".join(f", {name}={name}" for name in f.switch.split())
    if not f.optional:
        return [form.format(switch)]
    return [
        f"if ({' .or. '.join(f'present({name})' for name in f.optional.split())}) then",
        *given,
        form.format(", " + listed(f.optional.split(), "_dp") + switch),
        "else",
        form.format(switch),
        "end if",
    ]


def or_zero(f: Function, section: str = "", wide: str = "") -> list[str]:
    """Return the statements that widen the optional inputs."""
    return [
        line
        for x in f.optional.split()
        for line in (f"{x}_dp = 0", f"if (present({x})) {x}_dp{wide} = real({x}{section}, dp)")
    ]


def single_elemental(f: Function) -> list[str]:
    """Return the elemental form."""
    outputs = f.outputs.split()
    inputs = listed([*eos_of(f), *(f"real({name}, dp)" for name in f.inputs.split())])
    name = double(f"eos_{f.name}")
    form = f"call {name}({inputs}, {listed(outputs, '_dp')}{{}})"
    if len(outputs) == 1:
        form = f"{outputs[0]}_dp = {name}({inputs}{{}})"
    return elemental(
        f,
        [
            f"real(dp) :: {listed(f.optional.split() + outputs, '_dp')}",
            ON_A_DEVICE,
            "",
            *with_or_without(f, form, or_zero(f)),
            *(f"{name} = real({name}_dp, wp)" for name in outputs),
        ],
    )


def single_array(f: Function) -> list[str]:
    """Return the array form."""
    outputs = f.outputs.split()
    inputs = [name for name in f.inputs.split() if shape(f, name, "(n)") != name]
    given = [f"{x}_dp" if x in inputs else f"real({x}, dp)" for x in f.inputs.split()]
    arguments = listed([*eos_of(f), "j - i + 1", *given, *(f"{name}_dp" for name in outputs)])
    run = "(:j - i + 1)"
    return array(
        f,
        [f"real(dp) :: {listed(inputs + f.optional.split() + outputs, '_dp(max_block)')}"],
        [
            *(f"{name}_dp{run} = real({name}(i:j), dp)" for name in inputs),
            *with_or_without(
                f, f"call {double(f.array)}({arguments}{{}})", or_zero(f, "(i:j)", run)
            ),
            *(f"{name}(i:j) = real({name}_dp{run}, wp)" for name in outputs),
        ],
    )


def single_columns(r: Routine) -> list[str]:
    """Return a column routine."""
    inputs, outputs, optional = map(r.arrays, ("inputs", "outputs", "optional"))
    switch, name = r.switch.split(), f"eos_{r.name}"
    arguments = ["eos", "ncol", "nk", *inputs, *outputs, "status", *optional, *switch, *WET, "fill"]

    def declared(arrays: dict[str, str]) -> str:
        return listed(x + SHAPES[place] for x, place in arrays.items())

    def widened(x: str, place: str) -> str:
        levels = {"layers": "nk", "faces": "nk + 1", "columns": "1"}[place]
        return f"call widen(ncol, {levels}, i, m, {x}, {x}_dp)"

    def call(given: list[str]) -> str:
        keywords = [f"{x}={x}_dp" for x in given] + [f"{x}={x}" for x in switch]
        return (
            f"call {double(name)}(eos, m, nk, {listed([*inputs, *outputs], '_dp')}, own_status, "
            f"{listed(keywords)}, k_top=tops, k_bottom=bottoms, fill=dry)"
        )

    scratch = {"layers": "(abreast*nk)", "faces": "(abreast*(nk + 1))", "columns": "(abreast)"}
    each = []
    for x, place in optional.items():
        each += [f"{x}_dp = {DEFAULTS.get(x, 0)}", f"if (present({x})) {widened(x, place)}"]
    if "p_ref" in optional:
        each += ["where (p_ref_dp == real(eos_at_bottom, dp)) p_ref_dp = dp_at_bottom"]
    anchored = "bottom" in optional
    either = ["if (present(bottom)) then", call(["bottom"]), "else", call(["top"]), "end if"]
    return [
        f"!> {r.doc}.",
        f"pure subroutine {name}({listed(arguments)})",
        "type(eos_t), intent(in) :: eos",
        "integer, intent(in) :: ncol, nk",
        f"real(wp), intent(in) :: {declared(inputs)}",
        f"real(wp), intent(out) :: {declared(outputs)}",
        "integer, intent(out) :: status",
        f"real(wp), intent(in), optional :: {declared(optional)}, fill",
        *(f"{SWITCHES[x]}, intent(in), optional :: {x}" for x in switch),
        f"integer, intent(in), optional :: {listed(WET, '(ncol)')}",
        "real(dp) :: "
        + listed(f"{x}_dp{scratch[place]}" for x, place in (inputs | outputs | optional).items()),
        "real(dp) :: dry",
        "integer :: tops(abreast), bottoms(abreast), i, m, own_status",
        "",
        "dry = nan",
        "status = column_status(eos, ncol, nk, k_top, k_bottom)",
        *["if (present(top) .and. present(bottom)) status = eos_bad_arguments"] * anchored,
        "if (status /= eos_success) then",
        *(f"{x} = real(dry, wp)" for x in outputs),
        "return",
        "end if",
        "if (present(fill)) dry = widened(fill)",
        "do i = 1, ncol, abreast",
        "m = min(abreast, ncol - i + 1)",
        "call wet_levels(ncol, nk, i, m, tops, bottoms, k_top, k_bottom)",
        *(widened(x, place) for x, place in inputs.items()),
        *each,
        *(either if anchored else [call(list(optional))]),
        "if (own_status /= eos_success) status = own_status",
        *(f"call narrow(ncol, size({x}, 2), i, m, {x}_dp, {x})" for x in outputs),
        "end do",
        f"end subroutine {name}",
    ]


def single(cp0: str) -> str:
    """Return the module pyeos_single. Fortran 95 cannot round a constant, so cp0 is its digits."""
    procedures = {}
    for f in FUNCTIONS:
        procedures |= {f"eos_{f.name}": single_elemental(f), f.array: single_array(f)}
    procedures[RHO_LEVEL.array] = single_array(RHO_LEVEL)
    procedures[at_pressures.NAME] = at_pressures.SINGLE
    procedures |= {f"eos_{r.name}": single_columns(r) for r in ROUTINES}
    unchanged = listed(UNCHANGED.split())
    uses = [
        "use pyeos_constants, only: dp => wp, max_block, sso, nan",
        "use pyeos_widening, only: wp => single, wet_levels, widened, widen, narrow",
        "use pyeos_runs, only: next_run",
        "use pyeos_tiles, only: column_status",
        f"use pyeos, only: {unchanged}",
        *(f"use pyeos, only: {double(name)} => {name}" for name in ["eos_at_bottom", *procedures]),
    ]
    doc = (
        "The names of the module pyeos, for a host whose reals have 32 bits.\n\n"
        "Each result is computed in double precision, and rounded once."
    )
    constants = [f"public :: {unchanged}", ""]
    constants += [line.format(cp0=cp0) for line in CONSTANTS]
    return module("pyeos_single", doc, uses, procedures, constants=constants)
