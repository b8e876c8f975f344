import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

from catlib.hazard.footprints import peak_winds, reference_peak_winds
from catlib.hazard.tracks import KNOT_MS
from catlib.hazard.willoughby import Vortex, Willoughby
from tests.support.storms import at_sea, storm, tracks_of


@pytest.mark.parametrize("compute", [peak_winds, reference_peak_winds])
def test_katrina_matches_stormwindmodel_in_every_county(reference_data, compute):
    names = "katrina_track", "katrina_county_winds_2020-03", "landmask_2021-01"
    track, counties, mask = (pd.read_csv(reference_data / f"wind/swm_{n}.csv") for n in names)
    nodes = KDTree(mask[["latitude", "longitude_0_360"]])

    def is_land(latitude, longitude):
        return mask["land"].to_numpy()[nodes.query(np.c_[latitude, longitude % 360])[1]] == 1

    katrina = tracks_of(storm(track["latitude"], track["longitude"], track["wind"] * KNOT_MS))
    ours = compute(katrina, counties["glat"], counties["glon"], Willoughby(is_land=is_land))
    gaps = np.abs(ours[0] - counties["vmax_sust"])
    assert len(gaps) == 2396
    assert gaps.max() < 0.1
    assert gaps.quantile(0.99) < 0.001


@pytest.mark.parametrize("peak_ms", [20, 45, 70, 100])
def test_the_vortex_peaks_at_its_radius_with_its_peak_wind(peak_ms):
    vortex = Vortex.from_peak(np.array([peak_ms], float), np.array([22.0]))
    distance_km = np.arange(0, 300, 0.01)
    wind_ms = vortex.wind_ms(distance_km)
    assert vortex.wind_ms(vortex.rmax_km) == pytest.approx([peak_ms])
    # The published ring is placed with the mean decay length, so the top overshoots a little.
    assert wind_ms.max() == pytest.approx(peak_ms, rel=0.005)
    assert distance_km[wind_ms.argmax()] == pytest.approx(vortex.rmax_km[0], rel=0.1)


@pytest.mark.parametrize(("sites_on_land", "expected"), [(False, 50), (True, 40)])
def test_a_still_storm_at_sea_gives_back_its_wind_less_friction(sites_on_land, expected):
    north = 20 + np.linspace(0, 1, 2000)
    model = Willoughby(sites_on_land, at_sea)
    winds = peak_winds(tracks_of(storm(20, -50)), north, np.full(2000, -50), model)
    assert winds.max() == pytest.approx(expected, rel=0.005)


def test_the_bundled_mask_is_the_default():
    inland = tracks_of(storm(33, -95))
    winds = peak_winds(inland, 33 + np.linspace(0, 1, 2000), np.full(2000, -95), Willoughby())
    assert winds.max() == pytest.approx(50, rel=0.005)
