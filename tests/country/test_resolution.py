import numpy as np
import pytest

from catlib.country import resolution
from catlib.errors import InputError
from catlib.exposure.cells import Cells
from catlib.losses.wind_index import WindIndex
from tests.support.event_sets import random_event_set


def test_chunked_pass_matches_the_dense_formula():
    events, rng = random_event_set(1500, 3000).scaled(1.1, 1), np.random.default_rng(1)
    networks = [resolution.random_network(events.exposure, size, rng) for size in (1, 40, 3000)]
    networks.append((np.array([5, 5]), np.array([0.25, 0.75])))
    winds = 1.1 * events.source.wind_ms.astype(float)
    expected = [1.082119 * np.maximum(winds[:, at] - 22.5, 0) ** 4 @ w for at, w in networks]
    found = resolution.network_indices(events, WindIndex(), networks)
    np.testing.assert_allclose(found.T, expected, rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize(("size", "expected"), [(10, 10), (1000, 50), (1, 2)])
def test_a_sample_keeps_the_stations_and_repeats_no_cell(size, expected):
    exposure, rng = np.arange(50.0), np.random.default_rng(1)
    cells, weights = resolution.with_random_cells(exposure, np.array([3, 9]), size, rng)
    assert {3, 9} <= set(cells) and len(set(cells)) == cells.size == expected
    np.testing.assert_allclose(weights, cells / cells.sum())


def test_a_station_gathers_the_exposure_nearest_to_it():
    grid = Cells(np.arange(5), np.zeros(5), [0, 0.1, 0.2, 0.9, 1.0], [1, 2, 3, 0, 4])
    _, weights = resolution.by_nearest_exposure(grid, np.array([3, 0]))
    np.testing.assert_allclose(weights, [0.4, 0.6])


def test_chosen_stations_recover_a_known_network_from_the_storms_that_count():
    local = np.random.default_rng(1).exponential(size=(400, 20))
    target, importance = local[:, [4, 11, 17]] @ [0.6, 0.3, 0.1], np.ones(400)
    target[:50], importance[:50] = 1e6, 0
    cells, weights = resolution.choose_stations(local, target, importance, 3)[-1]
    assert dict(zip(cells, weights, strict=True)) == pytest.approx({4: 0.6, 11: 0.3, 17: 0.1})


def test_refuses_cells_with_no_exposure():
    with pytest.raises(InputError, match="exposure"):
        resolution.by_exposure(np.array([0.0, 0.0, 1.0]), np.array([0, 1]))
