import numpy as np
import pytest

from catlib.errors import InputError
from catlib.losses.wind_index import WindIndex


def test_index_by_hand():
    index = WindIndex()([[32.5, 20.0], [42.5, 32.5]], [0.25, 0.75])
    np.testing.assert_allclose(index, 1.082119 * np.array([2500, 40_000 + 7500]))


def test_the_thesis_winds_attach_and_exhaust():
    assert WindIndex().uniform_wind_ms(95_943) == pytest.approx(39.75, abs=0.01)
    assert WindIndex().uniform_wind_ms(3_632_980) == pytest.approx(65.3, abs=0.05)


def test_uniform_wind_inverts_the_index():
    index, weights = WindIndex(1.869, 33, 3.25), [0.3, 0.5]
    assert index(np.full(2, index.uniform_wind_ms(5000, 0.8)), weights) == pytest.approx(5000)


def test_a_missing_wind_stays_missing():
    assert np.isnan(WindIndex()([np.nan, 40.0], [0.5, 0.5]))


def test_refuses_a_flat_index():
    with pytest.raises(InputError):
        WindIndex(exponent=0)
