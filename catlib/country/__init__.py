"""A country's data joined to the hazard and its contract: what the country studies share."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    settings="CountrySettings",
    setup="CountrySetup set_up",
    history="season_payouts storm_payouts",
    sampling="bootstrap_premium sampling_error",
    sensitivity="wind_model_sensitivity",
    stations="station_correlations station_statistics",
    winds="peak_winds_at",
)
