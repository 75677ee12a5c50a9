"""The decision rule: guarded acceptance and rejection, with the whole error as the guard band."""

from __future__ import annotations

from slotcalc.core.results.measurement import Verdict

DECISION_RULE = "guarded acceptance and rejection, with the whole error as the guard band"


def verdict(low: float, high: float, limit: float) -> Verdict:
    if high <= limit:
        return "pass"
    return "fail" if low > limit else "undecided"
