import numpy as np
import pytest

from catlib.losses.as_if import restate, steady_indices
from catlib.losses.four_perils import (
    HISTORY_THRESHOLD,
    HISTORY_YEARS,
    four_peril_table,
    synthetic_history,
)

ELT = four_peril_table()


@pytest.mark.parametrize(
    ("peril", "rate", "home_share", "fixed"),
    [
        ("wind", 40.16, 0.9222, False),
        ("hail", 19.96, 0.3608, True),
        ("flood", 4.015, 0.9222, True),
        ("earthquake", 0.65, 0.9996, False),
    ],
)
def test_the_shape_is_the_thesis(peril, rate, home_share, fixed):
    own = ELT.select(peril=peril)
    assert own.total_rate == pytest.approx(rate)
    assert own.select(line="home").aal / own.aal == pytest.approx(home_share)
    assert np.all((own.sd == 0) == fixed)


def test_restating_the_synthetic_history_undoes_its_deflation():
    indices = steady_indices(HISTORY_YEARS, 0.035, 0.03)
    history = restate(
        synthetic_history(ELT, indices, 2013, np.random.default_rng(1)), indices, 2013
    )
    assert 1 <= history["by_index"].min() / HISTORY_THRESHOLD < 1.1
    assert history.loc[history["peril"] == "wind", "trend"].iloc[0] == pytest.approx(0.03, abs=0.01)
