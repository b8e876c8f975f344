import numpy as np
import pytest

from catlib.losses.annual import annual_figures, join_years, losses_by
from catlib.losses.years import GroupLosses, YearLossTable

PARTS = GroupLosses(3, np.array([0, 0, 1, 1]), np.array([0, 2, 1, 2]), np.array([1.0, 2, 4, 8]))
YEARS = YearLossTable(2, np.array([1, 1]), np.arange(2), np.array([3.0, 12]), PARTS)


def test_groups_with_one_label_add_up():
    found = losses_by(YEARS, ["wind", "hail", "wind"])
    assert found.to_dict("list") == {"wind": [3, 8], "hail": [0, 4]}


def test_blocks_join_with_their_empty_years():
    block = annual_figures(YEARS, {("gross",): YEARS.loss})
    annual = join_years([block, block], 4)
    assert annual["total", "gross"].tolist() == pytest.approx([0, 15, 0, 15])
    assert annual["maximum", "gross"].tolist() == pytest.approx([0, 12, 0, 12])
