import numpy as np
import pytest

from catlib.hazard.catalogue.counts import SeasonCounts, storms_per_season
from catlib.hazard.tracks import atlantic_tracks


def test_the_thesis_seasons_give_its_negative_binomial():
    law = SeasonCounts.fit(storms_per_season(atlantic_tracks().in_seasons(range(1980, 2020))))
    assert (round(law.p, 2), round(law.r, 2)) == (0.54, 15.19)


@pytest.mark.parametrize(("variance", "expected"), [(25, 25), (10, 10), (4, 10)])
def test_samples_have_the_moments_and_fall_back_on_poisson(variance, expected):
    law = SeasonCounts(10, variance)
    sample = law.sample(200_000, np.random.default_rng(1))
    assert (sample.mean(), sample.var()) == pytest.approx((10, expected), rel=0.02)
    assert law.distribution().stats() == pytest.approx((10, expected))
