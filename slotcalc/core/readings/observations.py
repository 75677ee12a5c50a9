"""What an operator writes down. Lengths are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.given import Watched
from slotcalc.core.model.standard_guides import BROAD_WALLS
from slotcalc.core.model.waveguide import Guide
from slotcalc.core.records import keyword_record

Scale = Literal["toward-load", "toward-source", "from-load"]
SCALES: tuple[Scale, ...] = ("toward-load", "toward-source", "from-load")
# What a detector's numbers may stand for. In "db-down", a larger number is a lower level.
LevelKind = Literal["linear", "db", "db-down", "swr"]
LEVEL_KINDS: tuple[LevelKind, ...] = ("linear", "db", "db-down", "swr")
# A needle that was set to 1 at one maximum may swing a little past it at another.
LEAST_SWR = 0.9
USUAL_Z0 = 50.0


class Scan(NamedTuple):
    """Detector levels along the slot. Positions are in metres."""

    positions: FloatArray
    levels: FloatArray


@keyword_record
class Propagation(Watched):
    """The line that carries the wave.

    wavelength: the guide wavelength in metres, if it is not to come from the readings.
    guide, broad_wall, velocity_factor: a guide's name, its broad wall in metres, or the velocity
        factor of a TEM line. Any one of them links the wavelength to the frequency.
    frequency: in hertz. If a sheet has bands or several calibrations, it picks one.
    z0: the line's impedance in ohms; 50 by default.
    """

    wavelength: float | None = None
    guide: str | None = None
    broad_wall: float | None = None
    velocity_factor: float | None = None
    frequency: float | None = None
    z0: float | None = None

    def waveguide(self) -> Guide | None:
        if self.velocity_factor:
            return Guide(None, self.velocity_factor)
        broad_wall = BROAD_WALLS[self.guide] if self.guide else self.broad_wall
        return Guide(broad_wall, 1.0) if broad_wall else None


@keyword_record
class Conditions(Propagation):
    """What holds for every reading on one bench.

    law: the detector's exponent, 1 if linear and 2 if square.
    level_db: the level of a width above the minimum, in dB; twice the power by default.
    short_minima: where the minima lie with a short, in metres.
    scale: the way that the position scale rises.
    meter_db: the meter's tolerance on the ratio of two levels, in dB.
    position_tolerance: the tolerance of each position, in metres.
    distance: from the load to the probe, in metres, for the loss between them.
    adapter_loss: the most loss, one way, between the slot and the load's plane, in dB.
    limit: the largest |ρ| that passes.
    """

    law: float | None = None
    level_db: float | None = None
    short_minima: Sequence[float] | FloatArray | None = None
    scale: Scale | None = None
    meter_db: float | None = None
    position_tolerance: float | None = None
    distance: float | None = None
    adapter_loss: float | None = None
    limit: float | None = None


@keyword_record
class LoadReadings(Conditions):
    """One load's readings, other than the detector's levels.

    vswr: the VSWR that was read.
    swr_db: the maximum over the minimum, in dB.
    width, flanks: the width of a minimum, or the two positions beside it, in metres.
    load_minima, load_maxima: where the minima or the maxima lie with the load, in metres.
    """

    vswr: float | None = None
    swr_db: float | None = None
    width: float | None = None
    flanks: Sequence[float] | None = None
    load_minima: Sequence[float] | FloatArray | None = None
    load_maxima: Sequence[float] | FloatArray | None = None


@keyword_record
class Readings(LoadReadings):
    """One measurement, checked. Levels are linear, and count from the detector's zero."""

    law_tolerance: float | None = None
    maximum: float | None = None
    minimum: float | None = None
    scan: Scan | None = None
    short_scan: Scan | None = None
