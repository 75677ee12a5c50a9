"""Messages and notes name arguments of the API. Here they become the options that set them."""

from __future__ import annotations

import re
from collections.abc import Iterable

import click

_ARGUMENT = re.compile(r"`([a-z0-9_]+)(?:=([^`]+))?`")
_options: dict[str, str] = {}


def learn(parameters: Iterable[click.Parameter]) -> None:
    """Each option is named as the argument that it sets."""
    for each in parameters:
        if each.name and isinstance(each, click.Option):
            _options[each.name] = max(each.opts, key=len)


def _as_option(found: re.Match[str]) -> str:
    import ast
    import shlex

    name, written = found.groups()
    if name not in _options:
        return found[0]
    option = _options[name]
    try:
        value = True if written is None else ast.literal_eval(written)
    except (ValueError, SyntaxError):
        return found[0]
    if isinstance(value, bool):
        return option if value else option.replace("--", "--no-")
    words = [f"{k}={v}" for k, v in value.items()] if isinstance(value, dict) else [str(value)]
    return " ".join(f"{option} {shlex.quote(word)}" for word in words)


def spelt(text: str) -> str:
    """With `rho_g` as --rho-g, and `law=2` as --law 2."""
    return _ARGUMENT.sub(_as_option, text) if "`" in text else text
