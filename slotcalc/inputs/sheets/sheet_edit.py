"""Putting a calibration into a sheet, through tomlkit, with the rest of the sheet left as it is."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from pathlib import Path

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Item

from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.readings.noted import Scan
from slotcalc.core.readings.scan_fit import thinned
from slotcalc.core.results.calibration import Calibration, StandardScan
from slotcalc.core.sheet import Sheet, StoredCalibration, worst_of
from slotcalc.inputs.files.text import read_small_file
from slotcalc.inputs.sheets.sheet_file import FORMAT_VERSION, MAX_MEGABYTES, parse_sheet
from slotcalc.inputs.values.suggest import loosely

MOST_POINTS_KEPT = 400
_NEW_SHEET = "# A slotcalc spec sheet. Each of the four figures is an upper limit.\n"


def _scan_text(standard: StandardScan) -> str:
    scan = thinned(Scan(standard.fit.positions, standard.fit.levels), MOST_POINTS_KEPT)
    facts = {
        "kind": standard.kind,
        "file": standard.file,
        "offset_m": standard.offset_m,
        "rho": standard.rho,
    }
    facts = {
        key: ascii(value)[1:-1] if isinstance(value, str) and not value.isprintable() else value
        for key, value in facts.items()
        if value is not None
    }
    points = "".join(f"{place:.8g} {level:.7g}\n" for place, level in zip(*scan, strict=True))
    return (
        f"\n[[calibration.scan]]\n{tomlkit.dumps(facts)}"
        f"# Position in metres, and level.\npoints = '''\n{points}'''\n"
    )


def _calibration_text(result: Calibration) -> str:
    stored = result.stored
    head = {
        "date": datetime.date.today(),
        "guide_wavelength_m": float(f"{stored.wavelength:.7g}"),
        **({"frequency_hz": float(f"{stored.frequency:.7g}")} if stored.frequency else {}),
        "scale": "toward-load" if stored.model["direction"] > 0 else "toward-source",
        **stored.figures,
    }
    numbers = {
        key: value if key == "version" else float(f"{value:.10g}")
        for key, value in stored.model.items()
    }
    return (
        f"[[calibration]]\n{tomlkit.dumps(head)}"
        f"\n[calibration.stated]\n{tomlkit.dumps(stored.stated)}"
        f"\n[calibration.model]\n{tomlkit.dumps(numbers)}spread = '''\n{stored.spread}'''\n"
        + "".join(map(_scan_text, result.scans))
    )


def _key(document: tomlkit.TOMLDocument, name: str) -> str:
    """As the sheet spells it."""
    return next((key for key in document if loosely(key) == loosely(name)), name)


def _set_figures(
    document: tomlkit.TOMLDocument, old: Sheet, kept: Sequence[StoredCalibration]
) -> None:
    """Each is the worst of the calibrations. One that a person wrote stays as a comment."""
    before, after = worst_of(old.calibrations), worst_of(kept)
    for name in FIGURES:
        key = _key(document, name)
        is_own = key in document and old.figures[name] != before.get(name)
        if name not in after:
            if key in document and not is_own:
                del document[key]
        elif after[name] != old.figures.get(name):
            written, value = document.item(key) if is_own else None, tomlkit.item(after[name])
            document[key] = value
            if isinstance(written, Item):
                remark = f"before calibration: {written.as_string()} {written.trivia.comment}"
                value.comment(" ".join(remark.split()))


def _with_comments_of(old: str, new: str) -> str:
    """A comment below a calibration belongs to it, as tomlkit sees things, and would go with it."""
    present = set(map(str.strip, new.splitlines()))
    lost = [
        text
        for text in map(str.strip, old.splitlines())
        if text.startswith("#") and text not in present
    ]
    return new + "".join(f"{text}\n" for text in dict.fromkeys(lost))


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
        if replaced is not None and tables is not None:
            del tables[replaced]
        if tables is not None and not kept:
            del document[key]
        document[_key(document, "version")] = FORMAT_VERSION
        _set_figures(document, old, [*kept, result.stored])
    except TOMLKitError as problem:
        raise InputError(f"it can be read, but not edited without loss: {problem}") from None
    edited = _with_comments_of(
        text, f"{document.as_string().rstrip()}\n\n{_calibration_text(result)}"
    )
    if source and b"\r\n" in source.read_bytes():
        edited = edited.replace("\n", "\r\n")
    if len(edited.encode()) > MAX_MEGABYTES * 1e6:
        raise InputError(
            f"one more calibration would take it over {MAX_MEGABYTES} MB; start another sheet"
        )
    new = parse_sheet(edited, old.path or Path(old.id))
    if (new.bands, new.maker, new.citation, new.calibrations[:-1]) != (
        old.bands,
        old.maker,
        old.citation,
        tuple(kept),
    ):
        raise InputError("it can be read, but not edited without loss; start another sheet")
    return edited.encode()
