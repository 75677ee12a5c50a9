"""Measured loads as a one-port Touchstone file, with their limits in comments."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from slotcalc.core import rounding
from slotcalc.core.checks import InputError
from slotcalc.core.version import __version__
from slotcalc.output.points import Points


def as_touchstone(points: Points, z0: float | None, note: Callable[[str], None]) -> str:
    whole = sorted(
        (each.frequency, each.number, each.rho, each.phase)
        for each in points
        if each.frequency is not None and each.phase
    )
    if not whole:
        raise InputError(
            "a Touchstone file needs a load's phase and its frequency; give the minima, "
            "`scale`, and `frequency` or `guide`"
        )
    for (hertz, first, *_), (following, second, *_) in pairwise(whole):
        if hertz == following:
            raise InputError(
                f"rows {first} and {second} are both at {rounding.frequency(hertz)}, but a "
                "Touchstone file has one load at each frequency"
            )
    if left_out := len(points) - len(whole):
        note(f"Rows left out of the Touchstone file, for want of a phase or frequency: {left_out}.")
    lines = [
        f"! Measured on a slotted line, and reduced by slotcalc {__version__}",
        "! Each comment has the limits of the size, and of the phase in degrees",
        f"# Hz S MA R {z0 or 50:.10g}",
    ]
    lines += (
        f"{hertz!r} {rho.value!r} {phase.value!r} ! size {rho.low!r} to {rho.high!r}, "
        f"phase {phase.low!r} to {phase.high!r}"
        for hertz, _, rho, phase in whole
    )
    return "\n".join([*lines, ""])
