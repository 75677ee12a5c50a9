"""A scan of the slot, from a table of position and detector level."""

from __future__ import annotations

import re
from pathlib import Path

from slotcalc.core.checks import InputError, blame
from slotcalc.core.readings.noted import Scan
from slotcalc.inputs.files import touchstone
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.table import Wanted, read_table
from slotcalc.inputs.files.text import Warn, open_binary
from slotcalc.inputs.tables.headings import Headings
from slotcalc.inputs.values.lengths import METRES, parse_length
from slotcalc.inputs.values.numbers import quoted, split_number, unreadable
from slotcalc.inputs.values.readings import MAX_SCAN_POINTS

_LEVEL_UNITS = {
    prefix + base: factor
    for prefix, factor in {"": 1, "m": 1e-3, "u": 1e-6, "\u00b5": 1e-6, "\u03bc": 1e-6}.items()
    for base in "vaw"
}
_HEADINGS = Headings(
    [
        ("position", "position pos probeposition distance x z d", ["", *METRES]),
        (
            "level",
            "level detector detectorlevel voltage current power amplitude signal reading v u i",
            ["", "db", "dbm", *_LEVEL_UNITS],
        ),
    ]
)
# A spreadsheet's #DIV/0! or #### is a lost reading, not a comment.
_ERROR_CELL = re.compile(r"\s*#[#A-Z/0]+[!?]?\s*")
_ADVICE = "a scan has a column named position and one named level, or just those two columns"


def _recognise(cells: list[str]) -> int:
    found = [heading.quantity for heading in _HEADINGS.find(cells).values()]
    return len(found) if "position" in found and len(cells) > 1 else 0


def _columns(header: list[str]) -> tuple[int, int]:
    found = _HEADINGS.find(header).items()
    position, level = ([at for at, h in found if h.quantity == q] for q in ("position", "level"))
    if len(position) == len(level) == 1:
        return position[0], level[0]
    if len(header) == 2:
        return (1, 0) if position == [1] or level == [0] else (0, 1)
    raise InputError(f"cannot tell which columns to use in {quoted(', '.join(header))}; {_ADVICE}")


def _unit_of(heading: str) -> str:
    """The last word of a heading, whatever its name: `Weg [cm]`, `s/cm`, `travel_cm`."""
    words = re.findall(r"[^\W\d_]+", heading.lower())
    return words[-1] if words else ""


def _level(text: str, unit: str, law: float | None) -> float:
    """`unit` serves a bare number."""
    value, own_unit = split_number(text, "a detector level")
    if (own_unit or unit) in ("db", "dbm"):
        if law not in (None, 2):
            raise InputError("levels in dB stand for power, so give --law 2")
        return float(10 ** (min(value, 300) / 10))
    if own_unit and own_unit not in _LEVEL_UNITS:
        raise unreadable(text, "a detector level")
    return value * _LEVEL_UNITS.get(own_unit or unit, 1)


def _points(block: Block, unit: str, law: float | None, zero: float) -> list[tuple[float, float]]:
    if not block.header:
        raise InputError(f"line {block.lines[0]}: {block.problems.get(0, _ADVICE)[:200]}")
    places = _columns(block.header)
    known = _HEADINGS.find(block.header)
    position_unit, level_unit = (
        known[at].unit if at in known else _unit_of(block.header[at]) for at in places
    )
    unit = position_unit if position_unit in METRES else unit
    points = []
    offset = _level(repr(zero), level_unit, law) if zero else 0.0
    for row, (position, level) in enumerate(zip(*map(block.texts, places), strict=True)):
        if position.lstrip().startswith("#") and not (level and _ERROR_CELL.fullmatch(position)):
            continue
        with blame(f"line {block.lines[row]}"):
            if row in block.problems:
                raise InputError(block.problems[row][:200])
            points.append((parse_length(position, unit), _level(level, level_unit, law) - offset))
    return points


def read_scan(path: Path, unit: str, law: float | None, warn: Warn, zero: float = 0.0) -> Scan:
    """`unit` serves positions whose heading names none."""
    points: list[tuple[float, float]] = []
    with blame(str(path)), open_binary(path) as stream:
        table = read_table(stream, path.name, Wanted(_recognise, 2, _ADVICE), warn)
        if table.header == touchstone.HEADER:
            raise InputError("this is a Touchstone file, not a scan; give it to slotcalc batch")
        for block in table.blocks:
            points += _points(block, unit, law, zero)
            if len(points) > MAX_SCAN_POINTS:
                raise InputError(f"it is over the limit of {MAX_SCAN_POINTS:,} points")
        if not points:
            raise InputError("it has a header, but no rows")
    return Scan(*zip(*points, strict=True))
