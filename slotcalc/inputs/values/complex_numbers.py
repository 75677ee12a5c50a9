"""Complex numbers as solvers, analysers and people write them."""

from __future__ import annotations

import cmath
import math
import re

from slotcalc.inputs.values.numbers import MAX_LENGTH, parse_number, unreadable

_SIZE = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
_RECTANGULAR = rf"(?:([-+]?{_SIZE})(?=[-+]))?\+?([-+]?)(?:({_SIZE})\*?[ij]|[ij]\*?({_SIZE}))"
_POLAR = rf"({_SIZE})[/@∠]([-+]?{_SIZE})(?:°|deg)?"


def parse_complex(text: str) -> complex:
    """A number with no imaginary part or angle is refused: it may as well be a size, or in dB.

    >>> parse_complex("0.06 - 0.08i"), parse_complex("(50+j25)"), abs(parse_complex("0.5 / -30"))
    ((0.06-0.08j), (50+25j), 0.5)
    """
    tight = "".join(text[: MAX_LENGTH + 1].lower().replace("\u2212", "-").split()).strip("()")
    if found := re.fullmatch(_RECTANGULAR, tight):
        imaginary = parse_number(found[2] + (found[3] or found[4]))
        return complex(parse_number(found[1] or "0"), imaginary)
    if found := re.fullmatch(_POLAR, tight):
        return cmath.rect(parse_number(found[1]), math.radians(parse_number(found[2])))
    raise unreadable(text, "a complex number such as 0.06-0.08i")
