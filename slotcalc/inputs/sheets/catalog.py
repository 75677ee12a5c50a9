"""Where spec sheets are kept, and finding one by name."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from slotcalc.core.checks import InputError
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.sheets.sheet_file import read_sheet
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely, suggestion

LOCAL_FOLDER = Path("instruments")


def _config_folder() -> Path:
    if sys.platform == "win32":
        base = os.environ.get("APPDATA") or "~"
    elif sys.platform == "darwin":
        base = "~/Library/Application Support"
    else:
        base = os.environ.get("XDG_CONFIG_HOME") or "~/.config"
    return Path(os.path.expanduser(base), "slotcalc")


def _folders() -> list[Path]:
    package = Path(__file__).parents[2]
    # A wheel carries the sheets inside the package; a checkout keeps them beside it.
    in_wheel = package / "_sheets"
    shipped = in_wheel if in_wheel.is_dir() else package.parent / "instruments"
    listed = os.environ.get("SLOTCALC_PATH", "").split(os.pathsep)
    own = [Path(os.path.expanduser(folder)) for folder in listed if folder]
    config = _config_folder()
    return [LOCAL_FOLDER, *own, config / "instruments", config, shipped]


def _is_sheet_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def known_paths() -> list[Path]:
    """Every sheet that a name can reach. An earlier folder hides its namesakes in later ones."""
    found: list[Path] = []
    for folder in _folders():
        try:
            names = sorted(os.listdir(folder))
        except OSError:
            continue
        taken = {loosely(path.stem) for path in found}
        paths = [folder / name for name in names if _is_sheet_name(name) and name[0] != "."]
        found += [path for path in paths if loosely(path.stem) not in taken]
    return found


def find_sheet(name: str) -> Sheet:
    return read_sheet(find_path(name))


def find_path(name: str) -> Path:
    """Of the sheet with this name, or at this path."""
    if _is_sheet_name(name):
        return Path(name)
    paths = known_paths()
    matches = [path for path in paths if path.stem == name]
    matches = matches or [path for path in paths if loosely(path.stem) == loosely(name)]
    if len(matches) > 1:
        raise InputError(f"{quoted(name)} fits {' and '.join(map(str, matches))}; give the path")
    if matches or os.path.exists(name):
        return matches[0] if matches else Path(name)
    stems = [path.stem for path in paths]
    raise InputError(f"unknown instrument {quoted(name)}. {suggestion(name, stems)}")


def path_for_new(name: str) -> Path:
    """A path as it is; a name as a file in the first folder that is searched."""
    if _is_sheet_name(name):
        return Path(name)
    stem = "-".join("".join(c if c.isalnum() or c == "_" else " " for c in name.lower()).split())
    if not stem:
        raise InputError(f"{quoted(name)} cannot name a sheet; use letters or digits")
    return LOCAL_FOLDER / f"{stem}.toml"


def paths_for_editing(name: str) -> tuple[Path | None, Path]:
    """The sheet that the name has now, if any, and where its edited form goes.

    A shipped sheet is not edited in place: its copy goes where it hides the original.
    """
    new = path_for_new(name)
    if _is_sheet_name(name):
        return (new if os.path.lexists(new) else None), new
    if not any(loosely(path.stem) == loosely(name) for path in known_paths()):
        return None, new
    found = find_path(name)
    return found, LOCAL_FOLDER / found.name if found.parent == _folders()[-1] else found
