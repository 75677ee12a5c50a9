"""What the user knows of a bench before its scans are fitted."""

from __future__ import annotations

import math
from typing import NamedTuple


class Stated(NamedTuple):
    """Each field is also a key of a sheet's `[calibration.stated]`. Lengths are in metres.

    `zero` is the level with the source off, in the scans' unit, and `adapter_loss` is in dB, one
    way. `passive_ends` is 1 where the slot end may absorb. The rest are as for `calibrate`.
    """

    rho_g: float | None = None
    rho_s: float | None = None
    delta_tau: float | None = None
    offset_tolerance: float | None = None
    zero: float | None = None
    position_tolerance: float | None = None
    adapter_loss: float | None = None
    passive_ends: float | None = None
    law: float | None = None
    law_tolerance: float | None = None
    wavelength: float | None = None


# Of the echo, which crosses a loss twice, for each decibel one way.
NEPERS_PER_DECIBEL = math.log(10) / 10
