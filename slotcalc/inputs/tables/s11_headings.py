"""The headings that analysers and solvers write for S11, or for the input's impedance."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from slotcalc.inputs.tables.headings import key_of

# A heading's words for the form, once the parameter is taken out, in order of precedence.
_FORMS = {
    "vswr": "v?swr", "s11_real": "re(al)?(part)?", "s11_imag": "im(ag|aginary)?(part)?",
    "s11_db": "(log)?(mag(nitude)?|abs)?db(20)?|db(mag(nitude)?)?|logmag(nitude)?|mlog(db)?",
    "return_loss_db": "returnloss(db)?",
    "s11_size": "(lin(ear)?)?mag(nitude)?(lin(ear)?)?|lin(ear)?|mlin|abs",
    "resistance": "re(al)?(part)?(ohms?|ω)", "reactance": "im(ag|aginary)?(part)?(ohms?|ω)",
    "s11": "(complex)?",
}  # fmt: skip
_OF_Z = {"s11_real": "resistance", "s11_imag": "reactance", "s11": "impedance"}
# S(1,1), St(feed,feed), S(1:1,1:1), S1,1 and S1(1),1(1); or with one port, VSWR(1) and
# VSWR(feed) [].
_PARAMETER = re.compile(
    r"(?<![a-z])(?:([sz])t?\s*[(\[]\s*([^(),]+?)\s*,\s*([^(),]+?)\s*[)\]]"
    r"|([sz])_?(\d+(?:\(\d+\))?),(\d+(?:\(\d+\))?)|vswrt?\(((?:port)?\d+|[\w:]+(?=\)\s*\[\]))\))",
    re.IGNORECASE,
)
# What tells one run of a solver from another: "- h='2mm'", "(d=1)" or "(12)".
_RUN = re.compile(r"\s+-\s+[^=]+=.*|\s*\([^()]*=[^()]*\)|(?<=\s)\(\d+\)")


class Trace(NamedTuple):
    """`source` names the port and the run, which the columns of one load share."""

    quantity: str
    source: str


def _is_first_port(port: str) -> bool:
    """A port that has a name may be any, but one that has a number must have 1."""
    numbered = re.match(r"(?:(?:wave|lump(?:ed)?)?_?port|p|t|term(?:inal)?)?[\s_]*(\d+)", port)
    return not numbered or int(numbered[1][:9]) == 1


def _form(rest: str, text: str) -> str | None:
    rest = re.sub(r"(trace|trc?|ch)[0-9]+|smith|data", "", rest)
    rest = rest.removesuffix("u").replace("indb", "db")
    if not rest and text.count("|") == 2:
        return "s11_size"
    return next((quantity for quantity, form in _FORMS.items() if re.fullmatch(form, rest)), None)


@lru_cache(4096)
def trace_of(text: str) -> Trace | None:
    """Whatever the order of the words.

    >>> [trace_of(text).quantity for text in ("re:Trc1_S11", "dB(St(feed,feed)) [] - h='2mm'")]
    ['s11_real', 's11_db']
    """
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    run = "".join(_RUN.findall(text))
    bare, port, letter = _RUN.sub("", text), "1", "s"
    found = _PARAMETER.search(bare)
    if found and found[7]:
        port, rest = found[7].lower(), "vswr" + key_of(bare.replace(found[0], ""))
    elif found and (found[1] or found[4]):
        letter, port, other = (each.lower() for each in found.groups()[:6] if each)
        if port != other:
            return None
        rest = key_of(bare.replace(found[0], ""))
    elif len(letters := re.findall("([sz])11", key := key_of(bare))) == 1:
        letter, rest = letters[0], re.sub("[sz]11", "", key)
    else:
        return None
    quantity = _form(re.sub("(ohms?|ω)$", "", rest) if letter == "z" else rest, text)
    if letter == "z":
        quantity = _OF_Z.get(quantity or "")
    if quantity is None or not _is_first_port(port):
        return None
    return Trace(quantity, f"{port}{run}")
