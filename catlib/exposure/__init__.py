"""Cells, stations, sites and sums insured."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    cells="Cells regular_cells",
    countries="Country load_country",
    members="Member ccrif_members",
    sites="Sites example_sites",
    sums_insured="RebuildingCosts complete_book value_policies",
)
