"""The screen of `slotcalc uncertainty`."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core.results import Uncertainty
from slotcalc.report import rounding, tables
from slotcalc.report.error import error_span
from slotcalc.report.screen import Screen

_BAR = 24


def supported_decimals(result: Uncertainty) -> int:
    """Places down to the last whose unit exceeds the run's own scatter, but at least one digit."""
    most, fewest = (rounding.decimals_for(result.standard_uncertainty, n) for n in (3, 1))
    supported = rounding.decimals_for(result.numerical_tolerance, 1) - 1
    return max(min(most, supported), fewest) if result.numerical_tolerance else most


def show_uncertainty(result: Uncertainty, notes: Sequence[str]) -> None:
    screen, decimals = Screen(), supported_decimals(result)
    digits = decimals - rounding.decimals_for(result.standard_uncertainty, 1) + 1
    coverage = f"{rounding.significant(100 * result.coverage, 9)} %"

    def error(value: float, way: str = rounding.NEAREST) -> str:
        return rounding.signed(rounding.fixed(value, decimals, way))

    interval = (
        f"{error(result.error_low, rounding.DOWN)} to {error(result.error_high, rounding.UP)}"
    )
    screen.say(f"{coverage} of readings err by {interval}", "bold")
    screen.say(tables.describe_bench(result.instrument.name, "exact", result.rho_g, result.rho_l))
    screen.say()
    summary = [
        ("Mean error (bias)", error(result.mean_error)),
        ("Standard uncertainty", rounding.fixed(result.standard_uncertainty, decimals)),
        ("Worst case", error_span(result.worst_error_low, result.worst_error_high)),
    ]
    screen.table(None, summary, "lr")
    header = (f"Reading, {coverage}", "True", "Lowest", "Highest")
    tables.show_ranges(screen, header, tables.size_ranges(result), min(digits, 2))
    tables.show_budget(screen, result.budget, "Std. unc.", min(digits, 2), rounding.NEAREST)
    tallest = max(part for _, part in result.histogram)
    bars = [
        (error(centre), rounding.share(part), "█" * round(_BAR * part / tallest))
        for centre, part in result.histogram
    ]
    screen.say()
    screen.table(("Error", "Trials", ""), bars, "rrl")
    screen.say()
    screen.say(f"{result.trials:,} trials, seed {result.seed}, numpy {result.numpy_version}", "dim")
    screen.notes(notes)
