"""`measure` set against the loads that really give its readings on the circuit."""

import circuit
import numpy as np

import slotcalc

# The circuit's operator finds each reading to this, in |ρ|.
SLACK = 2e-7


def measured(line, rho_g, target, reference="short", at="minimum", **more):
    """What `measure` makes of readings that a perfect line would give for `target`."""
    toward_source = (np.angle(target) - np.pi) / (4 * np.pi) % 0.5
    name, toward_source = (
        ("load_minima", toward_source) if at == "minimum" else ("load_maxima", toward_source + 0.25)
    )
    if reference == "short":
        more |= {"short_minima": [3.1], name: [3.1 - toward_source], "scale": "toward-load"}
    else:
        more |= {name: [toward_source], "scale": "from-load"}
    vswr = (1 + abs(target)) / (1 - abs(target))
    return slotcalc.measure(line, rho_g=rho_g, vswr=vswr, wavelength=1, z0=1, **more)


def reach(span, true, slack):
    """How far each true value goes toward the lower and the upper limit: over 1 is outside."""
    if span is None or not np.isfinite([span.value, span.low, span.high]).all():
        return np.full((2, true.size), np.nan)
    off = true - span.value
    return -off / (span.value - span.low + slack), off / (span.high - span.value + slack)


def reaches(result, loads, target):
    with np.errstate(invalid="ignore"):
        z, z_slack = (1 + loads) / (1 - loads), 2 * SLACK / abs(1 - loads) ** 2
        phases = np.degrees(np.angle(loads / target)) + (result.phase_deg or result.rho).value
    return np.concatenate(
        [
            reach(result.rho, abs(loads), SLACK),
            reach(result.phase_deg, phases, np.degrees(SLACK / abs(target))),
            reach(result.resistance_ohm, z.real, z_slack),
            reach(result.reactance_ohm, z.imag, z_slack),
        ]
    )


def challenge(line, rho_g, target, count, seed, rounds=5, **how):
    """How many benches read as `target`, and their reach: a row each for |ρ|, phase, R and X.

    After the first round, benches are bred from the one that came nearest to each limit.
    """
    rng, result = np.random.default_rng(seed), measured(line, rho_g, target, **how)
    cube, found, best = circuit.random_cube(count, rng), 0, np.full(8, np.nan)
    for _ in range(rounds):
        loads = circuit.loads_that_read(line, rho_g, target, cube, **how)
        reached = reaches(result, loads, target)
        found, best = found + np.isfinite(loads).sum(), np.fmax(best, np.fmax.reduce(reached, 1))
        cube = cube[:, np.resize(np.nan_to_num(reached, nan=-9).argmax(axis=1), count)]
        changed = (rng.random(cube.shape) < 0.25) & (np.arange(count) >= 8)
        cube = np.clip(cube + changed * rng.normal(0, 0.3, cube.shape), 0, 1)
    return found, best.reshape(4, 2)
