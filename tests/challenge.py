"""`measure` set against the loads that really give its readings."""

import numpy as np
import oracle

import slotcalc

# The oracle finds each reading to this, in |ρ|.
SLACK = 2e-7


def measured(line, rho_g, target, against_short=True, **more):
    """What `measure` makes of readings that a perfect line would give for `target`."""
    toward_source = (np.angle(target) - np.pi) / (4 * np.pi) % 0.5
    if against_short:
        more |= {
            "short_minima": [3.1],
            "load_minima": [3.1 - toward_source],
            "scale": "toward-load",
        }
    else:
        more |= {"load_minima": [toward_source], "scale": "from-load"}
    vswr = (1 + abs(target)) / (1 - abs(target))
    return slotcalc.measure(line, rho_g=rho_g, vswr=vswr, wavelength=1, z0=1, **more)


def reach(span, true, slack):
    """How far the true values go from the reading toward a limit: over 1 is outside."""
    if span is None or not np.isfinite([span.value, span.low, span.high]).all() or not true.size:
        return np.nan
    off = true - span.value
    room = np.where(off > 0, span.high - span.value, span.value - span.low)
    return (abs(off) / (room + slack)).max()


def challenge(line, rho_g, target, count, seed, distance=0, against_short=True):
    """How many benches read as `target`, and their reach in |ρ|, phase, R and X."""
    kept = (1 - line.delta_tau) ** (8 * distance)
    loads = oracle.loads_that_read(line, rho_g, target, count, seed, kept, against_short)
    result = measured(line, rho_g, target, against_short, distance=distance)
    z, z_slack = (1 + loads) / (1 - loads), 2 * SLACK / abs(1 - loads) ** 2
    phases = np.degrees(np.angle(loads / target)) + (result.phase_deg or result.rho).value
    return loads.size, np.array(
        [
            reach(result.rho, abs(loads), SLACK),
            reach(result.phase_deg, phases, np.degrees(SLACK / abs(target))),
            reach(result.resistance_ohm, z.real, z_slack),
            reach(result.reactance_ohm, z.imag, z_slack),
        ]
    )
