"""What is this material's permittivity?

`samples.py` reads each sample, `choice.py` finds the root that they single out. `notes.py` says
what limits it, and `advice.py` what would do better.
"""

from __future__ import annotations

from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.permittivity.advice import what_would_do_better
from slotcalc.api.permittivity.choice import chosen
from slotcalc.api.permittivity.notes import about, says_too_little
from slotcalc.api.permittivity.samples import PermittivityArguments, samples_of
from slotcalc.api.settings.unused import not_used
from slotcalc.core.budget import Term
from slotcalc.core.material.limits import budget_of
from slotcalc.core.notes import once_each
from slotcalc.core.results.permittivity import Permittivity, Sample


@takes_fields_of(PermittivityArguments)
def permittivity(arguments: PermittivityArguments) -> Permittivity:
    """ε′ and tan δ of samples that fill the line in front of a short, with their limits.

    >>> ptfe = permittivity(
    ...     [("0.99947@-146.15", 0.01)], plane="face", near=2, guide="WR90", frequency=10e9
    ... )
    >>> round(ptfe.permittivity.value, 3), round(ptfe.loss_tangent.value, 4)
    (2.05, 0.0002)
    """
    arguments = arguments.watched()
    given, measured, notes = samples_of(arguments)
    choice = chosen(measured, arguments, notes.append)
    answer = None
    budget: tuple[Term[float], ...] = ()
    if choice.answer and not says_too_little(choice, choice.answer):
        answer = choice.answer.candidate()
        budget = budget_of(choice.answer.finest, answer.permittivity)
    notes += about(choice, answer, given, arguments)
    return Permittivity(
        permittivity=answer.permittivity if answer else None,
        loss_tangent=answer.loss_tangent if answer else None,
        candidates=tuple(each.candidate() for each in choice.shared),
        samples=tuple(
            Sample(each.load, float(each.holder.length), tuple(root.candidate for root in roots))
            for each, roots in zip(measured, choice.by_sample, strict=True)
        ),
        plane=measured[0].holder.plane,
        backing_m=float(measured[0].holder.backing),
        budget=budget,
        advice=what_would_do_better(
            choice, given, arguments.unwatched().unit, arguments.is_given("near")
        ),
        notes=once_each([*notes, *not_used(arguments.usage.unread(), "for these samples")]),
    )
