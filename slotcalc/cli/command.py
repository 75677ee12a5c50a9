"""What every command shares: help that leads with examples, and options grouped by purpose."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slotcalc.api.settings.unused import Unused
from slotcalc.cli import spelling
from slotcalc.core.notes import WarningNote, once_each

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

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """click keeps the last of an option that is given twice, and would say nothing."""
        in_order = self.make_parser(ctx).parse_args(list(args))[2]
        for option in dict.fromkeys(in_order):
            takes_one = isinstance(option, click.Option) and not option.multiple
            is_repeated = in_order.count(option) > 1
            if takes_one and is_repeated:
                words = f"{max(option.opts, key=len)} was given more than once"
                shell_notes(ctx).append(WarningNote(f"{words}, and only the last was used."))
        return super().parse_args(ctx, args)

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


def shell_notes(ctx: click.Context | None = None) -> list[str]:
    """Notes on what only a command line can say, such as an option given twice."""
    notes: list[str] = (ctx or click.get_current_context()).meta.setdefault("notes", [])
    return notes


def used_by_shell() -> set[str]:
    """The arguments that the command has used itself, whatever the calculation makes of them."""
    names: set[str] = click.get_current_context().meta.setdefault("used", set())
    return names


def as_the_shell_says(notes: Iterable[str]) -> list[str]:
    remarks: list[str] = []
    for note in notes:
        remarks += note.without(used_by_shell()) if isinstance(note, Unused) else [note]
    return list(map(spelling.spelt, remarks))


def for_shell(result: Result) -> Result:
    """The result, with its notes as the command line words them."""
    notes = as_the_shell_says([*vars(result)["notes"], *shell_notes()])
    return replace(result, notes=once_each(notes))
