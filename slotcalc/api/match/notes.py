"""The notes and warnings of a match: what its worst VSWR assumes, and how to build it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from slotcalc.api.loads import GIVE_A_WAVELENGTH, GivenLoad
from slotcalc.core import rounding
from slotcalc.core.matching import network
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.match import Design

if TYPE_CHECKING:
    from slotcalc.api.match import MatchArguments

# A source's dial, or a cable's nominal velocity factor, is often off by this part.
_USUAL_WAVELENGTH_ERROR = 0.01
# In dB for each wavelength: about what a brass guide loses at X band, and a thin cable at 1 GHz.
# By the skin effect, the cable's figure falls as the square root of the frequency.
_GUIDE_LOSS, _CABLE_LOSS, _CABLE_FREQUENCY = 0.01, 0.1, 1e9
# A match that is this good serves nearly every purpose.
_NEGLIGIBLE_VSWR = 1.05


def about(best: Design, arguments: MatchArguments, given: GivenLoad, tolerance: float) -> list[str]:
    """`tolerance` is the build's, in wavelengths."""
    notes: list[str] = []
    if given.load.rho.high >= 1:
        notes.append(
            WarningNote(
                "The load's limits reach a full reflection, so no VSWR can be promised. "
                "The width of a minimum measures a high VSWR better."
            )
        )
    elif best.worst_vswr >= given.load.vswr.value:
        notes.append(
            WarningNote(
                "The limits are so wide that this match may be no better than the load alone. "
                "Measure the load more accurately, or build with a smaller tolerance."
            )
        )
    if not arguments.is_given("build_tolerance"):
        notes.append(
            "The worst VSWR assumes that every length is exact. Give `build_tolerance` to "
            "allow for errors."
        )
    if math.isfinite(best.worst_vswr):
        if _has_a_nominal_wavelength(arguments, given):
            notes.append(_about_the_wavelength(best, given, tolerance))
        notes.append(_about_loss(best, given))
    return notes + _how_to_build(best, arguments, given)


def _as_it_matters(words: str, by_itself: float, best: Design) -> str:
    """An assumption is a warning if it could add half as much mismatch again as is stated."""
    matters = by_itself > max(math.sqrt(best.worst_vswr), _NEGLIGIBLE_VSWR)
    return WarningNote(words) if matters else words


def _has_a_nominal_wavelength(arguments: MatchArguments, given: GivenLoad) -> bool:
    """A measured wavelength has limits, but not for a cable's velocity factor."""
    is_cable = (arguments.unwatched().velocity_factor or 1) < 1
    if given.line.wavelength is None or arguments.is_given("wavelength_tolerance"):
        return False
    return is_cable or given.line.wavelength_from != "minima"


def _about_the_wavelength(best: Design, given: GivenLoad, tolerance: float) -> str:
    load = given.with_wavelength_off_by(_USUAL_WAVELENGTH_ERROR).load
    raised = network.worst_vswr(load, best.kind, best.elements, tolerance)
    words = (
        "The wavelength, or the frequency and the line that give it, were taken as exact. An error "
        f"of {rounding.percent(_USUAL_WAVELENGTH_ERROR)} in the wavelength would raise the worst "
        f"VSWR to {rounding.vswr(raised, rounding.UP)}. Give `wavelength_tolerance` to include it."
    )
    return _as_it_matters(words, raised / best.worst_vswr, best)


def _about_loss(best: Design, given: GivenLoad) -> str:
    loss, line = _GUIDE_LOSS, "a brass guide"
    if not given.line.is_hollow:
        frequency = given.line.frequency or _CABLE_FREQUENCY
        loss, line = _CABLE_LOSS * math.sqrt(_CABLE_FREQUENCY / frequency), "a thin cable"
    left = network.vswr_with_loss(given.load.reflection, best.kind, best.elements, loss)
    words = (
        f"The line was taken as lossless. A loss of {rounding.significant(loss, 2)} dB in each "
        f"wavelength, as in {line}, would alone leave a VSWR of {rounding.vswr(left, rounding.UP)}."
    )
    return _as_it_matters(words, left, best)


def _how_to_build(best: Design, arguments: MatchArguments, given: GivenLoad) -> list[str]:
    notes, unit = [], arguments.unwatched().unit
    if best.kind == "screw":
        notes.append(
            "Put the screw there, and turn it in until the standing wave is smallest. The worst "
            "VSWR assumes that it has exactly this susceptance."
        )
    if best.kind == "quarter-wave" and given.line.wavelength:
        notes.append("The section's length assumes that it has the same wavelength as the line.")
    if given.line.wavelength is None:
        notes.append(f"For lengths in {unit}, {GIVE_A_WAVELENGTH}.")
    if len(best.elements) == 1:
        half_wave = given.as_words(0.5, unit)
        following = given.as_words(best.elements[0].distance_wavelengths + 0.5, unit)
        notes.append(
            f"Each place repeats every {half_wave}, so the best design also works at {following}. "
            "To see its worst VSWR there, give `nearest`."
        )
    return notes
