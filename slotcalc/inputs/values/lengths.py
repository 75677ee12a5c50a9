"""Lengths, and lists of positions, as people type them."""

from __future__ import annotations

import re

from slotcalc.core.checks import InputError, finite
from slotcalc.core.conversions import Wavelengths
from slotcalc.inputs.values.numbers import quoted, refuse_thousands, split_number, unreadable
from slotcalc.inputs.values.units import length_unit, metres_per

_WANTED = "a length such as 12.5, 1.25cm, 0.5in or 0.1λ"


def length_of(unit: str) -> float | None:
    return Wavelengths(1) if length_unit(unit) == "λ" else metres_per(unit)


def like(length: float, number: float) -> float:
    """The number, in wavelengths if the length is."""
    return Wavelengths(number) if isinstance(length, Wavelengths) else number


def stated_length(name: str, value: object) -> float:
    """From Python: metres, `Wavelengths`, or text such as "0.1λ"."""
    if isinstance(value, str) and re.search(r"(λ|lambda)\s*$", value):
        value = parse_length(value, "m")
    if isinstance(value, Wavelengths):
        return Wavelengths(finite(name, float(value)))
    return finite(name, value)


def parse_length(text: str, unit: str, doubtful_mark: str = "") -> float:
    """Metres, or `Wavelengths`. `unit` serves a bare number."""
    value, own_unit = split_number(text, _WANTED)
    metres = length_of(own_unit or unit)
    if metres is None:
        raise unreadable(text, _WANTED)
    if metres <= 1e-3:
        refuse_thousands(text, value, doubtful_mark)
    return like(metres, value * metres)


def parse_lengths(text: str, unit: str) -> tuple[float, ...]:
    """Metres. A unit after the last number alone serves them all.

    >>> parse_lengths("0,5; 2,5 m", "mm"), parse_lengths("1,2,3", "m")
    ((0.5, 2.5), (1.0, 2.0, 3.0))
    """
    items = [item.split("/") for item in _split(re.sub(r"\s*/\s*", "/", text)) if item.strip()]
    if not items or any(len(item) > 2 for item in items):
        raise unreadable(text, "positions such as 0.2,2.2,4.2, or pairs such as 12.9/13.1")
    *others, last = (split_number(part, _WANTED)[1] for item in items for part in item)
    unit = last if last and not any(others) else unit
    return tuple(_middle(item, unit) for item in items)


def _middle(item: list[str], unit: str) -> float:
    """A pair brackets a minimum at one level, so the minimum lies midway."""
    unit = split_number(item[-1], _WANTED)[1] or unit
    if len(item) == 2 and all(re.fullmatch(r"[0-9]+[^\W\d]*", part.strip()) for part in item):
        first, second = (split_number(part, _WANTED)[0] for part in item)
        if second in (2, 4, 8, 16, 32, 64) and first < second and metres_per(unit) == 0.0254:
            raise InputError(
                f"{quoted('/'.join(item))} may be a fraction of an inch; write decimals"
            )
    ends = [parse_length(part, unit) for part in item]
    if len(set(map(type, ends))) > 1:
        raise InputError(f"{quoted('/'.join(item))} is only partly in wavelengths")
    return like(ends[0], sum(ends) / len(ends))


def _split(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    tight = re.sub(r"(?<=[0-9.])\s+(?=[^\W\d])", "", text.strip())
    if doubt := re.fullmatch(r"([+-]?[0-9]+),([0-9]+)([^\W\d]*)", tight):
        whole, part, unit = doubt.groups()
        raise InputError(
            f"{quoted(text)} is ambiguous: the comma may separate two positions or mark decimals; "
            f"write '{whole} {part}{unit}' or {whole}.{part}{unit}"
        )
    commas_part = "." in tight or len(tight.split()) == 1
    return re.split(r"[,\s]+" if commas_part else r",?\s+", tight)
