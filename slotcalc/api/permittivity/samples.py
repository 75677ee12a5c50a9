"""The arguments of `permittivity`, and each sample as a load in its holder."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import KW_ONLY

from slotcalc.api.loads import (
    GIVE_A_WAVELENGTH,
    MOST_WAVELENGTH_TOLERANCE,
    AnyLoad,
    GivenLoad,
    GivenLoadArguments,
    checked_length,
    given_load,
)
from slotcalc.api.permittivity.unknown_zero import allowing_for_the_zero
from slotcalc.core import rounding
from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.material.holder import Holder
from slotcalc.core.material.limits import MeasuredSample
from slotcalc.core.model.standard_guides import narrow_wall_of
from slotcalc.core.model.waveguide import FREQUENCY_AGREES
from slotcalc.core.notes import WarningNote, reworded
from slotcalc.core.records import record
from slotcalc.core.results.permittivity import PLANES, Plane

MAX_SAMPLES = 12
# In wavelengths of the empty line. A longer sample has hundreds of roots, too close to choose
# from, and a thinner one is a slip of the unit.
_SHORTEST, _LONGEST = 1e-4, 20
_HIGHEST_NEAR = 1000
# Past these parts of the sample's length and the guide's height, nothing is left to measure.
_MOST_TOLERANCE, _MOST_GAP = 0.25, 0.25
# A broad wall that is off by more than this part is that of another guide.
_MOST_WALL_TOLERANCE = 0.02


@record
class PermittivityArguments(GivenLoadArguments):
    """The samples and their holder. Lengths are in metres, or `Wavelengths` of the empty line.

    samples: up to 12 pieces of one material, each as a load and a length. A load is as for `match`.
    plane: where the load's plane is: "short" for the short behind the sample, or "face".
    backing: the length of empty line between the sample and the short.
    near: a rough value of ε′, which chooses the root.
    length_tolerance: the tolerance of each sample's length, and of a `backing` that is given.
    wall_tolerance: the tolerance of a guide's broad wall.
    gap: the largest air gap between the sample and the broad wall, in a standard guide.
    """

    samples: Sequence[tuple[AnyLoad, float | str]]
    _: KW_ONLY
    plane: Plane | None = None
    backing: float | str | None = None
    near: float | None = None
    length_tolerance: float | str | None = None
    wall_tolerance: float | str | None = None
    gap: float | str | None = None


def samples_of(
    arguments: PermittivityArguments,
) -> tuple[list[GivenLoad], list[MeasuredSample], list[str]]:
    """With the notes on their loads. One that not all of them share names its sample."""
    pairs, plane = _checked(arguments)
    given, measured = [], []
    for number, (load, length) in enumerate(pairs, 1):
        with error_context(f"sample {number}") if len(pairs) > 1 else nullcontext():
            given.append(allowing_for_the_zero(given_load(load, arguments)))
            measured.append(_in_its_holder(given[-1], length, plane, arguments))
    notes_by_sample = [[*each.notes, *_about_the_line(each)] for each in given]
    notes = [
        note if all(note in others for others in notes_by_sample) else _of_sample(number, note)
        for number, own in enumerate(notes_by_sample, 1)
        for note in own
    ]
    return given, measured, notes + _about_the_frequencies(measured)


def _about_the_frequencies(samples: Sequence[MeasuredSample]) -> list[str]:
    frequencies = [float(each.holder.frequency) for each in samples]
    lowest, highest = min(frequencies), max(frequencies)
    if highest < lowest * (1 + FREQUENCY_AGREES):
        return []
    return [
        WarningNote(
            f"The samples were measured from {rounding.frequency(lowest, 4)} to "
            f"{rounding.frequency(highest, 4)}. The material was taken to be the same throughout."
        )
    ]


def _of_sample(number: int, note: str) -> str:
    return reworded(note, f"Sample {number}: {note}")


def _checked(arguments: PermittivityArguments) -> tuple[Sequence[tuple[AnyLoad, object]], Plane]:
    pairs, plane, near = arguments.samples, arguments.plane, arguments.near
    is_list = isinstance(pairs, list | tuple) and len(pairs) > 0
    if not (is_list and all(isinstance(each, list | tuple) and len(each) == 2 for each in pairs)):
        raise InputError("give `samples`: each is a load and its length")
    if len(pairs) > MAX_SAMPLES:
        raise InputError(f"`samples` takes at most {MAX_SAMPLES} samples")
    if plane is None or plane not in PLANES:
        raise InputError(
            "give `plane='short'` if the sample lies in front of the same short that marked the "
            "plane, or `plane='face'` if its face is where that short was. The wrong choice "
            "gives a wrong answer that looks plausible"
        )
    if near is not None and not 1 <= finite("`near`", near) <= _HIGHEST_NEAR:
        raise InputError(f"`near` must be a relative permittivity from 1 to {_HIGHEST_NEAR:,}")
    return pairs, plane


def _in_its_holder(
    given: GivenLoad, stated_length: object, plane: Plane, arguments: PermittivityArguments
) -> MeasuredSample:
    guide, span = given.line.guide, given.line.wavelength
    if span is None:
        raise InputError(f"a permittivity needs the guide wavelength; {GIVE_A_WAVELENGTH}")
    if guide is None:
        raise InputError(
            "a permittivity needs the kind of line; give `guide` or `broad_wall`, or "
            "`velocity_factor=1` for a coaxial air line"
        )

    def metres(argument: str, value: object) -> float:
        length = checked_length(argument, value)
        return length * span.value if isinstance(length, Wavelengths) else length

    length = metres("samples", stated_length)
    backing, tolerance, gap = (
        metres(name, getattr(arguments, name)) for name in ("backing", "length_tolerance", "gap")
    )
    if not _SHORTEST <= length / span.value <= _LONGEST:
        raise InputError(
            f"the sample is {length / span.value:.3g} wavelengths long, but it must be from "
            f"{_SHORTEST:g} to {_LONGEST}; check its unit"
        )
    if tolerance > _MOST_TOLERANCE * length:
        raise InputError("`length_tolerance` is over a quarter of the sample's length")
    height = narrow_wall_of(guide.broad_wall)
    if gap and height is None:
        raise InputError("`gap` needs the height of a standard guide; give `guide`, such as WR90")
    if height and gap > _MOST_GAP * height:
        raise InputError("`gap` is over a quarter of the guide's height; check its unit")
    holder = Holder(length, backing, span.value, guide, plane)
    of_the_backing = tolerance if arguments.is_given("backing") else 0.0
    sample = MeasuredSample(given.load, holder, tolerance, of_the_backing, 0.0, gap)
    if not guide.broad_wall:
        return sample
    of_the_wall = metres("wall_tolerance", arguments.wall_tolerance)
    if of_the_wall > _MOST_WALL_TOLERANCE * guide.broad_wall:
        most = rounding.percent(_MOST_WALL_TOLERANCE)
        raise InputError(f"`wall_tolerance` is over {most} of the broad wall; check its unit")
    if (loose := with_wall_tolerance(sample, given, of_the_wall)) is None:
        raise InputError("so near the cut-off, `wall_tolerance` needs a measured wavelength")
    return loose


def with_wall_tolerance(
    sample: MeasuredSample, given: GivenLoad, tolerance: float
) -> MeasuredSample | None:
    """A wavelength that comes from the frequency moves with the wall. None if it moves too far."""
    holder = sample.holder
    if tolerance and given.line.wavelength_from == "frequency":
        narrower = holder.guide._replace(broad_wall=(holder.guide.broad_wall or 0) - tolerance)
        frequency, wavelength = float(holder.frequency), float(holder.wavelength)
        if narrower.frequency(wavelength * (1 + MOST_WAVELENGTH_TOLERANCE)) > frequency:
            return None
        given = given.with_wavelength_off_by(narrower.wavelength(frequency) / wavelength - 1)
    return sample._replace(load=given.load, wall_tolerance=tolerance)


def _about_the_line(given: GivenLoad) -> list[str]:
    guide = given.line.guide
    if not (guide and given.line.is_inferred):
        return []
    return [
        WarningNote(
            f"From the frequency and the wavelength, the line was taken as {guide.in_words()}. "
            "Give `guide` or `velocity_factor`, in case that frequency is only nominal."
        )
    ]
