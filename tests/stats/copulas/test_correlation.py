import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from catlib.stats import copulas
from catlib.stats.errors import DataError


def test_repair_finds_the_nearest_matrix():
    """By symmetry the answer has a common correlation, and the lowest possible is -1/(d-1)."""
    repair = copulas.repair_correlation(copulas.equicorrelation(-0.5, 11))
    np.testing.assert_allclose(repair.matrix, copulas.equicorrelation(-0.1, 11), atol=1e-6)
    assert repair.smallest_eigenvalue == pytest.approx(-4)
    assert repair.largest_change == pytest.approx(0.4, abs=1e-6)


@pytest.mark.filterwarnings("ignore::statsmodels.tools.sm_exceptions.IterationLimitWarning")
def test_repair_agrees_with_statsmodels():
    from statsmodels.stats.correlation_tools import corr_nearest

    matrix = np.array([[1, 1, 0], [1, 1, 1], [0, 1, 1.0]])
    expected = corr_nearest(matrix, threshold=1e-6, n_fact=20)
    np.testing.assert_allclose(copulas.repair_correlation(matrix).matrix, expected, atol=1e-5)


@given(arrays(float, (5, 5), elements=st.floats(-1, 1)))
def test_a_repaired_matrix_is_usable_and_needs_no_more_repair(entries):
    upper = np.triu(entries, 1)
    matrix = copulas.repair_correlation(upper + upper.T + np.eye(5)).matrix
    assert copulas.Gaussian(matrix).dimension == 5
    assert not copulas.repair_correlation(matrix).repaired


@pytest.mark.parametrize(
    "matrix", [[[1, 0.5], [0.4, 1]], [[1, 2], [2, 1]], [[0.5, 0], [0, 1]], [[1, np.nan]] * 2, [1]]
)
def test_what_is_no_correlation_matrix_is_refused(matrix):
    with pytest.raises(DataError, match="correlation"):
        copulas.repair_correlation(matrix)
