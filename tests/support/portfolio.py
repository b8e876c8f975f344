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
