"""Columns in % of a workbook, where a cell that shows 45 % has the value 0.45."""

from __future__ import annotations

import re
from collections.abc import Mapping

from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import Column
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.values.numbers import quoted


def in_percent(known: Mapping[int, Heading]) -> list[int]:
    return [at for at, heading in known.items() if heading.unit == "%"]


def _may_be_a_fraction(cell: str) -> bool:
    """Over 0, and under 1.2, since a short may read a little over 100 %."""
    return bool(re.fullmatch(r"0\.0*[1-9]\d*|1|1\.[01]\d*", cell))


def with_percentages_in_doubt(
    block: Block, known: Mapping[int, Heading], results: Mapping[str, Column], tell: Tell
) -> dict[str, Column]:
    """The verdicts, if any. A row does not pass if a cell may show a hundred times its value."""
    rows: set[int] = set()
    for at in in_percent(known):
        rows |= {row for row, cell in enumerate(block.texts(at)) if _may_be_a_fraction(cell)}
        words = f"In {quoted(block.header[at].strip())}, 0.2 was taken as 0.2 %, even if the "
        words += "workbook shows 20 %. If it does, take the % out of the heading."
        tell(WarningNote(words))
    if not (rows and "verdict" in results):
        return {}
    tell(WarningNote("A row cannot pass with such a cell, unless you save the worksheet as CSV."))
    verdicts = enumerate(results["verdict"])
    return {"verdict": [None if row in rows and each == "pass" else each for row, each in verdicts]}
