"""``pyeos geopotential``: checks the output's path, writes the file, and prints a summary."""

import argparse
import json
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from .._blocks.pool import Usage
from .._core import InputError, printable, tuning
from .._files.formats.handles import keep_files_open, refuse_backslash
from .._finding.options import Options
from .._layered.plan.jobs import NO_SURFACE_COMMENT
from .._layered.plan.product import DiagnosticsProduct
from .._layered.plan.request import diagnostics_of
from .._layered.plan.variables import coverage_name
from .._layered.run.execution import Execution
from .._layered.run.write_netcdf import write_netcdf
from .._output.atomic import TEXT_SUFFIXES, check_target, link_target, prepare_folder
from .._output.pictures import save_picture
from .terminal import progress_bar, show, warn
from .workers import usage_text

# An output with one of these suffixes would pass for a format that pyeos does not write.
_MISLEADING_SUFFIXES = (*TEXT_SUFFIXES, ".mat", ".gz", ".zip")
# These arguments say what to compute, and go to `diagnostics_of` under the same names.
_REQUEST_ARGUMENTS = (
    "p_ref",
    "variables",
    "surface",
    "float32",
    "reference",
    "reference_run",
    "levels",
    "depth_range",
)


def _check_output_path(arguments: argparse.Namespace) -> None:
    """Refuse an unusable output before any time is spent on opening the run."""
    path: Path = arguments.output
    if arguments.plot and arguments.plot.resolve() == path.resolve():
        raise InputError(f"{path}: the plot would replace the output; give them different names")
    if path.suffix.lower() in _MISLEADING_SUFFIXES:
        raise InputError(f"{path}: pyeos writes NetCDF or Zarr, not {path.suffix}; end it in .nc")
    if path.suffix != ".zarr":
        refuse_backslash(link_target(path))
    named = *arguments.paths, *(arguments.reference_run or ()), arguments.config
    named_files = [name for name in named if name and Path(name).is_file()]
    # An existing file passes for now. It may be one of the run's files, and then --overwrite
    # would be the wrong advice.
    check_target(path, overwrite=True, inputs=named_files)
    warn(*prepare_folder(path))


def run_command(arguments: argparse.Namespace, options: Options, usage: Usage) -> list[str]:
    """Write the variables that are asked for, print a summary, and return the failed checks."""
    _check_output_path(arguments)
    path: Path = arguments.output
    is_zarr = path.suffix == ".zarr"
    with progress_bar():
        request = {name: getattr(arguments, name) for name in _REQUEST_ARGUMENTS}
        product = diagnostics_of(arguments.paths, options, **request)
    check_target(path, arguments.overwrite, inputs=product.run.files)
    warn(*product.warnings)
    blocking = product.blocking(tuning.WRITE_BLOCK_CELLS)
    with progress_bar(), keep_files_open():
        if is_zarr:
            from .._layered.run.write_zarr import write_zarr

            execution = write_zarr(product, blocking, path, arguments.overwrite)
        else:
            execution = write_netcdf(
                product, blocking, path, arguments.overwrite, arguments.compress
            )

    try:
        warn(*execution.warnings())
        if arguments.json:
            print(json.dumps(_as_json(path, product, execution), indent=2))
        else:
            _show_summary(path, product, execution, usage)
    finally:  # The reader of a pipe may have left early, and still wants the picture.
        if arguments.plot:
            from .._layered.plot.plot import draw

            means = execution.totals.means()
            save_picture(lambda figure: draw(figure, product, means), arguments.plot)
    return [check.name for check in execution.outcomes() if not check.passed]


def _as_json(path: Path, product: DiagnosticsProduct, execution: Execution) -> dict[str, Any]:
    count_keys = "wet_columns", "columns_reaching_p_ref", "columns_with_gaps"
    check_keys = "name", "max_abs_difference", "units", "passed"
    return {
        "output": str(path),
        "eos": product.eos.name,
        "p_ref": product.job.p_ref,
        **{key: execution.totals.counts[key] for key in count_keys},
        "checks": [
            {key: getattr(check, key) for key in check_keys} for check in execution.outcomes()
        ],
        "warnings": [*product.warnings, *execution.warnings()],
        "assumptions": [assumption._asdict() for assumption in product.evidence],
    }


def _show_summary(
    path: Path, product: DiagnosticsProduct, execution: Execution, usage: Usage
) -> None:
    from rich.text import Text

    from .._output.tables import assumption_table

    counts = execution.totals.counts
    columns = f"{counts['wet_columns']:,} wet columns"
    if (record_count := prod(product.time_shape)) > 1:
        columns += f" in all {record_count:,} records"
    lines = [f"Wrote {path}: {columns}, with {product.eos.name}."]
    if gap_count := counts["columns_with_gaps"]:
        lines.append(f"There are gaps in {gap_count:,} of them.")
    if shallow_count := counts["too_shallow"]:
        when = ", now or in the reference" if product.baseline_job else ""
        missed = "a range of depths" if product.job.depth_ranges else "p_ref"
        lines.append(
            f"Dynamic and steric height are NaN in the {shallow_count:,} that miss {missed}{when}."
        )
    for name in product.job.means:
        means = execution.totals.means()
        percentages = 100 * means[coverage_name(name)][np.isfinite(means[name])]
        if len(percentages):
            # If the least and the greatest read the same, the dict keeps only one of them.
            extremes = dict.fromkeys(f"{x:.4g}%" for x in (percentages.min(), percentages.max()))
            lines.append(f"{name} covers {' to '.join(extremes)} of the sea's area.")
    if product.job.lacks_surface:
        lines.append(NO_SURFACE_COMMENT)
    lines += [check.text for check in execution.outcomes()]
    lines.append(usage_text(usage))
    show([Text("\n".join(map(printable, lines))), assumption_table(product.evidence)])
