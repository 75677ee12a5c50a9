"""Files that a command writes. None may take the place of an input and lose its data."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from slotcalc.api.instruments import path_of_sheet
from slotcalc.cli.exits import tell_note
from slotcalc.core.checks import InputError
from slotcalc.core.notes import as_typed
from slotcalc.saving import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def same_file(first: str | Path, second: str | Path) -> bool:
    with suppress(OSError, ValueError):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return False


def would_be_lost(path: Path, what: str = "an input") -> InputError:
    return InputError(
        f"{as_typed(path)} is {what}, and its data would be lost; choose another name"
    )


def keep_inputs(
    outputs: Iterable[Path | None], files: Iterable[str | None], sheets: Iterable[str | None]
) -> None:
    """Refuse an output that is one of these files, a spec sheet, or another output."""
    written = [path for path in outputs if path]
    if not written:
        return
    inputs: list[str | Path] = [
        *filter(None, files),
        *filter(None, map(path_of_sheet, filter(None, sheets))),
    ]
    for at, path in enumerate(written):
        is_sheet = path.suffix.lower() == ".toml" and os.path.isfile(path)
        if is_sheet or any(same_file(path, each) for each in inputs):
            raise would_be_lost(path, "a spec sheet" if is_sheet else "an input")
        if os.path.realpath(path) in map(os.path.realpath, written[:at]):
            raise InputError(
                f"{as_typed(path)} is given for two outputs; choose another name for one"
            )


def keep_what_a_pipe_may_hold(touchstone: Path | None, files: Iterable[str | None]) -> None:
    """A pipe such as /dev/stdin hides its file. Beside one, only a Touchstone file is replaced."""
    has_pipe = any(
        os.path.exists(each) and not os.path.isfile(each) for each in filter(None, files)
    )
    if has_pipe and touchstone and os.path.isfile(touchstone):
        with touchstone.open("rb") as file:
            if file.read(1) not in (b"", b"!"):
                raise would_be_lost(touchstone, "not a Touchstone file, so it may be the input")


def save_plot(path: Path, draw: Callable[[Figure], None]) -> None:
    from slotcalc.output.plots.figures import render

    with replacing(path) as stream:
        stream.write(render(draw, path, tell_note))


def save_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode())
