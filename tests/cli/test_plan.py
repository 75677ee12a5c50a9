import math

import pytest
from lines import save


def test_the_smallest_load_is_rounded_to_the_safe_side(run):
    words = "plan -i swm16-1 --rho-g 0.02 --relative-error 20%"
    load = run(words + " --json").json["min_rho_l"]
    assert load == pytest.approx(0.00751, abs=5e-6)
    assert f"{math.ceil(load * 1e5) / 1e5} 1.016 42.4 dB" in run(words).words


def test_the_worst_source_and_its_pad(run):
    document = run("plan -i swm16-1 --rho-g 0.275 --max-error 0.0015 --json").json
    assert (document["max_rho_g"], document["pad_db"]) == pytest.approx((0.0275, 10))


def test_with_no_instrument_it_answers_for_each_that_can_be_read(run):
    save("instruments/broken.toml", "=")
    result = run("plan --max-error 0.0015 --json")
    first, second = result.json
    assert (first["max_rho_g"], second["max_rho_g"]) == (pytest.approx(0.0275), None)
    assert second["limiting_term"] == "slot_end"
    assert "broken.toml" in result.err


@pytest.mark.parametrize("options", ["", "--max-error 0.1 --relative-error 5%"])
def test_it_takes_one_target(run, options):
    assert "give one target" in run(f"plan {options}").refusal
