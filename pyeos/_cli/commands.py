"""Declares the arguments, and runs the command that they name.

Each command imports its modules only when it runs, so that the other commands start quickly.
"""

import argparse
import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from .._core import FITS, InputError
from .._finding.options import OPTIONS, Options, flag
from .._layered.plan.variables import GROUPS, VARIABLES
from .._models import MODELS, read_options
from .._ocean.density.equations import NAMES
from .._output.pictures import check_plot
from .collector import resume_collector
from .fortran import export
from .hosts import HOSTS
from .signals import stopping_tidily
from .workers import usage_text, workers

if TYPE_CHECKING:
    from .._validation.report.report import Report

# Each of these says that a match does not cover all of the output.
_FINDINGS_THAT_FAIL_IF_STRICT = "not_checked", "lost_fill_value"
_METAVARS = {
    "time": "START/END",
    "region": "W,E,S,N|NAME",
    "salinity": "NAME|NUMBER",
    "coriolis": "NAME|NUMBER",
}
_ROUTINE_SECONDS = 60  # A program that takes longer is taken to hang, unless the user says not.


class _Parser(argparse.ArgumentParser):
    """A parser that reports a wrong argument in one line, like any other unusable input."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


class _ShowVersion(argparse.Action):
    """Looks the version up only if it is asked for, since that takes 5% of a short command."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version

        print(f"pyeos {version('pyeos-ocean')}")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pyeos", description="TEOS-10's 48-term and 75-term equations of state.")
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add_command(
        function: Callable[[argparse.Namespace], int], *, takes_json: bool = True
    ) -> argparse.ArgumentParser:
        """Add a command that is named after a function, whose docstring is the command's help."""
        doc = function.__doc__
        subparser = commands.add_parser(
            function.__name__.removeprefix("_"), help=doc, description=doc, allow_abbrev=False
        )
        subparser.set_defaults(run=function)
        if takes_json:
            subparser.add_argument(
                "--json", action="store_true", help="print one JSON object, and no summary"
            )
        return subparser

    validate, geopotential = add_command(_validate), add_command(_geopotential)
    validate.epilog = "Exits 0 for match or consistent, 1 for mismatch, 2 if it could not check."
    geopotential.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="OUT.nc",
        help="the NetCDF file to write, or a Zarr store if it ends in .zarr",
    )
    geopotential.add_argument(
        "--p-ref",
        metavar="DBAR|bottom",
        help="where dynamic height is zero (default: bottom), and any velocity (default: nowhere)",
    )
    geopotential.add_argument("--variables", metavar="A,B", help=_help_for_variables())
    geopotential.add_argument(
        "--levels", metavar="DBAR,DBAR", help="give the results on these pressure surfaces"
    )
    geopotential.add_argument(
        "--depth-range",
        action="append",
        metavar="TOP,BOTTOM",
        help="steric heights of the water between two depths [m]; repeat it for several ranges",
    )
    geopotential.add_argument(
        "--reference",
        metavar="standard|first|mean|START/END",
        help="measure against the Standard Ocean (default), the run's own first or mean state, "
        "or its mean over a period",
    )
    geopotential.add_argument(
        "--reference-run",
        action="append",
        metavar="PATH",
        help="take the reference, by default the mean, from another run or a climatology on the "
        "same grid; repeat the flag for several files",
    )
    for name, text in (
        ("--surface", "keep only the top of each column"),
        ("--float32", "round the results to float32"),
        ("--compress", "compress the NetCDF file"),
    ):
        geopotential.add_argument(name, action="store_true", help=text)
    for subparser, text in (
        (validate, "exit 1 for anything short of a match with every field checked"),
        (geopotential, "exit 1 after any warning or failed check; the output is still written"),
    ):
        subparser.add_argument("--strict", action="store_true", help=text)
    for name, subparser in (("validate", validate), ("geopotential", geopotential)):
        subparser.add_argument(
            "paths", nargs="+", metavar="PATH", help="a run's folder, files or globs"
        )
        worker_flags = subparser.add_mutually_exclusive_group()
        worker_flags.add_argument(
            "--workers",
            type=int,
            metavar="N",
            help="use N cores (default: all that the job has been given, or OMP_NUM_THREADS)",
        )
        worker_flags.add_argument(
            "--scheduler", metavar="ADDRESS", help="join a dask.distributed cluster"
        )
        _add_run_options(subparser, name)
    routine = add_command(_routine)
    routine.epilog = validate.epilog
    _add_routine_arguments(routine)
    selfcheck, demo = add_command(_selfcheck), add_command(_demo, takes_json=False)
    demo.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the files in a new folder")
    other_equations = ", ".join(name for name in NAMES if name not in FITS)
    for subparser in (validate, geopotential, routine, selfcheck, demo):
        others = f"; or {other_equations}" if subparser in (validate, routine) else ""
        subparser.add_argument("--eos", metavar="NAME", help=f"the fit: teos48 or teos75{others}")
        subparser.add_argument("--config", metavar="FILE", help="a .toml of options, or a namelist")
    for subparser in (validate, geopotential, routine, demo):
        subparser.add_argument("--plot", type=Path, metavar="FILE.png", help="also save a picture")
    fortran = add_command(_fortran, takes_json=False)
    fortran.add_argument(
        "--export",
        type=Path,
        metavar="FILE.f90|FOLDER",
        help="where to write the library (default: standard output)",
    )
    fortran.add_argument(
        "--host", choices=HOSTS, help="write a folder that this model can use as it is"
    )
    fortran.add_argument(
        "--offload", action="store_true", help="add OpenMP and OpenACC directives, for GPUs"
    )
    for subparser in (geopotential, fortran):
        subparser.add_argument("--overwrite", action="store_true", help="replace an existing file")
    return parser


def _add_routine_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program",
        nargs="+",
        metavar="PROGRAM",
        help='after "--", a program and its arguments. It reads lines of "S T p" from standard '
        "input, and prints a line of results for each",
    )
    parser.add_argument(
        "--gives", default="rho", metavar="A,B", help="the quantity of each result (default: rho)"
    )
    parser.add_argument(
        "--timeout",
        default=_ROUTINE_SECONDS,
        type=float,
        metavar="SECONDS",
        help=f"how long the program may take (default: {_ROUTINE_SECONDS})",
    )
    parser.add_argument(
        "--tolerance", action="append", metavar="FIELD=X", help=OPTIONS["tolerance"].help
    )
    for role in ("temperature", "salinity"):
        parser.add_argument(
            f"--{role}-kind",
            metavar="|".join(OPTIONS[f"{role}_kind"].choices),
            help=f"the {role} that the program takes, if it converts that for the equation",
        )


def _help_for_variables() -> str:
    def in_words(names: list[str]) -> str:
        return f"{', '.join(names[:-1])} and {names[-1]}"

    defaults = [x.name for x in VARIABLES if x.is_default and x.in_layers]
    others = [x.name for x in VARIABLES if not (x.is_default or x.is_velocity)]
    return (
        f"the variables to compute. The default is {in_words(defaults)}. "
        f"There are also {in_words([*others, *GROUPS])}"
    )


def _add_run_options(parser: argparse.ArgumentParser, command: str) -> None:
    """Add a flag for each option about a run, except --eos, which other commands have too."""
    group = parser.add_argument_group("about the run, where its files do not say")
    for name, option in OPTIONS.items():
        if name == "eos" or option.only_command not in ("", command):
            continue
        if option.type is bool:  # The default is None, so that a config's value can stand.
            group.add_argument(flag(name), action="store_true", default=None, help=option.help)
        elif name == "tolerance":
            group.add_argument(flag(name), action="append", metavar="FIELD=X", help=option.help)
        elif option.type is dict:
            group.add_argument(
                "--field",
                action="append",
                metavar="NAME=QUANTITY",
                help="a further field to check, such as c=sound_speed",
            )
        else:
            choices = MODELS if name == "model" else option.choices
            metavar = "|".join(choices) or ("NUMBER" if option.type is float else "NAME")
            metavar = _METAVARS.get(name, metavar)
            group.add_argument(flag(name), type=option.type, metavar=metavar, help=option.help)


def _given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options of the flags, having checked that any plot can be saved."""
    given = {name: value for name, value in vars(arguments).items() if name in OPTIONS}
    for key, repeated_flag in (("fields", "field"), ("tolerance", "tolerance")):
        if texts := getattr(arguments, repeated_flag, None):
            given[key] = {name: value for name, _, value in (x.partition("=") for x in texts)}
    if getattr(arguments, "plot", None):
        from .terminal import warn

        warn(*check_plot(arguments.plot))
    return given


def _options(arguments: argparse.Namespace) -> Options:
    return read_options(arguments.config, _given_options(arguments))


def _give_report(report: "Report", arguments: argparse.Namespace, *last_lines: str) -> None:
    """Print a report, as text or as JSON, and save its picture if one is asked for."""
    from rich.text import Text

    from .._validation.report.render import render
    from .terminal import show

    try:
        if arguments.json:
            print(json.dumps(report.to_dict(), indent=2))
        else:
            show([*render(report), *map(Text, last_lines)])
    finally:  # The reader of a pipe may have left early, and still wants the picture.
        if arguments.plot:
            report.plot(arguments.plot)


def _validate(arguments: argparse.Namespace) -> int:
    """Check a model's density, and name the cause if it is wrong."""
    from .._validation.validate import check
    from .terminal import exit_code_if_strict, listing_warnings, progress_bar

    resume_collector()
    with listing_warnings() as warnings:
        options = _options(arguments)
        with workers(arguments.workers, arguments.scheduler) as usage, progress_bar():
            report = check(arguments.paths, options)
    _give_report(report, arguments, usage_text(usage))
    if report.verdict == "mismatch" or not arguments.strict:
        return int(report.verdict == "mismatch")
    codes = {finding.code for finding in report.findings}
    shortfalls = [f"the finding {code}" for code in _FINDINGS_THAT_FAIL_IF_STRICT if code in codes]
    shortfalls += [] if report.verdict == "match" else [f"the verdict {report.verdict}"]
    return exit_code_if_strict(shortfalls + (["a warning"] if warnings else []))


def _routine(arguments: argparse.Namespace) -> int:
    """Check a program's equation of state over its whole range, and name what is wrong."""
    from .._validation.routines.program import run_program
    from .._validation.routines.routine import check_routine, routine_options

    if not arguments.timeout > 0:
        raise InputError(f"--timeout is {arguments.timeout:g}; it must be positive")
    options = routine_options(arguments.config, arguments.gives, _given_options(arguments))
    report = check_routine(partial(run_program, arguments.program, arguments.timeout), options)
    _give_report(report, arguments)
    return int(report.verdict == "mismatch")


def _geopotential(arguments: argparse.Namespace) -> int:
    """Write the geopotential and dynamic height of layered output."""
    from .geopotential import run_command
    from .terminal import exit_code_if_strict, listing_warnings

    resume_collector()
    with listing_warnings() as warnings:
        options = _options(arguments)
        with workers(arguments.workers, arguments.scheduler) as usage:
            failed_checks = run_command(arguments, options, usage)
    shortfalls = [f"the check of {name}" for name in failed_checks]
    shortfalls += ["the warnings above"] if warnings else []
    return exit_code_if_strict(shortfalls) if arguments.strict else 0


def _selfcheck(arguments: argparse.Namespace) -> int:
    """Test the library on this compiler and CPU."""
    from .selfcheck import selfcheck

    return selfcheck(_options(arguments).get("eos"), as_json=arguments.json)


def _demo(arguments: argparse.Namespace) -> int:
    """Validate a small synthetic ocean, diagnose a planted fault, and print its geopotential."""
    from .demo import demo

    return demo(_options(arguments).get("eos", "teos75"), arguments.keep, arguments.plot)


def _fortran(arguments: argparse.Namespace) -> int:
    """Write the Fortran library for a model's source tree."""
    export(
        arguments.export,
        host=arguments.host,
        offload=arguments.offload,
        overwrite=arguments.overwrite,
    )
    return 0


def run(argv: Sequence[str] | None) -> int:
    """Run a command. Return 1 if a check failed, and otherwise 0."""
    with stopping_tidily():
        arguments = _parser().parse_args(argv)
        if arguments.run not in (_validate, _geopotential):  # These first load many more modules.
            resume_collector()
        code: int = arguments.run(arguments)
        return code
