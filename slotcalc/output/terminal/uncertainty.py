"""The screen of `slotcalc uncertainty`."""

from __future__ import annotations

from slotcalc.core import rounding
from slotcalc.core.results.uncertainty import Uncertainty
from slotcalc.output.terminal import tables
from slotcalc.output.terminal.error import error_span
from slotcalc.output.terminal.screen import Screen

_BAR = 24


def show_uncertainty(result: Uncertainty) -> None:
    screen, deviation, noise = Screen(), result.standard_uncertainty, result.sampling_error
    decimals = min(
        rounding.decimals_for(deviation, 3), rounding.supported_decimals(deviation, noise)
    )
    coverage = f"{rounding.significant(100 * result.coverage, 9)} %"

    def error(value: float, way: str = rounding.NEAREST) -> str:
        return rounding.signed(rounding.fixed(value, decimals, way))

    interval = (
        f"{error(result.error_low, rounding.DOWN)} to {error(result.error_high, rounding.UP)}"
    )
    screen.say(f"{coverage} of readings have an error from {interval}", "bold")
    screen.warnings(result.notes)
    screen.say(tables.describe_bench(result.instrument.name, "exact", result.rho_g, result.rho_l))
    screen.say()
    summary = [
        ("Mean error (bias)", error(result.mean_error)),
        ("Standard uncertainty", rounding.fixed(deviation, decimals)),
        ("RMS error, with the bias", rounding.fixed(result.rms_error, decimals)),
        ("Worst case", error_span(result.worst_error_low, result.worst_error_high)),
    ]
    screen.table(None, summary, "lr")
    header = (f"Reading, {coverage}", "True", "Lowest", "Highest")
    width = result.error_high - result.error_low
    tables.show_ranges(screen, header, tables.size_ranges(result.rho), width and noise / width)
    tables.show_budget(screen, result.budget, "Std. unc.", 2, rounding.NEAREST, noise)
    tallest = max(part for _, part in result.histogram)
    bars = [
        (error(centre), rounding.share(part), "█" * round(_BAR * part / tallest))
        for centre, part in result.histogram
    ]
    screen.say()
    screen.table(("Error", "Trials", ""), bars, "rrl")
    screen.say()
    screen.say(f"{result.trials:,} trials, seed {result.seed}, numpy {result.numpy_version}", "dim")
    screen.notes(result.notes)
