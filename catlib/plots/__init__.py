"""Figures and maps. Computes nothing."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    charts="bars heatmap histogram lines mark panels scatter",
    maps="country_map",
    country="payout_against_wind station_map track_map",
    tails="qq_plot survival_plot threshold_plot",
    treaties="exceedance_curves",
)
