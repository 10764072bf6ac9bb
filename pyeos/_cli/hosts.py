"""``pyeos fortran --host``: a folder that MITgcm or MOM6 adds to its sources."""

import os
import re
from importlib import resources
from pathlib import Path

from .._core.errors import InputError, printable
from .._files.output import check_target, write_texts

HOSTS = {
    "mitgcm": "Add it to the folders of genmake2 -mods, and run with eosType='TEOS10'.",
    "mom6": 'Keep it in src/equation_of_state, and run with EQN_OF_STATE = "TEOS10".',
}
_IN_AN_EXPERIMENT = Path("../../..")  # The model, from verification/EXPERIMENT/FOLDER


def export_host(library: str, host: str, path: Path, overwrite: bool) -> None:
    """Write the library and the host's own files into a folder."""
    model = _mitgcm(path) if host == "mitgcm" else None
    texts = {path / name: text for name, text in _files(library, host)}
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; name another folder") from None
    write_texts(texts, overwrite)
    if model:
        for name in ("find_rho", "find_alpha"):
            _link(path / f"stock_{name}.h", model / f"model/src/{name}.F", overwrite)
    print(f"Wrote {printable(path)}. {HOSTS[host]}")
    if model == _IN_AN_EXPERIMENT:
        print(
            f"Its two links to MITgcm's source expect the model at {model} from that folder. "
            "If it is elsewhere, set MITGCM_ROOTDIR and export again."
        )


def _files(library: str, host: str) -> list[tuple[str, str]]:
    """Return a file for each module, under its name, and then the host's own."""
    modules = re.finditer(r"\n*(.*?^end module (\w+)\n)", library, re.DOTALL | re.MULTILINE)
    hosts = resources.files("pyeos") / "hosts"
    own = [hosts / "pyeos_host.F90", *(hosts / host).iterdir()]
    return [(f"{m[2]}.F90", m[1]) for m in modules] + [(x.name, x.read_text()) for x in own]


def _mitgcm(folder: Path) -> Path:
    """Return where MITgcm's source is: as its own variable says, or above the folder."""
    given = os.environ.get("MITGCM_ROOTDIR")
    roots = [Path(given).absolute()] if given else [folder.resolve(), *folder.resolve().parents]
    found = [root for root in roots if (root / "model/src/find_rho.F").is_file()]
    if given and not found:
        raise InputError(f"MITGCM_ROOTDIR is {given}, which has no model/src/find_rho.F; fix it")
    return found[0] if found else _IN_AN_EXPERIMENT


def _link(path: Path, target: Path, overwrite: bool) -> None:
    if not path.is_symlink():
        check_target(path, overwrite)
    path.unlink(missing_ok=True)
    path.symlink_to(target)
