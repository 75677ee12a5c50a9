"""Measured loads as a one-port Touchstone file, with their limits and warnings in comments."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from slotcalc.core import rounding
from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.version import __version__
from slotcalc.output.plain import for_console
from slotcalc.output.points import Point, Points


def as_touchstone(points: Points, z0: float | None, warnings: Sequence[str], tell: Tell) -> str:
    whole = [each for each in points if each.frequency is not None and each.load is not None]
    whole.sort(key=lambda each: each.frequency or 0)
    if not whole:
        raise InputError(
            "a Touchstone file needs a load's phase and its frequency; give the minima, "
            "`scale`, and `frequency` or `guide`"
        )
    for first, second in pairwise(whole):
        if first.frequency == second.frequency:
            raise InputError(
                f"rows {first.number} and {second.number} are both at "
                f"{rounding.frequency(first.frequency or 0)}, but a Touchstone file has one load "
                "at each frequency"
            )
    if left_out := len(points) - len(whole):
        words = (
            "Rows that have no phase or no frequency were left out of the Touchstone file: "
            f"{left_out}."
        )
        tell(WarningNote(words))
        warnings = [*warnings, words]
    comments = [
        f"Measured on a slotted line, and reduced by slotcalc {__version__}.",
        *(f"Warning: {each}" for each in warnings),
        *_explanations(whole, z0),
    ]
    # The format allows only ASCII, and a comment ends with its line.
    head = [f"! {for_console(each, 'ascii')}" for each in comments]
    return "\n".join([*head, f"# Hz S MA R {z0 or 50:.10g}", *map(_line, whole), ""])


def _explanations(points: Sequence[Point], z0: float | None) -> list[str]:
    remarks = []
    if any(map(_limits, points)):
        remarks.append(
            "The comment beside a load has the limits of its size, and of its phase in degrees."
        )
    if not all(each.has_lines_error for each in points):
        remarks.append("The line's own error is left out of the limits.")
    if coverage := max(each.coverage or 0 for each in points):
        remarks.append(f"The limits of a corrected load are for {rounding.percent(coverage)}.")
    if z0 is None and any(each.in_waveguide for each in points):
        remarks.append(
            "The values are normalised to the guide's own impedance. "
            "The 50 ohms below are only a placeholder."
        )
    return remarks


def _limits(point: Point) -> list[str]:
    spans = {"size": point.rho, "phase": point.phase}
    return [
        f"{name} {span.low!r} to {span.high!r}" if span else f"{name} undetermined"
        for name, span in spans.items()
        if span is None or rounding.has_limits(span)
    ]


def _line(point: Point) -> str:
    angle = point.phase.value if point.phase else math.degrees(cmath.phase(point.load or 0))
    remark = ", ".join([*_limits(point), *(["corrected"] if point.coverage else [])])
    return f"{point.frequency!r} {point.rho.value!r} {angle!r}" + (remark and f" ! {remark}")
