"""Papermill, the version store, HTML and sweeps. Imports no science."""
