"""The warnings about a reference run's own inputs, for the results that are measured against it."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ..checks.column_counts import OF_REFERENCE_RUN
from .diagnostics_job import DiagnosticsJob
from .notices import warnings_of_inputs
from .reference_records import RunWithReference


def warnings_of_reference_run(
    opened: RunWithReference, job: DiagnosticsJob, already_given: Collection[str]
) -> Iterator[str]:
    """Yield the warnings of any reference run that the run itself has not given word for word."""
    if not (opened.job and opened.job.other_run and opened.baseline_run):
        return
    names = tuple(x.name for x in job.variables if x.origin in ("reference_state", "baseline"))
    if not names:
        yield f"{OF_REFERENCE_RUN}It is not used, since no variable is measured against it."
        return
    for text in warnings_of_inputs(
        opened.baseline_run, opened.job.ocean, replace(job, names=names)
    ):
        if text not in already_given:
            yield OF_REFERENCE_RUN + text
