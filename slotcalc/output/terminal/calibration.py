"""The screen of `slotcalc calibrate`."""

from __future__ import annotations

from slotcalc.core import rounding
from slotcalc.core.conversions import METRES, LengthUnit, scaled
from slotcalc.core.results.calibration import Calibration, Cause
from slotcalc.output.labels import standard_label
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.screen import Screen

_CAUSES: dict[Cause, str] = {
    "slot_end": "the slot end",
    "detector": "the detector's curve",
    "source": "the source and the probe",
    "loss": "the line's loss",
    "position": "the positions and the coupling",
}


def show_calibration(result: Calibration, unit: LengthUnit) -> None:
    screen = Screen()
    # Left unbroken, so that the path can be copied.
    screen.console.print(
        screen.text(f"Calibrated, and written to {result.path}", "bold"), soft_wrap=True
    )
    screen.warnings(result.notes)
    ranges = {
        f"Wavelength, {unit}": scaled(result.guide_wavelength_range_m, 1 / METRES[unit]),
        "Probe |ρ_P|": result.rho_p,
        "Slot end |ρ_S|": result.rho_s,
        "Source |ρ_G|": result.rho_g,
        "Coupling |Δc|": result.delta_c,
        "Detector's law": result.law,
        "Detector's zero": result.zero,
    }
    header = (f"Line, {rounding.percent(result.coverage)}", "Found", "Lowest", "Highest")
    tables.show_ranges(screen, header, {label: span for label, span in ranges.items() if span})
    screen.say()
    limits = [
        (key, "not known" if value is None else rounding.given(value))
        for key, value in result.instrument.items()
    ]
    screen.table(("On the sheet", "At most"), limits, "lr")
    screen.say()
    scans = [
        (
            standard_label(each, unit),
            str(each.fit.levels.size),
            f"{rounding.significant(100 * each.fit.residual, 2)} %",
        )
        for each in result.scans
    ]
    screen.table(("Scan", "Points", "Residual"), scans, "lrr")
    screen.say()
    if result.can_correct:
        reaches = " and ".join(
            f"±{rounding.significant(each.max_error, 2, rounding.UP)} if |ρ| is {each.rho_l:g}"
            for each in result.forecast
        )
        without = "" if result.instrument["rho_s"] is not None else ", apart from the slot end"
        screen.say(f"A corrected scan will have limits of up to {reaches}{without}.")
    screen.say(
        f"The largest error of a corrected load comes from {_CAUSES[result.limited_by]}. "
        f"{result.advice}"
    )
    screen.notes(result.notes)
