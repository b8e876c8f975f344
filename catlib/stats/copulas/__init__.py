"""Eight copula families in any dimension: sampling, densities, fitting and goodness of fit.

Built for loss data, whose zeros are treated as censored. Needs only NumPy, SciPy and pandas.
"""

from catlib.stats.copulas.archimedean import Clayton, Frank, Gumbel, OneParameter
from catlib.stats.copulas.base import Comonotonic, Copula, Independent
from catlib.stats.copulas.correlation import CorrelationRepair, equicorrelation, repair_correlation
from catlib.stats.copulas.elliptical import Elliptical, Gaussian, Student
from catlib.stats.copulas.families import FAMILIES, ONE_PARAMETER, theta_from_tau
from catlib.stats.copulas.fitting import Fit, fit
from catlib.stats.copulas.goodness import GoodnessOfFit, Selection, goodness_of_fit, select_family
from catlib.stats.copulas.hrt import HRT
from catlib.stats.copulas.margins import LossMargin, fit_loss_margin
from catlib.stats.copulas.ranks import (
    PseudoObservations,
    correlation_matrix,
    empirical_tail_dependence,
    multivariate_tau,
    pseudo_observations,
)

__all__ = [
    "FAMILIES",
    "HRT",
    "ONE_PARAMETER",
    "Clayton",
    "Comonotonic",
    "Copula",
    "CorrelationRepair",
    "Elliptical",
    "Fit",
    "Frank",
    "Gaussian",
    "GoodnessOfFit",
    "Gumbel",
    "Independent",
    "LossMargin",
    "OneParameter",
    "PseudoObservations",
    "Selection",
    "Student",
    "correlation_matrix",
    "empirical_tail_dependence",
    "equicorrelation",
    "fit",
    "fit_loss_margin",
    "goodness_of_fit",
    "multivariate_tau",
    "pseudo_observations",
    "repair_correlation",
    "select_family",
    "theta_from_tau",
]
