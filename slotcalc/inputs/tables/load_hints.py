"""What to say of columns that may give a load, but are not known to.

A column is proposed only on evidence, and only if no other could take its place.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from slotcalc.core.checks import InputError
from slotcalc.core.notes import WarningNote
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables import headings, load_columns
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_words import (
    SIGNS,
    Values,
    may_be_measured,
    speaks_of_a_load,
    values_in,
)
from slotcalc.inputs.tables.s11_headings import trace_of
from slotcalc.inputs.tables.scan_columns import counts_rows
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.quantities import LEAST_BARE_HERTZ

_ROLES = ", ".join(load_columns.ROLES)
# A normalised resistance is seldom over this, and one in ohms is seldom always under it.
_NORMALISED = 10
# Such a column may be the load's own figure, but that is too doubtful to propose.
_QUALIFIED = r"(?i)worst|low|high|max|min|calc|range|design|out|typ"
# The results of an earlier batch, which follow from the column that is read.
_OF_RESULTS = r"(input_)*(rho|vswr|return_loss)(_[a-z]+)*_(low|high)(_db)?"


def _by_words(texts: dict[int, str], values: dict[int, Values]) -> list[tuple[str, int]]:
    return [
        (role, at)
        for at, text in texts.items()
        for role, (words, can_be) in SIGNS.items()
        if re.search(words, text, re.IGNORECASE | re.MULTILINE) and can_be(values[at])
    ]


def _proposed(block: Block, titles: Sequence[str]) -> dict[str, int]:
    known = load_columns.meanings(block.header)
    values = {at: own for at in range(len(block.header)) if (own := values_in(block, at))}
    hertz = [at for at in values if min(values[at]) >= LEAST_BARE_HERTZ and at not in known]
    free = [
        at for at in values if at not in hertz and (at not in known or known[at].quantity == "s11")
    ]
    measured = [at for at in free if may_be_measured(block.header[at])]
    plain = [at for at in measured if not re.search(_QUALIFIED, block.header[at])]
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
    role, place = found[0]
    rivals = (at for at in measured if at != place and not counts_rows(block, at))
    if any(SIGNS[role].can_be(values[at]) or speaks_of_a_load(block.header[at]) for at in rivals):
        return {}
    return dict(found) | ({"frequency": hertz[0]} if len(hertz) == 1 else {})


def is_not_complex(first: Block | None, known: Mapping[int, Heading]) -> bool:
    """Whether a column that is named only S11 has plain numbers, which may be in any form."""
    places = [at for at, each in known.items() if each.quantity == "s11"]
    return first is not None and any(values_in(first, at) for at in places)


def other_loads(first: Block, known: Mapping[int, Heading]) -> list[WarningNote]:
    """A warning of a column that may give a second load, beside the one that is read."""
    read = [at for at, each in known.items() if each.quantity in load_columns.LOADS]
    others = [
        name
        for at, name in enumerate(map(str.strip, first.header))
        if at not in known
        and speaks_of_a_load(name)
        and not (re.fullmatch(_OF_RESULTS, name) or load_columns.meanings([name]))
        and values_in(first, at)
    ]
    if not (read and others):
        return []
    words = f"The loads were read from {quoted(first.header[read[0]].strip())}"
    words += f", but {quoted(others[0])} may give other loads. Choose with `columns`."
    return [WarningNote(words)]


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
