"""Standard input, and whether it came from a file that an output is about to replace."""

from __future__ import annotations

import io
import os
import sys
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from slotcalc.cli.exits import tell
from slotcalc.cli.outputs import would_be_lost
from slotcalc.core.checks import InputError, error_context
from slotcalc.inputs.held_stream import held_whole

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_BLOCK_BYTES = 1 << 20


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise InputError("standard input is closed; give a file")
    if sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        tell(f"Reading rows from the keyboard; end them with {end}, or give a FILE instead.")
    return sys.stdin.buffer


class _Fingerprinted(io.RawIOBase):
    """Passes on whatever has arrived, and keeps its length and checksum."""

    name = "standard input"

    def __init__(self, source: BinaryIO) -> None:
        self._read = getattr(source, "read1", source.read)
        self.length = self.checksum = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        room = memoryview(buffer)
        arrived = self._read(len(room))
        room[: len(arrived)] = arrived
        self.length, self.checksum = self.length + len(arrived), zlib.crc32(arrived, self.checksum)
        return len(arrived)


class StandardInput:
    """A redirection shows its file at once. A pipe, as from `cat`, shows it only by its bytes."""

    def __init__(self, source: BinaryIO, outputs: Iterable[Path | None]) -> None:
        self._source, self._seen = source, _Fingerprinted(source)
        may_replace = any(path and os.path.isfile(path) for path in outputs)
        self.stream: BinaryIO = io.BufferedReader(self._seen) if may_replace else source

    def came_from(self, path: Path) -> bool:
        if not os.path.isfile(path):
            return False
        with suppress(OSError, ValueError):
            if os.path.samestat(os.fstat(self._source.fileno()), path.stat()):
                return True
        if not self._seen.length or path.stat().st_size != self._seen.length:
            return False
        checksum = 0
        with path.open("rb") as file:
            while block := file.read(_BLOCK_BYTES):
                checksum = zlib.crc32(block, checksum)
        return checksum == self._seen.checksum


class PipedScan:
    """Stands in for each scan that is given as "-". One file may hold a short and a load."""

    def __init__(self, outputs: Iterable[Path | None]) -> None:
        self._outputs = list(filter(None, outputs))
        self._held: BinaryIO | None = None

    def __call__(self, file: str) -> str | BinaryIO:
        if file != "-":
            return file
        if self._held is None:
            piped = StandardInput(standard_input(), self._outputs)
            with error_context(_Fingerprinted.name):
                self._held = held_whole(piped.stream, _Fingerprinted.name)
            for path in filter(piped.came_from, self._outputs):
                raise would_be_lost(path)
        return self._held
