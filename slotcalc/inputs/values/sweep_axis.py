"""What a sweep varies, and the values that it takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.instrument import FIGURES
from slotcalc.inputs.values import quantities
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely, suggestion

MAX_POINTS = 10_000

PARSERS: dict[str, Callable[[str], float]] = {
    "rho_l": quantities.parse_reflection,
    "vswr_l": quantities.parse_vswr,
    "rho_g": quantities.parse_partial_reflection,
    "vswr_g": quantities.parse_vswr,
    **{figure: quantities.FIGURE_SIZES[figure] for figure in FIGURES},
    "frequency": quantities.parse_frequency,
}
NAMES = [key.replace("_", "-") for key in PARSERS]
_SPANS = {"rho_l": (0.0, 1.0), "vswr_l": (1.0, 10.0), "rho_g": (0.0, 0.5), "vswr_g": (1.0, 3.0)}


def parse_over(text: str) -> str:
    known = {loosely(key): key for key in PARSERS} | {"load": "rho_l", "source": "rho_g"}
    if loosely(text) not in known:
        raise InputError(f"cannot sweep {quoted(text)}. {suggestion(text, NAMES)}")
    return known[loosely(text)]


def _default_span(over: str, on_sheets: Sequence[float]) -> tuple[float | None, float | None]:
    if over in _SPANS:
        return _SPANS[over]
    if over == "frequency":
        return (min(on_sheets) / 10, min(on_sheets)) if on_sheets else (None, None)
    return 0.0, min(2 * max(on_sheets, default=0), 0.999) or None


def _end(over: str, argument: str, given: float | str | None, default: float | None) -> float:
    if given is not None:
        with error_context(argument):
            return PARSERS[over](str(given))
    if default is None:
        raise InputError(f"this sweep needs {argument}")
    return default


def sweep_values(
    over: str,
    start: float | str | None,
    end: float | str | None,
    points: int,
    log: bool,
    on_sheets: Sequence[float],
) -> list[float]:
    """`on_sheets` has each sheet's own value of a swept figure, or the end of its last band."""
    if not isinstance(points, int) or not 2 <= points <= MAX_POINTS:
        raise InputError(f"`points` must be from 2 to {MAX_POINTS:,}")
    usual_first, usual_last = _default_span(over, on_sheets)
    first, last = _end(over, "`first`", start, usual_first), _end(over, "`last`", end, usual_last)
    if log and start is None:
        first = first or last / 1000
    if log and min(first, last) <= 0:
        raise InputError("`log` cannot reach 0; give `first` and `last` above it")
    if first == last:
        raise InputError("`first` and `last` are the same; give two different values")
    steps = [at / (points - 1) for at in range(1, points - 1)]
    inner = (first ** (1 - s) * last**s if log else first + (last - first) * s for s in steps)
    # Rounding keeps 0.15 from being written 0.15000000000000002.
    return [first, *(float(f"{value:.14g}") for value in inner), last]
