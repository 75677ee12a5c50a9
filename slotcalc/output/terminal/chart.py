"""Curves drawn in the terminal, by plotille."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import plotille
from rich.text import Text

from slotcalc.core import rounding
from slotcalc.output.terminal.screen import Screen

_HEIGHT, _WIDEST = 12, 72
_COLOURS = ("blue", "red", "green", "magenta", "yellow", "cyan")


def show_chart(
    screen: Screen,
    values: Sequence[float],
    curves: Sequence[tuple[str, Sequence[float]]],
    label: str,
    log: bool,
) -> None:
    """Each curve carries its mark, so that it can be told without colour."""
    top = rounding.significant(max(max(errors) for _, errors in curves), 2, rounding.UP)
    ticks = {0: top, _HEIGHT // 2: rounding.significant(float(top) / 2, 3), _HEIGHT - 1: "0"}
    margin = max(map(len, ticks.values()))
    width = max(min(screen.console.width, _WIDEST) - margin - 2, 20)
    along = [math.log(value) for value in values] if log else values
    start, span = min(along), max(along) - min(along) or 1
    # A cell has 2 by 4 dots, and the canvas has none on its far edges.
    right, height = 1 - 1 / (2 * width), (1 - 1 / (4 * _HEIGHT)) / (float(top) or 1)
    xs = [right * (each - start) / span for each in along]
    canvas = plotille.Canvas(width, _HEIGHT)
    marks = []
    for number, (mark, errors) in enumerate(curves):
        points = list(zip(xs, (height * error for error in errors), strict=True))
        colour = _COLOURS[number % len(_COLOURS)]
        for here, there in pairwise(points):
            canvas.line(*here, *there, color=colour)
        place = round((len(points) - 1) * (1 - number / (2 * len(curves))))
        marks.append((points[place], colour, mark or None))
    for point, colour, marker in marks:
        canvas.point(*point, color=colour, marker=marker)
    plain = screen.console.options.ascii_only
    for row, drawn in enumerate(canvas.plot(linesep="\n").split("\n")):
        drawn = drawn.replace("\u2800", " ")
        drawn = re.sub("[\u2801-\u28ff]", ".", drawn) if plain else drawn
        edge = "|" if plain else "┤" if row in ticks else "│"
        line = Text.from_ansi(f"{ticks.get(row, ''):>{margin}} {edge}{drawn}")
        screen.console.print(line, soft_wrap=True)
    first, last = (rounding.significant(end, 4) for end in (min(values), max(values)))
    middle = screen.text(label + ", log scale" * log).plain.center(width - len(first) - len(last))
    for words in ("+" + "-" * width if plain else "└" + "─" * width, f" {first}{middle}{last}"):
        screen.console.print(screen.text(" " * (margin + 1) + words), soft_wrap=True)
