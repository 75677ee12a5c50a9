"""A load as it is typed: a reflection with its angle, an impedance or an admittance."""

from __future__ import annotations

import cmath
import math
import re
import unicodedata
from typing import Literal, NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.inputs.values.complex_numbers import parse_complex
from slotcalc.inputs.values.numbers import MAX_LENGTH, parse_number, quoted, refuse_thousands
from slotcalc.inputs.values.quantities import parse_reflection

Quantity = Literal["rho", "z", "y", "ohms"]
FORMS = "0.6@-125, z=0.31-0.47j or 60-80johm"

_NAMES: dict[str, Quantity] = {
    "z": "z", "y": "y", "rho": "rho", "ρ": "rho", "gamma": "rho", "γ": "rho", "s11": "rho",
}  # fmt: skip
_PARTS = re.compile(rf"(?:({'|'.join(_NAMES)})=)?(.*?)(ohms?|ω)?", re.DOTALL)
_POLAR = re.compile(r"([^@∠]+)[@∠]([^@∠]+?)(?:°|deg)?")


class TypedLoad(NamedTuple):
    """`z` and `y` are normalised."""

    quantity: Quantity
    number: complex


def parse_load(text: str) -> TypedLoad | None:
    """None for text that is no typed load, and may be a file's name.

    >>> parse_load("60 - j80 Ω")
    TypedLoad(quantity='ohms', number=(60-80j))
    """
    tight = "".join(unicodedata.normalize("NFKC", text[: MAX_LENGTH + 1]).lower().split())
    name, number, ohms = parts.groups() if (parts := _PARTS.fullmatch(tight)) else ("", "", "")
    if ohms and name not in (None, "z"):
        raise InputError(f"{quoted(text)} is not an impedance, so leave out the ohms")
    quantity = "ohms" if ohms else _NAMES.get(name or "")
    if quantity in (None, "rho") and (polar := _POLAR.fullmatch(number)):
        if not (name or polar[1].lstrip("+-.")[:1].isdigit()):
            return None
        angle = parse_number(polar[2], "an angle in degrees")
        return TypedLoad("rho", cmath.rect(parse_reflection(polar[1]), math.radians(angle)))
    if quantity is None:
        return _unnamed(text, number)
    value = _complex_or_real(number)
    if value is None:
        raise InputError(f"cannot read {quoted(text)}; give a load such as {FORMS}")
    if quantity == "rho" and value.real > 0 and not re.search("[ij/]", number):
        raise _no_phase(text)
    for part in re.findall("[0-9.,]+", number) if quantity == "ohms" else ():
        refuse_thousands(part, parse_number(part), ",")
    return TypedLoad(quantity, value)


def _complex_or_real(number: str) -> complex | None:
    for parse in (parse_complex, parse_number):
        try:
            return complex(parse(number))
        except InputError:
            continue
    return None


def _no_phase(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} has no phase; give a load such as {FORMS}. To measure the phase, find "
        "a minimum with the load and one with a short, and give them to 'slotcalc measure'"
    )


def _unnamed(text: str, number: str) -> TypedLoad | None:
    """Only a reflection can have a negative real part. Any other number could be an impedance."""
    try:
        value = parse_complex(number)
    except InputError:
        if re.fullmatch(r"[-+]?[0-9.,]+(%|db|:1)?", number):
            raise _no_phase(text) from None
        return None
    if value.real < 0:
        return TypedLoad("rho", value)
    raise InputError(
        f"{quoted(text)} could be a reflection or an impedance; write rho={number} for a "
        f"reflection, z={number} for a normalised impedance, or {number}ohm"
    )
