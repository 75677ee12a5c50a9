"""The tables that several commands share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from slotcalc.core import rounding
from slotcalc.core.budget import TERM_LABELS, Term
from slotcalc.core.conversions import Range, return_loss_range, vswr_range
from slotcalc.output.terminal.screen import Screen


def size_ranges(rho: Range[float]) -> dict[str, Range[float]]:
    return {"|ρ|": rho, "VSWR": vswr_range(rho), "Return loss, dB": return_loss_range(rho)}


def with_any_limits(span: Range[float]) -> tuple[str, str, str]:
    """A reading with no limits gets empty cells: equal ends would call it exact."""
    value, low, high = rounding.outward(span)
    return (value, low, high) if rounding.has_limits(span) else (value, "", "")


def show_ranges(
    screen: Screen, header: Sequence[str], ranges: Mapping[str, Range[float]], noise: float = 0.0
) -> None:
    screen.say()
    rows = [(label, *rounding.outward(span, noise)) for label, span in ranges.items()]
    screen.table(header, rows, "lrrr")


def show_budget(
    screen: Screen,
    budget: Sequence[Term[float]],
    heading: str,
    digits: int = 4,
    way: str = rounding.UP,
    noise: float = 0.0,
) -> None:
    largest = max(budget, key=lambda term: term.value)
    marked = budget.index(largest) if largest.value > 0 else None
    finite = [term.value for term in budget if term.value < float("inf")]
    decimals = rounding.decimals_for(max(finite), digits)
    decimals = min(decimals, rounding.supported_decimals(max(finite), noise))
    rows = [
        (
            TERM_LABELS[term.term],
            rounding.fixed(term.value, decimals, way),
            rounding.share(term.share),
            "◀ largest" if at == marked else "",
        )
        for at, term in enumerate(budget)
    ]
    screen.say()
    screen.table(("Budget", heading, "Share", ""), rows, "lrrl", marked=marked)


def describe_source(model: str, rho_g: float) -> str:
    if model == "corrected":
        return f"fitted |ρ_G| = {rounding.significant(rho_g, 2)}"
    return f"|ρ_G| = {rounding.given(rho_g)}"


def describe_bench(name: str, model: str, rho_g: float, rho_l: float | None = None) -> str:
    load = "" if rho_l is None else f", |ρ_L| = {rounding.given(rho_l)}"
    return f"{name}, model {model}, {describe_source(model, rho_g)}{load}"
