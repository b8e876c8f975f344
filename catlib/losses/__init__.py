"""Damage functions, event loss tables and simulated years."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    elt="EventLossTable",
    years="YearLossTable annual_losses map_years simulate_years",
    exact="event_sizes",
    emanuel="EmanuelDamage",
    vulnerability="DamageCurve SiteDamage",
    wind_index="WindIndex",
)
