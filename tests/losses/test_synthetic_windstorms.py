import numpy as np
import pytest

from catlib.losses.synthetic_windstorms import REGIONS, synthetic_windstorms


def test_the_table_has_the_shape_of_the_thesis(caplog):
    elt = synthetic_windstorms(np.random.default_rng(1))
    assert (elt.n_events, tuple(elt.group_labels)) == (14_900, REGIONS)
    assert elt.total_rate == pytest.approx(10.59)
    assert set(np.bincount(elt.event)) == set(range(1, 12))
    assert not caplog.records


def test_any_regions_can_be_named():
    elt = synthetic_windstorms(np.random.default_rng(1), ["b", "a"], 200)
    assert (elt.n_events, elt.group_labels) == (200, ["b", "a"])
