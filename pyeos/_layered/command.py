"""``pyeos geopotential``: guards the output, writes it, and says what was done."""

import argparse
import json
from pathlib import Path

from rich.text import Text

from .._core.errors import printable
from .._files.output import check_target
from .._files.pictures import save
from .._files.tables import assumptions, progress_bar, show
from .._models.options import Options
from .dataset import Layered
from .plot import draw
from .write import write


def run_command(arguments: argparse.Namespace, options: Options) -> None:
    """Run the command."""
    path: Path = arguments.output
    named = [name for name in [*arguments.paths, arguments.config] if name and Path(name).is_file()]
    check_target(path, True, named)
    layered = Layered(arguments.paths, options, arguments.p_ref)
    check_target(path, arguments.overwrite, layered.run.catalog.files())
    with progress_bar() as progress:
        counts = write(layered, path, arguments.overwrite, progress)
    if arguments.plot:
        save(lambda figure: draw(figure, layered, path), arguments.plot)

    assumed, eos = layered.run.assumptions.values(), layered.diagnostics.eos.name
    if arguments.json:
        summary = {"output": str(path), "eos": eos, "p_ref": layered.p_ref, **counts}
        print(json.dumps(summary | {"assumptions": [a._asdict() for a in assumed]}, indent=2))
        return
    wet, reaching = counts.values()
    text = f"Wrote {printable(path)}: {wet:,} wet columns, with {eos}."
    if reaching < wet:
        text += f"\nDynamic and steric height are NaN in the {wet - reaching:,} that miss p_ref."
    show([Text(text), assumptions(assumed)])
