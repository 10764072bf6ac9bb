"""``pyeos geopotential``: guards the output, writes it, and says what was done."""

import argparse
import json
import sys
from pathlib import Path

from .._core.errors import InputError, printable
from .._files.netcdf import keeping_open
from .._files.output import check_target, check_writable
from .._files.pictures import save
from .._layered.diagnostics import Diagnostics
from .._layered.product import NO_SURFACE, diagnostics_of
from .._layered.write import write_netcdf
from .._models.options import Options
from .terminal import progress_bar, show


def run_command(arguments: argparse.Namespace, options: Options) -> None:
    """Run the command."""
    path: Path = arguments.output
    if arguments.plot and arguments.plot.resolve() == path.resolve():
        raise InputError(f"{path}: the plot would replace the output; give them different names")
    named = [name for name in [*arguments.paths, arguments.config] if name and Path(name).is_file()]
    check_target(path, True, named)
    check_writable(path)
    product = diagnostics_of(
        arguments.paths,
        options,
        arguments.p_ref,
        arguments.variables,
        arguments.surface,
        arguments.float32,
        arguments.reference,
    )
    check_target(path, arguments.overwrite, product.run.files)
    for text in product.warnings:
        print(f"pyeos: warning: {printable(text)}", file=sys.stderr)
    with progress_bar() as progress, keeping_open():
        if path.suffix == ".zarr":
            from .._layered.write_zarr import write_zarr

            running = write_zarr(product, path, arguments.overwrite, progress)
        else:
            running = write_netcdf(product, path, arguments.overwrite, arguments.compress, progress)

    counts = running.counts()
    assert isinstance(product.job, Diagnostics)
    if arguments.json:
        summary = {
            "output": str(path),
            "eos": product.eos.name,
            "p_ref": product.job.p_ref,
            **counts,
        }
        print(
            json.dumps(summary | {"assumptions": [a._asdict() for a in product.evidence]}, indent=2)
        )
    else:
        from rich.text import Text

        from .._files.tables import assumptions

        wet, reaching = counts.values()
        lines = [f"Wrote {printable(path)}: {wet:,} wet columns, with {product.eos.name}."]
        if reaching < wet:
            lines.append(
                f"Dynamic and steric height are NaN in the {wet - reaching:,} that miss p_ref."
            )
        if product.lacks_surface:
            lines.append(NO_SURFACE)
        show([Text("\n".join(lines)), assumptions(product.evidence)])
    if arguments.plot:
        from .._layered.plot import draw

        save(lambda figure: draw(figure, product, running.means()), arguments.plot)
