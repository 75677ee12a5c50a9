"""A calibration as the tables of a sheet: new, or written over an old one's own keys only."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterator

import tomlkit
from tomlkit.items import AoT, Comment, Item, Table

from slotcalc.core.calibration.stored import STATED_KEYS, as_written
from slotcalc.core.instrument import FIGURES
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_points import thinned
from slotcalc.core.results.calibration import Calibration, StandardScan

MOST_POINTS_KEPT = 400
# Keys that slotcalc writes in some calibrations and not in others. Any other key is the user's.
_OPTIONAL = ("frequency_hz", *FIGURES)
_OF_A_SCAN = ("kind", "file", "offset_m", "rho", "points")
_POINTS_REMARK = "# Position in metres, and level."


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
        f"{_POINTS_REMARK}\npoints = '''\n{points}'''\n"
    )


def calibration_text(result: Calibration) -> str:
    stored = as_written(result.stored)
    head = {
        "date": datetime.date.today(),
        "guide_wavelength_m": stored.wavelength,
        **({"frequency_hz": stored.frequency} if stored.frequency else {}),
        "scale": stored.scale,
        **stored.figures,
    }
    return (
        f"[[calibration]]\n{tomlkit.dumps(head)}"
        f"\n[calibration.stated]\n{tomlkit.dumps(stored.stated)}"
        f"\n[calibration.model]\n{tomlkit.dumps(stored.model)}spread = '''\n{stored.spread}'''\n"
        + "".join(map(_scan_text, result.scans))
    )


def _comments(item: Item) -> Iterator[str]:
    if isinstance(item, AoT):
        parts: list[Item] = list(item.body)
    else:
        parts = [part for _, part in item.value.body] if isinstance(item, Table) else []
        if isinstance(item, Table | Comment) or not item.as_string().isspace():
            yield item.trivia.comment
    for part in parts:
        yield from _comments(part)


def _overwrite(old: Table, new: Table, optional: Collection[str]) -> None:
    for key in [key for key in optional if key in old and key not in new]:
        del old[key]
    for key in new:
        if isinstance(item := new.item(key), Table) and isinstance(old.get(key), Table):
            _overwrite(old[key], item, STATED_KEYS if key == "stated" else ())
        elif not (isinstance(item, AoT) and isinstance(old.get(key), AoT)):
            old[key] = item


def _standard(scan: Table) -> tuple[object, object]:
    return scan.get("kind"), scan.get("offset_m")


def _overwrite_scans(old: AoT, new: AoT) -> list[str]:
    """Each scan inherits from one of its standard. Returns the user's keys that found no heir."""
    earlier, heirs = list(old.body), []
    for scan in new.body:
        alike = [at for at, each in enumerate(earlier) if _standard(each) == _standard(scan)]
        alike.sort(key=lambda at: earlier[at].get("file") != scan.get("file"))
        heir = earlier.pop(alike[0]) if alike else scan
        if alike:
            _overwrite(heir, scan, _OF_A_SCAN)
        heirs.append(heir)
    del old[:]
    old.extend(heirs)
    own = ({key: scan[key] for key in scan if key not in _OF_A_SCAN} for scan in earlier)
    lines = (line for keys in own for line in tomlkit.dumps(keys).splitlines())
    return [f"# Of a scan that was replaced: {line}" for line in lines if line.strip()]


def overwrite(old: Table, result: Calibration) -> list[str]:
    """The user's keys and comments stay in place. Returns, as comments, those that could not."""
    comments = list(_comments(old))
    (new,) = tomlkit.parse(calibration_text(result))["calibration"]
    had_scans = isinstance(old.get("scan"), AoT)
    _overwrite(old, new, _OPTIONAL)
    orphans = _overwrite_scans(old["scan"], new["scan"]) if had_scans else []
    kept = {*_comments(old), _POINTS_REMARK}
    return [*(each for each in dict.fromkeys(comments) if each and each not in kept), *orphans]
