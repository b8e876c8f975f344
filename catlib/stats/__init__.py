"""Tails, copulas, risk measures and compound distributions. Knows no insurance."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    risk="Estimate mean value_at_risk tail_value_at_risk exceedance_probability exceedance_curve "
    "return_period_loss paired_difference paired_ratio tvar_contributions",
    compound="CompoundDistribution compound_poisson",
    gpd="GpdTail fit_gpd",
    gev="block_maxima fit_gev",
    pareto="TruncatedPareto hill",
    tail_diagnostics="gpd_qq mean_excess rival_tails threshold_stability",
    two_sample="ks_test paired_test wald_test",
    beta="beta_shapes",
    errors="DataError",
)
