"""The screen of `slotcalc sweep`."""

from __future__ import annotations

from string import ascii_uppercase

from slotcalc.core import rounding
from slotcalc.core.conversions import Range
from slotcalc.core.results.sweep import Sweep
from slotcalc.output.sweep_labels import SWEPT, curve_label, error_label, held_fixed, shown_values
from slotcalc.output.terminal.chart import show_chart
from slotcalc.output.terminal.screen import Screen


def show_sweep(sweep: Sweep) -> None:
    screen, values, curves = Screen(), shown_values(sweep), sweep.curves
    against = "frequency" if sweep.over == "frequency" else SWEPT[sweep.over]
    screen.say(f"{error_label(sweep)} against {against}", "bold")
    screen.warnings(sweep.notes)
    errors = [curve.max_error.tolist() for curve in curves]
    columns = [[rounding.significant(value, 4) for value in values]]
    columns += ([rounding.bound(error, trim=False) for error in each] for each in errors)
    if len(curves) == 1:
        screen.say(f"{curve_label(curves[0])}, {held_fixed(sweep)}")
        marks, header = [""], ["|δρ_L|", "VSWR low", "VSWR high"]
        spans = map(Range, *(each.tolist() for each in vars(curves[0].vswr).values()))
        _, lows, highs = zip(*map(rounding.outward, spans), strict=True)
        columns += list(lows), list(highs)
    else:
        screen.say(held_fixed(sweep))
        marks = header = [ascii_uppercase[at % 26] for at in range(len(curves))]
        screen.table(None, zip(marks, map(curve_label, curves), strict=True), "ll")
    screen.say()
    screen.table([SWEPT[sweep.over], *header], zip(*columns, strict=True), "r" * len(columns))
    screen.say()
    show_chart(screen, values, list(zip(marks, errors, strict=True)), SWEPT[sweep.over], sweep.log)
    screen.notes(sweep.notes)
