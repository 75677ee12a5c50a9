"""The likely error of a reading: Monte Carlo on the exact model, after JCGM 101:2008."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, itemise
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import exact_bounds
from slotcalc.core.model.flow_graph import StandingWave, seen_through_shunt, shunt
from slotcalc.core.model.slot_limits import slot_limits
from slotcalc.core.records import record
from slotcalc.core.results.uncertainty import Uncertainty

# Random numbers are drawn for this many trials at a time. A seed's figures depend on it.
_CHUNK, _UNKNOWNS = 4096, 8
# Trials a step: enough for numpy to work while another thread has the interpreter.
_STEP = 8 * _CHUNK
_MOST_THREADS = 8
# Each term costs one more pass, and this many trials give it two good digits.
_BUDGET_TRIALS = 32768


@record
class _Trials:
    rho_l_in_slot: FloatArray
    rho_g_in_slot: ComplexArray
    probe: ComplexArray
    delta_tau: FloatArray
    delta_c: FloatArray

    def readings(self) -> FloatArray:
        wave = StandingWave.of(self.rho_l_in_slot, self.rho_g_in_slot, self.probe)
        return abs(wave.signed_reading(self.delta_tau, self.delta_c))

    def steps(self, rho_l: float) -> FloatArray:
        """What each flaw adds to each trial's reading, in `ADMISSION_ORDER`."""
        matched = StandingWave.of(self.rho_l_in_slot, 0, self.probe)
        whole = StandingWave.of(self.rho_l_in_slot, self.rho_g_in_slot, self.probe)
        stages = [
            self.rho_l_in_slot,
            matched.signed_reading(0, 0),
            whole.signed_reading(0, 0),
            whole.signed_reading(self.delta_tau, 0),
            whole.signed_reading(self.delta_tau, self.delta_c),
        ]
        return np.diff(np.abs(stages), axis=0, prepend=rho_l)


def _phasor(angle: FloatArray) -> ComplexArray:
    """e^(j·angle) of random angles. Single precision is far faster, and only jitters the draw."""
    rough = angle.astype(np.float32)
    phasor = np.empty(angle.shape, complex)
    phasor.real, phasor.imag = np.cos(rough), np.sin(rough)
    # One Newton step restores a size of 1 to double precision.
    return np.asarray(phasor * (1.5 - 0.5 * (phasor.real**2 + phasor.imag**2)))


def _uniform(seed: int, start: int, count: int) -> FloatArray:
    """The numbers for these trials, from one stream that is the same on any number of cores."""
    rng = np.random.Generator(np.random.PCG64(seed).advance(_UNKNOWNS * start))
    if count % _CHUNK == 0:
        return rng.uniform(-1, 1, (count // _CHUNK, _UNKNOWNS, _CHUNK)).swapaxes(0, 1)
    sizes = [min(_CHUNK, count - at) for at in range(0, count, _CHUNK)]
    return np.concatenate([rng.uniform(-1, 1, (_UNKNOWNS, size)) for size in sizes], axis=1)


def _draw(uniform: FloatArray, instrument: Instrument, rho_l: float, rho_g: float) -> _Trials:
    load, source, trip, probe, load_end, source_end, tau, c = uniform

    def size_through_end(rho: float, phase: FloatArray, reactive_part: FloatArray) -> FloatArray:
        reactive_part = np.copysign(1, reactive_part) if instrument.lossless_ends else reactive_part
        end = shunt(instrument.rho_s, reactive_part, _phasor)
        return np.abs(seen_through_shunt(end, rho * _phasor(np.pi * phase)))

    # ψ is uniform, so the round trip's phase is too, whatever the two ends add to it.
    return _Trials(
        rho_l_in_slot=size_through_end(rho_l, load, load_end),
        rho_g_in_slot=size_through_end(rho_g, source, source_end) * _phasor(np.pi * trip),
        probe=shunt(instrument.rho_p, probe, _phasor),
        delta_tau=instrument.delta_tau * tau,
        delta_c=instrument.delta_c * c,
    )


def _interval(ordered: FloatArray, coverage: float) -> tuple[float, float, float]:
    """The probabilistically symmetric interval (JCGM 101, 7.7), and its ends' standard error."""
    count, tail = ordered.size, (1 - coverage) / 2
    outside = max(round(count * tail), 1)
    # The number of trials beyond a true quantile is binomial.
    wobble = math.ceil(math.sqrt(count * tail * (1 - tail)))
    ends = np.array([outside - 1, count - outside])
    above, below = (ordered[np.clip(ends + shift, 0, count - 1)] for shift in (wobble, -wobble))
    return float(ordered[ends[0]]), float(ordered[ends[1]]), float((above - below).max() / 2)


def _histogram(ordered: FloatArray, bins: int = 12) -> tuple[tuple[float, float], ...]:
    """Each bin's centre and its fraction of the trials."""
    if ordered[0] == ordered[-1]:
        return ((float(ordered[0]), 1.0),)
    edges = np.linspace(ordered[0], ordered[-1], bins + 1)
    counts = np.diff(np.searchsorted(ordered, edges[:-1]), append=ordered.size)
    centres = (edges[:-1] + edges[1:]) / 2
    return tuple(zip(centres.tolist(), (counts / ordered.size).tolist(), strict=True))


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def simulate(
    instrument: Instrument,
    rho_l: float,
    rho_g: float,
    trials: int,
    seed: int,
    coverage: float,
    advance: Callable[[int], None] = lambda done: None,
) -> Uncertainty:
    """`advance` is told the number of trials in each finished step."""
    # Refused here, a source that is too large starts no thread.
    slot_limits(instrument, rho_g)
    # Once a large block has been freed, glibc reuses a step's memory instead of mapping it anew.
    np.empty(30_000_000, np.uint8)
    errors, steps = np.empty(trials), []

    def run(start: int) -> FloatArray | None:
        """Fill in one step's errors. The first steps also give what each flaw adds."""
        count = min(_STEP, trials - start)
        drawn = _draw(_uniform(seed, start, count), instrument, rho_l, rho_g)
        # Rounding takes off the arithmetic's own noise, so that an ideal line shows no error.
        errors[start : start + count] = np.round(drawn.readings().ravel() - rho_l, 13)
        return drawn.steps(rho_l).reshape(-1, count) if start < _BUDGET_TRIALS else None

    starts = range(0, trials, _STEP)
    pool = ThreadPoolExecutor(min(_cores(), _MOST_THREADS))
    try:
        finished = pool.map(run, starts)
        worst = exact_bounds(instrument, rho_l, rho_g)
        for start, added in zip(starts, finished, strict=True):
            if added is not None:
                steps.append(added)
            advance(min(_STEP, trials - start))
    finally:
        pool.shutdown(cancel_futures=True)
    errors.sort()
    mean = float(errors.mean())
    parts = (errors[at : at + _CHUNK] - mean for at in range(0, trials, _CHUNK))
    deviation = math.sqrt(sum(float(np.square(part).sum()) for part in parts) / (trials - 1))
    low, high, end_error = _interval(errors, coverage)
    contributions = np.round(np.concatenate(steps, axis=1).std(axis=1, ddof=1), 13).tolist()
    return Uncertainty(
        rho_l=rho_l,
        error_low=low + 0.0,
        error_high=high + 0.0,
        instrument=instrument,
        rho_g=rho_g,
        mean_error=mean,
        standard_uncertainty=deviation,
        coverage=coverage,
        worst_error_low=float(worst.error_low),
        worst_error_high=float(worst.error_high),
        numerical_tolerance=2 * max(end_error, deviation / math.sqrt(trials)),
        budget=itemise(dict(zip(ADMISSION_ORDER, contributions, strict=True)), power=2),
        histogram=_histogram(errors),
        trials=trials,
        seed=seed,
        numpy_version=np.__version__,
    )
