"""What every calculation takes: which line, at which frequency, from which source."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

from slotcalc.api import notes
from slotcalc.core.checks import InputError, error_context, finite, one_fraction
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.sheet import Figures, Sheet, StoredCalibration
from slotcalc.inputs.sheets.catalog import find_sheet
from slotcalc.inputs.values.quantities import FIGURE_PARSERS

if TYPE_CHECKING:
    from slotcalc.core.results.calibration import Calibration

# An instrument, a calibration, or the name or the path of a spec sheet.
AnyInstrument: TypeAlias = "Instrument | Calibration | str | os.PathLike[str]"
# A number, or text such as "2%" or "1.02:1". None leaves the sheet's figure as it is.
Override: TypeAlias = "float | str | None"


def parsed_overrides(figures: Mapping[str, Override]) -> Figures:
    overrides = {}
    for key, value in figures.items():
        if key not in FIGURE_PARSERS:
            raise InputError(f"unknown figure {key!r}; choose from {', '.join(FIGURE_PARSERS)}")
        if value is not None:
            with error_context(f"`{key}`"):
                overrides[key] = FIGURE_PARSERS[key](str(value))
    return overrides


def sheet_of(instrument: AnyInstrument | None) -> Sheet:
    """With no instrument, a blank sheet for figures that are all given as arguments."""
    if instrument is None:
        return Sheet()
    if isinstance(instrument, Instrument):
        figures = {key: finite(key, getattr(instrument, key)) for key in FIGURES}
        return Sheet(
            instrument.id, instrument.name, figures={**figures, "slot_ends": instrument.slot_ends}
        )
    if isinstance(instrument, str | os.PathLike):
        return find_sheet(os.fspath(instrument))
    stored = getattr(instrument, "stored", None)
    if not isinstance(stored, StoredCalibration):
        raise InputError(f"an instrument must be a sheet's name or path, not {instrument!r}")
    return Sheet("calibrated", "Calibrated line", figures=stored.figures, calibrations=(stored,))


@dataclass(frozen=True)
class LineOptions:
    """Checked. None stands for an argument that was left out."""

    sheet: Sheet
    overrides: Figures
    frequency: float | None
    rho_g: float | None

    @classmethod
    def of(
        cls,
        instrument: AnyInstrument | None,
        figures: Mapping[str, Override],
        frequency: float | None,
        rho_g: float | None,
    ) -> LineOptions:
        if frequency is not None and finite("`frequency`", frequency) <= 0:
            raise InputError("`frequency` must be positive, in hertz")
        overrides = parsed_overrides(figures)
        rho_g = None if rho_g is None else one_fraction("rho_g", rho_g)
        return cls(sheet_of(instrument), overrides, frequency, rho_g)

    def at(self, frequency: float | None) -> LineOptions:
        return replace(self, frequency=frequency)

    def instrument(self) -> Instrument:
        return self.sheet.instrument(self.frequency, self.overrides)

    def instrument_if_complete(self) -> Instrument | None:
        """A calibration from a short alone leaves a sheet without rho_s."""
        known = {*self.sheet.figures, *self.overrides}
        return self.instrument() if known >= set(FIGURES) or self.sheet.bands else None

    def assumptions(self, source_matters: bool = True) -> list[str]:
        said = list(self.sheet.notes)
        if self.rho_g is None and source_matters:
            said.append(notes.MATCHED_SOURCE)
        if self.sheet.bands and self.frequency is None:
            said.append(notes.WORST_BAND)
        return said


@dataclass(frozen=True, kw_only=True)
class LineArguments:
    """The line, beside its sheet.

    rho_g: the source's |ρ|. Left out, it is taken as matched, and a note says so.
    delta_tau, delta_c, rho_p, rho_s, slot_ends: override the sheet, as in `load_instrument`.
    """

    rho_g: float | None = None
    delta_tau: Override = None
    delta_c: Override = None
    rho_p: Override = None
    rho_s: Override = None
    slot_ends: str | None = None

    def line(self, instrument: AnyInstrument | None, frequency: float | None) -> LineOptions:
        figures = {key: getattr(self, key) for key in FIGURE_PARSERS}
        return LineOptions.of(instrument, figures, frequency, self.rho_g)
