"""A reduced measurement with the line's own error added: the load, its limits and a verdict."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, Term, itemise
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.elementwise import Array
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import Flaws
from slotcalc.core.limits.exact import admitted_in_turn, flaws_of
from slotcalc.core.load import inverse
from slotcalc.core.load.impedance import sector_limits
from slotcalc.core.load.region import Sighting, any_phase, region
from slotcalc.core.model import slope
from slotcalc.core.readings.noted import Tolerances
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.results import Measurement

_IDEAL = Instrument(0, 0, 0, 0)


@dataclass(frozen=True)
class _Size:
    rho: Range[float]
    seen: Array
    budget: tuple[Term[float], ...]


def bound_load(reduced: Reduction, line: Instrument | None, rho_g: float) -> Measurement:
    readings = reduced.readings
    found = {name: fit.positions_of_minima() for name, fit in reduced.fits.items()}
    result = Measurement(
        instrument=line,
        rho_g=rho_g,
        guide_wavelength_m=reduced.wavelength,
        frequency_hz=reduced.frequency,
        load_minima_m=found.get("load"),
        short_minima_m=found.get("short"),
    )
    if reduced.rho is None:
        return result
    kept = 1.0
    if line and readings.distance and reduced.wavelength:
        # The echo crosses each quarter wavelength twice.
        kept = float((1 - line.delta_tau) ** (8 * readings.distance / reduced.wavelength))
    size = _size(reduced.rho, reduced, line, rho_g, kept)
    result = replace(result, rho=size.rho, budget=size.budget)
    if reduced.phase is not None:
        reading = reduced.tolerances.around(reduced.rho)
        sighting = Sighting(reading, reduced.phase, size.seen, kept, "short" in reduced.patterns)
        result = replace(result, **_impedance(size.rho, sighting, line, rho_g, readings.z0))
    if line and readings.limit is not None:
        ceiling = inverse.highest_passing(readings.limit, line, rho_g, kept)
        result = replace(
            result,
            limit=readings.limit,
            verdict=str(inverse.verdict(size.rho.low, size.rho.high, readings.limit)),
            highest_passing_rho=reduced.tolerances.highest_within(ceiling),
        )
    return result


def _size(
    rho: float, reduced: Reduction, line: Instrument | None, rho_g: float, kept: float
) -> _Size:
    """Admit the flaws and then the tolerances in turn. Each is worth the half-width it adds."""
    readings, tolerances = reduced.readings, reduced.tolerances
    stated = {
        "meter": readings.meter_db is not None,
        "law": readings.law_tolerance is not None,
        "position": tolerances.level_db is not None
        and (readings.position_tolerance is not None or any(tolerances.position)),
        "fit": "load" in reduced.fits,
    }
    admitted = Tolerances(level_db=tolerances.level_db)
    steps = dict.fromkeys(ADMISSION_ORDER, Range(rho, rho, rho))
    if readings.distance is not None:
        steps["distance"] = Range(rho, rho, rho)
    for term in filter(stated.__getitem__, stated):
        admitted = replace(admitted, **{term: getattr(tolerances, term)})
        steps[term] = admitted.around(rho)
    count, last = np.arange(len(steps)), len(ADMISSION_ORDER) - 1
    flaws: Flaws = admitted_in_turn(flaws_of(line or _IDEAL, rho_g)).take(np.minimum(count, last))
    lowest, highest = np.transpose([(step.low, step.high) for step in steps.values()])
    seen = inverse.seen_limits(lowest, highest, flaws)
    low, high = inverse.load_limits(seen, line or _IDEAL, np.where(count > last, kept, 1.0))
    half = np.round((high - low) / 2, 13)
    added = np.diff(np.minimum(np.maximum.accumulate(half), half[-1]), prepend=0)
    terms = {t: v for t, v in zip(steps, added, strict=True) if line or t not in ADMISSION_ORDER}
    return _Size(Range(rho, float(low[-1]), float(high[-1])), seen[:, -1], itemise(terms))


def _impedance(
    size: Range[float], sighting: Sighting, line: Instrument | None, rho_g: float, z0: float
) -> dict[str, Any]:
    phase = sighting.phase
    determined = size.low > 0 and not math.isnan(phase.value)
    if line and slope.can_flatten(sighting.reading.low, flaws_of(line, rho_g)):
        determined = False
    if math.isnan(phase.value):
        # A scan with no minimum: the centre of the chart stands for the load.
        phase, *parts = any_phase(replace(size, value=0.0), 0.0)
    elif not determined or phase.high - phase.low >= 2 * math.pi:
        phase, *parts = any_phase(size, phase.value)
    elif line:
        phase, *parts = region(size, sighting, line, rho_g)
    else:
        parts = list(sector_limits(size, phase))
    resistance, reactance = (scaled(part, z0) for part in parts)
    return {
        "phase_deg": scaled(phase, 180 / math.pi) if determined else None,
        "resistance_ohm": resistance,
        "reactance_ohm": reactance,
        "z0_ohm": z0,
    }
