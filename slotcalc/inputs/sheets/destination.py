"""Where a new or an edited spec sheet is written."""

from __future__ import annotations

import os
from pathlib import Path

from slotcalc.core.checks import InputError
from slotcalc.inputs.sheets.catalog import (
    LOCAL_FOLDER,
    find_path,
    folders,
    is_sheet_name,
    known_paths,
)
from slotcalc.inputs.sheets.sheet_file import stem_of
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely


def path_for_new(name: str) -> Path:
    """A path as it is; a name as a file in the first folder that is searched."""
    if is_sheet_name(name):
        return Path(name)
    stem = "-".join("".join(c if c.isalnum() or c == "_" else " " for c in name.lower()).split())
    if not stem:
        raise InputError(f"{quoted(name)} cannot name a sheet; use letters or digits")
    return Path(LOCAL_FOLDER, f"{stem}.toml")


def paths_for_editing(name: str) -> tuple[Path | None, Path]:
    """The sheet that the name has now, if any, and where its edited form goes.

    A shipped sheet is not edited in place: its copy goes where it hides the original.
    """
    new = path_for_new(name)
    if is_sheet_name(name):
        return (new if os.path.lexists(new) else None), new
    if not any(loosely(stem_of(path)) == loosely(name) for path in known_paths()):
        return None, new
    found = Path(find_path(name))
    return found, Path(LOCAL_FOLDER, found.name) if found.parent == Path(folders()[-1]) else found
