"""Which spec sheets are there?"""

from __future__ import annotations

import os
from pathlib import Path

from slotcalc.api.settings.line import Override, line_of, sheet_of
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import as_typed
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.sheets import catalog, destination
from slotcalc.inputs.sheets.sheet_file import TEMPLATE, read_sheet, stem_of


def load_instrument(
    name: str | os.PathLike[str], *, frequency: float | None = None, **figures: Override
) -> Instrument:
    """The line on a spec sheet.

    name: the sheet's name or path.
    frequency: in hertz. It picks the band; with none, each figure is the worst of the bands.
    figures: `delta_tau`, `delta_c`, `rho_p`, `rho_s` or `slot_ends`, to override the sheet. Each is
        a fraction, or text such as "2%", "0.1dB" or "1.02:1".

    >>> load_instrument("SWM 16/2").rho_s
    0.002
    """
    return line_of(name, figures, frequency).instrument()


def sheet_names() -> list[str]:
    return list(map(stem_of, catalog.known_paths()))


def path_of_sheet(name: str) -> str | None:
    try:
        return catalog.find_path(name)
    except InputError:
        return None


def show_sheet(name: str) -> Sheet:
    return sheet_of(name)


def list_sheets() -> list[Sheet]:
    """Every sheet that a name can reach. One that cannot be read has a `problem`."""
    sheets = []
    for path in catalog.known_paths():
        try:
            sheets.append(read_sheet(path))
        except InputError as problem:
            sheets.append(Sheet(stem_of(path), stem_of(path), path=path, problem=str(problem)))
    return sheets


def new_sheet(name: str) -> Path:
    """Write a template, and return its path. An existing file is never overwritten."""
    path = destination.path_for_new(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        file = path.open("x", encoding="utf-8")
    except FileExistsError:
        raise InputError(
            f"{as_typed(path)} exists already; edit it, or choose another name"
        ) from None
    try:
        with file:
            file.write(TEMPLATE)
    except OSError:
        path.unlink()
        raise
    return path
