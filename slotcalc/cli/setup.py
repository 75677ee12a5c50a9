"""The shared options, taken together: which line, which source and which load."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from slotcalc.api import notes
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import Instrument
from slotcalc.core.sheet import Figures, Sheet, option_for
from slotcalc.inputs.sheets.catalog import find_sheet
from slotcalc.inputs.sheets.sheet_file import FIGURE_PARSERS


def either(options: dict[str, Any], first: str, second: str) -> Any:
    """Take one quantity that has two spellings out of `options`."""
    one, other = options.pop(first, None), options.pop(second, None)
    if one is not None and other is not None:
        raise InputError(f"give {option_for(first)} or {option_for(second)}, not both")
    return other if one is None else one


@dataclass(frozen=True)
class Setup:
    """None stands for an option that was left out."""

    names: tuple[str, ...]
    overrides: Figures
    frequency: float | None
    rho_g: float | None
    rho_l: float | None

    @classmethod
    def take(cls, options: dict[str, Any]) -> Setup:
        """Remove the shared options from a command's keywords."""
        named = options.pop("instrument")
        figures = {key: options.pop(key) for key in FIGURE_PARSERS}
        return cls(
            names=(named,) if isinstance(named, str) else named or (),
            overrides={key: value for key, value in figures.items() if value is not None},
            frequency=options.pop("frequency"),
            rho_g=either(options, "rho_g", "vswr_g"),
            rho_l=either(options, "rho_l", "vswr_l"),
        )

    def sheets(self) -> list[Sheet]:
        """The sheets named, or else a blank one for the figures given as options."""
        return [find_sheet(name) for name in self.names] or [Sheet()]

    def line(self, sheet: Sheet) -> Instrument:
        return sheet.instrument(self.frequency, self.overrides)

    def assumptions(self, sheet: Sheet) -> list[str]:
        said = [notes.MATCHED_SOURCE] if self.rho_g is None else []
        return [*said, notes.WORST_BAND] if sheet.bands and self.frequency is None else said
