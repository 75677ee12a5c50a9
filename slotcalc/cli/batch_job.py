"""The work of `slotcalc batch` on each block of rows, and what it has seen so far."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from slotcalc.api import notes
from slotcalc.cli.exits import VERDICT_EXITS, Exit, tell
from slotcalc.cli.setup import Setup
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import Array
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import MOST_REFLECTED, too_reflective
from slotcalc.core.limits.models import error_bounds
from slotcalc.core.load.inverse import load_bounds, verdict
from slotcalc.core.results import Bounds
from slotcalc.core.rows import Rows, result_columns
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.text import Warn
from slotcalc.inputs.sheets.catalog import find_sheet
from slotcalc.inputs.tables.loads import Loads, read_loads
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES
from slotcalc.output.terminal.batch import beside_input


class BatchJob:
    """With a `limit`, the rows are readings, and their ranges hold the true load."""

    def __init__(
        self, setup: Setup, model: str, limit: float | None, source: str, warn: Warn
    ) -> None:
        self.setup, self.model, self.limit = setup, model, limit
        self.source, self.warn = source, warn
        (self.sheet,) = setup.sheets()
        self._met: set[Exit] = set()
        self._sheet_named = lru_cache(256)(self._find)

    @property
    def exit(self) -> Exit:
        worst_first = Exit.BAD_INPUT, Exit.FAIL, Exit.UNDECIDED
        return next((code for code in worst_first if code in self._met), Exit.DONE)

    def answer(self, block: Block, quantity: str | None, delimiter: str) -> Rows:
        loads = read_loads(block, quantity, delimiter)
        count, problems = len(block.lines), loads.problems
        rho_l = _or_else(loads.rho_l, self.setup.rho_l)
        for row in np.flatnonzero(np.isnan(rho_l)).tolist():
            problems.setdefault(row, f"no load; give {quantity or ' or '.join(LOAD_QUANTITIES)}")
        rho_g = _or_else(loads.rho_g, self.setup.rho_g or 0.0)
        if self.model == "exact":
            for row in np.flatnonzero(rho_g > MOST_REFLECTED).tolist():
                problems.setdefault(row, too_reflective("rho_g"))
        ids, errors = np.full(count, None), np.full((2, count), np.nan)
        for rows, line in self._by_line(loads):
            if self.setup.rho_g is None and np.isnan(loads.rho_g[rows]).any():
                self.warn(notes.MATCHED_SOURCE)
            ids[rows], errors[:, rows] = line.id, self._errors(line, rho_l[rows], rho_g[rows])
        bad = sorted(problems)
        rho_l[bad] = rho_g[bad] = np.nan
        bounds = Bounds(rho_l, *errors)
        results: dict[str, Any] = {"instrument": ids.tolist(), "model": [self.model] * count}
        results |= {"rho_g": rho_g, "rho_l": rho_l}
        signed = self.model == "exact" and self.limit is None
        for name, column in result_columns(bounds, signed).items():
            results[name] = np.where(np.isnan(rho_l), np.nan, column)
        if self.limit is not None:
            results["verdict"] = self._verdicts(bounds, self.limit)
        results["problem"] = list(map(problems.get, range(count)))
        for row in bad:
            self._met.add(Exit.BAD_INPUT)
            tell(f"{self.source}, line {block.lines[row]}: {problems[row][:300]}")
        return beside_input(block, results, bad, self.warn)

    def _find(self, name: str) -> Sheet | str:
        """A sheet, or why there is none: a misspelt name may come on every row."""
        try:
            return find_sheet(name) if name else self.sheet
        except InputError as problem:
            return str(problem)

    def _by_line(self, loads: Loads) -> Iterator[tuple[Array, Instrument]]:
        """The good rows, grouped by sheet and band. A row that finds none gets a problem."""
        good = np.setdiff1d(np.arange(loads.rho_l.size), list(loads.problems), assume_unique=True)
        frequency = _or_else(loads.frequency, self.setup.frequency)
        names = np.array(loads.instrument, object)[good] if loads.instrument else None
        for name in [""] if names is None else dict.fromkeys(names):
            named = good if names is None else good[names == name]
            if isinstance(sheet := self._sheet_named(name), str):
                loads.problems.update(dict.fromkeys(named.tolist(), sheet))
                continue
            bands = _band_keys(sheet, frequency[named])
            for key in np.unique(bands).tolist():
                rows = named[bands == key]
                try:
                    line = sheet.instrument(key or None, self.setup.overrides)
                except InputError as problem:
                    loads.problems.update(dict.fromkeys(rows.tolist(), str(problem)))
                    continue
                if sheet.bands and not key:
                    self.warn(notes.WORST_BAND)
                yield rows, line

    def _errors(self, line: Instrument, rho_l: Array, rho_g: Array) -> Array:
        back: Any = slice(None)
        if self.model == "exact":
            pairs, back = np.unique(rho_l + 1j * rho_g, return_inverse=True)
            rho_l, rho_g = pairs.real, pairs.imag
        if self.limit is None:
            bounds = error_bounds(self.model, line, rho_l, rho_g)
            said = notes.about_bounds(self.model, line, rho_g, bounds)
        else:
            bounds, said = load_bounds(line, rho_l, rho_g), notes.unverified(line, rho_g)
        for note in said:
            self.warn(note)
        return np.stack([bounds.error_low[back], bounds.error_high[back]])

    def _verdicts(self, bounds: Bounds[Any], limit: float) -> list[str | None]:
        words = verdict(bounds.rho.low, bounds.rho.high, limit).astype(object)
        words[np.isnan(bounds.rho_l)] = None
        self._met |= {VERDICT_EXITS[word] for word in set(words) if word}
        return list(words)


def _or_else(values: Array, default: float | None) -> Array:
    return np.where(np.isnan(values), np.nan if default is None else default, values)


def _band_keys(sheet: Sheet, frequency: Array) -> Array:
    """For each row, a frequency that picks the same band as its own does; 0 for none."""
    if not sheet.bands:
        return np.zeros(frequency.size)
    edges = np.array([band.up_to_hz for band in sheet.bands])
    # 8.2 GHz, multiplied out, may land a hair above the edge that it names.
    band = np.searchsorted(edges * (1 + 1e-14), frequency)
    keys = np.where(band < edges.size, edges[np.minimum(band, edges.size - 1)], frequency)
    return np.asarray(np.nan_to_num(keys))
