"""The options that commands share, declared once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slotcalc.core.checks import blame
from slotcalc.core.limits.models import MODELS
from slotcalc.core.sheet import option_for
from slotcalc.inputs.sheets.catalog import known_paths
from slotcalc.inputs.sheets.sheet_file import FIGURE_PARSERS
from slotcalc.inputs.values import quantities
from slotcalc.output.plots.figures import plot_path

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

F = TypeVar("F", bound=Callable[..., Any])


class Command(click.Command):
    """A command whose help leads with examples."""

    def __init__(self, *args: Any, examples: Sequence[str] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.examples = examples

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            for example in self.examples:
                formatter.write(f"  {example}\n")
        super().format_help_text(ctx, formatter)


class _InstrumentName(click.types.StringParamType):
    # A name such as "SWM 16/1" in the environment is one name, not a list of two.
    envvar_list_splitter = "\n"

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        from click.shell_completion import CompletionItem

        stems = [path.stem for path in known_paths()]
        names = [CompletionItem(s) for s in stems if s.lower().startswith(incomplete.lower())]
        return names or [CompletionItem(incomplete, type="file")]


INSTRUMENT_NAME = _InstrumentName()


def value(
    flag: str, parse: Callable[[str], Any], metavar: str, help: str, *name: str, **more: Any
) -> Callable[[F], F]:
    """An option read by one of our own grammars, whose complaints name the option."""

    def convert(ctx: click.Context, param: click.Parameter, text: str | None) -> Any:
        with blame(flag):
            return None if text is None else parse(text)

    return click.option(flag, *name, metavar=metavar, help=help, callback=convert, type=str, **more)


def choice(
    flag: str, choices: Sequence[str], help: str, *name: str, **more: Any
) -> Callable[[F], F]:
    return click.option(flag, *name, type=click.Choice(choices, False), help=help, **more)


def together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


_FIGURE_HELP = {
    "delta_tau": ("CHANGE", "Loss over a quarter wavelength: 0.001, 0.1% or 0.01dB."),
    "delta_c": ("CHANGE", "Change of the probe's coupling over a quarter wavelength."),
    "rho_p": ("RHO", "Reflection of the probe."),
    "rho_s": ("RHO", "Reflection of each slot end. These four override the sheet."),
    "slot_ends": ("[passive|lossless]", "What the slot ends may be.  [default: passive]"),
}


def line(*, several: bool = False) -> Callable[[F], F]:
    """The instrument, the source and the model. `Setup` takes what these give."""
    again = " Repeat to compare." if several else ""
    return together(
        click.option(
            "-i", "--instrument", type=INSTRUMENT_NAME, metavar="NAME", multiple=several,
            envvar="SLOTCALC_INSTRUMENT", show_envvar=True,
            help=f"A spec sheet's name, or a TOML file's path.{again}",
        ),
        value("--rho-g", quantities.parse_partial_reflection, "RHO",
              "The source's reflection: 0.05, 5%, 1.105:1 or 26dB.  [default: 0]"),
        value("--vswr-g", quantities.parse_partial_vswr, "VSWR", "The same, as a VSWR."),
        value("--frequency", quantities.parse_frequency, "FREQ",
              "Picks the sheet's band: 9.4GHz, 900MHz."),
        *(value(option_for(k), parse, *_FIGURE_HELP[k]) for k, parse in FIGURE_PARSERS.items()),
    )  # fmt: skip


load = together(
    value("--rho-l", quantities.parse_reflection, "RHO", "The load's reflection.  [default: 0]"),
    value("--vswr-l", quantities.parse_vswr_as_rho, "VSWR", "The same, as a VSWR."),
)
limit = together(
    value("--limit", quantities.parse_reflection, "RHO", "The largest reflection that passes."),
    value("--limit-vswr", quantities.parse_vswr_as_rho, "VSWR", "The same, as a VSWR."),
)
plot = value("--plot", plot_path, "FILE", "Draw a figure: PNG, SVG or PDF.")
model = choice("--model", MODELS, "The paper's bound, or the whole flow graph.  [default: paper]")
exact_model = choice("--model", MODELS, "This command always uses exact.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
