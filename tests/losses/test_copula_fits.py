import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.losses import copula_fits
from catlib.stats import copulas
from tests.support.copulas import example


@pytest.fixture(scope="module")
def losses():
    return pd.DataFrame(example("student", 2).sample(80, np.random.default_rng(1))[:, [0, 0, 1]])


def test_stored_fits_are_the_fits(losses):
    for family, stored in copula_fits.fit_families(losses).items():
        fresh = copulas.fit(family, losses)
        np.testing.assert_equal(vars(stored.copula), vars(fresh.copula))
        np.testing.assert_equal(stored.bic, fresh.bic)
        assert bool(stored.repair) == (family in copula_fits.ELLIPTICAL)


def test_overrides_replace_only_what_they_name(losses):
    fits = copula_fits.fit_families(losses)
    chosen = copula_fits.checked_overrides(3, {"gumbel": 3, "student": 0.2}).applied_to(fits)
    assert chosen["gumbel"] == copulas.Gumbel(3, 3)
    assert chosen["hrt"] == fits["hrt"].copula
    assert chosen["student"].pair_correlations.tolist() == [0.2] * 3
    assert chosen["student"].degrees_of_freedom == fits["student"].copula.degrees_of_freedom


def test_without_fits_only_complete_families_remain():
    chosen = copula_fits.checked_overrides(3, {"frank": 3}, np.eye(3)).applied_to({})
    assert list(chosen) == ["independent", "gaussian", "frank", "comonotonic"]


def test_a_sample_keeps_a_rarely_hit_region():
    losses = pd.DataFrame({"a": np.arange(5000.0), "b": np.eye(5000, 1).ravel()})
    assert copula_fits.obstacle_to_fitting(copula_fits.some_rows(losses, 100, 1)) is None
    assert "loss of b" in copula_fits.obstacle_to_fitting(losses[1:])


@pytest.mark.parametrize("thetas", [{"gumbel": 0.5}, {"joe": 2}, {"gaussian": 2}])
def test_bad_thetas_are_refused_by_name(thetas):
    with pytest.raises(InputError, match=f"thetas: .*{next(iter(thetas))}"):
        copula_fits.checked_overrides(3, thetas)
