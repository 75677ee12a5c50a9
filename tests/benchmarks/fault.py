"""One deliberate fault, as the lists for `faults.py` give it."""

from typing import NamedTuple


class Fault(NamedTuple):
    """In `file`, a path within the package, the one place that reads `old` is made to read `new`.

    `test` is the file or the test that should catch the fault. If no result can show the change,
    `equivalent` gives the reason, and the fault is not tried.
    """

    description: str
    file: str
    old: str
    new: str
    test: str = ""
    equivalent: str = ""
