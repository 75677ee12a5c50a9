"""The loads, sources and frequencies in a block of rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import rho_from_return_loss, rho_from_vswr
from slotcalc.core.elementwise import Array
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.table import Wanted
from slotcalc.inputs.tables.headings import Heading, Headings
from slotcalc.inputs.values import quantities
from slotcalc.inputs.values.numbers import split_number
from slotcalc.inputs.values.quantities import HERTZ, LEAST_BARE_HERTZ, LOAD_QUANTITIES

_SIZE_UNITS = "", "%", "db"
_HEADINGS = Headings(
    [
        ("rho_l", "rho_l rho ρ_l ρ gamma γ reflection reflection_coefficient", _SIZE_UNITS),
        ("vswr", "vswr swr vswr_l load_vswr", ["", ":1"]),
        ("return_loss_db", "return_loss rl", ["", "db"]),
        ("return_loss_db", "s11", ["db"]),
        ("rho_g", "rho_g ρ_g source_rho", _SIZE_UNITS),
        ("vswr_g", "vswr_g source_vswr", ["", ":1"]),
        ("frequency", "frequency freq", ["", *HERTZ]),
        ("frequency", "f", HERTZ),
        ("instrument", "instrument", [""]),
    ]
)
_PARSERS: dict[str, Callable[[str], float]] = {
    "rho_l": quantities.parse_reflection,
    "vswr": quantities.parse_vswr_as_rho,
    "return_loss_db": quantities.parse_return_loss_as_rho,
    "rho_g": quantities.parse_partial_reflection,
    "vswr_g": quantities.parse_partial_vswr,
}
_ADVICE = "name a column rho_l, vswr or return_loss_db, or give --quantity for a bare column"


class Loads(NamedTuple):
    """nan, or an empty name, stands for what a row leaves to the options."""

    rho_l: Array
    rho_g: Array
    frequency: Array
    instrument: Sequence[str] | None
    problems: dict[int, str]


def wanted(quantity: str | None, load_is_optional: bool) -> Wanted:
    def recognise(cells: list[str]) -> int:
        found = quantities_in(cells)
        return len(found) if load_is_optional or found & set(LOAD_QUANTITIES) else 0

    return Wanted(recognise, int(quantity is not None), _ADVICE)


def quantities_in(header: Sequence[str]) -> set[str]:
    return {heading.quantity for heading in _HEADINGS.find(header).values()}


def load_columns(header: Sequence[str], quantity: str | None) -> dict[int, Heading]:
    """The columns that give the load. `quantity` picks among them, or names a lone column."""
    known = _HEADINGS.find(header)
    if quantity and len(header) == 1 and not known:
        return {0: Heading(quantity, "")}
    allowed = (quantity,) if quantity else LOAD_QUANTITIES
    return {at: heading for at, heading in known.items() if heading.quantity in allowed}


def read_loads(block: Block, quantity: str | None, delimiter: str) -> Loads:
    known, problems = _HEADINGS.find(block.header), dict(block.problems)
    loads = load_columns(block.header, None if block.typed else quantity)
    loads = {at: heading for at, heading in loads.items() if quantity in (None, heading.quantity)}
    doubtful = _doubtful_marks([block.texts(at) for at in loads], delimiter)

    def only(*names: str) -> dict[int, Heading]:
        return {at: heading for at, heading in known.items() if heading.quantity in names}

    def merged(columns: dict[int, Heading], advice: str = "keep one") -> Array:
        """One value a row from every column that gives it, provided that they agree."""
        result = np.full(len(block.lines), np.nan)
        for at, heading in columns.items():
            values, unread = _column(block.texts(at), heading, doubtful)
            for row, problem in unread.items():
                problems.setdefault(row, f"{block.header[at].strip()}: {problem}")
            for row in np.flatnonzero(abs(values - result) > 1e-9 * values).tolist():
                names = " and ".join(block.header[each].strip() for each in columns)
                problems.setdefault(row, f"{names} disagree; {advice}")
            result = np.where(np.isnan(result), values, result)
        return result

    names = [block.texts(at) for at in only("instrument")]
    for row, cells in enumerate(zip(*names, strict=True) if len(names) > 1 else ()):
        if len({cell.strip() for cell in cells} - {""}) > 1:
            problems.setdefault(row, "two columns name different instruments; keep one")
    return Loads(
        rho_l=merged(loads, "keep one, or choose with --quantity"),
        rho_g=merged(only("rho_g", "vswr_g")),
        frequency=merged(only("frequency")),
        instrument=[max(map(str.strip, cells)) for cells in zip(*names, strict=True)] or None,
        problems=problems,
    )


def _doubtful_marks(loads: list[Sequence[str]], delimiter: str) -> str:
    """The marks that could group thousands: those that the loads do not use for decimals."""
    used = "".join(map("".join, loads))
    if "," in used:
        return "" if "." in used else "."
    return "," if "." in used or delimiter == "," else ",."


def _plain_numbers(cells: Sequence[str]) -> Array:
    """The whole column at once if it holds nothing but numbers; otherwise all nan."""
    joined = "".join(cells)
    # Python's float also takes underscores and other scripts' digits.
    if joined.isascii() and "_" not in joined:
        if "," in joined:
            cells = [cell.replace(",", ".") for cell in cells]
        try:
            return np.fromiter(map(float, cells), float, len(cells))
        except ValueError:
            pass
    return np.full(len(cells), np.nan)


def _at_once(cells: Sequence[str], heading: Heading, doubtful: str) -> Any:
    """Each plain number that is plainly in range, converted; nan for the rest."""
    quantity, unit = heading
    number = _plain_numbers(cells) + 0.0
    number[~np.isfinite(number)] = np.nan
    if quantity == "frequency":
        grouped = rf"[{doubtful}][0-9]{{3}}\s*$"
        if doubtful and unit != "ghz" and re.search(grouped, "\n".join(cells), re.MULTILINE):
            return number * np.nan
        hertz = np.minimum(number, 1e15) * HERTZ[unit or "hz"]
        return np.where((hertz >= LEAST_BARE_HERTZ) & (hertz < 1e15), hertz, np.nan)
    if unit == "db" or quantity == "return_loss_db":
        rho = rho_from_return_loss(number)
    elif quantity.startswith("vswr"):
        rho = rho_from_vswr(np.where(number >= 1, number, np.nan))
    else:
        rho = number / 100 if unit else number
    return np.where((rho >= 0) & (rho < 1), rho, np.nan)


def _column(cells: Sequence[str], heading: Heading, doubtful: str) -> tuple[Array, dict[int, str]]:
    """Values, with nan for a blank or bad cell, and what is wrong with each bad one."""

    @cache
    def one(cell: str) -> float | InputError:
        try:
            if heading.quantity == "frequency":
                return quantities.parse_frequency(cell, heading.unit, doubtful)
            if heading.unit in ("%", "db") and not split_number(cell, "a number")[1]:
                cell += heading.unit
            return _PARSERS[heading.quantity](cell)
        except InputError as problem:
            return problem

    values, problems = _at_once(cells, heading, doubtful), {}
    for row in np.flatnonzero(np.isnan(values)).tolist():
        if cells[row].strip():
            if isinstance(value := one(cells[row]), InputError):
                problems[row] = str(value)
            else:
                values[row] = value
    return values, problems
