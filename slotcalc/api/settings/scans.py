"""Scans as arguments: files, streams, or pairs of sequences."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, BinaryIO, TypeAlias, cast

from slotcalc.core.checks import InputError
from slotcalc.core.records import keyword_record
from slotcalc.inputs.tables.scan_options import ScanOptions

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# A file's path, a binary stream, or positions in metres with their levels.
AnyScan: TypeAlias = "str | os.PathLike[str] | BinaryIO | tuple[ArrayLike, ArrayLike]"
SeveralScans: TypeAlias = "AnyScan | Sequence[AnyScan]"

# Each scan takes a fit, or four more unknowns in one, and the answer should come in seconds.
MAX_SCANS = 12


def _holds_items(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str) and _has_axes(value)


def _has_axes(value: object) -> bool:
    return getattr(value, "ndim", 1) != 0


def _is_a_scan(value: object) -> bool:
    if isinstance(value, str | os.PathLike) or hasattr(value, "read"):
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
    """The name of a file or a stream."""
    if hasattr(scan, "read"):
        return str(getattr(scan, "name", "the stream"))
    return os.fspath(scan) if isinstance(scan, str | os.PathLike) else None


@keyword_record
class ScanArguments(ScanOptions):
    """The detector.

    zero: its level with the source off, in the unit of the other levels, or as text with a unit.
    """

    zero: float | str | None = None
