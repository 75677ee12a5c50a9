"""The columns of a table for `batch`, with the user's own choices laid over their headings."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from slotcalc.core.records import record
from slotcalc.inputs.files.wanted import Wanted, is_column_number
from slotcalc.inputs.tables import headings
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_columns import (
    HEADINGS,
    LAST_RESORTS,
    LOADS,
    READINGS,
    gives_size,
    meanings,
)
from slotcalc.inputs.tables.load_words import has_no_loads, speaks_of_a_load
from slotcalc.inputs.tables.named_loads import may_change_the_loads, ways_of
from slotcalc.inputs.tables.s11_headings import trace_of
from slotcalc.inputs.tables.unit_words import decibels_in

_ADVICE = "name a column rho_l, vswr or return_loss_db, or give `quantity` for a bare column"


@record
class Roles:
    """The user's choices: `columns` by role, and the `quantity` of the load."""

    columns: Mapping[str, str]
    quantity: str | None
    load_is_optional: bool

    def wanted(self) -> Wanted:
        names = [each for each in self.columns.values() if not is_column_number(each)]

        def recognise(cells: list[str]) -> int:
            named = sum(bool(headings.places_named(cells, name)) for name in names)
            found = {each.quantity for each in meanings(cells).values() if not each.unknown_unit}
            conditions = found - set(READINGS) if self.load_is_optional else set()
            return 10 * named + (len(found) if conditions or gives_size(found) else 0)

        def is_heading(cells: list[str]) -> bool:
            kinds = {each.quantity for each in meanings(cells).values()}
            return bool(kinds - {*READINGS, *LAST_RESORTS}) or any(
                re.search(r"(?<![a-z])s[1-4],?[1-4]\b", c, re.I) for c in cells[1:]
            )

        def roles_of(cells: list[str]) -> dict[int, str]:
            found = {at: each.quantity for at, each in meanings(cells).items()}
            for role, column in self.columns.items():
                found |= dict.fromkeys(headings.places_named(cells, column), role)
            return found

        def gives_a_load(cells: list[str]) -> bool:
            found = {each.quantity for each in meanings(cells).values()}
            # A lone width may as well be the guide's.
            return gives_size(found - {"width"})

        def rules_out_loads(cells: list[str]) -> bool:
            """The first column may have names or frequencies. Each other one must be known."""
            others = list(filter(None, cells[1:]))
            if not (others and all(map(has_no_loads, others))):
                return False
            return not (gives_size(set(roles_of(cells).values())) or speaks_of_a_load(cells[0]))

        unnamed = range(1, 2) if self.quantity else range(0)
        if len(names) < len(self.columns) and not names:
            unnamed = range(max(map(int, self.columns.values())), 1001)
        return Wanted(
            recognise, roles_of, is_heading, unnamed, _ADVICE, tuple(self.columns.values()),
            cells_may_be_empty=self.load_is_optional, rules_out_loads=rules_out_loads,
            meanings_of=ways_of, may_change_the_loads=may_change_the_loads,
            speaks_of_a_load=speaks_of_a_load, gives_a_load=gives_a_load,
        )  # fmt: skip

    def of(self, header: Sequence[str], typed: bool = False) -> dict[int, Heading]:
        """By the column's place. A JSON record may lack a key that others have."""
        found = meanings(header)
        if self.quantity and len(header) == 1 and not found and not typed:
            return {0: Heading(self.quantity)}
        assigned = {}
        for role, column in self.columns.items():
            if not typed or headings.places_named(header, column):
                at = headings.place_of(header, column)
                assigned[at] = _as_role(header[at], role)
        chose_size = gives_size(set(self.columns)) or "s11_real" in self.columns

        def stands(heading: Heading) -> bool:
            if heading.quantity in LOADS:
                return not chose_size and self.quantity in (None, LOADS[heading.quantity])
            return heading.quantity not in self.columns

        return {at: each for at, each in found.items() if stands(each)} | assigned


def _as_role(text: str, role: str) -> Heading:
    if role in ("max", "min") and (unit := decibels_in(text)):
        return Heading(role, unit)
    trace = trace_of(text)
    is_trace = trace is not None and trace.quantity == role
    return (
        Heading(role) if is_trace else Heading(role, *headings.unit_of(text, HEADINGS.units[role]))
    )
