import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.hazard.basins import BASINS, basins_of, best_tracks, in_basin
from catlib.hazard.tracks import KNOT_MS, Tracks, atlantic_tracks
from catlib.io.catalogue import history_and_catalogue, read_history
from tests.support.cyclones import assert_same_tracks
from tests.support.files import write


@pytest.mark.parametrize("basin", BASINS)
def test_each_record_has_the_storms_of_a_later_ibtracs(reference_data, basin):
    fixes = pd.read_parquet(reference_data / "tracks/ibtracs-usa-columns-1842-2026.parquet")
    tracks, fixes = best_tracks(basin), fixes[fixes["season"].between(1981, 2024)]
    peak_kt = fixes.groupby("sid")["wind_kt"].max().dropna()
    ours = pd.Series(tracks.peak_wind_ms / KNOT_MS, tracks.storm_id)[tracks.season > 1980]
    theirs = peak_kt[peak_kt.index.isin(fixes.loc[fixes["basin"] == basin, "sid"])]
    assert tracks.seasons.tolist() == list(range(1980, 2025))
    # That file names the basin where a storm formed, which may be before its first fix with a wind.
    missing = set(theirs.index[theirs >= 34]) - set(ours.index) - set(best_tracks("SI").storm_id)
    assert len(missing) <= 0.01 * len(ours)
    assert np.isclose(ours, peak_kt.reindex(ours.index).astype(float)).mean() > 0.95


def test_the_radius_of_maximum_wind_comes_only_on_request():
    plain, sized = atlantic_tracks(), best_tracks("na", sizes=True)
    assert np.isnan(plain.rmax_km).all()
    np.testing.assert_array_equal(plain.radii_km, sized.radii_km)
    season = sized.season[sized.storm_of_fix]
    assert set(season[np.isfinite(sized.radii_km).any(axis=(1, 2))]) == set(range(2004, 2023))
    wilma = sized.select((sized.name == "Wilma") & (sized.season == 2005))
    assert wilma.rmax_km[wilma.wind_ms.argmax()] < 20  # the smallest eye on record


def test_records_add_up_with_each_storm_once():
    ids = [best_tracks(basin).storm_id for basin in ("SI", "SP")]
    rest = best_tracks("SP", besides=["SI"])
    assert rest.n_storms < len(ids[1])
    assert sorted([*ids[0], *rest.storm_id]) == sorted({*ids[0], *ids[1]})


@pytest.mark.parametrize(
    ("latitude", "longitude", "basins"),
    [
        (18.0, -76.8, ["NA"]),
        (-18.1, -181.6, ["SP"]),
        ([23.8, 14.6, 16.9], [90.4, 121.0, 260.1], ["WP", "EP", "NI"]),
        (-21.0, 55.5, ["SI"]),
        (0.3, 32.6, []),
    ],
)
def test_the_basins_of_sites(latitude, longitude, basins):
    assert basins_of(latitude, longitude) == basins


def test_boundaries_sort_storms_as_ibtracs_does():
    records = {basin: best_tracks(basin) for basin in BASINS}
    world = Tracks.concatenate(list(records.values()))
    for basin, record in records.items():
        differing = set(in_basin(world, basin).storm_id) ^ set(record.storm_id)
        assert len(differing) <= 0.01 * record.n_storms, basin


def test_a_catalogue_of_another_basin():
    history, catalogue = history_and_catalogue(None, None, 20, 1, basin="SP")
    assert_same_tracks(history, best_tracks("SP"))
    assert np.mean(catalogue.latitude < 0) > 0.99
    with pytest.raises(InputError, match="one of NA, EP"):
        read_history(None, basin="Atlantic")


RECENT = """storm,time,lat,lon,wind (kt),radius (km)
Held,2024-07-03,17,-77,120,30
New,2026-10-28,18,-78,160,15
Typhoon,2026-09-01,15,130,100,40
"""


def test_recent_storms_join_the_record_and_change_none_of_it(tmp_path, caplog):
    path, bundled = write(tmp_path, RECENT, "recent.csv"), atlantic_tracks()
    history = read_history(None, recent_file=path)
    assert_same_tracks(history.in_seasons(bundled.seasons), bundled)
    assert history.storm_id[bundled.n_storms :].tolist() == ["New"]
    assert history.seasons[-2:].tolist() == [2024, 2026]
    assert np.isnan(history.rmax_km).all()
    assert "2026, holds 1 storm against a usual" in caplog.text
    assert read_history(None, recent_file=path, sizes=True).rmax_km[-1] == 15


def test_a_file_is_cut_to_the_basin_asked_for(tmp_path, caplog):
    path = write(tmp_path, RECENT, "world.csv")
    assert read_history(path).n_storms == 3
    assert read_history(path, basin="WP").storm_id.tolist() == ["Typhoon"]
    with pytest.raises(InputError, match="in the basin SI"):
        read_history(path, basin="SI")
    assert read_history(path, recent_file=path).n_storms == 3
    assert "No recent storm is later" in caplog.text


def test_melissa_can_be_added(reference_data):
    history = read_history(None, recent_file=reference_data / "tracks/bal132025.dat")
    assert (history.name[-1], history.n_seasons, history.n_storms) == ("Melissa", 46, 731)
    assert history.peak_wind_ms[-1] >= 155 * KNOT_MS
