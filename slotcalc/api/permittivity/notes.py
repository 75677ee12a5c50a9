"""The notes and warnings of a permittivity, and whether it says enough to be an answer."""

from __future__ import annotations

import math
from collections.abc import Sequence, Set

import numpy as np

from slotcalc.api.loads import GivenLoad
from slotcalc.api.permittivity.choice import Choice
from slotcalc.api.permittivity.samples import PermittivityArguments, with_wall_tolerance
from slotcalc.core import rounding
from slotcalc.core.material.agreement import Agreement
from slotcalc.core.material.allowances import loss_of_the_walls, without_the_gap
from slotcalc.core.material.holder import Holder
from slotcalc.core.material.limits import span_of
from slotcalc.core.model.standard_guides import narrow_wall_of
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.permittivity import Candidate

# Limits of ε′ whose ends differ by this factor tell no plastic from any other.
_SAYS_NOTHING = 2.0
# The walls get a note once they may be this part of the loss.
_WALLS_MATTER = 0.02
# Above this size of reflection, an ordinary line's own loss is a good part of what is missing.
_LINE_LOSS_MATTERS = 0.9
# A sample that slides into the guide leaves about this part of its height: 0.05 mm in WR90.
_USUAL_GAP = 0.005
# A drawn guide's broad wall is made to about this part of its width: 0.08 mm in WR90.
_USUAL_WALL = 0.0035
_EXACT_WAVELENGTH = (
    "The wavelength, or the frequency that gives it, was taken as exact. Give "
    "`wavelength_tolerance` to allow for an error."
)
_ON_THE_SHORT = (
    "The sample is taken to touch the short. If it may not, give `backing=0`, to which "
    "`length_tolerance` then applies too."
)
_EXACT_LENGTH = WarningNote(
    "Each length was taken as exact, so its error is not in the limits. Give `length_tolerance` "
    "to include it."
)
_EXACT_POSITIONS = WarningNote(
    "The positions of the minima were taken as exact, so their error is not in the limits. Give "
    "`position_tolerance` to 'slotcalc measure'."
)


def _is_unbounded(answer: Agreement) -> bool:
    return math.isinf(answer.candidate().permittivity.high)


def says_too_little(choice: Choice, answer: Agreement) -> bool:
    """A thin sample's value means nothing without the limits of its reading."""
    root = answer.finest
    is_vague = root.span.high > _SAYS_NOTHING * root.span.low or not root.sample.load.has_limits
    return (choice.is_too_thin and is_vague) or _is_unbounded(answer)


def about(
    choice: Choice,
    answer: Candidate | None,
    given: Sequence[GivenLoad],
    arguments: PermittivityArguments,
) -> list[str]:
    notes: list[str] = []
    holder, value = choice.sample.holder, choice.likeliest.real
    has_wall_tolerance = arguments.is_given("wall_tolerance")
    if choice.is_too_thin:
        moved = rounding.significant(float(holder.share_per_degree(value)) * value, 2)
        near = rounding.significant(value, 2)
        notes.append(
            WarningNote(
                f"The sample is too thin to tell: near an ε′ of {near}, one degree of phase "
                f"changes it by {moved}."
            )
        )
    elif choice.answer and _is_unbounded(choice.answer):
        notes.append(WarningNote("The reading or the air gap leaves ε′ with no upper limit."))
    if answer:
        notes += _about_the_loss(answer, holder, given)
    if answer and choice.answer and holder.guide.broad_wall and not has_wall_tolerance:
        notes.append(_about_the_wall(choice.answer, given))
    return notes + _left_out(answer, holder, given, arguments)


def _left_out(
    answer: Candidate | None,
    holder: Holder,
    given: Sequence[GivenLoad],
    arguments: PermittivityArguments,
) -> list[str]:
    """ε′ rests on a length and a position, so limits without them are far too narrow."""
    notes: list[str] = []
    if not arguments.is_given("length_tolerance"):
        notes.append(_EXACT_LENGTH)
    elif not arguments.is_given("backing"):
        notes.append(_ON_THE_SHORT)
    for each in given:
        measured = each.measurement
        if measured and not measured.corrected and _has_exact_positions(measured.readings.keys()):
            notes.append(_EXACT_POSITIONS)
        if each.line.wavelength_from != "minima" and not arguments.is_given("wavelength_tolerance"):
            notes.append(_EXACT_WAVELENGTH)
    if (height := narrow_wall_of(holder.guide.broad_wall)) is None:
        notes.append("The sample is taken to fill the line. An air gap would make it read low.")
    elif not arguments.is_given("gap"):
        notes.append(_about_a_gap(answer, height))
    return notes


def _has_exact_positions(readings: Set[str]) -> bool:
    """A scan finds the limits of its own minima, but a phase rests on the short's too."""
    return "position_tolerance" not in readings and not readings >= {"scan", "short_scan"}


def _about_the_wall(answer: Agreement, given: Sequence[GivenLoad]) -> str:
    root = answer.finest
    (its_load,) = (load for load, each in zip(given, answer.roots, strict=True) if each is root)
    error = _USUAL_WALL * (root.sample.holder.guide.broad_wall or 0)
    words = "The guide's broad wall was taken as exact."
    if (loose := with_wall_tolerance(root.sample, its_load, error)) is None:
        return WarningNote(f"{words} So near the cut-off, the wavelength should be measured.")
    span, wider = (span_of(root._replace(sample=each)) for each in (root.sample, loose))
    moved = max(wider.high - span.high, span.low - wider.low)
    words += f" An error of {rounding.length(error, 'mm', 1)} could move ε′ by up to "
    words += f"{rounding.significant(moved, 2)}. Give `wall_tolerance` to include it."
    matters = rounding.has_limits(span) and moved > (span.high - span.low) / 2
    return WarningNote(words) if matters else words


def _about_a_gap(answer: Candidate | None, height: float) -> str:
    words = "The limits allow for no air gap. Give `gap` if there may be one."
    if answer is None:
        return words
    span, gap = answer.permittivity, _USUAL_GAP * height
    raised = without_the_gap(np.array(span.value + 0j), gap, height).real.item()
    shown = rounding.length(gap, "mm", 1), rounding.significant(raised, 4)
    words += " A gap of {} would raise ε′ to {}.".format(*shown)
    return WarningNote(words) if rounding.has_limits(span) and raised > span.high else words


def _about_the_loss(answer: Candidate, holder: Holder, given: Sequence[GivenLoad]) -> list[str]:
    notes: list[str] = []
    loss, walls = answer.loss_tangent, loss_of_the_walls(holder, answer.permittivity.value)
    if loss.low == 0:
        notes.append("The readings give only an upper limit for tan δ.")
    if walls > _WALLS_MATTER * loss.value and walls > _WALLS_MATTER * loss.high:
        line = "" if holder.guide.broad_wall else ", as in a 7 mm coaxial line,"
        notes.append(
            f"The value of tan δ includes the holder's own loss. Walls and a short of brass{line} "
            f"add {rounding.significant(walls, 2)}, and the lower limit allows for that much."
        )
    if loss.low > 0 and any(map(_may_hide_line_loss, given)):
        notes.append(
            WarningNote(
                "The line's loss between the probe and the sample was counted as the sample's, "
                "so tan δ may be below its limits. Give `distance` and `instrument` to 'slotcalc "
                "measure'."
            )
        )
    return notes


def _may_hide_line_loss(given: GivenLoad) -> bool:
    measured = given.measurement
    if measured is None or measured.corrected or given.load.rho.value < _LINE_LOSS_MATTERS:
        return False
    return "distance" not in measured.readings
