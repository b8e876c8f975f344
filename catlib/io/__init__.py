"""Users' files in, domain objects out. All unit conversion happens here."""
