"""The screen of `slotcalc plan`."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core import rounding
from slotcalc.core.conversions import return_loss_from_rho, vswr_from_rho
from slotcalc.core.notes import once_each
from slotcalc.core.results.plan import Plan
from slotcalc.core.rounding import DOWN, UP
from slotcalc.output.terminal.screen import Screen


def show_plans(plans: Sequence[Plan]) -> None:
    screen, first = Screen(), plans[0]
    if first.relative_error is not None:
        target = f"{rounding.given(100 * first.relative_error)} %"
        headline = f"Smallest load measurable to {target}"
        fixed = f"|ρ_G| = {rounding.given(first.rho_g)}"
        fixed = "with the calibration's source" if first.model == "corrected" else fixed
        sought, answers = "|ρ_L|", [_cells(plan.min_rho_l, UP, DOWN) for plan in plans]
    else:
        headline = f"Worst source for an error within {rounding.given(first.max_error or 0)}"
        fixed = f"|ρ_L| = {rounding.given(first.rho_l or 0)}"
        sought, answers = "|ρ_G|", [_cells(plan.max_rho_g, DOWN, UP) for plan in plans]
    notes = once_each(note for plan in plans for note in plan.notes)
    screen.say(headline, "bold")
    screen.warnings(notes)
    screen.say(f"Model {first.model}, {fixed}")
    has_pads = any(plan.pad_db is not None for plan in plans)
    rows = [
        [plan.instrument.name, *cells, "" if plan.pad_db is None else _decibels(plan.pad_db, UP)]
        for plan, cells in zip(plans, answers, strict=True)
    ]
    screen.say()
    screen.table(
        ["Instrument", sought, "VSWR", "Return loss", "Pad" if has_pads else ""], rows, "lrrrr"
    )
    screen.notes(notes)


def _decibels(value: float, way: str) -> str:
    return f"{rounding.fixed(value, 1, way)} dB"


def _cells(rho: float | None, way: str, other_way: str) -> list[str]:
    """Rounded to the side that still meets the target."""
    if rho is None:
        return ["none", "", ""]
    vswr, loss = vswr_from_rho(rho), return_loss_from_rho(rho)
    return [rounding.significant(rho, 3, way), rounding.vswr(vswr, way), _decibels(loss, other_way)]
