"""Every figure that a calibration or a correction takes on trust, with its reason.

Each is a standard deviation unless it says otherwise. The table in docs/methods.md is this one.
"""

from __future__ import annotations

from typing import NamedTuple


class Assumption(NamedTuple):
    subject: str
    value: float
    unit: str
    reason: str


TABLE: list[Assumption] = []


def _assumed(subject: str, value: float, unit: str, reason: str) -> float:
    TABLE.append(Assumption(subject, value, unit, reason))
    return value


_OF_INCIDENT, _PER_QUARTER = "of the incident level", "a quarter wavelength"
_WIDE = "It is wide, so that the scans decide"

STATED_LIMIT = _assumed(
    "A limit that the user states", 2, "standard deviations",
    "The ranges then reach 1.7 times as far as the limit",
)  # fmt: skip

# From one scan to the next.
SCAN_OFFSET_DEGREES = _assumed(
    "How far a whole scan is shifted", 0.5, "degrees of round-trip phase",
    "It covers 0.1 mm of backlash, or a drift of 0.03 %, on a simulated X-band bench",
)  # fmt: skip
SCAN_OFFSET_METRES = _assumed(
    "The same, at the least", 25e-6, "m", "Backlash does not shrink with the wavelength"
)
SCAN_OFFSET_OF_NOISE = _assumed(
    "The same, on a noisy scale", 0.5, "of the scatter of the positions",
    "Such a scale has slow errors too, which move all minima alike",
)  # fmt: skip
DRIFT = _assumed(
    "The drift of the source over half a scan", 0.004, "of the voltage",
    "A source that has warmed up is steady to a few percent of its power",
)  # fmt: skip
PLANE_DISTANCE = _assumed(
    "From the end of the travel to the plane, as a limit", 2, "guide wavelengths",
    "It turns a change of frequency into one of phase, unless the distance is stated",
)  # fmt: skip

# Loss.
USUAL_LOSS = _assumed(
    "The line's loss, as a mean", 0.0005, _PER_QUARTER,
    "It lies between the loss of a guide and that of a coaxial line",
)  # fmt: skip
MOST_USUAL_LOSS = _assumed(
    "The line's loss, as a limit", 0.002, _PER_QUARTER, "It covers a coaxial line"
)
LEAD = _assumed(
    "The line from the end of the travel to the plane", 1, "quarter wavelength",
    "It loses as the slot does, and its mean is taken as half of this",
)  # fmt: skip
SHORT_LOSS = _assumed(
    "The loss of a short, and its mean", 0.003, "of its echo", "A plate reflects over 0.99"
)
POOR_SHORT_LOSS = _assumed(
    "The same, where the nulls show loss", 0.015, "of its echo",
    "Part of that loss may be in the short's contact, which a load does not have",
)  # fmt: skip
ANY_LOSS = _assumed("The line's loss, in the search for it", 0.02, _PER_QUARTER, _WIDE)
ANY_LEAD_LOSS = _assumed("An adapter's loss, in the search for it", 0.15, "of the echo", _WIDE)

# The standards.
OFFSET_TOLERANCE = _assumed(
    "An offset, as a limit", 0.0005, "guide wavelengths", "A caliper does as well at X band"
)
FREE_PHASE = _assumed("A short's phase, where it is to be measured", 0.5, "radians", _WIDE)
WAVELENGTH_TOLERANCE = _assumed(
    "A stated wavelength, as a limit", 0.01, "of itself",
    "It is usually read from two minima, to 0.1 mm each",
)  # fmt: skip
STRETCH = _assumed("The wavelength, about its first estimate", 0.05, "of itself", _WIDE)

# The line.
USUAL_CONDUCTANCE = _assumed(
    "The probe's conductance, as a mean", 0.05, "of the line's admittance",
    "A probe that takes 5 % of the power is an ordinary one",
)  # fmt: skip
CONDUCTANCE = _assumed(
    "The probe's conductance", 0.12, "of the line's admittance",
    "It covers a reflection of 0.18. The scans tell it poorly from the detector's compression",
)  # fmt: skip
SUSCEPTANCE = _assumed("The probe's susceptance", 0.3, "of the line's admittance", _WIDE)
KINK = _assumed(
    "The conductance that a kink in the detector can hide", 0.025, "of the line's admittance",
    "The model has no kink; this widens the sheet's rho_p alone",
)  # fmt: skip
SOURCE = _assumed(
    "Each part of the source's reflection", 0.15, "", "It covers a bare source with a VSWR of 3"
)
SOURCE_END = _assumed(
    "The slot end beside a stated source, as a limit", 0.02, "",
    "It is a residual VSWR of 1.04, unless rho_s is stated",
)  # fmt: skip
SLOT_END = _assumed("Each part of the slot end's reflection", 0.1, "", _WIDE)
COUPLING_SLOPE = _assumed(
    "The coupling's slope", 0.01, _PER_QUARTER, "A worn carriage changes it by 2 %"
)
COUPLING_BOW = _assumed("The coupling's bow", 0.02, "of the voltage", "A worn carriage sags")
COUPLING_WAVINESS = _assumed(
    "Its third and fourth orders", 0.004, "of the voltage", "They are far smaller than the bow"
)
COUPLING_RIPPLE = _assumed(
    "Its ripple with the wave's own period", 0.0012, "of the voltage",
    "No single scan can tell this ripple from a load",
)  # fmt: skip
OTHER_RIPPLE = _assumed(
    "Each of its other ripples",
    0.001,
    "of the voltage",
    "They let a match's scan show a ripple, which would otherwise pass for noise",
)

# The detector.
UNKNOWN_ZERO = _assumed("A zero that was not stated", 0.1, _OF_INCIDENT, _WIDE)
STATED_ZERO = _assumed(
    "A stated zero", 0.001, _OF_INCIDENT,
    "It drifts a little; on a noisy detector, the noise is its limit instead",
)  # fmt: skip
USUAL_EXPONENT = _assumed(
    "The exponent, as a mean", 1.9, "", "Most detectors are a little under square law"
)
EXPONENT = _assumed("The exponent at each knot", 3, "", _WIDE)
TABULATED_EXPONENT = _assumed(
    "The same, about the slope of a table from a null to a peak", 0.4, "",
    "The probe's conductance bends that slope, and so short a scan cannot show it",
)  # fmt: skip
EXPONENT_STEP = _assumed(
    "Its change from knot to knot", 0.4, "", "A diode turns from 2 to 1 over about three knots"
)
LAW_TOLERANCE = _assumed(
    "A stated law, as a limit", 0.05, "of itself", "It serves where no tolerance is stated"
)
MODEL_ERROR = _assumed(
    "The model's own error at each point", 2e-4, _OF_INCIDENT,
    "Without it, a scan with no noise would seem exact",
)  # fmt: skip
