"""The grammar of reflections, levels and frequencies, for options, sheets and data files alike."""

from __future__ import annotations

from collections.abc import Callable

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import rho_from_return_loss, rho_from_vswr
from slotcalc.core.instrument import SLOT_ENDS
from slotcalc.inputs.values.numbers import (
    parse_number,
    quoted,
    refuse_thousands,
    split_number,
    unreadable,
)
from slotcalc.inputs.values.units import frequency_unit

LOAD_QUANTITIES = ("rho_l", "vswr", "return_loss_db")
HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
# No slotted line works this low, so a smaller bare number has lost its unit.
LEAST_BARE_HERTZ = 1e6


def parse_reflection(text: str) -> float:
    """|ρ| from a fraction, a percentage, a VSWR as a ratio, or a return loss.

    >>> [round(parse_reflection(text), 3) for text in ("0,05", "5%", "1.105:1", "-26 dB")]
    [0.05, 0.05, 0.05, 0.05]
    """
    wanted = "a reflection such as 0.05, 5%, 1.105:1 or 26dB"
    value, unit = split_number(text, wanted)
    if unit == "db":
        return float(rho_from_return_loss(value))
    if unit == ":1":
        return parse_vswr_as_rho(text)
    if unit not in ("", "%"):
        raise unreadable(text, wanted)
    if value < 0:
        raise InputError(f"{quoted(text)} is negative; give a size, or a return loss such as -26dB")
    if value > 1 and not unit:
        raise InputError(
            f"{quoted(text)} is over 1 and looks like a VSWR; if it is one, write {value:.10g}:1"
        )
    if value > 100:
        raise InputError(f"{quoted(text)} is over 100%, which is a full reflection")
    return value / 100 if unit else value


def parse_partial_reflection(text: str) -> float:
    """A source, a probe or a slot end, which must let some power through."""
    return _below_one(parse_reflection(text), text)


def parse_partial_vswr(text: str) -> float:
    return _below_one(parse_vswr_as_rho(text), text)


def _below_one(rho: float, text: str) -> float:
    if rho >= 1:
        raise InputError(f"{quoted(text)} is a full reflection; its size must be below 1")
    return rho


def parse_vswr(text: str) -> float:
    return checked_vswr(parse_number(text, "a VSWR such as 1.5 or 1.5:1", unit=":1"))


def checked_vswr(vswr: float) -> float:
    if vswr < 1:
        hint = f"; if {vswr:.10g} is minimum over maximum, give {1 / vswr:.4g}" if vswr > 0 else ""
        raise InputError(f"a VSWR is at least 1, not {vswr:.10g}{hint}")
    return vswr


def parse_vswr_as_rho(text: str) -> float:
    return float(rho_from_vswr(parse_vswr(text)))


def parse_return_loss_as_rho(text: str) -> float:
    decibels = parse_number(text, "a return loss such as 26 or -26 dB", unit="db")
    return float(rho_from_return_loss(decibels))


def parse_change(text: str) -> float:
    """A relative change of voltage, from a fraction, a percentage or a level.

    >>> round(parse_change("0.1dB"), 6)
    0.011579
    """
    wanted = "a change such as 0.001, 0.1% or 0.01dB"
    value, unit = split_number(text, wanted)
    if unit not in ("", "%", "db"):
        raise unreadable(text, wanted)
    if value < 0:
        raise InputError(f"{quoted(text)} is negative; give the size of the change")
    # A rise by so many decibels is a larger fraction than a fall, so the rise is the limit.
    change = {"": value, "%": value / 100, "db": 10 ** (min(value, 20) / 20) - 1}[unit]
    if change >= 1:
        raise InputError(f"{quoted(text)} is a change of 100% or more; give {wanted}")
    return change


def parse_slot_ends(text: str) -> str:
    kind = text.strip().lower()
    if kind not in SLOT_ENDS:
        raise unreadable(text, "passive or lossless")
    return kind


def parse_frequency(text: str, unit: str = "", doubtful_mark: str = ",") -> float:
    """Hertz. `unit` serves a bare number, and `doubtful_mark` may be there to group thousands.

    >>> parse_frequency("9.4GHz"), parse_frequency("900", unit="mhz")
    (9400000000.0, 900000000.0)
    """
    wanted = "a frequency such as 9.4GHz or 900 MHz"
    value, own_unit = split_number(text, wanted)
    # A prefix may stand alone, as in 8.775G. A small m is the metres of a band, such as 2m.
    is_prefix = own_unit in ("k", "g") or (own_unit == "m" and text.rstrip().endswith("M"))
    unit = frequency_unit(own_unit + "hz" * is_prefix) or own_unit or unit
    if not unit and 0 < value < LEAST_BARE_HERTZ:
        raise InputError(f"{quoted(text)} needs a unit, as in {value:g}GHz or {value:g}MHz")
    hertz = value * HERTZ.get(unit or "hz", 0)
    if not 0 < hertz < 1e15:
        raise unreadable(text, wanted)
    if unit in ("hz", "khz", "mhz"):
        refuse_thousands(text, value, doubtful_mark)
    # 8.2 GHz and 8200 MHz must be the same number at a band's edge.
    return float(f"{hertz:.15g}")


def parse_proportion(text: str) -> float:
    """A positive fraction, or a percentage."""
    wanted = "a percentage such as 20%, or a fraction such as 0.2"
    value, unit = split_number(text, wanted)
    if unit not in ("", "%") or value <= 0 or (value > 1 and not unit):
        raise unreadable(text, wanted)
    return value / 100 if unit else value


def parse_ohms(text: str) -> float:
    ohms, unit = split_number(text, "ohms, such as 75")
    if unit not in ("", "ohm", "ohms", "ω"):
        raise unreadable(text, "ohms, such as 75")
    return ohms


def parse_share_of(whole: float, text: str) -> float:
    """A number as it is, or a percentage of `whole`."""
    number = parse_number(text, "a number such as 0.05, or a percentage", unit="%")
    return number * whole / 100 if "%" in text else number


FIGURE_SIZES: dict[str, Callable[[str], float]] = {
    "delta_tau": parse_change,
    "delta_c": parse_change,
    "rho_p": parse_partial_reflection,
    "rho_s": parse_partial_reflection,
}
FIGURE_PARSERS: dict[str, Callable[[str], float | str]] = {
    **FIGURE_SIZES,
    "slot_ends": parse_slot_ends,
}
# Each name of a size, with the grammar that makes a |ρ| of it.
SIZE_PARSERS: dict[str, Callable[[str], float]] = {
    "rho_l": parse_reflection,
    "vswr": parse_vswr_as_rho,
    "return_loss_db": parse_return_loss_as_rho,
    "rho_g": parse_partial_reflection,
    "vswr_g": parse_partial_vswr,
}
