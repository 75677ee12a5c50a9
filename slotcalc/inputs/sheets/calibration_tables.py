"""The `[[calibration]]` tables of a sheet. Their long parts stay text until they are needed."""

from __future__ import annotations

from collections.abc import Mapping

from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.instrument import FIGURES
from slotcalc.core.sheet import StoredCalibration, StoredScan
from slotcalc.inputs.values.numbers import parse_number
from slotcalc.inputs.values.quantities import FIGURE_SIZES


def read_calibrations(tables: object) -> tuple[StoredCalibration, ...]:
    if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
        raise InputError("calibration: start each one with [[calibration]]")
    found = []
    for number, table in enumerate(tables, 1):
        with error_context(f"calibration {number}"):
            found.append(_calibration(table))
    return tuple(found)


def _number(key: str, value: object) -> float:
    """As elsewhere on a sheet, a number may stand in quotes."""
    with error_context(key):
        return parse_number(value) if isinstance(value, str) else finite("it", value)


def _calibration(table: Mapping[str, object]) -> StoredCalibration:
    model, stated = table.get("model"), table.get("stated", {})
    if (
        not isinstance(model, dict)
        or not isinstance(stated, dict)
        or not isinstance(model.get("spread"), str)
    ):
        raise InputError("its model is missing or damaged; remove it, and calibrate again")
    wavelength = _number("guide_wavelength_m", table.get("guide_wavelength_m"))
    if wavelength <= 0:
        raise InputError("guide_wavelength_m must be above 0")
    figures = {}
    for key in filter(table.__contains__, FIGURES):
        with error_context(key):
            figures[key] = FIGURE_SIZES[key](str(table[key]))
    return StoredCalibration(
        wavelength=wavelength,
        frequency=_number("frequency_hz", table["frequency_hz"])
        if "frequency_hz" in table
        else None,
        figures=figures,
        stated={key: _number(key, value) for key, value in stated.items()},
        model={key: _number(key, value) for key, value in model.items() if key != "spread"},
        spread=model["spread"],
        scale=str(table["scale"]) if "scale" in table else None,
        scans=_scans(table.get("scan")),
    )


def _scans(tables: object) -> tuple[StoredScan, ...]:
    return tuple(map(_scan, tables)) if isinstance(tables, list) else ()


def _scan(table: object) -> StoredScan:
    """A correction needs no scan, so one that cannot be read is no fault. It has no points."""
    if not isinstance(table, dict):
        return StoredScan("")
    kind, file = str(table.get("kind")), str(table["file"]) if "file" in table else None
    try:
        offset, rho = (_number(key, table.get(key, 0)) for key in ("offset_m", "rho"))
    except InputError:
        return StoredScan(kind)
    return StoredScan(kind, offset, rho, str(table.get("points")), file)
