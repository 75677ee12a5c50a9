"""Warnings for whatever was given and had no part in the answer."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core.given import Origin
from slotcalc.core.notes import AboutArguments, WarningNote

# The name that a user knows, for a setting or for a column that has another.
_ARGUMENTS = {"sheet": "instrument"}
_COLUMNS = {
    "sheet": "instrument", "maximum": "max", "minimum": "min", "load_minima": "load_minimum",
    "short_minima": "short_minimum",
}  # fmt: skip


class Unused(AboutArguments, WarningNote):
    """A caller that has used one of these arguments itself may strike it out."""


def argument_of(origin: Origin) -> str:
    return _ARGUMENTS.get(origin.name, origin.name)


def not_used(origins: Sequence[Origin], purpose: str) -> list[str]:
    """`purpose` ends the sentence, as in "for the corrected result"."""
    arguments = [argument_of(each) for each in origins if each.source == "argument"]
    warnings: list[str] = [*Unused.of(arguments, f"{{names}} {{was}} not used {purpose}.")]
    for source, owner in (("column", "The rows' own"), ("sheet", "The sheet's")):
        if names := [
            _COLUMNS.get(each.name, each.name) for each in origins if each.source == source
        ]:
            was = "was" if len(names) == 1 else "were"
            warnings.append(WarningNote(f"{owner} {', '.join(names)} {was} not used {purpose}."))
    return warnings
