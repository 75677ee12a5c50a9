"""Units for the columns of a batch that have none, from a heading above them or from a remark."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.observations import LevelKind
from slotcalc.inputs.files.head import Context
from slotcalc.inputs.tables import unit_words
from slotcalc.inputs.tables.headings import Heading, unit_of
from slotcalc.inputs.values.levels import kind_of_unit
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.units import frequency_unit, length_unit, level_unit

_LEVELS = ("max", "min")
_LENGTHS = ("width", "load_minimum", "short_minimum", "wavelength")


def _from_above(quantity: str, text: str) -> str:
    if quantity in _LEVELS:
        unit = unit_words.decibels_in(text) or unit_of(text, level_unit)[0]
        return unit if unit_words.heads_levels(text) else ""
    if quantity in _LENGTHS:
        return unit_of(text, length_unit)[0]
    if quantity == "vswr":
        return unit_words.decibels_in(text) if unit_words.says_swr(text) else ""
    return unit_of(text, frequency_unit)[0] if quantity == "frequency" else ""


def with_units_around(
    known: Mapping[int, Heading],
    header: Sequence[str],
    context: Context,
    levels_are_given: bool,
    tell: Tell,
) -> tuple[dict[int, Heading], LevelKind | None]:
    """And the other way to read the levels, if only a remark speaks of their unit."""
    found = dict(known)
    for at, (quantity, own, _) in known.items() if context.above else ():
        family = next((each for each in (_LEVELS, _LENGTHS) if quantity in each), ())
        alike = {place for place, each in known.items() if each.quantity in family}
        above = unit_words.heading_above(context.above, at, alike)
        if above and not own and (unit := _from_above(quantity, above)):
            found[at] = Heading("swr_db") if quantity == "vswr" else Heading(quantity, unit)
            tell(f"The unit of {quoted(header[at].strip())} was taken from {quoted(above)}.")
    levels = [at for at, each in found.items() if each.quantity in _LEVELS]
    if not levels or levels_are_given or any(found[at].unit for at in levels):
        return found, None
    remarked = unit_words.remarked_level_unit(context.remarks(), "")
    if remarked is None or kind_of_unit(remarked.unit) == "linear":
        return found, None
    remark = quoted(remarked.remark)
    if not remarked.is_sure:
        words = f"The levels were taken as linear, though the remark {remark} speaks of dB"
        tell(WarningNote(f"{words}; if they are in dB, give `levels='db'`."))
        return found, "db"
    words = f"The levels were read as in dB, because of the remark {remark}"
    tell(WarningNote(f"{words}; if they are not, give `levels='linear'`."))
    return found | {at: Heading(found[at].quantity, remarked.unit) for at in levels}, "linear"


def may_be_logarithmic(known: Mapping[int, Heading], context: Context, tell: Tell) -> bool:
    """Whether levels that were taken as linear may be the volts of a logarithmic detector."""
    units = [each.unit for each in known.values() if each.quantity in _LEVELS]
    if "linear" not in map(kind_of_unit, units):
        return False
    texts = [*context.above, *(each.text for each in context.remarks())]
    return unit_words.speaks_of_a_log_detector(texts, tell)
