import numpy as np
import pytest

from catlib.hazard.basin_places import PLACES, REGIONS, main_basin
from catlib.hazard.basins import BASINS, best_tracks
from catlib.hazard.catalogue.validation import region_checks
from catlib.hazard.site_storms import is_offshore, join_basins


@pytest.mark.parametrize("basin", BASINS)
def test_a_basins_places_are_ashore_and_meet_its_storms(basin):
    tracks = best_tracks(basin)
    assert main_basin(tracks) == basin
    assert not is_offshore(*np.transpose(list(PLACES[basin].values()))).any()
    assert all(tracks.near(*place, 250).n_storms for place in PLACES[basin].values())
    assert (region_checks(tracks, tracks, REGIONS[basin], [34])["count"] > 20).all()


def test_a_lost_sign_lands_at_sea():
    assert is_offshore(np.array([-20.2, 20.2]), np.array([57.5, -57.5])).tolist() == [False, True]


def test_joined_basins_keep_every_storm_in_order_under_its_own_id():
    north = best_tracks("NI")
    joined = join_basins({"A": north, "B": north.select([]), "C": north})
    assert len(set(joined.storm_id)) == 2 * north.n_storms
    assert joined.n_seasons == north.n_seasons
    assert (np.diff(joined.season) >= 0).all()
    np.testing.assert_array_equal(joined.peak_wind_ms[::2], joined.peak_wind_ms[1::2])
