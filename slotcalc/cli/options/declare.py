"""The ways to declare an option. Each is named as the argument of the API that it sets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import click

from slotcalc.cli.command import Option
from slotcalc.core.checks import InputError, error_context

Function = Callable[..., None]
Decorator = Callable[[Function], Function]


def option(*names: str, **settings: Any) -> Decorator:
    return click.option(*names, cls=Option, **settings)


def text(flag: str, metavar: str, help: str, *name: str, **settings: Any) -> Decorator:
    return option(flag, *name, metavar=metavar, help=help, **settings)


def value(
    flag: str, parse: Callable[[str], object], metavar: str, help: str, *name: str, **settings: Any
) -> Decorator:
    """An option read by one of our own grammars, whose complaints name the option."""

    def convert(ctx: click.Context, param: click.Parameter, given: str | None) -> object:
        with error_context(flag):
            return None if given is None or ctx.resilient_parsing else parse(given)

    return text(flag, metavar, help, *name, callback=convert, type=str, **settings)


def either(
    flag: str,
    parse: Callable[[str], float],
    help: str,
    vswr_flag: str,
    parse_vswr: Callable[[str], float],
) -> Decorator:
    """A reflection that has a second option, for its VSWR. The command receives one value."""

    def remember(ctx: click.Context, param: click.Parameter, given: str | None) -> None:
        ctx.meta[vswr_flag] = given

    def convert(ctx: click.Context, param: click.Parameter, given: str | None) -> float | None:
        vswr = ctx.meta.get(vswr_flag)
        if given is not None and vswr is not None:
            raise InputError(f"give {flag} or {vswr_flag}, not both")
        if vswr is not None:
            ctx.meta[f"option for {param.name}"] = vswr_flag
            with error_context(vswr_flag):
                return parse_vswr(vswr)
        with error_context(flag):
            return None if given is None else parse(given)

    return together(
        text(flag, "RHO", help, callback=convert),
        text(
            vswr_flag,
            "VSWR",
            f"The same as {flag}, given as a VSWR.",
            callback=remember,
            is_eager=True,
            expose_value=False,
        ),
    )


def choice(flag: str, choices: Sequence[str], help: str, *name: str, **settings: Any) -> Decorator:
    return option(flag, *name, type=click.Choice(choices, False), help=help, **settings)


def together(*options: Decorator) -> Decorator:
    def decorate(command: Function) -> Function:
        for each in reversed(options):
            command = each(command)
        return command

    return decorate


def section(title: str, *options: Decorator) -> Decorator:
    """Options that the help lists under one heading."""

    def decorate(command: Function) -> Function:
        before = len(vars(command).get("__click_params__", ()))
        command = together(*options)(command)
        for added in vars(command)["__click_params__"][before:]:
            added.section = title
        return command

    return decorate
