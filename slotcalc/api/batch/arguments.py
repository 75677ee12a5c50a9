"""What `batch` takes: the rows, and what applies to every one of them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY
from typing import BinaryIO, Literal

from slotcalc.api.measure.readings import conditions_of
from slotcalc.api.settings.bench import BenchArguments, Settings, settings_of
from slotcalc.api.settings.line import AnyInstrument
from slotcalc.core.checks import InputError
from slotcalc.core.limits.models import SHEET_MODELS, checked_model
from slotcalc.core.records import record
from slotcalc.core.results.error import Model
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES
from slotcalc.inputs.values.readings import check_law_tolerance


@record
class BatchArguments(BenchArguments):
    """The rows, how they are answered, and who is told of them as they go.

    source: a file's path, a binary stream, or records such as `{"vswr": 1.5}`.
    instrument: an `Instrument`, or a spec sheet's name or path, for rows that name none.
    rho_l: the load's |ρ|, for rows that give none.
    model: "paper" by default, or "exact". Readings and verdicts always use "exact".
    quantity: what a bare column contains, or which of several columns gives the load.
    on_note: is told each note once.
    on_bad_row: is told each bad row's line number and problem.
    on_progress: is told the number of lines in each finished step.
    """

    source: str | os.PathLike[str] | BinaryIO | Iterable[Mapping[str, object]]
    instrument: AnyInstrument | None = None
    _: KW_ONLY
    rho_l: float | None = None
    model: Model | None = None
    quantity: Literal["rho_l", "vswr", "return_loss_db"] | None = None
    on_note: Callable[[str], None] = lambda note: None
    on_bad_row: Callable[[int, str], None] = lambda line_number, problem: None
    on_progress: Callable[[int], None] = lambda lines: None

    def settings(self) -> Settings:
        """A fault in the arguments gets one message here, not one a row."""
        self.check_file_options()
        self.unwatched().level_unit()
        checked_model(self.model, SHEET_MODELS)
        if self.quantity not in (None, *LOAD_QUANTITIES):
            raise InputError(f"`quantity` must be one of {', '.join(LOAD_QUANTITIES)}")
        settings = settings_of(self, self.instrument)
        check_law_tolerance(conditions_of(settings.unwatched()))
        return settings
