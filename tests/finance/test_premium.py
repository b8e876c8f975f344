import pytest

from catlib.errors import InputError
from catlib.finance.premium import cost_of_capital_premium, standard_deviation_premium


def test_standard_deviation_loading():
    premium = standard_deviation_premium(100, 400, 0.2, expense_ratio=0.1)
    assert (premium.risk_load, premium.total) == pytest.approx((80, 200))


def test_cost_of_capital_loading_and_expenses_as_a_share_of_the_total():
    premium = cost_of_capital_premium(100, 1100, 0.06, expense_ratio=0.2)
    assert (premium.risk_load, premium.expenses, premium.total) == pytest.approx((60, 40, 200))


def test_a_remote_loss_earns_no_rebate():
    assert cost_of_capital_premium(100, 0, 0.06).total == 100


@pytest.mark.parametrize(
    "arguments", [(1, 1, -0.1, 0), (1, 1, 0.1, 1), (float("nan"), 1, 0.1, 0), (1, -1, 0.1, 0)]
)
@pytest.mark.parametrize("principle", [standard_deviation_premium, cost_of_capital_premium])
def test_refuses_bad_input(principle, arguments):
    with pytest.raises(InputError):
        principle(*arguments)
