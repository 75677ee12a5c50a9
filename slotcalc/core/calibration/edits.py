"""Whether a calibration is still as it was fitted. An edited one would give another load.

A calibration has a checksum. One from release 0.2.0 has none, and is held against its own scans.
"""

from __future__ import annotations

from functools import lru_cache, partial

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import earlier, findings, weights
from slotcalc.core.calibration import stored as storage
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.sheet import StoredCalibration, StoredScan

# A model misses its own scans by about their noise. On rough real scans it reaches 1.3 times it.
_MOST_MISFIT = 1.5
# A wild point counts as one that lies so many standard deviations out.
_WILD = 4.0
# A standard deviation for a scan's drift, and for a short's loss and phase: wider than the fit's.
_LEEWAY = 0.02
# The fit refuses a match that shows over about 2.5 times its limit.
_MOST_OVER_LIMIT, _SLACK = 3.0, 0.005
# A figure is rounded up to three digits.
_ROUNDED_UP = 1.02


class _ByContent(str):
    """A calibration's text, which serves as its key in a cache."""

    stored: StoredCalibration


def unedited_line(stored: StoredCalibration) -> FittedLine:
    """Each row of a batch asks for this, so the last few answers are kept."""
    key = _ByContent(repr(stored))
    key.stored = stored
    return _unedited_line(key)


@lru_cache(16)
def _unedited_line(key: _ByContent) -> FittedLine:
    stored = key.stored
    fitted = storage.fitted_line(stored)
    if "checksum" in stored.model or storage.version_of(stored) > 1:
        is_intact = storage.is_sealed(stored)
    else:
        is_intact = _figures_agree(stored, fitted) and _scans_agree(stored, fitted)
    if not is_intact or stored.scale not in (None, fitted.frame.scale):
        raise InputError(
            "its calibration was changed after it was fitted, and would give wrong results; undo "
            "the change, or run 'slotcalc calibrate' on the sheet, with `refit`"
        )
    return (
        fitted if storage.version_of(stored) > 1 else earlier.with_todays_allowances(fitted, stored)
    )


def _figures_agree(stored: StoredCalibration, fitted: FittedLine) -> bool:
    """Whether the model agrees with the figures that were derived from it.

    No line amplifies. The wavelength has seven digits. A short alone leaves the slot end at 0.
    """
    if min(stored.model["loss"], stored.model["lead_loss"]) < 0:
        return False
    if abs(fitted.best.wavelength.item() / stored.wavelength - 1) > 1e-6:
        return False
    if stored.figures.get("rho_s", 0) > _ROUNDED_UP * findings.slot_end(fitted).high:
        return False
    if not stored.scans or any(scan.kind != "short" for scan in stored.scans):
        return True
    is_as_stated = stored.figures.get("rho_s") == stored.stated.get("rho_s")
    return is_as_stated and abs(fitted.best.slot_end.item()) < 1e-3


def _scans_agree(stored: StoredCalibration, fitted: FittedLine) -> bool:
    with np.errstate(all="ignore"):
        return all(_fits(scan, number == 0, fitted) for number, scan in enumerate(stored.scans))


def _fits(scan: StoredScan, is_first: bool, fitted: FittedLine) -> bool:
    """Whether the line gives this scan for a load like its standard, at some drive and drift."""
    if (points := storage.scan_of(scan)) is None:
        return True
    line, positions, levels = fitted.best, points.positions, points.levels / fitted.frame.level
    labelled = np.exp(-4j * np.pi * scan.offset / line.wavelength.item())
    # The first short marks the plane, so its phase has no leeway.
    turn, is_match = 0 if is_first else 1j, scan.kind == "match"

    def level_at(own: FloatArray, places: FloatArray) -> FloatArray:
        drive, drift, size, angle = np.split(own, 4, axis=-1)
        load = size + 1j * angle if is_match else -labelled * np.exp(-abs(size) + turn * angle)
        in_slot = line.in_slot(np.asarray(load))
        return line.level(line.voltage(in_slot, drive + drift * line.along(places), places))

    def misfit(own: FloatArray) -> FloatArray:
        missed = (level_at(own, positions) - levels) / noise
        return np.concatenate([missed, own[..., 1:] / _LEEWAY], axis=-1)

    own = np.zeros(4)
    for _ in range(weights.ROUNDS):
        shapes = weights.blurred_levels(partial(level_at, own), positions, fitted.frame.wavelength)[
            2
        ]
        noise = np.hypot(np.sqrt(np.square(fitted.noise) @ shapes), assumed.MODEL_ERROR)
        own = least_squares.minimise(misfit, own)
    if is_match and np.hypot(*own[2:]) > _MOST_OVER_LIMIT * scan.rho + _SLACK:
        return False
    rms = np.sqrt(np.mean(np.minimum(abs(misfit(own)[: levels.size]), _WILD) ** 2))
    # The RMS of n points has a relative standard deviation of 1/√(2n).
    return bool(rms < _MOST_MISFIT * (1 + 3 / np.sqrt(2 * levels.size)))
