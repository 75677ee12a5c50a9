"""Whether the cells above or beside a table hold another table of loads.

Titles, settings and summaries speak of loads too, and have numbers below them. So a heading that
is not known exactly needs a number that looks measured, and a doubtful heading needs two. A small
whole number may as well be a count, so it counts for half.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import labels
from slotcalc.inputs.files.wanted import Wanted

# A count or a serial number has no decimals, sign or unit.
_LOOKS_MEASURED = r"(?i)\d[.,]\d|^[-\u2212]|db|:1|%"
_SMALL_AND_WHOLE = r"[1-9]\d?"
_OF_A_SUMMARY = r"(?i)\b(max\w*|min\w*|worst|best|mean|average|avg)\b"


class _Heading(NamedTuple):
    is_known: bool
    numbers_needed: float


def _weight_of(number: str) -> float:
    if re.search(_LOOKS_MEASURED, number):
        return 1
    return 0.5 if re.fullmatch(_SMALL_AND_WHOLE, number) else 0


class StrayLoads:
    def __init__(self, wanted: Wanted) -> None:
        self._wanted, self.are_found = wanted, False
        self._headings: dict[int, _Heading] = {}

    def look_at(self, cells: Sequence[str]) -> None:
        """The next line's cells, stripped, and without the table's own."""
        if self.are_found or self._wanted.only_numbers:
            return
        to_the_left = [cell[:200] for cell in ("", *cells)]
        words = ["" if is_numeric(cell) else cell for cell in cells]
        for at, (is_known, needed) in list(self._headings.items()):
            is_a_number = at < len(cells) and cells[at] and not words[at]
            if is_a_number and not re.search(labels.OF_A_NUMBER, to_the_left[at]):
                needed -= 1 if is_known else _weight_of(cells[at])
                self._headings[at] = _Heading(is_known, needed)
                self.are_found |= needed <= 0
        if any(words):
            self._note_headings(words, to_the_left)

    def _note_headings(self, words: list[str], to_the_left: Sequence[str]) -> None:
        wanted = self._wanted
        known = wanted.meanings_of(words) if wanted.gives_a_load(words) else {}
        filled = [*filter(None, words)]
        if len(filled) > 1 and len(set(filled)) == 1 and not known:
            # A merged title stands in each of its cells.
            return
        filled_before = list(accumulate(map(int, map(bool, to_the_left))))
        for at, (word, label) in enumerate(zip(words, to_the_left, strict=False)):
            may_head = at in known or (word and wanted.speaks_of_a_load(word))
            # Labels and their values come in pairs, so in `Name,Project,VSWR` there is no label.
            is_a_value = filled_before[at] % 2 == 1 or label.endswith((":", "="))
            if not may_head or (is_a_value and re.search(labels.OF_A_TITLE, label)):
                continue
            is_a_format = len(filled) == 2 and re.fullmatch(labels.OF_A_FORMAT, label)
            is_a_setting = is_a_value and (
                is_a_format or re.fullmatch(labels.OF_A_TITLE_OR_NAMES, label)
            )
            if at in known and not is_a_setting:
                self._headings[at] = _Heading(True, 1)
            else:
                in_doubt = is_a_setting or len(filled) == 1 or re.search(_OF_A_SUMMARY, word[:200])
                self._headings[at] = _Heading(False, 2 if in_doubt else 1)
