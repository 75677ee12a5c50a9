"""Names compared loosely, and a suggestion when none fits."""

from __future__ import annotations

from collections.abc import Iterable


def loosely(name: str) -> str:
    """A name without its case and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


def suggestion(name: str, known: Iterable[str]) -> str:
    import difflib

    by_loose = {loosely(each): each for each in known}
    close = difflib.get_close_matches(loosely(name)[:100], by_loose, n=2, cutoff=0.65)
    if close:
        return "Did you mean " + " or ".join(sorted(by_loose[each] for each in close)) + "?"
    return "Choose from " + ", ".join(by_loose.values()) + "."
