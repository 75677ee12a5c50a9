"""The advice and the notes of a calibration."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core import rounding
from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import findings
from slotcalc.core.calibration.fit import LineFit
from slotcalc.core.calibration.standards import Standard
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.conversions import Range
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.calibration import Cause

NO_SLOT_END = WarningNote(
    "These scans cannot show the slot end, so rho_s is left out. Scan a match or two offset shorts "
    "as well, or give the maker's residual VSWR as `rho_s`."
)
_NO_ABSORBING_END = WarningNote(
    "These scans cannot show a slot end that absorbs, so rho_s is left out. Scan a match as well, "
    "or give the maker's residual VSWR as `rho_s`."
)
_FILLED_NULLS = WarningNote(
    "The nulls lie above 0, and this was taken for the detector's zero. A loss in front of the "
    "short would look the same, and would make loads read too low. Read the level with the "
    "source off, and give it as `zero`."
)
_LARGE_END = WarningNote(
    "The slot end comes out large. If there is no adapter that explains this, check the offsets "
    "of the shorts."
)
_LARGE_SOURCE = WarningNote(
    "The source comes out badly matched, which a wrong offset or match can also cause. Check "
    "those. If the source really is so poor, give `rho_g`."
)
# Nine in ten sources that the fit assumes reflect less than this.
_LARGEST_SOURCE = 2.15 * assumed.SOURCE
# A residual above this part of the peak is ten times that of a careful scan.
_NOISY = 0.03
# No slotted line is sold with a slot end as large as this, which is a VSWR of 1.17.
_LARGEST_END = 0.08
# In wavelengths: twice as far as two real scans of one short lay apart, on a motor-driven line.
_SHORTS_AGREE = 0.005
# A scan's peak is from 1 to 4 times the incident level. So far from it, the unit may be another.
_MOST_LEVEL = 20
_MORE_SHORTS = "Scan shorts about a sixth and a third of a guide wavelength behind the plane."
_SCAN_AGAIN = (
    "Scan the short again, slowly and in one direction, with the source warmed up. "
    "Read the positions from the line's own scale if you can."
)
_ADVICE: dict[Cause, str] = {
    "slot_end": "Scan a better matched load, or measure the shorts' offsets more exactly.",
    "detector": "Scan again with more points, and note the level with the source off.",
    "source": "Put an attenuator after the source.",
    "loss": "Give the line's loss as `delta_tau`, and note the level with the source off.",
    "position": "Always move the carriage the same way. Then scan the short several times, or "
    "state `position_tolerance`.",
}


def advice(cause: Cause, fit: LineFit, standards: Sequence[Standard], can_correct: bool) -> str:
    kinds = [each.kind for each in standards]
    if not can_correct and max(scan.residual for scan in fit.scans) > _NOISY:
        return _SCAN_AGAIN
    if cause in ("slot_end", "source") and "match" not in kinds:
        return "Scan a matched load, and give it as `matches`."
    if cause != "loss" and set(kinds) != {"short"} and kinds.count("offset-short") < 2:
        return _MORE_SHORTS
    return _ADVICE[cause]


def of_no_use(fit: LineFit, reach: float) -> str:
    residual = max(scan.residual for scan in fit.scans)
    cause = "They show too little of the line"
    if residual > _NOISY:
        cause = f"Their levels scatter by {rounding.share(residual)} of the peak"
    return WarningNote(
        f"These scans cannot correct a load. {cause}, so a corrected |ρ| of 0.5 could be wrong by "
        f"{rounding.significant(reach, 2)}. "
        "Measurements will give the plain reading instead."
    )


def about_the_fit(
    fit: LineFit, standards: Sequence[Standard], stated: Stated, end: Range[float] | None
) -> list[str]:
    notes: list[str] = []
    wavelength = fit.line.frame.wavelength
    if not fit.line.slot_end_is_known:
        notes.append(_NO_ABSORBING_END if stated.passive_ends else NO_SLOT_END)
    if end and end.low > _LARGEST_END:
        notes.append(_LARGE_END)
    if stated.rho_g is None and findings.source(fit.line).value > _LARGEST_SOURCE:
        notes.append(_LARGE_SOURCE)
    if fit.shorts_apart > _SHORTS_AGREE * wavelength:
        notes.append(
            WarningNote(
                f"The scans of the short lie {rounding.significant(fit.shorts_apart * 1e3, 2)} mm "
                "apart, which widens the limits. Check that the scale's zero has not moved."
            )
        )
    if stated.zero is None and stated.adapter_loss is None and findings.nulls_are_filled(fit.line):
        notes.append(_FILLED_NULLS)
    if stated.offset_tolerance is None and any(each.kind == "offset-short" for each in standards):
        tolerance = rounding.significant(assumed.OFFSET_TOLERANCE * wavelength * 1e3, 2)
        notes.append(
            f"The offsets were taken to be accurate to {tolerance} mm. If they are not, give "
            "`offset_tolerance`."
        )
    for standard, scan in zip(standards, fit.scans, strict=True):
        if not 1 / _MOST_LEVEL < abs(scan.fitted).max() / abs(fit.line.frame.level) < _MOST_LEVEL:
            notes.append(
                WarningNote(
                    f"{standard.label}: its levels are far from the first short's. "
                    "Check that the unit and the gain are the same."
                )
            )
        if scan.residual > _NOISY:
            notes.append(
                f"{standard.label}: the levels scatter by {rounding.share(scan.residual)} of the "
                "peak, which widens the limits."
            )
    return notes
