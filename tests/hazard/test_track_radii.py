import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from catlib.cache import content_digest
from catlib.errors import InputError
from catlib.hazard.tracks import Tracks
from tests.support.cyclones import assert_same_tracks, storm, tracks_of

BARE = tracks_of(storm("a", 2000, 15, [-50, -51], 20), storm("b", 2002, 16, [-60, -61, -62], 40))
RADII = np.arange(60.0).reshape(5, 3, 4)
SIZED = replace(BARE, radii_km=RADII)


def test_radii_left_out_are_unknown_and_take_no_memory():
    for tracks in (BARE, BARE.select([1]), BARE.select([]), Tracks.concatenate([BARE, BARE])):
        assert not tracks.has_radii
        assert tracks.radii_km.shape == (len(tracks.time_h), 3, 4)
        assert np.isnan(tracks.radii_km).all()
        assert tracks.radii_km.strides == (0, 0, 0)
    assert not replace(BARE, radii_km=RADII * np.nan).has_radii
    assert "r34_ne_km" not in BARE.to_frame()


def test_a_cache_key_does_not_spell_out_unknown_radii():
    tracemalloc.start()
    content_digest(np.broadcast_to(np.nan, (10**6, 3, 4)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**6
    assert content_digest(BARE) != content_digest(SIZED)


def test_radii_follow_their_fixes():
    np.testing.assert_array_equal(SIZED.select([1, 0]).radii_km, RADII[[2, 3, 4, 0, 1]])
    np.testing.assert_array_equal(SIZED.in_seasons([2002]).radii_km, RADII[2:])
    frame = SIZED.to_frame()
    assert frame.loc[0, ["r34_ne_km", "r34_nw_km", "r50_se_km"]].tolist() == [0, 3, 5]
    assert_same_tracks(Tracks.from_frame(frame.iloc[[1, 4, 0, 3, 2]]), SIZED)


def test_tracks_with_and_without_radii_join():
    joined = Tracks.concatenate([BARE.in_seasons([2000, 2001]), SIZED.in_seasons([2002])])
    expected = np.where(np.arange(5)[:, None, None] < 2, np.nan, RADII)
    assert_same_tracks(joined, replace(BARE, radii_km=expected))


@pytest.mark.parametrize(
    ("radii_km", "message"),
    [(RADII[:4], "shape"), (RADII - 1, "Storm a, fix 1: radii_km"), (RADII + np.inf, "0 or more")],
)
def test_impossible_radii_are_refused(radii_km, message):
    with pytest.raises(InputError, match=message):
        replace(BARE, radii_km=radii_km)
