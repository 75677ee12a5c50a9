"""A scan that was given as an argument, read and brought to linear levels."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import BinaryIO, NamedTuple, cast

from slotcalc.api.settings.scans import AnyScan, ScanArguments, file_of
from slotcalc.core.checks import error_context
from slotcalc.core.notes import Tell, as_typed, reworded
from slotcalc.core.readings.observations import LevelKind, Scan
from slotcalc.inputs.files.text import open_binary
from slotcalc.inputs.tables.level_meaning import Meaning, Said
from slotcalc.inputs.tables.scans import WrittenScan, read_scan, scan_in_memory
from slotcalc.inputs.values.levels import Level, parse_level
from slotcalc.inputs.values.readings import checked_scan


class ReadScan(NamedTuple):
    """`scan` has linear levels from the detector's zero, and `recorded` has them from 0."""

    scan: Scan
    recorded: Scan
    meaning: Meaning
    in_wavelengths: bool
    label: str

    @property
    def in_decibels(self) -> bool:
        return self.meaning.kind != "linear"

    def in_metres(self, wavelength: float) -> ReadScan:
        if not self.in_wavelengths:
            return self
        positions = self.scan.positions * wavelength
        scan, recorded = (Scan(positions, each.levels) for each in (self.scan, self.recorded))
        return self._replace(scan=scan, recorded=recorded, in_wavelengths=False)


@contextmanager
def _opened(given: AnyScan, name: str) -> Iterator[BinaryIO]:
    """A stream is left where it was, if it can be, so that it may serve twice."""
    if not hasattr(given, "read"):
        with open_binary(name) as file:
            yield file
        return
    stream = cast(BinaryIO, given)
    start = stream.tell() if stream.seekable() else None
    yield stream
    if start is not None:
        stream.seek(start)


class ScanReader:
    """Reads the scans of one bench. What the shape of one shows of its levels serves later ones
    that have the same heading. `is_linear` says that the detector is known to be linear.
    """

    def __init__(
        self, options: ScanArguments, law: float | None, tell: Tell, is_linear: bool = False
    ) -> None:
        self._options, self._law, self._tell, self._is_linear = options, law, tell, is_linear
        self._shown: dict[str, LevelKind] = {}

    def read(self, argument: str, given: AnyScan) -> ReadScan:
        """`argument` is its name, such as "short_scan"."""
        with error_context("`zero`"):
            zero = None if self._options.zero is None else parse_level(self._options.zero)
        file = file_of(given)
        label = f"`{argument}`" if file is None else as_typed(file)

        def tell(note: str) -> None:
            self._tell(reworded(note, f"{label}: {note}"))

        if file is None:
            written = scan_in_memory(checked_scan(label, given), self._options)
        with nullcontext() if file is None else error_context(f"`{argument}`: {label}"):
            if file is not None:
                with _opened(given, file) as stream:
                    written = read_scan(stream, file, self._options, tell, "short" in argument)
            positions = checked_scan("a scan", (written.positions, written.numbers)).positions
            meaning = self._meaning(written, zero)
            levels = written.linear(meaning, zero)
            recorded = levels if zero is None else written.linear(meaning, None)
        for note in meaning.notes:
            tell(note)
        scans = [checked_scan(f"`{argument}`", (positions, each)) for each in (levels, recorded)]
        return ReadScan(scans[0], scans[1], meaning, written.in_wavelengths, label)

    def _meaning(self, written: WrittenScan, zero: Level | None) -> Meaning:
        said, earlier = written.said, self._shown.get(written.heading)
        if said.by == "nothing" and (earlier == "linear" or self._is_linear):
            said = said._replace(is_settled=True)
        elif earlier and earlier != "linear" and (said.by == "nothing" or said.either_way):
            said = Said(earlier, "another scan", "the shape of an earlier scan")
        meaning = written._replace(said=said).meaning(self._law, zero)
        if meaning.is_shown or meaning.was_inferred:
            self._shown.setdefault(written.heading, meaning.kind)
        return meaning
