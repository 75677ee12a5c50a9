"""Bytes to text, however the file was saved. Every file that slotcalc reads comes through here."""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from typing import BinaryIO

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell
from slotcalc.inputs.values.numbers import quoted

_BLOCK_BYTES = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNDECODED = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = "".join(
    bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256)
)


def open_binary(path: str | os.PathLike[str]) -> BinaryIO:
    """Messages leave the file's name to the caller."""
    try:
        if os.path.isdir(path):
            raise InputError("this is a folder; give a file")
        return open(path, "rb")
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except (OSError, ValueError) as problem:
        raise InputError(f"cannot be opened: {getattr(problem, 'strerror', problem)}") from None


def parse_encoding(text: str) -> str:
    try:
        b"a".decode(text, "ignore")
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        raise InputError(
            f"unknown encoding {quoted(text)}; give one such as cp1251 or cp949"
        ) from None


def _detect(start: bytes) -> str:
    if start.startswith(WORKBOOK_MARKS):
        raise InputError("this is a workbook or an archive, not text; save it as CSV")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if 0 in start[:2]:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8"


def _as_windows_1252(line: str) -> str:
    if not _UNDECODED.search(line):
        return line
    return line.encode("utf-8", "surrogateescape").decode("latin-1").translate(_WINDOWS_1252)


def _raw_blocks(stream: BinaryIO) -> Iterator[bytes]:
    """Whatever has arrived, without waiting for more; last of all, b""."""
    read = stream.read if stream.seekable() else getattr(stream, "read1", stream.read)
    start = b""
    while len(start) < 4 and not start.endswith(b"\n") and (more := read(_BLOCK_BYTES)):
        start += more
    if start:
        yield start
        yield from iter(lambda: read(_BLOCK_BYTES), b"")
    yield b""


def read_lines(
    stream: BinaryIO,
    max_line: int,
    code_page: Callable[[], str | None] = lambda: None,
    tell: Tell | None = None,
) -> Iterator[list[str]]:
    """The complete lines that have arrived, a list at a time, without their endings.

    `code_page` is asked only for text that does not mark its own encoding.
    """
    decoder, rest, count = None, "", 0
    for raw in _raw_blocks(stream):
        if decoder is None:
            detected = _detect(raw)
            marked = detected != "utf-8" or raw.startswith(codecs.BOM_UTF8)
            name = detected if marked else code_page() or detected
            errors = "surrogateescape" if name == "utf-8" else "strict"
            decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(name)(errors), True)
        try:
            text = rest + decoder.decode(raw, final=not raw)
        except UnicodeError:
            raise InputError(f"this is not {name} text; save it as UTF-8") from None
        if "\0" in text:
            raise InputError("this is binary data, not text")
        lines = text.replace("\ufeff", "").split("\n")
        if len(text) > max_line:
            for number, line in enumerate(lines, count + 1):
                if len(line) > max_line:
                    raise InputError(f"line {number} is over the limit of {max_line:,} characters")
        rest = lines.pop() if raw or not lines[-1] else ""
        if not text.isascii() and _UNDECODED.search("".join(lines)):
            lines = [_as_windows_1252(line) for line in lines]
            if tell:
                tell("The text is not UTF-8, so it was read as Windows-1252.")
        count += len(lines)
        if lines:
            yield lines


def read_small_file(
    path: str | os.PathLike[str], max_megabytes: int, tell: Tell | None = None
) -> str:
    limit = max_megabytes * 1_000_000
    with open_binary(path) as stream:
        raw = stream.read(limit + 1)
    if len(raw) > limit:
        raise InputError(f"the file is over the limit of {max_megabytes} MB")
    arrivals = read_lines(io.BytesIO(raw), limit, tell=tell)
    return "".join(line + "\n" for lines in arrivals for line in lines)
