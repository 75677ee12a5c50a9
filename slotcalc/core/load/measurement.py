"""A reduced measurement with the line's own error added: the load, its limits and a verdict."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, Term, TermName, itemise
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import growth
from slotcalc.core.load import inverse
from slotcalc.core.load.impedance import Region, ring, sector
from slotcalc.core.load.region import SlotObservation, region
from slotcalc.core.load.verdict import DECISION_RULE, verdict
from slotcalc.core.model import slope
from slotcalc.core.model.slot_limits import slot_limits, stacked
from slotcalc.core.readings.observations import USUAL_Z0
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.results.measurement import Measurement

_IDEAL = Instrument(0, 0, 0, 0)


class _Size(NamedTuple):
    rho: Range[float]
    rho_in_slot: Range[float]
    budget: tuple[Term[float], ...]


def bound_load(
    reduced: Reduction,
    instrument: Instrument | None,
    rho_g: float,
    adapter_loss: float | None = None,
) -> Measurement:
    """`adapter_loss` is the one in force, in dB, which may be a sheet's and not the readings'."""
    readings = reduced.readings
    minima = {name: fit.positions_of_minima() for name, fit in reduced.fits.items()}
    result = Measurement(
        instrument=instrument,
        rho_g=rho_g,
        guide_wavelength_m=reduced.wavelength.value if reduced.wavelength else None,
        guide_wavelength_range_m=reduced.wavelength,
        frequency_hz=reduced.frequency.value if reduced.frequency else None,
        frequency_range_hz=reduced.frequency,
        load_minima_m=minima.get("load"),
        short_minima_m=minima.get("short"),
        scans={name: fit.as_drawn() for name, fit in reduced.fits.items()},
    )
    if reduced.rho is None:
        return result
    gain = inverse.adapter_gain(adapter_loss)
    if instrument and readings.distance and reduced.wavelength:
        gain *= float(
            inverse.round_trip_gain(instrument, readings.distance, reduced.wavelength.value)
        )
    terms = _terms_in_order(reduced, has_adapter=adapter_loss is not None)
    size = _size(reduced.rho, reduced, terms, instrument, rho_g, gain)
    result = replace(result, rho=size.rho, budget=size.budget)
    if reduced.phase is not None:
        observation = SlotObservation(
            reading=reduced.tolerances.around(reduced.rho),
            phase=reduced.phase,
            rho_l_in_slot=size.rho_in_slot,
            round_trip_gain=gain,
            against_short="short" in reduced.patterns,
            at_maximum=readings.load_maxima is not None,
        )
        result = with_region(result, _region(size.rho, observation, instrument, rho_g), readings.z0)
    if instrument and readings.limit is not None:
        ceiling = inverse.highest_passing(readings.limit, instrument, rho_g, gain)
        result = replace(
            with_verdict(result, size.rho, readings.limit),
            highest_passing_rho=reduced.tolerances.highest_within(ceiling),
        )
    return result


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
        and (readings.position_tolerance is not None or any(tolerances.position)),
        "fit": "load" in reduced.fits,
    }
    return [*ADMISSION_ORDER, *(term for term in applies if applies[term])]


def _size(
    rho: float,
    reduced: Reduction,
    terms: list[TermName],
    instrument: Instrument | None,
    rho_g: float,
    gain: float,
) -> _Size:
    """Admit one term after another. Each is worth the half-width that it adds."""
    steps = [terms[: count + 1] for count in range(len(terms))]
    readings = [reduced.tolerances.admitting(step).around(rho) for step in steps]
    limits = slot_limits(instrument or _IDEAL, rho_g)
    by_step = inverse.load_limits(
        instrument or _IDEAL,
        stacked([limits.admitting(step) for step in steps]),
        np.array([reading.low for reading in readings]),
        np.array([reading.high for reading in readings]),
        np.array([gain if "distance" in step else 1.0 for step in steps]),
    )
    added = growth(np.round((by_step.high - by_step.low) / 2, 13)).tolist()
    budget = {
        term: value
        for term, value in zip(terms, added, strict=True)
        if instrument or term not in ADMISSION_ORDER
    }
    low, high, low_in_slot, high_in_slot = (float(ends[-1]) for ends in by_step)
    return _Size(Range(rho, low, high), Range(rho, low_in_slot, high_in_slot), itemise(budget))


def _region(
    size: Range[float], observation: SlotObservation, instrument: Instrument | None, rho_g: float
) -> Region:
    phase = observation.phase
    if math.isnan(phase.value):
        # A scan with no minimum: the centre of the chart stands for the load.
        return without_phase(replace(size, value=0.0), 0.0)
    limits = slot_limits(instrument or _IDEAL, rho_g)
    if size.low <= 0 or slope.can_flatten(observation.reading.low, limits):
        return without_phase(size, phase.value)
    if phase.high - phase.low >= 2 * math.pi:
        return ring(size, phase.value)
    return region(size, observation, instrument, rho_g) if instrument else sector(size, phase)
