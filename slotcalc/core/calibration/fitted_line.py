"""What a calibration knows of a line, and how well."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration.line_model import NAMES, Frame, Line, places
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray

COVERAGE = 0.997
# The ellipse of so many standard deviations has that coverage, for two parts at once.
COVERAGE_FACTOR = math.sqrt(-2 * math.log(1 - COVERAGE))
_STEP = 1e-3


class FittedLine(NamedTuple):
    """`spread` times its transpose is the covariance of the `parameters`.

    `noise` has the standard deviations of the detector, of the source as a part of the level, and
    of a position in wavelengths. Levels are in units of the frame's.
    """

    frame: Frame
    parameters: FloatArray
    spread: FloatArray
    noise: FloatArray
    highest_level: float
    slot_end_is_known: bool
    has_match: bool

    @property
    def best(self) -> Line:
        return Line(self.frame, self.parameters)

    def second_order(self, load: complex) -> float:
        """The probe's doubt times the source's, which a covariance leaves out: an error of ρ.

        A match's scan shows that ripple itself, so with one the error vanishes for a small load.
        With none, the source is so poorly known that its doubt can act through the whole of
        the probe's reflection that the short does show, which is half its susceptance.
        """
        probe = np.linalg.norm(self.spread[places("conductance", "susceptance")]) / 2
        source = np.linalg.norm(self.spread[places("source_real", "source_imag")]) / 2**0.5
        if self.has_match:
            return float(probe * source) * abs(load)
        return max(float(probe), abs(self.best["susceptance"].item()) / 2) * float(source)

    def without_zero(self) -> FittedLine:
        """For levels that already count from the detector's zero."""
        parameters = self.parameters.copy()
        parameters[NAMES.index("zero")] = 0
        return self._replace(parameters=parameters)

    def with_slot_end(self, rho_s: float) -> FittedLine:
        """With the doubt of a further slot end within this limit, beyond what the scans showed."""
        # The new doubt is independent of the rest, so it has directions of its own.
        further = rho_s / 2 * np.eye(len(NAMES))[places("end_real", "end_imag")]
        spread = np.asarray(np.linalg.qr(np.vstack([self.spread.T, further]), mode="r")).T
        return self._replace(spread=spread, slot_end_is_known=True)

    def shifted(self, deviations: FloatArray) -> Line:
        """The line, moved by so many standard deviations in each independent direction."""
        return Line(self.frame, self.parameters + deviations @ self.spread.T)

    def sensitivity(
        self, quantities: Callable[[Line], FloatArray]
    ) -> tuple[FloatArray, FloatArray]:
        """Their values, and a row for each of how it moves with each independent direction."""
        values = quantities(self.shifted(_STEP * np.eye(len(NAMES) + 1, len(NAMES))))
        return values[-1], (values[:-1] - values[-1]).T / _STEP

    def limits(self, quantities: Callable[[Line], FloatArray]) -> list[Range[float]]:
        values, slopes = self.sensitivity(quantities)
        margins = COVERAGE_FACTOR * np.linalg.norm(slopes, axis=1)
        return [
            Range(*each)
            for each in np.transpose([values, values - margins, values + margins]).tolist()
        ]

    def once_known(self, slopes: FloatArray, known: list[int]) -> FloatArray:
        """A sensitivity, as it would be if these parameters were known exactly."""
        basis = np.linalg.qr(self.spread[known].T)[0]
        return np.asarray(slopes - slopes @ basis @ basis.T)


def ellipse(centre: complex, covariance: FloatArray) -> ComplexArray:
    """The edge of the region that has `COVERAGE`."""
    variances, axes = np.linalg.eigh(covariance)
    angles = np.linspace(0, 2 * np.pi, 721)
    real, imaginary = axes * np.sqrt(np.maximum(variances, 0)) @ [np.cos(angles), np.sin(angles)]
    return np.asarray(centre + COVERAGE_FACTOR * (real + 1j * imaginary))


def surrounds_zero(edge: ComplexArray) -> bool:
    return bool(abs(np.angle(edge[1:] * edge[:-1].conj()).sum()) > np.pi)


def size_range(centre: complex, edge: ComplexArray) -> Range[float]:
    """Of a passive reflection."""
    low = 0.0 if surrounds_zero(edge) else float(abs(edge).min())
    value = min(abs(centre), 1.0)
    return Range(value, min(low, value), min(max(float(abs(edge).max()), value), 1.0))
