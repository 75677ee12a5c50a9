"""Headings that are not known, but whose words suggest a load: "VSWR of horn 2"."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.touchstone import MOST_CLIPPED
from slotcalc.inputs.tables.headings import name_and_unit
from slotcalc.inputs.values.numbers import split_number
from slotcalc.inputs.values.units import frequency_unit, length_unit, level_unit

Values = Sequence[float]

_ROWS_LOOKED_AT = 50
_DB = "(?:db|дб|分贝|decibel)"
_S11 = r"(?:s\W?1\W?1|st\(1,1)"
_OF_A_LOAD = rf"(?i)swr|ксв|return.?loss|\bRL\b|{_S11}|reflec|[ργ]|\b(rho|gamma)"
# Such a column is about the load's figure, and is no measurement of it.
_NO_MEASUREMENT = (
    r"(?i)uncert|target|theor|expect|requir|nominal|datasheet|source|delta|[δ±]|"
    r"(?<![a-z])(limits?|specs?|specified|specification|gen|generator|err|errors?|tol|toler\w*|"
    r"diff|difference|sim|simul\w*|soll)(?![a-z])"
)
# What else an analyser or a solver exports: another parameter or port, an angle, or a gain.
_ANOTHER_PORT = r"(?i)(?<![a-z])st?\W?(?!1\W?1)\d\W?\d|port\W?[2-9]"
_IN_ANGLES = r"(?i)^\W*∠|([(\[]\s*|\bin\s+)(°|deg(rees?)?|rad(ians?)?)\s*([)\]]|$)"
# With one of these, a heading in degrees gives a size too, or only says where it was measured.
_NOT_ONLY_AN_ANGLE = r"(?i)\||(?<![a-z])(mag|abs|db|loss)|^(?!phase\W+at\b).*\bat\b"
# After a number, such a unit describes the device or its setting.
_IN_ANOTHER_UNIT = r"(?i)(?<![\d\s])[\s(\[]*(dbi|°\s?[cf])\W*$"
_ANGLE = r"°|(?<![a-z])(phase|angle|deg(rees?)?|c?ang|arg|delay)(?![a-z])"
_ANOTHER_QUANTITY = (
    r"(?<![a-z])(gain(total)?|isolation|insertion|transmission|temp(erature)?)(?![a-z])"
)
_FILLERS = r"(?<![a-z])(of|unwrapped|group|loss|total|reali[sz]ed|coefficient|[nmp]?s)(?![a-z])"


class Sign(NamedTuple):
    """The words that point to a role, and a test of the values that it can have."""

    words: str
    can_be: Callable[[Values], bool]


SIGNS = {
    "vswr": Sign(rf"^(?!.*{_DB}).*swr|^\W*S\W*$", lambda values: min(values) >= 1),
    "swr_db": Sign(rf"^(?=.*{_DB}).*swr", lambda values: min(values) >= 0),
    "return_loss_db": Sign(r"return.?loss|\bRL\b.*db", lambda v: min(v) >= 0 or max(v) <= 0),
    "s11_db": Sign(
        rf"^\W*{_S11}\W*$|{_S11}.*db|unit db", lambda v: max(v) <= 0 and min(v) < -MOST_CLIPPED
    ),
}


def values_in(block: Block, at: int) -> Values:
    """Of a column's first rows. None are given unless every cell has a number."""
    with suppress(InputError):
        cells = filter(str.strip, block.texts(at)[:_ROWS_LOOKED_AT])
        numbers = [split_number(cell, "") for cell in cells]
        return [number for number, unit in numbers if unit in ("", "db", ":1")]
    return []


def is_of_another_thing(heading: str) -> bool:
    """Such a word as gain or phase must be the whole name, since devices are named by them too.

    >>> [is_of_another_thing(each) for each in ("S11 (deg)", "VSWR of phase shifter", "Gain (dB)")]
    [True, False, True]
    """
    heading = heading[:200]
    is_an_angle = re.search(_IN_ANGLES, heading) and not re.search(_NOT_ONLY_AN_ANGLE, heading)
    if is_an_angle or re.search(_ANOTHER_PORT, heading):
        return True
    if re.search(_OF_A_LOAD, heading):
        things, further = _ANGLE, f"{_OF_A_LOAD}|(?<=reflec)tion"
    elif re.search(_IN_ANOTHER_UNIT, heading):
        return True
    else:
        things, further = f"{_ANGLE}|{_ANOTHER_QUANTITY}", r"(?i)[(\[].*[)\]]|dbi?\b"
    rest = re.sub(rf"{further}|{things}|{_FILLERS}|[\W_]", "", heading)
    return bool(re.search(f"(?i){things}", heading)) and not rest


def has_no_loads(heading: str) -> bool:
    """A VSWR is of a load, at whichever port or angle. Under "Γ∠", a cell may be 0.9∠30."""
    return is_of_another_thing(heading) and not re.search(r"(?i)swr|\w ?∠", heading)


def may_be_measured(heading: str) -> bool:
    """Whether nothing in the heading rules out a measured reflection."""
    unit = name_and_unit(heading)[1]
    of_a_level = (level_unit(unit) or "db") not in ("db", "%")
    has_another_unit = len(unit) > 1 and (of_a_level or length_unit(unit) or frequency_unit(unit))
    is_ruled_out = re.search(_NO_MEASUREMENT, heading[:200]) or is_of_another_thing(heading)
    return not (has_another_unit or is_ruled_out)


def speaks_of_a_load(heading: str) -> bool:
    """
    >>> [speaks_of_a_load(each) for each in ("S11 (dB) after tuning", "VSWR limit", "S21 (dB)")]
    [True, False, False]
    """
    return bool(re.search(_OF_A_LOAD, heading[:200])) and may_be_measured(heading)
