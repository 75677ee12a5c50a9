"""The `slotcalc` command, and the one place where failures become exit codes."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from slotcalc.cli.command import Command
from slotcalc.cli.exits import Exit, tell
from slotcalc.core.checks import InputError
from slotcalc.core.version import __version__

COMMANDS_BY_JOB = {
    "Measuring": ("calibrate", "measure", "batch"),
    "Using a load": ("match", "permittivity"),
    "Judging a line": ("error", "uncertainty", "sweep", "plan", "instruments"),
}
COMMANDS = [name for names in COMMANDS_BY_JOB.values() for name in names]


def _is_closed_pipe(problem: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    on_windows = sys.platform == "win32" and problem.errno == errno.EINVAL
    return isinstance(problem, BrokenPipeError) or (on_windows and not problem.filename)


@contextmanager
def _clean_endings() -> Iterator[None]:
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except InputError as problem:
        tell(f"Error: {problem}")
        sys.exit(Exit.BAD_INPUT)
    except KeyboardInterrupt:
        tell("Interrupted.")
        sys.exit(Exit.INTERRUPTED)
    except OSError as problem:
        # Python flushes standard output again as it exits, and would fail again, loudly.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not _is_closed_pipe(problem):
            place = f"{problem.filename}: " if problem.filename else ""
            tell(f"Error: {place}{problem.strerror or problem}")
        sys.exit(Exit.SYSTEM)


class Program(Command, click.Group):
    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        if sys.stdout is None:
            tell("Error: standard output is closed")
            sys.exit(Exit.SYSTEM)
        with _clean_endings():
            return super().make_context(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Load just the command named. An unknown name loads all, for click's "Did you mean"."""
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:
            self.add_command(getattr(import_module(f"slotcalc.cli.commands.{name}"), name))
        return self.commands.get(cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for job, names in COMMANDS_BY_JOB.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(job):
                formatter.write_dl(
                    [(f"{each.name:{width}}", each.short_help or "") for each in commands]
                )

    def invoke(self, ctx: click.Context) -> object:
        with _clean_endings():
            return super().invoke(ctx)


@click.group(
    "slotcalc",
    cls=Program,
    context_settings={"help_option_names": ["-h", "--help"]},
    examples=[
        "slotcalc error --instrument swm16-1 --rho-g 0.05",
        "slotcalc measure -i swm16-1 --vswr 1.5 --limit-vswr 1.6",
        "slotcalc instruments",
    ],
)
@click.version_option(__version__, prog_name="slotcalc", message="%(prog)s %(version)s")
def main() -> None:
    """Measure a load on a microwave slotted line, and see how far the answer can be trusted.
    For a command's options, run 'slotcalc COMMAND --help'."""
