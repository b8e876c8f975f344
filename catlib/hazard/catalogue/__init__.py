"""The stochastic cyclone catalogue: fit to best tracks, simulation and validation."""
