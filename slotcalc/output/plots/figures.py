"""What every plot shares: the optional library, the look and the file formats."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from slotcalc.core.checks import InputError
from slotcalc.extras import require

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
    require("matplotlib", "a plot")
    return path


def _fonts_for(characters: set[str]) -> tuple[list[str], set[str]]:
    """Installed fonts that have these characters, and the characters that none has."""
    from matplotlib import font_manager, ft2font

    families: list[str] = []
    # matplotlib's own list is a cache, which misses fonts that were installed later.
    for path in sorted(
        font_manager.findSystemFonts(), key=lambda p: ("regular" not in p.lower(), p)
    ):
        if not characters:
            break
        with suppress(OSError, RuntimeError, ValueError):
            font = ft2font.FT2Font(path)
            if found := {each for each in characters if font.get_char_index(ord(each))}:
                font_manager.fontManager.addfont(path)
                families.append(font.family_name)
                characters = characters - found
    return families, characters


def _find_glyphs(figure: Figure, note: Callable[[str], None]) -> None:
    """Give text in other scripts a font that can draw it."""
    from matplotlib import font_manager
    from matplotlib.text import Text

    usual = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    texts = figure.findobj(Text)
    used = {character for text in texts for character in text.get_text().replace("\n", "")}
    if absent := {each for each in used if not usual.get_char_index(ord(each))}:
        families, absent = _fonts_for(absent)
        for text in texts:
            text.set_fontfamily(["DejaVu Sans", *families])
    if absent:
        note(f"No installed font has {''.join(sorted(absent))[:20]}, so the plot shows boxes.")


def render(draw: Callable[[Figure], None], path: Path, note: Callable[[str], None]) -> bytes:
    """The bytes of a figure, in the format that the path's ending names."""
    from matplotlib import style
    from matplotlib.figure import Figure

    image = io.BytesIO()
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(layout="constrained")
        draw(figure)
        _find_glyphs(figure, note)
        figure.savefig(image, format=path.suffix.lower()[1:], dpi=150, bbox_inches="tight")
    return image.getvalue()
