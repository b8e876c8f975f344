"""The stochastic cyclone catalogue: fit to best tracks, simulation and validation."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    build="build_catalogue",
    model="fit_model",
)
