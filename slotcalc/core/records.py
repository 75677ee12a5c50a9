"""Frozen dataclasses that are quick to define.

`dataclass` compiles each class's own `__eq__`, `__hash__` and `__repr__`, which takes a good part
of a short command's time. Here all classes share one of each, and behave in the same way.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**settings: object) -> object:
        return lambda decorator: decorator


Declared = TypeVar("Declared")


def _compared(self: DataclassInstance) -> tuple[object, ...]:
    return tuple(getattr(self, each.name) for each in fields(self) if each.compare)


def _equals(self: DataclassInstance, other: DataclassInstance) -> object:
    return _compared(self) == _compared(other) if type(self) is type(other) else NotImplemented


def _hash(self: DataclassInstance) -> int:
    return hash(_compared(self))


def _shown(self: DataclassInstance) -> str:
    parts = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"


def _frozen(declared: type[Declared], kw_only: bool) -> type[Declared]:
    for name, method in (("__eq__", _equals), ("__hash__", _hash), ("__repr__", _shown)):
        setattr(declared, name, method)
    return dataclass(frozen=True, kw_only=kw_only, eq=False, repr=False)(declared)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(declared: type[Declared]) -> type[Declared]:
    """As `dataclass(frozen=True)`."""
    return _frozen(declared, kw_only=False)


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def keyword_record(declared: type[Declared]) -> type[Declared]:
    """As `dataclass(frozen=True, kw_only=True)`."""
    return _frozen(declared, kw_only=True)
