"""The two slips that give a plausible wrong answer: the wrong plane, and the scale's direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from slotcalc.core.material.agreement import Agreement, agreements
from slotcalc.core.material.limits import MeasuredSample, roots_with_limits
from slotcalc.core.results.permittivity import Plane


def _mirrored(sample: MeasuredSample) -> MeasuredSample:
    """A scale that rises the other way changes the sign of the phase."""
    load = sample.load
    mirrored = replace(load, reflection=load.reflection.conjugate(), outline=load.outline.conj())
    return sample._replace(load=mirrored)


def without_each_slip(
    samples: Sequence[MeasuredSample], highest: float, slack: float
) -> Iterator[tuple[str, list[Agreement]]]:
    """The start of a sentence that names each change, and the roots that the samples then share."""
    other: Plane = "face" if samples[0].holder.plane == "short" else "short"
    moved = [each._replace(holder=each.holder._replace(plane=other)) for each in samples]
    for words, changed in (
        (f"With `plane={other!r}`", moved),
        ("With the scale's other direction", map(_mirrored, samples)),
    ):
        if shared := agreements([roots_with_limits(each, highest) for each in changed], slack):
            yield words, shared
