"""What is taken to be known before the scans: physical bounds, stated limits and usual sizes.

A stated limit counts as two standard deviations, so that the ranges reach well past it.
docs/calibrating.md lists these assumptions.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.core.calibration.line_model import EXPONENTS, Frame
from slotcalc.core.calibration.standards import MOST_SHIFT, Standard

# How much the exponent may change from one knot to the next.
EXPONENT_STEP = 0.4
# Of the drive over half a scan, as a part of the voltage.
DRIFT = 0.004
# Of a zero that was not noted, as a part of the incident level.
_UNKNOWN_ZERO = 0.03
GOOD_LINES_LOSS = 0.0005
HELD = 1e-6


class Prior(NamedTuple):
    mean: float
    deviation: float
    low: float = -math.inf
    high: float = math.inf


class Stated(NamedTuple):
    """Limits that the user knows. `zero` is the level with the source off, in the scans' unit."""

    rho_g: float | None = None
    rho_s: float | None = None
    delta_tau: float | None = None
    offset_tolerance: float | None = None
    zero: float | None = None


class Assumption(NamedTuple):
    """How the nulls are explained. A `lossy` line is free to have far more loss than a good one."""

    lossy: bool
    zero_is_free: bool


def _losses(stated: Stated, lossy: bool) -> tuple[Prior, Prior]:
    """Over a quarter wavelength of the slot, and over the round trip from its end to the load."""
    if lossy and stated.delta_tau is None:
        return Prior(0.004, 0.02, 0, 0.2), Prior(0.04, 0.08, 0, 1)
    loss = GOOD_LINES_LOSS if stated.delta_tau is None else stated.delta_tau
    # The echo crosses a lead of about a quarter or half a wavelength, twice.
    lead = Prior(0.04, 0.08, 0, 1) if lossy else Prior(2 * loss, 2 * loss + HELD, 0, 1)
    return Prior(loss / 2, loss / 3 + HELD, 0, 1), lead


def of_the_line(
    frame: Frame, plane: float, stated: Stated, end_shows: bool, assumed: Assumption
) -> dict[str, Prior]:
    source = 0.2 if stated.rho_g is None else (stated.rho_g + (stated.rho_s or 0.02)) / 2
    end = 0.1 if end_shows else HELD
    end = end if stated.rho_s is None else max(stated.rho_s / 2, HELD)
    quarters = 8 * frame.half_travel / frame.wavelength
    loss, lead_loss = _losses(stated, assumed.lossy)
    zero = Prior((stated.zero or 0) / frame.level, _UNKNOWN_ZERO if assumed.zero_is_free else 0.001)
    return {
        "stretch": Prior(0, 0.05, -0.2, 0.2),
        "plane": Prior(plane, 1),
        "loss": loss,
        "lead_loss": lead_loss,
        "conductance": Prior(0.05, 0.3, 0, 1.5),
        "susceptance": Prior(0, 0.25, -1.5, 1.5),
        **dict.fromkeys(("source_real", "source_imag"), Prior(0, source + HELD, -0.65, 0.65)),
        **dict.fromkeys(("end_real", "end_imag"), Prior(0, end, -0.6, 0.6)),
        "slope": Prior(0, 0.02 * quarters),
        "bow": Prior(0, 0.02),
        "cubic": Prior(0, 0.004),
        "quartic": Prior(0, 0.003),
        **dict.fromkeys(("ripple_cos", "ripple_sin"), Prior(0, 0.0012)),
        "zero": zero,
        "log_gain": Prior(0, 2),
        **dict.fromkeys(EXPONENTS, Prior(1.9, 1.2, 0.4, 4.5)),
    }


def of_a_standard(
    standard: Standard, is_first: bool, frame: Frame, stated: Stated, lossy: bool
) -> list[Prior]:
    """Its drive and drift; then a short's loss and phase, or a match's reflection.

    The first short sets the drive and the plane, from which the others count.
    """
    drive = [Prior(0, HELD if is_first else 1), Prior(0, DRIFT)]
    if standard.kind == "match":
        return [*drive, *[Prior(0, max(standard.size / 2, HELD))] * 2]
    tolerance = (
        frame.wavelength / 2000 if stated.offset_tolerance is None else stated.offset_tolerance
    )
    phase = 4 * math.pi * tolerance / 2 / frame.wavelength
    if standard.kind == "short":
        # A repeat is left free, so that it measures how far a whole scan can lie off.
        phase = 0.0 if is_first else MOST_SHIFT
    loss = 0.015 if lossy else 0.003
    return [*drive, Prior(loss, loss, 0, 1), Prior(0, phase + HELD)]
