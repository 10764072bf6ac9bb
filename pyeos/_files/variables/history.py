"""What NCO and CDO did to a file, as they record it in its attribute `history`.

Both tools add a line for each command. The line is often the only trace of the command: CDO keeps
`time: point` on a mean, and neither tool marks values that were regridded or widened.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from .source import Source

# A dimension that a command removed is known to be time only by its name.
USUAL_NAME_OF_TIME = re.compile(r"t|x?time|ocean_time|time_counter|record", re.IGNORECASE)

_LONGEST_LINE = 2000  # The rest of a longer line only lists more files.
_COMMAND = re.compile(r"(?:^|[\s/])(cdo|nc(?:ra|wa|es|ea|flint|climo|remap|ks|pdq|ap2))((?: .*)?)$")
_NCO_MEANS = "ncra", "nces", "ncea", "ncflint", "ncclimo"
_DIMS_OF_NCWA = re.compile(r" (?:-a|--avg|--average)[ =]?([\w,]+)")
_NCO_REGRIDDING = re.compile(r" --(map|rgr|vrt)")
_NCO_WIDENING = re.compile(r"double\(|flt_dbl")
_NCPDQ_WITHOUT_PACKING = re.compile(r" (-a|--arrange|--permute|--reorder|--rdr)|dbl_flt|flt_dbl")

_CDO_PERIODS = "(tim|timsel|run|ens|ydrun|y?d?(hour|day|mon|seas|year)|yearmon)"
_CDO_MEANS = re.compile(rf"{_CDO_PERIODS}(mean|avg)|int(n?time|year)")
_CDO_IN_SPACE = re.compile(
    r"(fld|zon|mer|vert|gridbox)(mean|avg)|remap(bil|bic|con2?|dis|ycon|mean)?|intlevelx?(3d)?"
    r"|intgridbil|smooth9?"
)
_CDO_WIDENING = re.compile(r" -b ?F?64\b| --double\b")


class _Command(NamedTuple):
    tool: str
    arguments: str

    @property
    def cdo_operators(self) -> list[str]:
        """The words that may be CDO's operators, without their hyphens and parameters."""
        words = self.arguments.split() if self.tool == "cdo" else []
        return [word.lstrip("-").partition(",")[0] for word in words]

    @property
    def averaged_dims(self) -> list[str]:
        """The dimensions that ncwa was told to average."""
        match = _DIMS_OF_NCWA.search(self.arguments) if self.tool == "ncwa" else None
        return match[1].split(",") if match else []


def _commands(source: Source) -> Iterator[_Command]:
    for line in str(source.attrs.get("history", "")).splitlines():
        if match := _COMMAND.search(line[:_LONGEST_LINE]):
            yield _Command(*match.groups())


def was_averaged_in_time(source: Source) -> bool:
    """Return whether a file's records were averaged or interpolated, in time or in an ensemble."""
    return any(
        command.tool in _NCO_MEANS
        or any(map(USUAL_NAME_OF_TIME.fullmatch, command.averaged_dims))
        or any(map(_CDO_MEANS.fullmatch, command.cdo_operators))
        for command in _commands(source)
    )


def command_that_mixed_cells(source: Source) -> str:
    """Return the command that averaged or interpolated a file in space, or "" if none did."""
    for command in _commands(source):
        if dims := [dim for dim in command.averaged_dims if not USUAL_NAME_OF_TIME.fullmatch(dim)]:
            return f"ncwa -a {','.join(dims)}"
        if operator := next(filter(_CDO_IN_SPACE.fullmatch, command.cdo_operators), ""):
            return f"cdo {operator}"
        regrids = command.tool == "ncks" and _NCO_REGRIDDING.search(command.arguments)
        if regrids or command.tool == "ncremap":
            return "ncremap"
    return ""


def was_cut_or_reversed(source: Source, dims: Collection[str]) -> bool:
    """Return whether a command names one of some dimensions, as it must to cut or reverse it."""
    words = (re.findall(r"\w+", command.arguments) for command in _commands(source))
    return any(word in dims for in_command in words for word in in_command)


def was_widened(source: Source) -> bool:
    """Return whether a command converted some of a file's variables to float64."""
    return any(
        (_CDO_WIDENING if command.tool == "cdo" else _NCO_WIDENING).search(command.arguments)
        for command in _commands(source)
    )


def was_packed(source: Source) -> bool:
    """Return whether a command packed or unpacked a file."""
    return any(
        (command.tool == "ncpdq" and not _NCPDQ_WITHOUT_PACKING.search(command.arguments))
        or {"pack", "unpack"} & {*command.cdo_operators}
        for command in _commands(source)
    )


def was_written_by_cdo(source: Source) -> bool:
    """Return whether any command of CDO's is in a file's history."""
    return any(command.tool == "cdo" for command in _commands(source))
