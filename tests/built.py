"""Matching networks and sample holders, built in scikit-rf. They share nothing with the package."""

import numpy as np
import skrf
from scipy.constants import c
from skrf.media import DefinedGammaZ0, RectangularWaveguide

WR90 = {"a": 0.02286, "b": 0.01016}


class FilledGuide(RectangularWaveguide):
    """scikit-rf 1.4 drops the loss of a guide's filling. Later releases give their own answer."""

    @property
    def gamma(self):
        own = super().gamma
        return np.where(own.real > 0, own, 1j * np.sqrt(self.k0**2 - self.kc**2 + 0j))


def vswr_left(design, loads, errors=None, stretch=1.0):
    """One VSWR for each load. `errors` has a row for each distance and length, in wavelengths.

    Each trial takes the place of one frequency, and a length goes into its propagation constant.
    """
    loads = np.atleast_1d(loads)
    band = skrf.Frequency.from_f(np.arange(1, loads.size + 1), unit="GHz")
    errors = iter(np.zeros((4, loads.size)) if errors is None else errors)

    def medium(wavelengths=1.0, impedance=1.0):
        gamma = 2j * np.pi * wavelengths * stretch * np.ones(loads.size)
        return DefinedGammaZ0(band, z0_port=50, z0=50 * impedance, gamma=gamma)

    network, place = medium().load(loads), 0.0
    for element in design.elements:
        distance = element.distance_wavelengths + next(errors)
        network, place = medium(distance - place).line(1, "m") ** network, distance
        if design.kind == "screw":
            part = medium().shunt_capacitor(element.susceptance / (50 * band.w))
        else:
            line = medium(element.length_wavelengths + next(errors), element.impedance or 1.0)
            part = {
                "shorted-stub": line.shunt_delay_short,
                "open-stub": line.shunt_delay_open,
                "quarter-wave": line.line,
            }[design.kind](1, "m")
        network = part**network
    return network.s_vswr[:, 0, 0]


def wavelength_in_wr90(frequency, width=WR90["a"]):
    return 1 / np.sqrt((frequency / c) ** 2 - (0.5 / width) ** 2)


def frequency_in_wr90(wavelength):
    return c * np.hypot(1 / wavelength, 0.5 / WR90["a"])


def sample_in_wr90(
    permittivity, tangent, length, frequency, backing=0.0, plane="face", walls=None, width=WR90["a"]
):
    """The reflection of a sample in front of a short. `walls` is their resistivity."""
    band, size = skrf.Frequency.from_f([frequency], unit="Hz"), WR90 | {"a": width}
    empty = RectangularWaveguide(band, **size, rho=None)
    filled = FilledGuide(
        band, **size, ep_r=permittivity * (1 - 1j * tangent), rho=None, z0_port=empty.z0
    )
    if walls:
        lossy = RectangularWaveguide(band, **size, ep_r=permittivity, rho=walls)
        filled = DefinedGammaZ0(band, empty.z0, filled.z0, gamma=filled.gamma + lossy.gamma.real)
    face = filled.line(length, "m") ** empty.delay_short(backing, "m")
    ahead = -(length + backing) if plane == "short" else 0.0
    return complex((empty.line(ahead, "m") ** face).s[0, 0, 0])


def three_quarter_waves(permittivity, frequency):
    return 0.75 / np.sqrt(permittivity * (frequency / c) ** 2 - (0.5 / WR90["a"]) ** 2)
