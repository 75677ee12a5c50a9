"""Settings that record which of their values a calculation has read.

Whatever was given and never read had no part in the answer, and a warning can name it. So read a
setting only where it changes the answer. A check or a note looks at an `unwatched` copy.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

if TYPE_CHECKING:
    from typing_extensions import Self

Source = Literal["argument", "column", "sheet"]
Other = TypeVar("Other", bound="Watched")


class Origin(NamedTuple):
    """A setting's name, and where the user gave it."""

    name: str
    source: Source = "argument"


class Usage:
    """What was given, in order, and which of it has been read, or has given way to a row's own."""

    def __init__(self, given: Iterable[Origin] = ()) -> None:
        self.given = dict.fromkeys(given)
        self.read: set[Origin] = set()
        self.overridden: set[Origin] = set()

    def unread(self) -> list[Origin]:
        return [origin for origin in self.given if origin not in self.read]

    def add(self, other: Usage) -> None:
        self.given |= other.given
        self.read |= other.read
        self.overridden |= other.overridden

    @contextmanager
    def on_trial(self) -> Iterator[None]:
        """What is read inside does not count if the attempt fails."""
        given, read = dict(self.given), set(self.read)
        try:
            yield
        except Exception:
            self.given, self.read = given, read
            raise


class Watched:
    """A base for frozen dataclasses. Copy one with these methods: `replace` reads every field."""

    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> object:
            own = object.__getattribute__(self, "__dict__")
            if origin := own.get("_origins", {}).get(name):
                own["_usage"].read.add(origin)
            return object.__getattribute__(self, name)

    @property
    def usage(self) -> Usage:
        """It is shared with every copy."""
        usage: Usage = vars(self).get("_usage") or Usage()
        return usage

    def given(self) -> dict[str, object]:
        """The fields that have a value. To look at them here is not to use them."""
        return {k: value for k, value in vars(self).items() if value is not None and k[0] != "_"}

    def is_given(self, *names: str) -> bool:
        """Whether any of them is."""
        return any(vars(self).get(name) is not None for name in names)

    def watched(self) -> Self:
        """The start of a record, in which each field that is not at its default is an argument."""
        origins = {
            name: Origin(name)
            for name, value in self.given().items()
            if not callable(value) and not _is_default(value, getattr(type(self), name, None))
        }
        return self._copy(type(self), {}, origins, Usage(origins.values()))

    def unwatched(self) -> Self:
        return self._copy(type(self), {}, {}, Usage())

    def recorded_in(self, usage: Usage) -> Self:
        return self._copy(type(self), {}, self._origins_of_fields(), usage)

    def restated(self, **values: object) -> Self:
        """With the user's own values in another form."""
        return self.carried_into(type(self), **values)

    def carried_into(self, other: type[Other], **restated: object) -> Other:
        """The fields that the two classes share."""
        return self._copy(other, restated, self._origins_of_fields(), self.usage)

    def with_values(self, **values: object) -> Self:
        """With values that the user did not give. Those that they replace can no longer be read."""
        origins = {k: each for k, each in self._origins_of_fields().items() if k not in values}
        return self._copy(type(self), values, origins, self.usage)

    def with_given(self, values: Mapping[str, object], source: Source) -> Self:
        """With values that the user gave in another place."""
        origins = {name: Origin(name, source) for name in values}
        self.usage.given |= dict.fromkeys(origins.values())
        return self._copy(type(self), values, self._origins_of_fields() | origins, self.usage)

    def _origins_of_fields(self) -> dict[str, Origin]:
        origins: dict[str, Origin] = vars(self).get("_origins", {})
        return origins

    def _copy(
        self,
        kind: type[Other],
        values: Mapping[str, object],
        origins: dict[str, Origin],
        usage: Usage,
    ) -> Other:
        names = vars(kind)["__dataclass_fields__"]
        copy = kind(**{k: value for k, value in vars(self).items() if k in names} | dict(values))
        vars(copy).update(_origins=origins, _usage=usage)
        return copy


def _is_default(value: object, default: object) -> bool:
    return type(value) is type(default) and value == default
