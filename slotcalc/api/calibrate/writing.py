"""Adding a calibration to a sheet's file, which another run may be changing at the same time."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import as_typed
from slotcalc.core.results.calibration import Calibration
from slotcalc.core.sheet import Sheet, StoredCalibration
from slotcalc.inputs.sheets import destination
from slotcalc.inputs.sheets.sheet_file import read_sheet
from slotcalc.saving import locked, replacing

# Two calibrations whose wavelengths are this close are of one frequency.
_REPLACES_WITHIN = 0.003


class SheetFile(NamedTuple):
    """What a name stands for now. `source` is None for a new sheet, and `path` is where it goes."""

    sheet: Sheet
    source: Path | None
    path: Path

    @classmethod
    def named(cls, name: str) -> SheetFile:
        source, path = destination.paths_for_editing(name)
        sheet = read_sheet(str(source)) if source else Sheet(path.stem, path.stem, path=str(path))
        if sheet.notes:
            raise InputError(
                f"{as_typed(source)} is not UTF-8, so editing could spoil it; "
                "save it as UTF-8 first"
            )
        return cls(sheet, source, path)


def _place_of_earlier(result: Calibration, sheet: Sheet) -> int | None:
    """Of the sheet's calibration at the same wavelength, if it has one."""
    wavelength = result.guide_wavelength_range_m
    close = _REPLACES_WITHIN * wavelength.value + wavelength.high - wavelength.low
    gaps = [abs(each.wavelength - wavelength.value) for each in sheet.calibrations]
    return gaps.index(min(gaps)) if gaps and min(gaps) < close else None


def write(
    result: Calibration,
    name: str,
    path: Path,
    force: bool,
    refitted: StoredCalibration | None = None,
) -> None:
    """The sheet is read again here, since it may have changed during the fit."""
    from slotcalc.inputs.sheets.sheet_edit import with_calibration

    path.parent.mkdir(parents=True, exist_ok=True)
    with locked(path):
        old, source, _ = SheetFile.named(name)
        replaced = _place_of_earlier(result, old)
        if refitted:
            if refitted not in old.calibrations:
                raise InputError(f"{as_typed(path)} was changed during the fit; run this again")
            replaced = old.calibrations.index(refitted)
        elif replaced is not None and not force:
            millimetres = old.calibrations[replaced].wavelength * 1e3
            raise InputError(
                f"{as_typed(path)} has a calibration at {millimetres:.4g} mm already; "
                "give `force` to replace it, or `refit` to add to it"
            )
        with error_context(as_typed(path)):
            content = with_calibration(old, source, result, replaced)
        with replacing(path) as stream:
            stream.write(content)
