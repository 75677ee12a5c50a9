"""Exit codes, and the messages that go with them."""

from __future__ import annotations

import sys
from enum import IntEnum

from slotcalc.cli.spelling import spelt
from slotcalc.core.notes import WarningNote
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
        print(for_console(spelt(message), sys.stderr.encoding), file=sys.stderr, flush=True)


def tell_note(note: str) -> None:
    """For commands whose standard output is rows."""
    tell(f"{'Warning' if isinstance(note, WarningNote) else 'Note'}: {note}")
