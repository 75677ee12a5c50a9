"""What every command shares: help that leads with examples, and options grouped by purpose."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slotcalc.cli import spelling

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Result = TypeVar("Result", bound="DataclassInstance")


class Option(click.Option):
    """`section` heads it in the help."""

    section = "Output"


class Command(click.Command):
    def __init__(self, *args: Any, examples: Sequence[str] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.examples = examples
        spelling.learn(self.params)

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            for example in self.examples:
                formatter.write(f"  {example}\n")
        super().format_help_text(ctx, formatter)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            # From click 8.5 on, an argument has a record too. The usage line has shown it.
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "section", "Output"), []).append(record)
        for title, records in sections.items():
            with formatter.section(title if len(sections) > 1 else "Options"):
                formatter.write_dl(records, col_max=22)
        if isinstance(self, click.Group):
            self.format_commands(ctx, formatter)


def shell_notes() -> list[str]:
    """Notes on what only a command line can say, such as an option given twice."""
    notes: list[str] = click.get_current_context().meta.setdefault("notes", [])
    return notes


def for_shell(result: Result) -> Result:
    """The result, with its notes as the command line words them."""
    notes = [*map(spelling.spelt, vars(result)["notes"]), *shell_notes()]
    return replace(result, notes=tuple(dict.fromkeys(notes)))
