"""Reproducible catastrophe insurance studies."""

__version__ = "0.1.0"
