"""What each column of a table for `batch` contains."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from slotcalc.inputs.tables import headings
from slotcalc.inputs.tables.headings import Heading, Headings, key_of
from slotcalc.inputs.tables.s11_headings import trace_of
from slotcalc.inputs.tables.unit_words import decibels_in
from slotcalc.inputs.values.units import frequency_unit, length_unit, level_unit

# Each way to give a load, and the `quantity` that picks it.
LOADS = {
    "rho_l": "rho_l", "rho_squared": "rho_l", "s11_size": "rho_l", "s11_real": "rho_l",
    "s11_imag": "rho_l", "vswr": "vswr", "return_loss_db": "return_loss_db",
    "s11_db": "return_loss_db", "twr": "vswr", "s11": "rho_l", "resistance": "rho_l",
    "reactance": "rho_l", "impedance": "rho_l",
}  # fmt: skip
# Beside one of these, the other ways pass through.
_USUAL_LOADS = {"rho_l", "vswr", "return_loss_db", "s11_db"}
# These are often worked out from other columns, so they are read only if nothing else gives a size.
LAST_RESORTS = {"twr", "s11", "resistance", "reactance", "impedance"}
# Pairs of columns that give a load together.
PARTS, OHMS = ("s11_real", "s11_imag"), ("resistance", "reactance")
READINGS = ("max", "min", "swr_db", "width", "load_minimum", "short_minimum", "wavelength")
_LEVEL_WORD = "(?:reading|level|value|voltage|current|power|signal|at|[ivupae]|уровень|показание)"
_EXTREME_OF_LEVEL = re.compile(
    rf"(?:{_LEVEL_WORD} )*[iuve]?(?:(?P<max>max(?:imum)?|макс(?:имум)?|最大值?)"
    r"|min(?:imum)?|мин(?:имум)?|最小值?)"
    rf"(?: (?:{_LEVEL_WORD}|in|в))*"
)
_PURE_NUMBER = ("1", "u", "ratio", "lin", "linear", "mag", "magnitude", "abs")


def _no_unit(written: str) -> str | None:
    return "" if key_of(written) in _PURE_NUMBER else None


def _decibels(written: str) -> str | None:
    return "db" if level_unit(written) == "db" else None


def _share_unit(written: str) -> str | None:
    return "%" if key_of(written) == "percent" else _no_unit(written)


def _size_unit(written: str) -> str | None:
    return _decibels(written) or _share_unit(written)


def _ohms(written: str) -> str | None:
    return "ohm" if key_of(written) in ("ohm", "ohms", "ω", "ом") else None


def _extreme(which: str) -> str:
    return f"{which} {which}imum " + " ".join(f"{letter}{which}" for letter in [*"ivupae", "level"])


HEADINGS = Headings(
    [
        ("rho_l", "rho_l rho ρ_l ρ gamma γ γ_l reflection reflection_coefficient", _size_unit),
        ("rho_squared", "γ2 ρ2 gamma2 rho2 rho_squared", _size_unit),
        ("vswr", "vswr swr vswr_l load_vswr ксв ксвн", _no_unit),
        ("twr", "twr кбв кбх 行波系数 travelling_wave_ratio traveling_wave_ratio", _share_unit),
        (
            "return_loss_db",
            "return_loss rl rückflussdämpfung rueckflussdaempfung pérdidas_de_retorno "
            "возвратные_потери обратные_потери 回波损耗",
            _decibels,
        ),
        ("s11_db", "s11_db", _decibels),
        ("s11_size", "s11_size", _no_unit),
        ("s11_real", "s11_real re_γ re_gamma γ_re gamma_re gamma_real", _no_unit),
        ("s11_imag", "s11_imag im_γ im_gamma γ_im gamma_im gamma_imag", _no_unit),
        ("s11", "s11", _no_unit),
        ("resistance", "resistance rs r r_in z_real re_z", _ohms),
        ("reactance", "reactance xs x x_in x_l z_imag im_z", _ohms),
        ("impedance", "impedance z z_in z_l", _ohms),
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
ROLES = tuple(HEADINGS.units)


def _means_something_else(text: str, heading: Heading, header: Sequence[str]) -> bool:
    name = key_of(headings.name_and_unit(text)[0])
    if heading.quantity == "rho_squared":
        # Γ2 is more likely a second load than a square.
        return not re.search(r"²|\^|\*\*|sq", text)
    if heading.quantity == "frequency":
        return not heading.unit and name not in ("frequency", "freq")
    if heading.quantity in (*OHMS, "impedance"):
        # With no unit, a letter may be anything, and a part of z may be normalised.
        return not heading.unit and name not in ("resistance", "reactance", "impedance", "rs", "xs")
    if name == "rl" and not heading.unit:
        # R with a subscript L, or beside an X, is a resistance.
        has_reactance = any(re.match("xl(ohms?|ω)?$", key_of(each[:50])) for each in header)
        return has_reactance or bool(re.match(r"\W*r[\s_{]+l|\W*rₗ", text, re.IGNORECASE))
    return False


def _with_other_words(text: str) -> Heading | None:
    """A maximum or a minimum of the level, as in "Max. reading (mV)" or "Уровень мин., дБ"."""
    unit = headings.unit_of(text, level_unit)[0] or decibels_in(text)
    words = re.findall(r"[^\W\d_]+", headings.name_and_unit(text)[0].lower())
    words = [word for word in words if not level_unit(word) or word in ("a", "v")]
    found = _EXTREME_OF_LEVEL.fullmatch(" ".join(words))
    if not found or (headings.unit_of(text, level_unit)[1] and not unit):
        return None
    return Heading("max" if found["max"] else "min", unit)


def _traces(header: Sequence[str]) -> dict[int, Heading]:
    """Of several ports or runs, none is chosen for the user, unless one is plain S11."""
    traces = {at: trace for at, text in enumerate(header) if (trace := trace_of(text))}
    sources = {trace.source for trace in traces.values()}
    kept = sources if len(sources) == 1 else {"1"}
    return {at: Heading(each.quantity) for at, each in traces.items() if each.source in kept}


def meanings(header: Sequence[str]) -> dict[int, Heading]:
    found = _traces(header)
    for at, text in enumerate(header):
        heading = None if trace_of(text) else HEADINGS.meaning(text)
        if heading and heading.quantity == "vswr" and _decibels(heading.unknown_unit):
            heading = Heading("swr_db")
        elif heading and heading.quantity == "return_loss_db" and _ohms(heading.unknown_unit):
            heading = Heading("resistance", "ohm") if key_of(text).startswith("rl") else heading
        elif heading and heading.quantity in ("max", "min") and not heading.unit:
            heading = Heading(heading.quantity, unit) if (unit := decibels_in(text)) else heading
        if heading and not _means_something_else(text, heading, header):
            found[at] = heading
    read = {at: each for at, each in found.items() if not each.unknown_unit}
    if any(each.quantity in _USUAL_LOADS for each in read.values()):
        return _without(found, LOADS.keys() - _USUAL_LOADS)
    if gives_size({each.quantity for each in _without(read, LAST_RESORTS).values()}):
        return _without(found, LAST_RESORTS)
    others = {
        at: _with_other_words(text[:200]) for at, text in enumerate(header) if at not in found
    }
    extremes = {at: each for at, each in others.items() if each}
    if gives_size({each.quantity for each in _without(read | extremes, LAST_RESORTS).values()}):
        return _without(found, LAST_RESORTS) | extremes
    for preferred in ({"twr"}, set(OHMS), {"impedance"}):
        if preferred <= {each.quantity for each in read.values()}:
            return _without(found, LAST_RESORTS - preferred)
    return found


def _without(found: Mapping[int, Heading], quantities: Collection[str]) -> dict[int, Heading]:
    return {at: each for at, each in found.items() if each.quantity not in quantities}


def gives_load(quantities: set[str]) -> bool:
    is_whole = any(quantities >= set(pair) for pair in (PARTS, OHMS))
    return is_whole or bool(quantities & LOADS.keys() - {*PARTS, *OHMS})


def gives_size(quantities: set[str]) -> bool:
    return (
        gives_load(quantities)
        or {"max", "min"} <= quantities
        or bool(quantities & {"swr_db", "width"})
    )
