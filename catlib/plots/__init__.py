"""Figures and maps. Computes nothing."""
