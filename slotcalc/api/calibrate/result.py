"""A fit of the line as a result: its figures, its advice and its notes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from slotcalc.api.calibrate import notes
from slotcalc.api.calibrate.standards import GivenScans, standards_of
from slotcalc.api.notes import FEW_POINTS, SECOND_MODE
from slotcalc.api.settings.bench import Settings
from slotcalc.api.source_notes import AboutTheForecast, about_the_source
from slotcalc.core import rounding
from slotcalc.core.calibration import findings, stored
from slotcalc.core.calibration.fit import LineFit, fit_line
from slotcalc.core.calibration.fitted_line import COVERAGE
from slotcalc.core.calibration.forecast import forecast
from slotcalc.core.calibration.foretold_scan import has_few_points
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.calibration.standards import can_show_the_slot_end
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.instrument import FIGURES
from slotcalc.core.model.waveguide import FREQUENCY_AGREES
from slotcalc.core.notes import once_each
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.results.calibration import Calibration, StandardScan
from slotcalc.core.sheet import StoredCalibration, StoredScan
from slotcalc.extras import require

# A sheet's figures must be under 1. One that is nearly so bounds nothing.
_LARGEST_FIGURE = 0.9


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
    standards, zero, in_decibels = standards_of(scans, settings, about_inputs.append)
    if zero is not None:
        stated = stated._replace(zero=zero)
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
    frequency, margins = _frequency(wavelength, settings), Margins()
    if stated.passive_ends:
        margins = margins.with_absorbing_end(figures.get("rho_s", 0.0), fitted.has_match)
    reaches, limited_by, can_correct = forecast(
        fitted, margins.with_adapter(fitted, stated.adapter_loss)
    )
    remarks = [] if can_correct else [notes.of_no_use(fit, reaches[-1].max_error)]
    remarks += [FEW_POINTS] * (can_correct and has_few_points(fitted))
    remarks += notes.about_the_fit(fit, standards, stated, end)
    remarks += [AboutTheForecast(each) for each in about_the_source(fitted) if can_correct]
    given = {**stated._asdict(), "frequency": settings.frequency}
    if guide := settings.waveguide():
        given |= {"broad_wall": guide.broad_wall} if guide.broad_wall else guide._asdict()
        remarks += [SECOND_MODE] * guide.has_a_second_mode(wavelength.value)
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
        advice=notes.advice(limited_by, fit, standards, can_correct),
        forecast=reaches,
        can_correct=can_correct,
        scans=tuple(
            StandardScan(
                each.kind, each.file, None if each.kind == "match" else each.offset,
                each.rho if each.kind == "match" else None,
                replace(scan, in_decibels=each.label in in_decibels),
            )
            for each, scan in zip(standards, fit.scans, strict=True)
        ),
        detector=findings.detector_curve(fitted),
        stored=stored.sealed(StoredCalibration(
            wavelength=wavelength.value,
            frequency=frequency,
            figures=figures,
            stated={key: value for key, value in given.items() if value is not None},
            model=stored.model_numbers(fitted, can_correct),
            spread=stored.spread_text(fitted),
            scale=fitted.frame.scale,
            scans=tuple(StoredScan(each.kind) for each in standards),
        )),
        notes=once_each([*remarks, *about_inputs]),
    )  # fmt: skip


def _upper_limits(
    fit: LineFit,
    stated: Stated,
    probe: Range[float],
    coupling: Range[float],
    end: Range[float] | None,
) -> dict[str, float]:
    found = {
        "delta_tau": findings.most_loss(fit.line, stated.zero, fit.scans[0]),
        "delta_c": coupling.high,
        "rho_p": probe.high,
        **({"rho_s": end.high} if end else {}),
    }
    if max(found.values()) > _LARGEST_FIGURE:
        raise InputError(
            "the scans show too little of the line; scan a longer part of the slot, with less noise"
        )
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
