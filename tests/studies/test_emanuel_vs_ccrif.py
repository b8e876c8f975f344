import numpy as np
import pytest

from tests.support.event_sets import event_set_of, write_event_set

STUDY = "emanuel_vs_ccrif"


@pytest.mark.parametrize("rule", ["ccrif", "emanuel"])
def test_exact_premiums_agree_with_the_simulation(default_run, rule):
    run = default_run(STUDY)
    simulated = run.entries[f"pure_premium_{rule}_mc"]
    gap = simulated["value"] - run.results[f"pure_premium_{rule}"]
    assert abs(gap) < 3 * simulated["standard_error"]


def test_the_printed_areas_and_threshold_show_as_misprints(default_run):
    rows = default_run(STUDY).table("published_against_reproduced")
    misprints = rows[rows["status"] == "misprint"]
    np.testing.assert_allclose(misprints["published"].astype(float), [2433.985, 2496.754, 39.75])
    np.testing.assert_allclose(
        misprints["ours"].astype(float), [2462.12, 2516.29, 41.07], atol=0.01
    )


def test_one_supplied_storm_has_closed_forms(run_study, tmp_path):
    folder = write_event_set(event_set_of([[70, 70]], [1], [0.2]), tmp_path / "one")
    run = run_study(STUDY, event_set=folder, v_threshold=30, v_half=70, coverage_limit=1e6)
    assert run.results["pure_premium_emanuel"] == pytest.approx(1e6 * (1 - np.exp(-0.1)))
    assert run.results["pure_premium_ccrif"] == pytest.approx(1e6 * (1 - np.exp(-0.2)))
    assert not list(run.folder.glob("tables/published*"))


def test_the_equating_half_wind_lies_where_the_curve_crosses(default_run):
    run = default_run(STUDY)
    half_ms, premium = run.table("premium_by_half_wind").to_numpy().T
    there = np.interp(run.results["v_half_equal_premium"], half_ms, premium)
    assert there == pytest.approx(run.results["pure_premium_ccrif"], rel=2e-3)


def test_a_half_wind_below_the_threshold_is_refused(refusal):
    assert "v_half (30 m/s) must be above v_threshold" in refusal(STUDY, v_half=30)


def test_a_cover_out_of_every_storms_reach_has_no_ratio(run_study):
    run = run_study(STUDY, attachment=5e7, exhaustion=9e7)
    assert run.results["premium_ratio"] is None
    assert "too few for a dependable price" in run.html
