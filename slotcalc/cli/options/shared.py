"""The options for the line, its source and its load, which most commands take."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

import click

from slotcalc.api.notes import ALWAYS_EXACT
from slotcalc.cli.command import shell_notes, used_by_shell
from slotcalc.cli.options.declare import Decorator, choice, either, option, section, text, value
from slotcalc.core.limits.models import MODELS, SHEET_MODELS
from slotcalc.core.notes import WarningNote, as_typed
from slotcalc.inputs.values import quantities

if TYPE_CHECKING:
    from pathlib import Path

    from click.shell_completion import CompletionItem


class LineKeywords(TypedDict):
    """What `line` gives a command, beside the instrument."""

    rho_g: float | None
    frequency: float | None
    delta_tau: str | None
    delta_c: str | None
    rho_p: str | None
    rho_s: str | None
    slot_ends: str | None


class _InstrumentName(click.types.StringParamType):
    # A name such as "SWM 16/1" in the environment is one name, not a list of two.
    envvar_list_splitter = "\n"

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        from click.shell_completion import CompletionItem

        from slotcalc.api.instruments import sheet_names

        known = [name for name in sheet_names() if name.lower().startswith(incomplete.lower())]
        return list(map(CompletionItem, known)) or [CompletionItem(incomplete, type="file")]


INSTRUMENT_NAME = _InstrumentName()


def _the_last(ctx: click.Context, param: click.Parameter, names: tuple[str, ...]) -> str | None:
    if len(set(names)) > 1:
        shell_notes().append(
            WarningNote(
                f"This answer is only for the last --instrument, {as_typed(names[-1])}. To "
                "compare several, use 'slotcalc sweep'."
            )
        )
    if ctx.get_parameter_source("instrument") is click.core.ParameterSource.ENVIRONMENT:
        # It is set for a whole shell, not for this command.
        used_by_shell().add("instrument")
    return names[-1] if names else None


def instrument(help: str, several: bool = False) -> Decorator:
    return option(
        "-i", "--instrument", type=INSTRUMENT_NAME, metavar="NAME", multiple=True,
        envvar="SLOTCALC_INSTRUMENT", show_envvar=True, callback=None if several else _the_last,
        help=help,
    )  # fmt: skip


def line(*more: Decorator, several: bool = False) -> Decorator:
    again = " Give several to compare them." if several else ""
    return section(
        "The line",
        instrument(f"A spec sheet's name, or a TOML file's path.{again}", several),
        source(
            "The source's reflection: 0.05, 5%, 1.105:1 or 26dB. If you leave it out, the "
            "source is taken as matched, unless a calibration corrects for it."
        ),
        frequency("The frequency, which chooses the sheet's band: 9.4GHz, 900MHz."),
        text("--delta-tau", "CHANGE", "The loss over a quarter wavelength: 0.001, 0.1% or 0.01dB."),
        text(
            "--delta-c", "CHANGE", "The change of the probe's coupling over a quarter wavelength."
        ),
        text("--rho-p", "RHO", "The reflection of the probe."),
        text(
            "--rho-s",
            "RHO",
            "The reflection of each slot end. This and the three options above replace the "
            "sheet's figures. In a corrected result, the other three have no effect, and this "
            "is the reflection that the calibration did not measure: of an adapter that was added "
            "later, and of the slot end if only a short was scanned.",
        ),
        text(
            "--slot-ends",
            "KIND",
            "Whether the slot ends may absorb power (passive) or not (lossless). The default is "
            "passive, but a correction takes lossless unless the sheet says passive.",
        ),
        *more,
    )


def source(help: str) -> Decorator:
    return either(
        "--rho-g",
        quantities.parse_partial_reflection,
        help,
        "--vswr-g",
        quantities.parse_partial_vswr,
    )


def frequency(help: str) -> Decorator:
    return value("--frequency", quantities.parse_frequency, "FREQ", help)


def load(help: str = "The load's reflection.  [default: 0]") -> Decorator:
    return either(
        "--rho-l", quantities.parse_reflection, help, "--vswr-l", quantities.parse_vswr_as_rho
    )


def _note_if_paper(ctx: click.Context, param: click.Parameter, model: str | None) -> None:
    if model == "paper":
        shell_notes().append(ALWAYS_EXACT)


def _plot_path(name: str) -> Path:
    from slotcalc.output.plots.figures import plot_path

    return plot_path(name)


limit = either(
    "--limit", quantities.parse_reflection, "The largest reflection that passes.",
    "--limit-vswr", quantities.parse_vswr_as_rho,
)  # fmt: skip
plot = value("--plot", _plot_path, "FILE", "Draw a figure: PNG, SVG or PDF.")
model = choice(
    "--model",
    MODELS,
    "The model: Park's bound, the exact worst case, or the limits after correction.  [default: "
    "paper]",
)
sheet_model = choice(
    "--model", SHEET_MODELS, "The model: Park's bound, or the exact worst case.  [default: paper]"
)
exact_model = choice(
    "--model",
    SHEET_MODELS,
    "This command always uses exact.",
    callback=_note_if_paper,
    expose_value=False,
)
as_json = option("--json", "as_json", is_flag=True, help="Print one JSON document.")
