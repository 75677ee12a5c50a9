"""Results for rows of bench readings: each gets the answer of `measure`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from slotcalc.api import notes
from slotcalc.api.batch.arguments import BatchSettings
from slotcalc.api.batch.lines import RowLines, or_else
from slotcalc.api.batch.loads import common_results
from slotcalc.api.measure import MeasureArguments, measured
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range, vswr_from_rho
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, respelt
from slotcalc.core.readings.noted import Conditions
from slotcalc.core.results.error import Bounds
from slotcalc.core.results.measurement import Measurement
from slotcalc.core.results.rows import Column
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.loads import Loads
from slotcalc.inputs.tables.notebook import row_readings

_NOTHING = Range(math.nan, math.nan, math.nan)
_COLUMNS = {
    "maximum": "max", "minimum": "min", "load_minima": "load_minimum", "width": "width",
    "vswr": "vswr", "swr_db": "swr_db", "scan": "a scan", "short_scan": "a short's scan",
}  # fmt: skip
_SIZES = {"vswr", "swr_db", "maximum", "minimum", "width"}


def _with_columns(message: str) -> str:
    """What `measure` takes as an argument, a row gives in a column."""
    return respelt(message, lambda argument, value: _COLUMNS.get(argument))


def _measured(
    own: dict[str, Any], loads: Loads, row: int, settings: BatchSettings, lines: RowLines
) -> Measurement:
    """`own` has the row's readings, which win over the settings."""
    line = lines.named(loads.instrument[row] if loads.instrument else "")
    if isinstance(line, str):
        raise InputError(line)
    if not math.isnan(loads.frequency[row]):
        line = line.at(float(loads.frequency[row]))
    if not math.isnan(loads.rho_g[row]):
        line = replace(line, rho_g=float(loads.rho_g[row]))
    if not math.isnan(loads.rho_l[row]) and not own.keys() & _SIZES:
        own["vswr"] = min(vswr_from_rho(float(loads.rho_l[row])), 1e15)
    if not own.keys() & _SIZES:
        raise InputError("no reading; give max and min, swr_db, width or vswr")
    shared = {each.name: getattr(settings, each.name) for each in fields(Conditions)}
    given: dict[str, Any] = (
        shared
        | {"frequency": line.frequency, "rho_g": line.rho_g, "correct": settings.correct}
        | own
    )
    if "maximum" in own:
        given["zero"] = settings.zero
    if "width" not in own:
        given["level_db"] = None
    if "load_minima" not in own:
        given |= {"scale": None, "short_minima": None}
    has_line = lines.has_default or line.sheet != lines.default.sheet
    return measured(MeasureArguments(**given), line if has_line else None)


def reading_results(
    block: Block,
    known: Mapping[int, Heading],
    loads: Loads,
    settings: BatchSettings,
    lines: RowLines,
    tell: Tell,
) -> dict[str, Column]:
    found: list[Measurement | None] = [None] * len(block.lines)
    if settings.model == "paper":
        tell(notes.ALWAYS_EXACT)
    for row in sorted(set(range(len(found))) - loads.problems.keys()):
        try:
            own = row_readings(block, row, known, settings.unit, settings.levels == "db")
            found[row] = result = _measured(own, loads, row, settings, lines)
        except InputError as problem:
            loads.problems[row] = _with_columns(str(problem))
            continue
        for note in result.notes:
            tell(_with_columns(note))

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
        "z_real": ends(lambda each: each.z_real if each.phase_deg else None)[0],
        "z_imag": ends(lambda each: each.z_imag if each.phase_deg else None)[0],
        "corrected": [each.corrected if each else None for each in found],
    }
    if settings.limit is not None:
        results["verdict"] = [each.verdict if each else None for each in found]
    found_hertz = ends(lambda each: each.frequency_range_hz)[0]
    stated = or_else(loads.frequency, settings.frequency)
    results["frequency_hz"] = np.where(np.isnan(stated), found_hertz, stated)
    return results
