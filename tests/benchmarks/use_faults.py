"""Deliberate faults in a load's region, its match, its permittivity, and the foretold limits."""

from fault import Fault

_DESIGNS = "tests/core/matching/test_designs.py"
_SAMPLES = "tests/core/material/test_permittivity.py"
_OUTLINES = "tests/core/test_outlines.py"
_LOADS = "tests/cli/test_loads_in_use.py"
_FORETOLD = "tests/core/calibration/test_foretelling.py"

# Each has the fields of a `Fault`, in order.
_FAULTS = [
    ("A corrected load lacks the limits that its covariance lacks", "core/outlines.py",
     "values + np.where(outward > 0, up, down)", "values", _OUTLINES),
    ("A corrected load is taken as its whole sector", "core/outlines.py",
     "if not surrounds_zero(edge):", "if False:", _OUTLINES),
    ("A typed load ignores its tolerance", "api/loads/sources.py",
     "outlines.disc(number, radius)", "outlines.disc(number, 0)", _DESIGNS),
    ("A load in ohms ignores z0", "api/loads/sources.py",
     "stated.z0 or USUAL_Z0", "USUAL_Z0", _LOADS),
    ("A measurement's warnings become notes", "api/loads/sources.py",
     "isinstance(note, WarningNote) or note", "note", _LOADS),
    ("The limits leave out a wavelength that disagrees", "api/loads/line.py",
     "if gap > 0:", "if False:", _LOADS),
    ("Another cable keeps the measured wavelength", "api/loads/line.py",
     "scaled(measured, ratio)", "measured", _LOADS),
    ("A match ignores the wavelength's limits", "api/match.py",
     "tolerance, stretch)", "tolerance, (1.0, 1.0))", _DESIGNS),
    ("A distance is taken as exact", "core/matching/network.py",
     "element.distance_wavelengths + _errors(tolerance)",
     "element.distance_wavelengths + _errors(0)", _DESIGNS),
    ("A stub's length is taken as exact", "core/matching/network.py",
     "np.unique([-tolerance, tolerance])", "np.zeros(1)", _DESIGNS),
    ("A quarter wave's length is taken as exact", "core/matching/network.py",
     "-(length + _errors(tolerance))", "-(length + _errors(0))", _DESIGNS),
    ("Only the ends of a tolerance are tried", "core/matching/network.py",
     "_STEP = 1 / 240", "_STEP = 1 / 2", _DESIGNS),
    ("A stub that shorts the line goes unseen", "core/matching/network.py",
     "if kind not in _SHORTS_THE_LINE:", "if True:", _DESIGNS),
    ("A screw may be inductive", "core/matching/designs.py",
     "if susceptance >= 0 else None", "if True else None", _DESIGNS),
    ("The plane at the short ignores the backing", "core/material/holder.py",
     "self.length + self.backing if", "self.length if", _SAMPLES),
    ("A dielectric line is taken for air", "core/material/holder.py",
     " * self.guide.velocity_factor**2", "", _SAMPLES),
    ("A sample's length is taken as exact", "core/material/limits.py",
     "holder.length + slack,", "holder.length + 0 * slack,", _SAMPLES),
    ("The backing is taken as exact", "core/material/limits.py",
     "holder.backing + slack[::2]", "holder.backing + 0 * slack[::2]", _SAMPLES),
    ("A permittivity ignores the wavelength's limits", "core/material/limits.py",
     "[span.low, span.high] if", "[span.value] if", _SAMPLES),
    ("The air gap is ignored", "core/material/limits.py",
     "if not (sample.gap and height):", "if True:", _SAMPLES),
    ("The walls are taken as lossless", "core/material/limits.py",
     "float(tangents.min()) - walls", "float(tangents.min())", _SAMPLES),
    ("No root is sought from the region's edge", "core/material/limits.py",
     "if not any(_covers(each.candidate, root) for each in roots):", "if False:", _SAMPLES),
    ("Roots that change places go unseen", "core/material/roots.py",
     "[[root], outward, along]", "[[root], outward]", _SAMPLES),
    ("Samples that miss each other are not covered", "core/material/agreement.py",
     "spans if _gap(spans) else ()", "()", _SAMPLES),
    ("A repeat counts as a second length", "api/permittivity/choice.py",
     "elif has_second_length and len(shared)", "elif len(shared)", _SAMPLES),
    ("A rough value always chooses", "api/permittivity/choice.py",
     "_CLEARLY_NEARER = 1.5", "_CLEARLY_NEARER = 1.0", _SAMPLES),
    ("A thin sample with no limits gets an answer", "api/permittivity/advice.py",
     " or not root.sample.load.has_limits", "", _SAMPLES),
    ("A forecast ignores the allowances", "api/corrected_model.py",
     "CalibratedLine(allowed.fitted, allowed.margins)", "CalibratedLine(fitted, allowed.margins)",
     _FORETOLD),
    ("A forecast leaves out the margins", "core/calibration/forecast.py",
     "steps + margins.around(steps[-1][1])", "steps", _FORETOLD),
]  # fmt: skip

GROUPS = {"uses": [Fault(*each) for each in _FAULTS]}
