"""The figure of `slotcalc sweep`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from slotcalc.core.results.sweep import Sweep
from slotcalc.output.plain import visible
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.sweep_labels import SWEPT, curve_label, error_label, held_fixed, shown_values

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUBSCRIPTS = {"ρ_L": r"$\rho_L$", "ρ_G": r"$\rho_G$", "ρ_P": r"$\rho_P$", "ρ_S": r"$\rho_S$"}
_AXIS_WORDS = {
    "rho_l": "Load's reflection ", "rho_g": "Source's reflection ", "delta_tau": "Line loss ",
    "delta_c": "Probe coupling ", "rho_p": "Probe reflection ", "rho_s": "Slot end reflection ",
    "frequency": "Frequency, ",
}  # fmt: skip


def _typeset(words: str) -> str:
    for plain, typeset in _SUBSCRIPTS.items():
        words = words.replace(plain, typeset)
    return words


def draw_sweep(figure: Figure, sweep: Sweep) -> None:
    """The paper's bound alone is drawn as a size. The exact error is lopsided, so it has a sign."""
    figure.set_size_inches(6.4, 4.4)
    axes, values, curves = figure.add_subplot(), shown_values(sweep), sweep.curves
    models = {curve.model for curve in curves}
    signed = "exact" in models
    instruments = list(
        dict.fromkeys((curve.instrument.id, curve.instrument.name) for curve in curves)
    )
    handles = []
    for curve in curves:
        colour = COLOURS[
            instruments.index((curve.instrument.id, curve.instrument.name)) % len(COLOURS)
        ]
        dashes = "--" if len(models) > 1 and curve.model == "paper" else "-"
        if curve.model == "corrected" and len(models) > 1:
            dashes, colour = ("-", COLOURS[1]) if len(instruments) == 1 else ("-.", colour)
        low, high = curve.error_low, curve.error_high if signed else curve.max_error
        handles += axes.plot(values, high, dashes, color=colour)
        if signed:
            axes.plot(values, low, dashes, color=colour)
        if signed and curve.model != "paper":
            axes.fill_between(values, low, high, color=colour, alpha=0.15, linewidth=0)
    if sweep.log:
        axes.set_xscale("log")
    if not signed:
        axes.set_ylim(bottom=0)
    error = "Limits of the reading's error, δρ_L" if signed else error_label(sweep)
    axes.set_xlabel(_typeset(_AXIS_WORDS.get(sweep.over, "") + SWEPT[sweep.over]))
    axes.set_ylabel(_typeset(error))
    axes.set_title(_typeset(f"Slotted-line error with {held_fixed(sweep)}"))
    axes.margins(x=0)
    axes.grid()
    axes.set_axisbelow(True)
    legend = figure.legend(
        handles, ["-"] * len(curves), loc="outside lower center", ncols=2, frameon=False
    )
    for text, curve in zip(legend.get_texts(), curves, strict=True):
        # A name with dollar signs, or a leading underscore, is still a name.
        text.set(text=visible(curve_label(curve))[:80], parse_math=False)
