"""Scans as arguments: files, or pairs of sequences."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import Tell, as_typed, reworded
from slotcalc.core.readings.noted import Scan
from slotcalc.inputs.tables.scans import ScanOptions, read_scan
from slotcalc.inputs.values.levels import Level, parse_level
from slotcalc.inputs.values.readings import checked_scan

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# A file's path, or positions in metres with their levels.
AnyScan: TypeAlias = "str | os.PathLike[str] | tuple[ArrayLike, ArrayLike]"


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
        if not isinstance(given, str | os.PathLike):
            if zero and zero.unit:
                raise InputError("`zero` must be a plain number, as the scan's levels are")
            scan = checked_scan(f"`{argument}`", given)
            return Scan(scan.positions, scan.levels - (zero or Level(0)).number)
        path = Path(given)
        with error_context(f"`{argument}`"):
            scan = read_scan(
                path,
                self,
                law,
                zero,
                lambda note: tell(reworded(note, f"{as_typed(path)}: {note}")),
                "short" in argument,
            )
        return checked_scan(f"`{argument}`", scan)
