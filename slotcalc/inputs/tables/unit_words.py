"""Units that are not where a heading usually has one: within it, above it, or in a remark."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from slotcalc.core.notes import Tell, WarningNote
from slotcalc.inputs.files.remarks import Remark, is_a_unit
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.units import length_unit, level_unit

# Words may also be parted by a change of script, as in 电平dB, or of case, as in LeveldB.
_WORD = re.compile(
    r"dB[A-Za-zµμ]{0,3}|(?:(?!dB)[A-Za-zµμÀ-ž])+|分贝|デシベル|데시벨|[А-я]+|[^\W\d_A-z]"
)
_DECIBELS = re.compile(r"db(m|w|c|r|fs|[um]?[va]|mw)?")
# Most files need none of these patterns, so `re` is left to compile each at its first use.
# A "power" alone is as often the source's.
_OF_LEVELS = (
    r"(?i)level|reading|power in|signal|detector|amplitude|value|unit|\b(max|min)\b|pegel|messwert|"
    r"nivel|niveau|уров|показан|电平|读数|单位|レベル"
)
_OF_OTHER_THINGS = r"(?i)loss|gain|s\d\d|\bpad|source|generator|output|input|range"
_OF_A_DETECTOR = r"(?i)volt|current|spannung|strom|напряж|\bток|after|before"
_OF_POSITIONS = r"(?i)posi|distan|travel|\bunits?\b|\b[xz]\b|weg\b|abstand|положен|координат|位置"
_ATTENUATION = r"(?i)\batt(en\w*|\b)|at+enua|att[ée]n|d[äa]e?mpf|затух|ослабл|аттен|衰减|減衰|감쇠"
_SWR = r"(?i)(?<![a-z])(v?swr|ros|roe|tos)(?![a-z])|stehwell|кс[вх]|驻波比|정재파비"
# The AD8307 and its relatives are logarithmic amplifiers. A "log" alone is as often a record.
_LOGARITHMIC = (
    r"(?i)(?<![a-z])log\.?[ -]?((power|rf) )?(dete[ck]t|amplif|verstärk|(det|amp)s?\b)|"
    r"对数(检波|放大)|"
    r"^(?=.*(logarithmi|логарифмич)).*(dete[ck]t|amplif|verstärk|sensor|детект|усилит)|"
    r"mV ?(/|per) ?dB|\bAD(83(07|1[03789])|L551[39])|\bRSSI\b"
)


class Remarked(NamedTuple):
    """A unit, and the remark that has it. `is_sure` says that the remark is about this quantity."""

    unit: str
    remark: str
    is_sure: bool


def _words(text: str) -> Iterator[str]:
    """All but those that follow a number, as in "10 dB pad". Such a unit is a setting's."""
    text = text[:400]
    for word in _WORD.finditer(text):
        if not re.search(r"(?<![^\W\d])\d[\s-]*$", text[: word.start()][-20:]):
            yield word[0]


def decibels_in(text: str) -> str:
    """
    >>> [decibels_in(text) for text in ("Уровень в дБ отн.", "PdBm", "U, 10 dB pad", "feedback")]
    ['db', 'dbm', '', '']
    """
    units = (level_unit(word) or "" for word in _words(text))
    return next(filter(_DECIBELS.fullmatch, units), "")


def level_unit_in(text: str) -> str:
    """Single letters are left out, since A, V and W are also names and words."""
    units = (level_unit(word) for word in _words(text) if len(word) > 1)
    return decibels_in(text) or next((each for each in units if each and each != "%"), "")


def length_unit_in(text: str) -> str:
    """Unless it is mm or cm, only where a unit would stand, since "meter" is also a word.

    >>> [length_unit_in(text) for text in ("x in inches, from the load", "read with a meter")]
    ['inches', '']
    """
    placed = re.findall(r"(?:\b(?:in|en|в)\s+|[(\[/,:_=]\s*)([^\W\d_]{2,})", text[:400])
    words = [*placed, *re.findall(r"(?<![\d-])(?<!\d\s)\b(?:[mc]m|[мс]м)\b", text[:400])]
    units = (length_unit(word) for word in words if word.lower() not in ("in", "meter"))
    return next(filter(None, units), "")


def says_attenuation(text: str) -> bool:
    says_so = re.search(_ATTENUATION, text.replace("_", " "))
    return bool(says_so) and not re.search(_OF_A_DETECTOR, text)


def says_swr(text: str) -> bool:
    return bool(re.search(_SWR, text)) and not re.search(_OF_A_DETECTOR, text)


def speaks_of_a_log_detector(texts: Iterable[str], tell: Tell) -> bool:
    """Its volts rise in step with decibels, by a slope that the file does not give."""
    for text in texts:
        if re.search(_LOGARITHMIC, text[:400].replace("_", " ")):
            tell(
                WarningNote(
                    f"The levels were taken as linear, but {quoted(text.strip())} speaks of a "
                    "logarithmic detector, so there is no verdict. Convert them to dB, or give "
                    "`levels='linear'` if they are linear."
                )
            )
            return True
    return False


def is_short(text: str) -> bool:
    """Little more than a name and a unit."""
    return len(re.findall(r"[^\W\d_]+", text)) <= 2


def heading_above(above: Sequence[str], at: int, alike: Collection[int]) -> str:
    """A heading over several columns of one kind is saved in the first of its cells."""
    while at < len(above) and not above[at] and at - 1 in alike:
        at -= 1
    return above[at] if at < len(above) else ""


def is_of_levels(text: str) -> bool:
    """Whether it speaks of a detector's levels, or is nothing but a unit."""
    says_so = is_a_unit(text) or re.search(_OF_LEVELS, text)
    return bool(says_so) and not re.search(_OF_OTHER_THINGS, text)


def heads_levels(text: str) -> bool:
    """Whether a cell directly above a column of levels is their heading, and no title."""
    is_a_name = re.fullmatch(r"\W*[^\W\d]+\W*", text) or (is_short(text) and level_unit_in(text))
    return is_of_levels(text) or bool(is_a_name and not re.search(_OF_OTHER_THINGS, text))


def is_of_positions(text: str) -> bool:
    return bool(re.search(_OF_POSITIONS, text))


def _names(sentence: str, heading: str) -> bool:
    return bool(heading and re.search(rf"\b{re.escape(heading)}\b", sentence, re.IGNORECASE))


def _is_a_setting(sentence: str) -> bool:
    """A unit that a number follows, as in "Power (dBm): 10", is that number's."""
    before = re.findall(r"([^\W\d]+)[)\]]?[\s:=]+[-+]?\d", sentence)
    return any(len(word) > 1 and is_a_unit(word) for word in before)


def remarked_level_unit(remarks: Sequence[Remark], heading: str) -> Remarked | None:
    """Decibels come first. They are sure only if no remark gives the levels another unit."""
    found = [
        Remarked(unit, text, is_over and (_names(text, heading) or is_of_levels(text)))
        for text, is_over in remarks
        if not _is_a_setting(text) and (unit := level_unit_in(text))
    ]
    in_decibels = [each for each in found if each.unit.startswith("db")]
    linear = [each for each in found if each.is_sure and each not in in_decibels]
    best = max(in_decibels or linear, key=lambda each: each.is_sure, default=None)
    return best._replace(is_sure=False) if best and in_decibels and linear else best


def remarked_length_unit(remarks: Sequence[Remark], heading: str) -> Remarked | None:
    for text, is_over in reversed(remarks):
        is_about_them = _names(text, heading) or is_of_positions(text)
        if is_over and is_about_them and not _is_a_setting(text) and (unit := length_unit_in(text)):
            return Remarked(unit, text, True)
    return None
