"""``pyeos fortran --host``: a folder that MITgcm or MOM6 adds to its sources."""

import os
import re
from importlib import resources
from pathlib import Path

from .._core import InputError, printable
from .._output.atomic import write_texts

HOSTS = {
    "mitgcm": (
        "List it first in genmake2 -mods, and run with eosType='TEOS10'. The optfile must set "
        "F90C, and a build folder that was used before needs make Clean."
    ),
    "mom6": (
        'Keep it in src/equation_of_state, and run with EQN_OF_STATE = "TEOS10". It needs a MOM6 '
        "of 2024-07-29 or later. A build that lists its sources must list these files, and not "
        "the model's own MOM_EOS_TEOS10.F90."
    ),
}
_IN_AN_EXPERIMENT = Path("../../..")  # The model, from verification/EXPERIMENT/FOLDER
_LINKS = {f"stock_{name}.h": f"model/src/{name}.F" for name in ("find_rho", "find_alpha")}


def export_host(library: str, host: str, folder: Path, overwrite: bool) -> None:
    """Write the library and the host's own files into a folder."""
    model = _way_to_mitgcm(folder) if host == "mitgcm" else None
    links = {folder / name: source for name, source in _LINKS.items() if host == "mitgcm"}
    texts = {folder / name: text for name, text in _files(library, host)}
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}; name another folder") from None
    write_texts(texts, overwrite)
    notes = [_link(link, model, source, overwrite) for link, source in links.items()]
    if model is None and not all(link.exists() for link in links):
        notes.append(
            "Its links to MITgcm's source lead nowhere yet. Put the folder at "
            "verification/EXPERIMENT/FOLDER in the model, or set MITGCM_ROOTDIR and export again."
        )
    of_hosts = (folder / name for other in HOSTS for name, _ in _files("", other))
    ours = {*folder.glob("pyeos_*.F90"), *filter(Path.exists, of_hosts)}
    if others := sorted(path.name for path in ours - texts.keys()):
        notes.append(
            f"This export does not write {printable(', '.join(others))}. The model would compile "
            "what an earlier export left, so remove that."
        )
    flags = "For pyeos's own flags, build with: make -f Makefile -f THIS_FOLDER/pyeos.mk"
    print(f"Wrote {printable(folder)}. {HOSTS[host]}", flags, *filter(None, notes), sep="\n")


def _files(library: str, host: str) -> list[tuple[str, str]]:
    """Return a file for each module, under its name, and then the host's own."""
    modules = re.finditer(r"\n*(.*?^end module (\w+)\n)", library, re.DOTALL | re.MULTILINE)
    hosts = resources.files("pyeos") / "hosts"
    own = [x for x in (*hosts.iterdir(), *(hosts / host).iterdir()) if x.is_file()]
    return [(f"{m[2]}.F90", m[1]) for m in modules] + [(x.name, x.read_text()) for x in own]


def _way_to_mitgcm(folder: Path) -> Path | None:
    """Return the path from the folder to MITgcm: as its own variable says, or above the folder.

    It is relative, so that a copy of the tree compiles its own source.
    """
    given, here = os.environ.get("MITGCM_ROOTDIR"), folder.resolve()
    roots = [Path(given).resolve()] if given else [here, *here.parents]
    found = [root for root in roots if (root / "model/src/find_rho.F").is_file()]
    if given and not found:
        raise InputError(f"MITGCM_ROOTDIR is {given}, which has no model/src/find_rho.F; fix it")
    return Path(os.path.relpath(found[0], here)) if found else None


def _link(link: Path, model: Path | None, source: str, overwrite: bool) -> str:
    """Link to a source file of the model. Keep what the user put in its place, and say so."""
    if link.exists() and not link.is_symlink():
        return f"Kept {link.name}, which is not a link. Remove it and export again, to have one."
    target = (model or _IN_AN_EXPERIMENT) / source
    if link.is_symlink() and os.path.realpath(link) != os.path.realpath(link.parent / target):
        kept = f"Kept the link {link.name}, which leads to {printable(link.readlink())}."
        if not link.exists() and not link.readlink().match(source):
            return f"{kept} There is no such file; repoint the link, or remove it and export again."
        if not link.readlink().match(source) or (link.exists() and model is None):
            return kept
        if link.exists() and not overwrite:
            return f"{kept} That is another copy of MITgcm; --overwrite links to {target}."
    link.unlink(missing_ok=True)
    link.symlink_to(target)
    return ""
