"""Exit codes, and the messages that go with them."""

from __future__ import annotations

import sys
from collections.abc import Callable
from enum import IntEnum
from functools import cache

from slotcalc.output.plain import for_console


class Exit(IntEnum):
    DONE = 0
    SYSTEM = 1
    BAD_INPUT = 2
    FAIL = 3
    UNDECIDED = 4
    INTERRUPTED = 130


VERDICT_EXITS = {"pass": Exit.DONE, "fail": Exit.FAIL, "undecided": Exit.UNDECIDED}


def tell(message: str) -> None:
    """One line on standard error."""
    if sys.stderr:
        print(for_console(message, sys.stderr.encoding), file=sys.stderr, flush=True)


def notes_once() -> Callable[[str], None]:
    """For commands whose output is rows: tells each note the first time that it comes up."""
    return cache(lambda note: tell(f"Note: {note}"))
