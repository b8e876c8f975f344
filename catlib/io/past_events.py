"""An insurer's past events, and the indices that restate them."""

from pathlib import Path

import numpy as np
import pandas as pd

from catlib.io.table import DEFAULT_OPTIONS, Column, ReadOptions, read_table

_EVENT_COLUMNS = [
    Column("name", "text", ("event", "event_name", "storm"), required=False, allow_missing=True),
    Column("year", "integer", required=False, minimum=1800, maximum=2200),
    Column("date", "date", required=False),
    Column("peril", "text", required=False),
    Column("loss", "money", ("cost", "charge", "amount"), above=0),
    Column(
        "claims", "number", ("n_claims", "dossiers", "nombre_de_sinistres"), False, True, above=0
    ),
    Column("demand_surge", "number", ("sur_inflation",), False, True, 0, 1),
]
_INDEX_COLUMNS = [
    Column("year", "integer", unique=True),
    Column("portfolio", "number", ("policies", "portefeuille", "contrats", "parc"), above=0),
    Column("cost_index", "number", ("index", "indice", "indice_ffb"), above=0),
]


def read_past_events(path: str | Path, options: ReadOptions = DEFAULT_OPTIONS) -> pd.DataFrame:
    """One row per event, in the money of its own year. Without a peril column, `peril` is ""."""
    table = read_table(path, _EVENT_COLUMNS, options)
    if "year" not in table and "date" not in table:
        raise table.error('expected a column "year" or "date", found neither.')
    names = pd.Series(table.get("name", ""))
    return pd.DataFrame(
        {
            "name": names.mask(names.eq(""), "row " + table.frame.index.astype(str)),
            "year": table["year"] if "year" in table else table.frame["date"].dt.year.to_numpy(),
            "peril": table.get("peril", ""),
            "loss": table["loss"],
            "claims": table.get("claims", np.nan).astype(float),
            "demand_surge": table.get("demand_surge", 0.0).astype(float),
        }
    )


def read_indices(path: str | Path, options: ReadOptions = DEFAULT_OPTIONS) -> pd.DataFrame:
    """The size of the `portfolio` and a `cost_index`, by year. Only their ratios matter."""
    return read_table(path, _INDEX_COLUMNS, options).frame.set_index("year")
