"""One known scan, laid out at random as people lay out worksheets.

The scan is |1 + Γ exp(−2jβx)|², with |Γ| = 0.5, a guide wavelength of 40 mm and a minimum at 7 mm.
"""

import math
import random
import re
from typing import NamedTuple

from workbooks import TEXTS, WORKBOOKS, saved

import slotcalc

VSWR, WAVELENGTH, FIRST_MINIMUM = 3.0, 0.040, 0.007
POSITIONS = [2.0 * n for n in range(31)]
# Each way to record a power, and headings for it: a name, and a unit or None.
LEVELS = {
    "linear": (lambda p: 20 * p, ["Level mV", "Spannung mV", "Ток мкА", "level", "Ausschlag"]),
    "negative": (lambda p: -20 * p, ["U mV", "detector", "Tension"]),
    "db": (
        lambda p: 10 * math.log10(p) - 35,
        ["Potencia dBm", "Уровень дБ", "Pegel dB", "level", "Lectura"],
    ),
    "db-down": (lambda p: 4 - 10 * math.log10(p), ["Attenuation dB", "Dämpfung dB", "衰减 dB"]),
    "swr": (lambda p: 1.5 / math.sqrt(p), ["SWR", "КСВ"]),
}
# Without a unit, positions are in millimetres.
PLACES = ["Position mm", "Weg cm", "Координата см", "Distancia cm", "x", "Stelle", "位置 mm"]
TITLES = ["Slotted line, bench 2", "Versuch 4", "Source at 10 dBm, with a 20 dB pad"]
SETTINGS = [["Group", 4], ["Frequency (GHz)", 9.4], ["Date", "2024-05-02"], ["Gain (dB)", 40]]
SIDE_NOTES = [
    [["Max", 45.0], ["Min", 5.0], ["VSWR", 3.0]], [[3.0]], [["probe 1.5 mm deep"]],
    [["Max (mV)", "Min (mV)"], [45.0, 5.0]], [["Minima"], [7.0], [27.0], [47.0]],
]  # fmt: skip
FOOTERS = [[["Measured on bench 2"]], [["Max", 45.0], ["Min", 5.0]], [["Mean", 25.0]]]


class Untidy(NamedTuple):
    """`cause` is in the message for a sheet that cannot be read as it is."""

    file: str
    cause: str | None
    traits: list[str]


def power(mm, rho=0.5):
    return 1 + rho**2 - 2 * rho * math.cos(4 * math.pi * (mm / 1000 - FIRST_MINIMUM) / WAVELENGTH)


def _table(draw, has, rho):
    """The rows of one table, and the merges in it."""
    record, names = LEVELS[draw.choice(list(LEVELS))]
    place, level = ([*draw.choice(each).split(), None][:2] for each in (PLACES, names))
    per_mm = 0.1 if place[1] in ("cm", "см") else 1
    rows = [[round(x * per_mm, 3), round(record(power(x, rho)), 4)] for x in POSITIONS]
    if has("an error cell"):
        rows[draw.randrange(2, 29)][1] = "#N/A"
    if has("prefilled positions"):
        last = draw.choice([None, "#DIV/0!"])
        rows += [[round((62 + 2 * n) * per_mm, 3), last] for n in range(draw.randint(1, 40))]
    form = draw.choice(["{} ({})", "{} [{}]", "{}/{}", "{}_{}", "{}, {}", "{} in {}"])
    head, merges = [[form.format(*each) if each[1] else each[0] for each in (place, level)]], []
    if place[1] and level[1] and has("a row of units"):
        head = [[place[0], level[0]], [place[1], level[1]]]
    elif level[1] and has("a heading above"):
        head, merges = [head[0], [None, "load"]], [(0, 0, 1, 0)]
    if not merges and has("the level first"):
        head, rows = ([row[::-1] for row in part] for part in (head, rows))
    if has("remarks"):
        head[0].append("Remark")
        rows[5].append("knocked")
    if has("row numbers"):
        head = [
            [None if at else draw.choice(["Nr.", "#", "N"]), *row] for at, row in enumerate(head)
        ]
        rows = [[n, *row] for n, row in enumerate(rows, 1)]
        merges = [(top, left + 1, bottom, right + 1) for top, left, bottom, right in merges]
    return [*head, *rows], merges


def _put(cells, block, top, left):
    for r, row in enumerate(block):
        cells |= {(top + r, left + c): cell for c, cell in enumerate(row) if cell is not None}


def untidy_sheet(seed, name="sheet"):
    draw, traits = random.Random(seed), []
    chances = {"an error cell": 0.06, "two tables": 0.1, "by rows": 0.15}

    def has(trait):
        traits.extend([trait] * (draw.random() < chances.get(trait, 0.3)))
        return trait in traits

    kind, start = draw.choice([*WORKBOOKS, *TEXTS]), draw.getstate()
    table, merges = _table(draw, has, 0.5)
    cause = "cannot read '#N/A'" if "an error cell" in traits else None
    if not merges and "a row of units" not in traits and has("by rows"):
        width = max(map(len, table))
        table = [[*row, *[None] * (width - len(row))] for row in table]
        table = [list(column) for column in zip(*table, strict=True)]
    above = [[draw.choice(TITLES)]] * has("a title")
    above += draw.sample(SETTINGS, 2) if has("settings above") else []
    top = draw.randint(0, 2) + len(above) + draw.randint(0, 1)
    left, width, cells = draw.choice([0, 0, 1, 4]), max(map(len, table)), {}
    _put(cells, above, top - len(above) - (top > len(above)), draw.choice([0, left]))
    _put(cells, table, top, left)
    if "by rows" not in traits and not cause and has("two tables"):
        # The same draws again give the same layout, for another load.
        twin = random.Random()
        twin.setstate(start)
        other = _table(twin, lambda trait: twin.random() < 1 and trait in traits, 0.2)[0]
        shift = width + draw.randint(0, 2)
        _put(cells, other, top, left + shift)
        merges += [(t, c + shift, b, r + shift) for t, c, b, r in merges]
        cause = "two tables side by side"
    elif "by rows" not in traits and has("notes on the right"):
        _put(
            cells,
            draw.choice(SIDE_NOTES),
            top + draw.randint(0, 3),
            left + width + draw.randint(0, 2),
        )
    if left == 4 and "by rows" not in traits and has("notes on the left"):
        _put(cells, draw.choice(SIDE_NOTES), top + draw.randint(0, 3), draw.randint(0, 1))
    if has("a footer"):
        _put(cells, draw.choice(FOOTERS), top + len(table) + draw.randint(0, 1), left)
    size = [max(each) + 1 for each in zip(*cells, strict=True)]
    rows = [[cells.get((r, c)) for c in range(size[1])] for r in range(size[0])]
    merges = [(t + top, c + left, b + top, r + left) for t, c, b, r in merges]
    cover = [["Laboratory 3"], *SETTINGS] if has("a cover") else None
    return Untidy(saved(kind, rows, merges, cover, name), cause, [kind, *traits])


def fault_in_reading(sheet):
    """None if it gives the clean answer, or names its cause. A range that it offers is followed."""
    try:
        result = slotcalc.measure(scan=sheet.file, law=2)
        if sheet.cause:
            return f"it was read, though it has {sheet.cause}"
    except slotcalc.InputError as problem:
        if not sheet.cause or sheet.cause not in str(problem):
            return str(problem)
        if not (offered := re.search("`range='(.*?)'`", str(problem))):
            return None
        result = slotcalc.measure(scan=sheet.file, law=2, range=offered[1])
    found = result.vswr.value, result.guide_wavelength_m, (result.load_minima_m or [0])[0]
    truths = VSWR, WAVELENGTH, FIRST_MINIMUM
    is_clean = all(math.isclose(*pair, rel_tol=1e-3) for pair in zip(found, truths, strict=True))
    return None if is_clean else f"it gave {found}, with {result.notes}"
