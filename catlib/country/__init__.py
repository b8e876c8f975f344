"""A country's data joined to the hazard and its contract: what the country studies share."""
