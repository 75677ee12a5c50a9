"""A fitted line as the plain numbers that a sheet keeps, and back."""

from __future__ import annotations

import zlib

import numpy as np

from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import EXPONENTS, NAMES, RIPPLES, Frame, places
from slotcalc.core.calibration.priors import HELD
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.calibration.weights import MOST_POINTS
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.readings.observations import Scan
from slotcalc.core.sheet import StoredCalibration, StoredScan

# Version 1 lacks the last parameters, and knew nothing of scans that lie off (`earlier.py`).
MODEL_VERSION = 2
_NOISES = ("detector_noise", "source_noise", "position_noise")
# A person may add keys of their own to these two tables.
STATED_KEYS = (*Stated._fields, "frequency", "broad_wall", "velocity_factor")
_OF_THE_SCANS = ("offset", "measured_offset", "independent_points")
_MODEL_KEYS = (*Frame._fields, "highest_level", *_NOISES, *_OF_THE_SCANS, "can_correct", *NAMES)


def model_numbers(fitted: FittedLine, can_correct: bool) -> dict[str, float]:
    return {
        "version": MODEL_VERSION,
        "can_correct": int(can_correct),
        **fitted.frame._asdict(),
        "highest_level": fitted.highest_level,
        **dict(zip(_NOISES, fitted.noise.tolist(), strict=True)),
        **{key: getattr(fitted, key) for key in _OF_THE_SCANS},
        # Only a forecast uses these, so the checksum leaves them out, and a sheet may lack them.
        "usual_drive": round(fitted.usual_drive, 4),
        "usual_stops": fitted.usual_stops,
        "match_at_other_power": int(fitted.match_at_other_power),
        **dict(zip(NAMES, fitted.parameters.tolist(), strict=True)),
    }


def spread_text(fitted: FittedLine) -> str:
    """The lower triangle, a row a line, and then a line for each column of `by_offsets`."""
    triangle = (row[: at + 1] for at, row in enumerate(fitted.spread.tolist()))
    rows = (*triangle, *fitted.by_offsets.T.tolist())
    return "".join(" ".join(f"{value:.6g}" for value in row) + "\n" for row in rows)


def as_written(stored: StoredCalibration) -> StoredCalibration:
    """Rounded to the digits that a sheet shows, which are far more than the fit can tell."""
    model = stored.model
    return stored._replace(
        wavelength=float(f"{stored.wavelength:.7g}"),
        frequency=stored.frequency and float(f"{stored.frequency:.7g}"),
        model={k: float(f"{model[k]:.10g}") if k in _MODEL_KEYS else model[k] for k in model},
    )


def checksum(stored: StoredCalibration) -> int:
    """CRC-32 of the numbers that a correction rests on, however the sheet spells them."""
    written = as_written(stored)
    numbers = [
        written.wavelength,
        written.frequency,
        *map(written.figures.get, FIGURES),
        *map(written.stated.get, STATED_KEYS),
        *map(written.model.get, _MODEL_KEYS),
        *map(float, written.spread.split()),
    ]
    return zlib.crc32(" ".join("" if n is None else f"{n + 0.0:.12g}" for n in numbers).encode())


def sealed(stored: StoredCalibration) -> StoredCalibration:
    return stored._replace(model={**stored.model, "checksum": checksum(stored)})


def is_sealed(stored: StoredCalibration) -> bool:
    """Whether it has a checksum, and agrees with it."""
    try:
        return stored.model.get("checksum") == checksum(stored)
    except ValueError:
        return False


def version_of(stored: StoredCalibration) -> float:
    return stored.model.get("version", 1)


def stated_of(stored: StoredCalibration) -> Stated:
    return Stated(*map(stored.stated.get, Stated._fields))


def scan_of(stored: StoredScan) -> Scan | None:
    """None if its points cannot be read."""
    try:
        points = np.array([line.split() for line in stored.points.strip().splitlines()], float)
    except ValueError:
        return None
    return Scan(*points.T) if points.shape[1:] == (2,) and np.isfinite(points).all() else None


def fitted_line(stored: StoredCalibration) -> FittedLine:
    if version_of(stored) not in (1, MODEL_VERSION):
        raise InputError(
            "its calibration is from a newer release; upgrade slotcalc, or calibrate again"
        )
    try:
        fitted = _read(stored)
    except (KeyError, ValueError):
        fitted = None
    if fitted is None or not _is_plausible(fitted, stored):
        raise InputError(
            "its calibration is damaged; run 'slotcalc calibrate' on the sheet with `refit`, "
            "or give `correct=False`"
        )
    return fitted


def _read(stored: StoredCalibration) -> FittedLine:
    numbers, count, rows = stored.model, len(NAMES), len(NAMES)
    if version_of(stored) == 1:
        numbers = {**dict.fromkeys((*_OF_THE_SCANS, *RIPPLES), 0.0), **numbers}
        rows -= len(RIPPLES)
    in_triangle = rows * (rows + 1) // 2
    triangle, further = np.split(np.array(stored.spread.split(), float), [in_triangle])
    spread = HELD * np.eye(count)
    spread[np.tril_indices(rows)] = triangle.reshape(in_triangle)
    return FittedLine(
        frame=Frame(*(numbers[name] for name in Frame._fields)),
        parameters=np.array([numbers[name] for name in NAMES], float),
        spread=spread,
        by_offsets=further.reshape(-1, count).T,
        offset=numbers["offset"],
        measured_offset=numbers["measured_offset"],
        noise=np.array([numbers[name] for name in _NOISES], float),
        independent_points=numbers["independent_points"],
        highest_level=numbers["highest_level"],
        slot_end_is_known="rho_s" in stored.figures,
        standards=tuple(each.kind for each in stored.scans),
        usual_drive=numbers.get("usual_drive", 0.0),
        usual_stops=int(np.clip(numbers.get("usual_stops", 0), 0, MOST_POINTS)),
    )


def _is_plausible(fitted: FittedLine, stored: StoredCalibration) -> bool:
    """Each bound lies far beyond what a fit gives. They keep the arithmetic finite."""
    frame = fitted.frame
    sizes = np.concatenate([fitted.parameters, fitted.directions.ravel(), fitted.noise])
    return bool(
        (abs(sizes) < 1e4).all()
        and (np.diag(fitted.spread) > 0).all()
        and abs(frame.wavelength / stored.wavelength - 1) < 0.3
        and abs(frame.direction) == 1
        and abs(fitted.usual_drive) < 20
        and frame.half_travel > frame.wavelength / 8
        and 1e-100 < abs(frame.level) < 1e100
        and fitted.parameters[places(*EXPONENTS)].min() > 0.3
    )
