"""Functions with many keywords, which a dataclass declares once."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Arguments = TypeVar("Arguments")
Result = TypeVar("Result")


def takes_fields_of(
    declared: Callable[Parameters, Arguments],
) -> Callable[[Callable[[Arguments], Result]], Callable[Parameters, Result]]:
    """Callers give the dataclass's fields, and the function receives them as one object.

    The function's help gains the description of each field.
    """

    def decorate(function: Callable[[Arguments], Result]) -> Callable[Parameters, Result]:
        def call(*positional: Parameters.args, **keywords: Parameters.kwargs) -> Result:
            return function(declared(*positional, **keywords))

        described = [function, *filter(is_dataclass, getattr(declared, "__mro__", []))]
        call.__doc__ = "\n\n".join(inspect.cleandoc(each.__doc__ or "") for each in described)
        call.__name__ = call.__qualname__ = function.__name__
        call.__module__ = function.__module__
        returned = function.__annotations__["return"]
        vars(call)["__signature__"] = inspect.signature(declared).replace(
            return_annotation=returned
        )
        return call

    return decorate
