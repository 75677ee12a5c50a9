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
    more = " Give a column by its name, or by its number from 1. You can give several."
    return text("--column", "ROLE=COLUMN", help + more, "columns", multiple=True, callback=_by_role)


common = together(
    choice(
        "--levels",
        LEVEL_KINDS,
        "The scale of the levels. With db-down, a larger number is a lower level.",
    ),
    text("--range", "CELLS", "The part of the file to read, such as A3:B40."),
    text("--worksheet", "NAME", "The worksheet to read, by its name or its number."),
    text(
        "--encoding",
        "NAME",
        "The file's encoding, such as cp1251, if it is not Unicode or Windows-1252.",
    ),
)
scans = section(
    "Reading a scan's file",
    columns(
        "Say which column is the position or the level, as in level=2. For a short's scan, "
        "you can also use short-position and short-level."
    ),
    readings.length(
        "--position-scale", "The distance that 1 in the position column stands for, such as 0.5mm."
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
