"""A catastrophe bond: its risk, its cash flows and its price, all per unit of principal."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from catlib.errors import InputError
from catlib.stats.arrays import BoolArray, FloatArray

MAX_TERM_YEARS = 100


@dataclass(frozen=True, eq=False)
class BondRisk:
    """The share of the principal lost in one year: its possible values and their probabilities."""

    shares: FloatArray
    probabilities: FloatArray

    def __post_init__(self) -> None:
        _check_shares(self.shares)
        p = self.probabilities
        if p.shape != self.shares.shape or np.any(p < 0) or not abs(p.sum() - 1) < 1e-6:
            raise InputError("Each share lost needs a probability, and they must add up to 1.")

    @property
    def attachment_probability(self) -> float:
        return float(self.probabilities[self.shares > 0].sum())

    @property
    def exhaustion_probability(self) -> float:
        return float(self.probabilities[self.shares >= 1 - 1e-12].sum())

    @property
    def expected_loss(self) -> float:
        return float(self.probabilities @ self.shares)

    @property
    def std(self) -> float:
        return float(np.sqrt(self.probabilities @ (self.shares - self.expected_loss) ** 2))


@dataclass(frozen=True)
class CatBond:
    """Pays `coupon_rate` at each year's end and the principal after `term_years`.

    The first year with a loss ends it: the holder gets that year's coupon and what is left of the
    principal. Wherever a method takes `rates`, give one discount rate, or one for each year.
    """

    coupon_rate: float
    term_years: int

    def __post_init__(self) -> None:
        if not np.isfinite(self.coupon_rate):
            raise InputError(f"coupon_rate must be a finite number, not {self.coupon_rate}.")
        if self.term_years not in range(1, MAX_TERM_YEARS + 1):
            raise InputError(
                f"A bond's term must be 1 to {MAX_TERM_YEARS} whole years, not {self.term_years}."
            )

    def discount_factors(self, rates: ArrayLike) -> FloatArray:
        r = np.asarray(rates, dtype=float)
        if r.shape not in ((), (self.term_years,)) or not np.all(np.isfinite(r) & (r > -1)):
            raise InputError(
                f"Give one discount rate above -1, or one for each of the {self.term_years} "
                f"years of the bond, not {r.tolist()}."
            )
        return 1 / np.cumprod(1 + np.broadcast_to(r, self.term_years))

    def expected_cash_flows(self, risk: BondRisk) -> FloatArray:
        """The mean payment at each year's end, the years being independent and alike."""
        p = risk.attachment_probability
        running = (1 - p) ** np.arange(self.term_years)
        flows = running * (self.coupon_rate + p - risk.expected_loss)
        flows[-1] += running[-1] * (1 - p)
        return flows

    def price(self, risk: BondRisk, rates: ArrayLike) -> float:
        """The discounted mean of the cash flows: their worth to a holder indifferent to risk."""
        return float(self.expected_cash_flows(risk) @ self.discount_factors(rates))

    def cash_flows(self, shares_lost: ArrayLike) -> FloatArray:
        """The payments along paths of yearly losses: a row for each path, a column for a year."""
        lost = np.asarray(shares_lost, dtype=float)
        _check_shares(lost)
        if lost.ndim != 2 or lost.shape[1] != self.term_years:
            raise InputError(f"shares_lost needs {self.term_years} columns, one for each year.")
        hit = lost > 0
        running: BoolArray = np.cumsum(hit, axis=1) - hit == 0
        ends = hit | (np.arange(self.term_years) == self.term_years - 1)
        return running * (self.coupon_rate + ends * (1 - lost))


def _check_shares(shares: FloatArray) -> None:
    if not np.all((shares >= 0) & (shares <= 1)):
        raise InputError("The share of a bond's principal that is lost must be from 0 to 1.")
