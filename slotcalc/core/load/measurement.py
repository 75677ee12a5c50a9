"""A reduced measurement with the line's own error added: the load, its limits and a verdict."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, Term, TermName, itemise
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import growth
from slotcalc.core.load import inverse
from slotcalc.core.load.impedance import Region, ring, sector
from slotcalc.core.load.region import SlotObservation, regions
from slotcalc.core.load.verdict import DECISION_RULE, verdict
from slotcalc.core.model import slope
from slotcalc.core.model.slot_limits import SlotLimits, slot_limits, stacked
from slotcalc.core.readings.observations import USUAL_Z0
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.readings.tolerances import WidthTolerance
from slotcalc.core.results.measurement import Measurement

_IDEAL = Instrument(0, 0, 0, 0)


class PlainCase(NamedTuple):
    """Readings, and the line that they were taken on.

    `adapter_loss` is the one in force, in dB, which may be a sheet's and not the readings'.
    """

    reduced: Reduction
    instrument: Instrument | None = None
    rho_g: float = 0.0
    adapter_loss: float | None = None

    @property
    def line(self) -> Instrument:
        return self.instrument or _IDEAL

    def round_trip_gain(self) -> float:
        readings, wavelength = self.reduced.readings, self.reduced.wavelength
        gain = inverse.adapter_gain(self.adapter_loss)
        if self.instrument and readings.distance and wavelength:
            gain *= float(inverse.round_trip_gain(self.line, readings.distance, wavelength.value))
        return gain


class _Size(NamedTuple):
    rho: Range[float]
    rho_in_slot: Range[float]
    budget: tuple[Term[float], ...]


def bound_load(case: PlainCase) -> Measurement:
    return bound_loads([case])[0]


def bound_loads(cases: Sequence[PlainCase], briefly: bool = False) -> list[Measurement]:
    """The cases share their searches.

    `briefly` leaves out what a row of a batch does not show: the budget, the highest reading that
    would pass, and the search that narrows R and X. Size, phase and verdict stay the same.
    """
    results = list(map(_without_the_load, cases))
    sized = [at for at, case in enumerate(cases) if case.reduced.rho is not None]
    searched: dict[int, SlotObservation] = {}
    found: dict[int, Region] = {}
    for at, size in zip(sized, _sizes([cases[at] for at in sized], briefly), strict=True):
        results[at] = replace(results[at], rho=size.rho, budget=size.budget)
        results[at] = _judged(results[at], size.rho, cases[at], briefly)
        region = _region(size, cases[at])
        if isinstance(region, SlotObservation):
            searched[at] = region
        elif region:
            found[at] = region
    found.update(zip(searched, regions(list(searched.values()), briefly), strict=True))
    for at, region in found.items():
        results[at] = with_region(results[at], region, cases[at].reduced.readings.z0)
    return results


def _without_the_load(case: PlainCase) -> Measurement:
    reduced = case.reduced
    minima = {name: fit.positions_of_minima() for name, fit in reduced.fits.items()}
    return Measurement(
        instrument=case.instrument,
        rho_g=case.rho_g,
        guide_wavelength_m=reduced.wavelength.value if reduced.wavelength else None,
        guide_wavelength_range_m=reduced.wavelength,
        frequency_hz=reduced.frequency.value if reduced.frequency else None,
        frequency_range_hz=reduced.frequency,
        load_minima_m=minima.get("load"),
        short_minima_m=minima.get("short"),
        scans={name: fit.as_drawn() for name, fit in reduced.fits.items()},
    )


def _judged(result: Measurement, rho: Range[float], case: PlainCase, briefly: bool) -> Measurement:
    if not case.instrument or (limit := case.reduced.readings.limit) is None:
        return result
    if rho.high <= limit < case.reduced.may_be_as_high_as(rho.high):
        return replace(result, limit=limit)
    result = with_verdict(result, rho, limit)
    if briefly:
        return result
    ceiling = inverse.highest_passing(limit, case.instrument, case.rho_g, case.round_trip_gain())
    return replace(result, highest_passing_rho=case.reduced.tolerances.highest_within(ceiling))


def with_verdict(result: Measurement, rho: Range[float], limit: float) -> Measurement:
    found = verdict(rho.low, rho.high, limit)
    return replace(result, limit=limit, verdict=found, decision_rule=DECISION_RULE)


def with_region(result: Measurement, found: Region, z0: float | None) -> Measurement:
    """A phase of nan stands for one that is undetermined."""
    z0 = z0 or USUAL_Z0
    return replace(
        result,
        phase_deg=None if math.isnan(found.phase.value) else scaled(found.phase, 180 / math.pi),
        resistance_ohm=scaled(found.z_real, z0),
        reactance_ohm=scaled(found.z_imag, z0),
        z0_ohm=z0,
        z_real=found.z_real,
        z_imag=found.z_imag,
        y_real=found.y_real,
        y_imag=found.y_imag,
    )


def without_phase(size: Range[float], phase: float) -> Region:
    return ring(size, phase)._replace(phase=Range(math.nan, -math.pi, math.pi))


def _terms_in_order(reduced: Reduction, has_adapter: bool) -> list[TermName]:
    """The line's flaws, then the tolerances that were stated or that the readings imply."""
    readings, tolerances = reduced.readings.unwatched(), reduced.tolerances
    by_width = tolerances.level_db is not None
    applies: dict[TermName, bool] = {
        "distance": readings.distance is not None or has_adapter,
        "meter": readings.meter_db is not None,
        "law": readings.law_tolerance is not None,
        "position": by_width
        and (readings.position_tolerance is not None or tolerances.position != WidthTolerance()),
        "fit": "load" in reduced.fits,
    }
    return [*ADMISSION_ORDER, *(term for term in applies if applies[term])]


def _sizes(cases: Sequence[PlainCase], briefly: bool) -> list[_Size]:
    """Admit one term after another. Each is worth the half-width that it adds."""
    if not cases:
        return []
    terms = [_terms_in_order(case.reduced, case.adapter_loss is not None) for case in cases]
    steps = [[own] if briefly else [own[: n + 1] for n in range(len(own))] for own in terms]
    readings: list[Range[float]] = []
    limits: list[SlotLimits] = []
    for case, own in zip(cases, steps, strict=True):
        tolerances, rho = case.reduced.tolerances, case.reduced.rho or 0.0
        readings += [tolerances.admitting(step).around(rho) for step in own]
        limits += map(slot_limits(case.line, case.rho_g).admitting, own)
    lowest, highest = np.array([(each.low, each.high) for each in readings]).T
    in_slot = inverse.in_slot(lowest, highest, stacked(limits))
    ends = pairwise(accumulate(map(len, steps), initial=0))
    return [
        _size(case, own, in_slot[:, start:stop], briefly)
        for case, own, (start, stop) in zip(cases, steps, ends, strict=True)
    ]


def _size(
    case: PlainCase, steps: Sequence[Sequence[TermName]], in_slot: FloatArray, briefly: bool
) -> _Size:
    gain = case.round_trip_gain()
    gains = np.array([gain if "distance" in step else 1.0 for step in steps])
    by_step = inverse.behind_the_slot(case.line, in_slot, gains)
    added = growth(np.round((by_step.high - by_step.low) / 2, 13)).tolist()
    budget = {
        step[-1]: value
        for step, value in zip(steps, added, strict=True)
        if not briefly and (case.instrument or step[-1] not in ADMISSION_ORDER)
    }
    rho = case.reduced.rho or 0.0
    low, high, low_in_slot, high_in_slot = (float(ends[-1]) for ends in by_step)
    return _Size(Range(rho, low, high), Range(rho, low_in_slot, high_in_slot), itemise(budget))


def _region(size: _Size, case: PlainCase) -> Region | SlotObservation | None:
    """What the slot shows, where the region needs a search. None where no phase was read."""
    reduced, rho = case.reduced, size.rho
    if (phase := reduced.phase) is None:
        return None
    if math.isnan(phase.value):
        # A scan with no minimum: the centre of the chart stands for the load.
        return without_phase(replace(rho, value=0.0), 0.0)
    reading = reduced.tolerances.around(rho.value)
    if rho.low <= 0 or slope.can_flatten(reading.low, slot_limits(case.line, case.rho_g)):
        return without_phase(rho, phase.value)
    if phase.high - phase.low >= 2 * math.pi:
        return ring(rho, phase.value)
    if not case.instrument:
        return sector(rho, phase)
    return SlotObservation(
        rho, reading, phase, size.rho_in_slot, case.round_trip_gain(),
        against_short="short" in reduced.patterns,
        at_maximum=reduced.readings.load_maxima is not None,
        instrument=case.instrument, rho_g=case.rho_g,
    )  # fmt: skip
