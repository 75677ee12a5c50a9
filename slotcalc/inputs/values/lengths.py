"""Lengths, and lists of positions, as people type them."""

from __future__ import annotations

import re

from slotcalc.core.checks import InputError
from slotcalc.inputs.values.numbers import quoted, refuse_thousands, split_number, unreadable

UNITS = ("mm", "cm", "m", "in")
METRES = {
    "mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "inch": 0.0254, "inches": 0.0254,
    "mil": 2.54e-5, "um": 1e-6, "\u00b5m": 1e-6, "\u03bcm": 1e-6,
}  # fmt: skip
_WANTED = "a length such as 12.5, 1.25cm or 0.5in"


def parse_length(text: str, unit: str, doubtful_mark: str = "") -> float:
    """Metres. `unit` serves a bare number."""
    value, own_unit = split_number(text, _WANTED)
    unit = own_unit or unit
    if unit not in METRES:
        raise unreadable(text, _WANTED)
    if unit == "mm":
        refuse_thousands(text, value, doubtful_mark)
    return value * METRES[unit]


def parse_lengths(text: str, unit: str) -> tuple[float, ...]:
    """Metres. A unit after the last number alone serves them all.

    >>> parse_lengths("0,5; 2,5 m", "mm"), parse_lengths("1,2,3", "m")
    ((0.5, 2.5), (1.0, 2.0, 3.0))
    """
    items = [item for item in _split(text) if item.strip()]
    if not items:
        raise unreadable(text, "positions such as 0.2,2.2,4.2")
    *others, last = (split_number(item, _WANTED)[1] for item in items)
    return tuple(parse_length(item, last if last and not any(others) else unit) for item in items)


def _split(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    tight = re.sub(r"(?<=[0-9.])\s+(?=[^\W\d])", "", text.strip())
    if doubt := re.fullmatch(r"([+-]?[0-9]+),([0-9]+)([^\W\d]*)", tight):
        whole, part, unit = doubt.groups()
        raise InputError(
            f"{quoted(text)} is ambiguous: the comma may part two positions or mark decimals; "
            f"write '{whole} {part}{unit}' or {whole}.{part}{unit}"
        )
    commas_part = "." in tight or len(tight.split()) == 1
    return re.split(r"[,\s]+" if commas_part else r",?\s+", tight)
