import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from catlib.data import DATA_DIR, geography
from catlib.errors import InputError


@pytest.mark.parametrize(
    ("latitude", "longitude", "expected"),
    [
        pytest.param(18.1, -77.3, True, id="Jamaica"),
        pytest.param(15.0, -75.0, False, id="Caribbean Sea"),
        pytest.param(25.0, -90.0, False, id="Gulf of Mexico"),
        pytest.param(16.0, 121.0, True, id="Luzon"),
        pytest.param(-21.1, 55.5, True, id="Reunion"),
        pytest.param(-17.8, 178.0, True, id="Fiji"),
        pytest.param(-16.6, 0.0, False, id="Atlantic at Fiji's latitude"),
        pytest.param(67.0, -178.0, True, id="Siberia beyond 180"),
        pytest.param(67.0, -5.0, False, id="Norwegian Sea at Siberia's latitude"),
        pytest.param(-29.5, 28.3, True, id="Lesotho, a hole in South Africa"),
        pytest.param(42.0, 51.0, False, id="Caspian Sea"),
        pytest.param(-90.0, 180.0, True, id="South Pole"),
        pytest.param(90.0, -180.0, False, id="North Pole"),
    ],
)
def test_known_places(latitude, longitude, expected):
    assert geography.is_land(latitude, longitude) == expected


def test_land_covers_29_per_cent_of_the_globe():
    by_row = geography.land_mask().mean(axis=1)
    latitude = (np.arange(len(by_row)) + 0.5) / geography.MASK_CELLS_PER_DEGREE - 90
    assert np.average(by_row, weights=np.cos(np.radians(latitude))) == pytest.approx(
        0.29, abs=0.005
    )


@given(st.integers(-89, 89), st.integers(-180, 179), st.integers(-2, 2))
def test_whole_turns_of_longitude_change_nothing(latitude, longitude, turns):
    here = geography.is_land(latitude + 0.01, longitude + 0.01)
    assert geography.is_land(latitude + 0.01, longitude + 0.01 + 360 * turns) == here


def test_the_mask_agrees_with_the_coasts():
    rng = np.random.default_rng(1)
    latitude, longitude = rng.uniform(8, 32, 5_000), rng.uniform(-98, -58, 5_000)
    land = shapely.multipolygons(geography.land_polygons())
    inside = shapely.contains_xy(shapely.clip_by_rect(land, -99, 7, -57, 33), longitude, latitude)
    assert (geography.is_land(latitude, longitude) == inside).mean() > 0.995


def test_the_mask_agrees_with_stormwindmodel(reference_data):
    peer = pd.read_csv(reference_data / "wind" / "swm_landmask_2021-01.csv")
    ours = geography.is_land(peer["latitude"], peer["longitude_0_360"])
    assert (ours == peer["land"]).mean() > 0.97


def test_arguments_broadcast():
    assert geography.is_land([[18.1], [15.0]], [-77.3, -75.0]).tolist() == [[1, 0], [0, 0]]


@pytest.mark.parametrize("point", [(np.nan, 0), (0, np.nan), (91, 0), (0, np.inf)])
def test_an_impossible_point_is_not_called_sea(point):
    with pytest.raises(InputError, match="latitudes"):
        geography.is_land(*point)


def test_kingston_is_counted_once():
    names = geography.populated_places("JM")["name"].tolist()
    assert names[0] == "Kingston"
    assert "New Kingston" not in names


def test_bundled_data_is_small_and_stamped():
    files = [path for path in DATA_DIR.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    assert sum(path.stat().st_size for path in files) < 5e6
    archives = list(geography.GEO_DIR.glob("*.npz"))
    assert len(archives) == 4
    for path in archives:
        with np.load(path, allow_pickle=False) as stored:
            assert dict(stored)["format"] == geography.FORMAT
