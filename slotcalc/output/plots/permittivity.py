"""The figure of `slotcalc permittivity`: each sample's roots, and where they agree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.results.permittivity import Permittivity
from slotcalc.output import use_labels
from slotcalc.output.plots.figures import COLOURS

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

# With more roots than this, their values would overlap.
_MOST_NUMBERED = 12
_TICKS = (1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 2000)


def draw_permittivity(figure: Figure, result: Permittivity, unit: LengthUnit) -> None:
    samples = result.samples
    figure.set_size_inches(7.2, 2.0 + 0.7 * len(samples))
    axes = figure.add_subplot(xscale="log")
    last = 1.25 * max([20.0, *(c.permittivity.value for s in samples for c in s.candidates)])
    entries: dict[str, Artist] = {}
    for row, sample in enumerate(samples):
        for span in (each.permittivity for each in sample.candidates):
            ends = span.low, min(span.high, last)
            bar = axes.hlines(row, *ends, color=COLOURS[0], alpha=0.45, linewidth=9)
            axes.plot(span.value, row, "|", color=COLOURS[0], markersize=14)
            entries["Roots, with their limits"] = bar
            if len(sample.candidates) <= _MOST_NUMBERED:
                axes.annotate(
                    rounding.significant(span.value, 3), (span.value, row), (0, 11),
                    textcoords="offset points", ha="center", fontsize=8,
                    bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
                )  # fmt: skip
    for span in (each.permittivity for each in result.candidates):
        is_chosen = span == result.permittivity
        if is_chosen or len(samples) > 1:
            colour, label = (COLOURS[1], "Chosen") if is_chosen else (COLOURS[2], "Samples agree")
            band = axes.axvspan(span.low, min(span.high, last), color=colour, alpha=0.3)
            axes.axvline(span.value, color=colour, linewidth=1)
            entries[label] = band
    ticks = [each for each in _TICKS if each <= last]
    axes.set_xticks(ticks, [f"{each:g}" for each in ticks])
    axes.minorticks_off()
    axes.set_yticks(range(len(samples)), [rounding.length(s.length_m, unit) for s in samples])
    axes.set(xlim=(0.95, last), ylim=(len(samples) - 0.5, -0.7))
    axes.set(xlabel="Relative permittivity ε′", ylabel="Sample", title=_title(result))
    axes.grid(axis="x")
    axes.set_axisbelow(True)
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=3, frameon=False)


def _title(result: Permittivity) -> str:
    if result.permittivity and result.loss_tangent:
        return "; ".join(use_labels.describe_material(result.permittivity, result.loss_tangent))
    if not result.candidates:
        return "No root: a sample is too thin to tell"
    return "The readings do not single out a permittivity"
