"""How is this load matched, and how good will the match be?

`notes.py` says what the worst VSWR assumes.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, replace

from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.loads import (
    AnyLoad,
    GivenLoad,
    GivenLoadArguments,
    checked_length,
    given_load,
)
from slotcalc.api.match.notes import about
from slotcalc.api.settings.unused import not_used
from slotcalc.core.checks import InputError
from slotcalc.core.matching import designs, network
from slotcalc.core.notes import once_each
from slotcalc.core.readings.observations import USUAL_Z0
from slotcalc.core.records import record
from slotcalc.core.results.match import KINDS, Design, Element, Kind, Match

# In wavelengths. An error this large turns the phase by 36°, and no match survives that.
_MOST_TOLERANCE = 0.05
# In wavelengths. Stubs that lie within this of a whole number of half waves apart act as one.
_ACT_AS_ONE = 0.001
# A reflection within this of 0 or 1 is one of them, but for rounding.
_ROUNDING = 1e-9


@record
class MatchArguments(GivenLoadArguments):
    """The load and the design. Lengths are in metres, or `Wavelengths`.

    load: a result of `measure` or its JSON, as a mapping, a path or a binary stream; a scan; a
        complex reflection; or text such as "0.6@-125", "z=0.31-0.47j" or "60-80johm".
    kind: "screw", "shorted-stub", "open-stub" or "quarter-wave". By default it is one screw in a
        guide, and otherwise a shorted stub.
    at: the distances of two stubs from the load's plane.
    nearest: the least distance at which anything can be put.
    build_tolerance: the tolerance of each distance and length.
    """

    load: AnyLoad
    _: KW_ONLY
    kind: Kind | None = None
    at: Sequence[float | str] | None = None
    nearest: float | str | None = None
    build_tolerance: float | str | None = None


@takes_fields_of(MatchArguments)
def match(arguments: MatchArguments) -> Match:
    """Every design of one kind that matches a load, with the worst VSWR that each can leave.

    This is Pozar's example 5.2:

    >>> (stub,) = match("60-80johm").designs[0].elements
    >>> round(stub.distance_wavelengths, 4), round(stub.length_wavelengths, 4)
    (0.1104, 0.095)
    """
    arguments = arguments.watched()
    if arguments.is_given("kind") and str(arguments.kind) not in KINDS:
        raise InputError(f"`kind` must be one of {', '.join(KINDS)}")
    given = given_load(arguments.load, arguments)
    nearest, tolerance = (
        given.in_wavelengths(name, checked_length(name, getattr(arguments, name)))
        for name in ("nearest", "build_tolerance")
    )
    if tolerance > _MOST_TOLERANCE:
        raise InputError(
            f"`build_tolerance` is {tolerance:.3g} wavelengths, but no match works with more than "
            f"{_MOST_TOLERANCE}; check its unit"
        )
    kind = arguments.kind or _usual_kind(arguments, given)
    networks = _networks(kind, arguments, given, nearest)
    found = _best_first([_design(kind, elements, given, tolerance) for elements in networks])
    own_z0 = _measured_impedance(arguments, given)
    usual_z0 = None if given.line.is_hollow else USUAL_Z0
    z0 = arguments.z0 or own_z0 or usual_z0 if kind == "quarter-wave" else None
    notes = [*given.notes, *about(found[0], arguments, given, tolerance)]
    unused = not_used(arguments.usage.unread(), "in this design")
    return Match(given.load, tuple(found), z0, once_each([*notes, *unused]))


def _usual_kind(arguments: MatchArguments, given: GivenLoad) -> Kind:
    if arguments.is_given("at") or not given.line.is_hollow:
        return "shorted-stub"
    # To choose the screw is to use the guide.
    _ = arguments.guide, arguments.broad_wall
    return "screw"


def _best_first(found: list[Design]) -> list[Design]:
    """A kind has two designs at most. If only the search's steps part them, they are equally good,
    and the shorter one serves a wider band and loses less."""
    worst = [each.worst_vswr for each in found]
    if network.are_alike(min(worst), max(worst)):
        found = [replace(each, worst_vswr=max(worst)) for each in found]
    return sorted(found, key=lambda each: (each.worst_vswr, _size_of(each)))


def _size_of(design: Design) -> float:
    lengths = (each.length_wavelengths or 0.0 for each in design.elements)
    return design.elements[-1].distance_wavelengths + sum(lengths)


def _measured_impedance(arguments: MatchArguments, given: GivenLoad) -> float | None:
    measured = given.measurement
    own = measured.z0_ohm if measured and "z0" in measured.readings else None
    stated = arguments.unwatched().z0
    if own and stated and not math.isclose(own, stated):
        raise InputError(f"`z0` is {stated:g} Ω, but the load was measured on {own:g} Ω")
    return own


def _networks(
    kind: Kind, arguments: MatchArguments, given: GivenLoad, nearest: float
) -> list[tuple[Element, ...]]:
    reflection = given.load.reflection
    if abs(reflection) < _ROUNDING:
        raise InputError("the load is matched already")
    if abs(reflection) > 1 - _ROUNDING:
        raise InputError("the load reflects all the power, so no lossless network can match it")
    if arguments.at is not None:
        return _two_elements(kind, _places(kind, arguments.at, given, nearest), arguments, given)
    if kind == "quarter-wave":
        return designs.quarter_waves(reflection, nearest)
    return designs.one_shunt(reflection, kind, nearest)


def _places(kind: Kind, at: object, given: GivenLoad, nearest: float) -> tuple[float, float]:
    if kind == "quarter-wave":
        raise InputError(
            "`at` is for two stubs; a quarter wave has only the places that the load allows"
        )
    is_list = not isinstance(at, str) and getattr(at, "ndim", 1) == 1
    if not (is_list and isinstance(at, Collection) and len(at) == 2 and None not in list(at)):
        raise InputError("`at` takes two distances from the load's plane, one for each stub")
    first, second = sorted(given.in_wavelengths("at", checked_length("at", each)) for each in at)
    if first < nearest - _ROUNDING:
        raise InputError("`at` puts a stub nearer to the load than `nearest` allows")
    if (second - first + _ACT_AS_ONE) % 0.5 < 2 * _ACT_AS_ONE:
        raise InputError(
            "the stubs are a whole number of half wavelengths apart, so they act as one; "
            "put them 1/8 or 3/8 of a wavelength apart"
        )
    return first, second


def _two_elements(
    kind: Kind, places: tuple[float, float], arguments: MatchArguments, given: GivenLoad
) -> list[tuple[Element, ...]]:
    reflection, (first, second) = given.load.reflection, places
    if found := designs.two_shunts(reflection, kind, first, second):
        return found
    conductance = designs.admittance_at(reflection, first).real
    most = designs.most_conductance(second - first)
    cause = (
        f"the load's conductance at the first place is {conductance:.4g}, and at this spacing "
        f"they reach only {most:.4g}"
        if conductance > most
        else "one of them would need a negative susceptance"
    )
    problem = (
        f"two {'screws' if kind == 'screw' else 'stubs'} there cannot match this load: {cause}"
    )
    place = designs.place_within_reach(reflection, kind, first, second)
    if place is None:
        raise InputError(f"{problem}. Use stubs, or another spacing")
    unit = arguments.unwatched().unit
    both = (given.as_words(each, unit) for each in (place, place + second - first))
    better = " ".join(each.replace(" ", "") for each in both)
    raise InputError(f"{problem}. Move both, to `at={better!r}`")


def _design(kind: Kind, elements: Sequence[Element], given: GivenLoad, tolerance: float) -> Design:
    if wavelength := given.line.wavelength:
        elements = [_in_metres(each, wavelength.value) for each in elements]
    worst = network.worst_vswr(given.load, kind, elements, tolerance)
    path = network.path_to_the_centre(given.load.reflection, elements)
    return Design(kind, worst, tuple(elements), tuple(path))


def _in_metres(element: Element, wavelength: float) -> Element:
    length = element.length_wavelengths
    return replace(
        element,
        distance_m=element.distance_wavelengths * wavelength,
        length_m=None if length is None else length * wavelength,
    )
