"""A spec sheet: a maker's figures, perhaps by frequency band, and the instrument they give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.model.waveguide import FREQUENCY_AGREES, SPEED_OF_LIGHT
from slotcalc.core.notes import HasNotes, as_typed

# Each of the four figures is a number, and `slot_ends` is a word.
Figures = Mapping[str, float | str]
# The figures that scans show poorly, so that a calibration takes any limit that is known.
STATED_FIGURES = ("delta_tau", "rho_s")


class Band(NamedTuple):
    up_to_hz: float
    figures: Figures

    @property
    def highest_hz(self) -> float:
        """8.2 GHz, multiplied out, may land a hair above the edge that it names."""
        return self.up_to_hz * (1 + 1e-14)


class StoredScan(NamedTuple):
    """A standard's scan. `points` is the text of its positions and levels, in pairs."""

    kind: str
    offset: float
    rho: float
    points: str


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


@dataclass(frozen=True)
class Sheet(HasNotes):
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

    def instrument(self, frequency: float | None, overrides: Figures) -> Instrument:
        """The figures in force: each one's worst value over the bands that apply."""
        layers = [band.figures for band in self.bands_at(frequency)] or [{}]
        candidates = [{**self.figures, **self._no_narrower(layer), **overrides} for layer in layers]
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

    def reaches(self, frequency: float | None) -> bool:
        return frequency is None or not self.bands or frequency <= self.bands[-1].highest_hz

    def figure(self, key: str, frequency: float | None) -> float | None:
        """One figure in force, or None if some band that applies has none."""
        worst = self._worst(key, frequency, self.figures.get(key))
        in_a_band = any(key in band.figures for band in self._bands_near(frequency))
        if worst is None or not in_a_band:
            return worst
        return max(worst, worst_of(self.calibrations).get(key, 0.0))

    def written(self, key: str) -> float | None:
        """The figure at the top, if a person wrote it. `calibrate` writes what it measured."""
        figure = self.figures.get(key)
        return (
            None
            if figure is None or figure == worst_of(self.calibrations).get(key)
            else float(figure)
        )

    def stated(self, key: str, frequency: float | None) -> float | None:
        """A limit that a person gave, on the sheet or to an earlier calibration."""
        top = self.written(key)
        if top is None and key in self.figures:
            top = max((c.stated[key] for c in self.calibrations if key in c.stated), default=None)
        return self._worst(key, frequency, top)

    def beyond(self, calibration: StoredCalibration, frequency: float | None) -> dict[str, float]:
        """The figures that a person gave, and that the calibration has not allowed for."""
        found = {}
        for key in FIGURES:
            limit, covered = self.written(key), calibration.figures.get(key)
            if key in STATED_FIGURES:
                if limit is None and covered is not None:
                    limit = covered = max(covered, calibration.stated.get(key, 0.0))
                limit = self._worst(key, frequency, limit)
            if limit is not None and (covered is None or limit > covered):
                found[key] = limit
        return found

    @property
    def guide(self) -> dict[str, float]:
        """The `broad_wall` or the `velocity_factor`, if the calibrations that give one agree."""
        keys = "broad_wall", "velocity_factor"
        given = {(k, c.stated[k]) for c in self.calibrations for k in keys if k in c.stated}
        return dict(given) if len(given) == 1 else {}

    def _bands_near(self, frequency: float | None) -> tuple[Band, ...]:
        """A line may be calibrated beyond its last band, where the worst of them must serve."""
        return self.bands_at(frequency if self.reaches(frequency) else None)

    def _worst(self, key: str, frequency: float | None, top: float | str | None) -> float | None:
        values = [band.figures.get(key, top) for band in self._bands_near(frequency)] or [top]
        return None if None in values else max(float(value or 0) for value in values)

    def _no_narrower(self, band: Figures) -> Figures:
        """A band's figure does not undercut what was measured."""
        measured = worst_of(self.calibrations)
        return {k: max(float(v), measured[k]) if k in measured else v for k, v in band.items()}

    def _ask_for(self, missing: list[str]) -> str:
        arguments = ", ".join(f"`{key}`" for key in missing)
        if self.path is None and not self.calibrations:
            return f"give `instrument` (see 'slotcalc instruments'), or the figures {arguments}"
        in_some_band = any(key in band.figures for band in self.bands for key in missing)
        gap = " for every band in use" if in_some_band else ""
        hint = ", or calibrate with a match" if self.calibrations and missing == ["rho_s"] else ""
        lacking = f"{as_typed(self.path or self.name)} does not give {', '.join(missing)}{gap}"
        return f"{lacking}; supply {arguments}{hint}"
