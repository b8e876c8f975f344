import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

from catlib.finance.pooling import made_independent, pool_layers, pooling


def normal_members(seed, n, correlation=0.3):
    covariance = np.full((4, 4), correlation) + (1 - correlation) * np.eye(4)
    return pd.DataFrame(np.random.default_rng(seed).multivariate_normal([9] * 4, covariance, n))


@pytest.mark.parametrize("measure", ["var", "tvar"])
def test_normal_members_save_what_the_closed_form_says(measure):
    z = stats.norm.ppf(0.99)
    factor, pooled_std = z if measure == "var" else stats.norm.pdf(z) / 0.01, np.sqrt(4 + 12 * 0.3)
    found = pooling(normal_members(1, 100_000), measure, 0.99)
    for estimate, exact in (
        (found.pooled, 36 + factor * pooled_std),
        (found.standalone_sum, 36 + factor * 4),
        (found.saved, factor * (4 - pooled_std)),
        (found.saved_share, 1 - pooled_std / 4),
    ):
        assert estimate.value == pytest.approx(exact, abs=3.5 * estimate.standard_error)


@pytest.mark.parametrize("measure", ["var", "tvar"])
def test_standard_errors_match_the_spread_of_repeats(measure):
    runs = [pooling(normal_members(seed, 2_000), measure, 0.95) for seed in range(200)]
    for field in ("standalone_sum", "saved", "saved_share"):
        estimates = [getattr(run, field) for run in runs]
        stated = np.mean([estimate.standard_error for estimate in estimates])
        assert np.std([estimate.value for estimate in estimates]) == pytest.approx(stated, rel=0.15)


def test_members_paid_together_save_nothing():
    paid = np.random.default_rng(1).exponential(size=1_000)
    found = pooling(pd.DataFrame({"a": paid, "b": 3 * paid}), "tvar", 0.99)
    assert (found.saved.value, found.saved.standard_error) == pytest.approx((0, 0), abs=1e-9)


@given(arrays(float, (20, 3), elements=st.integers(0, 100)))
def test_pooling_never_adds_to_tvar(payouts):
    assert pooling(pd.DataFrame(payouts), "tvar", 0.85).saved.value > -1e-9


def test_var_can_overlook_rare_payouts():
    found = pooling(pd.DataFrame(np.eye(100)[:, :10]), "var", 0.95)
    assert (found.standalone_sum.value, found.pooled.value) == pytest.approx((0, 1))
    assert found.saved_share is None


def test_shuffling_keeps_each_member_and_breaks_their_tie():
    tied = normal_members(1, 10_000, correlation=0.9)
    apart = made_independent(tied, np.random.default_rng(1))
    assert (np.sort(apart, axis=0) == np.sort(tied, axis=0)).all()
    assert abs(apart.corr().iloc[0, 1]) < 0.04


def test_layers_by_hand():
    layers = pool_layers(np.array([0.0, 0.0, 4.0, 12.0]), [0, 0, 4, 20], loading=0.5)
    assert layers[["retention", "limit"]].to_numpy().tolist() == [[0, 4], [4, 16]]
    assert layers["attachment_probability"].tolist() == [0.5, 0.25]
    assert layers["expected_loss"].tolist() == [2, 2]
    assert layers["premium"].tolist() == pytest.approx([2 + 0.5 * 2, 2 + 0.5 * np.sqrt(12)])


def test_the_error_of_a_price_matches_the_spread_of_repeats():
    samples = np.random.default_rng(1).exponential(size=(300, 1_000))
    runs = pd.concat(pool_layers(sample, [1, 4], loading=1.0) for sample in samples)
    assert runs["premium"].std() == pytest.approx(runs["premium_error"].mean(), rel=0.12)
