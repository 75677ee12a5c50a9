"""A measurement, read back from the JSON that any release of `slotcalc measure` wrote."""

from __future__ import annotations

import io
import json
from collections.abc import Mapping
from typing import BinaryIO

from slotcalc.core.checks import InputError, finite
from slotcalc.core.conversions import Range
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.files.text import WORKBOOK_MARKS, read_lines

# A document has a few kilobytes, and under 0.2 MB with the longest lists of minima.
MAX_MEGABYTES = 1
_FROM_AN_EARLIER_RELEASE = WarningNote(
    "An earlier release of slotcalc measured this load, and its limits may be too narrow. "
    "Measure it again from the same readings."
)
# The largest size of each range. Wavelengths are in metres, and frequencies in hertz.
_LARGEST = {"rho": 1, "phase_deg": 1e4, "guide_wavelength_range_m": 1e5, "frequency_range_hz": 1e15}


def read_measurement(stream: BinaryIO) -> Measurement | None:
    """None if the file is no JSON document, and may be a scan."""
    limit = MAX_MEGABYTES * 1_000_000
    content = stream.read(limit + 1)
    if content.startswith(WORKBOOK_MARKS):
        return None
    # Half a character at the limit must not hide that this is a long scan.
    start = content[:limit].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not start:
        raise InputError("it is empty; if it comes from 'slotcalc measure', that may have failed")
    if not start.startswith(b"{"):
        return None
    if len(content) > limit:
        raise InputError(f"a measurement's JSON is at most {MAX_MEGABYTES} MB")
    text = "\n".join(line for lines in read_lines(io.BytesIO(content), limit) for line in lines)
    try:
        document, end = json.JSONDecoder().raw_decode(text.strip())
    except (ValueError, RecursionError):
        raise InputError("this JSON is damaged or cut short; write it again") from None
    if text.strip()[end:]:
        if "notes" not in document:
            return None
        raise InputError("it has more than one measurement; give one")
    return measurement_of(document)


def measurement_of(document: Mapping[str, object]) -> Measurement:
    """With the fields that say where the load lies, and in which line."""
    if "rho_l" in document or not {"model", "notes", "budget"} <= document.keys():
        raise InputError("this is not the whole JSON of 'slotcalc measure'")
    readings = document.get("readings")
    readings = readings if isinstance(readings, Mapping) else {}
    wavelength = _positive("guide_wavelength_m", document.get("guide_wavelength_m"))
    frequency = document.get("frequency_hz") or readings.get("frequency")
    is_corrected = document.get("corrected") is True and document.get("reflection") is not None
    return Measurement(
        instrument=None,
        rho_g=0.0,
        rho=_range(document, "rho"),
        phase_deg=_range(document, "phase_deg"),
        z0_ohm=_positive("z0_ohm", document.get("z0_ohm")),
        guide_wavelength_m=wavelength,
        guide_wavelength_range_m=_range(document, "guide_wavelength_range_m")
        or (Range(wavelength, wavelength, wavelength) if wavelength else None),
        frequency_hz=_positive("frequency_hz", frequency),
        frequency_range_hz=_range(document, "frequency_range_hz"),
        load_minima_m=_positions(document, "load_minima_m"),
        short_minima_m=_positions(document, "short_minima_m"),
        in_waveguide=document.get("in_waveguide") is True,
        corrected=document.get("corrected") is True,
        reflection=complex(*_pair("reflection", document["reflection"])) if is_corrected else None,
        covariance=_covariance(document.get("covariance")) if is_corrected else None,
        coverage=_coverage(document.get("coverage")) if is_corrected else None,
        readings=readings,
        notes=_notes(document),
    )


def _damaged(key: str) -> InputError:
    return InputError(f"its key {key!r} has an impossible value; write the measurement again")


def _number(key: str, value: object, low: float, high: float) -> float:
    try:
        number = finite(key, value)
    except InputError:
        raise _damaged(key) from None
    if not low <= number <= high:
        raise _damaged(key)
    return number


def _positive(key: str, value: object) -> float | None:
    return None if value is None else _number(key, value, 1e-9, 1e15)


def _coverage(value: object) -> float:
    return _number("coverage", value, 0.5, 0.999999)


def _range(document: Mapping[str, object], key: str) -> Range[float] | None:
    if (span := document.get(key)) is None:
        return None
    if not isinstance(span, Mapping):
        raise _damaged(key)
    largest = _LARGEST[key]
    least = {"rho": 0, "phase_deg": -largest}.get(key, 1e-9)
    value, low, high = (_number(key, span.get(end), least, largest) for end in Range.__match_args__)
    # A limit may miss its own value by a rounding.
    if max(low - value, value - high) > 1e-9 * max(abs(value), 1):
        raise _damaged(key)
    return Range(value, min(low, value), max(high, value))


def _positions(document: Mapping[str, object], key: str) -> tuple[float, ...] | None:
    if (positions := document.get(key)) is None:
        return None
    if not isinstance(positions, list | tuple):
        raise _damaged(key)
    return tuple(_number(key, each, -1e6, 1e6) for each in positions)


def _pair(key: str, value: object) -> tuple[float, float]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise _damaged(key)
    first, second = (_number(key, each, -1e6, 1e6) for each in value)
    return first, second


def _covariance(value: object) -> tuple[tuple[float, float], tuple[float, float]]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise _damaged("covariance")
    first, second = (_pair("covariance", row) for row in value)
    if min(first[0], second[1]) < 0:
        raise _damaged("covariance")
    return first, second


def _texts(document: Mapping[str, object], key: str) -> list[str]:
    texts = document[key]
    if not isinstance(texts, list | tuple) or not all(isinstance(each, str) for each in texts):
        raise _damaged(key)
    return list(texts)


def _notes(document: Mapping[str, object]) -> tuple[str, ...]:
    """Releases up to 0.2.0 did not set warnings apart, so any of their notes may be one."""
    notes = _texts(document, "notes")
    if "warnings" not in document:
        return (_FROM_AN_EARLIER_RELEASE, *map(WarningNote, notes))
    warnings = _texts(document, "warnings")
    return (*map(WarningNote, warnings), *(note for note in notes if note not in warnings))
