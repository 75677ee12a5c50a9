"""S11 at each frequency of a Touchstone file, through scikit-rf.

It converts the formats, parameters and matrices. It does not check [End] or the number of
frequencies, takes the option line by position, and holds a whole file in memory. So it is given a
tidy head and checked numbers, a block at a time. `skrf.Network` is never used: it unpickles files.
"""

from __future__ import annotations

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, WarningNote, as_typed
from slotcalc.extras import require
from slotcalc.inputs.files.blocks import Block, Lines
from slotcalc.inputs.files.touchstone_head import MAX_PORTS, OPTION_LINE, Head, content, read_head
from slotcalc.inputs.values.numbers import parse_number

HEADER = ["frequency_hz", "rho_l"]
# An imperfect calibration explains a reflection up to this size.
MOST_CLIPPED = 1.2
_MOST_COMMENT_LINES = 10_000


class _Record(NamedTuple):
    """The numbers of one frequency, or what is wrong with them."""

    line_number: int
    numbers: list[float]
    problem: str | None = None


def is_touchstone(lines: Lines, file_name: str) -> bool:
    if re.search(r"\.[syzgh][0-9]+p$", file_name, re.IGNORECASE):
        return True
    at = 0
    while at < _MOST_COMMENT_LINES and (raw := lines.get(at)) is not None:
        if text := content(raw):
            # A comment that names a scan's columns, such as "# z y", is no option line.
            is_options = bool(OPTION_LINE.fullmatch(text) and re.search(r"\w\w", text))
            return text.startswith("[version]") or is_options
        at += 1
    return False


def clipped(sizes: FloatArray, tell: Tell) -> tuple[FloatArray, dict[int, str]]:
    """An analyser's sizes, with nan and a problem for each that no passive load can have."""
    possible = sizes <= MOST_CLIPPED
    if (sizes[possible] > 1 + 1e-12).any():
        tell(
            WarningNote(
                "Reflections a little over 1 were clipped to 1. Check the analyser's calibration."
            )
        )
    problems = {
        row: f"a reflection of {sizes[row]:.3g} is too far over 1 for a passive load"
        for row in np.flatnonzero(sizes > MOST_CLIPPED).tolist()
    }
    return np.where(possible, np.minimum(sizes, 1), np.nan), problems


def _ports(lines: Lines, head: Head) -> int:
    """As declared, or from the first frequency: lines that continue it have only pairs."""
    ports = head.count("number of ports")
    if ports is None:
        count, at = len(content(lines.get(0) or "").split()), 1
        while count in (7, 9) or 9 < count <= 2 * MAX_PORTS**2:
            more = len(content(lines.get(at) or "-").split())
            if more % 2:
                break
            count, at = count + more, at + 1
        ports = max(math.isqrt(max(count - 1, 0) // 2), 1)
    if not 1 <= ports <= MAX_PORTS:
        raise InputError(f"the number of ports must be from 1 to {MAX_PORTS}")
    return ports


def _number(word: str, in_decibels: bool) -> float:
    # A perfect match is written as -inf dB.
    return -1e4 if in_decibels and word == "-inf" else parse_number(word)


class _Data:
    """The lines of data as records, with the file's own structure checked."""

    def __init__(self, head: Head, ports: int, tell: Tell) -> None:
        self.head, self.ports, self.tell = head, ports, tell
        pairs = ports**2 if head.matrix_format == "full" else ports * (ports + 1) // 2
        self.size, self.count, self.section = 1 + 2 * pairs, 0, "network data"
        self.unfinished: _Record | None = None
        self.last_frequency, self.in_noise = -math.inf, False

    def take(self, line_number: int, raw: str) -> _Record | None:
        text = content(raw)
        if re.match(r"\s*!\s*port impedance", raw, re.IGNORECASE):
            self.tell(
                WarningNote(
                    "The ports' impedances are given in comments. The line is taken to have the "
                    "same impedance."
                )
            )
        if keyword := re.match(r"\[(.*?)\]", text):
            self.section = keyword[1]
        elif text.startswith("#"):
            self.tell(
                WarningNote("Only the first option line counts, as the Touchstone format requires.")
            )
        elif text and self.section == "end":
            self.tell(WarningNote("What follows [End] was not read."))
        elif text and self.section == "network data":
            return self._numbers(line_number, text.split(), raw)
        return None

    def _is_noise(self, words: list[str]) -> bool:
        """In version 1, a two-port's noise data start with a frequency no higher than the last."""
        if self.ports != 2 or len(words) != 5 or self.head.is_version_2:
            self.in_noise = False
        elif not self.in_noise:
            with suppress(InputError):
                self.in_noise = parse_number(words[0]) <= self.last_frequency
        return self.in_noise

    def _numbers(self, line_number: int, words: list[str], raw: str) -> _Record | None:
        if self._is_noise(words):
            return None
        record, self.unfinished = self.unfinished or _Record(line_number, []), None
        try:
            in_decibels = self.head.options.get("form") == "db"
            record.numbers.extend(_number(word, in_decibels) for word in words)
            self.last_frequency = record.numbers[0]
            may_continue = self.ports > 2 or (self.ports == 2 and self.head.is_version_2)
            if len(record.numbers) < self.size and may_continue:
                self.unfinished = record
                return None
            if len(record.numbers) != self.size:
                raise InputError(
                    f"a frequency and {self.size - 1} numbers belong together, but this line "
                    "has another count"
                )
        except InputError as problem:
            if self.ports > 2:
                raise InputError(f"line {line_number}: {problem}") from None
            record = _Record(record.line_number, [1.0] * self.size, f"{problem}: {as_typed(raw)}")
        self.count += 1
        return record

    def check_end(self) -> None:
        declared = self.head.count("number of frequencies")
        if self.unfinished:
            raise InputError("it ends within the numbers of a frequency, so it is cut short")
        if declared is not None and declared != self.count:
            raise InputError(f"it declares {declared} frequencies, but has {self.count}")
        if self.head.is_version_2 and self.section != "end":
            raise InputError("it has no [End], so it may be cut short")


def touchstone_blocks(lines: Lines, tell: Tell) -> Iterator[Block]:
    require("skrf", "a Touchstone file")
    head = read_head(lines, tell)
    ports = _ports(lines, head)
    if ports > 1:
        tell(
            f"Of this {ports}-port, S11 was read. It is the reflection at port 1, with the "
            "other ports matched."
        )
    data, tidy_head = _Data(head, ports, tell), head.tidied(ports)
    for batch in lines.batches():
        records = [record for each in batch if (record := data.take(*each))]
        if (head.keywords or ports > 2) and lines.get(0) is None:
            data.check_end()
        if records:
            yield _block(tidy_head, records, tell)
    data.check_end()


def _block(tidy_head: str, records: list[_Record], tell: Tell) -> Block:
    from skrf.io import Touchstone

    rows = (" ".join(map(repr, record.numbers)) for record in records)
    stream = io.StringIO("\n".join([tidy_head, *rows, "[End]", ""]))
    stream.name = "block.ts"
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            hertz, parameters = Touchstone(stream).get_sparameter_arrays()
        except (ValueError, np.linalg.LinAlgError):
            raise InputError("its numbers cannot be converted to S parameters") from None
    sizes, problems = clipped(abs(parameters[:, 0, 0]), tell)
    # Fifteen digits take off the trace that the phase leaves in the size.
    columns = [[f"{value:.15g}" for value in column.tolist()] for column in (hertz, sizes)]
    for row in problems:
        columns[1][row] = f"{abs(parameters[row, 0, 0]):.15g}"
    for row, record in enumerate(records):
        if record.problem:
            problems[row], columns[0][row], columns[1][row] = record.problem, "", ""
    return Block(HEADER, list(columns), [record.line_number for record in records], problems)
