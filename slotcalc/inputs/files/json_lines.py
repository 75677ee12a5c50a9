"""Rows of JSON Lines."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import plain
from slotcalc.core.results.rows import ABSENT
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Block, Lines, check_width
from slotcalc.inputs.values.numbers import quoted

MAX_DEPTH = 50


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record: dict[str, object] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"the key {quoted(key)} is there twice")
        record[key] = value
    return record


_decode = json.JSONDecoder(object_pairs_hook=_without_repeats).decode


def _too_deep(value: object, room: int) -> bool:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(room == 0 or _too_deep(item, room - 1) for item in inside)


def _record(text: str) -> dict[str, object]:
    try:
        record = _decode(text)
    except InputError:
        raise
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise InputError("not one JSON object on one line")
    if text.count("[") + text.count("{") > MAX_DEPTH and _too_deep(record, MAX_DEPTH):
        raise InputError(f"nested over {MAX_DEPTH} deep")
    return record


def json_blocks(lines: Lines) -> Iterator[Block]:
    for batch in lines.batches():
        records: list[dict[str, object]] = []
        keys: dict[str, object] = {}
        numbers, problems = [], {}
        for number, text in batch:
            if not text.strip():
                continue
            try:
                record = _record(text)
            except InputError as problem:
                record, problems[len(records)] = {}, f"{problem}: {text}"
            keys.update(record)
            check_width(len(keys), number)
            records.append(record)
            numbers.append(number)
        if records:
            columns = [[record.get(key, ABSENT) for record in records] for key in keys]
            yield Block(list(keys), list(columns), numbers, problems, typed=True)


def record_blocks(records: Iterable[Mapping[str, object]]) -> Iterator[Block]:
    """Records from a Python program, numbered from 1."""
    remaining, done = iter(records), 0
    while lot := list(islice(remaining, BLOCK_ROWS)):
        if not all(isinstance(record, Mapping) for record in lot):
            raise InputError("each record must be a mapping, such as {'vswr': 1.5}")
        keys = list(dict.fromkeys(key for record in lot for key in record))
        columns = [[plain(record.get(key, ABSENT)) for record in lot] for key in keys]
        yield Block(
            list(map(str, keys)), list(columns), range(done + 1, done + len(lot) + 1), typed=True
        )
        done += len(lot)
