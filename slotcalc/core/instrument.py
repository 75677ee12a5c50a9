"""A slotted line, as the four upper limits of its spec sheet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY
from typing import Literal

from slotcalc.core.checks import InputError, fraction
from slotcalc.core.elementwise import Magnitude
from slotcalc.core.records import record

SlotEnds = Literal["passive", "lossless"]
FIGURES = ("delta_tau", "delta_c", "rho_p", "rho_s")
SLOT_ENDS: tuple[SlotEnds, ...] = ("passive", "lossless")


@record
class Instrument:
    """Upper limits on a line's flaws, each a fraction from 0 up to 1.

    `delta_tau` and `delta_c` are the relative changes of transmission and of the probe's
    coupling over a quarter wavelength. `rho_p` and `rho_s` are the reflections of the probe and
    of each slot end.
    """

    delta_tau: Magnitude
    delta_c: Magnitude
    rho_p: Magnitude
    rho_s: Magnitude
    slot_ends: SlotEnds = "passive"
    _: KW_ONLY
    id: str = "custom"
    name: str = "Custom line"

    def __post_init__(self) -> None:
        for figure in FIGURES:
            object.__setattr__(self, figure, fraction(figure, getattr(self, figure)))
        if self.slot_ends not in SLOT_ENDS:
            raise InputError(f"slot_ends must be 'passive' or 'lossless', not {self.slot_ends!r}")

    def with_figures(self, figures: Mapping[str, object]) -> Instrument:
        return Instrument(**{**vars(self), **figures}) if figures else self

    @property
    def lossless_ends(self) -> bool:
        return self.slot_ends == "lossless"
