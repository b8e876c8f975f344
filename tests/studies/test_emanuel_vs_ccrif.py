import numpy as np
import pytest

from tests.support.event_sets import event_set_of, write_event_set
from tests.support.page_text import page_text

STUDY = "emanuel_vs_ccrif"


@pytest.mark.parametrize("rule", ["ccrif", "emanuel"])
def test_exact_premiums_agree_with_the_simulation(default_run, rule):
    run = default_run(STUDY)
    simulated = run.entries[f"pure_premium_{rule}_mc"]
    gap = simulated["value"] - run.results[f"pure_premium_{rule}"]
    assert abs(gap) < 3 * simulated["standard_error"]


def test_the_areas_are_those_of_quadrature(default_run):
    results = default_run(STUDY).results
    areas = results["area_ccrif"], results["area_emanuel"]
    np.testing.assert_allclose(areas, [2462.12e6, 2516.29e6], atol=0.01e6)


def test_one_supplied_storm_has_closed_forms(run_study, tmp_path):
    folder = write_event_set(event_set_of([[70, 70]], [1], [0.2]), tmp_path / "one")
    run = run_study(STUDY, event_set=folder, v_threshold=30, v_half=70, coverage_limit=1e6)
    assert run.results["pure_premium_emanuel"] == pytest.approx(1e6 * (1 - np.exp(-0.1)))
    assert run.results["pure_premium_ccrif"] == pytest.approx(1e6 * (1 - np.exp(-0.2)))
    assert not list(run.folder.glob("tables/published*"))
    assert "thesis" not in page_text(run)
    assert "do not describe the same cover" in run.html


def test_the_equating_half_wind_lies_where_the_curve_crosses(default_run):
    run = default_run(STUDY)
    half_ms, premium = run.table("premium_by_half_wind").to_numpy().T
    there = np.interp(run.results["v_half_equal_premium"], half_ms, premium)
    assert there == pytest.approx(run.results["pure_premium_ccrif"], rel=2e-3)


def test_a_half_wind_below_the_threshold_is_refused(refusal):
    assert "v_half (30 m/s) must be above v_threshold" in refusal(STUDY, v_half=30)


def test_a_cover_out_of_every_storms_reach_has_no_ratio(run_study):
    run = run_study(STUDY, attachment=5e8, exhaustion=9e8)
    assert run.results["premium_ratio"] is None
    assert "too few for a dependable price" in run.html
