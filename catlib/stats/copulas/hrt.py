"""The heavy right tail (HRT) copula: the law of 1 - U when U is Clayton."""

import math

import numpy as np
from scipy import special

from catlib.stats.arrays import BoolArray, FloatArray
from catlib.stats.copulas.archimedean import Clayton, OneParameter, log_expm1, log_sum_exp

_NEGLIGIBLE = 1e-10
_VALUES_AT_ONCE = 2**18


class HRT(OneParameter):
    """Survival Clayton. Large values come together."""

    family = "hrt"

    def sample(self, n: int, rng: np.random.Generator) -> FloatArray:
        return 1 - self._mirror.sample(n, rng)

    @property
    def _mirror(self) -> Clayton:
        return Clayton(self.theta, self.dimension)

    @property
    def kendall_tau(self) -> float:
        return self._mirror.kendall_tau

    @property
    def multivariate_tau(self) -> float:
        return self._mirror.multivariate_tau

    @property
    def tail_dependence(self) -> tuple[float, float]:
        return 0.0, self._mirror.tail_dependence[0]

    def _log_density(self, u: FloatArray, censored: BoolArray) -> FloatArray:
        """The observed coordinates' density, times the chance of the others given them."""
        log_rest = np.log1p(-u)  # Not log(1 - u), which loses a small u
        log_phi = log_expm1(-self.theta * log_rest)
        terms = np.column_stack([np.zeros(len(u)), np.where(censored, -np.inf, log_phi)])
        log_rate = log_sum_exp(terms)
        observed = (~censored).sum(axis=1)
        rising = np.append(0.0, np.cumsum(np.log1p(self.theta * np.arange(self.dimension))))
        result = rising[observed] - (1 / self.theta + observed) * log_rate
        result -= (self.theta + 1) * np.sum(log_rest, axis=1, where=~censored)
        for k in np.unique(observed[observed < self.dimension]):
            rows = observed == k
            log_c = log_phi[rows][censored[rows]].reshape(-1, self.dimension - k)
            result[rows] += _log_chance_below(log_c - log_rate[rows, None], 1 / self.theta + k)
        return result


def _log_chance_below(log_c: FloatArray, shape: float) -> FloatArray:
    """log E[prod_j (1 - exp(-c_j V))] for each row of c, with V ~ Gamma(shape).

    Expanding the product gives 2^m terms that cancel, so this is the trapezium rule in log V.
    The integrand lies between the Gamma(shape) and Gamma(shape + m) laws, which sets its range.
    """
    steepest = shape + log_c.shape[1]
    if shape > 0.1:
        start = math.log(special.gammaincinv(shape, _NEGLIGIBLE))
    else:  # That quantile underflows, but the product vanishes sooner
        start = math.log(_NEGLIGIBLE) - max(log_c.max(), 0)
    step = min(0.3, 0.7 / math.sqrt(steepest))
    log_v = np.arange(start, math.log(special.gammainccinv(steepest, _NEGLIGIBLE)) + step, step)
    log_weight = shape * log_v - np.exp(log_v) - math.lgamma(shape) + math.log(step)
    pieces = min(1 + log_c.size * log_v.size // _VALUES_AT_ONCE, len(log_c))
    results = []
    for part in np.array_split(log_c, pieces):
        exponent = np.exp(np.clip(part[:, :, None] + log_v, -700, 4))
        results.append(log_sum_exp(np.log(-np.expm1(-exponent)).sum(axis=1) + log_weight))
    return np.concatenate(results)
