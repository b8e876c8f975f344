import pandas as pd
import pytest
import shapely

from catlib.exposure.population import population_grid
from catlib.exposure.stations import stations_from_places


def test_a_suburb_joins_its_city_and_weights_follow_people():
    rows = [("Town", 0.5, 0.8, 200), ("City", 0.5, 0.2, 500), ("Suburb", 0.5, 0.22, 300)]
    places = pd.DataFrame(rows, columns=["name", "latitude", "longitude", "population"])
    grid = population_grid(shapely.box(0, 0, 1, 1), places, 1_000)
    stations, names = stations_from_places(places, grid)
    assert names == ("City", "Town")
    assert stations.weight == pytest.approx([0.8, 0.2])
