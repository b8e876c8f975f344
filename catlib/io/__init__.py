"""Users' files in, domain objects out. All unit conversion happens here."""

from catlib._lazy import _face

__getattr__, __dir__, __all__ = _face(
    __name__,
    table="ReadOptions read_table",
    tracks="read_tracks",
    catalogue="history_and_catalogue load_catalogue save_catalogue",
    event_set="read_event_set",
    elt="read_elt",
    splt="read_splt",
    loss_tables="read_loss_table",
    pressure_grid="read_pressure_grid",
    programmes="read_programmes",
    losses="read_losses",
    deals="read_deals",
    sites="read_sites",
    curves="read_curves",
    members="read_members",
    nightlights="read_nightlights",
    correlation="read_correlation",
    past_events="read_indices read_past_events",
    policies="read_policies read_rebuilding_costs",
)
