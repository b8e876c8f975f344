import numpy as np

from catlib.country.stations import station_correlations, station_statistics
from tests.support.event_sets import event_set_of

WINDS = np.array([[20.0, 25.0, 30.0], [40.0, 30.0, 30.0], [50.0, 60.0, 30.0]])
EVENTS = event_set_of(WINDS, [1, 2, 3], [3.0, 6.0, 3.0])
REPEATED = WINDS[[0, 1, 1, 2]]


def test_a_storm_twice_as_frequent_counts_twice():
    table = station_statistics(EVENTS)
    np.testing.assert_allclose(table["mean_ms"], REPEATED.mean(axis=0))
    np.testing.assert_allclose(table["std_ms"], REPEATED.std(axis=0))
    np.testing.assert_allclose(table["hurricane_rate"], [3, 1, 0])


def test_correlations_and_a_wind_that_never_varies():
    matrix = station_correlations(EVENTS, at_most=5).to_numpy()
    np.testing.assert_allclose(matrix[:2, :2], np.corrcoef(REPEATED[:, :2].T))
    assert np.isnan(matrix[2]).all()
