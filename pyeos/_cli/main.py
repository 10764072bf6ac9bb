"""The command line. Exit codes: 0 for success, 1 for a failed check, 2 for unusable input."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NoReturn

from .._core import InputError, printable
from .._finding.options import OPTIONS, Options, flag
from .._layered.plan.variables import BOTH_VELOCITIES, VARIABLES
from .._models import MODELS, read_options
from .._ocean.density.equations import NAMES
from .._output.pictures import check_plot
from .fortran import export
from .hosts import HOSTS
from .signals import stopping_tidily
from .workers import workers


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pyeos", description="TEOS-10's 48-term and 75-term equations of state.")
    parser.add_argument(
        "--version", action="version", version=f"pyeos {metadata.version('pyeos-ocean')}"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Any, takes_json: bool = True) -> argparse.ArgumentParser:
        doc = function.__doc__
        sub = commands.add_parser(
            function.__name__[1:], help=doc, description=doc, allow_abbrev=False
        )
        sub.set_defaults(run=function)
        if takes_json:
            sub.add_argument("--json", action="store_true", help="print one JSON object instead")
        return sub

    validate, geopotential = command(_validate), command(_geopotential)
    validate.epilog = "Exits 0 for match or consistent, 1 for mismatch, 2 if it could not check."
    geopotential.add_argument(
        "-o", "--output", required=True, type=Path, metavar="OUT.nc", help="or a store, OUT.zarr"
    )
    geopotential.add_argument(
        "--p-ref",
        default="bottom",
        metavar="DBAR|bottom",
        help="where dynamic height is zero (default: bottom)",
    )
    geopotential.add_argument("--variables", metavar="A,B", help=_help_for_variables())
    geopotential.add_argument(
        "--levels", metavar="DBAR,DBAR", help="give the results on these pressure surfaces"
    )
    geopotential.add_argument(
        "--depth-range",
        metavar="TOP,BOTTOM",
        help="steric heights of the water between two depths [m]",
    )
    geopotential.add_argument(
        "--reference",
        default="standard",
        metavar="standard|first|mean|START/END",
        help="measure against the Standard Ocean (default), the run's own first or mean state, "
        "or its mean over a period",
    )
    for name, text in (
        ("--surface", "keep only the top of each column"),
        ("--float32", "round the results to float32"),
        ("--compress", "compress the NetCDF file"),
    ):
        geopotential.add_argument(name, action="store_true", help=text)
    for name, sub in (("validate", validate), ("geopotential", geopotential)):
        sub.add_argument("paths", nargs="+", metavar="PATH", help="a run's folder, files or globs")
        where = sub.add_mutually_exclusive_group()
        where.add_argument("--workers", type=int, metavar="N", help="use N cores (default: all)")
        where.add_argument("--scheduler", metavar="ADDRESS", help="join a dask.distributed cluster")
        _add_run_options(sub, name)
    selfcheck, demo = command(_selfcheck), command(_demo, takes_json=False)
    demo.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the files in a new folder")
    for sub in (validate, geopotential, selfcheck, demo):
        others = f"; or {', '.join(NAMES[2:])}" if sub is validate else ""
        sub.add_argument("--eos", metavar="NAME", help=f"the fit: teos48 or teos75{others}")
        sub.add_argument("--config", metavar="FILE", help="a .toml of options, or a namelist")
    for sub in (validate, geopotential, demo):
        sub.add_argument("--plot", type=Path, metavar="FILE.png", help="also save a picture")
    fortran = command(_fortran, takes_json=False)
    fortran.add_argument("--export", type=Path, metavar="FILE.f90|FOLDER", help="default: print it")
    fortran.add_argument(
        "--host", choices=HOSTS, help="write a folder that this model can use as it is"
    )
    fortran.add_argument(
        "--offload", action="store_true", help="add OpenMP and OpenACC directives, for GPUs"
    )
    for sub in (geopotential, fortran):
        sub.add_argument("--overwrite", action="store_true", help="replace an existing file")
    return parser


def _help_for_variables() -> str:
    def in_words(names: list[str]) -> str:
        return f"{', '.join(names[:-1])} and {names[-1]}"

    defaults = [x.name for x in VARIABLES if x.is_default and x.in_layers]
    others = [x.name for x in VARIABLES if not (x.is_default or x.is_velocity)]
    return (
        f"the ones to compute. The default is {in_words(defaults)}. "
        f"There are also {in_words([*others, BOTH_VELOCITIES])}"
    )


def _add_run_options(parser: argparse.ArgumentParser, command: str) -> None:
    group = parser.add_argument_group("about the run, where its files do not say")
    for name, option in OPTIONS.items():
        if name == "eos" or option.only not in ("", command):
            continue
        if option.type is bool:
            group.add_argument(flag(name), action="store_true", default=None, help=option.help)
        elif option.type is dict:
            group.add_argument(
                "--field",
                action="append",
                metavar="NAME=QUANTITY",
                help="a further field to check, such as c=sound_speed",
            )
        else:
            choices = MODELS if name == "model" else option.choices
            shown = "|".join(choices) or ("NUMBER" if option.type is float else "NAME")
            shown = {"time": "START/END", "region": "W,E,S,N|NAME"}.get(name, shown)
            group.add_argument(flag(name), type=option.type, metavar=shown, help=option.help)


def _options(arguments: argparse.Namespace) -> Options:
    given = {name: value for name, value in vars(arguments).items() if name in OPTIONS}
    pairs = [text.partition("=") for text in getattr(arguments, "field", None) or ()]
    if getattr(arguments, "plot", None):
        check_plot(arguments.plot)
    return read_options(
        arguments.config, given | {"fields": {name: what for name, _, what in pairs}}
    )


def _validate(arguments: argparse.Namespace) -> int:
    """Check a model's density, and name the cause if it is wrong."""
    from .._validation.report.render import render
    from .._validation.validate import check
    from .terminal import progress_bar, show

    options = _options(arguments)
    with workers(arguments.workers, arguments.scheduler), progress_bar():
        report = check(arguments.paths, options)
    if arguments.json:
        print(json.dumps(report.to_dict(), indent=2))
    else:
        show(render(report))
    if arguments.plot:
        report.plot(arguments.plot)
    return int(report.verdict == "mismatch")


def _geopotential(arguments: argparse.Namespace) -> int:
    """Write the geopotential and dynamic height of layered output."""
    from .geopotential import run_command

    options = _options(arguments)
    with workers(arguments.workers, arguments.scheduler):
        run_command(arguments, options)
    return 0


def _selfcheck(arguments: argparse.Namespace) -> int:
    """Test the library on this compiler and CPU."""
    from .selfcheck import selfcheck

    return selfcheck(_options(arguments).get("eos"), arguments.json)


def _demo(arguments: argparse.Namespace) -> int:
    """Validate a small synthetic ocean, diagnose a planted fault, and print its geopotential."""
    from .demo import demo

    return demo(_options(arguments).get("eos", "teos75"), arguments.keep, arguments.plot)


def _fortran(arguments: argparse.Namespace) -> int:
    """Write the Fortran library for a model's source tree."""
    export(arguments.export, arguments.host, arguments.offload, arguments.overwrite)
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with stopping_tidily():
            arguments = _parser().parse_args(argv)
            code: int = arguments.run(arguments)
            sys.stdout.flush()
            return code
    except InputError as error:
        print(f"pyeos: {printable(error)}", file=sys.stderr)
    except KeyboardInterrupt:
        print("pyeos: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:  # Python would exit 1, which means "mismatch"
        if os.environ.get("PYEOS_TRACEBACK"):
            raise
        cause = printable(f"{type(error).__name__}: {error}"[:500])
        print(
            f"pyeos: could not finish ({cause}); set PYEOS_TRACEBACK=1 to see where",
            file=sys.stderr,
        )
    return 2
