"""The lines that the tests share."""

from pathlib import Path

from slotcalc import Instrument

# Park 1969, section 3.
SWM_16_1 = Instrument(0.00035, 0.0001, 0.01, 0.001)
SWM_16_2 = Instrument(0.0005, 0.0002, 0.01, 0.002)
# Made up, to give the small terms some weight.
ROUGH = Instrument(0.002, 0.01, 0.02, 0.02)
IDEAL = Instrument(0, 0, 0, 0)

BANDED = """\
name = "Banded"
delta_tau = 0
delta_c = 0
rho_p = 0
[[band]]
up_to = "8.2GHz"
rho_s = 0.01
[[band]]
up_to = "12GHz"
rho_s = 0.02
"""


def save(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
