import math
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.errors import InputError
from catlib.finance.basis_risk import basis_risk

PAYOUT, LOSS = [0, 4, 0, 5, 2], [0, 0, 2, 5, 3]


def test_worked_scores():
    assert asdict(basis_risk(PAYOUT, LOSS)) == pytest.approx(
        {
            "mean_error": 1 / 5,
            "mean_absolute_error": 7 / 5,
            "root_mean_square_error": math.sqrt(21 / 5),
            "correlation": np.corrcoef(PAYOUT, LOSS)[0, 1],
            "false_payouts": 1 / 3,
            "missed_losses": 1 / 3,
            "overpaid": 0.4,
            "unpaid": 0.3,
            "payout_ratio": 1.1,
        }
    )


@given(st.lists(st.integers(0, 4), min_size=5, max_size=5))
def test_a_weight_is_a_number_of_repeats(counts):
    repeated = basis_risk(np.repeat(PAYOUT, counts), np.repeat(LOSS, counts))
    assert asdict(basis_risk(PAYOUT, LOSS, counts)) == pytest.approx(asdict(repeated), nan_ok=True)


def test_a_score_with_no_cases_is_not_zero():
    scores = basis_risk([0, 0], [0, 3])
    assert math.isnan(scores.false_payouts)
    assert math.isnan(scores.correlation)
    assert scores.missed_losses == 1


@pytest.mark.parametrize("payout", [[1], [1, -1], [1, math.nan], [[1, 1]]])
def test_bad_cases_are_refused(payout):
    with pytest.raises(InputError):
        basis_risk(payout, [1, 1])
