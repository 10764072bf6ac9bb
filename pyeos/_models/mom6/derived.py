"""MOM6's second temperature. A run with CT converts it to `temp` and `thetao` by TEOS-10."""

from ..._finding.variables.files import Files
from ..._finding.water.derived import Rule
from ..._ocean.derived.temperature import Converted


def derived_rules(files: Files) -> dict[str, Rule]:
    """Return the rule of each derived variable."""
    if files.require("temperature").name not in ("bigthetao", "contemp"):
        return {}
    return dict.fromkeys(("temp", "thetao"), Rule(lambda: Converted("potential")))
