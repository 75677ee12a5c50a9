"""The document, the notes and the screen of `slotcalc plan`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from slotcalc.api.notes import TERM_LABELS, about_bounds
from slotcalc.core import rounding
from slotcalc.core.conversions import return_loss_from_rho, vswr_from_rho
from slotcalc.core.limits.planning import Plan, pad_db
from slotcalc.core.rounding import DOWN, UP
from slotcalc.output.files.documents import calculation


def _sizes(rho: float | None) -> tuple[Any, Any, Any]:
    return (None,) * 3 if rho is None else (rho, vswr_from_rho(rho), return_loss_from_rho(rho))


def load_answer(plan: Plan, relative_error: float) -> dict[str, Any]:
    keys = "min_rho_l", "min_vswr_l", "max_return_loss_db"
    sizes = dict(zip(keys, _sizes(plan.answer), strict=True))
    return {"relative_error": relative_error, **sizes, "max_rho_l": plan.up_to}


def source_answer(plan: Plan, max_error: float, rho_g: float | None) -> dict[str, Any]:
    keys = "max_rho_g", "max_vswr_g", "min_return_loss_db"
    pad = None if plan.answer is None or rho_g is None else pad_db(rho_g, plan.answer)
    sizes = dict(zip(keys, _sizes(plan.answer), strict=True))
    return {"rho_l": plan.there.rho_l, "max_error": max_error, **sizes, "pad_db": pad}


def about_plan(plan: Plan, answer: dict[str, Any]) -> list[str]:
    there = plan.there
    notes = about_bounds(there.model, there.instrument, there.rho_g, there)
    if plan.obstacle:
        best = f"{rounding.bound(there.max_error)}, even with a matched source"
        if "relative_error" in answer:
            best = rounding.percent(there.relative_error, UP)
        notes.insert(
            0,
            f"Nothing meets the target on {there.instrument.name}: the best is {best}. "
            f"The largest term is {plan.obstacle} ({TERM_LABELS[plan.obstacle].lower()}).",
        )
    if plan.up_to is not None and plan.up_to < 1:
        edge = rounding.significant(plan.up_to, 3, DOWN)
        notes.append(f"On {there.instrument.name}, the target is missed again above {edge}.")
    if answer.get("pad_db"):
        notes.append(
            "The pad is taken as perfectly matched; its own reflection adds to the source's."
        )
    return notes


def plan_document(
    plan: Plan, answer: dict[str, Any], rho_g: float, notes: Sequence[str]
) -> dict[str, Any]:
    body = {**answer, "limiting_term": plan.obstacle}
    return calculation(plan.there.instrument, plan.there.model, rho_g, notes, body)


def show_plans(documents: Sequence[dict[str, Any]]) -> None:
    from slotcalc.output.terminal.screen import Screen

    screen, first = Screen(), documents[0]
    for_load = "min_rho_l" in first
    if for_load:
        target = f"{rounding.given(100 * first['relative_error'])} %"
        screen.say(f"Smallest load measurable to {target}", "bold")
        screen.say(f"Model {first['model']}, |ρ_G| = {rounding.given(first['rho_g'])}")
    else:
        screen.say(f"Worst source for an error within {rounding.given(first['max_error'])}", "bold")
        screen.say(f"Model {first['model']}, |ρ_L| = {rounding.given(first['rho_l'])}")
    header = ["Instrument", "|ρ_L|" if for_load else "|ρ_G|", "VSWR", "Return loss"]
    rows = [[each["instrument"]["name"], *_cells(each, for_load)] for each in documents]
    if any(each.get("pad_db") is not None for each in documents):
        header.append("Pad")
        for row, each in zip(rows, documents, strict=True):
            row.append("" if each["pad_db"] is None else _decibels(each["pad_db"], UP))
    screen.say()
    screen.table(header, rows, "l" + "r" * (len(header) - 1))
    screen.notes(list(dict.fromkeys(note for each in documents for note in each["notes"])))


def _decibels(value: float, way: str) -> str:
    return f"{rounding.fixed(value, 1, way)} dB"


def _cells(document: dict[str, Any], for_load: bool) -> list[str]:
    """Rounded to the side that still meets the target."""
    rho, vswr, loss = _sizes(document["min_rho_l" if for_load else "max_rho_g"])
    if rho is None:
        return ["none", "", ""]
    way, other = (UP, DOWN) if for_load else (DOWN, UP)
    return [rounding.significant(rho, 3, way), rounding.vswr(vswr, way), _decibels(loss, other)]
