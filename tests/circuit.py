"""A slotted line as a circuit, with an operator and a detector.

It adds admittances and uses Thévenin's theorem, so it shares no formula with the package's flow
graph. Loss and coupling change all along the slot. The position z rises toward the load, and the
slot ends at z = 0. Any field of a `Bench` may be an array, with one element a bench.
"""

from dataclasses import dataclass, replace

import numpy as np


def shunt(size, reactive_part):
    """The reflection of a passive shunt: a conductance at 0, a susceptance at ±1."""
    return -size * np.exp(1j * reactive_part * np.arccos(size))


def admittance_of_shunt(reflection):
    return -2 * reflection / (1 + reflection)


def in_parallel(element, reflection):
    """Add a shunt's admittance to a termination's, kept as a fraction so that a short works."""
    current = 1 - reflection + admittance_of_shunt(element) * (1 + reflection)
    return (1 + reflection - current) / (1 + reflection + current)


@dataclass(frozen=True)
class Bench:
    """`lead` is the lossless line from the slot's end to the load's plane.

    `unevenness` is a further factor on the coupling, as a function of z. The echo has its full size
    at `loss_from`, so that the loss between the load and the probe can be left out.
    """

    wavelength: float = 1.0
    probe: complex = 0j
    load_end: complex = 0j
    source_end: complex = 0j
    source: complex = 0j
    delta_c: float = 0.0
    delta_tau: float = 0.0
    slot_length: float = 3.0
    lead: float = 0.0
    unevenness: object = None
    loss_from: float = 0.0

    def voltage(self, load, z):
        """The size of what the probe picks up."""
        beta = 2 * np.pi / self.wavelength
        gamma = -4 * np.log(1 - self.delta_tau) / self.wavelength + 1j * beta
        x = in_parallel(self.load_end, load * np.exp(-2j * beta * self.lead))
        x = x * np.exp(2 * gamma * z - 2 * gamma.real * self.loss_from)
        y = in_parallel(self.source_end, self.source) * np.exp(-2 * gamma * (z + self.slot_length))
        unloaded = np.exp(-gamma * z) * (1 + x) / (1 - x * y)
        impedance = (1 + x) * (1 + y) / (2 * (1 - x * y))
        coupling = (1 + self.delta_c) ** (4 * z / self.wavelength)
        if self.unevenness:
            coupling = coupling * self.unevenness(z)
        return coupling * abs(unloaded / (1 + admittance_of_shunt(self.probe) * impedance))

    def extreme(self, load, near, sign):
        """Where the peak (`sign` 1) or the dip (−1) nearest to `near` lies; nan if none does."""
        step = self.wavelength / 64
        grid = near + step * np.arange(-20, 21)[:, None]
        levels = sign * self.voltage(load, grid)
        turning = (levels[1:-1] > levels[:-2]) & (levels[1:-1] >= levels[2:])
        steps_away = np.where(turning, abs(np.arange(-19, 20))[:, None], 99)
        z = near + step * (steps_away.argmin(axis=0) - 19)
        for _ in range(13):
            tried = z + step * np.linspace(-1, 1, 9)[:, None]
            best = (sign * self.voltage(load, tried)).argmax(axis=0)
            z, step = np.take_along_axis(tried, best[None], 0)[0], step / 4
        return np.where(turning.any(axis=0), z, np.nan)

    def read(self, load, near, side=1):
        """An operator's |ρ|, a minimum's position, and that of the maximum on one side of it."""
        with np.errstate(invalid="ignore"):
            dip = self.extreme(load, near, -1)
            peak = self.extreme(load, dip + side * self.wavelength / 4, 1)
            high, low = self.voltage(load, peak), self.voltage(load, dip)
            return (high - low) / (high + low), dip, peak

    def width(self, load, near, level_db):
        """The width of a minimum at so many decibels above it, by bisection on either side."""
        width = 0
        for side in (-1, 1):
            _, dip, outer = self.read(load, near, side)
            wanted, inner = self.voltage(load, dip) * 10 ** (level_db / 20), dip
            for _ in range(40):
                middle = (inner + outer) / 2
                below = self.voltage(load, middle) < wanted
                inner, outer = np.where(below, middle, inner), np.where(below, outer, middle)
            width = width + abs(inner - dip)
        return width


def random_cube(count, rng):
    """Numbers from 0 to 1 for `benches_at`. Most sizes are at their limits, many at a corner."""
    cube, cornered = rng.random((14, count)), rng.random((14, count)) < 0.8
    cube[:4] = np.where(cornered[:4], 1, cube[:4])
    cube[4:9] = np.where(cornered[4:9], np.round(2 * cube[4:9]) / 2, cube[4:9])
    return cube


def benches_at(line, rho_g, cube):
    """Benches that a spec sheet allows. The cube's last two rows are the operator's choices."""

    def end(size, part):
        part = np.where(part < 0.5, -1, 1) if line.slot_ends == "lossless" else 2 * part - 1
        return shunt(line.rho_s * size, part)

    return Bench(
        probe=shunt(line.rho_p * cube[0], 2 * cube[4] - 1),
        load_end=end(cube[1], cube[5]),
        source_end=end(cube[2], cube[6]),
        source=rho_g * cube[3] * np.exp(2j * np.pi * cube[9]),
        delta_c=line.delta_c * np.clip(6 * cube[7] - 2, -1, 1),
        delta_tau=line.delta_tau * np.minimum(2 * cube[8], 1),
        slot_length=1 + cube[10] / 2,
        lead=cube[11] / 2,
    )


def benches_within(line, rho_g, count, rng):
    return benches_at(line, rho_g, random_cube(count, rng))


def loads_that_read(line, rho_g, target, cube, distance=None, reference="short", at="minimum"):
    """The true loads of benches that all give the readings of `target` on a perfect line.

    The probe stays within `distance` of the slot's end, 1 or more. With no distance, the loss up to
    the maximum is left out. A bench that cannot read so gets nan.
    """
    bench, farther = benches_at(line, rho_g, cube), (distance or 1) - 1
    bench = replace(bench, slot_length=bench.slot_length + farther)
    side, place = np.where(cube[12] < 0.5, -1, 1), -0.5 - farther * cube[13].round()
    plane = bench.extreme(-1 + 0j, place, -1) if reference == "short" else bench.lead
    expected = plane + (np.pi - np.angle(target)) / (4 * np.pi)
    near = place + (expected - place + 0.25) % 0.5 - 0.25
    bench = bench if distance else replace(bench, loss_from=near + side / 4)
    load = np.full(side.size, target, complex)
    with np.errstate(invalid="ignore"):
        for _ in range(14):
            load = load / np.maximum(abs(load), 1)
            size, dip, peak = bench.read(load, near, side)
            dip = dip if at == "minimum" else peak + 0.25
            miss = target + size * np.exp(4j * np.pi * (plane - dip))
            load = load + miss
            if not (abs(miss) > 1e-7).any():
                break
    return np.where((abs(miss) < 1e-7) & (abs(load) < 1 + 1e-7), load, np.nan)


def power_law(exponent):
    return lambda voltage: voltage**exponent


def diode(drive):
    """ln I₀: square law for small signals, turning toward linear."""
    return lambda voltage: np.log(np.i0(drive * voltage)) / np.log(np.i0(drive))


def steep_in_the_middle(bump):
    """Square law at low levels, steeper at middling ones, and flatter at the top."""
    return lambda v: v**2 * (1 + bump * v**2 / (0.3 + v**2)) / (1 + 0.06 * v**2)


def saturating(knee):
    return lambda voltage: knee * np.tanh(voltage**2 / knee)


def any_detector(rng):
    return rng.choice([
        power_law(rng.uniform(1.6, 2.4)), diode(rng.uniform(0.5, 3)),
        steep_in_the_middle(rng.uniform(0.2, 1)), saturating(rng.uniform(2, 8)),
    ])  # fmt: skip
