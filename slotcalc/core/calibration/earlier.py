"""A calibration of model version 1, widened for what that version took as zero.

Its fit allowed for no scan that lies off as a whole, and for a good line's loss alone. Without the
scans' own slopes, each allowance is added here in full. A refit gives narrower limits.
"""

from __future__ import annotations

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import priors, repeatability
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.sheet import StoredCalibration


def with_todays_allowances(fitted: FittedLine, stored: StoredCalibration) -> FittedLine:
    offset = repeatability.assumed_offset(fitted.frame, fitted.noise[2])
    # That version did not keep what its scans were worth, so each point is taken as independent.
    counts = [len(each.points.strip().splitlines()) for each in stored.scans]
    fitted = fitted._replace(independent_points=float(np.median(counts or [0])))
    fitted = fitted._replace(offset=offset).with_offset_error(offset, "plane")
    if any(each.kind == "offset-short" for each in stored.scans):
        # A slot end turns an offset short by up to twice its size, so an offset passes for one.
        fitted = fitted.with_offset_error(offset / 2, "end_real", "end_imag")
    if "delta_tau" in stored.stated:
        return fitted
    return fitted.with_uncertainty(priors.slot_loss(assumed.MOST_USUAL_LOSS).deviation, "loss")
