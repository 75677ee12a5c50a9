"""What is this line really like?"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import Literal

from slotcalc.api.calibrate.result import calibration_of
from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.settings.line import Override, parsed_overrides
from slotcalc.api.settings.scans import AnyScan, ScanArguments
from slotcalc.core.calibration.priors import Stated
from slotcalc.core.calibration.standards import Standard
from slotcalc.core.checks import InputError, error_context, finite, one_fraction
from slotcalc.core.notes import Tell
from slotcalc.core.readings.noted import Conditions
from slotcalc.core.results.calibration import Calibration
from slotcalc.core.sheet import Sheet, worst_of
from slotcalc.extras import require
from slotcalc.inputs.sheets import catalog
from slotcalc.inputs.sheets.sheet_file import read_sheet
from slotcalc.inputs.values.readings import checked_values
from slotcalc.saving import replacing

MAX_SCANS = 12
# Two calibrations whose wavelengths are this close are of one frequency.
_SAME_WAVELENGTH = 0.003


@dataclass(frozen=True)
class CalibrateArguments(ScanArguments):
    """The standards, and what is known of the bench. Each scan is given as for `measure`.

    name: the sheet to write, by name or as a `.toml` path. With None, nothing is written.
    short: the scan with a short at the load's plane.
    offset_shorts: pairs of a scan and how far behind that plane its short is, in metres.
    matches: pairs of a scan and the largest |ρ| that its load can have.
    scale: the way that the position scale rises.
    rho_g, rho_s, delta_tau: limits that are known. Left out here, the source is unknown.
    offset_tolerance: of each offset, in metres; 1/2000 of the guide wavelength by default.
    guide, broad_wall, velocity_factor, frequency: as for `measure`, in metres and hertz.
    force: replace the sheet's calibration at this wavelength.
    on_progress: is told of each finished step of the fit.
    """

    name: str | os.PathLike[str] | None = None
    _: KW_ONLY
    short: AnyScan
    scale: Literal["toward-load", "toward-source"]
    offset_shorts: Sequence[tuple[AnyScan, float]] = ()
    matches: Sequence[tuple[AnyScan, float]] = ()
    rho_g: float | None = None
    rho_s: Override = None
    delta_tau: Override = None
    offset_tolerance: float | None = None
    guide: str | None = None
    broad_wall: float | None = None
    velocity_factor: float | None = None
    frequency: float | None = None
    force: bool = False
    on_progress: Callable[[int], None] = lambda steps: None


@takes_fields_of(CalibrateArguments)
def calibrate(arguments: CalibrateArguments) -> Calibration:
    """Fit one model of the line to scans of a short, and of any matches and offset shorts.

    Nothing is written unless the scans agree with what was said of them. It needs scipy.
    """
    if arguments.name is None:
        return fit_calibration(arguments, Sheet())
    source, path = catalog.paths_for_editing(os.fspath(arguments.name))
    old = read_sheet(source) if source else Sheet(path.stem, path.stem, path=path)
    if old.notes:
        raise InputError(
            f"{source} is not UTF-8, so editing could spoil it; save it as UTF-8 first"
        )
    result = fit_calibration(arguments, old)
    _write(result, old, source, path, arguments.force)
    return replace(result, path=path)


def fit_calibration(arguments: CalibrateArguments, sheet: Sheet) -> Calibration:
    require("scipy", "calibration")
    if arguments.scale not in ("toward-load", "toward-source"):
        raise InputError("a calibration needs `scale`: toward-load or toward-source")
    conditions = checked_values(
        Conditions(
            guide=arguments.guide, broad_wall=arguments.broad_wall,
            velocity_factor=arguments.velocity_factor, frequency=arguments.frequency,
        )
    )  # fmt: skip
    said: list[str] = []
    stated = _stated(arguments, sheet, said.append)
    standards, zero = _standards(arguments, said.append)
    files = [arguments.short, *(scan for scan, _ in (*arguments.offset_shorts, *arguments.matches))]
    return calibration_of(
        standards,
        [os.fspath(each) if isinstance(each, str | os.PathLike) else None for each in files],
        1.0 if arguments.scale == "toward-load" else -1.0,
        stated._replace(zero=zero),
        conditions,
        arguments.on_progress,
        said,
    )


def _stated(arguments: CalibrateArguments, sheet: Sheet, tell: Tell) -> Stated:
    """A limit that a person gave the sheet counts as given here too."""
    figures = dict(parsed_overrides({"rho_s": arguments.rho_s, "delta_tau": arguments.delta_tau}))
    for key in sorted({"rho_s", "delta_tau"} & sheet.figures.keys() - figures.keys()):
        earlier = [each.stated[key] for each in sheet.calibrations if key in each.stated]
        if sheet.figures[key] != worst_of(sheet.calibrations).get(key):
            earlier = [float(sheet.figures[key])]
        if earlier:
            figures[key] = max(earlier)
            tell(
                f"The sheet's {key} of {figures[key]:.4g} was taken as known; `{key}` overrides it."
            )
    tolerance = arguments.offset_tolerance
    if tolerance is not None and not 0 <= finite("`offset_tolerance`", tolerance) <= 1:
        raise InputError("`offset_tolerance` must be a length from 0 to 1 m")
    return Stated(
        rho_g=None if arguments.rho_g is None else one_fraction("rho_g", arguments.rho_g),
        rho_s=float(figures["rho_s"]) if "rho_s" in figures else None,
        delta_tau=float(figures["delta_tau"]) if "delta_tau" in figures else None,
        offset_tolerance=tolerance,
    )


def _standards(arguments: CalibrateArguments, tell: Tell) -> tuple[list[Standard], float | None]:
    """With their levels as they were recorded, and the stated zero in the same unit."""
    if 1 + len(arguments.offset_shorts) + len(arguments.matches) > MAX_SCANS:
        raise InputError(f"a calibration takes at most {MAX_SCANS} scans")
    recorded = replace(arguments, zero=None)

    def standard(
        kind: Literal["short", "offset-short", "match"], argument: str, scan: AnyScan, size: float
    ) -> Standard:
        label = os.fspath(scan) if isinstance(scan, str | os.PathLike) else f"`{argument}`"
        return Standard(kind, label, size, recorded.scan_from(argument, scan, None, tell))

    standards = [standard("short", "short", arguments.short, 0.0)]
    for scan, offset in arguments.offset_shorts:
        if abs(finite("an offset", offset)) > 1e4:
            raise InputError("an offset must be a length of at most 10 km")
        standards.append(standard("offset-short", "offset_shorts", scan, float(offset)))
    for scan, rho in arguments.matches:
        if one_fraction("a match's limit", rho) > 0.2:
            raise InputError(f"a match must reflect at most 0.2, not {rho:.3g}")
        standards.append(standard("match", "matches", scan, float(rho)))
    if arguments.zero is None:
        return standards, None
    from_zero = arguments.scan_from("short", arguments.short, None, tell)
    return standards, float(standards[0].scan.levels[0] - from_zero.levels[0])


def _write(result: Calibration, old: Sheet, source: Path | None, path: Path, force: bool) -> None:
    from slotcalc.inputs.sheets.sheet_edit import with_calibration

    wavelength = result.guide_wavelength_range_m
    close = _SAME_WAVELENGTH * wavelength.value + wavelength.high - wavelength.low
    gaps = [abs(each.wavelength - wavelength.value) for each in old.calibrations]
    replaced = gaps.index(min(gaps)) if gaps and min(gaps) < close else None
    if replaced is not None and not force:
        raise InputError(
            f"{path} has a calibration at {old.calibrations[replaced].wavelength * 1e3:.4g} mm "
            "already; give `force` to replace it"
        )
    with error_context(str(path)):
        content = with_calibration(old, source, result, replaced)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream:
        stream.write(content)
