import numpy as np
import pytest

from catlib.losses.ept import exceedance_table


def test_ranks_and_types():
    totals = np.arange(1.0, 11)
    table = exceedance_table(totals, totals / 2, [20, 5, 4]).set_index(["EPType", "ReturnPeriod"])
    between = 8 + (4 - 10 / 3) / (5 - 10 / 3)
    assert table.loc[3, "Loss"].to_dict() == pytest.approx({5: 9, 4: between})
    assert table.loc[4, "Loss"].to_dict() == pytest.approx({5: 9.5, 4: (19 + between) / 3})
    assert table.loc[[1, 2], "Loss"].to_numpy() == pytest.approx(
        table.loc[[3, 4], "Loss"].to_numpy() / 2
    )
