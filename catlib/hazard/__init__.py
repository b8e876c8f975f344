"""Tracks, the stochastic catalogue, wind models, footprints and event sets."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    tracks="KNOT_MS Tracks atlantic_tracks",
    boose="Boose",
    willoughby="Willoughby",
    radii="RadiiWind",
    sizes="with_sizes",
    wind_error="WindError",
    wind_models="wind_model_named",
    basins="BASINS basins_of best_tracks",
    footprints="peak_winds",
    event_set="EventSet",
    hits="find_hits",
    lookup="closest_approach find_storm storm_label",
    sphere="great_circle_km",
)
