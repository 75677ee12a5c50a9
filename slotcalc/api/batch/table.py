"""What kind of rows a table has, and the answer to each block of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields

import numpy as np

from slotcalc.api.batch.arguments import BatchArguments
from slotcalc.api.batch.columns import beside_input
from slotcalc.api.batch.loads import NEEDS_WAVELENGTH, LoadAnswers, needs_a_wavelength
from slotcalc.api.batch.percentages import in_percent, with_percentages_in_doubt
from slotcalc.api.batch.readings import ReadingAnswers, reading_results
from slotcalc.api.batch.usage import RowUsage
from slotcalc.api.notes import ALWAYS_EXACT
from slotcalc.api.settings.bench import GUIDES, BenchArguments
from slotcalc.api.settings.rows import with_column
from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote, respelt
from slotcalc.core.readings.observations import USUAL_Z0
from slotcalc.core.results.rows import MeasuredRows, Rows
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.head import Context
from slotcalc.inputs.files.table import Table
from slotcalc.inputs.tables import load_columns, load_hints
from slotcalc.inputs.tables.headings import Heading, checked_roles
from slotcalc.inputs.tables.load_columns import gives_load, gives_size
from slotcalc.inputs.tables.load_roles import Roles
from slotcalc.inputs.tables.loads import Loads, read_loads, refuse_corrected_results
from slotcalc.inputs.tables.row_units import may_be_logarithmic, with_units_around
from slotcalc.inputs.values.levels import kind_of_unit
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.readings import NEEDS_LAW
from slotcalc.inputs.values.suggest import loosely

# So many rows of readings share a search. More would be no faster, and the answers would wait.
_READINGS_AT_ONCE = 32
_AGAINST_50_OHMS = WarningNote(
    f"The impedances were taken against a line of {USUAL_Z0:g} Ω; give `z0` for another."
)
# What `measure` takes as an argument, a row gives in a column, or cannot give at all.
_IN_A_ROW = {
    "maximum": "max", "minimum": "min", "load_minima": "load_minimum", "width": "width",
    "vswr": "vswr", "swr_db": "swr_db", "scan": "a scan", "short_scan": "a short's scan",
}  # fmt: skip
# A column that is named after a numeric argument may be meant to set it.
_NUMBERS = {
    loosely(each.name): each.name
    for each in fields(BenchArguments)
    if str(each.type).startswith(("float", "Override")) and each.name not in load_columns.ROLES
}


def with_columns(message: str) -> str:
    """A message of `measure`, as it applies to a row."""
    spelt = respelt(message, lambda argument, value: _IN_A_ROW.get(argument))
    return message if spelt == message else spelt


class BatchJob:
    def __init__(self, arguments: BatchArguments, tell: Tell) -> None:
        self.arguments, self.tell = arguments, tell
        settings = arguments.settings()
        self.usage = RowUsage(settings.usage)
        self.loads = LoadAnswers(arguments, settings, self.usage, tell)
        self.readings = ReadingAnswers(settings, self.usage, tell)
        # Only the rows' answers count as use of a setting.
        self.given = settings.unwatched().in_its_guide()
        columns = checked_roles(arguments.columns, load_columns.ROLES)
        self.roles = Roles(columns, arguments.quantity, self.given.is_given("rho_l"))
        self.delimiter, self.context = ",", Context()
        self._may_show_percentages: Callable[[], bool] = lambda: False
        self._settings = settings

    def begin(self, table: Table, first: Block | None) -> None:
        """A fault in the header gets one message, not one a row."""
        self.delimiter, self._may_show_percentages = table.delimiter, table.may_show_percentages
        header, quantity, self.context = table.header, self.roles.quantity, table.context
        if header is None:
            return
        if quantity and header == [""]:
            header[0] = quantity
        known = self._known(header, typed=False)
        found = _quantities(known) - ({"s11"} if load_hints.is_not_complex(first, known) else set())
        if quantity and not gives_load(found):
            raise InputError(f"it has no column {quantity}, which `quantity` names")
        if not (gives_size(found) or (self.roles.load_is_optional and found)):
            raise load_hints.refusal(header, first, table.context.titles)
        if self._are_readings(known) and not self.given.is_given("levels"):
            self.readings.allows_a_verdict = not may_be_logarithmic(known, self.context, self.tell)
        if first and not self.roles.columns.keys() & load_columns.LOADS.keys():
            for warning in load_hints.other_loads(first, known):
                self.tell(warning)

    def check_arguments(self, table: Table, first: Block | None) -> None:
        """So does an argument that these columns need."""
        if table.header is None:
            return
        given, known = self.given, self._known(table.header, typed=False)
        found, needs_figures = _quantities(known), True
        if self._are_readings(known):
            corrects = bool(given.sheet.calibrations)
            if not (corrects or "instrument" in found) and self._needs_law(known, first):
                raise InputError(NEEDS_LAW)
            needs_figures = not corrects and (given.has_line or given.is_given("limit"))
        elif given.distance and needs_a_wavelength(given) and not self._has_wavelength(found):
            raise InputError(NEEDS_WAVELENGTH)
        has_own_line = "instrument" in found or (given.sheet.bands and "frequency" in found)
        if needs_figures and not has_own_line:
            given.instrument()

    def _needs_law(self, known: Mapping[int, Heading], first: Block | None) -> bool:
        """Levels in dB need none, whether the header, the arguments or the cells say so."""
        places = [at for at, each in known.items() if each.quantity == "max"]
        linear = [
            a for a in places if kind_of_unit(self.given.level_unit(known[a].unit)) == "linear"
        ]
        cells = (cell for at in linear for cell in (first.texts(at) if first else ["1"]))
        return self.given.law is None and any(c.strip() and "db" not in c.lower() for c in cells)

    def _has_wavelength(self, found: set[str]) -> bool:
        has_frequency = self.given.is_given("frequency") or "frequency" in found
        is_stated = self.given.is_given("wavelength") or "wavelength" in found
        return is_stated or (self.given.is_given(*GUIDES) and has_frequency)

    def in_lots(self, block: Block) -> Iterable[Block]:
        known = self._known(block.header, block.typed)
        passed = (loosely(name) for at, name in enumerate(block.header) if at not in known)
        self.usage.add_unread(_NUMBERS[name] for name in passed if name in _NUMBERS)
        if self._are_readings(known):
            if "frequency" in _quantities(known):
                self.readings.note_frequencies(self._loads(block, known))
            return block.split(_READINGS_AT_ONCE)
        refuse_corrected_results(block, known)
        return self.loads.in_lots(block, bool(_quantities(known) & {"rho_g", "vswr_g"}))

    def answer(self, block: Block) -> tuple[Rows, dict[int, str]]:
        """The rows, and the problem of each bad one."""
        known = self._known(block.header, block.typed)
        loads = self._loads(block, known)
        stated_hertz, measurements = with_column(self.given, "frequency", loads.frequency), None
        if self._are_readings(known):
            if self.arguments.model == "paper":
                self.tell(ALWAYS_EXACT)
            measurements = self.readings.measurements(block, known, loads)
            results = reading_results(measurements, stated_hertz, self.given.is_given("limit"))
        else:
            results = self.loads.results(block, known, loads)
        if in_percent(known) and self._may_show_percentages():
            results |= with_percentages_in_doubt(block, known, results, self.tell)
        problems = {row: with_columns(problem) for row, problem in loads.problems.items()}
        results["problem"] = list(map(problems.get, range(len(block.lines))))
        hertz = np.asarray(results.get("frequency_hz", stated_hertz)).tolist()
        rows = beside_input(block, results, sorted(problems), self.tell)._replace(frequencies=hertz)
        return rows if measurements is None else MeasuredRows.of(rows, measurements), problems

    def _loads(self, block: Block, known: Mapping[int, Heading]) -> Loads:
        def z0() -> float:
            if not self.given.is_given("z0"):
                self.tell(_AGAINST_50_OHMS)
            return self._settings.z0 or USUAL_Z0

        return read_loads(block, known, self.delimiter, z0, self.tell)

    def _known(self, header: list[str], typed: bool) -> dict[int, Heading]:
        """The columns that are read. One with an unknown unit is not, unless it was chosen."""
        known = {}
        for at, heading in self.roles.of(header, typed).items():
            name, chosen = quoted(header[at].strip()), heading.quantity in self.roles.columns
            if heading.unknown_unit:
                outcome = "it was taken to have none" if chosen else "that column was not read"
                self.tell(WarningNote(f"The unit of {name} is not known, so {outcome}."))
                if not chosen:
                    continue
            known[at] = heading
        has_levels = self.given.is_given("levels")
        known, other = with_units_around(known, header, self.context, has_levels, self.tell)
        self.readings.other_levels = other
        return known

    def _are_readings(self, known: Mapping[int, Heading]) -> bool:
        """Beside a load, columns such as `width` pass through, unless a phase is asked for."""
        found = _quantities(known)
        if gives_load(found):
            return "load_minimum" in found and self.given.is_given("scale")
        if self.given.is_given("rho_l") and not gives_size(found - {"width"}):
            # With no way to a wavelength, a width cannot be that of a minimum.
            has_minima = "load_minimum" in found or "short_minimum" in found
            can_be_reduced = self._has_wavelength(found) or len(self.given.short_minima or ()) > 1
            return "width" in found and (has_minima or can_be_reduced)
        return gives_size(found)


def _quantities(known: Mapping[int, Heading]) -> set[str]:
    return {heading.quantity for heading in known.values()}
