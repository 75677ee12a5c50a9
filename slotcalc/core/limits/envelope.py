"""The highest or lowest reading that any probe, source, loss and coupling can give.

The slot's round-trip phase is free, so the load and the source enter only by their sizes as seen
inside the slot. The reading falls as Δc or Δτ rises. That leaves three unknowns to search: the
round-trip phase, and the size and lean of the probe's shunt.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from slotcalc.core.elementwise import Array
from slotcalc.core.model.flow_graph import StandingWave
from slotcalc.core.numerics.search import Axis, maximise

# Problems searched at once: enough to hide numpy's overhead, few enough to stay in the cache.
_CHUNK = 64
# A vanished probe would leave the search nothing to steer its other two unknowns by.
_LEAST_DEPTH = 1e-5


class Flaws(NamedTuple):
    """Upper limits inside the slot, one element a problem. `source` is the limit of |ρ'_G|."""

    delta_tau: Any
    delta_c: Any
    rho_p: Any
    source: Any

    def take(self, which: Any) -> Flaws:
        return Flaws(*(part[which] for part in self))


class Extreme(NamedTuple):
    """A signed reading, and the state of the slot that gives it."""

    reading: Any
    source: Any
    probe: Any
    delta_tau: Any
    delta_c: Any


def source_and_probe(flaws: Flaws, phase: Array, lean: Array, depth: Array) -> tuple[Any, Any]:
    """The search's three unknowns as two reflections.

    `depth` is the root of the probe's size, since the best probe is sometimes a very light one.
    The pattern feels the source's phase through the probe, and also through Δτ². Turning the source
    with the probe, as far as the first outweighs the second, keeps the unknowns independent.
    """
    size = flaws.rho_p * depth * depth
    angle = lean * np.arccos(size)
    follows = flaws.rho_p / (flaws.rho_p + flaws.delta_tau**2 + 1e-300)
    return flaws.source * np.exp(1j * (phase - follows * angle)), -size * np.exp(1j * angle)


def probe_axes(depths: Any, leans: Any) -> list[Axis]:
    """The unknowns of `source_and_probe`, with one start for each of `leans`."""
    return [
        Axis(np.linspace(0, 2 * np.pi, 12, endpoint=False)[:, None, None], step=0.4),
        Axis(np.reshape(leans, (1, -1, 1)), step=0.25, low=-1, high=1),
        Axis(depths, step=0.25, low=_LEAST_DEPTH, high=1),
    ]


def extreme_reading(side: Any, seen: Any, flaws: Flaws) -> Extreme:
    """The highest (`side` 1) or lowest (−1) reading of a load of size `seen` inside the slot."""
    parts = np.broadcast_arrays(side, seen, *flaws)
    side, seen, *limits = (part.ravel() for part in parts)
    chunks = [slice(at, at + _CHUNK) for at in range(0, max(seen.size, 1), _CHUNK)]
    found = [_search(side[some], seen[some], Flaws(*limits).take(some)) for some in chunks]
    return Extreme(*(np.concatenate(f).reshape(parts[0].shape) for f in zip(*found, strict=True)))


def _search(side: Array, seen: Array, flaws: Flaws) -> Extreme:
    delta_c, usual = -side * flaws.delta_c, -side * flaws.delta_tau
    # Within Δτ² of a full reflection, the other sign can fill the null by a little more.
    signs = (1, -1) if (seen * (1 + flaws.delta_tau) ** 2 > 1).any() else (1,)

    def scores(*point: Array) -> Array:
        wave = StandingWave.of(seen, *source_and_probe(flaws, *point))
        return np.array([side * wave.signed_reading(s * usual, delta_c) for s in signs])

    depths = np.stack(np.broadcast_arrays(1.0, 0.6, 0.2, _flattening_depth(seen, flaws)))
    # A bench and its mirror image read the same, so negative leans need no start. One start keeps
    # the full probe, which the coarse phases can undersell against a light one.
    axes = probe_axes(np.stack([depths, np.ones_like(depths), depths], axis=1), leans=[0, 0.75, 1])
    point, score = maximise(lambda *point: scores(*point).max(axis=0), axes)
    source, probe = source_and_probe(flaws, *point)
    delta_tau = np.array(signs)[scores(*point).argmax(axis=0)] * usual

    # Where Δτ can close the gap to a full reflection, the minimum can be a true null.
    null = (side > 0) & (seen * (1 + flaws.delta_tau) ** 2 >= 1)
    closing = 1 - 1 / np.sqrt(np.where(null, seen, 1))
    # With no standing wave at all, the lowest reading needs no probe, and the search keeps a trace.
    level = (side < 0) & (seen == 0)
    drift = (1 + delta_c) * (1 + delta_tau)
    return Extreme(
        reading=np.select([null, level], [1, (1 - drift) / (1 + drift)], side * score),
        source=source,
        probe=np.where(null | level, 0, probe),
        delta_tau=np.where(null, closing, delta_tau),
        delta_c=delta_c,
    )


def _flattening_depth(seen: Array, flaws: Flaws) -> Array:
    """The resistive probe at which the source's ripple cancels the load's first harmonic.

    The lowest reading then sits at the tip of a narrow cone, which a grid would miss.
    """
    a, b = seen, flaws.source
    with np.errstate(all="ignore"):
        linear = (a + b) * (1 + a * a)
        scaled = 2 * a / (linear + np.sqrt(linear**2 - 4 * a * a * (a * a + b * b)))
        size = scaled * (1 - a * b) / (1 - 2 * a * b * scaled)
        depth = np.sqrt(size / flaws.rho_p)
    return np.asarray(np.where(depth < 1, np.maximum(depth, _LEAST_DEPTH), 1.0))
