"""A verdict at the very edge of the range, and behind a lossy length of line."""

from lines import ROUGH

from slotcalc import measure


def test_a_load_that_may_lie_exactly_at_the_limit_does_not_fail():
    """The limit is the largest reflection that passes."""
    rho = measure(ROUGH, vswr=2).rho
    verdicts = [measure(ROUGH, vswr=2, limit=limit).verdict for limit in (rho.low, rho.high)]
    assert verdicts == ["undecided", "pass"]


def test_the_highest_passing_reading_allows_for_the_loss_up_to_the_load():
    def judge(vswr):
        return measure(ROUGH, vswr=vswr, wavelength=0.04, distance=0.2, limit=0.3)

    highest = judge(1.2).highest_passing_vswr
    assert (judge(highest).verdict, judge(highest + 1e-3).verdict) == ("pass", "undecided")
