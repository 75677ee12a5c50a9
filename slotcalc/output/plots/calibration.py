"""The figure of `slotcalc calibrate`: each scan with its fit and residuals, and the detector."""

from __future__ import annotations

from typing import TYPE_CHECKING

from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.results.calibration import Calibration, DetectorCurve
from slotcalc.core.results.measurement import FittedScan
from slotcalc.output.labels import standard_label
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.plots.measure import draw_scan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_calibration(figure: Figure, result: Calibration, unit: LengthUnit) -> None:
    rows = len(result.scans) + 1
    figure.set_size_inches(11, 2.6 * rows)
    panels = figure.subplots(rows, 2, squeeze=False)
    for (left, right), standard in zip(panels, result.scans, strict=False):
        draw_scan(left, standard.fit, unit)
        left.set_title(standard_label(standard, unit), loc="left")
        _draw_residuals(right, standard.fit, unit)
    panels[0, 0].legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, fontsize=8
    )
    _draw_detector(panels[-1, 0], panels[-1, 1], result.detector)


def _draw_residuals(axes: Axes, scan: FittedScan, unit: LengthUnit) -> None:
    kept = ~scan.left_out
    percent = 100 * (scan.levels - scan.fitted) / abs(scan.fitted).max()
    axes.plot(
        scan.positions[kept] / METRES[unit], percent[kept], ".", color=COLOURS[0], markersize=4
    )
    axes.axhline(0, color=COLOURS[1], linewidth=1)
    axes.set(xlabel=f"Position, {unit}", ylabel="Residual, % of the peak")
    axes.grid()


def _draw_detector(levels: Axes, exponents: Axes, curve: DetectorCurve) -> None:
    levels.loglog(curve.voltages, curve.levels, color=COLOURS[1])
    levels.set_title("The detector", loc="left")
    levels.set(ylabel="Level above its zero")
    span = curve.exponents
    exponents.fill_between(
        curve.voltages, span.low, span.high, color=COLOURS[0], alpha=0.3, linewidth=0
    )
    exponents.semilogx(curve.voltages, span.value, color=COLOURS[1])
    exponents.set(ylabel="Exponent, with limits")
    for axes in (levels, exponents):
        axes.set_xlabel("Voltage, over the incident wave's")
        axes.grid()
