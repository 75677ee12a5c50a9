"""What kind of rows a batch has, and each block's results beside its input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from slotcalc.api.batch.arguments import BatchSettings
from slotcalc.api.batch.lines import RowLines, or_else
from slotcalc.api.batch.loads import LoadAnswers
from slotcalc.api.batch.readings import reading_results
from slotcalc.api.settings.line import AnyInstrument
from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import Column, Rows
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.table import Table
from slotcalc.inputs.tables import load_columns
from slotcalc.inputs.tables.headings import Heading, checked_roles
from slotcalc.inputs.tables.load_columns import Roles, gives_load, gives_size
from slotcalc.inputs.tables.loads import read_loads
from slotcalc.inputs.values.numbers import quoted

# Where the input has one of these columns, the value in force takes its place.
_RESTATED = ("instrument", "rho_g", "rho_l")
# A row of readings takes a search of its own, so its answer does not wait for many more.
_READINGS_AT_ONCE = 8


class BatchJob:
    def __init__(
        self, settings: BatchSettings, instrument: AnyInstrument | None, tell: Tell
    ) -> None:
        self.settings, self.tell = settings.checked(), tell
        self.lines = RowLines(settings.line(instrument, settings.frequency), tell)
        columns = checked_roles(settings.columns, load_columns.ROLES)
        self.roles = Roles(columns, settings.quantity, settings.rho_l is not None)
        self.loads = LoadAnswers(self.settings, self.lines, tell)
        self.delimiter, self.from_workbook = ",", False

    def begin(self, table: Table, first: Block | None) -> None:
        """A fault in the header gets one message, not one a row."""
        self.delimiter, self.from_workbook = table.delimiter, table.kind == "workbook"
        header, quantity = table.header, self.settings.quantity
        if header is None:
            return
        if quantity and header == [""]:
            header[0] = quantity
        found = _quantities(self._known(header, typed=False))
        if quantity and not gives_load(found):
            raise InputError(f"it has no column {quantity}, which `quantity` names")
        if not (gives_size(found) or (self.roles.load_is_optional and found)):
            raise load_columns.refusal(header, first)

    def check_line(self, table: Table) -> None:
        """So does a fault in the arguments."""
        if table.header is None:
            return
        known = self._known(table.header, typed=False)
        found = _quantities(known)
        if self._are_readings(known):
            self.settings.check_for_readings(
                known.values(), self.lines.corrects or "instrument" in found
            )
            if not self.lines.has_default and self.settings.limit is None:
                return
        else:
            self.settings.check_for_loads(found)
        if "instrument" not in found and not (self._are_readings(known) and self.lines.corrects):
            self.lines.check_default(rows_give_frequency="frequency" in found)

    def in_lots(self, block: Block) -> Iterable[Block]:
        known = self._known(block.header, block.typed)
        if self._are_readings(known):
            return block.split(_READINGS_AT_ONCE)
        return self.loads.in_lots(block, bool(_quantities(known) & {"rho_g", "vswr_g"}))

    def answer(self, block: Block) -> tuple[Rows, dict[int, str]]:
        """The rows, and the problem of each bad one."""
        known = self._known(block.header, block.typed)
        loads = read_loads(block, known, self.delimiter, self.tell)
        self.lines.note_what_rows_override(loads)
        if self._are_readings(known):
            results = reading_results(block, known, loads, self.settings, self.lines, self.tell)
        else:
            results = self.loads.results(loads)
        results["problem"] = list(map(loads.problems.get, range(len(block.lines))))
        rows = _beside_input(block, results, sorted(loads.problems), self.tell)
        hertz = results.get("frequency_hz", or_else(loads.frequency, self.settings.frequency))
        return rows._replace(frequencies=np.asarray(hertz).tolist()), loads.problems

    def _known(self, header: list[str], typed: bool) -> dict[int, Heading]:
        """The columns that are read. One with an unknown unit is not, unless it was chosen."""
        known = {}
        for at, heading in self.roles.of(header, typed).items():
            name, chosen = quoted(header[at].strip()), heading.quantity in self.roles.columns
            if heading.unknown_unit and chosen:
                self.tell(
                    WarningNote(f"The unit of {name} is not known, so it was taken to have none.")
                )
            elif heading.unknown_unit:
                self.tell(
                    WarningNote(f"The unit of {name} is not known, so that column was not read.")
                )
                continue
            if heading.unit == "%" and self.from_workbook:
                self.tell(
                    WarningNote(
                        f"In {name}, 0.2 was taken as 0.2 %, even if the workbook shows 20 %."
                    )
                )
            known[at] = heading
        return known

    def _are_readings(self, known: Mapping[int, Heading]) -> bool:
        """Beside a load, columns such as `width` pass through, unless a phase is asked for."""
        found = _quantities(known)
        if gives_load(found):
            return "load_minimum" in found and self.settings.scale is not None
        return gives_size(found) and self.settings.rho_l is None


def _quantities(known: Mapping[int, Heading]) -> set[str]:
    return {heading.quantity for heading in known.values()}


def _beside_input(block: Block, results: Mapping[str, Column], bad: list[int], tell: Tell) -> Rows:
    """The input's columns in their order, then the results."""
    header, left = [], dict(results)
    columns: list[Column] = []
    for name, written in zip(block.header, block.columns, strict=True):
        cells: Column = written
        if name.strip() in _RESTATED and name.strip() in left:
            name = name.strip()
            cells = left.pop(name)
            if bad:
                kept = list(cells.tolist() if isinstance(cells, np.ndarray) else cells)
                for row in bad:
                    kept[row] = written[row]
                cells = kept
        elif name == "frequency_hz" and name in left:
            del left[name]
        elif name in results:
            original = name
            while name in results or name in block.header:
                name = f"input_{name}"
            tell(f"The input's column {original} is passed through as {name}.")
        header.append(name)
        columns.append(cells)
    return Rows([*header, *left], [*columns, *left.values()], len(header))
