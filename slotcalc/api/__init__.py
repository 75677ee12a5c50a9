"""The calculations for Python programs: checked arguments in, a frozen result out."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, overload

from slotcalc.core.checks import InputError, blame, finite, fraction
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.limits.models import error_limit
from slotcalc.core.results import ErrorLimit, Measurement, Uncertainty
from slotcalc.inputs.sheets.catalog import find_sheet
from slotcalc.inputs.sheets.sheet_file import FIGURE_PARSERS
from slotcalc.inputs.values import trials as run

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from slotcalc.core.elementwise import FloatArray

Model = Literal["paper", "exact"]


def load_instrument(
    name: str | os.PathLike[str], *, frequency: float | None = None, **figures: float | str
) -> Instrument:
    """The line on a spec sheet, by name or path, at a frequency in hertz.

    Keywords such as `rho_p=0.02` or `rho_s="1.02:1"` override the sheet.

    >>> load_instrument("SWM 16/2").rho_s
    0.002
    """
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"name must be a sheet's name or path, not {name!r}")
    if frequency is not None and finite("frequency", frequency) <= 0:
        raise InputError("frequency must be positive, in hertz")
    overrides = {}
    for key, value in figures.items():
        if key not in FIGURE_PARSERS:
            raise InputError(f"unknown figure {key!r}; choose from {', '.join(FIGURE_PARSERS)}")
        with blame(key):
            overrides[key] = FIGURE_PARSERS[key](str(value))
    return find_sheet(os.fspath(name)).instrument(frequency, overrides)


def _line(instrument: Instrument | str, frequency: float | None = None) -> Instrument:
    if isinstance(instrument, Instrument):
        return instrument
    return load_instrument(instrument, frequency=frequency)


def _single_line(instrument: Instrument | str, frequency: float | None = None) -> Instrument:
    line = _line(instrument, frequency)
    for figure in FIGURES:
        finite(figure, getattr(line, figure))
    return line


@overload
def error(
    instrument: Instrument | str, *, rho_l: float = ..., rho_g: float = ..., model: Model = ...
) -> ErrorLimit[float]: ...
@overload
def error(
    instrument: Instrument | str,
    *,
    rho_l: ArrayLike = ...,
    rho_g: ArrayLike = ...,
    model: Model = ...,
) -> ErrorLimit[FloatArray]: ...
def error(
    instrument: Instrument | str, *, rho_l: Any = 0.0, rho_g: Any = 0.0, model: Model = "paper"
) -> ErrorLimit[Any]:
    """The worst-case error of a reading. Arrays broadcast against each other.

    >>> round(error("swm16-1", rho_g=0.05).max_error, 9)
    0.001725
    """
    line = _line(instrument)
    rho_l, rho_g = fraction("rho_l", rho_l, may_be_one=True), fraction("rho_g", rho_g)
    values = [rho_l, rho_g, *(getattr(line, figure) for figure in FIGURES)]
    if not all(isinstance(value, float) for value in values):
        import numpy as np

        try:
            rho_l, rho_g, *_ = map(np.array, np.broadcast_arrays(*values))
        except ValueError:
            raise InputError("rho_l, rho_g and the figures have shapes that do not match") from None
    return error_limit(model, line, rho_l, rho_g)


def uncertainty(
    instrument: Instrument | str,
    *,
    rho_l: float = 0.0,
    rho_g: float = 0.0,
    coverage: float = run.DEFAULT_COVERAGE,
    trials: int = run.DEFAULT_TRIALS,
    seed: int = run.DEFAULT_SEED,
) -> Uncertainty:
    """The likely error of one load's reading, by Monte Carlo on the exact model (JCGM 101)."""
    from slotcalc.core.limits.monte_carlo import simulate

    return simulate(
        _single_line(instrument),
        fraction("rho_l", finite("rho_l", rho_l), may_be_one=True),
        fraction("rho_g", finite("rho_g", rho_g)),
        *run.checked_run(trials, seed, coverage),
    )


def measure(
    instrument: Instrument | str | None = None,
    *,
    rho_g: float = 0.0,
    vswr: float | None = None,
    swr_db: float | None = None,
    maximum: float | None = None,
    minimum: float | None = None,
    law: float | None = None,
    zero: float | None = None,
    width: float | None = None,
    level_db: float | None = None,
    scan: tuple[ArrayLike, ArrayLike] | None = None,
    short_scan: tuple[ArrayLike, ArrayLike] | None = None,
    load_minima: Sequence[float] | FloatArray | None = None,
    short_minima: Sequence[float] | FloatArray | None = None,
    scale: Literal["toward-load", "toward-source", "from-load"] | None = None,
    wavelength: float | None = None,
    broad_wall: float | None = None,
    velocity_factor: float | None = None,
    frequency: float | None = None,
    z0: float = 50.0,
    meter_db: float | None = None,
    law_tolerance: float | None = None,
    position_tolerance: float | None = None,
    distance: float | None = None,
    limit: float | None = None,
) -> Measurement:
    """The load that bench readings show. The keywords are the options of `slotcalc measure`.

    Lengths are in metres, a scan is (positions, levels), and `limit` is a |ρ|.

    >>> measure("swm16-1", maximum=48, minimum=21, law=2, limit=0.25).verdict
    'pass'
    """
    given = {key: value for key, value in locals().items() if key not in ("instrument", "rho_g")}
    from slotcalc.api.measure_notes import about_measurement
    from slotcalc.core.load.measurement import bound_load
    from slotcalc.core.readings.noted import Readings
    from slotcalc.core.readings.reduction import reduce_readings
    from slotcalc.inputs.values.readings import checked

    rho_g = fraction("rho_g", finite("rho_g", rho_g))
    reduced = reduce_readings(checked(Readings(**given), has_instrument=instrument is not None))
    if instrument is not None:
        instrument = _single_line(instrument, frequency or reduced.frequency)
    result = bound_load(reduced, instrument, rho_g)
    return replace(result, notes=tuple(about_measurement(reduced, result)))
