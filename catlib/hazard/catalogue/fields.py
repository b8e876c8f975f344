"""Regressions whose coefficients vary smoothly over the map.

Each coefficient has a value at every node of a grid and is bilinear in between. A penalty on the
differences between neighbouring nodes pools information, most of all where storms are few.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import linalg, sparse, special

from catlib.stats.arrays import BoolArray, FloatArray

SPACING_DEG = 2.5
MAX_NODES = 2_500
_MAX_NEWTON_STEPS = 25


@dataclass(frozen=True)
class Grid:
    """Nodes `spacing_deg` apart, numbered south to north within columns that run eastward."""

    south: float
    west: float
    spacing_deg: float
    n_rows: int
    n_columns: int

    @classmethod
    def around(cls, latitude: FloatArray, longitude: FloatArray) -> Self:
        """A grid with a margin round the points, cut at the widest gap in their longitudes."""
        meridians = np.unique(np.floor(longitude) % 360)
        gaps = np.diff(meridians, append=meridians[0] + 360)
        west = meridians[(np.argmax(gaps) + 1) % len(gaps)] - SPACING_DEG
        width = min(361 - gaps.max() + 2 * SPACING_DEG, 360)
        south = latitude.min() - SPACING_DEG
        height = np.ptp(latitude) + 2 * SPACING_DEG
        spacing = max(SPACING_DEG, float(np.sqrt(width * height / MAX_NODES)))
        n_rows, n_columns = (int(np.ceil(side / spacing)) + 1 for side in (height, width))
        return cls(float(south), float((west + 180) % 360 - 180), spacing, n_rows, n_columns)

    @property
    def n_nodes(self) -> int:
        return self.n_rows * self.n_columns

    def nodes(self) -> tuple[FloatArray, FloatArray]:
        """Latitude and longitude of each node."""
        column, row = np.divmod(np.arange(self.n_nodes), self.n_rows)
        return self.south + row * self.spacing_deg, self.west + column * self.spacing_deg

    def weights(self, latitude: FloatArray, longitude: FloatArray) -> sparse.csr_array:
        """Bilinear weights, points by nodes. A point off the grid takes the nearest edge."""
        y = np.clip((latitude - self.south) / self.spacing_deg, 0, self.n_rows - 1 - 1e-9)
        x = np.minimum((longitude - self.west) % 360 / self.spacing_deg, self.n_columns - 1 - 1e-9)
        corner = x.astype(int) * self.n_rows + y.astype(int)
        x, y = x % 1, y % 1
        shares = np.column_stack([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
        nodes = corner[:, None] + [0, 1, self.n_rows, self.n_rows + 1]
        starts = np.arange(0, shares.size + 1, 4)
        return sparse.csr_array((shares.ravel(), nodes.ravel(), starts), (len(x), self.n_nodes))

    def roughness(self) -> sparse.csr_array:
        """The quadratic form that sums squared differences between neighbouring nodes."""
        return sparse.csr_array(sparse.kronsum(_chain(self.n_rows), _chain(self.n_columns)))


@dataclass(frozen=True, eq=False)
class FieldRegression:
    """Penalised regression on `values` (points by terms). Coefficients are nodes by terms."""

    weights: sparse.csr_array
    values: FloatArray
    varying: BoolArray
    design: sparse.csr_array
    penalty: sparse.csr_array

    @classmethod
    def of(
        cls,
        grid: Grid,
        weights: sparse.csr_array,
        terms: Sequence[FloatArray | float],
        stiffness: Sequence[float],
    ) -> Self:
        """A term's `stiffness` is about the number of observations it takes to bend its field.

        An infinite one gives the term a single coefficient for the whole map.
        """
        values, varying = np.column_stack(np.broadcast_arrays(*terms)), np.isfinite(stiffness)
        n, k = len(values), int(varying.sum())
        entries = weights.data.reshape(n, 4, 1) * values[:, None, varying]
        columns = weights.indices.reshape(n, 4, 1) * k + np.arange(k)
        design = sparse.csr_array(
            (entries.ravel(), columns.ravel(), weights.indptr * k), (n, grid.n_nodes * k)
        )
        size = _term_size(values)
        bending = sparse.kron(grid.roughness(), sparse.diags_array((size * stiffness)[varying]))
        ridge = sparse.diags_array(np.tile(size[varying], grid.n_nodes) / grid.n_nodes)
        return cls(weights, values, varying, design, sparse.csr_array(bending + ridge))

    def least_squares(self, response: FloatArray, weight: FloatArray | None = None) -> FloatArray:
        """The fields' equations are banded; the few constant terms are solved by elimination."""
        weigh = sparse.diags_array(np.ones(len(response)) if weight is None else weight)
        constant = self.values[:, ~self.varying]
        targets = np.column_stack([constant, response])
        weighted = (weigh @ self.design).T
        fields = _solve_banded(weighted @ self.design + self.penalty, weighted @ targets)
        left_over = constant.T @ (weigh @ (targets - self.design @ fields))
        levels = np.linalg.solve(
            left_over[:, :-1] + np.diag(_term_size(constant)), left_over[:, -1]
        )
        coefficients = np.empty((self.weights.shape[1], len(self.varying)))
        coefficients[:, ~self.varying] = levels
        coefficients[:, self.varying] = (fields @ [*-levels, 1.0]).reshape(len(coefficients), -1)
        return coefficients

    def logistic(self, happened: BoolArray) -> FloatArray:
        """Penalised maximum likelihood, by iteratively reweighted least squares."""
        log_odds = special.logit((happened + 0.1) / 1.5)
        for _ in range(_MAX_NEWTON_STEPS):
            chance = special.expit(log_odds)
            weight = np.maximum(chance * (1 - chance), 1e-6)
            coefficients = self.least_squares(log_odds + (happened - chance) / weight, weight)
            log_odds = self.predict(coefficients)
            if np.abs(special.expit(log_odds) - chance).max() < 1e-2:
                break
        return coefficients

    def predict(self, coefficients: FloatArray) -> FloatArray:
        return np.sum((self.weights @ coefficients) * self.values, axis=1)


def _term_size(values: FloatArray) -> FloatArray:
    """Also the ridge: one observation's pull to zero keeps a term the data never use harmless."""
    return np.mean(values**2, axis=0) + 1e-3


def _solve_banded(matrix: sparse.csr_array, right: FloatArray) -> FloatArray:
    lower = sparse.tril(matrix, format="coo")
    bands = np.zeros((np.max(lower.row - lower.col) + 1, lower.shape[0]), order="F")
    bands[lower.row - lower.col, lower.col] = lower.data
    return linalg.solveh_banded(bands, right, overwrite_ab=True, lower=True, check_finite=False)


def _chain(n: int) -> sparse.csr_array:
    differences = sparse.eye_array(n - 1, n, k=1) - sparse.eye_array(n - 1, n)
    return differences.T @ differences
