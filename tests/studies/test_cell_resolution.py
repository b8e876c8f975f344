import numpy as np
import pytest

from catlib.finance.parametric import ParametricCover, exact_price
from catlib.losses.wind_index import WindIndex
from tests.support.event_sets import random_event_set, write_event_set

STUDY = "cell_resolution"


def test_more_cells_lower_the_error_and_the_scores_are_shares(default_run):
    run = default_run(STUDY)
    assert run.results["n_cells"] > 12_000
    errors = run.table("random_networks").groupby("Cells")["Payout error"].median()
    assert errors[1] > errors[14] > errors[300] > errors[3000] > 0
    for name in ("basis_risk_per_storm", "basis_risk_per_year"):
        scores = run.table(name).set_index("Network").to_numpy()
        assert np.all((scores >= 0) & (scores < 0.5))


def test_yearly_errors_net_to_the_gap_between_exact_premiums(default_run):
    run = default_run(STUDY)
    contract = run.table("basis_risk_per_year").iloc[0]
    gap = run.results["pure_premium_14"] / run.results["pure_premium_all"] - 1
    assert contract["Overpaid"] - contract["Unpaid"] == pytest.approx(gap, abs=0.005)


def test_the_three_studies_price_one_contract(default_run):
    premium = default_run("jamaica_premium").results["pure_premium"]
    assert default_run(STUDY).results["pure_premium_14"] == premium
    assert default_run("emanuel_vs_ccrif").results["pure_premium_ccrif"] == premium


def test_a_supplied_grid_gives_the_premium_of_the_dense_formula(run_study, tmp_path):
    events = random_event_set()
    results = run_study(STUDY, event_set=write_event_set(events, tmp_path), n_years=2000).results
    index = WindIndex()(events.source.wind_ms, events.exposure / events.exposure.sum())
    price = exact_price(ParametricCover(95_943, 3_632_980, 57_659_009), events, index)
    assert results["pure_premium_all"] == pytest.approx(price.pure_premium, rel=1e-5)
    assert results["pure_premium_1000"] == pytest.approx(price.pure_premium, rel=1e-5)


def test_night_lights_change_the_exposure_and_not_the_contract(run_study, reference_data):
    pytest.importorskip("rasterio")
    small = {"n_seasons": 1000, "n_years": 2000, "n_draws": 5, "calibrate": False}
    lights = reference_data / "exposure" / "jamaica-night-lights.tif"
    lit, people = run_study(STUDY, nightlights_file=lights, **small), run_study(STUDY, **small)
    assert lit.results["pure_premium_14"] == people.results["pure_premium_14"]
    assert 0 < abs(lit.results["pure_premium_all"] / people.results["pure_premium_all"] - 1) < 0.2
    assert "Exposure is population" in people.html and "Exposure is population" not in lit.html
