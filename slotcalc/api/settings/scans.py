"""Scans as arguments: files, or pairs of sequences."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import Tell, as_typed, reworded
from slotcalc.core.readings.observations import Scan
from slotcalc.inputs.tables.scans import ScanOptions, read_scan, scan_in_memory
from slotcalc.inputs.values.levels import parse_level
from slotcalc.inputs.values.readings import checked_scan

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# A file's path, or positions in metres with their levels.
AnyScan: TypeAlias = "str | os.PathLike[str] | tuple[ArrayLike, ArrayLike]"
SeveralScans: TypeAlias = "AnyScan | Sequence[AnyScan]"

# Each scan takes a fit, or four more unknowns in one, and the answer should come in seconds.
MAX_SCANS = 12


def _holds_items(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str) and _has_axes(value)


def _has_axes(value: object) -> bool:
    return getattr(value, "ndim", 1) != 0


def _is_a_scan(value: object) -> bool:
    if isinstance(value, str | os.PathLike):
        return True
    return _holds_items(value) and any(map(_holds_items, cast("Collection[object]", value)))


def each_scan(argument: str, given: SeveralScans) -> list[AnyScan]:
    """One scan or a list of them, as a list."""
    items = list(cast("Collection[object]", given)) if _holds_items(given) else []
    if not items or not all(map(_is_a_scan, items)):
        return [cast(AnyScan, given)]
    if len(items) > MAX_SCANS:
        raise InputError(f"`{argument}` takes at most {MAX_SCANS} scans")
    return cast("list[AnyScan]", items)


def file_of(scan: AnyScan) -> str | None:
    return os.fspath(scan) if isinstance(scan, str | os.PathLike) else None


@dataclass(frozen=True, kw_only=True)
class ScanArguments(ScanOptions):
    """The detector.

    zero: its level with the source off, in the unit of the other levels, or as text with a unit.
    """

    zero: float | str | None = None

    def scan_from(self, argument: str, given: AnyScan, law: float | None, tell: Tell) -> Scan:
        """With its levels counted from the zero. `argument` is its name, such as "short_scan"."""
        with error_context("`zero`"):
            zero = None if self.zero is None else parse_level(self.zero)
        if (file := file_of(given)) is None:
            scan = scan_in_memory(checked_scan(f"`{argument}`", given), self, law, zero)
        else:

            def about_the_file(note: str) -> None:
                tell(reworded(note, f"{as_typed(file)}: {note}"))

            with error_context(f"`{argument}`"):
                scan = read_scan(Path(file), self, law, zero, about_the_file, "short" in argument)
        return checked_scan(f"`{argument}`", scan)
