import numpy as np

from catlib.exposure.policies import (
    PlausibleRanges,
    absurd_values,
    gaps,
    missing_values,
    without_absurd_values,
)
from tests.support.portfolio import policies_of

RAW = policies_of(
    4,
    occupancy=["", "squatter", "non-occupying owner", "tenant"],
    rooms=[0, 99, np.nan, 30],
    floor_area_m2=[80, np.nan, 2, np.nan],
    contents=[0, -1, np.nan, np.nan],
)


def test_absurd_and_missing_values_are_counted_apart():
    assert absurd_values(RAW, PlausibleRanges()).sum().tolist() == [0, 1, 0, 2, 1, 1]
    assert missing_values(RAW).sum().tolist() == [0, 1, 0, 1, 2, 2]


def test_only_what_the_valuation_needs_is_a_gap():
    found = gaps(without_absurd_values(RAW, PlausibleRanges()))
    assert found["size"].tolist() == [False, True, True, False]
    assert found["contents"].tolist() == [False, True, False, True]
