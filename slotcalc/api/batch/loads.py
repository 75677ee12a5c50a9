"""Results for rows that each give the size of a load, or of a reading."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from slotcalc.api import notes
from slotcalc.api.batch.arguments import NEEDS_WAVELENGTH, BatchSettings
from slotcalc.api.batch.lines import RowLines, or_else
from slotcalc.api.measure.notes import about_tolerances
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.models import error_bounds
from slotcalc.core.load import inverse
from slotcalc.core.load.many import ManyLimits
from slotcalc.core.load.verdict import verdict
from slotcalc.core.model.slot_limits import MOST_REFLECTED, too_reflective
from slotcalc.core.model.waveguide import guide_of
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.tolerances import Tolerances
from slotcalc.core.results.error import Bounds, Model
from slotcalc.core.results.rows import Column, result_columns
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.loads import Loads
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES

# Rows that each have their own source take a search each, so their answers go out in small lots.
_SEARCHED_AT_ONCE = 256


class LoadAnswers:
    def __init__(self, settings: BatchSettings, lines: RowLines, tell: Tell) -> None:
        self.settings, self.lines, self.tell = settings, lines, tell
        self.are_readings = settings.sizes_are_readings
        self.model: Model = "exact" if self.are_readings else settings.model or "paper"
        self.limits = ManyLimits(of_readings=self.are_readings)
        self.tolerances = Tolerances.of_meter(settings)

    def in_lots(self, block: Block, rows_give_source: bool) -> Iterable[Block]:
        slow = self.model == "exact" and rows_give_source and self.limits.searches_each_row
        return block.split(_SEARCHED_AT_ONCE) if slow else [block]

    def results(self, loads: Loads) -> dict[str, Column]:
        count, settings = loads.rho_l.size, self.settings
        rho_l, rho_g = (
            or_else(loads.rho_l, settings.rho_l),
            or_else(loads.rho_g, settings.rho_g or 0.0),
        )
        self._find_problems(loads, rho_l, rho_g)
        wavelength = self._wavelengths(loads)
        ids, errors = np.full(count, None), np.full((2, count), np.nan)
        for rows, instrument in self.lines.grouped(loads):
            if self.are_readings:
                bounds = self._of_readings(instrument, rho_l[rows], rho_g[rows], wavelength[rows])
            else:
                bounds = self._of_loads(instrument, rho_l[rows], rho_g[rows])
            ids[rows], errors[:, rows] = instrument.id, (bounds.error_low, bounds.error_high)
        bad = list(loads.problems)
        rho_l[bad] = rho_g[bad] = np.nan
        return common_results(
            Bounds(rho_l, *errors), rho_g, ids.tolist(), self.model, settings.limit,
            signed=self.model == "exact" and not self.are_readings,
        )  # fmt: skip

    def _find_problems(self, loads: Loads, rho_l: FloatArray, rho_g: FloatArray) -> None:
        wanted = self.settings.quantity or " or ".join(LOAD_QUANTITIES)
        for row in np.flatnonzero(np.isnan(rho_l)).tolist():
            loads.problems.setdefault(row, f"no load; give {wanted}")
        if self.model == "exact":
            for row in np.flatnonzero(rho_g > MOST_REFLECTED).tolist():
                loads.problems.setdefault(row, too_reflective("rho_g"))

    def _wavelengths(self, loads: Loads) -> FloatArray:
        """Only the loss over a distance needs them."""
        settings = self.settings
        wavelengths = np.full(loads.rho_l.size, settings.wavelength or 1.0)
        guide = guide_of(settings.broad_wall, settings.velocity_factor)
        if settings.distance and not settings.wavelength:
            for row, hertz in enumerate(or_else(loads.frequency, settings.frequency).tolist()):
                try:
                    if not guide or np.isnan(hertz):
                        raise InputError(NEEDS_WAVELENGTH)
                    wavelengths[row] = guide.wavelength(hertz)
                except InputError as problem:
                    loads.problems.setdefault(row, str(problem))
        return wavelengths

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
        self, instrument: Instrument, reading: FloatArray, rho_g: FloatArray, wavelength: FloatArray
    ) -> Bounds[FloatArray]:
        said: list[str] = [notes.ALWAYS_EXACT] if self.settings.model == "paper" else []
        if self.lines.corrects and self.settings.correct is not False:
            said.append(
                WarningNote(
                    "Not corrected: that needs the detector's levels, in columns max and min."
                )
            )
        said += notes.unverified(instrument, rho_g)
        for note in said + about_tolerances(self.settings, uses_positions=False, has_line=True):
            self.tell(note)
        if self.tolerances == Tolerances():
            below, above = self.limits.errors(instrument, reading, rho_g)
        else:
            spans = [self.tolerances.around(each) for each in reading.tolist()]
            lowest, highest = np.array([(span.low, span.high) for span in spans]).T
            both = self.limits.errors(instrument, np.append(lowest, highest), np.tile(rho_g, 2))
            below = lowest - reading + both[0][: reading.size]
            above = highest - reading + both[1][reading.size :]
        if self.settings.distance:
            gain = inverse.round_trip_gain(instrument, self.settings.distance, wavelength)
            above = inverse.before_the_loss(reading + above, gain) - reading
        return Bounds(reading, below, above)


def common_results(
    bounds: Bounds[FloatArray],
    rho_g: FloatArray,
    ids: list[str | None],
    model: Model,
    limit: float | None,
    signed: bool,
) -> dict[str, Column]:
    """The columns that every batch has. A bad row's load is nan."""
    bad = np.isnan(bounds.rho_l)
    results: dict[str, Column] = {"instrument": ids, "model": [model] * len(ids)}
    results |= {"rho_g": rho_g, "rho_l": bounds.rho_l}
    for name, column in result_columns(bounds, signed).items():
        results[name] = np.where(bad, np.nan, column)
    if limit is not None:
        ends = zip(bounds.rho.low.tolist(), bounds.rho.high.tolist(), bad.tolist(), strict=True)
        results["verdict"] = [
            None if lost else verdict(low, high, limit) for low, high, lost in ends
        ]
    return results
