"""A column's cells as reflections or hertz. Plain numbers go at once, and the rest one by one."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import rho_from_return_loss, rho_from_vswr
from slotcalc.core.elementwise import FloatArray
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_columns import OHMS, PARTS
from slotcalc.inputs.values import quantities
from slotcalc.inputs.values.complex_numbers import parse_complex
from slotcalc.inputs.values.numbers import parse_number, quoted, split_number
from slotcalc.inputs.values.quantities import HERTZ, LEAST_BARE_HERTZ


def _converted(number: FloatArray, heading: Heading) -> FloatArray:
    """Numbers in a heading's unit as sizes or hertz; nan where they are out of its range."""
    quantity, unit, _ = heading
    if quantity == "frequency":
        return np.clip(number, -1, 1e15) * HERTZ[unit or "hz"]
    if quantity in (*PARTS, *OHMS):
        return number
    if quantity == "twr":
        number = number / 100 if unit else number
        return np.where((number >= 0) & (number <= 1), (1 - number) / (1 + abs(number)), np.nan)
    if quantity == "s11_db":
        return np.asarray(10 ** (np.minimum(number, 300) / 20))
    if unit == "db" or quantity == "return_loss_db":
        return rho_from_return_loss(number)
    if quantity.startswith("vswr"):
        return rho_from_vswr(np.where(number >= 1, number, np.nan))
    size = np.where(number >= 0, number / 100 if unit else number, np.nan)
    return np.sqrt(size) if quantity == "rho_squared" else size


def _parsed(cell: str, heading: Heading, doubtful: str) -> float:
    """One cell, which may have a unit of its own, by the grammar of the options."""
    quantity, unit, _ = heading
    if quantity == "frequency":
        # An analyser's sweep may start at 0 Hz.
        at_zero = unit and split_number(cell, "a frequency")[0] == 0
        return 0.0 if at_zero else quantities.parse_frequency(cell, unit, doubtful)
    if quantity == "s11":
        return abs(parse_complex(cell))
    if quantity in OHMS:
        return quantities.parse_ohms(cell.replace("j", "") if quantity == "reactance" else cell)
    if quantity == "twr":
        ratio = parse_number(cell, "a travelling-wave ratio such as 0.8", "%")
        ratio /= 100 if unit or "%" in cell else 1
        if not 0 <= ratio <= 1:
            raise InputError(f"a travelling-wave ratio is from 0 to 1, not {ratio:.10g}")
        return float(_converted(np.array(ratio), Heading(quantity)))
    if quantity.startswith("s11"):
        if quantity == "s11_db" and cell.strip().lower() in ("-inf", "-infinity", "-∞"):
            return 0.0
        number = parse_number(cell, "a number", "db" if quantity == "s11_db" else "")
        if number < 0 and quantity == "s11_size":
            raise InputError(
                f"{quoted(cell)} is negative, so it cannot be the size of a reflection; is it "
                "in dB?"
            )
        return float(_converted(np.array(number), heading))
    if unit and not split_number(cell, "a number")[1]:
        cell += unit
    if quantity == "rho_squared" and "db" not in cell.lower() and ":" not in cell:
        return math.sqrt(quantities.parse_reflection(cell))
    return quantities.SIZE_PARSERS[quantity.replace("squared", "l")](cell)


def _plain_numbers(cells: Sequence[str]) -> FloatArray:
    """The whole column at once if it has nothing but numbers; otherwise all nan."""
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


def _at_once(cells: Sequence[str], heading: Heading, doubtful: str) -> FloatArray:
    """Each plain number that is plainly in range, converted; nan for the rest."""
    number = _plain_numbers(cells) + 0.0
    number[~np.isfinite(number)] = np.nan
    values = _converted(number, heading)
    if heading.quantity == "s11":
        return np.full(len(cells), np.nan)
    if heading.quantity in OHMS:
        return values
    if heading.quantity != "frequency":
        return np.where(abs(values) < 1, values, np.nan)
    grouped = rf"[{doubtful}][0-9]{{3}}\s*$"
    if doubtful and heading.unit != "ghz" and re.search(grouped, "\n".join(cells), re.MULTILINE):
        return np.full(len(cells), np.nan)
    return np.where((values >= LEAST_BARE_HERTZ) & (values < 1e15), values, np.nan)


def column_values(
    cells: Sequence[str], heading: Heading, doubtful: str
) -> tuple[FloatArray, dict[int, str]]:
    """Values, with nan for a blank or bad cell, and what is wrong with each bad one.

    `doubtful` has the marks that may group thousands.
    """

    @cache
    def one(cell: str) -> float | InputError:
        try:
            return _parsed(cell, heading, doubtful)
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


def printed_span(cell: str, heading: Heading, doubtful: str) -> tuple[float, float]:
    """The least and the greatest value that would be printed as this cell, which is readable."""
    values = [_parsed(cell, heading, doubtful)]
    found = re.fullmatch(r"\s*([-+]?[0-9]*[.,]?([0-9]*))((?:[eE][-+]?[0-9]+)?.*)", cell)
    if found and re.search("[0-9]", found[1]):
        digits = re.split("[.,]", found[1])
        step = 0.5 * 10.0 ** -len(digits[1] if len(digits) > 1 else "")
        for side in (-step, step):
            try:
                nudged = float(found[1].replace(",", ".")) + side
                values.append(_parsed(f"{nudged:.15f}{found[3]}", heading, ""))
            except InputError:
                continue
    return min(values), max(values)
