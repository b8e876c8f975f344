"""Tracks, the stochastic catalogue, wind models, footprints and event sets."""
