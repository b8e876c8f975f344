"""Cells, stations, sites and sums insured."""
