import numpy as np
import pytest

from catlib.stats import copulas
from catlib.stats.errors import DataError
from tests.support.copulas import example, with_zeros


@pytest.mark.parametrize("family", copulas.FAMILIES)
@pytest.mark.parametrize("dimension", [2, 5, 11])
def test_the_right_family_is_chosen(family, dimension):
    rng = np.random.default_rng(1)
    data = example(family, dimension).sample(600, rng)
    fits = {name: copulas.fit(name, data) for name in copulas.FAMILIES}
    tests = {name: copulas.goodness_of_fit(name, data[:60], rng, 19) for name in copulas.FAMILIES}
    assert copulas.Selection(fits, tests).best_family == family


def test_wrong_families_are_rejected_through_zeros():
    rng = np.random.default_rng(1)
    data = with_zeros(example("gumbel", 11).sample(300, rng))
    families = ["independent", "clayton", "frank", "gumbel", "comonotonic"]
    selection = copulas.select_family(data, rng, families, n_bootstrap=39)
    assert selection.accepted == ["gumbel"]
    assert selection.to_frame()["aic"].idxmin() == "gumbel"


def test_p_values_of_a_true_family_are_spread_evenly_despite_ties():
    rng = np.random.default_rng(1)
    samples = [with_zeros(example("clayton", 3).sample(40, rng)).round(1) for _ in range(60)]
    p_values = [copulas.goodness_of_fit("clayton", data, rng, 4).p_value for data in samples]
    assert np.mean(p_values) == pytest.approx(0.6, abs=3 * np.sqrt(0.08 / 60))


def test_the_test_overrules_bic_unless_it_rejects_all():
    fits = {
        "gumbel": copulas.Fit(copulas.Gumbel(2), 50, 100),
        "hrt": copulas.Fit(copulas.HRT(2), 40, 100),
    }

    def best(*p_values):
        tests = [copulas.GoodnessOfFit(1, p, 99) for p in p_values]
        return copulas.Selection(fits, dict(zip(fits, tests, strict=True))).best_family

    assert [best(0.1, 0.9), best(0.05, 0.9), best(0.01, 0.04)] == ["gumbel", "hrt", "gumbel"]


def test_too_few_replicates_to_reject_are_refused():
    with pytest.raises(DataError, match="never reject"):
        copulas.select_family(np.eye(9, 2), np.random.default_rng(1), n_bootstrap=9)
