"""The refusal of a table that names no load. A column is proposed only on evidence."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from slotcalc.core.checks import InputError
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.touchstone import MOST_CLIPPED
from slotcalc.inputs.tables import headings, load_columns
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.s11_headings import trace_of
from slotcalc.inputs.values.numbers import split_number
from slotcalc.inputs.values.quantities import LEAST_BARE_HERTZ

_ROLES = ", ".join(load_columns.ROLES)
_ROWS_LOOKED_AT = 50
# A normalised resistance is seldom over this, and one in ohms is seldom always under it.
_NORMALISED = 10
# Such a column is about the load's figure, and is not that figure.
_OF_ANOTHER_THING = re.compile(
    r"limit|spec|source|gen|err|uncert|tol|target|worst|low|high|max|min|delta|diff|theor|calc|"
    r"sim|expect|requir|range|nominal|design|"
    r"[δ±]|s\W?(?!1\W?1)\d\W?\d|port\W?[2-9]|out",
    re.IGNORECASE,
)
_DB = "(?:db|дб|分贝|decibel)"
Values = Sequence[float]
# The words in a heading or in a remark that point to a role, and the values that it can have.
_EVIDENCE: dict[str, tuple[str, Callable[[Values], bool]]] = {
    "vswr": (rf"^(?!.*{_DB}).*swr|^\W*S\W*$", lambda values: min(values) >= 1),
    "swr_db": (rf"^(?=.*{_DB}).*swr", lambda values: min(values) >= 0),
    "return_loss_db": (r"return.?loss|\bRL\b.*db", lambda v: min(v) >= 0 or max(v) <= 0),
    "s11_db": (
        r"^\W*s\W?1\W?1\W*$|s\W?1\W?1.*db|unit db",
        lambda v: max(v) <= 0 and min(v) < -MOST_CLIPPED,
    ),
}


def _values(block: Block, at: int) -> Values:
    """None are given unless every cell has a number."""
    with suppress(InputError):
        cells = filter(str.strip, block.texts(at)[:_ROWS_LOOKED_AT])
        numbers = [split_number(cell, "") for cell in cells]
        return [number for number, unit in numbers if unit in ("", "db", ":1")]
    return []


def _by_words(texts: dict[int, str], values: dict[int, Values]) -> list[tuple[str, int]]:
    return [
        (role, at)
        for at, text in texts.items()
        for role, (words, can_be) in _EVIDENCE.items()
        if re.search(words, text, re.IGNORECASE | re.MULTILINE) and can_be(values[at])
    ]


def _proposed(block: Block, titles: Sequence[str]) -> dict[str, int]:
    known = load_columns.meanings(block.header)
    values = {at: own for at in range(len(block.header)) if (own := _values(block, at))}
    hertz = [at for at in values if min(values[at]) >= LEAST_BARE_HERTZ and at not in known]
    free = [
        at for at in values if at not in hertz and (at not in known or known[at].quantity == "s11")
    ]
    plain = [at for at in free if not _OF_ANOTHER_THING.search(block.header[at])]
    found = _by_words({at: block.header[at] for at in plain}, values)
    # A remark such as "Format: SWR" can only be about the one column that has no meaning.
    said = "\n".join(titles)
    if not found and plain == free and len(free) == 1 and not re.search(r"\bS(?!11)\d\d\b", said):
        settings = re.findall(r"(?im)^.*(?:format|unit|trace|parameter|meas\w*)\b.*$", said)
        found = _by_words({free[0]: "\n".join(settings)}, values)
    names = {re.sub("[^a-z]", "", block.header[at].lower()): at for at in values}
    for resistance, reactance in (("r", "x"), ("rl", "xl")):
        if {resistance, reactance} <= names.keys() and max(values[names[resistance]]) > _NORMALISED:
            return {"resistance": names[resistance], "reactance": names[reactance]}
    if len(found) != 1:
        return {}
    return dict(found) | ({"frequency": hertz[0]} if len(hertz) == 1 else {})


def is_not_complex(first: Block | None, known: Mapping[int, Heading]) -> bool:
    """Whether a column that is named only S11 has plain numbers, which may be in any form."""
    places = [at for at, each in known.items() if each.quantity == "s11"]
    return first is not None and any(_values(first, at) for at in places)


def refusal(header: list[str], first: Block | None, titles: Sequence[str]) -> InputError:
    block = first or Block(header, [()] * len(header), [])
    traces = {trace.source for trace in filter(None, map(trace_of, header))}
    words = "no header found that names a load"
    if len(traces) > 1:
        words = "it has S11 for several ports or runs"
    words += f": {headings.listed_with_values(block)}."
    if len(header) == 1:
        return InputError(
            f"{words} Give `quantity`, or name the column rho_l, vswr or return_loss_db"
        )
    if len(traces) <= 1 and (proposed := _proposed(block, titles)):
        columns = {role: headings.handle_of(block, at) for role, at in proposed.items()}
        return InputError(f"{words} Give `columns={columns}`, if that is what they contain")
    advice = f"Use `columns` to say what each column contains. The roles are {_ROLES}"
    if header == ["", ""]:
        advice += ". For one column with decimal commas, give `quantity`"
    return InputError(f"{words} {advice}")
