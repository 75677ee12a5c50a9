"""What a scan's levels stand for, from what is said of them and from their pattern's shape."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np

from slotcalc.core import rounding
from slotcalc.core.notes import WarningNote
from slotcalc.core.readings.level_shapes import Evidence, Fit
from slotcalc.core.readings.observations import LEVEL_KINDS, LevelKind, Scan
from slotcalc.inputs.values.numbers import quoted

_WORDS: dict[LevelKind, str] = {
    "linear": "linear",
    "db": "in dB",
    "db-down": "in dB that grow as the level falls",
    "swr": "on a meter's SWR scale",
}
# Another reading is worth a warning if it raises the VSWR by more than a good meter's error.
_NOTABLY = 1.02
# An SWR meter is set to read 1 at a maximum, so its lowest reading is seldom over this.
_TOP_OF_SWR_SCALE = 1.1
# With no other sign of that scale, it must be 1 to within the drift of the source.
_SET_TO_1 = 0.03
# So many positions would show the wave of any load whose two readings differ notably.
_ENOUGH_TO_SHOW_A_WAVE = 20


class Said(NamedTuple):
    """What the levels are said to be, and by what. `where` quotes the words, for a note.

    `either_way` says that decibels may run up or down. `may_be_db` is for a passing mention of
    them, and `is_settled` for a detector that another scan has shown to be linear.
    """

    kind: LevelKind = "linear"
    by: Literal["option", "unit", "words", "another scan", "nothing"] = "nothing"
    where: str = ""
    either_way: bool = False
    may_be_db: bool = False
    is_settled: bool = False
    unknown_unit: str = ""


class Meaning(NamedTuple):
    """`rival_vswr` is the highest that another plausible reading gives, or 1.

    `bars_a_verdict` says that the evidence is against the reading that was taken, and `is_shown`
    that the shape rules out every other. `was_inferred` says that only the shape chose it.
    `unlikely` has the VSWR of a reading that is merely possible, and a warning to go with a pass.
    """

    kind: LevelKind
    notes: tuple[str, ...] = ()
    rival_vswr: float = 1.0
    bars_a_verdict: bool = False
    is_shown: bool = False
    was_inferred: bool = False
    unlikely: tuple[float, str] | None = None


def meaning_of(scan: Scan, said: Said, law: float | None, zero: float) -> Meaning:
    """`scan` has the numbers as written, and `zero` is the detector's, if it is linear."""
    evidence = Evidence(scan, law, zero)
    taken = _likeliest(evidence, said)
    others = [kind for kind in LEVEL_KINDS if kind != taken]
    is_shown = not any(map(evidence.is_plausible, others))
    if evidence.is_against(taken):
        return Meaning(taken, (_contradicted(evidence, taken, others),), bars_a_verdict=True)
    notes: list[str] = []
    if taken != said.kind:
        reason = "their pattern has that shape; if they are not, give `levels`"
        words = f"The levels were read as {_WORDS[taken]}, because {reason}."
        is_expected = said.either_way and taken == "db-down"
        notes.append(words if is_expected else WarningNote(words))
    elif said.where and taken != "linear":
        notes.append(f"The levels were read as {_WORDS[taken]}, because of {said.where}.")
    elif said.unknown_unit:
        words = f"The levels in {quoted(said.unknown_unit)} were taken as linear"
        notes.append(WarningNote(f"{words}; if they are not, give `levels`."))
    rivals = [kind for kind in others if _is_rival(evidence, said, taken, kind)]
    notes += [_rival(evidence, taken, kind) for kind in rivals]
    rival_vswr = max(map(evidence.vswr, rivals), default=1.0)
    meaning = Meaning(taken, tuple(notes), rival_vswr, False, is_shown, taken != said.kind)
    if rivals or not (unlikely := _unlikely_rival(evidence, said, taken)):
        return meaning
    return meaning._replace(unlikely=(evidence.vswr(unlikely), _rival(evidence, taken, unlikely)))


def _nearest(
    evidence: Evidence, kinds: Iterable[LevelKind], least: Fit = Fit.USUAL
) -> LevelKind | None:
    fitting = [kind for kind in kinds if evidence.fit(kind) >= least]
    if evidence.lowest > _TOP_OF_SWR_SCALE and "db-down" in fitting:
        fitting = [kind for kind in fitting if kind != "swr"]
    return min(fitting, key=evidence.distance, default=None)


def _likeliest(evidence: Evidence, said: Said) -> LevelKind:
    """What was said stands, unless it was left open and the shape clearly shows another."""
    if said.by == "option" or (said.by == "unit" and said.kind == "linear"):
        return said.kind
    if said.either_way and evidence.has_sharp_peaks and evidence.fit("db-down"):
        return "db-down"
    if said.by == "words" and evidence.fit("linear") > _fit_of_words(evidence, said.kind):
        return "linear"
    if evidence.fit(said.kind) > Fit.NONE:
        return said.kind
    if said.by == "unit":
        return _nearest(evidence, ["db-down"]) or said.kind
    if said.kind != "linear":
        return _nearest(evidence, LEVEL_KINDS) or said.kind
    # No linear detector gives both signs, and few give only negative numbers.
    if (evidence.lowest < 0 or said.may_be_db) and evidence.fit("db") and evidence.has_sharp_nulls:
        return "db"
    return (evidence.is_marked and _nearest(evidence, LEVEL_KINDS)) or said.kind


def _fit_of_words(evidence: Evidence, kind: LevelKind) -> Fit:
    """An SWR meter has other scales too, and on its SWR scale a reading comes near 1."""
    is_far_from_1 = kind == "swr" and evidence.lowest > _TOP_OF_SWR_SCALE
    return min(evidence.fit(kind), Fit.POSSIBLE if is_far_from_1 else Fit.USUAL)


def _unlikely_rival(evidence: Evidence, said: Said, taken: LevelKind) -> LevelKind | None:
    """Bare numbers are nearly always linear, but a shallow pattern cannot prove it."""
    if said.by != "nothing" or said.is_settled or taken != "linear" or evidence.zero:
        return None
    starts_at_1 = abs(evidence.lowest - 1) < _SET_TO_1
    kinds: list[LevelKind] = ["db", "db-down", "swr"] if starts_at_1 else ["db", "db-down"]
    higher = [
        k for k in kinds if evidence.is_plausible(k) and evidence.vswr(k) > evidence.vswr(taken)
    ]
    return min(higher, key=evidence.distance, default=None) if evidence.shape else None


def _is_rival(evidence: Evidence, said: Said, taken: LevelKind, kind: LevelKind) -> bool:
    if {taken, kind} == {"db", "db-down"}:
        return said.either_way and said.by != "option" and evidence.is_plausible(kind)
    if said.kind == "linear" and "linear" not in (taken, kind):
        return evidence.fit(kind) == Fit.USUAL
    if evidence.fit(kind) > evidence.fit(taken):
        is_vouched_for = said.by in ("option", "unit") or said.is_settled
        is_best = kind == _nearest(evidence, LEVEL_KINDS, max(map(evidence.fit, LEVEL_KINDS)))
        return is_best and not (is_vouched_for and evidence.fit(taken))
    if said.by == "words" and {taken, kind} == {"linear", said.kind}:
        return evidence.is_plausible(kind)
    if said.by != "nothing" or said.is_settled or (taken, kind) != ("linear", "db"):
        return False
    if evidence.shape is None and np.unique(evidence.scan.positions).size >= _ENOUGH_TO_SHOW_A_WAVE:
        return False
    is_notable = evidence.vswr(kind) > _NOTABLY * evidence.vswr(taken)
    looks_like_db = said.may_be_db or (evidence.highest < 0 and not evidence.zero)
    return looks_like_db and is_notable and evidence.is_plausible(kind)


def _about(vswr: float) -> str:
    return f"about {rounding.significant(vswr, 3)}" if math.isfinite(vswr) else "very high"


def _rival(evidence: Evidence, taken: LevelKind, kind: LevelKind) -> str:
    outcome = f"the VSWR is {_about(evidence.vswr(kind))}"
    if {taken, kind} == {"db", "db-down"}:
        outcome += " and the phase is turned by 180°"
    return WarningNote(
        f"The levels were taken as {_WORDS[taken]}, but they may be {_WORDS[kind]}. Then "
        f"{outcome}. Give `levels={kind!r}` or `levels={taken!r}` to say which is right."
    )


def _contradicted(evidence: Evidence, taken: LevelKind, others: list[LevelKind]) -> str:
    words = (
        f"The levels were taken as {_WORDS[taken]}, but the pattern's shape does not agree "
        "with that"
    )
    if kind := _nearest(evidence, others):
        advice = (
            f"It fits levels that are {_WORDS[kind]}, with a VSWR that is "
            f"{_about(evidence.vswr(kind))}; for that, give `levels={kind!r}`."
        )
    else:
        advice = "Check what the detector and the meter show, and `zero`."
    return WarningNote(f"{words}, so there can be no verdict. {advice}")
