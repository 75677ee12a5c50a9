"""Which sample would tell the roots apart, or measure the material better."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.api.loads import GivenLoad
from slotcalc.api.permittivity.choice import Choice
from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.material import better_sample
from slotcalc.core.material.holder import Holder

# Another sample is advised if it would be so many times less sensitive to the phase.
_WORTH_CUTTING = 2.0


def what_would_do_better(
    choice: Choice, given: Sequence[GivenLoad], unit: LengthUnit, has_near: bool
) -> str:
    holder, value, answer = choice.holder, choice.likeliest, choice.answer
    sentences = []
    if choice.shared and not answer:
        sentences.append(_to_choose(choice, unit, has_near))
    if answer or choice.is_too_thin:
        sentences += _to_narrow(holder, value, unit)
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
    length = better_sample.telling_length(choice.holder, spans, tried)
    by_value = "" if has_near else "give a rough value as `near`, or "
    return (
        f"To choose a root, {by_value}add a sample that is about "
        f"{rounding.length(length, unit)} long."
    )


def _to_narrow(holder: Holder, value: float, unit: LengthUnit) -> list[str]:
    def gain(other: Holder) -> float:
        return float(holder.share_per_degree(value) / other.share_per_degree(value))

    def times(other: Holder) -> str:
        return f"makes ε′ {rounding.significant(gain(other), 2)} times less sensitive to the phase"

    sentences = []
    backed = better_sample.best_backing(holder, value)
    if gain(backed) > _WORTH_CUTTING:
        backing = rounding.length(float(backed.backing), unit)
        sentences.append(f"A backing of {backing} behind this sample {times(backed)}.")
    longer = better_sample.odd_quarter_waves(holder, value)
    if gain(longer) > _WORTH_CUTTING:
        length = rounding.length(float(longer.length), unit)
        sentences.append(f"A sample of {length} on the short {times(longer)}.")
    return sentences
