"""Copulas with known parameters."""

import numpy as np

from catlib.stats import copulas


def banded(dimension, neighbours=0.7):
    """Correlations that fade with distance, so that no two rows are alike."""
    return neighbours ** np.abs(np.subtract.outer(range(dimension), range(dimension)))


def example(family, dimension):
    thetas = {"clayton": 2.0, "frank": 6.0, "gumbel": 2.0, "hrt": 2.0}
    if family in thetas:
        return copulas.ONE_PARAMETER[family](thetas[family], dimension)
    return {
        "independent": copulas.Independent(dimension),
        "gaussian": copulas.Gaussian(banded(dimension)),
        "student": copulas.Student(banded(dimension), 3),
        "comonotonic": copulas.Comonotonic(dimension),
    }[family]


def with_zeros(u):
    """From 20% to 60% of each column set to zero, as when storms miss regions."""
    return np.maximum(u - np.linspace(0.2, 0.6, u.shape[1]), 0)
