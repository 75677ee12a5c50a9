"""What every plot shares: the optional library, the look and the file formats."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from slotcalc.core.checks import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = (".png", ".svg", ".pdf")
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_STYLE = {
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.formatter.useoffset": False,
    "grid.color": "0.9",
    "svg.hashsalt": "slotcalc",
}


def plot_path(text: str) -> Path:
    """Checked before any work is done."""
    path = Path(text)
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"the file's name must end in {', '.join(FORMATS)}")
    if find_spec("matplotlib") is None:
        raise InputError("a plot needs matplotlib, the extra 'plot'; run: pip install matplotlib")
    return path


def render(draw: Callable[[Figure], None], path: Path) -> bytes:
    """The bytes of a figure, in the format that the path's ending names."""
    from matplotlib import style
    from matplotlib.figure import Figure

    image = io.BytesIO()
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(image, format=path.suffix.lower()[1:], dpi=150, bbox_inches="tight")
    return image.getvalue()
