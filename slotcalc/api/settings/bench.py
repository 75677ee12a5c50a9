"""The settings of a measurement, which `measure`, `batch` and `calibrate` all start from."""

from __future__ import annotations

from slotcalc.api.settings.line import AnyInstrument, LineArguments, LineSettings
from slotcalc.api.settings.scans import AnyScan, ScanArguments, SeveralScans
from slotcalc.core.checks import InputError
from slotcalc.core.given import Watched
from slotcalc.core.readings.observations import Conditions, LoadReadings
from slotcalc.core.records import keyword_record
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.values.level_lists import AnyLevels
from slotcalc.inputs.values.readings import checked_number, checked_values

GUIDES = ("guide", "broad_wall", "velocity_factor")


@keyword_record
class BenchArguments(Conditions, FileOptions, LineArguments):
    """The detector, and whether to correct it.

    zero: its level with the source off, in the unit of the other levels, or as text with a unit.
    law_tolerance: the tolerance of its exponent, or as text such as "2.5%", a part of the exponent.
    correct: by default, a sheet that has a calibration corrects the readings. False leaves them
        as they are. For `measure`, True with `short_scan` calibrates on the spot.
    """

    zero: float | str | None = None
    law_tolerance: float | str | None = None
    correct: bool | None = None


@keyword_record
class LoadArguments(LoadReadings, ScanArguments, BenchArguments):
    """The detector's levels.

    maximum, minimum: the levels at the extremes, as numbers or as text such as "0.235mV". Each may
        be up to 12 repeats of one load: a sequence, an array, or text such as "0.235 0.24 mV".
    scan, short_scan: with the load and with a short. Each is a file's path, or a pair of
        sequences: positions in metres, and levels. `scan` may be a list of scans of one load.
    """

    maximum: AnyLevels | None = None
    minimum: AnyLevels | None = None
    scan: SeveralScans | None = None
    short_scan: AnyScan | None = None


@keyword_record
class Settings(LoadArguments, LineSettings):
    """Everything that a measurement depends on. Each value has been checked on its own.

    `among_other_frequencies` marks a row of a batch whose line has rows at another frequency.
    """

    among_other_frequencies: bool = False

    def checked(self) -> Settings:
        return checked_values(self).checked_line()

    def in_its_guide(self) -> Settings:
        """A line is the guide that it was calibrated as, unless an argument names another."""
        if self.is_given(*GUIDES) or not _guide_of(self.unwatched().sheet):
            return self
        return self.with_values(**_guide_of(self.sheet))

    def adapter_loss_in_force(self) -> float | None:
        """In dB: the argument, or else the largest that the sheet's calibrations state.

        To ask is to use the argument. An `unwatched` copy only looks.
        """
        if self.is_given("adapter_loss") or not _adapter_losses_of(self.unwatched().sheet):
            return self.adapter_loss
        return max(_adapter_losses_of(self.sheet))

    @property
    def in_waveguide(self) -> bool:
        given = self.unwatched()
        if given.is_given(*GUIDES):
            return not given.is_given("velocity_factor")
        return any(each.is_of_a_waveguide for each in given.sheet.calibrations)


def _adapter_losses_of(sheet: Sheet) -> list[float]:
    """A calibration that has been edited counts too, since to ignore it would narrow the limits."""
    stated = [each.stated for each in sheet.calibrations if "adapter_loss" in each.stated]
    try:
        return [checked_number("adapter_loss", each["adapter_loss"]) for each in stated]
    except InputError as problem:
        raise InputError(
            f"the sheet's calibration states an impossible adapter_loss; {problem}"
        ) from None


def _guide_of(sheet: Sheet) -> dict[str, float]:
    """If the calibrations that give one agree. One that has been edited has no say."""
    with_one = [each for each in sheet.calibrations if each.stated.keys() & set(GUIDES)]
    if not with_one:
        return {}
    from slotcalc.core.calibration.stored import is_sealed

    intact = list(filter(is_sealed, with_one))
    given = {(key, each.stated[key]) for each in intact for key in GUIDES[1:] if key in each.stated}
    return dict(given) if len(given) == 1 else {}


def settings_of(arguments: Watched, instrument: AnyInstrument | None) -> Settings:
    """`arguments` are watched, and share their record with the settings."""
    return arguments.carried_into(Settings).checked().on(instrument)
