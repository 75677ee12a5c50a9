"""Repeated maxima and minima of one load: how they are written, and which go together."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import WarningNote
from slotcalc.inputs.values.levels import Level, from_the_zero, parse_level
from slotcalc.inputs.values.numbers import quoted

if TYPE_CHECKING:
    from slotcalc.core.elementwise import FloatArray

# One level or several: a number, text such as "0.235 0.24 mV", or a sequence of either.
AnyLevels: TypeAlias = "float | str | Sequence[float | str] | FloatArray"

# On a calibrated line each repeat takes a fit, and the answer should come in seconds.
MAX_REPEATS = 12
# Numbers look like repeats of one level if the largest is at most this many times the smallest.
_ALIKE = 2
_HOW_TO_WRITE = "put semicolons between repeats, and write each number without a thousands mark"
_TAKEN_AS_ONE = WarningNote(
    f"A level such as '235 240' was taken as one number, not as repeats; {_HOW_TO_WRITE}."
)


def split_levels(text: str) -> list[str]:
    """Text that can be read as one level is one. In other text, the first of these that it has
    separates the levels: semicolons, spaces, commas.

    >>> [split_levels(text) for text in ("2,3", "2,3 2,4 mV", "2.3,2.4")]
    [['2,3'], ['2,3', '2,4mV'], ['2.3', '2.4']]
    """
    try:
        parse_level(text)
    except InputError:
        return _items(text)
    return [text]


def _items(text: str) -> list[str]:
    # East Asian keyboards type the full-width comma and semicolon.
    text = text.replace("\uff0c", ",").replace("\uff1b", ";")
    tight = re.sub(r"(?<=[0-9.])\s+(?=[^\W\d]|%)", "", text.strip())
    separator = next((each for each in (r"\s*;\s*", r",?\s+") if re.search(each, tight)), ",")
    items = re.split(separator, tight)
    # A gap may stand for a lost reading, which would put the later ones out of step.
    return items if len(items) > 1 and all(items) else [text]


def parse_levels(value: AnyLevels) -> list[Level]:
    """One level, or repeats of it. A unit after the last number alone serves them all."""
    dimensions = getattr(value, "ndim", 1)
    if isinstance(value, Mapping | Set | bytes) or dimensions > 1:
        raise InputError("give a level, or a flat sequence of levels")
    items: Collection[float | str]
    if isinstance(value, str):
        items = split_levels(value)
    else:
        items = value if isinstance(value, Collection) and dimensions else [cast(float, value)]
    if not 0 < len(items) <= MAX_REPEATS:
        raise InputError(f"give from 1 to {MAX_REPEATS} levels, not {len(items):,}")
    *others, last = levels = [parse_level(each) for each in items]
    if any(each.unit for each in others) and not all(each.unit for each in levels):
        raise InputError("only some of the levels have a unit; give it after each, or at the end")
    return [each.like(last) for each in levels]


def _may_be_repeats(value: AnyLevels) -> bool:
    """Whether a single level has thousands marks that could as well separate repeats.

    >>> [_may_be_repeats(text) for text in ("235 240 mV", "235,240,238", "235,240", "1 200")]
    [True, True, False, False]
    """
    # A lone comma marks decimals.
    if not isinstance(value, str) or not re.search(r"[0-9]\s[0-9]|,[0-9]+[.,][0-9]", value):
        return False
    try:
        sizes = [abs(parse_level(each).number) for each in _items(value)]
    except InputError:
        return False
    return len(sizes) > 1 and max(sizes) <= _ALIKE * min(sizes)


def _paired(maxima: list[float], minima: list[float]) -> list[tuple[float, float]]:
    """Two lists go together in their order. A single level goes with each of the other's."""
    if len(maxima) == 1 or len(minima) == 1:
        return [(top, bottom) for top in maxima for bottom in minima]
    if len(maxima) != len(minima):
        raise InputError(
            f"`maximum` has {len(maxima)} levels, but `minimum` has {len(minima)}; "
            "give as many of each, or a single level for one of them"
        )
    return list(zip(maxima, minima, strict=True))


def _check_repeats(pairs: Sequence[tuple[float, float]]) -> None:
    """Only for a fault of some pairs. One that all share is refused as that of a single pair is."""
    maxima = [top for top, _ in pairs]
    if min(maxima) < 0 < max(maxima):
        raise InputError("`maximum` has levels of both signs; check them, and `zero`")
    swapped = [n for n, (top, bottom) in enumerate(pairs, 1) if abs(bottom) > abs(top)]
    if 0 < len(swapped) < len(pairs):
        raise InputError(f"in repeat {swapped[0]}, the minimum is above the maximum in size")


class Extremes(NamedTuple):
    """A maximum and a minimum for each repeat. `guesses` are warnings about how they were read."""

    pairs: list[tuple[float, float]]
    in_decibels: bool
    guesses: list[str]


def linear_extremes(
    maximum: AnyLevels,
    minimum: AnyLevels,
    zero: float | str | None,
    unit_in_force: Callable[[str], str],
) -> Extremes:
    """The levels from the detector's zero."""
    with error_context("`maximum`"):
        tops = parse_levels(maximum)
    with error_context("`minimum`"):
        bottoms = parse_levels(minimum)
    guesses: list[str] = []
    for name, value, own in (("`maximum`", maximum, tops), ("`minimum`", minimum, bottoms)):
        if len(own) == 1 and _may_be_repeats(value):
            if max(len(tops), len(bottoms)) > 1:
                raise InputError(
                    f"{name}: {quoted(value)} may be one number or repeats; {_HOW_TO_WRITE}"
                )
            guesses = [_TAKEN_AS_ONE]
    levels = [Level(each.number, unit_in_force(each.unit)) for each in (*tops, *bottoms)]
    top, bottom = levels[0], levels[-1]
    with error_context("`minimum`"):
        if top.unit and not bottom.unit:
            raise InputError("it has no unit, though the maximum has one; give a unit for both")
        bottom.like(top)
    with error_context("`zero`"):
        offset = None if zero is None else parse_level(zero)
    linear = from_the_zero(levels, offset)
    pairs = _paired(linear[: len(tops)], linear[len(tops) :])
    _check_repeats(pairs)
    return Extremes(pairs, top.in_decibels, guesses)
