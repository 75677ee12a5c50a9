"""The screen of `slotcalc measure`."""

from __future__ import annotations

import math

from slotcalc.core import rounding
from slotcalc.core.conversions import Range, vswr_from_rho
from slotcalc.core.results import Measurement
from slotcalc.inputs.values.lengths import METRES
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.screen import Screen

_VERDICTS = {
    "pass": ("PASS: the load is within", "bold green"),
    "fail": ("FAIL: the load is beyond", "bold red"),
    "undecided": ("UNDECIDED: the load may lie on either side of", "bold yellow"),
}
_MOST_MINIMA_SHOWN = 12


def describe_vswr(vswr: Range[float]) -> str:
    value, low, high = rounding.outward(vswr)
    if vswr.low == vswr.high:
        return f"VSWR {value}"
    if math.isinf(vswr.value):
        return f"VSWR at least {low}"
    return f"VSWR {value}, " + (
        f"at least {low}" if math.isinf(vswr.high) else f"from {low} to {high}"
    )


def describe_impedance(resistance: Range[float], reactance: Range[float]) -> str:
    if not math.isfinite(resistance.value):
        return "an open circuit"
    real, imaginary = rounding.outward(resistance)[0], rounding.outward(reactance)[0]
    return f"{real} {'-' if imaginary[0] == '-' else '+'} j{imaginary.lstrip('-')} Ω"


def show_measurement(result: Measurement, unit: str) -> None:
    screen = Screen()
    if result.vswr:
        _show_answer(screen, result, result.vswr)
        ranges = tables.size_ranges(result)
        if result.resistance_ohm and result.reactance_ohm:
            ranges |= {"Phase, °": result.phase_deg} if result.phase_deg else {}
            ranges |= {"Resistance, Ω": result.resistance_ohm, "Reactance, Ω": result.reactance_ohm}
        tables.show_ranges(screen, ("Load", "Reading", "Lowest", "Highest"), ranges)
    if facts := _facts(result, unit):
        if result.vswr:
            screen.say()
        screen.table(None, facts, "ll")
    if result.budget:
        tables.show_budget(screen, result.budget, "|δρ_L|")
    screen.notes(result.notes)


def _show_answer(screen: Screen, result: Measurement, vswr: Range[float]) -> None:
    if result.verdict and result.limit is not None:
        words, style = _VERDICTS[result.verdict]
        screen.say(f"{words} VSWR {rounding.given(vswr_from_rho(result.limit))}", style)
    screen.say(describe_vswr(vswr), "bold")
    if result.phase_deg and result.resistance_ohm and result.reactance_ohm:
        screen.say(
            f"Impedance {describe_impedance(result.resistance_ohm, result.reactance_ohm)}", "bold"
        )
    if result.instrument:
        screen.say(tables.describe_bench(result.instrument.name, "exact", result.rho_g))


def _facts(result: Measurement, unit: str) -> list[tuple[str, str]]:
    def length(metres: float) -> str:
        return rounding.significant(metres / METRES[unit], 4)

    facts = []
    if result.z0_ohm and result.phase_deg is None:
        facts.append(("Phase", "undetermined"))
    if result.guide_wavelength_m:
        facts.append(("Guide wavelength", f"{length(result.guide_wavelength_m)} {unit}"))
    if result.frequency_hz:
        facts.append(("Frequency", rounding.frequency(result.frequency_hz, 4)))
    for name, minima in (("Load", result.load_minima_m), ("Short", result.short_minima_m)):
        if minima:
            shown = ", ".join(map(length, minima[:_MOST_MINIMA_SHOWN]))
            more = ", ..." if len(minima) > _MOST_MINIMA_SHOWN else ""
            facts.append((f"{name}'s minima", f"{shown}{more} {unit}"))
    if result.z0_ohm:
        facts.append(("Line impedance", f"{rounding.given(result.z0_ohm)} Ω"))
    if result.verdict:
        highest = result.highest_passing_vswr
        passing = "none" if highest is None else f"VSWR {rounding.vswr(highest, rounding.DOWN)}"
        facts.append(("Highest passing reading", passing))
    return facts
