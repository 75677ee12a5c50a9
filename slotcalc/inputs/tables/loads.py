"""The loads, sources and frequencies in a block of rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.notes import Tell, as_typed
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.touchstone import clipped
from slotcalc.inputs.tables.cells import column_values, printed_span
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_columns import LOADS, OHMS, PARTS
from slotcalc.inputs.values.complex_numbers import parse_complex


class Loads(NamedTuple):
    """nan, or an empty name, stands for what a row leaves to the arguments."""

    rho_l: FloatArray
    rho_g: FloatArray
    frequency: FloatArray
    instrument: Sequence[str] | None
    problems: dict[int, str]


class _Reader:
    def __init__(
        self, block: Block, known: Mapping[int, Heading], delimiter: str, tell: Tell
    ) -> None:
        self.block, self.known, self.tell = block, known, tell
        self.problems = dict(block.problems)
        self.doubtful = _doubtful_marks([block.texts(at) for at in self.places(*LOADS)], delimiter)

    def places(self, *quantities: str) -> list[int]:
        return [at for at, heading in self.known.items() if heading.quantity in quantities]

    def names(self, places: Sequence[int]) -> str:
        return " and ".join(as_typed(self.block.header[at].strip()) for at in places)

    def report(self, places: Sequence[int], problems: Mapping[int, str]) -> None:
        names = self.names(places)
        for row, problem in problems.items():
            self.problems.setdefault(row, f"{names}: {problem}")

    def values(self, at: int) -> FloatArray:
        values, unread = column_values(self.block.texts(at), self.known[at], self.doubtful)
        self.report([at], unread)
        if self.known[at].quantity in ("s11_db", "s11_size", "s11"):
            values, too_large = clipped(values, self.tell)
            self.report([at], too_large)
        return values

    def merged(self, places: Sequence[int], advice: str = "keep one") -> FloatArray:
        """One value a row from every column that gives it, provided that they agree."""
        result, source = (
            np.full(len(self.block.lines), np.nan),
            np.zeros(len(self.block.lines), int),
        )
        for at in places:
            values = self.values(at)
            for row in np.flatnonzero(abs(values - result) > 1e-9 * values).tolist():
                old, new = (
                    printed_span(self.block.texts(each)[row], self.known[each], self.doubtful)
                    for each in (source[row], at)
                )
                if old[0] > new[1] or new[0] > old[1]:
                    names = self.names(places)
                    self.problems.setdefault(row, f"{names} disagree; {advice}")
                elif new[1] - new[0] < old[1] - old[0]:
                    result[row] = np.nan
            source[np.isnan(result)] = at
            result = np.where(np.isnan(result), values, result)
        return result

    def loads(self, z0: Callable[[], float]) -> FloatArray:
        """From a pair of columns, unless one gives the size itself."""
        if others := self.places(*LOADS.keys() - {*PARTS, *OHMS, "impedance"}):
            return self.merged(others, "keep one, or choose with `quantity`")
        for pair in (PARTS, OHMS):
            if len(places := [at for half in pair for at in self.places(half)[:1]]) == 2:
                numbers = self.values(places[0]) + 1j * self.values(places[1])
                return self.sizes(numbers, places, z0() if pair == OHMS else None)
        if places := self.places("impedance")[:1]:
            return self.sizes(self.impedances(places[0]), places, z0())
        return self.merged([])

    def impedances(self, at: int) -> ComplexArray:
        found = np.full(len(self.block.lines), np.nan, complex)
        for row, cell in enumerate(self.block.texts(at)):
            try:
                if cell.strip():
                    found[row] = parse_complex(re.sub(r"(?i)(ohms?|[ΩΩ])\s*$", "", cell))
            except InputError as problem:
                self.report([at], {row: str(problem)})
        return found

    def sizes(self, numbers: ComplexArray, places: Sequence[int], z0: float | None) -> FloatArray:
        """Of reflections, or with `z0`, of the reflections that these impedances have."""
        with np.errstate(all="ignore"):
            found = np.asarray(abs((numbers - z0) / (numbers + z0) if z0 else numbers), float)
        sizes, too_large = clipped(found, self.tell)
        self.report(places, too_large)
        return sizes

    def instruments(self) -> list[str] | None:
        columns = [self.block.texts(at) for at in self.places("instrument")]
        for row, cells in enumerate(zip(*columns, strict=True) if len(columns) > 1 else ()):
            if len({cell.strip() for cell in cells} - {""}) > 1:
                self.problems.setdefault(row, "two columns name different instruments; keep one")
        return [max(map(str.strip, cells)) for cells in zip(*columns, strict=True)] or None


def read_loads(
    block: Block, known: Mapping[int, Heading], delimiter: str, z0: Callable[[], float], tell: Tell
) -> Loads:
    """`z0` is asked for only if the rows give impedances."""
    reader = _Reader(block, known, delimiter, tell)
    return Loads(
        rho_l=reader.loads(z0),
        rho_g=reader.merged(reader.places("rho_g", "vswr_g")),
        frequency=reader.merged(reader.places("frequency")),
        instrument=reader.instruments(),
        problems=reader.problems,
    )


def refuse_corrected_results(block: Block, known: Mapping[int, Heading]) -> None:
    """In the output of an earlier batch, a corrected load would pass for a raw reading."""
    is_our_own = {"rho_l", "rho_high", "vswr_high"} & set(map(str.strip, block.header))
    if not (is_our_own and any(heading.quantity in LOADS for heading in known.values())):
        return
    for at in (at for at, name in enumerate(block.header) if name.strip() == "corrected"):
        for line, cell in zip(block.lines, block.texts(at), strict=True):
            if cell.strip().lower() == "true":
                raise InputError(
                    f"line {line} has a load that is already corrected, so it is not a reading; "
                    "give the file of readings that it came from"
                )


def _doubtful_marks(loads: list[Sequence[str]], delimiter: str) -> str:
    """The marks that could group thousands: those that the loads do not use for decimals."""
    used = "".join(map("".join, loads))
    if "," in used:
        return "" if "." in used else "."
    return "," if "." in used or delimiter == "," else ",."
