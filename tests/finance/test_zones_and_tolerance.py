import numpy as np
import pytest

from catlib.errors import InputError
from catlib.exposure.sites import example_sites
from catlib.finance.cost_of_risk import RiskTolerance
from catlib.finance.site_policy import SitePolicy


def test_a_zones_sub_limit_by_hand():
    """Japan has 20 a year within an annual limit of 50. The last storm is in another year."""
    japan, others = np.array([15.0, 15, 5, 0, 25]), np.array([0.0, 10, 0, 40, 0])
    year = np.array([0, 0, 0, 0, 1])
    paid = SitePolicy(annual_limit=50).ceded(japan + others, year, [(20, japan)])
    assert paid.tolist() == [15, 15, 0, 20, 20]


@pytest.mark.parametrize("seed", range(5))
def test_sub_limits_against_a_ledger(seed):
    rng = np.random.default_rng(seed)
    claims = rng.exponential(10, (200, 3)) * (rng.random((200, 3)) < 0.6)
    year, caps = np.sort(rng.integers(30, size=200)), [*rng.uniform(5, 40, 2), np.inf]
    policy = SitePolicy(event_deductible=2, event_limit=25, annual_deductible=6, annual_limit=60)
    expected = []
    for season in np.unique(year):
        deductible, left, room = 6, 60, list(caps)
        for row in claims[year == season]:
            due = min(max(row.sum() - 2, 0), 25)
            due, deductible, paid = max(due - deductible, 0), max(deductible - due, 0), 0
            for zone in np.flatnonzero(row):
                part = min(due * row[zone] / row.sum(), room[zone])
                room[zone], paid = room[zone] - part, paid + part
            expected.append(min(paid, left))
            left -= expected[-1]
    zones = [(caps[zone], claims[:, zone]) for zone in (0, 1)]
    np.testing.assert_allclose(policy.ceded(claims.sum(axis=1), year, zones), expected, atol=1e-9)


def test_terms_by_site_agree_with_one_policy_for_all():
    sites, rng = example_sites(), np.random.default_rng(1)
    site = rng.integers(len(sites), size=500)
    losses = sites.values[site] * rng.random((500, 3)) ** 8
    policy = SitePolicy(1e5, 0.02, 2e6)
    terms = sites.terms.with_deductible(policy.attachment(sites.value), sites.value > 0).capped(2e6)
    expected = policy.site_claims(losses.sum(axis=1), sites.value[site])
    np.testing.assert_allclose(terms.claims(site, losses), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("passing", "verdict"),
    [(11, "met"), (12, "too close to call"), (29, "too close to call"), (30, "breached")],
)
def test_a_tolerance_of_once_in_fifty_years(passing, verdict):
    """In 1,000 years at 2%, 11 or fewer has a chance of 2.0%, and 30 or more of 2.1%."""
    retained = np.where(np.arange(1_000) < passing, 101.0, 100.0)
    assert RiskTolerance(1_000, 0.1, 50).verdict(retained) == verdict


def test_a_few_quiet_years_prove_no_tolerance():
    assert RiskTolerance(1_000, 0.1, 200).verdict(np.zeros(100)) == "too close to call"


@pytest.mark.parametrize("terms", [(1e6, 10, 50), (1e6, 0.1, 0.02), (0, 0.1, 50)])
def test_a_tolerance_in_other_units_is_refused(terms):
    with pytest.raises(InputError, match="risk tolerance"):
        RiskTolerance(*terms)
