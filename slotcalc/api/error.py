"""How wrong can this line be, at worst?"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast, overload

from slotcalc.api import notes
from slotcalc.api.settings.line import AnyInstrument, LineSettings, Override, line_of
from slotcalc.core.checks import InputError, fraction
from slotcalc.core.conversions import rho_from_vswr
from slotcalc.core.elementwise import FloatArray, Magnitude
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.limits.models import checked_model, error_bounds, error_limit
from slotcalc.core.results.error import Bounds, ErrorLimit, Model

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_TYPICAL_LOADS = (*(rho_from_vswr(vswr) for vswr in (1.1, 1.5, 3.0, 10.0)), 1.0)
_TYPICAL_NEEDS_EXACT = "For large loads the true error can exceed this table. See `model='exact'`."


@overload
def error(
    instrument: AnyInstrument | None = ..., *, rho_l: float | None = ..., rho_g: float | None = ...,
    model: Model | None = ..., frequency: float | None = ..., typical: bool = ...,
    **figures: Override,
) -> ErrorLimit[float]: ...  # fmt: skip
@overload
def error(
    instrument: AnyInstrument | None = ..., *, rho_l: ArrayLike | None = ...,
    rho_g: ArrayLike | None = ..., model: Model | None = ..., frequency: float | None = ...,
    typical: bool = ..., **figures: Override,
) -> ErrorLimit[FloatArray]: ...  # fmt: skip
def error(
    instrument: AnyInstrument | None = None,
    *,
    rho_l: ArrayLike | None = None,
    rho_g: ArrayLike | None = None,
    model: Model | None = "paper",
    frequency: float | None = None,
    typical: bool = False,
    **figures: Override,
) -> ErrorLimit[Any]:
    """The worst-case error of a reading. Arrays broadcast against each other.

    instrument: an `Instrument`, or a spec sheet's name or path.
    rho_l: the load's |ρ|, 0 by default.
    rho_g: the source's |ρ|. Left out, it is taken as matched, and a warning says so. Model
        "corrected" uses it only if the calibration does not show the source well.
    model: "paper" for Park's bound, "exact" for the whole flow graph, or "corrected" for the
        limits that a calibrated line will give for a scan.
    frequency: in hertz. It picks the sheet's band.
    typical: also give the error at VSWR 1.1, 1.5, 3, 10 and ∞, for one line and source.
    figures: override the sheet, as in `load_instrument`.

    >>> round(error("swm16-1", rho_g=0.05).max_error, 9)
    0.001725
    """
    model = checked_model(model)
    if model == "corrected":
        line = line_of(instrument, figures, frequency, cast("float | None", rho_g))
        return _corrected(
            line, fraction("rho_l", 0.0 if rho_l is None else rho_l, may_be_one=True), typical
        )
    # Only here may an instrument's figures be arrays, which a sheet cannot hold.
    ready_made = instrument if isinstance(instrument, Instrument) else None
    line = line_of(None if ready_made else instrument, figures, frequency)
    in_force = (
        ready_made.with_figures(line.overrides(model)) if ready_made else line.instrument(model)
    )
    load, source = _broadcast(
        in_force,
        fraction("rho_l", 0.0 if rho_l is None else rho_l, may_be_one=True),
        fraction("rho_g", 0.0 if rho_g is None else rho_g),
    )
    result = error_limit(model, in_force, load, source)
    remarks = line.assumptions(source_matters=rho_g is None)
    remarks += notes.about_bounds(model, in_force, source, result)
    at_typical = _at_typical_loads(model, in_force, source) if typical else ()
    may_be_short = any(notes.paper_may_be_short(in_force, source, each) for each in at_typical)
    if model == "paper" and may_be_short and notes.PAPER_IS_SHORT not in remarks:
        remarks.append(_TYPICAL_NEEDS_EXACT)
    remarks += line.pointer_to_correction()
    return replace(result, typical=at_typical, notes=(*remarks, *line.unused()))


def _corrected(line: LineSettings, rho_l: Magnitude, typical: bool) -> ErrorLimit[Magnitude]:
    import numpy as np

    from slotcalc.api.corrected_model import CorrectedModel

    model = CorrectedModel(line)
    result = model.limit(rho_l)
    loads = np.append(rho_l, _TYPICAL_LOADS if typical else ())
    remarks = model.notes(loads) + notes.about_bounds("corrected", model.instrument, 0.0, result)
    at_typical = tuple(map(model.bounds, _TYPICAL_LOADS)) if typical else ()
    return replace(result, typical=at_typical, notes=(*remarks, *line.unused()))


def _broadcast(
    instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude
) -> tuple[Magnitude, Magnitude]:
    values = [rho_l, rho_g, *(getattr(instrument, figure) for figure in FIGURES)]
    if all(isinstance(value, float) for value in values):
        return rho_l, rho_g
    import numpy as np

    try:
        load, source, *_ = np.broadcast_arrays(*values)
    except ValueError:
        raise InputError("rho_l, rho_g and the figures have shapes that do not match") from None
    return np.array(load), np.array(source)


def _at_typical_loads(
    model: Model, instrument: Instrument, rho_g: Magnitude
) -> tuple[Bounds[float], ...]:
    if not isinstance(rho_g, float):
        raise InputError("`typical` is for one line, source and load, not for arrays")
    return tuple(error_bounds(model, instrument, load, rho_g) for load in _TYPICAL_LOADS)
