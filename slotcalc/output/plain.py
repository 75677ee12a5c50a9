"""Text made safe for any console."""

from __future__ import annotations

import re

# Control codes, the marks that reorder or break a line, and halves of surrogate pairs.
_UNSAFE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
_SPELT_OUT = {
    "δρ": "d rho", "ρ": "rho", "Δτ": "d tau", "Δc": "d c", "ψ": "psi", "∞": "inf", "Ω": "ohm",
    "ε′": "eps'", "tan δ": "tan delta", "λ": "lambda",
    ", °": ", deg", "°": " deg", "±": "+/-", "∠": "at", "◀": "<", "█": "#",
}  # fmt: skip


def visible(text: str, keep: str = "") -> str:
    r"""Text with anything that a terminal would obey written out instead.

    >>> print(visible("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda code: code[0] if code[0] in keep else ascii(code[0])[1:-1], text)


def for_console(text: str, encoding: str | None, keep: str = "") -> str:
    text = visible(text, keep)
    if encoding is None or encoding.lower().startswith("utf"):
        return text
    for symbol, spelling in _SPELT_OUT.items():
        text = text.replace(symbol, spelling)
    return text.encode(encoding, "backslashreplace").decode(encoding)
