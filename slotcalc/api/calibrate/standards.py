"""The scans of a calibration, from the arguments and from a calibration that is fitted again."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.scan_reader import ReadScan, ScanReader
from slotcalc.api.settings.scans import MAX_SCANS, AnyScan, file_of
from slotcalc.api.settings.wavelengths import NEEDS_WAVELENGTH
from slotcalc.core.calibration.standards import Kind, Standard
from slotcalc.core.checks import InputError, error_context, finite, one_fraction
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.observations import Scan
from slotcalc.inputs.values.levels import parse_level
from slotcalc.inputs.values.readings import MAX_METRES

# A larger reflection is no match: its pattern would hide the slot end that it is meant to show.
_WORST_MATCH = 0.2
# A sheet keeps seven digits of each number.
_AS_STORED = 1e-6


class GivenScans(NamedTuple):
    """Each offset short has its offset, and each match its largest |ρ|."""

    shorts: Sequence[AnyScan]
    offset_shorts: Sequence[tuple[AnyScan, float]] = ()
    matches: Sequence[tuple[AnyScan, float]] = ()
    stored: Sequence[Standard] = ()


class Standards(NamedTuple):
    """`zero` is the stated one, in the unit of their levels. `in_decibels` has their labels."""

    standards: list[Standard]
    zero: float | None
    in_decibels: set[str]


def standards_of(given: GivenScans, settings: Settings, tell: Tell) -> Standards:
    """With their levels as they were recorded. A short comes first."""
    if sum(map(len, given)) > MAX_SCANS:
        raise InputError(f"a calibration takes at most {MAX_SCANS} scans")
    reader, read = ScanReader(settings, settings.unwatched().law, tell), list[ReadScan]()

    def standard(kind: Kind, argument: str, scan: AnyScan) -> Standard:
        own = reader.read(argument, scan)
        if own.in_wavelengths and not settings.wavelength:
            raise InputError(f"{own.label}: {NEEDS_WAVELENGTH}")
        read.append(own.in_metres(settings.unwatched().wavelength or 1.0))
        return Standard(kind, own.label, read[-1].recorded, file=file_of(scan))

    new = [standard("short", "short", scan) for scan in given.shorts]
    for scan, offset in given.offset_shorts:
        new.append(standard("offset-short", "offset_shorts", scan)._replace(offset=offset))
    new += [standard("match", "matches", scan)._replace(rho=rho) for scan, rho in given.matches]
    kept = [old for old in given.stored if not any(_is_among(old.scan, n.scan) for n in new)]
    standards = sorted(
        map(_checked, [*kept, *_each_once(new, tell)]), key=lambda s: s.kind != "short"
    )
    if not standards or standards[0].kind != "short":
        raise InputError("a calibration needs `short`: a scan with a short at the load's plane")
    in_decibels = {each.label for each in read if each.in_decibels}
    return Standards(standards, _zero_as_recorded(read, given, settings, tell), in_decibels)


def _checked(standard: Standard) -> Standard:
    if abs(finite("an offset", standard.offset)) > MAX_METRES:
        raise InputError("an offset must be a length of at most 10 km")
    if one_fraction("a match's limit", standard.rho) > _WORST_MATCH:
        raise InputError(f"a match must reflect at most {_WORST_MATCH}, not {standard.rho:.3g}")
    return standard._replace(offset=float(standard.offset), rho=float(standard.rho))


def _is_among(stored: Scan, new: Scan) -> bool:
    """Whether a stored scan, which may have been thinned, is this one. The new label then wins."""
    order = np.argsort(new.levels)
    levels = new.levels[order]
    nearest = np.searchsorted(levels, stored.levels - _AS_STORED * abs(stored.levels))
    if nearest.max() >= levels.size or not np.allclose(
        levels[nearest], stored.levels, _AS_STORED, 0
    ):
        return False
    # A coarse meter gives every scan the same few levels, so the positions must agree as well.
    return all(
        np.any(np.isclose(new.levels, level, _AS_STORED, 0) & np.isclose(new.positions, position))
        for position, level in zip(*stored, strict=True)
    )


def _each_once(standards: Sequence[Standard], tell: Tell) -> list[Standard]:
    """A copy of a scan is no second observation, and would narrow the limits without cause."""
    kept: dict[object, Standard] = {}
    for each in standards:
        points = np.array(each.scan)[:, np.lexsort(each.scan)].tobytes()
        if kept.setdefault((each.kind, each.offset, each.rho, points), each) is not each:
            tell(WarningNote(f"{each.label} repeats an earlier scan exactly, so it was used once."))
    return list(kept.values())


def _zero_as_recorded(
    read: Sequence[ReadScan], given: GivenScans, settings: Settings, tell: Tell
) -> float | None:
    if settings.zero is None:
        return None
    if read:
        return float(read[0].recorded.levels[0] - read[0].scan.levels[0])
    with error_context("`zero`"):
        zero = parse_level(settings.zero).linear
    if zero:
        highest = max(float(abs(each.scan.levels).max()) for each in given.stored)
        tell(
            WarningNote(
                f"`zero` was taken as {zero:.4g} in the unit of the sheet's levels, which reach "
                f"{highest:.4g}. If the scans had a unit such as mV, give `zero` that unit."
            )
        )
    return zero
