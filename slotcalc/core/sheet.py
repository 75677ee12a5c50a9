"""A spec sheet: a maker's figures, perhaps by frequency band, and the instrument they give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES, Instrument

# Each of the four figures is a number, and `slot_ends` is a word.
Figures = Mapping[str, float | str]


class Band(NamedTuple):
    up_to_hz: float
    figures: Figures

    @property
    def highest_hz(self) -> float:
        """8.2 GHz, multiplied out, may land a hair above the edge that it names."""
        return self.up_to_hz * (1 + 1e-14)


@dataclass(frozen=True)
class Sheet:
    """`bands` rise in frequency. `path` is None for a line given by its figures alone.

    `problem` says why a sheet that is listed cannot be read.
    """

    id: str = Instrument.id
    name: str = Instrument.name
    maker: str | None = None
    citation: str | None = None
    path: Path | None = None
    figures: Figures = field(default_factory=dict)
    bands: tuple[Band, ...] = ()
    notes: tuple[str, ...] = ()
    problem: str | None = None
    calibrations: tuple[()] = ()

    def bands_at(self, frequency: float | None) -> tuple[Band, ...]:
        """The band that holds the frequency, or every band if there is no frequency."""
        if frequency is None or not self.bands:
            return self.bands
        for band in self.bands:
            if frequency <= band.highest_hz:
                return (band,)
        raise InputError(
            f"{frequency / 1e9:.10g} GHz is beyond the last band of {self.id}, "
            f"which ends at {self.bands[-1].up_to_hz / 1e9:.10g} GHz"
        )

    def instrument(self, frequency: float | None, overrides: Figures) -> Instrument:
        """The figures in force: each one's worst value over the bands that apply."""
        layers = [band.figures for band in self.bands_at(frequency)] or [{}]
        candidates = [{**self.figures, **layer, **overrides} for layer in layers]
        missing = [key for key in FIGURES if any(key not in each for each in candidates)]
        if missing:
            raise InputError(self._ask_for(missing))
        lossless = all(each.get("slot_ends") == "lossless" for each in candidates)
        return Instrument(
            **{key: max(float(each[key]) for each in candidates) for key in FIGURES},
            slot_ends="lossless" if lossless else "passive",
            id=self.id,
            name=self.name,
        )

    def _ask_for(self, missing: list[str]) -> str:
        arguments = ", ".join(f"`{key}`" for key in missing)
        if self.path is None:
            return f"give `instrument` (see 'slotcalc instruments'), or the figures {arguments}"
        in_some_band = any(key in band.figures for band in self.bands for key in missing)
        gap = " for every band in use" if in_some_band else ""
        return f"{self.path} does not give {', '.join(missing)}{gap}; supply {arguments}"
