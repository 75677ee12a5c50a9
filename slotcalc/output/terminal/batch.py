"""The screen of `slotcalc batch`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from slotcalc.core import rounding
from slotcalc.core.conversions import Range, vswr_from_rho
from slotcalc.core.results.rows import Rows, as_text, is_numeric
from slotcalc.output.terminal.screen import Screen
from slotcalc.output.terminal.tables import with_any_limits


def _on_screen(cell: object) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else rounding.given(cell)
    return as_text(cell)


def _answers(row: Mapping[str, object], of_readings: bool) -> list[str]:
    if row["problem"]:
        return [""] * (6 if of_readings else 3) + ["bad row"]
    number = {key: cell for key, cell in row.items() if isinstance(cell, float)}
    vswr = Range(vswr_from_rho(number["rho_l"]), number["vswr_low"], number["vswr_high"])
    verdict = as_text(row.get("verdict"))
    if not of_readings:
        return [
            rounding.bound(number["max_error"], trim=False),
            *rounding.outward(vswr)[1:],
            verdict,
        ]
    phase = Range(number["phase_deg"], number["phase_low"], number["phase_high"])
    phases = ("", "", "") if math.isnan(phase.value) else with_any_limits(phase)
    return [*with_any_limits(vswr), *phases, verdict]


def show_batch(blocks: Iterable[Rows]) -> None:
    screen, shown, widths = Screen(), None, list[int]()
    for rows in blocks:
        own, results = rows.from_input, rows.header[rows.from_input :]
        of_readings, cells = "phase_low" in results, list(rows.cells())
        body = [
            [
                *map(_on_screen, row[:own]),
                *_answers(dict(zip(rows.header, row, strict=True)), of_readings),
            ]
            for row in cells
        ]
        answers = ["VSWR" if of_readings else "|δρ_L|", "VSWR low", "VSWR high"]
        if of_readings:
            answers += ["Phase, °", "Low", "High"]
            # A column that no row fills is left out.
            answers = [name * any(row[at] for row in body) for at, name in enumerate(answers, own)]
        names = [*rows.header[:own], *answers, "Verdict" if "verdict" in results else ""]
        align = "".join(
            "r" if all(is_numeric(row[at]) or not row[at] for row in body) else "l"
            for at in range(own)
        )
        align += "r" * len(answers) + "l"
        widths = screen.table(names, body, align, widths=widths if names == shown else ())
        shown = names
