"""Rough benches on the circuit, with the scans that an operator would take of them."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import circuit
import numpy as np
from fitted import disturbed

import slotcalc

WAVELENGTH, TRAVEL, SHORT = 0.0486, 0.08, 0.997
EXAMPLE_LOAD = 0.6 * np.exp(np.radians(-125) * 1j)
# The ε′ and tan δ of the examples' samples.
EXAMPLE_MATERIAL = 2.05, 0.0002
STANDARDS = ("a short, rho_s 0.02", "a short and a match", "three shorts and a match")


class Noise(NamedTuple):
    """RMS: of a position, of a level as a part of itself, and of any level."""

    position: float = 2e-5
    source: float = 0.003
    detector: float = 0.002


USUAL_NOISE = Noise()


class RoughBench(NamedTuple):
    """`steepest` is the coupling's largest change over a quarter wavelength.

    From scan to scan, the carriage lies `backlash` to one side or the other, the scale's zero is
    off by `wander` RMS, and the wavelength by the part `drift` RMS. `adapter_db` is one way.
    """

    line: circuit.Bench
    detector: object
    zero: float
    match: complex
    steepest: float
    backlash: float = 0.0
    wander: float = 0.0
    drift: float = 0.0
    adapter_db: float = 0.0
    noise: Noise = USUAL_NOISE

    def level(self, load, positions, drive=1.0):
        """The scale rises toward the load, and the slot ends 5 mm past the travel."""
        echo = load * 10 ** (-2 * self.adapter_db / 20)
        return self.zero + self.detector(
            drive * self.line.voltage(echo, positions - TRAVEL - 0.005)
        )

    def for_one_scan(self, rng):
        """The bench as it is for the moment, and how far its positions lie off."""
        if not (self.backlash or self.wander or self.drift):
            return self, 0.0
        line = replace(self.line, wavelength=WAVELENGTH * rng.normal(1, self.drift))
        off = self.backlash * rng.choice([-1, 1]) + rng.normal(0, self.wander)
        return self._replace(line=line), off

    def scan(self, load, rng, points=81, behind=0.0):
        """`behind` is a length of line in front of the load."""
        now, off = self.for_one_scan(rng)
        load = load * np.exp(-4j * np.pi * behind / now.line.wavelength)
        positions = np.linspace(0, TRAVEL, points)
        true = positions + off + rng.normal(0, self.noise.position, points)
        level = now.level(load, true, rng.uniform(0.95, 1.05))
        return positions, disturbed(noisy(level, rng, self.noise))

    def typed(self, load, rng):
        """What an operator notes of a minimum near mid-travel, and of the maximum on one side."""
        now, off = self.for_one_scan(rng)
        near, side = TRAVEL / 2 - TRAVEL - 0.005, rng.choice([-1, 1])
        echo = np.array([load * 10 ** (-2 * self.adapter_db / 20)])
        _, dip, peak = now.line.read(echo, near, side)
        if np.isnan(dip + peak).any():
            return None
        places = np.concatenate([peak, dip]) + TRAVEL + 0.005
        high, low = noisy(now.level(load, places, rng.uniform(0.95, 1.05)), rng, self.noise)
        place = places[1] - off + rng.normal(0, self.noise.position)
        return {"maximum": max(high, low), "minimum": min(high, low), "load_minima": [place]}

    def short(self, rng, offset=0.0, points=81):
        return self.scan(-SHORT, rng, points, offset)

    def with_line(self, **changes):
        return self._replace(line=replace(self.line, **changes))

    def scans_of(self, standards, rng, points=81, shorts=1):
        """As the arguments of `calibrate`."""
        scans = {"scale": "toward-load"}
        if standards == STANDARDS[0]:
            scans["rho_s"] = 0.02
        else:
            scans["matches"] = [(self.scan(self.match, rng, points), 0.005)]
        if standards == STANDARDS[2]:
            scans["offset_shorts"] = [(self.short(rng, d, points), d) for d in (0.008, 0.016)]
        return {**scans, "short": [self.short(rng, 0, points) for _ in range(shorts)]}

    def calibrated(self, standards, rng, name=None, points=81, shorts=1, **more):
        return slotcalc.calibrate(name, **(more | self.scans_of(standards, rng, points, shorts)))

    def is_covered_by(self, figures):
        true = (
            abs(self.line.delta_tau),
            self.steepest,
            abs(self.line.probe),
            abs(self.line.load_end),
        )
        return all(value <= limit for value, limit in zip(true, figures.values(), strict=True))


def noisy(level, rng, noise=USUAL_NOISE):
    return level * rng.normal(1, noise.source, level.size) + rng.normal(
        0, noise.detector, level.size
    )


def restless(bench):
    """With backlash and drift, and with the load about 100 mm from the probe."""
    return bench._replace(backlash=4e-5, drift=2e-4).with_line(lead=bench.line.lead + WAVELENGTH)


def rough_bench(rng, strange=False):
    """With `strange`, the detector and the coupling are of kinds that the fit does not contain."""
    slope, bow = rng.uniform(-0.02, 0.02), rng.uniform(-0.01, 0.01)
    ripple, period, phase = strange * 0.003, rng.uniform(0.012, 0.06), 7 * rng.random()

    def unevenness(z):
        along = (z + 0.005) / (TRAVEL / 2) + 1
        wobble = ripple * np.sin(2 * np.pi * z / period + phase)
        return (1 + slope) ** (4 * 0.045 / WAVELENGTH) * (1 + bow * along**2 + wobble)

    def end():
        return circuit.shunt(rng.uniform(0.005, 0.02), rng.choice([-1, 1]))

    line = circuit.Bench(
        wavelength=WAVELENGTH,
        probe=circuit.shunt(rng.uniform(0.02, 0.06), rng.uniform(-1, 1)),
        load_end=end(),
        source_end=end(),
        source=rng.uniform(0, 0.15) * np.exp(7j * rng.random()),
        delta_c=slope,
        delta_tau=rng.uniform(0, 0.0005),
        slot_length=0.1 + rng.uniform(0, WAVELENGTH / 2),
        lead=rng.uniform(0, WAVELENGTH / 2),
        unevenness=unevenness,
    )
    usual = [
        circuit.power_law(rng.uniform(1.7, 2.1)),
        circuit.diode(rng.uniform(0.5, 2.5)),
        circuit.steep_in_the_middle(rng.uniform(0.2, 1)),
    ]
    # An amplifier that clips softly, and a meter whose upper range has another gain.
    others = [
        circuit.saturating(rng.uniform(3, 8)),
        lambda v: v**2 + 0.05 * np.maximum(v**2 - 1.5, 0),
    ]
    z = np.linspace(-TRAVEL, -WAVELENGTH / 4, 200) - 0.005
    change = (1 + slope) * unevenness(z + WAVELENGTH / 4) / unevenness(z)
    return RoughBench(
        line,
        rng.choice(others if strange else usual),
        rng.uniform(-0.01, 0.01),
        rng.uniform(0, 0.005) * np.exp(7j * rng.random()),
        max(change.max(), 1 / change.min()) - 1,
    )


def is_inside(result, load):
    """Whether every range of a measurement contains the true load."""
    z = (1 + load) / (1 - load)
    truths = {
        "rho": abs(load),
        "z_real": z.real,
        "z_imag": z.imag,
        "y_real": (1 / z).real,
        "y_imag": (1 / z).imag,
    }
    if phase := result.phase_deg:
        truths["phase_deg"] = phase.value + np.angle(
            load / np.exp(1j * np.radians(phase.value)), deg=True
        )
    spans = {key: getattr(result, key) for key in truths}
    return all(span is None or span.low <= truths[key] <= span.high for key, span in spans.items())


def save_examples(folder, ending="", points=81, with_samples=False):
    """The manual's scans. The samples lie in WR90, in front of the short that marks the plane."""
    rng = np.random.default_rng(7)
    bench = rough_bench(rng)._replace(detector=circuit.diode(1.5))
    scans = {f"short{mm}": bench.short(rng, mm / 1000, points) for mm in (0, 8, 16)}
    scans["match"] = bench.scan(bench.match, rng, points)
    scans["load"] = bench.scan(EXAMPLE_LOAD, rng, points)
    for mm in (20, 11) if with_samples else ():
        # scikit-rf is slow to import, and the benchmark needs no samples.
        import built

        hertz = built.frequency_in_wr90(WAVELENGTH)
        sample = built.sample_in_wr90(*EXAMPLE_MATERIAL, mm / 1000, hertz, plane="short")
        scans[f"ptfe-{mm}mm"] = bench.scan(sample, rng, points)
    for name, (positions, levels) in scans.items():
        recorded = disturbed(levels.round(4)).tolist()
        rows = "".join(map("{:.6g},{!r}\n".format, 1e3 * positions, recorded))
        Path(folder, f"{name}{ending}.csv").write_text(f"# Simulated\nposition_mm,level\n{rows}")


def save_notebook(path, count):
    """Typed readings of loads all over the chart, on the bench of the manual's scans."""
    rng = np.random.default_rng(7)
    bench = rough_bench(rng)._replace(detector=circuit.diode(1.5))
    rows = ["max,min,load_minimum"]
    for load in rng.uniform(0.1, 0.8, count) * np.exp(7j * rng.random(count)):
        maximum, minimum, (place,) = bench.typed(load, rng).values()
        rows.append(f"{maximum:.4f},{minimum:.4f},{1e3 * place:.2f}")
    Path(path).write_text("\n".join(rows) + "\n")
