"""Write the mean and the moment of specific volume and density over a layer, for both fits.

DOC, which opens the Fortran module, states the method.
"""

from collections.abc import Iterable

from layout import module
from polynomials import (
    PRESSURE_COEFFICIENTS,
    VECTORISE,
    WATER48,
    WATER75,
    Sum75,
    arrays,
    coefficients48,
    horner,
    kernel,
    polynomial48,
    use_of_table,
    use_statements,
)

DOC = """\
The mean and the first moment of specific volume or density f over a layer.

With x from 0 at the layer's top to 1 at its bottom, mean is the integral of f - ref, and moment
that of x (f - ref). Both come from Gauss's rule at x = 1/2 -+ outer and 1/2 -+ inner.
The rule is exact up to the seventh power of x, and so for the 75-term volume of constant water.

Constant water enters a fit only through seven coefficients of pressure, which are found once for
the four points. Units are as in pyeos_fit; n is at most max_block."""
GAUSS_RULE = [
    "real(wp), parameter :: outer = 0.430568155797026288_wp",
    "real(wp), parameter :: inner = 0.169990521792428132_wp",
    "real(wp), parameter :: outer_weight = 0.173927422568726929_wp",
    "real(wp), parameter :: inner_weight = 0.5_wp - outer_weight",
]
# The distance in x from the middle of the layer to each point of the rule
OFFSETS = {1: "- outer", 2: "- inner", 3: "+ inner", 4: "+ outer"}
QUANTITIES = {"specvol": "specific volume", "rho": "density"}


def gauss_sums(subscript: str = "") -> list[str]:
    """Return the rule's sums of f1 to f4, arranged so that a constant f loses no bit."""
    f1, f2, f3, f4 = (f"f{k}{subscript}" for k in OFFSETS)
    return [
        f"central = {f2} + {f3}",
        f"mean(i) = (0.5_wp*central - ref) + outer_weight*(({f1} + {f4}) - central)",
        f"moment(i) = 0.5_wp*mean(i) + ((outer*outer_weight)*({f4} - {f1})"
        f" + (inner*inner_weight)*({f3} - {f2}))",
    ]


def constant_water_kernel(
    name: str, coefficients: list[str], pressure_scale: str, value: str
) -> tuple[str, list[str]]:
    """Return one fit's kernel for a layer of constant water.

    `value` is f at the fit's pressure q. `pressure_scale`, such as "*per_p_unit", takes p to q.
    """
    loop = [
        *coefficients,
        f"middle = (0.5_wp{pressure_scale})*(p_top(i) + p_bottom(i))",
        f"span = (p_bottom(i) - p_top(i)){pressure_scale}",
    ]
    for k, offset in OFFSETS.items():
        loop += [f"q = middle {offset}*span", f"f{k} = {value}"]
    inputs = [*arrays("sa ct p_top p_bottom"), "ref"]
    doc = "The rule for constant water, in one fit."
    return kernel(name, doc, inputs, arrays("mean moment"), loop + gauss_sums())


def kernel_for_either_fit(
    name: str, doc: str, inputs: str, body: Iterable[str]
) -> tuple[str, list[str]]:
    """Return a kernel for either fit, whose body starts with its local variables."""
    return name, [
        f"!> {doc}",
        f"pure subroutine {name}(eos, n, {', '.join(inputs.split())}, ref, mean, moment)",
        "type(eos_t), intent(in) :: eos",
        "integer, intent(in) :: n",
        f"real(wp), intent(in) :: {', '.join(arrays(inputs))}, ref",
        "real(wp), intent(out) :: mean(n), moment(n)",
        *body,
        f"end subroutine {name}",
    ]


def constant_block(quantity: str) -> tuple[str, list[str]]:
    """Return the kernel that chooses the fit for a layer of constant water."""
    call = f"_layer_{quantity}(n, sa, ct, p_top, p_bottom, ref, mean, moment)"
    return kernel_for_either_fit(
        f"layer_{quantity}_block",
        f"The {QUANTITIES[quantity]} of a layer whose water is constant.",
        "sa ct p_top p_bottom",
        [
            "",
            "if (fit_of(eos) == teos48) then",
            f"call teos48{call}",
            "else",
            f"call teos75{call}",
            "end if",
            "if (fit_of(eos) == no_fit) then",
            "mean = nan",
            "moment = nan",
            "end if",
        ],
    )


def linear_block(quantity: str) -> tuple[str, list[str]]:
    """Return the kernel for a layer whose SA and CT are linear in pressure."""
    state = ("sa", "ct", "p")
    body = [
        "real(wp), dimension(max_block) :: sa, ct, p, f1, f2, f3, f4",
        "real(wp) :: central",
        "integer :: i",
        "",
    ]
    for k, offset in OFFSETS.items():
        body += [
            *VECTORISE,
            "do i = 1, n",
            *(
                f"{x}(i) = 0.5_wp*({x}_top(i) + {x}_bottom(i))"
                f" {offset}*({x}_bottom(i) - {x}_top(i))"
                for x in state
            ),
            "end do",
            f"call {quantity}_block(eos, n, sa, ct, p, f{k})",
        ]
    return kernel_for_either_fit(
        f"linear_layer_{quantity}_block",
        f"The {QUANTITIES[quantity]} of a layer whose SA and CT are linear in pressure.",
        " ".join(f"{x}_top {x}_bottom" for x in state),
        [*body, *VECTORISE, "do i = 1, n", *gauss_sums("(i)"), "end do"],
    )


def layers_module(table48: str, table75: str) -> str:
    """Return the module pyeos_layers."""
    fit75 = Sum75(table75)
    water75 = [
        *WATER75,
        *(f"c{k} = {fit75.coefficient_of_pi(k)}" for k in range(PRESSURE_COEFFICIENTS)),
    ]
    v75 = horner({k: f"c{k}" for k in range(PRESSURE_COEFFICIENTS)}, "q")
    water48 = [*WATER48, *coefficients48(table48)]
    a, b = (polynomial48(letter, "q") for letter in "ab")
    blocks = dict(
        write(quantity) for write in (constant_block, linear_block) for quantity in QUANTITIES
    )
    fit_kernels = dict(
        [
            constant_water_kernel("teos48_layer_specvol", water48, "", f"({a})/({b})"),
            constant_water_kernel("teos48_layer_rho", water48, "", f"({b})/({a})"),
            constant_water_kernel("teos75_layer_specvol", water75, "*per_p_unit", v75),
            constant_water_kernel("teos75_layer_rho", water75, "*per_p_unit", f"1/({v75})"),
        ]
    )
    imports = [
        *use_statements("pyeos_teos48_table", "wp, max_block, nan", fit_kernels.values(), table48),
        use_of_table("pyeos_teos75_table", table75, fit_kernels.values()),
        "use pyeos_selection, only: eos_t, fit_of, no_fit, teos48",
        "use pyeos_fit, only: specvol_block, rho_block",
    ]
    return module(
        "pyeos_layers", DOC, imports, blocks | fit_kernels, public=blocks, constants=GAUSS_RULE
    )
