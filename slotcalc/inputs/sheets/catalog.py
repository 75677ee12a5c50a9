"""Where spec sheets are kept, and finding one by name.

Paths are plain text here, because pathlib is slow to load and `error` must start quickly.
"""

from __future__ import annotations

import os
import sys

from slotcalc.core.checks import InputError
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.sheets.sheet_file import read_sheet, stem_of
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely, suggestion

LOCAL_FOLDER = "instruments"


def _config_folder() -> str:
    if sys.platform == "win32":
        base = os.environ.get("APPDATA") or "~"
    elif sys.platform == "darwin":
        base = "~/Library/Application Support"
    else:
        base = os.environ.get("XDG_CONFIG_HOME") or "~/.config"
    return os.path.join(os.path.expanduser(base), "slotcalc")


def folders() -> list[str]:
    package = os.path.normpath(os.path.join(__file__, os.pardir, os.pardir, os.pardir))
    # A wheel carries the sheets inside the package; a checkout keeps them beside it.
    in_wheel = os.path.join(package, "_sheets")
    beside = os.path.join(os.path.dirname(package), "instruments")
    shipped = in_wheel if os.path.isdir(in_wheel) else beside
    listed = os.environ.get("SLOTCALC_PATH", "").split(os.pathsep)
    own = [os.path.expanduser(folder) for folder in listed if folder]
    config = _config_folder()
    return [LOCAL_FOLDER, *own, os.path.join(config, "instruments"), config, shipped]


def is_sheet_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def known_paths() -> list[str]:
    """Every sheet that a name can reach. An earlier folder hides its namesakes in later ones."""
    found: list[str] = []
    for folder in folders():
        try:
            names = sorted(os.listdir(folder))
        except OSError:
            continue
        taken = {loosely(stem_of(path)) for path in found}
        names = [name for name in names if is_sheet_name(name) and name[0] != "."]
        found += [os.path.join(folder, n) for n in names if loosely(stem_of(n)) not in taken]
    return found


def find_sheet(name: str) -> Sheet:
    return read_sheet(find_path(name))


def find_path(name: str) -> str:
    """Of the sheet with this name, or at this path."""
    if is_sheet_name(name):
        return name
    paths = known_paths()
    matches = [path for path in paths if stem_of(path) == name]
    matches = matches or [path for path in paths if loosely(stem_of(path)) == loosely(name)]
    if len(matches) > 1:
        raise InputError(f"{quoted(name)} fits {' and '.join(matches)}; give the path")
    if matches or os.path.exists(name):
        return matches[0] if matches else name
    stems = [stem_of(path) for path in paths]
    raise InputError(f"unknown instrument {quoted(name)}. {suggestion(name, stems)}")
