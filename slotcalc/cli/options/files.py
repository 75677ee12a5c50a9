"""The options that say how to read a data file."""

from __future__ import annotations

import re
from pathlib import Path

import click

from slotcalc.cli.options import readings
from slotcalc.cli.options.declare import Decorator, choice, section, text, together, value
from slotcalc.core.checks import InputError
from slotcalc.core.readings.observations import LEVEL_KINDS
from slotcalc.inputs.values.numbers import quoted


def _by_role(
    ctx: click.Context, param: click.Parameter, given: tuple[str, ...]
) -> dict[str, str] | None:
    columns: dict[str, str] = {}
    for each in given:
        role, _, column = each.partition("=")
        if not column.strip():
            raise InputError(f"--column takes ROLE=COLUMN, such as level=2, not {quoted(each)}")
        if role in columns:
            raise InputError(f"--column gives {quoted(role)} twice; keep one")
        columns[role] = column
    return columns or None


def columns(help: str) -> Decorator:
    more = " A column goes by name, or by number from 1. Repeatable."
    return text("--column", "ROLE=COLUMN", help + more, "columns", multiple=True, callback=_by_role)


common = together(
    choice(
        "--levels",
        LEVEL_KINDS,
        "What the levels are. In db-down, a larger number is a lower level.",
    ),
    text("--range", "CELLS", "The part of the file to read, such as A3:B40."),
    text("--worksheet", "NAME", "Of a workbook, by name or by number."),
    text("--encoding", "NAME", "The code page, if not Unicode or Windows-1252."),
)
scans = section(
    "Scans' files",
    columns("The position or level; for a short, also short-position or short-level."),
    readings.length(
        "--position-scale", "Of one unit of the position column: a volt, an ohm, a step."
    ),
    common,
)


def _touchstone_path(name: str) -> Path:
    """Programs take a Touchstone file's parameters and ports from its ending."""
    ending = Path(name).suffix.lower()
    if re.fullmatch(r"\.[syzgh][0-9]+p", ending) and ending != ".s1p":
        raise InputError(
            f"the file has one port's S parameter, so end its name in .s1p, not {ending}"
        )
    return Path(name)


touchstone = value(
    "--touchstone", _touchstone_path, "FILE", "Also write a one-port Touchstone file."
)
