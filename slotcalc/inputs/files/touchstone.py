"""Rows of a one-port Touchstone file, through scikit-rf.

Its reader takes the option line by position and acts on some comments, so it is given only a
tidy option line and checked numbers. `skrf.Network` is never used: it unpickles files.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any

from slotcalc.core.checks import InputError, blame
from slotcalc.inputs.files.blocks import Block, Lines
from slotcalc.inputs.files.layout import MAX_TITLE_LINES
from slotcalc.inputs.files.text import Warn
from slotcalc.inputs.values.numbers import parse_number, quoted

HEADER = ["frequency_hz", "rho_l"]
# An imperfect calibration explains a reflection up to this size.
MOST_CLIPPED = 1.2

_KINDS = {"unit": "[kmg]?hz", "parameter": "[syzgh]", "form": "db|ma|ri"}
_OPTION_LINE = re.compile(rf"#\s*(?:(?:{'|'.join(_KINDS.values())}|r\s*[0-9][0-9.,e+]*)(?:\s+|$))+")
_ONE_PORT_ONLY = "only a one-port file can be read; export S11 as .s1p"


def _content(line: str) -> str:
    return line.partition("!")[0].strip().lower()


def is_touchstone(lines: Lines, name: str) -> bool:
    if re.search(r"\.s[0-9]+p$", name, re.IGNORECASE):
        return True
    at = 0
    while at < 100 * MAX_TITLE_LINES and (line := lines.get(at)) is not None:
        if content := _content(line):
            return content.startswith("[version]") or bool(_OPTION_LINE.fullmatch(content))
        at += 1
    return False


def _note_reference(text: str, warn: Warn) -> None:
    ohms = parse_number(text, "a reference impedance in ohms")
    if ohms != 50:
        warn(f"The reflections are against {ohms:g} ohm, and the line is taken to be the same.")


def _option_line(content: str, warn: Warn) -> str:
    if content != "#" and not _OPTION_LINE.fullmatch(content):
        raise InputError(
            f"cannot read the options {quoted(content)}; give such as '# GHz S MA R 50'"
        )
    chosen = {"unit": "ghz", "parameter": "s", "form": "ma"}
    for kind, pattern in _KINDS.items():
        if found := re.search(rf"\b(?:{pattern})\b", content):
            chosen[kind] = found[0]
    if chosen["parameter"] != "s":
        raise InputError(f"it holds {chosen['parameter'].upper()} parameters; export S parameters")
    if reference := re.search(r"\br\s*([0-9]\S*)", content):
        _note_reference(reference[1], warn)
    return "# {unit} s {form} r 50".format(**chosen)


def _preamble(lines: Lines, warn: Warn) -> str:
    """Read up to the data, and return the option line."""
    options, section = None, ""
    while (line := lines.get(0)) is not None:
        content = _content(line)
        with blame(f"line {lines.first}"):
            if keyword := re.fullmatch(r"\[(.*?)\]\s*(.*)", content):
                section, content = keyword[1], keyword[2]
                if section == "number of ports" and content != "1":
                    raise InputError(_ONE_PORT_ONLY)
            if content.startswith("#"):
                options = options or _option_line(content, warn)
            elif content and section == "reference":
                _note_reference(content, warn)
                section = ""
            elif content and not keyword and section != "begin information":
                if len(content.split()) in (7, 9):
                    raise InputError(_ONE_PORT_ONLY)
                break
        lines.drop(1)
    if options is None:
        warn("There is no option line, so the format's default holds: GHz, magnitude and angle.")
    return options or _option_line("#", warn)


def _reader() -> Any:
    try:
        from skrf.io import Touchstone
    except ImportError:
        raise InputError(
            "a Touchstone file needs scikit-rf, the extra 'rf'; run: pip install scikit-rf"
        ) from None
    return Touchstone


def _numbers(content: str) -> str:
    values = [parse_number(word) for word in content.split()]
    if len(values) != 3:
        raise InputError("a one-port line has a frequency and two numbers")
    return " ".join(map(repr, values))


def touchstone_blocks(lines: Lines, warn: Warn) -> Iterator[Block]:
    import numpy as np

    read, options = _reader(), _preamble(lines, warn)
    for batch in lines.batches():
        data: list[str] = []
        numbers, problems = [], {}
        for number, line in batch:
            content = _content(line).strip("\x1a")
            if not content or content[0] == "[":
                continue
            if content[0] == "#":
                warn("Only the first option line counts, as the format lays down.")
                continue
            try:
                data.append(_numbers(content))
            except InputError as problem:
                problems[len(data)] = f"{problem}: {line}"
                data.append("1 0 0")
            numbers.append(number)
        if not data:
            continue
        text: Any = io.StringIO("\n".join([options, *data, ""]))
        text.name = "block.s1p"
        with np.errstate(all="ignore"):
            hertz, s = read(text).get_sparameter_arrays()
        size = abs(s[:, 0, 0])
        clipped = (size > 1) & (size <= MOST_CLIPPED)
        if (size[clipped] > 1 + 1e-12).any():
            warn("Reflections a little over 1 were clipped to 1; check the analyser's calibration.")
        # Fifteen digits take off the trace that the phase leaves in the size.
        sizes = np.where(clipped, 1, size)
        columns = [[f"{value:.15g}" for value in column.tolist()] for column in (hertz, sizes)]
        for row in problems:
            columns[0][row] = columns[1][row] = ""
        for row in np.flatnonzero(~(size <= MOST_CLIPPED)).tolist():
            problems[row] = f"a reflection of {size[row]:.3g} is too far over 1 for a passive load"
        yield Block(HEADER, list(columns), numbers, problems)
