import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.finance.site_policy import SitePolicy


def test_the_thesis_worked_case():
    policy = SitePolicy(site_deductible_share=0.1, annual_limit=10e6)
    claims = policy.site_claims(np.full(3, 20e6), np.full(3, 90e6))
    assert claims.tolist() == [11e6] * 3
    assert policy.ceded(claims, np.array([0, 0, 1])).tolist() == [10e6, 0, 10e6]


def test_the_larger_deductible_and_the_smaller_limit_apply():
    policy = SitePolicy(10, 0.05, site_limit=300, site_limit_share=0.5)
    value = np.array([100.0, 1000.0])
    assert policy.site_claims(value, value).tolist() == [50, 300]
    assert policy.site_claims(np.full(2, 55.0), value).tolist() == [45, 5]


@given(
    st.lists(st.tuples(st.integers(0, 2), st.floats(0, 100)), max_size=12),
    st.tuples(st.floats(0, 30), st.floats(1, 80), st.floats(0, 60), st.floats(1, 150)),
)
def test_each_years_payments_follow_the_contracts_wording(events, terms):
    event_deductible, event_limit, annual_deductible, annual_limit = terms
    year, claims = np.array(events).reshape(-1, 2).T
    paid = SitePolicy(0, 0, None, None, *terms).ceded(claims, year.astype(int))
    for own in range(3):
        total = sum(min(max(c - event_deductible, 0), event_limit) for c in claims[year == own])
        expected = min(max(total - annual_deductible, 0), annual_limit)
        assert paid[year == own].sum() == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("site_deductible", -1),
        ("site_deductible_share", 5),
        ("annual_limit", 0),
        ("site_limit", np.nan),
    ],
)
def test_bad_terms_are_named(name, value):
    with pytest.raises(InputError, match=name):
        SitePolicy(**{name: value})
