"""Twins of a bench: others that could as well have given its standards' scans.

They are drawn from the posterior of the tests' circuit, by emcee's Markov chains, and share no code
with the package. They differ only in what an operator does not know either.
"""

import circuit
import emcee
import numpy as np
from rough_bench import SHORT, WAVELENGTH, Noise
from scipy.optimize import least_squares

# Each unknown runs from −1 to 1. After those of the bench come each scan's drive and offset.
OF_THE_BENCH = 14
# The chains' autocorrelation time is about 150 steps.
WALKERS, STEPS = 64, 3000
# Backlash and drift move a scan by less than this, in metres.
MOST_OFFSET = 1.5e-4


def twin_at(bench, most_source, unknowns):
    """The line's ranges are those of `rough_bench`. The gain and each noise may be 3 times off.

    The zero and the law range over one deviation of what the manual assumes of an unknown detector.
    """
    real, imaginary, probe, reactive, loss, tilt, zero, gain, law, bend, bump, *noises = unknowns

    def detector(voltage):
        """Its law differs from the bench's at the bottom, in the middle and at the top."""
        power = voltage**2
        middle, top = 1 + power / (0.3 + power), 1 + 0.2 * power
        change = voltage ** (0.4 * law) * middle ** (0.4 * bump) * top ** (0.5 * bend)
        return 3**gain * change * bench.detector(voltage)

    return bench.with_line(
        source=most_source * (real + 1j * imaginary),
        probe=circuit.shunt(0.04 + 0.02 * probe, reactive),
        delta_tau=0.00025 * (1 + loss),
        delta_c=bench.line.delta_c + 0.005 * tilt,
    )._replace(
        zero=0.1 * zero,
        detector=detector,
        noise=Noise(*(rms * 3**each for rms, each in zip(bench.noise, noises, strict=True))),
    )


def loads_and_scans(bench, scans):
    shorts = [(each, 0) for each in scans["short"]] + scans.get("offset_shorts", [])
    found = [(-SHORT * np.exp(-4j * np.pi * behind / WAVELENGTH), *each) for each, behind in shorts]
    return found + [(bench.match, *each) for each, _ in scans.get("matches", [])]


class Posterior:
    def __init__(self, bench, scans, most_source):
        self.bench, self.most_source = bench, most_source
        self.standards = loads_and_scans(bench, scans)
        self.size = OF_THE_BENCH + 2 * len(self.standards)
        self.levels = np.concatenate([levels for _, _, levels in self.standards])
        self.slopes = np.concatenate([
            (bench.level(load, positions + 1e-6) - bench.level(load, positions)) / 1e-6
            for load, positions, _ in self.standards
        ])  # fmt: skip

    def residuals_and_noise(self, rows):
        columns = np.atleast_2d(rows).T[..., None]
        twin = twin_at(self.bench, self.most_source, columns[:OF_THE_BENCH])
        each_scan = zip(self.standards, *np.split(columns[OF_THE_BENCH:], 2), strict=True)
        model = np.hstack([
            twin.level(load, positions + MOST_OFFSET * offset, 1 + 0.05 * drive)
            for (load, positions, _), drive, offset in each_scan
        ])  # fmt: skip
        position, source, detector = twin.noise
        noise = np.hypot(np.hypot(position * self.slopes, source * self.levels), detector)
        return (self.levels - model) / noise, noise

    def log_probability(self, rows):
        allowed = (abs(rows) < 1).all(axis=1) & (np.hypot(*rows.T[:2]) < 1)
        residuals, noise = self.residuals_and_noise(np.clip(rows, -1, 1))
        return np.where(allowed, -(residuals**2 / 2 + np.log(noise)).sum(axis=1), -np.inf)

    def start(self):
        """A good fit with the bench's own noise, just inside the ranges."""
        is_free = ~np.isin(np.arange(self.size), OF_THE_BENCH - 1 - np.arange(3))

        def misfit(unknowns):
            return np.append(self.residuals_and_noise(is_free * unknowns)[0], unknowns)

        best = least_squares(misfit, np.zeros(self.size), bounds=(-0.98, 0.98)).x
        best[:2] /= max(np.hypot(*best[:2]) / 0.98, 1)
        return best


def twins_of(bench, scans, most_source, count, rng):
    """`scans` are from `bench.scans_of`."""
    posterior = Posterior(bench, scans, most_source)
    sampler = emcee.EnsembleSampler(
        WALKERS,
        posterior.size,
        posterior.log_probability,
        moves=emcee.moves.DEMove(),
        vectorize=True,
    )
    start = emcee.State(
        posterior.start() + rng.uniform(-0.01, 0.01, (WALKERS, posterior.size)),
        random_state=np.random.RandomState(rng.integers(2**32)).get_state(),
    )
    drawn = sampler.run_mcmc(start, STEPS).coords[:count]
    return [twin_at(bench, most_source, each[:OF_THE_BENCH]) for each in drawn]
