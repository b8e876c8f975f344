import numpy as np

from catlib.hazard.catalogue.build import build_catalogue
from catlib.hazard.tracks import FIX_FIELDS, atlantic_tracks


def test_a_catalogue_in_mapped_memory_is_the_same(monkeypatch):
    usual = build_catalogue(atlantic_tracks(), 300, 1)
    monkeypatch.setattr("catlib.hazard.catalogue.simulate._LARGE_COLUMN", 1)
    mapped = build_catalogue(atlantic_tracks(), 300, 1)
    assert not mapped.wind_ms.flags.owndata
    for field in FIX_FIELDS:
        np.testing.assert_array_equal(getattr(mapped, field), getattr(usual, field))
