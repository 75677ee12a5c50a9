"""How much loss the fit allows for: the usual amount, and smoothly more as the nulls show more.

A null's level is the square of the loss, so a small loss hides in the noise. The fit is made with
the losses free, and then with each held to the usual. Each rise of χ² is a likelihood-ratio test.
The loss's prior then gains a variance of its free estimate squared, times the positive-part
James–Stein factor 1 − c/Δχ². That is empirical Bayes, and it has no switch.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import priors
from slotcalc.core.calibration.priors import GOOD_SHORT, Losses, Prior
from slotcalc.core.calibration.problem import Problem, Solution
from slotcalc.core.calibration.stated import NEPERS_PER_DECIBEL, Stated
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray

# A rise of χ² up to this, 1.5 standard deviations, is put down to noise.
_BY_CHANCE = 2.25
# One beyond this, 4 standard deviations, contradicts a stated limit.
CONTRADICTS = 16.0


def free_losses(stated: Stated) -> Losses:
    """Loss before the short lifts all nulls alike, as the detector's zero does.

    So it is sought only where the zero is stated. Otherwise it would serve to patch the detector's
    curve, and move every load for no cause.
    """
    lead = priors.lead_loss(0) if stated.zero is None else priors.ANY_LEAD_LOSS
    return Losses(priors.ANY_SLOT_LOSS, lead, GOOD_SHORT)


def _shown_share(rise: float) -> float:
    return 1 - _BY_CHANCE / max(rise, _BY_CHANCE)


def _widened(prior: Prior, by: float, share: float) -> Prior:
    return prior._replace(deviation=math.hypot(prior.deviation, by * math.sqrt(share)))


def fit_losses(
    problem: Problem, offset: float, start: FloatArray, advance: Callable[[int], None]
) -> Solution:
    def fitted(losses: Losses, near: FloatArray) -> Solution:
        advance(1)
        return problem.solve(problem.priors(losses, offset), near)

    limit = problem.stated.delta_tau
    limit = assumed.MOST_USUAL_LOSS if limit is None else limit
    usual_slot = priors.slot_loss(min(limit, assumed.MOST_USUAL_LOSS))
    free = in_slot = fitted(free_losses(problem.stated), start)
    _refuse_contradicted_limits(problem, free, fitted)
    if problem.stated.zero is not None:
        of_the_slot = Losses(priors.ANY_SLOT_LOSS, priors.lead_loss(free("loss")), GOOD_SHORT)
        in_slot = fitted(of_the_slot, free.unknowns)
    usual = fitted(Losses(usual_slot, priors.lead_loss(0), GOOD_SHORT), in_slot.unknowns)
    of_lead = _shown_share(in_slot.chi_square - free.chi_square)
    of_slot = _shown_share(usual.chi_square - in_slot.chi_square)
    if not (of_lead or of_slot or limit > assumed.MOST_USUAL_LOSS):
        return usual
    allowed = Losses(
        _widened(priors.slot_loss(limit), in_slot("loss"), of_slot),
        _widened(priors.lead_loss(of_slot * free("loss")), free("lead_loss"), of_lead),
        _widened(GOOD_SHORT, assumed.POOR_SHORT_LOSS, of_lead),
    )
    return fitted(allowed, free.unknowns)


def _refuse_contradicted_limits(
    problem: Problem, free: Solution, fitted: Callable[[Losses, FloatArray], Solution]
) -> None:
    """Fit again with a loss kept within its stated limit, wherever the free fit is beyond it."""
    slot, adapter = problem.stated.delta_tau, problem.stated.adapter_loss

    def contradicts(losses: Losses) -> bool:
        return fitted(losses, free.unknowns).chi_square - free.chi_square > CONTRADICTS

    if slot is not None and free("loss") > slot:
        within = free_losses(problem.stated)._replace(
            slot=priors.ANY_SLOT_LOSS._replace(high=slot + priors.HELD)
        )
        if contradicts(within):
            raise InputError(
                f"the scans show a loss of about {free('loss'):.2g} over a quarter wavelength, "
                f"which is more than `delta_tau`, {slot:.3g}; raise it, or leave it out"
            )
    if adapter is None:
        return
    most = NEPERS_PER_DECIBEL * adapter + priors.lead_loss(free("loss")).deviation
    within = free_losses(problem.stated)._replace(lead=priors.ANY_LEAD_LOSS._replace(high=most))
    if free("lead_loss") > most and contradicts(within):
        raise InputError(
            f"the nulls show about {free('lead_loss') / NEPERS_PER_DECIBEL:.2g} dB of loss before "
            f"the short, which is more than `adapter_loss`, {adapter:.3g} dB; raise it, or check "
            "`zero` and the short's contact"
        )
