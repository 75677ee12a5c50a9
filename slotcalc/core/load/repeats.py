"""One load from several measurements of it.

The value is their mean, and the limits cover those of every one. So repeats never narrow the
limits: their scatter shows an error that no single reading can show.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from slotcalc.core.budget import itemise
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.load.impedance import sector
from slotcalc.core.load.measurement import with_region, with_verdict, without_phase
from slotcalc.core.results.measurement import Measurement, PlainReading, nominal_load

# The limits of typed levels hold nothing for their scatter, so ordinary repeats need not overlap.
# Levels that each stray by 5 % on a linear detector can spread |ρ| this far. More suggests a slip.
_ORDINARY_SCATTER = 0.1


def _covering(spans: Sequence[Range[float] | None]) -> Range[float] | None:
    """None unless every one is known."""
    known = [span for span in spans if span]
    if not known or len(known) < len(spans):
        return None
    values = [span.value for span in known]
    return Range(
        # The mean of equal numbers can miss them by a rounding.
        min(max(math.fsum(values) / len(values), min(values)), max(values)),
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
    """Whether no one size, phase or wavelength lies within the limits of all.

    Typed repeats share their positions, so only their sizes count, and those may scatter a little.
    """
    first, sizes = results[0], [each.rho for each in results]
    if "load" not in first.scans:
        return _gap(sizes) > _ORDINARY_SCATTER
    phases = _on_one_turn([each.phase_deg for each in results])
    wavelengths = [each.guide_wavelength_range_m for each in results]
    return any(_gap(spans) > 0 for spans in (sizes, phases, wavelengths))


def _gap(spans: Sequence[Range[float] | None]) -> float:
    """Between the two known ranges that lie farthest apart. It is not positive if all overlap."""
    known = [span for span in spans if span]
    return max(span.low for span in known) - min(span.high for span in known) if known else 0.0


def combined(results: Sequence[Measurement]) -> Measurement:
    """All are corrected, or none is."""
    first, rho = results[0], _covering([each.rho for each in results])
    if len(results) == 1 or rho is None:
        return first
    widest = max(results, key=lambda each: sum(term.value for term in each.budget))
    terms = {term.term: term.value for term in widest.budget}
    scatter = max((rho.high - rho.low) / 2 - sum(terms.values()), 0.0)
    # One result may already allow for a bench that does not repeat.
    terms["repeatability"] = terms.get("repeatability", 0.0) + scatter
    wavelength = _covering([each.guide_wavelength_range_m for each in results])
    frequency = _covering([each.frequency_range_hz for each in results])
    scans = [each.scans["load"] for each in results[1:] if "load" in each.scans]
    further = {f"load, repeat {n}": scan for n, scan in enumerate(scans, 1)}
    result = replace(
        widest,
        rho=rho,
        budget=itemise(terms),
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
