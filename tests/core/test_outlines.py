"""The region of a corrected load: its own ellipse, with every further limit added."""

import numpy as np
import pytest
from matplotlib.path import Path

from slotcalc import match, measure

pytestmark = pytest.mark.usefixtures("calibrated")


def area(outline):
    return (outline[:-1].conj() * outline[1:]).imag.sum() / 2


def ellipse_of(result):
    """99.7 % of a normal distribution in two parts lies within 3.41 standard deviations."""
    angles = np.linspace(0, 2 * np.pi, 200)
    unit = np.linalg.cholesky(result.covariance) @ [np.cos(angles), np.sin(angles)]
    return result.reflection + 3.41 * (unit[0] + 1j * unit[1])


def holds(outline, points):
    def pairs(each):
        return np.column_stack([each.real, each.imag])

    return Path(pairs(outline)).contains_points(pairs(points)).all()


def test_a_corrected_load_has_its_own_ellipse():
    load = measure("matched.toml", scan="antenna.csv")
    outline, ellipse = match(load).load.outline, ellipse_of(load)
    assert area(outline) == pytest.approx(area(ellipse), rel=0.1)
    assert holds(outline, load.reflection + 0.93 * (ellipse - load.reflection))


@pytest.mark.parametrize(
    "more", [{"adapter_loss": 0.5}, {"meter_db": 0.5}, {"slot_ends": "passive"}, {}]
)
def test_the_region_touches_each_of_the_ranges_that_measure_gives(more):
    load = measure("matched.toml", scan="antenna.csv", **more)
    outline = match(load).load.outline
    for values, span in ((abs(outline), load.rho), (np.angle(outline, True), load.phase_deg)):
        assert (values.min(), values.max()) == pytest.approx((span.low, span.high))


def test_an_adapters_loss_may_scale_any_point_of_the_ellipse():
    load = measure("matched.toml", scan="antenna.csv", adapter_loss=0.5)
    inner = load.reflection + 0.9 * (ellipse_of(load) - load.reflection)
    assert holds(match(load).load.outline, np.outer(inner, [1, 1.06, 1.11]).ravel())
