"""A stream that is held in memory, so that it can be read more than once."""

from __future__ import annotations

import io
from typing import BinaryIO

from slotcalc.core.checks import InputError

# This is as much as a workbook may have, and 200 bytes for each point of the longest scan.
MAX_HELD_MEGABYTES = 20


class _Held(io.BytesIO):
    name: str


def held_whole(stream: BinaryIO, name: str) -> BinaryIO:
    """The rest of a stream, as one that can be read twice. `stream` is left where it was."""
    start = stream.tell() if stream.seekable() else None
    content = stream.read(MAX_HELD_MEGABYTES * 1_000_000 + 1)
    if not isinstance(content, bytes):
        raise InputError("open the file as binary, with 'rb'")
    if len(content) > MAX_HELD_MEGABYTES * 1_000_000:
        raise InputError(f"it is over the limit of {MAX_HELD_MEGABYTES} MB")
    if start is not None:
        stream.seek(start)
    held = _Held(content)
    held.name = name
    return held
