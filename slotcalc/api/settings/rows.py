"""A row's own values, laid over the arguments: for one row, or for a whole column at once."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from slotcalc.api.settings.bench import Settings
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.given import Origin


def _give_way(settings: Settings, name: str, agrees: bool) -> None:
    """An argument that a row merely repeats has not been passed over."""
    (settings.usage.read if agrees else settings.usage.overridden).add(Origin(name))


def _agree(argument: object, own: object) -> bool:
    if isinstance(argument, float) and isinstance(own, float | np.ndarray):
        return bool(np.allclose(own, argument, rtol=1e-12, atol=1e-12))
    return argument == own


def with_row(settings: Settings, own: Mapping[str, object]) -> Settings:
    arguments = settings.given()
    for name in own.keys() & arguments.keys():
        _give_way(settings, name, _agree(arguments[name], own[name]))
    return settings.with_given(own, "column").checked()


def with_column(settings: Settings, name: str, own: FloatArray) -> FloatArray:
    """The value in force for each row. nan stands for one that neither gives."""
    settings.usage.read.add(Origin(name, "column"))
    if not settings.is_given(name):
        return own.copy()
    empty = np.isnan(own)
    if not empty.all():
        _give_way(settings, name, _agree(settings.given()[name], own[~empty]))
    return np.where(empty, getattr(settings, name), own) if empty.any() else own.copy()
