"""The scans of a calibration, and the limits that are known before it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.scans import MAX_SCANS, AnyScan, file_of
from slotcalc.core.calibration.priors import Stated
from slotcalc.core.calibration.standards import Standard
from slotcalc.core.checks import InputError, finite, one_fraction
from slotcalc.core.notes import Tell, WarningNote, as_typed
from slotcalc.core.stated_figures import STATED_FIGURES
from slotcalc.inputs.values.readings import MAX_METRES

# A larger reflection is no match: its pattern would hide the slot end that it is meant to show.
_WORST_MATCH = 0.2


class GivenScans(NamedTuple):
    """Each offset short has its offset, and each match its largest |ρ|."""

    shorts: Sequence[AnyScan]
    offset_shorts: Sequence[tuple[AnyScan, float]] = ()
    matches: Sequence[tuple[AnyScan, float]] = ()


def standards_of(given: GivenScans, settings: Settings, tell: Tell) -> list[Standard]:
    """With their levels as they were recorded."""
    if sum(map(len, given)) > MAX_SCANS:
        raise InputError(f"a calibration takes at most {MAX_SCANS} scans")
    recorded = settings.with_values(zero=None)

    def standard(
        kind: Literal["short", "offset-short", "match"], argument: str, scan: AnyScan, size: float
    ) -> Standard:
        label = as_typed(file) if (file := file_of(scan)) else f"`{argument}`"
        return Standard(kind, label, size, recorded.scan_from(argument, scan, None, tell), file)

    standards = [standard("short", "short", scan, 0.0) for scan in given.shorts]
    for scan, offset in given.offset_shorts:
        if abs(finite("an offset", offset)) > MAX_METRES:
            raise InputError("an offset must be a length of at most 10 km")
        standards.append(standard("offset-short", "offset_shorts", scan, float(offset)))
    for scan, rho in given.matches:
        if one_fraction("a match's limit", rho) > _WORST_MATCH:
            raise InputError(f"a match must reflect at most {_WORST_MATCH}, not {rho:.3g}")
        standards.append(standard("match", "matches", scan, float(rho)))
    return _each_once(standards, tell)


def _each_once(standards: Sequence[Standard], tell: Tell) -> list[Standard]:
    """A copy of a scan is no second observation, and would narrow the limits without cause."""
    kept: dict[object, Standard] = {}
    for each in standards:
        content = each.kind, each.size, each.scan.positions.tobytes(), each.scan.levels.tobytes()
        if kept.setdefault(content, each) is not each:
            tell(WarningNote(f"{each.label} repeats an earlier scan exactly, so it was used once."))
    return list(kept.values())


def zero_as_recorded(given: GivenScans, short: Standard, settings: Settings) -> float | None:
    """The stated zero, in the unit of the standards' levels."""
    if not settings.is_given("zero"):
        return None
    from_zero = settings.scan_from("short", given.shorts[0], None, lambda note: None)
    return float(short.scan.levels[0] - from_zero.levels[0])


def stated_limits(settings: Settings, tell: Tell) -> Stated:
    """A limit that a person gave the sheet counts as given here too."""
    known = [key for key in STATED_FIGURES if settings.unwatched().stated(key) is not None]
    limits = {key: settings.stated(key) for key in known}
    for key, limit in limits.items():
        if not settings.is_given(key):
            tell(f"The sheet's {key} of {limit:.4g} was taken as known; `{key}` overrides it.")
    return Stated(rho_g=settings.rho_g, **limits)
