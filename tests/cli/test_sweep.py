import pytest
from lines import BANDED, save

import slotcalc


def test_by_default_the_load_runs_from_case_a_to_case_b(run):
    result = run("sweep -i swm16-2 --rho-g 0")
    assert result.column("rho_l") == [n / 20 for n in range(21)]
    assert result.column("max_error")[::20] == pytest.approx([0.00235, 0.0145])


@pytest.mark.parametrize("model", ["paper", "exact"])
@pytest.mark.parametrize(
    "over", ["rho-l", "vswr-l", "rho-g", "vswr-g", "delta-tau", "delta-c", "rho-p", "rho-s"]
)
def test_it_gives_the_figures_of_error(run, over, model):
    shared = f"-i swm16-1 --model {model} --json" + " --rho-l 0.3" * (not over.endswith("-l"))
    for row in run(
        f"sweep --over {over} --points 3 {shared}" + " --to 0.9" * (over == "rho-l")
    ).json:
        single = run(f"error --{over} {row[over.replace('-', '_')]} {shared}").json
        expected = single["max_error"], single["vswr"]["high"]
        assert (row["max_error"], row["vswr_high"]) == pytest.approx(expected, rel=1e-9)


def test_over_frequency_the_bands_show(run):
    save("b.toml", BANDED)
    result = run("sweep -i b.toml --over frequency --from 8GHz --to 8.4GHz --points 3")
    assert result.column("max_error") == [0.01, 0.01, 0.02]


def test_a_log_scale(run):
    result = run("sweep -i swm16-1 --log --from 60dB --to 10% --points 3")
    assert result.column("rho_l") == pytest.approx([0.001, 0.01, 0.1])


def test_instruments_and_models_side_by_side(run):
    words = "sweep -i swm16-1 -i swm16-2 --model paper --model exact --points 5"
    pairs = [(row["instrument"], row["model"]) for row in run(words).rows[::5]]
    assert pairs == [(i, m) for i in ("swm16-1", "swm16-2") for m in ("paper", "exact")]
    chart = [
        line for line in run(words + " --format table").out.split("\n") if {"│", "┤"} & set(line)
    ]
    assert set("ABCD") <= set("".join(chart))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--over rho-x", "Did you mean"),
        ("--points 1", "from 2 to 10,000"),
        ("--log --from 0", "cannot reach 0"),
        ("--rho-l 0.2", "is what is swept"),
        ("--over frequency", "needs --from"),
        ("--to 2", "--to: '2' is over 1"),
    ],
)
def test_bad_input(run, options, cause):
    assert cause in run(f"sweep -i swm16-1 {options}").refusal


@pytest.mark.parametrize("over", ["rho_l", "vswr_g", "delta_tau"])
def test_many_exact_points_are_never_narrower_than_a_few_and_hardly_wider(over):
    fixed = {"model": "exact", "over": over, "rho_l": None if over == "rho_l" else 0.3}
    (many,), (few,) = (slotcalc.sweep("swm16-2", points=n, **fixed).curves for n in (3701, 101))
    for wider in (few.error_low - many.error_low[::37], many.error_high[::37] - few.error_high):
        assert (wider >= -1e-12).all()
        assert (wider <= 0.001 * few.max_error).all()
