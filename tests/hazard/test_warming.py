import numpy as np
import pytest

from catlib import InputError, published
from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.tracks import KNOT_MS, atlantic_tracks
from catlib.hazard.warming import rate_factors, reweighted

CHANGES = published("country_risk")["warming"]
TABLE = {
    "Lower quartile": (0.751, 0.777),
    "Median": (0.856, 1.113),
    "Upper quartile": (1.03, 1.383),
}


@pytest.fixture(scope="module")
def basin():
    return build_catalogue(atlantic_tracks(), 1_000, 1)


@pytest.mark.parametrize("warming", [1.0, 2.0, 4.0])
@pytest.mark.parametrize("change", TABLE)
def test_the_reweighted_rates_match_the_table(basin, change, warming):
    factors = rate_factors(basin, basin, warming, **CHANGES[change])
    storms, _ = reweighted(basin, factors, np.random.default_rng(1))
    for knots, at_2_degrees in zip((34, 113), TABLE[change], strict=True):
        counted, expected = (
            basin.peak_wind_ms >= knots * KNOT_MS - 1e-4,
            at_2_degrees ** (warming / 2),
        )
        assert factors[counted].mean() == pytest.approx(expected)
        largest_error = 0.5 / np.sqrt(counted.sum())
        drawn = counted[storms].sum() / counted.sum()
        assert drawn == pytest.approx(expected, abs=3 * largest_error)


@pytest.mark.parametrize("change", TABLE)
def test_no_warming_changes_nothing(basin, change):
    factors = rate_factors(basin, basin, 0.0, **CHANGES[change])
    storms, seasons = reweighted(basin, factors, np.random.default_rng(1))
    assert np.array_equal(storms, np.arange(basin.n_storms))
    assert np.array_equal(basin.seasons[seasons], basin.season)


def test_copies_go_to_other_seasons_of_the_same_half(basin):
    odd_length = basin.in_seasons(basin.seasons[:-1])
    storms, seasons = reweighted(odd_length, 2.0, np.random.default_rng(1))
    moved = odd_length.seasons[seasons] - odd_length.season[storms]
    assert np.all(moved % 2 == 0)
    assert np.mean(moved != 0) == pytest.approx(0.5, abs=0.01)


def test_a_catalogue_of_intense_storms_alone_is_refused(basin):
    intense = basin.select(basin.peak_wind_ms > 57)
    with pytest.raises(InputError, match="outnumber all storms"):
        rate_factors(intense, intense, 2.0, **CHANGES["Median"])
