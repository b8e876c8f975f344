"""The parameters that every study takes without declaring them. They change no result."""

from catlib.parameters.cell import parse_parameters

COMMON = parse_parameters("""
title: str | None = None  # Title of the report; else the study's
prepared_for: str | None = None  # Whom the report is for
author: str | None = None  # Who made it
as_at: str | None = None  # The date at which its figures stand
embed_tables: bool = True  # Put the workbook and the what-if's distribution in the page
""")
