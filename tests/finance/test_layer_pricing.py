import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from catlib.finance.layer_pricing import simulate_layer
from catlib.finance.solvency import LargeLosses
from catlib.finance.treaties import ExcessOfLoss, StopLoss
from catlib.losses.exact import event_sizes
from catlib.losses.years import simulate_years
from catlib.stats import risk
from catlib.stats.compound import compound_poisson
from tests.support.portfolio import elt_of

GEMACT = json.loads((Path(__file__).parent / "gemact_prices.json").read_text())
cases = pytest.mark.parametrize(
    "case", GEMACT["prices"], ids=lambda c: f"{c['model']} {c['terms']}"
)


def shared_case(case):
    model = GEMACT["models"][case["model"]]
    law = stats.beta(model["alpha"], model["beta"], scale=model["exposure"])
    elt = elt_of(rate=[model["rate"]], mean=law.mean(), sd=law.std(), exposure=model["exposure"])
    return elt, ExcessOfLoss(*case["terms"])


@cases
def test_exact_premium_agrees_with_gemact(case):
    elt, layer = shared_case(case)
    sizes = event_sizes(elt).map(ExcessOfLoss(layer.limit, layer.retention).ceded)
    total = compound_poisson(sizes.values, sizes.rates, cap=4 * layer.limit)
    ceded = StopLoss(layer.annual_limit, layer.annual_deductible).ceded
    premium = total.expect(ceded) / (
        1 + total.expect(lambda x: layer.reinstatement_premium(ceded(x)))
    )
    assert premium == pytest.approx(case["initial_premium"], rel=1e-4)


@cases
def test_both_simulations_agree_with_gemact(case):
    elt, layer = shared_case(case)
    rng = np.random.default_rng(1)
    every_event = LargeLosses.of(simulate_years(elt, 30_000, rng), 0).annual_ceded(layer)
    for ceded in (every_event, simulate_layer(elt, layer, 300_000, rng)):
        error = risk.paired_ratio(ceded, 1 + layer.reinstatement_premium(ceded)).standard_error
        assert layer.initial_premium(ceded) == pytest.approx(case["initial_premium"], abs=4 * error)


@pytest.mark.parametrize("retention", [0, 30, 150, 600, 999])
def test_every_kind_of_event_keeps_its_mean_and_variance(retention):
    elt = elt_of(
        event_id=[1, 2, 3, 4, 5, 5],
        line=["a"] * 5 + ["b"],
        rate=[0.5, 0.3, 0.2, 0.1, 0.2, 0.2],
        mean=[20, 100, 700, 200, 100, 50],
        sd=[60, 40, 400, 0, 80, 30],
        exposure=1_000,
    )
    layer = ExcessOfLoss(300, retention)
    ceded = simulate_layer(elt, layer, 200_000, np.random.default_rng(1))
    exact = event_sizes(elt).map(layer.ceded)
    for sample, moment in (
        (ceded, exact.annual_mean),
        ((ceded - ceded.mean()) ** 2, exact.annual_sd**2),
    ):
        assert sample.mean() == pytest.approx(moment, abs=4 * risk.mean(sample).standard_error)


def test_a_layer_out_of_reach_pays_nothing():
    elt = elt_of(rate=[1.0], mean=5)
    assert not simulate_layer(elt, ExcessOfLoss(1, 5), 10, np.random.default_rng(1)).any()
