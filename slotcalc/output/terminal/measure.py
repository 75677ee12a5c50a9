"""The screen of `slotcalc measure`."""

from __future__ import annotations

import math

from slotcalc.core import rounding
from slotcalc.core.conversions import METRES, LengthUnit, Range, scaled, vswr_from_rho
from slotcalc.core.results.measurement import Measurement
from slotcalc.output.labels import describe_impedance, describe_vswr, shows_ohms
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.screen import Screen

_VERDICTS = {
    "pass": ("PASS: the load is within", "bold green"),
    "fail": ("FAIL: the load is beyond", "bold red"),
    "undecided": ("UNDECIDED: the load may lie on either side of", "bold yellow"),
}
_MOST_MINIMA_SHOWN = 12


def show_measurement(result: Measurement, unit: LengthUnit) -> None:
    screen = Screen()
    if result.rho and result.vswr:
        _show_answer(screen, result, result.vswr)
        _show_ranges(screen, result, result.rho)
    if facts := _facts(result, unit):
        if result.vswr:
            screen.say()
        screen.table(None, facts, "ll")
    if not result.vswr:
        screen.warnings(result.notes)
    if result.budget:
        tables.show_budget(screen, result.budget, "|δρ_L|")
    screen.notes(result.notes)


def _show_ranges(screen: Screen, result: Measurement, rho: Range[float]) -> None:
    polar = {"Mismatch loss, dB": result.mismatch_loss_db, "Phase, °": result.phase_deg}
    rows = [
        (label, *tables.with_any_limits(span))
        for label, span in (tables.size_ranges(rho) | polar).items()
        if span
    ]
    pairs = [
        {"Resistance, Ω": result.resistance_ohm, "Reactance, Ω": result.reactance_ohm},
        {"z, real": result.z_real, "z, imaginary": result.z_imag},
        {"y, real": result.y_real, "y, imaginary": result.y_imag},
    ]
    for parts in pairs if shows_ohms(result) else pairs[1:]:
        known = {label: span for label, span in parts.items() if span}
        if all(math.isfinite(span.high - span.low) for span in known.values()):
            rows += [(label, *tables.with_any_limits(span)) for label, span in known.items()]
        else:
            rows += [(label, "undetermined", *_ends(span)) for label, span in known.items()]
    ends = ("Lowest", "Highest") if any(row[-1] for row in rows) else ("", "")
    screen.say()
    screen.table(("Load", "Corrected" if result.corrected else "Reading", *ends), rows, "lrrr")


def _ends(span: Range[float]) -> tuple[str, str]:
    return rounding.significant(span.low, 3, rounding.DOWN), rounding.significant(
        span.high, 3, rounding.UP
    )


def _show_answer(screen: Screen, result: Measurement, vswr: Range[float]) -> None:
    if result.verdict and result.limit is not None:
        words, style = _VERDICTS[result.verdict]
        screen.say(f"{words} VSWR {rounding.given(vswr_from_rho(result.limit))}", style)
    elif result.limit is not None:
        screen.say("NO VERDICT: see the warning below", "bold yellow")
    screen.say(describe_vswr(vswr), "bold")
    if impedance := describe_impedance(result):
        screen.say(f"Impedance {impedance}", "bold")
    screen.warnings(result.notes)
    if result.coverage:
        name = f"{result.instrument.name}: corrected" if result.instrument else "Corrected"
        screen.say(f"{name}, with limits for {rounding.percent(result.coverage)}")
    elif result.instrument:
        screen.say(tables.describe_bench(result.instrument.name, "exact", result.rho_g))


def _with_limits(span: Range[float], per_unit: float, unit: str) -> str:
    span = scaled(span, 1 / per_unit)
    if span.high - span.low < 1e-6 * span.value:
        return f"{rounding.significant(span.value, 4)} {unit}"
    value, low, high = rounding.outward(span)
    return f"{value} {unit}, from {low} to {high}"


def _facts(result: Measurement, unit: LengthUnit) -> list[tuple[str, str]]:
    def length(metres: float) -> str:
        return rounding.significant(metres / METRES[unit], 4)

    facts = []
    if plain := result.uncorrected:
        angle = f" at {rounding.fixed(plain.phase_deg.value, 1)}°" if plain.phase_deg else ""
        vswr = rounding.significant(vswr_from_rho(plain.rho.value), 4)
        facts.append(("Plain reading", f"{rounding.fixed(plain.rho.value, 3)}{angle}, VSWR {vswr}"))
    if result.z0_ohm and result.phase_deg is None:
        facts.append(("Phase", "undetermined"))
    if wavelength := result.guide_wavelength_range_m:
        facts.append(("Guide wavelength", _with_limits(wavelength, METRES[unit], unit)))
    if frequency := result.frequency_range_hz:
        scale = (1e9, "GHz") if frequency.value >= 1e9 else (1e6, "MHz")
        facts.append(("Frequency", _with_limits(frequency, *scale)))
    for name, minima in (("Load", result.load_minima_m), ("Short", result.short_minima_m)):
        if minima:
            shown = ", ".join(map(length, minima[:_MOST_MINIMA_SHOWN]))
            more = ", ..." if len(minima) > _MOST_MINIMA_SHOWN else ""
            facts.append((f"{name}'s minima", f"{shown}{more} {unit}"))
    if result.z0_ohm and shows_ohms(result):
        facts.append(("Line impedance", f"{rounding.given(result.z0_ohm)} Ω"))
    if result.verdict and not result.corrected:
        highest = result.highest_passing_vswr
        passing = "none" if highest is None else f"VSWR {rounding.vswr(highest, rounding.DOWN)}"
        facts.append(("Highest passing reading", passing))
    return facts
