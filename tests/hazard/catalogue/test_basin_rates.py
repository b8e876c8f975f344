from functools import cache

import pytest

from catlib.hazard.basins import BASINS
from scripts.check_basins import checks

rates = cache(checks)
SHORT = pytest.mark.xfail(strict=True, reason="North Indian hurricanes are 13% too few")


@pytest.mark.parametrize("basin", BASINS)
def test_storms_majors_and_the_turn_of_the_year(basin):
    assert rates(basin).loc["Storms", "ratio"] == pytest.approx(1, abs=0.1)
    checked = ["Major hurricanes", "First gale in December", "First gale in January"]
    assert rates(basin).loc[checked, "in_interval"].all()


@pytest.mark.parametrize("basin", [pytest.param(b, marks=[SHORT] * (b == "NI")) for b in BASINS])
def test_hurricanes_are_within_a_tenth_of_history(basin):
    assert rates(basin).loc["Hurricanes", "ratio"] == pytest.approx(1, abs=0.1)


def test_southern_storms_cross_180_as_often_as_in_history():
    assert rates("SP").loc["Crossing 180°", "in_interval"]
