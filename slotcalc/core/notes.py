"""Notes and warnings: the sentences that go with a result.

Like an error's message, a note names an argument in backticks, as `rho_g` or `law=2`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing_extensions import Self

# Is told each note as it arises.
Tell = Callable[[str], None]

# An argument, or text in quotes. An apostrophe inside a word opens no quotation.
_ARGUMENT_OR_QUOTED = re.compile(
    r"`([a-z0-9_]+)(?:=([^`]+))?`" r"""|(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
)


class WarningNote(str):
    """A note that could change the answer: a guess, an assumption, or something left unused."""


class AboutOneLoad(WarningNote):
    """A warning with a figure for one load. Many rows share the words `in_general` instead."""

    in_general: WarningNote

    @classmethod
    def of(cls, words: str, in_general: str) -> Self:
        note = cls(words)
        note.in_general = WarningNote(in_general)
        return note


class AboutArguments(str):
    """A note that lists arguments, so that two such notes need not repeat each other."""

    names: Sequence[str]
    template: str

    @classmethod
    def of(cls, names: Sequence[str], template: str) -> list[Self]:
        """No note for no names. `template` has {names}, and may have {was} for its verb."""
        if not names:
            return []
        words = ", ".join(f"`{name}`" for name in names)
        note = cls(template.format(names=words, was="was" if len(names) == 1 else "were"))
        note.names, note.template = names, template
        return [note]

    def without(self, names: Collection[str]) -> list[Self]:
        return self.of([name for name in self.names if name not in names], self.template)


def warnings_among(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(note for note in notes if isinstance(note, WarningNote))


class HasNotes:
    """A result whose `warnings` are those of its `notes` that could change the answer."""

    if TYPE_CHECKING:

        @property
        def notes(self) -> tuple[str, ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_among(self.notes)


def once_each(notes: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(notes))


def reworded(note: str, words: str) -> str:
    """Other words for a note. A warning stays a warning."""
    return WarningNote(words) if isinstance(note, WarningNote) else words


def as_typed(text: object) -> str:
    """Someone's text for a message. It gets quotes if it could be taken for an argument."""
    return repr(str(text)) if "`" in str(text) else str(text)


def respelt(note: str, spell: Callable[[str, str | None], str | None]) -> str:
    """With other words for each argument, from its name and any value. Quoted text is left alone.

    >>> respelt("cannot read '`law`'; give `law`", lambda name, value: name.upper())
    "cannot read '`law`'; give LAW"
    """

    def replacement(found: re.Match[str]) -> str:
        return (found[1] and spell(found[1], found[2])) or found[0]

    return reworded(note, _ARGUMENT_OR_QUOTED.sub(replacement, note)) if "`" in note else note
