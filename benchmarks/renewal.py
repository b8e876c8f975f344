"""Five programmes of five layers against one layer, through the code of `reinsurance_renewal`.

Each run simulates 100,000 years, checks the units, prices what is unquoted, and works out every
layer's and programme's figures and their differences. The one layer is 100M xs 100M. The towers
start from 30M to 70M, with shares, annual deductibles, paid reinstatements, a layer for wind alone
and an unquoted one; two of them follow a quota share. It is timed on the study's synthetic table,
and on its wind alone, where the simulation is cheaper.
"""

from functools import partial
from typing import Any

import numpy as np

from benchmarks.harness import Measurement, best_seconds, show
from catlib.finance.quotes import quoted_programmes
from catlib.finance.renewal import check_units, outcome, price_unquoted
from catlib.finance.risk_view import RiskView
from catlib.losses.elt import EventLossTable
from catlib.losses.four_perils import four_peril_table

N_YEARS = 100_000
PAID = {"reinstatements": 1, "reinstatement_rate": 1}


def measure() -> list[Measurement]:
    one = {"One": [{"limit": 100e6, "retention": 100e6, "rate_on_line": 0.08, **PAID}]}
    five = {str(k): _tower(30e6 + 10e6 * k, quota_share=0.1 * max(k - 2, 0)) for k in range(5)}
    whole, found = four_peril_table(), []
    for name, table in {"four perils": whole, "wind": whole.select(peril="wind")}.items():
        small, large = (best_seconds(partial(_run, table, terms), 5) for terms in (one, five))
        label = f"Five programmes of five layers against one layer, {name}"
        detail = f"{large:.2f} s against {small:.2f} s"
        found.append(Measurement(label, large / small, "times", at_most=2, detail=detail))
    return found


def _tower(start: float, quota_share: float) -> list[dict[str, Any]]:
    layers: list[dict[str, Any]] = [
        {"limit": start * 2**k, "retention": start * 2**k, "rate_on_line": 0.3 / 2**k, **PAID}
        for k in range(5)
    ]
    layers[0] |= {"annual_deductible": 10e6}
    layers[2] |= {"share": 0.9}
    layers[3] |= {"perils": ["wind"]}
    layers[4] |= {"rate_on_line": None}
    below = {"type": "quota_share", "share": quota_share, "premium": 120e6 * quota_share}
    return [below] * bool(quota_share) + layers


def _run(table: EventLossTable, terms: dict[str, list[dict[str, Any]]]) -> list[object]:
    quoted = quoted_programmes(terms, table.groups["peril"])
    years = RiskView().years(table, quoted.values(), N_YEARS, np.random.default_rng(1))
    check_units(quoted, years)
    gross = outcome((), years)
    outcomes = [outcome(quotes, years) for quotes in price_unquoted(quoted, years).values()]
    return [
        (each.measures(400e6), each.less(outcomes[0], 0.1), gross.less(each, 0.1))
        for each in outcomes
    ]


if __name__ == "__main__":
    show(measure())
