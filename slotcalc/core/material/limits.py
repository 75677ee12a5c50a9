"""One sample's roots, each with the limits that its reading and its holder leave."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import Term, TermName, itemise
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.limits.exact import growth
from slotcalc.core.material import allowances
from slotcalc.core.material.holder import Holder
from slotcalc.core.material.roots import Trials, followed, roots_of
from slotcalc.core.material.tried_holders import HolderLimits, holders_for
from slotcalc.core.model.standard_guides import narrow_wall_of
from slotcalc.core.results.load import Load
from slotcalc.core.results.permittivity import Candidate

TERMS: tuple[TermName, ...] = ("reading", "length", "wavelength", "gap")
# Every third point of an outline keeps a sector's corners, and misses an ellipse's extremes by
# under 4 parts in 10,000.
_EVERY = 3
# Limits move outward by this part of the error. It covers that, and an extreme between the
# holders that are tried.
_MARGIN = 0.005
# So many points of the edge get a search of their own, beside the extremes of its phase.
_SEARCHES = 14
# Rounded readings of an empty holder give an ε′ this little under 1.
_LEAST = 0.99


class MeasuredSample(NamedTuple):
    """In metres: the tolerances of its length, its backing and the guide's broad wall, and the
    largest air gap."""

    load: Load
    holder: Holder
    tolerance: float
    backing_tolerance: float
    wall_tolerance: float
    gap: float


class Root(NamedTuple):
    """`start` is the reading and the holder at which `permittivity` was found, in a search up to
    `highest`."""

    candidate: Candidate
    permittivity: complex
    start: Trials
    sample: MeasuredSample
    highest: float

    @property
    def span(self) -> Range[float]:
        return self.candidate.permittivity


def _limits(sample: MeasuredSample, terms: Collection[TermName]) -> HolderLimits:
    length, backing, wavelength = map(float, sample.holder.lengths)
    span, counts = sample.load.guide_wavelength_range_m, "length" in terms
    of_length, of_backing = counts * sample.tolerance, counts * sample.backing_tolerance
    return HolderLimits(
        (length - of_length, length + of_length),
        (max(backing - of_backing, 0), backing + of_backing),
        (span.low, span.high) if span and "wavelength" in terms else (wavelength, wavelength),
    )


def _trials(sample: MeasuredSample, holders: FloatArray) -> Trials:
    """The edge of the load's region, in each of these holders."""
    edge = sample.load.outline[::_EVERY] if sample.load.has_limits else sample.load.outline[:1]
    lengths = np.repeat(holders, edge.size, axis=0).T
    return Trials(np.tile(edge, len(holders)), sample.holder.with_lengths(lengths))


def _as_read(sample: MeasuredSample) -> Trials:
    lengths = (np.array([each]) for each in sample.holder.lengths)
    return Trials(np.array([sample.load.reflection]), sample.holder.with_lengths(lengths))


def _reached(
    sample: MeasuredSample,
    root: complex,
    start: Trials,
    highest: float,
    terms: Collection[TermName],
) -> ComplexArray:
    """The permittivities that one root takes within the limits of these terms."""
    limits = _limits(sample, terms)
    holders = holders_for(root, start, limits, highest)
    found = followed(root, start, _trials(sample, holders), highest)
    if "wavelength" in terms and sample.wall_tolerance:
        # The wall matters most at the longest wavelength.
        holder = sample.holder._replace(wavelength=max(limits.wavelength))
        bounded, errors = found[np.isfinite(found)], (-sample.wall_tolerance, sample.wall_tolerance)
        others = [allowances.in_a_wider_guide(bounded, holder, each) for each in errors]
        found = np.concatenate([found, *others])
    return _with_gap(sample, found) if "gap" in terms else found


def _with_gap(sample: MeasuredSample, found: ComplexArray) -> ComplexArray:
    """The gap may be anything up to its limit, so it only ever raises ε′."""
    height = narrow_wall_of(sample.holder.guide.broad_wall)
    if not (sample.gap and height):
        return found
    return np.append(
        found, allowances.without_the_gap(found[np.isfinite(found)], sample.gap, height)
    )


def _around(value: float, low: float, high: float, least: float) -> Range[float]:
    low, high = (value + (1 + _MARGIN) * (end - value) for end in (low, high))
    return Range(value, max(low, min(least, value)), high)


def _real_part(root: complex, found: ComplexArray) -> Range[float]:
    return _around(root.real, float(found.real.min()), float(found.real.max()), 1.0)


def _candidate(sample: MeasuredSample, root: complex, found: ComplexArray) -> Candidate:
    bounded = found[np.isfinite(found)]
    tangents = np.maximum(-bounded.imag / np.maximum(bounded.real, _LEAST), 0)
    tangent = max(-root.imag / root.real, 0.0)
    walls = allowances.loss_of_the_walls(sample.holder, root.real)
    # Where ε′ has no upper limit, the loss has none either.
    highest = float(tangents.max()) if bounded.size == found.size else np.inf
    loss = _around(tangent, float(tangents.min()) - walls, max(highest, tangent), 0.0)
    return Candidate(_real_part(root, found), loss)


def roots_with_limits(sample: MeasuredSample, highest: float) -> list[Root]:
    """In rising order, from an ε′ of 1 to `highest`."""
    ends, as_read = _trials(sample, _limits(sample, TERMS).corners()), _as_read(sample)
    roots: list[Root] = []

    def add(root: complex, start: Trials) -> None:
        found = _reached(sample, root, start, highest, TERMS)
        roots.append(Root(_candidate(sample, root, found), root, start, sample, highest))

    (as_they_stand,) = roots_of(as_read, highest)
    for root in as_they_stand[as_they_stand.real >= _LEAST].tolist():
        add(root, as_read)
    of_the_reading = len(roots)
    # A root that lies under 1 for the reading itself may rise above it within the limits, as it
    # does for a thin or a very lossy sample. Searches from the edge show those.
    turns = np.angle(ends.reflection * ends.holder.to_the_face() / _at_the_face(as_read))
    spread = np.linspace(0, turns.size - 1, _SEARCHES).astype(int)
    further = ends.chosen(np.unique([turns.argmin(), turns.argmax(), *spread]))
    for at, found in enumerate(roots_of(further, highest)):
        for root in found[(found.real >= _LEAST) & (found.real <= highest)].tolist():
            if not any(_covers(each.candidate, root) for each in roots):
                add(root, further.chosen([at]))
    merged = _joined(roots[:of_the_reading], _rising(roots[of_the_reading:]))
    return [each for each in _rising(merged) if each.span.low <= highest]


def span_of(root: Root, terms: Collection[TermName] = TERMS) -> Range[float]:
    """The limits of ε′ that these terms give this root alone."""
    found = _reached(root.sample, root.permittivity, root.start, root.highest, terms)
    return _real_part(root.permittivity, found)


def span_around(sample: MeasuredSample, permittivity: complex, highest: float) -> Range[float]:
    """The limits of ε′, for a sample whose reading is exactly that of this permittivity."""
    return _real_part(
        permittivity, _reached(sample, permittivity, _as_read(sample), highest, TERMS)
    )


def _rising(roots: list[Root]) -> list[Root]:
    return sorted(roots, key=lambda each: each.span.low)


def _at_the_face(trials: Trials) -> ComplexArray:
    """Only its phase counts, so a match serves as any other load."""
    return np.asarray(np.exp(1j * np.angle(trials.reflection)) * trials.holder.to_the_face())


def _covers(candidate: Candidate, root: complex) -> bool:
    """The slack is for the last digits of two searches for one root."""
    pairs = zip(vars(candidate).values(), (root.real, -root.imag / root.real), strict=True)
    return all(span.low - 1e-6 <= value <= span.high + 1e-6 for span, value in pairs)


def covering(first: Range[float], second: Range[float]) -> Range[float]:
    """The first, widened to contain the second."""
    return Range(first.value, min(first.low, second.low), max(first.high, second.high))


def _overlap(first: Candidate, second: Candidate) -> bool:
    pairs = zip(vars(first).values(), vars(second).values(), strict=True)
    return all(one.low <= other.high and other.low <= one.high for one, other in pairs)


def _joined(of_the_reading: list[Root], from_the_edge: list[Root]) -> list[Root]:
    """A root from the edge only widens one whose limits it overlaps, in both ε′ and tan δ.

    The reading's own roots stay apart, since to give one's value for both would be to choose.
    """
    merged = list(of_the_reading)
    for root in from_the_edge:
        for at, earlier in enumerate(merged):
            if _overlap(earlier.candidate, root.candidate):
                both = (vars(each.candidate).values() for each in (earlier, root))
                merged[at] = earlier._replace(candidate=Candidate(*map(covering, *both)))
                break
        else:
            merged.append(root)
    return merged


def budget_of(root: Root, whole: Range[float]) -> tuple[Term[float], ...]:
    """Admit one term after another. Each is worth the half-width of ε′ that it adds.

    Whatever else has widened the `whole`, such as a second root, counts with the reading.
    Its limits must be finite.
    """
    widths = []
    for count in range(1, len(TERMS) + 1):
        span = span_of(root, TERMS[:count])
        widths.append((span.high - span.low) / 2)
    added = growth(np.round(widths, 10))
    added[0] += max(round((whole.high - whole.low) / 2 - widths[-1], 10), 0)
    return itemise(dict(zip(TERMS, added.tolist(), strict=True)))
