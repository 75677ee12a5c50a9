"""The screens of `slotcalc instruments`."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core import rounding
from slotcalc.core.sheet import Figures, Sheet
from slotcalc.output.terminal.screen import Screen

_MEANINGS = {
    "delta_tau": "Line loss",
    "delta_c": "Probe coupling",
    "rho_p": "Probe reflection",
    "rho_s": "Slot end reflection",
    "slot_ends": "Kind of slot end",
}


def _figure(value: float | str) -> str:
    return value if isinstance(value, str) else rounding.given(value)


def show_list(sheets: Sequence[Sheet]) -> None:
    rows = [
        (
            sheet.id,
            "(cannot be read)" if sheet.problem else sheet.name,
            sheet.maker or "",
            sheet.citation or "",
        )
        for sheet in sheets
    ]
    Screen().table(("Instrument", "Name", "Maker", "Source"), rows, "llll")


def show_sheet(sheet: Sheet) -> None:
    screen = Screen()
    screen.say(sheet.name, "bold")
    screen.warnings(sheet.notes)
    facts = ("Instrument", sheet.id), ("Maker", sheet.maker), ("Source", sheet.citation)
    screen.table(None, [(label, fact) for label, fact in facts if fact], "ll")
    # Left unbroken, so that the path can be copied.
    screen.console.print(screen.text(f"Read from {sheet.path}"), soft_wrap=True)
    screen.say()
    figures: Figures = {"slot_ends": "passive", **sheet.figures}
    rows = []
    for key, meaning in _MEANINGS.items():
        absent = "by band" if any(key in band.figures for band in sheet.bands) else "not given"
        rows.append((meaning, key, _figure(figures.get(key, absent))))
    screen.table(("Figure", "Key", "Limit"), rows, "llr")
    if sheet.bands:
        screen.say()
        bands = [
            (rounding.frequency(band.up_to_hz), key, _figure(value))
            for band in sheet.bands
            for key, value in (band.figures or {"": "as above"}).items()
        ]
        screen.table(("Band, up to", "Key", "Limit"), bands, "rlr")
    if sheet.calibrations:
        screen.say()
        calibrations = [
            (
                f"{rounding.significant(1e3 * each.wavelength, 4)} mm",
                rounding.frequency(each.frequency, 4) if each.frequency else "",
            )
            for each in sheet.calibrations
        ]
        screen.table(("Calibrated at", ""), calibrations, "rr")
    screen.notes(sheet.notes)
