"""What every calculation takes: which line, at which frequency, from which source."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

from slotcalc.api import notes
from slotcalc.api.settings.unused import not_used
from slotcalc.core import stated_figures
from slotcalc.core.checks import InputError, error_context, finite, one_fraction
from slotcalc.core.given import Origin, Watched
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.records import keyword_record
from slotcalc.core.results.error import Model
from slotcalc.core.sheet import Figures, Sheet, StoredCalibration
from slotcalc.inputs.sheets.catalog import find_sheet
from slotcalc.inputs.values.quantities import FIGURE_PARSERS

if TYPE_CHECKING:
    from typing_extensions import Self

    from slotcalc.core.results.calibration import Calibration

# An instrument, a calibration, or the name or the path of a spec sheet.
AnyInstrument: TypeAlias = "Instrument | Calibration | str | os.PathLike[str]"
# A number, or text such as "2%" or "1.02:1". None leaves the sheet's figure as it is.
Override: TypeAlias = "float | str | None"

# For a line whose figures are all given as arguments.
NO_SHEET = Sheet()


def sheet_of(instrument: AnyInstrument | None) -> Sheet:
    if instrument is None:
        return NO_SHEET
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


@keyword_record
class LineArguments(Watched):
    """The line, beside its sheet.

    rho_g: the source's |ρ|. Left out, it is taken as matched, and a warning says so.
    delta_tau, delta_c, rho_p, rho_s, slot_ends: replace the sheet's figures, as in
        `load_instrument`. A correction uses only the last two, and `rho_s` widens its limits.
    """

    rho_g: float | None = None
    delta_tau: Override = None
    delta_c: Override = None
    rho_p: Override = None
    rho_s: Override = None
    slot_ends: str | None = None


@keyword_record
class LineSettings(LineArguments):
    """The sheet with the arguments that go beside it. None stands for one that was left out."""

    sheet: Sheet = NO_SHEET
    frequency: float | None = None
    rho_l: float | None = None

    def checked_line(self) -> Self:
        """With each figure as a number."""
        given = self.unwatched()
        if given.frequency is not None and finite("`frequency`", given.frequency) <= 0:
            raise InputError("`frequency` must be positive, in hertz")
        checked: dict[str, float | str] = {}
        for key, value in given.overrides().items():
            with error_context(f"`{key}`"):
                checked[key] = FIGURE_PARSERS[key](str(value))
        if given.rho_g is not None:
            checked["rho_g"] = one_fraction("rho_g", given.rho_g)
        if given.rho_l is not None:
            checked["rho_l"] = one_fraction("rho_l", given.rho_l, may_be_one=True)
        return self.restated(**checked)

    def on(self, instrument: AnyInstrument | None) -> Self:
        if instrument is None:
            return self
        return self.with_given({"sheet": sheet_of(instrument)}, "argument")

    def at(self, frequency: float | None) -> Self:
        return self.with_values(frequency=frequency)

    @property
    def has_line(self) -> bool:
        return self.unwatched().sheet is not NO_SHEET or self.is_given(*FIGURE_PARSERS)

    @property
    def band_frequency(self) -> float | None:
        """The frequency, where there is a band for it to pick."""
        return self.frequency if self.sheet.bands else None

    def overrides(self, model: Model = "exact") -> Figures:
        """The paper's bound is the same for either kind of slot end."""
        return {
            key: getattr(self if key in FIGURES or model == "exact" else self.unwatched(), key)
            for key in FIGURE_PARSERS
            if self.is_given(key)
        }

    def instrument(self, model: Model = "exact") -> Instrument:
        return self.sheet.instrument(self.band_frequency, self.overrides(model))

    def figure(self, key: str) -> float | None:
        """The one in force, if any is."""
        if self.is_given(key):
            return float(getattr(self, key))
        return self.sheet.figure(key, self.band_frequency)

    def stated(self, key: str) -> float | None:
        """The same, if a person gave it. One that a calibration measured does not count."""
        if self.is_given(key):
            return self.figure(key)
        return stated_figures.for_a_new_calibration(self.sheet, key, self.band_frequency)

    def sheet_says_passive(self) -> bool:
        """Whether a person wrote that its slot ends may absorb. Only then is the sheet used."""
        said = (each.sheet.says_passive(each.band_frequency) for each in (self.unwatched(), self))
        return all(said)

    @property
    def is_complete(self) -> bool:
        """A calibration from a short alone leaves a sheet without rho_s."""
        return all(self.unwatched().figure(key) is not None for key in FIGURES)

    def beside(self, calibration: StoredCalibration) -> Self:
        """A figure on the sheet that the calibration does not cover counts as an argument does."""
        beyond = stated_figures.not_allowed_for(self.sheet, calibration, self.band_frequency)
        for key, limit in beyond.items():
            if limit > (self.unwatched().figure(key) or 0) and self.is_given(key):
                # The argument wins, but it narrows the limits, and a warning should say so.
                self.usage.given[Origin(key, "sheet")] = None
        return self.with_given({k: v for k, v in beyond.items() if not self.is_given(k)}, "sheet")

    def assumptions(self, source_matters: bool = True) -> list[str]:
        sheet = self.unwatched().sheet
        remarks = list(sheet.notes)
        if source_matters and not self.is_given("rho_g"):
            remarks.append(notes.MATCHED_SOURCE)
        if sheet.bands and not self.is_given("frequency"):
            remarks.append(notes.WORST_BAND)
        return remarks

    def pointer_to_correction(self) -> list[str]:
        """For an answer that leaves the sheet's calibration aside."""
        return [notes.IS_CALIBRATED] if self.unwatched().sheet.calibrations else []

    def unused(self) -> list[str]:
        """Ask for these last, once the calculation has read all that it needs."""
        return not_used(self.usage.unread(), "in this calculation")


def line_of(
    instrument: AnyInstrument | None,
    figures: Mapping[str, Override],
    frequency: float | None,
    rho_g: float | None = None,
    rho_l: float | None = None,
) -> LineSettings:
    """For the functions that take the figures as further keywords."""
    for key in figures.keys() - FIGURE_PARSERS.keys():
        raise InputError(f"unknown figure {key!r}; choose from {', '.join(FIGURE_PARSERS)}")
    given = LineSettings(frequency=frequency, rho_g=rho_g, rho_l=rho_l).with_values(**figures)
    return given.watched().checked_line().on(instrument)
