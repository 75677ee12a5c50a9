"""One load from several measurements of it.

The value is their mean, and the limits cover those of every one. So repeats never narrow the
limits: their scatter shows an error that no single scan can show.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from slotcalc.core.budget import itemise
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.load.impedance import sector
from slotcalc.core.load.measurement import with_region, with_verdict, without_phase
from slotcalc.core.results.measurement import Measurement, PlainReading, nominal_load


def _covering(spans: Sequence[Range[float] | None]) -> Range[float] | None:
    """None unless every one is known."""
    known = [span for span in spans if span]
    if not known or len(known) < len(spans):
        return None
    return Range(
        fmean(span.value for span in known),
        min(span.low for span in known),
        max(span.high for span in known),
    )


def _on_one_turn(phases: Sequence[Range[float] | None]) -> list[Range[float] | None]:
    """In degrees, each within half a turn of the phases' mean direction."""
    mean = cmath.phase(sum(cmath.rect(1, math.radians(each.value)) for each in phases if each))

    def turned(phase: Range[float]) -> Range[float]:
        turns = 360 * round((phase.value - math.degrees(mean)) / 360)
        return Range(phase.value - turns, phase.low - turns, phase.high - turns)

    return [each and turned(each) for each in phases]


def disagree(results: Sequence[Measurement]) -> bool:
    """Whether no one size, phase or wavelength lies within the limits of all."""
    for spans in (
        [each.rho for each in results],
        _on_one_turn([each.phase_deg for each in results]),
        [each.guide_wavelength_range_m for each in results],
    ):
        known = [span for span in spans if span]
        if known and max(span.low for span in known) > min(span.high for span in known):
            return True
    return False


def combined(results: Sequence[Measurement]) -> Measurement:
    """All are corrected, or none is."""
    first, rho = results[0], _covering([each.rho for each in results])
    if len(results) == 1 or rho is None:
        return first
    widest = max(results, key=lambda each: sum(term.value for term in each.budget))
    terms = {term.term: term.value for term in widest.budget}
    scatter = max((rho.high - rho.low) / 2 - sum(terms.values()), 0.0)
    wavelength = _covering([each.guide_wavelength_range_m for each in results])
    frequency = _covering([each.frequency_range_hz for each in results])
    further = {f"load, repeat {n}": each.scans["load"] for n, each in enumerate(results[1:], 1)}
    result = replace(
        widest,
        rho=rho,
        budget=itemise({**terms, "repeatability": scatter}),
        guide_wavelength_m=wavelength.value if wavelength else None,
        guide_wavelength_range_m=wavelength,
        frequency_hz=frequency.value if frequency else first.frequency_hz,
        frequency_range_hz=frequency,
        load_minima_m=first.load_minima_m,
        uncorrected=_plain_reading(results),
        scans={**first.scans, **further},
    )
    if first.z0_ohm:
        result = _with_phase(result, results, rho)
    if first.limit is None or not all(each.verdict for each in results):
        return replace(result, verdict=None, decision_rule=None)
    passing = [each.highest_passing_rho for each in results]
    highest = None if None in passing else min(each or 0.0 for each in passing)
    return replace(with_verdict(result, rho, first.limit), highest_passing_rho=highest)


def _plain_reading(results: Sequence[Measurement]) -> PlainReading | None:
    readings = [each.uncorrected for each in results if each.uncorrected]
    rho = _covering([each.rho for each in readings])
    phase = _covering(_on_one_turn([each.phase_deg for each in readings]))
    return PlainReading(rho, phase) if rho else None


def _with_phase(
    result: Measurement, results: Sequence[Measurement], rho: Range[float]
) -> Measurement:
    loads = np.array([nominal_load(each) or 0j for each in results])
    phase = _covering(_on_one_turn([each.phase_deg for each in results]))
    if phase is None or phase.high - phase.low >= 360:
        angle = cmath.phase(loads.sum())
        region = without_phase(rho, angle)
    else:
        angle = math.radians(phase.value)
        region = sector(rho, scaled(phase, math.pi / 180))
    result = with_region(result, region, result.z0_ohm)
    if not result.corrected:
        return result
    own = np.mean([np.array(each.covariance) for each in results], axis=0)
    (real, shared), (_, imaginary) = (own + np.cov(loads.real, loads.imag)).tolist()
    return replace(
        result,
        reflection=cmath.rect(rho.value, angle),
        covariance=((real, shared), (shared, imaginary)),
    )
