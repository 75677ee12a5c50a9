"""A fitted line as the plain numbers that a sheet keeps, and back."""

from __future__ import annotations

import zlib

import numpy as np

from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import EXPONENTS, NAMES, Frame, places
from slotcalc.core.calibration.priors import Stated
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.sheet import StoredCalibration

MODEL_VERSION = 1
_NOISES = ("detector_noise", "source_noise", "position_noise")
# A person may add keys of their own to these two tables.
STATED_KEYS = (*Stated._fields, "frequency", "broad_wall", "velocity_factor")
_MODEL_KEYS = (*Frame._fields, "highest_level", *_NOISES, *NAMES)


def model_numbers(fitted: FittedLine) -> dict[str, float]:
    return {
        "version": MODEL_VERSION,
        **fitted.frame._asdict(),
        "highest_level": fitted.highest_level,
        **dict(zip(_NOISES, fitted.noise.tolist(), strict=True)),
        **dict(zip(NAMES, fitted.parameters.tolist(), strict=True)),
    }


def spread_text(fitted: FittedLine) -> str:
    """The lower triangle, a row a line."""
    rows = (row[: at + 1] for at, row in enumerate(fitted.spread.tolist()))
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


def fitted_line(stored: StoredCalibration) -> FittedLine:
    numbers = stored.model
    if numbers.get("version", MODEL_VERSION) != MODEL_VERSION:
        raise InputError(
            "its calibration is from a newer release; upgrade slotcalc, or calibrate again"
        )
    spread = np.zeros((len(NAMES), len(NAMES)))
    try:
        spread[np.tril_indices(len(NAMES))] = np.array(stored.spread.split(), float).reshape(
            len(NAMES) * (len(NAMES) + 1) // 2
        )
        fitted = FittedLine(
            frame=Frame(*(numbers[name] for name in Frame._fields)),
            parameters=np.array([numbers[name] for name in NAMES], float),
            spread=spread,
            noise=np.array([numbers[name] for name in _NOISES], float),
            highest_level=numbers["highest_level"],
            slot_end_is_known="rho_s" in stored.figures,
            has_match=any(each.kind == "match" for each in stored.scans),
        )
    except (KeyError, ValueError):
        fitted = None
    if fitted is None or not _is_plausible(fitted, stored):
        raise InputError("its calibration is damaged; calibrate again, or give `correct=False`")
    return fitted


def _is_plausible(fitted: FittedLine, stored: StoredCalibration) -> bool:
    frame, sizes = (
        fitted.frame,
        np.concatenate([fitted.parameters, fitted.spread.ravel(), fitted.noise]),
    )
    return bool(
        (abs(sizes) < 1e4).all()
        and (np.diag(fitted.spread) > 0).all()
        and abs(frame.wavelength / stored.wavelength - 1) < 0.3
        and abs(frame.direction) == 1
        and frame.half_travel > frame.wavelength / 8
        and 1e-100 < abs(frame.level) < 1e100
        and fitted.parameters[places(*EXPONENTS)].min() > 0.3
    )
