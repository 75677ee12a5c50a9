"""What a correction allows for beyond its calibration: from the arguments, or else the sheet."""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.api.measure.fresh_short import FreshShort
from slotcalc.api.settings.bench import Settings
from slotcalc.core import rounding
from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import findings, repeatability
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.calibration.stored import stated_of
from slotcalc.core.sheet import StoredCalibration


class Allowances(NamedTuple):
    """`adapter_loss` is in dB, and None if nobody stated one.

    `unseen_loss` is the loss of the echo that may have gone unseen and unstated, in nepers.
    `line_loss` is the limit that was taken for a quarter wavelength, or the loss that was found if
    that is more.
    """

    fitted: FittedLine
    margins: Margins
    adapter_loss: float | None
    unseen_loss: float
    line_loss: float
    passive_ends: bool
    zero_is_given: bool


def with_arguments(settings: Settings, fitted: FittedLine) -> FittedLine:
    """The line, for levels that count from a stated zero and scans that lie off as stated."""
    if settings.is_given("zero"):
        fitted = fitted.with_parameter("zero", 0)
    if settings.position_tolerance is None:
        return fitted
    return fitted.with_offset(
        repeatability.stated_offset(fitted.frame, settings.position_tolerance)
    )


def allowances(
    settings: Settings, stored: StoredCalibration, as_fitted: FittedLine, short: FreshShort
) -> Allowances:
    stated, fitted, margins = stated_of(stored), short.fitted, Margins(meter_db=settings.meter_db)
    unseen_loss = 0.0
    if not settings.is_given("adapter_loss"):
        # A plane that has moved may have a new adapter, of which the calibration knows nothing.
        is_open = stated.adapter_loss is None or short.has_moved
        unseen_loss = max(is_open * findings.unseen_loss(as_fitted, stated.zero), short.loss)
        if _has_a_new_adapter(settings, as_fitted):
            unseen_loss = math.inf
    passive = _ends_may_absorb(settings, stated)
    if passive:
        is_shown = fitted.has_match and bool(stated.passive_ends)
        margins = margins.with_absorbing_end(stored.figures.get("rho_s", 0.0), is_shown)
    if settings.rho_s is not None:
        fitted = fitted.with_slot_end(float(settings.rho_s))
        margins = margins.with_absorbing_end(passive * float(settings.rho_s), is_shown=True)
    loss = settings.adapter_loss if settings.is_given("adapter_loss") else stated.adapter_loss
    line_loss = max(
        assumed.MOST_USUAL_LOSS if stated.delta_tau is None else stated.delta_tau,
        fitted.best["loss"].item(),
    )
    margins, zero_is_given = margins.with_adapter(fitted, loss), settings.is_given("zero")
    return Allowances(fitted, margins, loss, unseen_loss, line_loss, passive, zero_is_given)


def _has_a_new_adapter(settings: Settings, as_fitted: FittedLine) -> bool:
    """Beside a known slot end, `rho_s` is an adapter's. Only a new short's scan shows its loss."""
    is_added = settings.is_given("rho_s") and as_fitted.slot_end_is_known
    return is_added and not settings.is_given("short_scan")


def _ends_may_absorb(settings: Settings, stated: Stated) -> bool:
    if settings.is_given("slot_ends"):
        return settings.slot_ends == "passive"
    if stated.passive_ends is not None:
        return bool(stated.passive_ends)
    return settings.sheet_says_passive()


def in_words(allowed: Allowances) -> str:
    """Each figure is a limit, as the user would state it."""
    fitted, limit = allowed.fitted, assumed.STATED_LIMIT
    millimetres = limit * fitted.offset / fitted.frame.radians_per_metre * 1e3
    adapter = "no loss that the scans did not show"
    if allowed.adapter_loss is not None:
        adapter = f"at most {allowed.adapter_loss:g} dB"
        adapter += "" if allowed.margins.loss else ", or what the scans showed"
    detector = "law" if allowed.zero_is_given else "law and zero"
    return (
        "The correction assumes that the frequency, the probe's depth and the detector's "
        f"{detector} are unchanged, and that a scan's positions are "
        f"shifted by at most {rounding.significant(millimetres, 2)} mm. It assumes that the line "
        f"loses at most {allowed.line_loss:.2g} per quarter wavelength, that an adapter has "
        f"{adapter}, and that the slot end "
        f"{'may absorb' if allowed.passive_ends else 'is lossless'}."
    )
