"""Rows of readings share their searches, and each still gets the limits of `measure`."""

import numpy as np
import pytest

import slotcalc

BENCH = {"law": 2, "wavelength": 0.04, "short_minima": [0.002], "scale": "toward-load"}
HARSH = {"rho_p": 0.08, "delta_c": 0.05, "delta_tau": 0.01, "meter_db": 0.1, "distance": 0.05}


def notebook(count):
    """From a match to a short. Each row has its own source and line."""
    rng = np.random.default_rng(0)
    sizes = [0, 0.001, 0.999, *rng.random(count - 3)]
    return [
        {
            "max": float((1 + size) ** 2), "min": float((1 - size) ** 2),
            "load_minimum": rng.uniform(0, 20), "rho_g": rng.uniform(0, 0.3),
            "instrument": rng.choice(["swm16-1", "swm16-2"]).item(),
        }
        for size in sizes
    ]  # fmt: skip


@pytest.mark.parametrize("more", [{}, HARSH, {"slot_ends": "lossless"}])
def test_each_row_has_the_limits_and_the_verdict_of_measure(more):
    written = notebook(9)
    written.insert(4, {**written[4], "min": "smudged"})
    rows = list(slotcalc.batch(written, limit=0.5, **BENCH, **more))
    assert "smudged" in rows.pop(4)["problem"]
    for row in rows:
        alone = slotcalc.measure(
            row["instrument"], maximum=row["max"], minimum=row["min"], rho_g=row["rho_g"],
            load_minima=[row["load_minimum"] / 1000], limit=0.5, **BENCH, **more,
        )  # fmt: skip
        phase = alone.phase_deg or slotcalc.Range(np.nan, np.nan, np.nan)
        found = [row[key] for key in ("rho_low", "rho_high", "phase_low", "phase_high")]
        expected = alone.rho.low, alone.rho.high, phase.low, phase.high
        assert found == pytest.approx(expected, abs=1e-9, nan_ok=True)
        assert row["verdict"] == alone.verdict


def test_a_row_does_not_depend_on_its_neighbours():
    written = notebook(40)
    forward, backward = (list(slotcalc.batch(written[::way], **BENCH)) for way in (1, -1))
    for key in ("rho_low", "rho_high", "phase_low", "phase_high"):
        expected = pytest.approx([row[key] for row in forward], abs=1e-9, nan_ok=True)
        assert [row[key] for row in backward[::-1]] == expected


def test_a_source_that_the_search_cannot_take_spoils_only_its_own_row():
    written = notebook(4)
    written[1]["rho_g"] = 0.9999
    problems = [row["problem"] for row in slotcalc.batch(written, **BENCH)]
    assert [bool(each) for each in problems] == [False, True, False, False]
