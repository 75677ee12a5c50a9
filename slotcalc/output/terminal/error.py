"""The screen of `slotcalc error`."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from slotcalc.core import rounding
from slotcalc.core.conversions import vswr_from_rho
from slotcalc.core.elementwise import Reflection
from slotcalc.core.results.error import Bench, Bounds, ErrorLimit
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.screen import Screen


def show_error(result: ErrorLimit[float]) -> None:
    screen = Screen()
    what = "Error after correction" if result.model == "corrected" else "Worst-case error"
    answer = f"{what} |δρ_L| = {rounding.bound(result.max_error)}"
    answer += f" (VSWR {rounding.vswr(result.error_vswr, rounding.UP)})"
    if result.rho_l > 0:
        answer += f", {rounding.percent(result.relative_error, rounding.UP)} of the load"
    screen.say(answer, "bold")
    screen.warnings(result.notes)
    screen.say(
        tables.describe_bench(result.instrument.name, result.model, result.rho_g, result.rho_l)
    )
    if result.worst_case:
        screen.say()
        screen.say(
            f"The error of the reading is from {error_span(result.error_low, result.error_high)}."
        )
        screen.say(_comparison(result))
    tables.show_ranges(
        screen, ("Reading", "True", "Lowest", "Highest"), tables.size_ranges(result.rho)
    )
    tables.show_budget(screen, result.budget, "|δρ_L|")
    if result.worst_case:
        _show_benches(screen, result.worst_case["low"], result.worst_case["high"])
    if result.typical:
        _show_typical(screen, result.typical)
    screen.notes(result.notes)


def error_span(low: float, high: float) -> str:
    return " to ".join(rounding.signed(rounding.bound(error)) for error in (low, high))


def _comparison(result: ErrorLimit[float]) -> str:
    paper, exact = result.paper_bound, result.max_error
    if abs(paper - exact) <= 0.001 * exact:
        verdict = "agrees with that to 0.1 %"
    elif paper < exact:
        verdict = f"is {rounding.significant(100 * (1 - paper / exact), 2)} % too small"
    elif paper < 2 * exact:
        verdict = f"is {rounding.significant(100 * (paper / exact - 1), 2)} % too large"
    elif exact > 0:
        verdict = f"is {rounding.significant(paper / exact, 2)} times too large"
    else:
        verdict = "allows for an error that cannot occur"
    return f"The paper's bound, ±{rounding.bound(paper)}, {verdict}."


def _show_benches(screen: Screen, *benches: Bench[float, Reflection]) -> None:
    def polar(reflection: Reflection) -> str:
        rho = complex(reflection)
        size = rounding.significant(abs(rho), 3)
        return f"{size} ∠ {round(math.degrees(cmath.phase(rho)))}°" if size != "0" else size

    def column(bench: Bench[float, Reflection]) -> list[str]:
        reflections = bench.rho_l, bench.rho_s_load, bench.rho_p, bench.rho_s_source, bench.rho_g
        drifts = (rounding.significant(drift, 3) for drift in (bench.delta_tau, bench.delta_c))
        return [*map(polar, reflections), *map(rounding.signed, drifts), f"{bench.line_deg:.0f}°"]

    labels = "Load", "Load's end", "Probe", "Source's end", "Source", "Δτ", "Δc", "Slot phase ψ"
    screen.say()
    screen.table(
        ("Worst bench", "Lowest", "Highest"), zip(labels, *map(column, benches), strict=True), "lrr"
    )


def _show_typical(screen: Screen, typical: Sequence[Bounds[float]]) -> None:
    rows = [
        (
            rounding.vswr(vswr_from_rho(each.rho_l)),
            rounding.bound(each.max_error, trim=False),
            *rounding.outward(each.vswr)[1:],
        )
        for each in typical
    ]
    screen.say()
    screen.table(("Load VSWR", "|δρ_L|", "Lowest", "Highest"), rows, "rrrr")
