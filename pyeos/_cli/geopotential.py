"""``pyeos geopotential``: guards the output, writes it, and says what was done."""

import argparse
import json
from pathlib import Path
from typing import Any

from .._core import InputError, printable, tuning
from .._files.formats.handles import keep_files_open, refuse_backslash
from .._finding.options import Options
from .._layered.plan.jobs import NO_SURFACE
from .._layered.plan.notices import of_large_chunks
from .._layered.plan.product import DiagnosticsProduct
from .._layered.plan.request import diagnostics_of
from .._layered.plan.variables import coverage_name
from .._layered.run.execution import Execution
from .._layered.run.write_netcdf import write_netcdf
from .._output.atomic import TEXT_SUFFIXES, check_target, check_writable, link_target
from .._output.pictures import save_picture
from .terminal import progress_bar, show, warn


def run_command(arguments: argparse.Namespace, options: Options) -> None:
    """Run the command."""
    path: Path = arguments.output
    if arguments.plot and arguments.plot.resolve() == path.resolve():
        raise InputError(f"{path}: the plot would replace the output; give them different names")
    if path.suffix.lower() in (*TEXT_SUFFIXES, ".mat", ".gz", ".zip"):
        raise InputError(f"{path}: pyeos writes NetCDF or Zarr, not {path.suffix}; end it in .nc")
    if path.suffix != ".zarr":
        refuse_backslash(link_target(path))
    named = [name for name in [*arguments.paths, arguments.config] if name and Path(name).is_file()]
    check_target(path, True, named)
    check_writable(path)
    with progress_bar():
        keys = "p_ref", "variables", "surface", "float32", "reference", "levels", "depth_range"
        product = diagnostics_of(arguments.paths, options, **{k: vars(arguments)[k] for k in keys})
    check_target(path, arguments.overwrite, product.run.files)
    warn(*product.warnings)
    blocking = product.blocking(tuning.WRITE_BLOCK_CELLS, with_xarray=path.suffix == ".zarr")
    warn(*of_large_chunks(blocking))
    with progress_bar(), keep_files_open():
        if path.suffix == ".zarr":
            from .._layered.run.write_zarr import write_zarr

            execution = write_zarr(product, blocking, path, arguments.overwrite)
        else:
            execution = write_netcdf(
                product, blocking, path, arguments.overwrite, arguments.compress
            )

    warn(*execution.warnings())
    if arguments.json:
        print(json.dumps(_as_json(path, product, execution), indent=2))
    else:
        _show(path, product, execution)
    if arguments.plot:
        from .._layered.plot.plot import draw

        save_picture(lambda figure: draw(figure, product, execution.totals.means()), arguments.plot)


def _as_json(path: Path, product: DiagnosticsProduct, execution: Execution) -> dict[str, Any]:
    counted = "wet_columns", "columns_reaching_p_ref", "columns_with_gaps"
    keys = "name", "max_abs_difference", "units", "passed"
    return {
        "output": str(path),
        "eos": product.eos.name,
        "p_ref": product.job.p_ref,
        **{key: execution.totals.counts[key] for key in counted},
        "checks": [{key: getattr(check, key) for key in keys} for check in execution.checks()],
        "warnings": [*product.warnings, *execution.warnings()],
        "assumptions": [a._asdict() for a in product.evidence],
    }


def _show(path: Path, product: DiagnosticsProduct, execution: Execution) -> None:
    from rich.text import Text

    from .._output.tables import assumption_table

    counts = execution.totals.counts
    lines = [f"Wrote {path}: {counts['wet_columns']:,} wet columns, with {product.eos.name}."]
    if gaps := counts["columns_with_gaps"]:
        lines.append(f"There are gaps in {gaps:,} of them.")
    if shallow := counts["too_shallow"]:
        when = ", now or in the reference" if product.baseline_job else ""
        missed = "the range of depths" if product.job.depth_range else "p_ref"
        lines.append(
            f"Dynamic and steric height are NaN in the {shallow:,} that miss {missed}{when}."
        )
    for name in product.job.means:
        shares = execution.totals.means()[coverage_name(name)]
        if len(shares := 100 * shares[shares > 0]):
            ends = dict.fromkeys(f"{x:.4g}%" for x in (shares.min(), shares.max()))
            lines.append(f"{name} covers {' to '.join(ends)} of the sea's area.")
    if product.job.lacks_surface:
        lines.append(NO_SURFACE)
    lines += [check.text for check in execution.checks()]
    show([Text("\n".join(map(printable, lines))), assumption_table(product.evidence)])
