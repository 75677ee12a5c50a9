"""The columns that a batch gives out: the input's own, and then the results."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.load.verdict import verdict
from slotcalc.core.notes import Tell
from slotcalc.core.results.error import Bounds, Model
from slotcalc.core.results.rows import Column, Rows, result_columns
from slotcalc.inputs.files.blocks import Block

# Where the input has one of these columns, the value in force takes its place.
_RESTATED = ("instrument", "rho_g", "rho_l")


def common_results(
    bounds: Bounds[FloatArray],
    rho_g: FloatArray,
    ids: list[str | None],
    model: Model,
    limit: float | None,
    signed: bool,
) -> dict[str, Column]:
    """The columns that every batch has. A bad row's load is nan."""
    bad = np.isnan(bounds.rho_l)
    results: dict[str, Column] = {"instrument": ids, "model": [model] * len(ids)}
    results |= {"rho_g": rho_g, "rho_l": bounds.rho_l}
    for name, column in result_columns(bounds, signed).items():
        results[name] = np.where(bad, np.nan, column)
    if limit is not None:
        ends = zip(bounds.rho.low.tolist(), bounds.rho.high.tolist(), bad.tolist(), strict=True)
        results["verdict"] = [
            None if lost else verdict(low, high, limit) for low, high, lost in ends
        ]
    return results


def beside_input(block: Block, results: Mapping[str, Column], bad: list[int], tell: Tell) -> Rows:
    """The input's columns in their order, then the results."""
    header, left = [], dict(results)
    columns: list[Column] = []
    for name, written in zip(block.header, block.columns, strict=True):
        cells: Column = written
        if name.strip() in _RESTATED and name.strip() in left:
            name = name.strip()
            cells = left.pop(name)
            if bad:
                kept = list(cells.tolist() if isinstance(cells, np.ndarray) else cells)
                for row in bad:
                    kept[row] = written[row]
                cells = kept
        elif name == "frequency_hz" and name in left:
            del left[name]
        elif name in results:
            original = name
            while name in results or name in block.header:
                name = f"input_{name}"
            tell(
                f"The input's column {original} has the name of a result, so it was renamed {name}."
            )
        header.append(name)
        columns.append(cells)
    return Rows([*header, *left], [*columns, *left.values()], len(header))
