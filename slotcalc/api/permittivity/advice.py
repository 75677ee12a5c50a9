"""Which sample would tell the roots apart, or measure the material better."""

from __future__ import annotations

import math
from collections.abc import Sequence

from slotcalc.api.loads import GivenLoad
from slotcalc.api.permittivity.choice import LISTED, Choice
from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.material import better_sample

# Another sample is advised if its limits would be so many times narrower.
_WORTH_CUTTING = 2.0


def what_would_do_better(
    choice: Choice, given: Sequence[GivenLoad], unit: LengthUnit, has_near: bool
) -> str:
    holder, value, answer = choice.sample.holder, choice.likeliest.real, choice.answer
    sentences = []
    if choice.shared and not answer:
        sentences.append(_to_choose(choice, unit, has_near))
    if answer or choice.is_too_thin:
        sentences += _to_narrow(choice, unit)
    if answer and not choice.is_too_thin and answer.candidate().loss_tangent.low == 0:
        by_width = any(
            each.measurement and {"width", "flanks"} & each.measurement.readings.keys()
            for each in given
        )
        longer = holder.length + holder.wavelength_in(value)
        way = "" if by_width else "measure the width of a minimum on a line with little loss, or "
        sentences.append(
            f"To see a smaller loss, {way}use a longer sample, such as "
            f"{rounding.length(float(longer), unit)}."
        )
    return " ".join(sentences) or "This length and backing suit the material."


def _to_choose(choice: Choice, unit: LengthUnit, has_near: bool) -> str:
    spans = [each.finest.span for each in choice.shared]
    if len(spans) == 1:
        return "There are higher roots than those listed. To choose this one, give `near`."
    tried = [float(root.sample.holder.length) for root in choice.shared[0].roots]
    length = better_sample.telling_length(choice.sample.holder, spans, tried)
    by_value = "" if has_near else "give a rough value as `near`, or "
    return (
        f"To choose a root, {by_value}add a sample that is about "
        f"{rounding.length(length, unit)} long."
    )


def _to_narrow(choice: Choice, unit: LengthUnit) -> list[str]:
    """The proposals are the best for a lossless sample, so each is tried with the real limits."""
    sample, value = choice.sample, choice.likeliest.real
    backed = better_sample.best_backing(sample.holder, value)
    longer = better_sample.odd_quarter_waves(sample.holder, value)
    now, *widths = (
        better_sample.width_in(each, sample, choice.likeliest, max(LISTED, 2 * value))
        for each in (sample.holder, backed, longer)
    )
    backing = rounding.length(float(backed.backing), unit)
    proposals = (
        f"A backing of {backing} behind this sample"
        if backed.backing
        else "Leaving out the backing",
        f"A sample of {rounding.length(float(longer.length), unit)} on the short",
    )
    sentences = [
        f"{proposal} makes the limits of ε′ {_times(now / width)} narrower."
        for proposal, width in zip(proposals, widths, strict=True)
        if now > _WORTH_CUTTING * width > 0
    ]
    if choice.is_too_thin and not sentences:
        return ["Another backing or length would not help much. Narrow the tolerances instead."]
    return sentences


def _times(gain: float) -> str:
    return f"{rounding.significant(gain, 2)} times" if math.isfinite(gain) else "far"
