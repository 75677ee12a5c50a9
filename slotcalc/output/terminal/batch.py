"""The rows and the screen of `slotcalc batch`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from slotcalc.core import rounding
from slotcalc.core.conversions import Range, vswr_from_rho
from slotcalc.core.rows import Rows
from slotcalc.inputs.files.blocks import Block, as_text
from slotcalc.inputs.files.layout import is_numeric
from slotcalc.inputs.files.text import Warn

# Where the input has one of these columns, the value in force takes its place.
_RESTATED = ("instrument", "rho_g", "rho_l")


def beside_input(block: Block, results: Mapping[str, Any], bad: Iterable[int], warn: Warn) -> Rows:
    """The input's columns in their order, then the results."""
    header, columns, left = [], [], dict(results)
    for name, cells in zip(block.header, block.columns, strict=True):
        if name.strip() in _RESTATED and name.strip() in left:
            name = name.strip()
            cells = _except_where_bad(left.pop(name), cells, list(bad))
        elif name in results:
            written = name
            while name in results or name in block.header:
                name = f"input_{name}"
            warn(f"The input's column {written} is passed through as {name}.")
        header.append(name)
        columns.append(cells)
    return Rows([*header, *left], [*columns, *left.values()])


def _except_where_bad(values: Any, written: Any, bad: list[int]) -> Any:
    if not bad:
        return values
    cells = values.tolist() if hasattr(values, "tolist") else list(values)
    for row in bad:
        cells[row] = written[row]
    return cells


def _on_screen(cell: Any) -> str:
    if isinstance(cell, float):
        return rounding.given(cell) if cell == cell else ""
    return as_text(cell)


def _answers(row: Mapping[str, Any]) -> list[str]:
    if row["problem"]:
        return ["", "", "", "bad row"]
    vswr = Range(vswr_from_rho(row["rho_l"]), row["vswr_low"], row["vswr_high"])
    error = rounding.bound(row["max_error"], trim=False)
    return [error, *rounding.outward(vswr)[1:], row.get("verdict", "")]


def show_batch(blocks: Iterable[tuple[int, Rows]]) -> None:
    """Each block comes with the number of its columns that are the input's."""
    from slotcalc.output.terminal.screen import Screen

    screen, shown, widths = Screen(), None, list[int]()
    for own, (header, columns) in blocks:
        cells = [each.tolist() if hasattr(each, "tolist") else each for each in columns]
        body = [
            [*map(_on_screen, row[:own]), *_answers(dict(zip(header, row, strict=True)))]
            for row in zip(*cells, strict=True)
        ]
        names = [
            *header[:own],
            "|δρ_L|",
            "VSWR low",
            "VSWR high",
            "Verdict" * ("verdict" in header),
        ]
        align = "".join(
            "r" if all(is_numeric(row[at]) or not row[at] for row in body) else "l"
            for at in range(own)
        )
        widths = screen.table(names, body, align + "rrrl", widths=widths if names == shown else ())
        shown = names
