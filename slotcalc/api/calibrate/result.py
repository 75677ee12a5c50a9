"""A fit of the line as a result: its figures, its advice and its notes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from slotcalc.api.calibrate.standards import GivenScans, standards_of, zero_as_recorded
from slotcalc.api.settings.bench import Settings
from slotcalc.core import rounding
from slotcalc.core.calibration import findings, stored
from slotcalc.core.calibration.fit import LineFit, fit_line
from slotcalc.core.calibration.fitted_line import COVERAGE
from slotcalc.core.calibration.priors import GOOD_LINES_LOSS, Stated
from slotcalc.core.calibration.standards import Standard, can_show_the_slot_end
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.instrument import FIGURES
from slotcalc.core.model.waveguide import FREQUENCY_AGREES
from slotcalc.core.notes import WarningNote, once_each
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.results.calibration import Calibration, Cause, StandardScan
from slotcalc.core.sheet import StoredCalibration, StoredScan
from slotcalc.extras import require

NO_SLOT_END = WarningNote(
    "These scans cannot show the slot end, so rho_s is left out. Scan a match or two offset shorts "
    "as well, or give the maker's residual VSWR as `rho_s`."
)
_FILLED_NULLS = WarningNote(
    "The nulls lie above 0, which was taken for the detector's zero. Loss before the short looks "
    "the same, and would make loads read low; give `zero` to tell the two apart."
)
_NOISY, _LARGE_END = 0.03, 0.08
# In wavelengths: twice as far as two real scans of one short lay apart, on a motor-driven line.
_SHORTS_AGREE = 0.005
_MORE_SHORTS = "Scan shorts about a sixth and a third of a guide wavelength behind the plane."
_ADVICE: dict[Cause, str] = {
    "slot_end": "Scan a better match, or state the offsets more closely.",
    "detector": "Scan again with more points, and note the level with the source off.",
    "source": "Put an attenuator after the source.",
    "loss": "State the line's loss, and note the level with the source off.",
    "position": "Scan over more travel, always moving the same way.",
}


def calibration_of(
    scans: GivenScans,
    settings: Settings,
    stated: Stated,
    advance: Callable[[int], None] = lambda steps: None,
) -> Calibration:
    require("scipy", "calibration")
    if settings.scale not in ("toward-load", "toward-source"):
        raise InputError("a calibration needs `scale`: toward-load or toward-source")
    about_inputs: list[str] = []
    standards = standards_of(scans, settings, about_inputs.append)
    stated = stated._replace(zero=zero_as_recorded(scans, standards[0], settings))
    fit = fit_line(standards, 1.0 if settings.scale == "toward-load" else -1.0, stated, advance)
    fitted, level = fit.line, fit.line.frame.level
    (wavelength,) = fitted.limits(lambda line: line.wavelength)
    matches = [
        scan for scan, each in zip(fit.scans, standards, strict=True) if each.kind == "match"
    ]
    probe, coupling = findings.probe(fitted), findings.coupling(fitted, matches)
    shows_end = fitted.slot_end_is_known and can_show_the_slot_end(standards)
    end = findings.slot_end(fitted) if shows_end else None
    figures = _upper_limits(fit, stated, probe, coupling, end)
    frequency, limited_by = _frequency(wavelength, settings), findings.largest_doubt(fitted)
    given = {**stated._asdict(), "frequency": settings.frequency}
    if guide := settings.waveguide():
        given |= {"broad_wall": guide.broad_wall} if guide.broad_wall else guide._asdict()
    return Calibration(
        path=None,
        instrument={key: figures.get(key) for key in FIGURES},
        guide_wavelength_range_m=wavelength,
        frequency_hz=frequency,
        rho_p=probe,
        rho_s=end,
        rho_g=findings.source(fitted),
        delta_c=coupling,
        law=fitted.limits(lambda line: line.exponent(1.0))[0],
        zero=fitted.limits(lambda line: level * line["zero"])[0],
        coverage=COVERAGE,
        limited_by=limited_by,
        advice=_advice(limited_by, [each.kind for each in standards]),
        scans=tuple(
            StandardScan(
                each.kind, each.file, None if each.kind == "match" else each.size,
                each.size if each.kind == "match" else None, scan,
            )
            for each, scan in zip(standards, fit.scans, strict=True)
        ),
        detector=findings.detector_curve(fitted),
        stored=stored.sealed(StoredCalibration(
            wavelength=wavelength.value,
            frequency=frequency,
            figures=figures,
            stated={key: value for key, value in given.items() if value is not None},
            model=stored.model_numbers(fitted),
            spread=stored.spread_text(fitted),
 scale=fitted.frame.scale,
 scans=tuple(StoredScan(each.kind) for each in standards),
        )),
        notes=once_each([*_notes(fit, standards, stated, end), *about_inputs]),
    )  # fmt: skip


def _upper_limits(
    fit: LineFit,
    stated: Stated,
    probe: Range[float],
    coupling: Range[float],
    end: Range[float] | None,
) -> dict[str, float]:
    found = {
        "delta_tau": findings.most_loss(fit.line, fit.null_depth, fit.scans[0]),
        "delta_c": coupling.high,
        "rho_p": probe.high,
        **({"rho_s": end.high} if end else {}),
    }
    if max(found.values()) > 0.9:
        raise InputError("the scans say too little of the line; scan more travel, with less noise")
    limits = {
        key: float(rounding.significant(value, 3, rounding.UP)) for key, value in found.items()
    }
    if stated.delta_tau is not None:
        limits["delta_tau"] = stated.delta_tau
    if stated.rho_s is not None and (end is None or end.value <= stated.rho_s):
        limits["rho_s"] = min(stated.rho_s, limits.get("rho_s", 1))
    return limits


def _frequency(wavelength: Range[float], conditions: Conditions) -> float | None:
    guide = conditions.waveguide()
    if guide is None:
        return conditions.frequency
    found, given = guide.frequency_range(wavelength), conditions.frequency
    if given and not found.low * (1 - FREQUENCY_AGREES) < given < found.high * (
        1 + FREQUENCY_AGREES
    ):
        raise InputError(
            f"the scans are of {rounding.frequency(found.value, 4)}, not "
            f"{rounding.frequency(given)}; check `frequency`, the guide and the unit of position"
        )
    return given or found.value


def _advice(cause: Cause, kinds: Sequence[str]) -> str:
    if cause in ("slot_end", "source") and "match" not in kinds:
        return "Scan a matched load, and give it as `matches`."
    if cause != "loss" and set(kinds) != {"short"} and kinds.count("offset-short") < 2:
        return _MORE_SHORTS
    return _ADVICE[cause]


def _notes(
    fit: LineFit, standards: Sequence[Standard], stated: Stated, end: Range[float] | None
) -> list[str]:
    notes: list[str] = []
    if not fit.line.slot_end_is_known:
        notes.append(NO_SLOT_END)
    if end and end.low > _LARGE_END:
        notes.append(
            WarningNote(
                "The slot end comes out large; unless there is an adapter, check the offsets."
            )
        )
    if fit.shorts_apart > _SHORTS_AGREE:
        apart = rounding.significant(fit.shorts_apart * fit.line.frame.wavelength * 1e3, 2)
        notes.append(
            WarningNote(
                f"The scans of the short lie {apart} mm apart, which widens the limits. "
                "Check that the scale's zero has not moved."
            )
        )
    if fit.nulls_are_filled:
        notes.append(_FILLED_NULLS)
    if fit.taken_as_good:
        notes.append(
            f"Corrections take the loss as at most {GOOD_LINES_LOSS} a quarter wavelength, as on a "
            "good line; if it may be more, give `delta_tau`."
        )
    if stated.offset_tolerance is None and any(each.kind == "offset-short" for each in standards):
        tolerance = rounding.significant(fit.line.frame.wavelength / 2, 2)
        notes.append(
            f"The offsets were taken as good to {tolerance} mm; if not, give `offset_tolerance`."
        )
    for standard, scan in zip(standards, fit.scans, strict=True):
        if scan.residual > _NOISY:
            notes.append(
                f"{standard.label}: the levels scatter by {rounding.share(scan.residual)} of the "
                "peak, which widens the limits."
            )
    return notes
