"""How does the error vary, and how do lines compare?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from slotcalc.api import notes
from slotcalc.api.settings.line import AnyInstrument, LineSettings, Override, line_of
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import rho_from_vswr
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.limits.models import checked_model, error_bounds
from slotcalc.core.load.row_limits import SEARCH_NOISE, SEARCHED_ROWS, within_the_chart
from slotcalc.core.notes import once_each
from slotcalc.core.numerics.interpolation import ErrorTable
from slotcalc.core.results.error import Model
from slotcalc.core.results.sweep import Curve, Sweep, swept_quantity
from slotcalc.inputs.values.sweep_axis import parse_over, sweep_values

if TYPE_CHECKING:
    from slotcalc.api.corrected_model import CorrectedModel

# Straight lines between a table's few points would draw the limits too narrow.
_SMOOTH_POINTS = 401
_NO_BANDS = "A sheet without bands gives the same error at every frequency."


def sweep(
    instrument: AnyInstrument | Sequence[AnyInstrument] | None = None,
    *,
    over: str = "rho_l",
    first: float | str | None = None,
    last: float | str | None = None,
    points: int = 21,
    log: bool = False,
    smooth: bool = False,
    model: Model | Sequence[Model] = "paper",
    rho_l: float | None = None,
    rho_g: float | None = None,
    frequency: float | None = None,
    **figures: Override,
) -> Sweep:
    """The worst-case error as one quantity varies: a curve for each instrument and model.

    instrument, model: one, or several to compare.
    over: "rho_l", "vswr_l", "rho_g", "vswr_g", one of the four figures, or "frequency".
    first, last: the ends, as fractions, VSWRs or hertz, or as text such as "9GHz".
    points: how many, from 2 to 10,000.
    log: space them by ratio.
    smooth: also give the same sweep through 401 points or more, for a plot.
    rho_l, rho_g, frequency, figures: what is held fixed, as for `error`.

    >>> sweep("swm16-2", rho_g=0, points=2).curves[0].max_error.round(6).tolist()
    [0.00235, 0.0145]
    """
    with error_context("`over`"):
        over = parse_over(over)
    swept = swept_quantity(over)
    if {"rho_l": rho_l, "rho_g": rho_g, "frequency": frequency, **figures}.get(swept) is not None:
        raise InputError(
            f"`{swept}` is what is swept, so it cannot also be fixed; give `first` and "
            "`last`, or another `over`"
        )
    named: Sequence[AnyInstrument | None]
    if isinstance(instrument, Sequence) and not isinstance(instrument, str):
        named = instrument or [None]
    else:
        named = [instrument]
    shared = line_of(None, figures, frequency, rho_g, rho_l)
    lines, load = [shared.on(each) for each in named], shared.rho_l or 0.0
    models: list[Model] = (
        [model] if isinstance(model, str) else list(dict.fromkeys(model)) or ["paper"]
    )
    models = list(map(checked_model, models))
    corrected = _corrected_models(lines, swept) if "corrected" in models else {}

    def through(count: int) -> Sweep:
        values = np.array(sweep_values(over, first, last, count, log, _on_sheets(swept, lines)))
        curves = (
            _corrected_curve(over, values, corrected[at])
            if each == "corrected"
            else _curve(over, values, line, each, load)
            for at, line in enumerate(lines)
            for each in models
        )
        return Sweep(over, values, log, tuple(curves))

    result = through(points)
    remarks = [note for each in corrected.values() for note in each.notes(result.curves[0].rho_l)]
    for line in lines if models != ["corrected"] else ():
        line = line.at(float(result.values[0])) if over == "frequency" else line
        remarks += line.assumptions(source_matters=swept != "rho_g")
        remarks += [] if corrected else line.pointer_to_correction()
        if over == "frequency" and not line.sheet.bands:
            remarks.append(_NO_BANDS)
    for curve in result.curves:
        remarks += notes.about_bounds(curve.model, curve.instrument, curve.rho_g, curve)
    if smooth:
        result = replace(
            result, smooth=through(_SMOOTH_POINTS) if points < _SMOOTH_POINTS else result
        )
    return replace(result, notes=once_each([*remarks, *shared.unused()]))


def _corrected_models(lines: Sequence[LineSettings], swept: str) -> dict[int, CorrectedModel]:
    from slotcalc.api.corrected_model import CorrectedModel

    if swept != "rho_l":
        raise InputError(
            "a calibration is for one source, one line and one frequency, so `model='corrected'` "
            "sweeps only the load"
        )
    return dict(enumerate(map(CorrectedModel, lines)))


def _corrected_curve(over: str, values: FloatArray, model: CorrectedModel) -> Curve:
    loads = rho_from_vswr(values) if over.startswith("vswr") else values
    bounds, sources = model.bounds(loads), np.full(loads.shape, model.rho_g)
    return Curve(loads, bounds.error_low, bounds.error_high, model.instrument, "corrected", sources)


def _on_sheets(swept: str, lines: Sequence[LineSettings]) -> list[float]:
    sheets = [line.sheet for line in lines]
    if swept == "frequency":
        return [sheet.bands[-1].up_to_hz for sheet in sheets if sheet.bands]
    layers = [each for s in sheets for each in (s.figures, *(band.figures for band in s.bands))]
    return [float(figures[swept]) for figures in layers if swept in figures]


def _curve(over: str, values: FloatArray, line: LineSettings, model: Model, rho_l: float) -> Curve:
    if over == "frequency":
        return _over_frequency(values, line, model, rho_l)
    swept = swept_quantity(over)
    base = line.with_values(**{swept: 0.0}) if swept in FIGURES else line
    fixed = base.instrument(model)

    def state(sizes: FloatArray) -> tuple[Instrument, FloatArray, FloatArray]:
        return (
            fixed.with_figures({swept: sizes}) if swept in FIGURES else fixed,
            sizes if swept == "rho_l" else np.full(sizes.shape, rho_l),
            sizes if swept == "rho_g" else np.full(sizes.shape, line.rho_g or 0.0),
        )

    def errors_at(sizes: FloatArray) -> FloatArray:
        bounds = error_bounds(model, *state(sizes))
        return np.array([bounds.error_low, bounds.error_high])

    sizes = rho_from_vswr(values) if over.startswith("vswr") else values
    instrument, loads, sources = state(sizes)
    if model == "exact" and sizes.size > SEARCHED_ROWS:
        table = ErrorTable(errors_at, sizes.min(), sizes.max(), SEARCH_NOISE)
        low, high = within_the_chart(table.at(sizes), loads)
    else:
        low, high = errors_at(sizes)
    return Curve(loads, low, high, instrument, model, sources)


def _over_frequency(values: FloatArray, line: LineSettings, model: Model, rho_l: float) -> Curve:
    """The curve's instrument has the worst figures of the bands that were crossed."""
    rho_g = line.rho_g or 0.0
    by_point = [line.at(hertz).instrument(model) for hertz in values.tolist()]
    found = {each: error_bounds(model, each, rho_l, rho_g) for each in set(by_point)}
    low, high = np.transpose([(found[each].error_low, found[each].error_high) for each in by_point])
    worst = {key: max(getattr(each, key) for each in found) for key in FIGURES}
    loads, sources = np.full(values.shape, rho_l), np.full(values.shape, rho_g)
    return Curve(loads, low, high, by_point[0].with_figures(worst), model, sources)
