"""A number as people write it, split from its unit."""

from __future__ import annotations

import math
import re

from slotcalc.core.checks import InputError

MAX_LENGTH = 100

_LOOKALIKES = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\u2019", "--   '")
# The full-width forms that East Asian keyboards type.
_LOOKALIKES |= {code + 0xFEE0: code for code in range(0x21, 0x7F)}
# A leading apostrophe is a spreadsheet's mark for text.
_NUMBER = re.compile(
    r"'?([+-]?) ?([0-9](?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9])))*|[.,][0-9]+)(e[+-]?[0-9]+)? *(.*)",
    re.DOTALL,
)
# As a program writes it. With so few digits, it is finite and within `MAX_LENGTH`.
_PLAIN = re.compile(r"[+-]?[0-9]{1,40}(?:\.[0-9]{0,40})?(?:[eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?")


def quoted(text: object) -> str:
    """Someone's text for a message, cut short if it is long."""
    text = str(text)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def split_number(text: str, wanted: str) -> tuple[float, str]:
    """The finite number that starts `text`, and the rest in lower case without spaces.

    One comma or point is a decimal mark. `wanted` tells the user what would be right.

    >>> split_number("0,05", "a number"), split_number("1,200.5 MHz", "a frequency")
    ((0.05, ''), (1200.5, 'mhz'))
    """
    if _PLAIN.fullmatch(text):
        return float(text) + 0.0, ""
    tidy = text.strip().translate(_LOOKALIKES).lower()
    if len(tidy) <= MAX_LENGTH and (match := _NUMBER.fullmatch(tidy)):
        sign, digits, exponent, unit = match.groups(default="")
        one_mark = sum(map(digits.count, ".,")) == 1 and not set(digits) & set(" '")
        if not one_mark and (grouped := _GROUPED.fullmatch(digits)):
            digits = grouped[1].replace(grouped[2], "") + "." + (grouped[3] or "")
        try:
            value = float(sign + digits.replace(",", ".") + exponent)
        except ValueError:
            value = math.nan
        if math.isfinite(value):
            return value + 0.0, "".join(unit.split())
    raise unreadable(text, wanted)


def unreadable(text: str, wanted: str) -> InputError:
    return InputError(f"cannot read {quoted(text)}; give {wanted}")


def refuse_thousands(text: str, value: float, marks: str) -> None:
    """For quantities where 1,200 could as well be 1200 as 1.2. `marks` are those in doubt."""
    if marks and re.fullmatch(rf"\s*[1-9][0-9]{{0,2}}[{marks}][0-9]{{3}}\s*[a-zA-Z]*\s*", text):
        raise InputError(
            f"{quoted(text)} could mean {value:g} or {value * 1000:g}; "
            "leave out a thousands mark, or add a fourth decimal"
        )


def parse_number(text: str, wanted: str = "a number", unit: str = "") -> float:
    """A number that may be followed by `unit`, and by nothing else."""
    value, found = split_number(text, wanted)
    if found not in ("", unit):
        raise unreadable(text, wanted)
    return value


def parse_whole(text: str) -> int:
    """A count such as 200, 1e6 or 1,000,000."""
    if re.fullmatch(r"[0-9]{1,100}|[1-9][0-9]{0,2}([,_ ][0-9]{3}){1,6}", text.strip()):
        return int(re.sub("[^0-9]", "", text))
    value = parse_number(text, "a whole number")
    if not value.is_integer() or "e" not in text.lower():
        raise unreadable(text, "a whole number, 0 or more")
    return int(value)
