"""Whether a remark names a way to give a load that the table's numbers could also be in."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_columns import meanings


class _Way(NamedTuple):
    """The words for it, and the range of its numbers."""

    words: str
    lowest: float
    highest: float


_SIZE = r"(?:\b(?:rho|gamma|reflection|s11)\b|[ργ])"
_IN_DB, _IN_PERCENT = r"\W*(?:in\W+)?db", r"[^\w%]*(?:in\W+)?(?:%|percent)"
# Of two that match at one place, the first is meant.
_WAYS = {
    Heading("swr_db", "db"): _Way(rf"\bv?swr{_IN_DB}", 0, math.inf),
    Heading("vswr"): _Way(r"\bv?swr\b|\bstanding.wave ratio\b", 1, math.inf),
    Heading("return_loss_db", "db"): _Way(r"\breturn.?loss(?:es)?\b|\brl\b", 0, math.inf),
    Heading("s11_db", "db"): _Way(_SIZE + _IN_DB, -math.inf, 0),
    Heading("rho_l", "%"): _Way(_SIZE + _IN_PERCENT, 0, 100),
    Heading("rho_l"): _Way(_SIZE, 0, 1),
}
_SAME = {"s11_size": "rho_l"}
# These make it a goal, one value or the name of a meter. Anything else may be about the rows below.
_NOT_AFTER = r"(?i)\b(limit|spec|target|goal|best|better|\d+ ?db)[\s:]+$"
_NOT_BEFORE = (
    r"\W*(?:limit|spec)\b|\W*(?:meter|bridge|indicator)(?!.*\b(?:read|scale|from|below))"
    r"|[\s:=]+-?\d+(?:\.\d+)?(?:\s*db)?\W*(?:[,;]|$)"
)
_NAMED = "(?i)(?:" + "|".join(f"({way.words})" for way in _WAYS.values()) + f")(?!{_NOT_BEFORE})"


def ways_of(header: Sequence[str]) -> dict[int, Heading]:
    """The headings' meanings, which are equal wherever a column would be read in the same way."""
    found = {}
    for at, (quantity, unit, unknown) in meanings(header).items():
        # Bare S11 does not say which way it is.
        if quantity != "s11":
            unit = "db" if quantity.endswith("_db") else unit
            found[at] = Heading(_SAME.get(quantity, quantity), unit, unknown)
    return found


def may_change_the_loads(header: Sequence[str], remark: str) -> bool:
    """Numbers that cannot be of the table's own kind become bad rows, and need no doubt.

    >>> [may_change_the_loads([heading], "VSWR of the second lot") for heading in ("rl", "rho")]
    [True, False]
    """
    remark = remark[:400]
    named = _WAYS.keys() & ways_of(remark.split(",")).values()
    for found in re.finditer(_NAMED, remark):
        if not re.search(_NOT_AFTER, remark[: found.start()]):
            named.add(list(_WAYS)[(found.lastindex or 1) - 1])
    own = _WAYS.keys() & ways_of(header).values() if named else set()
    return any(_overlap(_WAYS[one], _WAYS[other]) for one in own for other in named - own)


def _overlap(one: _Way, other: _Way) -> bool:
    return max(one.lowest, other.lowest) < min(one.highest, other.highest)
