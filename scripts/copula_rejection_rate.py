"""How often the goodness-of-fit test rejects a true family, at a nominal 5%.

    python scripts/copula_rejection_rate.py [REPLICATIONS]

Each replication draws 100 points with Kendall's tau 0.5 and tests their own family. With 19
bootstrap samples the test rejects when the data's statistic is the largest of the 20, which is a
5% test like any other. In the cases with zeros, the lowest 40% of each margin is set to zero.
"""

import sys

import numpy as np
from scipy import stats

from catlib.stats import copulas

N_POINTS = 100
N_BOOTSTRAP = 19
NOMINAL = 0.05
CASES = ((2, 0.0), (11, 0.0), (11, 0.4))  # Dimension, share of zeros


def true_copulas(dimension: int) -> list[copulas.Copula]:
    matrix = copulas.equicorrelation(np.sin(np.pi / 4), dimension)
    return [
        copulas.Independent(dimension),
        copulas.Gaussian(matrix),
        copulas.Student(matrix, 4),
        *(
            kind(copulas.theta_from_tau(family, 0.5), dimension)
            for family, kind in copulas.ONE_PARAMETER.items()
        ),
    ]


def rejects(copula: copulas.Copula, zeros: float, rng: np.random.Generator) -> bool:
    data = np.maximum(copula.sample(N_POINTS, rng) - zeros, 0)
    return copulas.goodness_of_fit(copula.family, data, rng, N_BOOTSTRAP).p_value <= NOMINAL


def summary(rejections: int, trials: int) -> str:
    low, high = stats.binomtest(rejections, trials).proportion_ci()
    return (
        f"{rejections}/{trials} = {rejections / trials:.1%} (95% interval {low:.1%} to {high:.1%})"
    )


def main(replications: int) -> None:
    rng = np.random.default_rng(1)
    counts: dict[str, list[int]] = {}
    for dimension, zeros in CASES:
        case = f"d = {dimension}, {zeros:.0%} zeros"
        for copula in true_copulas(dimension):
            count = sum(rejects(copula, zeros, child) for child in rng.spawn(replications))
            print(f"{case}, {copula.family}: {summary(count, replications)}", flush=True)
            for group in ("all", case, copula.family):
                counts.setdefault(group, []).append(count)
    for group, found in counts.items():
        print(f"Pooled, {group}: {summary(sum(found), len(found) * replications)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 40)
