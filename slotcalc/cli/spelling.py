"""Messages and notes name arguments of the API. Here they become the options that set them."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module

import click

from slotcalc.core.notes import respelt

_options: dict[str, str] = {}
# A message of any command may send the user to one of these, whose options are not loaded yet.
_REFERRED_TO = ("measure", "calibrate")


def learn(parameters: Iterable[click.Parameter]) -> None:
    """Each option is named as the argument that it sets."""
    for each in parameters:
        if each.name and isinstance(each, click.Option):
            _options[each.name] = max(each.opts, key=len)


def _as_option(name: str, written: str | None) -> str | None:
    import ast
    import shlex

    for command in _REFERRED_TO:
        if name not in _options:
            import_module(f"slotcalc.cli.commands.{command}")
    if name not in _options:
        return None
    # A reflection that was given as a VSWR is named by the option that gave it.
    context = click.get_current_context(silent=True)
    option: str = (context.meta if context else {}).get(f"option for {name}", _options[name])
    try:
        value = True if written is None else ast.literal_eval(written)
    except (ValueError, SyntaxError):
        return None
    if isinstance(value, bool):
        return option if value else option.replace("--", "--no-")
    words = [f"{k}={v}" for k, v in value.items()] if isinstance(value, dict) else [str(value)]
    return " ".join(f"{option} {shlex.quote(word)}" for word in words)


def spelt(text: str) -> str:
    """With `rho_g` as --rho-g, and `law=2` as --law 2."""
    return respelt(text, _as_option)
