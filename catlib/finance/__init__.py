"""Parametric covers, treaties, premiums, cat bonds and solvency."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    parametric="ParametricCover exact_price index_at_return_period",
    premium="cost_of_capital_premium standard_deviation_premium",
    treaties="AggregateCover ExcessOfLoss QuotaShare StopLoss Surplus",
    programmes="Cover Programme Tower ccr_scheme",
    layers="cut_into_layers",
    gpd_cover="gpd_premium with_fixed_limit with_grown_limit",
    pressure_grid="PressureGrid",
    cat_bond="BondRisk CatBond",
    bond_market="OrderBook SpreadLine fit_spread_line",
    site_covers="CatInBox Gradient WindAtLocation",
    site_policy="SitePolicy",
    quotes="quoted_programmes",
    risk_view="RiskView",
    solvency="Insurer",
    treaty_search="Tolerance",
)
