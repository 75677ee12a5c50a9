"""The TOML form of a spec sheet."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import as_typed
from slotcalc.core.sheet import Band, Sheet
from slotcalc.inputs.files.text import read_small_file
from slotcalc.inputs.sheets.calibration_tables import read_calibrations
from slotcalc.inputs.values import quantities
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.quantities import FIGURE_PARSERS
from slotcalc.inputs.values.suggest import loosely, suggestion

MAX_MEGABYTES = 1
# Version 1 has no version key. Version 2 adds calibrations.
FORMAT_VERSION = 2

_Parsers = Mapping[str, Callable[[str], float | str]]
_SHEET_PARSERS: _Parsers = {
    "name": str.strip,
    "maker": str.strip,
    "source": str.strip,
    **FIGURE_PARSERS,
}
_BAND_PARSERS: _Parsers = {"up_to": quantities.parse_frequency, **FIGURE_PARSERS}

TEMPLATE = """\
# A slotcalc spec sheet. Remove the # before each key that you fill in.
# Every figure is an upper limit. One that you leave out must be given as an option.

# name = ""
# maker = ""
# source = ""     # where the figures come from

# Changes over a quarter wavelength, written like 0.001, "0.1%" or "0.01dB":
# delta_tau =     # of the transmission: the line's loss
# delta_c =       # of the probe's coupling: the flatness

# Reflections, written like 0.01, "1%", "1.02:1" (VSWR) or "40dB" (return loss):
# rho_p =         # of the probe
# rho_s =         # of each slot end: the residual VSWR

# slot_ends = "passive"     # or "lossless", if the ends are known to absorb nothing

# Figures that apply up to a frequency, in place of those above. Repeat for each band.
# [[band]]
# up_to = "8GHz"
# rho_s =
"""


def stem_of(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def read_sheet(path: str) -> Sheet:
    notes: list[str] = []
    with error_context(name := as_typed(path)):
        text = read_small_file(path, MAX_MEGABYTES, notes.append)
        return parse_sheet(text, path, tuple(f"{name}: {note}" for note in notes[:1]))


def parse_sheet(text: str, path: str, notes: tuple[str, ...] = ()) -> Sheet:
    table = _load(text)
    _check_version(table)
    table = _spelt_right(table, [*_SHEET_PARSERS, "band", "version", "calibration"])
    table.pop("version", None)
    bands, calibrations = (
        _bands(table.pop("band", [])),
        read_calibrations(table.pop("calibration", [])),
    )
    values = _parsed(table, _SHEET_PARSERS)
    name, maker, citation = (
        str(values.pop(key, "")) or None for key in ("name", "maker", "source")
    )
    return Sheet(
        stem_of(path),
        name or stem_of(path),
        maker,
        citation,
        path,
        values,
        bands,
        notes,
        None,
        calibrations,
    )


def _check_version(table: Mapping[str, object]) -> None:
    """First of all, since a newer sheet may have keys that are not known here."""
    version = next((str(value) for key, value in table.items() if loosely(key) == "version"), "1")
    if not re.fullmatch("[1-9][0-9]{0,5}", version):
        raise InputError(
            f"version must be the number of the sheet's format, such as {FORMAT_VERSION}"
        )
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"it has format {version}, from a newer release, and this one reads up to "
            f"{FORMAT_VERSION}; upgrade slotcalc"
        )


def _load(text: str) -> dict[str, object]:
    import tomli

    try:
        return tomli.loads(text.replace("\xa0", " "))
    except RecursionError:
        raise InputError("not valid TOML: it is nested too deeply") from None
    except ValueError as problem:
        unquoted = re.search(r"^[\w \t]+=[ \t]*([-0-9.]+[ ]?(?:[,%:]|[a-zA-Z]{2}).*)", text, re.M)
        hint = f"; put a value such as {quoted(unquoted[1])} in quotes" if unquoted else ""
        raise InputError(f"not valid TOML: {str(problem)[:200]}{hint}") from None


def _spelt_right(table: Mapping[str, object], keys: list[str]) -> dict[str, object]:
    known = {loosely(key): key for key in keys}
    result: dict[str, object] = {}
    for written, value in table.items():
        key = known.get(loosely(written))
        if key is None:
            raise InputError(f"unknown key {quoted(written)}. {suggestion(written, keys)}")
        if key in result:
            raise InputError(f"{key} is given twice, in two spellings; keep one")
        result[key] = value
    return result


def _parsed(table: Mapping[str, object], parsers: _Parsers) -> dict[str, float | str]:
    values = {}
    for key, value in table.items():
        with error_context(key):
            if type(value) not in (str, int, float) or (type(value) is int and abs(value) > 1e30):
                raise InputError("give one ordinary number, or text in quotes")
            values[key] = parsers[key](str(value))
    return values


def _bands(tables: object) -> tuple[Band, ...]:
    if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
        raise InputError("band: start each band with [[band]]")
    bands: dict[float, Band] = {}
    for number, table in enumerate(tables, 1):
        with error_context(f"band {number}"):
            figures = _parsed(_spelt_right(table, list(_BAND_PARSERS)), _BAND_PARSERS)
            if "up_to" not in figures:
                raise InputError('it needs its highest frequency, such as up_to = "8GHz"')
            edge = float(figures.pop("up_to"))
            if edge in bands:
                raise InputError("an earlier band has the same up_to; merge the two")
            bands[edge] = Band(edge, figures)
    return tuple(bands[edge] for edge in sorted(bands))
