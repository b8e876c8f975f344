"""Markowitz's frontier, and the tail risk that it misses when a cat bond is added."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, optimize, special

from catlib.errors import InputError
from catlib.finance.cat_bond import BondRisk
from catlib.stats.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Market:
    """Risky assets, by the mean and covariance of their yearly returns. Short sales are allowed."""

    mean: FloatArray
    covariance: FloatArray

    def __post_init__(self) -> None:
        if self.mean.size < 2 or not np.ptp(self.mean) > 0:
            raise InputError("A frontier needs at least two assets with different mean returns.")
        c = self.covariance
        if c.shape != (self.mean.size,) * 2 or not np.allclose(c, c.T, atol=0):
            raise InputError("The assets' correlations must be symmetric, with a row for each.")
        deviations = np.sqrt(np.abs(np.diag(c)))
        if (
            not deviations.all()
            or np.linalg.eigvalsh(c / np.outer(deviations, deviations))[0] < 1e-9
        ):
            raise InputError(
                "The assets' volatilities and correlations are impossible or leave some mix of "
                "them without risk: their covariance must be positive definite."
            )

    @classmethod
    def from_volatilities(
        cls, mean: ArrayLike, volatility: ArrayLike, correlation: ArrayLike
    ) -> "Market":
        """`correlation` is a matrix, or one number for every pair."""
        mu, sigma = np.asarray(mean, dtype=float), np.asarray(volatility, dtype=float)
        if mu.ndim != 1 or sigma.shape != mu.shape or not np.all(sigma > 0):
            raise InputError("Each asset needs one mean return and one volatility above 0.")
        return cls(mu, _correlation_matrix(correlation, mu.size) * np.outer(sigma, sigma))

    def with_independent_asset(self, mean: float, volatility: float) -> "Market":
        return Market(np.append(self.mean, mean), linalg.block_diag(self.covariance, volatility**2))

    def volatility(self, weights: FloatArray) -> float:
        return float(np.sqrt(weights @ self.covariance @ weights))

    def least_risk_weights(self) -> FloatArray:
        """The fully invested portfolio of least variance, where the efficient frontier starts."""
        direction = np.linalg.solve(self.covariance, np.ones(self.mean.size))
        return direction / direction.sum()

    def frontier_weights(self, mean: float) -> FloatArray:
        """The fully invested portfolio of least variance among those that return `mean`."""
        constraints = np.column_stack([np.ones(self.mean.size), self.mean])
        funds = np.linalg.solve(self.covariance, constraints)
        return funds @ np.linalg.solve(constraints.T @ funds, [1.0, mean])

    def frontier(self, means: ArrayLike) -> FloatArray:
        """The least volatility at each mean return."""
        return np.array([self.volatility(self.frontier_weights(m)) for m in np.atleast_1d(means)])

    def best_sharpe_ratio(self, risk_free_rate: float) -> float:
        """The slope of the frontier once cash can be lent and borrowed at `risk_free_rate`."""
        excess = self.mean - risk_free_rate
        return float(np.sqrt(excess @ np.linalg.solve(self.covariance, excess)))


def _correlation_matrix(correlation: ArrayLike, n: int) -> FloatArray:
    message = (
        "The assets' correlation must be one number from -1 to 1, or a matrix of them with "
        f"{n} rows, {n} columns and ones on its diagonal."
    )
    try:
        rho = np.asarray(correlation, dtype=float)
    except ValueError:
        raise InputError(message) from None
    rho = np.where(np.eye(n), 1.0, rho) if rho.ndim == 0 else rho
    if rho.shape != (n, n) or np.any(np.diag(rho) != 1) or not np.all(np.abs(rho) <= 1):
        raise InputError(message)
    return rho


@dataclass(frozen=True)
class ReturnRisk:
    """A yearly return. Its value at risk and tail value at risk count losses as positive."""

    mean: float
    volatility: float
    value_at_risk: float
    tail_value_at_risk: float


def normal_risk(mean: float, volatility: float, level: float) -> ReturnRisk:
    """What a mean and a variance imply if the return is normal."""
    _check_level(level)
    z = float(special.ndtri(level))
    tail = float(_density(z)) / (1 - level)
    return ReturnRisk(mean, volatility, z * volatility - mean, tail * volatility - mean)


def blended_risk(
    mean: float, volatility: float, risk: BondRisk, coupon_rate: float, weight: float, level: float
) -> ReturnRisk:
    """The exact risk of `weight` in a cat bond and the rest in an independent normal return."""
    _check_level(level)
    if not 0 <= weight <= 1:
        raise InputError(f"The bond's weight must be from 0 to 1, not {weight}.")
    # Given the bond's loss, the portfolio's loss is normal about one of these centres.
    centres = weight * (risk.shares - coupon_rate) - (1 - weight) * mean
    width, p = (1 - weight) * volatility, risk.probabilities
    if width > 0:
        bracket = centres.min() - 40 * width, centres.max() + 40 * width
        var = optimize.brentq(lambda x: p @ special.ndtr((x - centres) / width) - level, *bracket)
        z = (centres - var) / width
        beyond = width * p @ (z * special.ndtr(z) + _density(z))
    else:
        var = np.quantile(centres, level, weights=p, method="inverted_cdf")
        beyond = p @ np.maximum(centres - var, 0.0)
    total_volatility = float(np.hypot(width, weight * risk.std))
    tvar = float(var + beyond / (1 - level))
    return ReturnRisk(float(-p @ centres), total_volatility, float(var), tvar)


def _density(z: FloatArray | float) -> FloatArray:
    return np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi)


def _check_level(level: float) -> None:
    if not 0 < level < 1:
        raise InputError(f"level must be between 0 and 1, not {level}.")
