"""How wrong is this line likely to be?"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from slotcalc.api import notes
from slotcalc.api.settings.line import AnyInstrument, Override, line_of
from slotcalc.core.results.uncertainty import Uncertainty
from slotcalc.inputs.values import trials as run


def uncertainty(
    instrument: AnyInstrument | None = None,
    *,
    rho_l: float | None = None,
    rho_g: float | None = None,
    coverage: float = run.DEFAULT_COVERAGE,
    trials: int = run.DEFAULT_TRIALS,
    seed: int = run.DEFAULT_SEED,
    frequency: float | None = None,
    on_progress: Callable[[int], None] = lambda trials: None,
    **figures: Override,
) -> Uncertainty:
    """The likely error of one load's reading, by Monte Carlo on the exact model (JCGM 101).

    instrument, rho_l, rho_g, frequency, figures: as for `error`, but each a single value.
    coverage: the interval's probability, as a fraction.
    trials: the number of random benches, from 100 to 10^7.
    seed: of the random numbers, a whole number from 0.
    on_progress: is told the number of trials in each finished step.
    """
    from slotcalc.core.limits.monte_carlo import simulate

    settings = run.checked_run(trials, seed, coverage)
    line = line_of(instrument, figures, frequency, rho_g, rho_l)
    result = simulate(
        line.instrument(), line.rho_l or 0.0, line.rho_g or 0.0, *settings, on_progress
    )
    remarks = line.assumptions() + notes.unverified(result.instrument, result.rho_g)
    # JCGM 101, 7.2.2.
    advised = round(1e4 / (1 - result.coverage))
    if result.trials < advised:
        remarks.append(f"For this coverage, JCGM 101 advises {advised:,} trials or more.")
    return replace(result, notes=(*remarks, *line.unused()))
