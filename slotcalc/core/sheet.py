"""A spec sheet: a maker's figures, perhaps by frequency band, and the instrument they give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES, Instrument, SlotEnds
from slotcalc.core.model.waveguide import FREQUENCY_AGREES, SPEED_OF_LIGHT
from slotcalc.core.notes import HasNotes, as_typed
from slotcalc.core.records import record

# Each of the four figures is a number, and `slot_ends` is a word.
Figures = Mapping[str, float | str]


class Band(NamedTuple):
    up_to_hz: float
    figures: Figures

    @property
    def highest_hz(self) -> float:
        """8.2 GHz, multiplied out, may land a hair above the edge that it names."""
        return self.up_to_hz * (1 + 1e-14)


class StoredScan(NamedTuple):
    """A standard's scan. `points` is the text of its positions and levels, from a sheet."""

    kind: str
    offset: float = 0.0
    rho: float = 0.0
    points: str = ""
    file: str | None = None


class StoredCalibration(NamedTuple):
    """A calibration as a sheet keeps it. `wavelength` is in metres, and `frequency` in hertz.

    `figures` are its upper limits, and `stated` what the user gave it. `model` has the fitted
    numbers by name, and `spread` is the text of their covariance's Cholesky factor.
    """

    wavelength: float
    frequency: float | None
    figures: Mapping[str, float]
    stated: Mapping[str, float]
    model: Mapping[str, float]
    spread: str
    scale: str | None = None
    scans: tuple[StoredScan, ...] = ()

    @property
    def is_of_a_waveguide(self) -> bool:
        """Only in a hollow guide is the wavelength longer than in free space."""
        return self.wavelength * (self.frequency or 0) > SPEED_OF_LIGHT * (1 + FREQUENCY_AGREES)


def worst_of(calibrations: Sequence[StoredCalibration]) -> dict[str, float]:
    """The figures that every one of them has."""
    shared = (
        key for key in FIGURES if calibrations and all(key in c.figures for c in calibrations)
    )
    return {key: max(each.figures[key] for each in calibrations) for key in shared}


@record
class Sheet(HasNotes):
    """`bands` rise in frequency. `path` is None for a line given by its figures alone.

    `problem` says why a sheet that is listed cannot be read.
    """

    id: str = Instrument.id
    name: str = Instrument.name
    maker: str | None = None
    citation: str | None = None
    path: str | None = None
    figures: Figures = field(default_factory=dict)
    bands: tuple[Band, ...] = ()
    notes: tuple[str, ...] = ()
    problem: str | None = None
    calibrations: tuple[StoredCalibration, ...] = ()

    def bands_at(self, frequency: float | None) -> tuple[Band, ...]:
        """The band that contains the frequency, or every band if there is no frequency."""
        if frequency is None or not self.bands:
            return self.bands
        for band in self.bands:
            if frequency <= band.highest_hz:
                return (band,)
        raise InputError(
            f"{frequency / 1e9:.10g} GHz is beyond the last band of {as_typed(self.id)}, "
            f"which ends at {self.bands[-1].up_to_hz / 1e9:.10g} GHz"
        )

    def reaches(self, frequency: float | None) -> bool:
        return frequency is None or not self.bands or frequency <= self.bands[-1].highest_hz

    def instrument(self, frequency: float | None, overrides: Figures) -> Instrument:
        """The figures in force: each one's worst value over the bands that apply."""
        layers = [band.figures for band in self.bands_at(frequency)] or [{}]
        if any(each.stated.get("passive_ends") for each in self.calibrations):
            overrides = {"slot_ends": "passive", **overrides}
        found = {key: overrides.get(key, self.figure(key, frequency)) for key in FIGURES}
        known = {key: float(value) for key, value in found.items() if value is not None}
        if missing := [key for key in FIGURES if key not in known]:
            raise InputError(self._ask_for(missing))
        ends = {{**self.figures, **layer, **overrides}.get("slot_ends") for layer in layers}
        slot_ends: SlotEnds = "lossless" if ends == {"lossless"} else "passive"
        return Instrument(**known, slot_ends=slot_ends, id=self.id, name=self.name)

    def says_passive(self, frequency: float | None) -> bool:
        """Whether that is written of the slot ends, for any band that applies."""
        bands = self.bands_at(frequency if self.reaches(frequency) else None)
        layers = [band.figures for band in bands] or [{}]
        return any({**self.figures, **layer}.get("slot_ends") == "passive" for layer in layers)

    def figure(self, key: str, frequency: float | None) -> float | None:
        """The one in force. A band's figure does not undercut what was measured."""
        measured = worst_of(self.calibrations).get(key, 0.0)
        return self.worst_of_bands(key, frequency, self.figures.get(key), measured)

    def worst_of_bands(
        self, key: str, frequency: float | None, top: float | str | None, least: float = 0.0
    ) -> float | None:
        """`top` serves a band that has no such figure, and None stands for one that is unknown.

        A line may be calibrated beyond its last band, where the worst of them all must serve.
        """
        bands = self.bands_at(frequency if self.reaches(frequency) else None)
        values = [max(float(b.figures[key]), least) if key in b.figures else top for b in bands]
        known = [float(value) for value in values or [top] if value is not None]
        return max(known) if len(known) == max(len(bands), 1) else None

    def _ask_for(self, missing: list[str]) -> str:
        arguments = ", ".join(f"`{key}`" for key in missing)
        if self.path is None and not self.calibrations:
            return f"give `instrument` (see 'slotcalc instruments'), or the figures {arguments}"
        in_some_band = any(key in band.figures for band in self.bands for key in missing)
        gap = " for every band in use" if in_some_band else ""
        hint = ", or calibrate with a match" if self.calibrations and missing == ["rho_s"] else ""
        lacking = f"{as_typed(self.path or self.name)} does not give {', '.join(missing)}{gap}"
        return f"{lacking}; supply {arguments}{hint}"
