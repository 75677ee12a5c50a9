"""The screen of `slotcalc permittivity`."""

from __future__ import annotations

from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.results.permittivity import Permittivity
from slotcalc.output import use_labels
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.screen import Screen


def show_permittivity(result: Permittivity, unit: LengthUnit) -> None:
    screen = Screen()
    if result.permittivity and result.loss_tangent:
        for line in use_labels.describe_material(result.permittivity, result.loss_tangent):
            screen.say(line, "bold")
    else:
        screen.say("UNDECIDED: the readings do not single out a permittivity", "bold yellow")
    screen.warnings(result.notes)
    for sample in result.samples:
        length = rounding.length(sample.length_m, unit)
        screen.say(f"Sample of {length}: {use_labels.describe_load(sample.load)}")
    screen.say(use_labels.describe_line(result.samples[0].load, unit))
    if result.candidates:
        _show_roots(screen, result)
    if result.permittivity and use_labels.permittivity_cells(result.permittivity)[1]:
        tables.show_budget(screen, result.budget, "ε′", digits=2)
    screen.say()
    screen.say(result.advice)
    screen.notes(result.notes)


def _show_roots(screen: Screen, result: Permittivity) -> None:
    rows, marked = [], None
    has_limits = any(
        use_labels.permittivity_cells(each.permittivity)[1] for each in result.candidates
    )
    cells = rounding.outward if has_limits else use_labels.permittivity_cells
    for at, root in enumerate(result.candidates):
        loss = root.loss_tangent
        ends = rounding.significant(loss.low, 2, rounding.DOWN), use_labels.highest_loss(loss)
        is_chosen = root.permittivity == result.permittivity
        marked = at if is_chosen else marked
        rows.append(
            (
                *cells(root.permittivity),
                " to ".join(ends),
                "◀ chosen" * is_chosen,
            )
        )
    title = "Roots, ε′" if len(result.samples) == 1 else "Shared roots, ε′"
    ends = ("Lowest", "Highest") if has_limits else ("", "")
    screen.say()
    screen.table((title, *ends, "tan δ", ""), rows, "rrrrl", marked=marked)
