"""The line of each row of a batch: its own sheet and band, or those of the arguments."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from slotcalc.api.settings.line import LineOptions, sheet_of
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray, IntArray
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import Tell
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.tables.loads import Loads


def or_else(values: FloatArray, default: float | None) -> FloatArray:
    return np.where(np.isnan(values), np.nan if default is None else default, values)


class RowLines:
    def __init__(self, default: LineOptions, tell: Tell) -> None:
        self.default, self.tell = default, tell
        self.has_default = default.sheet != Sheet() or bool(default.overrides)
        self.corrects = bool(default.sheet.calibrations)
        self.named = lru_cache(256)(self._find)

    def _find(self, name: str) -> LineOptions | str:
        """A line, or why there is none: a misspelt name may come on every row."""
        try:
            return replace(self.default, sheet=sheet_of(name)) if name else self.default
        except InputError as problem:
            own = name == self.default.sheet.id and self.has_default
            return self.default if own else str(problem)

    def check_default(self, rows_give_frequency: bool) -> None:
        if not (self.default.sheet.bands and rows_give_frequency):
            self.default.instrument()

    def note_what_rows_override(self, loads: Loads) -> None:
        """Rows that came from an earlier batch carry the line and the source of that one."""
        lines = [self.named(name) for name in set(loads.instrument or ())]
        others = [each for each in lines if isinstance(each, LineOptions) and each != self.default]
        if others and self.default.sheet != Sheet():
            self.tell("The rows name their own instrument, which wins over `instrument`.")
        if self.default.rho_g is not None and (abs(loads.rho_g - self.default.rho_g) > 1e-12).any():
            self.tell("The rows give their own source, which wins over `rho_g`.")

    def grouped(self, loads: Loads) -> Iterator[tuple[IntArray, Instrument]]:
        """The good rows, grouped by sheet and band. A row that finds none gets a problem."""
        good = np.setdiff1d(np.arange(loads.rho_l.size), list(loads.problems), assume_unique=True)
        frequency = or_else(loads.frequency, self.default.frequency)
        names = np.array(loads.instrument, object)[good] if loads.instrument else None
        for name in [""] if names is None else dict.fromkeys(names):
            named = good if names is None else good[names == name]
            if isinstance(line := self.named(name), str):
                loads.problems.update(dict.fromkeys(named.tolist(), line))
                continue
            bands = _band_keys(line.sheet, frequency[named])
            for key in np.unique(bands).tolist():
                rows, in_band = named[bands == key], line.at(key or None)
                try:
                    instrument = in_band.instrument()
                except InputError as problem:
                    loads.problems.update(dict.fromkeys(rows.tolist(), str(problem)))
                    continue
                for note in in_band.assumptions(bool(np.isnan(loads.rho_g[rows]).any())):
                    self.tell(note)
                yield rows, instrument


def _band_keys(sheet: Sheet, frequency: FloatArray) -> FloatArray:
    """For each row, a frequency that picks the same band as its own does; 0 for none."""
    if not sheet.bands:
        return np.zeros(frequency.size)
    edges = np.array([band.highest_hz for band in sheet.bands])
    band = np.searchsorted(edges, frequency)
    keys = np.where(band < edges.size, edges[np.minimum(band, edges.size - 1)], frequency)
    return np.asarray(np.nan_to_num(keys))
