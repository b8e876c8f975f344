"""Damage functions, event loss tables and simulated years."""
