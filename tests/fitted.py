"""Comparing fitted numbers, whose last digits differ from one processor to the next.

`pytest --disturb SEED` shows that no test depends on those digits. It changes each level of the
example scans and of the simulated ones by about a part in a million.
"""

import os
import re
from decimal import Decimal
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).parents[1] / "examples"
# A fit stops once χ² gains under 0.02. That leaves a number free by a seventh of a standard
# deviation, which is a twentieth of the way to its limits.
SMALL_PART = 0.05
SEED_VARIABLE = "SLOTCALC_TESTS_DISTURB"

_NUMBER = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?)")


def disturbed(levels):
    if SEED_VARIABLE not in os.environ:
        return levels
    rng = np.random.default_rng(int(os.environ[SEED_VARIABLE]))
    return levels * rng.normal(1, 1e-6, np.shape(levels))


def copy_examples(folder):
    Path(folder).mkdir(exist_ok=True)
    for path in EXAMPLES.glob("*.csv"):
        lines = path.read_text().splitlines()
        positions, levels = np.loadtxt(lines[2:], delimiter=",").T
        rows = map("{:g},{!r}".format, positions, disturbed(levels).tolist())
        Path(folder, path.name).write_text("\n".join([*lines[:2], *rows, ""]))


def slack(span):
    """How far a fitted number may move, for a range as JSON gives it."""
    sides = [abs(end - span["value"]) for end in span.values() if isinstance(end, float)]
    return SMALL_PART * max(sides)


def _last_place(number):
    return 10.0 ** Decimal(number).as_tuple().exponent


def _slacks(screen):
    """For each number that a screen prints with limits, or in a budget, how far it may move."""
    slacks, of_rho = {}, 0.0
    for line in screen.splitlines():
        numbers = _NUMBER.findall(line)
        values = list(map(float, numbers))
        if len(values) == 3 and values[1] <= values[0] <= values[2]:
            allowed = SMALL_PART * (values[2] - values[1]) / 2
            slacks |= {number.lstrip("-"): allowed for number in numbers}
            of_rho = allowed if line.startswith("|ρ|") else of_rho
        elif re.search(r"[0-9] +[0-9]+ %", line):
            slacks |= {numbers[0]: of_rho, numbers[1]: 100 * SMALL_PART}
    return slacks


def shows_the_same_fit(shown, printed):
    """Whether two screens differ only as two runs of one fit may. `...` stands for any text."""

    def squeezed(screen):
        # One more decimal place widens a table, and its rule.
        return re.sub("─+", "─", re.sub(" +", " ", screen))

    pattern, expected = "", []
    for part in re.split(r"(\.\.\.)", squeezed(shown).replace("...\n", "...")):
        pieces = _NUMBER.split(part)
        expected += pieces[1::2]
        words = _NUMBER.pattern.join(map(re.escape, pieces[::2]))
        pattern += ".*?" if part == "..." else words
    found, slacks = re.fullmatch(pattern, squeezed(printed), re.DOTALL), _slacks(printed)
    return bool(found) and all(
        abs(float(new) - float(old))
        <= slacks.get(new.lstrip("-"), 0) + 1.001 * max(_last_place(new), _last_place(old))
        for old, new in zip(expected, found.groups(), strict=True)
    )
