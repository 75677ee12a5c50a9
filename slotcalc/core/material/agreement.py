"""The roots that several samples of one material share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from slotcalc.core.conversions import Range
from slotcalc.core.material.limits import Root, covering
from slotcalc.core.results.permittivity import Candidate

# Losses that nobody stated, in a joint or a line, can part two samples' tan δ, but by less.
SAME_LOSS = 0.05


class Agreement(NamedTuple):
    """One root from each sample."""

    roots: tuple[Root, ...]

    @property
    def finest(self) -> Root:
        """The one with the narrowest limits. Among equals, it is the one that errors move least."""

        def coarseness(root: Root) -> tuple[float, float]:
            per_degree = float(root.sample.holder.share_per_degree(root.span.value))
            return round(root.span.high - root.span.low, 9), per_degree

        return min(self.roots, key=coarseness)

    @property
    def gap(self) -> float:
        """Between the limits of ε′ that lie farthest apart, as a part of it. 0 if all overlap."""
        return gap_between([each.span for each in self.roots]) / self.finest.span.value

    @property
    def loss_gap(self) -> float:
        return gap_between([each.candidate.loss_tangent for each in self.roots])

    def candidate(self) -> Candidate:
        """The finest sample's limits. The samples share the line's errors, so where they overlap,
        that overlap alone would be too narrow. Where they do not, the limits cover them all."""
        losses = [each.candidate.loss_tangent for each in self.roots]
        finest_loss = min(
            self.finest.candidate.loss_tangent, *losses, key=lambda span: span.high - span.low
        )
        return Candidate(
            _widened(self.finest.span, [each.span for each in self.roots]),
            _widened(finest_loss, losses),
        )


def gap_between(spans: Sequence[Range[float]]) -> float:
    return max(max(span.low for span in spans) - min(span.high for span in spans), 0.0)


def _widened(finest: Range[float], spans: Sequence[Range[float]]) -> Range[float]:
    for span in spans if gap_between(spans) else ():
        finest = covering(finest, span)
    return finest


def agreements(by_sample: Sequence[Sequence[Root]], slack: float) -> list[Agreement]:
    """In rising order. The limits of ε′ must overlap, or miss by no more than the part `slack`."""
    found = [Agreement((root,)) for root in by_sample[0]]
    for roots in by_sample[1:]:
        longer = (Agreement((*each.roots, root)) for each in found for root in roots)
        found = [each for each in longer if each.gap <= slack and each.loss_gap <= SAME_LOSS]
    # A root that is wide enough to meet two of another sample's may give the same answer twice.
    distinct = {each.candidate(): each for each in found}
    return sorted(distinct.values(), key=lambda each: each.finest.span.value)


def nearest_miss(by_sample: Sequence[Sequence[Root]]) -> Agreement:
    """Each sample must have a root."""

    def nearest(roots: Sequence[Root], value: float) -> Root:
        return min(roots, key=lambda root: distance(root.span, value))

    tried = (
        Agreement(tuple(nearest(roots, anchor.span.value) for roots in by_sample))
        for anchor in by_sample[0]
    )
    return min(tried, key=lambda each: each.gap)


def distance(span: Range[float], value: float) -> float:
    """From a value to the nearer limit, as the logarithm of their ratio. It is 0 within them."""
    return abs(math.log(min(max(value, span.low), span.high) / value))
