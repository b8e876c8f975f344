import runpy

import numpy as np
import pytest

from catlib.country.settings import CountrySettings
from catlib.country.setup import set_up
from tests.support.event_sets import event_set_of, write_event_set
from tests.support.page_text import page_text
from tests.support.runs import ROOT

STUDY = "jamaica_premium"


def test_exact_premium_is_calibrated_converged_and_agrees_with_the_simulation(default_run):
    run = default_run(STUDY)
    results, error = run.results, run.entries["pure_premium_mc"]["standard_error"]
    assert results["attachment_probability"] == pytest.approx(0.135, abs=1e-5)
    assert results["exhaustion_probability"] == pytest.approx(0.015, abs=1e-5)
    assert abs(results["pure_premium_mc"] - results["pure_premium"]) < 3 * error
    assert error == pytest.approx(results["payout_std"] / 50_000**0.5, rel=0.05)
    assert results["grid_error"] < 10
    assert results["event_set_standard_error"] < 0.02 * results["pure_premium"]


def test_the_thesis_is_met_on_figures_that_are_no_targets(default_run):
    table = runpy.run_path(str(ROOT / "scripts" / "check_jamaica.py"))["against_the_thesis"](1)
    assert len(table) == 7 and table["met"].all(), table
    studies = {
        "CCRIF premium": (STUDY, "pure_premium"),
        "Emanuel premium": ("emanuel_vs_ccrif", "pure_premium_emanuel"),
        "Layer 2": ("risk_transfer", "layer_premium_2"),
        "GPD shape": ("gpd_exhaustion", "gpd_shape"),
    }
    for row, (study, name) in studies.items():
        assert table.loc[row, "ours"] == pytest.approx(default_run(study).results[name])


def test_the_two_probabilities_and_boose_give_the_released_numbers():
    setup = set_up(CountrySettings("Jamaica", 30_000, calibration="probabilities"))
    assert setup.price.pure_premium == pytest.approx(2_483_715, abs=1)
    assert setup.evidence.price.pure_premium == pytest.approx(675_527, abs=1)


def test_the_answer_names_both_premiums_and_the_evidence_has_its_intervals(default_run):
    run = default_run(STUDY)
    results, text = run.results, page_text(run)
    for name in ("evidence", "wind_bias"):
        assert (
            results[f"{name}_low"] < results["pure_premium_uncalibrated"] < results[f"{name}_high"]
        )
    assert results["burn_cost_low"] < results["burn_cost"] < results["burn_cost_high"]
    for words in ("no view of Jamaica", "check of consistency", "On the evidence", "lacks Melissa"):
        assert words in text


def test_the_gap_to_the_thesis_is_shown(default_run):
    run = default_run(STUDY)
    rows = run.table("published_against_reproduced").set_index("label")
    assert rows.loc["Pure premium", "status"] == "comparable"
    assert rows.loc["Pure premium", "gap"] == pytest.approx(
        run.results["pure_premium"] / 2_037_286 - 1
    )
    assert set(rows["status"]) == {"comparable"}


def test_tables_agree_with_the_results(default_run):
    run = default_run(STUDY)
    results, losses = run.results, run.table("event_loss_table")
    assert list(losses) == ["event_id", "rate", "mean"] and losses["event_id"].is_unique
    assert losses["rate"] @ losses["mean"] == pytest.approx(results["pure_premium"], rel=0.05)
    assert run.table("real_storms")["Payout"].sum() / 45 == pytest.approx(results["burn_cost"])
    models = run.table("wind_sensitivity").set_index("Wind model")
    as_priced = models.loc["As priced", ["Uncalibrated premium", "Calibrated premium"]]
    boose = set_up(CountrySettings("Jamaica", 30_000, calibrate=False)).price.pure_premium
    expected = [boose, results["pure_premium"]]
    np.testing.assert_allclose(as_priced, expected, rtol=1e-3)
    undone = 0.8 * models.loc["Land friction, × 0.8", "Wind factor"]
    assert undone == pytest.approx(results["wind_factor"], rel=0.01)


def test_the_seed_moves_the_simulation_alone(default_run, run_study):
    first, second = default_run(STUDY).results, run_study(STUDY, seed=2).results
    moved = {name for name in first if first[name] != second[name]}
    assert {"pure_premium_mc"} <= moved <= {"pure_premium_mc", "chance_of_burn_cost_as_low"}


def test_a_supplied_storm_that_always_exhausts_has_a_closed_form(run_study, tmp_path):
    folder = write_event_set(event_set_of([[70, 72], [20, 21]], [1, 1], [0.4, 0.4]), tmp_path / "a")
    run = run_study(STUDY, event_set=folder, coverage_limit=1e6, n_years=1000, n_resamples=20)
    assert run.results["pure_premium"] == pytest.approx(1e6 * (1 - np.exp(-0.2)))
    assert not {"burn_cost", "pure_premium_uncalibrated", "wind_factor"} & set(run.results)
    assert "published" not in run.entries["pure_premium"]
    assert "too few for a dependable price" in run.html
    assert "thesis" not in page_text(run)


def test_an_exhaustion_below_the_attachment_is_refused(refusal):
    assert "exhaustion (1,000) must be above attachment" in refusal(STUDY, exhaustion=1000)
