"""The root that a second length or a rough value singles out. None is chosen in silence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from slotcalc.api.permittivity.samples import PermittivityArguments
from slotcalc.api.permittivity.slips import without_each_slip
from slotcalc.core import rounding
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.material.agreement import (
    SAME_LOSS,
    Agreement,
    agreements,
    distance,
    gap_between,
    nearest_miss,
)
from slotcalc.core.material.limits import MeasuredSample, Root, roots_with_limits
from slotcalc.core.notes import Tell, WarningNote

# Roots are listed up to this ε′, which covers plastics, glass and most ceramics.
LISTED = 20.0
# A second length is also tried up to this one, which covers water.
_CHECKED = 100.0
# So many take a few seconds to follow.
_MOST_ROOTS = 600
# Samples whose limits leave something out may miss each other by this part of ε′. It is what an
# unstated 0.03 mm does to a sample of 10 mm.
_SLACK = 0.005
# A miss under this part of ε′, or of tan δ beyond this, comes from rounding the typed loads.
_ROUNDED, _ROUNDED_LOSS = 2e-4, 2e-5
# Lengths within this part of each other are repeats, and have the same roots.
_SAME_LENGTH = 0.01
# A rough value chooses only if the next root is so many times farther from it, by ratio.
_CLEARLY_NEARER = 1.5
# A value from a table of materials is seldom wrong by more than this factor.
_ROUGH = 1.25
# A slotted line reads a phase to a degree or two. If one degree moves ε′ by this part, the sample
# is too thin to tell.
_TOO_THIN = 0.04
# That of a common plastic, for advice where nothing says what the sample is.
_USUAL = 2.5
_CHECK = "Check the lengths, `plane`, and the direction of the scale"


class Choice(NamedTuple):
    """`shared` has the roots that every sample has, and `answer` the one that was singled out.

    `sample` and its permittivity `likeliest` are what advice is for. With no answer, those are of
    the lowest root, and with no root, of the rough value.
    """

    by_sample: list[list[Root]]
    shared: list[Agreement]
    answer: Agreement | None
    sample: MeasuredSample
    likeliest: complex

    @property
    def is_too_thin(self) -> bool:
        return bool(self.sample.holder.share_per_degree(self.likeliest.real) > _TOO_THIN)


def _shown(each: Agreement) -> str:
    return rounding.significant(each.finest.span.value, 3)


def _all_shown(shared: Sequence[Agreement]) -> str:
    return ", ".join(dict.fromkeys(map(_shown, shared)))


def _slack(samples: Sequence[MeasuredSample]) -> float:
    return 0.0 if all(each.tolerance and each.load.has_limits for each in samples) else _SLACK


def chosen(
    samples: Sequence[MeasuredSample], arguments: PermittivityArguments, tell: Tell
) -> Choice:
    near = arguments.near
    listed = max(LISTED, 2 * (near or 0))
    lengths = [float(each.holder.length) for each in samples]
    has_second_length = max(lengths) > min(lengths) * (1 + _SAME_LENGTH)
    searched = max(listed, _CHECKED) if has_second_length and not near else listed
    if 2 * max(lengths) / samples[0].holder.wavelength_in(searched) > _MOST_ROOTS:
        raise InputError(
            f"a sample this long has over {_MOST_ROOTS} roots, too close together to choose from"
        )
    by_sample = [roots_with_limits(each, searched) for each in samples]
    if not all(by_sample):
        listed = searched = max(listed, _CHECKED)
        by_sample = [roots_with_limits(each, searched) for each in samples]
    every = agreements(by_sample, _slack(samples))
    shared = [each for each in every if each.finest.span.low <= listed]
    if not all(by_sample):
        return _without_a_root(samples, by_sample, near, listed)
    if not shared:
        raise _no_agreement(samples, by_sample, every, listed)
    by_sample = [[root for root in roots if root.span.low <= listed] for roots in by_sample]
    answer = None
    if near:
        answer = _nearest(shared, near, samples, tell)
    elif has_second_length and len(shared) == 1:
        higher = [each for each in every if each is not shared[0]]
        answer = _only_listed(shared[0], higher, listed, samples, tell)
    for warning in _about_disagreement(answer) if answer else ():
        tell(warning)
    finest = (answer or shared[0]).finest
    return Choice(by_sample, shared, answer, finest.sample, finest.permittivity)


def _without_a_root(
    samples: Sequence[MeasuredSample],
    by_sample: list[list[Root]],
    near: float | None,
    listed: float,
) -> Choice:
    """The smallest error of a thin sample's reading can take its root under 1."""
    at = by_sample.index([])
    choice = Choice(by_sample, [], None, samples[at], near or _USUAL)
    if not choice.is_too_thin:
        which = "the sample" if len(samples) == 1 else f"sample {at + 1}"
        raise InputError(f"no ε′ from 1 to {listed:g} gives the reading of {which}. {_CHECK}")
    return choice


def _only_listed(
    lowest: Agreement,
    higher: Sequence[Agreement],
    listed: float,
    samples: Sequence[MeasuredSample],
    tell: Tell,
) -> Agreement | None:
    """The one root up to `listed` is taken, unless the samples agree better on a higher one."""
    better = [each for each in higher if not _about_disagreement(each)]
    if better and _about_disagreement(lowest):
        words = f"The samples' limits do not quite overlap at {_shown(lowest)}, but they do at "
        tell(WarningNote(f"{words}{_all_shown(better)}. Give `near` to choose."))
        return None
    if higher:
        words = f"The samples also agree at {_all_shown(higher)}, but ε′ was taken to "
        tell(WarningNote(f"{words}be under {listed:g}. Give `near` to choose."))
    if rivals := _would_agree(samples, listed):
        words = "The samples' agreement does not show that the plane and the scale are right"
        tell(WarningNote(f"{'. '.join([words, *rivals])}."))
    return lowest


def _would_agree(samples: Sequence[MeasuredSample], listed: float) -> list[str]:
    return [
        f"{change}, they would agree at {_all_shown(shared)}"
        for change, shared in without_each_slip(samples, listed, _slack(samples))
    ]


def _span(shared: Agreement) -> Range[float]:
    return shared.candidate().permittivity


def _nearest(
    shared: Sequence[Agreement], near: float, samples: Sequence[MeasuredSample], tell: Tell
) -> Agreement | None:
    def away(each: Agreement) -> float:
        return distance(_span(each), near)

    best, *others = sorted(shared, key=away)
    # Wide limits may reach the rough value from a root that lies farther off than another.
    by_value = min(shared, key=lambda each: abs(math.log(each.finest.span.value / near)))
    overlapping = [each for each in others if not gap_between([_span(each), _span(best)])]
    if overlapping:
        tell(
            WarningNote(
                f"`near` cannot choose a root, because the limits of {_shown(best)} and "
                f"{_shown(overlapping[0])} overlap."
            )
        )
        return None
    if by_value is not best or (others and away(others[0]) <= _CLEARLY_NEARER * away(best)):
        rival = others[0] if by_value is best else by_value
        tell(
            WarningNote(
                f"`near` cannot choose a root, because it lies about as near to {_shown(rival)} "
                f"as to {_shown(best)}."
            )
        )
        return None
    if others and away(others[0]) < math.log(_ROUGH):
        tell(
            WarningNote(
                f"Another root, {_shown(others[0])}, is close to `near` too. A sample of another "
                "length would show which is right."
            )
        )
    if away(best) > math.log(_ROUGH):
        words = f"The nearest root, {_shown(best)}, is far from `near`. {_CHECK}."
        for change, rivals in without_each_slip(samples, 2 * near, _slack(samples)):
            if away(rival := min(rivals, key=away)) < away(best):
                words += f" {change}, a root lies at {_shown(rival)}."
        tell(WarningNote(words))
    return best


def _about_disagreement(answer: Agreement) -> list[str]:
    differing = {"ε′": answer.gap > _ROUNDED, "tan δ": answer.loss_gap > _ROUNDED_LOSS}
    return [
        WarningNote(f"The samples' limits of {name} do not overlap, so the result covers them all.")
        for name in differing
        if differing[name]
    ]


def _no_agreement(
    samples: Sequence[MeasuredSample],
    by_sample: Sequence[Sequence[Root]],
    higher: Sequence[Agreement],
    listed: float,
) -> InputError:
    miss = nearest_miss(
        [[r for r in roots if r.span.low <= listed] or roots for roots in by_sample]
    )
    values = " and ".join(rounding.significant(root.span.value, 4) for root in miss.roots)
    hints = [f"the samples agree on no root up to {listed:g}; the nearest are {values}"]
    if miss.gap <= _slack(samples) and miss.loss_gap > SAME_LOSS:
        hints.append("Their values of tan δ there are far apart")
    if higher:
        hints.append(f"They do agree at {_shown(higher[0])}; give `near` if that is plausible")
    hints += _would_agree(samples, listed)
    if _slack(samples):
        hints.append("Their limits leave out `length_tolerance` or the readings' own errors")
    return InputError(". ".join([*hints, _CHECK]))
