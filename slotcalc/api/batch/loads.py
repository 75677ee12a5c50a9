"""Results for rows that each give the size of a load, or of a reading, a column at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from slotcalc.api import notes
from slotcalc.api.batch.arguments import BatchArguments
from slotcalc.api.batch.columns import common_results
from slotcalc.api.batch.lines import RowSheets, band_keys, by_name
from slotcalc.api.batch.usage import RowUsage
from slotcalc.api.measure.notes import about_tolerances
from slotcalc.api.measure.path import NEEDS_LEVELS
from slotcalc.api.measure.readings import conditions_of
from slotcalc.api.measure.sheet_notes import about_plain_reading
from slotcalc.api.settings.bench import GUIDES, Settings
from slotcalc.api.settings.rows import with_column, with_row
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.elementwise import FloatArray, IntArray, Real
from slotcalc.core.given import Origin, Usage
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.models import error_bounds
from slotcalc.core.load import inverse
from slotcalc.core.load.row_limits import ManyLimits
from slotcalc.core.model.slot_limits import MOST_REFLECTED, too_reflective
from slotcalc.core.notes import Tell
from slotcalc.core.readings.tolerances import Tolerances
from slotcalc.core.results.error import Bounds, Model
from slotcalc.core.results.rows import Column
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.loads import Loads
from slotcalc.inputs.tables.notebook import readings_present, rows_with_readings, wavelengths_of
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES

NEEDS_WAVELENGTH = "`distance` needs `wavelength`, or a frequency and `guide`"
_READINGS_BESIDE_A_LOAD = (
    "this row has readings but no load, and the file's column of loads is the one that is read; "
    "remove that column, or choose the readings with `columns`"
)
# With a limit or a tolerance, a row's range contains the true load, not the reading.
_OF_READINGS = (
    "limit", "meter_db", "law_tolerance", "distance", "adapter_loss", "position_tolerance",
)  # fmt: skip
# Rows that each have their own source take a search each, so their answers go out in small lots.
_SEARCHED_AT_ONCE = 256


def needs_a_wavelength(settings: Settings) -> bool:
    distance = settings.unwatched().distance
    return distance is not None and not isinstance(distance, Wavelengths)


class LoadAnswers:
    def __init__(
        self, arguments: BatchArguments, settings: Settings, usage: RowUsage, tell: Tell
    ) -> None:
        self.arguments, self.usage, self.tell = arguments, usage, tell
        self.settings, self.sheets = settings.recorded_in(Usage()), RowSheets(settings)
        self.are_readings = any(getattr(self.settings, key) is not None for key in _OF_READINGS)
        self.model: Model = "exact" if self.are_readings else arguments.model or "paper"
        self.limits = ManyLimits(of_readings=self.are_readings)

    def in_lots(self, block: Block, rows_give_source: bool) -> Iterable[Block]:
        slow = self.model == "exact" and rows_give_source and self.limits.searches_each_row
        return block.split(_SEARCHED_AT_ONCE) if slow else [block]

    def results(
        self, block: Block, known: Mapping[int, Heading], loads: Loads
    ) -> dict[str, Column]:
        settings, count = self.settings, loads.rho_l.size
        settings.usage.given |= {
            Origin(each, "column"): None for each in readings_present(block, known)
        }
        rho_l = with_column(settings, "rho_l", loads.rho_l)
        sources = with_column(settings, "rho_g", loads.rho_g)
        rho_g = np.nan_to_num(sources)
        if settings.is_given("rho_l"):
            for row in rows_with_readings(
                block, known, np.flatnonzero(np.isnan(loads.rho_l)).tolist()
            ):
                loads.problems.setdefault(row, _READINGS_BESIDE_A_LOAD)
        self._find_problems(loads, rho_l, rho_g)
        ids, errors = np.full(count, None), np.full((2, count), np.nan)
        for rows, line, wavelength in self._by_line(block, known, loads):
            instrument = line.instrument(self.model)
            if self.are_readings:
                bounds = self._of_readings(line, rho_l[rows], rho_g[rows], wavelength)
            else:
                bounds = self._of_loads(instrument, rho_l[rows], rho_g[rows])
            if line.correct or (
                self.are_readings and line.correct is None and line.sheet.calibrations
            ):
                self.tell(NEEDS_LEVELS)
            for note in line.assumptions(bool(np.isnan(sources[rows]).any())):
                self.tell(note)
            ids[rows], errors[:, rows] = instrument.id, (bounds.error_low, bounds.error_high)
        bad = list(loads.problems)
        rho_l[bad] = rho_g[bad] = np.nan
        results = common_results(
            Bounds(rho_l, *errors), rho_g, ids.tolist(), self.model, settings.limit,
            signed=self.model == "exact" and not self.are_readings,
        )  # fmt: skip
        if len(bad) < count:
            self.usage.add(settings.usage)
        return results

    def _find_problems(self, loads: Loads, rho_l: FloatArray, rho_g: FloatArray) -> None:
        wanted = self.arguments.quantity or " or ".join(LOAD_QUANTITIES)
        for row in np.flatnonzero(np.isnan(rho_l)).tolist():
            loads.problems.setdefault(row, f"no load; give {wanted}")
        if self.model == "exact":
            for row in np.flatnonzero(rho_g > MOST_REFLECTED).tolist():
                loads.problems.setdefault(row, too_reflective("rho_g"))

    def _by_line(
        self, block: Block, known: Mapping[int, Heading], loads: Loads
    ) -> Iterator[tuple[IntArray, Settings, FloatArray]]:
        """The good rows by sheet and band, with their wavelengths. The rest get a problem."""
        for name, rows in by_name(loads):
            try:
                line = with_row(self.settings, self.sheets.named(name)).in_its_guide()
            except InputError as problem:
                loads.problems.update(dict.fromkeys(rows.tolist(), str(problem)))
                continue
            hertz, wavelength = self._waves(line, block, known, loads, rows)
            keys = band_keys(line.sheet, hertz) if line.sheet.bands else np.zeros(rows.size)
            keys[np.isin(rows, list(loads.problems))] = -1
            # Without the counts, this imports numpy.ma, which is a good part of a short batch.
            for key in np.unique(keys[keys >= 0], return_counts=True)[0].tolist():
                in_band, chosen = line.at(key or None), keys == key
                try:
                    in_band.unwatched().instrument()
                except InputError as problem:
                    loads.problems.update(dict.fromkeys(rows[chosen].tolist(), str(problem)))
                else:
                    yield rows[chosen], in_band, wavelength[chosen]

    def _waves(
        self,
        line: Settings,
        block: Block,
        known: Mapping[int, Heading],
        loads: Loads,
        rows: IntArray,
    ) -> tuple[FloatArray, FloatArray]:
        """Frequencies for the bands, and wavelengths for `distance`. A guide links the two."""
        hertz, wavelength = np.full((2, rows.size), np.nan)
        if line.sheet.bands:
            hertz = with_column(line, "frequency", loads.frequency[rows])
        seeks_band = bool(line.sheet.bands) and self.are_readings and line.is_given(*GUIDES)
        needs_wavelength = needs_a_wavelength(line)
        if needs_wavelength or (seeks_band and np.isnan(hertz).any()):
            own = wavelengths_of(block, rows.tolist(), known, line, loads.problems)
            wavelength = with_column(line, "wavelength", own)
        if needs_wavelength and np.isnan(wavelength).any():
            hertz = with_column(line, "frequency", loads.frequency[rows])
            for at in np.flatnonzero(np.isnan(wavelength)).tolist():
                try:
                    if np.isnan(hertz[at]) or not (guide := line.waveguide()):
                        raise InputError(NEEDS_WAVELENGTH)
                    wavelength[at] = guide.wavelength(hertz[at])
                except InputError as problem:
                    loads.problems.setdefault(int(rows[at]), str(problem))
        found = np.isnan(hertz) & ~np.isnan(wavelength)
        if seeks_band and found.any() and (guide := line.waveguide()):
            hertz[found] = list(map(guide.frequency, wavelength[found].tolist()))
        return hertz, wavelength

    def _of_loads(
        self, instrument: Instrument, rho_l: FloatArray, rho_g: FloatArray
    ) -> Bounds[FloatArray]:
        if self.model == "exact":
            bounds = Bounds(rho_l, *self.limits.errors(instrument, rho_l, rho_g))
        else:
            bounds = error_bounds("paper", instrument, rho_l, rho_g)
        for note in notes.about_bounds(self.model, instrument, rho_g, bounds):
            self.tell(note)
        return bounds

    def _of_readings(
        self, line: Settings, reading: FloatArray, rho_g: FloatArray, wavelength: FloatArray
    ) -> Bounds[FloatArray]:
        instrument, conditions = line.instrument(), conditions_of(line)
        remarks: list[str] = [notes.ALWAYS_EXACT] if self.arguments.model == "paper" else []
        adapter_loss = line.adapter_loss_in_force()
        remarks += notes.unverified(instrument, rho_g) + about_plain_reading(line, has_levels=False)
        for note in remarks + about_tolerances(conditions, uses_positions=False, has_line=True):
            self.tell(note)
        tolerances = Tolerances.of_meter(conditions)
        if tolerances == Tolerances():
            below, above = self.limits.errors(instrument, reading, rho_g)
        else:
            spans = [tolerances.around(each) for each in reading.tolist()]
            lowest, highest = np.array([(span.low, span.high) for span in spans]).T
            both = self.limits.errors(instrument, np.append(lowest, highest), np.tile(rho_g, 2))
            below = lowest - reading + both[0][: reading.size]
            above = highest - reading + both[1][reading.size :]
        gain: Real = inverse.adapter_gain(adapter_loss)
        if conditions.distance:
            per_wave = wavelength if needs_a_wavelength(line) else 1.0
            gain = gain * inverse.round_trip_gain(instrument, conditions.distance, per_wave)
        if conditions.distance or adapter_loss:
            above = inverse.before_the_loss(reading + above, gain) - reading
        return Bounds(reading, below, above)
