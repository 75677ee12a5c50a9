"""What each column of a table for `batch` contains."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from slotcalc.core.checks import InputError
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.layout import Wanted
from slotcalc.inputs.tables import headings
from slotcalc.inputs.tables.headings import Heading, Headings, key_of
from slotcalc.inputs.values.numbers import split_number
from slotcalc.inputs.values.units import frequency_unit, length_unit, level_unit

# Each way to give a load, and the `quantity` that picks it.
LOADS = {
    "rho_l": "rho_l", "rho_squared": "rho_l", "s11_size": "rho_l", "s11_real": "rho_l",
    "s11_imag": "rho_l", "vswr": "vswr", "return_loss_db": "return_loss_db",
    "s11_db": "return_loss_db",
}  # fmt: skip
# Beside one of these, the other ways pass through.
_USUAL_LOADS = {"rho_l", "vswr", "return_loss_db", "s11_db"}
READINGS = ("max", "min", "swr_db", "width", "load_minimum", "short_minimum", "wavelength")
_PURE_NUMBER = ("1", "u", "ratio", "lin", "linear", "mag", "magnitude", "abs")
_ADVICE = "name a column rho_l, vswr or return_loss_db, or give `quantity` for a bare column"


def _no_unit(written: str) -> str | None:
    return "" if key_of(written) in _PURE_NUMBER else None


def _decibels(written: str) -> str | None:
    return "db" if level_unit(written) == "db" else None


def _size_unit(written: str) -> str | None:
    return "%" if key_of(written) == "percent" else _decibels(written) or _no_unit(written)


def _extreme(which: str) -> str:
    return f"{which} {which}imum " + " ".join(f"{letter}{which}" for letter in [*"ivupae", "level"])


_HEADINGS = Headings(
    [
        ("rho_l", "rho_l rho ρ_l ρ gamma γ γ_l reflection reflection_coefficient", _size_unit),
        ("rho_squared", "γ2 ρ2 gamma2 rho2 rho_squared", _size_unit),
        ("vswr", "vswr swr vswr_l load_vswr ксв ксвн", _no_unit),
        ("return_loss_db", "return_loss rl", _decibels),
        ("s11_db", "s11_db", _decibels),
        ("s11_size", "s11_size", _no_unit),
        ("s11_real", "s11_real re_γ re_gamma γ_re gamma_re gamma_real", _no_unit),
        ("s11_imag", "s11_imag im_γ im_gamma γ_im gamma_im gamma_imag", _no_unit),
        ("rho_g", "rho_g ρ_g source_rho", _size_unit),
        ("vswr_g", "vswr_g source_vswr", _no_unit),
        ("frequency", "frequency freq f stimulus frequenz частота", frequency_unit),
        ("instrument", "instrument", _no_unit),
        ("max", _extreme("max"), level_unit),
        ("min", _extreme("min"), level_unit),
        ("swr_db", "swr_db vswr_db", _decibels),
        ("width", "width", length_unit),
        ("load_minimum", "load_minimum load_min zmin xmin dmin lmin", length_unit),
        ("short_minimum", "short_minimum short_min", length_unit),
        ("wavelength", "wavelength guide_wavelength lambda_g λ_g", length_unit),
    ]
)
ROLES = tuple(_HEADINGS.units)
# An analyser's words for the form of S11, in order of precedence.
_S11_FORMS = {
    "vswr": "v?swr", "s11_real": "re(al)?", "s11_imag": "im(ag|aginary)?",
    "s11_db": "(log)?(mag(nitude)?)?db|db(mag(nitude)?)?|logmag(nitude)?|mlog(db)?",
    "return_loss_db": "returnloss(db)?", "s11_size": "(lin(ear)?)?mag(nitude)?|lin(ear)?|mlin|abs",
}  # fmt: skip


def _of_s11(text: str) -> Heading | None:
    """Whatever the order of the words: `S11 Log Mag(dB)`, `re:Trc1_S11`, `|S11|`."""
    rest = re.sub(r"(trace|trc?|ch)[0-9]+", "", key_of(text))
    if rest.count("s11") != 1:
        return None
    rest = rest.replace("s11", "").removesuffix("u").replace("indb", "db")
    if not rest and text.count("|") == 2:
        return Heading("s11_size")
    return next((Heading(q) for q, form in _S11_FORMS.items() if re.fullmatch(form, rest)), None)


def _means_something_else(text: str, heading: Heading, header: Sequence[str]) -> bool:
    name = key_of(headings.name_and_unit(text)[0])
    if heading.quantity == "rho_squared":
        # Γ2 is more likely a second load than a square.
        return not re.search(r"²|\^|\*\*|sq", text)
    if heading.quantity == "frequency":
        return not heading.unit and name not in ("frequency", "freq")
    if name == "rl" and not heading.unit:
        # R with a subscript L, or beside an X, is a resistance.
        has_reactance = any(re.match("xl(ohms?|ω)?$", key_of(each[:50])) for each in header)
        return has_reactance or bool(re.match(r"\W*r[\s_{]+l|\W*rₗ", text, re.IGNORECASE))
    return False


def _meanings(header: Sequence[str]) -> dict[int, Heading]:
    found = {}
    for at, text in enumerate(header):
        heading = _of_s11(text[:200]) or _HEADINGS.meaning(text)
        if heading and heading.quantity == "vswr" and _decibels(heading.unknown_unit):
            heading = Heading("swr_db")
        if heading and not _means_something_else(text, heading, header):
            found[at] = heading
    if any(each.quantity in _USUAL_LOADS and not each.unknown_unit for each in found.values()):
        rarer = LOADS.keys() - _USUAL_LOADS
        return {at: each for at, each in found.items() if each.quantity not in rarer}
    return found


@dataclass(frozen=True)
class Roles:
    """The user's choices: `columns` by role, and the `quantity` of the load."""

    columns: Mapping[str, str]
    quantity: str | None
    load_is_optional: bool

    def wanted(self) -> Wanted:
        names = [each for each in self.columns.values() if not headings.is_number(each)]

        def recognise(cells: list[str]) -> int:
            named = sum(bool(headings.places_named(cells, name)) for name in names)
            found = {each.quantity for each in _meanings(cells).values() if not each.unknown_unit}
            conditions = found - set(READINGS) if self.load_is_optional else set()
            return 10 * named + (len(found) if conditions or gives_size(found) else 0)

        def is_heading(cells: list[str]) -> bool:
            kinds = {each.quantity for each in _meanings(cells).values()} - set(READINGS)
            return bool(kinds) or any(
                re.search(r"(?<![a-z])s[1-4]{2}\b", c, re.I) for c in cells[1:]
            )

        unnamed = range(1, 2) if self.quantity else range(0)
        if len(names) < len(self.columns) and not names:
            unnamed = range(max(map(int, self.columns.values())), 1001)
        return Wanted(recognise, is_heading, unnamed, _ADVICE)

    def of(self, header: Sequence[str], typed: bool = False) -> dict[int, Heading]:
        """By the column's place. A JSON record may lack a key that others have."""
        found = _meanings(header)
        if self.quantity and len(header) == 1 and not found and not typed:
            return {0: Heading(self.quantity)}
        assigned = {}
        for role, column in self.columns.items():
            if not typed or headings.places_named(header, column):
                at = headings.place_of(header, column)
                assigned[at] = Heading(role, *headings.unit_of(header[at], _HEADINGS.units[role]))
        chose_size = gives_size(set(self.columns)) or "s11_real" in self.columns

        def stands(heading: Heading) -> bool:
            if heading.quantity in LOADS:
                return not chose_size and self.quantity in (None, LOADS[heading.quantity])
            return heading.quantity not in self.columns

        return {at: each for at, each in found.items() if stands(each)} | assigned


def gives_load(quantities: set[str]) -> bool:
    halves = {"s11_real", "s11_imag"}
    return bool(quantities & LOADS.keys() - halves) or halves <= quantities


def gives_size(quantities: set[str]) -> bool:
    return (
        gives_load(quantities)
        or {"max", "min"} <= quantities
        or bool(quantities & {"swr_db", "width"})
    )


def refusal(header: Sequence[str], first: Block | None) -> InputError:
    """For a table that names no load: its columns, and the options that may read it."""
    guesses: dict[str, str] = {}
    known = _meanings(header)
    for at in range(len(header)) if first else ():
        with suppress(InputError):
            values = [split_number(cell, "")[0] for cell in first.texts(at)[:50]] if first else []
            role = "vswr" if min(values) >= 1 else "s11_db" if max(values) <= 0 else "rho_l"
            role = "frequency" if min(values) >= 1e6 else role
            if at not in known and (role == "frequency" or not _is_ohms(header[at])):
                for other in LOADS if role in LOADS else ():
                    guesses.pop(other, None)
                guesses[role] = headings.handle_of(header, at)
    advice = _ADVICE
    if guesses.keys() & LOADS.keys() and len(header) > 1:
        advice = f"say which is what, as in `columns={guesses}`, if that is what they contain"
        if list(header) == ["", ""]:
            advice += "; for one column with decimal commas, give `quantity`"
    return InputError(f"no header found that names a load: {headings.listed(header)}; {advice}")


def _is_ohms(text: str) -> bool:
    return bool(re.fullmatch("[rxz]l?|.*(ohms?|ω)", key_of(text)))
