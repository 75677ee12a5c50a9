"""What can this line measure, and how good must the source be?"""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api import notes
from slotcalc.api.instruments import list_sheets
from slotcalc.api.settings.line import AnyInstrument, LineSettings, Override, line_of
from slotcalc.core import rounding
from slotcalc.core.budget import TERM_LABELS
from slotcalc.core.checks import InputError, finite
from slotcalc.core.conversions import return_loss_from_rho, vswr_from_rho
from slotcalc.core.limits.models import checked_model
from slotcalc.core.limits.planning import (
    Solution,
    pad_db,
    smallest_load,
    smallest_load_of,
    worst_source,
)
from slotcalc.core.notes import WarningNote, as_typed
from slotcalc.core.results.error import Model
from slotcalc.core.results.plan import Plan, Plans

_LEAST_TARGET = 1e-12


def plan(
    instrument: AnyInstrument | None = None,
    *,
    relative_error: float | None = None,
    max_error: float | None = None,
    rho_l: float | None = None,
    rho_g: float | None = None,
    model: Model | None = "paper",
    frequency: float | None = None,
    **figures: Override,
) -> Plan | Plans:
    """The smallest load, or the worst source, that meets one target.

    relative_error: find the smallest load whose error is within this fraction of it.
    max_error: find the worst source that keeps the error of `rho_l` within this |δρ|.
    instrument, rho_l, rho_g, model, frequency, figures: as for `error`, but each a single value.
        With no instrument and not all four figures, the result has a plan for each known sheet.

    >>> round(plan("swm16-1", max_error=0.0015).max_rho_g, 6)
    0.0275
    """
    if (relative_error is None) == (max_error is None):
        raise InputError("give one target: `relative_error` or `max_error`")
    target = finite("the target", max_error if relative_error is None else relative_error)
    if target < _LEAST_TARGET:
        raise InputError(f"the target must be at least {_LEAST_TARGET:g}")
    answer, model = _for_source if relative_error is None else _for_load, checked_model(model)
    if model == "corrected" and relative_error is None:
        raise InputError(
            "a calibration is for one source, so `model='corrected'` has no worst source to "
            "find; give `relative_error`, or run 'slotcalc error' with that model"
        )
    line = line_of(instrument, figures, frequency, rho_g, rho_l)
    is_one_line = instrument is not None or line.is_complete
    lines, problems = ([line], []) if is_one_line else _known_lines(line, model)
    found = [answer(each, model, target) for each in lines]
    plans = tuple(replace(each, notes=(*each.notes, *line.unused())) for each in found)
    return plans[0] if is_one_line else Plans(plans, tuple(problems))


def _known_lines(blank: LineSettings, model: Model) -> tuple[list[LineSettings], list[str]]:
    """One sheet that is broken, or incomplete, does not hide the others."""
    usable: list[LineSettings] = []
    problems: list[str] = []
    for sheet in list_sheets():
        line = blank.with_values(sheet=sheet)
        try:
            if sheet.problem:
                raise InputError(sheet.problem)
            if model != "corrected":
                line.unwatched().instrument()
            elif not sheet.calibrations:
                continue
            usable.append(line)
        except InputError as problem:
            problems.append(WarningNote(problem))
    if not usable:
        lack = "is calibrated" if model == "corrected" else "can be used"
        raise InputError(f"no known sheet {lack}; give `instrument`. {' '.join(problems[:1])}")
    return usable, problems


def _about(found: Solution, best: str) -> list[str]:
    there, remarks = found.there, []
    if term := found.obstacle:
        label = TERM_LABELS[term].lower()
        remarks.append(
            f"Nothing meets the target on {as_typed(there.instrument.name)}: the best is {best}. "
            f"The largest term is {term if label == term else f'{term} ({label})'}."
        )
    return remarks + notes.about_bounds(there.model, there.instrument, there.rho_g, there)


def _for_load(line: LineSettings, model: Model, target: float) -> Plan:
    if model == "corrected":
        import numpy as np

        from slotcalc.api.corrected_model import CorrectedModel

        corrected = CorrectedModel(line)
        found = smallest_load_of(model, corrected.max_error, corrected.limit, target)
        met = np.linspace(found.there.rho_l, found.up_to or found.there.rho_l)
        assumptions = corrected.notes(met)
    else:
        found = smallest_load(model, line.instrument(model), line.rho_g or 0.0, target)
        assumptions = [*line.assumptions(), *line.pointer_to_correction()]
    instrument, rho_g = found.there.instrument, found.there.rho_g
    remarks = _about(found, rounding.percent(found.there.relative_error, rounding.UP))
    if found.up_to is not None and found.up_to < 1:
        edge = rounding.significant(found.up_to, 3, rounding.DOWN)
        remarks.append(f"On {as_typed(instrument.name)}, the target is missed again above {edge}.")
    result = Plan(instrument, model, rho_g, found.obstacle, target, notes=(*remarks, *assumptions))
    if found.answer is None:
        return result
    return replace(
        result,
        min_rho_l=found.answer,
        min_vswr_l=vswr_from_rho(found.answer),
        max_return_loss_db=return_loss_from_rho(found.answer),
        max_rho_l=found.up_to,
    )


def _for_source(line: LineSettings, model: Model, target: float) -> Plan:
    instrument, load = line.instrument(model), line.rho_l or 0.0
    found = worst_source(model, instrument, load, target)
    remarks = _about(found, f"{rounding.bound(found.there.max_error)}, even with a matched source")
    pad = None if found.answer is None or line.rho_g is None else pad_db(line.rho_g, found.answer)
    if pad:
        remarks.append(
            "The pad is taken as perfectly matched. A real pad's own reflection adds to the "
            "source's."
        )
    remarks += line.assumptions(source_matters=False) + line.pointer_to_correction()
    result = Plan(
        instrument, model, line.rho_g or 0.0, found.obstacle,
        max_error=target, rho_l=load, pad_db=pad, notes=tuple(remarks),
    )  # fmt: skip
    if found.answer is None:
        return result
    return replace(
        result,
        max_rho_g=found.answer,
        max_vswr_g=vswr_from_rho(found.answer),
        min_return_loss_db=return_loss_from_rho(found.answer),
    )
