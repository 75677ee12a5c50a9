"""What meets a target."""

from __future__ import annotations

from slotcalc.core.budget import TermName
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.error import Model


@record
class Plan(HasNotes):
    """The answer to one target. The other target's fields are None, as are answers that none meets.

    `max_rho_l` is where a relative error is next missed, or 1. `limiting_term` is the largest term
    of the budget, where nothing meets the target.
    """

    instrument: Instrument
    model: Model
    rho_g: float
    limiting_term: TermName | None
    relative_error: float | None = None
    min_rho_l: float | None = None
    min_vswr_l: float | None = None
    max_return_loss_db: float | None = None
    max_rho_l: float | None = None
    max_error: float | None = None
    rho_l: float | None = None
    max_rho_g: float | None = None
    max_vswr_g: float | None = None
    min_return_loss_db: float | None = None
    pad_db: float | None = None
    notes: tuple[str, ...] = ()


@record
class Plans(HasNotes):
    """A plan for each known sheet. `notes` names the sheets that could not be used."""

    plans: tuple[Plan, ...]
    notes: tuple[str, ...] = ()
