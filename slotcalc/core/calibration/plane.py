"""A short that was read again beside a load. It marks the plane anew, and checks the bench."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration import findings
from slotcalc.core.calibration.bench_noise import upper_noise
from slotcalc.core.calibration.correct_scan import correct_scan
from slotcalc.core.calibration.fitted_line import FittedLine, size_range
from slotcalc.core.calibration.line_model import NAMES
from slotcalc.core.calibration.priors import deviation_of
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import ScanFit

# A short that cannot reflect this much is no short, or has a loss that the calibration had not.
_LEAST_SHORT = 0.97


def _turn_of(fitted: FittedLine, minima: Sequence[float]) -> tuple[float, float]:
    """The round-trip phase of a short's minima from the calibration's, and its largest scatter."""
    turns = np.exp(1j * fitted.best.phase(np.array(minima)))
    return float(np.angle(turns.sum())), float(abs(np.angle(turns / turns.sum())).max())


def _moved(fitted: FittedLine, turn: float) -> FittedLine:
    """As if the zero of the scale had moved, and the whole line with it."""
    frame = fitted.frame
    shift = frame.direction * turn * fitted.best.wavelength.item() / (4 * np.pi)
    return fitted._replace(frame=frame._replace(centre=frame.centre + shift))


def _marked(fitted: FittedLine, turn: float, deviation: float) -> FittedLine:
    """The plane has the errors of the fresh short, in place of those of the calibration's.

    The plane itself may have moved, not the scale. The slot end and the source have then turned
    against it, each by its size times the chord of the turn.
    """
    others = (np.arange(len(NAMES)) != NAMES.index("plane"))[:, None]
    chord = 2 * abs(math.sin(turn / 2))
    end, source = findings.slot_end(fitted).value, findings.source(fitted).value
    return (
        _moved(fitted, turn)
        ._replace(spread=fitted.spread * others, by_offsets=fitted.by_offsets * others)
        .with_uncertainty(deviation, "plane")
        .with_uncertainty(deviation_of(chord * end), "end_real", "end_imag")
        .with_uncertainty(deviation_of(chord * source), "source_real", "source_imag")
        .with_offset_error(fitted.offset, "plane")
    )


def marked_by_minima(fitted: FittedLine, minima: Sequence[float]) -> FittedLine:
    turn, scatter = _turn_of(fitted, minima)
    return _marked(
        fitted, turn, math.hypot(deviation_of(scatter), 4 * np.pi * upper_noise(fitted)[2])
    )


def marked_by_scan(
    fitted: FittedLine, scan: Scan, plain: ScanFit
) -> tuple[FittedLine, float] | None:
    """Also the |ρ| that the line shows for this short. None if it does not show it as one."""
    turn = _turn_of(fitted, plain.minima.positions.tolist() if plain.minima else [])[0]
    estimate, _, fits, _ = correct_scan(_marked(fitted, turn, fitted.offset), scan, plain)
    if not fits or size_range(estimate.load, estimate.edge()).high < _LEAST_SHORT:
        return None
    turn -= float(np.angle(-estimate.load))
    return _marked(fitted, turn, estimate.phase_deviation()), min(abs(estimate.load), 1.0)
