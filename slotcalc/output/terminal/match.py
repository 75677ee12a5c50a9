"""The screen of `slotcalc match`."""

from __future__ import annotations

from slotcalc.core import rounding
from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.results.match import Design, Element, Match
from slotcalc.output import use_labels
from slotcalc.output.terminal.screen import Screen


def show_match(result: Match, unit: LengthUnit) -> None:
    screen, best, load = Screen(), result.designs[0], result.load
    screen.say(use_labels.describe_design(best, unit), "bold")
    before = rounding.vswr(load.vswr.value)
    screen.say(
        f"VSWR at most {use_labels.worst_vswr(best)} after matching; it is {before} now", "bold"
    )
    screen.warnings(result.notes)
    screen.say(f"Load {use_labels.describe_load(load)}")
    if line := use_labels.describe_line(load, unit):
        screen.say(line)
    columns = [_column(design, result, unit) for design in result.designs]
    header = ["", *(f"Design {number}" for number in range(1, len(columns) + 1))]
    screen.say()
    screen.table(
        header,
        ([label, *(column[label] for column in columns)] for label in columns[0]),
        "l" + "r" * len(columns),
    )
    screen.notes(result.notes)


def _column(design: Design, result: Match, unit: LengthUnit) -> dict[str, str]:
    # The last place of a length is then at most 0.0002 wavelengths.
    decimals = rounding.decimals_for((result.load.guide_wavelength_m or 1) / METRES[unit] / 5, 4)

    def of(element: Element) -> dict[str, tuple[float | None, int]]:
        metres = element.distance_m, element.length_m
        distance, length = (None if each is None else each / METRES[unit] for each in metres)
        ohms = element.impedance and result.z0_ohm and element.impedance * result.z0_ohm
        return {
            f"distance, {unit}": (distance, decimals),
            "distance, λ": (element.distance_wavelengths, 4),
            f"length, {unit}": (length, decimals),
            "length, λ": (element.length_wavelengths, 4),
            "susceptance, normalised": (element.susceptance, 4),
            "impedance, normalised": (element.impedance, 4),
            "impedance, Ω": (ohms, 2),
        }

    def named(order: str, label: str) -> str:
        return f"{order} {label}" if len(design.elements) > 1 else label[0].upper() + label[1:]

    cells = {
        named(order, label): rounding.fixed(number, max(places, 0))
        for order, element in zip(("First", "Second"), design.elements, strict=False)
        for label, (number, places) in of(element).items()
        if number is not None
    }
    return cells | {"Worst VSWR": use_labels.worst_vswr(design)}
