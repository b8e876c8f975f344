"""Small event loss tables and policies."""

import numpy as np
import pandas as pd

from catlib.losses.elt import EventLossTable


def elt_of(**columns):
    frame = pd.DataFrame(columns)
    return EventLossTable.from_frame(
        frame if "event_id" in frame else frame.assign(event_id=frame.index)
    )


def policies_of(count=1, **columns):
    usual = {
        "policy_id": "P",
        "department": "01",
        "commune": "",
        "occupancy": "owner",
        "dwelling": "house",
        "rooms": 4.0,
        "floor_area_m2": np.nan,
        "contents": 10_000.0,
    }
    return pd.DataFrame(usual | columns, index=range(count))


def by_hand(layer, losses, year, n_years):
    """Each year's recoveries and limits restored, from a ledger of the cover left."""
    ceded, restored = np.zeros(n_years), np.zeros(n_years)
    ledgers = {}
    for loss, when in zip(losses, year, strict=True):
        spare = np.inf if layer.reinstatements is None else layer.reinstatements * layer.limit
        deductible, cover, spare = ledgers.get(when, (layer.annual_deductible, layer.limit, spare))
        claim = min(max(loss - layer.retention, 0), layer.limit)
        kept = min(claim, deductible)
        paid = min(claim - kept, cover)
        bought = min(paid, spare)
        ledgers[when] = deductible - kept, cover - paid + bought, spare - bought
        ceded[when] += layer.share * paid
        restored[when] += bought / layer.limit
    return ceded, restored
