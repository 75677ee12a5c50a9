"""Putting a calibration into a sheet, through tomlkit, with the rest of the sheet left as it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Item

from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.results.calibration import Calibration
from slotcalc.core.sheet import Sheet, StoredCalibration, worst_of
from slotcalc.core.stated_figures import at_the_top
from slotcalc.inputs.files.text import read_small_file
from slotcalc.inputs.sheets.calibration_text import calibration_text, overwrite
from slotcalc.inputs.sheets.sheet_file import FORMAT_VERSION, MAX_MEGABYTES, parse_sheet
from slotcalc.inputs.values.suggest import loosely

_NEW_SHEET = "# A slotcalc spec sheet. Each of the four figures is an upper limit.\n"


def _key(document: tomlkit.TOMLDocument, name: str) -> str:
    """As the sheet spells it."""
    return next((key for key in document if loosely(key) == loosely(name)), name)


def _all_were_told(calibrations: Sequence[StoredCalibration], rho_s: float) -> bool:
    """Of this slot end. The last is the new one, for which an argument may have overridden it."""
    return all(each.stated.get("rho_s", 0) >= rho_s for each in calibrations[:-1])


def _set_figures(
    document: tomlkit.TOMLDocument, old: Sheet, kept: Sequence[StoredCalibration]
) -> list[str]:
    """Each is the worst of the calibrations. One that a person wrote stays as a comment.

    Returns the comments of those that had to go.
    """
    after, orphans = worst_of(kept), []
    for name in FIGURES:
        key = _key(document, name)
        own = at_the_top(old, name)
        is_own = own is not None
        if name not in after:
            if key in document and not is_own:
                if isinstance(item := document.item(key), Item) and item.trivia.comment:
                    orphans.append(item.trivia.comment)
                del document[key]
        elif name == "rho_s" and own and own > after[name] and not _all_were_told(kept, own):
            # It goes on widening the corrections of those that were made before it was written.
            continue
        elif after[name] != old.figures.get(name):
            written, value = document.item(key) if is_own else None, tomlkit.item(after[name])
            document[key] = value
            if isinstance(written, Item):
                remark = f"before calibration: {written.as_string()} {written.trivia.comment}"
                value.comment(" ".join(remark.split()))
    return orphans


def with_calibration(
    old: Sheet, source: Path | None, result: Calibration, replaced: int | None
) -> bytes:
    """The sheet at `source`, or a new one. `replaced` is the place of the calibration that goes."""
    text = read_small_file(source, MAX_MEGABYTES).replace("\xa0", " ") if source else _NEW_SHEET
    kept = [each for at, each in enumerate(old.calibrations) if at != replaced]
    try:
        document = tomlkit.parse(text)
        tables = document.get(key := _key(document, "calibration"))
        if tables is not None and (not isinstance(tables, AoT) or key != "calibration"):
            raise InputError("write each calibration as [[calibration]], so that one can be added")
        orphans = []
        if replaced is not None and tables is not None:
            orphans = overwrite(tables[replaced], result)
        document[_key(document, "version")] = FORMAT_VERSION
        orphans += _set_figures(document, old, [*kept, result.stored])
    except TOMLKitError as problem:
        raise InputError(
            f"it can be read, but an edit would lose some of its text: {problem}"
        ) from None
    edited = "".join(f"{line}\n" for line in (document.as_string().rstrip(), *orphans))
    if replaced is None:
        edited += f"\n{calibration_text(result)}"
    if source and b"\r\n" in source.read_bytes():
        edited = edited.replace("\n", "\r\n")
    if len(edited.encode()) > MAX_MEGABYTES * 1e6:
        raise InputError(
            f"one more calibration would take it over {MAX_MEGABYTES} MB; start another sheet"
        )
    new = parse_sheet(edited, old.path or old.id)
    others = list(new.calibrations)
    del others[-1 if replaced is None else replaced]
    if replace(new, figures=old.figures, calibrations=tuple(others)) != replace(
        old, calibrations=tuple(kept)
    ):
        raise InputError(
            "it can be read, but an edit would lose some of its text; start another sheet"
        )
    return edited.encode()
