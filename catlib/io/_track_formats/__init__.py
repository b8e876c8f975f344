"""The parts of `catlib.io.tracks`: one module for each format, and the repairs they share."""
