"""What is known of a bench before it is calibrated: from arguments, or else from the sheet."""

from __future__ import annotations

from slotcalc.api.settings.bench import Settings
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.checks import InputError, error_context, finite, one_fraction
from slotcalc.core.notes import Tell
from slotcalc.core.stated_figures import STATED_FIGURES
from slotcalc.inputs.values.readings import checked_number


def stated_limits(settings: Settings, tell: Tell) -> Stated:
    """A limit that a person gave the sheet counts as given here too."""
    known = [key for key in STATED_FIGURES if settings.unwatched().stated(key) is not None]
    limits = {key: settings.stated(key) for key in known}
    for key, limit in limits.items():
        if not settings.is_given(key):
            tell(
                f"The sheet's {key} of {limit:.4g} was taken as known. Give `{key}` to use "
                "another value."
            )
    on_the_sheet = settings.sheet_says_passive()
    if on_the_sheet and not settings.is_given("slot_ends"):
        tell("The sheet says that the slot ends may absorb power. Give `slot_ends` to change that.")
    passive = settings.slot_ends == "passive" or on_the_sheet
    return Stated(
        rho_g=settings.rho_g,
        position_tolerance=settings.position_tolerance,
        adapter_loss=settings.adapter_loss,
        passive_ends=float(settings.slot_ends != "lossless") if passive else None,
        **limits,
    )


def over(earlier: Stated, stated: Stated, settings: Settings) -> Stated:
    """For a refit: what was stated before still holds, unless it is stated anew."""
    if settings.slot_ends == "lossless":
        earlier = earlier._replace(passive_ends=None)
    with error_context("the sheet's calibration"):
        checked_stated(earlier)
    return Stated(*(old if new is None else new for old, new in zip(earlier, stated, strict=True)))


def checked_stated(stated: Stated) -> Stated:
    for key, value in stated._asdict().items():
        if value is None or key in ("zero", "passive_ends"):
            continue
        if key in ("rho_g", *STATED_FIGURES):
            one_fraction(key, value)
        elif key != "offset_tolerance":
            checked_number(key, value)
        elif not 0 <= finite("`offset_tolerance`", value) <= 1:
            raise InputError("`offset_tolerance` must be a length from 0 to 1 m")
    if stated.law_tolerance is not None and stated.law_tolerance >= (stated.law or 0):
        raise InputError("`law_tolerance` needs a `law`, and must be less than it")
    return stated
