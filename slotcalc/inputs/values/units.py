"""The usual spellings of units, in several languages and scripts."""

from __future__ import annotations

import re
import unicodedata

_METRES = {
    1e-6: "um micron microns micrometre micrometer мкм 微米",
    2.54e-5: "mil mils thou",
    1e-3: "mm mms millimetre millimeter milimetro millimetro мм 毫米 ミリ 밀리미터",
    1e-2: "cm cms centimetre centimeter centimetro zentimeter см 厘米 公分 センチ 센티미터",
    0.0254: "in inch inches zoll pulgada pouce",
    1.0: "m metre meter metro м 米 メートル 미터",
}
_WAVELENGTHS = "λ λg lambda lambdag wavelengths wl"
_HERTZ = {
    "hz": "hz hertz гц",
    "khz": "khz kilohertz кгц",
    "mhz": "mhz megahertz мгц",
    "ghz": "ghz gigahertz ггц",
    "thz": "thz terahertz",
}
_LEVEL_PREFIXES = {"": "_", "m": "m milli м", "u": "u micro мк", "n": "n nano н", "p": "p pico п"}
_LEVEL_BASES = {
    "v": "v volt voltio vdc vrms vpp в",
    "a": "a amp ampere а",
    "w": "w watt вт",
}
_SCALE_DIVISIONS = "au arb arbunits div divisions skt count lsb adu дел отнед усл условныхединиц"


def tidy(text: str) -> str:
    """Lower case without accents, spaces or stops, and with u for the micro sign."""
    decomposed = unicodedata.normalize("NFKD", text).casefold().replace("μ", "u")
    bare = re.sub(r"[\u0300-\u036f\s._]", "", decomposed)
    return unicodedata.normalize("NFC", bare)


def _with_plurals(words: str) -> list[str]:
    spelt_out = [word + "s" for word in words.split() if len(word) > 2 and word.isascii()]
    return [*words.split(), *spelt_out]


_LENGTHS = {word: metres for metres, words in _METRES.items() for word in _with_plurals(words)}
_FREQUENCIES = {word: unit for unit, words in _HERTZ.items() for word in words.split()}
_LEVELS = {
    spelt_prefix.strip("_") + spelt_base: prefix + base
    for prefix, prefixes in _LEVEL_PREFIXES.items()
    for base, bases in _LEVEL_BASES.items()
    for spelt_prefix in prefixes.split()
    for spelt_base in _with_plurals(bases)
} | dict.fromkeys(_with_plurals(_SCALE_DIVISIONS), "div")
_LEVELS |= {"%": "%", "percent": "%"}


def metres_per(unit: str) -> float | None:
    """
    >>> metres_per("centimetres"), metres_per("мм"), metres_per("ohm")
    (0.01, 0.001, None)
    """
    return _LENGTHS.get(tidy(unit))


def frequency_unit(unit: str) -> str | None:
    return _FREQUENCIES.get(tidy(unit))


def level_unit(unit: str) -> str | None:
    """The short form, such as "mv" or "dbuv"; None for a unit that is not known."""
    word = re.sub("^(decibels?|dezibel|дб|分贝|デシベル|데시벨)", "db", tidy(unit))
    word = {"dbм": "dbm", "dbмвт": "dbm", "dbмкв": "dbuv"}.get(word, word)
    return word if re.fullmatch(r"db[^\W\d]{0,3}(/m)?", word) else _LEVELS.get(word)


def length_unit(unit: str) -> str | None:
    """Every spelling of the guide wavelength becomes λ."""
    if tidy(unit) in _WAVELENGTHS.split():
        return "λ"
    return tidy(unit) if metres_per(unit) else None
