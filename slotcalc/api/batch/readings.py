"""Results for rows of bench readings: each takes the path of `measure`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from slotcalc.api.batch.columns import common_results
from slotcalc.api.batch.lines import RowSheets
from slotcalc.api.batch.usage import RowUsage
from slotcalc.api.measure.path import Begun, begun, finished
from slotcalc.api.measure.readings import strays, will_correct
from slotcalc.api.measure.scans import MAY_FAIL
from slotcalc.api.settings.bench import GUIDES, Settings
from slotcalc.api.settings.rows import with_row
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range, vswr_from_rho
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.given import Usage
from slotcalc.core.notes import AboutOneLoad, Tell
from slotcalc.core.readings.observations import LevelKind
from slotcalc.core.results.error import Bounds
from slotcalc.core.results.measurement import Measurement, has_impedance
from slotcalc.core.results.rows import Column
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.loads import Loads
from slotcalc.inputs.tables.notebook import row_readings
from slotcalc.inputs.values.readings import SIZES

_NOTHING = Range(math.nan, math.nan, math.nan)
# A VSWR must be finite. This one is a full reflection to the last digit of a float.
_FULL_REFLECTION = 1e15


class ReadingAnswers:
    def __init__(self, settings: Settings, usage: RowUsage, tell: Tell) -> None:
        self.settings, self.sheets = settings, RowSheets(settings)
        self.usage, self.tell = usage, tell
        self._frequencies: dict[str, set[float]] = {}
        # Another way to read the rows' levels, where the file leaves their unit in doubt.
        self.other_levels: LevelKind | None = None
        self.allows_a_verdict = True

    def note_frequencies(self, loads: Loads) -> None:
        """Of rows that are yet to be answered. To know of two for each line is enough."""
        names = loads.instrument or [""] * loads.frequency.size
        stated = self.settings.unwatched().frequency
        for name, own in zip(names, loads.frequency.tolist(), strict=True):
            seen = self._frequencies.setdefault(name, set())
            if len(seen) < 2 and (hertz := stated if math.isnan(own) else own):
                seen.add(hertz)

    def measurements(
        self, block: Block, known: Mapping[int, Heading], loads: Loads
    ) -> list[Measurement | None]:
        """A bad row has None, and its problem goes into `loads`."""
        settings: dict[int, Settings] = {}
        waiting: dict[int, Begun] = {}
        for row in sorted(set(range(len(block.lines))) - loads.problems.keys()):
            name = loads.instrument[row] if loads.instrument else ""
            settings[row] = self.settings.recorded_in(Usage()).with_values(
                among_other_frequencies=len(self._frequencies.get(name, ())) > 1
            )
            try:
                waiting[row] = self._begun(block, row, known, loads, settings[row], self.tell)
            except InputError as problem:
                loads.problems[row] = str(problem)
        found = _finished(waiting)
        if not self.allows_a_verdict:
            found = {row: replace(result, verdict=None) for row, result in found.items()}
        passed = {row: settings[row] for row in found if found[row].verdict == "pass"}
        for row in self._that_may_fail(block, known, loads, passed):
            found[row] = replace(found[row], verdict=None, notes=(*found[row].notes, MAY_FAIL))
        for row, result in found.items():
            self.usage.add(settings[row].usage, result.corrected)
            for note in result.notes:
                self.tell(note.in_general if isinstance(note, AboutOneLoad) else note)
        return list(map(found.get, range(len(block.lines))))

    def _begun(
        self,
        block: Block,
        row: int,
        known: Mapping[int, Heading],
        loads: Loads,
        settings: Settings,
        tell: Tell,
    ) -> Begun:
        own = row_readings(block, row, known, settings, tell) | self._line(loads, row)
        return begun(_for_a_row(with_row(settings, own)))

    def _that_may_fail(
        self, block: Block, known: Mapping[int, Heading], loads: Loads, rows: Mapping[int, Settings]
    ) -> list[int]:
        """The rows that can be read in the other way too, and then do not pass."""
        waiting: dict[int, Begun] = {}
        for row in rows if self.other_levels else ():
            other = rows[row].unwatched().with_values(levels=self.other_levels)
            with suppress(InputError):
                waiting[row] = self._begun(block, row, known, loads, other, lambda note: None)
        return [row for row, result in _finished(waiting).items() if result.verdict != "pass"]

    def _line(self, loads: Loads, row: int) -> dict[str, object]:
        numbers = {"rho_l": loads.rho_l, "rho_g": loads.rho_g, "frequency": loads.frequency}
        own = {key: float(column[row]) for key, column in numbers.items()}
        sheet = self.sheets.named(loads.instrument[row] if loads.instrument else "")
        return {key: value for key, value in own.items() if not math.isnan(value)} | sheet


def _finished(rows: Mapping[int, Begun]) -> dict[int, Measurement]:
    return dict(zip(rows, finished(list(rows.values()), briefly=True), strict=True))


def _for_a_row(settings: Settings) -> Settings:
    """Without what serves other rows, or results for which a row has no column."""
    if not settings.is_given(*SIZES, "minimum"):
        if settings.rho_l is None:
            raise InputError("no reading; give max and min, swr_db, width or vswr")
        settings = settings.with_values(vswr=min(vswr_from_rho(settings.rho_l), _FULL_REFLECTION))
    # A row shows neither ohms nor a wavelength, so the wavelength only serves something else.
    left_out = ["z0", *strays(settings)]
    gives_frequency = settings.in_its_guide().is_given(*GUIDES) and not settings.is_given(
        "frequency"
    )
    needs_wavelength = settings.is_given("width", "load_minima", "distance") or gives_frequency
    if not (needs_wavelength or will_correct(settings)):
        left_out += ["wavelength", "short_minima", *GUIDES]
    return settings.with_values(**dict.fromkeys(left_out))


def reading_results(
    found: Sequence[Measurement | None], stated_hertz: FloatArray, has_limit: bool
) -> dict[str, Column]:
    def ends(pick: Callable[[Measurement], Range[float] | None]) -> FloatArray:
        spans = [(pick(each) if each else None) or _NOTHING for each in found]
        return np.array([(span.value, span.low, span.high) for span in spans]).reshape(-1, 3).T

    rho, low, high = ends(lambda each: each.rho)
    rho_g = np.array([each.rho_g if each else math.nan for each in found])
    ids = [each.instrument.id if each and each.instrument else None for each in found]
    results = common_results(Bounds(rho, low - rho, high - rho), rho_g, ids, "exact", None, False)
    phase, phase_low, phase_high = ends(lambda each: each.phase_deg)
    results |= {
        "vswr": ends(lambda each: each.vswr)[0],
        "phase_deg": phase,
        "phase_low": phase_low,
        "phase_high": phase_high,
        "z_real": ends(lambda each: each.z_real if has_impedance(each) else None)[0],
        "z_imag": ends(lambda each: each.z_imag if has_impedance(each) else None)[0],
        "corrected": [each.corrected if each else None for each in found],
    }
    if has_limit:
        results["verdict"] = [each.verdict if each else None for each in found]
    found_hertz = ends(lambda each: each.frequency_range_hz)[0]
    results["frequency_hz"] = np.where(np.isnan(stated_hertz), found_hertz, stated_hertz)
    return results
