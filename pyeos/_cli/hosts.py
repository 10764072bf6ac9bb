"""``pyeos fortran --host``: a folder that MITgcm or MOM6 adds to its sources.

The script hosts/export.sh decides what such a folder holds, because ``make host`` must work without
Python. This module runs that script in a scratch folder, and then brings the user's folder up to
date without losing anything that the user put there.
"""

import os
import subprocess
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

from .._core import InputError, printable
from .._output.atomic import write_texts

# For each host model, the advice on how to build it with the folder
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
_FLAGS_ADVICE = "For pyeos's own flags, build with: make -f Makefile -f THIS_FOLDER/pyeos.mk"


def export_host(library: str, host: str, folder: Path, overwrite: bool) -> None:
    """Write the library into a folder, with the files that join it to a host model."""
    texts, links = _contents(library, host, folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}; name another folder") from None
    write_texts(texts, overwrite)
    notes = [_update_link(link, target, overwrite) for link, target in links.items()]
    if any(not link.exists() and not (folder / target).exists() for link, target in links.items()):
        notes.append(
            "Its links to MITgcm's source lead nowhere yet. Put the folder at "
            "verification/EXPERIMENT/FOLDER in the model, or set MITGCM_ROOTDIR and export again."
        )
    host_files = (folder / file.name for name in HOSTS for file in _installed(name).iterdir())
    exported_before = {*folder.glob("pyeos_*.F90"), *filter(Path.exists, host_files)}
    if left_over := sorted(path.name for path in exported_before - texts.keys()):
        notes.append(
            f"This export does not write {printable(', '.join(left_over))}. The model would "
            "compile what an earlier export left, so remove that."
        )
    summary = f"Wrote {printable(folder)}. {HOSTS[host]}"
    print(summary, _FLAGS_ADVICE, *filter(None, notes), sep="\n")


def _installed(name: str) -> Path:
    """Return a host's folder of sources, or the script beside those folders."""
    # In an editable install only a file has a real path, so the search starts from the script.
    script = resources.files("pyeos") / "hosts" / "export.sh"
    return Path(str(script)).with_name(name)


def _contents(library: str, host: str, folder: Path) -> tuple[dict[Path, str], dict[Path, Path]]:
    """Return the text of each file that the folder should have, and the target of each link."""
    with TemporaryDirectory() as scratch:
        command = ["sh", str(_installed("export.sh")), host, scratch, str(folder.resolve())]
        result = subprocess.run(command, input=library.encode(), capture_output=True)
        if result.returncode:
            raise InputError(os.fsdecode(result.stderr).strip())
        paths = sorted(Path(scratch).iterdir())
        texts = {folder / path.name: path.read_text() for path in paths if not path.is_symlink()}
        links = {folder / path.name: path.readlink() for path in paths if path.is_symlink()}
        return texts, links


def _update_link(link: Path, target: Path, overwrite: bool) -> str:
    """Link to a source file of the model, and return "".

    If the user has put something else in the link's place, keep that and return a note about it.
    """
    if link.exists() and not link.is_symlink():
        return f"Kept {link.name}, which is not a link. Remove it and export again, to have one."
    if link.is_symlink() and os.path.realpath(link) != os.path.realpath(link.parent / target):
        note = f"Kept the link {link.name}, which leads to {printable(link.readlink())}."
        is_dangling = not link.exists()
        leads_to_a_model = link.readlink().match(f"model/src/{target.name}")
        if is_dangling and not leads_to_a_model:
            return f"{note} There is no such file; repoint the link, or remove it and export again."
        would_break = not is_dangling and not (link.parent / target).exists()
        if not leads_to_a_model or would_break:
            return note
        if not is_dangling and not overwrite:
            return f"{note} That is another copy of MITgcm; --overwrite links to {target}."
    link.unlink(missing_ok=True)
    link.symlink_to(target)
    return ""
