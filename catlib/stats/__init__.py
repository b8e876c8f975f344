"""Tails, copulas, risk measures and compound distributions. Knows no insurance."""
