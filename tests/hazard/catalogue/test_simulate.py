import numpy as np
import pytest

from benchmarks.plain_catalogue import plain_catalogue
from catlib.errors import InputError
from catlib.hazard.catalogue.build import build_catalogue, catalogue_blocks
from catlib.hazard.catalogue.terms import GALE_MS
from catlib.hazard.tracks import atlantic_tracks
from tests.support.cyclones import assert_same_tracks, atlantic_catalogue, atlantic_model


def test_the_compiled_loop_gives_the_storms_of_a_plain_one():
    ours = atlantic_catalogue(60)
    seasons = plain_catalogue(atlantic_model(), 60, np.random.default_rng(1))
    assert np.bincount(ours.season)[1:].tolist() == [len(season) for season in seasons]
    fixes = [fix for season in seasons for storm in season for fix in storm]
    columns = np.column_stack([ours.time_h, ours.latitude, ours.longitude, ours.wind_ms])
    np.testing.assert_allclose(columns, fixes, atol=1e-4)


def test_neither_threads_nor_length_change_a_season_but_the_seed_does():
    short = atlantic_catalogue(300, threads=1)
    assert_same_tracks(short, atlantic_catalogue(800, threads=3).in_seasons(short.seasons))
    assert short.latitude[0] != atlantic_catalogue(300, seed=2).latitude[0]


def test_storms_start_as_gales_in_date_order_and_in_the_real_months():
    catalogue, history = atlantic_catalogue(500), atlantic_tracks()
    first = catalogue.offsets[:-1]
    assert catalogue.wind_ms[first].min() >= GALE_MS
    assert (np.diff(catalogue.time_h[first])[np.diff(catalogue.season) == 0] >= 0).all()
    real_h = history.time_h[history.offsets[:-1]][history.peak_wind_ms >= GALE_MS] % 8766
    ours, real = (np.percentile(h, [25, 50, 75]) for h in (catalogue.time_h[first], real_h))
    assert ours == pytest.approx(real, abs=5 * 24)


def test_the_cache_and_the_blocks_hold_the_same_catalogue():
    history, direct = atlantic_tracks(), atlantic_catalogue(2600)
    for _ in range(2):
        assert_same_tracks(build_catalogue(history, 2600, 1), direct)
    blocks = list(catalogue_blocks(history, 2600, 1))
    assert [block.n_seasons for block in blocks] == [2500, 100]
    for block in blocks:
        assert_same_tracks(block, direct.in_seasons(block.seasons))


@pytest.mark.parametrize("n_seasons", [0, 10**9])
def test_impossible_sizes_are_refused(n_seasons):
    with pytest.raises(InputError, match="n_seasons"):
        build_catalogue(atlantic_tracks(), n_seasons, 1)
